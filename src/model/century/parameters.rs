//! The Intel and Motorola modes' commands of several bytes.

use super::Century;
use crate::Glyph;
use crate::event::Remark;
use crate::model::processor::Outcome;
use vfd_spec::FIRST_CHARACTER;
use vfd_spec::century::*;

/// What the bytes of a command amount to so far.
enum Progress {
    NeedsMore,
    Done,
    Wrote(Outcome),
    Bad(Remark),
}

use Progress::*;

const BAD: Progress = Bad(Remark::Abandoned);

impl Century {
    /// Adds a byte to the unfinished command, or starts one with its code.
    pub(super) fn collect(&mut self, byte: u8) -> Outcome {
        let mut command = std::mem::take(&mut self.modes.command);
        command.push(byte);
        let (times, parameters) = (self.variant.times, &command[1..]);
        let (time, progress) = match command[0] {
            LINE_LOCK => (times.character, self.line_lock(parameters)),
            DEFINE_GLYPH => (times.character, self.define_glyph(parameters)),
            MOVE_CURSOR => (times.cursor_locate, self.locate(parameters)),
            BRIGHTNESS => (times.brightness, self.brightness(parameters)),
            BEGIN_BLINK => (times.blink, self.begin_blink(parameters)),
            PUNCTUATE => (times.character, self.punctuate(parameters)),
            ERASE_LINES => (times.character, self.erase_lines(parameters)),
            DEFINE_CR_LF => (times.character, self.define_cr_lf(parameters)),
            _ => (times.character, Bad(Remark::UndefinedCode)),
        };
        let outcome = Outcome::after(time);
        match progress {
            NeedsMore => {
                self.modes.command = command;
                outcome.to_be_continued()
            }
            Done => outcome,
            Wrote(written) => written,
            Bad(remark) => outcome.but(remark),
        }
    }

    /// Section 4.6.
    fn line_lock(&mut self, parameters: &[u8]) -> Progress {
        self.modes.locked_rows = match *parameters {
            [] => return NeedsMore,
            [CANCEL_LOCK] => 0,
            [row @ ..=LAST_LOCKABLE_ROW] if usize::from(row) + 1 < self.module.rows => {
                usize::from(row) + 1
            }
            _ => return BAD,
        };
        Done
    }

    /// Section 4.3 and Table 4-1.
    fn define_glyph(&mut self, parameters: &[u8]) -> Progress {
        match *parameters {
            [..FIRST_USER_GLYPH] => BAD,
            [code, ref pattern @ ..] if pattern.len() == self.variant.layout.len() => {
                let mut dots = 0;
                for (byte, printed) in pattern.iter().zip(self.variant.layout) {
                    for (bit, dot) in printed
                        .into_iter()
                        .rev()
                        .enumerate()
                        .filter(|&(_, dot)| dot != 0)
                    {
                        dots |= u64::from(byte >> bit & 1) << (dot - 1);
                    }
                }
                self.user_glyphs[usize::from(code - FIRST_USER_GLYPH)] = Glyph::from_bits(dots);
                Done
            }
            _ => NeedsMore,
        }
    }

    /// Section 4.2.
    fn locate(&mut self, parameters: &[u8]) -> Progress {
        match *parameters {
            [] => NeedsMore,
            [position] if self.screen.move_to(position.into()) => Done,
            _ => Bad(Remark::OffScreen),
        }
    }

    /// Section 4.5, as are those below.
    fn brightness(&mut self, parameters: &[u8]) -> Progress {
        match *parameters {
            [column] if column != ALL_COLUMNS && usize::from(column) >= self.module.columns => {
                return Bad(Remark::OffScreen);
            }
            [] | [_] => return NeedsMore,
            [ALL_COLUMNS, level @ ..=DIMMEST] => self.modes.levels.fill(level),
            [column, level @ ..=DIMMEST] => self.modes.levels[usize::from(column)] = level,
            _ => return BAD,
        }
        Done
    }

    fn begin_blink(&mut self, parameters: &[u8]) -> Progress {
        let &[code] = parameters else {
            return NeedsMore;
        };
        let (target, hertz) = (code & 0xF0, code & 0x0F);
        let underbar_blinks = self.variant.extras == Extras::BlinkingUnderbar;
        match target {
            _ if !matches!(hertz, 0 | 1 | 2 | 4) => return BAD,
            BLINK_CHARACTER => self.modes.character_hertz = hertz,
            BLINK_UNDERBAR if underbar_blinks => self.modes.underbar_hertz = hertz,
            BLINK_BOTH if underbar_blinks => {
                (self.modes.character_hertz, self.modes.underbar_hertz) = (hertz, hertz)
            }
            _ => return BAD,
        }
        Done
    }

    fn punctuate(&mut self, parameters: &[u8]) -> Progress {
        let marks = [
            Glyph::PERIOD,
            Glyph::COMMA,
            Glyph::PERIOD | Glyph::COMMA,
            Glyph::TRIANGLE,
        ];
        match *parameters {
            [] | [1..=4] => NeedsMore,
            [kind, code @ FIRST_CHARACTER..=u8::MAX] => {
                Wrote(self.write(code, self.modes.table, marks[usize::from(kind - 1)]))
            }
            _ => BAD,
        }
    }

    fn erase_lines(&mut self, parameters: &[u8]) -> Progress {
        let &[rows] = parameters else {
            return NeedsMore;
        };
        for row in (0..self.module.rows).filter(|row| rows >> row & 1 == 1) {
            self.screen.clear_row(row);
        }
        self.end_blink();
        Done
    }

    fn define_cr_lf(&mut self, parameters: &[u8]) -> Progress {
        match *parameters {
            [] => NeedsMore,
            [id @ 0..=3] => {
                (self.modes.line_feed_returns, self.modes.return_feeds_line) =
                    (id & 1 != 0, id & 2 != 0);
                Done
            }
            _ => BAD,
        }
    }
}
