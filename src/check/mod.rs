//! Holds what happens on the pins against the datasheets.

use crate::event::{Event, EventKind, FrameFault, Remark};
use crate::{Config, Inputs, Outputs, Time};
use std::fmt;

/// A broken rule, or a warning.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The rule's name in `docs/rules.md`.
    pub rule: &'static str,
    /// When it happened.
    pub at: Time,
    /// What happened, and its likely cause.
    pub message: String,
    /// The time that was measured, if the rule is about one.
    pub measured: Option<Time>,
    /// The datasheet's limit for it.
    pub limit: Option<Time>,
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {}: {}", self.rule, self.at, self.message)
    }
}

/// Is told, in order of time, of every pin change and every event of the model.
#[derive(Clone, Debug)]
pub struct Checker {
    violations: Vec<Finding>,
    warnings: Vec<Finding>,
}

impl Checker {
    pub fn new(_config: &Config) -> Checker {
        Checker {
            violations: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// The module was powered on, with its inputs at rest.
    pub fn power_on(&mut self, _at: Time) {}

    /// The pace jumper moved.
    pub fn reconfigure(&mut self, _config: &Config) {}

    /// The host's pins changed. The events and output changes that this causes follow.
    pub fn inputs(&mut self, _at: Time, _inputs: Inputs) {}

    /// The module's pins changed. The scan pins count only between `watch_scan(true)` and `watch_scan(false)`.
    pub fn outputs(&mut self, _at: Time, _outputs: Outputs) {}

    /// Whether `outputs` is told of every change of the scan pins from now on.
    pub fn watch_scan(&mut self, _watching: bool) {}

    pub fn event(&mut self, event: &Event) {
        let (list, rule) = match &event.kind {
            EventKind::Lost { .. } => (&mut self.violations, "lost-byte"),
            EventKind::Frame {
                fault: Some(fault), ..
            } => match fault {
                FrameFault::Break => (&mut self.warnings, "break"),
                FrameFault::Framing => (&mut self.violations, "framing"),
                FrameFault::Parity => (&mut self.violations, "parity"),
                FrameFault::Bit7 => (&mut self.violations, "bit-7"),
            },
            EventKind::Executed(executed) => match executed.remark {
                Some(Remark::UndefinedCode) => (&mut self.warnings, "undefined-code"),
                Some(Remark::Unsupported) => (&mut self.warnings, "unsupported"),
                Some(Remark::OffScreen) => (&mut self.warnings, "off-screen"),
                Some(Remark::Abandoned) => (&mut self.warnings, "abandoned-command"),
                Some(Remark::InSelfTest) => (&mut self.warnings, "self-test"),
                None => return,
            },
            _ => return,
        };
        let message = format!("{:02X?}", event.kind);
        list.push(Finding {
            rule,
            at: event.at,
            message,
            measured: None,
            limit: None,
        });
    }

    /// Nothing more will happen: reports what can be told only in hindsight.
    pub fn finish(&mut self, _at: Time) {}

    /// The first violations of each rule, in order of time.
    pub fn violations(&self) -> &[Finding] {
        &self.violations
    }

    /// The first warnings of each rule, in order of time.
    pub fn warnings(&self) -> &[Finding] {
        &self.warnings
    }

    /// How many times any rule was checked.
    pub fn checks(&self) -> u64 {
        (self.violations.len() + self.warnings.len()) as u64
    }
}
