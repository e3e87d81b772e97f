//! Each job of `vfd`, in an empty folder. `make try-install` runs these on the installed binaries.

use crate::support::{Server, ending_with, report, strings, vfd};
use std::fs;
use tempfile::tempdir;

#[test]
fn it_serves() {
    let folder = tempdir().unwrap();
    let server = Server::start(folder.path(), "flip --json");
    server.write("Hi");
    assert_eq!(strings(&server.report()["text"])[0].trim_end(), "Hi");
}

#[test]
fn it_runs_in_lockstep_and_checks_the_trace() {
    let folder = tempdir().unwrap();
    let ran = report(vfd("run samsung --text Hi --lockstep --vcd a.vcd").current_dir(&folder));
    assert!(ran["cycles_compared"].as_u64().unwrap() > 0);
    let checked = report(vfd("check samsung a.vcd").current_dir(&folder));
    assert_eq!(strings(&checked["text"])[0].trim_end(), "Hi");
    assert_eq!(checked["dots"], ran["dots"]);
}

#[test]
fn it_emits_a_core_and_a_board() {
    let folder = tempdir().unwrap();
    ending_with(0, vfd("rtl flip -o core").current_dir(&folder));
    let core = fs::read_to_string(folder.path().join("core/vfd_core.v")).unwrap();
    assert!(core.contains("module vfd_core"));

    ending_with(
        0,
        vfd("rtl flip --board icebreaker -o board").current_dir(&folder),
    );
    let mut files = folder.path().join("board").read_dir().unwrap().flatten();
    assert!(files.any(|it| it.path().extension().is_some_and(|it| it == "pcf")));
}

#[test]
fn it_has_the_regression_built_in() {
    let folder = tempdir().unwrap();
    // The binary of the checkout gets the whole of it from `make sim`.
    let installed = std::env::var_os("VFD_UNDER_TEST").is_some();
    let part = if installed { "" } else { "--only luminance" };
    ending_with(
        0,
        vfd(&format!("regress samsung {part}")).current_dir(&folder),
    );
}
