//! How much a stream of bytes looks like what hosts send: words, numbers and the module's commands.
//!
//! A byte's *surprise* is in bits, and random bytes have 8 each. The odds here are guessed, and
//! `tests/lines.rs` holds them against healthy and miswired traffic.

mod spelling;

use crate::Register;
use spelling::{Context, EDGE, NEW_WORD};
use vfd_spec::commands::{Byte, CommandSet, Role};

pub const RANDOM: f32 = 8.0;
const PARAMETER: f32 = 6.5;
/// A byte that counts on from two before it, as in a test of the character set.
const COUNTING: f32 = 1.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Letter,
    Digit,
    Space,
    Punctuation,
    Symbol,
    /// Beyond ASCII.
    High,
    Command,
    /// Neither text nor a command, or a user glyph.
    Odd,
}

/// Out of 1000: the kind that follows each kind. After a letter, that is once the word has ended.
#[rustfmt::skip]
const FOLLOWS: [[u16; 8]; 8] = [
    [  0,  50, 620, 190,  12,  15, 110,   3],
    [ 60, 500, 180, 170,  12,  15,  60,   3],
    [530, 180, 190,  35,  17,  10,  35,   3],
    [130, 270, 380, 100,  12,   5, 100,   3],
    [280, 180, 200,  50, 200,  10,  75,   5],
    [200,  30, 120,  30,  15, 550,  50,   5],
    [480, 100,  90,  25,  20,  20, 255,  10],
    [200,  60, 100,  30,  30,  30, 150, 400],
];

/// What letters are expected to spell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Words,
    /// Abbreviations, part numbers, test patterns and other tongues.
    Anything,
    Hexadecimal,
}

/// The surprise of these bytes, in whichever language suits each stretch. Only the marked ones count.
pub fn surprise(commands: &'static CommandSet, bytes: impl Iterator<Item = (Byte, bool)>) -> f32 {
    const SWITCH: f32 = 7.0;
    let starts = [
        (Language::Words, 0.0),
        (Language::Anything, 1.0),
        (Language::Hexadecimal, 3.0),
    ];
    let mut readers = starts.map(|(language, sum)| (Reader::new(commands, language), sum));
    let least = |readers: &[(Reader, f32)]| readers.iter().map(|it| it.1).fold(f32::MAX, f32::min);
    for (byte, counts) in bytes {
        let after_switch = least(&readers) + SWITCH;
        for (reader, sum) in &mut readers {
            let surprise = reader.read(byte);
            *sum = sum.min(after_switch) + if counts { surprise } else { 0.0 };
        }
    }
    least(&readers)
}

