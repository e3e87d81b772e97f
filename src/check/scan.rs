//! The tube's side: the driver chain, blanking, and the refresh.

use super::Check::*;
use super::Limit::AtMost;
use super::ledger::{Ledger, Severity};
use super::supplies::{FILAMENT, Supplies};
use crate::{Config, Outputs, Time};
use vfd_spec::vorne;
use vfd_spec::wiring::{Blanking, ChainBit, Wiring};

const CHAIN: u32 = Outputs::TUBE_CLK | Outputs::TUBE_DATA;
const SLOW: u32 = Outputs::TUBE_LATCH | Outputs::TUBE_BLANK | Outputs::HV_ENABLE_N | FILAMENT;
pub(super) const PINS: u32 = CHAIN | SLOW;

/// All that is forgotten while nobody watches.
#[derive(Clone, Debug, Default)]
struct Edges {
    clock_rose: Option<Time>,
    clock_fell: Option<Time>,
    data_changed: Option<Time>,
    /// The clock rose then, and the data has not moved since.
    holding: Option<Time>,
    shifted: usize,
    latch_rose: Option<Time>,
    last_latch: Option<Time>,
    blanked: Option<Time>,
    lit: Option<Time>,
    /// How many grids are latched, and the first of them.
    latched_grids: Option<(usize, Option<u8>)>,
    /// When grid 0 was latched, and the slots since.
    frame: Option<(Time, usize)>,
    /// Without a blanking pin, the clocks that have been counted as slots.
    counted_to: usize,
    /// When each grid last lit.
    turns: Vec<Option<Time>>,
    supplies: Supplies,
}

#[derive(Clone, Debug)]
pub(super) struct Scan {
    chain_bits: usize,
    /// Each grid's number, and how many clocks before the latch its bit is sent.
    grids: Vec<(u8, usize)>,
    /// The slots of a frame. A host that sets them needs only the screen's, however wide the tube.
    usual_slots: usize,
    host_sets_scan: bool,
    has_blank_pin: bool,
    latch_is_low: bool,
    /// The last bits shifted, as a ring.
    bits: Box<[bool; Wiring::MAX_CHAIN_BITS]>,
    powered: Option<Time>,
    edges: Edges,
}

impl Scan {
    pub fn new(config: &Config) -> Scan {
        let chain = &config.wiring().chain;
        let grids = chain
            .iter()
            .rev()
            .zip(1..)
            .filter_map(|(bit, age)| match bit {
                ChainBit::Grid(grid) => Some((*grid, age)),
                _ => None,
            });
        let usual_slots = match config.spec().host_sets_scan {
            true => config.module().columns(),
            false => grids.clone().count(),
        };
        Scan {
            usual_slots,
            chain_bits: chain.len(),
            grids: grids.collect(),
            host_sets_scan: config.spec().host_sets_scan,
            has_blank_pin: config.wiring().blanking == Blanking::Pin,
            latch_is_low: config.wiring().latch_is_low,
            bits: Box::new([false; Wiring::MAX_CHAIN_BITS]),
            powered: None,
            edges: Edges::default(),
        }
    }

    pub fn power_on(&mut self, at: Time) {
        self.powered = Some(at);
        self.forget();
    }

    pub fn forget(&mut self) {
        self.edges = Edges::default();
    }

    /// The levels with which the watch begins. What is on already has been so for at least as long.
    pub fn begin(&mut self, ledger: &mut Ledger, at: Time, pins: Outputs) {
        self.edges.lit = (self.has_blank_pin && !pins.tube_blank()).then_some(at);
        self.edges.last_latch = Some(at);
        if self.powered == Some(at) {
            self.edges.supplies.power_on();
        }
        (self.edges.supplies).follow_power_up(ledger, at, pins, self.edges.lit.is_some());
    }

    #[inline]
    pub fn change(&mut self, ledger: &mut Ledger, at: Time, changed: u32, pins: Outputs) {
        let edges = &mut self.edges;
        if changed & Outputs::TUBE_CLK != 0 {
            if pins.tube_clk() {
                ledger.at_least(ClockLow, edges.clock_fell, at);
                ledger.at_least(ChainSetup, edges.data_changed, at);
                (edges.clock_rose, edges.holding) = (Some(at), Some(at));
                self.bits[edges.shifted % Wiring::MAX_CHAIN_BITS] = pins.tube_data();
                edges.shifted = edges.shifted.wrapping_add(1);
            } else {
                ledger.at_least(ClockHigh, edges.clock_rose, at);
                edges.clock_fell = Some(at);
            }
        }
        if changed & Outputs::TUBE_DATA != 0 {
            ledger.at_least(ChainHold, edges.holding.take(), at);
            edges.data_changed = Some(at);
        }
        if changed & SLOW != 0 {
            self.change_slow(ledger, at, changed, pins);
        }
    }

    #[inline(never)]
    fn change_slow(&mut self, ledger: &mut Ledger, at: Time, changed: u32, pins: Outputs) {
        if changed & FILAMENT != 0 {
            self.edges.supplies.filament(ledger, at, changed, pins);
        }
        let blanking = if self.has_blank_pin {
            Outputs::TUBE_BLANK
        } else {
            0
        };
        match (changed & blanking != 0, pins.tube_blank()) {
            (true, true) => self.darken(ledger, at),
            (true, false) => self.light(ledger, at),
            _ => {}
        }
        let is_open = pins.tube_latch() != self.latch_is_low;
        match (changed & Outputs::TUBE_LATCH != 0, is_open) {
            (true, true) => self.open_latch(ledger, at),
            (true, false) => self.close_latch(ledger, at),
            _ => {}
        }
        if self.has_blank_pin && changed & (Outputs::TUBE_LATCH | blanking) != 0 && is_open {
            ledger.unless(pins.tube_blank(), LatchWhileLit, at, || {
                "The latch was open while the drivers were not blanked, so characters will ghost".into()
            });
        }
        (self.edges.supplies).follow_power_up(ledger, at, pins, self.edges.lit.is_some());
    }

