//! Noritake (section 7.2), and Samsung (5.2) and Futaba (4.3), which follow it: codes and times.

use super::cycles::ticks;
use crate::commands::{Parameter::*, Role::*, *};
use crate::{FIRST_CHARACTER, Time};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Noritake,
    Samsung,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variant {
    pub dialect: Dialect,
    /// Any byte without a time of its own.
    pub byte: Time,
    pub scroll_up: Time,
    pub scroll_sideways: Time,
    pub clear: Time,
    pub cancel: Time,
    pub initialise: Time,
    /// Half the blink period, for each unit of `1B 54`'s parameter.
    pub blink_half_ticks: u32,
    /// Percent of full brightness, by the top two bits of `1B 4C`'s parameter.
    pub luminance: [u32; 4],
    /// Whether a character, HT and LF take `scroll_up` in DC2 even where they do not scroll.
    pub is_slow_in_dc2: bool,
    /// Whether the test mode shows CT1 after CT0.
    pub tests_both_tables: bool,
}

pub const BS: u8 = 0x08;
pub const HT: u8 = 0x09;
pub const LF: u8 = 0x0A;
/// Samsung calls it CH.
pub const FF: u8 = 0x0C;
pub const CR: u8 = 0x0D;
pub const CLR: u8 = 0x0E;
pub const CAN: u8 = 0x0F;
pub const DC1: u8 = 0x11;
pub const DC2: u8 = 0x12;
pub const DC3: u8 = 0x13;
pub const DC4: u8 = 0x14;
pub const DC5: u8 = 0x15;
pub const DC6: u8 = 0x16;
pub const DC7: u8 = 0x17;
pub const CT0: u8 = 0x18;
pub const CT1: u8 = 0x19;
pub const EUR: u8 = 0x1A;
pub const ESC: u8 = 0x1B;

// Names that are used outside the list of commands.
pub const ESCAPE: &str = "ESC: Escape";
pub const INITIALISATION: &str = "ESC I: Initialize";
pub const FLICKERLESS_MODE: &str = "ESC S: Flickerless Mode";

// After ESC.
pub const DEFINE_GLYPH: u8 = b'C';
pub const MOVE_CURSOR: u8 = b'H';
pub const INITIALISE: u8 = b'I';
pub const LUMINANCE: u8 = b'L';
pub const FLICKERLESS: u8 = b'S';
pub const BLINK_SPEED: u8 = b'T';

/// The most user glyphs that the processors can hold.
pub const USER_GLYPHS: usize = 16;
pub const PATTERN_BYTES: usize = 5;
pub const DEFAULT_BLINK_SPEED: u8 = 20;
/// Flickerless mode takes from the one to the other times as long (section 9). We take the first.
pub const FLICKERLESS_FACTOR: u64 = 2;
pub const FLICKERLESS_WORST_FACTOR: u64 = 15;
/// After EUR, this code of CT0 is drawn from the font's `EURO_TABLE`.
pub const EURO_CODE: u8 = 0xAD;
pub const EURO_TABLE: usize = 2;

pub const TEST_MODE_LOW_TICKS: u32 = ticks(Time::from_ms(100));
pub const TEST_MODE_STEP_TICKS: u32 = ticks(Time::from_ms(100));

#[rustfmt::skip]
const SHARED: &[Command] = &[
    data(FIRST_CHARACTER, CHARACTER, Text).to(u8::MAX),
    data(BS, "BS: Back Space", Move),
    data(HT, "HT: Horizontal Tab", Move),
    data(LF, "LF: Line Feed", Move),
    data(CR, "CR: Carriage Return", Move),
    data(CLR, "CLR: Clear", Edit),
    data(DC5, "DC5: Blinking Cursor", Setting),
    data(DC6, "DC6: Cursor Off", Setting),
    data(CT0, "CT0: Character Table 0", Setting),
    data(CT1, "CT1: Character Table 1", Setting),
    data(ESC, ESCAPE, Prefix).with(&[OneOf(&[0, ESC, b'D'])]),
    data(DEFINE_GLYPH, "ESC C: User Definable Font", Define).after(ESC).with(&[GlyphCode, ANY, ANY, ANY, ANY, ANY]),
    data(MOVE_CURSOR, "ESC H: Cursor Position", Locate).after(ESC).with(&[Position]),
    data(LUMINANCE, "ESC L: Luminance", Setting).after(ESC).with(&[ANY]),
    data(BLINK_SPEED, "ESC T: Blink Speed", Setting).after(ESC).with(&[OneOf(&[1, 0, 2, 3])]),
    data(INITIALISE, INITIALISATION, Reset).after(ESC),
];

const SCROLLING: &[Command] = &[data(DC3, "DC3: Horizontal Scroll Mode", Entry)];

const NO_UNDERLINE: &[Command] = &[
    data(DC4, "DC4: Cursor Off", Setting),
    data(DC7, "DC7: Cursor Off", Setting),
];

const UNDERLINE: &[Command] = &[
    data(DC4, "DC4: Underline Cursor", Setting),
    data(DC7, "DC7: Blinking Underline Cursor", Setting),
];

const SEVERAL_ROWS: &[Command] = &[
    data(FF, "FF: Form Feed", Move),
    data(DC1, "DC1: Character Over Write Mode", Entry),
    data(DC2, "DC2: Scroll Up Mode", Entry),
    data(FLICKERLESS, FLICKERLESS_MODE, Setting).after(ESC),
];

const ONE_ROW: &[Command] = &[
    data(FF, "CH: Cursor Home", Move),
    data(DC1, "DC1: Normal Display Mode", Entry),
    data(DC2, "DC2: Over Write Mode", Entry),
];

const NORITAKES_OWN: &[Command] = &[
    data(CAN, "CAN: Cancel", Edit),
    data(EUR, "EUR: Euro Currency Mark", Setting),
];

pub(crate) static NORITAKE: CommandSet =
    commands(&[SEVERAL_ROWS, NORITAKES_OWN, SCROLLING, NO_UNDERLINE, SHARED]);
pub(crate) static CU40026: CommandSet =
    commands(&[SEVERAL_ROWS, NORITAKES_OWN, SCROLLING, UNDERLINE, SHARED]);
pub(crate) static SAMSUNG: CommandSet = commands(&[ONE_ROW, SCROLLING, NO_UNDERLINE, SHARED]);
pub(crate) static FUTABA: CommandSet = CommandSet {
    modes: NORITAKE.modes.split_at(2).0,
    ..commands(&[SEVERAL_ROWS, NO_UNDERLINE, SHARED])
};

#[rustfmt::skip]
const fn commands(groups: &'static [&'static [Command]]) -> CommandSet {
    CommandSet {
        groups,
        modes: &const { [mode("11", &[DC1], false), mode("12", &[DC2], false), mode("13", &[DC3], true)] },
        // Any code can be a user glyph. These are more than there are slots, but few enough to meet again.
        changing_codes: &const { [0x00..=0x07, 0x20..=0x27, EURO_CODE - 7..=EURO_CODE, 0xF8..=0xFF] },
        control_prefix: None,
        hide_cursor: None,
        set_up: |_| Vec::new(),
        locate: |position, _| [ESC, MOVE_CURSOR, position].map(|it| (Register::Data, it)).into(),
        read_cursor: None,
        read_cell: None,
    }
}
