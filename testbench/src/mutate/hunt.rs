//! Runs each mutant against the cases, the likeliest first, until one fails.

use super::netlist::{Mutation, Netlist};
use super::proof::{Effort, Prover};
use anyhow::{Result, ensure};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use vfd_sim::instruments::Instruments;
use vfd_sim::lockstep::Lockstep;
use vfd_sim::regress::{Case, in_parallel};
use vfd_sim::verilator::Library;

/// A mutant that lasts this many cycles is worth a brief attempt at a proof.
const CYCLES_BEFORE_PROOF: u64 = 5_000_000;
/// One that lasts this many gets a build of its own, which runs twice as fast.
const CYCLES_IN_SHARED_BUILD: u64 = 20_000_000;
/// Of the mutants that are caught at once, every so-manieth checks that the proof does not excuse it.
const AUDIT_EVERY: u32 = 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    Caught,
    /// It cannot change an output.
    Proved,
    Survived,
}

struct Trap {
    case: Case,
    cycles: u64,
    catches: AtomicU64,
    passes_unmutated: OnceLock<bool>,
}

struct Hunt<'a> {
    netlist: &'a Netlist,
    prover: Prover,
    /// With every mutation in it.
    library: Library,
    traps: Vec<Trap>,
}

pub fn hunt(netlist: &Netlist, mutations: &[Mutation], cases: Vec<Case>) -> Result<Vec<Fate>> {
    let trap = |case: Case| Trap {
        cycles: case.judge(Instruments::default()).rig.now().cycle(),
        case,
        catches: AtomicU64::new(0),
        passes_unmutated: OnceLock::new(),
    };
    let hunt = Hunt {
        netlist,
        prover: Prover::new(netlist.as_gates(mutations)?)?,
        library: netlist.with_all(mutations)?.load()?,
        traps: cases
            .into_iter()
            .filter(|it| !it.script.model_only)
            .map(trap)
            .collect(),
    };
    let progress = crate::progress(mutations.len());
    in_parallel(mutations, |it| {
        hunt.fate_of(it).inspect(|_| progress.inc(1))
    })
}

impl Hunt<'_> {
    fn fate_of(&self, mutation: &Mutation) -> Result<Fate> {
        let mut traps = Vec::from_iter(&self.traps);
        traps.sort_by_cached_key(|it| it.cycles / (1 + 8 * it.catches.load(Relaxed)));
        let (mut library, mut cycles, number) = (self.library, 0, mutation.number);
        for trap in traps {
            let passes = |mark: u64| (cycles..cycles + trap.cycles).contains(&mark);
            if passes(CYCLES_BEFORE_PROOF) && self.prover.is_harmless(number, Effort::Brief)? {
                return Ok(Fate::Proved);
            }
            if passes(CYCLES_IN_SHARED_BUILD) {
                library = self
                    .netlist
                    .with_all(std::slice::from_ref(mutation))?
                    .load()?;
            }
            cycles += trap.cycles;
            if !trap
                .case
                .judge(Lockstep::new(library.with_mutant(number)))
                .failures
                .is_empty()
            {
                trap.catches.fetch_add(1, Relaxed);
                self.audit(
                    trap,
                    number.is_multiple_of(AUDIT_EVERY) && cycles <= CYCLES_BEFORE_PROOF,
                    number,
                )?;
                return Ok(Fate::Caught);
            }
        }
        let is_proved = self.prover.is_harmless(number, Effort::Full)?;
        Ok(if is_proved {
            Fate::Proved
        } else {
            Fate::Survived
        })
    }

    /// A case that always fails would flatter the score, and so would a proof that always holds.
    fn audit(&self, trap: &Trap, tries_proof: bool, number: u32) -> Result<()> {
        let passes = || {
            trap.case
                .judge(Lockstep::new(self.library))
                .failures
                .is_empty()
        };
        ensure!(
            *trap.passes_unmutated.get_or_init(passes),
            "{} fails without any mutation",
            trap.case.name
        );
        ensure!(
            !tries_proof || !self.prover.is_harmless(number, Effort::Brief)?,
            "mutation {number} is caught, and yet proved harmless"
        );
        Ok(())
    }
}
