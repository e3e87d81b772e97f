//! A report leads with the cause, and its command shows what the host meant.

use super::*;
use crate::support::{ending_with, report};
use std::process::Command;

const TEXT: &[u8] = b"Please wait, loading";

fn serial(levels: impl IntoIterator<Item = (u64, u8)>) -> String {
    let changes = levels.into_iter().map(|(ns, it)| format!("#{ns} {it}!\n"));
    header(&["1 ! TX"]) + &String::from_iter(changes) + "#100000000\n"
}

fn printed(words: &str, capture: &str) -> String {
    String::from_utf8(run(words, capture).stdout).unwrap()
}

#[test]
fn the_cause_comes_first_and_its_consequences_take_a_line_each() {
    let text = printed("noritake", &serial(frames(TEXT)));
    let lines = Vec::from_iter(text.lines());
    assert!(
        lines[0].starts_with("Failed:") && lines[0].contains("Wrong parity"),
        "{text}"
    );
    assert!(lines[1].contains("\"Please wait, loading\""), "{text}");
    assert!(
        lines[2].ends_with("check noritake capture --parity none"),
        "{text}"
    );
    let place = |title: &str| lines.iter().position(|it| *it == title).unwrap();
    assert!(
        ["Display", "Findings", "Listing", "Rules"]
            .map(place)
            .is_sorted()
    );
    let findings = &lines[place("Findings") + 1..place("Capture") - 1];
    assert!(findings[0].starts_with("violation: wrong-format"), "{text}");
    assert!(
        findings[1].starts_with("  it explains") && findings.len() == 2,
        "{text}"
    );
}

#[test]
fn rules_that_held_take_one_line_unless_they_are_asked_for() {
    let capture = parallel(b"Hi", 300);
    let short = printed("flip", &capture);
    assert!(short.starts_with("Passed"), "{short}");
    assert_eq!(short.split_once("\nRules\n").unwrap().1.lines().count(), 1);
    assert!(printed("flip --rules", &capture).contains("worst margin +50 ns"));
}

#[test]
fn a_guess_is_in_the_first_lines() {
    let capture = serial(frames(b"Hi")).replace("TX", "probe");
    let text = printed("century-105", &capture);
    let second = text.lines().nth(1).unwrap();
    assert!(
        second.starts_with("note:") && second.contains("probe"),
        "{text}"
    );
}

#[test]
fn the_suggested_command_shows_the_text_and_finds_nothing() {
    let at_rate = |baud: u64| {
        frames(TEXT)
            .into_iter()
            .map(move |it| (it.0 * 19200 / baud, it.1))
    };
    let inverted = || serial(at_rate(9600).map(|it| (it.0 + 2_000_000 * it.0.min(1), 1 - it.1)));
    let bus = |wire: fn(u8) -> u8| parallel(&Vec::from_iter(TEXT.iter().map(|&it| wire(it))), 300);
    for (words, capture) in [
        ("noritake", serial(at_rate(19200))),
        ("samsung --baud=2400 --parity odd", serial(at_rate(9600))),
        ("century-105", inverted()),
        (
            "century-105 --baud 9600 --map rxd=!TX",
            serial(at_rate(9600)),
        ),
        // Neither has a jumper for it.
        ("century-105", serial(at_rate(115_200))),
        ("flip", serial(at_rate(115_200))),
        ("samsung", bus(u8::reverse_bits)),
        ("samsung --map d=d[0:7]", bus(|it| it)),
        ("samsung", bus(|it| !it)),
        (
            "samsung",
            bus(|it| it & 0x9F | (it & 0x20) << 1 | (it & 0x40) >> 1),
        ),
    ] {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("it's here"), capture).unwrap();
        let mut first = vfd(&format!("check {words} --png a.png --json"));
        let output = first
            .arg("it's here")
            .current_dir(&folder)
            .output()
            .unwrap();
        let answer = &serde_json::from_slice::<Value>(&output.stdout).unwrap()["answer"];
        assert_eq!(answer["sent"], serde_json::json!(TEXT), "{words}: {answer}");
        let command = answer["command"].as_str().unwrap();
        assert!(!command.contains("a.png"));
        let mut shell = Command::new("sh");
        shell
            .args(["-c", &format!("{command} --json")])
            .current_dir(&folder);
        let second: Value = serde_json::from_slice(&ending_with(0, &mut shell).stdout).unwrap();
        assert_eq!(top_row(&second).as_bytes(), TEXT, "{command}");
        assert_eq!(second["warnings"], serde_json::json!([]), "{command}");
    }
}

