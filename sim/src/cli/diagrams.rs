//! `vfd diagrams`, for `make diagrams`

use super::Verdict;
use crate::{diagrams, files};
use anyhow::Result;
use clap::Args;
use std::path::PathBuf;

/// Write the rule tables and timing diagrams of the manual
#[derive(Args)]
pub struct Arguments {
    /// The manual's folder
    docs: PathBuf,
}

impl Arguments {
    pub fn run(self) -> Result<Verdict> {
        let generated = diagrams::generate(&self.docs)?;
        files::create_folder(&self.docs.join("timing"))?;
        for (path, text) in generated {
            files::write(&path, text)?;
        }
        Ok(Verdict::Passed)
    }
}
