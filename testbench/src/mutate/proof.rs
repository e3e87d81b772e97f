//! Proves that a mutation cannot change an output.
//!
//! Two whole copies of a core are too much for ABC. But a harmless fault disturbs only a few
//! flip-flops, which a random simulation finds. The copies can share all the others.

use super::abc::{self, Reach};
use super::core::Core;
use super::facts::{self, Fact};
use super::gates::LOW;
use super::miter::{Miter, State};
use Scope::{Near, NoCounters};
use anyhow::Result;
use std::collections::HashSet;

/// Over three of the longest slots.
const SIMULATED_CYCLES: usize = 20_000;

/// Each adds a register that the simulation missed.
const ATTEMPTS: usize = 3;

/// The flip-flops that a proof follows. The others may do anything, which only adds behaviours.
#[derive(Clone, Copy)]
enum Scope {
    /// Those within so many cycles of the fault. Most proofs need no more.
    Near(usize),
    /// The same, less the high bits of the counters that the fault leaves alone. ABC is lost among them.
    NoCounters(usize),
}

const ALL: usize = usize::MAX;

/// With the seconds that ABC gets for each attempt.
const BRIEF_SCOPES: [(Scope, u32); 4] =
    [(Near(1), 1), (Near(2), 1), (NoCounters(3), 1), (Near(3), 1)];
const FULL_SCOPES: [(Scope, u32); 9] = [
    (Near(1), 2),
    (Near(2), 3),
    (NoCounters(2), 5),
    (NoCounters(3), 20),
    (NoCounters(5), 15),
    (Near(3), 3),
    (Near(4), 3),
    (NoCounters(ALL), 10),
    (Near(ALL), 4),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    Brief,
    Full,
}

enum Answer {
    Proved,
    Differs(Option<State>),
    Undecided,
}

pub struct Prover {
    core: Core,
    facts: Vec<Fact>,
}

impl Prover {
    pub fn new(mut core: Core) -> Result<Prover> {
        let facts = facts::prove(&mut core)?;
        Ok(Prover { core, facts })
    }

    pub fn is_harmless(&self, mutation: u32, effort: Effort) -> Result<bool> {
        let whole = Miter::new(&self.core, mutation, &[], &|_| true);
        let signals = Vec::from_iter(whole.differences.iter().map(|it| it.1));
        let seen = (whole.gates).ever_high(&signals, &whole.usual_levels(), SIMULATED_CYCLES);
        let seen = whole.differences.iter().zip(seen);
        let disturbed = seen.filter(|it| it.1).map(|it| it.0.0.clone());
        let Some(disturbed) = disturbed.collect::<Option<HashSet<State>>>() else {
            return Ok(false);
        };
        let scopes = match effort {
            Effort::Brief => &BRIEF_SCOPES[..],
            Effort::Full => &FULL_SCOPES,
        };
        for &(scope, seconds) in scopes {
            let mut apart = disturbed.clone();
            for _ in 0..ATTEMPTS {
                match self.ask(mutation, &apart, scope, seconds)? {
                    Answer::Proved => return Ok(true),
                    Answer::Differs(Some(State::FlipFlop(node))) => {
                        apart.extend(self.core.register_of(node).into_iter().map(State::FlipFlop));
                    }
                    Answer::Differs(Some(lane)) => apart.extend([lane]),
                    Answer::Differs(None) | Answer::Undecided => break,
                }
            }
        }
        // A state that is disturbed only after a long time may still be one that nothing reads.
        let all = HashSet::from_iter(whole.differences.iter().filter_map(|it| it.0.clone()));
        let unread = || self.ask(mutation, &all, Near(ALL), 1);
        Ok(effort == Effort::Full && matches!(unread()?, Answer::Proved))
    }

