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
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use vfd_model::Config;
use vfd_sim::tube_file;
use vfd_sim::wording::grouped;

/// Prove the safety properties on the emitted Verilog, without bound
#[derive(clap::Args)]
pub struct Formal {
    #[arg(default_values = ["flip", "samsung", "noritake", "vorne", "century-105", "century-160"])]
    modules: Vec<String>,
    /// Prove the cores for this tube (docs/tubes.md)
    #[arg(long, value_name = "FILE")]
    tube: Option<PathBuf>,
    /// Prove this property alone
    #[arg(long, value_parser = Vec::from_iter(PROPERTIES.iter().map(|it| it.name)))]
    only: Vec<String>,
    /// Where the sources, logs and traces go
    #[arg(long, default_value = "build/formal")]
    out: PathBuf,
}

impl Formal {
    pub fn run(&self) -> Result<bool> {
        let config = |name: &String| {
            let config = Config::new(name)?;
            let wiring = self
                .tube
                .as_ref()
                .map(|it| tube_file::read(it, config.module()));
            Ok(wiring
                .transpose()?
                .into_iter()
                .fold(config, Config::with_wiring))
        };
        let configs: Vec<Config> = self.modules.iter().map(config).collect::<Result<_>>()?;
        report(&configs, &self.only, &self.out)
    }
}

/// What was found, as a good or a bad row of the table.
type Finding = Result<String, String>;

/// Prints the table, and returns whether all passed. No names in `only` means every property.
fn report(configs: &[Config], only: &[String], output: &Path) -> Result<bool> {
    let wanted =
        |property: &&Property| only.is_empty() || only.iter().any(|name| name == property.name);
    let properties: Vec<&Property> = PROPERTIES.iter().filter(wanted).collect();
    let (mut passed, mut failed) = (0, 0);
    for config in configs {
        let core = Core::new(config, output);
        let [fast, any] = core
            .figures
            .busy_bounds()
            .map(|cycles| grouped(cycles.into()));
        println!(
            "{}: lit for at most {} cycles; busy for less than {any}, or {fast} at the fast pace",
            config.module().name(),
            grouped(core.figures.longest_light().into())
        );
        let mut row = |property: &str, check: &str, finding: Finding| {
            let (count, verdict, text) = match finding {
                Ok(text) => (&mut passed, "ok", text),
                Err(text) => (&mut failed, "FAILED", text),
            };
            *count += 1;
            println!("  {property:<9} {check:<28} {verdict:<6} {text}");
        };
        for property in &properties {
            row(property.name, "proof", core.prove(property)?);
            for fault in (property.faults.iter()).filter(|it| it.applies_to(config.spec())) {
                row(
                    property.name,
                    &format!("fault {}", fault.name),
                    core.catch(property, fault)?,
                );
            }
        }
        row("each", "covers", core.cover(&properties)?);
    }
    println!("{passed} passed, {failed} failed");
    Ok(failed == 0)
}

struct Core<'a> {
    verilog: String,
    figures: Figures<'a>,
    folder: PathBuf,
}

impl<'a> Core<'a> {
    fn new(config: &'a Config, output: &Path) -> Self {
        Core {
            verilog: vfd_rtl::core_verilog(config),
            figures: Figures(config),
            folder: output.join(config.module().name()),
        }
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
