//! Tables, with a row for each change or for each sample. A survey of the whole file settles what
//! each column holds, since a bus may rest at 0 for most of it.

mod axis;
mod clock;
mod column;
mod facts;
mod heading;
mod row;
mod time_title;
mod values;

use super::text::Text;
use super::{Bytes, Header, Hints, Kind, Origin, SIGNALTAP_TIMES, number};
use crate::capture::levels::Sampler;
use anyhow::{Context, Result, ensure};
use axis::Axis;
use clock::{Clock, Spelling};
use column::{Content, Evidence};
use heading::Heading;
use row::{COMMA, Row, is_remark};
use vfd_model::Time;

/// So many evenly spaced rows, some without a change, show that every sample has a row.
const ROWS_THAT_SHOW_A_PERIOD: usize = 32;
/// What Vivado's ILA writes before the probes.
const ILA_COLUMNS: [&str; 4] = ["Sample in Buffer", "Sample in Window", "TRIGGER", "GAP"];

pub struct Table {
    heading: Heading,
    groups: Vec<Group>,
}

/// The signals that one clock times.
struct Group {
    clock: Clock,
    columns: Vec<(usize, Content)>,
}

/// Goes through the rows.
struct Rows<'a> {
    text: Text<'a>,
    heading: &'a Heading,
    row: Row,
}

