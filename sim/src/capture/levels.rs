//! From a file's value changes to the levels of the wires that matter, an instant at a time.

use super::read::Meter;
use anyhow::{Result, bail, ensure};
use std::ops::ControlFlow;
use vfd_model::Time;

/// A script's day of waiting fits, with room to spare.
const MAX_HOURS: u64 = 48;
const LATEST: i128 = Time::from_ms(MAX_HOURS * 3_600_000).as_ps() as i128;

/// Up to 64 wires, a bit each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Levels {
    pub high: u64,
    /// Neither x nor z.
    pub known: u64,
}

impl Levels {
    /// With `idle` for those that are not known.
    pub fn or(self, idle: u64) -> u64 {
        self.high & self.known | idle & !self.known
    }
}

/// Connects one digit of a net's value to a wire.
#[derive(Clone, Copy, Debug)]
pub struct Tap {
    pub net: usize,
    /// Counted from the last.
    pub digit: usize,
    pub wire: u32,
    pub inverted: bool,
}

/// What a whole reading has shown of the file's times.
#[derive(Clone, Copy, Debug, Default)]
pub struct Span {
    /// The file's time, in picoseconds, that counts as zero.
    pub zero: i128,
    pub end: Time,
    /// Whether it stops in mid-line.
    pub is_cut: bool,
}

pub struct Sampler<'a> {
    /// By net.
    taps: Vec<Vec<Tap>>,
    /// Whether a repeated time starts a later step of that instant, as in our own traces.
    has_steps: bool,
    step: &'a mut dyn FnMut(Time, Levels) -> ControlFlow<()>,
    levels: Levels,
    told: Levels,
    has_begun: bool,
    span: Span,
    /// For the nets that carry volts.
    pub meters: Vec<(usize, Meter)>,
}

impl<'a> Sampler<'a> {
    pub fn new(
        taps: &[Tap],
        has_steps: bool,
        step: &'a mut dyn FnMut(Time, Levels) -> ControlFlow<()>,
    ) -> Sampler<'a> {
        let mut by_net = vec![Vec::new(); taps.iter().map(|it| it.net + 1).max().unwrap_or(0)];
        taps.iter().for_each(|&tap| by_net[tap.net].push(tap));
        Sampler {
            taps: by_net,
            has_steps,
            step,
            levels: Levels::default(),
            told: Levels::default(),
            has_begun: false,
            span: Span::default(),
            meters: Vec::new(),
        }
    }

    pub fn wants(&self, net: usize) -> bool {
        self.taps.get(net).is_some_and(|taps| !taps.is_empty())
    }

    pub fn nets(&self) -> impl Iterator<Item = usize> {
        (0..self.taps.len()).filter(|&net| self.wants(net))
    }

    #[inline]
    pub fn change(&mut self, net: usize, digits: &[u8]) -> Result<()> {
        let (Some(taps), Some(&first)) = (self.taps.get(net), digits.first()) else {
            return Ok(());
        };
        // VCD leaves out leading zeros, and all but one of leading x or z.
        let left_out = if first == b'1' { b'0' } else { first };
        for tap in taps {
            let digit = digits.iter().rev().nth(tap.digit).unwrap_or(&left_out);
            let level = match digit.to_ascii_lowercase() {
                b'0' | b'l' => Some(tap.inverted),
                b'1' | b'h' => Some(!tap.inverted),
                b'x' | b'z' | b'u' | b'w' | b'-' => None,
                _ => bail!(
                    "{:?} is not a level; the file is damaged here",
                    char::from(*digit)
                ),
            };
            let Levels { high, known } = &mut self.levels;
            *high = *high & !(1 << tap.wire) | u64::from(level == Some(true)) << tap.wire;
            *known = *known & !(1 << tap.wire) | u64::from(level.is_some()) << tap.wire;
        }
        Ok(())
    }

    pub fn volts(&mut self, net: usize, volts: f32) -> Result<()> {
        let meter = self.meters.iter_mut().find(|it| it.0 == net);
        match meter.and_then(|it| it.1.take(volts)) {
            Some(level) => self.change(net, &[b'0' + u8::from(level)]),
            None => Ok(()),
        }
    }

    /// The changes that follow are at this time of the file's.
    #[inline]
    pub fn move_to(&mut self, ps: i128) -> Result<ControlFlow<()>> {
        if !std::mem::replace(&mut self.has_begun, true) && !(0..LATEST / 2).contains(&ps) {
            self.span.zero = ps;
        }
        let (ps, before) = (ps.saturating_sub(self.span.zero), self.span.end);
        ensure!(
            ps >= before.as_ps().into(),
            "the time goes back from {before}; the changes must be in order of time"
        );
        ensure!(
            ps <= LATEST,
            "this time is past the limit of {MAX_HOURS} hours; if the file's unit is another, give --time-unit"
        );
        let now = Time::from_ps(ps as u64);
        let flow = if now > before || self.has_steps {
            self.tell()
        } else {
            ControlFlow::Continue(())
        };
        self.span.end = now;
        Ok(flow)
    }

    pub fn note_cut(&mut self) {
        self.span.is_cut = true;
    }

    pub fn finish(mut self) -> Span {
        let _ = self.tell();
        self.span
    }

    #[inline]
    fn tell(&mut self) -> ControlFlow<()> {
        if std::mem::replace(&mut self.told, self.levels) == self.levels {
            return ControlFlow::Continue(());
        }
        (self.step)(self.span.end, self.levels)
    }
}
