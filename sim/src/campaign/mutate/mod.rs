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
use std::sync::Mutex;
use vfd_model::{Config, Module};

/// The share of the mutations that can change an output that must be caught.
const TARGET_PERCENT: usize = 95;
/// A mutation that lasts this many cycles is worth a proof, which may save running the rest.
const CYCLES_BEFORE_PROOF: u64 = 5_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Caught,
    Harmless,
    Survived,
}

/// Prints a row a module and the survivors, and returns whether each module meets the target.
/// `only` picks mutations by number; empty means all.
pub fn report(modules: &[&'static Module], count: usize, seed: u64, only: &[u32]) -> Result<bool> {
    println!(
        "| Core | Mutations | Caught | Raw | Proved harmless | Survived | Caught of the rest |\n|---|---|---|---|---|---|---|"
    );
    let (mut passed, mut notes) = (true, Vec::new());
    for &module in modules {
        let netlist = Netlist::new(&vfd_rtl::core_verilog(&Config::from(module)))?;
        let mut mutations = netlist.mutations(count, seed)?;
        mutations.retain(|mutation| only.is_empty() || only.contains(&mutation.number));
        let fates = hunt(
            &netlist,
            &mutations,
            regress::cases(|it| it == module, None, Some(1))?,
        )?;
        let [caught, harmless, survived] = [Fate::Caught, Fate::Harmless, Fate::Survived]
            .map(|fate| fates.iter().filter(|it| it.1 == fate).count());
        let (name, total) = (module.name(), mutations.len());
        let [raw, rest] = [total, caught + survived].map(|of| 100.0 * caught as f64 / of as f64);
        println!(
            "| {name} | {total} | {caught} | {raw:.1} % | {harmless} | {survived} | {rest:.1} % |"
        );
        let survivors = fates.iter().filter(|it| it.1 == Fate::Survived);
        notes.extend(
            survivors
                .map(|(mutation, _)| format!("survived: {name}: {}", netlist.describe(mutation))),
        );
        passed &= 100 * caught >= TARGET_PERCENT * (caught + survived);
    }
    notes.iter().for_each(|note| println!("{note}"));
    Ok(passed)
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
        let (cases, mut cycles) = (locked(&order).clone(), 0);
        for case in cases {
            let trial = trial(case, Lockstep::new(library.with_mutant(mutation.number)))?;
            if trial.failure.is_some() {
                // A case that has caught one is likely to catch another.
                locked(&order).sort_by_key(|&other| !std::ptr::eq(other, case));
                return Ok(Fate::Caught);
            }
            let now_worth_a_proof = (cycles..cycles + trial.cycles).contains(&CYCLES_BEFORE_PROOF);
            if now_worth_a_proof && netlist.proves_harmless(mutation)? {
                return Ok(Fate::Harmless);
            }
            cycles += trial.cycles;
        }
        Ok(Fate::Survived)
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
