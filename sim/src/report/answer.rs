//! The first lines of a report: the verdict, the likely cause, and how to see what the host meant.

use super::Report;
use super::causes::Group;
use crate::wording::{counted, shell_word};
use serde::Serialize;
use vfd_model::internal::{Fix, Misreading, quoted};
use vfd_model::{Config, Pin};

/// Options that a second look must not repeat, and whether each takes a value.
const OUTPUT_OPTIONS: [(&str, bool); 12] = [
    ("--json", false),
    ("--html", true),
    ("--png", true),
    ("--gif", true),
    ("--listing", true),
    ("--device", true),
    ("--vcd", true),
    ("--vcd-from", true),
    ("--vcd-to", true),
    ("--vcd-scan", true),
    ("--vcd-plain", false),
    ("--rules", false),
];
const BYTES_IN_A_COMMAND: usize = 200;

#[derive(Debug, Serialize)]
pub struct Answer {
    pub passed: bool,
    pub verdict: String,
    /// The rule of the likely cause, and its message.
    pub rule: Option<&'static str>,
    pub cause: Option<String>,
    /// The first bytes that the host sent, if the module took them for others.
    pub sent: Option<Vec<u8>>,
    /// A command that shows them as they were meant.
    pub command: Option<String>,
}

impl Answer {
    pub fn new(report: &Report, groups: &[Group]) -> Answer {
        let all = || {
            groups
                .iter()
                .flat_map(|it| it.consequences.iter().chain([it]))
        };
        let is_expected = |it: &Group| it.entries.iter().all(|it| it.is_expected);
        let count = |is_it: &dyn Fn(&Group) -> bool| -> u64 {
            all().filter(|it| is_it(it)).map(|it| it.count).sum()
        };
        let entries = all()
            .filter(|it| it.is_violation)
            .flat_map(|it| &it.entries);
        let some_expected = entries.filter(|it| it.is_expected).count() as u64;
        // Where all that were kept of a rule are expected, so are those that were only counted.
        let wholly = |it: &Group| it.is_violation && is_expected(it);
        let not_kept = all()
            .filter(|it| wholly(it))
            .map(|it| it.count.saturating_sub(it.entries.len() as u64));
        let expected = some_expected + not_kept.sum::<u64>();
        let violations = count(&|it| it.is_violation).saturating_sub(expected);
        let (warnings, failures) = (count(&|it| !it.is_violation), report.failures.len() as u64);
        let counts = [
            (violations, "violation"),
            (failures, "failed expectation"),
            (expected, "expected violation"),
            (warnings, "warning"),
        ];
        let counts = counts.iter().filter(|it| it.0 > 0);
        let counts = Vec::from_iter(counts.map(|&(count, what)| counted(count, what))).join(", ");
        let passed = violations + failures == 0;
        let cause = groups
            .iter()
            .find(|it| !is_expected(it) || !it.consequences.iter().all(is_expected));
        // A warning need not be why an expectation failed.
        let cause = cause.filter(|_| violations > 0 || failures == 0);
        let misreading = report.misreading.as_ref();
        Answer {
            passed,
            verdict: match passed {
                false => format!("Failed: {counts}."),
                true if counts.is_empty() => "Passed: no violation, and no warning.".into(),
                true if expected > 0 => format!("Passed, with {counts}."),
                true => format!("No violation, but {counts}."),
            },
            rule: cause.map(|it| it.first().rule),
            cause: (cause.map(|it| {
                let unexpected = it.entries.iter().find(|it| !it.is_expected);
                unexpected.copied().unwrap_or(it.first()).message.clone()
            }))
            .or(report.failures.first().cloned()),
            sent: misreading.map(|it| it.sent.clone()),
            command: misreading.map(|it| command(report, it)),
        }
    }

    /// The sentence after the verdict.
    pub fn likely_cause(&self) -> Option<String> {
        let cause = self.cause.as_ref()?;
        Some(match self.passed || self.rule.is_none() {
            true => cause.clone(),
            false => format!("Likely cause: {cause}"),
        })
    }

    /// The sentence before the command.
    pub fn what_was_sent(&self) -> Option<String> {
        let sent = quoted(self.sent.as_ref()?);
        Some(format!("The host was sending {sent}, as this shows:"))
    }
}

