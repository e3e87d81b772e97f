//! Running outside programs.

use anyhow::{Result, anyhow, bail};
use std::collections::BTreeMap;
use std::fmt;
use std::io::ErrorKind;
use std::process::{Command, Output, Stdio};
use std::sync::{Mutex, PoisonError};

/// The last lines of a failed program's output that are worth showing.
const LINES_SHOWN: usize = 30;

/// Each program, the option that prints its version, and the oldest version that is known to work.
const OLDEST: [(&str, &str, &str); 4] = [
    ("verilator", "--version", "5.006"),
    ("yosys", "-V", "0.23"),
    ("nextpnr-ice40", "--version", "0.4"),
    ("iverilog", "-V", "11.0"),
];

/// The error of a program that is missing or too old.
#[derive(Debug)]
pub struct Unavailable(String);

impl fmt::Display for Unavailable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Unavailable {}

fn output_of(command: &mut Command) -> Result<Output> {
    let program = command.get_program().to_string_lossy().into_owned();
    command.stdin(Stdio::null()).output().map_err(|error| match error.kind() {
        ErrorKind::NotFound => anyhow!(Unavailable(format!(
            "{program} is not installed, or not on PATH. On Debian or Ubuntu: sudo apt-get install {}",
            package_of(&program)
        ))),
        _ => anyhow!("cannot run {program}: {error}"),
    })
}

/// The first word with a point in it, such as `0.4` in `nextpnr-ice40 (Version 0.4-1+b1)`.
fn number_in(text: &str) -> Option<&str> {
    let mut words = text.split(|it: char| !it.is_ascii_digit() && it != '.');
    words.find(|word| word.contains('.') && word.split('.').all(|part| !part.is_empty()))
}

fn is_older(number: &str, than: &str) -> bool {
    let parts =
        |number: &str| Vec::from_iter(number.split('.').map(|it| it.parse().unwrap_or(u32::MAX)));
    parts(number) < parts(than)
}

/// What a program says when it is asked for its version, or nothing if any version will do.
/// One that is too old is [`Unavailable`]. One that gives no number is taken to be a recent build.
pub(crate) fn banner(program: &str) -> Result<String> {
    static BANNERS: Mutex<BTreeMap<&str, String>> = Mutex::new(BTreeMap::new());
    let Some(&(program, option, oldest)) = OLDEST.iter().find(|it| it.0 == program) else {
        return Ok(String::new());
    };
    let mut banners = BANNERS.lock().unwrap_or_else(PoisonError::into_inner);
    if !banners.contains_key(program) {
        let output = output_of(Command::new(program).arg(option))?;
        // nextpnr answers on standard error, where the others' wrappers may talk of other things.
        let answer = if output.stdout.is_empty() {
            output.stderr
        } else {
            output.stdout
        };
        banners.insert(program, String::from_utf8_lossy(&answer).trim().into());
    }
    let banner = &banners[program];
    match number_in(banner) {
        Some(number) if is_older(number, oldest) => bail!(Unavailable(format!(
            "{program} {number} is too old: version {oldest} or newer is needed. \
             Debian 12 and Ubuntu 24.04 have one"
        ))),
        _ => Ok(banner.clone()),
    }
}

/// These programs with their versions, for a report: `yosys 0.23, nextpnr-ice40 0.4`.
pub fn versions(programs: &[&str]) -> Result<String> {
    let version = |program: &&str| {
        let banner = banner(program)?;
        let line = banner.lines().last().unwrap_or("no version");
        Ok(match number_in(&banner) {
            Some(number) => format!("{program} {number}"),
            None => format!("{program} ({line})"),
        })
    };
    Ok(programs
        .iter()
        .map(version)
        .collect::<Result<Vec<_>>>()?
        .join(", "))
}

/// Runs a program to its end, whatever its exit status.
pub fn attempt(command: &mut Command) -> Result<Output> {
    banner(&command.get_program().to_string_lossy())?;
    output_of(command)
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
        "cc" => "gcc",
        "vvp" => "iverilog",
        "verilator_coverage" => "verilator",
        _ if program.starts_with("yosys") => "yosys",
        _ if program.starts_with("ice") => "fpga-icestorm",
        _ => program,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn versions_are_found_in_the_tools_banners_and_compared_as_numbers() {
        for (banner, oldest, too_old) in [
            (
                "Verilator 4.038 2020-07-11 rev v4.036-114-g0cd4a57ad",
                "5.006",
                Some(true),
            ),
            (
                "Verilator 5.006 2023-01-22 rev (Debian 5.006-3)",
                "5.006",
                Some(false),
            ),
            ("rev vUNKNOWN-built20260516-4e853d8", "5.006", None),
            ("Yosys 0.9 (git sha1 1979e0b)", "0.23", Some(true)),
            (
                "Yosys 0.36+42 (git sha1 70d3531, clang 10.0.0)",
                "0.23",
                Some(false),
            ),
            (
                "nextpnr-ice40 -- Place and Route (Version 0.1-1)",
                "0.4",
                Some(true),
            ),
            (
                "It might take a while...\n(Version nextpnr-0.11.1)",
                "0.4",
                Some(false),
            ),
        ] {
            assert_eq!(
                number_in(banner).map(|it| is_older(it, oldest)),
                too_old,
                "{banner}"
            );
        }
    }
}
