//! Every limit here is copied from the datasheets, and none from the rule table.

mod diagnoses;
mod host_pairs;
mod lines;
mod module_pairs;
mod reports;
mod short_signs;
mod wave;

use super::Tally;
use super::rules::SECTIONS;
use wave::play;

/// A wave that only just keeps a rule, and one that only just breaks it.
struct Pair {
    setup: &'static str,
    rule: &'static str,
    at_limit: String,
    past: String,
    /// Whether they differ by 1 ns in a time that the rule measures.
    is_timed: bool,
}

fn at_least(
    setup: &'static str,
    rule: &'static str,
    ns: i64,
    wave: impl Fn(i64) -> String,
) -> Pair {
    Pair {
        is_timed: true,
        ..twins(setup, rule, wave(ns), wave(ns - 1))
    }
}

fn at_most(setup: &'static str, rule: &'static str, ns: i64, wave: impl Fn(i64) -> String) -> Pair {
    at_least(setup, rule, -ns, |ns| wave(-ns))
}

fn twins(
    setup: &'static str,
    rule: &'static str,
    clean: impl Into<String>,
    faulty: impl Into<String>,
) -> Pair {
    Pair {
        setup,
        rule,
        at_limit: clean.into(),
        past: faulty.into(),
        is_timed: false,
    }
}

fn pairs() -> impl Iterator<Item = Pair> {
    host_pairs::all().chain(module_pairs::all())
}

fn tally(setup: &str, wave: &str, rule: &str) -> Tally {
    let mut tallies = play(setup, wave).tallies().into_iter();
    let found = tallies.find(|tally| tally.rule.name == rule);
    found.unwrap_or_else(|| panic!("{setup} has no rule {rule}"))
}

fn margin_ps(tally: &Tally) -> i64 {
    tally.worst_margin.map_or(i64::MAX, |margin| margin.as_ps())
}

#[test]
fn every_rule_passes_at_its_limit() {
    let failures: Vec<String> = pairs()
        .filter_map(|pair| {
            let tally = tally(pair.setup, &pair.at_limit, pair.rule);
            let is_at_limit = !pair.is_timed || (0..1_000).contains(&margin_ps(&tally));
            let passes = tally.checked > 0 && tally.violations + tally.warnings == 0;
            (!(passes && is_at_limit)).then(|| format!("{} {}: {tally}", pair.setup, pair.rule))
        })
        .collect();
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
fn every_rule_fails_just_past_its_limit() {
    let failures: Vec<String> = pairs()
        .filter_map(|pair| {
            let tally = tally(pair.setup, &pair.past, pair.rule);
            let is_just_past = !pair.is_timed || (-1_000..0).contains(&margin_ps(&tally));
            let fails = match tally.rule.limit {
                super::Limit::Warning => tally.warnings > 0 && tally.violations == 0,
                _ => tally.violations > 0,
            };
            (!(fails && is_just_past)).then(|| format!("{} {}: {tally}", pair.setup, pair.rule))
        })
        .collect();
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
fn every_rule_has_a_pair_of_tests() {
    let covers = |pair: &Pair, rule: &'static super::Rule| {
        pair.rule == rule.name
            && (pair.is_timed || rule.time().is_none())
            && super::Rule::all(&wave::config(pair.setup)).any(|it| std::ptr::eq(it, rule))
    };
    let pairs: Vec<Pair> = pairs().collect();
    for section in SECTIONS {
        for rule in section.rules {
            let is_covered = pairs.iter().any(|pair| covers(pair, rule));
            assert!(is_covered, "{}: {} has no pair", section.title, rule.name);
        }
    }
}
