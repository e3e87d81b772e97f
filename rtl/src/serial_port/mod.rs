//! The serial input: a receiver, and the queue in which its bytes wait.

mod receiver;

use crate::constants::*;
use crate::memory::Ram;
use crate::setting::{Setting, flag, number};
use receiver::Receiver;
pub(crate) use receiver::SLOWEST_BAUD;
use rust_hdl::prelude::*;
use vfd_spec::module_spec::ModuleSpec;

#[derive(LogicBlock, Default)]
pub(crate) struct SerialPort {
    pub clock: Signal<In, Clock>,
    pub line_low: Signal<In, Bit>,
    pub baud: Signal<In, Bits<3>>,
    pub parity: Signal<In, Bits<2>>,
    /// Bytes that arrive are lost.
    pub deaf: Signal<In, Bit>,
    /// Empties the queue.
    pub held: Signal<In, Bit>,
    pub byte: Signal<Out, Bits<8>>,
    /// The next edge may take the byte.
    pub ready: Signal<Out, Bit>,
    pub take: Signal<In, Bit>,
    /// The queue holds a byte, or the next edge brings one.
    pub occupied: Signal<Out, Bit>,

    fitted: Setting<Bit>,
    drops_high_bytes: Setting<Bit>,
    marks_bad_frames: Setting<Bit>,
    delay_cycles: Setting<Bits<7>>,
    receiver: Receiver,
    /// Counts down from the stop sample to an arrival at 1.
    delay: DFF<Bits<7>>,
    queue: Ram<Bits<4>, Bits<8>>,
    /// The newest byte's first three cycles, in which it is queued but `tail` does not count it.
    settling: DFF<Bits<3>>,
    /// These have a bit more than the address, to tell full from empty.
    head: DFF<Bits<5>>,
    tail: DFF<Bits<5>>,
    wanted: Signal<Local, Bit>,
    arrives: Signal<Local, Bit>,
}

impl SerialPort {
    pub fn new(module: &ModuleSpec) -> Self {
        let Some(uart) = &module.uart else {
            return Self::default();
        };
        Self {
            fitted: flag(true),
            drops_high_bytes: flag(uart.needs_bit_7_low),
            marks_bad_frames: flag(uart.shows_bad_frames),
            delay_cycles: number(uart.delay_cycles),
            receiver: Receiver::new(uart),
            ..Self::default()
        }
    }
}

impl Logic for SerialPort {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, delay, settling, head, tail);
        clock!(self, clock, receiver, queue);
        self.receiver.line_low.next = self.line_low.val();
        self.receiver.baud.next = self.baud.val();
        self.receiver.parity.next = self.parity.val();
        if self.receiver.ends.val() {
            self.delay.d.next = self.delay_cycles.val();
        } else if self.delay_cycles.val() == 1 {
            self.delay.d.next = 0.into();
        } else if self.delay.q.val().any() {
            self.delay.d.next = self.delay.q.val() - 1;
        }

        self.wanted.next = (self.marks_bad_frames.val() || !self.receiver.bad.val())
            && !(self.drops_high_bytes.val() && self.receiver.byte.val().get_bit(7));
        self.arrives.next = self.delay.q.val() == 1
            && self.wanted.val()
            && !self.deaf.val()
            && (self.head.q.val() ^ self.tail.q.val()) != SERIAL_QUEUE_BYTES;
        self.queue.write.next = self.arrives.val();
        self.queue.write_address.next = self.tail.q.val().get_bits::<4>(0);
        if self.marks_bad_frames.val() && self.receiver.bad.val() {
            self.queue.write_data.next = BAD_FRAME.into();
        } else {
            self.queue.write_data.next = self.receiver.byte.val();
        }

        self.settling.d.next =
            (self.settling.q.val() << 1) | bit_cast::<3, 1>(self.arrives.val().into());
        if self.settling.q.val().get_bit(2) {
            self.tail.d.next = self.tail.q.val() + 1;
        }
        if self.take.val() {
            self.head.d.next = self.head.q.val() + 1;
        }
        if self.held.val() {
            self.settling.d.next = 0.into();
            self.head.d.next = 0.into();
            self.tail.d.next = 0.into();
        }

        self.queue.address.next = self.head.q.val().get_bits::<4>(0);
        self.byte.next = self.queue.data.val();
        self.ready.next = self.fitted.val() && self.head.q.val() != self.tail.q.val();
        self.occupied.next = self.ready.val() || self.settling.q.val().any() || self.arrives.val();
    }
}
