//! The end of a run, as JSON or for people.

use crate::judge::{Failure, Trial};
use crate::picture::text::{self, Colours, Scale};
use crate::wording::{grouped, hex, printable};
use serde::Serialize;
use vfd_model::internal::Probe;
use vfd_model::{Config, Finding, Picture, Rig, Time};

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
            picture,
            config: rig.config().clone(),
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

    pub fn json(&self) -> serde_json::Result<String> {
        serde_json::to_string(self)
    }

    /// The tube, its text, and a line of facts.
    pub fn screen(&self, scale: Scale, colours: Colours) -> String {
        let mut lines = match scale {
            Scale::Letters => Vec::new(),
            _ => text::lines(&self.config, &self.picture, &self.text, scale, colours),
        };
        lines.extend(self.text.iter().map(|row| format!("|{}|", printable(row))));
        let (module, cursor, time) = (self.module, self.cursor, Time::from_ns(self.time_ns));
        let compared = match self.cycles_compared {
            0 => String::new(),
            cycles => format!(", {} cycles compared with the RTL", grouped(cycles)),
        };
        lines.push(format!(
            "{module}: cursor at {cursor}, {time} simulated{compared}"
        ));
        lines.extend((!self.reads.is_empty()).then(|| format!("read: {}", hex(&self.reads))));
        lines
            .iter()
            .map(|it| it.trim_end().to_owned() + "\n")
            .collect()
    }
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
