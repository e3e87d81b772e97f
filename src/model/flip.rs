//! The IEE Flip's command processor (sections 4.2 and 4.9).

use super::Fields;
use super::processor::{Effects, Outcome, Processor, ReplyChange, Step};
use super::screen::{Cell, Screen};
use super::timers::Reading;
use crate::event::Remark;
use crate::{Config, Font, Glyph, Register};
use vfd_spec::FIRST_CHARACTER;
use vfd_spec::commands::CommandSet;
use vfd_spec::flip::*;
use vfd_spec::wiring::Wiring;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum RightEnd {
    Wrap,
    Overwrite,
    Scroll,
}

#[derive(Clone, Debug)]
pub(super) struct Flip {
    times: Variant,
    commands: &'static CommandSet,
    screen: Screen,
    right_end: RightEnd,
    table: usize,
    /// The self-test's next character, while it runs.
    self_test: Option<u8>,
}

impl Flip {
    pub fn new(times: Variant, config: &Config) -> Flip {
        Flip {
            times,
            commands: config.commands(),
            screen: Screen::new(config.module()),
            right_end: RightEnd::Wrap,
            table: 0,
            self_test: None,
        }
    }

    /// Section 4.2.1.
    fn data(&mut self, code: u8) -> Outcome {
        match code {
            FIRST_CHARACTER.. => return self.write(code),
            BACK_SPACE => {
                if !self.screen.unpark() {
                    self.screen.move_to(self.screen.cursor().saturating_sub(1));
                }
            }
            ADVANCE => self.advance(),
            LINE_FEED => {
                self.screen.clear_and_home();
                return Outcome::after(self.times.line_feed);
            }
            CARRIAGE_RETURN => self.screen.move_to_column(0),
            NORMAL_ENTRY => self.select(RightEnd::Wrap),
            OVERWRITE => self.select(RightEnd::Overwrite),
            HORIZONTAL_SCROLL => self.select(RightEnd::Scroll),
            SELECT_ENGLISH..=SELECT_GERMAN => self.table = usize::from(code - SELECT_ENGLISH),
            _ => return Outcome::undefined(self.times.control),
        }
        Outcome::after(self.times.control)
    }

    /// Sections 4.2.2 and 4.2.3.
    fn command(&mut self, code: u8, effects: &mut Effects) -> Outcome {
        let position = usize::from(code & POSITION_BITS);
        let done = Outcome::after(self.times.control);
        match (code & !POSITION_BITS, code) {
            (MOVE_CURSOR, _) => {
                return done.unless(self.screen.move_to(position), Remark::OffScreen);
            }
            (_, RESET) => {
                self.initialise(effects);
                return Outcome::after(self.times.reset);
            }
            (_, READ_CURSOR) => effects.reply_with([self.screen.cursor() as u8]),
            (_, READ_DATA) => effects.reply_with([self.screen.under_cursor().code]),
            (_, READ_DATA_AND_INCREMENT) => {
                effects.reply_with([self.screen.under_cursor().code]);
                self.advance();
            }
            (READ_DATA_AT, _) => match self.screen.get(position) {
                Some(cell) => effects.reply_with([cell.code]),
                None => return done.but(Remark::OffScreen),
            },
            _ => return done.but(Remark::UndefinedCode),
        }
        done
    }

    fn select(&mut self, right_end: RightEnd) {
        self.right_end = right_end;
        self.screen.parked &= right_end == RightEnd::Scroll;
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
        let (time, code) = (self.times.control, byte & LAST_CHARACTER);
        if self.is_testing() {
            Outcome::during_self_test(time)
        } else if a0 {
            let command = self.commands.find(None, (Register::Control, byte));
            Outcome::of(command, time, || self.command(byte, effects))
        } else {
            let command = self.commands.find(None, (Register::Data, code));
            Outcome::of(command, time, || self.data(code))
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

    fn walk(&mut self, fields: &mut Fields, font: &Font) {
        let Self {
            times: _,
            commands: _,
            screen,
            right_end,
            table,
            self_test,
        } = self;
        screen.walk(fields, font);
        fields.variant(
            right_end,
            &[RightEnd::Wrap, RightEnd::Overwrite, RightEnd::Scroll],
        );
        fields.number(table, ..font.tables());
        fields.option(self_test, |fields, code| {
            fields.number(code, ..=LAST_CHARACTER)
        });
    }
}
