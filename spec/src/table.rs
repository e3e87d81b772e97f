//! The module table. A sister module is one more row.

use crate::Pin::*;
use crate::century::{self, Extras, FIRST_LAYOUT, SECOND_LAYOUT};
use crate::cycles::ticks;
use crate::font::Charset;
use crate::itron::{self, Dialect};
use crate::module_spec::{CellSize, Family, Jumper, ModuleSpec, Uart};
use crate::rules::table as rules;
use crate::{Bus, Glyph, Module, Parity, Time, flip, vorne};

const fn us(microseconds: u64) -> Time {
    Time::from_us(microseconds)
}

const fn cell([width, height, pitch]: [u32; 3]) -> CellSize {
    CellSize {
        width,
        height,
        pitch,
        row_pitch: None,
        dot: None,
    }
}

const FLIP: ModuleSpec = ModuleSpec {
    name: "flip",
    maker: "IEE",
    parts: &["03601-16-020", "S03601-16-020", "03601"],
    rows: 1,
    columns: 20,
    family: Family::Flip(flip::Variant {
        character: us(150),
        line_feed: us(710),
        horizontal_scroll: us(590),
        control: us(120),
        reset: us(660),
    }),
    uart: Some(Uart {
        is_rs232: false,
        bauds: &[1200],
        parities: &[Parity::None],
        stop_bits: 2,
        needs_bit_7_low: true,
        shows_bad_frames: false,
        self_test: Some("After 4 s it starts the self-test."),
        raises_busy: true,
        delay_cycles: 1,
    }),
    start_up: Time::from_ms(500),
    start_up_is_known: true,
    reset_pulse: Some(us(50)),
    marks: Glyph::BLANK,
    charset: Charset::Flip,
    commands: &flip::COMMANDS,
    glyph_slots: 0,
    connector: &[D, CsN, A0, WrN, RdN, Rxd, ResetN],
    buses: &[Bus::Intel],
    jumpers: &[],
    has_bell: false,
    host_sets_scan: false,
    rules: &rules::FLIP,
    cell: cell([8200, 15100, 12700]),
};

const SAMSUNG: ModuleSpec = ModuleSpec {
    name: "samsung",
    maker: "Samsung",
    parts: &["20M102DA1"],
    rows: 1,
    columns: 20,
    family: Family::Itron(itron::Variant {
        dialect: Dialect::Samsung,
        byte: us(500),
        scroll_up: us(500),
        scroll_sideways: us(500),
        clear: us(500),
        cancel: us(500),
        initialise: us(500),
        blink_half_ticks: ticks(us(7_250)),
        luminance: [25, 50, 75, 100],
        is_slow_in_dc2: false,
        tests_both_tables: true,
    }),
    uart: Some(Uart {
        bauds: &[300, 600, 1200, 2400, 4800, 9600, 19200],
        raises_busy: false,
        delay_cycles: 1,
        ..NORITAKE_UART
    }),
    start_up: us(500),
    cell: cell([4350, 9000, 5850]),
    charset: Charset::Samsung,
    commands: &itron::SAMSUNG,
    rules: &rules::SAMSUNG,
    ..NORITAKE
};

const NORITAKE_VARIANT: itron::Variant = itron::Variant {
    dialect: Dialect::Noritake,
    byte: us(200),
    scroll_up: us(1000),
    scroll_sideways: us(300),
    clear: us(900),
    cancel: us(300),
    initialise: us(1400),
    blink_half_ticks: ticks(us(15_000)),
    luminance: [30, 50, 75, 100],
    is_slow_in_dc2: false,
    tests_both_tables: true,
};

const NORITAKE_UART: Uart = Uart {
    is_rs232: false,
    bauds: &[600, 1200, 2400, 4800, 9600, 19200],
    parities: &[Parity::Even, Parity::None, Parity::Odd],
    stop_bits: 1,
    needs_bit_7_low: false,
    shows_bad_frames: false,
    self_test: Some("For 100 ms from power-up, it starts the self-test."),
    raises_busy: true,
    delay_cycles: 117,
};

