//! The Century's commands on the Intel and Motorola buses, and on the serial port.

use super::*;
use crate::FIRST_CHARACTER;
use crate::commands::{Parameter::*, Role::*, *};

#[rustfmt::skip]
const SHARED: &[Command] = &[
    data(FIRST_CHARACTER, CHARACTER, Text).to(u8::MAX),
    data(NULL, "Null", Other),
    data(READ_ID, "Prepare to Read Display Identification", Read),
    data(READ_CHECKSUM, "Prepare to Read Software Check Sum", Read),
    data(READ_CURSOR, "Prepare to Read Cursor Location", Read),
    data(READ_DATA, "Prepare to Read Data at Cursor Location", Read),
    data(READ_DATA_AND_INCREMENT, "Prepare to Read Data at Cursor Location and Increment", Read),
    data(BELL, "Bell/Alarm Output", Other),
    data(BACKSPACE, "Backspace Cursor", Move),
    data(ADVANCE, "Advance Cursor", Move),
    data(LINE_FEED, "Line Feed", Move),
    data(CARRIAGE_RETURN, "Carriage Return", Move),
    data(CURSOR_OFF, "Cursor Off", Setting),
    data(CURSOR_ON, "Cursor On", Setting),
    data(LINE_LOCK, "Scroll Line Lock", Setting).with(&[OneOf(&[0, CANCEL_LOCK, 1, LAST_LOCKABLE_ROW])]),
    data(VERTICAL_SCROLL, "Set Vertical Scroll Mode", Entry),
    data(HORIZONTAL_SCROLL, "Set Horizontal Scroll Mode", Entry),
    data(RESET, "Software Reset", Reset),
    data(CLEAR, "Clear Display and Home Cursor", Edit),
    data(HOME, "Home Cursor", Move),
    data(SET_BIT_7, "Set Data Bit 7 High", Prefix).with(&[Range(0x76..=0x7F)]),
    data(DEFINE_GLYPH, "User Defined Character", Define).with(&[GlyphCode, ANY, ANY, ANY, ANY, ANY]),
    data(SET_A0, "Set Address Bit 0 High", Prefix).with(&[OneOf(&[END_BLINK])]),
    data(CURSOR_UP, "Cursor Up One Line", Move),
    data(MOVE_CURSOR, "Move Cursor to Designated Location", Locate).with(&[Position]),
    data(SELECT_EUROPEAN, "Select European Character Set", Setting),
    data(SELECT_EUROPEAN + 1, "Select Katakana Character Set", Setting),
    data(SELECT_EUROPEAN + 2, "Select Cyrillic Character Set", Setting),
    data(SELECT_HEBREW, "Select Hebrew Character Set", Setting),
    control(BRIGHTNESS, "Set Brightness Level", Setting).with(&[Column(ALL_COLUMNS), Range(0..=DIMMEST)]),
    control(BEGIN_BLINK, "Begin Blinking Characters", Setting).with(&[OneOf(&[4, 2, 1, 0, BLINK_UNDERBAR | 4, BLINK_UNDERBAR | 1, BLINK_BOTH | 2])]),
    control(END_BLINK, "End Blinking Characters", Setting),
    control(BLANK_SCREEN, "Blank Display Screen", Blank),
    control(UNBLANK_SCREEN, "Unblank Display Screen", Setting),
    control(ERASE_LINES, "Erase Line Data With End Blink", Edit).with(&[ANY]),
    control(DEFINE_CR_LF, "Set Carriage Return and Line Feed Definitions", Setting).with(&[Range(0..=3)]),
    control(RIGHT_TO_LEFT, "Select Right to Left Data Entry", Entry),
    control(LEFT_TO_RIGHT, "Select Left to Right Data Entry", Entry),
    control(SCREEN_SAVER_ON, "Screen Saver On", Setting),
    control(SCREEN_SAVER_OFF, "Screen Saver Off", Setting),
    control(START_SELF_TEST, "Execute Self-test", StartTest),
    control(END_SELF_TEST, "Terminate Self-test", EndTest),
];

#[rustfmt::skip]
const PUNCTUATION: &[Command] = &[
    control(PUNCTUATE, "Comma/Period/Triangle Function", Edit).with(&[Range(1..=4), Range(FIRST_CHARACTER..=u8::MAX)]),
];

const UNDERBAR: &[Command] = &[
    data(BLOCK_CURSOR, "Blink Block Cursor", Setting),
    data(UNDERBAR_CURSOR, "Underbar Cursor", Setting),
    control(UNDERBAR_ON, "Underbar On", Edit),
    control(UNDERBAR_OFF, "Underbar Off", Edit),
];

#[rustfmt::skip]
const PLAIN: CommandSet = CommandSet {
    groups: &[SHARED],
    modes: &[
        mode("11 19 3B", &[VERTICAL_SCROLL, SET_A0, LEFT_TO_RIGHT], true),
        EntryMode { right_to_left: true, ..mode("11 19 3A", &[VERTICAL_SCROLL, SET_A0, RIGHT_TO_LEFT], true) },
        mode("13 19 3B", &[HORIZONTAL_SCROLL, SET_A0, LEFT_TO_RIGHT], true),
        EntryMode { right_to_left: true, ..mode("13 19 3A", &[HORIZONTAL_SCROLL, SET_A0, RIGHT_TO_LEFT], true) },
    ],
    changing_codes: &[FIRST_USER_GLYPH..=u8::MAX],
    control_prefix: Some(SET_A0),
    hide_cursor: Some((Register::Data, CURSOR_OFF)),
    set_up: |_| Vec::new(),
    locate: |position, _| vec![(Register::Data, MOVE_CURSOR), (Register::Data, position)],
    read_cursor: Some((Register::Data, READ_CURSOR)),
    read_cell: Some((Register::Data, READ_DATA)),
};

#[rustfmt::skip]
pub(crate) const fn with(extras: Extras) -> &'static CommandSet {
    match extras {
        Extras::None => &PLAIN,
        Extras::Punctuation => &CommandSet { groups: &[SHARED, PUNCTUATION], ..PLAIN },
        Extras::Underbar | Extras::BlinkingUnderbar => &CommandSet { groups: &[SHARED, UNDERBAR], ..PLAIN },
    }
}
