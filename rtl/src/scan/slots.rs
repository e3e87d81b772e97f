//! The slot's phase, and the pins that follow from it alone: latch, blanking and high voltage.

use crate::constants::*;
use crate::memory::Rom;
use crate::setting::{Setting, flag, number, sized};
use crate::signals::Slot;
use rust_hdl::prelude::*;
use vfd_spec::wiring::{Blanking, Wiring};

#[derive(LogicBlock, Default)]
pub(super) struct Slots {
    pub clock: Signal<In, Clock>,
    /// The next slot's length and the fetched word's brightness, taken at the end of the fetch.
    pub next_slot: Signal<In, Slot>,
    pub next_level: Signal<In, Bits<6>>,
    pub next_shines: Signal<In, Bit>,

    pub now: Signal<Out, Bits<13>>,
    pub fetch_begins: Signal<Out, Bit>,
    pub fetching: Signal<Out, Bit>,
    pub fetch_ends: Signal<Out, Bit>,
    /// A window that the next edge opened would end before the next fetch.
    pub room: Signal<Out, Bit>,
    pub filament_on: Signal<Out, Bit>,
    pub high_voltage_on: Signal<Out, Bit>,
    pub tube_latch: Signal<Out, Bit>,
    pub tube_blank: Signal<Out, Bit>,

    /// The chain has no blanking pin, and a word lights in the slot that fetches it.
    blanks_with_zeros: Setting<Bit>,
    latch_is_low: Setting<Bit>,
    last_of_full_slot: Setting<Bits<13>>,
    last_dark_phase: Setting<Bits<13>>,
    /// The last lit phase of each level. The slot's end cuts it short.
    last_lit_phases: Rom<Bits<6>, Bits<13>>,
    phase: DFF<Bits<13>>,
    ends: DFF<Bit>,
    /// Low in phase 0 alone.
    under_way: DFF<Bit>,
    fetched: DFF<Bit>,
    last_of_fetch: DFF<Bit>,
    has_room: DFF<Bit>,
    /// The slot's number, until the supplies are up.
    number: DFF<Bits<2>>,
    high_voltage: DFF<Bit>,
    latch: DFF<Bit>,
    lit: DFF<Bit>,
    /// The first cycle of a latch pulse, with `blanks_with_zeros`.
    latch_began: DFF<Bit>,
    fetched_length: DFF<Slot>,
    fetched_level: DFF<Bits<6>>,
    fetched_shines: DFF<Bit>,
    length: DFF<Slot>,
    level: DFF<Bits<6>>,
    shines: DFF<Bit>,
    next_ends: Signal<Local, Bit>,
    room_ends: Signal<Local, Bit>,
    light_begins: Signal<Local, Bit>,
    light_ends: Signal<Local, Bit>,
    latch_begins: Signal<Local, Bit>,
}

impl Slots {
    pub fn new(wiring: &Wiring, on_cycles: &[u32]) -> Self {
        let last_dark_phase = wiring.blank_cycles - 1;
        let mut on_cycles = on_cycles.to_vec();
        if wiring.blanking == Blanking::Zeros {
            // No address of the table may end the light before the zeros are in.
            let least = Wiring::least_light_for_zeros(wiring.chain.len());
            for on in on_cycles.iter_mut().filter(|on| **on > 0) {
                *on = least.max(*on);
            }
            on_cycles.resize(on_cycles.len().next_power_of_two(), 0);
        }
        Self {
            blanks_with_zeros: flag(wiring.blanking == Blanking::Zeros),
            latch_is_low: flag(wiring.latch_is_low),
            last_of_full_slot: number(wiring.slot_cycles - 1),
            last_dark_phase: number(last_dark_phase),
            last_lit_phases: Rom::new(on_cycles.iter().map(|on| sized(last_dark_phase + on))),
            ..Self::default()
        }
    }
}

