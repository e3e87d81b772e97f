//! Each case's trace is read back as `vfd check` would read it, and must tell the same story.

use super::Case;
use crate::capture::{self, Recording, Request};
use crate::instruments::Instruments;
use crate::trace::{Options, Scan, Trace};
use anyhow::Result;
use std::path::Path;
use vfd_model::{Bus, Config, Port, Rig};

/// The strings of a longer script would be most of the folder.
const LINES_WORTH_DECODING: usize = 200;

#[derive(Default)]
pub struct ReadBack {
    pub problems: Vec<String>,
    pub rules_checked: u64,
}

/// The scan is the same on every port, so one random case a module carries its pins.
pub fn start(case: &Case, path: &Path) -> Result<Trace> {
    let is_factory_port = (case.config.port(), case.config.bus()) == (Port::Parallel, Bus::Intel);
    let has_scan = case.seed.is_some() && !case.script.allows_violations && is_factory_port;
    let options = Options {
        decoded: case.script.lines.len() <= LINES_WORTH_DECODING,
        ..Options::whole_run(if has_scan { Scan::Brief } else { Scan::None })
    };
    Trace::create(path, &case.config, options)
}

pub fn finish(case: &Case, rig: &mut Rig<Instruments>, path: &Path) -> Result<ReadBack> {
    let Some(trace) = rig.probe.trace.take() else {
        return Ok(ReadBack::default());
    };
    trace.finish(rig.now())?;
    Ok(match compare(case, rig, path) {
        Ok(read_back) => read_back,
        Err(error) => ReadBack {
            problems: vec![format!("{error:#}")],
            rules_checked: 0,
        },
    })
}

fn compare(case: &Case, live: &Rig<Instruments>, path: &Path) -> Result<ReadBack> {
    let factory = Config::from(case.config.module());
    let recording = Recording::new(&path.display().to_string(), capture::open(path)?, None)?;
    let replay = capture::check(&recording, factory, &Request::default())?;
    let (model, trace) = (live.model(), path.display());
    let mut problems = Vec::new();
    if (&replay.report.text, &replay.report.codes) != (&model.text(), &model.codes()) {
        let (replayed, shown) = (&replay.report.text, model.text());
        problems.push(format!(
            "{trace} replays as {replayed:?}, but the run showed {shown:?}"
        ));
    }
    let tallies = live.checker.tallies();
    let found_live = |rule| {
        tallies
            .iter()
            .find(|it| it.rule == rule)
            .map_or(0, |it| it.violations)
    };
    for tally in replay.checker.tallies() {
        if !case.script.allows_violations && tally.violations > found_live(tally.rule) {
            let mut findings = replay.checker.violations().iter();
            let first = findings.find(|it| it.rule == tally.rule.name);
            let first = first.map_or(tally.rule.name.into(), ToString::to_string);
            problems.push(format!(
                "{trace} has a violation that the run had not: {first}"
            ));
        }
    }
    Ok(ReadBack {
        problems,
        rules_checked: replay.checker.checks(),
    })
}
