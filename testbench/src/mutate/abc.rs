//! Asking ABC whether any output of a circuit can ever be high.

use anyhow::{Result, ensure};
use std::process::Command;
use vfd_sim::{files, tools};

/// ABC can overrun its own time limits without end. `timeout` then ends with this code.
const TIMED_OUT: i32 = 124;

pub enum Reach {
    Never,
    /// This output can.
    Output(usize),
    Undecided,
}

/// By PDR.
pub fn reach(blif: &str, seconds: u32) -> Result<Reach> {
    let printed = run(blif, &format!("pdr -T {seconds}"), seconds)?;
    let mut asserted = printed.lines().filter(|it| it.contains("was asserted"));
    let output =
        asserted.find_map(|it| it.strip_prefix("Output ")?.split(' ').next()?.parse().ok());
    Ok(match output {
        Some(output) => Reach::Output(output),
        None if printed.contains("Property proved") => Reach::Never,
        None => Reach::Undecided,
    })
}

/// By decision diagrams, which follow a counter further than PDR does.
pub fn is_unreachable(blif: &str, seconds: u32) -> Result<bool> {
    let printed = run(
        blif,
        &format!("orpos; reach -T {seconds} -F 100000"),
        seconds,
    )?;
    Ok(printed.contains("proved unreachable"))
}

fn run(blif: &str, commands: &str, seconds: u32) -> Result<String> {
    let folder = tempfile::tempdir()?;
    files::write(&folder.path().join("miter.blif"), blif)?;
    let script = format!("read miter.blif; strash; scorr; {commands}");
    let mut bounded = Command::new("timeout");
    bounded.current_dir(&folder).arg((seconds + 10).to_string());
    let output = tools::attempt(bounded.args(["yosys-abc", "-c", &script]))?;
    ensure!(
        output.status.success() || output.status.code() == Some(TIMED_OUT),
        "yosys-abc failed: {}",
        String::from_utf8_lossy(&[output.stdout, output.stderr].concat())
    );
    Ok(String::from_utf8_lossy(&output.stdout).into())
}
