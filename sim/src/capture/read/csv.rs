//! Tables: Saleae's, with a row a change, and sigrok's, with a row a sample.

use super::text::Text;
use super::{Header, Signal, excerpt, number};
use crate::capture::levels::Sampler;
use anyhow::{Context, Result, bail, ensure};
use vfd_model::Time;

const MAX_COLUMNS: usize = 1024;
const MAX_HEADING_LINES: usize = 1000;
/// So many evenly spaced rows, some without a change, show that every sample has a row.
const ROWS_THAT_SHOW_A_PERIOD: usize = 32;
const SECOND: i128 = 10i128.pow(number::PS_PER_SECOND_LOG as u32);
const FORM: &str =
    "expected VCD, FST, or CSV with a heading such as `Time [s],wr_n,d0` and rows of 0 and 1";

/// What tells a row's time.
#[derive(Clone, Copy)]
enum Clock {
    /// A column, in units of 10^`scale` ps.
    Column {
        scale: i32,
    },
    /// A column that goes up by `step` a sample, and starts at `first`.
    Counter {
        step: i128,
        first: i128,
        hertz: i128,
    },
    Rows {
        hertz: i128,
    },
}

struct Table {
    separator: u8,
    columns: usize,
    time_column: Option<usize>,
    clock: Clock,
    rows: i128,
}

/// What stands above the rows.
#[derive(Default)]
struct Heading {
    hertz: Option<i128>,
    channels: Vec<String>,
    titles: Vec<u8>,
}

fn cells(line: &[u8], separator: u8) -> impl Iterator<Item = &[u8]> {
    let mut quoted = false;
    let ends_cell = move |&byte: &u8| {
        quoted ^= byte == b'"';
        byte == separator && !quoted
    };
    line.split(ends_cell).map(|mut cell| {
        // Blanks, quotes and no-break spaces.
        while let [b' ' | b'\t' | b'"' | b'\'', rest @ ..]
        | [rest @ .., b' ' | b'\t' | b'"' | b'\'']
        | [0xC2, 0xA0, rest @ ..]
        | [rest @ .., 0xC2, 0xA0] = cell
        {
            cell = rest;
        }
        cell
    })
}

fn separator(line: &[u8]) -> u8 {
    let separators = b"\t;|".iter().copied();
    (separators.into_iter())
        .find(|it| line.trim_ascii().contains(it))
        .unwrap_or(b',')
}

fn is_remark(line: &[u8]) -> bool {
    matches!(line.trim_ascii_start(), [b'#', ..] | [b';', b' ', ..])
        || line.iter().all(|byte| b" \t,;|\"".contains(byte))
}

/// As a VCD digit.
fn level(cell: &[u8]) -> Option<&'static [u8]> {
    let is = |names: &[&str]| (names.iter()).any(|it| cell.eq_ignore_ascii_case(it.as_bytes()));
    match cell {
        b"0" => Some(b"0"),
        b"1" => Some(b"1"),
        _ if is(&["0.0", "0,0", "false", "low", "l"]) => Some(b"0"),
        _ if is(&["1.0", "1,0", "true", "high", "h"]) => Some(b"1"),
        _ if is(&["x", "z"]) => Some(b"x"),
        _ => None,
    }
}

fn is_time(title: &str) -> bool {
    let title = title.to_lowercase();
    let first_word = title.split(|it: char| !it.is_alphabetic()).next();
    matches!(first_word, Some("time" | "timestamp" | "samples"))
        || title.ends_with("seconds")
        || title == "t"
}

/// Channels may be titled 0 and 1, and a row may have a remark in it.
fn is_row(line: &[u8]) -> bool {
    let cells = || cells(line, separator(line)).filter(|cell| !cell.is_empty());
    let is_value = |cell: &&[u8]| {
        level(cell).is_some() || number::decimal(cell, 0).or(number::instant(cell)).is_some()
    };
    cells().any(|cell| level(cell).is_some())
        && cells().filter(is_value).count() >= cells().count().min(2)
        && !cells().any(|cell| is_time(&String::from_utf8_lossy(cell)))
}

