//! Text that was sent as UTF-8, to a module that takes one byte for each character.

use super::Check::Utf8;
use super::ledger::Ledger;
use crate::event::Executed;
use crate::{Config, Register, Time};
use vfd_spec::century::lcd::WRITE_CG_RAM;

#[derive(Clone, Debug, Default)]
pub(super) struct Utf8Text {
    /// The bytes of a character that is not whole yet, and when it began.
    begun: Vec<u8>,
    began: Time,
    in_command: bool,
    first: Option<(Time, char)>,
    characters: u64,
    /// Bytes beyond ASCII that are part of no likely character.
    strays: u64,
    /// Whether anything speaks for UTF-8 beyond one well-formed pair, which two katakana can be too.
    is_supported: bool,
    after_letter: bool,
    after_character: bool,
    /// The ASCII that words and numbers are made of, and the rest.
    plain: u64,
    odd: u64,
}

impl Utf8Text {
    #[inline]
    pub fn executed(&mut self, at: Time, register: Register, it: &Executed) {
        let is_parameter = std::mem::replace(&mut self.in_command, it.continues);
        // The Flip ignores bit 7, and so takes some bytes of UTF-8 for commands.
        let may_be_text =
            || !it.byte.is_ascii() && register == Register::Data && it.name != WRITE_CG_RAM.name;
        match !is_parameter && (it.character.is_some() || may_be_text()) {
            true => self.push(at, it.byte),
            false => self.break_off(),
        }
    }

    /// A byte that is no part of a command.
    #[inline]
    pub fn push(&mut self, at: Time, byte: u8) {
        if !byte.is_ascii() {
            return self.push_high(at, byte);
        }
        self.break_off();
        self.after_letter = byte.is_ascii_alphanumeric();
        self.is_supported |= std::mem::take(&mut self.after_character) && self.after_letter;
        match self.after_letter || matches!(byte, b' '..=b'/' | b':' | b'?') {
            true => self.plain += 1,
            false => self.odd += 1,
        }
    }

    #[inline]
    fn break_off(&mut self) {
        self.strays += self.begun.len() as u64;
        self.begun.clear();
    }

    fn push_high(&mut self, at: Time, byte: u8) {
        let is_lead = byte.leading_ones() > 1;
        if is_lead || self.begun.is_empty() {
            self.break_off();
            self.began = at;
        }
        self.begun.push(byte);
        if self.begun.len() < self.begun[0].leading_ones() as usize {
            return;
        }
        let character = str::from_utf8(&self.begun)
            .ok()
            .and_then(|it| it.chars().next());
        let Some(character) = character.filter(|&it| is_letter(it) || is_sign(it)) else {
            return self.break_off();
        };
        self.begun.clear();
        self.characters += 1;
        self.first.get_or_insert((self.began, character));
        self.is_supported |= self.after_letter || self.characters > 1 || is_sign(character);
        self.after_character = true;
    }

    pub fn finish(&mut self, ledger: &mut Ledger, config: &Config) {
        self.break_off();
        let text = std::mem::take(self);
        let is_utf8 =
            text.is_supported && text.characters > 4 * text.strays && text.plain >= 4 * text.odd;
        match text.first.filter(|_| is_utf8) {
            Some((at, character)) => ledger.fail(Utf8, at, || advice(character, config)),
            None if text.plain > 0 => ledger.pass(Utf8),
            None => {}
        }
    }
}

/// Latin, Greek, Cyrillic, Hebrew and Chinese.
fn is_letter(character: char) -> bool {
    matches!(
        character,
        '\u{A0}'..='\u{17F}' | '\u{386}'..='\u{3CE}' | '\u{400}'..='\u{45F}' | '\u{5D0}'..='\u{5EA}' | '\u{4E00}'..='\u{9FFF}'
    )
}

/// Dashes, arrows, boxes, kana, the byte-order mark and emoji, whose bytes spell nothing in any module's table.
fn is_sign(character: char) -> bool {
    matches!(
        character,
        '\u{2000}'..='\u{27BF}' | '\u{3000}'..='\u{30FF}' | '\u{FEFF}'..='\u{FF9F}' | '\u{1F300}'..='\u{1FAFF}'
    )
}

fn advice(character: char, config: &Config) -> String {
    let bytes = character.to_string().into_bytes();
    let bytes: Vec<String> = bytes.iter().map(|it| format!("{it:02X}")).collect();
    let font = config.font();
    let code = (0..font.tables()).find_map(|table| Some((table, font.encode(table, character)?)));
    let fix = match code {
        Some((table, code)) => format!(
            "Send {code:02X} for it, in the {} table",
            font.table_name(table)
        ),
        None => format!(
            "It has no such character; `vfd font {}` shows those that it has",
            config.module().name()
        ),
    };
    format!(
        "The bytes look like UTF-8, in which {} is {character:?}, but the module takes one byte for each character. {fix}",
        bytes.join(" ")
    )
}
