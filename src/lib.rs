//! Cycle-level models of vacuum fluorescent character modules.

mod font;

#[doc(hidden)]
pub use font::Charset;
pub use font::{Font, FontError, Glyph};
