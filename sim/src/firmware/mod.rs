//! An AVR's firmware as the host (`docs/firmware.md`).
//!
//! `image and wiring -> simavr, in a process of its own <-> session with the rig -> findings`

mod calls;
mod chip;
mod clock;
mod findings;
mod image;
mod link;
mod session;
mod simavr;
mod symbols;
mod trail;
mod wiring;

pub use chip::Chip;
pub use clock::{Clock, parse_frequency};
pub use findings::Console;
pub use image::Image;
pub use session::{Board, Outcome, Session};
pub use simavr::build_with_simavr;
pub use trail::Trail;
pub use wiring::Wiring;
