//! The mistakes that people make, each beside a clean twin.

use super::wave::*;

const HELLO: &[u8] = b"Hello, world";

pub fn findings(setup: &str, wave: &str) -> Vec<String> {
    let checker = play(setup, wave);
    let all = checker.violations().iter().chain(checker.warnings());
    all.map(ToString::to_string).collect()
}

#[track_caller]
pub fn assert_clean(setup: &str, wave: &str) {
    assert_eq!(findings(setup, wave), [""; 0]);
}

#[track_caller]
fn assert_names(setup: &str, cause: &str, faulty: &str, clean: &str) {
    let found = findings(setup, faulty);
    assert!(
        found.iter().any(|it| it.contains(cause)),
        "{cause:?} is not in {found:#?}"
    );
    assert_clean(setup, clean);
}

#[test]
fn an_inverted_line() {
    for (setup, bit, format) in [
        ("century-105 capture", AT_19200, "8N1"),
        ("century-105 capture", AT_19200, "8N9"),
        ("noritake", AT_19200, "8E1"),
        ("flip capture", AT_1200, "8N2"),
    ] {
        let clean = format!("rxd=1 30000000 {} 30000000", frames(HELLO, bit, format));
        assert_names(setup, "line looks inverted", &inverted(&clean), &clean);
    }
}

#[test]
fn inverted_text_without_gaps_has_no_bad_frame_and_is_still_found() {
    let clean = frames(&HELLO.repeat(20), AT_19200, "8N1");
    assert_names(
        "century-105 capture",
        "line looks inverted",
        &inverted(&clean),
        &clean,
    );
}

#[test]
fn good_frames_of_any_bytes_fit_nothing_else() {
    let mut rng = fastrand::Rng::with_seed(7);
    for codes in [0..=0xFF, 0..=0x7F, 0x20..=0x3F, 0x40..=0x7E] {
        for length in 1..40 {
            let bytes: Vec<u8> = (0..length).map(|_| rng.u8(codes.clone())).collect();
            let checker = play("samsung none capture", &frames(&bytes, AT_19200, "8N1"));
            assert_eq!(checker.violations(), [], "{bytes:02X?}");
        }
    }
}

#[test]
fn every_wrong_baud_rate() {
    let bauds = [
        300, 600, 1_200, 2_400, 4_800, 9_600, 19_200, 38_400, 57_600, 115_200,
    ];
    for set in [300, 2_400, 19_200] {
        let wave = |baud: i64| frames(HELLO, 1_000_000_000 / baud, "8N1") + "50000000";
        for sent in bauds.into_iter().filter(|&sent| sent != set) {
            let cause = format!("these frames fit {sent} 8N1");
            assert_names(
                &format!("samsung none {set} capture"),
                &cause,
                &wave(sent),
                &wave(set),
            );
        }
    }
}

#[test]
fn a_rate_that_is_merely_off() {
    let wave = |bit| frames(HELLO, bit, "8N1") + "5000000";
    assert_names(
        "century-105",
        "about 20202 baud, +5.2 %",
        &wave(49_500),
        &wave(51_000),
    );
    assert_names("century-105", "fit 17200 8N1", &wave(58_140), &wave(53_000));
}

#[test]
fn the_wrong_parity() {
    let wave = |format| frames(HELLO, AT_19200, format) + "5000000";
    let cause = "fit 19200 8N1, but the module expects 19200 8E1";
    assert_names("noritake capture", cause, &wave("8N1"), &wave("8E1"));
    assert_names("noritake capture", cause, &wave("8N9"), &wave("8E9"));
    assert_names(
        "samsung capture",
        "fit 19200 8O1",
        &wave("8O1"),
        &wave("8E1"),
    );
    assert_names(
        "century-105 capture",
        "fit 19200 8E1",
        &wave("8E1"),
        &wave("8N1"),
    );
    let flip = |format| frames(HELLO, AT_1200, format);
    assert_names("flip capture", "fit 1200 7E2", &flip("7E2"), &flip("8N2"));
}

#[test]
fn one_damaged_frame_is_not_a_wrong_format() {
    let wave = [(HELLO, "8E1"), (b"A", "8O1"), (HELLO, "8E1")];
    let found = findings(
        "noritake capture",
        &wave
            .map(|(it, format)| frames(it, AT_19200, format))
            .concat(),
    );
    assert!(
        matches!(&found[..], [only] if only.starts_with("parity")),
        "{found:#?}"
    );
}

#[test]
fn text_during_power_up() {
    let after = |ns: i64| format!("{ns} {} 1000000", frames(HELLO, AT_19200, "8N1"));
    assert_names(
        "century-105 capture cold",
        "during the power-up time",
        &after(100 * MS),
        &after(500 * MS),
    );
}

#[test]
fn a_line_that_is_low_at_power_up() {
    let line = |level| {
        format!(
            "rxd={level} 150000000 rxd=1 1000000 {}",
            frames(HELLO, AT_19200, "8E1")
        )
    };
    for setup in ["noritake capture cold", "samsung cold"] {
        assert_names(
            setup,
            "held low, which starts the self-test",
            &line(0),
            &line(1),
        );
        assert!(play(setup, &line(0)).violations().is_empty());
    }
}

