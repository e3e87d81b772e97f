//! Finding signals: by what the user typed, and by names that speak for themselves.

use super::read::Signal;
use super::wire::Wire;
use anyhow::{Result, bail};
use vfd_model::{Config, Pin};
use vfd_spec::suggestion;

const LISTED: usize = 40;
const PREFIXES: [&str; 12] = [
    "vfd", "lcd", "disp", "display", "host", "bus", "uart", "pin", "tb", "i", "o", "io",
];
const SUFFIXES: [&str; 5] = ["i", "o", "io", "in", "pin"];

/// The wire that a signal's name speaks for, and how faintly: 0 for the wire's own name.
pub fn meaning(signal: &Signal, config: &Config) -> Option<(Wire, u8)> {
    let name = signal
        .name
        .to_lowercase()
        .replace(['[', ']', '(', ')', '<', '>'], "");
    let (pin, faintness) = match (Pin::from_name(&name), name.as_str()) {
        (Some(pin), _) => (pin, if pin.to_string() == name { 0 } else { 2 }),
        (None, "d_in") => (Pin::D, 1),
        (None, _) => {
            let bare = without_affixes(&name);
            (
                Pin::from_name(&bare).or(Pin::from_name(&bare.replace(['_', ' '], "")))?,
                3,
            )
        }
    };
    // E and R/W on an Intel bus mean that --bus is missing, not that E is RD.
    let is_foreign = matches!(pin, Pin::E | Pin::Rw) && !config.bus().uses_enable();
    let wire = Wire::on_connector(pin, config).filter(|_| !is_foreign)?;
    let faintness = faintness + 4 * u8::from(wire != Wire::Pin(pin));
    (signal.width() == u64::from(wire.width())).then_some((wire, faintness))
}

fn without_affixes(name: &str) -> String {
    let mut words: &[&str] = &name.split(['_', ' ', '-']).collect::<Vec<_>>();
    loop {
        words = match words {
            [first, rest @ ..] if !rest.is_empty() && PREFIXES.contains(first) => rest,
            [rest @ .., last] if !rest.is_empty() && SUFFIXES.contains(last) => rest,
            _ => return words.join("_"),
        }
    }
}

/// Whether it is one line with one of these names.
pub fn is_called(signal: &Signal, names: &[&str]) -> bool {
    signal.width() == 1 && names.contains(&without_affixes(&signal.name.to_lowercase()).as_str())
}

pub fn depth(signal: &Signal) -> usize {
    signal.scope.matches('.').count()
}

/// The signal of this name, with as many of its scopes as tell it from the others.
pub fn find<'a>(signals: &'a [Signal], name: &str) -> Result<Option<&'a Signal>> {
    let ends_so = |signal: &&Signal| {
        let (path, name) = (signal.path().to_lowercase(), name.to_lowercase());
        (path.strip_suffix(&name)).is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
    };
    let rank = |signal: &Signal| (!signal.path().ends_with(name), depth(signal));
    let mut found: Vec<&Signal> = signals.iter().filter(ends_so).collect();
    let best = found.iter().map(|it| rank(it)).min();
    found.retain(|it| Some(rank(it)) == best);
    if found.iter().any(|it| it.net != found[0].net) {
        bail!(
            "{name:?} could be any of {}; give its scope too",
            list(found)
        );
    }
    Ok(found.first().copied())
}

pub fn not_found(signals: &[Signal], name: &str) -> anyhow::Error {
    let names = signals.iter().take(1000).map(|it| it.name.as_str());
    let hint = suggestion(name, names);
    anyhow::anyhow!(
        "there is no signal {name:?}.{hint} The signals are: {}",
        list(signals)
    )
}

/// The outermost first.
pub fn list<'a>(signals: impl IntoIterator<Item = &'a Signal>) -> String {
    let mut signals: Vec<&Signal> = signals.into_iter().collect();
    signals.sort_by_key(|it| depth(it));
    let spell = |it: &&Signal| match it.range {
        _ if it.width() == 1 => it.path(),
        (first, last) => format!("{}[{first}:{last}]", it.path()),
    };
    let mut names: Vec<String> = signals.iter().take(LISTED).map(spell).collect();
    names.extend((signals.len() > LISTED).then(|| format!("and {} more", signals.len() - LISTED)));
    names.join(", ")
}
