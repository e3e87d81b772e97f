//! `vfd run`, `modules` and `regress`: their output and their exit status.

use crate::support::{ending_with, refusal, report, strings, vfd};
use serde_json::{Value, json};
use std::fs;

#[test]
fn the_report_has_the_documented_keys() {
    let folder = tempfile::tempdir().unwrap();
    // The Noritake's own example of a user glyph, "!".
    fs::write(
        folder.path().join("a.vfd"),
        "data 1B 43 A0 84 10 02 00 01 A0 41 07",
    )
    .unwrap();
    let report = report(vfd("run CU20045SCPB-T31A a.vfd").current_dir(&folder));
    assert_eq!(
        [&report["module"], &report["rows"], &report["columns"]],
        [&json!("noritake"), &json!(4), &json!(20)]
    );
    assert_eq!(report["text"][0], format!("{:20}", "\u{FFFD}A"));
    assert_eq!(
        report["codes"][0].as_array().unwrap()[..3],
        [0xA0, 0x41, 32]
    );
    assert_eq!([&report["cursor"], &report["cycles_compared"]], [2, 0]);
    let dots = strings(&report["dots"]);
    assert_eq!((dots.len(), dots[0].len()), (28, 100));
    let first_cell: Vec<&str> = dots[..7].iter().map(|line| &line[..5]).collect();
    assert_eq!(
        first_cell,
        [
            "..#..", "..#..", "..#..", "..#..", ".....", ".....", "..#.."
        ]
    );
    assert_eq!(report["duty"], json!(vec![460.0 / 9600.0; 20]));
    assert_eq!(
        [&report["reads"], &report["violations"]],
        [&json!([]), &json!([])]
    );
    assert_eq!(report["warnings"][0]["rule"], "undefined-code");
    assert!(report["warnings"][0]["at_ns"].as_u64() < report["time_ns"].as_u64());
}

#[test]
fn a_failed_expectation_is_status_1_and_still_one_json_object() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("a.vfd"),
        "text \"AB\"\ncmd 41\nstatus\nread\nexpect cursor 3",
    )
    .unwrap();
    let script = fs::File::open(folder.path().join("a.vfd")).unwrap();
    let output = ending_with(1, vfd("run flip - --json").stdin(script));
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(report["reads"], json!([1, 2]));
    assert_eq!(
        report["failures"],
        json!(["standard input:5: expected the cursor at 3, but found 2"])
    );
}

#[test]
fn a_violation_is_status_1_unless_the_script_expects_it() {
    let folder = tempfile::tempdir().unwrap();
    for (status, ending) in [(1, ""), (0, "expect violation framing")] {
        fs::write(
            folder.path().join("a.vfd"),
            format!("frame 41 bad-stop\n{ending}"),
        )
        .unwrap();
        ending_with(status, vfd("run samsung a.vfd").current_dir(&folder));
    }
}

#[test]
fn bad_usage_is_status_2_with_the_fix() {
    for (words, expected) in [
        ("run flop", "Did you mean flip?"),
        ("run flip --baud 9600", "it has: 1200"),
        ("run flip --bus motorola", "it has: intel"),
        ("run vorne --parity even", "it has: port"),
        (
            "run century-105 --bus lcd --port serial",
            "no serial port in the LCD modes",
        ),
        ("run flip --text 5€", "'€' (U+20AC)"),
        ("run flip /nonexistent.vfd", "cannot read /nonexistent.vfd"),
        ("run flip /dev/zero", "limit of 16 MiB"),
        ("regress --shard 3/2", "K from 1 to N"),
        ("regress flip --only nothing-like-this", "no case"),
    ] {
        let message = refusal(&mut vfd(words));
        assert!(message.contains(expected), "{words}: {message}");
    }
}

#[test]
fn modules_lists_all_seventeen() {
    let listing = String::from_utf8(ending_with(0, &mut vfd("modules")).stdout).unwrap();
    assert_eq!(
        listing
            .lines()
            .filter(|line| line.contains("parallel"))
            .count(),
        17
    );
    assert!(
        listing
            .lines()
            .any(|line| line.starts_with("century-160") && line.contains(" 4x40 "))
    );
}

#[test]
fn the_regression_counts_each_case_in_one_shard_and_fails_on_a_wrong_scenario() {
    let folder = tempfile::tempdir().unwrap();
    let scenario = |row| {
        format!("for flip samsung\nwith port=parallel,serial\ntext \"A\"\nexpect row 0 \"{row}\"")
    };
    let last_line = |status, options| {
        let output = ending_with(
            status,
            vfd(&format!(
                "regress --dir . --no-random --model-only {options}"
            ))
            .current_dir(&folder),
        );
        String::from_utf8(output.stdout)
            .unwrap()
            .lines()
            .last()
            .unwrap()
            .to_owned()
    };
    fs::write(folder.path().join("right.vfd"), scenario("A")).unwrap();
    assert_eq!(last_line(0, "--shard 1/3"), "2 passed, 0 failed");
    assert_eq!(last_line(0, "--shard 2/3"), "1 passed, 0 failed");
    assert_eq!(last_line(0, "--shard 3/3"), "1 passed, 0 failed");
    fs::write(folder.path().join("wrong.vfd"), scenario("B")).unwrap();
    assert_eq!(last_line(1, "flip"), "2 passed, 2 failed");
}
