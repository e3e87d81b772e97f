//! Section 4.1: from the bytes of the Intel and Motorola modes to commands.

use super::command::{Command, Cost, Order};
use super::constants::*;
use crate::constants::FIRST_CHARACTER;
use crate::setting::{Setting, flag, number};
use crate::signals::Window;
use rust_hdl::prelude::*;
use vfd_spec::century::Extras;

/// What the next byte is.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Expect {
    Code,
    CodeWithBit7,
    CodeWithA0,
    LockedRow,
    GlyphCode,
    GlyphPattern,
    Position,
    Column,
    Level,
    BlinkRate,
    Punctuation,
    PunctuatedCharacter,
    ErasedLines,
    CrLf,
}

#[derive(LogicBlock, Default)]
pub(super) struct Decoder {
    pub clock: Signal<In, Clock>,
    pub window: Signal<In, Window>,
    pub byte: Signal<In, Bits<8>>,
    pub a0: Signal<In, Bit>,
    /// The self-test or the LCD decoder has dealt with the byte, and this is its command.
    pub overruled: Signal<In, Bit>,
    pub ruling: Signal<In, Command>,
    pub order: Signal<Out, Order>,
    /// For the bytes of a command whose time holds for each of them; otherwise a character's.
    pub sequence_cost: Signal<Out, Cost>,

    columns: Setting<Bits<8>>,
    has_underbar: Setting<Bit>,
    has_punctuation: Setting<Bit>,
    expect: DFF<Expect>,
    command: DFF<Command>,
    argument: DFF<Bits<8>>,
    operand: DFF<Bits<8>>,
    part: DFF<Bits<3>>,
    cost: DFF<Cost>,
    resets: DFF<Bit>,
    awaits_code: Signal<Local, Bit>,
}

impl Decoder {
    pub fn new(columns: usize, extras: Extras) -> Self {
        Self {
            columns: number(columns),
            has_underbar: flag(extras.has_underbar()),
            has_punctuation: flag(extras == Extras::Punctuation),
            ..Self::default()
        }
    }
}

