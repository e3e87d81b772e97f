//! The module's and the tube's rules, at their limits and just past them.

use super::wave::*;
use super::{Pair, at_least, at_most, twins};

const FLIP: &str = "flip capture";
const MOTOROLA: &str = "century-105 motorola capture";
const LCD: &str = "century-105 lcd capture";

pub(super) fn all() -> impl Iterator<Item = Pair> {
    [reads(), busy(), tube()].into_iter().flatten()
}

#[rustfmt::skip]
fn reads() -> Vec<Pair> {
    // Before any reply the output byte is 00; in the LCD modes it is the blank under the cursor.
    let holds = |byte: u8| move |ns| format!("cs=0 d=FF 500 e=1 100 d={byte:X} 400 e=0 {ns} d=FF");
    let prepared = |byte| format!("{}cs=0 a0=1 d=80 500 wr=0 500 wr=1 200000 {}", writes(b"A", MS), read(0, byte));
    let mut pairs = vec![
        at_most(FLIP, "tDF", 100, |ns| format!("cs=0 500 rd=0 50 d_oe=1 450 rd=1 {ns} d_oe=0")),
        at_most(MOTOROLA, "tDHR-max", 50, |ns| format!("cs=0 500 e=1 50 d_oe=1 450 e=0 {ns} d_oe=0")),
        at_least(MOTOROLA, "tDHR", 20, holds(0x00)),
        at_least(LCD, "tDHR", 5, holds(0x20)),
        twins(FLIP, "read-data", prepared(b'A'), prepared(b'B')),
    ];
    for valid in ["d_oe=1 d=00", "d=00"] {
        let after_e = |ns| format!("cs=0 d=FF 500 e=1 {ns} {valid} 300 e=0");
        pairs.extend([
            at_most(FLIP, "tRD", 225, |ns| format!("cs=0 d=FF 500 rd=0 {ns} {valid} 300 rd=1")),
            at_most(FLIP, "tAD", 225, |ns| format!("d=FF 500 cs=0 rd=0 {ns} {valid} 300 rd=1")),
            at_most(MOTOROLA, "tDDR", 290, after_e),
            at_most(LCD, "tDDR", 160, after_e),
        ]);
    }
    pairs
}

/// A write after which BUSY rises at once and stays high for so long.
fn busy_for(byte: u8) -> impl Fn(i64) -> String {
    move |ns| format!("cs=0 d={byte:X} 500 wr=0 500 wr=1 busy=1 {ns} busy=0 2000000")
}

#[rustfmt::skip]
fn busy() -> Vec<Pair> {
    let delay = |ns| format!("cs=0 d=41 500 wr=0 500 wr=1 {ns} busy=1 9000 busy=0");
    let start_up = |ns| format!("busy=1 {ns} busy=0");
    // From the start bit to the middle of the stop bit is 10.5 bits, or 546 875 ns.
    let serial_delay = |ns| {
        format!("{} {} busy=1 9000 busy=0", frames(b"A", AT_19200, "8E0") + "rxd=1", 546_875 - 10 * AT_19200 + ns)
    };
    // The first read ends 300 ns before its cycle does, and the second begins 200 ns into its own.
    let polled = |ns| {
        format!("{}{}{} {} {}{}", write(0x0A), read(1, 0), write(b'A'), ns - 2_500, read(1, 2), read(1, 0))
    };
    let flag = |byte: u8| format!("cs=0 rs=1 rw=1 d=FF 100 e=1 100 d={byte:X} 200 e=0 30 d=FF 500 ");
    let lcd_polled = |ns| format!("{} {} {}{}", write_with_e(b'A'), ns - 1_100, flag(2), flag(0));
    let hurried = |count| format!("{} busy=1 8000 busy=0 8000 ", write(b'A')).repeat(count) + "2000000";
    let vorne = |ns| format!("ld=1 busy=1 2000 ld=0 {} busy=0 100000", ns - 2_000);
    vec![
        at_most("samsung capture", "Tdelay", 50, delay),
        at_most("noritake capture", "busy-delay", 200, delay),
        at_most("noritake capture", "serial-busy-delay", 900 * US, serial_delay),
        at_most("noritake-cu40026 capture", "busy-delay", 200, delay),
        at_most("noritake-cu40026 capture", "serial-busy-delay", 800 * US, serial_delay),
        at_most("noritake-cu40026 capture", "execution-time", 300 * US, busy_for(0x0F)),
        at_most("futaba-na204 capture", "twWR-BUSY", 135, delay),
        at_most("futaba-na204 capture", "serial-busy-delay", 900 * US, serial_delay),
        at_most("futaba-na204 capture", "execution-time", 900 * US, busy_for(0x0E)),
        at_most("samsung capture", "Texe", 500 * US, busy_for(b'A')),
        at_most("samsung fast capture", "Texe", 50 * US, busy_for(b'A')),
        at_most("noritake capture", "execution-time", 200 * US, busy_for(b'A')),
        at_most("noritake capture", "execution-time", 900 * US, busy_for(0x0E)),
        at_most("century-105 capture", "execution-time", 410 * US, busy_for(0x15)),
        at_most("century-160 capture", "execution-time", 1_726 * US, busy_for(0x15)),
        at_most(FLIP, "execution-time", 710 * US, polled),
        at_most(LCD, "execution-time", 170 * US, lcd_polled),
        // The byte is stored at the fifth clock edge after LD rises, here 416.7 ns later.
        at_most("vorne capture", "execution-time", 50 * US + 416, vorne),
        at_most("century-105 capture cold", "start-up-time", 500 * MS, start_up),
        at_most("century-105 fast capture cold", "start-up-time", MS, start_up),
        twins("samsung capture", "model-lags", hurried(2), hurried(3)),
    ]
}

