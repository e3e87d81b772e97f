//! Yosys, nextpnr and icepack, run in a scratch folder so that only a whole result is ever seen.

use super::pin_timing::{self, Delay};
use super::sdf::Graph;
use super::{CORE_FILE, top_file, write_sources};
use crate::{files, tools};
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use vfd_rtl::board::{TOP, Top};
use vfd_spec::cycles::CLOCK_HZ;

/// The clock, and half as much again.
pub(super) const TARGET_MHZ: f64 = CLOCK_HZ as f64 * 1.5 / 1e6;
/// How many placements are tried before a missed limit is reported.
const PLACEMENTS: u32 = 6;
const REPORT_FILE: &str = "report.txt";
const ROUTER_LOG: &str = "nextpnr.log";

/// How many of something a design uses, and how many the chip has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Usage {
    pub used: u32,
    pub available: u32,
}

#[derive(Debug)]
pub struct Build {
    pub cells: Usage,
    pub rams: Usage,
    pub fmax_mhz: f64,
    pub(super) delays: Vec<Delay>,
}

impl Build {
    /// Whether the pins keep every limit of the bus.
    pub fn keeps_bus_timing(&self) -> bool {
        !self.delays.iter().any(Delay::is_missed)
    }
}

pub fn bitstream_in(folder: &Path) -> PathBuf {
    folder.join(top_file("bin"))
}

/// Fills `folder`. After a failure, an earlier bitstream and its report end in `.old`, so that
/// nobody flashes them for the new ones.
pub fn build(top: &Top, folder: &Path) -> Result<Build> {
    files::create_folder(folder)?;
    let cannot_write = || format!("cannot write to {}", folder.display());
    let scratch = tempfile::Builder::new()
        .prefix(".building-")
        .tempdir_in(folder);
    let scratch = scratch.with_context(cannot_write)?;
    let products = [top_file("bin"), REPORT_FILE.into()];
    let old = |name: &String| folder.join(format!("{name}.old"));
    for name in products.iter().filter(|name| folder.join(name).exists()) {
        fs::rename(folder.join(name), old(name)).with_context(cannot_write)?;
    }

    let build = run_tools(top, scratch.path())?;
    files::write(&scratch.path().join(REPORT_FILE), build.report(top))?;
    let logs = ["yosys.log".into(), ROUTER_LOG.into()];
    let sources = [
        CORE_FILE.into(),
        top_file("v"),
        top_file("pcf"),
        top_file("asc"),
        top_file("sdf"),
    ];
    for name in logs.iter().chain(&sources).chain(products.iter().rev()) {
        fs::rename(scratch.path().join(name), folder.join(name)).with_context(cannot_write)?;
    }
    for name in products.iter().filter(|name| old(name).exists()) {
        fs::remove_file(old(name)).with_context(cannot_write)?;
    }
    Ok(build)
}

fn run_tools(top: &Top, folder: &Path) -> Result<Build> {
    write_sources(top, folder)?;
    // Collecting the memories early spares every pass the thousands of cells that hold the font.
    let script = format!(
        "read_verilog -defer {CORE_FILE} {}; synth_ice40 -top {TOP} -run :flatten; opt_clean; memory_collect; \
         synth_ice40 -top {TOP} -run flatten: -json {}",
        top_file("v"),
        top_file("json"),
    );
    tools::run(Command::new("yosys").current_dir(folder).args([
        "-q",
        "-l",
        "yosys.log",
        "-p",
        &script,
    ]))?;

    let mut build = place_and_route(top, folder, 1)?;
    for seed in 2..=PLACEMENTS {
        if build.fmax_mhz < TARGET_MHZ || !build.keeps_bus_timing() {
            build = place_and_route(top, folder, seed)?;
        }
    }
    check_speed(top, build.fmax_mhz)?;
    tools::run(
        Command::new("icepack")
            .current_dir(folder)
            .args([top_file("asc"), top_file("bin")]),
    )?;
    Ok(build)
}

fn place_and_route(top: &Top, folder: &Path, seed: u32) -> Result<Build> {
    let chip = &top.board.chip;
    let mut nextpnr = Command::new("nextpnr-ice40");
    nextpnr
        .current_dir(folder)
        .arg(format!("--{}", chip.device));
    nextpnr.args([
        "--package",
        chip.package,
        "--quiet",
        "--log",
        ROUTER_LOG,
        "--timing-allow-fail",
    ]);
    nextpnr.args([
        "--freq",
        &TARGET_MHZ.to_string(),
        "--seed",
        &seed.to_string(),
    ]);
    for kind in ["json", "pcf", "asc", "sdf"] {
        nextpnr.args([format!("--{kind}"), top_file(kind)]);
    }
    let routed = tools::run(&mut nextpnr);
    let log = fs::read_to_string(folder.join(ROUTER_LOG)).unwrap_or_default();
    let size = check_size(top, &log)?;
    routed?;
    let unreadable =
        "cannot find the size and speed in nextpnr's log; version 0.4 is known to work";
    let ((cells, rams), fmax_mhz) = size.zip(fmax_mhz(&log)).context(unreadable)?;
    let graph = Graph::parse(&fs::read_to_string(folder.join(top_file("sdf")))?)?;
    Ok(Build {
        cells,
        rams,
        fmax_mhz,
        delays: pin_timing::measure(top, &graph)?,
    })
}

/// The logic cells and block RAMs, if the log came as far as counting them.
pub(super) fn check_size(top: &Top, log: &str) -> Result<Option<(Usage, Usage)>> {
    let usage = |cell: &str| {
        let (used, rest) = log
            .lines()
            .find_map(|line| line.split_once(cell)?.1.split_once('/'))?;
        let available = rest.split_whitespace().next()?.parse().ok()?;
        Some(Usage {
            used: used.trim().parse().ok()?,
            available,
        })
    };
    let size = usage("ICESTORM_LC:").zip(usage("ICESTORM_RAM:"));
    let kinds = size
        .iter()
        .flat_map(|&(cells, rams)| [(cells, "logic cells"), (rams, "block RAMs")]);
    let lacking: Vec<String> = kinds
        .filter(|(usage, _)| usage.used > usage.available)
        .map(|(usage, what)| format!("{} {what} of {}", usage.used, usage.available))
        .collect();
    ensure!(
        lacking.is_empty(),
        "{} does not fit the {}: it needs {}; choose a larger board",
        top.config.module().name(),
        top.board.name,
        lacking.join(" and ")
    );
    Ok(size)
}

/// The last figure for the core's clock is the one after routing.
pub(super) fn fmax_mhz(log: &str) -> Option<f64> {
    log.lines().rev().find_map(|line| {
        let (clock, rest) = line
            .split_once("Max frequency for clock")?
            .1
            .split_once("': ")?;
        let clock = clock.trim().trim_start_matches('\'');
        let figure = rest.split_whitespace().next()?.parse().ok();
        figure.filter(|_| clock.split(['$', '_']).next() == Some("clk"))
    })
}

pub(super) fn check_speed(top: &Top, fmax_mhz: f64) -> Result<()> {
    ensure!(
        fmax_mhz >= TARGET_MHZ,
        "{} reaches only {fmax_mhz:.1} MHz on the {}, and {TARGET_MHZ} MHz is needed for a safe margin; choose a faster board",
        top.config.module().name(),
        top.board.name
    );
    Ok(())
}
