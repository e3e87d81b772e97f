//! The Intel and Motorola modes' codes of one byte (section 4.1).

use super::Century;
use crate::Glyph;
use crate::model::processor::{Effects, Outcome};
use crate::spec::FIRST_CHARACTER;
use crate::spec::century::*;
use std::mem::take;

const BIT_7: u8 = 0x80;

impl Century {
    pub(super) fn decode(&mut self, byte: u8, a0: bool, effects: &mut Effects) -> Outcome {
        if !self.modes.command.is_empty() {
            return self.collect(byte);
        }
        let code = if take(&mut self.modes.set_bit_7) {
            byte | BIT_7
        } else {
            byte
        };
        if take(&mut self.modes.set_a0) || a0 {
            self.screen_control(code, effects)
        } else if code >= FIRST_CHARACTER {
            self.write(code, self.modes.table, Glyph::BLANK)
        } else {
            (self.cursor_control(code))
                .or_else(|| self.prepare_to_read(code, effects))
                .unwrap_or_else(|| self.mode_control(code, effects))
        }
    }

    /// Section 4.2.
    pub(super) fn cursor_control(&mut self, code: u8) -> Option<Outcome> {
        let times = self.variant.times;
        let mut time = times.character;
        let name = match code {
            BACKSPACE => {
                self.backspace();
                "Backspace Cursor"
            }
            ADVANCE => {
                self.advance();
                "Advance Cursor"
            }
            LINE_FEED => {
                time = self.line_feed();
                if self.modes.line_feed_returns {
                    self.carriage_return();
                }
                "Line Feed"
            }
            CARRIAGE_RETURN => {
                self.carriage_return();
                if self.modes.return_feeds_line {
                    time = self.line_feed();
                }
                "Carriage Return"
            }
            BLOCK_CURSOR | UNDERBAR_CURSOR if self.variant.extras.has_underbar() => {
                self.modes.underbar_cursor = code == UNDERBAR_CURSOR;
                if code == BLOCK_CURSOR {
                    "Blink Block Cursor"
                } else {
                    "Underbar Cursor"
                }
            }
            CURSOR_OFF | CURSOR_ON => {
                self.modes.cursor_hidden = code == CURSOR_OFF;
                if code == CURSOR_OFF {
                    "Cursor Off"
                } else {
                    "Cursor On"
                }
            }
            CLEAR => {
                self.screen.clear_and_home();
                time = times.clear;
                "Clear Display and Home Cursor"
            }
            HOME => {
                self.screen.move_to(0);
                time = times.home;
                "Home Cursor"
            }
            CURSOR_UP => {
                if let Some(above) = self.screen.row().checked_sub(1) {
                    self.screen.move_to_row(above);
                }
                "Cursor Up One Line"
            }
            MOVE_CURSOR => return Some(self.collect(code)),
            _ => return None,
        };
        Some(Outcome::new(name, time))
    }

    /// Section 4.4.
    fn prepare_to_read(&mut self, code: u8, effects: &mut Effects) -> Option<Outcome> {
        let name = match code {
            READ_ID => {
                effects.reply_with(self.variant.identification(self.row));
                "Prepare to Read Display Identification"
            }
            READ_CHECKSUM => {
                effects.reply_with(self.variant.checksum(self.row));
                "Prepare to Read Software Check Sum"
            }
            READ_CURSOR => {
                effects.reply_with([self.screen.cursor() as u8]);
                "Prepare to Read Cursor Location"
            }
            READ_DATA => {
                effects.reply_with([self.screen.under_cursor().code]);
                "Prepare to Read Data at Cursor Location"
            }
            READ_DATA_AND_INCREMENT => {
                effects.reply_with([self.screen.under_cursor().code]);
                self.advance();
                "Prepare to Read Data at Cursor Location and Increment"
            }
            _ => return None,
        };
        Some(Outcome::new(name, self.variant.times.character))
    }

