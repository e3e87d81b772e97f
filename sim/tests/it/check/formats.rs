//! What tools and people write.

use super::*;
use std::fs;

#[test]
fn the_files_of_real_tools_give_the_same_text() {
    for name in [
        "icarus.vcd",
        "icarus.fst",
        "verilator.vcd",
        "ghdl.vcd",
        "ghdl.fst",
        "sigrok.vcd",
        "sigrok.csv",
        "sigrok-changes.csv",
    ] {
        let report = checked(0, "samsung", fs::read(fixture(name)).unwrap());
        assert_eq!(top_row(&report), "Hi!", "{name}");
        let period = if name.starts_with("sigrok") {
            10_000
        } else {
            0
        };
        assert_eq!(report["capture"]["sample_period_ns"], period, "{name}");
    }
}

#[test]
fn every_way_of_saving_reads_the_same() {
    for name in ["icarus.vcd", "sigrok.csv"] {
        let clean = fs::read_to_string(fixture(name)).unwrap();
        let expected = checked(0, "samsung", &clean);
        let windows = format!("\u{FEFF}{}", clean.replace('\n', "\r\n"));
        for bytes in [
            windows.clone().into_bytes(),
            windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            clean.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            clean.replace('\n', "\r").into(),
            clean.trim_end().into(),
        ] {
            assert_eq!(checked(0, "samsung", bytes), expected, "{name}");
        }
    }
}

#[test]
fn every_timescale_gives_the_same_times() {
    for (timescale, steps) in [("1 fs", 1_000_000), ("100ps", 10), ("0.5 NS", 2)] {
        let head = header(&["1 ! wr_n", "8 \" d"]).replace("1ns", timescale);
        let [fall, rise] = [1000, 1249].map(|ns| ns * steps);
        let body = format!("#0 1! bx \" #{fall} 0! b1000001 \" #{rise} 1!");
        let violation = &checked(1, "flip", head + &body)["violations"][0];
        assert_eq!(violation["at_ns"], 1249, "{timescale}");
        assert_eq!(violation["measured_ns"], 249, "{timescale}");
    }
}

#[test]
fn a_file_cut_anywhere_in_its_last_write_keeps_the_others() {
    let whole = parallel(b"AB", 300);
    for length in parallel(b"A", 300).len()..whole.len() - 1 {
        let report = checked(0, "flip", &whole[..length]);
        assert_eq!(top_row(&report), "A", "{:?}", &whole[..length]);
    }
}

/// As Logic 2 exports it, with the trigger 1 ms after the start.
fn saleae(bytes: &[u8], inverted: bool) -> String {
    let row = |(ns, level): (u64, u8)| {
        let (seconds, level) = (ns as f64 / 1e9 - 0.001, level ^ u8::from(inverted));
        format!("{seconds:.9},1,{level}\n")
    };
    let rows: String = frames(bytes).into_iter().map(row).collect();
    format!("Time [s],Channel 0,Channel 1\n{rows}")
}

#[test]
fn a_saleae_export_needs_no_options() {
    let table = saleae(b"Hello", false);
    let european = table.replace(',', ";").replace('.', ",");
    for table in [table.replace(',', "\t"), european, table] {
        let report = checked(0, "century-105", table);
        assert_eq!(top_row(&report), "Hello");
        assert_eq!(report["pins"]["rxd"], "Channel 1");
        assert!(report["notes"].to_string().contains("1 ms before its zero"));
    }
}

#[test]
fn an_inverted_line_is_named_and_can_be_mapped() {
    let table = saleae(b"Hello World", true).replace("Channel 1", "TX");
    let findings = checked(1, "century-105", &table)["violations"].to_string();
    assert!(findings.contains("looks inverted"), "{findings}");
    let report = checked(0, "century-105 --map rxd=!tx", &table);
    assert_eq!(top_row(&report), "Hello World");
}

#[test]
fn sigroks_time_column_is_corrected_for_its_rounding() {
    // Six samples at 24 MHz are 250 ns, which libsigrok 0.5 writes as 246.
    let table = "; Channels (2/8): wr_n, d6\n; Samplerate: 24 MHz\nnanoseconds,logic,logic\n\
                 41,1,1\n4141,0,1\n4387,1,1\n8200,1,1\n";
    let report = checked(0, "flip --sample-period 0ns", table);
    assert_eq!(top_row(&report), "@");
    assert_eq!(report["listing"][0]["at_ns"], 4416);
}

#[test]
fn a_capture_can_be_piped_in() {
    let file = fs::File::open(fixture("icarus.fst")).unwrap();
    let report = crate::support::report(vfd("check samsung -").stdin(file));
    assert_eq!(top_row(&report), "Hi!");
}

/// A step a sample, whatever its timescale says.
#[test]
fn vivados_ila_needs_its_sample_period() {
    let signals = [
        "8 \" top_i/vfd_data [7:0]",
        "1 ! top_i/vfd_wr_n_OBUF",
        "1 % _TRIGGER",
        "1 & _WINDOW",
    ];
    let head = header(&signals).replace("1ns", "1ps");
    let capture =
        head + "#0 1! b0 \" 0% 1& #2 b1001000 \" 0! 1% #4 1! 0% #200 b1101001 \" 0! #202 1! #400";
    refused("flip", &capture, &["Vivado's ILA", "--sample-period"]);
    let report = checked(0, "flip --sample-period 5us", &capture);
    assert_eq!(top_row(&report), "Hi");
    assert_eq!(report["listing"][0]["at_ns"], 20_000);
    assert_eq!(report["pins"]["wr_n"], "tb.top_i/vfd_wr_n_OBUF");
}

#[test]
fn a_missing_or_wrong_timescale_can_be_given() {
    let capture = parallel(b"A", 300).replace("$timescale 1ns $end", "");
    assert!(
        checked(0, "flip", &capture)["notes"]
            .to_string()
            .contains("--time-unit")
    );
    for capture in [capture, parallel(b"A", 300)] {
        let report = checked(0, "flip --time-unit 10ns", capture);
        assert_eq!(report["listing"][0]["at_ns"], 10_000);
        assert_eq!(report["notes"], serde_json::json!([]));
    }
}

#[test]
fn an_fst_file_needs_no_temporary_folder() {
    let mut command = vfd("check samsung");
    command
        .arg(fixture("ghdl.fst"))
        .env("TMPDIR", fixture("none"));
    assert_eq!(top_row(&crate::support::report(&mut command)), "Hi!");
}
