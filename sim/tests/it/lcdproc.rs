//! LCDproc's unmodified server, drawing on `vfd serve`.

use crate::support::{PATIENCE, Running, Server, eventually};
use std::io::{BufRead, BufReader, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

/// The program, and the folder that has this driver.
fn find_lcdd(driver: &str) -> Option<(PathBuf, PathBuf)> {
    let path = env::var_os("PATH").unwrap_or_default();
    let folders = env::split_paths(&path).chain(["/usr/sbin".into()]);
    let program = folders.map(|it| it.join("LCDd")).find(|it| it.exists())?;
    let libraries = fs::read_dir("/usr/lib").ok()?.flatten().map(|it| it.path());
    let mut drivers = libraries
        .chain(["/usr/lib".into()])
        .map(|it| it.join("lcdproc"));
    Some((
        program,
        drivers.find(|it| it.join(format!("{driver}.so")).exists())?,
    ))
}

/// Starts LCDd, again if another process took its port first, and connects to it.
fn connect(program: &Path, folder: &Path, settings: &str) -> (Running, TcpStream) {
    let config = folder.join("LCDd.conf");
    let user = Command::new("id").arg("-un").output().unwrap().stdout;
    let user = String::from_utf8(user).unwrap();
    eventually("LCDd to start", || {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
        let address = listener.local_addr().unwrap();
        drop(listener);
        let (ip, port) = (address.ip(), address.port());
        fs::write(
            &config,
            format!("[server]\nBind={ip}\nPort={port}\nUser={user}{settings}"),
        )
        .unwrap();
        let mut command = Command::new(program);
        let mut lcdd = Running::start(
            command
                .args(["-f", "-c"])
                .arg(&config)
                .stderr(Stdio::null()),
        );
        let client = eventually("LCDd to listen", || match lcdd.0.try_wait().unwrap() {
            Some(_) => Some(None),
            None => TcpStream::connect(address).ok().map(Some),
        });
        client.map(|client| (lcdd, client))
    })
}

/// Has LCDd show `Hi` and then a bar of 17 dots, and returns the top row's text and dots.
fn draw(module: &str, driver: &str, settings: &str) -> (String, Vec<String>) {
    let (program, drivers) = find_lcdd(driver)
        .expect("LCDd or its driver is missing; install lcdproc and lcdproc-extra-drivers");
    let folder = tempfile::tempdir().unwrap();
    let mut server = Server::start(
        folder.path(),
        &format!("{module} --baud 9600 --parity none"),
    );
    let (drivers, link) = (drivers.display(), server.link.display());
    let settings = format!(
        "DriverPath={drivers}/\nDriver={driver}\nServerScreen=no\nHeartbeat=off\n\
         [{driver}]\nDevice={link}\nSpeed=9600\n{settings}\n"
    );
    let (lcdd, mut client) = connect(&program, folder.path(), &settings);
    client.set_read_timeout(Some(PATIENCE)).unwrap();
    let mut replies = BufReader::new(client.try_clone().unwrap()).lines();
    let mut ask = |command: &str| {
        // LCDd drops a line that arrives in pieces.
        client.write_all(format!("{command}\n").as_bytes()).unwrap();
        let is_news = |it: &String| it.starts_with("listen") || it.starts_with("ignore");
        let reply = replies
            .by_ref()
            .map(Result::unwrap)
            .find(|it| !is_news(it))
            .unwrap();
        assert!(!reply.starts_with("huh"), "{command}: {reply}");
    };
    ask("hello");
    ask("screen_add s");
    ask("screen_set s -priority foreground");
    ask("widget_add s bar hbar");
    // LCDd works in thousandths of the room left, and this length is a whole number of them.
    ask("widget_set s bar 4 1 17");
    ask("widget_add s text string");
    ask("widget_set s text 1 1 Hi");
    ask("widget_add s end string");
    ask("widget_set s end 20 1 !");
    // LCDd sends the glyphs first and then the row from the left, so this comes last.
    server.wait_for("stdout", " !|");
    // Left to end by itself, it would write its farewell over the screen.
    drop(lcdd);

    assert_eq!(server.stop(rustix::process::Signal::TERM), Some(0));
    let output = server.output("stdout");
    let text = output.lines().rfind(|it| it.ends_with(" !|")).unwrap();
    let blocks = output
        .lines()
        .skip_while(|it| it.is_empty() || it.starts_with('|'));
    (
        text.into(),
        blocks.take(4).flat_map(two_rows_of_dots).collect(),
    )
}

/// Undoes the half blocks in which the server prints its last picture.
fn two_rows_of_dots(line: &str) -> [String; 2] {
    ['▀', '▄'].map(|half| {
        let dot = |it: char| if it == half || it == '█' { '#' } else { '.' };
        format!("{line:120}").chars().map(dot).collect()
    })
}

/// The bar's last cell is a user glyph with two columns lit.
fn assert_text_and_end_of_bar(text: &str, dots: &[String]) {
    assert!(text.starts_with("|Hi "), "{text}");
    assert_eq!(
        text.chars().nth(7),
        Some(char::REPLACEMENT_CHARACTER),
        "{text}"
    );
    assert_eq!(&dots[3][..5], "#####", "the bar of the H");
    for row in &dots[..7] {
        assert_eq!(&row[36..48], "##..........", "{dots:#?}");
    }
}

#[test]
fn the_noritake_driver_draws_text_and_a_bar() {
    let (text, dots) = draw("noritake", "NoritakeVFD", "Size=20x4\nParity=0");
    assert_text_and_end_of_bar(&text, &dots);
    assert!(
        dots[..7]
            .iter()
            .all(|row| row[18..36] == "#####.".repeat(3)),
        "{dots:#?}"
    );
}

#[test]
fn the_serial_vfd_driver_draws_text_and_a_bar_on_the_samsung() {
    let (text, dots) = draw("samsung", "serialVFD", "Type=2\nSize=20x1\nuse_parallel=no");
    assert_text_and_end_of_bar(&text, &dots);
    // This driver sends 7F for a full cell.
    assert!(text.starts_with("|Hi ¥¥¥"), "{text}");
}
