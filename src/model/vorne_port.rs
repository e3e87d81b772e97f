//! The Vorne's load strobe, with its clocked-serial and parallel modes (sections 2.5 and 2.6).

use super::synchroniser::Seen;
use super::{Edge, Fields, NEVER};
use std::collections::VecDeque;
use vfd_spec::cycles::SEEN_AFTER;
use vfd_spec::vorne::{LOAD_DELAY, PARALLEL_LINES};

const SERIAL_DATA: u8 = 0b01;
const SERIAL_CLOCK: u8 = 0b10;

#[derive(Clone, Debug, Default)]
pub(super) struct VornePort {
    parallel: bool,
    shift_register: u8,
    /// A glitching LD can rise again before its first load is done.
    loads: VecDeque<Edge>,
}

impl VornePort {
    /// Returns the byte that this edge loads, and whether it came from the shift register.
    pub fn listen(&mut self, before: Seen, seen: Seen, edge: Edge) -> Option<(u8, bool)> {
        let loaded = (self.next_due() == edge).then(|| {
            self.loads.pop_front();
            if self.parallel {
                (seen.d, false)
            } else {
                (self.shift_register, true)
            }
        });
        if seen.ld && !before.ld {
            self.loads.push_back(edge + Edge::from(LOAD_DELAY));
        }
        if before.d & !seen.d & SERIAL_CLOCK != 0 {
            self.shift_register = self.shift_register << 1 | seen.d & SERIAL_DATA;
        }
        let toggled = (before.d ^ seen.d) & PARALLEL_LINES != 0;
        // The first levels to be seen are no toggle.
        self.parallel = seen.reset_n && edge > SEEN_AFTER.into() && (self.parallel || toggled);
        loaded
    }

    pub fn next_due(&self) -> Edge {
        self.loads.front().copied().unwrap_or(NEVER)
    }

    pub fn walk(&mut self, fields: &mut Fields) {
        let Self {
            parallel,
            shift_register,
            loads,
        } = self;
        fields.flags([parallel]);
        fields.byte(shift_register);
        fields.list(loads, LOAD_DELAY as usize, |fields, edge| {
            fields.soon(edge, LOAD_DELAY)
        });
        fields.require(loads.iter().is_sorted_by(|a, b| a < b));
    }
}
