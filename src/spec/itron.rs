//! Noritake (section 7.2) and Samsung (section 5.2): codes and times.

use super::cycles::ticks;
use crate::Time;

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

// After ESC.
pub const DEFINE_GLYPH: u8 = b'C';
pub const MOVE_CURSOR: u8 = b'H';
pub const INITIALISE: u8 = b'I';
pub const LUMINANCE: u8 = b'L';
pub const FLICKERLESS: u8 = b'S';
pub const BLINK_SPEED: u8 = b'T';

pub const USER_GLYPHS: usize = 16;
pub const PATTERN_BYTES: usize = 5;
pub const DEFAULT_BLINK_SPEED: u8 = 20;
pub const FLICKERLESS_FACTOR: u64 = 2;
/// After EUR, this code of CT0 is drawn from the font's `EURO_TABLE`.
pub const EURO_CODE: u8 = 0xAD;
pub const EURO_TABLE: usize = 2;

pub const TEST_MODE_LOW_TICKS: u32 = ticks(Time::from_ms(100));
pub const TEST_MODE_STEP_TICKS: u32 = ticks(Time::from_ms(100));
