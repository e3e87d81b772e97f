//! The pseudo-terminal.

use anyhow::{Context, Result};
use rustix::fs::{Mode, OFlags};
use rustix::io::Errno;
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{self, Action, OptionalActions};
use std::ffi::OsString;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::os::unix::ffi::OsStringExt;
use std::path::{Path, PathBuf};

/// More than any kernel holds for a terminal.
const MAX_WAITING_BYTES: usize = 1 << 18;

pub struct Pty {
    master: OwnedFd,
    /// Held open, so that the last client's leaving is no hang-up.
    slave: OwnedFd,
    path: PathBuf,
    baud: u32,
}

impl Pty {
    pub fn open(baud: u32) -> Result<Pty> {
        Self::open_raw(baud).context("cannot open a pseudo-terminal")
    }

    fn open_raw(baud: u32) -> rustix::io::Result<Pty> {
        let master = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY)?;
        grantpt(&master)?;
        unlockpt(&master)?;
        rustix::io::ioctl_fionbio(&master, true)?;
        let path = PathBuf::from(OsString::from_vec(ptsname(&master, [])?.into_bytes()));
        let slave = rustix::fs::open(&path, OFlags::RDWR | OFlags::NOCTTY, Mode::empty())?;
        let mut settings = termios::tcgetattr(&slave)?;
        settings.make_raw();
        settings.set_speed(baud)?;
        termios::tcsetattr(&slave, OptionalActions::Now, &settings)?;
        Ok(Pty {
            master,
            slave,
            path,
            baud,
        })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn read_byte(&self) -> Result<Option<u8>> {
        let mut byte = [0];
        match rustix::io::retry_on_intr(|| rustix::io::read(&self.master, &mut byte)) {
            Ok(0) | Err(Errno::AGAIN) => Ok(None),
            Ok(_) => Ok(Some(byte[0])),
            Err(error) => Err(error).context("cannot read the pseudo-terminal"),
        }
    }

    /// The rate that a client has set since the last call.
    pub fn new_baud(&mut self) -> Option<u32> {
        let baud = termios::tcgetattr(&self.slave).ok()?.output_speed();
        (std::mem::replace(&mut self.baud, baud) != baud && baud != 0).then_some(baud)
    }

    /// A real port forgets a claim of exclusive use when its client leaves. This one would not.
    pub fn keep_open_to_all(&self) {
        let _ = termios::ioctl_tiocnxcl(&self.slave);
    }

    /// Takes no more, and returns what clients have written and nobody has read.
    pub fn close(self) -> Result<Vec<u8>> {
        let _ = termios::tcflow(&self.slave, Action::OOff);
        std::iter::from_fn(|| self.read_byte().transpose())
            .take(MAX_WAITING_BYTES)
            .collect()
    }
}

impl AsFd for Pty {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.master.as_fd()
    }
}
