//! Vacuum fluorescent display controllers as hardware, written in rust-hdl.
//!
//! ```
//! # use vfd_spec as vfd_model;
//! let verilog = vfd_rtl::core_verilog(&vfd_model::Config::new("flip")?);
//! assert!(verilog.contains("module vfd_core"));
//! # Ok::<(), vfd_spec::Error>(())
//! ```

#![allow(
    clippy::collapsible_match,
    reason = "`#[hdl_gen]` would silently drop a match guard"
)]

#[doc(hidden)]
pub mod board;
mod century;
mod constants;
mod emit;
mod flip;
mod header;
mod itron;
mod locator;
mod memory;
mod parallel_port;
mod processor;
mod scan;
mod screen;
mod sequencer;
mod serial_port;
mod setting;
mod signals;
mod synchroniser;
mod timers;
mod top;
mod vorne;
mod vorne_port;

use processor::{Needs, Processor};
use vfd_spec::Config;
use vfd_spec::module_spec::Family;

/// One self-contained Verilog-2005 file whose top module is `vfd_core`.
///
/// It follows the configuration's module, font and tube. The jumper settings are input pins, so they
/// do not change it, and equal configurations give equal text.
pub fn core_verilog(config: &Config) -> String {
    match config.spec().family {
        Family::Flip(variant) => file(
            config,
            flip::Flip::new(config, &variant),
            flip::constants::NAMES,
        ),
        Family::Vorne => file(config, vorne::Vorne::new(config), vorne::constants::NAMES),
        Family::Itron(variant) => file(
            config,
            itron::Itron::new(config, &variant),
            itron::constants::NAMES,
        ),
        Family::Century(variant) => file(
            config,
            century::Century::new(config, &variant),
            century::constants::NAMES,
        ),
    }
}

fn file(
    config: &Config,
    (processor, needs): (impl Processor, Needs),
    names: &emit::Names,
) -> String {
    let core = top::Core::new(config, processor, &needs);
    let body = emit::verilog("vfd_core", core, &[constants::NAMES, names].concat());
    header::header(config) + &body + header::FOOTER
}
