//! Looks at a capture before the replay, for what its header does not say.

use super::levels::Tap;
use super::mapping::Mapping;
use super::read::{Recording, Signal};
use super::wire::mask;
use anyhow::Result;
use std::fmt;
use std::ops::ControlFlow;
use vfd_model::{Config, Pin, Port};
use vfd_spec::vorne::{self, DIGIT_COUNTER_FIRST, DIGIT_COUNTER_LAST, PREFIX, START_REFRESH};

/// A Vorne's set-up is over within so many loads.
const FIRST_LOADS: usize = 64;

/// So many lines can be watched at once.
pub const MAX_LINES: usize = u64::BITS as usize;

/// A signal of one bit, or one bit of a wider one.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub signal: &'a Signal,
    index: i64,
}

impl<'a> Line<'a> {
    /// Of a very wide signal, just more than can be watched.
    pub fn all_of(signals: &[&'a Signal]) -> Vec<Line<'a>> {
        let lines = |&signal: &&'a Signal| {
            let (first, last) = signal.range;
            let indices = (first.min(last)..=first.max(last)).take(MAX_LINES + 1);
            indices.map(move |index| Line { signal, index })
        };
        signals.iter().flat_map(lines).collect()
    }

    pub fn digit(&self) -> usize {
        self.index.abs_diff(self.signal.range.1) as usize
    }

    /// None if it is the whole signal.
    pub fn indices(&self) -> Option<(i64, i64)> {
        (self.signal.width() > 1).then_some((self.index, self.index))
    }
}

/// As `--map` would take it.
impl fmt::Display for Line<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.signal.path())?;
        self.indices().map_or(Ok(()), |it| write!(f, "[{}]", it.0))
    }
}

/// Those of these lines that move. It stops at three, which is too many for a lone serial line.
pub fn active<'a>(recording: &Recording, lines: &[Line<'a>]) -> Result<Vec<Line<'a>>> {
    if lines.is_empty() || lines.len() > MAX_LINES {
        return Ok(lines.into());
    }
    let tap = |(wire, line): (u32, &Line)| Tap {
        net: line.signal.net,
        digit: line.digit(),
        wire,
        inverted: false,
    };
    let taps: Vec<Tap> = (0..).zip(lines).map(tap).collect();
    let (mut high, mut low) = (0, 0);
    recording.read(&taps, &mut |_, levels| {
        high |= levels.known & levels.high;
        low |= levels.known & !levels.high;
        stop_if((high & low).count_ones() as usize >= lines.len().min(3))
    })?;
    let moved = (0..lines.len()).filter(|wire| (high & low) >> wire & 1 == 1);
    Ok(moved.map(|wire| lines[wire]).collect())
}

/// How a capture of a Vorne begins.
pub struct Opening {
    pub port: Port,
    /// Whether the host resets the module, sets its digit count or starts its refresh.
    pub sets_up: bool,
}

pub fn opening(recording: &Recording, mapping: &Mapping, config: &Config) -> Result<Opening> {
    let idle = mapping.idle(config);
    let (mut parallel, mut serial) = (Vec::new(), Vec::new());
    let (mut earlier, mut shifted, mut clocks, mut resets) = (None, 0u8, 0, false);
    let mut toggles = false;
    recording.read(&mapping.taps(), &mut |_, levels| {
        let now = levels.or(idle);
        let before = earlier.replace(now).unwrap_or(now);
        toggles |= (before ^ now) as u8 & vorne::PARALLEL_LINES != 0;
        resets |= now & mask(Pin::ResetN) == 0;
        if before & !now & mask(Pin::DataBit(1)) != 0 {
            (shifted, clocks) = (shifted << 1 | now as u8 & 1, clocks + 1);
        }
        if !before & now & mask(Pin::Ld) != 0 {
            parallel.push(now as u8);
            serial.push(shifted);
        }
        stop_if(parallel.len() >= FIRST_LOADS)
    })?;
    let (port, bytes) = if !toggles && clocks > 2 * serial.len() {
        (Port::Serial, serial)
    } else {
        (Port::Parallel, parallel)
    };
    let is_set_up = |pair: &[u8]| {
        matches!(
            *pair,
            [
                PREFIX,
                START_REFRESH | DIGIT_COUNTER_FIRST..=DIGIT_COUNTER_LAST
            ]
        )
    };
    let sets_up = resets || bytes.windows(2).any(is_set_up);
    Ok(Opening { port, sets_up })
}

pub fn stop_if(enough: bool) -> ControlFlow<()> {
    if enough {
        ControlFlow::Break(())
    } else {
        ControlFlow::Continue(())
    }
}