    /// Section 4.3, and the codes of section 4.6 that have A0 low.
    fn mode_control(&mut self, code: u8, effects: &mut Effects) -> Outcome {
        let time = self.variant.times.character;
        let name = match code {
            NULL => "Null",
            BELL => {
                effects.ring_bell = true;
                "Bell/Alarm Output"
            }
            LINE_LOCK | DEFINE_GLYPH => return self.collect(code),
            VERTICAL_SCROLL | HORIZONTAL_SCROLL => {
                self.modes.horizontal_scroll = code == HORIZONTAL_SCROLL;
                self.screen.unpark();
                if code == VERTICAL_SCROLL {
                    "Set Vertical Scroll Mode"
                } else {
                    "Set Horizontal Scroll Mode"
                }
            }
            RESET => {
                self.reset(self.self_test.jumper, effects);
                return Outcome::new("Software Reset", self.variant.times.reset);
            }
            SET_BIT_7 => {
                self.modes.set_bit_7 = true;
                "Set Data Bit 7 High"
            }
            SET_A0 => {
                self.modes.set_a0 = true;
                return Outcome::new("Set Address Bit 0 High", time).to_be_continued();
            }
            SELECT_EUROPEAN..=SELECT_HEBREW => {
                self.modes.table = usize::from(code - SELECT_EUROPEAN);
                [
                    "Select European Character Set",
                    "Select Katakana Character Set",
                    "Select Cyrillic Character Set",
                    "Select Hebrew Character Set",
                ][self.modes.table]
            }
            _ => return Outcome::undefined(time),
        };
        Outcome::new(name, time)
    }

    /// Section 4.5, and the codes of section 4.6 that have A0 high.
    fn screen_control(&mut self, code: u8, effects: &mut Effects) -> Outcome {
        let (extras, time) = (self.variant.extras, self.variant.times.character);
        let name = match code {
            BRIGHTNESS | BEGIN_BLINK | ERASE_LINES | DEFINE_CR_LF => return self.collect(code),
            PUNCTUATE if extras == Extras::Punctuation => return self.collect(code),
            END_BLINK => {
                self.end_blink();
                return Outcome::new("End Blinking Characters", self.variant.times.blink);
            }
            BLANK_SCREEN | UNBLANK_SCREEN => {
                self.modes.blanked = code == BLANK_SCREEN;
                if code == BLANK_SCREEN {
                    "Blank Display Screen"
                } else {
                    "Unblank Display Screen"
                }
            }
            UNDERBAR_ON | UNDERBAR_OFF if extras.has_underbar() => {
                let cell = self.screen.under_cursor();
                cell.marks = if code == UNDERBAR_ON {
                    Glyph::UNDERBAR
                } else {
                    Glyph::BLANK
                };
                cell.underbar_hertz = self.modes.underbar_hertz;
                if code == UNDERBAR_ON {
                    "Underbar On"
                } else {
                    "Underbar Off"
                }
            }
            RIGHT_TO_LEFT | LEFT_TO_RIGHT => {
                self.modes.right_to_left = code == RIGHT_TO_LEFT;
                self.screen.unpark();
                if code == RIGHT_TO_LEFT {
                    "Select Right to Left Data Entry"
                } else {
                    "Select Left to Right Data Entry"
                }
            }
            SCREEN_SAVER_ON | SCREEN_SAVER_OFF => {
                self.modes.screen_saver = code == SCREEN_SAVER_ON;
                if code == SCREEN_SAVER_ON {
                    "Screen Saver On"
                } else {
                    "Screen Saver Off"
                }
            }
            START_SELF_TEST => {
                self.reset(true, effects);
                "Execute Self-test"
            }
            END_SELF_TEST => "Terminate Self-test",
            _ => return Outcome::undefined(time),
        };
        Outcome::new(name, time)
    }

    pub(super) fn end_blink(&mut self) {
        (self.modes.character_hertz, self.modes.underbar_hertz) = (0, 0);
    }
}
