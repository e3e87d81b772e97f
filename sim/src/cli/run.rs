//! `vfd run`

use super::Verdict;
use super::options::{ModuleOptions, SettingOptions};
use super::trace_options::TraceOptions;
use crate::files::{self, MIB};
use crate::instruments::Instruments;
use crate::lockstep::{Lockstep, Origin};
use crate::picture::{self, Film};
use crate::report::{Entry, Report};
use crate::script::{self, Action, Line, Player, Script};
use crate::terminal;
use crate::verilator::Design;
use anyhow::{Context, Result};
use clap::Args;
use std::path::{Path, PathBuf};
use vfd_model::Config;
use vfd_model::host::Register;

const MAX_VERILOG_BYTES: u64 = 64 * MIB;
const MAX_STREAM_BYTES: u64 = MIB;

const EXAMPLES: &str = "\
Examples:
  vfd run flip --text HELLO --lockstep
  vfd run noritake --port serial --baud 9600 --bytes driver-output.bin
  vfd run century-105 --text 'Total: 4.20' --png total.png
  echo 'data 1B 05 41' | vfd run century-105 - --json

The script is played first, then --text, then --bytes.";

/// Drive a module as a well-behaved host, and show the tube
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    module: ModuleOptions,
    /// A script of actions, or - for standard input
    script: Option<PathBuf>,
    /// Characters to write; \xNN is a raw byte
    #[arg(long, value_name = "STRING", allow_hyphen_values = true)]
    text: Option<String>,
    /// A file of bytes to write as they are
    #[arg(long, value_name = "FILE")]
    bytes: Option<PathBuf>,
    /// Run the RTL under Verilator too, and compare every output after every clock edge
    #[arg(long)]
    lockstep: bool,
    /// Compare with this core, as `vfd rtl` wrote it or as you edited it
    #[arg(long, value_name = "FILE", requires = "lockstep")]
    verilog: Option<PathBuf>,
    /// Draw the tube as it looks at the end
    #[arg(long, value_name = "FILE")]
    png: Option<PathBuf>,
    /// Film the whole run, in simulated time
    #[arg(long, value_name = "FILE")]
    gif: Option<PathBuf>,
    /// Print one JSON object, and nothing else
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    settings: SettingOptions,
    #[command(flatten)]
    trace: TraceOptions,
}

/// An input's name in messages, and its actions.
type Source = (String, Vec<Line>);

impl Arguments {
    pub fn run(self) -> Result<Verdict> {
        let config = self.module.config()?;
        let (sources, script) = self.sources()?;
        let config = self.settings.apply(config, &script.combinations()[0])?;
        let lockstep = self.lockstep.then(|| self.lockstep(&config)).transpose()?;
        let film = self.gif.as_ref().map(|_| Film::new(&config));
        let trace = self.trace.create(&config)?;

        let mut player = Player::start(
            config,
            Instruments {
                film,
                trace,
                lockstep,
            },
        );
        let progress = terminal::progress(
            "running",
            sources.iter().map(|(_, lines)| lines.len() as u64).sum(),
        );
        let played = sources
            .iter()
            .try_for_each(|(name, lines)| player.play(name, lines, |_| progress.inc(1)));
        progress.finish_and_clear();
        played?;
        player.host.wait_ready();
        if let Some(trace) = &mut player.host.bench.probe.trace {
            trace.keep_scan();
        }
        let picture = player.finish();
        let bench = &mut player.host.bench;
        if let Some(path) = &self.png {
            picture::write_png(path, bench.config(), &picture)?;
        }
        if let Some((path, film)) = self.gif.as_ref().zip(bench.probe.film.take()) {
            film.write(path, bench.now(), &picture)?;
        }
        if let Some(trace) = bench.probe.trace.take() {
            trace.finish_for_viewing(bench.now())?;
        }

        let mut report = Report::new(&player.host.bench, picture);
        let lawful = script.lawless || player.unexpected(true).is_empty();
        let mut passed = lawful && player.failures.is_empty();
        (report.reads, report.failures) = (player.reads, player.failures);
        let lockstep = player.host.bench.probe.lockstep.as_ref();
        report.cycles_compared = lockstep.map_or(0, Lockstep::cycles_compared);
        if !self.json {
            report.print_screen();
            report.print_findings();
        }
        report
            .failures
            .iter()
            .for_each(|failure| terminal::complain("failed", failure));
        if let Some(mismatch) = lockstep.and_then(Lockstep::mismatch) {
            terminal::complain(
                "failed",
                &mismatch.report(&origin(player.host.bench.config())),
            );
            report
                .violations
                .push(Entry::new("lockstep", mismatch.at, mismatch.pins()));
            passed = false;
        } else if self.lockstep && report.cycles_compared == 0 {
            terminal::complain("failed", "lockstep compared nothing");
            passed = false;
        }
        if self.json {
            report.print_json()?;
        }
        Ok(Verdict::of(passed))
    }

    /// What is to be played, and the script's settings.
    fn sources(&self) -> Result<(Vec<Source>, Script)> {
        let unnumbered = |action: Action| Line { number: 0, action };
        let (mut sources, mut script) = (Vec::new(), Script::default());
        if let Some(path) = &self.script {
            let name = files::name_of(path);
            script = script::parse(&name, &files::read_text(path, script::MAX_BYTES)?)?;
            sources.push((name, std::mem::take(&mut script.lines)));
        }
        if let Some(text) = &self.text {
            sources.push((
                "--text".into(),
                vec![unnumbered(script::parse_text(text).context("--text")?)],
            ));
        }
        if let Some(path) = &self.bytes {
            let write = |bytes: &[u8]| {
                unnumbered(Action::Write {
                    register: Register::Data,
                    bytes: bytes.into(),
                    forced: false,
                })
            };
            sources.push((
                files::name_of(path),
                files::read_bytes(path, MAX_STREAM_BYTES)?
                    .chunks(16)
                    .map(write)
                    .collect(),
            ));
        }
        Ok((sources, script))
    }

    fn lockstep(&self, config: &Config) -> Result<Lockstep> {
        let library = match &self.verilog {
            Some(path) => Design::new(files::read_text(path, MAX_VERILOG_BYTES)?)
                .load()
                .with_context(|| path.display().to_string())?,
            None => Design::new(vfd_rtl::core_verilog(config)).load()?,
        };
        Ok(Lockstep::new(library))
    }
}

pub(super) fn origin(config: &Config) -> Origin {
    let module = config.module().name();
    let words: Vec<String> = std::env::args_os()
        .map(|word| terminal::shell_word(&word.to_string_lossy()))
        .collect();
    Origin {
        module,
        seed: None,
        command: words.join(" "),
        trace: Path::new(crate::regress::OUTPUT_FOLDER).join(format!("{module}-mismatch.vcd")),
    }
}