#[test]
fn data_changing_on_the_latching_edge() {
    let cause = "changing on the latching edge";
    let late = |ns| format!("cs=0 500 wr=0 500 d=41 {ns} wr=1 500");
    let gone = |ns| {
        format!(
            "cs=0 d=41 500 wr=0 500 {} 600000 wr=0 500 wr=1",
            apart("wr=1", ns, "d=42")
        )
    };
    for setup in ["flip", "noritake", "samsung"] {
        assert_names(setup, cause, &late(2), &late(200));
        assert_names(setup, cause, &gone(0), &gone(50));
    }
}

#[test]
fn a_strobe_of_100_ns() {
    let strobe = |ns| format!("cs=0 d=41 500 wr=0 {ns} wr=1 500");
    let message = "WR's low time was 100 ns, 150 ns under the minimum of 250 ns (grade O). The strobe is too short";
    assert_names("flip", message, &strobe(100), &strobe(250));
    assert_clean("samsung", &strobe(100));
}

#[test]
fn two_strobes_a_byte() {
    let cause = "two strobes a byte";
    assert_names("flip", cause, &writes(b"AA", 2 * US), &writes(b"AA", MS));
    assert_names(
        "samsung",
        cause,
        &writes(b"HHeelllloo  wwoorr", MS),
        &writes(b"Hello 1000000", MS),
    );
    assert_names(
        "samsung",
        cause,
        &writes(b"HHEELLLLOO", MS),
        &writes(b"A    ----", MS),
    );
    let lcd = |bytes: &[u8]| {
        bytes
            .iter()
            .map(|&it| write_with_e(it) + "500000 ")
            .collect::<String>()
    };
    let nibbles: Vec<u8> = HELLO
        .iter()
        .flat_map(|byte| [byte & 0xF0, byte << 4])
        .collect();
    // On all eight lines, a counter that stands at 0 in the second row is C0 30, over and over.
    let counter = [HELLO, &b"\xC00".repeat(10)].concat();
    assert_names(
        "century-105 lcd",
        "4-bit mode",
        &lcd(&nibbles),
        &lcd(&counter),
    );
}

#[test]
fn no_polling_after_a_clear() {
    let cause = "was 100 us, 310 us under the minimum of 410 us (grade D). Byte 41 came while the module was busy with Clear";
    assert_names(
        "century-105",
        cause,
        &writes(b"\x15A", 100 * US),
        &writes(b"\x15A", 410 * US),
    );
}

#[test]
fn century_commands_over_serial_without_19() {
    let wave = |bytes: &[u8]| frames(bytes, AT_19200, "8N1") + "2000000";
    let text = wave(b"> 10\r\n20 > 0\n\0> 0\r\x07 0\x1B\x05>?");
    assert_names("century-106", "19 before the 3E", &wave(b"\x15\x3E"), &text);
    assert_names(
        "century-106",
        "19 before the 30",
        &wave(b"Hi\x30\xFF\x00"),
        &wave(b"Hi\x19\x30\xFF\x00"),
    );
    assert_names(
        "century-106",
        "19 before the 30",
        &wave(b"\x30\x02\x04"),
        &wave(b"\x19\x3E"),
    );
}

#[test]
fn a_vorne_that_was_not_set_up() {
    let wave = |toggle: &str, bytes: &[u8]| format!("10000000 {toggle} 5000 {}", loads(bytes));
    let (setup, whole) = (
        "vorne capture cold",
        b"\x01\x94\x01\x7FHello, and goodbye. \x01\x0E",
    );
    let clean = wave("d=04", whole);
    assert_names(
        setup,
        "01 0E is missing",
        &wave("d=04", b"\x01\x7FHi"),
        &clean,
    );
    assert_names(
        setup,
        "duty cycle is left at 0",
        &wave("d=04", b"\x01\x0EHi"),
        &clean,
    );
    assert_names(setup, "first toggle one of D2-D7", &wave("", whole), &clean);
    assert_clean(
        setup,
        &format!("10000000 {}", whole.map(|byte| shift(byte, 8)).concat()),
    );
}

#[test]
fn a_serial_byte_that_needs_the_queue_names_the_slow_command_and_the_pause() {
    let sent = |bytes: &[u8]| frames(bytes, AT_19200, "8N1");
    // Table 3-5: 1726 us, less a frame of 520.8 us.
    let cause = "Clear Display and Home Cursor (15), which takes 1.726 ms: pause for 1.206 ms";
    let paused = format!("{} 1206000 {} 3000000", sent(b"\x15"), sent(HELLO));
    assert_names(
        "century-160",
        cause,
        &(sent(b"\x15Hello") + "5000000"),
        &paused,
    );
}

#[test]
fn a_late_busy_is_not_blamed_on_the_next_serial_byte() {
    // BUSY for the clear rises 700 us after its stop bit, when the A has come, and lasts 800 us.
    let wave = format!(
        "{} 101000 busy=1 800000 busy=0 1000 busy=1 150000 busy=0 2000000",
        frames(b"\x0EA", AT_19200, "8E1")
    );
    assert_clean("futaba-na204 capture", &wave);
}
