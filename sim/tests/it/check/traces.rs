//! Our own traces, read back.

use super::*;
use crate::support::{refusal, report};
use std::fs;

/// The run's report, its trace and its save file.
fn traced(words: &str, script: &str) -> (Value, String, String) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.vfd"), script).unwrap();
    let report = report(vfd(&format!("run {words} a.vfd --vcd a.vcd")).current_dir(&folder));
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    (report, read("a.vcd"), read("a.gtkw"))
}

#[test]
fn a_trace_replays_without_options() {
    let text = "text \"gone\"\npower\ntext \"Hello\"";
    let lit = "data 01 94 01 7F 01 0E\ntext \"Hello\"";
    for (module, settings, script) in [
        ("flip", "", text),
        ("flip", "--vcd-plain --pace fast", text),
        ("century-105", "--bus motorola", text),
        ("century-160", "--bus lcd", text),
        ("samsung", "--port serial --baud 2400 --parity odd", text),
        ("noritake", "--font ct1 --vcd-scan all --pace fast", text),
        ("vorne", "--inputs schmitt", lit),
        ("vorne", "--port serial", lit),
    ] {
        let (live, trace, _) = traced(&format!("{module} {settings}"), script);
        for option in ["", "--from-power-up"] {
            let replay = checked(0, &format!("{module} {option}"), &trace);
            assert_eq!(top_row(&replay), "Hello", "{module} {settings}");
            for key in ["codes", "cursor", "dots", "warnings", "time_ns"] {
                assert_eq!(replay[key], live[key], "{module} {settings}: {key}");
            }
        }
    }
}

/// Moves the first fall of `wr_n` by rewriting its time.
fn with_a_later_first_strobe(trace: &str, ps: u64) -> String {
    let declaration = trace.lines().find(|it| it.contains(" wr_n ")).unwrap();
    let fall = format!("\n0{}\n", declaration.split(' ').nth(3).unwrap());
    let (before, after) = trace.split_once(&fall).unwrap();
    let stamp = before.lines().rev().find_map(|it| it.strip_prefix('#'));
    let later = stamp.unwrap().parse::<u64>().unwrap() + ps;
    format!("{before}\n#{later}{fall}{after}")
}

#[test]
fn a_strobe_at_its_limit_passes_and_one_a_nanosecond_short_fails() {
    let (_, trace, _) = traced("flip --vcd-scan none", "text \"A\"");
    let report = checked(0, "flip", with_a_later_first_strobe(&trace, 0));
    let mut rules = report["rules"].as_array().unwrap().iter();
    let width = rules.find(|it| it["rule"] == "tWW").unwrap();
    assert_eq!(width["checked"], 1);
    assert_eq!(width["worst_margin_ns"], 0);

    let report = checked(1, "flip", with_a_later_first_strobe(&trace, 1000));
    assert_eq!(each(&report["violations"], "rule"), ["tWW"]);
    assert_eq!(report["violations"][0]["measured_ns"], 249);
    assert_eq!(report["violations"][0]["limit_ns"], 250);
}

#[test]
fn a_fault_on_the_recorded_tube_pins_is_found() {
    let (_, trace, _) = traced("samsung", "text \"A\"");
    let declaration = trace.lines().find(|it| it.contains(" tube_blank "));
    let code = declaration.unwrap().split(' ').nth(3).unwrap();
    let never_blanked = trace.replace(&format!("\n1{code}\n"), "\n");
    let report = checked(1, "samsung", never_blanked);
    assert!(each(&report["violations"], "rule").contains(&"latch-while-lit"));
}

#[test]
fn a_window_holds_only_its_own_time() {
    let script = "text \"A\"\nwait 10min\ntext \"B\"\nwait 10min";
    let (_, trace, _) = traced(
        "samsung --vcd-from 599s --vcd-to 599010ms --vcd-scan all",
        script,
    );
    let stamps = trace.lines().filter_map(|it| it.strip_prefix('#'));
    let stamps: Vec<u64> = stamps.map(|it| it.parse().unwrap()).collect();
    assert_eq!(stamps.first(), Some(&599_000_000_000_000));
    assert_eq!(stamps.last(), Some(&599_010_000_000_000));
    assert!(stamps.is_sorted() && stamps.len() > 1000);
    assert!(trace.contains("s|A\\040"));
    assert!(traced("samsung", script).1.len() < 1 << 20);
}

#[test]
fn another_reader_finds_every_signal_of_the_save_file() {
    let (_, trace, save_file) = traced("century-105", "text \"a $end \\\\\"\nstatus");
    let mut parser = vcd::Parser::new(trace.as_bytes());
    let header = parser.parse_header().unwrap();
    let shown: Vec<&str> = save_file
        .lines()
        .filter(|it| it.starts_with("vfd."))
        .collect();
    assert!(shown.contains(&"vfd.decoded.row1") && shown.contains(&"vfd.host.d[7:0]"));
    for name in shown {
        let path: Vec<&str> = name.trim_end_matches("[7:0]").split('.').collect();
        assert!(header.find_var(&path).is_some(), "{name}");
    }
    assert!(parser.map(Result::unwrap).count() > 1000);
    assert!(save_file.contains("[timestart] 49"), "{save_file}");
}

#[test]
fn a_failed_run_leaves_the_old_trace() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.vcd"), "old").unwrap();
    refusal(vfd("run flip --text A☃ --vcd a.vcd").current_dir(&folder));
    assert_eq!(fs::read(folder.path().join("a.vcd")).unwrap(), b"old");
}
