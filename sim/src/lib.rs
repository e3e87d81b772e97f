//! What the `vfd` command is made of: scripts, captures, traces, pictures, lockstep under Verilator
//! and the FPGA flow. It takes values and returns values, and prints nothing.
//!
//! It serves the command and the project's own campaigns, and may change in any release. For a
//! program of your own, use `vfd-model`.

#![deny(clippy::print_stdout, clippy::print_stderr)]

pub mod capture;
pub mod device;
pub mod files;
pub mod firmware;
pub mod font_chart;
pub mod fpga;
pub mod instruments;
pub mod judge;
pub mod lockstep;
pub mod picture;
pub mod regress;
pub mod report;
pub mod script;
pub mod serve;
pub mod timing_diagram;
pub mod tools;
pub mod trace;
pub mod tube_file;
mod vcd_writer;
pub mod verilator;
pub mod wording;

pub use vfd_spec::setup;
