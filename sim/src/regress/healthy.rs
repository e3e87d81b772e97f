//! No diagnosis may fire on the regression's legal traffic, live or read back from its trace.

use super::{Case, cases, in_parallel};
use crate::capture::{self, Recording, Request};
use crate::instruments::Instruments;
use crate::script::{Action, Expectation};
use crate::trace::{Options, Scan, Trace};
use anyhow::Result;
use vfd_model::Checker;
use vfd_spec::rules::Check::{self, *};

const DIAGNOSES: [Check; 8] = [
    ClockIdlesHigh,
    Glitch,
    InvertedLine,
    LineOrder,
    RowAsPosition,
    StuckLine,
    Utf8,
    WrongFormat,
];

fn is_legal(case: &Case) -> bool {
    let errs_on_purpose = |action: &Action| match action {
        Action::Expect(Expectation::Violation(_)) => true,
        Action::Expect(Expectation::Warning(rule)) => ["glitch", "break"].contains(&rule.as_str()),
        _ => false,
    };
    let mut lines = case.script.lines.iter();
    !case.script.allows_violations && !lines.any(|it| errs_on_purpose(&it.action))
}

/// Those that fired, and those that were tried.
fn diagnoses(case: &Case) -> Result<(Vec<String>, Vec<Check>)> {
    let folder = tempfile::tempdir()?;
    let (path, mut options) = (folder.path().join("a.vcd"), Options::whole_run(Scan::None));
    options.decoded = false;
    let mut rig = (case.judge(Instruments {
        trace: Some(Trace::create(&path, &case.config, options)?),
        ..Instruments::default()
    }))
    .rig;
    (rig.probe.trace.take()).map_or(Ok(()), |it| it.finish(rig.now()))?;
    let recording = Recording::new("the trace", capture::open(&path)?, None)?;
    let replay = capture::check(&recording, case.config.module().into(), &Request::default())?;
    let (mut fired, mut tried) = (Vec::new(), Vec::new());
    for checker in [&rig.checker, &replay.checker] {
        let tallies = Checker::tallies(checker).into_iter();
        for tally in tallies.filter(|it| it.checked > 0 && DIAGNOSES.contains(&it.rule.check)) {
            let all = checker.violations().iter().chain(checker.warnings());
            let module = case.config.module().name();
            let own = all.filter(|it| it.rule == tally.rule.name);
            fired.extend(own.map(|it| format!("{module} {}: {it}", case.name)));
            tried.push(tally.rule.check);
        }
    }
    Ok((fired, tried))
}

#[test]
fn no_diagnosis_fires_on_legal_traffic() {
    let mut cases = cases(|_| true, None, Some(1)).unwrap();
    cases.retain(is_legal);
    let (fired, tried): (Vec<_>, Vec<_>) =
        in_parallel(&cases, diagnoses).unwrap().into_iter().unzip();
    assert!(fired.concat().is_empty(), "{:#?}", fired.concat());
    for check in DIAGNOSES {
        assert!(
            tried.iter().any(|it| it.contains(&check)),
            "{check:?} was never tried"
        );
    }
}
