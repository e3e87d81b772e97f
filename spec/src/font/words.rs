//! The single words of a font file. Each reader fails with the cause and the fix.

use std::ops::RangeInclusive;

use super::Glyph;
use super::charset::{Charset, Layout};
use super::error::quoted;

/// A table that a `table` line names.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct TableId {
    pub charset: Charset,
    pub index: usize,
}

impl TableId {
    pub fn layout(self) -> &'static Layout {
        &self.charset.layouts()[self.index]
    }
}

/// Keys end up on terminals and in JSON, so they may not move the cursor or reorder the text.
pub(super) fn is_visible(character: char) -> bool {
    let is_format = matches!(
        character,
        '\u{AD}' | '\u{61C}' | '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}'
            | '\u{2060}'..='\u{206F}' | '\u{FEFF}'
    );
    !character.is_control() && !is_format
}

fn hex(digits: &str) -> Option<u32> {
    let unsigned = digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    u32::from_str_radix(digits, 16).ok().filter(|_| unsigned)
}

/// `A`, `U+0041`, or `blank` for the space.
pub(super) fn key(word: &str) -> Result<char, String> {
    let code_point = word.strip_prefix("U+").or(word.strip_prefix("u+"));
    let character = match code_point {
        Some(digits) => hex(digits).and_then(char::from_u32),
        None if word.eq_ignore_ascii_case("blank") => Some(' '),
        None => word.parse().ok(),
    };
    match character {
        Some(character) if is_visible(character) => Ok(character),
        Some(_) => Err(format!(
            "{} is a control character; key the glyph by a visible one",
            quoted(word)
        )),
        None => Err(format!(
            "{} is not one character; put spaces between characters, and write each as itself, \
             as a code point such as U+00C4, or as `blank`",
            quoted(word)
        )),
    }
}

/// One key, or `FIRST..LAST`.
pub(super) fn keys(word: &str) -> Result<RangeInclusive<char>, String> {
    // The first key may itself be a full stop, so the search starts after it.
    let mut places = word.char_indices().skip(1).map(|(at, _)| at);
    let Some(at) = places.find(|&at| word[at..].starts_with("..")) else {
        return key(word).map(|only| only..=only);
    };
    let (first, last) = (key(&word[..at])?, key(&word[at + 2..])?);
    if first > last {
        return Err(format!("{} runs backwards; swap its ends", quoted(word)));
    }
    Ok(first..=last)
}

fn code(word: &str) -> Option<u8> {
    let digits = word.strip_prefix("0x").or(word.strip_prefix("0X"));
    u8::try_from(hex(digits.unwrap_or(word))?).ok()
}

/// `5B`, or `F0..F5`: the first code, and the last if there is one.
pub(super) fn codes(word: &str) -> Option<(u8, Option<u8>)> {
    match word.split_once("..") {
        Some((first, last)) => Some((code(first)?, Some(code(last)?))),
        None => Some((code(word)?, None)),
    }
}

/// Whether a grade marks a stand-in.
pub(super) fn is_stand_in(grade: &str) -> Result<bool, String> {
    match grade {
        "D" | "d" | "S" | "s" | "O" | "o" => Ok(false),
        "U" | "u" => Ok(true),
        _ => Err(format!(
            "{} is not a grade; after the code write D (datasheet), S (sister part), \
             O (observed) or U (unknown), then the characters",
            quoted(grade)
        )),
    }
}

/// Five of `#` and `.`, as one row of a glyph.
pub(super) fn dots(word: &str, row: usize) -> Result<Glyph, String> {
    if word.len() != Glyph::COLUMNS || word.contains(|dot| dot != '#' && dot != '.') {
        return Err(format!(
            "{} is not row {} of a glyph; each of the seven rows is five marks, \
             `#` for lit and `.` for dark",
            quoted(word),
            row + 1
        ));
    }
    let lit = word.match_indices('#');
    Ok(lit.fold(Glyph::BLANK, |glyph, (column, _)| {
        glyph | Glyph::single_dot(row, column)
    }))
}

/// `ct0` or `*` for tables of the font's own family, `noritake.ct0` or `noritake.*` for any family's.
pub(super) fn tables(word: &str, own: Charset) -> Result<Vec<TableId>, String> {
    let (charset, name) = match word.split_once('.') {
        Some((family, name)) => (charset(family)?, name),
        None => (own, word),
    };
    let names = || charset.layouts().iter().map(|(name, _)| *name);
    let found: Vec<_> = (names().enumerate())
        .filter(|(_, known)| name == "*" || name.eq_ignore_ascii_case(known))
        .map(|(index, _)| TableId { charset, index })
        .collect();
    if found.is_empty() {
        return Err(format!(
            "{} has no table {}; name one of {}, or another family's as FAMILY.TABLE",
            charset.name(),
            quoted(name),
            names().collect::<Vec<_>>().join(", ")
        ));
    }
    Ok(found)
}

fn charset(family: &str) -> Result<Charset, String> {
    let mut all = Charset::ALL.into_iter();
    all.find(|charset| family.eq_ignore_ascii_case(charset.name()))
        .ok_or_else(|| {
            let known = Charset::ALL.map(Charset::name).join(", ");
            format!("{} is not a family; name one of {known}", quoted(family))
        })
}