impl Logic for Slots {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            phase,
            ends,
            under_way,
            fetched,
            last_of_fetch,
            has_room,
            number
        );
        dff_setup!(self, clock, high_voltage, latch, lit, length, level, shines);
        dff_setup!(self, clock, fetched_length, fetched_level, fetched_shines);
        dff_setup!(self, clock, latch_began);
        clock!(self, clock, last_lit_phases);
        self.now.next = self.phase.q.val();
        self.fetch_begins.next = !self.under_way.q.val();
        self.fetching.next = !self.fetched.q.val();
        self.fetch_ends.next = self.last_of_fetch.q.val();
        self.room.next = self.has_room.q.val();
        self.filament_on.next = self.number.q.val() >= FILAMENT_FROM_SLOT;
        self.high_voltage_on.next = self.high_voltage.q.val();
        if self.latch_is_low.val() {
            self.tube_latch.next = !self.latch.q.val();
        } else {
            self.tube_latch.next = self.latch.q.val();
        }
        self.tube_blank.next = !self.lit.q.val();

        if self.length.q.val() == Slot::Cycles16 {
            self.next_ends.next = self.now.val() == LAST_OF_16_CYCLES - 1;
            self.room_ends.next = self.now.val() == LAST_OF_16_CYCLES - WORK_WINDOW;
        } else if self.length.q.val() == Slot::Cycles32 {
            self.next_ends.next = self.now.val() == LAST_OF_32_CYCLES - 1;
            self.room_ends.next = self.now.val() == LAST_OF_32_CYCLES - WORK_WINDOW;
        } else {
            self.next_ends.next = self.now.val() == self.last_of_full_slot.val() - 1;
            self.room_ends.next = self.now.val() == self.last_of_full_slot.val() - WORK_WINDOW;
        }
        self.ends.d.next = self.next_ends.val();
        self.under_way.d.next = !self.ends.q.val();
        self.last_of_fetch.d.next = self.now.val() == FETCH_WINDOW - 2;
        if self.now.val() == FETCH_WINDOW - 2 {
            self.has_room.d.next = true;
        } else if self.room_ends.val() {
            self.has_room.d.next = false;
        }
        if self.fetch_ends.val() {
            self.fetched.d.next = true;
            self.fetched_length.d.next = self.next_slot.val();
            self.fetched_level.d.next = self.next_level.val();
            self.fetched_shines.d.next = self.next_shines.val();
            if self.blanks_with_zeros.val() {
                self.level.d.next = self.next_level.val();
                self.shines.d.next = self.next_shines.val();
            }
        }

        self.last_lit_phases.address.next = self.level.q.val();
        if self.ends.q.val() {
            self.phase.d.next = 0.into();
            self.fetched.d.next = false;
            self.lit.d.next = false;
            self.length.d.next = self.fetched_length.q.val();
            if !self.blanks_with_zeros.val() {
                self.level.d.next = self.fetched_level.q.val();
                self.shines.d.next = self.fetched_shines.q.val();
            }
            if self.number.q.val() == HIGH_VOLTAGE_FROM_SLOT - 1 {
                self.high_voltage.d.next = true;
            } else {
                self.number.d.next = self.number.q.val() + 1;
            }
        } else {
            self.phase.d.next = self.now.val() + 1;
            if self.now.val() == self.last_lit_phases.data.val() {
                self.lit.d.next = false;
            } else if self.now.val() == self.last_dark_phase.val() {
                self.lit.d.next = self.shines.q.val();
            }
        }

        self.light_begins.next = self.shines.q.val()
            && self.now.val() == self.last_dark_phase.val()
            && self.now.val() != self.last_lit_phases.data.val();
        self.light_ends.next = self.lit.q.val()
            && (self.ends.q.val() || self.now.val() == self.last_lit_phases.data.val());
        // Slot 0 has no word to latch.
        self.latch_begins.next = self.light_begins.val()
            || self.light_ends.val()
            || (self.number.q.val().any() && self.now.val() == LATCH_PHASE - 1);
        self.latch_began.d.next = self.latch_begins.val();
        if self.blanks_with_zeros.val() {
            self.latch.d.next = self.latch_begins.val() || self.latch_began.q.val();
        } else {
            self.latch.d.next = self.number.q.val().any()
                && (self.now.val() == LATCH_PHASE - 1
                    || (self.latch.q.val() && self.now.val() != LATCH_PHASE + LATCH_WIDTH - 1));
        }
    }
}
