//! Running cases.

use super::{Case, read_back};
use crate::instruments::Instruments;
use crate::lockstep::{Lockstep, Origin};
use crate::verilator::{Design, Library};
use crate::wording::shell_word;
use anyhow::Result;
use rayon::prelude::*;
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Mutex;
use vfd_model::Config;

#[derive(Debug, Default)]
pub struct Outcome {
    pub failure: Option<String>,
    pub cycles_compared: u64,
    pub rules_checked: u64,
}

pub struct Runner {
    pub lockstep: bool,
    /// The folder for traces.
    pub output: PathBuf,
    /// The command that repeats a case, up to its module.
    pub command: String,
}

impl Runner {
    /// `finished` is told of each case as it ends.
    pub fn run_all(
        &self,
        cases: &[Case],
        finished: impl FnMut(&Case, Outcome) + Send,
    ) -> Result<()> {
        let mut configs: Vec<&Config> = cases
            .iter()
            .filter(|_| self.lockstep)
            .map(|case| &case.config)
            .collect();
        configs.sort_by_key(|config| config.module().name());
        configs.dedup_by_key(|config| config.module().name());
        let libraries = in_parallel(&configs, |it| {
            Ok((it.module().name(), Design::of(it).load()?))
        })?;
        let libraries: HashMap<&str, Library> = libraries.into_iter().collect();
        crate::files::create_folder(&self.output)?;
        let finished = Mutex::new(finished);
        let named = Vec::from_iter(cases.iter().zip(file_stems(cases)));
        in_parallel(&named, |(case, stem)| {
            let library = libraries.get(case.config.module().name()).copied();
            let outcome = self.run(case, stem, library.filter(|_| !case.script.model_only))?;
            locked(&finished)(case, outcome);
            Ok(())
        })
        .map(drop)
    }

    fn run(&self, case: &Case, stem: &str, library: Option<Library>) -> Result<Outcome> {
        let module = case.config.module().name();
        let trace = self.output.join(format!("{stem}.vcd"));
        let seed = case
            .seed
            .map_or(String::new(), |seed| format!(" --seed {seed}"));
        let origin = Origin {
            module,
            seed: case.seed,
            command: format!(
                "{} {module}{seed} --only {}",
                self.command,
                shell_word(&case.name)
            ),
            trace: self.output.join(format!("{stem}-mismatch.vcd")),
        };
        let instruments = Instruments {
            lockstep: library.map(Lockstep::new),
            trace: Some(read_back::start(case, &trace)?),
            ..Instruments::default()
        };
        let mut trial = case.judge(instruments);
        let mut problems =
            Vec::from_iter(trial.failures.iter().map(|it| trial.explain(it, &origin)));
        let read_back = read_back::finish(case, &mut trial.rig, &trace)?;
        // A mismatch leaves bytes unfinished, and its own report says how to repeat it.
        if trial.mismatch().is_none() {
            problems.extend(read_back.problems);
            problems.extend((!problems.is_empty()).then(|| format!("repeat  {}", origin.command)));
        }
        Ok(Outcome {
            failure: (!problems.is_empty())
                .then(|| format!("{module} {}\n  {}", case.name, problems.join("\n  "))),
            cycles_compared: trial.cycles_compared(),
            rules_checked: trial.rig.checker.checks() + read_back.rules_checked,
        })
    }
}

/// Scenarios of one name in two folders must not share a trace.
fn file_stems(cases: &[Case]) -> impl Iterator<Item = String> {
    let mut counts: HashMap<String, usize> = HashMap::new();
    cases.iter().map(file_stem).map(move |stem| {
        match counts
            .entry(stem.to_lowercase())
            .and_modify(|it| *it += 1)
            .or_insert(1)
        {
            1 => stem,
            count => format!("{stem}_{count}"),
        }
    })
}

/// A case's module and name, fit for a file.
fn file_stem(case: &Case) -> String {
    let name = case
        .name
        .rsplit('/')
        .next()
        .unwrap_or_default()
        .replace(".vfd", "");
    let words = name
        .split(|it: char| !it.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty());
    std::iter::once(case.config.module().name())
        .chain(words)
        .collect::<Vec<_>>()
        .join("-")
}

pub fn locked<T>(mutex: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex
        .lock()
        .unwrap_or_else(std::sync::PoisonError::into_inner)
}

/// Works through `items` on every core, and stops at the first error.
pub fn in_parallel<'a, T: Sync, R: Send>(
    items: &'a [T],
    work: impl Fn(&'a T) -> Result<R> + Send + Sync,
) -> Result<Vec<R>> {
    items.par_iter().with_max_len(1).map(work).collect()
}
