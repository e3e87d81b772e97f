//! The controllers as hardware.

/// Empty until the cores are written, so lockstep fails to build.
pub fn core_verilog(_: &vfd_model::Config) -> String {
    String::new()
}
