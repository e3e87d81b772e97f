//! `vfd rtl`

use super::Verdict;
use super::options::ModuleOptions;
use crate::files;
use anstream::println;
use anyhow::Result;
use clap::Args;
use std::path::PathBuf;

/// Write a module's Verilog
#[derive(Args)]
#[command(after_help = "Example:\n  vfd rtl flip -o build/flip")]
pub struct Arguments {
    #[command(flatten)]
    module: ModuleOptions,
    /// The folder to write to
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
}

impl Arguments {
    pub fn run(self) -> Result<Verdict> {
        let verilog = vfd_rtl::core_verilog(&self.module.config()?);
        let path = self.output.join("vfd_core.v");
        files::create_folder(&self.output)?;
        files::write(&path, verilog)?;
        println!("{}", path.display());
        Ok(Verdict::Passed)
    }
}
