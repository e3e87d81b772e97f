//! From a board's top to a bitstream, and the checks on what comes out (`docs/hardware.md`).

mod adapter;
mod build;
mod fabric;
mod flow;
mod limits;
mod netlist;
mod paths;
mod pin_timing;
mod report;
mod routes;
#[cfg(test)]
mod tests;
mod verify;

pub use build::{Build, Options, Standing, build};
pub use report::{timing_table, wiring_table};
pub use verify::{Verification, verify};

use crate::files;
use anyhow::{Error, Result};
use std::path::{Path, PathBuf};
use vfd_model::Config;
use vfd_rtl::board::{Board, TOP, Top};

pub const CORE_FILE: &str = "vfd_core.v";
pub const MAX_BITSTREAM_BYTES: u64 = files::MIB;

/// The top for a board, with the delay lines that the module's bus needs on that board's chip.
pub fn top(config: Config, board: &str, usb_serial: bool) -> Result<Top> {
    let board = Board::find(board).map_err(Error::msg)?;
    let delays = limits::delays(&config, &board.chip);
    Top::new(config, board, usb_serial, delays).map_err(Error::msg)
}

/// One of the top's files, such as `vfd_top.pcf`.
fn top_file(extension: &str) -> String {
    format!("{TOP}.{extension}")
}

/// Refuses a folder in which one of these files is an input, before any is written.
fn reserve<'a>(folder: &Path, names: impl IntoIterator<Item = &'a String>) -> Result<()> {
    (names.into_iter()).try_for_each(|name| files::reserve("the output", &folder.join(name)))
}

/// Writes the core, the top and the constraints.
pub fn write_sources(top: &Top, folder: &Path) -> Result<Vec<PathBuf>> {
    let sources = [
        (CORE_FILE.to_owned(), vfd_rtl::core_verilog(&top.config)),
        (top_file("v"), top.verilog()),
        (top_file("pcf"), top.constraints()),
    ];
    files::create_folder(folder)?;
    reserve(folder, sources.iter().map(|it| &it.0))?;
    let write = |(name, text)| {
        let path = folder.join(name);
        files::write(&path, text).map(|()| path)
    };
    sources.into_iter().map(write).collect()
}
