//! `vfd run`

use crate::Verdict;
use crate::options::{ModuleOptions, SettingOptions};
use crate::outputs::Outputs;
use crate::terminal;
use anyhow::{Context, Result};
use clap::Args;
use std::path::{Path, PathBuf};
use vfd_model::Config;
use vfd_sim::device::{self, SerialPort};
use vfd_sim::files::{self, MIB};
use vfd_sim::judge::{Failure, judge};
use vfd_sim::lockstep::{Lockstep, Origin};
use vfd_sim::report::Report;
use vfd_sim::script::limits::{self, Allowance};
use vfd_sim::script::{self, Player, Script};
use vfd_sim::verilator::Design;
use vfd_sim::wording::{printable, shell_word};

const MAX_STREAM_BYTES: u64 = MIB;

const EXAMPLES: &str = "\
Examples:
  vfd run flip --text HELLO --lockstep
  vfd run noritake --port serial --baud 9600 --bytes driver-output.bin
  vfd run century-105 --text 'Total: 4.20' --png total.png
  vfd run noritake --text 'Grüße' --device /dev/ttyUSB0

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
    /// Send it to a real module on this serial port too
    #[arg(long, value_name = "PATH")]
    device: Option<PathBuf>,
    /// Play a script however long it takes
    #[arg(long)]
    unlimited: bool,
    #[command(flatten)]
    outputs: Outputs,
    #[command(flatten)]
    settings: SettingOptions,
}

impl Arguments {
    pub fn run(self) -> Result<Verdict> {
        let config = self.module.config()?;
        let scripts = self.scripts()?;
        let settings = scripts.first().map(|it| it.combinations().swap_remove(0));
        let mut settings = settings.unwrap_or_default();
        if self.device.is_some() {
            settings.extend(
                [("port", "serial"), ("pace", "datasheet")].map(|it| (it.0.into(), it.1.into())),
            );
        }
        let config = self.settings.apply(config, &settings)?;
        let mut instruments = self.outputs.instruments(&config)?;
        let mut burden = self.outputs.burden();
        burden.lockstep = self.lockstep;
        burden.is_recorded |= self.device.is_some();
        let allowance = match self.unlimited {
            true => Allowance::UNLIMITED,
            false => limits::admit(&config, &Vec::from_iter(&scripts), burden)?,
        };
        let origin = origin(&config);
        if self.lockstep {
            files::reserve("a mismatch's trace", &origin.trace)?;
            instruments.lockstep = Some(lockstep(self.verilog.as_deref(), &config)?);
        }
        if let Some(path) = &self.device {
            send(path, &config, &scripts)?;
        }
        let lines = scripts.iter().map(|it| it.length() as u64).sum();
        let progress = terminal::progress("running", lines);
        let mut player = Player::start(config.clone(), instruments);
        player.allowance = allowance;
        let mut trial = judge(player, &Vec::from_iter(&scripts), &mut || progress.inc(1));
        progress.finish_and_clear();
        if let Some(Failure::Unplayable(message)) = trial.failures.first() {
            anyhow::bail!("{message}");
        }

        let report = Report::from(&trial);
        self.outputs.finish(&mut trial.rig, report)?;
        // The report has the violations.
        for failure in (trial.failures.iter()).filter(|it| !matches!(it, Failure::Violation(_))) {
            terminal::complain("failed", &trial.explain(failure, &origin));
        }
        Ok(trial.failures.is_empty())
    }

    fn scripts(&self) -> Result<Vec<Script>> {
        let mut scripts = Vec::new();
        if let Some(path) = &self.script {
            let text = files::read_text(path, script::MAX_BYTES)?;
            scripts.push(script::parse(&files::name_of(path), &text)?);
        }
        if let Some(text) = &self.text {
            scripts.push(Script::of_text("--text", text).context("--text")?);
        }
        if let Some(path) = &self.bytes {
            let bytes = files::read_bytes(path, MAX_STREAM_BYTES)?;
            scripts.push(Script::of_bytes(&files::name_of(path), &bytes));
        }
        Ok(scripts)
    }
}

pub(super) fn lockstep(verilog: Option<&Path>, config: &Config) -> Result<Lockstep> {
    let library = match verilog {
        Some(path) => Design::read(path)?
            .load()
            .with_context(|| path.display().to_string())?,
        None => Design::of(config).load()?,
    };
    Ok(Lockstep::new(library))
}

fn send(path: &Path, config: &Config, scripts: &[Script]) -> Result<()> {
    let plan = device::plan(config, scripts)?;
    let port = SerialPort::open(path, config)?;
    let progress = terminal::progress("sending", plan.frames.len() as u64);
    let sent = port.send(&plan, &mut || progress.inc(1));
    progress.finish_and_clear();
    sent?;
    let (count, name) = (plan.frames.len(), printable(&path.display().to_string()));
    anstream::eprintln!(
        "Sent {count} bytes to {name}. If the module was as after power-up, it should now show this:"
    );
    Ok(())
}

pub(super) fn origin(config: &Config) -> Origin {
    let module = config.module().name();
    let words = Vec::from_iter(terminal::command_line().iter().map(|it| shell_word(it)));
    Origin {
        module,
        seed: None,
        command: words.join(" "),
        trace: Path::new(vfd_sim::regress::OUTPUT_FOLDER).join(format!("{module}-mismatch.vcd")),
    }
}
