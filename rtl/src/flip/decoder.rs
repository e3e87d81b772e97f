//! Section 4.2: from a byte, or a step of the self-test (section 4.9), to a command.

use super::constants::*;
use crate::constants::FIRST_CHARACTER;
use crate::setting::{Setting, number};
use crate::signals::Window;
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub(super) enum Command {
    Nothing,
    Character,
    BackSpace,
    Advance,
    LineFeed,
    CarriageReturn,
    SelectEntryMode,
    SelectCharacterSet,
    MoveCursor,
    Reset,
    ReadCursor,
    ReadData,
    ReadDataAndIncrement,
    ReadDataAt,
}

#[derive(LogicBlock, Default)]
pub(super) struct Decoder {
    pub clock: Signal<In, Clock>,
    pub window: Signal<In, Window>,
    pub byte: Signal<In, Bits<8>>,
    pub a0: Signal<In, Bit>,
    pub line_low_long: Signal<In, Bit>,
    pub step_ticks: Signal<In, Bits<13>>,
    pub wants_step: Signal<Out, Bit>,
    /// These hold from the window's `decode` beat to its end.
    pub command: Signal<Out, Command>,
    pub code: Signal<Out, Bits<7>>,
    pub in_self_test: Signal<Out, Bit>,

    columns: Setting<Bits<6>>,
    decoded: DFF<Command>,
    testing: DFF<Bit>,
    /// The line as it was when the step's window opened.
    test_wanted: DFF<Bit>,
    test_code: DFF<Bits<7>>,
    on_screen: Signal<Local, Bit>,
}

impl Decoder {
    pub fn new(columns: usize) -> Self {
        Self {
            columns: number(columns),
            ..Self::default()
        }
    }
}

impl Logic for Decoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, decoded, testing, test_wanted, test_code);
        self.command.next = self.decoded.q.val();
        self.in_self_test.next = self.testing.q.val();
        if self.window.val().step {
            self.code.next = self.test_code.q.val();
        } else {
            self.code.next = self.byte.val().get_bits::<7>(0);
        }
        self.on_screen.next = self.byte.val().get_bits::<6>(0) < self.columns.val();

        self.wants_step.next = self.testing.q.val() != self.line_low_long.val()
            || (self.testing.q.val() && self.step_ticks.val() == SELF_TEST_STEP_TICKS);
        if self.window.val().step_opens {
            self.test_wanted.d.next = self.line_low_long.val();
        }

        if self.window.val().decode {
            self.decoded.d.next = Command::Nothing;
            if self.window.val().initialisation {
                self.decoded.d.next = Command::Reset;
                self.testing.d.next = false;
            } else if self.window.val().step {
                self.testing.d.next = self.test_wanted.q.val();
                if self.testing.q.val() != self.test_wanted.q.val() {
                    self.decoded.d.next = Command::Reset;
                    self.test_code.d.next = LAST_CHARACTER.into();
                } else {
                    self.decoded.d.next = Command::Character;
                    self.test_code.d.next = self.test_code.q.val() + 1;
                    if self.test_code.q.val() == LAST_CHARACTER {
                        self.test_code.d.next = FIRST_CHARACTER.into();
                    }
                }
            } else if self.testing.q.val() {
                // The host is ignored.
            } else if self.a0.val() {
                match self.byte.val().into() {
                    RESET => self.decoded.d.next = Command::Reset,
                    READ_CURSOR => self.decoded.d.next = Command::ReadCursor,
                    READ_DATA => self.decoded.d.next = Command::ReadData,
                    READ_DATA_AND_INCREMENT => self.decoded.d.next = Command::ReadDataAndIncrement,
                    _ => {
                        if self.on_screen.val() {
                            match (self.byte.val() & OPERATION_BITS).into() {
                                MOVE_CURSOR => self.decoded.d.next = Command::MoveCursor,
                                READ_DATA_AT => self.decoded.d.next = Command::ReadDataAt,
                                _ => {}
                            }
                        }
                    }
                }
            } else if self.code.val() >= FIRST_CHARACTER {
                self.decoded.d.next = Command::Character;
            } else if self.code.val() >= SELECT_ENGLISH {
                self.decoded.d.next = Command::SelectCharacterSet;
            } else {
                match self.code.val().into() {
                    BACK_SPACE => self.decoded.d.next = Command::BackSpace,
                    ADVANCE => self.decoded.d.next = Command::Advance,
                    LINE_FEED => self.decoded.d.next = Command::LineFeed,
                    CARRIAGE_RETURN => self.decoded.d.next = Command::CarriageReturn,
                    NORMAL_ENTRY => self.decoded.d.next = Command::SelectEntryMode,
                    OVERWRITE => self.decoded.d.next = Command::SelectEntryMode,
                    HORIZONTAL_SCROLL => self.decoded.d.next = Command::SelectEntryMode,
                    _ => {}
                }
            }
        }
    }
}
