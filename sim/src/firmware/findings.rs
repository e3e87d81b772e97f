//! What only the chip's side of a run shows, and the place in the firmware of every finding.

use super::calls::Calls;
use super::chip::PortPin;
use super::session::Board;
use super::simavr::Happening;
use super::trail::Place;
use super::wiring::{BUSY_LINE, line_of};
use crate::instruments::Instruments;
use crate::report::{Entry, Report};
use crate::wording::{grouped, printable};
use serde_json::json;
use std::collections::{BTreeMap, VecDeque};
use std::fmt;
use vfd_model::internal::Probe;
use vfd_model::{Config, Pin, Rig, Time};
use vfd_spec::rules::{Check, Rule};

/// As many of each rule as the checker keeps.
const KEPT: usize = 10;
const MAX_CONSOLE_BYTES: usize = 64 << 10;
const LATEST_CONSOLE_BYTES: usize = 1024;
/// A restart's causes in `shim/main.c`. Any other is the number of an interrupt.
const BY_JUMP: u32 = 0;
const BY_WATCHDOG: u32 = 256;

/// What a UART has printed.
pub struct Console {
    uart: usize,
    bytes: Vec<u8>,
    left_out: u64,
    /// For the live view, which outlasts `bytes`.
    latest: VecDeque<u8>,
}

impl Console {
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.bytes).into()
    }

    /// The last few, fit for a terminal.
    pub fn latest_lines(&self) -> Vec<String> {
        lines(&Vec::from(self.latest.clone()))
    }

    fn push(&mut self, byte: u8) {
        match self.bytes.len() {
            ..MAX_CONSOLE_BYTES => self.bytes.push(byte),
            _ => self.left_out += 1,
        }
        if self.latest.len() == LATEST_CONSOLE_BYTES {
            self.latest.pop_front();
        }
        self.latest.push_back(byte);
    }
}

fn lines(bytes: &[u8]) -> Vec<String> {
    let text = String::from_utf8_lossy(bytes).replace('\t', "    ");
    text.lines()
        .map(|it| printable(it.trim_end_matches('\r')))
        .collect()
}

impl fmt::Display for Console {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "UART {} printed:", self.uart)?;
        (lines(&self.bytes).iter()).try_for_each(|line| write!(f, "\n    {line}"))?;
        match self.left_out {
            0 => Ok(()),
            bytes => write!(f, "\nand {} bytes more", grouped(bytes)),
        }
    }
}

pub(super) struct Findings {
    /// Whether the firmware has changed the level of a line.
    pub has_touched: bool,
    /// The pins that it has driven, the earliest first.
    moved: Vec<PortPin>,
    /// None for a UART that is wired to the module.
    consoles: Vec<Option<Console>>,
    violations: Vec<Entry>,
    warnings: Vec<Entry>,
    /// By the nanosecond of a finding.
    places: BTreeMap<u64, Place>,
    /// How many of the checker's findings have been looked for in the trail.
    traced: usize,
}

impl Findings {
    pub fn new(board: &Board) -> Findings {
        let console = |(uart, pin)| {
            board
                .wiring
                .line_on(pin)
                .filter(|&it| it == Pin::Rxd)
                .is_none()
                .then(|| Console {
                    uart,
                    bytes: Vec::new(),
                    left_out: 0,
                    latest: VecDeque::new(),
                })
        };
        Findings {
            has_touched: false,
            moved: Vec::new(),
            consoles: board
                .image
                .chip
                .transmitters()
                .enumerate()
                .map(console)
                .collect(),
            violations: Vec::new(),
            warnings: Vec::new(),
            places: BTreeMap::new(),
            traced: 0,
        }
    }

    pub fn consoles(&self) -> impl Iterator<Item = &Console> {
        self.consoles
            .iter()
            .flatten()
            .filter(|it| !it.bytes.is_empty())
    }

    /// Finds the places of the checker's new findings, while the trail still has them.
    #[inline]
    pub fn trace_back(&mut self, rig: &Rig<Instruments>) {
        let (violations, warnings) = (rig.checker.violations(), rig.checker.warnings());
        let count = violations.len() + warnings.len();
        if let Some(trail) = rig.probe.trail.as_ref().filter(|_| count != self.traced) {
            self.traced = count;
            let times = violations.iter().chain(warnings).map(|it| it.at);
            (self.places).extend(times.filter_map(|at| Some((at.as_ns(), trail.place_at(at)?))));
        }
    }

