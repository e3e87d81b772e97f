//! Prints a tree of rust-hdl blocks as one flat Verilog module.
//!
//! rust-hdl elaborates and checks the design. Its own printer is not used, because that writes every
//! literal 32 bits wide, leaves operators to Verilog's different precedence, and routes each clock
//! through combinational code, which is slow to simulate. This one keeps Rust's meaning, and leaves
//! out what a module's settings make unreachable.

mod clocking;
mod expression;
mod lower;
mod netlist;
mod print;
mod prune;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod whole_cores;

use rust_hdl::prelude::{Block, check_all};

/// The values of the Rust constants that `#[hdl_gen]` code names.
pub(crate) type Names = [(&'static str, u64)];

/// The module `name`, followed by a module for each of its memories.
///
/// Panics on a fault in the design itself; no user's input can cause one.
pub(crate) fn verilog(name: &str, mut top: impl Block, names: &Names) -> String {
    top.connect_all();
    check_all(&top).expect("every signal is driven, and read only after that");
    let mut netlist = lower::lower(&top, names);
    prune::prune(&mut netlist);
    clocking::check(&netlist);
    print::print(name, &netlist)
}
