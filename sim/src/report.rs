//! The end of a run, as JSON or for people.

use crate::picture::text::{self, Colours, Scale};
use crate::terminal;
use anstream::println;
use serde::Serialize;
use vfd_model::bench::{Bench, Probe};
use vfd_model::{Config, Finding, Picture, Time};

/// Its keys are fixed: `docs/command-line.md`.
#[derive(Debug, Serialize)]
pub struct Report {
    module: &'static str,
    rows: usize,
    columns: usize,
    text: Vec<String>,
    codes: Vec<Vec<u8>>,
    cursor: usize,
    dots: Vec<String>,
    duty: Vec<f64>,
    pub reads: Vec<u8>,
    pub violations: Vec<Entry>,
    pub warnings: Vec<Entry>,
    /// Expectations that did not hold.
    pub failures: Vec<String>,
    pub time_ns: u64,
    pub cycles_compared: u64,
    #[serde(skip)]
    picture: Picture,
    #[serde(skip)]
    config: Config,
}

/// A violation or a warning.
#[derive(Debug, Serialize)]
pub struct Entry {
    rule: &'static str,
    at_ns: u64,
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    measured_ns: Option<serde_json::Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    limit_ns: Option<serde_json::Number>,
}

impl Entry {
    pub fn new(rule: &'static str, at: Time, message: String) -> Entry {
        Entry {
            rule,
            at_ns: at.as_ns(),
            message,
            measured_ns: None,
            limit_ns: None,
        }
    }
}

impl From<&Finding> for Entry {
    fn from(finding: &Finding) -> Entry {
        Entry {
            measured_ns: finding.measured.and_then(nanoseconds),
            limit_ns: finding.limit.and_then(nanoseconds),
            ..Entry::new(finding.rule, finding.at, finding.message.clone())
        }
    }
}

/// A whole number where it is one, so that 249.5 is not rounded to a limit of 250.
pub fn nanoseconds(time: Time) -> Option<serde_json::Number> {
    if Time::from_ns(time.as_ns()) == time {
        Some(time.as_ns().into())
    } else {
        serde_json::Number::from_f64(time.as_ps() as f64 / 1e3)
    }
}

impl Report {
    pub fn new<P: Probe>(bench: &Bench<P>, picture: Picture) -> Report {
        let (model, module) = (bench.model(), bench.config().module());
        Report {
            module: module.name(),
            rows: module.rows(),
            columns: module.columns(),
            text: model.text(),
            codes: model.codes(),
            cursor: model.cursor(),
            dots: picture.dots(),
            duty: picture.duty(),
            reads: Vec::new(),
            violations: bench.checker.violations().iter().map(Entry::from).collect(),
            warnings: bench.checker.warnings().iter().map(Entry::from).collect(),
            failures: Vec::new(),
            time_ns: bench.now().as_ns(),
            cycles_compared: 0,
            picture,
            config: bench.config().clone(),
        }
    }

    /// Drops the findings that have been printed some other way.
    pub fn forget(&mut self, seen: &[Finding]) {
        let is_new = |it: &Entry| {
            !seen
                .iter()
                .any(|old| (old.rule, old.at.as_ns()) == (it.rule, it.at_ns))
        };
        self.violations.retain(is_new);
        self.warnings.retain(is_new);
    }

    pub fn print_json(&self) -> serde_json::Result<()> {
        println!("{}", serde_json::to_string(self)?);
        Ok(())
    }

    pub fn print_screen(&self) {
        let stdout = std::io::stdout();
        let width = terminal::size(&stdout).map_or(usize::MAX, |(width, _)| width);
        let (scale, colours) = (
            Scale::fitting(&self.picture, width, usize::MAX),
            Colours::of(&stdout),
        );
        if scale != Scale::Letters {
            for line in text::lines(&self.config, &self.picture, &self.text, scale, colours) {
                println!("{}", line.trim_end());
            }
        }
        for row in &self.text {
            println!("|{}|", terminal::printable(row));
        }
        let mut facts = format!(
            "{}: cursor at {}, {} simulated",
            self.module,
            self.cursor,
            Time::from_ns(self.time_ns)
        );
        if self.cycles_compared > 0 {
            facts += &format!(
                ", {} cycles compared with the RTL",
                terminal::grouped(self.cycles_compared)
            );
        }
        println!("{facts}");
        if !self.reads.is_empty() {
            println!(
                "read:{}",
                self.reads
                    .iter()
                    .map(|byte| format!(" {byte:02X}"))
                    .collect::<String>()
            );
        }
    }

    pub fn print_findings(&self) {
        for (label, entries) in [("warning", &self.warnings), ("violation", &self.violations)] {
            for Entry {
                rule,
                at_ns,
                message,
                ..
            } in entries
            {
                terminal::complain(
                    label,
                    &format!("{rule} at {}: {message}", Time::from_ns(*at_ns)),
                );
            }
        }
    }
}
