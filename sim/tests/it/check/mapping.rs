//! Which signal stands for which pin.

use super::*;
use serde_json::json;

#[test]
fn a_bus_may_run_either_way_or_be_single_lines() {
    let reversed = b"Hi".map(u8::reverse_bits);
    let upwards = header(&["1 ! nWR", "8 \" DATA[0:7]"]) + &writes(&reversed, 300);
    assert_eq!(top_row(&checked(0, "flip", upwards)), "Hi");
    let miswired = parallel(&reversed, 300);
    assert_eq!(top_row(&checked(0, "flip --map d=d[0:7]", miswired)), "Hi");

    for spell in [|bit| format!("DB{bit}"), |bit| format!("d [{bit}]")] {
        let lines = (0..8).map(|bit| format!("1 {bit}l {}", spell(bit)));
        let lines: Vec<String> = lines.chain(["1 ! vfd_wr_n".into()]).collect();
        let head = header(&lines.iter().map(String::as_str).collect::<Vec<_>>());
        let body = "#0 1! 10l 11l 02l 03l 04l 05l 16l 07l #100 0! #400 1!";
        assert_eq!(top_row(&checked(0, "flip", head + body)), "C");
    }
}

#[test]
fn unconnected_pins_rest_and_the_report_says_so() {
    let report = checked(0, "flip", parallel(b"A", 300));
    let levels = json!({"cs_n": 0, "a0": 0, "rd_n": 1, "rxd": 1, "reset_n": 1});
    assert_eq!(report["unconnected"], levels);
    let text = String::from_utf8(run("flip", parallel(b"A", 300)).stdout).unwrap();
    assert!(text.contains("cs_n (low: selected)"), "{text}");
    assert!(text.contains("never exercised"), "{text}");
}

#[test]
fn an_unknown_name_gets_the_signals_and_the_option() {
    let capture = header(&["1 ! go", "12 \" port [11:0]"]) + &writes(b"Hi", 300);
    let parts = [
        "tb.go, tb.port[11:0]",
        "--map wr_n=SIGNAL",
        "--map d=SIGNAL",
    ];
    refused("flip", &capture, &parts);
    refused(
        "flip --map wr_n=gone",
        &capture,
        &["no signal \"gone\"", "tb.go"],
    );
    refused("flip --map d=port", &capture, &["d is 8 wide"]);
    refused("flip --map ld=go", &capture, &["flip has no pin \"ld\""]);
    let report = checked(0, "flip --map WR=TB.GO --map d=port[7:0]", &capture);
    assert_eq!(top_row(&report), "Hi");
}

#[test]
fn two_equally_likely_signals_are_not_guessed_between() {
    let capture = header(&["1 ! nWR", "8 \" d", "1 % write"]) + &writes(b"A", 300);
    refused("flip", capture, &["could be tb.nWR or tb.write"]);
}

#[test]
fn an_enable_strobe_points_to_the_bus_setting() {
    let head = header(&["1 ! E", "8 \" D", "1 % RS"]);
    let capture = head + "#0 0! 1% b1000001 \" #1000 1! #2000 0!";
    refused("century-105", &capture, &["--bus motorola, lcd"]);
    assert_eq!(top_row(&checked(0, "century-105 --bus lcd", capture)), "A");
}

#[test]
fn a_hosts_own_reset_is_pointed_out() {
    let capture = header(&["1 ! wr_n", "8 \" d", "1 % rst"]) + "0%\n" + &writes(b"A", 300);
    let warnings = checked(1, "flip", &capture)["warnings"].to_string();
    assert!(warnings.contains("--map reset_n=high"), "{warnings}");
    assert_eq!(
        top_row(&checked(0, "flip --map reset_n=high", capture)),
        "A"
    );
}
