//! The scan: one grid a slot, never waiting for anything.
//!
//! In a slot's first 128 cycles it copies the next grid's dots, 32 cycles to a character. From then on
//! it shifts that copy out, and commands may change the screen.

mod chain;
mod filament;
mod grids;
mod layout;
mod slots;

pub(crate) use layout::Layout;

use crate::memory::Rom;
use crate::processor::Needs;
use crate::setting::sized;
use crate::signals::{Fetch, GlyphId, Slot};
use rust_hdl::prelude::*;
use vfd_spec::module_spec::ModuleSpec;
use vfd_spec::wiring::Wiring;
use {chain::Chain, filament::Filament, grids::Grids, slots::Slots};

#[derive(LogicBlock, Default)]
pub(crate) struct Scan {
    pub clock: Signal<In, Clock>,
    /// The core is starting, or its family has stopped the refresh.
    pub stopped: Signal<In, Bit>,
    pub room: Signal<Out, Bit>,
    pub fetch_ends: Signal<Out, Bit>,

    // As in `Socket`.
    pub fetch: Signal<Out, Fetch>,
    pub glyph: Signal<In, GlyphId>,
    pub font_dots: Signal<Out, Bits<8>>,
    pub dots: Signal<In, Bits<8>>,
    pub dots_by_rows: Signal<In, Bit>,
    pub level: Signal<In, Bits<6>>,
    pub slot: Signal<In, Slot>,
    pub last_grid: Signal<In, Bits<7>>,

    pub tube_clk: Signal<Out, Bit>,
    pub tube_data: Signal<Out, Bit>,
    pub tube_latch: Signal<Out, Bit>,
    pub tube_blank: Signal<Out, Bit>,
    pub hv_enable_n: Signal<Out, Bit>,
    pub filament_a_n: Signal<Out, Bit>,
    pub filament_b_n: Signal<Out, Bit>,

    slots: Slots,
    grids: Grids,
    chain: Chain,
    filament: Filament,
    font: Rom<GlyphId, Bits<40>>,
    part: Signal<Local, Bits<3>>,
    takes: Signal<Local, Bit>,
}

impl Scan {
    pub fn new(module: &ModuleSpec, wiring: &Wiring, needs: &Needs) -> Self {
        let patterns = needs
            .glyphs
            .iter()
            .map(|&glyph| needs.layout.pattern(glyph));
        Self {
            slots: Slots::new(wiring, &needs.on_cycles),
            grids: Grids::new(module, wiring),
            chain: Chain::new(wiring, &needs.layout),
            font: Rom::new(patterns.map(sized)),
            ..Self::default()
        }
    }
}

impl Logic for Scan {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, slots, grids, chain, filament, font);
        self.room.next = self.slots.room.val();
        self.fetch_ends.next = self.slots.fetch_ends.val();

        self.grids.fetch_begins.next = self.slots.fetch_begins.val();
        self.grids.idle.next = self.stopped.val() || !self.slots.high_voltage_on.val();
        self.grids.chosen_last_grid.next = self.last_grid.val();
        self.grids.character.next = self.slots.now.val().get_bits::<2>(5);
        self.slots.next_shines.next = self.grids.shows.val();
        self.slots.next_level.next = self.level.val();
        if self.slot.val() == Slot::Full || !self.grids.scanning.val() {
            self.slots.next_slot.next = Slot::Full;
        } else {
            self.slots.next_slot.next = self.slot.val();
        }

        // A character's bytes go by twice, 2 cycles each, as its cell and glyph need up to 8 to settle.
        // The chain may want the last one before its second turn, but that was right the first time.
        self.part.next = self.slots.now.val().get_bits::<3>(1);
        self.takes.next = self.slots.fetching.val() && self.slots.now.val().get_bit(0);
        self.fetch.next.begins = self.slots.fetch_begins.val();
        self.fetch.next.active = self.slots.fetching.val();
        self.fetch.next.place = self.grids.place.val();
        self.fetch.next.part = self.part.val();
        self.fetch.next.takes = self.takes.val();
        self.font.address.next = self.glyph.val();
        match self.part.val().index() {
            1 => self.font_dots.next = self.font.data.val().get_bits::<8>(0),
            2 => self.font_dots.next = self.font.data.val().get_bits::<8>(8),
            3 => self.font_dots.next = self.font.data.val().get_bits::<8>(16),
            4 => self.font_dots.next = self.font.data.val().get_bits::<8>(24),
            5 => self.font_dots.next = self.font.data.val().get_bits::<8>(32),
            _ => self.font_dots.next = 0.into(),
        }

        self.chain.phase.next = self.slots.now.val();
        self.chain.grid.next = self.grids.current.val();
        self.chain.shows.next = self.grids.shows.val();
        self.chain.store.next = self.takes.val();
        self.chain.character.next = self.slots.now.val().get_bits::<2>(5);
        self.chain.part.next = self.part.val();
        self.chain.dots_by_rows.next = self.dots_by_rows.val();
        if self.grids.place_on_screen.val() {
            self.chain.dots.next = self.dots.val();
        } else {
            self.chain.dots.next = 0.into();
        }

        self.filament.on.next = self.slots.filament_on.val();
        self.tube_clk.next = self.chain.tube_clk.val();
        self.tube_data.next = self.chain.tube_data.val();
        self.tube_latch.next = self.slots.tube_latch.val();
        self.tube_blank.next = self.slots.tube_blank.val();
        self.hv_enable_n.next = !self.slots.high_voltage_on.val();
        self.filament_a_n.next = self.filament.a_n.val();
        self.filament_b_n.next = self.filament.b_n.val();
    }
}
