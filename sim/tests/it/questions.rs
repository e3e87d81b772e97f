//! The scripts of `questions/`, which owners send to real modules, and their page.

use crate::support::{ending_with, vfd};
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use vfd_model::{Config, Port};
use vfd_sim::device;
use vfd_sim::script::{self, Script};

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// Each is named as the page names it.
fn questions() -> Vec<Script> {
    let files = fs::read_dir(repository().join("questions")).unwrap();
    let scripts = Vec::from_iter(files.map(|file| {
        let name = format!("questions/{}", file.unwrap().file_name().display());
        let text = fs::read_to_string(repository().join(&name)).unwrap();
        assert!(text.contains("\nexpect "), "{name} states no guess");
        script::parse(&name, &text).unwrap()
    }));
    assert!(!scripts.is_empty());
    scripts
}

#[test]
fn each_guess_holds_on_the_model_over_the_serial_port() {
    for script in questions() {
        let serial = [("port".into(), vec!["serial".into()])];
        assert_eq!(script.settings, serial, "{}", script.name);
    }
    let traces = tempfile::tempdir().unwrap();
    let mut command = vfd("regress --model-only --no-random --dir questions --out");
    ending_with(0, command.arg(traces.path()).current_dir(repository()));
}

#[test]
fn each_can_be_sent_to_a_device() {
    for script in questions() {
        // What a serial line carries is the same for every module.
        let config = Config::from(script.modules[0]).with_port(Port::Serial);
        let plan = device::plan(&config.unwrap(), std::slice::from_ref(&script)).unwrap();
        assert!(!plan.frames.is_empty(), "{} sends nothing", script.name);
    }
}

#[test]
fn the_page_gives_a_command_for_each_and_for_no_other() {
    let page = fs::read_to_string(repository().join("docs/questions.md")).unwrap();
    let scripts = questions();
    let mut listed = BTreeSet::new();
    for line in page.lines() {
        let words = Vec::from_iter(line.split_whitespace());
        if let ["vfd", "run", module, name, "--device", _] = words[..] {
            let script = scripts.iter().find(|it| it.name == name);
            let modules = &script
                .unwrap_or_else(|| panic!("there is no {name}"))
                .modules;
            let applies = modules.iter().any(|it| it.name() == module);
            assert!(applies, "{name} is not for {module}");
            listed.insert(name);
        }
    }
    for script in &scripts {
        let name = script.name.as_str();
        assert!(listed.contains(name), "the page lacks {name}");
    }
}
