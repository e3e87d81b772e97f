//! Slot and blanking times, held against what the tube can bear and the core can do.

use super::document::Document;
use anyhow::Result;
use vfd_model::{Module, Time};
use vfd_spec::cycles::{CHAIN_BIT, CLOCK_HZ, FETCH_WINDOW, FILAMENT_PERIOD, PER_US};
use vfd_spec::vorne;
use vfd_spec::wiring::{Blanking, Wiring};

fn time(cycles: u32) -> Time {
    Time::of_edge(cycles.into())
}

/// The slot and the blanking time, in cycles.
pub(super) fn read(
    document: &Document,
    module: &Module,
    grids: usize,
    outputs: usize,
    blanking: Blanking,
) -> Result<(u32, u32)> {
    let cycles = |key| -> Result<Option<u32>> {
        let microseconds = document.microseconds(key)?;
        Ok(microseconds.map(|it| (it * f64::from(PER_US)).ceil() as u32))
    };
    let (slot, blank) = (cycles("slot_us")?, cycles("blank_us")?);
    let bits = outputs.min(u16::MAX.into());
    let (least_dark, least_light) = match blanking {
        Blanking::Pin => (0, 0),
        Blanking::Zeros => (
            Wiring::least_dark_for_zeros(bits),
            Wiring::least_light_for_zeros(bits),
        ),
    };
    // The zeros are shifted in step with the word, so they start a whole number of bits after it.
    let in_step = |blank: u32| match blanking {
        Blanking::Pin => blank,
        Blanking::Zeros => blank.min(CLOCK_HZ).next_multiple_of(CHAIN_BIT),
    };
    let fits_in = |shortest_slot: u32, blank: u32| {
        let needed = match blanking {
            Blanking::Pin => FETCH_WINDOW + CHAIN_BIT * bits as u32,
            Blanking::Zeros => blank + least_light,
        };
        if needed <= shortest_slot {
            return Ok(());
        }
        let cause = format!(
            "a word of {outputs} bits takes {} to fetch and shift, too long for a slot of {}; \
             shorten the chain or lengthen the slot",
            time(needed),
            time(shortest_slot)
        );
        Err(document.fault("outputs", cause))
    };

    if module.spec().host_sets_scan {
        let (own_slot, own_blank) = Wiring::VORNE_TIMING;
        for (key, given, own) in [("slot_us", slot, own_slot), ("blank_us", blank, own_blank)] {
            if given.is_some_and(|given| given != own) {
                let cause = format!(
                    "a Vorne's commands set its timing, from {}; leave {key} out",
                    time(own)
                );
                return Err(document.fault(key, cause));
            }
        }
        let blank = in_step(own_blank.max(least_dark));
        fits_in(vorne::SHORTEST_DIGIT_TIME * vorne::DIGIT_CYCLE, blank)?;
        return Ok((own_slot, blank));
    }

    let slot = slot.unwrap_or(Wiring::default_slot(grids));
    let blank = in_step(blank.unwrap_or(Wiring::MIN_BLANK_CYCLES.max(least_dark)));
    fits_in(slot, least_dark)?;
    match slot_fault(slot, grids)
        .map(|it| ("slot_us", it))
        .or(blank_fault(blank, least_dark, slot).map(|it| ("blank_us", it)))
    {
        Some((key, cause)) => Err(document.fault(key, cause)),
        None => fits_in(slot, blank).map(|()| (slot, blank)),
    }
}

fn slot_fault(slot: u32, grids: usize) -> Option<String> {
    let longest = Wiring::longest_slot(grids);
    let cause = if slot < Wiring::MIN_SLOT_CYCLES {
        "leaves the core too little time for commands".into()
    } else if slot > Wiring::MAX_SLOT_CYCLES {
        "keeps one grid lit for too long".into()
    } else if !slot.is_multiple_of(FILAMENT_PERIOD) {
        "would beat with the filament's drive".into()
    } else if slot > longest {
        let (refresh, least) = (CLOCK_HZ / (slot * grids as u32), Wiring::MIN_REFRESH_HZ);
        format!("refreshes {grids} grids at {refresh} Hz, under the {least} Hz that avoids flicker")
    } else {
        return None;
    };
    Some(format!(
        "a slot of {} {cause}; use a multiple of {} from {} to {}",
        time(slot),
        time(FILAMENT_PERIOD),
        time(Wiring::MIN_SLOT_CYCLES),
        time(longest - longest % FILAMENT_PERIOD)
    ))
}

fn blank_fault(blank: u32, to_shift: u32, slot: u32) -> Option<String> {
    let cause = if blank < Wiring::MIN_BLANK_CYCLES {
        "too little: one grid would still glow with the next one's dots"
    } else if blank < to_shift {
        "too little: without a blanking pin, the word is shifted in while the tube is dark"
    } else if blank > slot / 2 {
        "more than half the slot"
    } else {
        return None;
    };
    let (least, most) = (time(Wiring::MIN_BLANK_CYCLES.max(to_shift)), time(slot / 2));
    Some(format!(
        "blanking of {} is {cause}; use {least} to {most}",
        time(blank)
    ))
}