impl Heading {
    /// Reads up to the first row, and returns that too.
    fn read(text: &mut Text) -> Result<(Heading, Vec<u8>)> {
        let mut heading = Heading::default();
        for _ in 0..MAX_HEADING_LINES {
            let Some(line) = text.line()? else { break };
            let words = String::from_utf8_lossy(line);
            let (key, value) = words.split_once(':').unwrap_or_default();
            let key = key.to_lowercase();
            if key.contains("samplerate") {
                heading.hertz = number::rate(value);
            } else if key.contains("channels (") {
                let names = value
                    .split([',', ';', '\t'])
                    .map(|it| it.trim_matches([' ', '"']).into());
                heading.channels = names.collect();
            } else if is_row(line) && !heading.lists(line) {
                return Ok((heading, line.into()));
            } else if !is_remark(line) {
                heading.titles = line.into();
            }
        }
        bail!("no row of levels was found; {FORM}")
    }

    /// Whether this is a title row of channels that are named 0, 1, 2...
    fn lists(&self, line: &[u8]) -> bool {
        let names = self.channels.iter().map(String::as_bytes);
        self.titles.is_empty() && cells(line, separator(line)).eq(names)
    }

    fn table(&self, first_row: &[u8]) -> Result<(Table, Header)> {
        let separator = separator(first_row);
        let row: Vec<&[u8]> = cells(first_row, separator).collect();
        ensure!(
            row.len() <= MAX_COLUMNS,
            "there are more columns than the limit of {MAX_COLUMNS}"
        );
        let titles: Vec<_> =
            (cells(&self.titles, separator).map(String::from_utf8_lossy)).collect();
        let time_column = titles.iter().take(row.len()).position(|it| is_time(it));
        let clock = match time_column {
            Some(column) => self.clock(&titles[column], row[column])?,
            None => Clock::Rows {
                hertz: self.hertz.context(
                    "the table has neither a time column nor a `; Samplerate: 1 MHz` line; \
                     export it with one of them, or title its time column `Time [s]`",
                )?,
            },
        };
        let (mut signals, mut notes) = (Vec::new(), Vec::new());
        let columns = (0..row.len()).filter(|&column| Some(column) != time_column);
        for (channel, column) in columns.enumerate() {
            let title = titles.get(column).map(|it| &**it);
            let name = (title.filter(|it| !it.is_empty() && !it.eq_ignore_ascii_case("logic")))
                .or(self.channels.get(channel).map(String::as_str));
            let name = name.map_or_else(|| format!("column{}", column + 1), String::from);
            if level(row[column]).is_some() {
                signals.push(Signal {
                    scope: "".into(),
                    name,
                    range: (0, 0),
                    net: column,
                });
            } else if title.is_some_and(|it| !it.is_empty()) {
                notes.push(format!(
                    "the column {name:?} does not start with 0 or 1, and is left out"
                ));
            }
        }
        let table = Table {
            separator,
            columns: signals.last().map_or(0, |it| it.net + 1),
            time_column,
            clock,
            rows: 0,
        };
        let header = Header {
            signals,
            notes,
            sample_period: self.hertz.map(number::period),
            label: None,
        };
        Ok((table, header))
    }

    fn clock(&self, title: &str, first: &[u8]) -> Result<Clock> {
        let mut words = title.split(|it: char| !it.is_alphabetic());
        let scale = words.find_map(number::unit);
        let Some(hertz) = self.hertz else {
            ensure!(
                !title.eq_ignore_ascii_case("samples"),
                "the table counts samples, but has no `; Samplerate: 1 MHz` line; add one"
            );
            let scale = scale.unwrap_or(number::PS_PER_SECOND_LOG);
            return Ok(Clock::Column { scale });
        };
        if title.eq_ignore_ascii_case("samples") {
            let (step, first) = (1, 0);
            return Ok(Clock::Counter { step, first, hertz });
        }
        // sigrok picks the largest unit that holds a period. Version 0.5 adds up periods cut to
        // whole units, from one period on, and so runs 2 % slow at 24 MHz.
        let thousands = (0..=4).find(|&it| 1000i128.pow(it) >= hertz).unwrap_or(4);
        let step = 1000i128.pow(thousands) / hertz;
        Ok(match number::decimal(first, 0) {
            Some(first) if first == step => Clock::Counter { step, first, hertz },
            _ => Clock::Column {
                scale: scale.unwrap_or(number::PS_PER_SECOND_LOG - 3 * thousands as i32),
            },
        })
    }
}

