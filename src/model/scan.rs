//! The grid and anode scan. Within a slot, its pins are a table look-up by phase.

use super::processor::Processor;
use super::timers::Reading;
use super::{Edge, Fields, NEVER};
use crate::{Config, Outputs};
use bitvec::prelude::*;
use std::ops::RangeInclusive;
use std::sync::Arc;
use vfd_spec::cycles::*;
use vfd_spec::wiring::{Blanking, ChainBit, Wiring};

/// One slot's content before it is put in chain order: a glyph per character, a bit per grid,
/// and a last bit that is always low.
type Word = BitArray<[u64; 6]>;
const GLYPH_BITS: usize = u64::BITS as usize;
const FIRST_GRID_BIT: usize = Wiring::MAX_CHARACTERS_PER_GRID * GLYPH_BITS;
const LOW_BIT: u16 = (FIRST_GRID_BIT + Wiring::MAX_GRIDS) as u16;

/// What is the same at this phase of every slot.
#[derive(Clone, Copy, Debug)]
struct Phase {
    pins: u32,
    /// The bit of the [`Word`] that `tube_data` carries.
    data: u16,
    /// Cycles until either of those changes.
    lasts: u16,
}

#[derive(Clone, Copy, Debug)]
struct Slot {
    grid: usize,
    word: Word,
    on_cycles: u32,
    length: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Scan {
    phases: Arc<[Phase]>,
    blank_cycles: u32,
    idle: Slot,
    /// Counts no further than the power-up order needs.
    number: u32,
    start: Edge,
    lit: Slot,
    shifting: Slot,
    grids: usize,
    /// Pins that the power-up order still holds high, and low.
    held_high: u32,
    held_low: u32,
    /// The pins that are active low on this chain alone.
    inverted: u32,
    /// On a chain that is blanked by zeros: the edge at which the light of the slot before ended.
    zeros: Option<Edge>,
}

impl Scan {
    pub fn new(config: &Config, grids: usize) -> Scan {
        let wiring = config.wiring();
        let idle = Slot {
            grid: 0,
            word: Word::ZERO,
            on_cycles: 0,
            length: wiring.slot_cycles,
        };
        Scan {
            phases: phases(wiring).into(),
            blank_cycles: wiring.blank_cycles,
            idle,
            number: 0,
            start: 0,
            lit: idle,
            shifting: Slot {
                grid: 1 % grids,
                ..idle
            },
            grids,
            held_high: Outputs::FILAMENT_A_N | Outputs::FILAMENT_B_N | Outputs::HV_ENABLE_N,
            held_low: Outputs::TUBE_LATCH,
            inverted: u32::from(wiring.latch_is_low) * Outputs::TUBE_LATCH,
            zeros: (wiring.blanking == Blanking::Zeros).then_some(NEVER),
        }
    }

    #[inline]
    pub fn pins(&self, cycle: Edge) -> u32 {
        let phase = (cycle - self.start) as u32;
        let Phase { pins, data, .. } = self.phases[phase as usize];
        // Indexing the raw words is several times quicker than indexing bits, and this runs every cycle.
        let (index, shift) = (
            usize::from(data) / GLYPH_BITS,
            usize::from(data) % GLYPH_BITS,
        );
        let data = (self.shifting.word.data[index] >> shift & 1) as u32;
        let dark = phase.wrapping_sub(self.blank_cycles) >= self.lit.on_cycles;
        let latches = self.zeros.is_some() && self.latches_for_light(cycle);
        let pins = pins | (u32::from(latches) * Outputs::TUBE_LATCH);
        ((pins | self.held_high) & !self.held_low
            | (data * Outputs::TUBE_DATA)
            | (u32::from(dark) * Outputs::TUBE_BLANK))
            ^ self.inverted
    }

    #[inline(never)]
    fn latches_for_light(&self, cycle: Edge) -> bool {
        self.light_changes()
            .any(|it| cycle.wrapping_sub(it) < LATCH_WIDTH.into() && it != NEVER)
    }

