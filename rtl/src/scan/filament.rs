//! The two phases of the filament drive, with dead time between them.

use crate::constants::*;
use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct Filament {
    pub clock: Signal<In, Clock>,
    pub on: Signal<In, Bit>,
    pub a_n: Signal<Out, Bit>,
    pub b_n: Signal<Out, Bit>,
    /// Every slot is a whole number of periods, so this keeps step with the scan.
    count: DFF<Bits<7>>,
    second_half: DFF<Bit>,
    a: DFF<Bit>,
    b: DFF<Bit>,
}

impl Logic for Filament {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, count, second_half, a, b);
        self.a_n.next = !self.a.q.val();
        self.b_n.next = !self.b.q.val();
        if self.count.q.val() == HALF_FILAMENT_PERIOD - 1 {
            self.count.d.next = 0.into();
            self.second_half.d.next = !self.second_half.q.val();
            self.a.d.next = false;
            self.b.d.next = false;
        } else {
            self.count.d.next = self.count.q.val() + 1;
            if self.count.q.val() == FILAMENT_DEAD_TIME - 1 {
                self.a.d.next = self.on.val() && !self.second_half.q.val();
                self.b.d.next = self.on.val() && self.second_half.q.val();
            }
        }
    }
}
