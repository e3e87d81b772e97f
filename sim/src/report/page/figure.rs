//! The waveform round a finding, with what was measured and the datasheet's limit.

use super::excerpts::{Change, MOST_BEFORE, Window};
use crate::capture::wire::{self, BUSY, D_OE, DATA, TUBE, Wire, mask};
use crate::report::{Entry, Report};
use crate::timing_diagram::{Borders, HOST, Shape, Sheet, Span, Wave};
use vfd_model::internal::Interval;
use vfd_model::{Pin, Port, Time};
use vfd_spec::ports::TUBE_PINS;
use vfd_spec::rules::{Check, Side};

const MEASURED: &str = "#cf222e";
// In pixels.
const COLUMN: i32 = 72;
/// For a serial line: a usual pulse, and the least and most between two instants.
const PULSE: u64 = 26;
const GAPS: (u64, u64) = (7, 130);

/// What is to be drawn for a finding.
pub struct Figure<'a> {
    entry: &'a Entry,
    /// Each one's name and wires.
    lanes: Vec<(String, u64)>,
    /// Bits in a row are drawn to scale, and a bus with a column for each change.
    is_serial: bool,
    /// The wire under which an arrow goes, if it suits others as well.
    strobe: u64,
    /// With a UART, its bit time and rate.
    bit: Option<(Time, u32)>,
}

pub struct Drawing {
    pub svg: String,
    pub width: i32,
    pub caption: String,
}