    /// When the light of the slot before ended, and when this slot's begins and ends; `NEVER` without light.
    #[cold]
    fn light_changes(&self) -> impl Iterator<Item = Edge> + use<> {
        let begins = self.start + Edge::from(self.blank_cycles);
        let own = match self.lit.on_cycles {
            0 => [NEVER; 2],
            on => [begins, self.slot_end().min(begins + Edge::from(on))],
        };
        self.zeros.into_iter().chain(own)
    }

    /// The pins stay as they are until this edge, or the end of the slot.
    #[inline]
    pub fn next_change(&self, cycle: Edge) -> Edge {
        let phase = (cycle - self.start) as u32;
        let until = |boundary: u32| boundary.wrapping_sub(phase + 1).saturating_add(1);
        let light = until(self.blank_cycles).min(until(self.blank_cycles + self.lit.on_cycles));
        let next = cycle + Edge::from(light.min(self.phases[phase as usize].lasts.into()));
        if self.zeros.is_none() {
            return next;
        }
        self.end_of_latch(cycle, next)
    }

    /// The edge after `cycle` at which a latch for the light ends, if that is before `next`.
    #[inline(never)]
    fn end_of_latch(&self, cycle: Edge, next: Edge) -> Edge {
        let latches_end = self
            .light_changes()
            .map(|it| it.saturating_add(LATCH_WIDTH.into()));
        latches_end.filter(|&it| it > cycle).fold(next, Edge::min)
    }

    pub fn slot_start(&self) -> Edge {
        self.start
    }

    pub fn slot_end(&self) -> Edge {
        self.start + Edge::from(self.lit.length)
    }

    /// The edges of this slot at which a work window may open.
    pub fn work_edges(&self) -> RangeInclusive<Edge> {
        self.start + Edge::from(FETCH_WINDOW)..=self.slot_end() - Edge::from(WORK_WINDOW)
    }

    /// Starts the next slot if this edge is its first; the caller then owes a fetch.
    pub fn enter(&mut self, edge: Edge) -> bool {
        if edge != self.slot_end() {
            return false;
        }
        self.zeros = self.zeros.and_then(|_| self.light_changes().last());
        (self.start, self.lit) = (edge, self.shifting);
        self.number = (self.number + 1).min(HIGH_VOLTAGE_FROM_SLOT);
        self.follow_power_up_order();
        true
    }

    fn follow_power_up_order(&mut self) {
        if self.number > 0 {
            self.held_low = 0;
        }

        match self.number {
            FILAMENT_FROM_SLOT => self.held_high = Outputs::HV_ENABLE_N,
            HIGH_VOLTAGE_FROM_SLOT => self.held_high = 0,
            _ => {}
        }
    }

    /// The grids take their turns even while nothing `shows`, so that resets cannot favour one.
    pub fn fetch(
        &mut self,
        processor: &dyn Processor,
        shows: bool,
        timers: &Reading,
        config: &Config,
    ) {
        self.grids = processor.grids(config.wiring());
        let next = Some(self.lit.grid + 1).filter(|&grid| grid < self.grids);
        self.shifting = Slot {
            grid: next.unwrap_or(0),
            ..self.idle
        };
        if shows && self.number >= HIGH_VOLTAGE_FROM_SLOT {
            self.fetch_word(processor, timers, config);
        }
        // The chain's register is needed for the zeros, so a word cannot wait there for the next slot.
        if self.zeros.is_some() {
            let least = Wiring::least_light_for_zeros(config.wiring().chain.len());
            self.lit.on_cycles = match self.shifting.on_cycles {
                0 => 0,
                asked => asked.max(least),
            };
        }
    }

    fn fetch_word(&mut self, processor: &dyn Processor, timers: &Reading, config: &Config) {
        let (wiring, grid) = (config.wiring(), self.shifting.grid);
        let Some(length) = processor.slot_cycles(wiring) else {
            return;
        };
        self.shifting.length = length;

        let module = config.module();
        let (column, top) = (
            grid % wiring.columns,
            grid / wiring.columns * wiring.characters_per_grid,
        );
        if grid >= wiring.grids || column >= module.columns() || top >= module.rows() {
            return;
        }
        let rows = (top..module.rows()).take(wiring.characters_per_grid);
        for (glyph, row) in self.shifting.word.data.iter_mut().zip(rows) {
            *glyph = processor
                .glyph(row * module.columns() + column, timers, config.font())
                .bits();
        }
        self.shifting.word.set(FIRST_GRID_BIT + grid, true);
        self.shifting.on_cycles = processor.on_cycles(column, timers, wiring);
    }

