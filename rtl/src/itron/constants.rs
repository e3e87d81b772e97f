//! The named numbers of the Noritake and the Samsung.

use vfd_spec::itron;

crate::setting::constants! {
    use itron::{
        BLINK_SPEED, BS, CAN, CLR, CR, CT0, CT1, DC1, DC2, DC3, DC4, DC5, DC6, DC7,
        DEFAULT_BLINK_SPEED, DEFINE_GLYPH, ESC, EUR, EURO_CODE, FF, FLICKERLESS, HT, INITIALISE, LF,
        LUMINANCE, MOVE_CURSOR, PATTERN_BYTES, TEST_MODE_STEP_TICKS,
    };
    /// The font keeps the euro sign at the control code of CT0 that has AD's low five bits.
    const EURO_STAND_IN = itron::EURO_CODE % vfd_spec::FIRST_CHARACTER;
    /// The bit of the last pattern byte that follows the 35 dots.
    const UNDERLINE = vfd_spec::Glyph::UNDERBAR.bits() >> 32;

    // The parts of the user glyphs' memory, beside the patterns in 1 to 5.
    /// Whether the code has a user glyph.
    const DEFINED = 0;
    /// Of code n: the code that took the nth slot.
    const SLOT_OWNER = 6;
    /// Of code n: pattern byte n of the glyph that is being sent.
    const STAGED = 7;
}
