//! The LCD modes (sections 4.7 to 4.10).

use super::Century;
use crate::event::Remark;
use crate::model::processor::{Effects, Outcome};
use crate::{Glyph, Register};
use vfd_spec::century::lcd::*;

const CG_BYTES_A_GLYPH: u8 = 8;
const ROW_MASK: u64 = (1 << Glyph::COLUMNS) - 1;

impl Century {
    pub(super) fn lcd_byte(&mut self, byte: u8, rs: bool) -> Outcome {
        match (rs, self.modes.cg_address) {
            (false, _) => {
                let command = self.bus_commands.find(None, (Register::Control, byte));
                Outcome::of(command, self.variant.times.character, || {
                    self.instruction(byte)
                })
            }
            (true, None) => self.write(byte, TABLE, Glyph::BLANK),
            (true, Some(address)) => {
                let (glyph, shift) = cg_place(address);
                let others = self.user_glyphs[glyph].bits() & !(ROW_MASK << shift);
                let dots = others | u64::from(mirror_row(byte)) << shift;
                self.user_glyphs[glyph] = Glyph::from_bits(dots) & Glyph::ALL_DOTS;
                self.modes.cg_address = Some((address + 1) % CG_BYTES);
                Outcome::after(self.variant.times.character).named(WRITE_CG_RAM.name)
            }
        }
    }

    fn instruction(&mut self, code: u8) -> Outcome {
        let times = self.variant.times;
        let done = Outcome::after(times.character);
        let in_dd_ram = match code {
            0 => return Outcome::undefined(times.character),
            CLEAR => {
                self.screen.clear_and_home();
                Outcome::after(times.clear)
            }
            HOME..ENTRY_MODE => {
                self.screen.move_to(0);
                Outcome::after(times.home)
            }
            ENTRY_MODE..DISPLAY_CONTROL | DISPLAY_SHIFT..CG_ADDRESS => {
                return done.but(Remark::Unsupported);
            }
            DISPLAY_CONTROL..CURSOR_LEFT => {
                let cursor = code & (CURSOR_BIT | BLOCK_BIT);
                self.modes.blanked = code & DISPLAY_ON == 0;
                self.modes.cursor_hidden = cursor == 0;
                self.modes.underbar_cursor =
                    cursor == CURSOR_BIT && self.variant.extras.has_underbar();
                return done;
            }
            CURSOR_LEFT..CURSOR_RIGHT => {
                self.backspace();
                done
            }
            CURSOR_RIGHT..DISPLAY_SHIFT => {
                self.advance();
                done
            }

            CG_ADDRESS..DD_ADDRESS => {
                let address = Some(code - CG_ADDRESS).filter(|&address| address < CG_BYTES);
                self.modes.cg_address = address.or(self.modes.cg_address);
                return done.unless(address.is_some(), Remark::Unsupported);
            }
            DD_ADDRESS.. => {
                let placed = self.set_dd_address(code - DD_ADDRESS);
                Outcome::after(times.cursor_locate).unless(placed, Remark::OffScreen)
            }
        };
        self.modes.cg_address = None;
        in_dd_ram
    }

    fn set_dd_address(&mut self, address: u8) -> bool {
        let columns = self.screen.columns();
        let offset = usize::from(address & !ODD_ROWS);
        let row = offset / columns * 2 + usize::from(address & ODD_ROWS != 0);
        self.screen.move_to(row * columns + offset % columns)
    }

    /// These modes have no "prepare to read", so the byte at the address is always on offer.
    pub(super) fn offer_lcd_data(&mut self, effects: &mut Effects) {
        if self.lcd_mode {
            effects.reply_with([match self.modes.cg_address.map(cg_place) {
                Some((glyph, shift)) => mirror_row((self.user_glyphs[glyph].bits() >> shift) as u8),
                None => self.screen.under_cursor().code,
            }]);
        }
    }
}

/// The glyph at a CG RAM address, and the first bit of the addressed row in it.
fn cg_place(address: u8) -> (usize, usize) {
    let (glyph, row) = (address / CG_BYTES_A_GLYPH, address % CG_BYTES_A_GLYPH);
    (glyph.into(), usize::from(row) * Glyph::COLUMNS)
}

/// CG RAM has the leftmost dot in bit 4, and a glyph in bit 0.
fn mirror_row(row: u8) -> u8 {
    row.reverse_bits() >> (u8::BITS as usize - Glyph::COLUMNS)
}
