//! `vfd sizes`

use super::Verdict;
use super::options::SettingOptions;
use crate::fpga::{self, Build};
use crate::terminal;
use anstream::println;
use anyhow::Result;
use clap::Args;
use std::path::Path;
use vfd_model::{Config, Module};

const FOLDER: &str = "build/sizes";
/// Every module is built for this board, and these for the others.
const MAIN_BOARD: &str = "icebreaker";
const OTHERS: [(&str, &str); 6] = [
    ("flip", "icestick"),
    ("samsung", "icestick"),
    ("noritake", "icestick"),
    ("vorne", "icestick"),
    ("century-160", "upduino"),
    ("century-160", "hx8k"),
];

const EXAMPLES: &str = "\
Examples:
  vfd sizes                        every module
  vfd sizes flip noritake          only these";

/// Build the modules for the boards, and print the size table of docs/hardware.md
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Only these modules' rows
    #[arg(value_name = "MODULE")]
    modules: Vec<String>,
}

impl Arguments {
    pub fn run(self) -> Result<Verdict> {
        let wanted: Vec<&str> = self
            .modules
            .iter()
            .map(|it| Module::find(it).map(Module::name))
            .collect::<Result<_, _>>()?;
        let rows = Module::all()
            .iter()
            .map(|module| (module.name(), MAIN_BOARD))
            .chain(OTHERS);
        let mut passed = true;
        println!("{}", Build::TABLE_HEAD);
        for (module, board) in
            rows.filter(|(module, _)| wanted.is_empty() || wanted.contains(module))
        {
            let config = SettingOptions::default().apply_for_board(Config::new(module)?)?;
            let top = fpga::top(config, board, false)?;
            let built = fpga::build(&top, &Path::new(FOLDER).join(format!("{module}-{board}")))?;
            println!("{}", built.table_row(&top));
            passed &= built.keeps_bus_timing();
        }
        if !passed {
            terminal::complain(
                "failed",
                &format!("a build misses a limit of its bus; see its report under {FOLDER}"),
            );
        }
        Ok(Verdict::of(passed))
    }
}
