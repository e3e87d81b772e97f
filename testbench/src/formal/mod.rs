//! Unbounded proofs on the emitted Verilog: `docs/proofs.md`.

mod figures;
mod job;
mod properties;
#[cfg(test)]
mod tests;

use anyhow::Result;
use figures::Figures;
use job::{Induction, Job};
use properties::{Fault, PROPERTIES, Property};
use rayon::prelude::*;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use vfd_model::{Config, Module};
use vfd_sim::tube_file;
use vfd_sim::wording::grouped;
use vfd_spec::wiring::Wiring;

/// Faults and covers test the proofs, so unless modules are named, these are enough for them.
const SAMPLE: [&str; 5] = ["flip", "samsung", "noritake", "vorne", "century-160"];
/// The shipped chains that have no blanking line, each with a module that suits it.
const OTHER_CHAINS: [(&str, &str); 2] = [
    ("century-105", "../tubes/futaba-na202md13aa.toml"),
    ("vorne", "../tubes/qrti-futaba-24-sd-01.toml"),
];

/// Prove the safety properties on the emitted Verilog, without bound
#[derive(clap::Args)]
pub struct Formal {
    /// Without any: every module, and the two shipped chains that have no blanking line
    modules: Vec<String>,
    /// Prove the cores for this tube (docs/tubes.md)
    #[arg(long, value_name = "FILE")]
    tube: Option<PathBuf>,
    /// Prove this property alone
    #[arg(long, value_parser = Vec::from_iter(PROPERTIES.iter().map(|it| it.name)))]
    only: Vec<String>,
    /// Leave out the planted faults and the covers, which test the proofs and not the core
    #[arg(long)]
    proofs_only: bool,
    /// Where the sources, logs and traces go
    #[arg(long, default_value = "build/formal")]
    out: PathBuf,
}

impl Formal {
    /// Prints the table, and returns whether all passed.
    pub fn run(&self) -> Result<bool> {
        let wanted = |it: &&Property| self.only.is_empty() || self.only.contains(&it.name.into());
        let properties: Vec<&Property> = PROPERTIES.iter().filter(wanted).collect();
        let (mut passed, mut failed) = (0, 0);
        for (name, config) in self.cores()? {
            let core = Core::new(&config, self.out.join(&name));
            let [fast, any] = (core.figures.busy_bounds()).map(|cycles| grouped(cycles.into()));
            println!(
                "{name}: lit for at most {} cycles; busy for less than {any}, or {fast} at the fast pace",
                grouped(core.figures.longest_light().into())
            );
            let rows: Vec<Row> = (self.checks(&config, &properties).into_par_iter())
                .with_max_len(1)
                .map(|check| core.row(check, &properties))
                .collect::<Result<_>>()?;
            for (property, check, finding) in rows {
                let (count, verdict, text) = match finding {
                    Ok(text) => (&mut passed, "ok", text),
                    Err(text) => (&mut failed, "FAILED", text),
                };
                *count += 1;
                println!("  {property:<9} {check:<28} {verdict:<6} {text}");
            }
        }
        println!("{passed} passed, {failed} failed");
        Ok(failed == 0)
    }

    fn cores(&self) -> Result<Vec<(String, Config)>> {
        let mut cores: Vec<_> = (crate::named_or_all(&self.modules)?.into_iter())
            .map(|module| named(module, self.tube.as_deref()))
            .collect::<Result<_>>()?;
        if self.modules.is_empty() && self.tube.is_none() {
            cores.extend(other_chains()?);
        }
        Ok(cores)
    }

