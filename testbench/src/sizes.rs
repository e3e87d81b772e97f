//! The size table of `docs/hardware.md`.

use anyhow::Result;
use std::path::Path;
use vfd_model::{Config, Module, Pace};
use vfd_sim::fpga::{self, Build};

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

/// Returns whether every build keeps its bus's timing.
pub fn report(wanted: &[&Module]) -> Result<bool> {
    let rows = Module::all()
        .iter()
        .map(|module| (module.name(), MAIN_BOARD));
    let mut passed = true;
    println!("{}", Build::TABLE_HEAD);
    for (module, board) in rows.chain(OTHERS) {
        let config = Config::new(module)?.with_pace(Pace::Fast);
        if wanted.contains(&config.module()) {
            let top = fpga::top(config, board, false)?;
            let built = fpga::build(&top, &Path::new(FOLDER).join(format!("{module}-{board}")))?;
            println!("{}", built.table_row(&top));
            passed &= built.keeps_bus_timing();
        }
    }
    if !passed {
        eprintln!("failed: a build misses a limit of its bus; see its report under {FOLDER}");
    }
    Ok(passed)
}
