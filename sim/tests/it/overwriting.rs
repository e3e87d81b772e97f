//! No command lets an output replace an input or another output.

use crate::support::{ending_with, refusal, vfd};
use std::fs::{self, File};
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};

const SCRIPT: &str = "for flip\ntext \"A\"\n";
const CAPTURE: &str = "$timescale 1ns $end $var wire 1 ! TX $end $enddefinitions $end #0 1! #9\n";
const FONT: &str = "; No glyphs yet.\n";
const TUBE: &str = include_str!("../../tubes/futaba-204-sd-01g.toml");

#[track_caller]
fn assert_refused_and_kept(folder: &Path, command: &mut std::process::Command, contents: &str) {
    let message = refusal(command.current_dir(folder));
    assert!(
        message.contains("is the same file as"),
        "{command:?}: {message}"
    );
    assert_eq!(fs::read_to_string(folder.join("in")).unwrap(), contents);
}

#[test]
fn an_input_is_kept_whatever_link_names_it() {
    // Each command reads `in`, and writes to the second name.
    for (words, output, contents) in [
        ("run flip in --png out", "out", SCRIPT),
        ("run flip in --gif out", "out", SCRIPT),
        ("run flip in --html out", "out", SCRIPT),
        ("run flip in --vcd out", "out", SCRIPT),
        ("run flip in --vcd out.vcd", "out.gtkw", SCRIPT),
        ("run flip --bytes in --png out", "out", SCRIPT),
        ("run flip --font-file in --png out", "out", FONT),
        ("run noritake --tube in --vcd out", "out", TUBE),
        (
            "run flip --lockstep --verilog in --png out",
            "out",
            "module vfd_core;",
        ),
        (
            "run flip in --lockstep",
            "build/sim/flip-mismatch.vcd",
            SCRIPT,
        ),
        ("check flip in --listing out", "out", CAPTURE),
        ("check flip in --png out", "out", CAPTURE),
        ("check flip in --html out", "out", CAPTURE),
        ("font flip --font-file in --png out", "out", FONT),
        ("rtl flip --font-file in -o .", "vfd_core.v", FONT),
        (
            "rtl noritake --tube in --board icebreaker -o .",
            "vfd_top.pcf",
            TUBE,
        ),
        ("bitstream noritake --tube in -o .", "vfd_top.bin", TUBE),
        (
            "serve flip --font-file in --link tty",
            ".tty.vfd-lock",
            FONT,
        ),
        (
            "regress --dir . --model-only --no-random --out .",
            "flip-a.vcd",
            SCRIPT,
        ),
    ] {
        for link in [symlink::<PathBuf, PathBuf>, fs::hard_link] {
            let folder = tempfile::tempdir().unwrap();
            let (input, output) = (folder.path().join("in"), folder.path().join(output));
            fs::write(&input, contents).unwrap();
            symlink("in", folder.path().join("a.vfd")).unwrap();
            fs::create_dir_all(output.parent().unwrap()).unwrap();
            link(input, output.clone()).unwrap();
            assert_refused_and_kept(folder.path(), &mut vfd(words), contents);
            assert_eq!(fs::read_to_string(&output).unwrap(), contents);
        }
    }
}

#[test]
fn the_standard_streams_count_where_they_are_files() {
    let folder = tempfile::tempdir().unwrap();
    let input = folder.path().join("in");
    for (words, contents) in [
        ("run flip - --png in", SCRIPT),
        ("run flip --bytes /dev/stdin --png ./in", SCRIPT),
        ("check flip - --listing in", CAPTURE),
    ] {
        fs::write(&input, contents).unwrap();
        let stdin = File::open(&input).unwrap();
        assert_refused_and_kept(folder.path(), vfd(words).stdin(stdin), contents);
    }
    for words in ["check flip in", "run flip --png in"] {
        let stdout = File::options().append(true).open(&input).unwrap();
        assert_refused_and_kept(folder.path(), vfd(words).stdout(stdout), CAPTURE);
    }
}

#[test]
fn two_outputs_cannot_share_a_file_but_can_share_a_device() {
    let folder = tempfile::tempdir().unwrap();
    symlink("new", folder.path().join("dangling")).unwrap();
    symlink(".", folder.path().join("here")).unwrap();
    for outputs in [
        "--png new --gif new",
        "--png new --html here/new",
        "--png dangling --vcd new",
        "--vcd new.vcd --png new.gtkw",
    ] {
        let message = refusal(vfd(&format!("run flip {outputs}")).current_dir(&folder));
        assert!(message.contains("is the same file as"), "{message}");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 2, "{outputs}");
    }
    ending_with(0, &mut vfd("run flip --png /dev/null --html /dev/null"));
}

#[test]
fn scenarios_of_one_name_get_a_trace_each() {
    let folder = tempfile::tempdir().unwrap();
    for inner in ["one", "two"].map(|it| folder.path().join(it)) {
        fs::create_dir(&inner).unwrap();
        fs::write(inner.join("a.vfd"), SCRIPT).unwrap();
    }
    let words = "regress --dir . --model-only --no-random --out .";
    for _ in 0..2 {
        ending_with(0, vfd(words).current_dir(&folder));
    }
    assert!(folder.path().join("flip-a_2.vcd").exists());
}
