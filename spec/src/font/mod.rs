//! Character tables: which character stands at which code, and how it is drawn.

mod charset;
mod error;
mod glyph;
mod parse;
#[cfg(test)]
mod tests;
mod words;

use std::collections::BTreeMap;
use std::fmt;
use std::ops::RangeInclusive;
use std::sync::{Arc, OnceLock};

pub(crate) use charset::Charset;
pub use error::FontError;
pub use glyph::Glyph;

macro_rules! font_files {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../fonts/", $name)))),*]
    };
}

/// Our own font, by file name. A file may use what the files before it draw.
const BUILTIN: &[(&str, &str)] = &font_files![
    "ascii.txt",
    "latin.txt",
    "scientific.txt",
    "cyrillic.txt",
    "hebrew.txt",
    "japanese.txt",
    "symbols.txt",
    "maps.txt"
];

#[derive(Clone, Copy, PartialEq, Eq)]
struct Entry {
    character: char,
    glyph: Glyph,
    stand_in: bool,
}

impl Entry {
    const UNMAPPED: Self = Self::new(' ', false);

    const fn new(character: char, stand_in: bool) -> Self {
        Self {
            character,
            glyph: Glyph::BLANK,
            stand_in,
        }
    }
}

/// A module's character tables, each of 256 codes.
///
/// Tables are counted from 0. Methods that take a table panic unless it is below
/// [`tables`](Self::tables).
#[derive(Clone, PartialEq, Eq)]
pub struct Font {
    charset: Charset,
    tables: Vec<[Entry; 256]>,
    drawings: BTreeMap<char, Glyph>,
}

impl Font {
    /// Our own font for a family.
    pub(crate) fn builtin(charset: Charset) -> Arc<Self> {
        const FAMILIES: usize = Charset::ALL.len();
        static FONTS: [OnceLock<Arc<Font>>; FAMILIES] = [const { OnceLock::new() }; FAMILIES];
        Arc::clone(FONTS[charset as usize].get_or_init(|| {
            let mut font = Self {
                charset,
                tables: vec![[Entry::UNMAPPED; 256]; charset.layouts().len()],
                drawings: BTreeMap::new(),
            };
            for (name, text) in BUILTIN {
                if let Err(error) = parse::apply(&mut font, text) {
                    panic!("fonts/{name}:{}: {error}", error.line());
                }
            }
            Arc::new(font)
        }))
    }

    /// This font, with the glyphs and maps of a font file laid over it.
    ///
    /// A file draws characters, maps codes to characters, or does both:
    ///
    /// ```text
    /// glyph °
    /// .##..
    /// #..#.
    /// .##..
    /// .....
    /// .....
    /// .....
    /// .....
    ///
    /// table english german
    /// 7E O °
    /// ```
    ///
    /// # Errors
    ///
    /// The first fault in `text`, or a `text` of more than 1 MiB.
    pub fn with_overrides(&self, text: &str) -> Result<Self, FontError> {
        let mut font = self.clone();
        parse::apply(&mut font, text)?;
        Ok(font)
    }

    /// How many tables there are.
    pub fn tables(&self) -> usize {
        self.tables.len()
    }

    /// A table's name, as font files write it.
    pub fn table_name(&self, table: usize) -> &str {
        self.charset.layouts()[table].0
    }

    /// The codes that a table maps. The others are control codes or user glyphs.
    pub fn codes(&self, table: usize) -> RangeInclusive<u8> {
        self.charset.layouts()[table].1.clone()
    }

    /// The dots of a code; blank if it is not mapped.
    #[inline]
    pub fn glyph(&self, table: usize, code: u8) -> Glyph {
        self.entry(table, code).glyph
    }

    /// The character of a code; a space if it is not mapped.
    pub fn character(&self, table: usize, code: u8) -> char {
        self.entry(table, code).character
    }

    /// The code that shows `character`.
    ///
    /// Of several, a printable code (20 and up) comes before a control code, then a known
    /// code before a stand-in, then the lowest.
    pub fn encode(&self, table: usize, character: char) -> Option<u8> {
        (0..=u8::MAX)
            .filter(|&code| self.character(table, code) == character)
            .min_by_key(|&code| (code < crate::FIRST_CHARACTER, self.is_stand_in(table, code)))
    }

    /// Whether the character at a code is a guess: what the real module shows there is unknown.
    pub fn is_stand_in(&self, table: usize, code: u8) -> bool {
        self.entry(table, code).stand_in
    }

    #[inline]
    fn entry(&self, table: usize, code: u8) -> &Entry {
        &self.tables[table][usize::from(code)]
    }
}

impl fmt::Debug for Font {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Font")
            .field("charset", &self.charset)
            .finish_non_exhaustive()
    }
}
