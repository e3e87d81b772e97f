//! What the replay assumes, and what it reports.

use super::*;

#[test]
fn the_module_is_ready_at_once_unless_it_is_powering_up() {
    let report = checked(0, "flip", parallel(b"Hi\x0D", 250));
    assert_eq!(
        each(&report["listing"], "name"),
        ["Character", "Carriage Return"]
    );
    assert_eq!(each(&report["listing"], "text"), ["Hi"]);
    assert_eq!(report["listing"][1]["at_ns"], 2_001_000);
    let early = checked(1, "flip --from-power-up", parallel(b"H", 250));
    assert_eq!(each(&early["violations"], "rule"), ["power-up-wait"]);
}

#[test]
fn a_coarse_capture_draws_a_warning_where_it_cannot_decide() {
    let report = checked(0, "flip --sample-period 100ns", parallel(b"A", 200));
    assert!(each(&report["warnings"], "rule").contains(&"tWW"));
    let report = checked(1, "flip --sample-period 10ns", parallel(b"A", 200));
    assert_eq!(each(&report["violations"], "rule"), ["tWW"]);
}

#[test]
fn undefined_data_and_silence_are_pointed_out() {
    let head = header(&["1 ! wr_n", "8 \" d"]);
    let report = checked(
        0,
        "flip",
        head.clone() + "#0 1! b10000x1 \" #100 0! #400 1!",
    );
    assert_eq!(each(&report["warnings"], "rule"), ["undefined-level"]);
    let report = checked(0, "flip", head + "#0 1! #400");
    assert_eq!(each(&report["warnings"], "rule"), ["no-traffic"]);
}

#[test]
fn a_frame_that_the_capture_cuts_off_is_left_out() {
    let levels = frames(b"AB");
    for kept in 13..20 {
        let changes = levels[..kept]
            .iter()
            .map(|(ns, it)| format!("#{ns} {it}!\n"));
        let end = format!("#{}\n", levels[kept].0);
        let capture = header(&["1 ! TX"]) + &changes.collect::<String>() + &end;
        let report = checked(0, "century-105", capture);
        assert_eq!(top_row(&report), "A", "{kept}");
        assert!(
            report["notes"]
                .to_string()
                .contains("ends within the frame")
        );
    }
}

#[test]
fn the_model_keeps_up_with_a_module_that_is_faster_than_its_datasheet() {
    // The datasheet allows 500 us a byte; this BUSY lasts 100.
    let write = |(index, byte): (usize, u8)| {
        let at = |ns: usize| index * 110_000 + ns;
        let (fall, rise, ready) = (at(1000), at(1300), at(101_300));
        format!("#{fall} 0! b{byte:b} \" #{rise} 1! 1% #{ready} 0%\n")
    };
    let body: String = "Quickly".bytes().enumerate().map(write).collect();
    let capture = header(&["1 ! wr_n", "8 \" d", "1 % busy"]) + "#0 1! 0%\n" + &body;
    assert_eq!(top_row(&checked(0, "samsung", capture)), "Quickly");
}

fn loads(bytes: &[u8]) -> String {
    let load = |(index, byte): (usize, &u8)| {
        let at = |us: usize| (index * 100 + us) * 1000;
        format!("#{} b{byte:b} \" #{} 1! #{} 0!\n", at(10), at(20), at(30))
    };
    let body: String = bytes.iter().enumerate().map(load).collect();
    header(&["1 ! ld", "8 \" d"]) + "#0 0! b0 \"\n" + &body
}

#[test]
fn a_vorne_is_taken_to_be_in_use_unless_the_capture_sets_it_up() {
    let is_lit = |report: &Value| report["dots"].to_string().contains('#');
    let report = checked(0, "vorne", loads(b"\x01\xC2Hi"));
    assert_eq!(top_row(&report), "  Hi");
    assert!(is_lit(&report));
    assert!(report["notes"].to_string().contains("in use"));

    let output = run("vorne --json", loads(b" \x01\x94\x01\x7FHi"));
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert!(!is_lit(&report));
    assert!(report.to_string().contains("01 0E is missing"));

    let output = run("vorne --json", loads(b"\x01\x94\x01\x7F\x01\x0EHi"));
    assert!(String::from_utf8_lossy(&output.stdout).contains("toggle one of D2-D7"));
}

#[test]
fn a_long_listing_keeps_its_ends_and_can_be_written_whole() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("listing.txt");
    let words = format!("flip --listing {}", path.display());
    let report = checked(0, &words, parallel(&[b'\r'; 1500], 300));
    assert_eq!(report["listing_left_out"], 400);
    assert_eq!(report["listing"][1099]["at_ns"], 1_499_001_000);
    assert_eq!(std::fs::read_to_string(path).unwrap().lines().count(), 1500);
}
