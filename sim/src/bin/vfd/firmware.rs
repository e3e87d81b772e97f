//! `vfd firmware`

use crate::Verdict;
use crate::options::{ModuleOptions, SettingOptions};
use crate::outputs::Outputs;
use crate::run::{lockstep, origin};
use crate::serve::{Scene, Signals, View};
use crate::terminal;
use anyhow::{Result, ensure};
use clap::Args;
use std::path::PathBuf;
use std::time::{Duration, Instant};
use vfd_model::Time;
use vfd_sim::files;
use vfd_sim::firmware::{Board, Chip, Clock, Image, Outcome, Session, Wiring, parse_frequency};
use vfd_sim::judge::Failure;
use vfd_sim::script::parse_time;
use vfd_sim::wording::printable;

const MAX_TIME: Time = Time::from_ms(24 * 3_600_000);
/// The run goes on in pieces, between which the progress bar or the live picture is drawn.
const PIECE: Time = Time::from_ms(20);
const LIVE_CONSOLE_LINES: usize = 4;

const EXAMPLES: &str = "\
Examples:
  vfd firmware noritake sketch.elf --map d=2,3,4,5,6,7,8,9 --map wr_n=10 --map busy=11 --png tube.png
  vfd firmware noritake sketch.hex --map rxd=1 --baud 9600 --live --time 10min
  vfd firmware century-105 lcd.elf --bus lcd --map d=2,3,4,5,6,7,8,9 --map rs=12 --map e=11
  vfd firmware flip sketch.elf --mcu mega --map rxd=TX1 --lockstep

It needs a C compiler and simavr: sudo apt-get install gcc libsimavr-dev";

/// Run an Arduino sketch or other AVR firmware as the host, and show the tube
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    module: ModuleOptions,
    /// An ELF or Intel hex file. With an ELF file, findings name their functions
    file: PathBuf,
    /// A wire: to an Arduino pin (12, A3) or a port pin (PB4), its inverse (!12), high or low.
    /// d takes a list, d0 first
    #[arg(long, value_name = "PIN=MCU_PIN")]
    map: Vec<String>,
    /// uno, nano, mega, or a chip such as atmega328p
    #[arg(long, value_name = "CHIP", default_value = "uno")]
    mcu: String,
    /// The chip's clock
    #[arg(long, value_name = "FREQUENCY", default_value = "16MHz", value_parser = parse_frequency)]
    clock: u32,
    /// How long to run, in simulated time from power-on
    #[arg(long, default_value = "5s", value_parser = parse_time)]
    time: Time,
    /// Start the firmware this long after power-on, as fuses and a bootloader do
    #[arg(long, value_name = "TIME", default_value = "0ms", value_parser = parse_time)]
    boot_time: Time,
    /// Watch the tube in real time; Ctrl-C ends the run
    #[arg(long)]
    live: bool,
    /// Run the RTL under Verilator too, and compare every output after every clock edge
    #[arg(long)]
    lockstep: bool,
    /// Compare with this core, as `vfd rtl` wrote it or as you edited it
    #[arg(long, value_name = "FILE", requires = "lockstep")]
    verilog: Option<PathBuf>,
    #[command(flatten)]
    outputs: Outputs,
    #[command(flatten)]
    settings: SettingOptions,
}

impl Arguments {
    pub fn run(self) -> Result<Verdict> {
        ensure!(
            self.time <= MAX_TIME,
            "--time is longer than the limit of 24 hours"
        );
        ensure!(
            self.time > self.boot_time,
            "--time must be longer than {}",
            self.boot_time
        );
        let (config, chip) = (self.module.config()?, Chip::find(&self.mcu)?);
        let image = Image::read(&self.file, chip)?;
        let wiring = Wiring::new(&self.map, chip, &self.settings.apply(config.clone(), &[])?)?;
        let port = ("port".into(), wiring.port(&config).to_string());
        let config = self.settings.apply(config, &[port])?;
        wiring.check(&config)?;
        let clock = Clock::new(self.clock, self.boot_time);
        let board = Board {
            image,
            wiring,
            clock,
        };

        let mut instruments = self.outputs.instruments(&config)?;
        let origin = origin(&config);
        if self.lockstep {
            files::reserve("a mismatch's trace", &origin.trace)?;
            instruments.lockstep = Some(lockstep(self.verilog.as_deref(), &config)?);
        }
        let mut session = Session::start(&board, config, instruments, self.time)?;
        match self.live {
            true => self.watch(&mut session)?,
            false => self.hurry(&mut session)?,
        }

        let Outcome {
            mut trial,
            report,
            consoles,
        } = session.finish()?;
        let verdict = report.violations.is_empty() && trial.failures.is_empty();
        if !self.outputs.is_json() {
            consoles.iter().for_each(|it| anstream::println!("{it}"));
        }
        self.outputs.finish(&mut trial.rig, report)?;
        for failure in (trial.failures.iter()).filter(|it| !matches!(it, Failure::Violation(_))) {
            terminal::complain("failed", &trial.explain(failure, &origin));
        }
        Ok(verdict)
    }

    fn is_over(&self, session: &Session) -> bool {
        session.is_over() || session.rig().now() >= self.time
    }

    fn hurry(&self, session: &mut Session) -> Result<()> {
        let progress = terminal::progress("running", self.time.as_ns());
        while !self.is_over(session) {
            session.run_to(self.time.min(session.rig().now() + PIECE))?;
            progress.set_position(session.rig().now().as_ns());
        }
        progress.finish_and_clear();
        Ok(())
    }

    fn watch(&self, session: &mut Session) -> Result<()> {
        let (signals, config) = (Signals::catch()?, session.rig().config());
        let title = format!(
            "{} driven by {}",
            config.module().name(),
            files::name_of(&self.file)
        );
        let mut view = View::new(config, printable(&title), self.outputs.is_json());
        while !self.is_over(session) && !signals.stop_requested() && !view.is_closed() {
            let (began, from) = (Instant::now(), session.rig().now());
            session.run_to(self.time.min(from + PIECE))?;
            let (rig, lines) = (
                session.rig(),
                session.consoles().map(|it| it.latest_lines()),
            );
            let latest =
                |lines: Vec<String>| lines.into_iter().rev().take(LIVE_CONSOLE_LINES).rev();
            view.update(&Scene {
                model: rig.model(),
                checker: &rig.checker,
                is_idle: false,
                progress: format!("{:.1} s of {}", rig.now().as_ns() as f64 / 1e9, self.time),
                footer: lines.flat_map(latest).collect(),
            });
            // Time that is lost, as in lockstep, is not made up in a rush.
            let simulated = Duration::from_nanos((rig.now() - from).as_ns());
            std::thread::sleep(simulated.saturating_sub(began.elapsed()));
            if signals.take_suspension() {
                view.leave_screen();
                Signals::suspend()?;
            }
        }
        Ok(())
    }
}