    /// Whether an output or a shared state can ever differ.
    fn ask(
        &self,
        mutation: u32,
        apart: &HashSet<State>,
        scope: Scope,
        seconds: u32,
    ) -> Result<Answer> {
        let is_apart = |it: &State| apart.contains(it);
        let facts = match scope {
            NoCounters(_) => &self.facts[..],
            Near(_) => &[],
        };
        let miter = Miter::new(&self.core, mutation, facts, &is_apart);
        let differences = miter.differences.iter().filter(|it| it.1 != LOW);
        let claims = differences
            .clone()
            .filter(|it| !it.0.as_ref().is_some_and(is_apart));
        let (states, signals): (Vec<_>, Vec<_>) = claims.cloned().unzip();
        if signals.is_empty() {
            return Ok(Answer::Proved);
        }
        let high_bits = self.core.high_bits(|it| !is_apart(&State::FlipFlop(it)));
        let (depth, left_out) = match scope {
            Near(depth) => (depth, HashSet::new()),
            NoCounters(depth) => (depth, miter.originals(high_bits)),
        };
        let roots = Vec::from_iter(differences.map(|it| it.1));
        let cone = miter.gates.cone(&roots, |node, distance| {
            distance < depth && !left_out.contains(&node)
        });
        let blif = cone.blif(&signals);
        let is_small = matches!(scope, Near(..=4) | NoCounters(..=2)) && seconds > 1;
        Ok(match abc::reach(&blif, seconds)? {
            Reach::Output(claim) => Answer::Differs(states[claim].clone()),
            Reach::Never => Answer::Proved,
            Reach::Undecided if is_small && abc::is_unreachable(&blif, seconds / 2)? => {
                Answer::Proved
            }
            Reach::Undecided => Answer::Undecided,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::super::netlist::Netlist;
    use super::{Effort, Prover};

    /// For each text, whether the first mutation that is described with it is proved harmless.
    fn proved<const N: usize>(core: &str, count: usize, texts: [&str; N]) -> [bool; N] {
        let netlist = Netlist::new(core).unwrap();
        let mutations = netlist.mutations(count, 1).unwrap();
        let prover = Prover::new(netlist.as_gates(&mutations).unwrap()).unwrap();
        texts.map(|text| {
            let mutation = mutations
                .iter()
                .find(|it| netlist.describe(it).contains(text));
            prover
                .is_harmless(mutation.expect(text).number, Effort::Brief)
                .unwrap()
        })
    }

    #[test]
    fn only_a_fault_that_can_never_reach_an_output_is_proved_harmless() {
        // Only the low bit of each word is ever seen, and `late` only after a million cycles.
        let core = "
            module vfd_core(input clk, input [8:0] address, input [1:0] d, output reg seen = 0, output late);
              reg [1:0] words [0:511];
              reg [1:0] written = 0;
              reg [19:0] count = 0;
              reg armed = 0;
              wire [1:0] read = words[address];
              always @(posedge clk) begin
                written <= d;
                words[count[8:0]] <= written;
                count <= count + 1;
                armed <= d[0];
                seen <= read[0];
              end
              assign late = &count && armed;
            endmodule";
        let wires = ["(written[1])", "(written[0])", "(armed[0])"];
        assert_eq!(proved(core, 60, wires), [true, false, false]);
    }

    #[test]
    fn a_fault_in_the_making_of_a_strobe_is_not_harmless() {
        let core = "
            module vfd_core(input clk, input wr_n, cs_n, d, output reg seen = 0);
              reg kept = 0;
              wire strobe = wr_n | cs_n;
              always @(posedge strobe) kept <= d;
              always @(posedge clk) seen <= kept;
            endmodule";
        assert_eq!(proved(core, 12, ["inv on or"]), [false]);
    }

    #[test]
    fn a_memory_gives_no_ones_only_where_none_were_put() {
        let core = |first: &str, written: &str| {
            format!(
                "module vfd_core(input clk, input [8:0] address, input [1:0] d, output seen);
                   reg [1:0] words [0:511];
                   reg [1:0] read = 0;
                   reg [19:0] count = 0;
                   integer n;
                   initial for (n = 0; n < 512; n = n + 1) words[n] = n == 300 ? {first} : 0;
                   always @(posedge clk) begin
                     count <= count + 1;
                     words[count[8:0]] <= {{d[1] && {written}, d[0]}};
                     read <= words[address];
                   end
                   assign seen = read[1] ^ read[0];
                 endmodule"
            )
        };
        let never = "count[0] != count[1] && count[1:0] == 0";
        let cores = [("1", never), ("2", never), ("1", "&count")];
        let verdicts = cores.map(|it| proved(&core(it.0, it.1), 150, ["const0 on xor A"]));
        assert_eq!(verdicts, [[true], [false], [false]]);
    }
}
