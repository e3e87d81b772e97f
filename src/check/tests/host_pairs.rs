//! The host's rules, at their limits and just past them.

use super::wave::*;
use super::{Pair, at_least, at_most, twins};

const MOTOROLA: &str = "century-105 motorola";
const LCD: &str = "century-105 lcd";
const HELLO: &[u8] = b"Hello, world";

pub(super) fn all() -> impl Iterator<Item = Pair> {
    [strobes(), vorne(), waits(), serial(), bytes()]
        .into_iter()
        .flatten()
}

#[rustfmt::skip]
fn strobes() -> Vec<Pair> {
    let width = |ns| format!("cs=0 d=41 500 wr=0 {ns} wr=1 500 cs=1");
    let data_setup = |ns| format!("cs=0 500 wr=0 500 d=41 {ns} wr=1 500 cs=1");
    let data_hold = |ns| format!("cs=0 d=41 500 wr=0 500 {} 500 cs=1", apart("wr=1", ns, "d=00"));
    let setup = |strobe: &'static str, pin: &'static str| move |ns| {
        format!("cs={} 500 {} 500 {strobe}=1 500", u8::from(pin == "cs=0"), apart(pin, ns, &format!("{strobe}=0")))
    };
    let hold = |strobe: &'static str, pin: &'static str| move |ns| {
        format!("cs=0 500 {strobe}=0 500 {} 500", apart(&format!("{strobe}=1"), ns, pin))
    };
    let mut pairs = vec![
        at_least("samsung", "Tpw", 50, width),
        at_least("samsung", "Tsu(data)", 50, data_setup),
        at_least("samsung", "Th(data)", 50, data_hold),
        at_least("samsung", "Tsu(/SEL)", 50, |ns| format!("wr=0 500 cs=0 {ns} wr=1 500")),
        at_least("samsung", "Th(/SEL)", 50, hold("wr", "cs=1")),
        at_least(MOTOROLA, "PWEL", 430, |ns| format!("cs=0 500 e=1 600 e=0 {ns} e=1 600 e=0")),
    ];
    for (module, rules) in [
        ("noritake", [("wr-pulse", 160), ("data-setup", 100), ("data-hold", 10), ("cs-setup", 0), ("cs-hold", 0)]),
        ("noritake-cu40026", [("wr-pulse", 160), ("data-setup", 100), ("data-hold", 10), ("cs-setup", 0), ("cs-hold", 0)]),
        ("futaba-na204", [("twWR", 30), ("tsuDATA", 37), ("thDATA", 60), ("tsuCS", 0), ("thCS", 0)]),
    ] {
        let waves: [&dyn Fn(i64) -> String; 5] = [&width, &data_setup, &data_hold, &setup("wr", "cs=0"), &hold("wr", "cs=1")];
        pairs.extend(rules.into_iter().zip(waves).map(|((rule, ns), wave)| at_least(module, rule, ns, wave)));
    }
    for module in ["flip", "century-105"] {
        pairs.extend([
            at_least(module, "tWW", 250, width),
            at_least(module, "tDW", 150, data_setup),
            at_least(module, "tWD", 0, data_hold),
            at_least(module, "tRR", 250, |ns| format!("cs=0 500 rd=0 {ns} rd=1 500")),
        ]);
        for (selects, deselects) in [("cs=0", "cs=1"), ("a0=1", "a0=1")] {
            pairs.extend([
                at_least(module, "tAW", 0, setup("wr", selects)),
                at_least(module, "tWA", 0, hold("wr", deselects)),
                at_least(module, "tAR", 0, setup("rd", selects)),
                at_least(module, "tRA", 0, hold("rd", deselects)),
            ]);
        }
    }
    for (bus, [cycle, high, address, data], hold_name) in [
        (MOTOROLA, [1000, 450, 80, 165], "tDHW"),
        (LCD, [500, 230, 40, 80], "tH"),
        ("century-105 lcd-converter", [500, 230, 40, 80], "tH"),
    ] {
        pairs.extend([
            at_least(bus, "tcycE", cycle, |ns| format!("cs=0 500 e=1 {high} e=0 {} e=1 500 e=0", ns - high)),
            at_least(bus, "PWEH", high, |ns| format!("cs=0 500 e=1 {ns} e=0")),
            at_least(bus, "tDSW", data, |ns| format!("cs=0 rw=0 500 e=1 500 d=41 {ns} e=0")),
            at_least(bus, hold_name, 10, |ns| format!("cs=0 rw=0 d=41 500 e=1 500 e=0 {ns} d=00")),
        ]);
        for pin in ["rs=1", "rw=0"] {
            pairs.extend([
                at_least(bus, "tAS", address, |ns| format!("cs=0 500 {pin} {ns} e=1 500 e=0")),
                at_least(bus, "tAH", 10, |ns| format!("cs=0 500 e=1 500 e=0 {ns} {pin}")),
            ]);
        }
    }
    pairs
}