#[test]
fn a_burst_that_is_shorter_than_a_frame_is_not_taken_for_a_cut_frame() {
    let changes = frames(b"Hi")
        .into_iter()
        .map(|(ns, it)| format!("#{} {it}!\n", ns / 6));
    let capture = header(&["1 ! TX"]) + &String::from_iter(changes) + "#2000000\n";
    let report = checked(1, "flip", capture);
    assert!(report["answer"]["cause"].to_string().contains("115200"));
}

#[test]
fn the_listing_is_in_order_of_time_when_bytes_are_lost() {
    let write = |(index, byte): (u64, u8)| {
        let at = 1000 + index * 2000;
        format!("#{at} 0! b{byte:b} \" #{} 1!\n", at + 500)
    };
    let body = String::from_iter((0..).zip(*b"ABCD").map(write));
    let report = checked(
        1,
        "flip",
        header(&["1 ! wr_n", "8 \" d"]) + "#0 1!\n" + &body,
    );
    assert_eq!(
        each(&report["listing"], "name"),
        ["Character", "Lost", "Lost", "Character"]
    );
    let lines = report["listing"].as_array().unwrap().iter();
    assert!(
        lines
            .map(|it| it["at_ns"].as_u64())
            .eq([1500, 5500, 7500, 7500].map(Some))
    );
    assert_eq!(report["answer"]["rule"], "write-while-busy");
}

#[test]
fn a_rule_that_only_the_pad_delay_meets_is_not_counted_but_can_still_fail() {
    let folder = tempfile::tempdir().unwrap();
    report(vfd("run flip --text AB --vcd a.vcd --vcd-scan none").current_dir(&folder));
    let trace = std::fs::read_to_string(folder.path().join("a.vcd")).unwrap();
    let rules = checked(0, "flip", &trace)["rules"].clone();
    let count = |name| {
        rules
            .as_array()
            .unwrap()
            .iter()
            .find(|it| it["rule"] == name)
            .unwrap()["checked"]
            .clone()
    };
    assert_eq!(["tRD", "tAD", "tDF", "tRR"].map(count), [0, 0, 0, 2]);

    let declaration = trace.lines().find(|it| it.contains(" d_oe ")).unwrap();
    let code = declaration.split(' ').nth(3).unwrap();
    let (start, rest) = trace.split_once(&format!("\n1{code}\n")).unwrap();
    let never_released = format!(
        "{start}\n1{code}\n{}",
        rest.replace(&format!("\n0{code}\n"), "\n")
    );
    assert!(each(&checked(1, "flip", never_released)["violations"], "rule").contains(&"tDF"));
}

#[test]
fn a_run_leads_with_its_cause_too() {
    let output = ending_with(1, &mut vfd(r"run flip --port serial --text caf\xC3\xA9"));
    let text = String::from_utf8(output.stderr).unwrap();
    let first = text.lines().next().unwrap();
    assert!(
        first.starts_with("Failed: 2 violations") && first.contains("UTF-8"),
        "{text}"
    );
    assert!(
        ending_with(0, &mut vfd("run flip --text cafe"))
            .stderr
            .is_empty()
    );
}

#[test]
#[cfg_attr(not(has_captures), ignore = "needs ../shared/captures")]
fn real_senders_and_drivers_draw_no_diagnosis() {
    for (words, name) in [
        ("check century-105", "hello-19200-8n1.vcd"),
        ("check flip", "scale-1200-8n2.vcd"),
        (
            "check samsung --baud 9600 --parity odd",
            "scale-9600-8o2.vcd",
        ),
        ("run noritake --bytes", "lcdproc-noritakevfd-20x4.bin"),
        ("run samsung --bytes", "lcdproc-serialvfd2-20x1.bin"),
        ("run flip --bytes", "lcd4linux-simplelcd-20x1.bin"),
        ("run century-105 --bytes", "lcdproc-serialvfd4-20x2.bin"),
    ] {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, crate::support::capture(name)).unwrap();
        let report = report(vfd(words).arg(file.path()));
        let rules = each(&report["warnings"], "rule");
        let of_drivers = [
            "undefined-code",
            "abandoned-command",
            "off-screen",
            "double-strobe",
        ];
        assert!(
            rules.iter().all(|it| of_drivers.contains(it)),
            "{name}: {rules:?}"
        );
    }
}
