//! Tests of the `vfd` command, run as a user runs it.

mod check;
mod lcdproc;
mod manners;
mod pictures;
mod serve;
mod standalone;
mod streams;
mod support;
