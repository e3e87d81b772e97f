//! The last moments of a run, kept in case it fails.

use std::collections::VecDeque;
use vfd_model::internal::{Event, EventKind};
use vfd_model::{Inputs, Outputs, Time};

/// A few scan slots' worth, and as many again for those by which the model may be ahead.
const MOMENTS: usize = 2 * super::CYCLES_AHEAD;
const OPERATIONS: usize = 12;

#[derive(Clone, Copy, Debug)]
pub struct Moment {
    pub at: Time,
    pub inputs: Inputs,
    pub outputs: Outputs,
}

#[derive(Debug, Default)]
pub struct History {
    /// A ring, since one is added at every change of the scan pins.
    moments: Vec<Moment>,
    count: usize,
    operations: VecDeque<Event>,
}

impl History {
    #[inline]
    pub fn push(&mut self, moment: Moment) {
        match self.moments.get_mut(self.count % MOMENTS) {
            Some(oldest) => *oldest = moment,
            None => self.moments.push(moment),
        }
        self.count += 1;
    }

    /// The oldest first.
    pub fn moments(&self) -> impl Iterator<Item = &Moment> {
        let (newer, older) = self.moments.split_at(self.count % MOMENTS);
        older.iter().chain(newer)
    }

    pub fn note(&mut self, event: &Event) {
        if self.operations.len() == OPERATIONS {
            self.operations.pop_front();
        }
        self.operations.push_back(event.clone());
    }

    /// The latest bus operations and what came of them, a line each.
    pub fn operations(&self) -> impl Iterator<Item = String> {
        self.operations.iter().map(|event| {
            let what = match &event.kind {
                EventKind::Written { byte, a0, .. } => {
                    format!("write {byte:02X}, A0 {}", u8::from(*a0))
                }
                EventKind::Read { byte, status: true } => format!("read status {byte:02X}"),
                EventKind::Read {
                    byte,
                    status: false,
                } => format!("read data {byte:02X}"),
                EventKind::Frame { byte, fault: None } => format!("serial frame {byte:02X}"),
                EventKind::Frame {
                    byte,
                    fault: Some(fault),
                } => format!("serial frame {byte:02X}, bad: {fault:?}"),
                EventKind::Lost { byte, cause } => format!("  lost {byte:02X}: {cause:?}"),
                EventKind::Executed(it) => format!("  commit {:02X}: {}", it.byte, it.name),
                EventKind::Queued { byte, behind } => {
                    format!("  queue {byte:02X}, behind {behind}")
                }
                EventKind::Ready => "  ready".into(),
                EventKind::SelfTest { running } => {
                    format!("  self-test {}", if *running { "starts" } else { "ends" })
                }
            };
            format!("{:>12} ns  {what}", event.at.as_ns())
        })
    }
}
