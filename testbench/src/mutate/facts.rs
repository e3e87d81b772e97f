//! What holds of the good core because of its counters. Each fact is proved once, so that the
//! proofs of the mutations can leave the counters out.

use super::abc;
use super::core::Core;
use super::gates::{LOW, Literal};
use super::miter::Miter;
use anyhow::{Result, ensure};

const SECONDS: u32 = 25;
/// A window's opening beats all come before this bit of its cycle rises.
const FIRST_LATE_BIT: usize = 4;

/// A flip-flop, or its inverse, is high whenever a signal is.
pub struct Fact {
    pub holds: Literal,
    pub whenever: Literal,
}

/// No window is open during a fetch, and a window's beats come in their order.
pub fn of_windows(core: &mut Core) -> Result<Vec<Fact>> {
    let facts = claims(core);
    ensure!(
        are_true(core, &facts)?,
        "ABC cannot prove the order of a window's beats"
    );
    Ok(facts)
}

fn claims(core: &mut Core) -> Vec<Fact> {
    let of_window = |name: &str| core.register(&format!("sequencer_windows_{name}"));
    let kinds = ["initialisation", "host", "step"].map(of_window).concat();
    let [under_way, opening, closing, cycle] =
        ["under_way", "opening", "closing", "cycle"].map(of_window);
    let fetched = core.register("scan_slots_fetched");
    let Some((&writes, closes)) = closing.split_first() else {
        return Vec::new();
    };
    let mut any = |parts: &[&[Literal]]| {
        parts
            .concat()
            .into_iter()
            .fold(LOW, |any, it| core.gates.or(any, it))
    };
    let (open, under_way) = (any(&[&kinds]), any(&[&under_way]));
    let is_early = any(&[&[open ^ 1, under_way ^ 1], &opening]);
    let late_bits = cycle
        .iter()
        .skip(FIRST_LATE_BIT)
        .map(|it| (it ^ 1, is_early));
    let facts = (fetched.iter().map(|&it| (it, open)))
        .chain(late_bits)
        .chain([(writes ^ 1, any(&[&[is_early], closes]))]);
    facts
        .map(|(holds, whenever)| Fact { holds, whenever })
        .collect()
}

fn are_true(core: &Core, facts: &[Fact]) -> Result<bool> {
    let mut miter = Miter::new(core, 0, &[], &|_| false);
    let breaches = Vec::from_iter(facts.iter().map(|it| {
        let (holds, whenever) = (miter.original(it.holds), miter.original(it.whenever));
        miter.gates.and(whenever, holds ^ 1)
    }));
    let beats =
        core.flip_flops(|it| it.starts_with("scan_slots_") || it.starts_with("sequencer_windows_"));
    let beats = miter.originals(beats);
    let cone = miter.gates.cone(&breaches, |node, _| beats.contains(&node));
    Ok(facts.is_empty() || abc::is_unreachable(&cone.blif(&breaches), SECONDS)?)
}

#[cfg(test)]
mod tests {
    use super::super::netlist::Netlist;
    use super::*;

    #[test]
    fn the_facts_are_proved_for_a_real_core_and_a_false_one_is_not() {
        let verilog = vfd_rtl::core_verilog(&vfd_model::Config::new("flip").unwrap());
        let mut core = Netlist::new(&verilog).unwrap().as_gates(&[]).unwrap();
        // The fetch, four late bits of the cycle, and the write.
        assert_eq!(of_windows(&mut core).unwrap().len(), 6);
        let planted = Fact {
            holds: core.register("scan_slots_has_room")[0],
            whenever: core.register("sequencer_windows_host")[0],
        };
        assert!(!are_true(&core, &[planted]).unwrap());
    }
}
