//! What the datasheets say, as data: all that `vfd-model` and `vfd-rtl` share.
//!
//! The documented items are stable, and `vfd-model` re-exports them. The hidden ones serve the
//! project's other crates, and may change in any release.

#![warn(missing_docs)]

mod config;
mod error;
mod font;
mod module;
mod pins;
mod settings;
#[doc(hidden)]
pub mod setup;
mod table;
mod time;

#[doc(hidden)]
pub mod century;

#[doc(hidden)]
pub mod commands;
#[doc(hidden)]
pub mod cycles;
#[doc(hidden)]
pub mod flip;
#[doc(hidden)]
pub mod itron;
#[doc(hidden)]
pub mod module_spec;
#[doc(hidden)]
pub mod ports;
#[doc(hidden)]
pub mod rules;
#[doc(hidden)]
pub mod vorne;
#[doc(hidden)]
pub mod wiring;

pub use commands::Register;
pub use config::Config;
pub use error::Error;
#[doc(hidden)]
pub use error::suggestion;
pub use font::{Font, FontError, Glyph};
pub use module::Module;
pub use pins::{Inputs, Outputs, Pin};
pub use settings::{Bus, InputBoard, Pace, Parity, Port, StartTable};
pub use time::Time;

/// The code of a cleared cell.
#[doc(hidden)]
pub const BLANK: u8 = b' ';
/// Codes below this are control codes.
#[doc(hidden)]
pub const FIRST_CHARACTER: u8 = b' ';
