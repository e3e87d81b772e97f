//! Real senders, from logic-analyser captures that are not part of the project.

use super::wave::{inverted, play};
use std::path::Path;

/// The rules that a capture's signal breaks or warns of, and all the messages. `!` before its name inverts it.
fn check(setup: &str, file: &str, signal: &str) -> Option<(Vec<&'static str>, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/captures");
    let Ok(vcd) = std::fs::read_to_string(folder.join(file)) else {
        eprintln!("skipped: there is no {file} beside the checkout");
        return None;
    };
    let (is_inverted, signal) = (signal.starts_with('!'), signal.trim_start_matches('!'));
    let (header, changes) = vcd.split_once("$enddefinitions $end").unwrap();
    let words: Vec<&str> = header.split_whitespace().collect();
    let code = words[words.iter().position(|&word| word == signal).unwrap() - 1];
    let tick_ns = if header.contains("100 ns") {
        100
    } else {
        1_000
    };
    let (mut wave, mut now) = (String::new(), 0);
    for word in changes.split_whitespace() {
        if let Some(ticks) = word.strip_prefix('#') {
            let then = std::mem::replace(&mut now, ticks.parse::<u64>().unwrap());
            wave += &format!("{} ", (now - then) * tick_ns);
        } else if &word[1..] == code {
            wave += &format!("rxd={} ", &word[..1]);
        }
    }
    let wave = if is_inverted { inverted(&wave) } else { wave };
    let checker = play(&format!("{setup} capture every=1000"), &wave);
    let all = || checker.violations().iter().chain(checker.warnings());
    Some((
        all().map(|it| it.rule).collect(),
        all().map(|it| format!("{it}\n")).collect(),
    ))
}

#[test]
fn good_senders_pass_on_a_module_that_is_set_to_match() {
    for (setup, file, signal) in [
        ("century-105", "hello-19200-8n1.vcd", "TX"),
        ("flip", "scale-1200-8n2.vcd", "RX"),
        ("noritake 9600 odd", "scale-9600-8o2.vcd", "RX"),
    ] {
        if let Some((_, messages)) = check(setup, file, signal) {
            assert_eq!(messages, "", "{file}");
        }
    }
}

#[test]
fn the_same_senders_are_named_on_a_module_that_is_not() {
    for (setup, file, signal, cause) in [
        ("noritake", "hello-19200-8n1.vcd", "TX", "fit 19200 8N1"),
        (
            "century-105 9600",
            "hello-19200-8n1.vcd",
            "TX",
            "fit 19200 8N1",
        ),
        ("flip", "hello-19200-8n1.vcd", "TX", "fit 19200 8N1"),
        (
            "century-105",
            "hello-19200-8n1.vcd",
            "!TX",
            "looks inverted",
        ),
        ("noritake", "hello-19200-8n1.vcd", "!TX", "looks inverted"),
        ("flip", "scale-1200-8n2.vcd", "!RX", "looks inverted"),
        (
            "samsung 9600 odd",
            "scale-9600-8o2.vcd",
            "!RX",
            "looks inverted",
        ),
        ("century-105", "scale-1200-8n2.vcd", "RX", "fit 1200 8N2"),
        ("samsung 9600", "scale-9600-8o2.vcd", "RX", "fit 9600 8O"),
        ("samsung", "scale-9600-8o2.vcd", "RX", "fit 9600 8O"),
    ] {
        if let Some((_, messages)) = check(setup, file, signal) {
            assert!(messages.contains(cause), "{setup}, {file}:\n{messages}");
        }
    }
}

#[test]
fn the_damaged_capture_has_four_framing_errors() {
    if let Some((rules, messages)) = check("samsung 4800 none", "frame-errors-4800-8n1.vcd", "TX") {
        assert_eq!(rules, ["framing"; 4], "{messages}");
    }
}
