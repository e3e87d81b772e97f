//! `vfd check`, and the traces of `vfd run --vcd`.

mod analysers;
mod answer;
mod damage;
mod formats;
mod mapping;
mod page;
mod replay;
mod scopes;
mod sessions;
mod starts;
mod tables;
mod traces;

use crate::support::{strings, vfd};
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Output;

fn fixture(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/captures");
    folder.join(name)
}

/// Checks a file with these contents. `words` starts with the module.
fn run(words: &str, contents: impl AsRef<[u8]>) -> Output {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("capture"), contents).unwrap();
    let mut command = vfd(&format!("check {words} capture"));
    command.current_dir(&folder).output().unwrap()
}

#[track_caller]
fn checked(status: i32, words: &str, contents: impl AsRef<[u8]>) -> Value {
    let output = run(&format!("{words} --json"), contents);
    assert_eq!(output.status.code(), Some(status), "{words}: {output:?}");
    serde_json::from_slice(&output.stdout).unwrap()
}

#[track_caller]
fn refused(words: &str, contents: impl AsRef<[u8]>, parts: &[&str]) {
    let output = run(words, contents);
    assert_eq!(output.status.code(), Some(2), "{words}: {output:?}");
    let message = String::from_utf8(output.stderr).unwrap();
    for part in parts {
        assert!(message.contains(part), "{part:?} is not in: {message}");
    }
}

fn top_row(report: &Value) -> &str {
    strings(&report["text"])[0].trim_end()
}

/// One key of each object of a list.
fn each<'a>(list: &'a Value, key: &str) -> Vec<&'a str> {
    let list = list.as_array().unwrap().iter();
    list.filter_map(|it| it[key].as_str()).collect()
}

/// A VCD header, in nanoseconds. Each signal is `WIDTH CODE NAME`.
fn header(signals: &[&str]) -> String {
    let variables = signals.iter().map(|it| format!("$var wire {it} $end\n"));
    let variables: String = variables.collect();
    format!(
        "$timescale 1ns $end\n$scope module tb $end\n{variables}$upscope $end\n$enddefinitions $end\n"
    )
}

/// A byte a millisecond on `"`, with a low strobe of `width` ns on `!` that ends at 1000 ns past.
fn writes(bytes: &[u8], width: usize) -> String {
    let write = |(index, byte): (usize, &u8)| {
        let end = index * 1_000_000 + 1000;
        format!("#{}\nb{byte:b} \"\n0!\n#{end}\n1!\n", end - width)
    };
    "#0\n1!\n".to_owned() + &bytes.iter().enumerate().map(write).collect::<String>()
}

fn parallel(bytes: &[u8], width: usize) -> String {
    header(&["1 ! wr_n", "8 \" d [7:0]"]) + &writes(bytes, width)
}

/// The times in ns and levels of 8N1 frames at 19200 baud.
fn frames(bytes: &[u8]) -> Vec<(u64, u8)> {
    let bits = bytes.iter().flat_map(|byte| {
        let data = (0..8).map(move |bit| byte >> bit & 1);
        [1, 0].into_iter().chain(data).chain([1])
    });
    (0..)
        .map(|bit| bit * 1_000_000_000 / 19200)
        .zip(bits)
        .collect()
}
