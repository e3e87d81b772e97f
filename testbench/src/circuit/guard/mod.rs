//! The guard and the filament drive, through everything that can go wrong around them.

mod bench;
mod judge;
mod runs;

use super::Circuit;
use super::report::Report;
use anyhow::{Result, ensure};
use judge::Judge;
pub use runs::Load;

pub fn check_drivers(circuit: &Circuit) -> Result<Report> {
    check(circuit, Load::Drivers, &[""])
}

pub fn check_own_supplies(circuit: &Circuit) -> Result<Report> {
    check(circuit, Load::OwnSupplies, &[""])
}

/// Makes the runs whose names contain one of `words`.
pub fn check(circuit: &Circuit, load: Load, words: &[&str]) -> Result<Report> {
    let mut runs = runs::all(load);
    runs.retain(|run| words.iter().any(|word| run.name.contains(word)));
    ensure!(!runs.is_empty(), "no run is named {words:?}");
    let mut judge = Judge::default();
    for run in &runs {
        let (waves, probes) = bench::simulate(circuit, run)?;
        judge.run(run, &waves, &probes)?;
    }
    Ok(judge.finish(runs.len()))
}
