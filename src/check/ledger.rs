//! The verdicts: a tally for each rule, and its first findings.

use super::report::Margin;
use super::wording::Reading;
use super::{Capture, Check, Finding, Limit, Rule, Tally};
use crate::{Config, Time};

/// How many violations, and how many warnings, of one rule are kept.
const KEPT: u8 = 10;
const NO_DELAYS: &str = "a simulation has no delays but the fixed 25 ns that its trace adds";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Severity {
    Violation,
    Warning,
}

#[derive(Clone, Copy, Debug, Default)]
struct Entry {
    rule: Option<&'static Rule>,
    limit: i64,
    checked: u64,
    /// A margin of this or more passes and is no new worst, so that it needs only counting.
    dull: i64,
    worst: Option<Margin>,
    /// By severity.
    found: [u64; 2],
    kept: [u8; 2],
    has_doubted: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Ledger {
    entries: Box<[Entry; Check::COUNT]>,
    /// Each rule, with why the capture cannot exercise it.
    rules: Vec<(&'static Rule, Option<&'static str>)>,
    findings: [Vec<Finding>; 2],
    sample_period: Time,
    origin: Time,
    /// Whether the module's drive of the bus is a simulation's, which has no delays of its own.
    is_simulated: bool,
}

/// From one instant to another, in picoseconds; negative if they came in the wrong order.
#[inline]
pub(super) fn span(from: Time, to: Time) -> i64 {
    to.as_ps().wrapping_sub(from.as_ps()) as i64
}

impl Ledger {
    pub fn new(config: &Config, capture: Option<&Capture>) -> Ledger {
        let hidden = |rule: &Rule| match capture {
            Some(capture) => capture.hides(rule),
            None => matches!(
                rule.check,
                Check::ReadHold | Check::ReadData | Check::ModelLags
            )
            .then_some("only a trace or a capture shows it"),
        };
        let rules: Vec<_> = Rule::all(config).map(|it| (it, hidden(it))).collect();
        let mut entries = Box::new([Entry::default(); Check::COUNT]);
        for &(rule, _) in rules.iter().filter(|(_, hidden)| hidden.is_none()) {
            entries[rule.check as usize] = Entry {
                rule: Some(rule),
                limit: span(Time::ZERO, rule.time().unwrap_or_default()),
                dull: i64::MAX,
                ..Entry::default()
            };
        }
        Ledger {
            entries,
            rules,
            findings: Default::default(),
            sample_period: capture.map_or(Time::ZERO, |it| it.sample_period),
            origin: capture.map_or(Time::ZERO, |it| it.origin),
            is_simulated: capture.is_none_or(|it| it.is_simulated),
        }
    }

    pub fn has(&self, check: Check) -> bool {
        self.entries[check as usize].rule.is_some()
    }

    /// Zero if there is no such rule.
    pub fn limit(&self, check: Check) -> Time {
        Time::from_ps(self.entries[check as usize].limit as u64)
    }

    pub fn sample_period(&self) -> Time {
        self.sample_period
    }

    /// Holds the time between two instants against the table's minimum, if the first is known.
    #[inline]
    pub fn at_least(&mut self, check: Check, from: Option<Time>, to: Time) {
        if let Some(from) = from {
            let margin = span(from, to).wrapping_sub(self.entries[check as usize].limit);
            self.count_margin(check, margin, from, to);
        }
    }

    /// The same for a maximum.
    #[inline]
    pub fn at_most(&mut self, check: Check, from: Option<Time>, to: Time) {
        if let Some(from) = from {
            let margin = (self.entries[check as usize].limit).wrapping_sub(span(from, to));
            self.count_margin(check, margin, from, to);
        }
    }

    /// Holds a time that has not ended against the table's maximum, which it can fail but not yet pass.
    pub fn still_at_most(&mut self, check: Check, from: Option<Time>, now: Time) {
        self.at_most(check, from.filter(|&it| now - it > self.limit(check)), now);
    }

    #[inline]
    fn count_margin(&mut self, check: Check, margin: i64, from: Time, to: Time) {
        let entry = &mut self.entries[check as usize];
        if margin >= entry.dull {
            entry.checked += 1;
        } else {
            self.judge_by_table(check, from, to);
        }
    }

    #[cold]
    fn judge_by_table(&mut self, check: Check, from: Time, to: Time) {
        if let Some(rule) = self.entries[check as usize].rule {
            let reading = self.reading(from, to, rule.limit);
            self.judge(check, from.max(to), reading, String::new);
        }
    }

    pub fn reading(&self, from: Time, to: Time, limit: Limit) -> Reading {
        Reading {
            from,
            measured: span(from, to),
            limit,
            doubt: self.sample_period,
        }
    }

    /// `cause` follows the figures in the message.
    pub fn judge(
        &mut self,
        check: Check,
        at: Time,
        reading: Reading,
        cause: impl FnOnce() -> String,
    ) {
        self.judge_as(Severity::Violation, check, at, reading, cause);
    }

