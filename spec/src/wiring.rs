//! How a tube hangs on the driver chain, and how fast it is scanned.

use super::cycles::{CHAIN_BIT, CLOCK_HZ, FETCH_WINDOW, FILAMENT_PERIOD, PER_US};
use crate::{Module, vorne};

/// What one driver output is wired to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ChainBit {
    Unused,
    Grid(u8),
    /// Bit `dot` of the [`Glyph`](crate::Glyph) of one of the lit grid's characters, the top one being 0.
    Anode {
        character: u8,
        dot: u8,
    },
}

/// How the tube is made dark between grids.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blanking {
    /// By the drivers' blanking input.
    Pin,
    /// By latching a word of zeros, on a chain that has no such input.
    Zeros,
}

/// Grid g covers column g % `columns`, and `characters_per_grid` rows from row
/// g / `columns` * `characters_per_grid`. The screen sits at the top left of the tube.
///
/// Whoever builds one keeps to the `MAX_` and `MIN_` limits, makes the slot a multiple of the
/// filament's period, and leaves time in the shortest slot to shift the chain.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wiring {
    pub columns: usize,
    pub grids: usize,
    pub characters_per_grid: usize,
    /// In the order of sending: the farthest driver output first.
    pub chain: Vec<ChainBit>,
    pub slot_cycles: u32,
    pub blank_cycles: u32,
    pub blanking: Blanking,
    /// Whether the latch pulse is low, on a line that rests high.
    pub latch_is_low: bool,
}

impl Wiring {
    pub const MAX_CHARACTERS_PER_GRID: usize = 4;
    pub const MAX_GRIDS: usize = 100;
    pub const MAX_CHAIN_BITS: usize = 256;
    pub const MIN_SLOT_CYCLES: u32 = 100 * PER_US;
    pub const MAX_SLOT_CYCLES: u32 = 500 * PER_US;
    pub const MIN_BLANK_CYCLES: u32 = 20 * PER_US;
    pub const MIN_REFRESH_HZ: u32 = 100;
    pub(crate) const OUTPUTS_PER_DRIVER: usize = 20;

    /// One grid a column. From the first driver's first output: the anodes, character by
    /// character, then the grids, then the last driver's spare outputs.
    pub fn standard(module: &Module) -> Wiring {
        let (rows, columns) = (module.rows() as u8, module.columns());
        let dots = module.anodes().bits();
        let wired = move || (0..u64::BITS as u8).filter(move |dot| dots >> dot & 1 == 1);
        let mut chain: Vec<ChainBit> = (0..rows)
            .flat_map(|character| wired().map(move |dot| ChainBit::Anode { character, dot }))
            .chain((0..columns as u8).map(ChainBit::Grid))
            .collect();
        let outputs = chain.len().next_multiple_of(Self::OUTPUTS_PER_DRIVER);
        chain.resize(outputs, ChainBit::Unused);
        chain.reverse();
        let (slot_cycles, blank_cycles) = match module.spec().host_sets_scan {
            true => Self::VORNE_TIMING,
            false => (Self::default_slot(columns), Self::MIN_BLANK_CYCLES),
        };
        Wiring {
            columns,
            grids: columns,
            characters_per_grid: module.rows(),
            chain,
            slot_cycles,
            blank_cycles,
            blanking: Blanking::Pin,
            latch_is_low: false,
        }
    }

    /// The longest slot that keeps to the limits with so many grids.
    pub fn longest_slot(grids: usize) -> u32 {
        (CLOCK_HZ / Self::MIN_REFRESH_HZ / grids as u32).min(Self::MAX_SLOT_CYCLES)
    }

    /// Strictly above the least refresh rate, so that a slow crystal does not take it below.
    pub fn default_slot(grids: usize) -> u32 {
        let longest = Self::longest_slot(grids) - 1;
        (longest - longest % FILAMENT_PERIOD).max(Self::MIN_SLOT_CYCLES)
    }

    /// The slot and blanking of every Vorne wiring, since its commands set its timing.
    pub const VORNE_TIMING: (u32, u32) = (
        vorne::DEFAULT_DIGIT_TIME * vorne::DIGIT_CYCLE,
        vorne::DARK_DIGIT_CYCLES * vorne::DIGIT_CYCLE,
    );

    /// Without a blanking pin, the least dark time: the word must be shifted in before it can light.
    pub const fn least_dark_for_zeros(outputs: usize) -> u32 {
        FETCH_WINDOW + CHAIN_BIT * (outputs as u32 + 1)
    }

    /// Without a blanking pin, the least on-time: the zeros must be shifted in before it can end.
    pub const fn least_light_for_zeros(outputs: usize) -> u32 {
        CHAIN_BIT * (outputs as u32 + 2)
    }

    /// The on-time for a fraction of full brightness.
    pub const fn on_cycles(&self, numerator: u32, denominator: u32) -> u32 {
        (self.slot_cycles - self.blank_cycles) * numerator / denominator
    }
}
