//! The Intel and Motorola modes' codes of one byte (section 4.1).

use super::{Century, register};
use crate::Glyph;
use crate::model::processor::{Effects, Outcome};
use std::mem::take;
use vfd_spec::FIRST_CHARACTER;
use vfd_spec::century::*;

const BIT_7: u8 = 0x80;

impl Century {
    pub(super) fn decode(&mut self, byte: u8, a0: bool, effects: &mut Effects) -> Outcome {
        if !self.modes.command.is_empty() {
            return self.collect(byte).named(self.modes.command_name);
        }
        let code = if take(&mut self.modes.set_bit_7) {
            byte | BIT_7
        } else {
            byte
        };
        let a0 = take(&mut self.modes.set_a0) || a0;
        let command = self.commands.find(None, (register(a0), code));
        let outcome = Outcome::of(command, self.variant.times.character, || match code {
            _ if a0 => self.screen_control(code, effects),
            FIRST_CHARACTER.. => self.write(code, self.modes.table, Glyph::BLANK),
            _ => self
                .cursor_control(code)
                .unwrap_or_else(|| self.mode_control(code, effects)),
        });
        self.modes.command_name = outcome.name;
        outcome
    }

    /// Section 4.2.
    fn cursor_control(&mut self, code: u8) -> Option<Outcome> {
        let times = self.variant.times;
        let mut time = times.character;
        match code {
            BACKSPACE => self.backspace(),
            ADVANCE => self.advance(),
            LINE_FEED => {
                time = self.line_feed();
                if self.modes.line_feed_returns {
                    self.carriage_return();
                }
            }
            CARRIAGE_RETURN => {
                self.carriage_return();
                if self.modes.return_feeds_line {
                    time = self.line_feed();
                }
            }
            BLOCK_CURSOR | UNDERBAR_CURSOR => self.modes.underbar_cursor = code == UNDERBAR_CURSOR,
            CURSOR_OFF | CURSOR_ON => self.modes.cursor_hidden = code == CURSOR_OFF,
            CLEAR => {
                self.screen.clear_and_home();
                time = times.clear;
            }
            HOME => {
                self.screen.move_to(0);
                time = times.home;
            }
            CURSOR_UP => {
                if let Some(above) = self.screen.row().checked_sub(1) {
                    self.screen.move_to_row(above);
                }
            }
            MOVE_CURSOR => return Some(self.collect(code)),
            _ => return None,
        }
        Some(Outcome::after(time))
    }

    /// Sections 4.3 and 4.4, and the codes of section 4.6 that have A0 low.
    fn mode_control(&mut self, code: u8, effects: &mut Effects) -> Outcome {
        let time = self.variant.times.character;
        match code {
            NULL => {}
            READ_ID => effects.reply_with(self.variant.identification(self.module)),
            READ_CHECKSUM => effects.reply_with(self.variant.checksum(self.module)),
            READ_CURSOR => effects.reply_with([self.screen.cursor() as u8]),
            READ_DATA => effects.reply_with([self.screen.under_cursor().code]),
            READ_DATA_AND_INCREMENT => {
                effects.reply_with([self.screen.under_cursor().code]);
                self.advance();
            }
            BELL => effects.ring_bell = true,
            LINE_LOCK | DEFINE_GLYPH => return self.collect(code),
            VERTICAL_SCROLL | HORIZONTAL_SCROLL => {
                self.modes.horizontal_scroll = code == HORIZONTAL_SCROLL
            }
            RESET => {
                self.reset(self.self_test.jumper, effects);
                return Outcome::after(self.variant.times.reset);
            }
            SET_BIT_7 => self.modes.set_bit_7 = true,
            SET_A0 => {
                self.modes.set_a0 = true;
                return Outcome::after(time).to_be_continued();
            }
            SELECT_EUROPEAN..=SELECT_HEBREW => {
                self.modes.table = usize::from(code - SELECT_EUROPEAN)
            }
            _ => return Outcome::undefined(time),
        }
        Outcome::after(time)
    }

    /// Section 4.5, and the codes of section 4.6 that have A0 high.
    fn screen_control(&mut self, code: u8, effects: &mut Effects) -> Outcome {
        let time = self.variant.times.character;
        match code {
            BRIGHTNESS | BEGIN_BLINK | PUNCTUATE | ERASE_LINES | DEFINE_CR_LF => {
                return self.collect(code);
            }
            END_BLINK => {
                self.end_blink();
                return Outcome::after(self.variant.times.blink);
            }
            BLANK_SCREEN | UNBLANK_SCREEN => self.modes.blanked = code == BLANK_SCREEN,
            UNDERBAR_ON => self.mark(Glyph::UNDERBAR),
            UNDERBAR_OFF => self.mark(Glyph::BLANK),
            RIGHT_TO_LEFT | LEFT_TO_RIGHT => {
                self.screen.parked &= self.modes.right_to_left == (code == RIGHT_TO_LEFT);
                self.modes.right_to_left = code == RIGHT_TO_LEFT;
            }
            SCREEN_SAVER_ON | SCREEN_SAVER_OFF => self.modes.screen_saver = code == SCREEN_SAVER_ON,
            START_SELF_TEST => self.reset(true, effects),
            END_SELF_TEST => {}
            _ => return Outcome::undefined(time),
        }
        Outcome::after(time)
    }

    fn mark(&mut self, marks: Glyph) {
        let cell = self.screen.under_cursor();
        (cell.marks, cell.underbar_hertz) = (marks, self.modes.underbar_hertz);
    }

    pub(super) fn end_blink(&mut self) {
        (self.modes.character_hertz, self.modes.underbar_hertz) = (0, 0);
    }
}
