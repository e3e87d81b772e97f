//! Holds each serial frame back until it is whole, so that one cut off by the end of the capture
//! is not taken for a wrong character or a framing error.

use super::levels::Levels;
use super::wire::mask;
use vfd_model::{Config, Parity, Pin, Time};

/// A frame has a dozen changes; more are other pins', or noise.
const MAX_HELD: usize = 256;

pub struct Frames {
    /// From the start to the middle of the last bit before the stop bit.
    last_sample: Time,
    half_bit: Time,
    /// To the middle of the stop bit.
    stop_sample: Time,
    /// What comes before is the end of a frame whose start was not recorded.
    first_frame: Time,
    started: Option<Time>,
    is_low: bool,
    held: Vec<(Time, Levels)>,
}

impl Frames {
    pub fn new(config: &Config, first_frame: Time) -> Frames {
        let halves = 2 * (9 + u64::from(config.parity() != Parity::None));
        Frames {
            last_sample: config.half_bits(halves - 1),
            half_bit: config.half_bits(1),
            stop_sample: config.half_bits(halves + 1),
            first_frame,
            started: None,
            is_low: false,
            held: Vec::new(),
        }
    }

    pub fn push(&mut self, at: Time, mut levels: Levels, mut pass: impl FnMut(Time, Levels)) {
        if at < self.first_frame {
            levels.high |= mask(Pin::Rxd);
        }
        let is_low = levels.or(u64::MAX) & mask(Pin::Rxd) == 0;
        let falls = is_low && !self.is_low;
        self.is_low = is_low;
        self.started.take_if(|&mut it| at - it >= self.stop_sample);
        if self.started.is_none() || self.held.len() == MAX_HELD {
            self.held.drain(..).for_each(|(at, it)| pass(at, it));
        }
        self.started = self.started.or(falls.then_some(at));
        match self.started {
            Some(_) => self.held.push((at, levels)),
            None => pass(at, levels),
        }
    }

    /// Returns the start of a frame that was left out. A file that merely stops at its last
    /// change is taken to stay as it is.
    pub fn finish(
        self,
        end: Time,
        is_cut: bool,
        mut pass: impl FnMut(Time, Levels),
    ) -> Option<Time> {
        let stops_at_a_change = !is_cut && self.held.last().is_some_and(|it| it.0 == end);
        let is_whole = |start: Time| match self.is_low {
            true => end - start >= self.stop_sample,
            false => end - start >= self.last_sample || stops_at_a_change,
        };
        // A faster sender's frames are over long before one at the module's rate would be.
        let mut edges = self.held.clone();
        edges.dedup_by_key(|it| it.1.or(u64::MAX) & mask(Pin::Rxd));
        let is_faster = edges.windows(2).any(|it| it[1].0 - it[0].0 < self.half_bit);
        let cut = self.started.filter(|&start| !is_whole(start) && !is_faster);
        for (at, mut levels) in self.held {
            levels.high |= if cut.is_some() { mask(Pin::Rxd) } else { 0 };
            pass(at, levels);
        }
        cut
    }
}
