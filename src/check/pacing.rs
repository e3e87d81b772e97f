//! Whether the host waits for the module: after power-up and reset, and after each byte.

use super::Check::*;
use super::Limit::AtLeast;
use super::ledger::Ledger;
use crate::event::{Activity, Executed, Loss};
use crate::{Config, Pace, Pin, Port, Time};
use vfd_spec::commands::CHARACTER;

/// A byte that came through the input buffer.
#[derive(Clone, Copy, Debug)]
pub(super) struct Write {
    pub at: Time,
    /// The strobe's leading edge.
    pub began: Time,
    pub byte: u8,
    pub during: Activity,
}

/// The BUSY pin, where the host can watch it.
#[derive(Clone, Copy, Debug, Default)]
struct Busy {
    rose: Option<Time>,
    fell: Option<Time>,
}

#[derive(Clone, Debug)]
pub(super) struct Pacing {
    config: Config,
    live: bool,
    busy: Option<Busy>,
    in_reset: bool,
    reset_fell: Option<Time>,
    /// The last start, and the datasheet's wait after it, until a byte has respected that.
    start: Option<(Time, Option<Time>)>,
    last: Option<Write>,
    /// The name of the last write's command and when it is due to end, once the model has run it.
    running: Option<(&'static str, Time)>,
    /// A write that came too soon after this one, whose command is not known yet.
    unexplained: Option<(Write, Time)>,
    /// A status read since the last write said that the next may come.
    invited: bool,
    last_was_invited: bool,
}

/// How messages name a byte.
pub(super) fn named(name: &str, byte: u8) -> String {
    match name {
        CHARACTER => format!("character {byte:02X}"),
        _ => format!("{name} ({byte:02X})"),
    }
}

impl Pacing {
    pub fn new(config: &Config, live: bool, sees_busy: bool) -> Pacing {
        let pins = config.pins();
        let has_busy = pins.contains(&Pin::Busy) && !config.bus().is_lcd();
        Pacing {
            config: config.clone(),
            live,
            busy: (has_busy && sees_busy).then(Busy::default),
            in_reset: false,
            reset_fell: None,
            start: None,
            last: None,
            running: None,
            unexplained: None,
            invited: false,
            last_was_invited: false,
        }
    }

    pub fn reconfigure(&mut self, config: &Config) {
        self.config = config.clone();
    }

    pub fn start(&mut self, at: Time) {
        let wait = self.config.spec().start_up;
        self.start = Some((at, (self.config.pace() == Pace::Datasheet).then_some(wait)));
        (self.last, self.running, self.unexplained) = (None, None, None);
        self.invited = false;
    }

    /// `at` is unknown for the level with which a capture begins.
    pub fn reset_falls(&mut self, at: Option<Time>) {
        (self.in_reset, self.reset_fell) = (true, at);
    }

    pub fn reset_rises(&mut self, ledger: &mut Ledger, at: Time) {
        self.in_reset = false;
        // Every core has a reset, but only a connector with one has a rule for it.
        let fell = self.reset_fell.take().filter(|_| ledger.has(ResetPulse));
        ledger.at_least(ResetPulse, fell, at);
    }

    pub fn busy(&mut self, at: Time, high: bool) {
        if let Some(busy) = &mut self.busy {
            (busy.rose, busy.fell) = (high.then_some(at), (!high).then_some(at).or(busy.fell));
        }
    }

    pub fn status(&mut self, must_wait: bool) {
        self.invited = !must_wait;
    }

    pub fn write(&mut self, ledger: &mut Ledger, write: Write) {
        // Some modules raise BUSY as soon as the strobe begins.
        let is_free = (self.busy).map(|busy| busy.rose.is_none_or(|rose| rose >= write.began));
        let invited = std::mem::take(&mut self.invited);
        self.last_was_invited = invited || is_free == Some(true);
        self.unexplained = None;
        let start_up_ends = self.start.and_then(|(start, wait)| Some(start + wait?));
        if self.has_started(ledger, write, invited) {
            if is_free == Some(true) {
                let due = start_up_ends.or(self.due());
                self.check_pause(ledger, write.at, due);
            }
            self.check_wait(ledger, write, invited, is_free);
        }
        (self.last, self.running) = (Some(write), None);
    }

