//! The campaigns behind the long make targets. `docs/verification.md` describes them.

mod benchmark;
mod circuit;
mod diagrams;
mod formal;
mod functional;
mod lines;
mod mutate;
mod shrink;
mod sizes;
mod soak;
mod toolchains;

use anyhow::Result;
use clap::Parser;
use indicatif::ProgressBar;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use vfd_model::{Config, Module};
use vfd_sim::{regress, script};

#[derive(Parser)]
enum Campaign {
    /// Measure the speed of every way of simulating
    Benchmark {
        #[arg(default_values = ["flip", "century-160"])]
        modules: Vec<String>,
    },
    /// Measure the checking of large captures, and the size of traces
    BenchmarkFiles,
    /// Measure the speed of `vfd firmware` against simavr alone
    BenchmarkFirmware,
    /// Measure the speed of this commit against an earlier one
    BenchmarkRelease {
        commit: String,
    },
    /// Check and simulate the schematic in circuit/
    Circuit,
    /// Line coverage of the RTL, and functional coverage of the commands
    Coverage {
        modules: Vec<String>,
    },
    /// Write the rule tables and timing diagrams into the manual's folder
    Diagrams {
        docs: PathBuf,
    },
    Formal(formal::Formal),
    Mutate(mutate::Mutate),
    /// Print the script that a module needs before it shows anything
    SetUp {
        module: String,
    },
    /// Build the modules for the boards, and print the size table
    Sizes {
        modules: Vec<String>,
    },
    Soak(soak::Soak),
    Toolchains(toolchains::Toolchains),
}

fn main() -> ExitCode {
    let passed = run().inspect_err(|error| eprintln!("error: {error:#}"));
    ExitCode::from(passed.map_or(2, |passed| u8::from(!passed)))
}

fn run() -> Result<bool> {
    match Campaign::parse() {
        Campaign::Benchmark { modules } => {
            Ok(benchmark::report(&modules)? & benchmark::firmware::report()?)
        }
        Campaign::BenchmarkFiles => benchmark::files::report().map(|()| true),
        Campaign::BenchmarkFirmware => benchmark::firmware::report(),
        Campaign::BenchmarkRelease { commit } => benchmark::release::report(&commit),
        Campaign::Circuit => circuit::run(&own("..")),
        Campaign::Coverage { modules } => {
            let (modules, cases) = (
                named_or_all(&modules)?,
                regress::cases(|_| true, None, Some(1))?,
            );
            Ok(functional::report(&regress::matrix::cases()?)? & lines::report(&modules, &cases)?)
        }
        Campaign::Diagrams { docs } => diagrams::write(&docs).map(|()| true),
        Campaign::Formal(formal) => formal.run(),
        Campaign::Mutate(mutate) => mutate.run(),
        Campaign::SetUp { module } => {
            script::lines_for(&Config::new(&module)?.set_up()).for_each(|line| println!("{line}"));
            Ok(true)
        }
        Campaign::Sizes { modules } => sizes::report(&named_or_all(&modules)?),
        Campaign::Soak(soak) => soak.run(),
        Campaign::Toolchains(toolchains) => toolchains.run(),
    }
}

fn named_or_all(names: &[String]) -> Result<Vec<&'static Module>> {
    match names {
        [] => Ok(Module::all().iter().collect()),
        _ => Ok(names
            .iter()
            .map(|it| Module::find(it))
            .collect::<Result<_, _>>()?),
    }
}

/// A file of this crate's folder.
fn own(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn progress(length: usize) -> ProgressBar {
    ProgressBar::new(length as u64).with_finish(indicatif::ProgressFinish::AndClear)
}