    pub fn note(
        &mut self,
        board: &Board,
        config: &Config,
        at: Time,
        what: Happening,
        place: &Place,
    ) {
        match what {
            Happening::Byte { uart, byte } => {
                if let Some(Some(console)) = self.consoles.get_mut(uart) {
                    console.push(byte);
                }
            }
            Happening::Moved { port, pins } => {
                let bits = (0..8).filter(|bit| pins >> bit & 1 == 1);
                self.moved.extend(bits.map(|bit| PortPin(port * 8 + bit)));
            }
            Happening::EarlyRead { half_cycles } => {
                self.record(false, "early-read", at, Some(place), || {
                    early_read(config, board.clock.length_of(half_cycles))
                })
            }
            Happening::WildAccess { address, is_write } => {
                let rule = if is_write { "wild-write" } else { "wild-read" };
                self.record(is_write, rule, at, Some(place), || {
                    wild_access(address, is_write)
                });
            }
            Happening::Restart(cause) => {
                let place = Some(place).filter(|_| cause == BY_JUMP);
                self.record(false, "restart", at, place, || restart(cause));
            }
            Happening::Crash { cause, detail } => {
                self.record(true, "crash", at, Some(place), || {
                    crash(cause, detail, place.pc)
                });
            }
            _ => {}
        }
    }

    pub fn contention(&mut self, board: &Board, at: Time, lines: u16, place: &Place) {
        self.record(true, "bus-contention", at, Some(place), || {
            let wires = board.wiring.wires().filter(|it| line_of(it.0) & lines != 0);
            let pins = Vec::from_iter(wires.map(|it| board.image.chip.short_name(it.1))).join(", ");
            match lines {
                BUSY_LINE => format!(
                    "Both sides drive BUSY: the firmware has made pin {pins} an output. Leave it an input."
                ),
                _ => format!(
                    "Both sides drive the data bus: the module is being read, and the firmware has \
                     outputs on it ({pins}). Make them inputs before a read begins, and outputs only \
                     after it has ended."
                ),
            }
        });
    }

    fn record(
        &mut self,
        is_violation: bool,
        rule: &'static str,
        at: Time,
        place: Option<&Place>,
        message: impl FnOnce() -> String,
    ) {
        let list = if is_violation {
            &mut self.violations
        } else {
            &mut self.warnings
        };
        if list.iter().filter(|it| it.rule == rule).count() < KEPT {
            list.push(Entry::new(rule, at, message()));
            self.places.extend(place.map(|&it| (at.as_ns(), it)));
        }
    }

    fn has_crashed(&self) -> bool {
        self.violations.iter().any(|it| it.rule == "crash")
    }

    /// Why this firmware cannot be meant for this chip, or for these wires.
    pub fn refusal(&self, board: &Board, rig: &Rig<Instruments>) -> Option<String> {
        let name = &board.image.name;
        if board.image.looks_foreign() && (self.has_crashed() || self.moved.is_empty()) {
            return Some(format!(
                "{name} seems to be for another processor, not for an AVR: it does not begin with a \
                 jump, and it does not run"
            ));
        }
        if self.has_touched || self.has_crashed() || rig.probe.has_halted() {
            return None;
        }
        let mut lines = vec![format!(
            "{name} never changed the level of a mapped pin in {}. {}",
            rig.now(),
            match self.moved_pins(board, |_| true) {
                Some(pins) => format!("The pins that it drove are: {pins}. Check --map"),
                None => "It drove no pin at all. Check --mcu, or give it more --time".into(),
            }
        )];
        lines.extend((self.violations.first().or(self.warnings.first())).map(Entry::to_string));
        lines.extend(self.consoles().map(Console::to_string));
        Some(lines.join("\n"))
    }

    fn moved_pins(&self, board: &Board, wanted: impl Fn(PortPin) -> bool) -> Option<String> {
        let pins = self.moved.iter().filter(|&&it| wanted(it));
        let names = Vec::from_iter(pins.map(|&it| board.image.chip.full_name(it)));
        (!names.is_empty()).then(|| names.join(", "))
    }

