//! The logic between the core and the pads.
//!
//! The FPGA and the level shifter must never drive the data lines together, and a read is over
//! before the clock could help. So `reading` runs down a delay line, and its taps set the order:
//!
//! ```text
//! now      __/""""""""""""""\________
//! lately   ____/""""""""""""""\______
//! settled  _______/""""""""""""""\___
//! d_dir    ""\________________/""""""   the shifter turns first, and turns back last
//! drive    _______/"""""""""\________
//! ```

use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct Glue {
    pub d_oe: Signal<In, Bit>,
    /// Straight from the pad. The core's is delayed, and would answer a read of the next chip.
    pub cs_n: Signal<In, Bit>,
    pub reading: Signal<Out, Bit>,
    pub now: Signal<In, Bit>,
    pub lately: Signal<In, Bit>,
    pub settled: Signal<In, Bit>,
    pub d_dir: Signal<Out, Bit>,
    pub drive: Signal<Out, Bit>,
    pub bell: Signal<In, Bit>,
    pub bell_n: Signal<Out, Bit>,
}

impl Logic for Glue {
    #[hdl_gen]
    fn update(&mut self) {
        self.reading.next = self.d_oe.val() && !self.cs_n.val();
        self.d_dir.next = !self.now.val() && !self.lately.val();
        self.drive.next = self.now.val() && self.settled.val();
        self.bell_n.next = !self.bell.val();
    }
}
