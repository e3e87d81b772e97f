//! Finds the first whole frame of a capture that may begin inside one. A receiver that starts at a
//! data bit reads garbage until it falls into step, but the module had been listening all along.

use super::mapping::Mapping;
use super::read::Recording;
use super::survey::stop_if;
use super::wire::mask;
use anyhow::Result;
use vfd_model::{Config, Parity, Pin, Time};

/// The frames by which a start is judged.
const FRAMES: usize = 12;
/// Fewer good frames than this are chance.
const CONVINCING: usize = 2;
const MAX_EDGES: usize = FRAMES * 12;
const MAX_STEPS: usize = 100_000;
/// How far a pulse may be from a whole number of bits.
const TOLERANCE: f64 = 0.35;

/// The beginning of the serial line. Its times are in bits, from the capture's first level.
struct Opening {
    starts_low: bool,
    /// Falls and rises by turns. A line that starts low falls at 0.
    edges: Vec<f64>,
    end: f64,
    parity: Parity,
    stop_bits: u8,
    needs_bit_7_low: bool,
}

/// What a receiver makes of the line from some fall on.
#[derive(Default)]
struct Reading {
    /// When each good frame starts, and whether it has bit 7 set, as text has not.
    frames: Vec<(f64, bool)>,
    has_fault: bool,
}

impl Reading {
    fn oddities_before(&self, horizon: f64) -> usize {
        self.frames
            .iter()
            .filter(|it| it.1 && it.0 < horizon)
            .count()
    }
}

impl Opening {
    fn stop_bit(&self) -> u8 {
        9 + u8::from(self.parity != Parity::None)
    }

    fn is_regular(edges: &[f64]) -> bool {
        let is_whole = |bits: f64| bits > 0.5 && (bits - bits.round()).abs() <= TOLERANCE;
        edges.windows(2).all(|it| is_whole(it[1] - it[0]))
    }

    /// Whether the edges before this fall could be the end of a frame that began before the capture.
    fn follows_a_tail(&self, fall: usize) -> bool {
        let (tail, rise) = (
            &self.edges[usize::from(self.starts_low)..fall],
            self.edges[fall - 1],
        );
        let latest = f64::from(self.stop_bit() - u8::from(!self.starts_low));
        let rest = self.edges[fall] - rise;
        rise <= latest + TOLERANCE
            && rest >= f64::from(self.stop_bits) - TOLERANCE
            && Self::is_regular(tail)
    }

    fn read(&self, mut fall: usize) -> Reading {
        let (mut reading, stop) = (Reading::default(), self.stop_bit());
        while let Some(&start) = self
            .edges
            .get(fall)
            .filter(|_| reading.frames.len() < FRAMES)
        {
            let edges_before = |bit: u8| {
                self.edges
                    .partition_point(|&it| it <= start + f64::from(bit) + 0.5)
            };
            let is_high = |bit: u8| edges_before(bit) % 2 == 0;
            if start + f64::from(stop) + 0.5 > self.end {
                break;
            }
            let is_odd = (1..stop).filter(|&bit| is_high(bit)).count() % 2 == 1;
            let next = edges_before(stop);
            reading.has_fault = !(stop..stop + self.stop_bits).all(is_high)
                || self.parity != Parity::None && is_odd != (self.parity == Parity::Odd)
                || self.needs_bit_7_low && is_high(8)
                || !Self::is_regular(&self.edges[fall..next]);
            if reading.has_fault {
                break;
            }
            reading.frames.push((start, is_high(8)));
            fall = next;
        }
        reading
    }
}

/// The time from which the serial line counts, with a note if that is not the beginning.
pub fn find(
    recording: &Recording,
    mapping: &Mapping,
    config: &Config,
    notes: &mut Vec<String>,
) -> Result<Time> {
    let Some(uart) = config.spec().uart else {
        return Ok(Time::ZERO);
    };
    let (rxd, longest_frame) = (mask(Pin::Rxd), config.half_bits(2 * 11));
    let (mut first, mut edges, mut steps, mut has_all) = (None, Vec::new(), 0, true);
    let span = recording.read(&mapping.taps(), &mut |at, levels| {
        let is_low = levels.or(rxd) & rxd == 0;
        if levels.known & rxd != 0 {
            first.get_or_insert((at, is_low));
        }
        if is_low == (edges.len() % 2 == 0) {
            edges.push(at);
        }
        let first_fall = edges.first().copied().unwrap_or(at);
        let has_rested = first.is_some_and(|it| first_fall - it.0 > longest_frame);
        steps += 1;
        has_all &= !has_rested && edges.len() < MAX_EDGES && steps < MAX_STEPS;
        stop_if(!has_all)
    })?;
    let Some((begin, starts_low)) = first else {
        return Ok(Time::ZERO);
    };
    let bits = |at: Time| (at - begin).as_ps() as f64 / config.half_bits(2).as_ps() as f64;
    // A file that merely stops at its last rise is taken to stay as it is.
    let rests = has_all && edges.len() % 2 == 0 && edges.last() == Some(&span.end);
    let end = if has_all {
        span.end
    } else {
        edges.last().copied().unwrap_or(begin)
    };
    let opening = Opening {
        starts_low,
        edges: edges.iter().copied().map(bits).collect(),
        end: if rests { f64::INFINITY } else { bits(end) },
        parity: config.parity(),
        stop_bits: uart.stop_bits,
        needs_bit_7_low: uart.needs_bit_7_low,
    };
    let plain = opening.read(0);
    let horizon = plain.frames.last().filter(|_| !plain.has_fault);
    let horizon = horizon.map_or(f64::INFINITY, |it| it.0 + 1.0);
    let falls = (2..edges.len())
        .step_by(2)
        .filter(|&it| opening.follows_a_tail(it));
    let readings = falls.map(|fall| (edges[fall], opening.read(fall)));
    let good = readings.filter(|it| !it.1.has_fault && it.1.frames.len() >= CONVINCING);
    let oddities = good.map(|(at, it)| (it.oddities_before(horizon), at));
    let Some((oddities, at)) = oddities.min() else {
        return Ok(Time::ZERO);
    };
    // One odd byte may be meant, unless the line was low before the capture could see it fall.
    let gain = plain.oddities_before(horizon).saturating_sub(oddities);
    if plain.has_fault || gain > usize::from(!starts_low) {
        notes.push(format!(
            "the capture begins inside a frame, so the serial line counts from the start bit at {at}; \
             --starts-idle counts it from the beginning"
        ));
        return Ok(at);
    }
    if gain > 0 || starts_low {
        notes.push(format!(
            "the capture may begin inside a frame; if it does, what the serial line carries before {at} is garbage"
        ));
    }
    Ok(Time::ZERO)
}
