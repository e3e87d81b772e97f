//! Reads a font file: `glyph` blocks, `alias` lines and `table` sections. See `docs/fonts.md`.

use std::collections::BTreeMap;

use super::error::{FontError, named, quoted};
use super::words::{self, TableId};
use super::{Entry, Font, Glyph};

/// About forty times what all our own glyphs and maps take.
pub(super) const MAX_BYTES: usize = 1 << 20;
const MAX_CODES: usize = 256;

/// A line that is neither blank nor a comment.
struct Line<'a> {
    number: usize,
    first: &'a str,
    rest: Vec<&'a str>,
}

impl Line<'_> {
    fn error(&self, message: String) -> FontError {
        FontError::new(self.number, message)
    }
}

fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let ending = if text.contains('\n') { '\n' } else { '\r' };
    text.split(ending).zip(1..).filter_map(|(line, number)| {
        // Files that were joined together carry byte order marks further down, too.
        let mut words = line.trim_start_matches('\u{FEFF}').split_whitespace();
        let first = words.next().filter(|word| !word.starts_with(';'))?;
        let rest = words.collect();
        Some(Line {
            number,
            first,
            rest,
        })
    })
}

/// Lays the glyphs and maps of `text` over those that `font` has.
pub(super) fn apply(font: &mut Font, text: &str) -> Result<(), FontError> {
    if text.len() > MAX_BYTES {
        let message = "a font file may hold 1 MiB at most; keep only what differs from our font";
        return Err(FontError::new(1, message.into()));
    }
    let mut reader = Reader {
        font,
        tables: Vec::new(),
        drawn_at: BTreeMap::new(),
        mapped_at: BTreeMap::new(),
    };
    let mut lines = lines(text);
    while let Some(line) = lines.next() {
        // Read as keys, a comment's words would quietly land on the codes that follow.
        if line.rest.iter().any(|word| word.starts_with(';')) {
            let message = "a comment needs a line of its own; write the character `;` as U+003B";
            return Err(line.error(message.into()));
        }
        let outcome = match line.first.to_ascii_lowercase().as_str() {
            "glyph" => {
                reader.glyphs(&line, &mut lines)?;
                continue;
            }
            "alias" => reader.alias(&line),
            "table" => reader.table(&line),
            _ => reader.map(&line),
        };
        outcome.map_err(|message| line.error(message))?;
    }
    reader.finish()
}

struct Reader<'a> {
    font: &'a mut Font,
    /// The tables of the latest `table` line.
    tables: Vec<TableId>,
    drawn_at: BTreeMap<char, usize>,
    mapped_at: BTreeMap<char, usize>,
}

impl Reader<'_> {
    fn glyphs<'a>(
        &mut self,
        header: &Line,
        lines: &mut impl Iterator<Item = Line<'a>>,
    ) -> Result<(), FontError> {
        let keys = header.rest.iter().map(|word| words::key(word));
        let keys: Vec<char> = (keys.collect::<Result<_, _>>()).map_err(|why| header.error(why))?;
        if keys.is_empty() {
            return Err(header.error("`glyph` names no character; write it as `glyph A`".into()));
        }
        let mut glyphs = vec![Glyph::BLANK; keys.len()];
        for row in 0..Glyph::ROWS {
            let line = lines.next().ok_or_else(|| {
                header.error(format!(
                    "the file ends after {row} of this glyph's seven rows; add the rest"
                ))
            })?;
            add_row(&mut glyphs, row, &line).map_err(|why| line.error(why))?;
        }
        for (key, glyph) in keys.into_iter().zip(glyphs) {
            (self.draw(key, glyph, header)).map_err(|why| header.error(why))?;
        }
        Ok(())
    }

    fn alias(&mut self, line: &Line) -> Result<(), String> {
        let [new, original] = line.rest[..] else {
            return Err("`alias` takes two characters; write it as `alias NEW DRAWN`".into());
        };
        let (new, original) = (words::key(new)?, words::key(original)?);
        let glyph = self.font.drawings.get(&original).copied();
        let glyph = glyph.ok_or_else(|| {
            let original = named(original);
            format!("{original} has no drawing to copy; put its `glyph` block above this line")
        })?;
        self.draw(new, glyph, line)
    }

    fn draw(&mut self, key: char, glyph: Glyph, line: &Line) -> Result<(), String> {
        if key == ' ' && glyph != Glyph::BLANK {
            return Err("the blank cannot have dots; key this glyph by another character".into());
        }
        if let Some(earlier) = self.drawn_at.insert(key, line.number) {
            let key = named(key);
            return Err(format!(
                "{key} was already drawn on line {earlier}; remove one of the two"
            ));
        }
        self.font.drawings.insert(key, glyph);
        Ok(())
    }

    fn table(&mut self, line: &Line) -> Result<(), String> {
        self.tables.clear();
        for word in &line.rest {
            for table in words::tables(word, self.font.charset)? {
                if !self.tables.contains(&table) {
                    self.tables.push(table);
                }
            }
        }
        if self.tables.is_empty() {
            let example = self.font.table_name(0);
            return Err(format!(
                "`table` names no table; write it as `table {example}`"
            ));
        }
        Ok(())
    }

    fn map(&mut self, line: &Line) -> Result<(), String> {
        let (first, last) = words::codes(line.first).ok_or_else(|| stray(line.first))?;
        if self.tables.is_empty() {
            let example = self.font.table_name(0);
            return Err(format!(
                "this code belongs to no table; put a line such as `table {example}` above it"
            ));
        }
        let Some((grade, keys)) = line.rest.split_first().filter(|(_, keys)| !keys.is_empty())
        else {
            return Err("a code needs a grade and a character; write it as `5B O Ä`".into());
        };
        let stand_in = words::is_stand_in(grade)?;
        let characters = characters(keys, first, last)?;
        for &character in &characters {
            self.mapped_at.entry(character).or_insert(line.number);
        }
        for &table in &self.tables {
            check_codes(table, first, characters.len())?;
            if table.charset == self.font.charset {
                let entries = &mut self.font.tables[table.index][usize::from(first)..];
                for (entry, &character) in entries.iter_mut().zip(&characters) {
                    *entry = Entry::new(character, stand_in);
                }
            }
        }
        Ok(())
    }

    /// Gives each code its drawing. A file may map a character before it draws it.
    fn finish(self) -> Result<(), FontError> {
        let drawings = &self.font.drawings;
        let undrawn = (self.mapped_at.iter())
            .filter(|(character, _)| !drawings.contains_key(character))
            .min_by_key(|(_, line)| **line);
        if let Some((&character, &line)) = undrawn {
            let character = named(character);
            let message = format!("{character} has no drawing; add a `glyph` block for it");
            return Err(FontError::new(line, message));
        }
        for entry in self.font.tables.iter_mut().flatten() {
            entry.glyph = drawings.get(&entry.character).copied().unwrap_or_default();
        }
        Ok(())
    }
}

