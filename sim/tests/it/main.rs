//! Tests of the `vfd` command, run as a user runs it.

mod bitstream;
mod check;
mod device;
mod lcdproc;
mod lockstep;
mod manners;
mod pictures;
mod questions;
mod run;
mod serve;
mod standalone;
mod streams;
mod support;
