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
fn a_hosts_own_reset_is_left_alone() {
    let capture = header(&["1 ! wr_n", "8 \" d", "1 % rst"]) + "0%\n" + &writes(b"A", 300);
    let report = checked(0, "flip", &capture);
    assert_eq!(top_row(&report), "A");
    assert!(report["notes"].to_string().contains("--map reset_n=tb.rst"));
    let warnings = checked(1, "flip --map reset_n=rst", capture)["warnings"].to_string();
    assert!(warnings.contains("--map reset_n=high"), "{warnings}");
}

/// A transmitter is handed each byte by `wr` and `data`, and sends it on `tx`.
fn transmitter() -> String {
    let signals = [
        "1 ! wr",
        "8 \" data",
        "1 % tx",
        "1 & busy",
        "1 ( rst_n",
        "1 ) rxd",
    ];
    let line = (frames(b"Hi").into_iter()).map(|(ns, level)| format!("#{} {level}%\n", ns + 2000));
    header(&signals) + "#0 1% 1& 1( 1) " + &writes(b"H", 300) + &line.collect::<String>()
}

#[test]
fn the_other_ports_pins_are_left_alone() {
    for options in [
        "--port serial --map rxd=tb.tx",
        "--map rxd=tx",
        "--port serial",
    ] {
        let report = checked(0, &format!("century-105 {options}"), transmitter());
        assert_eq!(top_row(&report), "Hi", "{options}");
        assert_eq!(report["pins"], json!({"rxd": "tb.tx"}), "{options}");
    }
    let report = checked(0, "century-105 --port parallel", transmitter());
    assert_eq!(report["pins"], json!({"d": "tb.data", "wr_n": "tb.wr"}));
    assert!(
        report["notes"]
            .to_string()
            .contains("wr_n=tb.wr, d=tb.data")
    );
    refused(
        "century-105",
        transmitter(),
        &["--port parallel or --port serial"],
    );
    let rivals = transmitter().replace(" busy ", " write ");
    checked(0, "century-105 --port serial", rivals);
}

#[test]
fn the_displays_name_and_the_strobes_scope_are_evidence() {
    let flash = "$scope module flash $end $var wire 1 ( cs_n $end $var wire 8 ) d $end $upscope $end $upscope";
    let signals = ["1 ! vfd_wr_n", "8 \" data", "1 % wr", "1 & busy"];
    let head = header(&signals).replace("$upscope", flash);
    let capture = head + "1( b0 ) 0% 0&\n" + &writes(b"A", 300);
    let report = checked(0, "samsung --map busy=none", &capture);
    assert_eq!(
        report["pins"],
        json!({"d": "tb.data", "wr_n": "tb.vfd_wr_n"})
    );
    assert_eq!(top_row(&report), "A");
    assert!(
        report["notes"]
            .to_string()
            .contains("--map cs_n=tb.flash.cs_n")
    );
    let report: Value = serde_json::from_slice(&run("samsung --json", capture).stdout).unwrap();
    assert!(
        report["notes"]
            .to_string()
            .contains("names alone: busy=tb.busy")
    );
}

/// An analyser's nine channels, with the strobe on one of them and `Hi` on the others in order.
fn channels(strobe: usize) -> String {
    let titles: String = (0..9).map(|it| format!(",D{it}")).collect();
    let row = |(us, byte, level): (u32, u8, u8)| {
        let mut cells: Vec<String> = (0..8).map(|bit| (byte >> bit & 1).to_string()).collect();
        cells.insert(strobe, level.to_string());
        format!("{us},{}\n", cells.join(","))
    };
    let rows = [
        (0, b'H', 1),
        (5, b'H', 0),
        (6, b'H', 1),
        (900, b'i', 0),
        (901, b'i', 1),
    ];
    format!("Time [us]{titles}\n{}", rows.map(row).concat())
}

#[test]
fn a_missing_data_line_is_named_with_what_could_be_it() {
    let missing = |words: &str, capture: &str| {
        let report: Value = serde_json::from_slice(&run(words, capture).stdout).unwrap();
        let mut warnings = report["warnings"].as_array().unwrap().iter();
        let warning = warnings.find(|it| it["rule"] == "missing-data-line");
        warning.map(|it| it["message"].to_string())
    };
    let warning = missing("flip --json --map wr_n=D0", &channels(0)).unwrap();
    assert!(
        warning.contains("d0 has no signal") && warning.contains("--map 'd=D[8:1]'"),
        "{warning}"
    );
    assert_eq!(
        top_row(&checked(
            0,
            "flip --map wr_n=D0 --map d=D[8:1]",
            channels(0)
        )),
        "Hi"
    );

    let misnamed = channels(8).replace("D5", "Blue");
    let warning = missing("flip --json --map wr_n=D8", &misnamed).unwrap();
    assert!(warning.contains("--map d5=Blue"), "{warning}");
    assert_eq!(
        missing("flip --json --map wr_n=D8 --map d5=low", &misnamed),
        None
    );

    let report = checked(0, "flip --map wr_n=D8", channels(8).replace("D7", "Spare"));
    assert_eq!((top_row(&report), &report["warnings"]), ("Hi", &json!([])));
    let notes = report["notes"].to_string();
    assert!(
        notes.contains("d7 has no signal") && notes.contains("same numbers"),
        "{notes}"
    );
}

/// A testbench's signals, and one more in a block inside it.
fn nested(outer: &[&str], inner: &str) -> String {
    let block = format!("$scope module host $end $var wire {inner} $end $upscope $end $upscope");
    header(outer).replace("$upscope", &block)
}

#[test]
fn a_pin_may_lie_in_a_scope_around_the_strobes() {
    let head = nested(&["1 % cs_n", "8 \" d"], "1 ! strobe");
    let capture = head + "1%\n" + &writes(b"AB", 300).replace("#1000700", "#900000 0% #1000700");
    let report = checked(0, "flip --map wr_n=strobe", capture);
    assert_eq!(top_row(&report), "B");
    assert!(report["notes"].to_string().contains("alone: cs_n=tb.cs_n"));
}

#[test]
fn a_serial_line_that_rests_gives_way_to_an_inner_one_that_moves() {
    let line = (frames(b"Hi").into_iter()).map(|(ns, level)| format!("#{ns} {level}%\n"));
    let capture = nested(&["1 ! rx"], "1 % tx") + "1!\n" + &line.collect::<String>();
    assert_eq!(top_row(&checked(0, "century-105", capture)), "Hi");
}

#[test]
fn a_column_with_a_pins_name_is_not_left_alone_in_silence() {
    let table = "Time [us],Data[Hex],WR,CS,A0 (V)\n0,41,1,5,0.1\n5,41,0,0,0.1\n6,41,1,0,4.9\n";
    let notes = checked(0, "flip", table)["notes"].to_string();
    assert!(notes.contains("--threshold and --map cs_n=CS"), "{notes}");
    assert!(notes.contains("--map a0=A0"), "{notes}");
}