/// The same command with the settings or pins put right, or else one that plays the bytes.
fn command(report: &Report, misreading: &Misreading) -> String {
    let options = options(report, misreading.fix).filter(|_| !report.command.is_empty());
    let words = match options {
        Some(options) => amended(&report.command, &options),
        None => {
            let program = report.command.first().map_or("vfd", String::as_str);
            let text = as_text_option(&misreading.sent, &report.config);
            let words = [program, "run", report.module, "--text", &text];
            words.map(String::from).into()
        }
    };
    Vec::from_iter(words.iter().map(|it| shell_word(it))).join(" ")
}

/// None if the module has no such jumpers, or the command no such pins.
fn options(report: &Report, fix: Fix) -> Option<Vec<(&'static str, String)>> {
    let config = &report.config;
    let map = |pin: Pin, from: Pin, inverted: bool| {
        let source = source(&report.pins, from)?;
        let source = match source.strip_prefix('!') {
            _ if !inverted => source.into(),
            Some(plain) => plain.into(),
            None => format!("!{source}"),
        };
        Some(("--map", format!("{pin}={source}")))
    };
    let mut options = Vec::new();
    match fix {
        Fix::Format {
            baud,
            parity,
            inverted,
        } => {
            if baud != config.baud() {
                config.clone().with_baud(baud).ok()?;
                options.push(("--baud", baud.to_string()));
            }
            if parity != config.parity() {
                config.clone().with_parity(parity).ok()?;
                options.push(("--parity", parity.to_string()));
            }
            if inverted {
                options.push(map(Pin::Rxd, Pin::Rxd, true)?);
            }
        }
        Fix::Lines { lines, inverted } => {
            for (bit, line) in (0..).zip(lines) {
                let option = map(Pin::DataBit(bit), Pin::DataBit(line), inverted);
                // D7 may have no signal.
                options.extend(if bit == line && !inverted {
                    option
                } else {
                    Some(option?)
                });
            }
        }
        Fix::InTheHost => return None,
    }
    Some(options)
}

/// A bus may be given as a list of its lines.
fn source(pins: &[(String, String)], pin: Pin) -> Option<&str> {
    let of = |pin: Pin| Some(pins.iter().find(|it| it.0 == pin.to_string())?.1.as_str());
    match pin {
        Pin::DataBit(bit) => of(pin).or_else(|| of(Pin::D)?.split(',').nth(bit.into())),
        _ => of(pin),
    }
}

/// The command's words with these options, less those that they replace and those that write files.
fn amended(words: &[String], options: &[(&str, String)]) -> Vec<String> {
    let lines = |map: &str| {
        let pin = map
            .split('=')
            .next()
            .and_then(|it| Pin::from_name(it.trim()));
        pin.map_or(0, Pin::mask)
    };
    let (words, operands) = words.split_at(words.iter().take_while(|it| *it != "--").count());
    let (mut kept, mut index) = (Vec::new(), 0);
    while let Some(word) = words.get(index) {
        let next = words.get(index + 1).map_or("", String::as_str);
        let (name, value) = word.split_once('=').unwrap_or((word, next));
        let replaces = |(other, new): &(&str, String)| {
            *other == name && (name != "--map" || lines(new) & lines(value) != 0)
        };
        let output = OUTPUT_OPTIONS.iter().find(|it| it.0 == name).map(|it| it.1);
        match output.or(options.iter().any(replaces).then_some(true)) {
            Some(takes_value) => index += usize::from(takes_value && name == word),
            None => kept.push(word.clone()),
        }
        index += 1;
    }
    kept.extend(
        options
            .iter()
            .flat_map(|(name, value)| [name.to_string(), value.clone()]),
    );
    [&kept, operands].concat()
}

fn as_text_option(bytes: &[u8], config: &Config) -> String {
    let spell = |&byte: &u8| match char::from(byte) {
        it @ ' '..='~' if !"\\\"'".contains(it) && config.font().encode(0, it) == Some(byte) => {
            it.into()
        }
        _ => format!("\\x{byte:02X}"),
    };
    bytes.iter().take(BYTES_IN_A_COMMAND).map(spell).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_amended_command_keeps_all_but_its_outputs_and_what_is_replaced() {
        let words =
            "vfd check flip --baud=300 --html a --map d=bus --map wr_n=x --json --png=b -- -c";
        let words = Vec::from_iter(words.split(' ').map(String::from));
        let options = [("--baud", "600".into()), ("--map", "d0=bus[7]".into())];
        assert_eq!(
            amended(&words, &options).join(" "),
            "vfd check flip --map wr_n=x --baud 600 --map d0=bus[7] -- -c"
        );
    }
}