/// Shifts and latches a word for the Flip's tube: 5 spare outputs, grids 19 to 0, then 35 anodes. It takes 25 us.
pub(super) fn word(grids: &[usize]) -> String {
    let bit = |index: usize| {
        let level = u8::from(grids.iter().any(|grid| index == 24 - grid));
        format!("tube_data={level} 200 tube_clk=1 200 tube_clk=0 ")
    };
    (0..60).map(bit).collect::<String>() + "500 tube_latch=1 200 tube_latch=0 300 "
}

#[rustfmt::skip]
fn tube() -> Vec<Pair> {
    let frame = |ns| format!("{0} {1} {0}", word(&[0]), ns - 25 * US);
    let latch = "tube_latch=1 200 tube_latch=0";
    let filament = |ns| format!("filament_a_n=0 1000 filament_a_n=1 {} filament_a_n=0", ns - US);
    let phases = |ns| format!("filament_a_n=0 9000 {}", apart("filament_a_n=1", ns, "filament_b_n=0"));
    let lit = |grids: &[usize]| word(grids) + "tube_blank=0";
    let order = |[a, b, c, d]: [&str; 4]| format!("100 {a} 100 {b} 100 {c} 100 {d} 100");
    let (zeros, heat, supply, light) = (&word(&[]), "filament_a_n=0", "hv_enable_n=0", "tube_blank=0");
    let turns = |ns| format!("{0} 400000 tube_blank=1 {1} {0} 400000 tube_blank=1", lit(&[3]), ns - 425 * US);
    let (zeros_chain, dark) = ("flip zeros capture", word(&[]));
    let in_order = order([zeros, heat, supply, light]);
    vec![
        at_least(FLIP, "driver-clock-high", 150, |ns| format!("tube_clk=1 {ns} tube_clk=0")),
        at_least(FLIP, "driver-clock-low", 150, |ns| format!("tube_clk=1 200 tube_clk=0 {ns} tube_clk=1")),
        at_least(FLIP, "driver-data-setup", 75, |ns| format!("tube_data=1 {ns} tube_clk=1")),
        at_least(FLIP, "driver-data-hold", 75, |ns| format!("tube_clk=1 {ns} tube_data=1")),
        at_least(FLIP, "clock-to-latch", 300, |ns| format!("tube_clk=1 {ns} tube_latch=1")),
        at_least(FLIP, "latch-width", 100, |ns| format!("tube_latch=1 {ns} tube_latch=0")),
        twins(FLIP, "latch-while-lit", format!("{latch} tube_blank=0"), "tube_latch=1 199 tube_blank=0 1 tube_latch=0"),
        at_least(FLIP, "blank-to-latch", 3_500, |ns| format!("tube_blank=0 9000 tube_blank=1 {ns} {latch}")),
        at_least(FLIP, "dark-time", 20 * US, |ns| {
            format!("tube_blank=0 9000 tube_blank=1 5000 {latch} {} tube_blank=0", ns - 5_200)
        }),
        twins(FLIP, "one-grid", lit(&[19]), lit(&[0, 19])),
        at_most(FLIP, "on-time", MS, |ns| format!("tube_blank=0 {ns} tube_blank=1")),
        twins(FLIP, "grid-share", turns(4 * MS), turns(4 * MS - 1)),
        // A word takes 25 us, and these chains ignore `tube_blank`.
        twins(zeros_chain, "latch-while-lit", word(&[1]) + &dark + &word(&[2]), word(&[1]) + &word(&[2])),
        twins(zeros_chain, "one-grid", word(&[19]), word(&[0, 19])),
        at_most(zeros_chain, "on-time", MS, |ns| format!("{} tube_blank=1 {} {dark}", word(&[1]), ns - 25 * US)),
        at_least("flip latch-low capture", "latch-width", 100, |ns| format!("tube_latch=0 {ns} tube_latch=1")),
        at_most(FLIP, "scan-stall", MS, |ns| format!("{latch} {} {latch}", ns - 200)),
        at_most(FLIP, "refresh", 10 * MS, frame),
        twins(FLIP, "filament-overlap", phases(0), phases(-1)),
        at_least(FLIP, "filament-dead-time", 250, phases),
        at_least(FLIP, "filament-period", 5 * US, filament),
        at_most(FLIP, "filament-period-max", 100 * US, filament),
        twins("flip capture cold", "power-up-order", &in_order, order([heat, zeros, supply, light])),
        twins("flip capture cold", "power-up-order", &in_order, order([zeros, supply, heat, light])),
        twins("flip capture cold", "power-up-order", &in_order, order([zeros, heat, light, supply])),
    ]
}
