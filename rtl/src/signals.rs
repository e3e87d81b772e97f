//! The bundles that pass between blocks. A struct's first field has its lowest bits.

use rust_hdl::prelude::*;

/// A place on the screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Place {
    pub column: Bits<6>,
    pub row: Bits<2>,
}

/// What the screen holds at a place. Only the Century uses the last two fields.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Cell {
    pub code: Bits<8>,
    pub table: Bits<3>,
    /// No blinking, or 1, 2 or 4 Hz.
    pub rate: Bits<2>,
    /// Period, comma and triangle; or the underbar, and above it the underbar's rate.
    pub marks: Bits<3>,
}

/// A glyph of the font.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct GlyphId {
    pub code: Bits<8>,
    pub table: Bits<3>,
}

/// One byte of a glyph, in a memory of `code`s. [`crate::scan::Layout`] says which dots it has.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct GlyphPart {
    pub part: Bits<3>,
    pub code: Bits<8>,
}

/// The window in which a command works. Its four beats last a cycle each, and come in this order.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Window {
    /// Turn the byte into a command.
    pub decode: Bit,
    /// Change modes, move the cursor, start a sweep of the screen.
    pub execute: Bit,
    /// The sweep is over: write the cell.
    pub write: Bit,
    /// The last cycle. Whatever the host or a timer can see changes at its end.
    pub commit: Bit,
    /// What the window is for: one of these three is high while it is open.
    pub initialisation: Bit,
    pub host: Bit,
    pub step: Bit,
    /// The next edge opens a step's window.
    pub step_opens: Bit,
    /// From 0 to 223; zero while no window is open.
    pub cycle: Bits<8>,
}

/// What the scan is fetching.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Fetch {
    /// Phase 0: the state that the fetch must show, of whatever changes outside windows.
    pub begins: Bit,
    /// The scan has the screen's read port.
    pub active: Bit,
    pub place: Place,
    /// The byte of the glyph that is wanted, one cycle after this changes.
    pub part: Bits<3>,
    /// The cycle in which that byte is taken. Each is taken twice, and the second time counts.
    pub takes: Bit,
}

/// What a pass over the screen does to the chosen rows.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub(crate) enum Sweep {
    None,
    Clear,
    Up,
    Left,
    Right,
}

/// The length of a slot: the tube's own, or a Vorne's shorter digit times.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub(crate) enum Slot {
    Full,
    Cycles16,
    Cycles32,
}

/// The jumpers that command processors read.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Jumpers {
    pub bus: Bits<2>,
    pub baud: Bits<3>,
    pub font: Bit,
    pub self_test: Bit,
    pub dim: Bits<3>,
}
