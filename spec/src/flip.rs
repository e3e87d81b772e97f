//! IEE Flip: the codes of section 4.2 and the times of section 4.7.

use super::cycles::ticks;
use crate::commands::{Role::*, *};
use crate::{FIRST_CHARACTER, Time};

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

#[rustfmt::skip]
pub(crate) static COMMANDS: CommandSet = CommandSet {
    groups: &[&[
        data(FIRST_CHARACTER, CHARACTER, Text).to(u8::MAX),
        data(BACK_SPACE, "Back Space", Move),
        data(ADVANCE, "Advance Cursor", Move),
        data(LINE_FEED, "Line Feed", Edit),
        data(CARRIAGE_RETURN, "Carriage Return", Move),
        data(NORMAL_ENTRY, "Normal Data Entry", Entry),
        data(OVERWRITE, "Overwrite of Right-most Character", Entry),
        data(HORIZONTAL_SCROLL, "Horizontal Scroll Mode", Entry),
        data(SELECT_ENGLISH, "Select English Character Set", Setting),
        data(SELECT_ENGLISH + 1, "Select General European Character Set", Setting),
        data(SELECT_ENGLISH + 2, "Select Scandinavian Character Set", Setting),
        data(SELECT_GERMAN, "Select German Character Set", Setting),
        control(MOVE_CURSOR, "Move Cursor", Locate).to(MOVE_CURSOR | POSITION_BITS),
        control(RESET, "Reset", Reset),
        control(READ_CURSOR, "Prepare to Read Cursor Location", Read),
        control(READ_DATA, "Prepare to Read Data at Cursor", Read),
        control(READ_DATA_AND_INCREMENT, "Prepare to Read Data at Cursor and Increment", Read),
        control(READ_DATA_AT, "Prepare to Read Data at Position", Read).to(READ_DATA_AT | POSITION_BITS),
    ]],
    modes: &[mode("11", &[NORMAL_ENTRY], false), mode("12", &[OVERWRITE], false), mode("13", &[HORIZONTAL_SCROLL], true)],
    changing_codes: &[b'#'..=b'#', b'['..=b']'],
    control_prefix: None,
    hide_cursor: None,
    set_up: |_| Vec::new(),
    locate: |position, _| vec![(Register::Control, MOVE_CURSOR | position)],
    read_cursor: Some((Register::Control, READ_CURSOR)),
    read_cell: Some((Register::Control, READ_DATA)),
};
