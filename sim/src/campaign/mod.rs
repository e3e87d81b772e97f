//! The long runs that measure the regression itself: `docs/verification.md`.

pub mod bench;
pub mod formal;
pub mod functional;
pub mod lines;
pub mod mutate;
mod shrink;
pub mod soak;
mod trial;
