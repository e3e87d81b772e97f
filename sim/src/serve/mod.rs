//! The parts of a module on a pseudo-terminal: the terminal, its name, and the serial line.

mod line;
mod link;
mod pty;

pub use {line::Line, link::Link, pty::Pty};
