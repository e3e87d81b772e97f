//! The slow timers. Each is the edge at which it was last zero; its count is worked out when read.

use super::processor::Effects;
use super::{Edge, Fields, NEVER};
use crate::Config;
use std::cell::Cell;
use vfd_spec::century::BELL_TICKS;
use vfd_spec::cycles::{SHORT_TICK, TICK};

#[derive(Clone, Debug)]
pub(super) struct Timers {
    tick: Edge,
    ready: Edge,
    initialised: Edge,
    /// The last edge that saw `rxd` high, while it is low.
    line_last_high: Option<Edge>,
    step: Edge,
    blink: Edge,
    host: Edge,
    bell_ends: Edge,
}

/// The timers as they stand in one cycle.
pub(super) struct Reading<'a> {
    timers: &'a Timers,
    cycle: Edge,
    /// The first edge at which a wait that was asked about will be over.
    pub wait_ends: Cell<Edge>,
    /// The first at which a blink that was asked about will turn.
    pub blink_turns: Cell<Edge>,
}

impl Timers {
    pub fn new(config: &Config) -> Timers {
        Timers {
            tick: if config.short_time() {
                SHORT_TICK
            } else {
                TICK
            }
            .into(),
            ready: 0,
            initialised: 0,
            line_last_high: None,
            step: 0,
            blink: 0,
            host: 0,
            bell_ends: 0,
        }
    }

    pub fn see_line(&mut self, was_high: bool, high: bool, edge: Edge) {
        if was_high != high {
            self.line_last_high = was_high.then_some(edge - 1);
        }
    }

    pub fn line_is_low(&self) -> bool {
        self.line_last_high.is_some()
    }

    pub fn start_up_ended(&mut self, edge: Edge) {
        (self.ready, self.blink) = (edge, edge);
    }

    pub fn hardware_reset(&mut self, edge: Edge) {
        (self.initialised, self.bell_ends) = (edge, 0);
    }

    pub fn restart_step(&mut self, edge: Edge) {
        self.step = edge;
    }

    pub fn host_was_active(&mut self, edge: Edge) {
        self.host = edge;
    }

    pub fn apply(&mut self, effects: &Effects, edge: Edge) {
        if effects.arm_test_mode {
            self.initialised = edge;
        }
        if effects.restart_blink {
            self.blink = edge;
        }
        if effects.ring_bell {
            self.bell_ends = (edge / self.tick + Edge::from(BELL_TICKS)) * self.tick;
        }
    }

    pub fn bell_rings(&self, cycle: Edge) -> bool {
        cycle < self.bell_ends
    }

    pub fn next_due(&self, cycle: Edge) -> Edge {
        if self.bell_rings(cycle) {
            self.bell_ends
        } else {
            NEVER
        }
    }

    pub fn walk(&mut self, fields: &mut Fields) {
        let Self {
            tick: _,
            ready,
            initialised,
            line_last_high,
            step,
            blink,
            host,
            bell_ends,
        } = self;
        for edge in [ready, initialised, step, blink, host] {
            fields.past(edge);
        }
        fields.option(line_last_high, Fields::past);
        fields.edge(bell_ends);
    }

    /// Valid only while the core is not starting.
    pub fn read(&self, cycle: Edge) -> Reading<'_> {
        Reading {
            timers: self,
            cycle,
            wait_ends: Cell::new(NEVER),
            blink_turns: Cell::new(NEVER),
        }
    }
}

impl Reading<'_> {
    fn has_waited(&self, since: Edge, ticks: u32) -> bool {
        let ends = (since / self.timers.tick + Edge::from(ticks)) * self.timers.tick;
        if self.cycle < ends {
            self.wait_ends.set(self.wait_ends.get().min(ends));
        }
        self.cycle >= ends
    }

    pub fn line_low_for(&self, ticks: u32) -> bool {
        let Timers {
            line_last_high,
            ready,
            initialised,
            ..
        } = *self.timers;
        line_last_high.is_some_and(|high| self.has_waited(high.max(ready).max(initialised), ticks))
    }

    pub fn line_low_since_initialising(&self) -> bool {
        (self.timers.line_last_high).is_some_and(|high| high <= self.timers.initialised)
    }

    pub fn step_waited(&self, ticks: u32) -> bool {
        self.has_waited(self.timers.step, ticks)
    }

    pub fn host_idle_for(&self, ticks: u32) -> bool {
        self.has_waited(self.timers.host, ticks)
    }

    pub fn in_second_half(&self, half_period_ticks: u32) -> bool {
        let Timers { tick, blink, .. } = *self.timers;
        let (began, half) = (blink / tick * tick, Edge::from(half_period_ticks) * tick);
        let halves = (self.cycle - began) / half;
        let turns = began + (halves + 1) * half;
        self.blink_turns.set(self.blink_turns.get().min(turns));
        halves % 2 == 1
    }
}
