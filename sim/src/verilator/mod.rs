//! Verilator at run time: it compiles Verilog and a C shim into a cached library, which is then loaded.

mod bridge;
mod build;

pub use bridge::Library;
pub(crate) use bridge::{CLOCK_LOW, Core, STOPPED};
pub use build::Design;
pub(crate) use build::{OUTPUT, cached};
