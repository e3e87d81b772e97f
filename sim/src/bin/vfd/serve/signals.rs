//! The signals that end or suspend a server, as flags and as something to poll.

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
use signal_hook::{flag, low_level};
use std::io;
use std::os::fd::{AsFd, BorrowedFd};
use std::os::unix::net::UnixStream;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

pub struct Signals {
    stop: Arc<AtomicBool>,
    suspend: Arc<AtomicBool>,
    /// Readable once a stop has been asked for.
    alarm: UnixStream,
}

impl Signals {
    pub fn catch() -> io::Result<Signals> {
        let (alarm, bell) = UnixStream::pair()?;
        let (stop, suspend) = (Arc::default(), Arc::default());
        let hang_up = (!ignores_hang_ups()).then_some(SIGHUP);
        for signal in [SIGINT, SIGTERM, SIGQUIT].into_iter().chain(hang_up) {
            flag::register(signal, Arc::clone(&stop))?;
            low_level::pipe::register(signal, bell.try_clone()?)?;
        }
        flag::register(SIGTSTP, Arc::clone(&suspend))?;
        Ok(Signals {
            stop,
            suspend,
            alarm,
        })
    }

    pub fn stop_requested(&self) -> bool {
        self.stop.load(Ordering::SeqCst)
    }

    pub fn take_suspension(&self) -> bool {
        self.suspend.swap(false, Ordering::SeqCst)
    }

    /// Returns when the shell continues the job.
    pub fn suspend() -> io::Result<()> {
        low_level::emulate_default_handler(SIGTSTP)
    }
}

impl AsFd for Signals {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.alarm.as_fd()
    }
}

/// Whether the process was started by `nohup`, as far as Linux tells.
fn ignores_hang_ups() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|it| it.strip_prefix("SigIgn:"));
    mask.and_then(|it| u64::from_str_radix(it.trim(), 16).ok())
        .is_some_and(|mask| mask >> (SIGHUP - 1) & 1 == 1)
}
