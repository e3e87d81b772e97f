//! The Vorne 2000B's command processor (section 3).

use super::Fields;
use super::processor::{Effects, Outcome, Processor};
use super::screen::{Cell, Screen};
use super::timers::Reading;
use crate::event::Remark;
use crate::{Config, Font, Glyph, Register};
use vfd_spec::commands::CommandSet;
use vfd_spec::vorne::*;
use vfd_spec::wiring::Wiring;

/// What bit 7 of a character does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Flagged {
    Normal,
    Blank,
    Inverse,
}

#[derive(Clone, Debug)]
struct Registers {
    refreshing: bool,
    duty_code: u8,
    digits: usize,
    /// It can run past the screen, so it is not the screen's cursor.
    pointer: usize,
    digit_time: u32,
    flagged: Flagged,
    after_prefix: bool,
}

/// Section 3.3.
const AFTER_POR: Registers = Registers {
    refreshing: false,
    duty_code: DUTY_FIRST,
    digits: MAX_DIGITS,
    pointer: 0,
    digit_time: DEFAULT_DIGIT_TIME,
    flagged: Flagged::Normal,
    after_prefix: false,
};

#[derive(Clone, Debug)]
pub(super) struct Vorne {
    commands: &'static CommandSet,
    screen: Screen,
    registers: Registers,
}

impl Vorne {
    pub fn new(config: &Config) -> Vorne {
        Vorne {
            commands: config.commands(),
            screen: Screen::new(config.module()),
            registers: AFTER_POR,
        }
    }

    fn write(&mut self, code: u8) -> Outcome {
        let cell = Cell::new(code, 0);
        let stored = self.screen.move_to(self.registers.pointer);
        if stored {
            *self.screen.under_cursor() = cell;
        }
        let next = self.registers.pointer + 1;
        self.registers.pointer = if next == self.registers.digits {
            0
        } else {
            next % MAX_DIGITS
        };
        Outcome::character(cell, BYTE_TIME).unless(stored, Remark::OffScreen)
    }

    /// Table 1.
    fn control_word(&mut self, word: u8) -> Outcome {
        let registers = &mut self.registers;
        match word {
            PREFIX => return self.write(PREFIX),
            DIGIT_TIME_16..=DIGIT_TIME_64 => {
                registers.digit_time = SHORTEST_DIGIT_TIME << (word - DIGIT_TIME_16)
            }
            NORMAL_MODE => registers.flagged = Flagged::Normal,
            BLANK_MODE => registers.flagged = Flagged::Blank,
            INVERSE_MODE => registers.flagged = Flagged::Inverse,
            START_REFRESH => registers.refreshing = true,
            DUTY_FIRST..=DUTY_LAST => registers.duty_code = word,
            DIGIT_COUNTER_FIRST..=DIGIT_COUNTER_LAST => {
                let digits = usize::from(word - DIGIT_COUNTER_FIRST);
                registers.digits = if digits == 0 { MAX_DIGITS } else { digits };
            }
            POINTER_FIRST..=POINTER_LAST => {
                let position = usize::from(word - POINTER_FIRST);
                let on_screen = position < self.screen.columns();
                if on_screen {
                    registers.pointer = position;
                }
                return Outcome::after(BYTE_TIME).unless(on_screen, Remark::OffScreen);
            }
            _ => return Outcome::undefined(BYTE_TIME),
        }
        Outcome::after(BYTE_TIME)
    }
}

impl Processor for Vorne {
    fn initialise(&mut self, _: &mut Effects) {
        self.registers = AFTER_POR;
    }

    fn execute(&mut self, byte: u8, _a0: bool, _: &mut Effects) -> Outcome {
        let prefix = std::mem::take(&mut self.registers.after_prefix).then_some(PREFIX);
        let command = self.commands.find(prefix, (Register::Data, byte));
        Outcome::of(command, BYTE_TIME, || match (prefix, byte) {
            (Some(_), _) => self.control_word(byte),
            (None, PREFIX) => {
                self.registers.after_prefix = true;
                Outcome::after(BYTE_TIME).to_be_continued()
            }
            (None, _) => self.write(byte),
        })
    }

    fn mode(&self) -> &'static str {
        match self.registers.flagged {
            Flagged::Normal => "01 08",
            Flagged::Blank => "01 09",
            Flagged::Inverse => "01 0A",
        }
    }

    fn screen(&self) -> &Screen {
        &self.screen
    }

    fn cursor(&self) -> usize {
        self.registers.pointer
    }

    fn character(&self, cell: Cell, font: &Font) -> char {
        font.character(0, cell.code & !FLAG_BIT)
    }

    fn encode(&self, character: char, font: &Font) -> Option<Vec<u8>> {
        font.encode(0, character).map(|code| {
            if code == PREFIX {
                vec![PREFIX, code]
            } else {
                vec![code]
            }
        })
    }

    fn grids(&self, _: &Wiring) -> usize {
        self.registers.digits
    }

    fn slot_cycles(&self, _: &Wiring) -> Option<u32> {
        (self.registers.refreshing).then_some(self.registers.digit_time * DIGIT_CYCLE)
    }

    fn glyph(&self, position: usize, _: &Reading, font: &Font) -> Glyph {
        let code = self.screen.cell(position).code;
        let glyph = font.glyph(0, code & !FLAG_BIT);
        match self.registers.flagged {
            Flagged::Blank if code & FLAG_BIT != 0 => Glyph::BLANK,
            Flagged::Inverse if code & FLAG_BIT != 0 => glyph ^ Glyph::ALL_DOTS,
            _ => glyph,
        }
    }

    /// The duty table.
    fn on_cycles(&self, _: usize, _: &Reading, _: &Wiring) -> u32 {
        let asked = u32::from(self.registers.duty_code.saturating_sub(DUTY_DARK));
        asked.min(self.registers.digit_time - DARK_DIGIT_CYCLES) * DIGIT_CYCLE
    }

    fn walk(&mut self, fields: &mut Fields, font: &Font) {
        let Registers {
            refreshing,
            duty_code,
            digits,
            pointer,
            digit_time,
            flagged,
            after_prefix,
        } = &mut self.registers;
        self.screen.walk(fields, font);
        fields.flags([refreshing, after_prefix]);
        fields.number(duty_code, DUTY_FIRST..=DUTY_LAST);
        fields.number(digits, 1..=MAX_DIGITS);
        fields.number(pointer, ..MAX_DIGITS);
        fields.number(digit_time, SHORTEST_DIGIT_TIME..=DEFAULT_DIGIT_TIME);
        fields.variant(
            flagged,
            &[Flagged::Normal, Flagged::Blank, Flagged::Inverse],
        );
    }
}
