//! The driver chain and the tube: the picture, rebuilt from the scan pins alone.

use crate::{Config, Glyph, Model, Outputs, Time};
use bitvec::prelude::*;
use vfd_spec::wiring::{Blanking, ChainBit, Wiring};

/// A chain of shift registers with latches, such as HV5812 or MAX6921 drivers.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct DriverChain {
    /// A ring, so that a clock moves no bits; the farthest output's bit is at `oldest`.
    shift_register: BitVec,
    oldest: usize,
    latched: BitVec,
    clock: bool,
    clocks: usize,
    latch_is_low: bool,
}

impl DriverChain {
    /// The contents start high, since a real driver's are undefined.
    pub fn new(wiring: &Wiring) -> DriverChain {
        let ones = bitvec![1; wiring.chain.len()];
        DriverChain {
            shift_register: ones.clone(),
            oldest: 0,
            latched: ones,
            clock: false,
            clocks: 0,
            latch_is_low: wiring.latch_is_low,
        }
    }

    fn is_open(&self, pins: Outputs) -> bool {
        pins.tube_latch() != self.latch_is_low
    }

    pub fn drive(&mut self, pins: Outputs) {
        if pins.tube_clk() && !self.clock {
            self.shift_register.set(self.oldest, pins.tube_data());
            self.oldest = (self.oldest + 1) % self.shift_register.len();
            self.clocks += 1;
        }
        self.clock = pins.tube_clk();
        if self.is_open(pins) {
            self.latched.copy_from_bitslice(&self.shift_register);
            self.latched.rotate_left(self.oldest);
        }
    }

    /// What is wired to the outputs that are high when not blanked.
    pub fn selected<'a>(&'a self, wiring: &'a Wiring) -> impl Iterator<Item = ChainBit> + 'a {
        self.latched.iter_ones().map(|index| wiring.chain[index])
    }

    pub fn selected_grids<'a>(&'a self, wiring: &'a Wiring) -> impl Iterator<Item = usize> + 'a {
        self.selected(wiring).filter_map(|bit| match bit {
            ChainBit::Grid(grid) => Some(grid.into()),
            _ => None,
        })
    }
}

/// What the tube showed during one whole frame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    columns: usize,
    cells: Vec<Glyph>,
    /// Per cell, in clock cycles, which keeps fractions exact.
    lit_cycles: Vec<u64>,
    frame_cycles: u64,
}

impl Picture {
    /// Rows of characters.
    pub fn rows(&self) -> usize {
        self.cells.len() / self.columns
    }

    /// Characters in a row.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The dots and marks of a cell that lit at any time in the frame; none off the screen.
    pub fn cell(&self, row: usize, column: usize) -> Glyph {
        let on_screen = row < self.rows() && column < self.columns;
        if on_screen {
            self.cells[row * self.columns + column]
        } else {
            Glyph::BLANK
        }
    }

    /// Seven strings a row of characters, with `#` for a lit dot and `.` for a dark one.
    pub fn dots(&self) -> Vec<String> {
        let line = |cells: &[Glyph], row: usize| -> String {
            let dots = cells
                .iter()
                .flat_map(|cell| (0..Glyph::COLUMNS).map(move |column| cell.dot(row, column)));
            dots.map(|lit| if lit { '#' } else { '.' }).collect()
        };
        let rows = self.cells.chunks(self.columns);
        rows.flat_map(|cells| (0..Glyph::ROWS).map(move |row| line(cells, row)))
            .collect()
    }

    /// Per column, the fraction of the frame for which it was lit.
    pub fn duty(&self) -> Vec<f64> {
        let frame = self.frame_cycles.max(1) as f64;
        (0..self.columns)
            .map(|column| self.lit_cycles(column) as f64 / frame)
            .collect()
    }

    /// The length of the frame; zero if nothing was scanned.
    pub fn frame(&self) -> Time {
        Time::of_edge(self.frame_cycles)
    }

    #[doc(hidden)]
    pub fn lit_cycles(&self, column: usize) -> u64 {
        self.lit_cycles
            .iter()
            .skip(column)
            .step_by(self.columns)
            .copied()
            .max()
            .unwrap_or(0)
    }
}

