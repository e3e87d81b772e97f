//! What the numbers of a time column count.

use super::super::text::decode;
use super::super::units::Step;
use super::super::{Hints, excerpt, number};
use super::axis::Axis;
use super::heading::Heading;
use super::row::{Row, Separator};
use super::time_title::Unit;
use anyhow::{Context, Result, bail, ensure};

/// What may set off thousands, beside a point and a comma.
const GROUP_MARKS: [char; 6] = [' ', '\u{A0}', '\u{202F}', '\u{2009}', '\'', '’'];
/// A tool may write its first or its last time twice.
const REPEATS_WORTH_A_NOTE: u64 = 3;

/// What a whole column of times shows of how they are written.
#[derive(Clone, Debug, Default)]
pub struct Spelling {
    /// The decimal sign, once a cell has proved it.
    point: Option<u8>,
    has_fractions: bool,
    /// Of the latest number without a mark.
    whole_digits: usize,
    /// The first cell such as `1,260`, which can be read either way.
    doubtful: Option<Vec<u8>>,
    latest: Vec<u8>,
    /// How many rows have the time of the one before.
    repeats: u64,
    /// Those of them at the very end, which only pad a column that is shorter than another.
    padding: u64,

    rows: u64,
}

impl Spelling {
    #[inline]
    pub fn see(&mut self, cell: &[u8]) {
        let repeats = !cell.is_empty() && cell == self.latest;
        self.repeats += u64::from(repeats);
        self.padding = if repeats { self.padding + 1 } else { 0 };
        self.rows += u64::from(!cell.is_empty());
        cell.clone_into(&mut self.latest);
        match cell {
            _ if self.point.is_some() && self.has_fractions => {}
            [] | [b'0'] => {}
            [b'1'..=b'9', ..] if cell.iter().all(u8::is_ascii_digit) => {
                self.whole_digits = cell.len()
            }
            _ => self.examine(cell),
        }
    }

    fn examine(&mut self, cell: &[u8]) {
        const FINE: u32 = 15;
        let text = decode(cell);
        let count = number::split_unit(&text).0;
        let marks: Vec<u8> = count.bytes().filter(|it| b".,".contains(it)).collect();
        let ungrouped = |mark: u8| number::ungrouped(count, mark.into());
        let point = match marks[..] {
            [] => None,
            [mark] if ungrouped(mark).is_some() && !count.contains(['e', 'E']) => {
                // After 920 it cannot be one and a bit.
                let goes_back = count.len() - ".000".len() < self.whole_digits;
                if self.point.is_none() && !goes_back {
                    self.doubtful.get_or_insert_with(|| cell.into());
                }
                goes_back.then(|| other_mark(mark))
            }
            [first, .., last] if first == last => Some(other_mark(first)),
            [.., last] => Some(last),
        };
        self.point = self.point.or(point);
        let bare = self.point.and_then(|it| ungrouped(other_mark(it)));
        let value = number::decimal(bare.as_deref().unwrap_or(count).as_bytes(), FINE as i32);
        let is_sure = self.point.is_some() || marks.is_empty();
        self.has_fractions |= is_sure && value.is_some_and(|it| it % 10i128.pow(FINE) != 0);
    }
}

fn other_mark(mark: u8) -> u8 {
    if mark == b'.' { b',' } else { b'.' }
}

/// Tells a row's time.
#[derive(Clone, Debug)]
pub struct Clock {
    /// Without one, each row is a sample.
    pub column: Option<usize>,
    /// None if each cell has its own unit.
    step: Option<Step>,
    /// In picoseconds.
    start: i128,
    /// What would set off thousands.
    group_mark: Option<u8>,
    /// The time of a sample, if it counts them.
    pub sample: Option<Step>,
}

