//! The asynchronous receiver: one sample in the middle of each bit.

use crate::setting::{Setting, flag, number};
use rust_hdl::prelude::*;
use vfd_spec::cycles::CLOCK_HZ;
use vfd_spec::module_spec::Uart;

pub(crate) use vfd_spec::ports::SLOWEST_BAUD;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Frame {
    Idle,
    Start,
    Data,
    Parity,
    Stop,
}

#[derive(LogicBlock, Default)]
pub(super) struct Receiver {
    pub clock: Signal<In, Clock>,
    pub line_low: Signal<In, Bit>,
    pub baud: Signal<In, Bits<3>>,
    pub parity: Signal<In, Bits<2>>,
    /// The next edge samples the stop bit.
    pub ends: Signal<Out, Bit>,
    /// These two hold from then until the next frame's start bit has been sampled.
    pub byte: Signal<Out, Bits<8>>,
    pub bad: Signal<Out, Bit>,

    has_jumpers: Setting<Bit>,
    has_parity_jumpers: Setting<Bit>,
    /// What those jumpers would say, on a module without them.
    only_parity: Setting<Bits<2>>,
    /// The cycles of a bit at the slowest rate, or at the only one.
    longest_bit: Setting<Bits<16>>,
    frame: DFF<Frame>,
    was_low: DFF<Bit>,
    /// Counts down to a sample at 1.
    countdown: DFF<Bits<16>>,
    bits_done: DFF<Bits<3>>,
    shifter: DFF<Bits<8>>,
    faulty: DFF<Bit>,
    bit_cycles: Signal<Local, Bits<16>>,
    parity_in_force: Signal<Local, Bits<2>>,
    sample: Signal<Local, Bit>,
}

impl Receiver {
    pub fn new(uart: &Uart) -> Self {
        let (has_jumpers, slowest) = match uart.bauds {
            [only] => (false, *only),
            _ => (true, SLOWEST_BAUD),
        };
        Self {
            has_jumpers: flag(has_jumpers),
            has_parity_jumpers: flag(uart.parities.len() > 1),
            only_parity: number(uart.parities[0] as u8),
            longest_bit: number(CLOCK_HZ / slowest),
            ..Self::default()
        }
    }
}

impl Logic for Receiver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, frame, was_low, countdown, bits_done, shifter, faulty
        );
        self.was_low.d.next = self.line_low.val();
        if self.has_jumpers.val() {
            self.bit_cycles.next = self.longest_bit.val() >> self.baud.val();
        } else {
            self.bit_cycles.next = self.longest_bit.val();
        }
        if self.has_parity_jumpers.val() {
            self.parity_in_force.next = self.parity.val();
        } else {
            self.parity_in_force.next = self.only_parity.val();
        }
        self.sample.next = self.countdown.q.val() == 1;
        self.ends.next = self.frame.q.val() == Frame::Stop && self.sample.val();
        self.byte.next = self.shifter.q.val();
        self.bad.next = self.faulty.q.val();

        if self.frame.q.val() == Frame::Idle {
            if self.line_low.val() && !self.was_low.q.val() {
                self.frame.d.next = Frame::Start;
                self.countdown.d.next = self.bit_cycles.val() >> 1;
            }
        } else if !self.sample.val() {
            self.countdown.d.next = self.countdown.q.val() - 1;
        } else {
            self.countdown.d.next = self.bit_cycles.val();
            match self.frame.q.val() {
                Frame::Start => {
                    self.faulty.d.next = false;
                    if self.line_low.val() {
                        self.frame.d.next = Frame::Data;
                    } else {
                        self.frame.d.next = Frame::Idle;
                    }
                }
                Frame::Data => {
                    self.shifter.d.next = (self.shifter.q.val() >> 1)
                        | (bit_cast::<8, 1>((!self.line_low.val()).into()) << 7);
                    self.bits_done.d.next = self.bits_done.q.val() + 1;
                    if self.bits_done.q.val().all() {
                        if self.parity_in_force.val().any() {
                            self.frame.d.next = Frame::Parity;
                        } else {
                            self.frame.d.next = Frame::Stop;
                        }
                    }
                }
                Frame::Parity => {
                    // The high bit of the jumpers means odd.
                    self.faulty.d.next = self.shifter.q.val().xor()
                        ^ !self.line_low.val()
                        ^ self.parity_in_force.val().get_bit(1);
                    self.frame.d.next = Frame::Stop;
                }
                _ => {
                    self.faulty.d.next = self.faulty.q.val() || self.line_low.val();
                    self.frame.d.next = Frame::Idle;
                }
            }
        }
    }
}
