//! What a write puts in a cell beside its code: the table, blink rates, underbar and punctuation.

use super::command::{Command, Order};
use super::constants::*;
use crate::setting::{Setting, flag};
use crate::signals::{Cell, Window};
use rust_hdl::prelude::*;
use vfd_spec::century::Extras;

#[derive(LogicBlock, Default)]
pub(super) struct Pen {
    pub clock: Signal<In, Clock>,
    pub window: Signal<In, Window>,
    pub order: Signal<In, Order>,
    pub uses_lcd_table: Signal<In, Bit>,
    /// The cell under the cursor.
    pub cell: Signal<In, Cell>,
    pub write: Signal<Out, Bit>,
    pub new_cell: Signal<Out, Cell>,

    has_underbar: Setting<Bit>,
    underbar_blinks: Setting<Bit>,
    has_punctuation: Setting<Bit>,
    table: DFF<Bits<2>>,
    character_rate: DFF<Bits<2>>,
    underbar_rate: DFF<Bits<2>>,
    command: Signal<Local, Command>,
    hertz: Signal<Local, Bits<4>>,
    rate: Signal<Local, Bits<2>>,
    target: Signal<Local, Bits<8>>,
    underbar: Signal<Local, Bit>,
}

impl Pen {
    pub fn new(extras: Extras) -> Self {
        Self {
            has_underbar: flag(extras.has_underbar()),
            underbar_blinks: flag(extras == Extras::BlinkingUnderbar),
            has_punctuation: flag(extras == Extras::Punctuation),
            ..Self::default()
        }
    }
}

impl Logic for Pen {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, table, character_rate, underbar_rate);
        self.command.next = self.order.val().command;
        self.hertz.next = self.order.val().argument.get_bits::<4>(0);
        self.target.next = self.order.val().argument & BLINK_TARGET_BITS;
        // 0, 1, 2 and 4 Hz are stored as 0 to 3.
        self.rate.next =
            self.hertz.val().get_bits::<2>(0) - bit_cast::<2, 1>(self.hertz.val().get_bits::<1>(2));

        if self.window.val().execute {
            if self.order.val().resets {
                self.table.d.next = 0.into();
            } else if self.command.val() == Command::SelectCharacterSet {
                self.table.d.next = self.order.val().argument.get_bits::<2>(0);
            }
            if self.order.val().resets
                || self.command.val() == Command::EndBlink
                || self.command.val() == Command::EraseLines
            {
                self.character_rate.d.next = 0.into();
                self.underbar_rate.d.next = 0.into();
            } else if self.command.val() == Command::BeginBlink
                && (self.hertz.val() <= 2 || self.hertz.val() == 4)
            {
                if self.target.val() == BLINK_CHARACTER
                    || (self.underbar_blinks.val() && self.target.val() == BLINK_BOTH)
                {
                    self.character_rate.d.next = self.rate.val();
                }
                if self.underbar_blinks.val()
                    && (self.target.val() == BLINK_UNDERBAR || self.target.val() == BLINK_BOTH)
                {
                    self.underbar_rate.d.next = self.rate.val();
                }
            }
        }

        self.write.next = self.window.val().write
            && (self.command.val() == Command::Character
                || self.command.val() == Command::UnderbarOn
                || self.command.val() == Command::UnderbarOff);
        if self.has_underbar.val() && self.command.val() != Command::Character {
            self.new_cell.next = self.cell.val();
            self.underbar.next = self.command.val() == Command::UnderbarOn;
        } else {
            self.new_cell.next.code = self.order.val().argument;
            self.new_cell.next.rate = self.character_rate.q.val();
            if self.uses_lcd_table.val() {
                self.new_cell.next.table = LCD_TABLE.into();
            } else {
                self.new_cell.next.table = bit_cast::<3, 2>(self.table.q.val());
            }
            self.underbar.next = self.cell.val().marks.get_bit(0);
        }
        if self.has_underbar.val() {
            self.new_cell.next.marks = (bit_cast::<3, 2>(self.underbar_rate.q.val()) << 1)
                | bit_cast::<3, 1>(self.underbar.val().into());
        } else if self.has_punctuation.val() {
            // `35`'s kinds are already a bit each for period, comma and triangle.
            self.new_cell.next.marks = self.order.val().operand.get_bits::<3>(0);
        } else {
            self.new_cell.next.marks = 0.into();
        }
    }
}
