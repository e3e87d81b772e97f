//! What every subcommand owes a shell and its user.

use crate::support::{Running, ending_with, refusal, vfd};
use std::process::Stdio;

#[test]
fn a_mistyped_command_or_module_gets_a_suggestion() {
    assert!(refusal(&mut vfd("srve flip")).contains("'serve'"));
    for command in ["run", "serve", "regress"] {
        assert!(refusal(&mut vfd(&format!("{command} samsnug"))).contains("Did you mean samsung?"));
    }
}

#[test]
fn a_closed_pipe_leaves_the_status_as_it_was() {
    for (words, status) in [
        ("modules", 0),
        ("--help", 0),
        ("completions bash", 0),
        ("run samsung --text \\x02", 0),
        ("run samsung --json", 0),
        ("regress samsung --model-only --only power-up", 0),
        ("run nothing", 2),
    ] {
        let (_, writer) = std::io::pipe().unwrap();
        ending_with(
            status,
            vfd(words)
                .stdout(writer.try_clone().unwrap())
                .stderr(writer),
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let full = std::fs::File::options()
        .write(true)
        .open("/dev/full")
        .unwrap();
    assert!(refusal(vfd("modules").stdout(full)).starts_with("error:"));
}

#[test]
fn no_color_turns_colours_off() {
    let coloured = |no_color: &str| {
        let mut command = vfd("run samsung --text \\x02");
        let output = ending_with(
            0,
            command.env("CLICOLOR_FORCE", "1").env("NO_COLOR", no_color),
        );
        [output.stdout, output.stderr].map(|it| it.contains(&0x1B))
    };
    assert_eq!((coloured(""), coloured("1")), ([true; 2], [false; 2]));
}

#[test]
fn completions_know_the_modules() {
    for shell in ["bash", "zsh", "fish"] {
        let script = ending_with(0, &mut vfd(&format!("completions {shell}"))).stdout;
        assert!(
            String::from_utf8(script).unwrap().contains("century-160"),
            "{shell}"
        );
    }
}

#[test]
fn two_processes_share_a_fresh_build_cache() {
    let cache = tempfile::tempdir().unwrap();
    let start = || {
        let mut command = vfd("run samsung --text Hi --lockstep");
        Running::start(command.env("VFD_CACHE", cache.path()).stdout(Stdio::null()))
    };
    for mut process in [start(), start()] {
        assert!(process.0.wait().unwrap().success());
    }
    let names = cache
        .path()
        .read_dir()
        .unwrap()
        .map(|it| it.unwrap().path());
    let built = names.filter(|it| it.extension().is_none_or(|it| it != "lock"));
    assert_eq!(built.count(), ["the runtime", "the core"].len());
}
