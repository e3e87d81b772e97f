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

/// Prints a row a module and the survivors, and returns whether each module meets the target.
pub fn report(modules: &[&'static Module], count: usize, seed: u64) -> Result<bool> {
    println!(
        "| Core | Mutations | Caught | Raw | Proved harmless | Survived | Caught of the rest |\n|---|---|---|---|---|---|---|"
    );
    let (mut passed, mut notes) = (true, Vec::new());
    for &module in modules {
        let netlist = Netlist::new(&vfd_rtl::core_verilog(&Config::from(module)))?;
        let mutations = netlist.mutations(count, seed)?;
        let cases = regress::cases(|it| it == module, None, Some(1))?;
        let uncaught = hunt(&mutations, netlist.with_all(&mutations)?.load()?, cases)?;
        let (total, caught, survivors) =
            (mutations.len(), mutations.len() - uncaught.len(), uncaught);
        let harmless = total - caught - survivors.len();
        let percent = |of: usize| 100.0 * caught as f64 / of as f64;
        let name = module.name();
        println!(
            "| {name} | {total} | {caught} | {:.1} % | {harmless} | {} | {:.1} % |",
            percent(total),
            survivors.len(),
            percent(total - harmless)
        );
        notes.extend(
            survivors
                .iter()
                .map(|mutation| format!("survived: {name}: {}", netlist.describe(mutation))),
        );
        passed &= 100 * caught >= TARGET_PERCENT * (total - harmless);
    }
    notes.iter().for_each(|note| println!("{note}"));
    Ok(passed)
}

/// The mutations under which every case passes.
fn hunt(mutations: &[Mutation], library: Library, mut cases: Vec<Case>) -> Result<Vec<&Mutation>> {
    cases.retain(|case| !case.script.model_only);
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
    // Short cases first, and a case that has just caught one before those.
    locked(&lengths).sort_by_key(|&(cycles, _)| cycles);
    let order: Mutex<Vec<&Case>> =
        Mutex::new(locked(&lengths).iter().map(|&(_, case)| case).collect());
    let survivors = Mutex::new(Vec::new());
    let progress = terminal::progress("mutations", mutations.len() as u64);
    in_parallel(&mutations.iter().collect::<Vec<_>>(), |&mutation| {
        progress.inc(1);
        let cases = locked(&order).clone();
        for case in cases {
            if trial(case, Lockstep::new(library.with_mutant(mutation.number)))?
                .failure
                .is_some()
            {
                locked(&order).sort_by_key(|&other| !std::ptr::eq(other, case));
                return Ok(());
            }
        }
        locked(&survivors).push(mutation);
        Ok(())
    })?;
    progress.finish_and_clear();
    let mut survivors = std::mem::take(&mut *locked(&survivors));
    survivors.sort_by_key(|mutation| mutation.number);
    Ok(survivors)
}
