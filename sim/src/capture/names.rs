//! Finding signals: by what the user typed, and by names that speak for themselves.

use super::read::{Kind, Signal, title};
use super::wire::Wire;
use anyhow::{Result, bail};
use vfd_model::{Config, Pin};
use vfd_spec::suggestion;

const LISTED: usize = 40;
const DISPLAY: [&str; 4] = ["vfd", "lcd", "disp", "display"];
const PREFIXES: [&str; 8] = ["host", "bus", "uart", "pin", "tb", "i", "o", "io"];
/// The last three are Vivado's.
const SUFFIXES: [&str; 8] = ["i", "o", "io", "in", "pin", "obuf", "ibuf", "iobuf"];
/// A pin's names that any design may have for a signal of its own.
#[rustfmt::skip]
const COMMON: [&str; 15] = [
    "data", "wr", "write", "rd", "read", "cs", "sel", "en", "enable", "load", "busy", "reset", "rst",
    "reset_n", "rst_n",
];
pub const SERIAL_NAMES: [&str; 6] = ["rx", "tx", "txd", "serial", "uart", "sout"];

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
    let is_the_uarts = name.contains("uart") && pin != Pin::Rxd;
    let wire = Wire::on_connector(pin, config).filter(|_| !is_foreign && !is_the_uarts)?;
    let faintness = faintness + 4 * u8::from(wire != Wire::Pin(pin));
    (signal.width() == u64::from(wire.width())).then_some((wire, faintness))
}

fn without_affixes(name: &str) -> String {
    let is_prefix = |word: &&str| DISPLAY.contains(word) || PREFIXES.contains(word);
    let mut words: &[&str] = &name.split(['_', ' ', '-']).collect::<Vec<_>>();
    loop {
        words = match words {
            [first, rest @ ..] if !rest.is_empty() && is_prefix(first) => rest,
            [rest @ .., last] if !rest.is_empty() && SUFFIXES.contains(last) => rest,
            _ => return words.join("_"),
        }
    }
}

/// Whether its name says that it is a display's, as `vfd_busy` does.
pub fn names_the_display(signal: &Signal) -> bool {
    let name = signal.name.to_lowercase();
    name.split(['_', ' ', '-']).any(|it| DISPLAY.contains(&it))
}

pub fn is_common(signal: &Signal) -> bool {
    COMMON.contains(&without_affixes(&signal.name.to_lowercase()).as_str())
}

/// Whether it is one line with one of these names.
pub fn is_called(signal: &Signal, names: &[&str]) -> bool {
    signal.width() == 1 && names.contains(&without_affixes(&signal.name.to_lowercase()).as_str())
}

pub fn depth(signal: &Signal) -> usize {
    signal.scope.matches(title::SCOPE_ENDS).count()
}

/// The signal of this name, with as many of its scopes as tell it from the others.
pub fn find<'a>(signals: &'a [Signal], name: &str) -> Result<Option<&'a Signal>> {
    let rank = |it: &Signal| {
        (
            !it.path().ends_with(name),
            depth(it),
            it.kind == Kind::Volts,
        )
    };
    let mut found: Vec<&Signal> = signals.iter().filter(|it| it.answers_to(name)).collect();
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
