//! Stuck and crossed data lines, and the healthy traffic that must not be taken for them.

use super::diagnoses::findings;
use super::wave::*;
use crate::check::Fix;
use crate::{Config, Host, Module, Register, Rig};

const SENTENCE: &[u8] = b"Please close the Garage Door, 3 minutes left";

/// The checker's diagnoses of the data lines, after a well-behaved host has sent these bytes.
fn diagnosed(module: &str, bytes: impl IntoIterator<Item = u8>) -> (String, Rig) {
    let mut host = Host::start(Rig::new(Config::new(module).unwrap()));
    (bytes.into_iter()).for_each(|byte| host.send(Register::Data, byte));
    host.wait_ready();
    let mut rig = host.rig;
    rig.checker.finish(rig.now());
    let all = rig.checker.warnings().iter();
    let of_lines = all.filter(|it| ["line-order", "stuck-line"].contains(&it.rule));
    (of_lines.map(ToString::to_string).collect(), rig)
}

fn swapped(byte: u8, low: u8, high: u8) -> u8 {
    let differs = (byte >> low ^ byte >> high) & 1;
    byte ^ (differs << low | differs << high)
}

#[test]
fn any_two_swapped_lines_are_named_and_undone() {
    for (low, high) in (0..8).flat_map(|high| (0..high).map(move |low| (low, high))) {
        let (said, rig) = diagnosed(
            "noritake",
            SENTENCE.iter().map(|&it| swapped(it, low, high)),
        );
        assert!(
            said.contains(&format!("D{low} and D{high} swapped")),
            "{low} {high}: {said}"
        );
        assert_eq!(rig.checker.misreading().unwrap().sent, SENTENCE);
    }
}

#[test]
fn any_stuck_line_that_spoils_the_text_is_named() {
    let modules = ["flip", "samsung", "century-105", "vorne"].into_iter();
    for (module, line) in modules.flat_map(|it| (0..8).map(move |line| (it, line))) {
        for (level, bit) in [("low", 0), ("high", 1 << line)] {
            let (said, _) = diagnosed(module, SENTENCE.iter().map(|it| it & !(1 << line) | bit));
            // Text has D7 low anyway, and D5 high only takes its capitals away.
            if matches!((line, level), (7, "low") | (5, "high")) {
                assert_eq!(said, "");
            } else {
                let cause = format!("D{line} never moves: it is stuck {level}");
                assert!(said.contains(&cause), "{module}, {cause}: {said}");
            }
        }
    }
}

#[test]
fn two_words_show_d5_stuck_low() {
    for module in ["flip", "noritake", "century-105"] {
        let (said, _) = diagnosed(module, b"Hello World".map(|it| it & !0x20));
        assert!(said.contains("D5 never moves"), "{module}: {said}");
    }
}

#[test]
fn a_reversed_bus_is_found_on_every_module_among_its_commands() {
    for module in Module::all() {
        let config = Config::from(module);
        let commands = config
            .set_up()
            .into_iter()
            .chain((config.commands().locate)(2, 20));
        let commands = commands.filter(|it| it.0 == Register::Data).map(|it| it.1);
        let sent: Vec<u8> = commands.chain(*b"Pears 1.20").collect();
        let (said, rig) = diagnosed(module.name(), sent.iter().map(|it| it.reverse_bits()));
        assert!(said.contains("D0-D7 reversed"), "{}: {said}", module.name());
        let misreading = rig.checker.misreading().unwrap();
        let (lines, inverted) = ([7, 6, 5, 4, 3, 2, 1, 0], false);
        assert_eq!(
            (misreading.fix, &misreading.sent),
            (Fix::Lines { lines, inverted }, &sent)
        );
    }
}

#[test]
fn a_vorne_that_gets_the_lowest_bit_first() {
    let wave: String = b"Pears 1.20".map(|it| shift(it.reverse_bits(), 8)).concat();
    let found = findings("vorne capture", &wave).concat();
    assert!(found.contains("Shift the top bit in first"), "{found}");
}

#[test]
fn healthy_traffic_of_many_kinds_draws_nothing() {
    let texts: [&[u8]; 12] = [
        b"ALL IN CAPITALS",
        b"NO-SPACES-AND-NO-LOWER-CASE",
        b"0123456789 00:00 2468 0101 1100",
        b"Zapraszamy do kasy, dziekujemy",
        b"Hyvaa paivaa, kiitos kaynnista",
        b"QWERTYUIOP asdfghjkl zxcvbnm",
        b"CU20045SCPB-T31A S/N 7F3K9Q",
        b"\xC3\xBD\xC4 \xB6\xC0\xB6\xC5 \xCB\xAE\xB3\xBC\xDE",
        b"\x8F\xE0\xA8\xA2\xA5\xE2 \xAC\xA8\xE0",
        b"[####    ] |/-\\ <<>> ~~~ @@@",
        b"0x3F9A C4E1 00FF DEADBEEF",
        b"\x1BC\x00\x84\x10\x02\x00\x01\x1BC\x01\xFF\x18\x63\x8C\x07\x00\x01\x01\x00",
    ];
    for text in texts {
        for module in ["flip", "noritake", "century-105", "vorne"] {
            assert_eq!(
                diagnosed(module, text.repeat(3)).0,
                "",
                "{}",
                text.escape_ascii()
            );
        }
    }
    assert_eq!(diagnosed("century-105", *b"HELLO\0").0, "");
    for text in [
        &b"========>>>>"[..],
        b">>>>>>>>>><<<<",
        b"A\0B",
        b"\x1BC\0\x11\x02\x44\x08\x01I\0YOU",
    ] {
        assert_eq!(
            diagnosed("noritake", text.to_vec()).0,
            "",
            "{}",
            text.escape_ascii()
        );
    }
    let editing = b"\x0E\x08ABC\x08\x08b\x1B\x15\x08\x08\x08D\x13\x08\x08\x1B\x27\x08E";
    assert_eq!(diagnosed("century-105", *editing).0, "");
    assert_eq!(
        diagnosed("century-100", *b"\x0EA\nB\nC\nD\nE\x13\nF\x11\x1BOG\nH").0,
        ""
    );
    let mut rng = fastrand::Rng::with_seed(3);
    for codes in [
        0..=0xFF,
        0x20..=0x7E,
        0x30..=0x39,
        0x41..=0x5A,
        0x61..=0x7A,
        0xA0..=0xFF,
    ] {
        assert_eq!(diagnosed("noritake", codes.clone()).0, "");
        for length in 1..40 {
            let bytes: Vec<u8> = (0..length).map(|_| rng.u8(codes.clone())).collect();
            assert_eq!(diagnosed("noritake", bytes.clone()).0, "", "{bytes:02X?}");
        }
    }
}