const NORITAKE: ModuleSpec = ModuleSpec {
    name: "noritake",
    maker: "Noritake",
    parts: &["CU20045SCPB-T31A", "CU20045SCPB"],
    rows: 4,
    columns: 20,
    family: Family::Itron(NORITAKE_VARIANT),
    uart: Some(NORITAKE_UART),
    start_up: us(1400),
    start_up_is_known: false,
    reset_pulse: None,
    marks: Glyph::BLANK,
    charset: Charset::Noritake,
    commands: &itron::NORITAKE,
    glyph_slots: itron::USER_GLYPHS,
    connector: &[D, CsN, WrN, Rxd, Busy],
    buses: &[],
    jumpers: &[Jumper::Font],
    has_bell: false,
    host_sets_scan: false,
    rules: &rules::NORITAKE,
    cell: CellSize {
        row_pitch: Some(7000),
        dot: Some([400, 500]),
        ..cell([3000, 5000, 4600])
    },
};

const NORITAKE_CU40026: ModuleSpec = ModuleSpec {
    name: "noritake-cu40026",
    parts: &["CU40026-TW200A", "CU40026"],
    rows: 2,
    columns: 40,
    family: Family::Itron(itron::Variant {
        luminance: [25, 50, 75, 100],
        ..NORITAKE_VARIANT
    }),
    marks: Glyph::UNDERBAR,
    charset: Charset::NoritakeCu40026,
    commands: &itron::CU40026,
    rules: &rules::CU40026,
    cell: CellSize {
        row_pitch: Some(9950),
        dot: Some([500, 550]),
        ..cell([3300, 5050, 4750])
    },
    ..NORITAKE
};

const FUTABA_NA204: ModuleSpec = ModuleSpec {
    name: "futaba-na204",
    maker: "Futaba",
    parts: &["NA204SD01CC", "NA204SD01"],
    family: Family::Itron(itron::Variant {
        luminance: [25, 50, 75, 100],
        is_slow_in_dc2: true,
        tests_both_tables: false,
        ..NORITAKE_VARIANT
    }),
    uart: Some(Uart {
        bauds: &[19200],
        parities: &[Parity::Even],
        ..NORITAKE_UART
    }),
    charset: Charset::Futaba,
    commands: &itron::FUTABA,
    glyph_slots: 2,
    jumpers: &[],
    rules: &rules::FUTABA,
    cell: cell([3200, 5000, 4550]),
    ..NORITAKE
};

const VORNE: ModuleSpec = ModuleSpec {
    name: "vorne",
    maker: "Vorne",
    parts: &["2000B", "2005B", "2009B", "2015B"],
    rows: 1,
    columns: 20,
    family: Family::Vorne,
    uart: None,
    start_up: Time::from_ms(10),
    start_up_is_known: true,
    reset_pulse: Some(Time::from_ms(10)),
    marks: Glyph::BLANK,
    charset: Charset::Vorne,
    commands: &vorne::COMMANDS,
    glyph_slots: 0,
    connector: &[D, Ld, ResetN],
    buses: &[],
    jumpers: &[Jumper::Inputs],
    has_bell: false,
    host_sets_scan: true,
    rules: &rules::VORNE,
    // The manual gives no sizes; these are guessed for the 9 mm model.
    cell: cell([6300, 9000, 8300]),
};

/// A column of Table 3-5, in its printed order.
const fn times(column: [u64; 9]) -> century::Times {
    century::Times {
        blink: us(column[0]),
        brightness: us(column[1]),
        character: us(column[2]),
        clear: us(column[3]),
        cursor_locate: us(column[4]),
        home: us(column[5]),
        horizontal_scroll: us(column[6]),
        reset: us(column[7]),
        vertical_scroll: us(column[8]),
    }
}

const TIMES_100: century::Times = times([300, 305, 315, 2105, 305, 300, 1830, 850, 2510]);
const TIMES_105: century::Times = times([170, 170, 170, 410, 170, 170, 635, 815, 410]);
const TIMES_106: century::Times = times([176, 175, 171, 715, 171, 171, 1224, 802, 901]);
const TIMES_120: century::Times = times([123, 124, 126, 215, 125, 123, 755, 765, 270]);
const TIMES_122: century::Times = times([290, 285, 285, 410, 285, 285, 585, 805, 410]);
const TIMES_124: century::Times = times([470, 465, 460, 1210, 460, 460, 1055, 1000, 1445]);
const TIMES_151: century::Times = times([181, 184, 179, 746, 178, 176, 1260, 780, 901]);
const TIMES_160: century::Times = times([350, 351, 350, 1726, 352, 347, 2738, 711, 3504]);

