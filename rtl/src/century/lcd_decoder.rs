//! Sections 4.7 and 4.9: from the bytes of the LCD modes to commands.

use super::command::Command;
use super::constants::*;
use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct LcdDecoder {
    pub clock: Signal<In, Clock>,
    /// Decode the byte at the next edge. The command is `Nothing` until then.
    pub enable: Signal<In, Bit>,
    pub byte: Signal<In, Bits<8>>,
    pub rs: Signal<In, Bit>,
    pub in_cg_ram: Signal<In, Bit>,
    pub command: Signal<Out, Command>,
    decoded: DFF<Command>,
}

impl Logic for LcdDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, decoded);
        self.command.next = self.decoded.q.val();
        self.decoded.d.next = Command::Nothing;
        if self.enable.val() {
            if self.rs.val() && self.in_cg_ram.val() {
                self.decoded.d.next = Command::CgData;
            } else if self.rs.val() {
                self.decoded.d.next = Command::Character;
            } else if self.byte.val() >= DD_ADDRESS {
                self.decoded.d.next = Command::DdAddress;
            } else if (self.byte.val() ^ CG_ADDRESS) < CG_BYTES {
                self.decoded.d.next = Command::CgAddress;
            } else if self.byte.val() >= DISPLAY_SHIFT {
                // Section 4.8: unsupported.
            } else if self.byte.val() >= CURSOR_RIGHT {
                self.decoded.d.next = Command::Advance;
            } else if self.byte.val() >= CURSOR_LEFT {
                self.decoded.d.next = Command::Backspace;
            } else if self.byte.val() >= DISPLAY_CONTROL {
                self.decoded.d.next = Command::DisplayControl;
            } else if self.byte.val() >= ENTRY_MODE {
                // Section 4.8: unsupported.
            } else if self.byte.val() >= LCD_HOME {
                self.decoded.d.next = Command::Home;
            } else if self.byte.val() == LCD_CLEAR {
                self.decoded.d.next = Command::Clear;
            }
        }
    }
}