impl Logic for Decoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, expect, command, argument, operand, part, cost, resets
        );
        self.order.next.command = self.command.q.val();
        self.order.next.argument = self.argument.q.val();
        self.order.next.operand = self.operand.q.val();
        self.order.next.pattern_part = self.part.q.val();
        self.order.next.resets = self.resets.q.val();
        self.sequence_cost.next = self.cost.q.val();
        self.resets.d.next = self.command.q.val() == Command::Reset
            || self.command.q.val() == Command::StartSelfTest
            || self.command.q.val() == Command::EndSelfTest;
        self.awaits_code.next = self.expect.q.val() == Expect::Code
            || self.expect.q.val() == Expect::CodeWithBit7
            || self.expect.q.val() == Expect::CodeWithA0;

        if self.window.val().execute && self.resets.q.val() {
            self.expect.d.next = Expect::Code;
        }
        if self.window.val().decode {
            self.command.d.next = Command::Nothing;
            self.cost.d.next = Cost::Character;
            self.argument.d.next = self.byte.val();
            if self.awaits_code.val() {
                self.operand.d.next = 0.into();
            }
            if !self.overruled.val() {
                self.expect.d.next = Expect::Code;
            }

            if self.overruled.val() {
                self.command.d.next = self.ruling.val();
            } else if !self.awaits_code.val() {
                // A bad parameter ends its command.
                match self.expect.q.val() {
                    Expect::LockedRow => self.command.d.next = Command::LineLock,
                    Expect::GlyphCode => {
                        self.operand.d.next = self.byte.val();
                        self.part.d.next = 0.into();
                        if self.byte.val() >= FIRST_USER_GLYPH {
                            self.expect.d.next = Expect::GlyphPattern;
                        }
                    }
                    Expect::GlyphPattern => {
                        self.command.d.next = Command::GlyphPattern;
                        self.part.d.next = self.part.q.val() + 1;
                        if self.part.q.val() != PATTERN_BYTES - 1 {
                            self.expect.d.next = Expect::GlyphPattern;
                        }
                    }
                    Expect::Position => {
                        self.command.d.next = Command::MoveCursor;
                        self.cost.d.next = Cost::CursorLocate;
                    }
                    Expect::Column => {
                        self.operand.d.next = self.byte.val();
                        self.cost.d.next = Cost::Brightness;
                        if self.byte.val() < self.columns.val() || self.byte.val() == ALL_COLUMNS {
                            self.expect.d.next = Expect::Level;
                        }
                    }
                    Expect::Level => {
                        self.cost.d.next = Cost::Brightness;
                        if self.byte.val() <= DIMMEST {
                            self.command.d.next = Command::Brightness;
                        }
                    }
                    Expect::BlinkRate => {
                        self.command.d.next = Command::BeginBlink;
                        self.cost.d.next = Cost::Blink;
                    }
                    Expect::Punctuation => {
                        self.operand.d.next = self.byte.val();
                        if self.byte.val().any() && self.byte.val() <= TRIANGLE {
                            self.expect.d.next = Expect::PunctuatedCharacter;
                        }
                    }
                    Expect::PunctuatedCharacter => {
                        if self.byte.val() >= FIRST_CHARACTER {
                            self.command.d.next = Command::Character;
                        }
                    }
                    Expect::ErasedLines => self.command.d.next = Command::EraseLines,
                    _ => {
                        if self.byte.val() <= 0b11 {
                            self.command.d.next = Command::DefineCrLf;
                        }
                    }
                }
            } else if self.expect.q.val() == Expect::CodeWithBit7 {
                // No command with A0 high has bit 7.
                self.argument.d.next = self.byte.val() | BIT_7;
                if !self.a0.val() {
                    self.command.d.next = Command::Character;
                }
            } else if self.a0.val() || self.expect.q.val() == Expect::CodeWithA0 {
                match self.byte.val().into() {
                    BRIGHTNESS => {
                        self.expect.d.next = Expect::Column;
                        self.cost.d.next = Cost::Brightness;
                    }
                    BEGIN_BLINK => {
                        self.expect.d.next = Expect::BlinkRate;
                        self.cost.d.next = Cost::Blink;
                    }
                    END_BLINK => {
                        self.command.d.next = Command::EndBlink;
                        self.cost.d.next = Cost::Blink;
                    }
                    BLANK_SCREEN => self.command.d.next = Command::BlankScreen,
                    UNBLANK_SCREEN => self.command.d.next = Command::UnblankScreen,
                    PUNCTUATE => {
                        if self.has_punctuation.val() {
                            self.expect.d.next = Expect::Punctuation;
                        }
                    }
                    ERASE_LINES => self.expect.d.next = Expect::ErasedLines,
                    DEFINE_CR_LF => self.expect.d.next = Expect::CrLf,
                    UNDERBAR_ON => {
                        if self.has_underbar.val() {
                            self.command.d.next = Command::UnderbarOn;
                        }
                    }
                    UNDERBAR_OFF => {
                        if self.has_underbar.val() {
                            self.command.d.next = Command::UnderbarOff;
                        }
                    }
                    RIGHT_TO_LEFT => self.command.d.next = Command::RightToLeft,
                    LEFT_TO_RIGHT => self.command.d.next = Command::LeftToRight,
                    SCREEN_SAVER_ON => self.command.d.next = Command::ScreenSaverOn,
                    SCREEN_SAVER_OFF => self.command.d.next = Command::ScreenSaverOff,
                    START_SELF_TEST => self.command.d.next = Command::StartSelfTest,
                    _ => {}
                }
            } else if self.byte.val() >= FIRST_CHARACTER {
                self.command.d.next = Command::Character;
            } else if self.byte.val() >= SELECT_EUROPEAN {
                self.command.d.next = Command::SelectCharacterSet;
            } else {
                match self.byte.val().get_bits::<5>(0).into() {
                    READ_ID => self.command.d.next = Command::ReadId,
                    READ_CHECKSUM => self.command.d.next = Command::ReadChecksum,
                    READ_CURSOR => self.command.d.next = Command::ReadCursor,
                    READ_DATA => self.command.d.next = Command::ReadData,
                    READ_DATA_AND_INCREMENT => self.command.d.next = Command::ReadDataAndIncrement,
                    BELL => self.command.d.next = Command::Bell,
                    BACKSPACE => self.command.d.next = Command::Backspace,
                    ADVANCE => self.command.d.next = Command::Advance,
                    LINE_FEED => self.command.d.next = Command::LineFeed,
                    BLOCK_CURSOR => {
                        if self.has_underbar.val() {
                            self.command.d.next = Command::BlockCursor;
                        }
                    }
                    UNDERBAR_CURSOR => {
                        if self.has_underbar.val() {
                            self.command.d.next = Command::UnderbarCursor;
                        }
                    }
                    CARRIAGE_RETURN => self.command.d.next = Command::CarriageReturn,
                    CURSOR_OFF => self.command.d.next = Command::CursorOff,
                    CURSOR_ON => self.command.d.next = Command::CursorOn,
                    LINE_LOCK => self.expect.d.next = Expect::LockedRow,
                    VERTICAL_SCROLL => self.command.d.next = Command::VerticalScroll,
                    HORIZONTAL_SCROLL => self.command.d.next = Command::HorizontalScroll,
                    RESET => self.command.d.next = Command::Reset,
                    CLEAR => self.command.d.next = Command::Clear,
                    HOME => self.command.d.next = Command::Home,
                    SET_BIT_7 => self.expect.d.next = Expect::CodeWithBit7,
                    DEFINE_GLYPH => self.expect.d.next = Expect::GlyphCode,
                    SET_A0 => self.expect.d.next = Expect::CodeWithA0,
                    CURSOR_UP => self.command.d.next = Command::CursorUp,
                    MOVE_CURSOR => {
                        self.expect.d.next = Expect::Position;
                        self.cost.d.next = Cost::CursorLocate;
                    }
                    _ => {}
                }
            }
        }
    }
}
