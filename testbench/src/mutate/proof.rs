//! Proves that a mutation cannot change an output.
//!
//! Two whole copies of a core are too much for ABC. But a harmless fault disturbs only a few
//! flip-flops, which a random simulation finds. The copies can share all the others.

use super::gates::LOW;
use super::miter::{Core, Miter, Start, State};
use anyhow::Result;
use std::collections::HashSet;
use std::process::Command;
use vfd_sim::{files, tools};

/// Over three of the longest slots.
const SIMULATED_CYCLES: usize = 20_000;

/// Each adds a state that the simulation missed.
const ATTEMPTS: usize = 6;

/// Most proofs need only the flip-flops near the fault, and ABC is lost among the counters further off.
const DEEPEST_NEIGHBOURHOOD: usize = 4;
const WHOLE: usize = usize::MAX;

/// The seconds that ABC gets for each attempt.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    Brief = 1,
    Full = 4,
}

enum Answer {
    Proved,
    Differs(Option<State>),
    Undecided,
}

pub fn is_harmless(core: &Core, mutation: u32, effort: Effort) -> Result<bool> {
    let whole = Miter::new(core, mutation, Start::PowerOn, &|_| true);
    let signals = Vec::from_iter(whole.differences.iter().map(|it| it.1));
    let seen = whole
        .differences
        .iter()
        .zip(whole.gates.ever_high(&signals, SIMULATED_CYCLES));
    let disturbed = seen.filter(|it| it.1).map(|it| it.0.0.clone());
    let Some(disturbed) = disturbed.collect::<Option<HashSet<State>>>() else {
        return Ok(false);
    };
    let is_disturbed = |it: &State| disturbed.contains(it);
    let narrow = Miter::new(core, mutation, Start::PowerOn, &is_disturbed);
    for depth in 1..=DEEPEST_NEIGHBOURHOOD {
        match ask(&narrow, depth, effort)? {
            Answer::Proved => return Ok(true),
            Answer::Differs(_) => {}
            Answer::Undecided => break,
        }
    }
    for start in [Start::AnyCount, Start::PowerOn] {
        let mut apart = disturbed.clone();
        for _ in 0..ATTEMPTS {
            match ask(
                &Miter::new(core, mutation, start, &|it| apart.contains(it)),
                WHOLE,
                effort,
            )? {
                Answer::Proved => return Ok(true),
                Answer::Differs(Some(state)) => apart.insert(state),
                Answer::Differs(None) | Answer::Undecided => break,
            };
        }
    }
    // A state that is disturbed only after a long time may still be one that nothing reads.
    Ok(effort == Effort::Full && matches!(ask(&whole, WHOLE, Effort::Brief)?, Answer::Proved))
}

/// Whether an output or a shared state can ever differ.
fn ask(miter: &Miter, depth: usize, effort: Effort) -> Result<Answer> {
    let claims = miter
        .differences
        .iter()
        .filter(|it| it.1 != LOW && !it.0.as_ref().is_some_and(miter.is_apart));
    let (states, signals): (Vec<_>, Vec<_>) = claims.cloned().unzip();
    if signals.is_empty() {
        return Ok(Answer::Proved);
    }
    let folder = tempfile::tempdir()?;
    files::write(
        &folder.path().join("miter.blif"),
        miter.gates.blif(&signals, depth),
    )?;
    let script = format!("read miter.blif; strash; scorr; pdr -T {}", effort as u32);
    let printed = tools::run(
        Command::new("yosys-abc")
            .current_dir(&folder)
            .args(["-c", &script]),
    )?;
    // Decision diagrams follow a lone counter further than PDR does. They can overrun `-T` without end.
    let counts_through = || {
        let script = "read miter.blif; strash; scorr; orpos; reach -T 1 -F 100000";
        let mut bounded = Command::new("timeout");
        let output = bounded
            .current_dir(&folder)
            .args(["30", "yosys-abc", "-c", script])
            .output()?;
        anyhow::Ok(String::from_utf8_lossy(&output.stdout).contains("proved unreachable"))
    };
    let asserted = printed.lines().filter(|it| it.contains("was asserted"));
    let mut failed = asserted.filter_map(|it| {
        it.strip_prefix("Output ")?
            .split(' ')
            .next()?
            .parse::<usize>()
            .ok()
    });
    Ok(match failed.next() {
        Some(claim) => Answer::Differs(states[claim].clone()),
        None if printed.contains("Property proved") => Answer::Proved,
        None if depth != WHOLE && effort == Effort::Full && counts_through()? => Answer::Proved,
        None => Answer::Undecided,
    })
}

#[cfg(test)]
mod tests {
    use super::super::netlist::Netlist;

    /// Only the low bit of each word is ever seen, and `late` only after a million cycles.
    const CORE: &str = "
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

    #[test]
    fn only_a_fault_that_can_never_reach_an_output_is_proved_harmless() {
        let netlist = Netlist::new(CORE).unwrap();
        let mutations = netlist.mutations(60, 1).unwrap();
        let core = netlist.as_gates(&mutations).unwrap();
        let mut verdicts = Vec::new();
        for (wire, is_harmless) in [
            ("(written[1])", true),
            ("(written[0])", false),
            ("(armed[0])", false),
        ] {
            let mutation = mutations
                .iter()
                .find(|it| netlist.describe(it).contains(wire));
            let proved =
                super::is_harmless(&core, mutation.expect(wire).number, super::Effort::Brief)
                    .unwrap();
            verdicts.push(proved == is_harmless);
        }
        assert_eq!(verdicts, [true; 3]);
    }
}
