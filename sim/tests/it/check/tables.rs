//! The shapes of table that analysers, spreadsheets and scripts write.

use super::*;

/// The heading, and a row for each bit of `Hello` from its microseconds and its level.
fn serial(heading: &str, row: impl Fn(f64, u8) -> String) -> String {
    let rows = frames(b"Hello")
        .into_iter()
        .map(|(ns, level)| row(ns as f64 / 1e3, level) + "\n");
    format!("{heading}\n{}", rows.collect::<String>())
}

fn in_microseconds(heading: &str) -> String {
    serial(heading, |us, level| format!("{us},{level}"))
}

fn in_seconds(heading: &str) -> String {
    serial(heading, |us, level| format!("{:.9},{level}", us / 1e6))
}

/// Returns the notes on the table, without the one on which signal is rxd.
#[track_caller]
fn says_hello(options: &str, table: impl AsRef<[u8]>) -> String {
    let shown = String::from_utf8_lossy(table.as_ref()).into_owned();
    let output = run(&format!("century-105 --json {options}"), table);
    assert_eq!(output.status.code(), Some(0), "{shown:.200}{output:?}");
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(top_row(&report), "Hello", "{shown:.200}");
    // The first stop bit's middle is 10.5 bits in.
    let at = report["listing"][0]["at_ns"].as_u64().unwrap();
    assert!((540_000..555_000).contains(&at), "{at}: {shown:.200}");
    let mut notes = strings(&report["notes"]);
    notes.retain(|it| !it.contains("is taken for rxd"));
    notes.join("\n")
}

#[test]
fn a_unit_is_found_wherever_it_stands() {
    for heading in [
        "Time (usec),TX",
        "time_us,TX",
        "t/μs,TX",
        "Time,TX\n(us),(V)\n",
        "Time [us],TX\nus,-",
        "Report of 2024-03-01\n2024-03-01\nProbe,1,1\n\nTime in microseconds,TX",
        "Date,Time\n2024-03-01,12:00:00\nZeit [µs],TX",
        "Horizontal Units,us\nHorizontal Scale,1\nZero,0\nGain,1\nTIME,TX",
        "# time_us,TX",
        "time2_us,TX",
        "\u{A0}\nTime [us],TX\n\u{A0}",
        "XUnits:,Microsecond\nTime:,14:23:42\nTime Tags (Channel 1),TX",
    ] {
        assert_eq!(says_hello("", in_microseconds(heading)), "", "{heading}");
    }
    for micro in [&b"\xB5"[..], b"\xE6", b"\x83\xCA", b"\xA6\xCC"] {
        let table = in_microseconds("Time (*s),TX");
        let pieces: Vec<&[u8]> = table.split('*').map(str::as_bytes).collect();
        assert_eq!(says_hello("", pieces.join(micro)), "");
    }
    let mixed = serial("TX,Time", |us, level| match us {
        0.0 => format!("{level},0"),
        ..1000.0 => format!("{level},{us} µs"),
        _ => format!("{level},{:.6}ms", us / 1e3),
    });
    assert_eq!(says_hello("", mixed), "");
}

#[test]
fn a_unit_is_never_guessed_in_silence() {
    let unknown = in_microseconds("Time (jiffies),TX");
    refused(
        "century-105",
        &unknown,
        &["capture:1", "\"jiffies\"", "--time-unit"],
    );
    assert_eq!(says_hello("--time-unit us", unknown), "");
    refused(
        "century-105",
        in_microseconds("Time,TX\njiffy,-"),
        &["\"jiffy\""],
    );
    refused(
        "century-105",
        in_microseconds("Time [us],TX\nms,-"),
        &["disagree"],
    );
    for heading in [
        "time,TX",
        "; Samplerate: 1 MHz\nTime,TX",
        "When,TX",
        "",
        "Time since start,TX",
        "Sample Rate,1e6\nSample,TX",
    ] {
        let notes = says_hello("", in_seconds(heading));
        assert!(
            notes.contains("count seconds; --time-unit"),
            "{heading}: {notes}"
        );
    }
    let whole = serial("time,TX", |us, level| format!("{us:.0},{level}"));
    refused("century-105", &whole, &["whole numbers", "--time-unit"]);
    assert!(says_hello("--sample-period 1us", whole).contains("count samples"));
}

