//! Where the firmware was when it made each edge, carried along with the byte that the edge sent.

use std::collections::VecDeque;
use vfd_model::internal::{Event, EventKind, Loss};
use vfd_model::{Port, Time};

/// As in `shim/link.h`.
const STACK_BYTES: usize = 48;
/// More than can happen between two looks at the findings, with a full serial queue.
const REMEMBERED: usize = 128;
const EARLIEST: usize = 1024;
const WRITES_REMEMBERED: usize = 4;
const MAX_READS: usize = 1000;

#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub pc: u32,
    pub stack: [u8; STACK_BYTES],
}

impl Default for Place {
    fn default() -> Place {
        Place {
            pc: 0,
            stack: [0; STACK_BYTES],
        }
    }
}

#[derive(Default)]
pub struct Trail {
    /// The latest edges and events.
    recent: VecDeque<(Time, Place)>,
    /// The first events, at which the findings of hindsight point.
    earliest: Vec<(Time, Place)>,
    edge: Place,
    serial_edge: Place,
    frame: Place,
    writes: VecDeque<(Time, Place)>,
    queue: VecDeque<Place>,
    /// Whether a byte has reached the module, whole or not.
    pub(super) has_traffic: bool,
    /// The first data bytes that were read.
    pub(super) reads: Vec<u8>,
}

fn remember(list: &mut VecDeque<(Time, Place)>, limit: usize, entry: (Time, Place)) {
    if list.len() == limit {
        list.pop_front();
    }
    list.push_back(entry);
}

impl Trail {
    pub(super) fn edge(&mut self, at: Time, place: &Place, moves_serial_line: bool) {
        self.edge = *place;
        if moves_serial_line {
            self.serial_edge = *place;
        }
        remember(&mut self.recent, REMEMBERED, (at, *place));
    }

    pub(crate) fn follow(&mut self, event: &Event) {
        let place = match event.kind {
            EventKind::Read { byte, status } => {
                self.reads
                    .extend((!status && self.reads.len() < MAX_READS).then_some(byte));
                None
            }
            EventKind::Written { .. } => {
                self.has_traffic = true;
                remember(&mut self.writes, WRITES_REMEMBERED, (event.at, self.edge));
                Some(self.edge)
            }
            EventKind::Frame { .. } => {
                (self.has_traffic, self.frame) = (true, self.serial_edge);
                Some(self.frame)
            }
            EventKind::Queued { .. } => {
                self.queue.push_back(self.frame);
                Some(self.frame)
            }
            EventKind::Lost { cause, .. } => match cause {
                Loss::Overwritten => None,
                Loss::Starting | Loss::QueueFull => Some(self.frame),
                Loss::Reset => self.queue.pop_front(),
            },
            EventKind::Executed(ref byte) if byte.port == Port::Serial => self.queue.pop_front(),
            EventKind::Executed(ref byte) => {
                let write = self.writes.iter().rfind(|it| it.0 < byte.taken);
                write.map(|it| it.1)
            }
            EventKind::Ready | EventKind::SelfTest { .. } => None,
        };
        if let Some(place) = place {
            remember(&mut self.recent, REMEMBERED, (event.at, place));
            self.earliest
                .extend((self.earliest.len() < EARLIEST).then_some((event.at, place)));
        }
    }

    /// For a finding with this time.
    pub(super) fn place_at(&self, at: Time) -> Option<Place> {
        self.earliest
            .iter()
            .chain(&self.recent)
            .rfind(|it| it.0 == at)
            .map(|it| it.1)
    }
}