impl<'a> Figure<'a> {
    /// `recorded` has the wires whose levels are known. None if those do not show the finding.
    pub fn new(report: &Report, entry: &'a Entry, recorded: u64) -> Option<Figure<'a>> {
        use Check::*;
        let (config, rule) = (&report.config, report.tally(entry.rule).map(|it| it.rule));
        let check = rule.map(|it| it.check);
        let is_of_frames = matches!(
            check,
            Some(BaudError | Framing | Parity | Bit7 | StopBits | Break | Glitch | InvertedLine)
                | Some(WrongFormat | SerialOverrun | SerialIsOff | SerialBusyDelay | SelfTest)
        );
        let has_uart = config.spec().uart.is_some();
        let is_serial = is_of_frames || config.port() == Port::Serial;
        let is_of_tube = rule.is_some_and(|it| it.side == Side::Tube) && recorded & TUBE == TUBE;
        let mut wires = Vec::from_iter(config.pins().iter().map(|&pin| Wire::Pin(pin)));
        if is_of_tube {
            wires = Vec::from_iter(Wire::inner());
            wires.retain(|it| matches!(it, Wire::Port(port) if port.mask() & TUBE_PINS != 0));
        } else if is_serial && has_uart {
            wires = [Pin::Rxd, Pin::ResetN, Pin::Busy].map(Wire::Pin).into();
            // BUSY would crowd a frame's own edges out.
            wires.retain(|it| it.mask() != BUSY || rule.is_some_and(|it| it.side == Side::Module));
        } else if is_serial {
            wires = [Pin::DataBit(0), Pin::DataBit(1), Pin::Ld, Pin::ResetN]
                .map(Wire::Pin)
                .into();
        } else {
            wires.retain(|&it| it != Wire::Pin(Pin::Rxd));
            wires.sort_by_key(|it| {
                (
                    it.mask() == BUSY,
                    it.mask() == DATA,
                    it.mask() == mask(wire::strobe(config)),
                )
            });
            let is_of_drive =
                matches!(check, Some(AddressAccess | ReadAccess | ReadHold | Release));
            wires.extend(Wire::inner().filter(|it| it.mask() == D_OE && is_of_drive));
        }
        wires.retain(|it| it.mask() & recorded != 0);
        let is_of_bits = entry.interval.is_none() || check == Some(BaudError);
        let is_serial = is_serial && is_of_bits && !is_of_tube;
        (!wires.is_empty()).then(|| Figure {
            entry,
            lanes: wires.iter().map(|it| (it.to_string(), it.mask())).collect(),
            is_serial,
            strobe: mask(wire::strobe(config)),
            bit: (is_serial && has_uart).then(|| (config.half_bits(2), config.baud())),
        })
    }

    pub fn wires(&self) -> u64 {
        self.lanes.iter().fold(0, |all, it| all | it.1)
    }

    pub fn windows(&self) -> Vec<Window> {
        let window = |at, before, after| Window { at, before, after };
        match self.entry.interval {
            Some(it) if self.is_serial => vec![window(it.from, 0, 11)],
            Some(it) => vec![
                window(it.from.min(it.to), 1, 2),
                window(it.from.max(it.to), 1, 3),
                window(it.from + it.limit, 0, 0),
            ],
            None if self.bit.is_some() => vec![window(self.entry.at, 10, 8)],
            None if self.is_serial => vec![window(self.entry.at, MOST_BEFORE, 3)],
            None => vec![window(self.entry.at, 4, 3)],
        }
    }

    pub fn draw(&self, changes: &[Change]) -> Option<Drawing> {
        let (first, later) = changes.split_first()?;
        let (spans, marks) = self.spans(later);
        let zero = self.entry.interval.map_or(self.entry.at, |it| it.from);
        let ends = spans.iter().flat_map(|it| [it.ends.0, it.ends.1]);
        let mut instants = Vec::from_iter(later.iter().map(|it| it.at).chain(ends).chain([zero]));
        instants.sort();
        instants.dedup();

        // A reset line that rests says nothing.
        let is_telling = |&&(_, wires): &&(String, u64)| {
            wires != mask(Pin::ResetN) || changes.iter().any(|it| it.word & wires == 0)
        };
        let lanes = Vec::from_iter(self.lanes.iter().filter(is_telling));
        let names = 28 + 7 * lanes.iter().map(|it| it.0.len()).max()? as i32;
        let usual = usual_gap(later).as_ps();
        let gap = |time: Time| match self.is_serial {
            true => (time.as_ps().saturating_mul(PULSE) / usual).clamp(GAPS.0, GAPS.1) as i32,
            false => COLUMN,
        };
        let lead = if instants.len() < 3 { 90 } else { 30 };
        let mut sheet = Sheet::new(self.entry.rule, Borders { names, lead }, &instants, gap);
        let wave = |wires: u64| {
            let level = |it: &Change| ((it.word & wires) >> wires.trailing_zeros()) as u8;
            let moves = changes
                .windows(2)
                .filter(|it| level(&it[0]) != level(&it[1]));
            Wave {
                first: level(first),
                changes: moves.map(|it| (it[1].at, level(&it[1]))).collect(),
            }
        };
        let waves = Vec::from_iter(lanes.iter().map(|it| wave(it.1)));
        let moves_at = |at: Time, wave: &Wave| wave.changes.iter().any(|it| it.0 == at);
        let home = self.entry.interval.and_then(|it| {
            let count = |wave| u8::from(moves_at(it.from, wave)) + u8::from(moves_at(it.to, wave));
            (0..waves.len()).max_by_key(|&lane| (count(&waves[lane]), lanes[lane].1 == self.strobe))
        });
        for (index, ((name, wires), wave)) in lanes.into_iter().zip(&waves).enumerate() {
            let shape = if *wires == DATA {
                Shape::Bus(None)
            } else {
                Shape::Line
            };
            let spans = if index == home.unwrap_or(0) {
                &spans[..]
            } else {
                &[]
            };
            sheet.lane(name, shape, wave, spans);
        }
        let tears = changes
            .windows(2)
            .filter(|it| it[1].number > it[0].number + 1);
        let tears = Vec::from_iter(tears.map(|it| it[1].at));
        tears.iter().for_each(|&at| sheet.tear(at));
        marks
            .iter()
            .for_each(|&(at, colour)| sheet.mark(at, colour));

        let label = |at: Time| match at < zero {
            _ if tears.contains(&at) => None,
            true => Some(format!("-{}", rounded(zero - at))),
            false => Some(rounded(at - zero).to_string()),
        };
        let scale = match self.is_serial {
            true => "Pauses are shortened, and spikes widened.",
            false => "Time is not to scale.",
        };
        let torn = if tears.is_empty() {
            ""
        } else {
            " A grey bar stands for changes that are left out."
        };
        Some(Drawing {
            width: sheet.width(),
            svg: sheet.finish(zero, label, None),
            caption: format!("Times count from {zero}. {scale}{torn}"),
        })
    }

    /// The arrows, and the dashed lines.
    fn spans(&self, changes: &[Change]) -> (Vec<Span>, Vec<(Time, &'static str)>) {
        let span = |from, to, colour, label| Span {
            ends: (from, to),
            label,
            colour,
        };
        if let Some(Interval {
            from,
            to,
            limit,
            is_maximum,
        }) = self.entry.interval
        {
            let (sign, relation) = (
                ["", "-"][usize::from(to < from)],
                ["≥", "≤"][usize::from(is_maximum)],
            );
            let measured = format!("measured {sign}{}", (to - from).max(from - to));
            let allowed = format!("{} {relation} {limit}", self.entry.rule);
            let spans = vec![
                span(from, to, MEASURED, measured),
                span(from, from + limit, HOST, allowed),
            ];
            return (spans, vec![(from + limit, HOST)]);
        }
        let shortest = changes.windows(2).min_by_key(|it| it[1].at - it[0].at);
        let spans = self.bit.zip(shortest).map(|((bit, baud), pulse)| {
            let (from, to) = (pulse[0].at, pulse[1].at);
            if (to - from).max(bit) - (to - from).min(bit) < bit / 10 {
                return vec![span(from, to, HOST, format!("a bit at {baud} baud"))];
            }
            let mut spans = vec![span(
                from,
                to,
                MEASURED,
                format!("shortest pulse {}", to - from),
            )];
            // The levels are known no further than the last change.
            if changes.last().is_some_and(|it| from + bit <= it.at) {
                spans.push(span(
                    from,
                    from + bit,
                    HOST,
                    format!("a bit at {baud} baud: {bit}"),
                ));
            }
            spans
        });
        (spans.unwrap_or_default(), vec![(self.entry.at, MEASURED)])
    }
}

/// The median time between two changes.
fn usual_gap(changes: &[Change]) -> Time {
    let mut gaps = Vec::from_iter(changes.windows(2).map(|it| it[1].at - it[0].at));
    gaps.sort();
    gaps.get(gaps.len() / 2)
        .copied()
        .unwrap_or(Time::from_us(1))
}

/// To four figures, which fit under a column.
fn rounded(time: Time) -> Time {
    let step = 10u64.pow(time.as_ps().max(1).ilog10().saturating_sub(3));
    Time::from_ps((time.as_ps() + step / 2) / step * step)
}
