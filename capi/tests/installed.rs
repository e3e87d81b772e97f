//! C programs, built against what `make install-c` installs.

use std::process::{Command, Output};
use std::sync::LazyLock;

const CAPI: &str = env!("CARGO_MANIFEST_DIR");
const PREFIX: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/the user's prefix");
const WARNINGS: &str = "-Wall -Wextra -pedantic -Werror";
const VALGRIND: &str = "valgrind -q --error-exitcode=9 --leak-check=full";

static INSTALLED: LazyLock<()> = LazyLock::new(|| {
    _ = std::fs::remove_dir_all(PREFIX);
    let mut make = Command::new("make");
    make.args(["-C", &format!("{CAPI}/.."), "install-c", "PROFILE=dev"]);
    stdout(make.arg(format!("PREFIX={PREFIX}")).output().unwrap());
});

/// Runs a user's commands in a folder of their own.
fn shell(script: &str) -> Output {
    LazyLock::force(&INSTALLED);
    let folder = tempfile::tempdir().unwrap();
    let mut shell = Command::new("sh");
    shell.args(["-ec", script]).current_dir(&folder);
    shell.envs([("CAPI", CAPI), ("PREFIX", PREFIX)]);
    shell.env("PKG_CONFIG_PATH", format!("{PREFIX}/lib/pkgconfig"));
    shell.env("LD_LIBRARY_PATH", format!("{PREFIX}/lib"));
    shell.output().unwrap()
}

fn stdout(output: Output) -> String {
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{}: {errors}", output.status);
    String::from_utf8(output.stdout).unwrap()
}

/// `eval` reads the backslashes with which pkg-config guards the prefix's spaces.
fn under_valgrind(source: &str, flags: &str) -> Output {
    shell(&format!(
        "eval cc -std=c99 {WARNINGS} {flags} '\"$CAPI\"/{source}' \"$(pkg-config --cflags --libs vfd)\"
         {VALGRIND} ./a.out"
    ))
}

#[test]
fn the_example_catches_a_short_strobe() {
    let printed = stdout(under_valgrind("examples/driver.c", ""));
    let lines = Vec::from_iter(printed.lines());
    assert_eq!(lines[0], "[Hello               ] violations: 0");
    assert!(lines[2].starts_with("wr-pulse: "), "{printed}");
    assert!(lines[2].contains("80 ns") && lines[2].contains("160 ns"));
    let manual = std::fs::read_to_string(format!("{CAPI}/../docs/c.md")).unwrap();
    assert!(lines.iter().all(|line| manual.contains(line)), "{printed}");
}

#[test]
fn every_call_works_and_every_misuse_is_an_error() {
    stdout(under_valgrind("tests/calls.c", ""));
}

#[test]
fn valgrind_sees_a_handle_that_was_left_open() {
    let output = under_valgrind("tests/calls.c", "-DPLANTED_LEAK");
    assert_eq!(output.status.code(), Some(9));
    assert!(String::from_utf8_lossy(&output.stderr).contains("definitely lost"));
}

#[test]
fn an_emulator_in_cpp_links_statically_and_rewinds() {
    let printed = stdout(shell(&format!(
        "eval c++ -static {WARNINGS} -x c++ '\"$CAPI\"/examples/emulator.c' \\
           \"$(pkg-config --static --cflags --libs vfd)\"
         ./a.out"
    )));
    assert!(printed.starts_with("[To                  ]\n#####\n..#..\n"));
    assert!(printed.contains("[TV                  ]\n"), "{printed}");
}

#[test]
fn the_library_exports_what_the_header_declares() {
    let exported = shell("nm -D --defined-only -j \"$PREFIX/lib/libvfd.so\" | sort");
    let declared = shell("grep -o 'vfd_[a-z_]*(' \"$PREFIX/include/vfd.h\" | tr -d '(' | sort");
    assert_eq!(stdout(exported), stdout(declared));
    let limit = format!("VFD_STATE_MAX {}\n", vfd_model::Model::MAX_SAVED_BYTES);
    assert!(include_str!("../vfd.h").contains(&limit));
}
