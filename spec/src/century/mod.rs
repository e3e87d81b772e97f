//! IEE Century: the codes of section 4 and the shape of Tables 3-5 and 4-1.

pub(crate) mod commands;
pub mod lcd;
pub mod self_test;

use crate::cycles::ticks;
use crate::module_spec::ModuleSpec;
use crate::{Glyph, Time};

/// One column of Table 3-5.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Times {
    pub blink: Time,
    pub brightness: Time,
    pub character: Time,
    pub clear: Time,
    pub cursor_locate: Time,
    pub home: Time,
    pub horizontal_scroll: Time,
    pub reset: Time,
    pub vertical_scroll: Time,
}

/// What a model's tube has beside its 5x7 dots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extras {
    None,
    Punctuation,
    Underbar,
    BlinkingUnderbar,
}

impl Extras {
    pub(crate) const fn marks(self) -> Glyph {
        const PUNCTUATION: u64 =
            Glyph::PERIOD.bits() | Glyph::COMMA.bits() | Glyph::TRIANGLE.bits();
        match self {
            Extras::None => Glyph::BLANK,
            Extras::Punctuation => Glyph::from_bits(PUNCTUATION),
            Extras::Underbar | Extras::BlinkingUnderbar => Glyph::UNDERBAR,
        }
    }

    pub const fn has_underbar(self) -> bool {
        matches!(self, Extras::Underbar | Extras::BlinkingUnderbar)
    }
}

/// Table 4-1 as printed: for each pattern byte, the dot (1 to 35, 0 for none) of bits 7 to 0.
pub type GlyphLayout = [[u8; 8]; 5];

pub const FIRST_LAYOUT: GlyphLayout = [
    [33, 15, 34, 16, 35, 17, 0, 18],
    [29, 11, 30, 12, 31, 13, 32, 14],
    [25, 7, 26, 8, 27, 9, 28, 10],
    [21, 3, 22, 4, 23, 5, 24, 6],
    [0, 0, 0, 0, 19, 1, 20, 2],
];

pub(crate) const SECOND_LAYOUT: GlyphLayout = [
    [29, 20, 11, 2, 28, 19, 10, 1],
    [31, 22, 13, 4, 30, 21, 12, 3],
    [33, 24, 15, 6, 32, 23, 14, 5],
    [35, 26, 17, 8, 34, 25, 16, 7],
    [0, 0, 0, 0, 0, 27, 18, 9],
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variant {
    pub times: Times,
    pub layout: GlyphLayout,
    pub firmware: &'static str,
    pub extras: Extras,
}

impl Variant {
    /// The 19-byte reply to `READ_ID`.
    pub fn identification(&self, module: &ModuleSpec) -> String {
        format!(
            "IEE,{},L{:02}C{:02}",
            self.firmware, module.rows, module.columns
        )
    }

    /// The 4-byte reply to `READ_CHECKSUM`. The real one is unknown: ours sums the identification.
    pub fn checksum(&self, module: &ModuleSpec) -> String {
        let sum: u16 = self.identification(module).bytes().map(u16::from).sum();
        format!("{sum:04X}")
    }
}

// A0 low.
pub const NULL: u8 = 0x00;
pub const READ_ID: u8 = 0x01;
pub const READ_CHECKSUM: u8 = 0x02;
pub const READ_CURSOR: u8 = 0x03;
pub const READ_DATA: u8 = 0x04;
pub const READ_DATA_AND_INCREMENT: u8 = 0x05;
pub const BELL: u8 = 0x07;
pub const BACKSPACE: u8 = 0x08;
pub const ADVANCE: u8 = 0x09;
pub const LINE_FEED: u8 = 0x0A;
pub const BLOCK_CURSOR: u8 = 0x0B;
pub const UNDERBAR_CURSOR: u8 = 0x0C;
pub const CARRIAGE_RETURN: u8 = 0x0D;
pub const CURSOR_OFF: u8 = 0x0E;
pub const CURSOR_ON: u8 = 0x0F;
pub const LINE_LOCK: u8 = 0x10;
pub const VERTICAL_SCROLL: u8 = 0x11;
pub const HORIZONTAL_SCROLL: u8 = 0x13;
pub const RESET: u8 = 0x14;
pub const CLEAR: u8 = 0x15;
pub const HOME: u8 = 0x16;
pub const SET_BIT_7: u8 = 0x17;
pub const DEFINE_GLYPH: u8 = 0x18;
pub const SET_A0: u8 = 0x19;
pub const CURSOR_UP: u8 = 0x1A;
pub const MOVE_CURSOR: u8 = 0x1B;
pub const SELECT_EUROPEAN: u8 = 0x1C;
pub const SELECT_HEBREW: u8 = 0x1F;

// A0 high.
pub const BRIGHTNESS: u8 = 0x30;
pub const BEGIN_BLINK: u8 = 0x31;
pub const END_BLINK: u8 = 0x32;
pub const BLANK_SCREEN: u8 = 0x33;
pub const UNBLANK_SCREEN: u8 = 0x34;
pub const PUNCTUATE: u8 = 0x35;
pub const ERASE_LINES: u8 = 0x36;
pub const DEFINE_CR_LF: u8 = 0x37;
pub const UNDERBAR_ON: u8 = 0x38;
pub const UNDERBAR_OFF: u8 = 0x39;
pub const RIGHT_TO_LEFT: u8 = 0x3A;
pub const LEFT_TO_RIGHT: u8 = 0x3B;
pub const SCREEN_SAVER_ON: u8 = 0x3C;
pub const SCREEN_SAVER_OFF: u8 = 0x3D;
pub const START_SELF_TEST: u8 = 0x3E;
pub const END_SELF_TEST: u8 = 0x3F;

// Parameters.
pub const ALL_COLUMNS: u8 = 0xFF;
pub const CANCEL_LOCK: u8 = 0xFF;
pub const LAST_LOCKABLE_ROW: u8 = 2;
pub const LEVELS: u32 = 8;
pub const DIMMEST: u8 = 7;
/// The high nibble of `BEGIN_BLINK`'s parameter; the low one is the rate in hertz.
pub const BLINK_CHARACTER: u8 = 0x00;
pub const BLINK_UNDERBAR: u8 = 0x60;
pub const BLINK_BOTH: u8 = 0x80;
pub const FIRST_USER_GLYPH: u8 = 0xF6;
pub const USER_GLYPHS: usize = 10;
/// Queued in place of a bad serial frame.
pub const BAD_FRAME: u8 = b'#';

/// Half the period of a 4 Hz blink, which is also the cursor's.
pub const FASTEST_BLINK_HALF_TICKS: u32 = ticks(Time::from_ms(125));
pub const BELL_TICKS: u32 = ticks(Time::from_ms(160));
pub const SCREEN_SAVER_TICKS: u32 = ticks(Time::from_ms(10 * 60 * 1_000));