impl Clock {
    pub fn of_rows(heading: &Heading, hints: &Hints, notes: &mut Vec<String>) -> Result<Clock> {
        let stated = heading.facts.sample();
        let step = hints
            .step(stated)?
            .or(hints.sample_step(stated).ok())
            .context(
                "the table has neither a time column nor a sample rate. Title its time column \
             `Time [s]`, or if each row is a sample, give its period, as in --sample-period 1us",
            )?;
        if stated.is_none() && heading.titles.len() > 1 {
            notes.push(
                "no column tells the time, so each row is taken for one sample; \
                 title the time column `Time [s]` if there is one"
                    .into(),
            );
        }
        Ok(Clock {
            column: None,
            ..Clock::of_samples(0, step, heading)
        })
    }

    fn of_samples(column: usize, step: Step, heading: &Heading) -> Clock {
        Clock {
            start: heading.facts.start,
            sample: Some(step),
            ..Clock::of_times(column, Some(step))
        }
    }

    fn of_times(column: usize, step: Option<Step>) -> Clock {
        Clock {
            column: Some(column),
            step,
            start: 0,
            group_mark: None,
            sample: None,
        }
    }

    pub fn new(
        axis: &Axis,
        spelling: &Spelling,
        heading: &Heading,
        hints: &Hints,
        notes: &mut Vec<String>,
    ) -> Result<Clock> {
        if axis.is_guessed {
            notes.push(format!(
                "no title names the time, so it is taken from column {}, which rises; \
                 title the right one `Time [s]` if that is wrong",
                axis.column + 1
            ));
        }
        if spelling.repeats >= REPEATS_WORTH_A_NOTE {
            // sigrok-cli 0.7 writes such a table when it converts a VCD file.
            ensure!(
                spelling.repeats + 1 < spelling.rows,
                "every row has the same time. Export the capture as VCD, or with a row for each \
                 sample and no time column"
            );
        }
        if spelling.repeats - spelling.padding >= REPEATS_WORTH_A_NOTE {
            notes.push(format!(
                "{} rows have the time of the row before, and only the last levels at each time \
                 count. If a spreadsheet has rounded the times, give the file that it opened",
                spelling.repeats
            ));
        }
        let doubtful = spelling
            .doubtful
            .as_ref()
            .filter(|_| spelling.point.is_none());
        let is_european = heading.separator == Separator::Byte(b';');
        if let Some(cell) = doubtful.filter(|it| it.contains(&b',') || is_european) {
            notes.push(format!(
                "times such as {} are taken to have three decimals; if they are whole numbers, give \
                 a --time-unit a thousand times as long",
                excerpt(cell)
            ));
        }
        let is_whole = !spelling.has_fractions && doubtful.is_none();
        let mut axis = axis.clone();
        // Whatever the title says, samples have no fractions.
        if axis.unit == Unit::Samples && spelling.has_fractions {
            axis.unit = Unit::Missing;
        }
        Ok(Clock {
            group_mark: spelling.point.map(other_mark),
            ..Clock::in_its_unit(&axis, is_whole, heading, hints, notes)?
        })
    }

