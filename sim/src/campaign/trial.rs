//! One case in lockstep, with nothing written and nothing printed.

use crate::lockstep::Lockstep;
use crate::regress::Case;
use crate::script::Player;
use anyhow::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    Mismatch,
    Expectation,
    /// Lawful traffic broke a rule.
    Violation,
}

pub struct Trial {
    pub cycles: u64,
    pub failure: Option<Failure>,
}

pub fn trial(case: &Case, lockstep: Lockstep) -> Result<Trial> {
    let mut player = Player::start_quickly(case.config.clone(), lockstep);
    player.play(&case.source, &case.script.lines, |_| {})?;
    player.finish();
    let lockstep = &player.host.bench.probe;
    let failures = [
        (lockstep.mismatch().is_some(), Failure::Mismatch),
        (!player.failures.is_empty(), Failure::Expectation),
        (
            !case.script.lawless && !player.unexpected(true).is_empty(),
            Failure::Violation,
        ),
    ];
    let failure = failures
        .into_iter()
        .find_map(|(happened, failure)| happened.then_some(failure));
    Ok(Trial {
        cycles: lockstep.cycles_compared(),
        failure,
    })
}
