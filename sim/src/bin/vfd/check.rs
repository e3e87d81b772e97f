//! `vfd check`

use crate::Verdict;
use crate::options::{ModuleOptions, SettingOptions};
use crate::terminal;
use anyhow::Result;
use clap::Args;
use std::io::{self, IsTerminal};
use std::os::fd::AsFd;
use std::path::PathBuf;
use vfd_model::Time;
use vfd_sim::capture::{self, ForSignal, Hints, Radix, Recording, Request, TimeUnit, Volts};
use vfd_sim::report::Detail;
use vfd_sim::script::parse_time;
use vfd_sim::{files, picture};

/// Smaller files are read before a bar could be.
const BYTES_WORTH_A_BAR: u64 = 8 << 20;

const EXAMPLES: &str = "\
Examples:
  vfd check flip trace.vcd --html report.html
  vfd check noritake uart.csv --baud 9600 --map 'rxd=!Channel 0' --sample-period 1us
  vfd check century-105 tb.fst --bus lcd --map d=port[15:8] --map e=strobe --from-power-up";

/// Replay a trace or a logic analyser's capture, and hold it against the datasheet
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    module: ModuleOptions,
    /// A VCD, FST, CSV or sigrok .sr file, or - for standard input
    capture: PathBuf,
    /// Name a pin's signal: NAME, !NAME for its inverse, NAME[3], NAME[15:8], low, high or none
    #[arg(long, value_name = "PIN=SIGNAL")]
    map: Vec<String>,
    /// The module was powered on at the capture's time 0; otherwise it is ready then
    #[arg(long)]
    from_power_up: bool,
    /// The analyser's, as in 42ns, where the file does not say; 0ns makes its times exact
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    sample_period: Option<Time>,
    /// What the file's times count, where it does not say or is wrong: us, 10ns, samples
    #[arg(long, value_name = "UNIT")]
    time_unit: Option<TimeUnit>,
    /// Where a scope's volts change from 0 to 1; otherwise halfway between their two levels
    #[arg(long, value_name = "[SIGNAL=]VOLTS", allow_hyphen_values = true)]
    threshold: Vec<ForSignal<Volts>>,
    /// The base of a table's bus columns: hex, decimal, octal or binary
    #[arg(long, value_name = "[SIGNAL=]BASE")]
    radix: Vec<ForSignal<Radix>>,
    /// The serial line's first fall is a start bit; otherwise the capture may begin inside a frame
    #[arg(long)]
    starts_idle: bool,
    /// Write the whole listing here, however long
    #[arg(long, value_name = "FILE")]
    listing: Option<PathBuf>,
    /// Draw the tube at the end
    #[arg(long, value_name = "FILE")]
    png: Option<PathBuf>,
    /// Write the report as one page, with the waveform round each finding
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// List every rule, not only those that were broken
    #[arg(long)]
    rules: bool,
    /// Print one JSON object, and nothing else
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    settings: SettingOptions,
}

impl Arguments {
    pub fn run(self) -> Result<Verdict> {
        files::reserve_all([
            ("--listing", &self.listing),
            ("--png", &self.png),
            ("--html", &self.html),
        ])?;
        let config = self.module.config()?;
        let request = Request {
            settings: self.settings.given(),
            maps: self.map,
            from_power_up: self.from_power_up,
            starts_idle: self.starts_idle,
            sample_period: self.sample_period,
            listing: self.listing,
        };
        let hints = Hints {
            sample_period: self.sample_period,
            time_unit: self.time_unit,
            thresholds: self.threshold,
            radixes: self.radix,
        };
        let (file, name) = (capture::open(&self.capture)?, files::name_of(&self.capture));
        let progress = match file.metadata()?.len() {
            ..BYTES_WORTH_A_BAR => indicatif::ProgressBar::hidden(),
            bytes => terminal::progress("checking", bytes),
        };
        let vfd = std::env::current_exe().ok();
        let watch = |file| progress.wrap_read(file);
        let recording = Recording::of_file(&name, file, watch, vfd.as_deref(), hints);
        let findings = recording.and_then(|recording| {
            let mut findings = capture::check(&recording, config, &request)?;
            findings.report.command = terminal::command_line();
            if let Some(path) = &self.html {
                files::write(path, findings.html(&recording)?)?;
            }
            Ok(findings)
        });
        progress.finish_and_clear();
        let findings = findings?;
        let report = &findings.report;
        if let Some(path) = &self.png {
            picture::write_png(path, &report.config, &report.picture)?;
        }
        if self.json {
            anstream::println!("{}", findings.json()?);
        } else {
            let detail = Detail {
                every_rule: self.rules,
                long_listing: !io::stdout().is_terminal(),
            };
            anstream::print!("{}", report.in_full(&terminal::screen(report), detail));
        }
        Ok(report.violations.is_empty())
    }
}

/// The process in which `vfd check` decodes the FST file on its standard input
#[derive(Args)]
pub struct DecodeFst {
    nets: Vec<u32>,
}

impl DecodeFst {
    pub fn run(self) -> Result<Verdict> {
        let file = io::stdin().as_fd().try_clone_to_owned()?.into();
        capture::print_as_vcd(file, &self.nets, io::BufWriter::new(io::stdout().lock()))
            .map(|()| true)
    }
}
