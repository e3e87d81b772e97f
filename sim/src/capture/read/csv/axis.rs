//! Which columns tell the time, and for which signals.

use super::super::text::decode;
use super::super::units::{self, Step};
use super::super::{number, title};
use super::column;
use super::heading::Heading;
use super::time_title::{self, Unit};
use anyhow::{Result, bail};

/// Bare numbers are compared with so many decimals.
const DECIMALS: u32 = 15;
/// A bus may well rise a few times running.
const RISES_THAT_SHOW_A_TIME: usize = 8;

/// A column of times or sample numbers.
#[derive(Clone, Debug)]
pub struct Axis {
    pub column: usize,
    pub unit: Unit,
    /// Whether only its numbers speak for it.
    pub is_guessed: bool,
    /// Whether it says how long something took, and not when.
    holds_lengths: bool,
}

/// From each of a column's first cells to the next. It is empty unless all of them could be times.
struct Steps(Vec<i128>);

impl Steps {
    fn of(heading: &Heading, column: usize) -> Steps {
        let time = |cell: &[u8]| {
            let with_unit = || {
                let text = decode(cell);
                let (count, unit) = number::split_unit(&text);
                Step::parse(unit)?.times(count.as_bytes())
            };
            (number::decimal(cell, DECIMALS as i32).or_else(with_unit))
                .or_else(|| number::instant(cell))
        };
        let times: Option<Vec<i128>> = heading.first_cells(column).map(time).collect();
        let times = times.filter(|it| it.len() > 2).unwrap_or_default();
        Steps((times.windows(2).map(|it| it[1].saturating_sub(it[0]))).collect())
    }

    fn count_the_rows(&self) -> bool {
        !self.0.is_empty() && self.0.iter().all(|&it| it == 10i128.pow(DECIMALS))
    }

    /// Now and then, two rows may share a time.
    fn rise(&self) -> bool {
        let rises = self.0.iter().filter(|&&it| it > 0).count();
        2 * rises > self.0.len() && self.0.iter().all(|&it| it >= 0)
    }

    fn fall_or_stand(&self) -> bool {
        self.0.iter().any(|&it| it < 0) || self.0.iter().max() == Some(&0)
    }

    fn are_many_and_uneven(&self) -> bool {
        let (least, most) = (self.0.iter().min(), self.0.iter().max());
        self.0.len() >= RISES_THAT_SHOW_A_TIME && most.map(|it| it - it / 3) > least.copied()
    }
}

/// Every column of times or sample numbers, whether it will be used or not.
pub fn all(heading: &Heading) -> Result<Vec<Axis>> {
    let mut axes = Vec::new();
    for (column, title) in heading.titles.iter().enumerate() {
        if title.is_ignored
            || !(heading.could_be_time(column) || column == 0 && is_plainly_time(&title.text))
        {
            continue;
        }
        let is_untitled = ["", "#", "source"].contains(&title.text.to_lowercase().as_str());
        let (name, bracket) = units::split_brackets(&title.text).unwrap_or((&title.text, ""));
        let steps = Steps::of(heading, column);
        // `Width (us)` has a time's unit too.
        let mut holds_lengths = !name.is_empty()
            && !is_untitled
            && time_title::parse(name, column).is_none()
            && steps.fall_or_stand();
        let below = time_title::unit(&title.unit);
        let unit = match (time_title::parse(&title.text, column), below) {
            (Some(Unit::Known(above)), Unit::Known(below)) if above != below => bail!(
                "the title {:?} and the unit {:?} under it disagree; correct one of them",
                title.text,
                title.unit
            ),
            (Some(Unit::Missing), below) => below,
            (Some(Unit::Unknown(_)) | None, below @ Unit::Known(_)) => below,
            (Some(unit), _) | (None, unit @ Unit::Samples) => unit,
            (None, _) if is_untitled && steps.count_the_rows() => Unit::Samples,
            (None, _) if Step::parse(bracket).is_some() && steps.fall_or_stand() => {
                holds_lengths = true;
                Unit::Missing
            }
            (None, _) => continue,
        };
        axes.push(Axis {
            column,
            unit,
            is_guessed: false,
            holds_lengths,
        });
    }
    let counts_rows =
        |it: &Axis| it.unit == Unit::Samples && Steps::of(heading, it.column).count_the_rows();
    if heading.titles.len() > 1 && axes.iter().all(|it| it.holds_lengths || counts_rows(it)) {
        let is_free = |column: &usize| axes.iter().all(|it| it.column != *column);
        let mut free = (0..heading.titles.len()).filter(is_free);
        let guessed = free.find_map(|column| guess(heading, column));
        axes.extend(guessed);
        axes.sort_by_key(|it| it.column);
    }
    Ok(axes)
}

/// Such a column is no signal, even if it stays at 0.
fn is_plainly_time(title: &str) -> bool {
    let has_unit = matches!(time_title::parse(title, 0), Some(Unit::Known(_)));
    let title = title.to_lowercase();
    ["time", "samples"].contains(&title.as_str()) || has_unit && title.len() > "ms".len()
}

/// A column whose title says nothing of time, but whose numbers do.
fn guess(heading: &Heading, column: usize) -> Option<Axis> {
    let (title, steps) = (&heading.titles[column], Steps::of(heading, column));
    let is_signal = column::has_unit(title) || title::split_range(&title.text).is_some();
    // Further right, what rises evenly is as likely a counter, and the rows tell the same.
    let is_time = steps.rise() && (column == 0 || steps.are_many_and_uneven());
    let bracket = units::split_brackets(&title.text);
    (is_time && !is_signal && !title.is_ignored).then(|| Axis {
        column,
        unit: time_title::unit(bracket.map_or(&title.unit, |it| it.1)),
        is_guessed: true,
        holds_lengths: false,
    })
}

/// The axis of the signal in this column. Where channels have times of their own, those stand
/// before them, unless the table ends with one and does not begin with one.
pub fn of_signal<'a>(column: usize, axes: &'a [Axis], signals: &[usize]) -> Option<&'a Axis> {
    let mut axes: Vec<&Axis> = axes.iter().filter(|it| !it.holds_lengths).collect();
    if axes.iter().any(|it| it.unit != Unit::Samples) {
        axes.retain(|it| it.unit != Unit::Samples);
    }
    let signals_before = |axis: &Axis| signals.partition_point(|&it| it < axis.column);
    let mut runs = axes.chunk_by(|a, b| signals_before(a) == signals_before(b));
    let (first, last) = (axes.first()?, axes.last()?);
    let trails = signals_before(first) > 0 && signals_before(last) == signals.len();
    let run = match trails {
        true => runs.find(|run| run[0].column > column),
        false => runs.rfind(|run| run[0].column < column || run[0].column == first.column),
    }?;
    let known = run.iter().find(|it| matches!(it.unit, Unit::Known(_)));
    known.or(run.first()).copied()
}
