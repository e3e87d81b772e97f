//! The last moments of a run, kept in case it fails.

use std::collections::VecDeque;
use vfd_model::internal::{Event, EventKind};
use vfd_model::{Inputs, Outputs, Time};

/// A few scan slots' worth.
const MOMENTS: usize = 2048;
const OPERATIONS: usize = 12;

#[derive(Clone, Copy, Debug)]
pub struct Moment {
    pub at: Time,
    pub inputs: Inputs,
    pub outputs: Outputs,
}

#[derive(Debug, Default)]
pub struct History {
    pub moments: VecDeque<Moment>,
    operations: VecDeque<Event>,
}

impl History {
    #[inline]
    pub fn push(&mut self, moment: Moment) {
        if self.moments.len() == MOMENTS {
            self.moments.pop_front();
        }
        self.moments.push_back(moment);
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
