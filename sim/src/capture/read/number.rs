//! Decimal numbers, read exactly: a float would move an edge that is just at its limit.

use vfd_model::Time;

pub const PS_PER_SECOND_LOG: i32 = 12;

/// The number times 10^`scale`, rounded. It may have a sign, a point or comma, and an exponent.
pub fn decimal(text: &[u8], mut scale: i32) -> Option<i128> {
    let (negative, text) = match text {
        [b'-', rest @ ..] => (true, rest),
        [0xE2, 0x88, 0x92, rest @ ..] => (true, rest),
        [b'+', rest @ ..] => (false, rest),
        _ => (false, text),
    };
    let (mut digits, mut in_fraction) = (None::<i128>, false);
    for (index, &byte) in text.iter().enumerate() {
        match byte {
            b'0'..=b'9' => {
                let tens = digits.unwrap_or(0).checked_mul(10)?;
                digits = Some(tens.checked_add((byte - b'0').into())?);
                scale -= i32::from(in_fraction);
            }
            b'.' | b',' if !in_fraction => in_fraction = true,
            b'e' | b'E' => {
                let exponent: i8 = str::from_utf8(&text[index + 1..]).ok()?.parse().ok()?;
                scale += i32::from(exponent);
                break;
            }
            _ => return None,
        }
    }
    let (digits, power) = (digits?, 10i128.checked_pow(scale.unsigned_abs()));
    let size = match power {
        _ if scale >= 0 => digits.checked_mul(power?)?,
        Some(power) => digits.checked_add(power / 2)? / power,
        None => 0,
    };
    Some(if negative { -size } else { size })
}

/// The power of ten of the picoseconds in a unit.
pub fn unit(name: &str) -> Option<i32> {
    Some(match name.trim().to_lowercase().as_str() {
        "s" | "sec" | "seconds" => PS_PER_SECOND_LOG,
        "ms" | "milliseconds" => 9,
        "us" | "µs" | "μs" | "microseconds" => 6,
        "ns" | "nanoseconds" => 3,
        "ps" | "picoseconds" => 0,
        "fs" | "femtoseconds" => -3,
        _ => return None,
    })
}

/// `10 ns` as `10` and ` ns`.
pub fn split_unit(text: &str) -> (&[u8], &str) {
    let text = text.trim();
    let end = text.find(|it: char| !it.is_ascii_digit() && it != '.');
    let (number, unit) = text.split_at(end.unwrap_or(text.len()));
    (number.as_bytes(), unit)
}

/// `24 MHz`, in hertz.
pub fn rate(text: &str) -> Option<i128> {
    let (number, unit) = split_unit(text);
    let scale = match unit.trim_start().to_lowercase().as_bytes().first() {
        Some(b'k') => 3,
        Some(b'm') => 6,
        Some(b'g') => 9,
        _ => 0,
    };
    decimal(number, scale).filter(|hertz| (1..=1_000_000_000_000).contains(hertz))
}

/// Rounded up.
pub fn period(hertz: i128) -> Time {
    Time::from_ps(Time::from_ms(1000).as_ps().div_ceil(hertz as u64))
}

/// `2024-03-01T12:00:00.000000125+00:00` in picoseconds from some day long ago. The zone is ignored.
pub fn instant(text: &[u8]) -> Option<i128> {
    let text = str::from_utf8(text).ok()?;
    let (date, clock) = text.split_once(['T', ' '])?;
    let three = |text: &'_ str, separator| -> Option<[String; 3]> {
        let parts: Vec<String> = text.split(separator).map(String::from).collect();
        parts.try_into().ok()
    };
    let whole = |text: &str| text.parse::<u16>().ok().map(i128::from);
    let [year, month, day] = three(date, '-')?.map(|it| whole(&it));
    let [hour, minute, second] = three(clock.split(['+', '-', 'Z']).next()?, ':')?;
    // Years that start in March have their leap day last.
    let (year, month) = (year? - i128::from(month? < 3), (month? + 9) % 12);
    let days = year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day?;
    let minutes = (days * 24 + whole(&hour)?) * 60 + whole(&minute)?;
    decimal(second.as_bytes(), PS_PER_SECOND_LOG)?.checked_add(minutes * 60_000_000_000_000)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_a_time_is_exact() {
        for text in ["0.000000250", "2.5e-7", "2,5E-07", "+.00000025"] {
            assert_eq!(decimal(text.as_bytes(), 12), Some(250_000), "{text}");
        }
        assert_eq!(decimal(b"-1.5", 3), Some(-1500));
        assert_eq!(decimal(b"1e99", 12), None);
        assert_eq!(rate("24 MHz").map(period), Some(Time::from_ps(41_667)));
    }

    #[test]
    fn dates_run_on_over_a_leap_day() {
        let before = instant(b"2024-02-29T23:59:59.999999999+00:00").unwrap();
        assert_eq!(instant(b"2024-03-01T00:00:00Z"), Some(before + 1000));
    }
}
