//! Simulated time.

use std::fmt;
use std::ops::{Add, AddAssign, Div, Mul, Sub};
use std::time::Duration;

/// Three cycles of the 12 MHz clock are a whole number of picoseconds; one is not.
const PS_PER_THREE_CYCLES: u64 = 250_000;

/// A span of simulated time, or an instant counted from power-on, in picoseconds.
///
/// It reaches about 213 days. Arithmetic saturates at both ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time(u64);

impl Time {
    /// No time, and the instant of power-on.
    pub const ZERO: Time = Time(0);
    /// The latest instant.
    pub const MAX: Time = Time(u64::MAX);

    /// So many picoseconds.
    pub const fn from_ps(ps: u64) -> Time {
        Time(ps)
    }

    /// So many nanoseconds.
    pub const fn from_ns(ns: u64) -> Time {
        Time(ns.saturating_mul(1_000))
    }

    /// So many microseconds.
    pub const fn from_us(us: u64) -> Time {
        Time(us.saturating_mul(1_000_000))
    }

    /// So many milliseconds.
    pub const fn from_ms(ms: u64) -> Time {
        Time(ms.saturating_mul(1_000_000_000))
    }

    /// The instant of a rising clock edge; the first is number 1.
    #[inline]
    pub const fn of_edge(edge: u64) -> Time {
        if edge <= u64::MAX / PS_PER_THREE_CYCLES {
            return Time(edge * PS_PER_THREE_CYCLES / 3);
        }
        // Past two months, the product would overflow.
        let whole = (edge / 3).saturating_mul(PS_PER_THREE_CYCLES);
        Time(whole.saturating_add(edge % 3 * PS_PER_THREE_CYCLES / 3))
    }

    /// The number of rising clock edges at or before this instant.
    #[inline]
    pub const fn cycle(self) -> u64 {
        if self.0 < u64::MAX / 3 {
            return (3 * self.0 + 2) / PS_PER_THREE_CYCLES;
        }
        let rest = self.0 % PS_PER_THREE_CYCLES;
        self.0 / PS_PER_THREE_CYCLES * 3 + (3 * rest + 2) / PS_PER_THREE_CYCLES
    }

    /// In picoseconds.
    pub const fn as_ps(self) -> u64 {
        self.0
    }

    /// In whole nanoseconds, rounded down.
    pub const fn as_ns(self) -> u64 {
        self.0 / 1_000
    }
}

impl From<Duration> for Time {
    fn from(duration: Duration) -> Time {
        Time::from_ns(u64::try_from(duration.as_nanos()).unwrap_or(u64::MAX))
    }
}

impl Add for Time {
    type Output = Time;
    fn add(self, other: Time) -> Time {
        Time(self.0.saturating_add(other.0))
    }
}

impl AddAssign for Time {
    fn add_assign(&mut self, other: Time) {
        *self = *self + other;
    }
}

impl Sub for Time {
    type Output = Time;
    fn sub(self, other: Time) -> Time {
        Time(self.0.saturating_sub(other.0))
    }
}

impl Mul<u64> for Time {
    type Output = Time;
    fn mul(self, factor: u64) -> Time {
        Time(self.0.saturating_mul(factor))
    }
}

impl Div<u64> for Time {
    type Output = Time;
    fn div(self, divisor: u64) -> Time {
        Time(self.0 / divisor)
    }
}

/// In the largest unit that leaves a whole part, cut to three decimals: `1.5 ms`.
impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (thousandths, unit) = match self.0 {
            ps @ 0..1_000_000 => (ps, "ns"),
            ps @ ..1_000_000_000 => (ps / 1_000, "us"),
            ps @ ..1_000_000_000_000 => (ps / 1_000_000, "ms"),
            ps => (ps / 1_000_000_000, "s"),
        };
        let number = format!("{}.{:03}", thousandths / 1_000, thousandths % 1_000);
        let number = number.trim_end_matches('0').trim_end_matches('.');
        f.pad(&format!("{number} {unit}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edge_belongs_to_the_cycle_that_it_starts() {
        let overflows = u64::MAX / PS_PER_THREE_CYCLES;
        let late = (overflows - 5..overflows + 5).chain([12_000_000, 7_200_000_001]);
        for edge in (1..50).chain(late) {
            let exact = u128::from(edge) * 1_000_000 / 12;
            assert_eq!(u128::from(Time::of_edge(edge).as_ps()), exact);
            assert_eq!(Time::of_edge(edge).cycle(), edge);
            assert_eq!((Time::of_edge(edge) - Time::from_ps(1)).cycle(), edge - 1);
        }
        assert_eq!(Time::of_edge(12), Time::from_us(1));
    }

    #[test]
    fn prints_in_a_fitting_unit() {
        assert_eq!(Time::ZERO.to_string(), "0 ns");
        assert_eq!(Time::from_ps(249_500).to_string(), "249.5 ns");
        assert_eq!(Time::from_us(1_500).to_string(), "1.5 ms");
        assert_eq!(Time::from_ms(600_000).to_string(), "600 s");
    }
}
