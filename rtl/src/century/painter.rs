//! From a fetched cell to its dots: user glyphs, blinking, marks and the cursor.

use super::command::{Command, Order};
use super::constants::*;
use crate::setting::{Setting, flag};
use crate::signals::{Cell, Fetch, Place, Window};
use rust_hdl::prelude::*;
use vfd_spec::century::Extras;

#[derive(LogicBlock, Default)]
pub(super) struct Painter {
    pub clock: Signal<In, Clock>,
    pub window: Signal<In, Window>,
    pub order: Signal<In, Order>,
    pub cursor: Signal<In, Place>,
    pub parked: Signal<In, Bit>,
    /// Bits 0, 1 and 2 are high in the second half of a 4, 2 and 1 Hz period.
    pub halves: Signal<In, Bits<3>>,
    pub fetch: Signal<In, Fetch>,
    pub cell: Signal<In, Cell>,
    pub font_dots: Signal<In, Bits<8>>,
    pub user_dots: Signal<In, Bits<8>>,
    pub dots: Signal<Out, Bits<8>>,
    pub dots_by_rows: Signal<Out, Bit>,

    has_underbar: Setting<Bit>,
    underbar_blinks: Setting<Bit>,
    has_punctuation: Setting<Bit>,
    cursor_on: DFF<Bit>,
    underbar_cursor: DFF<Bit>,
    // What is known of the cell by the time that its bytes are taken.
    from_cg_ram: DFF<Bit>,
    from_user: DFF<Bit>,
    character_dark: DFF<Bit>,
    underbar_dark: DFF<Bit>,
    under_cursor: DFF<Bit>,
}

impl Painter {
    pub fn new(extras: Extras) -> Self {
        Self {
            has_underbar: flag(extras.has_underbar()),
            underbar_blinks: flag(extras == Extras::BlinkingUnderbar),
            has_punctuation: flag(extras == Extras::Punctuation),
            ..Self::default()
        }
    }
}

impl Logic for Painter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, cursor_on, underbar_cursor);
        dff_setup!(
            self,
            clock,
            from_cg_ram,
            from_user,
            character_dark,
            underbar_dark,
            under_cursor
        );
        if self.window.val().execute {
            if self.order.val().resets {
                self.cursor_on.d.next = true;
                self.underbar_cursor.d.next = false;
            }
            match self.order.val().command {
                Command::CursorOff => self.cursor_on.d.next = false,
                Command::CursorOn => self.cursor_on.d.next = true,
                Command::BlockCursor => self.underbar_cursor.d.next = false,
                Command::UnderbarCursor => self.underbar_cursor.d.next = true,
                Command::DisplayControl => {
                    self.cursor_on.d.next =
                        (self.order.val().argument & (CURSOR_BIT | BLOCK_BIT)).any();
                    self.underbar_cursor.d.next = self.has_underbar.val()
                        && (self.order.val().argument & (CURSOR_BIT | BLOCK_BIT)) == CURSOR_BIT;
                }
                _ => {}
            }
        }

        if self.fetch.val().active {
            self.from_cg_ram.d.next =
                self.cell.val().table == LCD_TABLE && self.cell.val().code < LCD_GLYPHS;
            self.from_user.d.next =
                self.cell.val().table != LCD_TABLE && self.cell.val().code >= FIRST_USER_GLYPH;
            match self.cell.val().rate.index() {
                1 => self.character_dark.d.next = self.halves.val().get_bit(2),
                2 => self.character_dark.d.next = self.halves.val().get_bit(1),
                3 => self.character_dark.d.next = self.halves.val().get_bit(0),
                _ => self.character_dark.d.next = false,
            }
            if self.underbar_blinks.val() {
                match self.cell.val().marks.get_bits::<2>(1).index() {
                    1 => self.underbar_dark.d.next = self.halves.val().get_bit(2),
                    2 => self.underbar_dark.d.next = self.halves.val().get_bit(1),
                    3 => self.underbar_dark.d.next = self.halves.val().get_bit(0),
                    _ => self.underbar_dark.d.next = false,
                }
            }
            self.under_cursor.d.next = self.cursor_on.q.val()
                && !self.parked.val()
                && self.halves.val().get_bit(0)
                && self.fetch.val().place == self.cursor.val();
        }

        self.dots_by_rows.next = self.from_cg_ram.q.val();
        self.dots.next = 0.into();
        if self.fetch.val().part == 0 {
            // The marks: underbar, period, comma and triangle, from bit 0 up.
            if self.has_underbar.val() {
                self.dots.next = bit_cast::<8, 1>(
                    ((self.cell.val().marks.get_bit(0) && !self.underbar_dark.q.val())
                        ^ (self.under_cursor.q.val() && self.underbar_cursor.q.val()))
                    .into(),
                );
            } else if self.has_punctuation.val() && !self.character_dark.q.val() {
                self.dots.next = bit_cast::<8, 3>(self.cell.val().marks) << 1;
            }
        } else if self.under_cursor.q.val() && !self.underbar_cursor.q.val() {
            self.dots.next = 0xFF.into();
        } else if !self.character_dark.q.val() {
            if self.from_user.q.val() || self.from_cg_ram.q.val() {
                self.dots.next = self.user_dots.val();
            } else {
                self.dots.next = self.font_dots.val();
            }
        }
    }
}
