//! All that a replay has found, as a report.

use super::mapping::{Link, Mapping};
use super::read::{Format, Recording};
use super::replay::{Plan, Replay, Start};
use super::wire::{self, Wire};
use crate::report::page::{self, Pins};
use crate::report::{Report, module_in_words, nanoseconds};
use anyhow::{Context, Result};
use serde_json::{Map, Value, json};
use std::ops::ControlFlow;
use vfd_model::internal::Tally;
use vfd_model::{Checker, Pin, Time};

pub struct Findings {
    pub report: Report,
    pub checker: Checker,
    mapping: Mapping,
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
        let mut report = Report::new(&rig, rig.model().picture());
        report.warnings.extend(warnings);
        report.listing = rig.probe.finish()?;
        (report.reads, report.time_ns) = (rig.probe.reads, end.as_ns());
        report.notes = notes;
        let lines = mapping.links.iter().flat_map(|it| lines_of(it, recording));
        report.pins = lines.collect();
        let pins = PinList::new(plan, mapping);
        report.facts = facts(recording, plan, &pins, end);
        report.more = more_keys(recording, plan, &pins, &report);
        Ok(Findings {
            report,
            checker: rig.checker,
            mapping: mapping.clone(),
        })
    }

    pub(super) fn warns_of(&self, rule: &str) -> bool {
        self.checker.warnings().iter().any(|it| it.rule == rule)
    }

    pub fn json(&self) -> Result<Value> {
        let (mut json, lines) = (self.report.json()?, &self.report.listing);
        json["listing"] = json!(Vec::from_iter(lines.first.iter().chain(&lines.last)));
        json["listing_left_out"] = lines.left_out.into();
        Ok(json)
    }

    /// The report as a page. For the findings' waveforms, this reads the recording again.
    pub fn html(&self, recording: &Recording) -> Result<String> {
        let idle = self.mapping.idle(&self.report.config);
        page::html(&self.report, Mapped(recording, &self.mapping, idle))
    }
}

/// With the levels of the wires that no signal gives.
struct Mapped<'a>(&'a Recording, &'a Mapping, u64);

impl Pins for Mapped<'_> {
    fn recorded(&self) -> u64 {
        self.1.recorded()
    }

    fn play(self, step: &mut dyn FnMut(Time, u64) -> ControlFlow<()>) -> Result<()> {
        let Mapped(recording, mapping, idle) = self;
        let _ = step(Time::ZERO, idle);
        let read = recording.read(&mapping.taps(), &mut |at, it| step(at, it.or(idle)));
        read.map(drop)
    }
}

/// Each line of a link, with its source as `--map` takes it.
fn lines_of(link: &Link, recording: &Recording) -> Vec<(String, String)> {
    if link.wire != Wire::Pin(Pin::D) {
        return vec![(link.wire.to_string(), link.source.clone())];
    }
    let chosen = || {
        let (name, indices) = link.source.strip_suffix(']')?.rsplit_once('[')?;
        let (top, bottom) = indices.split_once(':')?;
        Some((name, top.parse().ok()?, bottom.parse().ok()?))
    };
    let whole = || {
        let mut signals = recording.header.signals.iter();
        let (first, last) =
            (signals.find(|it| it.path() == link.source.trim_start_matches('!')))?.range;
        Some((link.source.as_str(), first.max(last), first.min(last)))
    };
    let lines = whole()
        .or_else(chosen)
        .map(|(name, top, bottom): (&str, i64, i64)| {
            let index = move |bit: i64| bottom + bit * (top - bottom).signum();
            (0..8).map(move |bit| (format!("d{bit}"), format!("{name}[{}]", index(bit))))
        });
    lines.into_iter().flatten().collect()
}

struct PinList {
    /// Each pin, and its signal.
    mapped: Vec<(String, String)>,
    /// Each pin, and its level if it is an input.
    unconnected: Vec<(Pin, Option<bool>)>,
}

impl PinList {
    fn new(plan: &Plan, mapping: &Mapping) -> PinList {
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
        PinList {
            mapped: (links.map(|it| (it.wire.to_string(), it.source.clone()))).collect(),
            unconnected: unconnected.map(|pin| (pin, level(pin))).collect(),
        }
    }
}

fn more_keys(
    recording: &Recording,
    plan: &Plan,
    pins: &PinList,
    report: &Report,
) -> Map<String, Value> {
    let rule = |it: &Tally| {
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
    let mapped = pins.mapped.iter().map(|(pin, it)| (pin.clone(), json!(it)));
    let unconnected =
        (pins.unconnected.iter()).map(|(pin, it)| (pin.to_string(), json!(it.map(u8::from))));
    let capture = json!({
        "format": recording.format,
        "port": plan.config.port().name(),
        "from_power_up": plan.start == Start::PowerUp,
        "sample_period_ns": nanoseconds(plan.sample_period),
    });
    let keys = [
        ("capture", capture),
        ("pins", Value::Object(mapped.collect())),
        ("unconnected", Value::Object(unconnected.collect())),
        ("rules", report.tallies.iter().map(rule).collect()),
    ];
    Map::from_iter(keys.map(|(key, value)| (key.into(), value)))
}

fn facts(
    recording: &Recording,
    plan: &Plan,
    pins: &PinList,
    end: Time,
) -> Vec<(&'static str, String)> {
    let sampling = match plan.sample_period {
        Time::ZERO if recording.format == Format::Csv => {
            "times taken as exact; give the analyser's --sample-period".into()
        }
        Time::ZERO => "times taken as exact".into(),
        period => format!("a sample every {period}"),
    };
    let start = match plan.start {
        Start::PowerUp => "powered up at time 0",
        _ => "ready at time 0",
    };
    let mapped = pins.mapped.iter().map(|(pin, signal)| {
        let name = signal
            .strip_prefix("vfd.")
            .and_then(|it| it.rsplit('.').next());
        if name == Some(pin) {
            pin.clone()
        } else {
            format!("{pin}={signal}")
        }
    });
    let unconnected = pins.unconnected.iter().map(|&(pin, level)| match level {
        None => format!("{pin} (not checked)"),
        Some(false) if pin == Pin::CsN => format!("{pin} (low: selected)"),
        Some(high) => format!("{pin} ({})", if high { "high" } else { "low" }),
    });
    let facts = [
        ("capture", format!("{}, {end}, {sampling}", recording.name)),
        (
            "module",
            format!("{}, {start}", module_in_words(&plan.config)),
        ),
        ("pins", mapped.collect::<Vec<_>>().join(" ")),
        ("unconnected", unconnected.collect::<Vec<_>>().join(", ")),
    ];
    facts.into_iter().filter(|it| !it.1.is_empty()).collect()
}
