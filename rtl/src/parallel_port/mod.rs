//! The 8041-style bus and its relatives: input buffer, output buffer and status.

mod strobes;

use crate::constants::*;
use crate::setting::{Setting, flag};
use crate::synchroniser::Synchroniser;
use rust_hdl::prelude::*;
use strobes::Strobes;

/// A bus line that clocks flip-flops, and also is read as a level.
pub(crate) trait AsClock {
    fn to_bits(self) -> Clock;
}

impl AsClock for bool {
    // `#[hdl_gen]` passes only a few method names through unchanged, and this is one.
    fn to_bits(self) -> Clock {
        Clock { clk: self }
    }
}

#[derive(LogicBlock, Default)]
pub(crate) struct ParallelPort {
    pub clock: Signal<In, Clock>,
    pub bus: Signal<In, Bits<2>>,
    pub d_in: Signal<In, Bits<8>>,
    pub cs_n: Signal<In, Bit>,
    pub a0_in: Signal<In, Bit>,
    pub wr_n: Signal<In, Bit>,
    pub rd_n: Signal<In, Bit>,
    pub busy: Signal<In, Bit>,
    pub d_out: Signal<Out, Bits<8>>,
    pub d_oe: Signal<Out, Bit>,

    pub byte: Signal<Out, Bits<8>>,
    pub a0: Signal<Out, Bit>,
    /// IBF, which rises without the clock.
    pub full: Signal<Out, Bit>,
    /// IBF as the core sees it, a cycle before `ready`.
    pub noticed: Signal<Out, Bit>,
    /// The next edge may take the byte.
    pub ready: Signal<Out, Bit>,
    /// Takes or discards a ready byte.
    pub empty: Signal<In, Bit>,

    pub reply: Signal<In, Bits<8>>,
    pub load_reply: Signal<In, Bit>,
    pub clear_reply: Signal<In, Bit>,
    /// OBF has been low for two edges.
    pub reply_read: Signal<Out, Bit>,

    readable: Setting<Bit>,
    strobes: Strobes,
    written: Synchroniser<Bit>,
    written_earlier: DFF<Bit>,
    taken: DFF<Bit>,
    output_byte: DFF<Bits<8>>,
    loaded: DFF<Bit>,
    obf_first: DFF<Bit>,
    obf_seen: DFF<Bit>,
    obf: Signal<Local, Bit>,
    intel: Signal<Local, Bit>,
    wants_data: Signal<Local, Bit>,
}

impl ParallelPort {
    pub fn new(readable: bool) -> Self {
        Self {
            readable: flag(readable),
            ..Self::default()
        }
    }
}

impl Logic for ParallelPort {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            written_earlier,
            taken,
            output_byte,
            loaded,
            obf_first,
            obf_seen
        );
        clock!(self, clock, written);

        // On the other buses `wr_n` is R/W, and `rd_n` is E, whose fall ends a transfer.
        self.intel.next = self.bus.val() == INTEL;
        self.wants_data.next = self.a0_in.val() ^ (self.bus.val() != LCD_CONVERTER);
        if self.intel.val() {
            self.strobes.write_end.next = self.wr_n.val().to_bits();
            self.strobes.read_end.next = self.rd_n.val().to_bits();
        } else {
            self.strobes.write_end.next = (!self.rd_n.val()).to_bits();
            self.strobes.read_end.next = (!self.rd_n.val()).to_bits();
        }
        self.strobes.writing.next = !self.cs_n.val() && (self.intel.val() || !self.wr_n.val());
        self.strobes.reading_data.next =
            !self.cs_n.val() && (self.intel.val() || self.wr_n.val()) && self.wants_data.val();
        self.strobes.d_in.next = self.d_in.val();
        self.strobes.a0_in.next = self.a0_in.val();
        self.strobes.taken.next = self.taken.q.val();
        self.strobes.loaded.next = self.loaded.q.val();

        // Input buffer.
        self.byte.next = self.strobes.byte.val();
        self.a0.next = self.strobes.a0.val();
        self.written.pin.next = self.strobes.written.val();
        self.written_earlier.d.next = self.written.seen.val();
        self.full.next = self.strobes.written.val() ^ self.taken.q.val();
        self.noticed.next = self.written.seen.val() ^ self.taken.q.val();
        self.ready.next = self.written_earlier.q.val() ^ self.taken.q.val();
        if self.empty.val() {
            self.taken.d.next = self.written_earlier.q.val();
        }

        // Output buffer.
        self.obf.next = self.loaded.q.val() ^ self.strobes.read.val();
        self.obf_first.d.next = self.obf.val() || self.load_reply.val();
        self.obf_seen.d.next = self.obf_first.q.val() || self.load_reply.val();
        self.reply_read.next = !self.obf_seen.q.val();
        if self.load_reply.val() {
            self.output_byte.d.next = self.reply.val();
            self.loaded.d.next = !self.strobes.read.val();
        } else if self.clear_reply.val() {
            self.loaded.d.next = self.strobes.read.val();
        }

        // Reads.
        self.d_oe.next = self.readable.val()
            && !self.cs_n.val()
            && ((self.intel.val() && !self.rd_n.val())
                || (!self.intel.val() && self.rd_n.val() && self.wr_n.val()));
        self.d_out.next = 0.into();
        if self.d_oe.val() {
            if self.wants_data.val() {
                self.d_out.next = self.output_byte.q.val();
            } else if self.bus.val() < LCD {
                self.d_out.next = (bit_cast::<8, 1>(self.full.val().into()) << IBF_BIT)
                    | (bit_cast::<8, 1>(self.obf.val().into()) << OBF_BIT);
            } else if self.busy.val() && self.bus.val() == LCD {
                self.d_out.next = BUSY_FLAG.into();
            } else if self.busy.val() {
                self.d_out.next = CONVERTER_BUSY_FLAG.into();
            }
        }
    }
}