#[rustfmt::skip]
fn vorne() -> Vec<Pair> {
    let mut pairs = Vec::new();
    for (board, [on, off, cycle]) in [("vorne", [1, 40, 60]), ("vorne schmitt", [50, 50, 100])] {
        let clock_high = |ns| format!("d1=1 {ns} d1=0");
        pairs.extend([
            at_least(board, "TLDON", on * US, |ns| format!("ld=1 {ns} ld=0")),
            at_least(board, "TLDOFF", off * US, |ns| format!("ld=1 60000 ld=0 {ns} ld=1")),
            at_least(board, "TLDCYC", cycle * US, |ns| format!("ld=1 {} ld=0 {} ld=1", on * US, ns - on * US)),
            at_least(board, "TLDSETUP", 0, |ns| format!("d=FC 5000 {} 5000", apart("d=41", ns, "ld=1"))),
            at_least(board, "TLDHOLD", US, |ns| format!("d=41 5000 ld=1 {ns} d=42")),
            at_least(board, "TSCCYC", 2 * US, |ns| format!("d1=1 1000 d1=0 {} d1=1", ns - US)),
            at_least(board, "TSCON", US, clock_high),
            at_most(board, "TSCON-max", 20 * US, clock_high),
            at_least(board, "TSCOFF", US, |ns| format!("d1=1 5000 d1=0 {ns} d1=1")),
            at_least(board, "TSCSETUP", US, |ns| format!("d1=1 5000 d0=1 {ns} d1=0")),
            at_least(board, "TSCHOLD", US, |ns| format!("d1=1 5000 d1=0 {ns} d0=1")),
            at_least(board, "TSL", US, |ns| format!("d1=1 5000 d1=0 {ns} ld=1")),
            at_least(board, "TLS", US, |ns| format!("ld=1 60000 ld=0 {ns} d1=1")),
        ]);
    }
    let toggled = |bytes: &[u8]| format!("d=04 5000 {}", loads(bytes));
    pairs.extend([
        twins("vorne", "no-toggle", toggled(&[0x01]), loads(&[0x01])),
        twins("vorne", "bit-count", shift(b'A', 8), shift(b'A', 7)),
        twins("vorne", "no-refresh", toggled(b"\x01\x0EA"), toggled(b"\x0EA")),
        twins("vorne", "grid-share", toggled(b"\x01\x8A\x01\x7F\x01\x0E"), toggled(b"\x01\x89\x01\x7F\x01\x0E")),
        twins("vorne capture", "grid-share", toggled(b"\x01\x81\x01\x48"), toggled(b"\x01\x81\x01\x49")),
        twins("vorne", "unwritten-cells", toggled(b"\x01\x82AB\x01\x0E"), toggled(b"\x01\x82A\x01\x0E")),
        twins("vorne", "off-screen", toggled(b"\x01\xD3"), toggled(b"\x01\xD4")),
        twins("vorne cold", "no-toggle", format!("1000 {}", toggled(&[])) + "d=00 11000000 " + &loads(&[0x01]), "11000000 ".to_owned() + &loads(&[0x01])),
        twins("vorne", "zero-duty", toggled(b"\x01\x43A"), toggled(b"\x01\x42A")),
    ]);
    pairs
}