    fn checks(&self, config: &Config, properties: &[&'static Property]) -> Vec<Check> {
        let mut checks = Vec::new();
        for &property in properties {
            checks.push(Check::Proof(property));
            let faults = property.faults_for(config.wiring());
            checks.extend(faults.map(|fault| Check::Fault(property, fault)));
        }
        checks.push(Check::Covers);
        let is_sampled = !self.modules.is_empty()
            || SAMPLE.contains(&config.module().name())
            || *config.wiring() != Wiring::standard(config.module());
        if self.proofs_only || !is_sampled {
            checks.retain(|check| matches!(check, Check::Proof(_)));
        }
        checks
    }
}

/// A core's name in the table and among the folders, and its configuration.
fn named(module: &'static Module, tube: Option<&Path>) -> Result<(String, Config)> {
    let (name, config) = (module.name(), Config::from(module));
    let Some(tube) = tube else {
        return Ok((name.into(), config));
    };
    let tube_name = tube.file_stem().unwrap_or_default().display();
    let wiring = tube_file::read(tube, module)?;
    Ok((format!("{name}+{tube_name}"), config.with_wiring(wiring)))
}

fn other_chains() -> Result<Vec<(String, Config)>> {
    let core = |(module, tube)| named(Module::find(module)?, Some(&crate::own(tube)));
    OTHER_CHAINS.into_iter().map(core).collect()
}

enum Check {
    Proof(&'static Property),
    Fault(&'static Property, &'static Fault),
    Covers,
}

/// What was found, as a good or a bad row of the table.
type Finding = Result<String, String>;
/// The names of a property and of a check, and its finding.
type Row = (&'static str, String, Finding);

struct Core<'a> {
    verilog: String,
    figures: Figures<'a>,
    folder: PathBuf,
}

impl<'a> Core<'a> {
    fn new(config: &'a Config, folder: impl Into<PathBuf>) -> Self {
        Core {
            verilog: vfd_rtl::core_verilog(config),
            figures: Figures(config),
            folder: folder.into(),
        }
    }

    fn row(&self, check: Check, properties: &[&Property]) -> Result<Row> {
        Ok(match check {
            Check::Proof(it) => (it.name, "proof".into(), self.prove(it)?),
            Check::Fault(it, fault) => (
                it.name,
                format!("fault {}", fault.name),
                self.catch(it, fault)?,
            ),
            Check::Covers => ("each", "covers".into(), self.cover(properties)?),
        })
    }

    fn job(&self, name: &str, verilog: &str, properties: &[&Property]) -> Result<Job> {
        Job::new(self.folder.join(name), verilog, &self.figures, properties)
    }

    fn prove(&self, property: &Property) -> Result<Finding> {
        let job = self.job(property.name, &self.verilog, &[property])?;
        Ok(match job.prove()? {
            Induction::Proved(checks) => Ok(format!(
                "unbounded, by induction; claims and lemmas: {checks}"
            )),
            Induction::Fails(names) => Err(format!(
                "not inductive: {}; see {}",
                listed(&names),
                job.folder.join("induction.vcd").display()
            )),
            Induction::TimedOut => Err("the solver ran out of time".into()),
        })
    }

    /// A failed induction alone might start from a state that cannot be reached, so it takes both tools.
    fn catch(&self, property: &Property, fault: &Fault) -> Result<Finding> {
        let job = self.job(fault.name, &fault.plant(&self.verilog)?, &[property])?;
        match job.prove()? {
            Induction::Fails(_) => {}
            Induction::Proved(_) => return Ok(Err("the faulty core was proved too".into())),
            Induction::TimedOut => return Ok(Err("the solver ran out of time".into())),
        }
        let run = job.simulate(true)?;
        Ok(
            match run.broken.iter().find(|(name, _)| name == fault.breaks) {
                Some((name, cycle)) => Ok(format!(
                    "proof fails; {name} breaks in cycle {}",
                    grouped(*cycle)
                )),
                None => Err(format!(
                    "proof fails, but {} was not seen to break; see {}",
                    fault.breaks,
                    job.folder.join("trace.vcd").display()
                )),
            },
        )
    }

    fn cover(&self, properties: &[&Property]) -> Result<Finding> {
        let job = self.job("covers", &self.verilog, properties)?;
        let (run, trace) = (job.simulate(false)?, job.folder.join("trace.vcd"));
        let trace = trace.display();
        Ok(match (run.broken.first(), run.covered.last()) {
            (Some((name, cycle)), _) => Err(format!(
                "{name} breaks in cycle {}; see {trace}",
                grouped(*cycle)
            )),
            (None, Some((_, cycle))) if run.missed.is_empty() => Ok(format!(
                "{} reached by cycle {}",
                run.covered.len(),
                grouped(*cycle)
            )),
            _ => Err(format!("not reached: {}; see {trace}", listed(&run.missed))),
        })
    }
}

fn listed(names: &BTreeSet<String>) -> String {
    Vec::from_iter(names.iter().map(String::as_str)).join(", ")
}
