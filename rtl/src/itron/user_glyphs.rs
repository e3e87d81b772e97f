//! Up to sixteen user glyphs at any codes, the oldest giving way to a new one.
//!
//! The memory has room for a pattern at every code, so nothing is ever searched for. A ring of
//! slots only records the order. Longer jobs run in cycles 32 to 63 of the window, as 16 moves that
//! each read in one cycle and write in the next:
//!
//! | Move | Last pattern byte | Initialise |
//! |---|---|---|
//! | 0 | see if the code is new | undefine the owner of slot 0 |
//! | 1 | if so, undefine the owner of the next slot | of slot 1 |
//! | 2 | and take that slot | and so on |
//! | 8 | define the code | |
//! | 9-13 | copy the staged pattern | |

use super::constants::*;
use super::decoder::Command;
use crate::memory::Ram;
use crate::setting::{Setting, number};
use crate::signals::{Fetch, GlyphPart, Window};
use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct UserGlyphs {
    pub clock: Signal<In, Clock>,
    pub window: Signal<In, Window>,
    pub command: Signal<In, Command>,
    pub byte: Signal<In, Bits<8>>,
    pub pattern_part: Signal<In, Bits<3>>,
    /// Valid at the window's `decode` beat.
    pub byte_has_glyph: Signal<Out, Bit>,

    pub fetch: Signal<In, Fetch>,
    pub fetched_code: Signal<In, Bits<8>>,
    /// Valid for the parts after 0, at their second turn.
    pub fetched_has_glyph: Signal<Out, Bit>,
    pub dots: Signal<Out, Bits<8>>,

    /// The number of slots is a power of two, so this is a mask too.
    last_slot: Setting<Bits<4>>,
    memory: Ram<GlyphPart, Bits<8>>,
    code: DFF<Bits<8>>,
    next_slot: DFF<Bits<4>>,
    all_slots_used: DFF<Bit>,
    /// The last answer to whether a code is defined, for the fetch or for move 0.
    defined: DFF<Bit>,
    moving: Signal<Local, Bit>,
    writing: Signal<Local, Bit>,
    step: Signal<Local, Bits<4>>,
    part: Signal<Local, Bits<3>>,
}

impl UserGlyphs {
    pub fn new(slots: usize) -> Self {
        Self {
            last_slot: number(slots - 1),
            ..Self::default()
        }
    }
}

impl Logic for UserGlyphs {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, code, next_slot, all_slots_used, defined);
        clock!(self, clock, memory);
        self.byte_has_glyph.next = self.memory.data.val().get_bit(0);
        self.fetched_has_glyph.next = self.defined.q.val();
        self.dots.next = self.memory.data.val();
        self.moving.next = self.window.val().cycle.get_bits::<3>(5) == 1;
        self.writing.next = self.window.val().cycle.get_bit(0);
        self.step.next = self.window.val().cycle.get_bits::<4>(1);
        self.part.next = self.step.val().get_bits::<3>(0);

        self.memory.address.next.code = self.byte.val();
        self.memory.address.next.part = DEFINED.into();
        // Unless told otherwise, a write undefines the code that has just been read.
        self.memory.write.next = false;
        self.memory.write_address.next.code = self.memory.data.val();
        self.memory.write_address.next.part = DEFINED.into();
        self.memory.write_data.next = 0.into();

        if self.fetch.val().active {
            self.memory.address.next.code = self.fetched_code.val();
            self.memory.address.next.part = self.fetch.val().part;
            if self.fetch.val().takes && self.fetch.val().part == DEFINED {
                self.defined.d.next = self.memory.data.val().get_bit(0);
            }
        } else if self.window.val().execute {
            if self.command.val() == Command::GlyphCode {
                self.code.d.next = self.byte.val();
            }
            self.memory.write.next = self.command.val() == Command::GlyphPattern;
            self.memory.write_address.next.code = bit_cast::<8, 3>(self.pattern_part.val());
            self.memory.write_address.next.part = STAGED.into();
            self.memory.write_data.next = self.byte.val();
        } else if self.moving.val() && self.command.val() == Command::Initialise {
            self.memory.address.next.code = bit_cast::<8, 4>(self.step.val());
            self.memory.address.next.part = SLOT_OWNER.into();
            self.memory.write.next = self.writing.val();
            self.next_slot.d.next = 0.into();
            self.all_slots_used.d.next = false;
        } else if self.moving.val()
            && self.command.val() == Command::GlyphPattern
            && self.pattern_part.val() == PATTERN_BYTES
        {
            match self.step.val().index() {
                0 => {
                    self.memory.address.next.code = self.code.q.val();
                    self.defined.d.next = self.memory.data.val().get_bit(0);
                }
                1 => {
                    self.memory.address.next.code = bit_cast::<8, 4>(self.next_slot.q.val());
                    self.memory.address.next.part = SLOT_OWNER.into();
                    self.memory.write.next =
                        self.writing.val() && !self.defined.q.val() && self.all_slots_used.q.val();
                }
                2 => {
                    self.memory.write_address.next.code = bit_cast::<8, 4>(self.next_slot.q.val());
                    self.memory.write_address.next.part = SLOT_OWNER.into();
                    self.memory.write_data.next = self.code.q.val();
                    if self.writing.val() && !self.defined.q.val() {
                        self.memory.write.next = true;
                        self.next_slot.d.next = (self.next_slot.q.val() + 1) & self.last_slot.val();
                        if self.next_slot.q.val() == self.last_slot.val() {
                            self.all_slots_used.d.next = true;
                        }
                    }
                }
                _ => {
                    self.memory.address.next.code = bit_cast::<8, 3>(self.part.val());
                    self.memory.address.next.part = STAGED.into();
                    self.memory.write.next = self.writing.val()
                        && self.step.val().get_bit(3)
                        && self.part.val() <= PATTERN_BYTES;
                    self.memory.write_address.next.code = self.code.q.val();
                    self.memory.write_address.next.part = self.part.val();
                    self.memory.write_data.next = self.memory.data.val()
                        | bit_cast::<8, 1>((self.part.val() == DEFINED).into());
                }
            }
        }
    }
}
