//! The `vfd` command.

mod campaign;
mod capture;
mod chart;
mod cli;
mod diagrams;
mod files;
mod fpga;
mod instruments;
mod lockstep;
mod picture;
mod regress;
mod report;
mod script;
mod serve;
mod setup;
mod terminal;
mod tools;
mod trace;
mod tube_file;
mod verilator;

use std::process::ExitCode;

fn main() -> ExitCode {
    terminal::report_failed_printing();
    match cli::run() {
        Ok(cli::Verdict::Passed) => ExitCode::SUCCESS,
        Ok(cli::Verdict::Failed) => ExitCode::from(1),
        Err(error) => {
            terminal::complain("error", &format!("{error:#}"));
            ExitCode::from(2)
        }
    }
}