/// The same for a reader who knows no words.
pub fn surprise_without_words(
    commands: &'static CommandSet,
    bytes: impl Iterator<Item = (Byte, bool)>,
) -> f32 {
    let mut reader = Reader::new(commands, Language::Anything);
    let each = bytes.map(|(byte, counts)| (reader.read(byte), counts));
    each.filter(|it| it.1).map(|it| it.0).sum()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Awaited {
    Anything,
    CodeAfter(u8),
    Control,
    Parameters(usize),
}

/// Reads a byte at a time.
#[derive(Clone, Copy, Debug)]
pub struct Reader {
    commands: &'static CommandSet,
    language: Language,
    awaited: Awaited,
    kind: Kind,
    word: Context,
    /// The latest last.
    bytes: [u8; 2],
}

impl Reader {
    pub fn new(commands: &'static CommandSet, language: Language) -> Reader {
        Reader {
            commands,
            language,
            awaited: Awaited::Anything,
            kind: Kind::Command,
            word: NEW_WORD,
            bytes: [0; 2],
        }
    }

    /// Takes the next byte, and returns its surprise.
    pub fn read(&mut self, (register, byte): Byte) -> f32 {
        let surprise = match std::mem::replace(&mut self.awaited, Awaited::Anything) {
            Awaited::Anything => self.begin((register, byte)),
            Awaited::CodeAfter(prefix) => self.code(Some(prefix), (register, byte)),
            Awaited::Control => self.code(None, (Register::Control, byte)),
            Awaited::Parameters(left) => {
                self.expect_parameters(left - 1);
                PARAMETER
            }
        };
        let counts_on = self.bytes == [byte.wrapping_sub(2), byte.wrapping_sub(1)];
        self.bytes = [self.bytes[1], byte];
        match self.language {
            Language::Anything if counts_on => surprise.min(COUNTING),
            _ => surprise,
        }
    }

    fn expect_parameters(&mut self, count: usize) {
        if count > 0 {
            self.awaited = Awaited::Parameters(count);
        }
    }

    fn code(&mut self, prefix: Option<u8>, byte: Byte) -> f32 {
        let Some(command) = self.commands.find(prefix, byte) else {
            return 2.0 * PARAMETER;
        };
        self.expect_parameters(command.parameters.len());
        3.0 + f32::from(command.last - command.first + 1).log2() / 2.0
    }

    fn begin(&mut self, (register, byte): Byte) -> f32 {
        let is_text = register == Register::Data && byte >= b' ';
        let command = (!is_text).then(|| self.commands.find(None, (register, byte)));
        let (kind, choices): (Kind, f32) = match (command, byte) {
            (Some(Some(command)), _) if command.role != Role::Text => {
                if self.commands.all().any(|it| it.prefix == Some(byte)) {
                    self.awaited = Awaited::CodeAfter(byte);
                } else if self.commands.control_prefix == Some(byte) {
                    self.awaited = Awaited::Control;
                } else {
                    self.expect_parameters(command.parameters.len());
                }
                let is_usual = matches!(command.role, Role::Locate | Role::Edit | Role::Prefix);
                let is_usual =
                    is_usual || b"\r\n\x0C".contains(&byte) || self.language == Language::Anything;
                (Kind::Command, if is_usual { 6.0 } else { 40.0 })
            }
            (Some(_), _) | (_, 0x7F) => (Kind::Odd, 24.0),
            (_, b' ') => (Kind::Space, 1.0),
            (_, 0x80..) => (Kind::High, 96.0),
            _ if byte.is_ascii_alphabetic() => return self.letter(byte),
            _ if byte.is_ascii_digit() => (Kind::Digit, 10.0),
            _ if b".,:-!".contains(&byte) => (Kind::Punctuation, 6.5),
            _ if b"?'/%()+=$*".contains(&byte) => (Kind::Punctuation, 40.0),
            _ => (Kind::Symbol, 17.0),
        };
        let ends_word = match self.kind {
            Kind::Letter => self.spells(EDGE),
            _ => 1.0,
        };
        -(ends_word * self.turn_to(kind) / choices).log2()
    }

    fn turn_to(&mut self, kind: Kind) -> f32 {
        let before = std::mem::replace(&mut self.kind, kind);
        let in_words = f32::from(FOLLOWS[before as usize][kind as usize]) / 1000.0;
        match (self.language, kind) {
            (Language::Words, _) => in_words,
            (Language::Anything, _) => 0.6 * in_words + 0.4 / FOLLOWS.len() as f32,
            (Language::Hexadecimal, Kind::Digit) if before == Kind::Letter => 0.8,
            (Language::Hexadecimal, Kind::Digit) => 0.5,
            (Language::Hexadecimal, Kind::Letter) => 0.3,
            (Language::Hexadecimal, _) => 0.4 * in_words,
        }
    }

    fn letter(&mut self, byte: u8) -> f32 {
        let is_upper = byte.is_ascii_uppercase();
        let context = if self.kind == Kind::Letter {
            let is_second = self.word[1] == EDGE;
            let changes_case = match (self.bytes[1].is_ascii_uppercase(), self.language) {
                (_, Language::Hexadecimal) => 0.005,
                (true, _) if is_second => 0.55,
                (_, Language::Words) => 0.005,
                (_, Language::Anything) => 0.05,
            };
            match self.bytes[1].is_ascii_uppercase() == is_upper {
                true => 1.0 - changes_case,
                false => changes_case,
            }
        } else {
            self.word = NEW_WORD;
            self.turn_to(Kind::Letter) / 2.0
        };
        let symbol = byte.to_ascii_lowercase() - b'a';
        let chance = context * self.spells(symbol);
        self.word = spelling::after(self.word, symbol);
        -chance.log2()
    }

    fn spells(&self, symbol: u8) -> f32 {
        match self.language {
            Language::Words => spelling::chance(self.word, symbol),
            Language::Anything if symbol == EDGE => 0.2,
            Language::Anything => 0.8 / f32::from(EDGE),
            Language::Hexadecimal => match symbol {
                EDGE => 0.65,
                0..6 if self.word == NEW_WORD => 0.16,
                0..6 => 0.055,
                _ => 0.001,
            },
        }
    }
}
