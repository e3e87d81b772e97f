//! All that the model and the RTL share: numbers and tables, and no behaviour.
//!
//! Public for the sake of `vfd-rtl` and `vfd-sim` only. It may change in any release.

pub mod century;
pub mod century_self_test;
pub mod cycles;
pub mod flip;
pub mod itron;
mod table;
pub mod vorne;
mod wiring;

pub(crate) use table::MODULES;
pub use wiring::{ChainBit, Wiring};

use crate::Time;

/// The code of a cleared cell.
pub const BLANK: u8 = 0x20;
/// Codes below this are control codes.
pub const FIRST_CHARACTER: u8 = 0x20;

/// Which command processor a module has, with what that processor needs to know.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Flip(flip::Variant),
    /// Noritake's command set, which Samsung follows.
    Itron(itron::Variant),
    Vorne,
    Century(century::Variant),
}

/// An asynchronous serial input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Uart {
    /// The factory setting is the last.
    pub bauds: &'static [u32],
    /// Whether there are parity jumpers; the factory sets them to even.
    pub has_parity: bool,
    pub stop_bits: u8,
    /// Whether serial bytes show on `busy`.
    pub raises_busy: bool,
    /// Cycles from the stop sample to the byte's arrival in the queue.
    pub delay_cycles: u32,
}

/// The size of a character cell in micrometres, for pictures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CellSize {
    pub width: u32,
    pub height: u32,
    pub pitch: u32,
}

/// One row of the module table.
#[derive(Debug, PartialEq, Eq)]
pub struct Row {
    pub name: &'static str,
    pub maker: &'static str,
    /// The maker's part number, then other spellings of it.
    pub parts: &'static [&'static str],
    pub rows: usize,
    pub columns: usize,
    pub family: Family,
    pub uart: Option<Uart>,
    /// From power-on, or the release of reset, to ready.
    pub start_up: Time,
    /// The shortest reset pulse, if the connector has a reset pin.
    pub reset_pulse: Option<Time>,
    pub cell: CellSize,
}
