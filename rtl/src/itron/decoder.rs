//! Noritake section 7.2, Samsung section 5.2: from a byte, or a step of test mode, to a command.

use super::constants::*;
use crate::constants::FIRST_CHARACTER;
use crate::setting::{Setting, flag};
use crate::signals::Window;
use rust_hdl::prelude::*;
use vfd_spec::{Register, commands::CommandSet, itron};

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub(super) enum Command {
    Nothing,
    Character,
    BackSpace,
    HorizontalTab,
    LineFeed,
    FormFeed,
    CarriageReturn,
    Clear,
    Cancel,
    SelectMode,
    SelectCursor,
    SelectTable,
    Euro,
    MoveCursor,
    Initialise,
    Luminance,
    Flickerless,
    BlinkSpeed,
    GlyphCode,
    GlyphPattern,
}

/// What the next byte is.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Expect {
    Code,
    Escaped,
    Position,
    Luminance,
    BlinkSpeed,
    GlyphCode,
    GlyphPattern,
}

#[derive(LogicBlock, Default)]
pub(super) struct Decoder {
    pub clock: Signal<In, Clock>,
    pub window: Signal<In, Window>,
    pub byte: Signal<In, Bits<8>>,
    pub byte_has_glyph: Signal<In, Bit>,
    pub testing: Signal<In, Bit>,
    /// These hold from the window's `decode` beat to its end.
    pub command: Signal<Out, Command>,
    /// Which byte of a glyph's pattern this is, from 1.
    pub pattern_part: Signal<Out, Bits<3>>,

    has_dc3: Setting<Bit>,
    has_cancel: Setting<Bit>,
    has_euro: Setting<Bit>,
    has_flickerless: Setting<Bit>,
    decoded: DFF<Command>,
    expect: DFF<Expect>,
    part: DFF<Bits<3>>,
}

impl Decoder {
    pub fn new(commands: &CommandSet) -> Self {
        let has = |prefix, code| flag(commands.find(prefix, (Register::Data, code)).is_some());
        Self {
            has_dc3: has(None, itron::DC3),
            has_cancel: has(None, itron::CAN),
            has_euro: has(None, itron::EUR),
            has_flickerless: has(Some(itron::ESC), itron::FLICKERLESS),
            ..Self::default()
        }
    }
}

impl Logic for Decoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, decoded, expect, part);
        self.command.next = self.decoded.q.val();
        self.pattern_part.next = self.part.q.val();
        if self.window.val().decode {
            self.decoded.d.next = Command::Nothing;
            self.expect.d.next = Expect::Code;
            if self.window.val().step && self.testing.val() {
                self.decoded.d.next = Command::Character;
            } else if !self.window.val().host {
                self.decoded.d.next = Command::Initialise;
            } else if !self.testing.val() {
                match self.expect.q.val() {
                    Expect::Escaped => match self.byte.val().into() {
                        DEFINE_GLYPH => self.expect.d.next = Expect::GlyphCode,
                        MOVE_CURSOR => self.expect.d.next = Expect::Position,
                        INITIALISE => self.decoded.d.next = Command::Initialise,
                        LUMINANCE => self.expect.d.next = Expect::Luminance,
                        BLINK_SPEED => self.expect.d.next = Expect::BlinkSpeed,
                        FLICKERLESS => {
                            if self.has_flickerless.val() {
                                self.decoded.d.next = Command::Flickerless;
                            }
                        }
                        _ => {}
                    },
                    Expect::Position => self.decoded.d.next = Command::MoveCursor,
                    Expect::Luminance => self.decoded.d.next = Command::Luminance,
                    Expect::BlinkSpeed => self.decoded.d.next = Command::BlinkSpeed,
                    Expect::GlyphCode => {
                        self.decoded.d.next = Command::GlyphCode;
                        self.expect.d.next = Expect::GlyphPattern;
                        self.part.d.next = 0.into();
                    }
                    Expect::GlyphPattern => {
                        self.decoded.d.next = Command::GlyphPattern;
                        self.part.d.next = self.part.q.val() + 1;
                        if self.part.q.val() != PATTERN_BYTES - 1 {
                            self.expect.d.next = Expect::GlyphPattern;
                        }
                    }
                    _ => {
                        if self.byte.val() >= FIRST_CHARACTER || self.byte_has_glyph.val() {
                            self.decoded.d.next = Command::Character;
                        } else {
                            match self.byte.val().get_bits::<5>(0).into() {
                                BS => self.decoded.d.next = Command::BackSpace,
                                HT => self.decoded.d.next = Command::HorizontalTab,
                                LF => self.decoded.d.next = Command::LineFeed,
                                FF => self.decoded.d.next = Command::FormFeed,
                                CR => self.decoded.d.next = Command::CarriageReturn,
                                CLR => self.decoded.d.next = Command::Clear,
                                CAN => {
                                    if self.has_cancel.val() {
                                        self.decoded.d.next = Command::Cancel;
                                    }
                                }
                                DC1 => self.decoded.d.next = Command::SelectMode,
                                DC2 => self.decoded.d.next = Command::SelectMode,
                                DC3 => {
                                    if self.has_dc3.val() {
                                        self.decoded.d.next = Command::SelectMode;
                                    }
                                }
                                DC4 => self.decoded.d.next = Command::SelectCursor,
                                DC5 => self.decoded.d.next = Command::SelectCursor,
                                DC6 => self.decoded.d.next = Command::SelectCursor,
                                DC7 => self.decoded.d.next = Command::SelectCursor,
                                CT0 => self.decoded.d.next = Command::SelectTable,
                                CT1 => self.decoded.d.next = Command::SelectTable,
                                EUR => {
                                    if self.has_euro.val() {
                                        self.decoded.d.next = Command::Euro;
                                    }
                                }
                                ESC => self.expect.d.next = Expect::Escaped,
                                _ => {}
                            }
                        }
                    }
                }
            }
        }
    }
}
