//! Finds where a table's rows begin, and the titles, units and facts above them.

use super::super::hints::Radix;
use super::super::text::{Text, decode};
use super::super::{MAX_NAME_BYTES, number, sniff};
use super::facts::Facts;
use super::row::{COMMA, MAX_COLUMNS, Row, Separator, is_remark};
use super::time_title::{self, Unit};
use super::values;
use crate::files::MIB;
use anyhow::{Context, Result, ensure};

const MAX_HEADING_LINES: usize = 1000;
const MAX_HEADING_BYTES: usize = 4 * MIB as usize;
/// So many rows are kept, to tell the time columns by.
const FIRST_ROWS: usize = 32;
/// Fewer lines of numbers than this, with titles after them, belong to the preamble.
const ROWS_THAT_START_A_TABLE: usize = 3;
/// The titles, and under them perhaps units and radixes.
const TITLE_LINES: usize = 3;
/// Tektronix's TDS scopes give each channel six columns: three of settings, the time and the volts.
const TDS_COLUMNS: usize = 6;
/// Siglent's older scopes, too, have three columns of settings before the time.
const TDS_TIME: usize = 3;

#[derive(Clone, Debug, Default)]
pub struct Title {
    pub text: String,
    /// What stands under it in a row of units or radixes.
    pub unit: String,
    /// Whether the column holds neither times nor a signal.
    pub is_ignored: bool,
}

pub struct Heading {
    pub facts: Facts,
    pub separator: Separator,
    /// One for each column, though it may be empty.
    pub titles: Vec<Title>,
    pub title_line: u64,
    /// The lines of titles and units, which come again where files were joined.
    pub repeats: Vec<Vec<u8>>,
    pub first_line: u64,
    pub first_rows: Vec<Row>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Remark,
    Words,
    Titles,
    Row,
}

struct Line {
    number: u64,
    bytes: Vec<u8>,
    separator: Separator,
    role: Role,
}

fn is_value(cell: &[u8]) -> bool {
    let is_number = || {
        let text = decode(cell);
        let (count, unit) = number::split_unit(&text);
        let is_unit = unit.chars().count() <= 4 && unit.chars().all(char::is_alphabetic);
        number::starts_with_one(cell) && !count.ends_with(',') && is_unit
    };
    let is_marked = || matches!(cell, [b'0', b'x' | b'X' | b'b', ..]) && is_hex(cell);
    values::level(cell).is_some() || is_number() || is_marked() || number::instant(cell).is_some()
}

fn is_hex(cell: &[u8]) -> bool {
    Radix::Hex.spell(cell, &mut Vec::new()).is_some()
}

/// Titles such as `A0` and `E` are hex too, so hex counts only beside a level.
fn holds_only_values(row: &Row) -> bool {
    let has_level = row.cells().any(|it| matches!(it, b"0" | b"1"));
    (row.cells()).all(|it| it.is_empty() || is_value(it) || has_level && is_hex(it))
}

/// The one that leaves the most values.
fn separator(line: &[u8]) -> Separator {
    let present = b"\t;,|".iter().filter(|it| line.trim_ascii().contains(it));
    let separators = present.map(|&it| Separator::Byte(it));
    let values = |it: &Separator| {
        Row::new(line, *it)
            .cells()
            .filter(|it| is_value(it))
            .count()
    };
    let only_cell = || {
        if is_value(line.trim_ascii()) {
            COMMA
        } else {
            Separator::Blanks
        }
    };
    separators
        .rev()
        .max_by_key(values)
        .unwrap_or_else(only_cell)
}

/// A setting such as `Horizontal Units,s` or `Mode,Sample` has none.
fn time_column(titles: &[String]) -> Option<usize> {
    let is_time = |&column: &usize| {
        let title = &titles[column];
        let is_plain =
            |unit| column == 0 || unit != Unit::Samples && !time_title::is_only_a_unit(title);
        title.len() <= MAX_NAME_BYTES && time_title::parse(title, column).is_some_and(is_plain)
    };
    (0..titles.len()).find(is_time)
}

