//! `vfd run --device`, with `vfd serve` standing in for the module.

use crate::support::{Running, Server, refusal, report, strings, vfd};
use rustix::fs::{FlockOperation, Mode, OFlags};
use rustix::process::Signal;
use std::fs;
use std::process::Stdio;
use tempfile::tempdir;

#[test]
fn the_glass_shows_what_the_command_says() {
    for (module, settings, script, row) in [
        (
            "noritake",
            "--baud 9600",
            "data 0E 1B 49\ntext \"Grüße, 20 °C\"",
            "Grüße, 20 °C",
        ),
        ("century-160", "", "data 15 15 15 15 1E\ntext \"ДА\"", "ДА"),
        (
            "flip",
            "",
            "with port=parallel pace=fast\ndata 1F\ntext \"Ö\"",
            "Ö",
        ),
    ] {
        let folder = tempdir().unwrap();
        let server = Server::start(folder.path(), &format!("{module} {settings} --json"));
        fs::write(folder.path().join("s.vfd"), script).unwrap();
        let said = report(
            vfd(&format!("run {module} s.vfd {settings} --device tty")).current_dir(&folder),
        );
        assert!(!server.output("stderr").contains("baud;"), "{module}");
        let shown = server.report();
        assert_eq!(strings(&shown["text"])[0].trim_end(), row);
        assert_eq!(said["codes"], shown["codes"], "{module}");
        assert_eq!(said["warnings"].as_array().unwrap().len(), 0, "{module}");
    }
}

#[test]
fn the_port_is_set_to_the_baud_rate_that_was_asked_for() {
    let folder = tempdir().unwrap();
    let server = Server::start(folder.path(), "noritake --json");
    report(vfd("run noritake --baud 2400 --text A --device tty").current_dir(&folder));
    server.wait_for("stderr", "the client set 2400 baud");
}

#[test]
fn what_a_serial_line_cannot_carry_is_refused_before_anything_is_sent() {
    let folder = tempdir().unwrap();
    let server = Server::start(folder.path(), "century-105 --json");
    let refused = |words: &str, line: &str| {
        fs::write(folder.path().join("s.vfd"), format!("text \"A\"\n{line}")).unwrap();
        refusal(vfd(&format!("run {words} s.vfd --device tty")).current_dir(&folder))
    };
    for line in [
        "read",
        "status",
        "pin rxd 0",
        "reset",
        "power",
        "force data 41",
        "frame 41",
        "cmd 32",
        "text \"☃\"",
    ] {
        let message = refused("century-105", line);
        assert!(message.contains("s.vfd:2: "), "{line}: {message}");
    }
    for (words, cause) in [
        ("vorne", "no UART"),
        ("century-105 --port parallel", "leave --port out"),
        ("century-105 --pace fast", "leave --pace out"),
        ("century-105 --bus lcd", "no serial port"),
    ] {
        let message = refused(words, "");
        assert!(message.contains(cause), "{words}: {message}");
    }
    assert_eq!(server.report()["cursor"], 0);
}

#[test]
fn a_missing_busy_or_wrong_device_is_named() {
    let folder = tempdir().unwrap();
    let server = Server::start(folder.path(), "noritake --json");
    let port =
        rustix::fs::open(&server.link, OFlags::RDWR | OFlags::NOCTTY, Mode::empty()).unwrap();
    rustix::fs::flock(&port, FlockOperation::LockExclusive).unwrap();
    fs::write(folder.path().join("notes"), "mine").unwrap();
    for (device, cause) in [
        ("ttyUSB9", "there is no device ttyUSB9"),
        ("tty", "tty is busy"),
        ("notes", "notes is not a serial port"),
    ] {
        let message =
            refusal(vfd(&format!("run noritake --text A --device {device}")).current_dir(&folder));
        assert!(message.contains(cause), "{message}");
    }
    assert_eq!(fs::read(folder.path().join("notes")).unwrap(), b"mine");
}

#[test]
fn a_device_that_goes_away_is_reported() {
    let folder = tempdir().unwrap();
    let mut server = Server::start(folder.path(), "noritake");
    fs::write(
        folder.path().join("s.vfd"),
        "text \"A\"\nwait 100ms\n".repeat(2000),
    )
    .unwrap();
    let errors = fs::File::create(folder.path().join("errors")).unwrap();
    let mut command = vfd("run noritake s.vfd --device tty");
    let mut sender = Running::start(
        command
            .current_dir(&folder)
            .stdout(Stdio::null())
            .stderr(errors),
    );
    server.wait_for("stdout", "|A");
    server.stop(Signal::TERM);
    assert_eq!(sender.end().code(), Some(2));
    assert!(
        server
            .output("errors")
            .contains("of 2000 bytes; was it unplugged?")
    );
}
