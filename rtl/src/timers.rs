//! The 250 us tick, and the three slow timers that serve the families.

use crate::constants::*;
use crate::processor::Needs;
use crate::setting::{Setting, flag, number};
use rust_hdl::prelude::*;

/// Counts ticks up to a limit, and stays there.
#[derive(LogicBlock, Default)]
pub(crate) struct Timer<const N: usize> {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    pub restart: Signal<In, Bit>,
    pub ticks: Signal<Out, Bits<N>>,
    pub expired: Signal<Out, Bit>,
    limit: Setting<Bits<N>>,
    /// The bits that the limit needs; the others cost nothing.
    used_bits: Setting<Bits<N>>,
    count: DFF<Bits<N>>,
}

impl<const N: usize> Timer<N> {
    pub fn new(limit: u32) -> Self {
        Self {
            limit: number(limit),
            used_bits: number((limit + 1).next_power_of_two() - 1),
            ..Self::default()
        }
    }
}

impl<const N: usize> Logic for Timer<N> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, count);
        self.ticks.next = self.count.q.val();
        // Counting up, the limit is the first value that has all of its bits.
        self.expired.next = (self.count.q.val() & self.limit.val()) == self.limit.val();
        if self.restart.val() {
            self.count.d.next = 0.into();
        } else if self.tick.val() && !self.expired.val() {
            self.count.d.next = (self.count.q.val() + 1) & self.used_bits.val();
        }
    }
}

#[derive(LogicBlock, Default)]
pub(crate) struct Timers {
    pub clock: Signal<In, Clock>,
    pub short_time: Signal<In, Bit>,
    pub starting: Signal<In, Bit>,
    /// The next edge is a tick.
    pub tick: Signal<Out, Bit>,

    pub line_low: Signal<In, Bit>,
    pub restart_line: Signal<In, Bit>,
    pub line_low_long: Signal<Out, Bit>,

    pub restart_step: Signal<In, Bit>,
    pub step_ticks: Signal<Out, Bits<13>>,

    /// Units of time in half a blink period; 0 means 256.
    pub blink_speed: Signal<In, Bits<8>>,
    pub restart_blink: Signal<In, Bit>,
    pub fetch_begins: Signal<In, Bit>,
    /// Whole half-periods, as they were when the fetch began.
    pub halves: Signal<Out, Bits<3>>,

    has_blink_speed: Setting<Bit>,
    last_tick_of_unit: Setting<Bits<9>>,
    prescaler: DFF<Bits<12>>,
    ticking: DFF<Bit>,
    line: Timer<14>,
    step: Timer<13>,
    blink_ticks: DFF<Bits<9>>,
    blink_units: DFF<Bits<8>>,
    blink_halves: DFF<Bits<3>>,
    fetched_halves: DFF<Bits<3>>,
}

impl Timers {
    pub fn new(needs: &Needs) -> Self {
        Self {
            has_blink_speed: flag(needs.has_blink_speed),
            last_tick_of_unit: number(needs.blink_ticks.saturating_sub(1)),
            line: Timer::new(needs.line_low_ticks),
            step: Timer::new(needs.step_ticks),
            ..Self::default()
        }
    }
}

impl Logic for Timers {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, prescaler, ticking);
        dff_setup!(
            self,
            clock,
            blink_ticks,
            blink_units,
            blink_halves,
            fetched_halves
        );
        clock!(self, clock, line, step);
        self.tick.next = self.ticking.q.val();
        if self.tick.val() {
            self.prescaler.d.next = 0.into();
            self.ticking.d.next = false;
        } else {
            self.prescaler.d.next = self.prescaler.q.val() + 1;
            self.ticking.d.next = self.prescaler.q.val() == TICK - 2
                || (self.short_time.val() && self.prescaler.q.val() == SHORT_TICK - 2);
        }

        self.line.tick.next = self.tick.val();
        self.line.restart.next =
            !self.line_low.val() || self.starting.val() || self.restart_line.val();
        self.line_low_long.next = self.line.expired.val();

        self.step.tick.next = self.tick.val();
        self.step.restart.next = self.restart_step.val();
        self.step_ticks.next = self.step.ticks.val();

        if self.starting.val() || self.restart_blink.val() {
            self.blink_ticks.d.next = 0.into();
            self.blink_units.d.next = 0.into();
            self.blink_halves.d.next = 0.into();
        } else if self.tick.val() {
            self.blink_ticks.d.next = self.blink_ticks.q.val() + 1;
            if self.blink_ticks.q.val() == self.last_tick_of_unit.val() {
                self.blink_ticks.d.next = 0.into();
                if !self.has_blink_speed.val()
                    || self.blink_units.q.val() + 1 == self.blink_speed.val()
                {
                    self.blink_units.d.next = 0.into();
                    self.blink_halves.d.next = self.blink_halves.q.val() + 1;
                } else {
                    self.blink_units.d.next = self.blink_units.q.val() + 1;
                }
            }
        }
        if self.fetch_begins.val() {
            self.fetched_halves.d.next = self.blink_halves.q.val();
        }
        self.halves.next = self.fetched_halves.q.val();
    }
}
