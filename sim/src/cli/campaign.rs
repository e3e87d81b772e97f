//! `vfd campaign`: what the long make targets run. It is hidden, and may change in any release.

use super::Verdict;
use crate::campaign::soak::Soak;
use crate::campaign::{bench, formal, functional, lines, mutate};
use crate::files::{self, MIB};
use crate::{regress, tube_file};
use anstream::println;
use anyhow::Result;
use clap::Subcommand;
use std::path::PathBuf;
use vfd_model::{Config, Module};

/// Measure the regression itself
#[derive(Subcommand)]
pub enum Campaign {
    /// Measure the speed of every way of simulating
    Bench {
        #[arg(default_values = ["flip", "century-160"])]
        modules: Vec<String>,
    },
    /// Random lockstep until it fails or has run long enough
    Soak {
        modules: Vec<String>,
        /// The seed of the first episode; each further one takes the next
        #[arg(long, default_value_t = 1)]
        seed: u64,
        /// Stop after this many cycles
        #[arg(long)]
        cycles: Option<u64>,
        /// A core to use in place of the built-in one
        #[arg(long, requires = "modules")]
        verilog: Option<PathBuf>,
        /// Where a failure's script goes
        #[arg(long, default_value = "build/soak")]
        out: PathBuf,
    },
    /// Prove the safety properties on the emitted Verilog, without bound
    Formal {
        /// One of each family if none is named
        modules: Vec<String>,
        /// Prove the cores for this tube (docs/tubes.md)
        #[arg(long, value_name = "FILE", requires = "modules")]
        tube: Option<PathBuf>,
        /// Prove this property alone
        #[arg(long, value_parser = Vec::from_iter(formal::PROPERTIES.iter().map(|it| it.name)))]
        only: Vec<String>,
        /// Where the sources, logs and traces go
        #[arg(long, default_value = "build/formal")]
        out: PathBuf,
    },
    /// Line coverage of the RTL, and functional coverage of the commands
    Coverage { modules: Vec<String> },
    /// Run the regression against seeded faults in the RTL
    Mutate {
        modules: Vec<String>,
        /// Mutations a module
        #[arg(long, default_value_t = 200)]
        count: u16,
        /// Only the mutations with these numbers
        #[arg(long, value_delimiter = ',')]
        only: Vec<u32>,
        /// Run just the scenarios in this folder, to try new ones on survivors
        #[arg(long)]
        dir: Option<PathBuf>,
        #[arg(long, default_value_t = 1)]
        seed: u64,
    },
}

impl Campaign {
    pub fn run(self) -> Result<Verdict> {
        let passed = match self {
            Campaign::Bench { modules } => bench::report(&modules)?,
            Campaign::Coverage { modules } => {
                let modules = named_or_all(&modules)?;
                let full = functional::report(&regress::cases(|_| true, None, Some(1))?)?;
                println!();
                lines::report(&regress::cases(
                    |module| modules.contains(&module),
                    None,
                    Some(1),
                )?)? && full
            }
            Campaign::Mutate {
                modules,
                count,
                seed,
                only,
                dir,
            } => mutate::Mutate {
                count: count.into(),
                seed,
                only,
                folder: dir,
            }
            .report(&named_or_all(&modules)?)?,
            Campaign::Formal {
                mut modules,
                tube,
                only,
                out,
            } => {
                if modules.is_empty() {
                    modules = formal::USUAL_MODULES.map(String::from).into();
                }
                let mut configs = Vec::new();
                for module in named_or_all(&modules)? {
                    let config = Config::from(module);
                    configs.push(match &tube {
                        Some(path) => config.with_wiring(tube_file::read(path, module)?),
                        None => config,
                    });
                }
                formal::report(&configs, &only, &out)?
            }
            Campaign::Soak {
                modules,
                seed,
                cycles,
                verilog,
                out,
            } => {
                let verilog = verilog
                    .map(|path| files::read_text(&path, 64 * MIB))
                    .transpose()?;
                Soak {
                    modules: named_or_all(&modules)?,
                    first_seed: seed,
                    cycles,
                    verilog,
                    output: out,
                }
                .run()?
            }
        };
        Ok(Verdict::of(passed))
    }
}

fn named_or_all(names: &[String]) -> Result<Vec<&'static Module>> {
    let named: Vec<_> = names
        .iter()
        .map(|name| Module::find(name))
        .collect::<Result<_, _>>()?;
    Ok(if named.is_empty() {
        Module::all().iter().collect()
    } else {
        named
    })
}
