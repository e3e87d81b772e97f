//! `vfd serve`: clients, signals, the link and the terminal.

use crate::support::{Running, Server, eventually, refusal, strings, vfd};
use rustix::fs::{Mode, OFlags};
use rustix::process::Signal;
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{self, LocalModes, Winsize};
use std::fs::{self, File};
use std::io::Read;
use std::os::unix::fs::symlink;
use std::process::Stdio;
use tempfile::tempdir;

#[test]
fn clients_come_and_go_and_their_bytes_pass_unchanged() {
    let folder = tempdir().unwrap();
    let server = Server::start(folder.path(), "noritake --json");
    // A terminal that is not raw would put a carriage return before the line feed.
    for bytes in ["one", "\n", "two"] {
        server.write(bytes);
    }
    assert!(
        server
            .output("stderr")
            .contains(fs::read_link(&server.link).unwrap().to_str().unwrap())
    );
    let report = server.report();
    assert_eq!(
        strings(&report["text"])[..2],
        [format!("{:20}", "one"), format!("{:20}", "   two")]
    );
}

#[test]
fn a_signal_plays_what_is_waiting_and_a_slow_scroll_loses_nothing() {
    let folder = tempdir().unwrap();
    let server = Server::start(folder.path(), "century-160 --json");
    // In horizontal scroll, a character takes five times as long as its frame.
    let text: String = (0..1000).map(|it| format!("{it:03} ")).collect();
    server.write(format!("\x13{text}"));
    let report = server.report();
    assert!(
        strings(&report["text"]).contains(&&text[text.len() - 40..]),
        "{}",
        report["text"]
    );
    assert!(report["time_ns"].as_u64().unwrap() > 3800 * 2_738_000);
}

#[test]
fn a_writer_that_never_stops_does_not_keep_the_server_alive() {
    let folder = tempdir().unwrap();
    let mut server = Server::start(folder.path(), "samsung");
    let port = rustix::fs::open(&server.link, OFlags::WRONLY | OFlags::NOCTTY, Mode::empty());
    let _writer = Running::start(
        std::process::Command::new("yes")
            .arg("0123456789")
            .stdout(port.unwrap())
            .stderr(Stdio::null()),
    );
    server.wait_for("stdout", "|");
    assert_eq!(server.stop(Signal::INT), Some(0));
}

#[test]
fn without_a_terminal_it_prints_plain_text_and_each_warning_once() {
    let folder = tempdir().unwrap();
    let mut server = Server::start(folder.path(), "samsung");
    server.write("\x02Hi");
    server.wait_for("stdout", "|Hi ");
    server.wait_for("stderr", "undefined-code");
    assert_eq!(server.stop(Signal::INT), Some(0));
    assert!(!server.output("stdout").contains('\x1b'));
    assert_eq!(server.output("stderr").matches("undefined-code").count(), 1);
}

#[test]
fn a_violation_makes_the_status_1() {
    let folder = tempdir().unwrap();
    let mut server = Server::start(folder.path(), "flip --json");
    server.write([0xC1]);
    assert_eq!(server.stop(Signal::INT), Some(1));
    assert!(server.output("stdout").contains("bit-7"));
}

#[test]
fn each_signal_removes_the_link_and_its_lock() {
    // Under nohup the servers would inherit an ignored SIGHUP, and rightly keep to it.
    signal_hook::flag::register(signal_hook::consts::SIGHUP, std::sync::Arc::default()).unwrap();
    for signal in [Signal::INT, Signal::TERM, Signal::HUP, Signal::QUIT] {
        let folder = tempdir().unwrap();
        assert_eq!(Server::start(folder.path(), "flip").stop(signal), Some(0));
        assert_eq!(
            fs::read_dir(folder.path()).unwrap().count(),
            ["stdout", "stderr"].len()
        );
    }
}

#[test]
fn a_killed_servers_link_is_replaced_and_a_live_one_is_not() {
    let folder = tempdir().unwrap();
    Server::start(folder.path(), "flip").stop(Signal::KILL);
    assert!(folder.path().join("tty").is_symlink());

    let server = Server::start(folder.path(), "samsung --json");
    let message = refusal(vfd("serve flip --link").arg(&server.link));
    assert!(message.contains("another vfd is serving"), "{message}");
    server.write("mine");
    assert_eq!(strings(&server.report()["text"])[0].trim_end(), "mine");
}

#[test]
fn nothing_else_is_replaced() {
    let folder = tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::write(path("file"), "precious").unwrap();
    fs::create_dir(path("folder")).unwrap();
    symlink("file", path("link")).unwrap();
    symlink("nowhere", path("dangling")).unwrap();
    for name in ["file", "folder", "link", "dangling"] {
        let message = refusal(vfd("serve flip --link").arg(path(name)));
        assert!(message.contains("not a link that vfd left"), "{message}");
    }
    assert_eq!(fs::read(path("link")).unwrap(), b"precious");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 4);
}

#[test]
fn a_link_that_someone_has_changed_is_left_on_exit() {
    let folder = tempdir().unwrap();
    let mut server = Server::start(folder.path(), "flip");
    fs::remove_file(&server.link).unwrap();
    symlink("elsewhere", &server.link).unwrap();
    assert_eq!(server.stop(Signal::TERM), Some(0));
    assert!(server.link.is_symlink());
}

#[test]
fn what_has_no_uart_says_so() {
    for (words, reason) in [
        ("vorne", "vorne has no UART"),
        ("flip --port parallel", "is a serial port"),
        ("century-105 --bus lcd", "no serial port on bus lcd"),
    ] {
        let message = refusal(&mut vfd(&format!("serve {words}")));
        assert!(message.contains(reason), "{message}");
    }
}

#[test]
fn on_a_terminal_it_blinks_and_then_puts_everything_back() {
    let master = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    grantpt(&master).and_then(|()| unlockpt(&master)).unwrap();
    rustix::io::ioctl_fionbio(&master, true).unwrap();
    let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
    let terminal = rustix::fs::open(ptsname(&master, []).unwrap(), flags, Mode::empty()).unwrap();
    let size = Winsize {
        ws_row: 24,
        ws_col: 40,
        ws_xpixel: 0,
        ws_ypixel: 0,
    };
    termios::tcsetwinsize(&terminal, size).unwrap();
    let echoes = || {
        termios::tcgetattr(&terminal)
            .unwrap()
            .local_modes
            .contains(LocalModes::ECHO)
    };
    let (mut master, mut shown) = (File::from(master), Vec::new());
    let mut wait_for = |text: &str, times: usize| {
        eventually(text, || {
            let _ = master.read_to_end(&mut shown);
            let shown = String::from_utf8_lossy(&shown);
            (shown.matches(text).count() >= times).then(|| shown.into_owned())
        })
    };

    let mut command = vfd("serve century-105");
    command
        .env("TERM", "xterm")
        .env("NO_COLOR", "1")
        .stderr(Stdio::null());
    let mut server = Running::start(command.stdout(terminal.try_clone().unwrap()));
    // Only a line that changes is drawn again, so the cursor has gone and come back.
    wait_for("█", 2);
    assert!(!echoes());
    server.signal(Signal::TERM);
    let shown = wait_for("\x1b[?25h\x1b[?1049l", 1);
    assert!(server.end().success() && echoes());
    assert!(!shown.contains("\x1b[38;"), "NO_COLOR is set");
}
