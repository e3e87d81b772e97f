//! Playing scripts, and saying whether they passed. Every command and campaign asks here.

use crate::instruments::Instruments;
use crate::lockstep::{Lockstep, Mismatch, Origin};
use crate::script::{Player, Script};

use vfd_model::{Finding, Picture, Rig};

#[derive(Clone, Debug, PartialEq)]
pub enum Failure {
    /// A line that the module cannot carry out. The run ended there.
    Unplayable(String),
    /// The model and the RTL differ.
    Mismatch,
    Expectation(String),
    /// One that no script expects or allows.
    Violation(Finding),
    ComparedNothing,
}

/// A run that has ended.
pub struct Trial {
    pub rig: Rig<Instruments>,
    /// The frame after the last command.
    pub picture: Picture,
    pub reads: Vec<u8>,
    /// The gravest first. None if it passed.
    pub failures: Vec<Failure>,
}

pub fn judge(
    mut player: Player<Instruments>,
    scripts: &[&Script],
    after_each_line: &mut dyn FnMut(),
) -> Trial {
    let played = (scripts.iter()).try_for_each(|it| player.play(it, after_each_line));
    let mut failures = Vec::from_iter(
        played
            .err()
            .map(|it| Failure::Unplayable(format!("{it:#}"))),
    );
    player.host.wait_ready();
    if let Some(trace) = &mut player.host.rig.probe.trace {
        trace.keep_scan();
    }
    let picture = player.finish();
    failures.extend(match &player.host.rig.probe.lockstep {
        Some(it) if it.mismatch().is_some() => Some(Failure::Mismatch),
        Some(it) if it.cycles_compared() == 0 => Some(Failure::ComparedNothing),
        _ => None,
    });
    failures.extend(player.failures.drain(..).map(Failure::Expectation));
    if !scripts.iter().any(|it| it.allows_violations) {
        failures.extend(
            player
                .unexpected(true)
                .into_iter()
                .cloned()
                .map(Failure::Violation),
        );
    }
    let (rig, reads) = (player.host.rig, player.reads);
    Trial {
        rig,
        picture,
        reads,
        failures,
    }
}

impl Trial {
    pub fn cycles_compared(&self) -> u64 {
        (self.rig.probe.lockstep.as_ref()).map_or(0, Lockstep::cycles_compared)
    }

    pub fn mismatch(&self) -> Option<&Mismatch> {
        self.rig.probe.lockstep.as_ref()?.mismatch()
    }

    /// A failure in words. For a mismatch, this writes its trace too.
    pub fn explain(&self, failure: &Failure, origin: &Origin) -> String {
        match failure {
            Failure::Mismatch => self
                .mismatch()
                .map(|it| it.report(origin))
                .unwrap_or_default(),
            Failure::Unplayable(message) | Failure::Expectation(message) => message.clone(),
            Failure::Violation(finding) => format!("unexpected violation: {finding}"),
            Failure::ComparedNothing => "lockstep compared nothing".into(),
        }
    }
}