    /// Straight after a fetch, passes over slots in which nobody looks and nothing else happens,
    /// and returns the new slot's start. It stops early enough for two real fetches before `horizon`.
    pub fn skip_towards(&mut self, horizon: Edge) -> Option<Edge> {
        let length = Edge::from(self.lit.length);
        let slots = ((horizon - self.start) / length).saturating_sub(2);
        if slots == 0
            || self.number < HIGH_VOLTAGE_FROM_SLOT
            || self.lit.length != self.shifting.length
        {
            return None;
        }
        self.start += slots * length;
        self.shifting.grid = ((self.shifting.grid as u64 + slots) % self.grids as u64) as usize;
        Some(self.start)
    }

    pub fn walk(&mut self, fields: &mut Fields) {
        let longest = self.phases.len() as u32;
        for Slot {
            grid,
            word,
            on_cycles,
            length,
        } in [&mut self.lit, &mut self.shifting]
        {
            fields.number(grid, ..Wiring::MAX_GRIDS);
            word.data.iter_mut().for_each(|it| fields.number(it, ..));
            fields.number(on_cycles, ..=longest);
            fields.number(length, FETCH_WINDOW + WORK_WINDOW..=longest);
        }
        fields.number(&mut self.number, ..=HIGH_VOLTAGE_FROM_SLOT);
        fields.number(&mut self.grids, 1..=Wiring::MAX_GRIDS);
        fields.past(&mut self.start);
        fields.require(fields.now < self.slot_end());
        self.zeros.iter_mut().for_each(|it| fields.number(it, ..));
        self.follow_power_up_order();
    }
}

fn phases(wiring: &Wiring) -> Vec<Phase> {
    let mut phases: Vec<Phase> = (0..wiring.slot_cycles)
        .map(|phase| phase_pins(phase, wiring))
        .collect();
    for index in (1..phases.len()).rev() {
        let (next, phase) = (phases[index], &mut phases[index - 1]);
        if (phase.pins, phase.data) == (next.pins, next.data) {
            phase.lasts += next.lasts;
        }
    }
    phases
}

fn phase_pins(phase: u32, wiring: &Wiring) -> Phase {
    let pin = |level: bool, mask: u32| if level { mask } else { 0 };
    let shifted = phase.checked_sub(FETCH_WINDOW);
    let bit = shifted.and_then(|cycles| wiring.chain.get((cycles / CHAIN_BIT) as usize));
    let clocks = |first: u32, high: std::ops::Range<u32>| {
        let cycles = phase.wrapping_sub(first);
        cycles / CHAIN_BIT < wiring.chain.len() as u32 && high.contains(&(cycles % CHAIN_BIT))
    };
    let clock = match wiring.blanking {
        Blanking::Pin => clocks(FETCH_WINDOW, 2..4),
        Blanking::Zeros => {
            clocks(FETCH_WINDOW, 1..3) || clocks(wiring.blank_cycles + CHAIN_BIT, 1..3)
        }
    };
    let half = FILAMENT_PERIOD / 2;
    let heats = |in_half: u32| phase / half % 2 == in_half && phase % half >= FILAMENT_DEAD_TIME;
    Phase {
        pins: pin(
            (LATCH_PHASE..LATCH_PHASE + LATCH_WIDTH).contains(&phase),
            Outputs::TUBE_LATCH,
        ) | pin(clock, Outputs::TUBE_CLK)
            | pin(!heats(0), Outputs::FILAMENT_A_N)
            | pin(!heats(1), Outputs::FILAMENT_B_N),
        data: match bit {
            Some(&ChainBit::Grid(grid)) => FIRST_GRID_BIT as u16 + u16::from(grid),
            Some(&ChainBit::Anode { character, dot }) => {
                u16::from(character) * GLYPH_BITS as u16 + u16::from(dot)
            }
            Some(ChainBit::Unused) | None => LOW_BIT,
        },
        lasts: 1,
    }
}
