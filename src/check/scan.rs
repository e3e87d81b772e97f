//! The tube's side: the driver chain, blanking, refresh and the supplies.

use super::Check::*;
use super::Limit::AtMost;
use super::ledger::{Ledger, Severity};
use crate::{Config, Outputs, Time};
use vfd_spec::vorne;
use vfd_spec::wiring::{ChainBit, Wiring};

const CHAIN: u32 = Outputs::TUBE_CLK | Outputs::TUBE_DATA;
const FILAMENT: u32 = Outputs::FILAMENT_A_N | Outputs::FILAMENT_B_N;
const SLOW: u32 = Outputs::TUBE_LATCH | Outputs::TUBE_BLANK | Outputs::HV_ENABLE_N | FILAMENT;
pub(super) const PINS: u32 = CHAIN | SLOW;

/// What has come on since power-up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    Nothing,
    Zeros,
    Filament,
    HighVoltage,
    Light,
}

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
    latched_grids: Option<usize>,
    /// When grid 0 was latched, and the latches since.
    frame: Option<(Time, usize)>,
    filament_off: Option<Time>,
    phase_a_began: Option<Time>,
    stage: Option<Stage>,
}

#[derive(Clone, Debug)]
pub(super) struct Scan {
    chain_bits: usize,
    /// Each grid's number, and how many clocks before the latch its bit is sent.
    grids: Vec<(u8, usize)>,
    host_sets_scan: bool,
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
        Scan {
            chain_bits: chain.len(),
            grids: grids.collect(),
            host_sets_scan: config.spec().host_sets_scan,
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
        self.edges.lit = (!pins.tube_blank()).then_some(at);
        self.edges.last_latch = Some(at);
        self.edges.stage = (self.powered == Some(at)).then_some(Stage::Nothing);
        self.follow_power_up(ledger, at, pins);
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
            self.filament(ledger, at, changed, pins);
        }
        if changed & Outputs::TUBE_BLANK != 0 {
            self.blank(ledger, at, pins);
        }
        if changed & Outputs::TUBE_LATCH != 0 {
            self.latch(ledger, at, pins);
        }
        if changed & (Outputs::TUBE_LATCH | Outputs::TUBE_BLANK) != 0 && pins.tube_latch() {
            ledger.unless(pins.tube_blank(), LatchWhileLit, at, || {
                "The latch was open while the drivers were not blanked, so characters will ghost".into()
            });
        }
        if self.edges.stage.is_some() {
            self.follow_power_up(ledger, at, pins);
        }
    }

    fn filament(&mut self, ledger: &mut Ledger, at: Time, changed: u32, pins: Outputs) {
        let edges = &mut self.edges;
        if changed & pins.bits() & FILAMENT != 0 {
            edges.filament_off = Some(at);
        }
        let came_on = changed & !pins.bits() & FILAMENT;
        if came_on != 0 {
            ledger.unless(pins.bits() & FILAMENT != 0, FilamentOverlap, at, || {
                "Both filament phases were on at once, which shorts their supply".into()
            });
            ledger.at_least(FilamentDeadTime, edges.filament_off.take(), at);
        }
        if came_on & Outputs::FILAMENT_A_N != 0 {
            ledger.at_least(FilamentFastest, edges.phase_a_began, at);
            ledger.at_most(FilamentSlowest, edges.phase_a_began.replace(at), at);
        }
    }

    fn blank(&mut self, ledger: &mut Ledger, at: Time, pins: Outputs) {
        let edges = &mut self.edges;
        if pins.tube_blank() {
            ledger.at_most(OnTime, edges.lit.take(), at);
            edges.blanked = Some(at);
            return;
        }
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
        if let Some(grids) = self.edges.latched_grids {
            ledger.unless(grids <= 1, OneGrid, at, || {
                format!("{grids} grids were lit at once, and only one may be")
            });
        }
    }

    fn latch(&mut self, ledger: &mut Ledger, at: Time, pins: Outputs) {
        let edges = &mut self.edges;
        if pins.tube_latch() {
            ledger.at_least(ClockToLatch, edges.clock_rose, at);
            ledger.at_least(BlankToLatch, edges.blanked, at);
            ledger.at_most(ScanStall, edges.last_latch.replace(at), at);
            edges.latch_rose = Some(at);
            return;
        }
        ledger.at_least(LatchWidth, edges.latch_rose, at);
        if edges.shifted < self.chain_bits {
            return;
        }
        let shifted = edges.shifted;
        let sent = |age: usize| self.bits[(shifted - age) % Wiring::MAX_CHAIN_BITS];
        let selected = || self.grids.iter().filter(|&&(_, age)| sent(age));
        edges.latched_grids = Some(selected().count());
        if edges.stage == Some(Stage::Nothing) && !(1..=self.chain_bits).any(sent) {
            edges.stage = Some(Stage::Zeros);
        }
        edges.frame = edges.frame.map(|(began, slots)| (began, slots + 1));
        if selected().any(|&(grid, _)| grid == 0)
            && let Some((began, slots)) = edges.frame.replace((at, 0))
        {
            self.refresh(ledger, began, at, slots);
        }
        if !pins.tube_blank() {
            self.count_grids(ledger, at);
        }
    }

    /// More slots than a frame can have mean that a reset kept the tube dark in between.
    fn refresh(&self, ledger: &mut Ledger, began: Time, at: Time, slots: usize) {
        if slots <= self.grids.len() {
            ledger.at_most(Refresh, Some(began), at);
        } else if self.host_sets_scan && slots <= vorne::MAX_DIGITS {
            let reading = ledger.reading(began, at, AtMost(ledger.limit(Refresh)));
            ledger.judge_as(Severity::Warning, Refresh, at, reading, || {
                format!("The display may flicker, as the digit counter is at {slots}. 01 94 sets it to 20.")
            });
        }
    }

    fn follow_power_up(&mut self, ledger: &mut Ledger, at: Time, pins: Outputs) {
        for (is_on, before, stage, fault) in [
            (
                pins.bits() & FILAMENT != FILAMENT,
                Stage::Zeros,
                Stage::Filament,
                "The filament came on before zeros were latched",
            ),
            (
                !pins.hv_enable_n(),
                Stage::Filament,
                Stage::HighVoltage,
                "The high voltage came on before the filament",
            ),
            (
                !pins.tube_blank(),
                Stage::HighVoltage,
                Stage::Light,
                "Blanking ended before the high voltage was on",
            ),
        ] {
            if let Some(reached) = self.edges.stage.filter(|&it| is_on && it < stage) {
                ledger.unless(reached == before, PowerUpOrder, at, || fault.into());
                self.edges.stage = Some(stage).filter(|&it| it != Stage::Light);
            }
        }
    }

    /// Judges a scan that has stopped.
    pub fn finish(&mut self, ledger: &mut Ledger, at: Time) {
        ledger.still_at_most(OnTime, self.edges.lit, at);
        ledger.still_at_most(ScanStall, self.edges.last_latch, at);
        ledger.still_at_most(FilamentSlowest, self.edges.phase_a_began, at);
        self.forget();
    }
}
