//! `vfd bitstream`

use crate::Verdict;
use crate::options::{ModuleOptions, SettingOptions};
use crate::terminal;
use anstream::{eprintln, print, println};
use anyhow::{Context, Result};
use clap::Args;
use std::path::{Path, PathBuf};
use vfd_rtl::board::Top;
use vfd_sim::files::{self, MIB};
use vfd_sim::fpga;
use vfd_sim::lockstep::Origin;

const MAX_BITSTREAM_BYTES: u64 = MIB;

const EXAMPLES: &str = "\
Examples:
  vfd bitstream flip --board icebreaker
  vfd bitstream noritake --board icestick --usb-serial --parity none --tube tubes/futaba-204-sd-01g.toml
  vfd bitstream flip --board icebreaker --verify build/flip-icebreaker/vfd_top.bin

The settings become fixed jumpers, and the pace is fast unless you choose it.";

/// Build a module for an iCE40 board, or run a bitstream in lockstep with the model
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    module: ModuleOptions,
    /// icebreaker, upduino, icestick or hx8k
    #[arg(long, default_value = "icebreaker")]
    board: String,
    /// Take the serial input from the board's USB port
    #[arg(long)]
    usb_serial: bool,
    /// The folder to write to [default: build/MODULE-BOARD]
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// Build nothing: unpack this bitstream, and compare its pins with the model's
    #[arg(long, value_name = "FILE", conflicts_with = "output")]
    verify: Option<PathBuf>,
    /// For the random traffic of --verify
    #[arg(long, value_name = "N", default_value_t = 1, requires = "verify")]
    seed: u64,
    #[command(flatten)]
    settings: SettingOptions,
}

impl Arguments {
    pub fn run(self) -> Result<Verdict> {
        let config = self.settings.apply_for_board(self.module.config()?)?;
        let top = fpga::top(config, &self.board, self.usb_serial)?;
        if let Some(path) = &self.verify {
            return verify(&top, path, self.seed);
        }
        let (module, board) = (top.config.module().name(), top.board.name);
        let folder = self
            .output
            .unwrap_or_else(|| format!("build/{module}-{board}").into());
        eprintln!("Building {module} for the {board} with Yosys and nextpnr");
        let build = fpga::build(&top, &folder)?;
        print!("{}", build.report(&top));
        println!("\n{}", fpga::bitstream_in(&folder).display());
        if !build.keeps_bus_timing() {
            let advice = "the pins miss a limit of the bus; use this bitstream only with a host that allows the times above";
            terminal::complain("failed", advice);
        }
        Ok(build.keeps_bus_timing())
    }
}

fn verify(top: &Top, path: &Path, seed: u64) -> Result<Verdict> {
    let bitstream = files::read_bytes(path, MAX_BITSTREAM_BYTES)?;
    let origin = Origin {
        seed: Some(seed),
        ..super::run::origin(&top.config)
    };
    let result = fpga::verify(top, &bitstream, &origin).with_context(|| files::name_of(path))?;
    result
        .failures
        .iter()
        .for_each(|failure| terminal::complain("failed", failure));
    if result.failures.is_empty() {
        println!(
            "{} agrees with the model for {} cycles and {} reads, on {}",
            vfd_sim::wording::printable(&files::name_of(path)),
            vfd_sim::wording::grouped(result.cycles_compared),
            result.reads_compared,
            result.pins.join(", ")
        );
    }
    Ok(result.failures.is_empty())
}