    pub fn judge_as(
        &mut self,
        severity: Severity,
        check: Check,
        at: Time,
        reading: Reading,
        cause: impl FnOnce() -> String,
    ) {
        let entry = &mut self.entries[check as usize];
        let Some(rule) = entry.rule else { return };
        let (margin, doubt) = (reading.margin(), span(Time::ZERO, reading.doubt));
        let worst = entry.worst.map_or(margin, |worst| worst.min(margin));
        (entry.worst, entry.dull) = (Some(worst), worst.0.max(doubt));
        entry.checked += 1;
        if margin.0 >= doubt {
            return;
        }
        // Each of the two edges came up to a sample before it was seen.
        if margin.0 <= -doubt {
            self.record(severity, check, at, Some(reading), || {
                reading.broken(rule, &cause())
            });
        } else if std::mem::replace(&mut entry.has_doubted, true) {
            entry.found[Severity::Warning as usize] += 1;
        } else {
            let period = self.sample_period;
            self.record(Severity::Warning, check, at, Some(reading), || {
                reading.undecided(rule, period)
            });
        }
    }

    /// Counts a check that passed and has no margin.
    pub fn pass(&mut self, check: Check) {
        self.entries[check as usize].checked += 1;
    }

    /// Checks a rule that is not about a time. `message` gets the grade added.
    #[inline]
    pub fn unless(
        &mut self,
        holds: bool,
        check: Check,
        at: Time,
        message: impl FnOnce() -> String,
    ) {
        if holds {
            self.pass(check);
        } else {
            self.fail(check, at, message);
        }
    }

    #[cold]
    pub fn fail(&mut self, check: Check, at: Time, message: impl FnOnce() -> String) {
        let severity = match self.entries[check as usize].rule.map(|rule| rule.limit) {
            Some(Limit::Warning) => Severity::Warning,
            _ => Severity::Violation,
        };
        self.fail_as(severity, check, at, message);
    }

    pub fn fail_as(
        &mut self,
        severity: Severity,
        check: Check,
        at: Time,
        message: impl FnOnce() -> String,
    ) {
        if let Some(rule) = self.entries[check as usize].rule {
            self.pass(check);
            self.record(severity, check, at, None, || {
                format!("{} (grade {}).", message(), rule.grade)
            });
        }
    }

    /// Adds the figures to a violation that was recorded before its limit was known.
    pub fn amend(
        &mut self,
        check: Check,
        at: Time,
        reading: Reading,
        cause: impl FnOnce() -> String,
    ) {
        let entry = &mut self.entries[check as usize];
        let (Some(rule), margin) = (entry.rule, reading.margin()) else {
            return;
        };
        entry.worst = Some(entry.worst.map_or(margin, |worst| worst.min(margin)));
        let at = at - self.origin;
        let violations = self.findings[Severity::Violation as usize].iter_mut();
        let mut latest = violations.rev().take_while(|it| it.at >= at);
        if let Some(finding) = latest.find(|it| it.at == at && it.rule == rule.name) {
            finding.message = reading.broken(rule, &cause());
            (finding.measured, finding.limit) = reading.times();
            finding.interval = Some(reading.interval(self.origin));
        }
    }

    fn record(
        &mut self,
        severity: Severity,
        check: Check,
        at: Time,
        reading: Option<Reading>,
        message: impl FnOnce() -> String,
    ) {
        let (entry, index) = (&mut self.entries[check as usize], severity as usize);
        entry.found[index] += 1;
        let Some(rule) = entry.rule.filter(|_| entry.kept[index] < KEPT) else {
            return;
        };
        entry.kept[index] += 1;
        let (measured, limit) = reading.map_or((None, None), Reading::times);
        let finding = Finding {
            rule: rule.name,
            at: at - self.origin,
            message: message(),
            measured,
            limit,
            interval: reading.map(|it| it.interval(self.origin)),
        };
        let list = &mut self.findings[index];
        list.insert(list.partition_point(|it| it.at <= finding.at), finding);
    }

    pub fn findings(&self, severity: Severity) -> &[Finding] {
        &self.findings[severity as usize]
    }

    pub fn keep_more(&mut self, name: &str) {
        for entry in self.entries.iter_mut() {
            if (entry.rule).is_some_and(|rule| rule.name.eq_ignore_ascii_case(name)) {
                entry.kept = [0; 2];
            }
        }
    }

    pub fn tallies(&self) -> impl Iterator<Item = Tally> {
        self.rules.iter().map(|&(rule, hidden)| {
            use Check::{AddressAccess, ReadAccess, ReadHold, Release};
            let entry = self.entries[rule.check as usize];
            // These still fail on a trace that someone has edited.
            let cannot_fail = self.is_simulated
                && matches!(rule.check, AddressAccess | ReadAccess | ReadHold | Release)
                && entry.found == [0; 2];
            let hidden = hidden.or(cannot_fail.then_some(NO_DELAYS));
            let entry = Some(entry).filter(|_| hidden.is_none()).unwrap_or_default();
            Tally {
                rule,
                checked: entry.checked,
                worst_margin: entry.worst,
                violations: entry.found[Severity::Violation as usize],
                warnings: entry.found[Severity::Warning as usize],
                hidden,
            }
        })
    }
}