#[rustfmt::skip]
fn waits() -> Vec<Pair> {
    let pulse = |ns| format!("reset=0 {ns} reset=1");
    let first_write = |ns| format!("{} {}", ns - US, write(b'A'));
    let after = |byte: u8| move |ns| writes(&[byte, b'A'], ns);
    let after_busy = |ns| format!("{} busy=1 9000 cs=0 wr=0 1000 busy=0 {ns} wr=1", write(b'A'));
    vec![
        at_least("flip", "reset-pulse", 50 * US, pulse),
        at_least("century-105", "reset-pulse", 15 * MS, pulse),
        at_least("vorne", "reset-pulse", 10 * MS, pulse),
        at_least("flip cold", "power-up-wait", 500 * MS, first_write),
        at_least("flip", "power-up-wait", 500 * MS, |ns| pulse(50 * US) + " " + &first_write(ns)),
        at_least("century-105 capture cold", "power-up-wait", 500 * MS, first_write),
        at_least("noritake capture cold", "power-up-wait", 1_400 * US, first_write),
        at_least("samsung capture cold", "power-up-wait", 500 * US, first_write),
        at_least("vorne", "power-up-wait", 10 * MS, |ns| format!("{} {ns} ld=1 5000", pulse(10 * MS))),
        at_least("flip", "write-while-busy", 150 * US, after(b'A')),
        at_least("flip", "write-while-busy", 710 * US, after(0x0A)),
        at_least("century-105 capture", "write-while-busy", 410 * US, after(0x15)),
        at_least("noritake capture", "write-while-busy", 900 * US, after(0x0E)),
        at_least("samsung capture", "write-while-busy", 500 * US, after(b'A')),
        at_least(LCD, "write-while-busy", 170 * US, |ns| format!("{0} {1} {0}", write_with_e(b'A'), ns - 2 * US)),
        at_least("samsung capture", "Twait", 50, after_busy),
        at_least("noritake capture", "busy-to-write", 2 * US, after_busy),
        at_least("noritake-cu40026 capture", "busy-to-write", 2 * US, after_busy),
        twins("flip", "lost-byte", writes(b"AB", 10 * US) + "400000", writes(b"ABC", 10 * US)),
    ]
}

#[rustfmt::skip]
fn serial() -> Vec<Pair> {
    let flip = |bytes: &[u8], format| frames(bytes, AT_1200, format);
    let century = |bit| format!("rxd=1 1000000 {} 1000000", frames(HELLO, bit, "8N1"));
    let low_for = |ns| format!("rxd=0 {ns} rxd=1 20000000");
    // The second start bit comes in the middle of what should be the second stop bit.
    let second_after = |ns| format!("{} {} {}", flip(b"A", "8N1"), ns - 10 * AT_1200, flip(b"A", "8N2"));
    vec![
        at_most("flip", "baud-error", 866_666, |ns| frames(b"U", ns, "8N2")),
        at_least("flip", "baud-error", 800_000, |ns| frames(b"U", ns, "8N2")),
        twins("flip", "framing", flip(b"A", "8N2"), flip(b"A", "8E2")),
        twins("flip", "framing", low_for(364_583) + " " + &flip(b"A", "8N2"), low_for(364_584)),
        twins("flip", "glitch", low_for(AT_1200), low_for(364_583)),
        twins("flip", "break", low_for(9 * AT_1200), low_for(10 * AT_1200)),
        twins("flip", "bit-7", flip(&[0x7F], "8N2"), flip(&[0x80], "8N2")),
        twins("flip", "stop-bits", second_after(8_750_000), second_after(8_749_999)),
        // The -160 takes 1726 us to clear, and a frame lasts 521 us.
        twins("century-160", "serial-overrun", frames(b"\x15A", AT_19200, "8N1") + "5000000", frames(b"\x15AB", AT_19200, "8N1") + "5000000"),
        twins(LCD, "serial-in-lcd-mode", "1000", frames(b"A", AT_19200, "8N1")),
        twins("futaba-na204", "serial-in-flickerless", frames(b"\x1BS", AT_19200, "8E1"), frames(b"\x1BSA", AT_19200, "8E1")),
        twins("noritake", "parity", frames(b"A", AT_19200, "8E1"), frames(b"A", AT_19200, "8O1")),
        twins("century-105 capture", "inverted-line", century(AT_19200), inverted(&century(AT_19200))),
        twins("century-105 capture", "wrong-format", century(AT_19200), century(AT_9600)),
        twins("flip", "self-test", low_for(3_990 * MS) + " " + &flip(b"A", "8N2") + "1000000", low_for(4_010 * MS)),
    ]
}

