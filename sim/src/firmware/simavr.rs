//! simavr in a process of its own, which keeps its GPL apart from us. `shim/` is the other end.

use super::link::Link;
use super::session::Board;
use super::trail::Place;
use super::wiring::{BUSY_LINE, line_of};
use crate::verilator::{OUTPUT, cached};
use crate::{files, tools};
use anyhow::{Context, Result, anyhow, ensure};
use std::io;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use vfd_model::{Inputs, Model, Time};
use vfd_spec::rules::{Check, Rule};

const SHIM: [(&str, &str); 5] = [
    ("main.c", include_str!("shim/main.c")),
    ("link.h", include_str!("shim/link.h")),
    ("pins.h", include_str!("shim/pins.h")),
    ("senders.h", include_str!("shim/senders.h")),
    ("interrupts.h", include_str!("shim/interrupts.h")),
];
/// The static library is faster, and an upgrade of simavr cannot break what is cached.
const LINKINGS: [&str; 2] = ["-O2 -Wl,-Bstatic -lsimavr -Wl,-Bdynamic", "-O2 -lsimavr"];
const STEPS: usize = 8;
const STACK_RECORD: u64 = 0;
/// The lines above the data, from `cs_n` to `reset_n`.
const CONTROL_LINES: std::ops::Range<u32> = 8..15;

/// A program of these C files, the first of which includes the others, from the build cache.
pub fn build_with_simavr(sources: &[(&str, &str)]) -> Result<PathBuf> {
    let texts = sources.iter().map(|it| it.1).chain(LINKINGS);
    cached("simavr", std::env::consts::ARCH, texts, |folder| {
        let probe = ("probe.c", "#include <simavr/sim_avr.h>\n");
        for (name, text) in sources.iter().chain([&probe]) {
            files::write(&folder.join(name), text)?;
        }
        let compiler = |source: &str, flags: &str| {
            let mut compiler = Command::new("cc");
            compiler
                .current_dir(folder)
                .args([source, "-o", OUTPUT])
                .args(flags.split(' '));
            compiler
        };
        let install = "On Debian or Ubuntu: sudo apt-get install gcc libsimavr-dev";
        let probed = tools::attempt(&mut compiler(probe.0, "-E")).ok();
        let probed = probed
            .with_context(|| format!("firmware needs a C compiler, cc, and simavr. {install}"))?;
        ensure!(
            probed.status.success(),
            "simavr is not installed. {install}"
        );
        let build = |flags| tools::run(&mut compiler(sources[0].0, flags));
        let built = build(LINKINGS[0]).or_else(|_| build(LINKINGS[1]));
        built
            .map(drop)
            .context("cannot build against this simavr; version 1.6 is known to work")
    })
}

/// What happened in the chip.
#[derive(Clone, Copy, Debug)]
pub(super) enum Happening {
    /// The module's inputs, and those of its outputs that the chip drives too.
    Edge {
        inputs: Inputs,
        driven: u16,
    },
    /// The chip needs [`Simavr::answer`].
    Question,
    Byte {
        uart: usize,
        byte: u8,
    },
    /// These pins of a port have moved for the first time.
    Moved {
        port: u8,
        pins: u8,
    },
    /// The data lines were read so soon after a read began.
    EarlyRead {
        half_cycles: u64,
    },
    /// To an address outside the RAM.
    WildAccess {
        address: u16,
        is_write: bool,
    },
    Restart(u32),
    Crash {
        cause: u32,
        detail: u16,
    },
    /// Only that time has passed.
    Tick,
    End,
}

pub(super) struct Simavr {
    process: Child,
    link: Link,
    /// Where the firmware was in the latest record that tells.
    pub place: Place,
}

impl Simavr {
    /// Runs until `end`.
    pub fn start(board: &Board, model: &Model, end: Time) -> Result<Simavr> {
        let program = build_with_simavr(&SHIM)?;
        let mut command = Command::new(&program);
        let link = Link::to(&mut command).context("cannot share memory with simavr")?;
        // In a group of its own, Ctrl-C does not reach it. It ends when we do.
        command
            .arg(board.image.chip.name)
            .stderr(Stdio::null())
            .process_group(0);
        let process = command
            .spawn()
            .with_context(|| format!("cannot run {}", program.display()))?;
        drop(command);
        let place = Place::default();
        let mut simavr = Simavr {
            process,
            link,
            place,
        };
        let sent = simavr.link.set_up(&set_up(board, model, end));
        sent.map_err(|_| simavr.death())?;
        Ok(simavr)
    }