impl<'a> Rows<'a> {
    fn new(bytes: &'a Bytes, heading: &'a Heading) -> Rows<'a> {
        Rows {
            text: bytes.text(),
            heading,
            row: Row::default(),
        }
    }

    /// Returns whether there is another.
    #[inline]
    fn advance(&mut self) -> Result<bool> {
        while let Some(line) = self.text.line()? {
            if is_remark(line) || self.heading.repeats.iter().any(|it| it == line) {
                continue;
            }
            self.row.fill(line, self.heading.separator);
            if self.text.line_number() >= self.heading.first_line && self.row.filled() > 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn place(&self, name: &str) -> String {
        format!("{name}:{}", self.text.line_number())
    }
}

fn is_ila(heading: &Heading) -> bool {
    (heading.titles.first()).is_some_and(|it| it.text.eq_ignore_ascii_case(ILA_COLUMNS[0]))
}

/// What a reading of all the rows has shown, by column.
struct Survey {
    signals: Vec<(usize, Evidence)>,
    times: Vec<(usize, Spelling)>,
}

impl Survey {
    fn run(&mut self, rows: &mut Rows) -> Result<()> {
        let (titled, columns) = (rows.heading.titled(), rows.heading.titles.len());
        let has_commas = titled > 0 && rows.heading.separator == COMMA;
        while rows.advance()? {
            let (row, line) = (&rows.row, rows.text.line_number());
            for (column, evidence) in &mut self.signals {
                evidence.see(row.cell(*column), line);
            }
            for (column, spelling) in &mut self.times {
                spelling.see(row.cell(*column));
            }
            let overflows =
                |cells| row.len() > cells && row.cells().skip(cells).any(number::starts_with_one);
            ensure!(
                !(has_commas && overflows(titled)) || row.cells().any(|it| it.contains(&b'.')),
                "this row has {} cells under {titled} titles. If its numbers have decimal commas, \
                 export it with decimal points, or with semicolons between the cells",
                row.filled()
            );
            ensure!(
                !overflows(columns),
                "this row has more cells than the first ones"
            );
        }
        Ok(())
    }
}

impl Table {
    pub fn survey(name: &str, bytes: &Bytes, hints: &Hints) -> Result<(Table, Header)> {
        let mut text = bytes.text();
        let mut heading =
            Heading::read(&mut text).with_context(|| format!("{name}:{}", text.line_number()))?;
        let (mut header, is_ila) = (Header::default(), is_ila(&heading));
        for title in heading.titles.iter_mut().skip(1).filter(|_| is_ila) {
            title.is_ignored |= ILA_COLUMNS
                .iter()
                .any(|it| it.eq_ignore_ascii_case(&title.text));
        }
        let is_signaltap = heading.titles[0].text.starts_with("time unit:");
        if is_ila || is_signaltap {
            header.origin = Origin::Fpga;
        }
        if is_signaltap && hints.time_unit.is_none() {
            header.notes.push(SIGNALTAP_TIMES.into());
        }
        let (titled, first) = (heading.titled(), &heading.first_rows[0]);
        if titled > 0 && !(first.filled()..=first.len()).contains(&titled) {
            header.notes.push(format!(
                "the rows have {} cells under {titled} titles, which are matched from the left",
                first.filled()
            ));
        }
        let titles = || format!("{name}:{}", heading.title_line);
        let mut axes = axis::all(&heading).with_context(titles)?;
        axes.retain(|it| !is_ila || it.column == 0);
        let is_free = |column: &usize| {
            !heading.titles[*column].is_ignored && axes.iter().all(|it| it.column != *column)
        };
        let free = (0..heading.titles.len()).filter(is_free);
        let mut survey = Survey {
            signals: free.map(|it| (it, Evidence::default())).collect(),
            times: axes
                .iter()
                .map(|it| (it.column, Spelling::default()))
                .collect(),
        };
        let mut rows = Rows::new(bytes, &heading);
        survey.run(&mut rows).with_context(|| rows.place(name))?;
        if is_ila
            && heading.titles.len() > 1
            && rows.row.cell(0) != rows.row.cell(1)
            && !rows.text.is_cut()
        {
            let note =
                "the ILA took several windows, which are read as if no time lay between them";
            header.notes.push(note.into());
        }
        drop(rows);

        let mut columns = Vec::new();
        for (channel, (column, evidence)) in survey.signals.iter().enumerate() {
            let content =
                column::declare((channel, *column), evidence, &heading, hints, &mut header);
            columns.extend(content.map(|it| (*column, it)));
        }
        let places: Vec<usize> = columns.iter().map(|it| it.0).collect();
        let axis_of = |it: &(usize, Content)| axis::of_signal(it.0, &axes, &places);
        let mut groups = Vec::new();
        for run in columns
            .chunk_by(|a, b| axis_of(a).map(|it| it.column) == axis_of(b).map(|it| it.column))
        {
            let spelled = |axis: &Axis| survey.times.iter().find(|it| it.0 == axis.column);
            let clock = match axis_of(&run[0]).and_then(|it| Some((it, spelled(it)?))) {
                Some((axis, it)) => Clock::new(axis, &it.1, &heading, hints, &mut header.notes),
                None => Clock::of_rows(&heading, hints, &mut header.notes),
            };
            let (clock, columns) = (clock.with_context(titles)?, run.into());
            groups.push(Group { clock, columns });
        }
        header.notes.dedup();
        if let [first, _, ..] = &groups[..] {
            let side = if first.clock.column < Some(first.columns[0].0) {
                "left"
            } else {
                "right"
            };
            (header.notes).push(format!(
                "the table has several time columns; each signal is timed by the nearest on its {side}"
            ));
        }
        let table = Table { heading, groups };
        header.sample_period = table.sample_period(&header);
        Ok((table, header))
    }

    /// The stated one, unless the rows show a coarser one: a scope may save fewer samples than it took.
    fn sample_period(&self, header: &Header) -> Option<Time> {
        let Group { clock, columns } = self.groups.first()?;
        let stated = clock
            .sample
            .or(self.heading.facts.sample())
            .map(|it| it.period());
        let rows = &self.heading.first_rows;
        let times = (0..)
            .zip(rows)
            .map_while(|(index, row)| clock.time(row, index).ok());
        let times: Vec<i128> = times.collect();
        let steps = || times.windows(2).map(|it| it[1].saturating_sub(it[0]));
        let (least, most) = (steps().min().unwrap_or(0), steps().max().unwrap_or(0));
        let is_same = |pair: &[Row]| {
            columns
                .iter()
                .all(|it| pair[0].cell(it.0) == pair[1].cell(it.0))
        };
        let is_sampled =
            rows.windows(2).any(is_same) || header.signals.iter().any(|it| it.kind == Kind::Volts);
        let is_even =
            times.len() >= ROWS_THAT_SHOW_A_PERIOD && least > 0 && most - least <= least / 10;
        let shown = u64::try_from(most).ok().filter(|_| is_even && is_sampled);
        let is_coarser = |shown: &u64| stated.is_none_or(|it| shown - shown / 3 > it.as_ps());
        shown.filter(is_coarser).map(Time::from_ps).or(stated)
    }

    /// Each group goes through the file by itself, and the one that is furthest behind goes on.
    pub fn read(&self, name: &str, bytes: &Bytes, sampler: &mut Sampler) -> Result<()> {
        let mut cursors = Vec::new();
        for group in &self.groups {
            let mut cursor = Cursor::new(self, group, bytes, sampler);
            if !cursor.tapped.is_empty() {
                (cursor.advance(sampler)).with_context(|| cursor.rows.place(name))?;
                cursors.push(cursor);
            }
        }
        loop {
            let running = cursors.iter_mut().filter(|it| it.time.is_some());
            let Some(cursor) = running.min_by_key(|it| it.time) else {
                return Ok(());
            };
            if !cursor
                .play(sampler)
                .with_context(|| cursor.rows.place(name))?
            {
                return Ok(());
            }
        }
    }
}

/// One group's place in the rows.
struct Cursor<'a> {
    rows: Rows<'a>,
    clock: &'a Clock,
    /// Each with its latest cell, if that is a single byte.
    tapped: Vec<(usize, Content, Option<u8>)>,
    /// The cells of a whole row.
    width: usize,
    /// Whether other groups have rows after this one's last.
    may_end_early: bool,
    index: u64,
    /// Of the row at hand; none at the end.
    time: Option<i128>,
    digits: Vec<u8>,
}

