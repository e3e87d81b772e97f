//! An oscilloscope's volts.

use super::*;

/// A sample every 4 us of `Hello` between these volts, with slow edges and noise that would cross
/// a bare threshold several times in each.
fn waveform(space: f64, mark: f64) -> Vec<f64> {
    let (bits, mut rng) = (frames(b"Hello"), fastrand::Rng::with_seed(1));
    let mut part = 1.0;
    let sample = |index: u64| {
        let level = bits
            .iter()
            .rfind(|it| it.0 + 600_000 <= index * 4000)
            .map_or(1, |it| it.1);
        part += (f64::from(level) - part).clamp(-0.125, 0.125);
        space + (mark - space) * (part + 0.18 * (rng.f64() - 0.5))
    };
    (0..950).map(sample).collect()
}

/// A row from each sample's number, seconds and volts.
fn table(heading: &str, volts: &[f64], row: impl Fn(usize, f64, f64) -> String) -> String {
    let row = |(index, &volts)| row(index, index as f64 * 4e-6 - 1e-3, volts) + "\n";
    format!(
        "{heading}\n{}",
        volts.iter().enumerate().map(row).collect::<String>()
    )
}

fn plain(volts: &[f64]) -> String {
    table("Time (s),CH1 (V)", volts, |_, time, it| {
        format!("{time:.6},{it:.3}")
    })
}

/// Returns the note on the threshold.
#[track_caller]
fn says_hello(options: &str, table: &str) -> String {
    let report = checked(0, &format!("century-105 {options}"), table);
    assert_eq!(top_row(&report), "Hello", "{table:.200}");
    assert_eq!(each(&report["warnings"], "rule"), [""; 0], "{table:.200}");
    assert_eq!(report["capture"]["sample_period_ns"], 4000, "{table:.200}");
    let mut notes = strings(&report["notes"]).into_iter();
    notes
        .find(|it| it.contains("a threshold of"))
        .unwrap()
        .into()
}

#[test]
fn each_makers_table_is_read() {
    let volts = waveform(0.0, 5.0);
    let two = |heading| {
        table(heading, &volts, |_, time, it| {
            format!("{time:.6E},{it:+.3E}")
        })
    };
    let tds = |index, time: f64, it: f64| {
        let settings = [
            "Record Length,950",
            "Sample Interval,4e-6",
            "Source,CH2",
            "Vertical Units,V",
        ];
        format!(
            "{},,{time:.6},{it:.2},",
            settings.get(index).unwrap_or(&",")
        )
    };
    let siglent = |index, time: f64, it: f64| {
        let settings = ["Vertical Unit,CH1:V CH2:V", "Horizontal Scale,0.0005"];
        format!(
            "{},,{time:.6},0.04,{it:.2}",
            settings.get(index).unwrap_or(&",")
        )
    };
    for (name, table) in [
        (
            "CH2",
            table(
                "Record Length,950,,Source,CH1,CH2\nSample Interval,CH1:4e-6 CH2:4e-6,,Second,Volt,Volt",
                &volts,
                siglent,
            ),
        ),
        (
            "CH0",
            table(
                "; Sample rate: 250 kHz\nCH0 (Unit: mV)",
                &volts,
                |_, _, it| format!("{:.1}", it * 1e3),
            ),
        ),
        ("1", two("x-axis,1\nsecond,Volt")),
        (
            "CH1",
            two("Record Length,Analog:950\nSample Rate,1000000000.0\nSource,CH1\nSecond,Volt"),
        ),
        (
            "CH3",
            two("Model,MSO\nHorizontal Units,S\nProbe,1\nOffset,0\nScale,1\nLabel,\nTIME,CH3"),
        ),
        ("CH2", table("", &volts, tds)),
        (
            "CH1",
            table(
                "X,CH1,Start,Increment,\nSequence,Volt,-1e-3,4e-6",
                &volts,
                |at, _, it| format!("{at},{it:.2e},"),
            ),
        ),
        (
            "CH1",
            table("CH1(V),t0 = -0.001s, tInc = 4e-06s,", &volts, |_, _, it| {
                format!("{it:.2e},,")
            }),
        ),
        (
            "Channel B",
            table(
                "Time;Channel A;Channel B\n(ms);(V);(mV)\n",
                &volts,
                |at, time, it| {
                    let (idle, it) = (0.02 * (at % 3) as f64, format!("{:.0}", it * 1e3));
                    let clipped = if at == 9 { "∞" } else { &it };
                    format!("{:.3};{idle};{clipped}", time * 1e3).replace('.', ",")
                },
            ),
        ),
    ] {
        let note = says_hello("", &table);
        assert!(note.starts_with(&format!("{name:?}")), "{note}");
        assert!(
            note.contains("threshold of 2.") && note.contains("--threshold"),
            "{note}"
        );
    }
}

#[test]
fn the_threshold_follows_the_levels_or_the_option() {
    assert!(says_hello("", &plain(&waveform(0.0, 1.7))).contains("threshold of 0.8"));
    let table = plain(&waveform(0.0, 5.0));
    for option in ["2.7", "2700mV", "ch1=2.7V", "1 --threshold CH1(V)=2.7"] {
        let note = says_hello(&format!("--threshold {option} --map rxd=CH1(V)"), &table);
        assert!(note.contains("threshold of 2.7 V"), "{note}");
    }
    let too_high = run("century-105 --json --threshold 7", &table);
    assert!(!String::from_utf8_lossy(&too_high.stdout).contains("Hello"));
    refused(
        "century-105 --threshold CH9=1",
        &table,
        &["no signal \"CH9\""],
    );
}

#[test]
fn rs_232_is_read_the_other_way_up() {
    let table = plain(&waveform(9.0, -9.0));
    for options in ["", "--threshold -0.5"] {
        assert!(says_hello(options, &table).contains("RS-232"));
    }
    says_hello("--map rxd=!CH1", &plain(&waveform(-9.0, 9.0)));
    assert!(!says_hello("", &plain(&waveform(-40.0, 900.0))).contains("RS-232"));
}

#[test]
fn a_converters_counts_are_volts_once_they_have_a_threshold() {
    let volts = waveform(100.0, 900.0);
    let counts = table("Time (s),TX", &volts, |_, time, it| {
        format!("{time:.6},{it:.0}")
    });
    refused("century-105 --map rxd=TX", &counts, &["--threshold"]);
    says_hello("--threshold 500", &counts);
}

#[test]
fn times_that_a_spreadsheet_has_rounded_are_pointed_out() {
    let rounded = table("Time (s),CH1 (V)", &waveform(0.0, 5.0), |_, time, it| {
        format!("{:.2E},{it:.2}", time + 0.02)
    });
    let report = run("century-105 --json", rounded).stdout;
    assert!(String::from_utf8_lossy(&report).contains("rounded the times"));
}
