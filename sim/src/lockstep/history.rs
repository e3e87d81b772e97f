//! The last moments of a run, kept in case it fails.

use std::collections::VecDeque;
use vfd_model::internal::{Event, EventKind};
use vfd_model::{Inputs, Outputs, Time};

/// A few scan slots' worth.
const CYCLES: usize = 1 << 14;
const INPUT_CHANGES: usize = 2048;
const OPERATIONS: usize = 12;

#[derive(Clone, Copy, Debug)]
pub struct Moment {
    pub at: Time,
    pub inputs: Inputs,
    pub outputs: Outputs,
}

#[derive(Debug, Default)]
pub struct History {
    /// The model's outputs after each rising edge.
    edges: Vec<u32>,
    /// The edges before those.
    forgotten: u64,
    input_changes: VecDeque<Moment>,
    operations: VecDeque<Event>,
}

impl History {
    /// The outputs were `steady` up to the rising edge `to`, and `last` after it.
    #[inline]
    pub fn add_edges(&mut self, to: u64, steady: Outputs, last: Outputs) {
        self.edges
            .resize((to - self.forgotten - 1) as usize, steady.bits());
        self.edges.push(last.bits());
    }

    pub fn edges_after(&self, cycle: u64) -> &[u32] {
        &self.edges[(cycle - self.forgotten) as usize..]
    }

    pub fn forget_old_edges(&mut self) {
        if self.edges.len() > 4 * CYCLES {
            let old = self.edges.drain(..self.edges.len() - CYCLES);
            self.forgotten += old.len() as u64;
        }
    }

    pub fn add_input_change(&mut self, moment: Moment) {
        if self.input_changes.len() == INPUT_CHANGES {
            self.input_changes.pop_front();
        }
        self.input_changes.push_back(moment);
    }

    /// Every rising edge and input change that is kept, up to `end`.
    pub fn moments(&self, end: Time) -> Vec<Moment> {
        let first = self
            .forgotten
            .max(end.cycle().saturating_sub(CYCLES as u64));
        let edges = (first + 1..)
            .map(Time::of_edge)
            .zip(self.edges_after(first));
        let at_edge = |(at, &outputs): (Time, &u32)| {
            let before = self.input_changes.partition_point(|it| it.at < at);
            let inputs = self.input_changes[before.checked_sub(1)?].inputs;
            Some(Moment {
                at,
                inputs,
                outputs: Outputs::from_bits(outputs),
            })
        };
        let mut moments = Vec::from_iter(edges.filter_map(at_edge));
        moments.extend(&self.input_changes);
        moments.retain(|it| (Time::of_edge(first)..=end).contains(&it.at));
        // An edge stays before an input change of the same instant.
        moments.sort_by_key(|it| it.at);
        moments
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
