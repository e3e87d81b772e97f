//! `vfd modules`

use crate::Verdict;
use anstream::println;
use anyhow::Result;
use clap::Args;
use vfd_model::{Bus, Module, Pin};

const EXAMPLES: &str = "\
Examples:
  vfd modules
  vfd modules | grep 4x20";

/// List the modules, with their sizes, ports and pins
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {}

impl Arguments {
    pub fn run(self) -> Result<Verdict> {
        println!(
            "{:<16} {:<26} {:<5} {:<43} PINS",
            "MODULE", "PART", "SIZE", "PORTS"
        );
        for module in Module::all() {
            let part = format!("{} {}", module.spec().maker, module.spec().parts[0]);
            let size = format!("{}x{}", module.rows(), module.columns());
            println!(
                "{:<16} {part:<26} {size:<5} {:<43} {}",
                module.name(),
                ports(module),
                pins(module)
            );
        }
        println!(
            "\nThe Century's buses are intel, motorola, lcd and lcd-converter. On the last three, a0, wr_n and rd_n are rs, rw and e."
        );
        Ok(true)
    }
}

fn ports(module: &Module) -> String {
    let parallel = match module.buses() {
        [] => "parallel".into(),
        [only] => format!("parallel ({only})"),
        buses => format!("parallel ({} buses)", buses.len()),
    };
    match module.spec().uart.map(|uart| uart.bauds) {
        Some([first, .., last]) => format!("{parallel}, serial {first}-{last} baud"),
        Some([only]) => format!("{parallel}, serial {only} baud"),
        _ => format!("{parallel}, serial (clocked)"),
    }
}

fn pins(module: &Module) -> String {
    module
        .pins(Bus::Intel)
        .iter()
        .map(Pin::to_string)
        .collect::<Vec<_>>()
        .join(" ")
}
