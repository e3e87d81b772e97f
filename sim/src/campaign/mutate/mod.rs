//! Mutation testing: how many seeded faults in the RTL does the regression catch?

mod netlist;

use super::trial::trial;
use crate::lockstep::Lockstep;
use crate::regress::{self, Case, in_parallel, locked};
use crate::terminal;
use crate::verilator::Library;
use anstream::println;
use anyhow::{Result, ensure};
use netlist::{Mutation, Netlist};
use std::path::PathBuf;
use std::sync::Mutex;
use vfd_model::{Config, Module};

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

pub struct Mutate {
    pub count: usize,
    pub seed: u64,
    /// The numbers of the mutations to try; empty means all.
    pub only: Vec<u32>,
    /// Scenarios to run in place of the whole regression.
    pub folder: Option<PathBuf>,
}

impl Mutate {
    /// Prints a row a module and the survivors, and returns whether each module meets the target.
    pub fn report(&self, modules: &[&'static Module]) -> Result<bool> {
        println!(
            "| Core | Mutations | Caught | Raw | Proved harmless | Argued harmless | Survived | Caught of the rest |"
        );
        println!("|---|---|---|---|---|---|---|---|");
        let (mut passed, mut notes) = (true, Vec::new());
        for &module in modules {
            let netlist = Netlist::new(&vfd_rtl::core_verilog(&Config::from(module)))?;
            let mut mutations = netlist.mutations(self.count, self.seed)?;
            mutations
                .retain(|mutation| self.only.is_empty() || self.only.contains(&mutation.number));
            let cases = regress::cases(
                |it| it == module,
                self.folder.as_deref(),
                self.folder.is_none().then_some(1),
            )?;
            let mut fates = hunt(&netlist, &mutations, cases)?;
            let name = module.name();
            let arguments = regress::TESTBENCH
                .get_file(format!("mutations/{name}.txt"))
                .and_then(|file| file.contents_utf8());
            for (mutation, fate) in fates.iter_mut().filter(|it| it.1 == Fate::Survived) {
                // The description holds a line number, so an argument lapses when the RTL moves.
                let description = netlist.describe(mutation);
                let key = format!("{} | ", description.split(": ").next().unwrap_or_default());
                if arguments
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
            let trial = trial(case, Lockstep::new(library.with_mutant(mutation.number)))?;
            if trial.failure.is_some() {
                // A short case that has caught one is likely to catch another.
                if trial.cycles < CYCLES_IN_SHARED_BUILD / 6 {
                    locked(&order).sort_by_key(|&other| !std::ptr::eq(other, case));
                }
                return Ok(Fate::Caught);
            }
            if (cycles..cycles + trial.cycles).contains(&CYCLES_IN_SHARED_BUILD) {
                library = netlist.with_all(std::slice::from_ref(mutation))?.load()?;
            }
            cycles += trial.cycles;
        }
        Ok(if netlist.proves_harmless(mutation)? {
            Fate::Proved
        } else {
            Fate::Survived
        })
    };
    let fates = Mutex::new(Vec::new());
    let progress = terminal::progress("mutations", mutations.len() as u64);
    in_parallel(&mutations.iter().collect::<Vec<_>>(), |&mutation| {
        let fate = fate_of(mutation)?;
        locked(&fates).push((mutation, fate));
        progress.inc(1);
        Ok(())
    })?;
    progress.finish_and_clear();
    let mut fates = std::mem::take(&mut *locked(&fates));
    fates.sort_by_key(|(mutation, _)| mutation.number);
    Ok(fates)
}

/// Also makes sure that every case passes with no mutation on.
fn shortest_first(cases: &[Case], library: Library) -> Result<Vec<&Case>> {
    let lengths = Mutex::new(Vec::new());
    in_parallel(&cases.iter().collect::<Vec<_>>(), |&case| {
        let unmutated = trial(case, Lockstep::new(library))?;
        ensure!(
            unmutated.failure.is_none(),
            "{} fails without any mutation",
            case.name
        );
        locked(&lengths).push((unmutated.cycles, case));
        Ok(())
    })?;
    let mut lengths = locked(&lengths);
    lengths.sort_by_key(|&(cycles, _)| cycles);
    Ok(lengths.iter().map(|&(_, case)| case).collect())
}