/// The lines up to some way into the rows.
fn opening(text: &mut Text) -> Result<Vec<Line>> {
    let (mut lines, mut size, mut rows) = (Vec::new(), 0, 0);
    let mut timed: Option<(Separator, usize)> = None;
    // Some of what looks like rows may yet turn out to be preamble.
    while lines.len() < MAX_HEADING_LINES + rows
        && size < MAX_HEADING_BYTES
        && rows < 2 * FIRST_ROWS
    {
        let Some(bytes) = text.line()?.map(<[u8]>::to_vec) else {
            break;
        };
        let separator = separator(&bytes);
        let row = Row::new(&bytes, separator);
        let has_time =
            |(titled, column)| titled == separator && number::starts_with_one(row.cell(column));
        let mut cells = row.cells().filter(|it| !it.is_empty());
        let role = if is_remark(&bytes) || row.filled() == 0 {
            Role::Remark
        } else if timed.is_some_and(has_time) || holds_only_values(&row) {
            Role::Row
        } else if is_siglents_titles(&row) {
            timed = Some((separator, TDS_TIME));
            Role::Titles
        } else if let Some(column) = time_column(&row.texts()) {
            timed = Some((separator, column));
            Role::Titles
        } else if cells.next().is_some_and(is_value) || is_tds(&row) {
            Role::Row
        } else if (separator == Separator::Blanks || row.cell(0).contains(&b':'))
            && Facts::states_a_rate(&decode(&bytes))
        {
            Role::Remark
        } else {
            Role::Words
        };
        if rows == 0 && role != Role::Remark {
            sniff::refuse_decoded(&decode(&bytes), &row.texts())?;
        }
        (size, rows) = (size + bytes.len(), rows + usize::from(role == Role::Row));
        lines.push(Line {
            number: text.line_number(),
            bytes,
            separator,
            role,
        });
    }
    Ok(lines)
}

fn is_tds(row: &Row) -> bool {
    row.cell(0).eq_ignore_ascii_case(b"Record Length")
        && [TDS_TIME, TDS_TIME + 1]
            .iter()
            .all(|&it| number::starts_with_one(row.cell(it)))
        && !number::starts_with_one(row.cell(2))
}

fn is_siglents_titles(row: &Row) -> bool {
    row.cell(0).eq_ignore_ascii_case(b"Record Length")
        && row.cell(TDS_TIME).eq_ignore_ascii_case(b"Source")
}

/// The index of the first row.
fn first_row(lines: &[Line], facts: &Facts) -> Option<usize> {
    let is_preamble = |index: usize| {
        let is_new = |line: &Line| !lines[..index].iter().any(|it| it.bytes == line.bytes);
        let rest = &lines[index..];
        let titles = rest
            .iter()
            .position(|it| it.role == Role::Titles && is_new(it));
        titles.is_some_and(|at| {
            let is_row = |line: &&Line| line.role == Role::Row;
            let next = rest[at..].iter().find(is_row);
            rest[..at].iter().filter(is_row).count() < ROWS_THAT_START_A_TABLE
                && next.is_some_and(|it| it.separator == rest[at].separator)
        })
    };
    // Channels may be titled 0, 1, 2...
    let lists_channels = |index: usize| {
        let is_first = lines[..index].iter().all(|it| it.role == Role::Remark);
        is_first && Row::new(&lines[index].bytes, lines[index].separator).texts() == facts.channels
    };
    let is_tds = |index: usize| is_tds(&Row::new(&lines[index].bytes, lines[index].separator));
    let mut rows = (0..lines.len()).filter(|&index| lines[index].role == Role::Row);
    rows.find(|&index| is_tds(index) || !is_preamble(index) && !lists_channels(index))
}

