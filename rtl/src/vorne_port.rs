//! The Vorne's one-strobe port, parallel or clocked-serial. It is slow enough to be sampled.

use crate::constants::*;
use crate::synchroniser::Synchroniser;
use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(crate) struct VornePort {
    pub clock: Signal<In, Clock>,
    pub d_in: Signal<In, Bits<8>>,
    pub ld: Signal<In, Bit>,
    /// The next edge sees POR.
    pub held: Signal<In, Bit>,
    pub byte: Signal<Out, Bits<8>>,
    pub full: Signal<Out, Bit>,
    /// The next edge may take the byte.
    pub ready: Signal<Out, Bit>,
    /// Takes or discards a ready byte.
    pub empty: Signal<In, Bit>,

    lines: Synchroniser<Bits<8>>,
    lines_before: DFF<Bits<8>>,
    strobe: Synchroniser<Bit>,
    /// What the last three edges saw of LD, the latest lowest.
    strobe_history: DFF<Bits<3>>,
    /// Counts the first three edges, at which the synchroniser fills with what is no toggle.
    first_edges: DFF<Bits<2>>,
    shifter: DFF<Bits<8>>,
    parallel: DFF<Bit>,
    buffer: DFF<Bits<8>>,
    ibf: DFF<Bit>,
    age: DFF<Bits<2>>,
}

impl Logic for VornePort {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            lines_before,
            strobe_history,
            first_edges,
            shifter,
            parallel,
            buffer,
            ibf,
            age
        );
        clock!(self, clock, lines, strobe);
        self.lines.pin.next = self.d_in.val();
        self.strobe.pin.next = self.ld.val();
        self.lines_before.d.next = self.lines.seen.val();
        self.strobe_history.d.next =
            (self.strobe_history.q.val() << 1) | bit_cast::<3, 1>(self.strobe.seen.val().into());

        // D1 is the serial clock and D0 the data.
        if self.lines_before.q.val().get_bit(1) && !self.lines.seen.val().get_bit(1) {
            self.shifter.d.next = (self.shifter.q.val() << 1) | (self.lines.seen.val() & 1);
        }
        if !self.first_edges.q.val().all() {
            self.first_edges.d.next = self.first_edges.q.val() + 1;
        } else if self.held.val() {
            self.parallel.d.next = false;
        } else if ((self.lines.seen.val() ^ self.lines_before.q.val()) & PARALLEL_LINES).any() {
            self.parallel.d.next = true;
        }

        self.byte.next = self.buffer.q.val();
        self.full.next = self.ibf.q.val();
        self.ready.next = self.age.q.val().all();
        if self.empty.val() {
            self.ibf.d.next = false;
            self.age.d.next = 0.into();
        } else if self.ibf.q.val() && !self.ready.val() {
            self.age.d.next = self.age.q.val() + 1;
        }
        // LD rose two edges ago.
        if self.strobe_history.q.val().get_bit(1) && !self.strobe_history.q.val().get_bit(2) {
            self.ibf.d.next = true;
            if self.parallel.q.val() {
                self.buffer.d.next = self.lines.seen.val();
            } else {
                self.buffer.d.next = self.shifter.q.val();
            }
        }
    }
}
