//! Shifts the fetched word into the driver chain, in the order of the tube's wiring.
//!
//! Each bit has four cycles to pass the wiring table and the fetched dots on its way to the pin.
//! A chain without a blanking pin gets a second word, of zeros, while the first is lit.

use super::Layout;
use crate::constants::*;
use crate::memory::{Ram, Rom};
use crate::setting::{Setting, flag, number, sized};
use rust_hdl::prelude::*;
use vfd_spec::cycles::CHAIN_BIT;
use vfd_spec::wiring::{Blanking, ChainBit, Wiring};

/// One driver output. One that is neither kind is unused.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Wire {
    /// A grid's number, or an anode's [`Layout::position`] with its character above it.
    target: Bits<8>,
    is_grid: Bit,
    is_anode: Bit,
    position_by_rows: Bits<6>,
}

#[derive(LogicBlock, Default)]
pub(super) struct Chain {
    pub clock: Signal<In, Clock>,
    pub phase: Signal<In, Bits<13>>,
    pub grid: Signal<In, Bits<7>>,
    /// If not, the word is zero.
    pub shows: Signal<In, Bit>,
    /// Stores one of the eight bytes of one of the grid's characters.
    pub store: Signal<In, Bit>,
    pub character: Signal<In, Bits<2>>,
    pub part: Signal<In, Bits<3>>,
    pub dots: Signal<In, Bits<8>>,
    pub dots_by_rows: Signal<In, Bit>,
    pub tube_clk: Signal<Out, Bit>,
    pub tube_data: Signal<Out, Bit>,

    last_shifting_phase: Setting<Bits<13>>,
    blanks_with_zeros: Setting<Bit>,
    phase_before_clearing: Setting<Bits<13>>,
    last_clearing_phase: Setting<Bits<13>>,
    wires: Rom<Bits<8>, Wire>,
    fetched: Ram<Bits<5>, Bits<8>>,
    /// A bit for each character.
    by_rows: DFF<Bits<4>>,
    /// High from a cycle before the first bit's data to the last bit's third cycle.
    shifting: DFF<Bit>,
    /// The same for the zeros.
    clearing: DFF<Bit>,
    shift_clock: DFF<Bit>,
    data: DFF<Bit>,
    owner: Signal<Local, Bits<2>>,
    layouts: Signal<Local, Bits<4>>,
    position: Signal<Local, Bits<6>>,
    beat: Signal<Local, Bits<2>>,
}

impl Wire {
    fn new(bit: ChainBit, layout: &Layout) -> Self {
        match bit {
            ChainBit::Unused => Wire::default(),
            ChainBit::Grid(grid) => Wire {
                target: sized(grid),
                is_grid: true,
                ..Wire::default()
            },
            ChainBit::Anode { character, dot } => Wire {
                target: sized(usize::from(character) << 6 | layout.position(dot.into())),
                is_grid: false,
                is_anode: true,
                position_by_rows: sized(Layout::position_by_rows(dot.into())),
            },
        }
    }
}

impl Chain {
    pub fn new(wiring: &Wiring, layout: &Layout) -> Self {
        let mut wires: Vec<Wire> = (wiring.chain.iter())
            .map(|&bit| Wire::new(bit, layout))
            .collect();
        wires.resize(Wiring::MAX_CHAIN_BITS, Wire::default());
        // The phase addresses the table directly, one bit ahead of the pin.
        wires.rotate_right(FETCH_WINDOW as usize / CHAIN_BIT as usize - 1);
        let cycles = wiring.chain.len() as u64 * u64::from(CHAIN_BIT);
        // The zeros wait for one bit's time, in which the word is latched.
        let zeros_from = u64::from(wiring.blank_cycles + CHAIN_BIT);
        Self {
            last_shifting_phase: number(FETCH_WINDOW - 2 + cycles),
            blanks_with_zeros: flag(wiring.blanking == Blanking::Zeros),
            phase_before_clearing: number(zeros_from - 2),
            last_clearing_phase: number(zeros_from - 2 + cycles),
            wires: Rom::new(wires),
            ..Self::default()
        }
    }
}

impl Logic for Chain {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, by_rows, shifting, clearing, shift_clock, data);
        clock!(self, clock, wires, fetched);
        self.tube_clk.next = self.shift_clock.q.val();
        self.tube_data.next = self.data.q.val();

        self.fetched.write.next = self.store.val();
        self.fetched.write_address.next =
            (bit_cast::<5, 2>(self.character.val()) << 3) | bit_cast::<5, 3>(self.part.val());
        self.fetched.write_data.next = self.dots.val();
        // The upper four bytes never come before `dots_by_rows` has settled.
        if self.store.val() && self.part.val().get_bit(2) && self.dots_by_rows.val() {
            self.by_rows.d.next = self.by_rows.q.val() | (bits::<4>(1) << self.character.val());
        }

        self.wires.address.next = self.phase.val().get_bits::<8>(2);
        self.owner.next = self.wires.data.val().target.get_bits::<2>(6);
        self.layouts.next = self.by_rows.q.val() >> self.owner.val();
        if self.layouts.val().get_bit(0) {
            self.position.next = self.wires.data.val().position_by_rows;
        } else {
            self.position.next = self.wires.data.val().target.get_bits::<6>(0);
        }
        self.fetched.address.next = (bit_cast::<5, 2>(self.owner.val()) << 3)
            | bit_cast::<5, 3>(self.position.val().get_bits::<3>(3));

        if self.phase.val() == self.last_shifting_phase.val() {
            self.shifting.d.next = false;
            self.by_rows.d.next = 0.into();
        } else if self.phase.val() == FETCH_WINDOW - 2 {
            self.shifting.d.next = true;
        }
        if self.phase.val() == self.last_clearing_phase.val() {
            self.clearing.d.next = false;
        } else if self.phase.val() == self.phase_before_clearing.val() {
            self.clearing.d.next = true;
        }
        self.beat.next = self.phase.val().get_bits::<2>(0);
        if self.blanks_with_zeros.val() {
            // Both edges of the clock lie inside the bit.
            self.shift_clock.d.next =
                (self.shifting.q.val() || self.clearing.q.val()) && !self.beat.val().get_bit(1);
        } else {
            self.shift_clock.d.next = self.shifting.q.val() && self.beat.val().xor();
        }
        if self.beat.val().all() {
            if !self.shifting.q.val() || !self.shows.val() {
                self.data.d.next = false;
            } else if self.wires.data.val().is_grid {
                self.data.d.next = self.wires.data.val().target.get_bits::<7>(0) == self.grid.val();
            } else {
                self.data.d.next = self.wires.data.val().is_anode
                    && (self.fetched.data.val())
                        .get_bit(self.position.val().get_bits::<3>(0).index());
            }
        }
    }
}
