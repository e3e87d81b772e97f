//! A folder that holds a core with its checks, and the two tools that judge it.

use super::figures::Figures;
use super::properties::Property;
use anyhow::{Context, Result, bail};
use include_dir::{Dir, include_dir};
use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;
use std::process::Command;
use vfd_sim::{files, tools};

static SOURCES: Dir = include_dir!("$CARGO_MANIFEST_DIR/formal");

#[derive(Debug, PartialEq)]
pub enum Induction {
    /// With the number of claims and lemmas.
    Proved(usize),
    /// These checks fail at power-on, or one step after some state in which all hold.
    Fails(BTreeSet<String>),
    TimedOut,
}

/// What a simulation from power-on saw, each with its cycle.
#[derive(Debug, Default)]
pub struct Run {
    pub broken: Vec<(String, u64)>,
    pub covered: Vec<(String, u64)>,
    pub missed: BTreeSet<String>,
}

pub struct Job {
    pub folder: PathBuf,
    claim_files: Vec<String>,
}

impl Job {
    /// The core is as it was emitted, but for the checks' `include`s at the end of its top module.
    pub fn new(
        folder: PathBuf,
        verilog: &str,
        figures: &Figures,
        properties: &[&Property],
    ) -> Result<Job> {
        // An earlier run's trace would mislead.
        if folder.exists() {
            fs::remove_dir_all(&folder)
                .with_context(|| format!("cannot empty {}", folder.display()))?;
        }
        files::create_folder(&folder)?;
        SOURCES
            .extract(&folder)
            .with_context(|| format!("cannot write to {}", folder.display()))?;
        files::write(&folder.join("module.vh"), figures.include_file())?;
        files::write(&folder.join("cut_memories.ys"), figures.memory_script())?;

        let includes: String = (properties.iter())
            .map(|property| format!("`include \"lemmas/{}.vh\"\n", property.name))
            .collect();
        let end = format!("\n`include \"module.vh\"\n{includes}endmodule");
        files::write(
            &folder.join("vfd_core.v"),
            verilog.replacen("\nendmodule", &end, 1),
        )?;
        let claim_files = (properties.iter().map(|it| it.name))
            .chain(["drivers"])
            .map(|name| format!("claims/{name}.sv"))
            .collect();
        Ok(Job {
            folder,
            claim_files,
        })
    }

    pub fn prove(&self) -> Result<Induction> {
        let mut yosys = Command::new("yosys");
        yosys
            .current_dir(&self.folder)
            .args(["-q", "-l", "prove.log", "-p"]);
        let read = format!(
            "read_verilog -formal -sv -defer -noautowire -I. checks.vh {} vfd_core.v; script prove.ys",
            self.claim_files.join(" ")
        );
        tools::run(yosys.arg(read)).with_context(|| self.whereabouts())?;
        let log = files::read_text(&self.folder.join("prove.log"), 64 * files::MIB)?;
        read_verdict(&log).with_context(|| self.whereabouts())
    }

    /// With a planted fault only the claims are checked, so that no lemma ends the run early.
    pub fn simulate(&self, planted: bool) -> Result<Run> {
        let mut icarus = Command::new("iverilog");
        icarus
            .current_dir(&self.folder)
            .args(["-g2012", "-I.", "-sstimulus", "-ostimulus.vvp"]);
        icarus.args(planted.then_some("-DPLANTED"));
        icarus
            .args(["checks.vh", "stimulus.sv"])
            .args(&self.claim_files)
            .arg("vfd_core.v");
        tools::run(&mut icarus).with_context(|| self.whereabouts())?;
        let output = tools::run(
            Command::new("vvp")
                .current_dir(&self.folder)
                .args(["-n", "stimulus.vvp"]),
        )?;

        let mut run = Run::default();
        for line in output.lines() {
            match *line.split(' ').collect::<Vec<_>>() {
                ["wanted", name] => drop(run.missed.insert(name.into())),
                ["covered", name, cycle] => {
                    run.missed.remove(name);
                    run.covered.push((name.into(), cycle.parse()?));
                }
                ["broken", name, cycle] => run.broken.push((name.into(), cycle.parse()?)),
                _ => {}
            }
        }
        Ok(run)
    }

    fn whereabouts(&self) -> String {
        format!("checking {}", self.folder.join("vfd_core.v").display())
    }
}

fn read_verdict(log: &str) -> Result<Induction> {
    let checks: BTreeSet<&str> = (log.lines())
        .filter_map(|line| line.strip_prefix("vfd_core/"))
        .collect();
    if log.contains("Induction step proven: SUCCESS!") && !checks.is_empty() {
        return Ok(Induction::Proved(checks.len()));
    }
    if log.contains("TIMEOUT") {
        return Ok(Induction::TimedOut);
    }
    // The rows of the solver's model: step, signal, and its value three times.
    let false_signal = |line| match *str::split_whitespace(line).collect::<Vec<_>>() {
        [_, signal, "0", "0", "0"] => signal.strip_prefix('\\'),
        _ => None,
    };
    let false_signals = log.lines().filter_map(false_signal);
    let failing: BTreeSet<String> = false_signals
        .filter(|it| checks.contains(it))
        .map(String::from)
        .collect();
    if failing.is_empty() {
        bail!("Yosys gave no verdict; see prove.log");
    }
    Ok(Induction::Fails(failing))
}
