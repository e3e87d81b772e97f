//! The long runs that measure the regression itself: `docs/verification.md`.

pub mod functional;
pub mod shrink;
pub mod soak;
