//! The serial line: each frame's faults and bit time, and what the faults have in common.

use super::Check::*;
use super::Limit::{AtLeast, AtMost};
use super::fit::{Format, Recording};
use super::ledger::{Ledger, Severity, span};
use super::rules::BAUD_ERROR_PERCENT;
use super::wording::Reading;
use crate::event::FrameFault;
use crate::{Config, Time};

/// A receiver that votes on a start bit takes its first sample this many sixteenths into it.
const FIRST_SAMPLE: u64 = 7;
/// Fewer bits than this do not give a bit time.
const BITS_TO_MEASURE: u64 = 4;
/// A search for the cause is slow, and a line that is only noisy would ask for it without end.
const SEARCHES: u8 = 8;

/// The frame that is coming in.
#[derive(Clone, Copy, Debug)]
struct Frame {
    start: Time,
    last_edge: Time,
    edges: u8,
    /// The bits up to its last edge, if each run has been close to a whole number of them.
    bits: Option<u64>,
}

#[derive(Clone, Debug)]
pub(super) struct Serial {
    format: Format,
    bit: Time,
    to_mid_stop: Time,
    /// What a low line does to this module.
    self_test: Option<&'static str>,
    /// A script cannot expect what is found only in hindsight, so there it is a warning.
    hindsight: Severity,
    frame: Option<Frame>,
    last_good_start: Option<Time>,
    recording: Recording,
    first_trouble: Option<Time>,
    has_searched: bool,
    /// Those after trouble.
    searches: u8,
}

impl Serial {
    pub fn new(config: &Config, live: bool) -> Serial {
        let format = Format::of(config);
        Serial {
            format,
            bit: config.half_bits(2),
            to_mid_stop: config.half_bits(2 * format.stop_index() + 1),
            self_test: config.spec().uart.and_then(|uart| uart.self_test),
            hindsight: [Severity::Violation, Severity::Warning][usize::from(live)],
            frame: None,
            last_good_start: None,
            recording: Recording::new(true),
            first_trouble: None,
            has_searched: false,
            searches: 0,
        }
    }

    /// Forgets the frame in progress, as the module does without power.
    pub fn restart(&mut self, ledger: &mut Ledger, at: Time, high: bool) {
        self.search(ledger, at, high);
        (self.frame, self.last_good_start) = (None, None);
    }

    pub fn edge(&mut self, ledger: &mut Ledger, at: Time, high: bool) {
        if self.recording.is_full() {
            self.search(ledger, at, !high);
        }
        self.recording.push(at);
        let (bit, overdue) = (self.bit, self.to_mid_stop + self.bit);
        match self.frame.as_mut().filter(|it| at - it.start < overdue) {
            Some(frame) if frame.edges == 0 && at - frame.start < bit / 2 => {
                let (start, width) = (frame.start, at - frame.start);
                self.false_start(ledger, start, width);
            }
            Some(frame) => {
                let run = (at - frame.last_edge).as_ps();
                let whole = (run + bit.as_ps() / 2) / bit.as_ps();
                let error = run.abs_diff(whole * bit.as_ps());
                let is_regular = whole > 0 && error <= bit.as_ps() * 2 / 5;
                frame.bits = frame.bits.filter(|_| is_regular).map(|bits| bits + whole);
                (frame.last_edge, frame.edges) = (at, frame.edges.saturating_add(1));
            }
            None if high => {}
            None => self.start(ledger, at),
        }
    }

    fn start(&mut self, ledger: &mut Ledger, at: Time) {
        if let Some(last) = self.last_good_start.take() {
            let to_mid_second_stop = self.to_mid_stop + self.bit;
            ledger.unless(at - last >= to_mid_second_stop, StopBits, at, || {
                "This frame follows the last after one stop bit, and the Flip asks for two. Set the \
                 sender to 8N2"
                    .into()
            });
        }
        self.frame = Some(Frame {
            start: at,
            last_edge: at,
            edges: 0,
            bits: Some(0),
        });
    }

    fn false_start(&mut self, ledger: &mut Ledger, at: Time, width: Time) {
        self.frame = None;
        self.first_trouble.get_or_insert(at);
        let bit = self.bit;
        let (check, what) = if width >= bit * FIRST_SAMPLE / 16 {
            (Framing, "A start bit ended just as it was to be sampled")
        } else {
            (Glitch, "The line was low too briefly for a start bit")
        };
        ledger.fail(check, at, || {
            format!("{what}: after {width}, where a bit lasts {bit}. The cause is noise, or a faster sender")
        });
    }