impl<'a> Cursor<'a> {
    fn new(table: &'a Table, group: &'a Group, bytes: &'a Bytes, sampler: &Sampler) -> Cursor<'a> {
        let columns = || group.columns.iter().copied();
        let tapped = columns().filter(|it| sampler.wants(it.0));
        let is_needed = |&column: &usize| {
            sampler.wants(column) || column < table.heading.first_rows[0].filled()
        };
        let needed = columns().map(|it| it.0).filter(is_needed);
        Cursor {
            rows: Rows::new(bytes, &table.heading),
            clock: &group.clock,
            tapped: tapped.map(|it| (it.0, it.1, None)).collect(),
            width: needed
                .chain(group.clock.column)
                .max()
                .map_or(0, |it| it + 1),
            may_end_early: table.groups.len() > 1,
            index: 0,
            time: None,
            digits: Vec::new(),
        }
    }

    #[inline]
    fn advance(&mut self, sampler: &mut Sampler) -> Result<()> {
        let before = self.time.take();
        while self.rows.advance()? {
            let row = &self.rows.row;
            if self.may_end_early && self.clock.column.is_some_and(|it| row.cell(it).is_empty()) {
                continue;
            }
            let time = self.clock.time(row, self.index);
            let is_sound = || time.as_ref().is_ok_and(|&it| Some(it) >= before);
            let ends_in_time = || self.clock.column == Some(row.len() - 1) && !is_sound();
            if self.rows.text.is_cut() && (row.filled() < self.width || ends_in_time()) {
                sampler.note_cut();
                break;
            }
            self.time = Some(time?);
            ensure!(row.len() >= self.width, "this row has too few cells");
            self.index += 1;
            break;
        }
        Ok(())
    }

    /// Passes on the row at hand, and takes the next. Returns whether more is wanted.
    #[inline]
    fn play(&mut self, sampler: &mut Sampler) -> Result<bool> {
        if sampler.move_to(self.time.unwrap_or_default())?.is_break() {
            return Ok(false);
        }
        for (column, content, latest) in &mut self.tapped {
            let cell = self.rows.row.cell(*column);
            *latest = match *cell {
                [] => continue,
                // Volts are counted, so each of them matters.
                [only] if *latest == Some(only) && !matches!(content, Content::Volts(_)) => {
                    continue;
                }
                [only] => Some(only),
                _ => None,
            };
            match content.pass(cell, *column, sampler, &mut self.digits) {
                Err(_) if self.rows.text.is_cut() && *column + 1 == self.rows.row.len() => {
                    sampler.note_cut()
                }
                passed => passed?,
            }
        }
        self.advance(sampler).map(|()| true)
    }
}