impl Heading {
    pub fn read(text: &mut Text) -> Result<Heading> {
        let (lines, mut facts) = (opening(text)?, Facts::default());
        let words = lines.iter().filter(|it| it.role != Role::Row);
        words.for_each(|it| facts.read(&decode(&it.bytes)));
        let first = first_row(&lines, &facts).context(
            "no row of levels was found; expected VCD, FST, a sigrok session, or CSV with a heading \
             such as `Time [s],wr_n,d0` and rows of numbers",
        )?;
        let (above, below) = lines.split_at(first);
        let mut heading = Heading {
            facts,
            separator: below[0].separator,
            titles: Vec::new(),
            title_line: below[0].number,
            repeats: Vec::new(),
            first_line: below[0].number,
            first_rows: Vec::new(),
        };
        heading.cut_rows(below);
        ensure!(
            heading.first_rows[0].len() <= MAX_COLUMNS,
            "there are more columns than the limit of {MAX_COLUMNS}"
        );
        if is_tds(&heading.first_rows[0]) {
            heading.title_tds(below);
        } else {
            heading.find_titles(above);
            heading.allow_decimal_commas(below);
        }
        let columns = heading
            .first_rows
            .iter()
            .map(Row::filled)
            .max()
            .unwrap_or(0);
        ensure!(
            heading.separator != Separator::Blanks || [0, columns].contains(&heading.titled()),
            "the blanks do not show which title belongs to which column; separate them with commas"
        );
        let columns = columns.max(heading.titled()).min(MAX_COLUMNS);
        heading.titles.resize(columns, Title::default());
        Ok(heading)
    }

    /// The number of columns up to the last with a title.
    pub fn titled(&self) -> usize {
        let last = (self.titles.iter()).rposition(|it| !it.text.is_empty() && !it.is_ignored);
        last.map_or(0, |it| it + 1)
    }

    /// Its cells in the first rows, where it has any.
    pub fn first_cells(&self, column: usize) -> impl Iterator<Item = &[u8]> {
        let cells = self.first_rows.iter().map(move |row| row.cell(column));
        cells.filter(|it| !it.is_empty())
    }

    /// Whether a column holds numbers, and more than a signal's 0 and 1.
    pub fn could_be_time(&self, column: usize) -> bool {
        let cells = || self.first_cells(column);
        let is_level = |cell: &[u8]| matches!(cell, b"0" | b"1");
        cells().any(number::starts_with_one) && (cells().count() < 3 || !cells().all(is_level))
    }

    fn cut_rows(&mut self, below: &[Line]) {
        let rows = below
            .iter()
            .filter(|it| it.role == Role::Row)
            .take(FIRST_ROWS);
        self.first_rows = rows.map(|it| Row::new(&it.bytes, self.separator)).collect();
    }

