//! `vfd bitstream` with tools that are faulty, missing or old.

use crate::support::{ending_with, refusal, vfd};
use std::env;
use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::PathBuf;
use std::process::{Command, Output};
use tempfile::TempDir;

/// The quickest of all to build.
const BUILD: &str = "bitstream vorne --board icestick -o out";

/// A folder to work in, with a PATH of its own.
struct Machine(TempDir);

impl Machine {
    /// It has every program that this one has, but for one.
    fn without(program: &str) -> Machine {
        let machine = Machine(tempfile::tempdir().unwrap());
        fs::create_dir(machine.path("bin")).unwrap();
        fs::create_dir(machine.path("out")).unwrap();
        let folders = env::var_os("PATH").unwrap();
        let entries = env::split_paths(&folders)
            .flat_map(fs::read_dir)
            .flatten()
            .flatten();
        for entry in entries {
            let name = entry.file_name().to_string_lossy().into_owned();
            let name = if name == program { "real".into() } else { name };
            // The first of a name stays, as on the PATH.
            let _ = symlink(entry.path(), machine.path("bin").join(name));
        }
        machine
    }

    /// The script can call the program that it replaces as `real`.
    fn with_script(program: &str, script: &str) -> Machine {
        let machine = Machine::without(program);
        let path = machine.path("bin").join(program);
        fs::write(&path, format!("#!/bin/sh\n{script}\n")).unwrap();
        fs::set_permissions(path, PermissionsExt::from_mode(0o755)).unwrap();
        machine
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn vfd(&self, words: &str) -> Command {
        let mut command = vfd(words);
        command.current_dir(&self.0).env("PATH", self.path("bin"));
        command
    }

    fn bitstreams(&self) -> Vec<String> {
        let names = fs::read_dir(self.path("out")).unwrap().flatten();
        let names = names.map(|it| it.file_name().to_string_lossy().into_owned());
        let mut names = Vec::from_iter(names.filter(|it| it.contains(".bin")));
        names.sort();
        names
    }
}

fn streams(output: Output) -> [String; 2] {
    [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap())
}

#[test]
fn a_dead_bitstream_does_not_get_the_good_name() {
    // Every block RAM comes out empty, so that no dot is ever lit.
    let script =
        r#"sed '/^\.ram_data/,/^$/{/^[0-9a-f]*$/s/./0/g;}' "$1" > dead.asc && real dead.asc "$2""#;
    let machine = Machine::with_script("icepack", script);
    fs::write(machine.path("out/vfd_top.bin"), "an earlier one").unwrap();
    let [report, complaint] = streams(ending_with(1, &mut machine.vfd(BUILD)));
    assert_eq!(
        machine.bitstreams(),
        ["vfd_top.bin.failed", "vfd_top.bin.old"]
    );
    assert!(report.contains("lockstep     FAILED"), "{report}");
    for wanted in [
        "lockstep mismatch",
        "yosys 0.",
        "nextpnr-ice40 0.",
        "verilator ",
    ] {
        assert!(complaint.contains(wanted), "{wanted}: {complaint}");
    }
}

#[test]
fn without_verilator_a_bitstream_is_built_and_called_unverified() {
    let machine = Machine::without("verilator");
    fs::write(machine.path("out/vfd_top.bin"), "an earlier one").unwrap();
    let [report, complaint] = streams(ending_with(0, &mut machine.vfd(BUILD)));
    assert_eq!(machine.bitstreams(), ["vfd_top.unverified.bin"]);
    assert!(
        report.contains("UNVERIFIED: verilator is not installed"),
        "{report}"
    );
    assert!(
        complaint.contains("this bitstream is unverified"),
        "{complaint}"
    );

    // Lattice gives 25 ms for the HX1K at the medium clock, and the Vorne's manual 10 ms (3.3).
    for wanted in ["configured in 25 ms", "may write after 10 ms", "HOLD"] {
        assert!(report.contains(wanted), "{wanted}: {report}");
    }
    let mut unpack = Command::new("iceunpack");
    unpack.args(["-vv", "out/vfd_top.unverified.bin", "unpacked.asc"]);
    let [_, commands] = streams(ending_with(0, unpack.current_dir(&machine.0)));
    assert!(commands.contains("freqrange to 'medium'") && commands.contains("CRC Check OK"));
}

#[test]
fn a_tool_that_is_too_old_is_refused_with_the_version_needed() {
    for (program, banner, words, needed) in [
        (
            "yosys",
            "Yosys 0.9 (git sha1 1979e0b)",
            BUILD,
            "yosys 0.9 is too old: version 0.23",
        ),
        (
            "nextpnr-ice40",
            "(Version 0.1)",
            BUILD,
            "nextpnr-ice40 0.1 is too old: version 0.4",
        ),
        (
            "verilator",
            "Verilator 4.038",
            "run flip --text A --lockstep",
            "verilator 4.038 is too old: version 5.006",
        ),
    ] {
        let machine = Machine::with_script(program, &format!("echo '{banner}'"));
        let message = refusal(&mut machine.vfd(words));
        assert!(message.contains(needed), "{message}");
    }
}
