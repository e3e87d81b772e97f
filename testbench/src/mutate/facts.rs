//! What holds of the good core because of its counters. Each fact is proved once, so that the
//! proofs of the mutations can leave the counters out.

use super::abc;
use super::core::Core;
use super::gates::{LOW, Literal};
use super::miter::Miter;
use anyhow::{Result, ensure};
use vfd_spec::cycles::SHORT_TICK;
use vfd_spec::ports::CFG_SHORT_TIME;

const SECONDS: u32 = 25;
/// A window's opening beats all come before this bit of its cycle rises.
const FIRST_LATE_BIT: usize = 4;

/// A flip-flop, or its inverse, is high whenever a signal is.
pub struct Fact {
    pub holds: Literal,
    pub whenever: Literal,
}

pub fn prove(core: &mut Core) -> Result<Vec<Fact>> {
    let mut all = Vec::new();
    for (facts, blocks) in [
        (of_windows(core), &["scan_slots_", "sequencer_windows_"][..]),
        (of_ticks(core), &["timers_prescaler", "timers_ticking"]),
    ] {
        ensure!(
            are_true(core, &facts, blocks)?,
            "ABC cannot prove the facts of {blocks:?}"
        );
        all.extend(facts);
    }
    Ok(all)
}

/// A short tick needs only the prescaler's lowest bits.
fn of_ticks(core: &Core) -> Vec<Fact> {
    let short = core.inputs.iter().find(|it| it.1.0 == CFG_SHORT_TIME.name);
    let unused = core
        .register("timers_prescaler")
        .into_iter()
        .skip(SHORT_TICK.ilog2() as usize + 1);
    let fact = |bit: Literal| {
        Some(Fact {
            holds: bit ^ 1,
            whenever: 2 * short?.0,
        })
    };
    unused.filter_map(fact).collect()
}

/// No window is open during a fetch, and a window's beats come in their order.
fn of_windows(core: &mut Core) -> Vec<Fact> {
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

/// Whatever the registers do whose names begin with none of `blocks`.
fn are_true(core: &Core, facts: &[Fact], blocks: &[&str]) -> Result<bool> {
    let mut miter = Miter::new(core, 0, &[], &|_| false);
    let breaches = Vec::from_iter(facts.iter().map(|it| {
        let (holds, whenever) = (miter.original(it.holds), miter.original(it.whenever));
        miter.gates.and(whenever, holds ^ 1)
    }));
    let own = core.flip_flops(|name| blocks.iter().any(|it| name.starts_with(it)));
    let (own, all) = (
        miter.originals(own),
        miter.originals(core.gates.flip_flops()),
    );
    let cone = (miter.gates).cone(&breaches, |node, _| {
        own.contains(&node) || !all.contains(&node)
    });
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
        // The fetch, four late bits of the cycle, the write, and ten bits of the prescaler.
        assert_eq!(prove(&mut core).unwrap().len(), 16);
        let planted = Fact {
            holds: core.register("scan_slots_has_room")[0],
            whenever: core.register("sequencer_windows_host")[0],
        };
        assert!(!are_true(&core, &[planted], &["scan_slots_", "sequencer_windows_"]).unwrap());
    }
}