    fn find_titles(&mut self, above: &[Line]) {
        let cut = |bytes: &[u8]| Row::new(bytes, self.separator);
        let plain: Vec<&Line> = above.iter().filter(|it| it.role != Role::Remark).collect();
        let last = &plain[plain.len().saturating_sub(TITLE_LINES)..];
        let names_time = |bytes: &[u8]| {
            let texts = cut(bytes).texts();
            let is_time = |column: usize| {
                let text = &texts[column];
                let is_named =
                    time_title::parse(text, column).is_some() && !time_title::is_only_a_unit(text);
                (is_named || text.eq_ignore_ascii_case("source")) && self.could_be_time(column)
            };
            texts.len() > 1 && (0..texts.len()).any(is_time)
        };
        let is_as_wide = |bytes: &[u8]| cut(bytes).filled() >= self.first_rows[0].filled();
        let titled = (0..last.len()).rfind(|&it| {
            names_time(&last[it].bytes) && (it + 1 == last.len() || is_as_wide(&last[it].bytes))
        });
        // NumPy writes its titles as a comment.
        let uncommented = |line: &Line| {
            let start = line.bytes.iter().position(|it| !b"#%/ ".contains(it));
            line.bytes[start.unwrap_or(0)..].to_vec()
        };
        let fits = |bytes: &[u8]| cut(bytes).filled() == self.first_rows[0].filled();
        let commented = (above
            .last()
            .filter(|it| titled.is_none() && it.role == Role::Remark))
        .map(|it| (it.number, uncommented(it)))
        .filter(|it| names_time(&it.1) && fits(&it.1));
        let chosen = &last[titled.unwrap_or(last.len().saturating_sub(1))..];
        let mut chosen: Vec<(u64, Vec<u8>)> = match commented {
            Some(line) => vec![line],
            None => chosen
                .iter()
                .map(|it| (it.number, it.bytes.clone()))
                .collect(),
        };
        // A first row whose time is damaged must not pass for a row of units.
        let is_damaged = |bytes: &[u8]| {
            let texts = cut(bytes).texts();
            let is_unit =
                |it: &String| matches!(time_title::unit(it), Unit::Known(_) | Unit::Samples);
            texts.iter().any(|it| is_value(it.as_bytes())) && !texts.iter().any(is_unit)
        };
        while let [_, .., (number, bytes)] = &chosen[..]
            && is_damaged(bytes)
        {
            self.first_line = *number;
            chosen.pop();
        }
        let rows: Vec<Vec<String>> = chosen.iter().map(|it| cut(&it.1).texts()).collect();
        let Some((texts, under)) = rows.split_first() else {
            return;
        };
        let has_settings = is_siglents_titles(&cut(&chosen[0].1));
        for (column, text) in texts.iter().enumerate() {
            let mut units = under.iter().filter_map(|it| it.get(column));
            let unit = units.find(|it| !it.is_empty()).cloned().unwrap_or_default();
            self.titles.push(Title {
                is_ignored: has_settings && column < TDS_TIME || self.facts.read_title(text, &unit),
                text: text.chars().take(MAX_NAME_BYTES).collect(),
                unit,
            });
        }
        self.title_line = chosen[0].0;
        let lines = chosen.into_iter().map(|it| it.1);
        // Titles such as 0 and 1 could be a row as well.
        self.repeats = lines
            .filter(|it| !it.iter().all(|it| b"01,; \t".contains(it)))
            .collect();
    }

    /// Logic 1 writes `0,001260417, 1` where the decimal sign is a comma.
    fn allow_decimal_commas(&mut self, below: &[Line]) {
        let titled = self.titled();
        let is_long = |row: &Row| row.filled() > titled;
        if self.separator == COMMA && self.first_rows.iter().any(is_long) {
            let mut rows = below
                .iter()
                .filter(|it| it.role == Role::Row)
                .take(FIRST_ROWS / 2);
            if rows.all(|it| Row::new(&it.bytes, Separator::CommaAndBlank).filled() == titled) {
                self.separator = Separator::CommaAndBlank;
                self.cut_rows(below);
            }
        }
    }

    fn title_tds(&mut self, below: &[Line]) {
        let rows: Vec<Row> = below
            .iter()
            .map(|it| Row::new(&it.bytes, self.separator))
            .collect();
        for column in 0..rows[0].filled() {
            let block = column - column % TDS_COLUMNS;
            let source = rows
                .iter()
                .find(|it| it.cell(block).eq_ignore_ascii_case(b"Source"));
            let name = source.map_or("Volts".into(), |it| decode(it.cell(block + 1)));
            let (text, unit) = match column % TDS_COLUMNS {
                TDS_TIME => ("Time".into(), "s"),
                place if place == TDS_TIME + 1 => (name.into(), "V"),
                _ => (String::new(), ""),
            };
            self.titles.push(Title {
                text,
                unit: unit.into(),
                is_ignored: unit.is_empty(),
            });
        }
    }
}
