//! Decimal numbers, read exactly: a float would move an edge that is just at its limit.

pub const PS_PER_SECOND_LOG: i32 = 12;
/// So many digits always fit in 64 bits.
const SHORT: usize = 19;

/// Whether it is negative, and the rest.
#[inline]
fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [b'-', rest @ ..] | [0xE2, 0x88, 0x92, rest @ ..] => (true, rest),
        [b'+', rest @ ..] => (false, rest),
        _ => (false, text),
    }
}

pub fn unsigned(text: &[u8]) -> &[u8] {
    split_sign(text).1
}

pub fn starts_with_one(text: &[u8]) -> bool {
    matches!(
        unsigned(text),
        [b'0'..=b'9', ..] | [b'.' | b',', b'0'..=b'9', ..]
    )
}

/// The number times 10^`scale`, rounded. It may have a sign, a point or comma, and an exponent.
#[inline]
pub fn decimal(text: &[u8], mut scale: i32) -> Option<i128> {
    let (negative, text) = split_sign(text);
    let (mut short, mut long, mut count, mut in_fraction) = (0u64, None::<i128>, 0, false);
    for (index, &byte) in text.iter().enumerate() {
        match byte {
            b'0'..=b'9' => {
                if count < SHORT {
                    short = short * 10 + u64::from(byte - b'0');
                } else {
                    let tens = long.unwrap_or(short.into()).checked_mul(10)?;
                    long = Some(tens.checked_add((byte - b'0').into())?);
                }
                count += 1;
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
    let digits = long.unwrap_or(short.into());
    let size = match 10i128.checked_pow(scale.unsigned_abs()) {
        _ if count == 0 => return None,
        power if scale >= 0 => digits.checked_mul(power?)?,
        Some(power) => digits.checked_add(power / 2)? / power,
        None => 0,
    };
    Some(if negative { -size } else { size })
}

/// `-1.5e3 ns` as `-1.5e3` and `ns`.
pub fn split_unit(text: &str) -> (&str, &str) {
    let text = text.trim();
    let bytes = text.as_bytes();
    let mut end = bytes.len() - unsigned(bytes).len();
    loop {
        end += match bytes[end..] {
            [b'0'..=b'9' | b'.' | b',', ..] => 1,
            [b'e' | b'E', b'+' | b'-' | b'0'..=b'9', ..] if end > 0 => 2,
            _ => return (&text[..end], text[end..].trim_start()),
        }
    }
}

/// `1,234,567.8` without its `mark`s, if each of them sets off three digits.
pub fn ungrouped(text: &str, mark: char) -> Option<String> {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let mut groups = text.split(mark);
    let first = unsigned(groups.next()?.as_bytes());
    let opens = matches!(first, [b'1'..=b'9', rest @ ..] if rest.len() < 3);
    let is_grouped = opens && first.iter().all(u8::is_ascii_digit) && text.contains(mark);
    (is_grouped && groups.all(|it| digits(it) == 3)).then(|| text.replace(mark, ""))
}

/// `2024-03-01T12:00:00.000000125+00:00`, or the time of day alone, in picoseconds from some day
/// long ago. The zone is ignored.
pub fn instant(text: &[u8]) -> Option<i128> {
    let text = str::from_utf8(text).ok().filter(|it| it.contains(':'))?;
    let (date, clock) = text.split_once(['T', ' ']).unwrap_or(("1-1-1", text));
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
        let long = "0.00000025000000000000000000";
        for text in ["0.000000250", "2.5e-7", "2,5E-07", "+.00000025", long] {
            assert_eq!(decimal(text.as_bytes(), 12), Some(250_000), "{text}");
        }
        assert_eq!(decimal(b"-1.5", 3), Some(-1500));
        assert_eq!(decimal(b"1e99", 12), None);
        assert_eq!(decimal(b"-.", 12), None);
    }

    #[test]
    fn only_threes_are_groups() {
        assert_eq!(ungrouped("-1,234,567.8", ',').unwrap(), "-1234567.8");
        for text in ["0,123", "1,23", "1234,567", "1,2345", "123"] {
            assert_eq!(ungrouped(text, ','), None, "{text}");
        }
    }

    #[test]
    fn dates_run_on_over_a_leap_day() {
        let before = instant(b"2024-02-29T23:59:59.999999999+00:00").unwrap();
        assert_eq!(instant(b"2024-03-01T00:00:00Z"), Some(before + 1000));
    }
}
