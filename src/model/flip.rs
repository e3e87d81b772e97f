//! The IEE Flip's command processor (sections 4.2 and 4.9).

use super::processor::{Effects, Outcome, Processor, ReplyChange, Step};
use super::screen::{Cell, Screen};
use super::timers::Reading;
use crate::event::Remark;
use crate::spec::flip::*;
use crate::spec::{FIRST_CHARACTER, Wiring};
use crate::{Font, Glyph};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum RightEnd {
    Wrap,
    Overwrite,
    Scroll,
}

#[derive(Clone, Debug)]
pub(super) struct Flip {
    times: Variant,
    screen: Screen,
    right_end: RightEnd,
    table: usize,
    /// The self-test's next character, while it runs.
    self_test: Option<u8>,
}

impl Flip {
    pub fn new(times: Variant, screen: Screen) -> Flip {
        Flip {
            times,
            screen,
            right_end: RightEnd::Wrap,
            table: 0,
            self_test: None,
        }
    }

    /// Section 4.2.1.
    fn data(&mut self, code: u8) -> Outcome {
        let name = match code {
            FIRST_CHARACTER.. => return self.write(code),
            BACK_SPACE => {
                if !self.screen.unpark() {
                    self.screen.move_to(self.screen.cursor().saturating_sub(1));
                }
                "Back Space"
            }
            ADVANCE => {
                self.advance();
                "Advance Cursor"
            }
            LINE_FEED => {
                self.screen.clear_and_home();
                return Outcome::new("Line Feed", self.times.line_feed);
            }
            CARRIAGE_RETURN => {
                self.screen.move_to(0);
                "Carriage Return"
            }
            NORMAL_ENTRY => self.select(RightEnd::Wrap, "Normal Data Entry"),
            OVERWRITE => self.select(RightEnd::Overwrite, "Overwrite of Right-most Character"),
            HORIZONTAL_SCROLL => self.select(RightEnd::Scroll, "Horizontal Scroll Mode"),
            SELECT_ENGLISH..=SELECT_GERMAN => {
                self.table = usize::from(code - SELECT_ENGLISH);
                [
                    "Select English Character Set",
                    "Select General European Character Set",
                    "Select Scandinavian Character Set",
                    "Select German Character Set",
                ][self.table]
            }
            _ => return Outcome::undefined(self.times.control),
        };
        Outcome::new(name, self.times.control)
    }

    /// Sections 4.2.2 and 4.2.3.
    fn command(&mut self, code: u8, effects: &mut Effects) -> Outcome {
        let (position, time) = (usize::from(code & POSITION_BITS), self.times.control);
        match (code & !POSITION_BITS, code) {
            (MOVE_CURSOR, _) => Outcome::new("Move Cursor", time)
                .unless(self.screen.move_to(position), Remark::OffScreen),
            (_, RESET) => {
                self.initialise(effects);
                Outcome::new("Reset", self.times.reset)
            }
            (_, READ_CURSOR) => {
                effects.reply_with([self.screen.cursor() as u8]);
                Outcome::new("Prepare to Read Cursor Location", time)
            }
            (_, READ_DATA) => {
                effects.reply_with([self.screen.under_cursor().code]);
                Outcome::new("Prepare to Read Data at Cursor", time)
            }
            (_, READ_DATA_AND_INCREMENT) => {
                effects.reply_with([self.screen.under_cursor().code]);
                self.advance();
                Outcome::new("Prepare to Read Data at Cursor and Increment", time)
            }
            (READ_DATA_AT, _) => {
                let cell = self
                    .screen
                    .get(position)
                    .inspect(|cell| effects.reply_with([cell.code]));
                Outcome::new("Prepare to Read Data at Position", time)
                    .unless(cell.is_some(), Remark::OffScreen)
            }
            _ => Outcome::undefined(time),
        }
    }

    fn select(&mut self, right_end: RightEnd, name: &'static str) -> &'static str {
        self.right_end = right_end;
        self.screen.unpark();
        name
    }

    fn write(&mut self, code: u8) -> Outcome {
        let scrolls = self.screen.parked;
        if scrolls {
            self.screen.scroll_sideways();
        }
        let cell = Cell::new(code, self.table);
        *self.screen.under_cursor() = cell;
        self.screen.parked = self.right_end == RightEnd::Scroll && self.screen.at_right_end();
        self.advance();
        Outcome::character(
            cell,
            if scrolls {
                self.times.horizontal_scroll
            } else {
                self.times.character
            },
        )
    }

    fn advance(&mut self) {
        if !self.screen.move_to(self.screen.cursor() + 1) && self.right_end == RightEnd::Wrap {
            self.screen.move_to(0);
        }
    }
}

impl Processor for Flip {
    fn initialise(&mut self, effects: &mut Effects) {
        self.screen.clear_and_home();
        (self.right_end, self.table, self.self_test) = (RightEnd::Wrap, 0, None);
        effects.reply = ReplyChange::Cancel;
    }

    fn execute(&mut self, byte: u8, a0: bool, effects: &mut Effects) -> Outcome {
        if self.is_testing() {
            Outcome::during_self_test(self.times.control)
        } else if a0 {
            self.command(byte, effects)
        } else {
            self.data(byte & LAST_CHARACTER)
        }
    }

    fn mode(&self) -> &'static str {
        match self.right_end {
            RightEnd::Wrap => "11",
            RightEnd::Overwrite => "12",
            RightEnd::Scroll => "13",
        }
    }

    fn screen(&self) -> &Screen {
        &self.screen
    }

    fn encode(&self, character: char, font: &Font) -> Option<Vec<u8>> {
        font.encode(self.table, character).map(|code| vec![code])
    }

    fn glyph(&self, position: usize, _: &Reading, font: &Font) -> Glyph {
        let cell = self.screen.cell(position);
        font.glyph(cell.table, cell.code)
    }

    fn on_cycles(&self, _: usize, _: &Reading, wiring: &Wiring) -> u32 {
        wiring.on_cycles(1, 1)
    }

    fn is_testing(&self) -> bool {
        self.self_test.is_some()
    }

    fn wanted_step(&self, timers: &Reading) -> Option<Step> {
        match (self.is_testing(), timers.line_low_for(SELF_TEST_LOW_TICKS)) {
            (false, false) => None,
            (false, true) => Some(Step::Begin),
            (true, true) => timers
                .step_waited(SELF_TEST_STEP_TICKS)
                .then_some(Step::Next),
            (true, false) => Some(Step::End),
        }
    }

    fn step(&mut self, step: Step, effects: &mut Effects) {
        if let (Step::Next, Some(code)) = (step, self.self_test) {
            self.write(code);
            self.self_test = Some(if code == LAST_CHARACTER {
                FIRST_CHARACTER
            } else {
                code + 1
            });
            return;
        }
        self.initialise(effects);
        if step == Step::Begin {
            (self.right_end, self.self_test) = (RightEnd::Scroll, Some(FIRST_CHARACTER));
        }
    }
}
