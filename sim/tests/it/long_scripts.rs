//! A script ends soon, or is refused by a stated limit.

use crate::support::{ending_with, vfd};

#[track_caller]
fn played(status: i32, words: &str, script: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.vfd"), script).unwrap();
    let output = ending_with(status, vfd(words).current_dir(&folder));
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn a_day_of_watching_or_of_self_test_is_within_the_limit() {
    for (module, script) in [
        ("flip", "text \"a\"\nexpect steady 0 0 1400min"),
        // The cursor blinks in the next cell.
        ("century-160", "text \"a\"\nexpect steady 0 0 1400min"),
        ("vorne", "expect steady 0 0 1400min"),
        ("flip", "pin rxd 0\nwait 1400min"),
    ] {
        played(0, &format!("run {module} a.vfd"), script);
    }
}

#[test]
fn a_change_is_seen_however_late_it_comes() {
    // A blink speed of FF is 7.65 s, and the Flip's self-test starts after 4 s. The first look takes a frame.
    for (module, script, words) in [
        (
            "noritake",
            "data 1B 54 FF 15\nexpect steady 0 0 1400min",
            "changed after 3.8",
        ),
        (
            "flip",
            "text \"a\"\npin rxd 0\nexpect steady 0 0 1400min",
            "changed after 3.9",
        ),
    ] {
        let message = played(1, &format!("run {module} a.vfd"), script);
        assert!(message.contains(words), "{message}");
    }
    played(
        0,
        "run noritake a.vfd",
        "data 1B 54 FF 15\nexpect blink 0 0 7650ms",
    );
}

#[test]
fn what_would_take_too_long_is_refused() {
    let (steps, day) = ("limit of 100,000,000 steps", "for flip\nwait 1400min");
    let regress = "regress --dir . --no-random";
    for (words, script, limit) in [
        ("run flip a.vfd", "read 65536\n".repeat(1000), steps),
        (
            "run flip a.vfd",
            "wait 1ns\nexpect dark\n".repeat(60_000),
            steps,
        ),
        (
            "run noritake a.vfd --short-time",
            "pin rxd 0\npower\nwait 1400min".into(),
            steps,
        ),
        ("run flip a.vfd --lockstep", day.into(), "lockstep is 10 s"),
        (regress, day.into(), "lockstep is 10 s"),
        (
            "run flip a.vfd --vcd a.vcd --vcd-scan all",
            day.into(),
            "limit is 10 s",
        ),
    ] {
        let message = played(2, words, &script);
        assert!(
            message.contains(limit) && message.contains("--unlimited"),
            "{message}"
        );
    }
}

#[test]
fn the_limits_can_be_lifted() {
    // The first line's failure ends the run, unless the limit has refused it before.
    let script = "expect row 9 \"\"\n".to_owned() + &"read 65536\n".repeat(1000);
    assert!(played(2, "run flip a.vfd", &script).contains("limit"));
    assert!(played(2, "run flip a.vfd --unlimited", &script).contains("no row 9"));
}
