//! IEE Flip: the codes of section 4.2 and the times of section 4.7.

use super::cycles::ticks;
use crate::Time;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variant {
    pub character: Time,
    pub line_feed: Time,
    pub horizontal_scroll: Time,
    pub control: Time,
    pub reset: Time,
}

// A0 low.
pub const BACK_SPACE: u8 = 0x08;
pub const ADVANCE: u8 = 0x09;
pub const LINE_FEED: u8 = 0x0A;
pub const CARRIAGE_RETURN: u8 = 0x0D;
pub const NORMAL_ENTRY: u8 = 0x11;
pub const OVERWRITE: u8 = 0x12;
pub const HORIZONTAL_SCROLL: u8 = 0x13;
pub const SELECT_ENGLISH: u8 = 0x1C;
pub const SELECT_GERMAN: u8 = 0x1F;
pub const LAST_CHARACTER: u8 = 0x7F;

// A0 high.
pub const MOVE_CURSOR: u8 = 0x00;
pub const RESET: u8 = 0x40;
pub const READ_CURSOR: u8 = 0x41;
pub const READ_DATA: u8 = 0x42;
pub const READ_DATA_AND_INCREMENT: u8 = 0x43;
pub const READ_DATA_AT: u8 = 0x80;
/// The bits of `MOVE_CURSOR` and `READ_DATA_AT` that hold the position.
pub const POSITION_BITS: u8 = 0x3F;

// Status, section 4.3. The Century has the same.
pub const STATUS_OBF: u8 = 0x01;
pub const STATUS_IBF: u8 = 0x02;

// Self-test, section 4.9.
pub const SELF_TEST_LOW_TICKS: u32 = ticks(Time::from_ms(4_000));
pub const SELF_TEST_STEP_TICKS: u32 = ticks(Time::from_us(333_333));
