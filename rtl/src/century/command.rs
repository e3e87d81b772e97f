//! What the decoders hand to the rest of the Century.

use rust_hdl::prelude::*;

/// A whole command. Its last byte is its argument, and any parameter before that its operand.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub(super) enum Command {
    Nothing,
    Character,
    // 4.2
    Backspace,
    Advance,
    LineFeed,
    BlockCursor,
    UnderbarCursor,
    CarriageReturn,
    CursorOff,
    CursorOn,
    Clear,
    Home,
    CursorUp,
    MoveCursor,
    // 4.3
    VerticalScroll,
    HorizontalScroll,
    GlyphPattern,
    SelectCharacterSet,
    // 4.4
    ReadId,
    ReadChecksum,
    ReadCursor,
    ReadData,
    ReadDataAndIncrement,
    // 4.5
    Brightness,
    BeginBlink,
    EndBlink,
    BlankScreen,
    UnblankScreen,
    EraseLines,
    DefineCrLf,
    UnderbarOn,
    UnderbarOff,
    RightToLeft,
    LeftToRight,
    ScreenSaverOn,
    ScreenSaverOff,
    // 4.6
    Bell,
    LineLock,
    Reset,
    StartSelfTest,
    EndSelfTest,
    // 4.7 and 4.9
    DisplayControl,
    CgAddress,
    CgData,
    DdAddress,
}

/// The rows of Table 3-5.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub(super) enum Cost {
    Character,
    Blink,
    Brightness,
    Clear,
    CursorLocate,
    Home,
    HorizontalScroll,
    Reset,
    VerticalScroll,
}

/// A decoded byte, which holds from the window's `decode` beat to its end.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct Order {
    pub command: Command,
    pub argument: Bits<8>,
    /// A column, a glyph's code, or a character's punctuation.
    pub operand: Bits<8>,
    /// Which byte of a glyph's pattern this is, from 1.
    pub pattern_part: Bits<3>,
    /// The command is one of the three that reset as `14` does.
    pub resets: Bit,
}
