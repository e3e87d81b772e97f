//! The end of a run or a replay: as JSON, for a terminal, or as a page.

mod answer;
mod causes;
pub mod page;
mod terminal;

pub use terminal::Detail;

use crate::capture::listing::Lines;
use crate::judge::{Failure, Trial};
use answer::Answer;
use serde::Serialize;
use vfd_model::internal::{Interval, Misreading, Probe, Tally};
use vfd_model::{Config, Finding, Picture, Port, Rig, Time};

/// Its keys are fixed: `docs/command-line.md`.
#[derive(Debug, Serialize)]
pub struct Report {
    module: &'static str,
    rows: usize,
    columns: usize,
    pub(crate) text: Vec<String>,
    pub(crate) codes: Vec<Vec<u8>>,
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
    /// What was assumed or left out. These come with the verdict.
    pub notes: Vec<String>,
    /// Further keys, of one command's own.
    #[serde(flatten)]
    pub more: serde_json::Map<String, serde_json::Value>,
    /// Each pin that `--map` can move, with its source as that option takes it.
    #[serde(skip)]
    pub pins: Vec<(String, String)>,
    /// The words of the command that made it, from which a better one can be suggested.
    #[serde(skip)]
    pub command: Vec<String>,
    /// What was run or read, each with its label.
    #[serde(skip)]
    pub facts: Vec<(&'static str, String)>,
    #[serde(skip)]
    pub listing: Lines,
    #[serde(skip)]
    pub(crate) tallies: Vec<Tally>,
    #[serde(skip)]
    misreading: Option<Misreading>,
    #[serde(skip)]
    pub picture: Picture,
    #[serde(skip)]
    pub config: Config,
}

/// A violation or a warning.
#[derive(Debug, Serialize)]
pub struct Entry {
    pub rule: &'static str,
    pub at_ns: u64,
    pub message: String,
    /// Where the host's program was, such as a function's name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub place: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    measured_ns: Option<serde_json::Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    limit_ns: Option<serde_json::Number>,
    #[serde(skip)]
    at: Time,
    #[serde(skip)]
    interval: Option<Interval>,
    /// A violation that the script expects or allows.
    #[serde(skip)]
    is_expected: bool,
    #[serde(skip)]
    is_printed: bool,
}

impl Entry {
    pub fn new(rule: &'static str, at: Time, message: String) -> Entry {
        Entry {
            rule,
            at_ns: at.as_ns(),
            message,
            place: None,
            measured_ns: None,
            limit_ns: None,
            at,
            interval: None,
            is_expected: false,
            is_printed: false,
        }
    }
}

impl From<&Finding> for Entry {
    fn from(finding: &Finding) -> Entry {
        Entry {
            measured_ns: finding.measured.and_then(nanoseconds),
            limit_ns: finding.limit.and_then(nanoseconds),
            interval: finding.interval,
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

impl From<&Trial> for Report {
    fn from(trial: &Trial) -> Report {
        let failures = trial.failures.iter().filter_map(|it| match it {
            Failure::Expectation(message) => Some(message.clone()),
            _ => None,
        });
        let mut report = Report {
            reads: trial.reads.clone(),
            failures: failures.collect(),
            cycles_compared: trial.cycles_compared(),
            ..Report::new(&trial.rig, trial.picture.clone())
        };
        let unexpected = Vec::from_iter(trial.failures.iter().filter_map(|it| match it {
            Failure::Violation(finding) => Some((finding.rule, finding.at)),
            _ => None,
        }));
        for entry in &mut report.violations {
            entry.is_expected = !unexpected.contains(&(entry.rule, entry.at));
        }
        let mismatch = (trial.mismatch()).map(|it| Entry::new("lockstep", it.at, it.pins()));
        report.violations.extend(mismatch);
        report
    }
}

impl Report {
    pub fn new<P: Probe>(rig: &Rig<P>, picture: Picture) -> Report {
        let (model, module) = (rig.model(), rig.config().module());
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
            violations: rig.checker.violations().iter().map(Entry::from).collect(),
            warnings: rig.checker.warnings().iter().map(Entry::from).collect(),
            failures: Vec::new(),
            time_ns: rig.now().as_ns(),
            cycles_compared: 0,
            notes: Vec::new(),
            more: serde_json::Map::new(),
            pins: Vec::new(),
            command: Vec::new(),
            facts: vec![("module", module_in_words(rig.config()))],
            listing: Lines::default(),
            tallies: rig.checker.tallies(),
            misreading: rig.checker.misreading().cloned(),
            picture,
            config: rig.config().clone(),
        }
    }

    /// Marks the findings that have been printed some other way. They still count in the verdict.
    pub fn forget(&mut self, seen: &[Finding]) {
        for it in self.violations.iter_mut().chain(&mut self.warnings) {
            it.is_printed = seen
                .iter()
                .any(|old| (old.rule, old.at) == (it.rule, it.at));
        }
    }

    pub fn json(&self) -> serde_json::Result<serde_json::Value> {
        let mut json = serde_json::to_value(self)?;
        json["answer"] = serde_json::to_value(Answer::new(self, &causes::groups(self)))?;
        Ok(json)
    }

    fn tally(&self, rule: &str) -> Option<&Tally> {
        self.tallies.iter().find(|it| it.rule.name == rule)
    }
}

/// The module, with the settings of the port that is used.
pub(crate) fn module_in_words(config: &Config) -> String {
    let mut words = format!("{}, {} port", config.module().name(), config.port());
    if config.port() == Port::Serial && config.spec().uart.is_some() {
        words += &format!(", {} baud, parity {}", config.baud(), config.parity());
    } else if config.spec().has_bus_jumpers() {
        words += &format!(", {} bus", config.bus());
    }
    words
}

impl std::fmt::Display for Entry {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} at {}", self.rule, Time::from_ns(self.at_ns))?;
        if let Some(place) = &self.place {
            write!(f, " in {place}")?;
        }
        write!(f, ": {}", self.message)
    }
}
