//! Mutation testing: how many seeded faults in the RTL does the regression catch?

mod netlist;

use anyhow::{Result, ensure};
use netlist::{Mutation, Netlist};
use std::path::PathBuf;
use std::sync::Mutex;
use vfd_model::Config;
use vfd_sim::lockstep::Lockstep;
use vfd_sim::regress::{self, Case, in_parallel, locked};
use vfd_sim::verilator::Library;

/// The share of the mutations that can change an output that must be caught.
const TARGET_PERCENT: usize = 95;
/// A mutation that lasts this many cycles gets a build of its own, which runs twice as fast.
const CYCLES_IN_SHARED_BUILD: u64 = 6_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Caught,
    /// It cannot change an output, by proof.
    Proved,
    /// The same, by an argument in `testbench/mutations/`.
    Argued,
    Survived,
}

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
        println!(
            "| Core | Mutations | Caught | Raw | Proved harmless | Argued harmless | Survived | Caught of the rest |"
        );
        println!("|---|---|---|---|---|---|---|---|");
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
            let mut fates = hunt(&netlist, &mutations, cases)?;
            let name = module.name();
            let arguments = std::fs::read_to_string(crate::own(&format!("mutations/{name}.txt")));
            for (mutation, fate) in fates.iter_mut().filter(|it| it.1 == Fate::Survived) {
                // The description holds a line number, so an argument lapses when the RTL moves.
                let description = netlist.describe(mutation);
                let key = format!("{} | ", description.split(": ").next().unwrap_or_default());
                if arguments
                    .as_deref()
                    .unwrap_or_default()
                    .lines()
                    .any(|line| line.starts_with(&key))
                {
                    *fate = Fate::Argued;
                } else {
                    notes.push(format!("survived: {name}: {description}"));
                }
            }
            let count = |fate: Fate| fates.iter().filter(|it| it.1 == fate).count();
            let [caught, proved, argued, survived] =
                [Fate::Caught, Fate::Proved, Fate::Argued, Fate::Survived].map(count);
            let total = mutations.len();
            let [raw, rest] =
                [total, caught + survived].map(|of| 100.0 * caught as f64 / of as f64);
            println!(
                "| {name} | {total} | {caught} | {raw:.1} % | {proved} | {argued} | {survived} | {rest:.1} % |"
            );
            passed &= 100 * caught >= TARGET_PERCENT * (caught + survived);
        }
        notes.iter().for_each(|note| println!("{note}"));
        Ok(passed)
    }
}

fn hunt<'a>(
    netlist: &Netlist,
    mutations: &'a [Mutation],
    mut cases: Vec<Case>,
) -> Result<Vec<(&'a Mutation, Fate)>> {
    let library = netlist.with_all(mutations)?.load()?;
    cases.retain(|case| !case.script.model_only);
    let order = Mutex::new(shortest_first(&cases, library)?);
    let fate_of = |mutation: &Mutation| -> Result<Fate> {
        let (cases, mut cycles, mut library) = (locked(&order).clone(), 0, library);
        for case in cases {
            let trial = case.judge(Lockstep::new(library.with_mutant(mutation.number)));
            if !trial.failures.is_empty() {
                // A short case that has caught one is likely to catch another.
                if trial.cycles_compared() < CYCLES_IN_SHARED_BUILD / 6 {
                    locked(&order).sort_by_key(|&other| !std::ptr::eq(other, case));
                }
                return Ok(Fate::Caught);
            }
            if (cycles..cycles + trial.cycles_compared()).contains(&CYCLES_IN_SHARED_BUILD) {
                library = netlist.with_all(std::slice::from_ref(mutation))?.load()?;
            }
            cycles += trial.cycles_compared();
        }
        Ok(if netlist.proves_harmless(mutation)? {
            Fate::Proved
        } else {
            Fate::Survived
        })
    };
    let progress = crate::progress(mutations.len());
    in_parallel(mutations, |it| {
        Ok((it, fate_of(it).inspect(|_| progress.inc(1))?))
    })
}

/// Also makes sure that every case passes with no mutation on.
fn shortest_first(cases: &[Case], library: Library) -> Result<Vec<&Case>> {
    let mut lengths = in_parallel(cases, |case| {
        let unmutated = case.judge(Lockstep::new(library));
        ensure!(
            unmutated.failures.is_empty(),
            "{} fails without any mutation",
            case.name
        );
        Ok((unmutated.cycles_compared(), case))
    })?;
    lengths.sort_by_key(|&(cycles, _)| cycles);
    Ok(lengths.into_iter().map(|(_, case)| case).collect())
}