#[rustfmt::skip]
fn bytes() -> Vec<Pair> {
    let slowly = |bytes: &[u8]| writes(bytes, MS);
    let serially = |bytes: &[u8]| frames(bytes, AT_19200, "8N1") + "1000000";
    let instruction = |byte| write_with_e(byte).replace("rs=1", "rs=0") + "1000000";
    let next_data = |ns| format!("cs=0 d=41 500 wr=0 500 {} 200000 wr=0 500 wr=1", apart("wr=1", ns, "d=42"));
    vec![
        twins("flip", "undefined-code", slowly(&[0x0A]), slowly(&[0x0B])),
        twins("samsung", "off-screen", slowly(b"\x1BH\x13"), slowly(b"\x1BH\x14")),
        twins("noritake", "off-screen", slowly(b"\x1BH\x4F"), slowly(b"\x1BH\x50")),
        twins("noritake-cu40026", "off-screen", slowly(b"\x1BH\x4F"), slowly(b"\x1BH\x50")),
        twins("futaba-na204", "off-screen", slowly(b"\x1BH\x4F"), slowly(b"\x1BH\x50")),
        twins("century-105", "off-screen", slowly(b"\x1B\x27"), slowly(b"\x1B\x28")),
        twins("flip", "off-screen", slowly(&[0x13]).replace("a0=0", "a0=1"), slowly(&[0x14]).replace("a0=0", "a0=1")),
        twins("century-105", "abandoned-command", slowly(b"\x19\x30\xFF\x07"), slowly(b"\x19\x30\xFF\x08")),
        twins(LCD, "unsupported", instruction(0x17), instruction(0x18)),
        twins("flip", "data-on-edge", next_data(1), next_data(0)),
        twins("flip", "double-strobe", slowly(b"bookkeeper"), slowly(b"HHeellpp")),
        twins("flip", "line-order", slowly(HELLO), slowly(&Vec::from_iter(HELLO.iter().map(|it| it.reverse_bits())))),
        twins("flip", "stuck-line", slowly(HELLO), slowly(&Vec::from_iter(HELLO.iter().map(|it| it & !0x40)))),
        twins("noritake", "utf-8", slowly(b"20\xB0C"), slowly("20°C".as_bytes())),
        twins("noritake", "row-as-position", slowly(b">Start\x1BH\x01Stop "), slowly(b"Start\x1BH\x01Welcome")),
        twins("noritake", "row-as-position", slowly(b"Loading\x0F\x1BH\x01Welcome"), slowly(b"Loading\x1BH\x01Welcome")),
        twins("noritake", "row-as-position", slowly(b"Tea\x1BH\x14Milk"), slowly(b"Tea\x1BH\x01Milk")),
        twins("vorne", "clock-idles-high", shift(b'A', 8), format!("d1=1 50000 {} ld=1 5000", "d1=0 2000 d1=1 2000 ".repeat(8))),
        twins("century-105", "missing-19", serially(b"\x19\x30\xFF\x03 10 V"), serially(b"\x30\xFF\x03")),
    ]
}
