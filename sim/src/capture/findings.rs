//! All that a replay has found, as JSON or for people.

use super::listing::Line;
use super::mapping::Mapping;
use super::read::{Format, Recording};
use super::replay::{Plan, Replay, Start};
use super::wire::{self, Wire};
use crate::report::{Report, nanoseconds};
use crate::wording::{BAD, DOUBTFUL, grouped, printable};
use anstyle::Style;
use anyhow::{Context, Result};
use serde_json::{Map, Value, json};
use vfd_model::internal::Tally;
use vfd_model::{Checker, Pin, Port, Time};

const TITLE: Style = Style::new().bold();

pub struct Findings {
    pub report: Report,
    pub checker: Checker,
    name: String,
    format: Format,
    end: Time,
    sample_period: Time,
    from_power_up: bool,
    /// Each pin, and its signal.
    mapped: Vec<(String, String)>,
    /// Each pin, and its level if it is an input.
    unconnected: Vec<(Pin, Option<bool>)>,
    notes: Vec<String>,
    first_lines: Vec<Line>,
    lines_left_out: u64,
    last_lines: Vec<Line>,
}

impl Findings {
    pub(super) fn new(
        recording: &Recording,
        plan: &Plan,
        mapping: &Mapping,
        mut replay: Replay,
        end: Time,
        notes: Vec<String>,
    ) -> Result<Findings> {
        let warnings = (replay.finish(end, recording.header.label.is_some()))
            .with_context(|| recording.name.clone())?;
        let mut rig = replay.rig;
        rig.probe.finish()?;
        let (listing, picture) = (std::mem::take(&mut rig.probe), rig.model().picture());
        let mut report = Report::new(&rig, picture);
        report.warnings.extend(warnings);
        (report.reads, report.time_ns) = (listing.reads, end.as_ns());
        let idle = mapping.idle(&plan.config);
        let level = |pin| (pin != Pin::Busy).then(|| idle & wire::mask(pin) != 0);
        let unconnected = mapping.unconnected(&plan.config).into_iter();
        let is_shown = |wire| {
            !matches!(
                wire,
                Wire::HiddenData | Wire::PowerCycle | Wire::Fast | Wire::CoreReset
            )
        };
        let links = mapping.links.iter().filter(|it| is_shown(it.wire));
        Ok(Findings {
            report,

            checker: rig.checker,

            name: recording.name.clone(),
            format: recording.format,
            end,
            sample_period: plan.sample_period,
            from_power_up: plan.start == Start::PowerUp,
            mapped: links
                .map(|it| (it.wire.to_string(), it.source.clone()))
                .collect(),
            unconnected: unconnected.map(|pin| (pin, level(pin))).collect(),
            notes,
            first_lines: listing.first,
            lines_left_out: listing.left_out,
            last_lines: listing.last.into(),
        })
    }

    pub(super) fn warns_of(&self, rule: &str) -> bool {
        self.checker.warnings().iter().any(|it| it.rule == rule)
    }

    pub fn json(&self) -> Result<Value> {
        let rule = |it: Tally| {
            let margin = it.worst_margin.map(|it| it.as_ps());
            json!({
                "rule": it.rule.name,
                "meaning": it.rule.meaning,
                "side": it.rule.side.to_string(),
                "limit": it.rule.limit.to_string(),
                "source": it.rule.source,
                "grade": it.rule.grade.to_string(),
                "checked": it.checked,
                "worst_margin_ns": margin.map(|ps| match ps % 1000 {
                    0 => json!(ps / 1000),
                    _ => json!(ps as f64 / 1e3),
                }),
                "violations": it.violations,
                "warnings": it.warnings,
            })
        };
        let mapped = self.mapped.iter().map(|(pin, it)| (pin.clone(), json!(it)));
        let unconnected =
            (self.unconnected.iter()).map(|(pin, it)| (pin.to_string(), json!(it.map(u8::from))));
        let more = json!({
            "capture": {
                "format": self.format,
                "port": self.report.config.port().name(),
                "from_power_up": self.from_power_up,
                "sample_period_ns": nanoseconds(self.sample_period),
            },
            "pins": mapped.collect::<Map<_, _>>(),
            "unconnected": unconnected.collect::<Map<_, _>>(),
            "notes": self.notes,
            "rules": self.checker.tallies().into_iter().map(rule).collect::<Vec<_>>(),
            "listing": self.first_lines.iter().chain(&self.last_lines).collect::<Vec<_>>(),
            "listing_left_out": self.lines_left_out,
        });
        let mut all = serde_json::to_value(&self.report)?;
        if let (Value::Object(all), Value::Object(more)) = (&mut all, more) {
            all.extend(more);
        }
        Ok(all)
    }

