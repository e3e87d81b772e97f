//! `make bench-release`: this commit against an earlier one, each from a fresh copy, in one run.

use super::{three_figures, timed};
use anyhow::{Context, Result};
use std::path::PathBuf;
use std::process::Command;
use vfd_sim::{files, tools};

const MODULES: [&str; 2] = ["flip", "century-160"];
/// The two take turns, and each one's best round counts.
const ROUNDS: usize = 7;
/// A second of the traffic of `make bench`.
const CHARACTERS: usize = 200;
/// The most that each may take, as a share of the earlier commit's time.
const LOCKSTEP_TARGET: f64 = 1.0 / 1.3;
const CACHED_TARGET: f64 = 0.7;
const FRESH_TARGET: f64 = 0.75;

/// A commit's files, with a build folder and a Verilator cache of their own.
struct Checkout(PathBuf);

impl Checkout {
    fn of(commit: &str, folder: PathBuf) -> Result<Checkout> {
        let archive = folder.with_extension("tar");
        files::create_folder(&folder)?;
        let mut git = Command::new("git");
        git.current_dir(crate::own("..")).args(["archive", "-o"]);
        tools::run(git.arg(&archive).args(["--end-of-options", commit]))?;
        tools::run(
            Command::new("tar")
                .current_dir(&folder)
                .arg("-xf")
                .arg(archive),
        )?;
        let checkout = Checkout(folder);
        checkout.run("cargo", &["fetch", "--locked"])?;
        Ok(checkout)
    }

    /// How long it took, and what it printed.
    fn run(&self, program: &str, arguments: &[&str]) -> Result<(f64, String)> {
        let mut command = Command::new(program);
        command.current_dir(&self.0).args(arguments);
        command
            .env("VFD_CACHE", self.0.join("cache"))
            .env_remove("CARGO_TARGET_DIR")
            .env_remove("MAKEFLAGS");
        let (seconds, printed) = timed(|| tools::run(&mut command));
        Ok((seconds, printed?))
    }

    /// The time of the script, less that of starting.
    fn lockstep(&self, module: &str) -> Result<f64> {
        let vfd = self.0.join("target/release/vfd").display().to_string();
        let run = |script: &str| {
            files::write(&self.0.join("traffic.vfd"), script)?;
            let arguments = ["run", module, "traffic.vfd", "--lockstep", "--pace", "fast"];
            anyhow::Ok(self.run(&vfd, &arguments)?.0)
        };
        let script = (0..CHARACTERS).map(|it| format!("data {:02X}\nwait 5ms\n", 0x21 + it % 94));
        Ok(run(&String::from_iter(script))? - run("data 21\n")?)
    }
}

/// Prints the times, and returns whether every target is met.
pub fn report(release: &str) -> Result<bool> {
    let scratch = tempfile::tempdir()?;
    let both = [
        Checkout::of(release, scratch.path().join("then"))?,
        Checkout::of("HEAD", scratch.path().join("now"))?,
    ];
    let mut met = true;
    println!("| Seconds | {release} | Now | Ratio | Target |\n|---|---|---|---|---|");
    let mut row = |title: &str, [then, now]: [f64; 2], target: f64| {
        let cells = [then, now, now / then, target].map(three_figures);
        println!("| {title} | {} |", cells.join(" | "));
        met &= now / then <= target;
    };
    let make_sim = || {
        anyhow::Ok([
            both[0].run("make", &["sim"])?,
            both[1].run("make", &["sim"])?,
        ])
    };
    row(
        "`make sim`, from a fresh copy",
        make_sim()?.map(|it| it.0),
        FRESH_TARGET,
    );
    let cached = make_sim()?;
    row(
        "`make sim`, cached",
        cached.each_ref().map(|it| it.0),
        CACHED_TARGET,
    );
    for module in MODULES {
        let mut best = [f64::MAX; 2];
        for side in (0..2).cycle().take(2 * ROUNDS) {
            best[side] = best[side].min(both[side].lockstep(module)?);
        }
        row(
            &format!("A second of `{module}` in lockstep"),
            best,
            LOCKSTEP_TARGET,
        );
    }
    // The regression grows, so its time says little without its size.
    let [then, now] = cached.each_ref().map(|it| cycles_in(&it.1));
    let cycles = [then?, now?].map(|it| it as f64 / 1e6);
    let each = [0, 1].map(|side| 100.0 * cached[side].0 / cycles[side]);
    for (title, [then, now]) in [
        ("Million cycles in `make sim`", cycles),
        ("`make sim`, cached, for 100 million of them", each),
    ] {
        let cells = [then, now, now / then].map(three_figures);
        println!("| {title} | {} | |", cells.join(" | "));
    }
    Ok(met)
}

/// From the last row of the regression's table.
fn cycles_in(printed: &str) -> Result<u64> {
    let total = printed.lines().rfind(|it| it.starts_with("total"));
    let cycles = total.and_then(|it| it.split_whitespace().nth(3));
    Ok(cycles
        .context("`make sim` printed no total")?
        .replace(',', "")
        .parse()?)
}
