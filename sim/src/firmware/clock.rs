//! The chip's cycles as the module's time.

use anyhow::{Context, Result, ensure};
use vfd_model::Time;

const PS_A_HALF_SECOND: u64 = 500_000_000_000;
const HERTZ: std::ops::RangeInclusive<f64> = 32e3..=32e6;

/// `16MHz`, `14.7456M`, `128kHz`, `8000000L`, or a small bare number of megahertz.
pub fn parse_frequency(text: &str) -> Result<u32> {
    let text = text.trim().to_lowercase();
    let number = text.trim_end_matches(char::is_alphabetic);
    let value = number.trim().replace('_', "").parse::<f64>().ok();
    let hertz = value.and_then(|value| match &text[number.len()..] {
        "mhz" | "m" => Some(value * 1e6),
        "khz" | "k" => Some(value * 1e3),
        "" if value < 1e3 => Some(value * 1e6),
        "hz" | "" | "l" | "ul" => Some(value),
        _ => None,
    });
    let hertz = hertz.context("write a frequency, as in 8MHz")?;
    ensure!(
        HERTZ.contains(&hertz),
        "the clock must be from 32kHz to 32MHz"
    );
    Ok(hertz.round() as u32)
}

#[derive(Clone, Copy, Debug)]
pub struct Clock {
    pub(super) hertz: u32,
    /// When cycle 0 begins.
    start: Time,
    /// In picoseconds, if that is a whole number. Dividing would slow every edge.
    half_cycle: Option<u64>,
}

impl Clock {
    pub fn new(hertz: u32, start: Time) -> Clock {
        let is_whole = PS_A_HALF_SECOND.is_multiple_of(hertz.into());
        Clock {
            hertz,
            start,
            half_cycle: is_whole.then(|| PS_A_HALF_SECOND / u64::from(hertz)),
        }
    }

    pub(super) fn length_of(&self, half_cycles: u64) -> Time {
        let exact =
            || u128::from(half_cycles) * u128::from(PS_A_HALF_SECOND) / u128::from(self.hertz);
        Time::from_ps(
            self.half_cycle
                .map_or_else(|| exact() as u64, |it| it * half_cycles),
        )
    }

    /// The fewest half cycles that last this long.
    pub(super) fn half_cycles_in(&self, time: Time) -> u64 {
        let exact = || {
            (u128::from(time.as_ps()) * u128::from(self.hertz)).div_ceil(PS_A_HALF_SECOND.into())
        };
        (self.half_cycle).map_or_else(|| exact() as u64, |it| time.as_ps().div_ceil(it))
    }

    /// When a cycle begins.
    pub(super) fn time_of(&self, cycle: u64) -> Time {
        self.start + self.length_of(2 * cycle)
    }

    /// The instant whose levels a read in this cycle sees.
    pub fn seen_in(&self, cycle: u64) -> Time {
        self.start + self.length_of((2 * cycle).saturating_sub(1))
    }

    /// The first cycle in which a read sees what happened at this instant.
    pub(super) fn first_to_see(&self, time: Time) -> u64 {
        self.half_cycles_in(time - self.start) / 2 + 1
    }

    /// The first cycle that begins at or after this instant.
    pub(super) fn cycle_at(&self, time: Time) -> u64 {
        self.half_cycles_in(time - self.start).div_ceil(2)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn frequencies_read_as_people_write_them() {
        for text in [
            "8MHz",
            "8 mhz",
            "8M",
            "8",
            "8000000",
            "8000000UL",
            "8000kHz",
            "8e6",
        ] {
            assert_eq!(parse_frequency(text).unwrap(), 8_000_000, "{text}");
        }
        assert_eq!(parse_frequency("14.7456MHz").unwrap(), 14_745_600);
        for text in ["", "0", "-8MHz", "nan", "inf", "1GHz", "8ms", "33MHz"] {
            assert!(parse_frequency(text).is_err(), "{text}");
        }
    }

    #[test]
    fn a_change_is_seen_from_one_cycle_on_and_not_before() {
        for hertz in [16_000_000, 14_745_600, 12_000_000] {
            let clock = Clock::new(hertz, Time::from_ns(7));
            for time in (1..200).chain([1 << 38]).map(Time::of_edge) {
                let cycle = clock.first_to_see(time);
                assert!(clock.seen_in(cycle - 1) < time && time <= clock.seen_in(cycle));
            }
        }
    }
}
