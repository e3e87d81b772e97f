//! Causes that a byte or two give away: a rate, a spike, an encoding, a row number, a clock's rest.

use super::diagnoses::{assert_clean, findings};
use super::wave::*;
use crate::{Config, Module};

#[track_caller]
fn assert_says(setup: &str, wave: &str, words: &str) {
    let found = findings(setup, wave);
    assert!(
        found.concat().contains(words),
        "{setup}: {words:?} is not in {found:#?}"
    );
}

#[test]
fn two_bytes_tell_any_standard_rate() {
    let bauds = [
        300, 1_200, 2_400, 4_800, 9_600, 14_400, 38_400, 57_600, 115_200, 230_400, 921_600,
    ];
    for (setup, set) in [("noritake capture", 19_200), ("flip capture", 1_200)] {
        for baud in bauds.into_iter().filter(|&it| it != set) {
            for text in [b"Hi", b"OK", b"42"] {
                let wave = frames(text, 1_000_000_000 / baud, "8N1") + "50000000";
                assert_says(setup, &wave, &format!("fit {baud} 8N1"));
                assert_eq!(play(setup, &wave).misreading().unwrap().sent, text);
            }
        }
    }
    let wave = frames(b"Hi", 8_681, "8N1") + "2000000";
    assert_says(
        "century-105 capture",
        &wave,
        "pulses are far shorter than a bit",
    );
}

#[test]
fn a_few_spikes_on_an_idle_line_are_no_baud_rate() {
    for width in [500, 4_340, 8_681, 17_361] {
        for count in 1..5 {
            let wave = format!("rxd=0 {width} rxd=1 {width} ").repeat(count) + "5000000";
            let found = findings("century-105 capture", &wave).concat();
            assert!(
                found.contains("glitch") && !found.contains("wrong-format"),
                "{found}"
            );
        }
    }
}

/// The frame of 53 with a spike of 3 us, so far into one of its ten bits.
fn spiked(bit: usize, after: i64) -> String {
    let levels = [0, 1, 1, 0, 0, 1, 0, 1, 0, 1].into_iter().enumerate();
    let each = levels.map(|(index, level)| match index == bit {
        true => format!(
            "rxd={level} {after} rxd={} 3000 rxd={level} {} ",
            1 - level,
            AT_19200 - after - 3000
        ),
        false => format!("rxd={level} {AT_19200} "),
    });
    each.collect::<String>() + "2000000"
}

#[test]
fn a_spike_in_any_bit_is_named_with_what_it_did() {
    const SETUP: &str = "century-105 capture";
    for bit in 0..8 {
        let harm = format!("A 3 us spike turned 53 into {:02X}", 0x53 ^ 1 << bit);
        assert_says(SETUP, &spiked(bit + 1, 24_600), &harm);
    }
    assert_says(
        SETUP,
        &spiked(9, 24_600),
        "A 3 us spike hit the stop bit of 53",
    );
    assert_says(SETUP, &spiked(4, 10_000), "between two samples");
    // An edge that rings is no spike.
    assert_clean(SETUP, &spiked(3, 100));
}

#[test]
fn utf8_is_told_from_a_modules_own_codes() {
    for module in Module::all()
        .iter()
        .filter(|it| !it.spec().has_load_strobe())
    {
        for text in ["café", "5 €", "Привет", "20°C", "テスト"] {
            assert_says(
                module.name(),
                &writes(text.as_bytes(), MS),
                "look like UTF-8",
            );
        }
    }
    assert_says(
        "vorne",
        &format!("d=FF 1000 {}", loads("café".as_bytes())),
        "C3 A9 is 'é'",
    );
    assert_says(
        "flip",
        &frames("café".as_bytes(), AT_1200, "8N2"),
        "look like UTF-8",
    );
    for own in [
        &b"caf\x82"[..],
        b"\xC3\xBD\xC4",
        b"\xC2\xB7 12",
        b"\xE8\xA0\xA3 1",
        b"A\x1BC\xC3\xA9\xC3\xA9\xC3\xA9B",
    ] {
        assert_clean("noritake", &writes(own, MS));
    }
}

#[test]
fn row_numbers_are_told_from_positions() {
    for module in Module::all().iter().filter(|it| it.rows() > 1) {
        let (commands, columns) = (Config::from(module).commands(), module.columns() as u8);
        let wave = |texts: &[(u8, &str)]| {
            let bytes = texts.iter().flat_map(|&(position, text)| {
                let locate = (commands.locate)(position, columns).into_iter();
                locate.map(|it| it.1).chain(text.bytes())
            });
            writes(&Vec::from_iter(bytes), MS)
        };
        let cause = format!("row x {columns} + column, and these look like row numbers");
        assert_says(
            module.name(),
            &wave(&[(0, "Line 1"), (1, "Line 2")]),
            &cause,
        );
        assert_says(module.name(), &wave(&[(1, "Total"), (2, "Cash")]), &cause);
        for healthy in [
            &[(0, "Line 1"), (columns, "Line 2")][..],
            &[(0, "$12.50"), (1, "13.75")],
            &[(0, " Moving"), (1, " Moving"), (2, " Moving")],
            &[(0, "Total"), (1, "X")],
            &[(0, "First"), (1, "Second"), (columns, "Third")],
        ] {
            assert_clean(module.name(), &wave(healthy));
        }
    }
}

#[test]
fn a_load_that_comes_before_the_clock_falls_is_no_idle_clock() {
    let early = "d1=1 2000 d1=0 2000 ".repeat(7) + "d1=1 2000 ld=1 2000 ld=0 2000 d1=0 100000 ";
    let found = findings("vorne capture", &early.repeat(3)).concat();
    assert!(
        found.contains("TSL") && !found.contains("idles high"),
        "{found}"
    );
}