impl Table {
    /// Of the next row, in picoseconds.
    fn time(&mut self, line: &[u8]) -> Result<i128> {
        let cell = (self.time_column)
            .and_then(|column| cells(line, self.separator).nth(column))
            .unwrap_or_default();
        let of_sample = |sample: i128, hertz: i128| {
            Some(sample.checked_mul(SECOND)?.checked_add(hertz / 2)? / hertz)
        };
        self.rows += 1;
        match self.clock {
            Clock::Column { scale } => {
                number::decimal(cell, scale).or_else(|| number::instant(cell))
            }
            Clock::Counter { step, first, hertz } => (number::decimal(cell, 0))
                .and_then(|count| of_sample(count.checked_sub(first)? / step, hertz)),
            Clock::Rows { hertz } => of_sample(self.rows - 1, hertz),
        }
        .with_context(|| {
            format!(
                "{} is not a time; write one such as 0.000125",
                excerpt(cell)
            )
        })
    }

    fn period(&mut self, first_row: Vec<u8>, text: &mut Text) -> Result<Option<Time>> {
        let mut lines = vec![first_row];
        while lines.len() < ROWS_THAT_SHOW_A_PERIOD {
            match text.line()? {
                Some(line) => lines.push(line.into()),
                None => return Ok(None),
            }
        }
        let times: Vec<i128> = lines.iter().map_while(|it| self.time(it).ok()).collect();
        let steps = || times.windows(2).map(|it| it[1].saturating_sub(it[0]));
        let (least, most) = (steps().min().unwrap_or(0), steps().max().unwrap_or(0));
        let repeats = lines.windows(2).any(|pair| {
            let pairs = cells(&pair[0], self.separator).zip(cells(&pair[1], self.separator));
            (pairs.enumerate()).all(|(column, (a, b))| a == b || Some(column) == self.time_column)
        });
        let is_even = times.len() == lines.len() && least > 0 && most - least <= least / 10;
        let period = u64::try_from(most).ok().map(Time::from_ps);
        Ok(period.filter(|_| is_even && repeats))
    }
}

pub fn parse(text: &mut Text, sampler: Option<&mut Sampler>) -> Result<Header> {
    let (heading, mut row) = Heading::read(text)?;
    let (mut table, mut header) = heading.table(&row)?;
    let Some(sampler) = sampler else {
        if header.sample_period.is_none() {
            header.sample_period = table.period(row, text)?;
        }
        return Ok(header);
    };
    loop {
        let found = cells(&row, table.separator).take(table.columns);
        let is_short = found
            .enumerate()
            .filter(|it| !it.1.is_empty())
            .last()
            .map(|it| it.0 + 1)
            < Some(table.columns);
        if text.is_cut() && is_short {
            sampler.note_cut();
            break;
        }
        if sampler.move_to(table.time(&row)?)?.is_break() {
            break;
        }
        let mut cells = cells(&row, table.separator);
        for column in 0..table.columns {
            let cell = cells.next().context("this row has too few cells")?;
            if sampler.wants(column) {
                let level = level(cell).with_context(|| {
                    let (cell, place) = (excerpt(cell), column + 1);
                    format!("{cell} in column {place} is not a level; expected 0 or 1")
                })?;
                sampler.change(column, level)?;
            }
        }
        drop(cells);
        loop {
            match text.line()? {
                Some(line) if is_remark(line) || line == heading.titles => continue,
                Some(line) => line.clone_into(&mut row),
                None => return Ok(header),
            }
            break;
        }
    }
    Ok(header)
}