#[test]
fn sample_numbers_need_a_period() {
    let counted = |heading| serial(heading, |us, level| format!("{:.0},{level}", us * 4.0));
    refused("century-105", counted("Sample,TX"), &["--sample-period"]);
    assert_eq!(
        says_hello("--sample-period 250ns", counted("Sample,TX")),
        ""
    );
    for heading in [
        "#Sample rate: 4e+06Hz\nticks,TX",
        "; Samplerate: 0,004 GHz,,a remark\nSample,TX",
        "Sampling Rate (MHz),4\nIndex,TX",
    ] {
        assert_eq!(says_hello("", counted(heading)), "");
    }
    let rows = serial("TX", |_, level| level.to_string());
    assert_eq!(says_hello("--sample-period 52083ns", &rows), "");
    assert_eq!(
        says_hello("", format!("META samplerate: 19200\n{rows}")),
        ""
    );
    let wider = serial("TX,Spare", |_, level| format!("{level},0"));
    assert!(
        says_hello("--sample-period 52083ns", wider).contains("each row is taken for one sample")
    );
}

#[test]
fn a_time_column_is_found_whatever_its_title() {
    let mut changes = frames(b"Hello");
    changes.dedup_by_key(|it| it.1);
    changes.push((3_000_000, 1));
    type Row = fn(usize, f64, u8) -> String;
    let cases: [(&str, Row, &str); 3] = [
        ("TX,ts", |_, s, it| format!("{it},{s}"), "column 2"),
        (",ts,TX", |at, s, it| format!("{at},{s},{it}"), "column 2"),
        (
            "When,TX",
            |_, s, it| format!("{} ms,{it}", s * 1e3),
            "column 1",
        ),
    ];
    for (titles, row, column) in cases {
        let rows = changes.iter().enumerate();
        let rows = rows.map(|(at, it)| row(at, it.0 as f64 / 1e9, it.1) + "\n");
        let table = format!("{titles}\n{}", rows.collect::<String>());
        let notes = says_hello("--sample-period 1us", table);
        assert!(notes.contains(&format!("{column}, which rises")), "{notes}");
    }
}

#[test]
fn a_column_of_lengths_is_neither_the_time_nor_a_bus() {
    for title in ["Width (us)", "dt [us]", "Duration (us)"] {
        let heading = format!("{title},Time [us],{title},Channel 0");
        let row = |us, level| format!("{0},{us},{0},{level}", 52 << level);
        assert_eq!(says_hello("", serial(&heading, row)), "");
    }
}

/// As sigrok-cli 0.7 converts a VCD file.
#[test]
fn a_stated_rate_is_no_title_and_a_time_that_stands_is_no_signal() {
    let heading = "; Channels (1/1): TX\nMETA samplerate: 19200";
    let untitled = serial(heading, |_, level| level.to_string());
    assert_eq!(checked(0, "century-105", untitled)["pins"]["rxd"], "TX");
    for titles in ["samples,logic", "Time,TX"] {
        let table = serial(&format!("{heading}\n{titles}"), |_, it| format!("0,{it}"));
        refused("century-105", table, &["every row has the same time"]);
    }
}

#[test]
fn a_last_row_may_stop_in_its_time() {
    let table = serial("TX,Time [us]", |us, level| format!("{level},{us}"));
    assert!(says_hello("", table + "1,3000\n1,31").contains("stops in mid-line"));
}

#[test]
fn a_stated_rate_is_the_sample_period() {
    let table = "; CSV, generated by libsigrok4DSL\n; Channels (2/16)\n; Sample rate: 10 MHz\n\
                 Time(s), Data, WR\n0,65,1\n0.0000011,65,0\n0.0000013,65,1\n";
    let report = checked(0, "flip", table);
    assert_eq!(report["capture"]["sample_period_ns"], 100);
    assert_eq!(each(&report["warnings"], "rule"), ["tWW"]);
}