fn add_row(glyphs: &mut [Glyph], row: usize, line: &Line) -> Result<(), String> {
    let groups = [line.first].into_iter().chain(line.rest.iter().copied());
    for (glyph, group) in glyphs.iter_mut().zip(groups) {
        *glyph = *glyph | words::dots(group, row)?;
    }
    let (wanted, found) = (glyphs.len(), line.rest.len() + 1);
    if found != wanted {
        return Err(format!(
            "the `glyph` line asks for {wanted} and this row has {found}; \
             give each character one group of five marks"
        ));
    }
    Ok(())
}

/// The characters of a map line, one for each code. A lone character fills a range of codes.
fn characters(keys: &[&str], first: u8, last: Option<u8>) -> Result<Vec<char>, String> {
    let mut characters = Vec::new();
    for word in keys {
        characters.extend(words::keys(word)?.take(MAX_CODES + 1));
        if characters.len() > MAX_CODES {
            return Err("this line lists more than 256 characters; shorten it".into());
        }
    }
    if let Some(hidden) = characters.iter().find(|&&each| !words::is_visible(each)) {
        return Err(format!(
            "a range takes in the control character U+{:04X}; split the range around it",
            u32::from(*hidden)
        ));
    }
    let Some(last) = last else {
        return Ok(characters);
    };
    match ((first..=last).len(), characters.len()) {
        (0, _) => Err(format!(
            "{first:02X}..{last:02X} runs backwards; swap its ends"
        )),
        (codes, 1) => Ok(characters.repeat(codes)),
        (codes, listed) if codes == listed => Ok(characters),
        (codes, listed) => Err(format!(
            "{first:02X}..{last:02X} is {codes} codes, but {listed} characters follow; \
             list one for each code, or one for all"
        )),
    }
}

fn check_codes(table: TableId, first: u8, count: usize) -> Result<(), String> {
    let (name, codes) = table.layout();
    let (lowest, highest) = (usize::from(*codes.start()), usize::from(*codes.end()));
    let first = usize::from(first);
    match (first..first + count).find(|code| !(lowest..=highest).contains(code)) {
        None => Ok(()),
        Some(code) => Err(format!(
            "table {}.{name} has no code {code:02X}; keep to {lowest:02X}..{highest:02X}",
            table.charset.name()
        )),
    }
}

fn stray(word: &str) -> String {
    let hint = if words::dots(word, 0).is_ok() {
        "a glyph is a `glyph` line and exactly seven rows"
    } else {
        "begin a line with `glyph`, `alias`, `table`, a hex code from 00 to FF, or `;` for a comment"
    };
    format!("{} is out of place; {hint}", quoted(word))
}