    fn no_traffic(&self, board: &Board) -> String {
        let is_still = |it: &(Pin, PortPin, bool)| it.0 != Pin::Busy && !self.moved.contains(&it.1);
        let still = board.wiring.wires().filter(is_still);
        let still = Vec::from_iter(still.map(|it| it.0.to_string())).join(", ");
        let mut message = "No byte reached the module.".to_owned();
        if !still.is_empty() {
            message += &format!(" The firmware never drove {still}.");
        }
        if let Some(pins) = self.moved_pins(board, |pin| board.wiring.line_on(pin).is_none()) {
            message += &format!(" It drove pins that are not mapped: {pins}.");
        }
        message + " Check --map, or give it more --time."
    }

    pub fn add_to(
        mut self,
        report: &mut Report,
        board: &Board,
        rig: &Rig<Instruments>,
        end: Time,
    ) -> Vec<Console> {
        if let Some(trail) = &rig.probe.trail {
            report.reads.clone_from(&trail.reads);
            if !trail.has_traffic && !self.has_crashed() {
                self.warnings
                    .push(Entry::new("no-traffic", end, self.no_traffic(board)));
            }
        }
        let calls = (!self.places.is_empty())
            .then(|| Calls::new(&board.image))
            .flatten();
        for (all, own) in [
            (&mut report.violations, &mut self.violations),
            (&mut report.warnings, &mut self.warnings),
        ] {
            all.splice(..0, own.drain(..));
            all.sort_by_key(|it| it.at_ns);
            for entry in all {
                let known = calls.as_ref().zip(self.places.get(&entry.at_ns));
                entry.place = known.and_then(|(calls, place)| calls.describe(place));
            }
        }
        let missing = board.wiring.missing_data_lines(rig.config());
        if !missing.is_empty() {
            let lines = Vec::from_iter(missing.iter().map(Pin::to_string)).join(", ");
            report.notes.push(format!(
                "These data lines are not mapped, and rest low: {lines}."
            ));
        }
        report.pins = board.wiring.options();
        let printed = |it: &Console| json!({"uart": it.uart, "text": it.text(), "bytes_left_out": it.left_out});
        report.more.extend([
            ("mcu".into(), board.image.chip.name.into()),
            ("clock_hz".into(), board.clock.hertz.into()),
            ("uarts".into(), self.consoles().map(printed).collect()),
        ]);
        self.consoles
            .into_iter()
            .flatten()
            .filter(|it| !it.bytes.is_empty())
            .collect()
    }
}

fn early_read(config: &Config, waited: Time) -> String {
    let rule = Rule::find(config, Check::ReadAccess);
    let (name, limit) = rule.map_or(Default::default(), |it| {
        (it.name, it.time().unwrap_or_default())
    });
    let when = match waited {
        Time::ZERO => "before the read began".into(),
        _ => format!("{waited} into a read"),
    };
    format!(
        "The firmware sampled the data lines {when}, and the module may take {limit} to answer \
         ({name}). The chip sees its pins half a cycle late. Wait longer before reading the port."
    )
}

fn wild_access(address: u16, is_write: bool) -> String {
    let verb = if is_write { "wrote to" } else { "read from" };
    format!(
        "The firmware {verb} {address:#06X}, which is outside the RAM. The cause is a bad pointer, or \
         a pin number that the board lacks, such as -1."
    )
}

fn restart(cause: u32) -> String {
    match cause {
        BY_WATCHDOG => "The watchdog reset the chip.".into(),
        BY_JUMP => {
            "The firmware jumped to address 0, and started again. Unless it meant to, it called \
                    a null pointer or overwrote its stack."
                .into()
        }
        vector => format!(
            "Interrupt {vector} is enabled and has no handler, so the firmware started again."
        ),
    }
}

/// The causes are those of `shim/main.c`.
fn crash(cause: u32, detail: u16, pc: u32) -> String {
    const WILD_JUMP: &str = "It called a bad pointer, or overwrote its stack";
    let what = match cause {
        0 => format!(
            "it came to {detail:04X} at address {pc:#X}, which is no instruction. {WILD_JUMP}"
        ),
        1 => format!("it ran off the end of the flash. {WILD_JUMP}"),
        _ => format!("its stack overflowed the RAM, to {detail:#06X}"),
    };
    format!("The firmware crashed: {what}. The run ends here.")
}