#[test]
fn numbers_may_be_spelled_as_anywhere() {
    let seconds = |us: f64| format!("{:.9}", us / 1e6).replace('.', ",");
    says_hello(
        "",
        serial("Time[s], TX", |us, it| format!("{}, {it}", seconds(us))),
    );
    says_hello(
        "",
        serial("Time[s],TX", |us, it| format!("\"{}\",{it}", seconds(us))),
    );
    let ambiguous = serial("Time[s],TX", |us, it| format!("{},{it}", seconds(us)));
    refused("century-105", ambiguous, &["capture:2", "decimal commas"]);
    for (separator, group, point) in [(";", ".", ","), ("\t", ",", "."), (";", " ", ",")] {
        let row = |us: f64, level| {
            let mut time = format!("{us:.1}").replace('.', point);
            if us >= 1000.0 {
                time.insert_str(1, group);
            }
            format!("{time}{separator}{level}")
        };
        says_hello("", serial(&format!("Time (us){separator}TX"), row));
    }
    says_hello(
        "",
        serial("time [s]  TX", |us, it| format!(" {:e}   {it}.0", us / 1e6)),
    );
    says_hello(
        "",
        serial("Time,TX", |us, it| {
            format!("13:59:00.{:09.0},{it}", us * 1e3)
        }),
    );
}

#[test]
fn a_spreadsheets_spelling_leaves_whole_numbers_whole() {
    let spellings: [fn(u64) -> String; 3] = [
        |it| format!("{it}.0"),
        |it| format!("{:.4E}", it as f64),
        |it| format!("\"{}\"", vfd_sim::wording::grouped(it)),
    ];
    for spell in spellings {
        let heading = "; CSV generated by libsigrok 0.6\n; Samplerate: 1 MHz\nTime,TX";
        let table = serial(heading, |us, it| format!("{},{it}", spell(us as u64)));
        assert_eq!(says_hello("", table), "");
    }
}

#[test]
fn a_damaged_row_is_never_passed_over() {
    for (line, row) in [
        (2, "NaN,1"),
        (2, "#DIV/0!,1"),
        (2, "0,\"1\nsecond line\""),
        (50, "3000,1,1"),
    ] {
        let clean = in_microseconds("Time [us],TX");
        let mut lines: Vec<&str> = clean.lines().cycle().take(100).collect();
        lines[line - 1] = row;
        let place = format!("capture:{}", line + row.matches('\n').count());
        refused("century-105", lines.join("\n"), &[&place]);
    }
}

#[test]
fn other_columns_do_not_get_in_the_way() {
    let index = std::cell::Cell::new(0);
    let table = serial(",Remark,TX,time_valid,Time [us]", |us, level| {
        format!(
            "{},\"a \"\"b\"\", c\",{level},1,{us}",
            index.replace(index.get() + 1)
        )
    });
    assert!(says_hello("", table).contains("\"Remark\" is left out"));
}

#[test]
fn each_channel_may_have_its_own_times() {
    let table = serial(
        "Time[us], Channel 0, Time[us], Channel 1",
        |us, level| match us {
            ..500.0 => format!("{}, {}, {us}, {level}", us * 3.0, 1 - level),
            _ => format!(", , {us}, {level}"),
        },
    );
    let table = table.replace("Channel 1", "TX");
    assert!(says_hello("", table).contains("nearest on its left"));
    let bus = "Time[us],WR,Time[us],Data[Hex]\n0,1,0,48\n10,0,500,69\n11,1\n1000,0\n1001,1\n";
    assert_eq!(top_row(&checked(0, "flip", bus)), "Hi");
}

/// A row every 10 us from its number, the bus and the strobe. The bus rests at 0 for a long time.
fn bus(heading: &str, text: &[u8], row: impl Fn(usize, u8, u8) -> String) -> String {
    let bytes = [&[0; 20][..], text].concat();
    let sample = |index: usize| {
        let byte = bytes[index / 100];
        row(
            index,
            byte,
            u8::from(byte == 0 || !(10..12).contains(&(index % 100))),
        ) + "\n"
    };
    format!(
        "{heading}\n{}",
        (0..bytes.len() * 100).map(sample).collect::<String>()
    )
}