    /// The next record, and its cycle.
    #[inline]
    pub fn next(&mut self) -> Result<(u64, Happening)> {
        self.read().map_err(|_| self.death())
    }

    #[inline]
    fn read(&mut self) -> io::Result<(u64, Happening)> {
        let mut head = self.link.word()?;
        if head & 0xFF == STACK_RECORD {
            // A bit for each word of the stack that has changed.
            for (bit, bytes) in (8..).zip(self.place.stack.as_chunks_mut().0) {
                if head >> bit & 1 == 1 {
                    *bytes = self.link.word()?.to_ne_bytes();
                }
            }
            head = self.link.word()?;
        }
        let value = (head >> 32) as u32;
        let [first, second, ..] = value.to_le_bytes();
        self.place.pc = head as u32 >> 8;
        let happening = match head as u8 {
            1 => Happening::Edge {
                inputs: Inputs::from_bits(value & 0xFFFF),
                driven: (value >> 16) as u16,
            },
            2 => Happening::Question,
            3 => Happening::Byte {
                uart: second.into(),
                byte: first,
            },
            4 => Happening::Moved {
                port: second,
                pins: first,
            },
            5 => Happening::EarlyRead {
                half_cycles: value.into(),
            },
            6 => Happening::Restart(value),
            7 => Happening::Crash {
                cause: value >> 16,
                detail: value as u16,
            },
            8 => Happening::Tick,
            9 => Happening::End,
            10 => Happening::WildAccess {
                address: value as u16,
                is_write: value >> 16 != 0,
            },
            _ => return Err(io::ErrorKind::InvalidData.into()),
        };
        Ok((self.link.word()?, happening))
    }

    /// Tells the chip what it will read from now on, unless it gives the module something to do.
    pub fn answer(&mut self, board: &Board, model: &Model) {
        let mut steps = [[0; 2]; STEPS];
        for (step, answers) in steps.iter_mut().zip(model.forecast()) {
            let busy = u64::from(if answers.busy { BUSY_LINE } else { 0 });
            let [low, high] = answers.registers.map(|it| busy | u64::from(it));
            *step = [
                board.clock.first_to_see(answers.until),
                busy | low << 16 | high << 32,
            ];
        }
        self.link.answer(steps.as_flattened());
    }

    #[cold]
    fn death(&mut self) -> anyhow::Error {
        let _ = self.process.kill();
        let status = self
            .process
            .wait()
            .map_or_else(|it| it.to_string(), |it| it.to_string());
        anyhow!("simavr stopped in the middle of the run ({status})")
    }
}

impl Drop for Simavr {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// In the order in which `main.c` reads it.
fn set_up(board: &Board, model: &Model, end: Time) -> Vec<u8> {
    let Board {
        image,
        wiring,
        clock,
    } = board;
    let (chip, config) = (image.chip, model.config());
    let access = Rule::find(config, Check::ReadAccess).and_then(Rule::time);
    let mut words = vec![
        clock.hertz.into(),
        clock.cycle_at(end),
        wiring.idle(config).into(),
        wiring.inverted().into(),
        clock.half_cycles_in(access.unwrap_or_default()),
        clock.half_cycles_in(Model::LEAST_BUSY) / 2,
    ];
    for state in 0..1 << CONTROL_LINES.len() {
        let before = Inputs::from_bits(state << CONTROL_LINES.start);
        let lines_whose_change = |does: fn(&Model, Inputs, Inputs) -> bool| {
            let lines = (0..CONTROL_LINES.end).map(|bit| 1 << bit);
            let lines =
                lines.filter(|line| does(model, before, Inputs::from_bits(before.bits() ^ line)));
            u64::from(lines.sum::<u32>())
        };
        words.push(u64::from(model.answers_to(before)) << u8::from(before.a0));
        words.extend([Model::upsets_forecast, Model::is_write].map(lines_whose_change));
    }
    words.push(wiring.wires().count() as u64);
    words.extend(
        (wiring.wires()).flat_map(|(line, pin, _)| [pin.0.into(), u64::from(line_of(line))]),
    );
    words.push(chip.transmitters().count() as u64);
    words.extend((chip.transmitters().chain(chip.spi_pins())).map(|pin| u64::from(pin.0)));
    let bytes = words.into_iter().flat_map(u64::to_ne_bytes);
    bytes
        .chain(image.flash.iter().chain(&image.eeprom).copied())
        .collect()
}
