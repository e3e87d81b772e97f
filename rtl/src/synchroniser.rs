//! Two flip-flops between a pin and the logic that reads it.

use rust_hdl::prelude::*;

/// A change in cycle c is seen by edge c+3. It starts low, so invert a pin that rests high.
#[derive(LogicBlock, Default)]
pub(crate) struct Synchroniser<T: Synth> {
    pub clock: Signal<In, Clock>,
    pub pin: Signal<In, T>,
    pub seen: Signal<Out, T>,
    first: DFF<T>,
    second: DFF<T>,
}

impl<T: Synth> Logic for Synchroniser<T> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, first, second);
        self.first.d.next = self.pin.val();
        self.second.d.next = self.first.q.val();
        self.seen.next = self.second.q.val();
    }
}
