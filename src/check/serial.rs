//! The serial line: each frame's faults and bit time, and what the faults have in common.

use super::Check::*;
use super::Limit::{AtLeast, AtMost};
use super::fit::{Format, Recording};
use super::ledger::{Ledger, Severity, span};
use super::report::Misreading;
use super::rules::BAUD_ERROR_PERCENT;
use super::spike;
use super::wording::Reading;
use crate::event::FrameFault;
use crate::{Config, Time};
use vfd_spec::module_spec::Uart;

/// A receiver that votes on a start bit takes its first sample this many sixteenths into it.
const FIRST_SAMPLE: u64 = 7;
/// Fewer bits than this do not give a bit time.
const BITS_TO_MEASURE: u64 = 4;
/// A search for the cause is slow, and a line that is only noisy would ask for it without end.
const SEARCHES: u8 = 8;
/// More than a frame with a few spikes has.
const EDGES_KEPT: usize = 24;

/// The frame that is coming in.
#[derive(Clone, Copy, Debug)]
struct Frame {
    start: Time,
    last_edge: Time,
    /// The bits up to its last edge, if each run has been close to a whole number of them.
    bits: Option<u64>,
}

#[derive(Clone, Debug)]
pub(super) struct Serial {
    format: Format,
    bit: Time,
    to_mid_stop: Time,
    uart: Option<Uart>,
    /// A script cannot expect what is found only in hindsight, so there it is a warning.
    hindsight: Severity,
    frame: Option<Frame>,
    /// Of that frame, from its start bit on.
    edges: Vec<Time>,
    /// The line fell just before a stop bit was sampled, which ended the frame of this byte.
    fell_in_stop_bit: Option<(Time, u8)>,
    last_good_start: Option<Time>,
    recording: Recording,
    first_trouble: Option<Time>,
    has_searched: bool,
    /// Those after trouble.
    searches: u8,
    pub misreading: Option<Misreading>,
}

impl Serial {
    pub fn new(config: &Config, live: bool) -> Serial {
        let format = Format::of(config);
        Serial {
            format,
            bit: config.half_bits(2),
            to_mid_stop: config.half_bits(2 * format.stop_index() + 1),
            uart: config.spec().uart,
            hindsight: [Severity::Violation, Severity::Warning][usize::from(live)],
            frame: None,
            edges: Vec::new(),
            fell_in_stop_bit: None,
            last_good_start: None,
            recording: Recording::new(true),
            first_trouble: None,
            has_searched: false,
            searches: 0,
            misreading: None,
        }
    }

    /// Forgets the frame in progress, as the module does without power.
    pub fn restart(&mut self, ledger: &mut Ledger, at: Time, high: bool) {
        self.search(ledger, at, high);
        (self.frame, self.last_good_start, self.fell_in_stop_bit) = (None, None, None);
    }

    pub fn edge(&mut self, ledger: &mut Ledger, at: Time, high: bool) {
        if self.recording.is_full() {
            self.search(ledger, at, !high);
        }
        self.recording.push(at);
        let (bit, overdue) = (self.bit, self.to_mid_stop + self.bit);
        if let Some((fell, byte)) = self.fell_in_stop_bit.take()
            && spike::is_spike(at - fell, bit)
        {
            let harm = format!("hit the stop bit of {byte:02X}");
            self.report_spike(ledger, fell, at - fell, &harm);
        }
        match self.frame.as_mut().filter(|it| at - it.start < overdue) {
            Some(frame) if self.edges.len() == 1 && at - frame.start < bit / 2 => {
                let (start, width) = (frame.start, at - frame.start);
                self.false_start(ledger, start, width);
            }
            Some(frame) => {
                let run = (at - frame.last_edge).as_ps();
                let whole = (run + bit.as_ps() / 2) / bit.as_ps();
                let error = run.abs_diff(whole * bit.as_ps());
                let is_regular = whole > 0 && error <= bit.as_ps() * 2 / 5;
                frame.bits = frame.bits.filter(|_| is_regular).map(|bits| bits + whole);
                frame.last_edge = at;
                self.edges
                    .extend((self.edges.len() < EDGES_KEPT).then_some(at));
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
        self.edges.clear();
        self.edges.push(at);
        self.frame = Some(Frame {
            start: at,
            last_edge: at,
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
        match frame {
            Some(frame) if frame.bits.is_none() => self.look_for_spike(ledger, byte, fault),
            _ => ledger.pass(Glitch),
        }
        let last_edge = frame.map(|it| (it.last_edge, byte));
        self.fell_in_stop_bit = last_edge.filter(|_| fault == Some(FrameFault::Framing));
        ledger.unless(lacks(FrameFault::Break), Break, at, || {
            format!(
                "The line was low for a whole frame, and should rest high.{} The sender may be off or \
                 in reset, or have the wrong polarity",
                (self.uart.and_then(|it| it.self_test)).map_or(String::new(), |how| format!(" {how}"))
            )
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

    fn look_for_spike(&self, ledger: &mut Ledger, byte: u8, fault: Option<FrameFault>) {
        let Some(spike) = spike::find(&self.edges, self.bit) else {
            return ledger.pass(Glitch);
        };
        let harm = match fault {
            _ if spike.sent != byte => format!("turned {:02X} into {byte:02X}", spike.sent),
            Some(_) => format!("came in the bad frame of {byte:02X}"),
            None if spike.stands_alone => {
                format!("came in the frame of {byte:02X}, between two samples")
            }
            None => return ledger.pass(Glitch),
        };
        self.report_spike(ledger, spike.at, spike.width, &harm);
    }

    fn report_spike(&self, ledger: &mut Ledger, at: Time, width: Time, harm: &str) {
        ledger.fail(Glitch, at, || {
            format!(
                "A {width} spike {harm}, where a bit lasts {}. Look for noise, or a poor ground",
                self.bit
            )
        });
    }

    fn check_bit_time(&self, ledger: &mut Ledger, at: Time, frame: Frame) -> bool {
        let Some(bits) = frame.bits else { return false };
        // One low pulse of any length could be a frame at some rate.
        if bits < BITS_TO_MEASURE || self.edges.len() < 3 {
            return true;
        }
        let measured = (frame.last_edge - frame.start) / bits;
        let allowed = self.bit * BAUD_ERROR_PERCENT / 100;
        let reading = Reading {
            from: frame.start,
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
        self.misreading = Some(Misreading {
            fix: fit.fix(),
            sent: recording.bytes(fit, now, period),
        });
        if fit.inverted {
            ledger.fail_as(self.hindsight, InvertedLine, at, || {
                format!(
                    "The line looks inverted: the other way up, these frames fit {fit}, and the module \
                     expects {expected}. TTL levels may be going into an RS-232 input, or the reverse"
                )
            });
        } else {
            let what = match fit.baud {
                baud if baud == expected.baud => "parity:",
                baud if baud > 2 * expected.baud => {
                    "baud rate: pulses are far shorter than a bit, and"
                }
                _ => "baud rate:",
            };
            let fix = match self.uart.is_some_and(|it| fit.is_among(it)) {
                true => " or the module's jumpers",
                false => ", as the module has no jumpers for that",
            };
            ledger.fail_as(self.hindsight, WrongFormat, at, || {
                format!(
                    "Wrong {what} these frames fit {fit}, but the module expects {expected}. Change the \
                     sender's settings{fix}"
                )
            });
        }
    }
}
