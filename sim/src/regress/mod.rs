//! The regression: scenarios and random traffic, run in lockstep on every core of the machine.

mod commands;
mod random;
mod runner;
mod scenarios;
mod summary;

pub use random::random_cases;
pub use runner::{Outcome, Runner};
pub use scenarios::scenarios;
pub use summary::Summary;

use crate::script::Script;
use std::sync::Arc;
use vfd_model::Config;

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
    /// Whether it breaks the bus rules on purpose.
    pub lawless: bool,
}