    fn darken(&mut self, ledger: &mut Ledger, at: Time) {
        let lit = self.edges.lit.take();
        ledger.at_most(OnTime, lit, at);
        self.edges.blanked = Some(at);
        if let (Some(lit), Some((1, Some(grid)))) = (lit, self.edges.latched_grids) {
            self.share(ledger, grid.into(), lit, at);
        }
    }

    /// Where the host sets the scan, its commands tell the same sooner.
    fn share(&mut self, ledger: &mut Ledger, grid: usize, lit: Time, at: Time) {
        self.edges.turns.resize(Wiring::MAX_GRIDS, None);
        if let Some(before) = self.edges.turns[grid]
            .replace(lit)
            .filter(|_| !self.host_sets_scan)
        {
            let (on, period) = (at - lit, lit - before);
            ledger.unless(on * self.grids.len() as u64 <= period * 2, GridShare, at, || {
                format!("Grid {} was lit for {on} in {period}, over twice its share, which wears it", grid + 1)
            });
        }
    }

    fn light(&mut self, ledger: &mut Ledger, at: Time) {
        let edges = &mut self.edges;
        // Without a latch in between, it is still the same grid.
        let blanked = edges.blanked.take();
        ledger.at_least(
            DarkTime,
            blanked.filter(|_| edges.latch_rose >= blanked),
            at,
        );
        edges.lit = Some(at);
        self.count_grids(ledger, at);
    }

    fn count_grids(&self, ledger: &mut Ledger, at: Time) {
        if let Some((grids, _)) = self.edges.latched_grids {
            ledger.unless(grids <= 1, OneGrid, at, || {
                format!("{grids} grids were lit at once, and only one may be")
            });
        }
    }

    fn open_latch(&mut self, ledger: &mut Ledger, at: Time) {
        let edges = &mut self.edges;
        ledger.at_least(ClockToLatch, edges.clock_rose, at);
        ledger.at_least(
            BlankToLatch,
            edges.blanked.filter(|_| self.has_blank_pin),
            at,
        );
        ledger.at_most(ScanStall, edges.last_latch.replace(at), at);
        edges.latch_rose = Some(at);
    }

    fn close_latch(&mut self, ledger: &mut Ledger, at: Time) {
        ledger.at_least(LatchWidth, self.edges.latch_rose, at);
        let shifted = self.edges.shifted;
        if shifted < self.chain_bits {
            return;
        }
        let sent = |age: usize| self.bits[(shifted - age) % Wiring::MAX_CHAIN_BITS];
        let selected = || {
            self.grids
                .iter()
                .filter(|&&(_, age)| sent(age))
                .map(|it| it.0)
        };
        let (latched, begins_frame) = (
            (selected().count(), selected().next()),
            selected().any(|grid| grid == 0),
        );
        if !(1..=self.chain_bits).any(sent) {
            self.edges.supplies.zeros_latched();
        }
        if self.has_blank_pin {
            self.edges.latched_grids = Some(latched);
            self.edges.lit.inspect(|_| self.count_grids(ledger, at));
        } else {
            self.light_by_latching(ledger, at, latched);
        }
        // Without a blanking pin, a slot has several latches, and two words.
        let slots = match self.has_blank_pin {
            true => 1,
            false => (shifted - self.edges.counted_to) / (2 * self.chain_bits),
        };
        self.edges.counted_to += slots * 2 * self.chain_bits;
        self.edges.frame = self
            .edges
            .frame
            .map(|(began, so_far)| (began, so_far + slots));
        if begins_frame && let Some((began, slots)) = self.edges.frame.replace((at, 0)) {
            self.refresh(ledger, began, at, slots);
        }
    }

    /// A chain without a blanking pin is lit for as long as a grid is latched.
    fn light_by_latching(&mut self, ledger: &mut Ledger, at: Time, latched: (usize, Option<u8>)) {
        if self.edges.lit.is_some() {
            ledger.unless(latched.0 == 0, LatchWhileLit, at, || {
                "One word followed another with no zeros between them, so characters will ghost"
                    .into()
            });
            self.darken(ledger, at);
        }
        self.edges.latched_grids = Some(latched);
        if latched.0 > 0 {
            self.light(ledger, at);
        }
    }

    /// More slots than a frame can have mean that a reset kept the tube dark in between.
    fn refresh(&self, ledger: &mut Ledger, began: Time, at: Time, slots: usize) {
        if slots <= self.usual_slots {
            ledger.at_most(Refresh, Some(began), at);
        } else if self.host_sets_scan && slots <= vorne::MAX_DIGITS {
            let reading = ledger.reading(began, at, AtMost(ledger.limit(Refresh)));
            ledger.judge_as(Severity::Warning, Refresh, at, reading, || {
                format!("The display may flicker, as the digit counter is at {slots}. 01 94 sets it to 20.")
            });
        }
    }

    /// Judges a scan that has stopped.
    pub fn finish(&mut self, ledger: &mut Ledger, at: Time) {
        ledger.still_at_most(OnTime, self.edges.lit, at);
        ledger.still_at_most(ScanStall, self.edges.last_latch, at);
        self.edges.supplies.finish(ledger, at);
        self.forget();
    }
}
