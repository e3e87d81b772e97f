//! A line of a table, cut into cells.

use super::super::text::decode;
use std::ops::Range;

pub const MAX_COLUMNS: usize = 1024;
const ERRORS: [&str; 7] = ["DIV/0!", "N/A", "NAME?", "NULL!", "NUM!", "REF!", "VALUE!"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Byte(u8),
    /// A comma with a blank after it, which leaves the others to be decimal commas.
    CommaAndBlank,
    Blanks,
}

pub const COMMA: Separator = Separator::Byte(b',');

#[derive(Clone, Debug, Default)]
pub struct Row {
    line: Vec<u8>,
    cells: Vec<Range<usize>>,
}

impl Row {
    pub fn new(line: &[u8], separator: Separator) -> Row {
        let mut row = Row::default();
        row.fill(line, separator);
        row
    }

    /// It stops one cell past the limit.
    #[inline]
    pub fn fill(&mut self, line: &[u8], separator: Separator) {
        let (line, mark) = match separator {
            Separator::Byte(mark) => (line, mark),
            Separator::CommaAndBlank => (line, b','),
            Separator::Blanks => (line.trim_ascii(), b' '),
        };
        line.clone_into(&mut self.line);
        self.cells.clear();
        let mut at = 0;
        while at <= line.len() && self.cells.len() <= MAX_COLUMNS {
            while at < line.len() && line[at] == b' ' {
                at += 1;
            }
            let start = at;
            if at < line.len() && line[at] == b'"' {
                at = past_quotes(line, at, mark);
            }
            while at < line.len() && (line[at] != mark || !ends_cell(line, at, separator)) {
                at += 1;
            }
            self.cells.push(match line[start..at] {
                [b'0'..=b'9'] | [b'-'..=b'9', .., b'0'..=b'9'] => start..at,
                _ => trimmed(line, start..at),
            });
            at += 1;
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// Without the empty cells at its end.
    pub fn filled(&self) -> usize {
        let last = self.cells.iter().rposition(|it| !it.is_empty());
        last.map_or(0, |it| it + 1)
    }

    /// Empty if there is none.
    #[inline]
    pub fn cell(&self, column: usize) -> &[u8] {
        match self.cells.get(column) {
            Some(range) => &self.line[range.start..range.end],
            None => &[],
        }
    }

    pub fn cells(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.len()).map(|column| self.cell(column))
    }

    pub fn texts(&self) -> Vec<String> {
        self.cells().map(|it| decode(it).into()).collect()
    }
}

#[inline]
fn ends_cell(line: &[u8], at: usize, separator: Separator) -> bool {
    match separator {
        Separator::Byte(_) => true,
        Separator::CommaAndBlank => !line.get(at + 1).is_some_and(u8::is_ascii_digit),
        // A unit stays with its title.
        Separator::Blanks => !matches!(line.get(at + 1), Some(b'(' | b'[')),
    }
}

/// The place after the quote that closes the one at `open`.
fn past_quotes(line: &[u8], open: usize, mark: u8) -> usize {
    let mut at = open + 1;
    while let Some(next) = memchr::memchr(b'"', &line[at..]) {
        at += next + 1;
        match line[at..] {
            // Vivado writes a quote between quotes without doubling it.
            [b'"', after, ..] if after == mark && at == open + 2 => return at + 1,
            [b'"', ..] => at += 1,
            _ => return at,
        }
    }
    open + 1
}

/// Without blanks, quotes, no-break and zero-width spaces, and the `=` that guards text in Excel.
fn trimmed(line: &[u8], range: Range<usize>) -> Range<usize> {
    let (mut cell, mut start) = (&line[range.clone()], range.start);
    while let [b' ' | b'\t' | b'"' | b'\'' | 0xA0, rest @ ..]
    | [b'=', b'"', rest @ ..]
    | [0xC2, 0xA0, rest @ ..]
    | [0xE2, 0x80, 0x8B, rest @ ..]
    | [0xEF, 0xBB, 0xBF, rest @ ..] = cell
    {
        (start, cell) = (start + cell.len() - rest.len(), rest);
    }
    while let [rest @ .., b' ' | b'\t' | b'"' | b'\'']
    | [rest @ .., 0xC2, 0xA0]
    | [rest @ .., 0xE2, 0x80, 0x8B] = cell
    {
        cell = rest;
    }
    start..start + cell.len()
}

/// A comment, a rule, or a line of empty cells.
#[inline]
pub fn is_remark(line: &[u8]) -> bool {
    match line.trim_ascii_start() {
        [b'0'..=b'9', ..] => false,
        // A spreadsheet's error stands for a cell.
        [b'#', rest @ ..] if ERRORS.iter().any(|it| rest.starts_with(it.as_bytes())) => false,
        [b'#' | b'%' | b'`', ..] | [b'/', b'/', ..] | [b'"', b'#', ..] => true,
        [b';', b' ', next, ..] | [b'"', b';', b' ', next, ..] if next.is_ascii_alphabetic() => true,
        _ => line.iter().all(|byte| b" \t,;|\"-=+:".contains(byte)),
    }
}