    /// What comes before the display: the capture, the listing and the rules.
    pub fn details(&self) -> String {
        let mut lines = self.facts();
        lines.push(format!("\n{TITLE}Listing{TITLE:#}"));
        let text = |line: &Line| printable(&line.to_string());
        lines.extend(self.first_lines.iter().map(text));
        if self.lines_left_out > 0 {
            let count = grouped(self.lines_left_out);
            lines.push(format!(
                "  ... {count} lines are left out; --listing FILE writes them all"
            ));
        }
        lines.extend(self.last_lines.iter().map(text));
        lines.push(format!("\n{TITLE}Rules{TITLE:#}"));
        lines.extend(rules(&self.checker.tallies()));
        lines.join("\n") + &format!("\n\n{TITLE}Display{TITLE:#}")
    }

    pub fn verdict(&self) -> String {
        let tallies = self.checker.tallies();
        let violations: u64 = tallies.iter().map(|it| it.violations).sum();
        let exercised = tallies.iter().filter(|it| it.checked > 0).count();
        let found = match violations {
            0 => "no violation".into(),
            1 => "1 violation".into(),
            _ => format!("{} violations", grouped(violations)),
        };
        format!(
            "{found}; {exercised} of {} rules were exercised",
            tallies.len()
        )
    }

    fn facts(&self) -> Vec<String> {
        let mut lines = Vec::new();
        let config = &self.report.config;
        let sampling = match self.sample_period {
            Time::ZERO if self.format == Format::Csv => {
                "times taken as exact; give the analyser's --sample-period".into()
            }
            Time::ZERO => "times taken as exact".into(),
            period => format!("a sample every {period}"),
        };
        let mut port = format!("{} port", config.port());
        if config.port() == Port::Serial && config.spec().uart.is_some() {
            port += &format!(", {} baud, parity {}", config.baud(), config.parity());
        } else if config.spec().has_bus_jumpers() {
            port += &format!(", {} bus", config.bus());
        }
        let start = ["ready at time 0", "powered up at time 0"][usize::from(self.from_power_up)];
        let mapped = self.mapped.iter().map(|(pin, signal)| {
            let name = signal
                .strip_prefix("vfd.")
                .and_then(|it| it.rsplit('.').next());
            if name == Some(pin) {
                pin.clone()
            } else {
                format!("{pin}={signal}")
            }
        });
        let unconnected = self.unconnected.iter().map(|&(pin, level)| match level {
            None => format!("{pin} (not checked)"),
            Some(false) if pin == Pin::CsN => format!("{pin} (low: selected)"),
            Some(high) => format!("{pin} ({})", if high { "high" } else { "low" }),
        });
        let facts = [
            (
                "capture",
                format!("{}, {}, {sampling}", self.name, self.end),
            ),
            (
                "module",
                format!("{}, {port}, {start}", config.module().name()),
            ),
            ("pins", mapped.collect::<Vec<_>>().join(" ")),
            ("unconnected", unconnected.collect::<Vec<_>>().join(", ")),
        ];
        let notes = self.notes.iter().map(|note| ("note", note.clone()));
        for (label, fact) in facts.into_iter().chain(notes).filter(|it| !it.1.is_empty()) {
            lines.push(format!("{TITLE}{label:<12}{TITLE:#}{}", printable(&fact)));
        }
        lines
    }
}

fn rules(tallies: &[Tally]) -> Vec<String> {
    let mut lines = Vec::new();
    let (checked, idle): (Vec<&Tally>, Vec<&Tally>) = tallies.iter().partition(|it| it.checked > 0);
    let widest = |width: fn(&Tally) -> usize| checked.iter().map(|it| width(it)).max().unwrap_or(0);
    let names = widest(|it| it.rule.name.len());
    let limits = widest(|it| it.rule.limit.to_string().len());
    for tally in &checked {
        let style = match tally {
            _ if tally.violations > 0 => BAD,
            _ if tally.warnings > 0 => DOUBTFUL,
            _ => Style::new(),
        };
        let (name, side, limit) = (tally.rule.name, tally.rule.side, tally.rule.limit);
        lines.push(format!(
            "  {style}{name:<names$}  {side:<6}  {limit:<limits$}  {tally}{style:#}"
        ));
    }
    let mut reasons: Vec<(String, Vec<&str>)> = Vec::new();
    for tally in idle {
        let reason = tally.to_string();
        match reasons.iter_mut().find(|it| it.0 == reason) {
            Some((_, names)) => names.push(tally.rule.name),
            None => reasons.push((reason, vec![tally.rule.name])),
        }
    }
    for (reason, names) in reasons {
        lines.push(format!("  {reason}\n    {}", names.join(", ")));
    }
    lines
}
