//! Running `vfd` as a user does.

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Output, Stdio};
use std::time::{Duration, Instant};

/// Only a failing test waits this long.
pub const PATIENCE: Duration = Duration::from_secs(120);

/// `vfd` with these words. `VFD_UNDER_TEST` names another binary, such as an installed one.
pub fn vfd(words: &str) -> Command {
    let program = std::env::var_os("VFD_UNDER_TEST");
    let mut command = Command::new(program.unwrap_or(env!("CARGO_BIN_EXE_vfd").into()));
    command.args(words.split_whitespace()).stdin(Stdio::null());
    command
}

/// Runs a command that must end with this status.
#[track_caller]
pub fn ending_with(status: i32, command: &mut Command) -> Output {
    let output = command.output().unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(status), "{command:?}: {stderr}");
    output
}

/// The message of a command that must be refused.
#[track_caller]
pub fn refusal(command: &mut Command) -> String {
    String::from_utf8(ending_with(2, command).stderr).unwrap()
}

/// The report of a command that must pass.
#[track_caller]
pub fn report(command: &mut Command) -> Value {
    serde_json::from_slice(&ending_with(0, command.arg("--json")).stdout).unwrap()
}

/// The strings of a report's list.
pub fn strings(list: &Value) -> Vec<&str> {
    let list = list.as_array().unwrap().iter();
    list.map(|it| it.as_str().unwrap()).collect()
}

/// One of the captures that may lie beside the checkout. A test that reads one is ignored without
/// `cfg(has_captures)`.
pub fn capture(name: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/captures");
    std::fs::read(folder.join(name))
        .unwrap_or_else(|error| panic!("../shared/captures/{name}: {error}"))
}

#[track_caller]
pub fn eventually<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(20));
    }
}

/// A process that does not outlive its test.
pub struct Running(pub Child);

impl Running {
    pub fn start(command: &mut Command) -> Running {
        Running(command.spawn().unwrap())
    }

    pub fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.0), signal).unwrap();
    }

    pub fn end(&mut self) -> ExitStatus {
        eventually("the process to end", || self.0.try_wait().unwrap())
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// `vfd serve`, with its link and its output in a folder.
pub struct Server {
    pub process: Running,
    pub link: PathBuf,
    folder: PathBuf,
}

impl Server {
    pub fn start(folder: &Path, words: &str) -> Server {
        let file = |name: &str| fs::File::create(folder.join(name)).unwrap();
        let mut command = vfd(&format!("serve {words} --link tty"));
        command
            .current_dir(folder)
            .stdout(file("stdout"))
            .stderr(file("stderr"));
        let server = Server {
            process: Running::start(&mut command),
            link: folder.join("tty"),
            folder: folder.into(),
        };
        server.wait_for("stderr", "serving");
        server
    }

    pub fn output(&self, stream: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.folder.join(stream)).unwrap()).into()
    }

    #[track_caller]
    pub fn wait_for(&self, stream: &str, text: &str) {
        eventually(text, || self.output(stream).contains(text).then_some(()));
    }

    /// As one client, who comes and goes.
    pub fn write(&self, bytes: impl AsRef<[u8]>) {
        use rustix::fs::{Mode, OFlags};
        let port = rustix::fs::open(&self.link, OFlags::WRONLY | OFlags::NOCTTY, Mode::empty());
        std::io::Write::write_all(&mut fs::File::from(port.unwrap()), bytes.as_ref()).unwrap();
    }

    pub fn stop(&mut self, signal: Signal) -> Option<i32> {
        self.process.signal(signal);
        self.process.end().code()
    }

    /// Stops a server that was given `--json` and must pass.
    pub fn report(mut self) -> Value {
        assert_eq!(
            self.stop(Signal::TERM),
            Some(0),
            "{}",
            self.output("stdout")
        );
        serde_json::from_str(&self.output("stdout")).unwrap()
    }
}
