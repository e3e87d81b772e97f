//! Open-ended random lockstep, over every module and setting.

use super::shrink::shrink;
use super::trial::{Failure, Trial, trial};
use crate::files;
use crate::lockstep::Lockstep;
use crate::regress::random::{self, RECOVERY};
use crate::regress::{Case, in_parallel, locked};
use crate::terminal::{self, grouped, shell_word};
use crate::verilator::{Design, Library};
use anstream::println;
use anyhow::Result;
use fastrand::Rng;
use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use vfd_model::spec::Family;
use vfd_model::{Config, Module, Time};

/// Short enough to shrink quickly, and long enough for a hundred frames or a 4 Hz blink.
const LONGEST_EPISODE_MS: u64 = 400;

pub struct Soak {
    pub modules: Vec<&'static Module>,
    pub first_seed: u64,
    /// None runs until it is stopped, or fails.
    pub cycles: Option<u64>,
    /// A core to use in place of the one module's own.
    pub verilog: Option<String>,
    pub output: PathBuf,
}

impl Soak {
    /// Returns whether nothing failed.
    pub fn run(&self) -> Result<bool> {
        let subjects = self.subjects()?;
        let (cycles, next_seed) = (AtomicU64::new(0), AtomicU64::new(self.first_seed));
        let failed = Mutex::new(None);
        let progress = terminal::progress("soak", self.cycles.unwrap_or(u64::MAX));
        let workers = vec![(); std::thread::available_parallelism().map_or(1, usize::from)];
        in_parallel(&workers, |()| {
            while locked(&failed).is_none()
                && self
                    .cycles
                    .is_none_or(|enough| cycles.load(Relaxed) < enough)
            {
                let seed = next_seed.fetch_add(1, Relaxed);
                let (library, text) = episode(&subjects, seed)?;
                let Trial {
                    cycles: compared,
                    failure,
                } = attempt(&text, library)?;
                let total = cycles.fetch_add(compared, Relaxed) + compared;
                progress.set_position(total);
                progress.set_message(format!("{} cycles", grouped(total)));
                if let Some(failure) = failure {
                    locked(&failed).get_or_insert((seed, library, text, failure));
                }
            }
            Ok(())
        })?;
        progress.finish_and_clear();
        let episodes = next_seed.into_inner().wrapping_sub(self.first_seed);
        println!(
            "{} cycles compared in {} episodes from seed {}",
            grouped(cycles.into_inner()),
            grouped(episodes),
            self.first_seed
        );
        let failed = locked(&failed).take();
        if let Some((seed, library, text, failure)) = &failed {
            self.keep(*seed, &cut_down(text, *library, *failure), *failure)?;
        }
        println!(
            "{} passed, {} failed",
            episodes - u64::from(failed.is_some()),
            u8::from(failed.is_some())
        );
        Ok(failed.is_none())
    }

    /// Each module with its core. The Century's eleven share most of their logic, so the others come up more often.
    fn subjects(&self) -> Result<Vec<(&'static Module, Library)>> {
        let mut subjects = Vec::new();
        for &module in &self.modules {
            let verilog = self
                .verilog
                .clone()
                .unwrap_or_else(|| vfd_rtl::core_verilog(&Config::from(module)));
            let weight = if matches!(module.spec().family, Family::Century(_)) {
                1
            } else {
                3
            };
            subjects.extend(std::iter::repeat_n(
                (module, Design::new(verilog).load()?),
                weight,
            ));
        }
        Ok(subjects)
    }

    fn keep(&self, seed: u64, script: &str, failure: Failure) -> Result<()> {
        let folder = self.output.join(format!("seed-{seed}"));
        files::create_folder(&folder)?;
        files::write(&folder.join("shrunk.vfd"), script)?;
        let folder = shell_word(&folder.display().to_string());
        let message = format!(
            "{failure:?} with seed {seed}, cut down to:\n{script}repeat  vfd regress --no-random --dir {folder}"
        );
        terminal::complain("failed", &message);
        Ok(())
    }
}

fn episode(subjects: &[(&'static Module, Library)], seed: u64) -> Result<(Library, String)> {
    let mut rng = Rng::with_seed(seed.wrapping_mul(0x9E37_79B9_7F4A_7C15));
    let (module, library) = subjects[rng.usize(..subjects.len())];
    let mut ways = random::ways_in(module);
    let way = ways.swap_remove(rng.usize(..ways.len()));
    let (lawless, length) = (
        rng.u8(..4) != 0,
        Time::from_ms(rng.u64(20..=LONGEST_EPISODE_MS)),
    );
    Ok((
        library,
        random::traffic(module, &way, rng, lawless, length)?,
    ))
}

fn attempt(text: &str, library: Library) -> Result<Trial> {
    trial(
        &Case::generated("soak", text, None)?,
        Lockstep::new(library),
    )
}

fn cut_down(text: &str, library: Library, failure: Failure) -> String {
    let lines: Vec<&str> = text.lines().collect();
    let (header, rest) = lines.split_at(2);
    // Without its own lines, a recovery check would fail for the wrong reason.
    let recovery = rest
        .iter()
        .position(|&line| line == RECOVERY)
        .filter(|_| failure == Failure::Expectation);
    let (body, footer) = rest.split_at(recovery.unwrap_or(rest.len()));
    let whole = |body: &[&str]| [header, body, footer].concat().join("\n") + "\n";
    whole(&shrink(body.to_vec(), |body| {
        attempt(&whole(body), library).is_ok_and(|trial| trial.failure == Some(failure))
    }))
}
