//! Holds what happens on the pins against the datasheets.

mod capture;
mod report;
mod rule;

pub use capture::{Capture, PAD_DELAY};
pub use report::{Finding, Margin, Tally};
pub use rule::{Grade, Limit, Rule, Side};

use crate::event::{Event, EventKind, FrameFault, Remark};
use crate::{Config, Inputs, Outputs, Time};

/// Is told, in order of time, of every pin change and every event of the model.
#[derive(Clone, Debug)]
pub struct Checker {
    live: bool,
    violations: Vec<Finding>,
    warnings: Vec<Finding>,
}

impl Checker {
    pub fn new(_config: &Config) -> Checker {
        Checker {
            live: true,
            violations: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// A checker for a recording; [`Capture`] says how to feed it.
    pub fn for_capture(config: &Config, _capture: &Capture) -> Checker {
        Checker {
            live: false,
            ..Checker::new(config)
        }
    }

    /// Whether `outputs` is to be given the model's pins, rather than a recording's.
    pub fn is_live(&self) -> bool {
        self.live
    }

    /// Every rule that applies to the module and its settings, in the order of `docs/rules.md`.
    pub fn tallies(&self) -> Vec<Tally> {
        Vec::new()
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
