//! `vfd rtl`

use crate::Verdict;
use crate::options::{ModuleOptions, SettingOptions};
use anstream::{print, println};
use anyhow::{Result, bail};
use clap::Args;
use std::path::PathBuf;
use vfd_sim::{files, fpga};

const EXAMPLES: &str = "\
Examples:
  vfd rtl flip -o build/flip
  vfd rtl noritake --board upduino --baud 9600 --tube tubes/futaba-204-sd-01g.toml -o build/noritake

On a board the settings become fixed jumpers, and the pace is fast unless you choose it.";

/// Write a module's Verilog, and for a board its top and pin constraints
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    module: ModuleOptions,
    /// The folder to write to
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// icebreaker, upduino, icestick or hx8k
    #[arg(long)]
    board: Option<String>,
    /// Take the serial input from the board's USB port
    #[arg(long, requires = "board")]
    usb_serial: bool,
    #[command(flatten)]
    settings: SettingOptions,
}

impl Arguments {
    pub fn run(self) -> Result<Verdict> {
        let config = self.module.config()?;
        let Some(board) = &self.board else {
            if let Some((key, _)) = self.settings.given().first() {
                bail!("--{key} needs --board; the core alone has its settings on its cfg_ pins");
            }
            let path = self.output.join(fpga::CORE_FILE);
            files::create_folder(&self.output)?;
            files::write(&path, vfd_rtl::core_verilog(&config))?;
            println!("{}", path.display());
            return Ok(true);
        };
        let top = fpga::top(
            self.settings.apply_for_board(config)?,
            board,
            self.usb_serial,
        )?;
        for path in fpga::write_sources(&top, &self.output)? {
            println!("{}", path.display());
        }
        print!("\n{}", fpga::wiring_table(&top));
        Ok(true)
    }
}