impl Model {
    /// What the tube will show during its next whole frame if the inputs stay as they are, rebuilt
    /// from the scan pins of a copy. No time passes for this model.
    pub fn picture(&self) -> Picture {
        let mut model = self.clone();
        let mut tube = Tube::new(model.config(), model.cycle(), model.outputs());
        tube.follow(&mut model, (self.now() + Tube::PATIENCE).cycle());
        tube.into_picture()
    }
}

/// Watches the scan pins for one frame: from the latching of a grid until it is latched again.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Tube {
    config: Config,
    chain: DriverChain,
    pins: Outputs,
    since: u64,
    latches: usize,
    /// The grid with which the frame began, and when.
    first: Option<(usize, u64)>,
    picture: Picture,
    finished: bool,
}

impl Tube {
    /// No frame is longer than 32 of the longest slots, or 10 ms; twice that without a grid means that the tube is off.
    pub const PATIENCE: Time = Time::from_ms(35);

    pub fn new(config: &Config, cycle: u64, pins: Outputs) -> Tube {
        let (columns, cells) = (
            config.module().columns(),
            config.module().rows() * config.module().columns(),
        );
        Tube {
            config: config.clone(),
            chain: DriverChain::new(config.wiring()),
            pins,
            since: cycle,
            latches: 0,
            first: None,
            picture: Picture {
                columns,
                cells: vec![Glyph::BLANK; cells],
                lit_cycles: vec![0; cells],
                frame_cycles: 0,
            },
            finished: false,
        }
    }

    /// The pins as they are from this cycle on.
    pub(crate) fn watch(&mut self, cycle: u64, pins: Outputs) {
        if self.finished {
            return;
        }
        let has_pin = self.config.wiring().blanking == Blanking::Pin;
        let glows = |pins: Outputs| !(pins.hv_enable_n() || has_pin && pins.tube_blank());
        if glows(pins) != glows(self.pins) || self.chain.is_open(pins) {
            if glows(self.pins) && self.first.is_some() {
                self.expose(cycle - self.since);
            }
            self.since = cycle;
        }
        self.chain.drive(pins);
        if self.chain.is_open(self.pins) && !self.chain.is_open(pins) {
            self.word_latched(cycle);
        }
        self.pins = pins;
    }

    /// Runs a model and watches it, until the frame is whole or up to this edge.
    pub fn follow(&mut self, model: &mut Model, last_edge: u64) {
        while !self.finished && model.cycle() < last_edge {
            let pins = model.advance_to_change(last_edge);
            self.watch(model.cycle(), pins);
        }
    }

    fn word_latched(&mut self, cycle: u64) {
        self.latches += 1;
        // The first word was shifted, or at least fetched, before the watch began.
        let grid = self
            .chain
            .selected_grids(self.config.wiring())
            .next()
            .filter(|_| self.latches > 1 && self.chain.clocks >= self.chain.latched.len());
        match (grid, self.first) {
            (Some(grid), None) => self.first = Some((grid, cycle)),
            (Some(grid), Some((first, start))) if grid == first => {
                (self.picture.frame_cycles, self.finished) = (cycle - start, true);
            }
            _ => {}
        }
    }

    fn expose(&mut self, cycles: u64) {
        let (wiring, module) = (self.config.wiring(), self.config.module());
        let mut anodes = [0; Wiring::MAX_CHARACTERS_PER_GRID];
        for bit in self.chain.selected(wiring) {
            if let ChainBit::Anode { character, dot } = bit {
                anodes[usize::from(character)] |= 1 << dot;
            }
        }
        for grid in self.chain.selected_grids(wiring) {
            let (column, top) = (
                grid % wiring.columns,
                grid / wiring.columns * wiring.characters_per_grid,
            );
            let rows = (top..module.rows()).take(wiring.characters_per_grid);
            for (row, dots) in rows.zip(anodes).filter(|_| column < module.columns()) {
                let cell = row * module.columns() + column;
                self.picture.cells[cell] = self.picture.cells[cell] | Glyph::from_bits(dots);
                self.picture.lit_cycles[cell] += cycles;
            }
        }
    }

    pub fn is_finished(&self) -> bool {
        self.finished
    }

    /// The frame, or a dark tube if there was no whole one.
    pub fn into_picture(mut self) -> Picture {
        if !self.finished {
            self.picture.cells.fill(Glyph::BLANK);
            self.picture.lit_cycles.fill(0);
        }
        self.picture
    }
}
