//! Open-ended random lockstep, over every module and setting.

use super::shrink::shrink;
use anyhow::Result;
use std::mem::discriminant;
use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use vfd_model::{Config, Module, Time};
use vfd_sim::files;
use vfd_sim::judge::{Failure, Trial};
use vfd_sim::lockstep::Lockstep;
use vfd_sim::regress::random::{self, RECOVERY};
use vfd_sim::regress::{Case, in_parallel, locked};
use vfd_sim::verilator::{Design, Library};
use vfd_sim::wording::{grouped, shell_word};

/// Short enough to shrink quickly, and long enough for a hundred frames or a 4 Hz blink.
const LONGEST_EPISODE_MS: u64 = 400;

/// Random lockstep until it fails or has run long enough
#[derive(clap::Args)]
pub struct Soak {
    modules: Vec<String>,
    /// The seed of the first episode; each further one takes the next
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Stop after this many cycles
    #[arg(long)]
    cycles: Option<u64>,
    /// A core to use in place of the built-in one
    #[arg(long, requires = "modules")]
    verilog: Option<PathBuf>,
    /// Where a failure's script goes
    #[arg(long, default_value = "build/soak")]
    out: PathBuf,
}

/// A module with its settings, its core, and a script.
struct Episode(Config, Library, String);

impl Soak {
    /// Returns whether nothing failed.
    pub fn run(&self) -> Result<bool> {
        let subjects = self.subjects()?;
        let (cycles, next_seed) = (AtomicU64::new(0), AtomicU64::new(self.seed));
        let failed = Mutex::new(None);
        let style = indicatif::ProgressStyle::with_template("{human_pos} cycles")?;
        let progress = crate::progress(0).with_style(style);
        let workers = vec![(); std::thread::available_parallelism().map_or(1, usize::from)];
        in_parallel(&workers, |()| {
            while locked(&failed).is_none()
                && self
                    .cycles
                    .is_none_or(|enough| cycles.load(Relaxed) < enough)
            {
                let seed = next_seed.fetch_add(1, Relaxed);
                let episode = Episode::draw(&subjects, seed)?;
                let trial = episode.attempt(&episode.2)?;
                cycles.fetch_add(trial.cycles_compared(), Relaxed);
                progress.inc(trial.cycles_compared());
                if let Some(failure) = trial.failures.into_iter().next() {
                    locked(&failed).get_or_insert((seed, episode, failure));
                }
            }
            Ok(())
        })?;
        progress.finish_and_clear();
        let episodes = next_seed.into_inner().wrapping_sub(self.seed);
        println!(
            "{} cycles compared in {} episodes from seed {}",
            grouped(cycles.into_inner()),
            grouped(episodes),
            self.seed
        );
        let failed = locked(&failed).take();
        if let Some((seed, episode, failure)) = &failed {
            self.keep(*seed, &episode.cut_down(failure))?;
        }
        println!(
            "{} passed, {} failed",
            episodes - u64::from(failed.is_some()),
            u8::from(failed.is_some())
        );
        Ok(failed.is_none())
    }

    /// Each module with its core. Sisters share most of their logic, so a module with few comes up more often.
    fn subjects(&self) -> Result<Vec<(&'static Module, Library)>> {
        let (modules, mut subjects) = (crate::named_or_all(&self.modules)?, Vec::new());
        for &module in &modules {
            let own = || Ok(Design::of(&module.into()));
            let library = self
                .verilog
                .as_deref()
                .map_or_else(own, Design::read)?
                .load()?;
            let family = |module: &Module| discriminant(&module.spec().family);
            let sisters = modules.iter().filter(|it| family(it) == family(module));
            subjects.extend(vec![
                (module, library);
                if sisters.count() > 4 { 1 } else { 3 }
            ]);
        }
        Ok(subjects)
    }

    fn keep(&self, seed: u64, script: &str) -> Result<()> {
        let folder = self.out.join(format!("seed-{seed}"));
        files::create_folder(&folder)?;
        files::write(&folder.join("shrunk.vfd"), script)?;
        let folder = shell_word(&folder.display().to_string());
        eprintln!("failed with seed {seed}, and cut down to:");
        eprintln!("{script}repeat  vfd regress --no-random --dir {folder}");
        Ok(())
    }
}

impl Episode {
    fn draw(subjects: &[(&'static Module, Library)], seed: u64) -> Result<Episode> {
        let mut rng = random::generator(seed, "soak");
        let (module, library) = subjects[rng.usize(..subjects.len())];
        let ways = random::ways_in(module);
        let config = random::draw_settings(module, ways[rng.usize(..ways.len())], &mut rng)?;
        let (illegal, length) = (rng.u8(..4) != 0, rng.u64(20..=LONGEST_EPISODE_MS));
        let text = random::traffic(&config, rng, illegal, Time::from_ms(length));
        Ok(Episode(config, library, text))
    }

    fn attempt(&self, text: &str) -> Result<Trial> {
        Ok(Case::generated("soak", &self.0, text, None)?.judge(Lockstep::new(self.1)))
    }

    fn cut_down(&self, failure: &Failure) -> String {
        let lines: Vec<&str> = self.2.lines().collect();
        let (header, rest) = lines.split_at(2);
        // Without its own lines, a recovery check would fail for the wrong reason.
        let recovery = rest.iter().position(|&line| line == RECOVERY);
        let recovery = recovery.filter(|_| matches!(failure, Failure::Expectation(_)));
        let (body, footer) = rest.split_at(recovery.unwrap_or(rest.len()));
        let whole = |body: &[&str]| [header, body, footer].concat().join("\n") + "\n";
        let fails_alike =
            |it: Trial| it.failures.first().map(discriminant) == Some(discriminant(failure));
        whole(&shrink(body.to_vec(), |body| {
            self.attempt(&whole(body)).is_ok_and(fails_alike)
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failure_is_cut_down_to_a_script_that_repeats_it() {
        let (folder, config) = (tempfile::tempdir().unwrap(), Config::new("flip").unwrap());
        let (path, out) = (folder.path().join("faulty.v"), folder.path().join("soak"));
        let fault = "assign bell = cs_n && a0 && !rd_n || ";
        files::write(
            &path,
            vfd_rtl::core_verilog(&config).replace("assign bell = ", fault),
        )
        .unwrap();
        let soak = Soak {
            modules: vec!["flip".into()],
            seed: 1,
            cycles: Some(200_000_000),
            verilog: Some(path.clone()),
            out: out.clone(),
        };
        assert!(!soak.run().unwrap());

        let kept = std::fs::read_dir(out)
            .unwrap()
            .next()
            .unwrap()
            .unwrap()
            .path();
        let script = std::fs::read_to_string(kept.join("shrunk.vfd")).unwrap();
        assert!(script.lines().count() <= 8, "{script}");
        let cases = vfd_sim::regress::cases(|_| true, Some(&kept), None).unwrap();
        let failures = |design: Design| {
            cases[0]
                .judge(Lockstep::new(design.load().unwrap()))
                .failures
        };
        assert_eq!(failures(Design::read(&path).unwrap()), [Failure::Mismatch]);
        assert_eq!(failures(Design::of(&config)), []);
    }
}
