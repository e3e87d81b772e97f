//! Whether a title is that of a time column, and the unit that it names.

use super::super::title;
use super::super::units::{self, Step};

#[rustfmt::skip]
const TIME: [&str; 15] = [
    "time", "timestamp", "zeit", "temps", "tiempo", "tempo", "tijd", "tid", "czas", "čas", "aika",
    "время", "时间", "時間", "시간",
];
#[rustfmt::skip]
const SAMPLES: [&str; 13] = [
    "sample", "samples", "samplenum", "tick", "ticks", "cycle", "cycles", "index", "idx",
    "sequence", "point", "nr", "no",
];
#[rustfmt::skip]
const FILLERS: [&str; 19] = [
    "in", "unit", "units", "axis", "stamp", "elapsed", "relative", "rel", "absolute", "abs", "utc",
    "number", "num", "count", "buffer", "window", "value", "sim", "clock",
];
/// These may stand beside a word for time, and say nothing of its unit.
#[rustfmt::skip]
const QUALIFIERS: [&str; 17] = [
    "since", "from", "of", "start", "trigger", "capture", "offset", "total", "tag", "tags", "date",
    "local", "iso", "host", "system", "ch", "channel",
];
/// A column of these does not say when anything happened.
const LENGTHS: [&str; 6] = [
    "delta",
    "diff",
    "difference",
    "step",
    "interval",
    "duration",
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unit {
    Known(Step),
    Samples,
    Missing,
    Unknown(String),
}

/// A micro sign that a wrong code page has spoilt must not vanish, and leave seconds.
fn is_letter(it: char) -> bool {
    let is_punctuation = matches!(
        it,
        '×' | '·' | '\u{2000}'..='\u{206F}' | '\u{3000}'..='\u{303F}' | '\u{FF00}'..='\u{FF65}'
    );
    it.is_alphabetic() || it == '?' || !(it.is_ascii() || it.is_whitespace() || is_punctuation)
}

/// Runs of letters and runs of digits, in lower case. `TimeUs` is two words.
fn words(text: &str) -> Vec<String> {
    let text: Vec<char> = text.to_lowercase().chars().collect();
    let class = |it: &char| (is_letter(*it), it.is_ascii_digit());
    let runs = text.chunk_by(|a, b| class(a) == class(b));
    let mut words = Vec::new();
    for run in runs.filter(|run| class(&run[0]) != (false, false)) {
        let word = String::from_iter(run);
        let unit = ["timestamp", "time"]
            .iter()
            .find_map(|it| word.strip_prefix(it));
        match unit.filter(|it| Step::parse(it).is_some()) {
            Some(unit) => words.extend(["time".into(), unit.into()]),
            None => words.push(word),
        }
    }
    words
}

/// The unit in a title's brackets, or in a row of units.
pub fn unit(text: &str) -> Unit {
    let text = units::split_brackets(text).map_or(text, |it| it.1);
    let mut rest = words(text);
    rest.retain(|it| !FILLERS.contains(&it.as_str()));
    match Step::parse(text).or_else(|| Step::parse(&rest.join(" "))) {
        Some(step) => Unit::Known(step),
        None if rest.is_empty() => Unit::Missing,
        None if rest.iter().all(|it| SAMPLES.contains(&it.as_str())) => Unit::Samples,
        None => Unit::Unknown(text.into()),
    }
}

/// Whether it is nothing but a unit, as `Second` and `(ms)` are.
pub fn is_only_a_unit(text: &str) -> bool {
    let is_time = |word: &String| TIME.contains(&word.as_str());
    let name = units::split_brackets(text).map_or("", |it| it.0);
    let is_unit = matches!(unit(text), Unit::Known(_)) || text.eq_ignore_ascii_case("sequence");
    is_unit && name.is_empty() && !words(text).iter().any(is_time)
}

/// None for any other column.
pub fn parse(text: &str, column: usize) -> Option<Unit> {
    let (name, bracket) = units::split_brackets(text).unwrap_or((text, ""));
    let mut rest = words(name);
    let has = |list: &[&str]| rest.iter().any(|it| list.contains(&it.as_str()));
    if has(&LENGTHS) || title::split_range(text).is_some() {
        return None;
    }
    let is_named = has(&TIME);
    let first = rest.first().map(String::as_str);
    let is_lettered = first == Some("t") || first == Some("x") && column == 0;
    if !is_named && !is_lettered {
        return match (unit(name), unit(bracket)) {
            // Min is more often a minimum.
            _ if rest == ["min"] => None,
            (Unit::Known(_), _) if name.starts_with(|it: char| !it.is_alphabetic()) => None,
            (found @ (Unit::Known(_) | Unit::Samples), Unit::Missing) => Some(found),
            (_, found @ Unit::Known(_)) => Some(found),
            _ => None,
        };
    }
    // A sample time is not a count of samples.
    rest.drain(..usize::from(is_lettered || first == Some("sample")));
    if has_an_index(name) {
        rest.retain(|it| !is_number(it));
    }
    let unit_in = |mut words: Vec<String>| {
        let says_more = |it: &String| !TIME.iter().chain(&QUALIFIERS).any(|word| word == it);
        words.retain(|it| !is_named || says_more(it));
        match &words[..] {
            // T0 is a pin, and Time2 the second of several.
            [only] if is_named && is_number(only) => Unit::Missing,
            _ => unit(&words.join(" ")),
        }
    };
    match unit(bracket) {
        Unit::Unknown(_) if unit_in(words(bracket)) == Unit::Missing => Some(unit_in(rest)),
        Unit::Missing => match unit_in(rest) {
            Unit::Unknown(_) if !is_named => None,
            found => Some(found),
        },
        found => Some(found),
    }
}

fn is_number(word: &str) -> bool {
    word.parse::<u32>().is_ok()
}

/// `time2_us` is the second of several, and does not count steps of 2 us as `time_2us` does.
fn has_an_index(name: &str) -> bool {
    let pieces: Vec<&str> = name.split(|it: char| it.is_ascii_digit()).collect();
    let [before, after] = pieces[..] else {
        return false;
    };
    before.ends_with(|it: char| it.is_alphabetic() || it == '_')
        && after.starts_with(['_', ' '])
        && matches!(unit(after), Unit::Known(_))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_title_says_whether_it_is_the_time_and_in_what() {
        let microsecond = Some(Unit::Known(Step::parse("us").unwrap()));
        for title in [
            "Time (usec)",
            "time_us",
            "TimeUs",
            "t/µs",
            "Time in microseconds",
            "time unit: us",
            "Elapsed time [1e-6 s]",
            "micros",
            "Zeit [μs]",
            "Zaman (us)",
            "timestamp_us",
            "time2_us",
            "t_2_us",
            "time_ch3_us",
            "Time since start in us",
        ] {
            assert_eq!(parse(title, 1), microsecond, "{title}");
        }
        for title in ["Sample in Buffer", "Sample #", "ticks", "Time (samples)"] {
            assert_eq!(parse(title, 1), Some(Unit::Samples), "{title}");
        }
        for title in [
            "TIME",
            "x-axis",
            "t",
            "Time2",
            "Timestamp (UTC)",
            "Sample Time",
            "Time since start",
            "Time Tags (Channel 1)",
        ] {
            assert_eq!(parse(title, 0), Some(Unit::Missing), "{title}");
        }
        for title in [
            "T0",
            "TX",
            "X",
            "timeout",
            "Delta time (s)",
            "time[15:0]",
            "Min",
            "5 us",
        ] {
            assert_eq!(parse(title, 1), None, "{title}");
        }
        for unit in ["?s", "\u{FFFD}s", "┬╡s", "£s"] {
            let title = format!("Time ({unit})");
            assert_eq!(parse(&title, 0), Some(Unit::Unknown(unit.into())));
        }
        assert_eq!(parse("time_2us", 0), Step::parse("2us").map(Unit::Known));
    }
}
