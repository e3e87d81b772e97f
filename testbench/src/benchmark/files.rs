//! `make bench-files`: the time and memory that a large capture takes, and the size of a trace.

use super::{three_figures, timed, traffic, with_peak_memory};
use anyhow::{Context, Result, ensure};
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use vfd_model::{Config, Pace, Rig, Time};
use vfd_sim::capture::{self, Recording, Request};
use vfd_sim::instruments::Instruments;
use vfd_sim::trace::{Options, Scan, Trace};

/// About 100 MB and 1 GB.
const WRITES: [u64; 2] = [1_220_000, 12_200_000];
const HEADER: &str = "$timescale 100ps $end $scope module host $end $var wire 1 w wr_n $end \
    $var wire 8 d d [7:0] $end $var wire 1 c cs_n $end $upscope $end $enddefinitions $end #0 1w 1c b0 d";
const TRACED: Time = Time::from_ms(1000);
const CHARACTERS_TRACED: u64 = 200;

pub fn report() -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let path = scratch.path().join("writes.vcd");
    println!("| File, MB | Million writes | Seconds | Peak memory |\n|---|---|---|---|");
    for writes in WRITES {
        write_capture(&path, writes)?;
        let ((seconds, checked), peak) = with_peak_memory(|| timed(|| check(&path)));
        checked?;
        let figures = [megabytes(&path)?, writes as f64 / 1e6, seconds].map(three_figures);
        println!("| {} | {peak} |", figures.join(" | "));
    }
    for module in ["flip", "century-160"] {
        let config = Config::new(module)?.with_pace(Pace::Fast);
        let (whole, bus) = (
            trace(&path, &config, Scan::All)?,
            trace(&path, &config, Scan::None)?,
        );
        let character = bus * 1e6 / CHARACTERS_TRACED as f64;
        println!(
            "\nA trace of {module} takes {:.1} MB a second for the scan, and {character:.0} bytes a character",
            whole - bus
        );
    }
    Ok(())
}

fn megabytes(path: &Path) -> Result<f64> {
    Ok(path.metadata()?.len() as f64 / 1e6)
}

/// A character every millisecond.
fn write_capture(path: &Path, writes: u64) -> Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    writeln!(file, "{HEADER}")?;
    for (ms, code) in (1..=writes).zip((b' '..=b'~').cycle()) {
        writeln!(file, "#{ms}0000000\nb{code:08b} d\n0c\n#{ms}0002000\n0w")?;
        writeln!(file, "#{ms}0007000\n1w\n#{ms}0009000\n1c")?;
    }
    Ok(file.flush()?)
}

fn check(path: &Path) -> Result<()> {
    let recording = Recording::new("the capture", capture::open(path)?, None)?;
    let findings = capture::check(&recording, Config::new("flip")?, &Request::default())?;
    ensure!(
        findings.report.violations.is_empty(),
        "the capture has violations"
    );
    Ok(())
}

/// Its size in megabytes.
fn trace(path: &Path, config: &Config, scan: Scan) -> Result<f64> {
    let instruments = Instruments {
        trace: Some(Trace::create(path, config, Options::whole_run(scan))?),
        ..Instruments::default()
    };
    let trace = traffic::drive(Rig::with_probe(config.clone(), instruments), TRACED).trace;
    trace.context("the trace is gone")?.finish(TRACED)?;
    megabytes(path)
}