    fn has_started(&mut self, ledger: &mut Ledger, write: Write, invited: bool) -> bool {
        if self.in_reset {
            self.too_early(ledger, write.at, write.byte);
            return false;
        }
        let Some((start, wait)) = self.start else {
            return true;
        };
        let busy_fell = self.busy.is_some_and(|busy| busy.fell > Some(start));
        let said_so = busy_fell || (invited && self.config.bus().is_lcd());
        match wait {
            Some(wait) if !said_so || write.at - start >= wait => {
                let reading = ledger.reading(start, write.at, AtLeast(wait));
                ledger.judge(PowerUpWait, write.at, reading, || early(write.byte));
                if write.at - start < wait {
                    return false;
                }
            }
            None if !said_so && write.during == Activity::Starting => {
                self.too_early(ledger, write.at, write.byte);
                return false;
            }
            _ => ledger.pass(PowerUpWait),
        }
        self.start = None;
        true
    }

    fn too_early(&self, ledger: &mut Ledger, at: Time, byte: u8) {
        match self.start {
            _ if self.in_reset => ledger.fail(PowerUpWait, at, || {
                format!("Byte {byte:02X} was sent while reset was held low")
            }),
            Some((start, Some(wait))) if at - start < wait => {
                let mut reading = ledger.reading(start, at, AtLeast(wait));
                reading.doubt = Time::ZERO;
                ledger.judge(PowerUpWait, at, reading, || early(byte));
            }
            _ => ledger.fail(PowerUpWait, at, || {
                format!("Byte {byte:02X} was sent during the power-up time")
            }),
        }
    }

    /// When the datasheet has the last write's command end.
    fn due(&self) -> Option<Time> {
        let running = self
            .running
            .filter(|_| self.config.pace() == Pace::Datasheet);
        running.map(|(_, due)| due)
    }

    /// The model's BUSY is the worst case, which a host that counts out the whole time has met.
    fn check_pause(&self, ledger: &mut Ledger, at: Time, due: Option<Time>) {
        let is_excused = self.live && due.is_some_and(|due| at >= due);
        let counts = |&fell: &Time| !is_excused || at - fell >= ledger.limit(BusyToWrite);
        let fell = self.busy.and_then(|busy| busy.fell).filter(counts);
        ledger.at_least(BusyToWrite, fell, at);
    }

    fn check_wait(
        &mut self,
        ledger: &mut Ledger,
        write: Write,
        invited: bool,
        is_free: Option<bool>,
    ) {
        let at_full_pace = self.config.pace() == Pace::Datasheet;
        let known = self.last.zip(self.running).filter(|_| at_full_pace);
        let has_waited = self.due().is_some_and(|due| write.at >= due);
        let is_busy = is_free.map_or(write.during == Activity::Busy, |free| !free);
        match known {
            _ if invited || is_free == Some(true) => ledger.pass(WriteWhileBusy),
            Some((last, (name, due))) if !has_waited || !is_busy => {
                let reading = ledger.reading(last.at, write.at, AtLeast(due - last.at));
                ledger.judge(WriteWhileBusy, write.at, reading, || {
                    self.cause(name, last.byte, write.byte)
                });
            }
            // A module that overruns its time is at fault, not the host.
            Some(_) if !self.live && write.during == Activity::Idle => ledger.pass(WriteWhileBusy),
            _ if is_busy => {
                ledger.fail(WriteWhileBusy, write.at, || {
                    let after = self.last.map_or(String::new(), |last| {
                        format!(", {} after {:02X},", write.at - last.at, last.byte)
                    });
                    let (byte, fix) = (write.byte, self.fix());
                    format!("Byte {byte:02X} was written{after} while the module was busy. {fix}")
                });
                let is_pending = at_full_pace && self.running.is_none();
                self.unexplained = self.last.filter(|_| is_pending).map(|it| (it, write.at));
            }
            _ => ledger.pass(WriteWhileBusy),
        }
    }

