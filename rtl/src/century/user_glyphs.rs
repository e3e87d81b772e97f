//! The ten user glyphs of code 18, and the LCD modes' four in CG RAM.

use super::command::{Command, Order};
use super::constants::*;
use crate::memory::Ram;
use crate::signals::{Fetch, Window};
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Address {
    part: Bits<3>,
    /// The low four bits of the glyph's code.
    glyph: Bits<4>,
}

#[derive(LogicBlock, Default)]
pub(super) struct UserGlyphs {
    pub clock: Signal<In, Clock>,
    pub window: Signal<In, Window>,
    pub order: Signal<In, Order>,
    pub fetch: Signal<In, Fetch>,
    pub fetched_code: Signal<In, Bits<8>>,
    /// The byte that the fetch wants; or, late in a window, that at the CG RAM address.
    pub dots: Signal<Out, Bits<8>>,
    pub in_cg_ram: Signal<Out, Bit>,

    memory: Ram<Address, Bits<8>>,
    cg_selected: DFF<Bit>,
    cg_address: DFF<Bits<5>>,
    command: Signal<Local, Command>,
    cycle: Signal<Local, Bits<8>>,
    /// Rows 0 to 6 are parts 1 to 7. The eighth falls on part 0, which is never shown.
    cg_part: Signal<Local, Bits<3>>,
    cg_byte: Signal<Local, Address>,
}

impl Logic for UserGlyphs {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, cg_selected, cg_address);
        clock!(self, clock, memory);
        self.command.next = self.order.val().command;
        self.cycle.next = self.window.val().cycle;
        self.dots.next = self.memory.data.val();
        self.in_cg_ram.next = self.cg_selected.q.val();
        self.cg_part.next = self.cg_address.q.val().get_bits::<3>(0) + 1;
        self.cg_byte.next.part = self.cg_part.val();
        self.cg_byte.next.glyph = bit_cast::<4, 2>(self.cg_address.q.val().get_bits::<2>(3));

        if self.window.val().execute {
            match self.command.val() {
                Command::CgAddress => {
                    self.cg_selected.d.next = true;
                    self.cg_address.d.next = self.order.val().argument.get_bits::<5>(0);
                }
                Command::CgData => self.cg_address.d.next = self.cg_address.q.val() + 1,
                Command::Nothing => {}
                Command::DisplayControl => {}
                _ => self.cg_selected.d.next = false,
            }
        }

        self.memory.address.next = self.cg_byte.val();
        self.memory.write.next = false;
        self.memory.write_address.next = self.cg_byte.val();
        self.memory.write_data.next = 0.into();
        if self.fetch.val().active {
            self.memory.address.next.glyph = self.fetched_code.val().get_bits::<4>(0);
            self.memory.address.next.part = self.fetch.val().part;
        } else if self.window.val().initialisation {
            self.memory.write.next = true;
            self.memory.write_address.next.glyph = self.cycle.val().get_bits::<4>(3);
            self.memory.write_address.next.part = self.cycle.val().get_bits::<3>(0);
        } else if self.command.val() == Command::CgData {
            self.memory.write.next = self.window.val().execute;
            if self.cg_part.val().any() {
                self.memory.write_data.next = self.order.val().argument;
            }
        } else if self.command.val() == Command::GlyphPattern {
            if self.window.val().execute {
                self.memory.write.next = true;
                self.memory.write_address.next.glyph = STAGING_GLYPH.into();
                self.memory.write_address.next.part = self.order.val().pattern_part;
                self.memory.write_data.next = self.order.val().argument;
            } else {
                // After the last byte, cycles 16 to 31 copy the staged glyph: read, then write.
                self.memory.address.next.glyph = STAGING_GLYPH.into();
                self.memory.address.next.part = self.cycle.val().get_bits::<3>(1);
                self.memory.write.next = self.order.val().pattern_part == PATTERN_BYTES
                    && self.cycle.val().get_bits::<4>(4) == 1
                    && self.cycle.val().get_bit(0);
                self.memory.write_address.next.glyph = self.order.val().operand.get_bits::<4>(0);
                self.memory.write_address.next.part = self.cycle.val().get_bits::<3>(1);
                self.memory.write_data.next = self.memory.data.val();
            }
        }
    }
}