    fn in_its_unit(
        axis: &Axis,
        is_whole: bool,
        heading: &Heading,
        hints: &Hints,
        notes: &mut Vec<String>,
    ) -> Result<Clock> {
        let (column, facts) = (axis.column, &heading.facts);
        let samples = |step| Ok(Clock::of_samples(column, step, heading));
        let times = |step| Ok(Clock::of_times(column, Some(step)));
        match hints.step(facts.sample())? {
            Some(step) if axis.unit == Unit::Samples => return samples(step),
            Some(step) => return times(step),
            None => {}
        }
        let unitless = Clock::of_times(column, None);
        let has_own_unit =
            |it: &[u8]| unitless.spelled_time(it).is_some() && number::decimal(it, 0).is_none();
        let (title, sample) = (
            &heading.titles[column].text,
            hints.sample_step(facts.sample()),
        );
        let sigrok = facts.hertz.filter(|_| facts.is_like_sigrok && is_whole);
        let sigrok = sigrok.map(|hertz| Clock::of_sigrok(column, hertz, heading));
        let mut guess = |what: &str| {
            notes.push(format!(
                "the time column {title:?} names no unit, so it is taken to count {what}; \
                 --time-unit sets another"
            ));
        };
        match (&axis.unit, sigrok) {
            (Unit::Samples, _) => samples(sample?),
            (Unit::Known(step), Some((unit, clock))) if *step == unit => Ok(clock),
            (Unit::Known(step), _) => times(*step),
            _ if heading.first_cells(column).any(has_own_unit) => Ok(unitless),
            (Unit::Unknown(unit), _) => {
                bail!("the time's unit {unit:?} is not known; say what it is, as in --time-unit us")
            }
            (Unit::Missing, _) if facts.time_unit.is_some() => {
                Ok(Clock::of_times(column, facts.time_unit))
            }
            (Unit::Missing, Some((unit, clock))) => {
                if !facts.is_from_sigrok {
                    guess(&format!("steps of {}, as sigrok's does", unit.period()));
                }
                Ok(clock)
            }
            (Unit::Missing, None) if is_whole => {
                ensure!(
                    sample.is_ok(),
                    "the time column {title:?} has whole numbers and names no unit; give one, as in \
                     --time-unit us, or for sample numbers --sample-period 1us"
                );
                guess("samples");
                samples(sample?)
            }
            (Unit::Missing, None) => {
                guess("seconds");
                times(Step::SECOND)
            }
        }
    }

    /// sigrok picks the largest unit that holds a period, which is returned too. Version 0.5 adds
    /// up periods cut to whole units, from one period on, and so runs 2 % slow at 24 MHz.
    fn of_sigrok(column: usize, hertz: i128, heading: &Heading) -> (Step, Clock) {
        let thousands = (0..=4).find(|&it| 1000i128.pow(it) >= hertz).unwrap_or(4);
        let (unit, count) = (
            Step::of_hertz(1000i128.pow(thousands)),
            1000i128.pow(thousands) / hertz,
        );
        let first = heading.first_cells(column).next();
        if first.and_then(|it| number::decimal(it, 0)) != Some(count) {
            return (unit, Clock::of_times(column, Some(unit)));
        }
        let step = Step::of_hertz(hertz * count);
        let start = -step.count(count).unwrap_or(0);
        (
            unit,
            Clock {
                start,
                ..Clock::of_times(column, Some(step))
            },
        )
    }

    /// Of the row with this index, in picoseconds.
    #[inline]
    pub fn time(&self, row: &Row, index: u64) -> Result<i128> {
        let cell = self.column.map_or(&[][..], |it| row.cell(it));
        let time = match (self.column, self.step) {
            (None, Some(step)) => step.count(index.into()),
            (_, Some(step)) if !self.group_mark.is_some_and(|it| cell.contains(&it)) => {
                step.times(cell)
            }
            _ => None,
        };
        let time = time.or_else(|| self.spelled_time(cell));
        time.and_then(|it| it.checked_add(self.start))
            .with_context(|| {
                let cell = excerpt(cell);
                format!("{cell} is not a time; write one such as 0.000125 or 125 us")
            })
    }

    /// One with a unit, with its thousands set off, or with a date.
    fn spelled_time(&self, cell: &[u8]) -> Option<i128> {
        let text = decode(cell);
        let (bare, _) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
        let mut marks = GROUP_MARKS
            .into_iter()
            .chain(self.group_mark.map(char::from));
        let ungrouped = marks.find_map(|mark| number::ungrouped(bare.trim_end(), mark));
        let text = ungrouped.map_or(text.clone(), |it| (it + &text[bare.len()..]).into());
        let time = match number::split_unit(&text) {
            (count, "") => match self.step {
                Some(step) => step.times(count.as_bytes()),
                None => number::decimal(count.as_bytes(), 15).filter(|&it| it == 0),
            },
            (count, unit) if unit.starts_with(char::is_alphabetic) => {
                Step::parse(unit)?.times(count.as_bytes())
            }
            _ => None,
        };
        time.or_else(|| number::instant(cell))
    }
}