/// A firmware number (section 4.4) and the glyph layout that goes with it (Table 4-1).
type Firmware = (&'static str, century::GlyphLayout);
const FW_35062: Firmware = ("35062-01", FIRST_LAYOUT);
const FW_35440: Firmware = ("35440-01", SECOND_LAYOUT);
const FW_35973: Firmware = ("35973-01", SECOND_LAYOUT);

const fn century(
    name: &'static str,
    parts: &'static [&'static str],
    (rows, columns): (usize, usize),
    times: century::Times,
    (firmware, layout): Firmware,
    extras: Extras,
    size: [u32; 3],
) -> Module {
    module(ModuleSpec {
        name,
        maker: "IEE",
        parts,
        rows,
        columns,
        family: Family::Century(century::Variant {
            times,
            layout,
            firmware,
            extras,
        }),
        uart: Some(Uart {
            is_rs232: true,
            bauds: &[1200, 9600, 19200],
            parities: &[Parity::None],
            stop_bits: 1,
            needs_bit_7_low: false,
            shows_bad_frames: true,
            self_test: None,
            raises_busy: false,
            delay_cycles: 1,
        }),
        start_up: Time::from_ms(500),
        start_up_is_known: true,
        reset_pulse: Some(Time::from_ms(15)),
        marks: extras.marks(),
        charset: Charset::Century,
        commands: century::commands::with(extras),
        glyph_slots: century::USER_GLYPHS,
        connector: &[D, CsN, A0, WrN, RdN, Rxd, ResetN, Busy],
        buses: &Bus::ALL,
        jumpers: &[Jumper::SelfTest, Jumper::DimLimit],
        has_bell: true,
        host_sets_scan: false,
        rules: &rules::CENTURY,
        cell: cell(size),
    })
}

/// Stops the build, with the module's name, if its processors could not serve it.
const fn module(spec: ModuleSpec) -> Module {
    assert!(spec.family.serves(&spec), "{}", spec.name);
    Module(spec)
}

#[rustfmt::skip]
pub(crate) static MODULES: &[Module] = &[
    module(FLIP),
    century("century-100", &["036X2-100-05420", "036X2-100"], (4, 20), TIMES_100, FW_35062, Extras::None, [3300, 5000, 4750]),
    century("century-105", &["036X2-105-05220", "036X2-105"], (2, 20), TIMES_105, FW_35062, Extras::None, [3550, 5050, 4750]),
    century("century-106", &["036X2-106-04240", "036X2-106"], (2, 40), TIMES_106, FW_35440, Extras::None, [2550, 4700, 4250]),
    century("century-120", &["036X2-120-09120", "036X2-120"], (1, 20), TIMES_120, FW_35440, Extras::None, [6300, 9000, 8300]),
    century("century-121", &["036X2-121-11120", "036X2-121"], (1, 20), TIMES_120, FW_35440, Extras::Punctuation, [7250, 11300, 10900]),
    // Table 3-2 prints a pitch of 5.10 mm, less than the width; this is the -124's.
    century("century-122", &["036X2-122-09220", "036X2-122"], (2, 20), TIMES_122, FW_35062, Extras::None, [6400, 9200, 8300]),
    century("century-124", &["036X2-124-09420", "036X2-124"], (4, 20), TIMES_124, FW_35062, Extras::None, [6400, 9100, 8300]),
    century("century-130", &["036X2-130-11220", "036X2-130"], (2, 20), TIMES_122, FW_35062, Extras::None, [7250, 11300, 10900]),
    century("century-134", &["036X2-134-11420", "036X2-134"], (4, 20), TIMES_124, FW_35062, Extras::None, [7250, 11300, 10250]),
    century("century-151", &["036X2-151-05240", "036X2-151"], (2, 40), TIMES_151, FW_35440, Extras::BlinkingUnderbar, [3550, 5000, 4750]),
    century("century-160", &["036X2-160-05440", "036X2-160"], (4, 40), TIMES_160, FW_35973, Extras::Underbar, [3300, 5000, 4900]),
    module(SAMSUNG),
    module(NORITAKE),
    module(NORITAKE_CU40026),
    module(FUTABA_NA204),
    module(VORNE),
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_rows_own_rules_are_listed() {
        for Module(spec) in MODULES {
            let is_listed = rules::SECTIONS
                .iter()
                .any(|it| it.title == spec.rules.title);
            assert!(is_listed, "add the rules of {} to SECTIONS", spec.name);
        }
    }

    #[test]
    fn a_row_beyond_its_processor_is_refused() {
        for spec in [
            ModuleSpec { rows: 2, ..FLIP },
            ModuleSpec {
                columns: 32,
                ..VORNE
            },
            ModuleSpec {
                glyph_slots: 32,
                ..NORITAKE
            },
        ] {
            assert!(!spec.family.serves(&spec), "{}", spec.name);
        }
    }
}
