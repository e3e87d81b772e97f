//! Section 4.4: what goes into the output buffer, and when.

use super::command::{Command, Order};
use crate::memory::Rom;
use crate::setting::{Setting, number, sized};
use crate::signals::{Place, Window};
use rust_hdl::prelude::*;
use vfd_spec::century::Variant;
use vfd_spec::module_spec::ModuleSpec;

#[derive(LogicBlock, Default)]
pub(super) struct Replies {
    pub clock: Signal<In, Clock>,
    pub window: Signal<In, Window>,
    pub order: Signal<In, Order>,
    /// In the LCD modes every commit replies, with the byte at the current address.
    pub lcd_mode: Signal<In, Bit>,
    pub current_byte: Signal<In, Bits<8>>,
    pub cursor: Signal<In, Place>,
    pub reply_read: Signal<In, Bit>,
    pub reply: Signal<Out, Bits<8>>,
    pub load: Signal<Out, Bit>,
    pub clear: Signal<Out, Bit>,

    columns: Setting<Bits<8>>,
    /// A text's first byte cannot come from `texts`, which serves the old reply until the commit.
    first_of_id: Setting<Bits<8>>,
    first_of_checksum: Setting<Bits<8>>,
    rest_of_checksum: Setting<Bits<5>>,
    /// The rest of the identification, then of the checksum, each ending in a zero.
    texts: Rom<Bits<5>, Bits<8>>,
    pointer: DFF<Bits<5>>,
    in_text: DFF<Bit>,
    /// Made ready at the window's `write` beat, for its commit.
    first_byte: DFF<Bits<8>>,
    starts_text: DFF<Bit>,
    gives_first_byte: DFF<Bit>,
    gives_current_byte: DFF<Bit>,
    row_start: Signal<Local, Bits<8>>,
    replaces: Signal<Local, Bit>,
}

impl Replies {
    pub fn new(module: &ModuleSpec, variant: &Variant) -> Self {
        let id = variant.identification(module).into_bytes();
        let checksum = variant.checksum(module).into_bytes();
        let texts = [&id[1..], &[0], &checksum[1..], &[0]].concat();
        Self {
            columns: number(module.columns),
            first_of_id: number(id[0]),
            first_of_checksum: number(checksum[0]),
            rest_of_checksum: number(id.len()),
            texts: Rom::new(texts.into_iter().map(sized)),
            ..Self::default()
        }
    }
}

impl Logic for Replies {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, pointer, in_text, first_byte);
        dff_setup!(
            self,
            clock,
            starts_text,
            gives_first_byte,
            gives_current_byte
        );
        clock!(self, clock, texts);
        self.texts.address.next = self.pointer.q.val();
        match self.cursor.val().row.index() {
            1 => self.row_start.next = self.columns.val(),
            2 => self.row_start.next = self.columns.val() << 1,
            3 => self.row_start.next = (self.columns.val() << 1) + self.columns.val(),
            _ => self.row_start.next = 0.into(),
        }

        if self.window.val().write {
            self.starts_text.d.next = false;
            self.gives_first_byte.d.next = true;
            self.gives_current_byte.d.next = self.lcd_mode.val()
                || self.order.val().command == Command::ReadData
                || self.order.val().command == Command::ReadDataAndIncrement;
            match self.order.val().command {
                Command::ReadId => {
                    self.starts_text.d.next = true;
                    self.first_byte.d.next = self.first_of_id.val();
                }
                Command::ReadChecksum => {
                    self.starts_text.d.next = true;
                    self.first_byte.d.next = self.first_of_checksum.val();
                }
                Command::ReadCursor => {
                    self.first_byte.d.next =
                        self.row_start.val() + bit_cast::<8, 6>(self.cursor.val().column);
                }
                _ => self.gives_first_byte.d.next = false,
            }
        }

        self.replaces.next = self.window.val().commit
            && (self.gives_first_byte.q.val() || self.gives_current_byte.q.val());
        self.clear.next = self.window.val().commit && self.order.val().resets;
        self.load.next = self.replaces.val();
        self.reply.next = self.texts.data.val();
        if self.replaces.val() {
            self.in_text.d.next = self.starts_text.q.val();
            if self.gives_first_byte.q.val() {
                self.reply.next = self.first_byte.q.val();
            } else {
                self.reply.next = self.current_byte.val();
            }
            if self.order.val().command == Command::ReadChecksum {
                self.pointer.d.next = self.rest_of_checksum.val();
            } else {
                self.pointer.d.next = 0.into();
            }
        } else if self.clear.val() {
            self.in_text.d.next = false;
        } else if self.in_text.q.val() && self.reply_read.val() && self.texts.data.val().any() {
            self.load.next = true;
            self.pointer.d.next = self.pointer.q.val() + 1;
        }
    }
}
