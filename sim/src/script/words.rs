//! The words of one script line: numbers, bytes, times and quoted text.

use super::Piece;
use anyhow::{Context, Result, bail, ensure};
use unicode_normalization::UnicodeNormalization;
use vfd_model::Time;

const UNITS: [(&str, u64); 8] = [
    ("ps", 1),
    ("ns", 1_000),
    ("us", 1_000_000),
    ("µs", 1_000_000),
    ("μs", 1_000_000),
    ("ms", 1_000_000_000),
    ("s", 1_000_000_000_000),
    ("min", 60_000_000_000_000),
];

pub struct Words<'a> {
    rest: &'a str,
}

impl<'a> Words<'a> {
    pub fn new(line: &'a str) -> Words<'a> {
        Words { rest: line }
    }

    /// Whether only a comment is left, or nothing.
    pub fn is_empty(&mut self) -> bool {
        self.rest = self
            .rest
            .trim_start_matches(|it: char| it.is_whitespace() || it == '\u{FEFF}');
        self.rest.is_empty() || self.rest.starts_with('#')
    }

    /// The next word, in lower case.
    pub fn word(&mut self, wanted: &str) -> Result<String> {
        ensure!(!self.is_empty(), "{wanted} is missing");
        let end = self
            .rest
            .char_indices()
            .skip(1)
            .find(|&(_, it)| it.is_whitespace() || "#\"".contains(it));
        let (word, rest) = self
            .rest
            .split_at(end.map_or(self.rest.len(), |(at, _)| at));
        self.rest = rest;
        ensure!(
            word.len() <= 200,
            "expected {wanted}, but found a word of {} bytes",
            word.len()
        );
        Ok(word.to_lowercase())
    }

    /// Takes the next word if it is this one.
    pub fn skip(&mut self, word: &str) -> bool {
        let mut ahead = Words::new(self.rest);
        let found = ahead.word("").is_ok_and(|next| next == word);
        if found {
            *self = ahead;
        }
        found
    }

    pub fn end(&mut self) -> Result<()> {
        if !self.is_empty() {
            bail!(
                "unexpected {:?}; put one action on a line, and # before a comment",
                self.word("the end of the line")?
            );
        }
        Ok(())
    }

    /// One or more of something, to the end of the line.
    pub fn some<T>(&mut self, mut one: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut all = vec![one(self)?];
        while !self.is_empty() {
            all.push(one(self)?);
        }
        Ok(all)
    }

    pub fn number(&mut self, wanted: &str) -> Result<usize> {
        let word = self.word(wanted)?;
        word.parse()
            .ok()
            .with_context(|| format!("expected {wanted} as a decimal number, but found {word:?}"))
    }

    pub fn byte(&mut self) -> Result<u8> {
        let word = self.word("a hex byte, such as 1B,")?;
        hex_byte(word.strip_prefix("0x").unwrap_or(&word)).with_context(|| {
            format!("{word:?} is not a hex byte; write 00 to FF, with spaces between bytes")
        })
    }

    pub fn time(&mut self) -> Result<Time> {
        let mut word = self.word("a time, such as 10ms,")?;
        if word.ends_with(|it: char| it.is_ascii_digit()) && !self.is_empty() {
            word += &self.word("a unit")?;
        }
        let (number, unit) = word.split_at(
            word.find(|it: char| !it.is_ascii_digit() && it != '.')
                .unwrap_or(word.len()),
        );
        let scale = UNITS
            .iter()
            .find(|&&(name, _)| name == unit)
            .map(|&(_, ps)| u128::from(ps));
        let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
        let ps = || {
            let digits: u128 = format!("{whole}{fraction}").parse().ok()?;
            Some(digits.saturating_mul(scale?) / 10u128.checked_pow(fraction.len() as u32)?)
        };
        let ps = ps().with_context(|| {
            format!(
                "{word:?} is not a time; write a number and ps, ns, us, ms, s or min, as in 10ms"
            )
        })?;
        Ok(Time::from_ps(ps.try_into().unwrap_or(u64::MAX)))
    }

    pub fn quoted(&mut self) -> Result<Vec<Piece>> {
        self.is_empty();
        let inside = self
            .rest
            .strip_prefix('"')
            .context("expected text between straight double quotes, as in \"Hello\"")?;
        let mut escaped = false;
        let end = inside.find(|it: char| {
            let ends = it == '"' && !escaped;
            escaped = it == '\\' && !escaped;
            ends
        });
        let end = end.context("the text has no closing quote; add \" at its end")?;
        self.rest = &inside[end + 1..];
        pieces(&inside[..end])
    }

    /// Quoted text in which `\xNN` is the ASCII character.
    pub fn string(&mut self) -> Result<String> {
        let character = |piece: Piece| match piece {
            Piece::Character(character) => Ok(character),
            Piece::Byte(byte @ ..0x80) => Ok(char::from(byte)),
            Piece::Byte(byte) => bail!(
                "\\x{byte:02X} is no character; write the character itself, or use `expect codes`"
            ),
        };
        self.quoted()?.into_iter().map(character).collect()
    }
}

fn hex_byte(digits: &str) -> Option<u8> {
    let plain = matches!(digits.len(), 1 | 2) && digits.bytes().all(|it| it.is_ascii_hexdigit());
    u8::from_str_radix(digits, 16).ok().filter(|_| plain)
}

/// Resolves escapes, and joins accents that an editor has split from their letters.
pub fn pieces(text: &str) -> Result<Vec<Piece>> {
    let mut characters = text.nfc();
    let mut pieces = Vec::new();
    while let Some(character) = characters.next() {
        pieces.push(match character {
            '\\' => match characters.next() {
                Some(itself @ ('\\' | '"')) => Piece::Character(itself),
                Some('r') => Piece::Byte(b'\r'),
                Some('n') => Piece::Byte(b'\n'),
                Some('t') => Piece::Byte(b'\t'),
                Some('x' | 'X') => {
                    let digits: String = characters.by_ref().take(2).collect();
                    let byte = hex_byte(&digits).filter(|_| digits.len() == 2);
                    Piece::Byte(
                        byte.with_context(|| format!("\\x needs two hex digits, not {digits:?}"))?,
                    )
                }
                other => bail!(
                    "unknown escape \\{}; use \\xNN, \\r, \\n, \\t, \\\" or \\\\",
                    other.map(String::from).unwrap_or_default()
                ),
            },
            '\0'..' ' => Piece::Byte(character as u8),
            _ => Piece::Character(character),
        });
    }
    Ok(pieces)
}
