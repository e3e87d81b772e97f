//! Units of time and sample rates, as instruments and people spell them.

use super::number::{self, PS_PER_SECOND_LOG};
use vfd_model::Time;

const PS_PER_SECOND: i128 = 10i128.pow(PS_PER_SECOND_LOG as u32);
const FS_PER_PS: i128 = 1000;
const FS_PER_SECOND: i128 = PS_PER_SECOND * FS_PER_PS;
/// The short and long prefixes of a second, with the power of ten of their femtoseconds.
const PREFIXES: [(&[&str], u32); 6] = [
    (&["milli", "m"], 12),
    (&["micro", "mikro", "u", "µ", "μ", "âµ", "î¼"], 9),
    (&["nano", "n"], 6),
    (&["pico", "p"], 3),
    (&["femto", "f"], 0),
    (&[""], 15),
];
const SECOND: [&str; 9] = [
    "s", "sec", "secs", "second", "seconds", "sek", "sekunden", "secondes", "segundos",
];

/// What a file's time goes up by one in: `ps` / `per` picoseconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    ps: i128,
    per: i128,
    /// If it is a power of ten, which spares the division.
    power: Option<i32>,
}

impl Step {
    pub const SECOND: Step = Step::new(PS_PER_SECOND, 1);
    pub const NANOSECOND: Step = Step::new(1000, 1);

    const fn new(ps: i128, per: i128) -> Step {
        let (ps, per) = if ps % per == 0 {
            (ps / per, 1)
        } else {
            (ps, per)
        };
        let power = match per == 1 && 10i128.pow(ps.ilog10()) == ps {
            true => Some(ps.ilog10() as i32),
            false => None,
        };
        Step { ps, per, power }
    }

    /// `us`, `Microseconds` or `10 ns`; an hour at most.
    pub fn parse(text: &str) -> Option<Step> {
        let (count, unit) = number::split_unit(text.trim().trim_start_matches(['x', '×', '*']));
        let unit = femtoseconds(unit.to_lowercase().trim_end_matches('.'))?;
        let fs = match count {
            "" => unit,
            _ => number::decimal(count.as_bytes(), 15)?.checked_mul(unit)? / FS_PER_SECOND,
        };
        (1..=3600 * FS_PER_SECOND)
            .contains(&fs)
            .then(|| Step::new(fs, FS_PER_PS))
    }

    pub fn of_hertz(hertz: i128) -> Step {
        Step::new(PS_PER_SECOND, hertz)
    }

    /// None for no time at all.
    pub fn of_period(period: Time) -> Option<Step> {
        (period > Time::ZERO).then(|| Step::new(period.as_ps().into(), 1))
    }

    /// So many steps as the text says, in picoseconds.
    #[inline]
    pub fn times(self, text: &[u8]) -> Option<i128> {
        const FINE: u32 = 9;
        match self.power {
            Some(power) => number::decimal(text, power),
            None => self.parts(number::decimal(text, FINE as i32)?, 10i128.pow(FINE)),
        }
    }

    /// So many steps, in picoseconds.
    #[inline]
    pub fn count(self, steps: i128) -> Option<i128> {
        match self.per {
            1 => steps.checked_mul(self.ps),
            _ => self.parts(steps, 1),
        }
    }

    fn parts(self, count: i128, of: i128) -> Option<i128> {
        let per = self.per.checked_mul(of)?;
        Some((count.checked_mul(self.ps)?.checked_add(per / 2)?).div_euclid(per))
    }

    /// Rounded up.
    pub fn period(self) -> Time {
        Time::from_ps(((self.ps + self.per - 1) / self.per) as u64)
    }
}

fn femtoseconds(unit: &str) -> Option<i128> {
    let power = match unit {
        "min" | "mins" | "minute" | "minutes" => return Some(60 * FS_PER_SECOND),
        "millis" | "мс" | "毫秒" => 12,
        "micros" | "мкс" | "微秒" => 9,
        "nanos" | "нс" | "纳秒" => 6,
        "с" | "秒" => 15,
        _ => {
            let is_second = |rest: &str| SECOND.contains(&rest.trim_start_matches([' ', '-']));
            let fits = |prefix: &&str| unit.strip_prefix(prefix).is_some_and(is_second);
            PREFIXES.iter().find(|it| it.0.iter().any(fits))?.1
        }
    };
    Some(10i128.pow(power))
}

/// `24 MHz`, `2e+06Hz` or `1.25 GSa/s`, in hertz.
pub fn rate(text: &str) -> Option<i128> {
    let (count, unit) = number::split_unit(text);
    let unit = unit.to_lowercase();
    let (scale, unit) = match unit.as_bytes().first() {
        Some(b'k') => (3, &unit[1..]),
        Some(b'm') => (6, &unit[1..]),
        Some(b'g') => (9, &unit[1..]),
        _ => (0, &unit[..]),
    };
    let units = ["", "hz", "s/s", "sa/s", "sps", "samples/s", "samples/sec"];
    let ungrouped = number::ungrouped(count, ',').filter(|_| scale == 0);
    let hertz = number::decimal(ungrouped.as_deref().unwrap_or(count).as_bytes(), scale)?;
    (units.contains(&unit.trim()) && (1..=PS_PER_SECOND).contains(&hertz)).then_some(hertz)
}

/// `Time (us)` as `Time` and `us`, and `(V)` as nothing and `V`.
pub fn split_brackets(title: &str) -> Option<(&str, &str)> {
    let inside = title.trim_end().strip_suffix([')', ']', '}', '>', '）'])?;
    let (name, unit) = inside.rsplit_once(['(', '[', '{', '<', '（'])?;
    Some((name.trim(), unit.trim()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_and_rates_have_many_spellings() {
        let ps = |text| Step::parse(text).and_then(|it| it.count(1));
        for text in [
            "us",
            "µs",
            "μS",
            "usec",
            "Microseconds",
            "1e-6 s",
            "x1000ns",
        ] {
            assert_eq!(ps(text), Some(1_000_000), "{text}");
        }
        for text in ["", "m", "?s", "0 ns", "fortnights"] {
            assert_eq!(ps(text), None, "{text}");
        }
        for text in ["2 MHz", "2e+06Hz", "2MSa/s", "2000000.0", "2,000,000 Hz"] {
            assert_eq!(rate(text), Some(2_000_000), "{text}");
        }
        assert_eq!(rate("2 minutes"), None);
        assert_eq!(Step::of_hertz(24_000_000).period(), Time::from_ps(41_667));
        assert_eq!(Step::of_hertz(24_000_000).times(b"6"), Some(250_000));
    }
}
