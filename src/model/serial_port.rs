//! The UART and the queue behind it.

use super::{Edge, Fields, NEVER};
use crate::event::FrameFault;
use crate::{Config, Parity};
use std::collections::VecDeque;
use vfd_spec::century;
use vfd_spec::cycles::{CLOCK_HZ, SERIAL_QUEUE_BYTES, TAKE_AFTER};
use vfd_spec::module_spec::Uart;

const DATA_BITS: u32 = 8;

#[derive(Clone, Debug)]
pub(super) struct SerialPort {
    uart: Uart,
    parity: Parity,
    bit_cycles: Edge,
    next_sample: Edge,
    /// The samples of this frame so far, the start bit lowest, and their number.
    samples: (u16, u32),
    /// A finished byte and the edge at which it reaches the queue.
    delivering: Option<(u8, Edge)>,
    /// Bytes, each with the first edge that may take it.
    queue: VecDeque<(u8, Edge)>,
}

impl SerialPort {
    pub fn new(config: &Config) -> Option<SerialPort> {
        let uart = config.spec().uart.filter(|_| !config.bus().is_lcd())?;

        Some(SerialPort {
            uart,
            parity: config.parity(),
            bit_cycles: (CLOCK_HZ / config.baud()).into(),
            next_sample: NEVER,
            samples: (0, 0),
            delivering: None,
            queue: VecDeque::new(),
        })
    }

    /// Returns the frame whose stop bit this edge samples.
    pub fn listen(
        &mut self,
        was_high: bool,
        high: bool,
        edge: Edge,
    ) -> Option<(u8, Option<FrameFault>)> {
        if self.next_sample == NEVER && was_high && !high {
            (self.next_sample, self.samples) = (edge + self.bit_cycles / 2, (0, 0));
        }
        if edge != self.next_sample {
            return None;
        }
        let (bits, index) = self.samples;
        let bits = bits | u16::from(high) << index;
        let stop_index = 1 + DATA_BITS + u32::from(self.parity != Parity::None);
        let false_start = index == 0 && high;
        let more = !false_start && index < stop_index;
        self.samples = (bits, index + 1);
        self.next_sample = if more { edge + self.bit_cycles } else { NEVER };
        if index < stop_index {
            return None;
        }
        let byte = (bits >> 1) as u8;
        let fault = self.fault(bits, byte, high);
        let kept = if fault.is_some() {
            self.uart.shows_bad_frames.then_some(century::BAD_FRAME)
        } else {
            Some(byte)
        };
        self.delivering = kept.map(|byte| (byte, edge + Edge::from(self.uart.delay_cycles)));
        Some((byte, fault))
    }

    fn fault(&self, bits: u16, byte: u8, stop: bool) -> Option<FrameFault> {
        let odd_before_stop = (bits.count_ones() - u32::from(stop)) % 2 == 1;
        if bits == 0 {
            Some(FrameFault::Break)
        } else if !stop {
            Some(FrameFault::Framing)
        } else if self.parity != Parity::None && odd_before_stop != (self.parity == Parity::Odd) {
            Some(FrameFault::Parity)
        } else {
            (self.uart.needs_bit_7_low && !byte.is_ascii()).then_some(FrameFault::Bit7)
        }
    }

    /// The byte that reaches the queue's door at this edge.
    pub fn arrival(&mut self, edge: Edge) -> Option<u8> {
        self.delivering
            .take_if(|&mut (_, due)| due == edge)
            .map(|(byte, _)| byte)
    }

    pub fn enqueue(&mut self, byte: u8, edge: Edge) {
        self.queue.push_back((byte, edge + Edge::from(TAKE_AFTER)));
    }

    pub fn take(&mut self, edge: Edge) -> Option<u8> {
        let &(byte, _) = self
            .queue
            .front()
            .filter(|&&(_, takeable)| takeable <= edge)?;
        self.queue.pop_front();
        Some(byte)
    }

    pub fn flush(&mut self) -> Vec<u8> {
        self.queue.drain(..).map(|(byte, _)| byte).collect()
    }

    pub fn queued(&self) -> usize {
        self.queue.len()
    }

    pub fn is_full(&self) -> bool {
        self.queue.len() == SERIAL_QUEUE_BYTES
    }

    pub fn is_delivering(&self) -> bool {
        self.delivering.is_some()
    }

    pub fn raises_busy(&self) -> bool {
        self.uart.raises_busy
    }

    pub fn next_due(&self, can_take: bool) -> Edge {
        let due = |entry: Option<&(u8, Edge)>| entry.map_or(NEVER, |&(_, edge)| edge);
        let take = due(self.queue.front().filter(|_| can_take));
        self.next_sample
            .min(due(self.delivering.as_ref()))
            .min(take)
    }

    pub fn walk(&mut self, fields: &mut Fields) {
        fields.due(&mut self.next_sample);
        fields.number(&mut self.samples.0, ..);
        fields.number(&mut self.samples.1, ..=DATA_BITS + 3);

        fields.option(&mut self.delivering, |fields, (byte, due)| {
            fields.byte(byte);
            fields.due(due);
        });
        fields.list(
            &mut self.queue,
            SERIAL_QUEUE_BYTES,
            |fields, (byte, takeable)| {
                fields.byte(byte);
                fields.edge(takeable);
            },
        );
    }
}
