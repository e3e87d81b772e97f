//! The named numbers of the Century.

use vfd_spec::century::self_test::Pause;
use vfd_spec::century::{self, lcd};

crate::setting::constants! {
    use century::{
        ADVANCE, ALL_COLUMNS, BACKSPACE, BEGIN_BLINK, BELL, BLANK_SCREEN, BLINK_BOTH,
        BLINK_CHARACTER, BLINK_UNDERBAR, BLOCK_CURSOR, BRIGHTNESS, CANCEL_LOCK, CARRIAGE_RETURN,
        CLEAR, CURSOR_OFF, CURSOR_ON, CURSOR_UP, DEFINE_CR_LF, DEFINE_GLYPH, DIMMEST, END_BLINK,
        END_SELF_TEST, ERASE_LINES, FIRST_USER_GLYPH, HOME, HORIZONTAL_SCROLL, LEFT_TO_RIGHT,
        LINE_FEED, LINE_LOCK, MOVE_CURSOR, PUNCTUATE, READ_CHECKSUM, READ_CURSOR, READ_DATA,
        READ_DATA_AND_INCREMENT, READ_ID, RESET, RIGHT_TO_LEFT, SCREEN_SAVER_OFF, SCREEN_SAVER_ON,
        SELECT_EUROPEAN, SET_A0, SET_BIT_7, START_SELF_TEST, UNBLANK_SCREEN, UNDERBAR_CURSOR,
        UNDERBAR_OFF, UNDERBAR_ON, VERTICAL_SCROLL,
    };
    use lcd::{
        BLOCK_BIT, CG_ADDRESS, CG_BYTES, CURSOR_BIT, CURSOR_LEFT, CURSOR_RIGHT, DD_ADDRESS,
        DISPLAY_CONTROL, DISPLAY_ON, DISPLAY_SHIFT, ENTRY_MODE, ODD_ROWS,
    };
    const LCD_CLEAR = lcd::CLEAR;
    const LCD_HOME = lcd::HOME;
    const LCD_TABLE = lcd::TABLE;
    const LCD_GLYPHS = lcd::USER_GLYPHS;

    const BIT_7 = 0x80;
    const PATTERN_BYTES = century::FIRST_LAYOUT.len();
    /// The last of `35`'s kinds of punctuation.
    const TRIANGLE = 4;
    /// The bits of `31`'s parameter that say what blinks.
    const BLINK_TARGET_BITS = 0xF0;
    /// The brightness level with no on-time.
    const BLANKED = century::LEVELS;
    /// Glyphs are stored by their code's low four bits, which leaves this one free for staging.
    const STAGING_GLYPH = lcd::USER_GLYPHS;
    const CHARACTER_PAUSE_TICKS = Pause::Character.ticks();
    const PAGE_PAUSE_TICKS = Pause::Page.ticks();
}