    fn fix(&self) -> &'static str {
        match (self.config.spec().has_busy(), self.config.bus().is_lcd()) {
            (false, _) => "Poll the status until IBF is clear, or wait longer",
            (true, true) => "Poll the busy flag, or wait longer",
            (true, false) => "Poll BUSY until it is low, or wait longer",
        }
    }

    fn cause(&self, name: &str, running: u8, byte: u8) -> String {
        let (running, fix) = (named(name, running), self.fix());
        format!("Byte {byte:02X} came while the module was busy with {running}. {fix}.")
    }

    pub fn executed(&mut self, ledger: &mut Ledger, executed: &Executed) {
        ledger.pass(LostByte);
        if executed.port == Port::Serial {
            return self.serial_byte_ran(ledger, executed);
        }
        // A byte that had to wait in the buffer starts when it is taken.
        let due = |write: Write| match write.during {
            Activity::Idle => write.at + executed.time,
            _ => write.at.max(executed.taken - TAKING) + executed.time,
        };
        match (self.last, self.unexplained.take()) {
            (Some(last), _) if executed.taken > last.at => {
                self.running = Some((executed.name, due(last)));
            }
            (Some(last), Some((earlier, at))) if executed.taken > earlier.at => {
                let reading = ledger.reading(earlier.at, at, AtLeast(due(earlier) - earlier.at));
                ledger.amend(WriteWhileBusy, at, reading, || {
                    self.cause(executed.name, earlier.byte, last.byte)
                });
            }
            _ => {}
        }
        ledger.pass(ModelLags);
    }

    /// A model that runs at the fast pace keeps bytes that the real module would have lost.
    fn serial_byte_ran(&mut self, ledger: &mut Ledger, executed: &Executed) {
        let Some((start, wait)) = self.start.filter(|&(start, _)| executed.taken > start) else {
            return;
        };
        if wait.is_some_and(|wait| executed.taken - start < wait) {
            self.too_early(ledger, executed.taken, executed.byte);
        } else {
            self.start = None;
            ledger.pass(PowerUpWait);
        }
    }

    pub fn lost(&mut self, ledger: &mut Ledger, at: Time, byte: u8, cause: Loss) {
        match cause {
            Loss::Starting => {
                self.too_early(ledger, at, byte);
                ledger.fail(LostByte, at, || {
                    format!("Byte {byte:02X} was lost: the module takes nothing during power-up or reset")
                });
            }
            Loss::Overwritten if self.last_was_invited && !self.live => {
                ledger.fail(ModelLags, at, || {
                    format!(
                        "The module was ready sooner than its datasheet promises, and the host went on. \
                         The model lost byte {byte:02X}, so its screen may differ from the real one"
                    )
                });
            }
            Loss::Overwritten => ledger.fail(LostByte, at, || {
                format!("Byte {byte:02X} was lost: the next write replaced it before the module had taken it")
            }),
            Loss::QueueFull => ledger.fail(LostByte, at, || {
                format!(
                    "Byte {byte:02X} was lost: the serial queue was full. Pause after slow commands, or \
                     lower the baud rate"
                )
            }),
            Loss::Reset => ledger.fail(LostByte, at, || {
                format!("A reset threw byte {byte:02X} away before it had run")
            }),
        }
    }
}

/// From a strobe to the take, which the execution time includes.
const TAKING: Time = Time::of_edge(vfd_spec::cycles::TAKE_AFTER as u64);

fn early(byte: u8) -> String {
    format!("Byte {byte:02X} was sent during the power-up time. Wait longer before the first byte.")
}
