//! Mutation testing: how many seeded faults in the RTL does the regression catch?

mod abc;
mod core;
mod facts;
mod gates;
mod hunt;
mod miter;
mod netlist;
mod proof;

use anyhow::Result;
use hunt::{Fate, hunt};
use netlist::Netlist;
use std::path::PathBuf;
use vfd_model::Config;
use vfd_sim::regress;

/// The share of the mutations not proved harmless that must be caught.
const TARGET_PERCENT: usize = 97;

/// Run the regression against seeded faults in the RTL
#[derive(clap::Args)]
pub struct Mutate {
    modules: Vec<String>,
    /// Mutations a module
    #[arg(long, default_value_t = 200)]
    count: u16,
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Only the mutations with these numbers
    #[arg(long, value_delimiter = ',')]
    only: Vec<u32>,
    /// Run just the scenarios in this folder, to try new ones on survivors
    #[arg(long)]
    dir: Option<PathBuf>,
}

impl Mutate {
    /// Prints a row a module and the survivors, and returns whether each module meets the target.
    pub fn run(&self) -> Result<bool> {
        println!("| Core | Mutations | Caught | Proved harmless | Survived | Caught of the rest |");
        println!("|---|---|---|---|---|---|");
        let (mut passed, mut notes) = (true, Vec::new());
        for module in crate::named_or_all(&self.modules)? {
            let netlist = Netlist::new(&vfd_rtl::core_verilog(&Config::from(module)))?;
            let mut mutations = netlist.mutations(self.count.into(), self.seed)?;
            mutations
                .retain(|mutation| self.only.is_empty() || self.only.contains(&mutation.number));
            let cases = regress::cases(
                |it| it == module,
                self.dir.as_deref(),
                self.dir.is_none().then_some(1),
            )?;
            let (fates, name) = (hunt(&netlist, &mutations, cases)?, module.name());
            let survivors = mutations
                .iter()
                .zip(&fates)
                .filter(|it| *it.1 == Fate::Survived);
            notes.extend(
                survivors.map(|it| format!("survived: {name}: {}", netlist.describe(it.0))),
            );
            let count = |fate: Fate| fates.iter().filter(|&&it| it == fate).count();
            let [caught, proved, survived] =
                [Fate::Caught, Fate::Proved, Fate::Survived].map(count);
            let (total, score) = (
                fates.len(),
                100.0 * caught as f64 / (caught + survived) as f64,
            );
            println!("| {name} | {total} | {caught} | {proved} | {survived} | {score:.1} % |");
            passed &= 100 * caught >= TARGET_PERCENT * (caught + survived);
        }
        notes.iter().for_each(|note| println!("{note}"));
        Ok(passed)
    }
}
