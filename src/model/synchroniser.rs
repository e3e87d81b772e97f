//! The delay with which the clocked logic sees the slow inputs.

use super::{Edge, Fields, NEVER};
use crate::Inputs;
use std::collections::VecDeque;
use vfd_spec::cycles::SEEN_AFTER;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Seen {
    pub rxd: bool,
    pub reset_n: bool,
    pub ld: bool,
    pub d: u8,
}

impl Default for Seen {
    fn default() -> Seen {
        Seen {
            rxd: true,
            reset_n: true,
            ld: false,
            d: 0,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Synchroniser {
    seen: Seen,
    on_the_way: VecDeque<(Edge, Seen)>,
}

impl Synchroniser {
    /// Returns whether any of its inputs changed.
    #[inline]
    pub fn change(&mut self, cycle: Edge, inputs: [Inputs; 2], watch_data: bool) -> bool {
        let [before, levels] = inputs.map(|inputs| Seen {
            rxd: inputs.rxd,
            reset_n: inputs.reset_n,
            ld: inputs.ld && watch_data,
            d: if watch_data { inputs.d } else { 0 },
        });
        if levels != before {
            self.send(cycle + Edge::from(SEEN_AFTER), levels);
        }
        levels != before
    }

    /// Only the last change in a cycle is ever seen.
    fn send(&mut self, due: Edge, levels: Seen) {
        if self.on_the_way.back().is_some_and(|&(edge, _)| edge == due) {
            self.on_the_way.pop_back();
        }
        if levels
            != self
                .on_the_way
                .back()
                .map_or(self.seen, |&(_, latest)| latest)
        {
            self.on_the_way.push_back((due, levels));
        }
    }

    /// What the edge before saw, and what this one sees.
    pub fn advance(&mut self, edge: Edge) -> (Seen, Seen) {
        let before = self.seen;
        if self.next_due() == edge
            && let Some((_, levels)) = self.on_the_way.pop_front()
        {
            self.seen = levels;
        }
        (before, self.seen)
    }

    pub fn seen(&self) -> Seen {
        self.seen
    }

    pub fn next_due(&self) -> Edge {
        self.on_the_way.front().map_or(NEVER, |&(edge, _)| edge)
    }

    pub fn walk(&mut self, fields: &mut Fields) {
        let Self { seen, on_the_way } = self;
        let levels = |fields: &mut Fields,
                      Seen {
                          rxd,
                          reset_n,
                          ld,
                          d,
                      }: &mut Seen| {
            fields.flags([rxd, reset_n, ld]);
            fields.byte(d);
        };
        levels(fields, seen);
        fields.list(on_the_way, SEEN_AFTER as usize, |fields, (edge, seen)| {
            fields.soon(edge, SEEN_AFTER);
            levels(fields, seen);
        });
        fields.require(on_the_way.iter().is_sorted_by(|a, b| a.0 < b.0));
    }
}