#[test]
fn a_bus_column_may_be_in_any_base() {
    type Spelling = fn(u8) -> String;
    // In hex, `Figs` has no letter.
    let cases: [(&str, &str, Spelling, &str); 10] = [
        ("Data", "", |it| it.to_string(), "decimal words; --radix"),
        ("Data", "", |it| format!("{it:02X}"), "hex words; --radix"),
        (
            "Data",
            "",
            |it| format!("{it:08b}"),
            "binary words; --radix",
        ),
        ("Data", "--radix hex", |it| format!("{it:X}"), ""),
        ("Data[Hex]", "--map d=Data[Hex]", |it| format!("{it:X}"), ""),
        ("Data", "", |it| format!("{it:#04x}"), ""),
        ("Data", "", |it| format!("h{it:02X}"), ""),
        ("Data", "", |it| format!("{it:#b}"), ""),
        ("Data", "", |it| format!("b{it:b}"), ""),
        (
            "D7-D0",
            "--map d=D7-D0",
            |it| format!("{:.6E}", f64::from(it)),
            "",
        ),
    ];
    for (title, options, spell, note) in cases {
        let heading = format!("Time (us),{title},WR");
        let table = bus(&heading, b"Figs", |at, d, wr| {
            format!("{at}0,{},{wr}", spell(d))
        });
        let report = checked(0, &format!("flip {options}"), table);
        assert_eq!(top_row(&report), "Figs", "{}", spell(70));
        let notes = strings(&report["notes"]).concat();
        assert!(
            notes.contains(note) && notes.is_empty() == note.is_empty(),
            "{notes}"
        );
    }
    let wide = "Time (us),d[7:0],WR\n0,70,1\n1,700,1\n";
    refused("flip", wide, &["capture:3", "\"700\"", "8 bits"]);
}

#[test]
fn a_table_without_times_may_begin_with_hex() {
    for mark in ["", "0x"] {
        let row = |_, d, wr| format!("{mark}{:X},{wr}", if d == 0 { 0xFF } else { d });
        let report = checked(0, "flip --sample-period 10us", bus("Data,WR", b"Figs", row));
        assert_eq!(top_row(&report), "Figs");
        assert_eq!(report["listing"][0]["at_ns"], 20_120_000);
    }
}

#[test]
fn a_packed_word_gives_its_bits() {
    let short = serial("Time (us),Data", |us, level| format!("{us},b1{level}0"));
    assert!(says_hello("--map rxd=Data[1]", short).contains("binary words"));
    let table = serial("Time (us),Data", |us, level| {
        format!("{us},{}", level << 2 | 9)
    });
    says_hello("--map rxd=Data[2]", &table);
    says_hello("", &table);
    let all = bus("Time[us], Data[Hex]", b"Hi", |at, d, wr| {
        format!("{at}0, {d:X}{wr}")
    });
    assert_eq!(
        top_row(&checked(
            0,
            "flip --map d=Data[11:4] --map wr_n=Data[0]",
            all
        )),
        "Hi"
    );
}

#[test]
fn the_tables_of_analysers_in_an_fpga_are_read() {
    let titles =
        "Sample in Buffer,Sample in Window,TRIGGER,top/ch[7:0],top/vfd_d[7:0],top/vfd_wr_n";
    let ila = |radix: &str, spell: fn(u8) -> String| {
        let heading = format!("{titles}\nRadix - UNSIGNED,UNSIGNED,UNSIGNED,ASCII,{radix},HEX");
        bus(&heading, b"Figs", |at, d, wr| {
            format!("{at},{at},0,\"\"\",{},{wr}", spell(d))
        })
    };
    for table in [
        ila("HEX", |it| format!("{it:x}")),
        ila("SIGNED", |it| it.to_string()),
    ] {
        refused("flip", &table, &["--sample-period"]);
        let report = checked(0, "flip --sample-period 10us", table);
        assert_eq!(top_row(&report), "Figs");
        assert_eq!(report["listing"][0]["at_ns"], 20_120_000);
    }
    let heading = "Groups:\nhost:u|vfd_d[7..0] =, host:u|vfd_d[7], host:u|vfd_d[6]\n\nData:\n\
                   time unit: us, host:u|vfd_d[7..0], host:u|vfd_wr_n,\n0, XX, X,";
    let signaltap = bus(heading, b"Hello", |at, d, wr| {
        format!("{at}5, {d:02X}, {wr},")
    });
    let report = checked(0, "flip", signaltap);
    assert_eq!(top_row(&report), "Hello");
    assert!(report["notes"].to_string().contains("SignalTap's times"));
}
