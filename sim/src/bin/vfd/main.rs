//! The `vfd` command: one file a subcommand. The work is done in the library, and the printing here.

mod bitstream;
mod check;
mod completions;
mod firmware;
mod font;
mod modules;
mod options;
mod outputs;
mod regress;
mod rtl;
mod run;
mod serve;
mod terminal;
mod trace_options;

use clap::{Parser, Subcommand};
use std::process::ExitCode;

/// Whether all was well, for exit status 0 or 1. An error is 2.
type Verdict = bool;

const EXAMPLES: &str = "\
Examples:
  vfd run flip --text HELLO                    show text on a virtual module
  vfd run flip --text HELLO --lockstep         the same, compared with the RTL cycle by cycle
  vfd serve noritake --link /tmp/vfd           be a display on a pseudo-terminal
  vfd check samsung capture.vcd                hold a capture against the datasheet
  vfd firmware noritake a.elf --map rxd=1      let an Arduino sketch be the host
  vfd regress noritake                         run one module's regression

Exit status: 0 all well; 1 a failed expectation, a violation or a mismatch; 2 bad usage, bad input or a missing tool.";

/// Vacuum fluorescent character modules, as a cycle-level model and as RTL
#[derive(Parser)]
#[command(name = "vfd", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Modules(modules::Arguments),
    Run(Box<run::Arguments>),
    Firmware(Box<firmware::Arguments>),
    Regress(regress::Arguments),
    Check(Box<check::Arguments>),
    #[command(hide = true)]
    DecodeFst(check::DecodeFst),
    Serve(Box<serve::Arguments>),
    Rtl(rtl::Arguments),
    Bitstream(bitstream::Arguments),
    Completions(completions::Arguments),
    Font(font::Arguments),
}

fn main() -> ExitCode {
    terminal::report_failed_printing();
    vfd_sim::files::guard();
    let verdict = match Cli::parse().command {
        Command::Check(arguments) => arguments.run(),
        Command::DecodeFst(arguments) => arguments.run(),
        Command::Modules(arguments) => arguments.run(),
        Command::Run(arguments) => arguments.run(),
        Command::Firmware(arguments) => arguments.run(),
        Command::Regress(arguments) => arguments.run(),
        Command::Serve(arguments) => arguments.run(),
        Command::Completions(arguments) => arguments.run(),
        Command::Rtl(arguments) => arguments.run(),
        Command::Font(arguments) => arguments.run(),
        Command::Bitstream(arguments) => arguments.run(),
    };
    ExitCode::from(verdict.map_or_else(
        |error| {
            terminal::complain("error", &format!("{error:#}"));
            2
        },
        |passed| u8::from(!passed),
    ))
}
