//! `vfd regress`

use crate::Verdict;
use crate::terminal;
use anyhow::{Context, Result, ensure};
use clap::Args;
use std::path::PathBuf;
use vfd_model::Module;
use vfd_sim::regress::{self, Case, Runner, Summary};
use vfd_sim::script::limits::{self, Burden};

const EXAMPLES: &str = "\
Examples:
  vfd regress                      every module
  vfd regress flip --seed 7        the Flip, with other random traffic
  vfd regress --shard 1/4          a quarter of the cases";

/// Run the scenarios and seeded random traffic in lockstep
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The modules to test; all of them if none is named
    #[arg(value_name = "MODULE")]
    modules: Vec<String>,
    /// The seed of the random traffic
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Run only the Kth of N equal parts, counted from 1
    #[arg(long, value_name = "K/N", value_parser = shard)]
    shard: Option<(usize, usize)>,
    /// Run only the cases whose name contains this
    #[arg(long, value_name = "TEXT")]
    only: Option<String>,
    /// Take the scenarios from this folder, not the built-in ones
    #[arg(long, value_name = "DIR")]
    dir: Option<PathBuf>,
    /// Leave the RTL out, and so need no Verilator
    #[arg(long)]
    model_only: bool,
    /// Leave the random traffic out
    #[arg(long)]
    no_random: bool,
    /// Play the scenarios of --dir however long they take
    #[arg(long, requires = "dir")]
    unlimited: bool,
    /// Where traces go
    #[arg(long, value_name = "DIR", default_value = regress::OUTPUT_FOLDER)]
    out: PathBuf,
}

fn shard(text: &str) -> Result<(usize, usize)> {
    let numbers = text
        .split_once('/')
        .and_then(|(k, n)| k.parse().ok().zip(n.parse().ok()));
    numbers
        .filter(|&(k, n)| (1..=n).contains(&k))
        .context("write K/N with K from 1 to N, as in 1/4")
}

impl Arguments {
    pub fn run(self) -> Result<Verdict> {
        let cases = self.cases()?;
        for case in cases
            .iter()
            .filter(|_| self.dir.is_some() && !self.unlimited)
        {
            let burden = Burden {
                lockstep: !self.model_only && !case.script.model_only,
                is_recorded: true,
                scan_trace: None,
            };
            // A line that cannot be played at all is that case's failure.
            let refusal = limits::admit(&case.config, &[&case.script], burden).err();
            if let Some(refusal) = refusal.filter(limits::is_refusal) {
                return Err(refusal.context(format!(
                    "{} {}",
                    case.config.module().name(),
                    case.name
                )));
            }
        }
        let runner = Runner {
            lockstep: !self.model_only,
            output: self.out.clone(),
            command: self.command(),
        };
        let progress = terminal::progress("regression", cases.len() as u64);
        let mut summary = Summary::default();
        let ran = runner.run_all(&cases, |case, outcome| {
            progress.inc(1);
            progress.set_message(format!("{} {}", case.config.module().name(), case.name));
            if let Some(failure) = &outcome.failure {
                progress.suspend(|| terminal::complain("failed", failure));
            }
            summary.add(case, &outcome);
        });
        progress.finish_and_clear();
        ran?;
        anstream::print!("{summary}");
        Ok(summary.passed())
    }

    fn cases(&self) -> Result<Vec<Case>> {
        let named: Vec<&Module> = self
            .modules
            .iter()
            .map(|name| Module::find(name))
            .collect::<Result<_, _>>()?;
        let wanted = |module: &Module| named.is_empty() || named.contains(&module);
        let mut cases = regress::cases(
            wanted,
            self.dir.as_deref(),
            (!self.no_random).then_some(self.seed),
        )?;
        cases.retain(|case| {
            self.only
                .as_ref()
                .is_none_or(|text| case.name.contains(text))
        });
        let (k, n) = self.shard.unwrap_or((1, 1));
        let cases: Vec<Case> = cases.into_iter().skip(k - 1).step_by(n).collect();
        ensure!(
            !cases.is_empty(),
            "no case is left to run; widen --only or --shard"
        );
        Ok(cases)
    }

    /// The start of a command that repeats one case.
    fn command(&self) -> String {
        let mut words = vec![
            std::env::args().next().unwrap_or_else(|| "vfd".into()),
            "regress".into(),
        ];
        words.extend(
            self.dir
                .iter()
                .flat_map(|dir| ["--dir".into(), dir.display().to_string()]),
        );
        words.extend(self.model_only.then(|| "--model-only".into()));
        words.extend(self.unlimited.then(|| "--unlimited".into()));
        words
            .iter()
            .map(|word| vfd_sim::wording::shell_word(word))
            .collect::<Vec<_>>()
            .join(" ")
    }
}
