//! Cycle-level models of vacuum fluorescent character modules.

#[doc(hidden)]
pub mod bench;
#[doc(hidden)]
pub mod check;
mod config;
mod error;
#[doc(hidden)]
pub mod event;
mod font;
#[doc(hidden)]
pub mod host;
mod model;
mod module;
mod pins;
mod settings;
#[doc(hidden)]
pub mod spec;
mod time;
#[doc(hidden)]
pub mod tube;

pub use check::Finding;
pub use config::Config;
pub use error::Error;
pub use font::{Font, FontError, Glyph};
pub use model::Model;
pub use module::Module;
pub use pins::{Inputs, Outputs, Pin};
pub use settings::{Bus, InputBoard, Pace, Parity, Port, StartTable};
pub use time::Time;
pub use tube::Picture;

// For `vfd-rtl` and `vfd-sim`; these may change in any release.
#[doc(hidden)]
pub use {config::Jumpers, error::suggestion, font::Charset};
