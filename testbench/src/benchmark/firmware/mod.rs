//! `vfd firmware` against simavr alone, on a sketch that never pauses.

#[path = "../../../../sim/tests/it/firmware/arduino.rs"]
mod arduino;

use super::{three_figures, timed};
use anyhow::{Context, Result, ensure};
use std::path::Path;
use std::process::Command;
use vfd_model::{Config, Outputs, Time};
use vfd_sim::firmware::{Board, Chip, Clock, Image, Session, Wiring, build_with_simavr};
use vfd_sim::instruments::Instruments;
use vfd_sim::{files, tools};

/// Many short rounds, so that a busy machine leaves both processes alone for a whole one.
const ROUNDS: usize = 60;
const TARGET: f64 = 0.8;
const HERTZ: u32 = 16_000_000;
const SECONDS: u64 = 1;
const CYCLES: u64 = SECONDS * HERTZ as u64;
/// The module has started by then, so that the sketch is at work all the time.
const BOOT_TIME: Time = Time::from_ms(510);
const PINB: u8 = 0x23;
const PIND: u8 = 0x29;

struct Case {
    title: &'static str,
    module: &'static str,
    /// A value of `WAY` in `load.ino`.
    way: &'static str,
    wires: &'static str,
    /// The register that the sketch polls, and its levels while the module drives it.
    polled: Option<(u8, Levels)>,
}

type Levels = fn(Outputs) -> Option<u8>;

const STATUS_WIRES: &str = "d=0,1,2,3,4,5,6,7 wr_n=8 rd_n=9 a0=10";

const CASES: [Case; 4] = [
    Case {
        title: "Parallel, polling BUSY",
        module: "noritake",
        way: "POLL_BUSY",
        wires: "d=0,1,2,3,4,5,6,7 wr_n=8 busy=11",
        polled: Some((PINB, |it| Some(u8::from(it.busy()) << 3))),
    },
    Case {
        title: "Parallel, polling the status",
        module: "flip",
        way: "POLL_STATUS",
        wires: STATUS_WIRES,
        polled: Some((PIND, |it| it.d_oe().then(|| it.d_out()))),
    },
    Case {
        title: "The same by port registers",
        module: "flip",
        way: "POLL_STATUS_BY_PORTS",
        wires: STATUS_WIRES,
        polled: Some((PIND, |it| it.d_oe().then(|| it.d_out()))),
    },
    Case {
        title: "Serial",
        module: "noritake",
        way: "UART",
        wires: "rxd=1",
        polled: None,
    },
];

/// Prints the speeds, and returns whether the target is met by the clock on the wall.
pub fn report() -> Result<bool> {
    let scratch = tempfile::tempdir()?;
    println!(
        "| Firmware | simavr alone, MHz | With the module, MHz | Ratio | Ratio by CPU time | Target |"
    );
    println!("|---|---|---|---|---|---|");
    let mut met = true;
    for case in &CASES {
        let [alone, together] = case.seconds(scratch.path())?;
        let speeds = [alone, together].map(|it| CYCLES as f64 / 1e6 / it.wall);
        let figures = [
            speeds[0],
            speeds[1],
            alone.wall / together.wall,
            alone.cpu / together.cpu,
        ];

        println!(
            "| {} | {} | {TARGET} |",
            case.title,
            figures.map(three_figures).join(" | ")
        );
        met &= alone.wall / together.wall >= TARGET;
    }
    Ok(met)
}

#[derive(Clone, Copy)]
struct Seconds {
    wall: f64,
    /// Of both processes.
    cpu: f64,
}

impl Seconds {
    fn keep_best<T>(&mut self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let before = cpu_seconds()?;
        let (wall, result) = timed(work);
        (self.wall, self.cpu) = (self.wall.min(wall), self.cpu.min(cpu_seconds()? - before));
        result
    }
}

/// Of this process and the children that have ended.
fn cpu_seconds() -> Result<f64> {
    let status = std::fs::read_to_string("/proc/self/stat")?;
    let (_, fields) = status
        .rsplit_once(") ")
        .context("/proc/self/stat has no fields")?;
    let hundredths = fields.split(' ').skip(11).take(4).map(str::parse::<f64>);
    Ok(hundredths.sum::<Result<f64, _>>()? / 100.0)
}

impl Case {
    /// Alone, and with the module.
    fn seconds(&self, folder: &Path) -> Result<[Seconds; 2]> {
        let sketch = format!("#define WAY {}\n{}", self.way, include_str!("load.ino"));
        let elf = arduino::build(folder, arduino::UNO, "load", &sketch, &[]);
        let (chip, config) = (Chip::find("uno")?, Config::new(self.module)?);
        let board = Board {
            image: Image::read(&elf, chip)?,
            wiring: Wiring::new(
                &Vec::from_iter(self.wires.split(' ').map(String::from)),
                chip,
                &config,
            )?,
            clock: Clock::new(HERTZ, BOOT_TIME),
        };
        let end = BOOT_TIME + Time::from_ms(1000) * SECONDS;
        let start = || Session::start(&board, config.clone(), Instruments::default(), end);
        files::write(&folder.join("flash"), &board.image.flash)?;
        files::write(&folder.join("levels"), self.record(&board, start()?)?)?;
        let mut alone = Command::new(build_with_simavr(&[("alone.c", include_str!("alone.c"))])?);
        alone.current_dir(folder).args(["flash", "levels"]);
        alone.args([self.polled.map_or(PINB, |it| it.0).into(), CYCLES].map(|it| it.to_string()));

        let mut best = [Seconds {
            wall: f64::MAX,
            cpu: f64::MAX,
        }; 2];
        for _ in 0..ROUNDS {
            let printed = best[0].keep_best(|| tools::run(&mut alone))?;
            let (address, report) = best[1].keep_best(|| {
                let mut session = start()?;
                session.run_to(end)?;
                Ok((session.last_address(), session.finish()?.report))
            })?;
            ensure!(
                report.violations.is_empty() && report.warnings.is_empty(),
                "the sketch has findings"
            );
            // simavr's own UART has other timing, so a serial sketch is not in step.
            ensure!(
                self.polled.is_none() || printed.trim().parse().ok() == address,
                "simavr alone did not run the same instructions"
            );
        }
        Ok(best)
    }

    /// What a read of the polled port would give in each cycle, as `alone.c` takes it.
    fn record(&self, board: &Board, mut session: Session) -> Result<Vec<u8>> {
        let mut changes = vec![0u64];
        if let Some((_, levels)) = self.polled {
            for cycle in 1..CYCLES {
                session.run_to(board.clock.seen_in(cycle))?;
                let levels = levels(session.rig().model().outputs());
                let changed = levels.filter(|&it| Some(it) != changes.last().map(|&it| it as u8));
                changes.extend(changed.map(|it| cycle << 8 | u64::from(it)));
            }
        }
        Ok(changes.into_iter().flat_map(u64::to_ne_bytes).collect())
    }
}
