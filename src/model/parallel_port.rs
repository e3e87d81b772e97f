//! The host bus: the input buffer with IBF, and the output buffer with OBF.

use super::{Edge, Fields, NEVER};
use crate::{Bus, Config, Inputs};
use std::collections::VecDeque;
use vfd_spec::century::lcd;
use vfd_spec::cycles::{SEEN_AFTER, TAKE_AFTER};
use vfd_spec::flip::{STATUS_IBF, STATUS_OBF};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Latched {
    pub byte: u8,
    pub a0: bool,
}

impl Latched {
    pub fn walk(&mut self, fields: &mut Fields) {
        fields.byte(&mut self.byte);
        fields.flags([&mut self.a0]);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Strobe {
    Write,
    Read,
}

#[derive(Clone, Debug)]
pub(super) struct ParallelPort {
    bus: Bus,
    writable: bool,
    readable: bool,
    /// The byte, and the first edge that may take it.
    input: Option<(Latched, Edge)>,
    output: u8,
    output_full: bool,
    rest_of_reply: VecDeque<u8>,
    refill_at: Edge,
}

impl ParallelPort {
    pub fn new(config: &Config) -> ParallelPort {
        ParallelPort {
            bus: config.bus(),
            writable: !config.spec().has_load_strobe(),
            readable: config.spec().is_readable(),
            input: None,
            output: 0,
            output_full: false,
            rest_of_reply: VecDeque::new(),
            refill_at: NEVER,
        }
    }

    /// The selected strobes that end with this change of the inputs.
    pub fn strobes(&self, before: Inputs, after: Inputs) -> [Option<Strobe>; 2] {
        let (write, read) = if self.bus.uses_enable() {
            let enable_falls = before.rd_n && !after.rd_n;
            (enable_falls && !before.wr_n, enable_falls && before.wr_n)
        } else {
            (!before.wr_n && after.wr_n, !before.rd_n && after.rd_n)
        };
        [
            (write && self.writable && !before.cs_n).then_some(Strobe::Write),
            (read && self.readable && !before.cs_n).then_some(Strobe::Read),
        ]
    }

    /// Returns the byte that this one replaces.
    pub fn store(&mut self, latched: Latched, cycle: Edge) -> Option<Latched> {
        let takeable = self.takeable().min(cycle + Edge::from(TAKE_AFTER));
        self.input
            .replace((latched, takeable))
            .map(|(lost, _)| lost)
    }

    pub fn is_full(&self) -> bool {
        self.input.is_some()
    }

    pub fn takeable(&self) -> Edge {
        self.input.map_or(NEVER, |(_, edge)| edge)
    }

    pub fn take(&mut self, edge: Edge) -> Option<Latched> {
        self.input
            .take_if(|&mut (_, takeable)| takeable <= edge)
            .map(|(latched, _)| latched)
    }

    /// What the module puts on the data lines.
    pub fn driven(&self, inputs: Inputs, busy: bool) -> Option<u8> {
        let reading = if self.bus.uses_enable() {
            inputs.rd_n && inputs.wr_n
        } else {
            !inputs.rd_n
        };
        (self.readable && reading && !inputs.cs_n).then(|| self.register(inputs.a0, busy).0)
    }

    /// The byte at this address, and whether it is the status.
    pub fn register(&self, a0: bool, busy: bool) -> (u8, bool) {
        let flag = |level: bool, mask: u8| if level { mask } else { 0 };
        let status = match (self.bus, a0) {
            (Bus::Intel | Bus::Motorola, true) => {
                flag(self.output_full, STATUS_OBF) | flag(self.is_full(), STATUS_IBF)
            }
            (Bus::Lcd, true) => flag(busy, lcd::BUSY_FLAG),
            (Bus::LcdConverter, false) => flag(busy, lcd::CONVERTER_BUSY_FLAG),
            _ => return (self.output, false),
        };
        (status, true)
    }

    /// The byte that was read, and whether it was the status.
    pub fn end_read(&mut self, a0: bool, busy: bool, cycle: Edge) -> (u8, bool) {
        let (byte, status) = self.register(a0, busy);
        if !status && std::mem::take(&mut self.output_full) && !self.rest_of_reply.is_empty() {
            self.refill_at = cycle + Edge::from(SEEN_AFTER);
        }
        (byte, status)
    }

    pub fn start_reply(&mut self, bytes: Vec<u8>) {
        self.rest_of_reply = bytes.into();
        self.load_next();
    }

    pub fn cancel_reply(&mut self) {
        self.rest_of_reply.clear();
        (self.output_full, self.refill_at) = (false, NEVER);
    }

    pub fn refill(&mut self, edge: Edge) {
        if edge == self.refill_at {
            self.load_next();
        }
    }

    pub fn next_refill(&self) -> Edge {
        self.refill_at
    }

    fn load_next(&mut self) {
        self.refill_at = NEVER;
        if let Some(byte) = self.rest_of_reply.pop_front() {
            (self.output, self.output_full) = (byte, true);
        }
    }

    pub fn walk(&mut self, fields: &mut Fields) {
        fields.option(&mut self.input, |fields, (latched, takeable)| {
            latched.walk(fields);
            fields.edge(takeable);
        });
        fields.byte(&mut self.output);
        fields.flags([&mut self.output_full]);
        fields.list(&mut self.rest_of_reply, u8::MAX.into(), Fields::byte);
        fields.due(&mut self.refill_at);
    }
}
