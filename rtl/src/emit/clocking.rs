//! The rule for clocks: nothing but `clk` rising, or an input's change, can make anything happen.
//!
//! Lockstep leans on it. It has Verilator work out only the rising edges of a core that we printed.

use super::expression::{Expression, Kind, NetId};
use super::netlist::Netlist;

const CLOCK: &str = "clk";

/// Panics if logic reads `clk` as a level, or if another clock comes from anything but inputs.
pub(super) fn check(netlist: &Netlist) {
    let (nets, sources) = (&netlist.nets, netlist.sources());
    let is_clk =
        |clock: &Expression| matches!(clock.kind, Kind::Net(id, _) if nets[id].name == CLOCK);
    for (net, sources) in nets.iter().zip(&sources).filter(|it| it.0.live) {
        let reads_clk = sources.iter().any(|&it| nets[it].name == CLOCK);
        assert!(!reads_clk, "{} reads {CLOCK} as a level", net.name);
    }
    for (id, clock) in netlist.clocks().filter(|it| !is_clk(it.1)) {
        let mut cone = Vec::new();
        clock.each_net(&mut |it| cone.push(it));
        while let Some(source) = cone.pop() {
            let is_stored = |it: (NetId, &Expression)| it.0 == source;
            assert!(
                nets[source].name != CLOCK && !netlist.clocks().any(is_stored),
                "the clock of {} comes from {}",
                nets[id].name,
                nets[source].name
            );
            cone.extend(&sources[source]);
        }
    }
}