    /// The receiver has sampled a stop bit. Returns the time of its middle.
    pub fn frame(
        &mut self,
        ledger: &mut Ledger,
        at: Time,
        byte: u8,
        fault: Option<FrameFault>,
    ) -> Time {
        let frame = self.frame.take();
        let (format, start) = (self.format, frame.map(|frame| frame.start));
        let lacks = |it: FrameFault| fault != Some(it);
        ledger.pass(Glitch);
        ledger.unless(lacks(FrameFault::Break), Break, at, || {
            format!(
                "The line was low for a whole frame, and should rest high.{} The sender may be off or \
                 in reset, or have the wrong polarity",
                self.self_test.map_or(String::new(), |how| format!(" {how}")))
        });
        ledger.unless(lacks(FrameFault::Framing), Framing, at, || {
            format!("The frame of {byte:02X} has a low stop bit, a framing error. The module expects {format}")
        });
        if format.parity != crate::Parity::None {
            ledger.unless(lacks(FrameFault::Parity), Parity, at, || {
                format!(
                    "The frame of {byte:02X} has the wrong parity bit. The module expects {format}"
                )
            });
        }
        ledger.unless(lacks(FrameFault::Bit7), Bit7, at, || {
            format!("Byte {byte:02X} has bit 7 set, and was dropped. The Flip needs that bit low, and no parity")
        });
        let is_on_time = frame.is_some_and(|frame| self.check_bit_time(ledger, at, frame));
        if fault.is_some() || !is_on_time {
            self.first_trouble.get_or_insert(at);
        }
        self.last_good_start = start.filter(|_| fault.is_none());
        start.map_or(at, |start| at.min(start + self.to_mid_stop))
    }

    fn check_bit_time(&self, ledger: &mut Ledger, at: Time, frame: Frame) -> bool {
        let Some(bits) = frame.bits else { return false };
        // One low pulse of any length could be a frame at some rate.
        if bits < BITS_TO_MEASURE || frame.edges < 2 {
            return true;
        }
        let measured = (frame.last_edge - frame.start) / bits;
        let allowed = self.bit * BAUD_ERROR_PERCENT / 100;
        let reading = Reading {
            measured: span(Time::ZERO, measured),
            limit: if measured < self.bit {
                AtLeast(self.bit - allowed)
            } else {
                AtMost(self.bit + allowed)
            },
            doubt: ledger.sample_period() / bits,
        };
        ledger.judge(BaudError, at, reading, || {
            let (set, ratio) = (
                self.format.baud,
                self.bit.as_ps() as f64 / measured.as_ps() as f64,
            );
            let (baud, error) = (f64::from(set) * ratio, (ratio - 1.0) * 100.0);
            format!(
                "The sender runs at about {baud:.0} baud, {error:+.1} % from the module's {set}."
            )
        });
        reading.margin().as_ps() >= 0
    }

    /// Looks for a format that explains the recording's faults, and begins a new recording.
    pub fn search(&mut self, ledger: &mut Ledger, now: Time, high: bool) {
        let recording = std::mem::replace(&mut self.recording, Recording::new(high));
        let (expected, trouble) = (self.format, self.first_trouble.take());
        let Some(began) = recording.first_edge().filter(|_| self.searches < SEARCHES) else {
            return;
        };
        self.searches += u8::from(trouble.is_some());
        let (period, is_first) = (ledger.sample_period(), !self.has_searched);
        self.has_searched = true;
        let mut fit = trouble.and_then(|_| recording.better_fit(expected, now, period));
        if fit.is_none() && is_first && recording.is_inverted_text(expected, now, period) {
            let mut format = expected;
            format.inverted = true;
            fit = Some(format);
        }
        let (Some(fit), at) = (fit, trouble.unwrap_or(began)) else {
            ledger.pass(InvertedLine);
            return ledger.pass(WrongFormat);
        };
        self.searches = SEARCHES;
        if fit.inverted {
            ledger.fail_as(self.hindsight, InvertedLine, at, || {
                format!(
                    "The line looks inverted: the other way up, these frames fit {fit}, and the module \
                     expects {expected}. TTL levels may be going into an RS-232 input, or the reverse"
                )
            });
        } else {
            let what = if fit.baud == expected.baud {
                "parity"
            } else {
                "baud rate"
            };
            ledger.fail_as(self.hindsight, WrongFormat, at, || {
                format!(
                    "Wrong {what}: these frames fit {fit}, but the module expects {expected}. Change the \
                     sender's settings or the module's jumpers"
                )
            });
        }
    }
}
