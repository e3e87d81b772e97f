//! Running outside programs.

use anyhow::{Result, anyhow, bail};
use std::io::ErrorKind;
use std::process::{Command, Output, Stdio};

/// The last lines of a failed program's output that are worth showing.
const LINES_SHOWN: usize = 30;

/// Runs a program to its end, whatever its exit status.
pub fn attempt(command: &mut Command) -> Result<Output> {
    let program = command.get_program().to_string_lossy().into_owned();
    command.stdin(Stdio::null()).output().map_err(|error| match error.kind() {
        ErrorKind::NotFound => anyhow!(
            "{program} is not installed, or not on PATH. On Debian or Ubuntu: sudo apt-get install {}",
            package_of(&program)
        ),
        _ => anyhow!("cannot run {program}: {error}"),
    })
}

/// Runs a program that must succeed, and returns its standard output.
pub fn run(command: &mut Command) -> Result<String> {
    let output = attempt(command)?;
    let stdout = String::from_utf8_lossy(&output.stdout);
    if !output.status.success() {
        let stderr = String::from_utf8_lossy(&output.stderr);
        let lines: Vec<&str> = stdout.lines().chain(stderr.lines()).collect();
        let shown = lines[lines.len().saturating_sub(LINES_SHOWN)..].join("\n");
        bail!(
            "{} failed ({}):\n{shown}",
            command.get_program().display(),
            output.status
        );
    }
    Ok(stdout.into_owned())
}

fn package_of(program: &str) -> &str {
    match program {
        "c++" => "g++",
        "vvp" => "iverilog",
        "verilator_coverage" => "verilator",
        _ if program.starts_with("yosys") => "yosys",
        _ if program.starts_with("ice") => "fpga-icestorm",
        _ => program,
    }
}
