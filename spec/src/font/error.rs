//! What is wrong with a font file.

use std::fmt;

/// A fault in a font file. It displays as the cause and the fix; [`line`](Self::line) says where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FontError {
    line: usize,
    message: String,
}

impl FontError {
    pub(super) fn new(line: usize, message: String) -> Self {
        Self { line, message }
    }

    /// The line of the fault, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }
}

impl fmt::Display for FontError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for FontError {}

/// A word from the file, made short and safe to print.
pub(super) fn quoted(word: &str) -> String {
    const LONGEST: usize = 24;
    let mut shown = String::new();
    for character in word.chars().take(LONGEST) {
        if super::words::is_visible(character) {
            shown.push(character);
        } else {
            shown.extend(character.escape_unicode());
        }
    }
    let more = word.chars().nth(LONGEST).map_or("", |_| "...");
    format!("`{shown}{more}`")
}

/// A character with its code point, since many look alike.
pub(super) fn named(character: char) -> String {
    format!("`{character}` (U+{:04X})", u32::from(character))
}
