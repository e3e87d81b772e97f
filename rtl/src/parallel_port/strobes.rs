//! The only flip-flops that the host's strobes clock.
//!
//! A flag that both sides change is the XOR of a toggle here and one in the core's domain. Each side
//! forces the flag by copying the other's toggle, so a repeated strobe cannot undo the first.

use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct Strobes {
    pub write_end: Signal<In, Clock>,
    pub writing: Signal<In, Bit>,
    pub d_in: Signal<In, Bits<8>>,
    pub a0_in: Signal<In, Bit>,
    pub taken: Signal<In, Bit>,
    pub byte: Signal<Out, Bits<8>>,
    pub a0: Signal<Out, Bit>,
    pub written: Signal<Out, Bit>,

    pub read_end: Signal<In, Clock>,
    pub reading_data: Signal<In, Bit>,
    pub loaded: Signal<In, Bit>,
    pub read: Signal<Out, Bit>,

    data: DFF<Bits<8>>,
    address: DFF<Bit>,
    write_toggle: DFF<Bit>,
    read_toggle: DFF<Bit>,
}

impl Logic for Strobes {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, write_end, data, address, write_toggle);
        if self.writing.val() {
            self.data.d.next = self.d_in.val();
            self.address.d.next = self.a0_in.val();
            self.write_toggle.d.next = !self.taken.val();
        }
        self.byte.next = self.data.q.val();
        self.a0.next = self.address.q.val();
        self.written.next = self.write_toggle.q.val();

        dff_setup!(self, read_end, read_toggle);
        if self.reading_data.val() {
            self.read_toggle.d.next = self.loaded.val();
        }
        self.read.next = self.read_toggle.q.val();
    }
}
