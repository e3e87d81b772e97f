//! Cycle-level models of vacuum fluorescent character modules.

mod config;
mod error;
#[doc(hidden)]
pub mod event;
mod font;
mod module;
mod pins;
mod settings;
#[doc(hidden)]
pub mod spec;
mod time;

pub use config::Config;
pub use error::Error;
pub use font::{Font, FontError, Glyph};
pub use module::Module;
pub use pins::{Inputs, Outputs, Pin};
pub use settings::{Bus, InputBoard, Pace, Parity, Port, StartTable};
pub use time::Time;

// For `vfd-rtl` and `vfd-sim`; these may change in any release.
#[doc(hidden)]
pub use {config::Jumpers, error::suggestion, font::Charset};
