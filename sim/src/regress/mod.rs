//! The regression: scenarios and random traffic, run in lockstep on every core of the machine.

mod commands;
mod greeting;
pub mod matrix;
pub mod random;
mod read_back;
mod runner;
mod scenarios;
mod summary;

pub use greeting::greeting;
pub use runner::{Outcome, Runner, in_parallel, locked};
pub use scenarios::TESTBENCH;
pub use summary::Summary;

use crate::script::{self, Script};
use crate::setup;
use anyhow::Result;
use std::path::Path;
use std::sync::Arc;
use vfd_model::{Config, Module};

pub const OUTPUT_FOLDER: &str = "build/sim";

/// One script on one module with one choice of settings.
#[derive(Clone)]
pub struct Case {
    /// Unique within its module.
    pub name: String,
    /// The script's name in messages.
    pub source: String,
    pub config: Config,
    pub script: Arc<Script>,
    /// Of random traffic.
    pub seed: Option<u64>,
}

impl Case {
    /// `text` names one module, and one value a setting.
    pub fn generated(name: &str, text: &str, seed: Option<u64>) -> Result<Case> {
        let script = script::parse(name, text)?;
        let config = script.combinations()[0]
            .iter()
            .try_fold(Config::from(script.modules[0]), setup::apply)?;
        let script = Arc::new(script);
        Ok(Case {
            name: format!("{name} []"),
            source: name.into(),
            config,
            script,
            seed,
        })
    }
}

/// The scenarios under `folder`, or else the built-in ones with the command matrix; and with a
/// seed, random traffic.
pub fn cases(
    wanted: impl Fn(&Module) -> bool,
    folder: Option<&Path>,
    seed: Option<u64>,
) -> Result<Vec<Case>> {
    let mut cases = scenarios::scenarios(folder)?;
    if folder.is_none() {
        cases.extend(matrix::cases()?);
    }
    cases.retain(|case| wanted(case.config.module()));
    if let Some(seed) = seed {
        for module in Module::all().iter().filter(|module| wanted(module)) {
            cases.extend(random::random_cases(module, seed)?);
        }
    }
    Ok(cases)
}
