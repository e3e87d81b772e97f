//! Running cases.

use super::{Case, read_back};
use crate::instruments::Instruments;
use crate::lockstep::{Lockstep, Origin};
use crate::script::Player;
use crate::terminal::shell_word;
use crate::verilator::{Design, Library};
use anyhow::Result;
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use vfd_model::Config;

#[derive(Debug, Default)]
pub struct Outcome {
    pub failures: Vec<String>,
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
        let libraries = Mutex::new(HashMap::new());
        in_parallel(&configs, |config| {
            let library = Design::new(vfd_rtl::core_verilog(config)).load()?;
            locked(&libraries).insert(config.module().name(), library);
            Ok(())
        })?;
        crate::files::create_folder(&self.output)?;
        let finished = Mutex::new(finished);
        in_parallel(cases, |case| {
            let library = locked(&libraries).get(case.config.module().name()).copied();
            let outcome = self.run(case, library.filter(|_| !case.script.model_only))?;
            locked(&finished)(case, outcome);
            Ok(())
        })
    }

    fn run(&self, case: &Case, library: Option<Library>) -> Result<Outcome> {
        let module = case.config.module().name();
        let trace = self.output.join(format!("{}.vcd", file_stem(case)));
        let mut player = Player::start_quickly(
            case.config.clone(),
            Instruments {
                film: None,
                lockstep: library.map(Lockstep::new),
                trace: Some(read_back::start(case, &trace)?),
            },
        );
        let played = player.play(&case.source, &case.script.lines, |_| {});
        player.finish();
        let read_back = read_back::finish(case, &mut player.host.bench, &trace)?;

        let seed = case
            .seed
            .map_or(String::new(), |seed| format!(" --seed {seed}"));
        let command = format!(
            "{} {module}{seed} --only {}",
            self.command,
            shell_word(&case.name)
        );
        let mut problems = std::mem::take(&mut player.failures);
        problems.extend(played.err().map(|error| format!("{error:#}")));
        if !case.script.lawless {
            problems.extend(
                player
                    .unexpected(true)
                    .iter()
                    .map(|finding| format!("unexpected violation: {finding}")),
            );
        }
        let bench = &player.host.bench;
        let lockstep = bench.probe.lockstep.as_ref();
        let cycles_compared = lockstep.map_or(0, Lockstep::cycles_compared);
        let mismatch = lockstep.and_then(Lockstep::mismatch);
        if lockstep.is_some() && mismatch.is_none() && cycles_compared == 0 {
            problems.push("lockstep compared nothing".into());
        }
        // A run that a mismatch cut short has left bytes unfinished.
        problems.extend(
            read_back
                .problems
                .into_iter()
                .filter(|_| mismatch.is_none()),
        );
        let mut failures = Vec::new();
        if !problems.is_empty() {
            failures.push(format!(
                "{module} {}\n  {}\n  repeat  {command}",
                case.name,
                problems.join("\n  ")
            ));
        }
        if let Some(mismatch) = mismatch {
            let trace = self
                .output
                .join(format!("{}-mismatch.vcd", file_stem(case)));
            failures.push(mismatch.report(&Origin {
                module,
                seed: case.seed,
                command,
                trace,
            }));
        }
        Ok(Outcome {
            failures,
            cycles_compared,
            rules_checked: bench.checker.checks() + read_back.rules_checked,
        })
    }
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
pub fn in_parallel<T: Sync>(items: &[T], work: impl Fn(&T) -> Result<()> + Sync) -> Result<()> {
    let next = AtomicUsize::new(0);
    let worker = || {
        while let Some(item) = items.get(next.fetch_add(1, Ordering::Relaxed)) {
            work(item).inspect_err(|_| next.store(items.len(), Ordering::Relaxed))?;
        }
        Ok(())
    };
    std::thread::scope(|scope| {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let workers: Vec<_> = (0..cores).map(|_| scope.spawn(worker)).collect();
        workers.into_iter().try_for_each(|worker| {
            worker
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    })
}
