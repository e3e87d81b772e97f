//! Vorne 2000B: the control words of section 3.2.

use crate::commands::{Parameter::*, Role::*, *};
use crate::{BLANK, Time};

pub const PREFIX: u8 = 0x01;
pub const DIGIT_TIME_16: u8 = 0x05;
pub const DIGIT_TIME_32: u8 = 0x06;
pub const DIGIT_TIME_64: u8 = 0x07;
pub const NORMAL_MODE: u8 = 0x08;
pub const BLANK_MODE: u8 = 0x09;
pub const INVERSE_MODE: u8 = 0x0A;
pub const START_REFRESH: u8 = 0x0E;
pub const DUTY_FIRST: u8 = 0x40;
pub const DUTY_LAST: u8 = 0x7F;
pub const DIGIT_COUNTER_FIRST: u8 = 0x80;
pub const DIGIT_COUNTER_LAST: u8 = 0x9F;
pub const POINTER_FIRST: u8 = 0xC0;
pub const POINTER_LAST: u8 = 0xDF;

/// The highest duty code that gives no light.
pub const DUTY_DARK: u8 = 0x42;
/// The bit of a character that the blank and inverse modes act on.
pub const FLAG_BIT: u8 = 0x80;
/// A change on any of these data lines selects parallel mode.
pub const PARALLEL_LINES: u8 = 0xFC;
pub const MAX_DIGITS: usize = 32;

/// Core cycles in one "cycle" of the digit time: 7.5 us.
pub const DIGIT_CYCLE: u32 = 90;
pub const SHORTEST_DIGIT_TIME: u32 = 16;
pub const DEFAULT_DIGIT_TIME: u32 = 64;
/// The digit cycles of each slot that are always dark.
pub const DARK_DIGIT_CYCLES: u32 = 3;
/// Edges from seeing LD rise to storing the byte.
pub const LOAD_DELAY: u32 = 2;
pub const BYTE_TIME: Time = Time::from_us(50);

#[rustfmt::skip]
pub(crate) static COMMANDS: CommandSet = CommandSet {
    groups: &[&[
        data(PREFIX, "Control Prefix", Prefix).with(&[OneOf(&[0x00, 0x0B, 0x3F, 0xA0, 0xE0])]),
        data(0, CHARACTER, Text).to(u8::MAX),
        data(PREFIX, CHARACTER, Other).after(PREFIX),
        data(DIGIT_TIME_16, "Set Digit Time", Setting).to(DIGIT_TIME_64).after(PREFIX),
        data(NORMAL_MODE, "Enable Normal Display Mode", Entry).after(PREFIX),
        data(BLANK_MODE, "Enable Blank Mode", Entry).after(PREFIX),
        data(INVERSE_MODE, "Enable Inverse Mode", Entry).after(PREFIX),
        data(START_REFRESH, "Start Display Refresh Cycle", Setting).after(PREFIX),
        data(DUTY_FIRST, "Load Duty Cycle Register", Setting).to(DUTY_LAST).after(PREFIX),
        data(DIGIT_COUNTER_FIRST, "Load Digit Counter", Setting).to(DIGIT_COUNTER_LAST).after(PREFIX),
        data(POINTER_FIRST, "Load Buffer Pointer Register", Locate).to(POINTER_LAST).after(PREFIX),
    ]],
    modes: &[
        mode("01 08", &[PREFIX, NORMAL_MODE], false),
        mode("01 09", &[PREFIX, BLANK_MODE], false),
        mode("01 0A", &[PREFIX, INVERSE_MODE], false),
    ],
    changing_codes: &[FLAG_BIT..=u8::MAX],
    control_prefix: None,
    hide_cursor: None,
    set_up,
    locate: |position, _| vec![(Register::Data, PREFIX), (Register::Data, POINTER_FIRST + position)],
    read_cursor: None,
    read_cell: None,
};

/// All digits, blanks, full brightness, and start.
fn set_up(columns: u8) -> Vec<Byte> {
    let mut bytes = vec![PREFIX, DIGIT_COUNTER_FIRST + columns, PREFIX, POINTER_FIRST];
    bytes.extend(vec![BLANK; columns.into()]);
    bytes.extend([PREFIX, DUTY_LAST, PREFIX, START_REFRESH]);
    bytes.into_iter().map(|it| (Register::Data, it)).collect()
}
