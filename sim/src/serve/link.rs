//! A stable name for the pseudo-terminal.
//!
//! Terminals' numbers are used again, so a link cannot tell by itself whose it is or whether it is
//! stale. A hidden file beside it does: it holds the link's target, and is locked while the server lives.

use anyhow::{Context, Result, bail};
use rustix::fs::OFlags;
use std::ffi::OsString;
use std::fs::{self, File, TryLockError};
use std::io::{self, Read};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{FileExt, MetadataExt, OpenOptionsExt, symlink};
use std::path::{Path, PathBuf};

const MAX_TARGET_BYTES: u64 = 256;

pub struct Link {
    path: PathBuf,
    claim: Claim,
}

impl Link {
    pub fn create(path: &Path, target: &Path) -> Result<Link> {
        Self::make(path, target).with_context(|| format!("cannot make the link {}", path.display()))
    }

    fn make(path: &Path, target: &Path) -> Result<Link> {
        const TAKEN: &str =
            "it exists, and is not a link that vfd left; remove it, or choose another name";
        let exists = || path.symlink_metadata().is_ok();
        if exists() && !path.is_symlink() {
            bail!(TAKEN);
        }
        let mut claim = Claim::take(path)?;
        if claim.covers(path) {
            fs::remove_file(path)?;
        } else if exists() {
            bail!(TAKEN);
        }
        claim.record(target)?;
        symlink(target, path)?;
        let path = path.into();
        Ok(Link { path, claim })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        if self.claim.covers(&self.path) {
            let _ = fs::remove_file(&self.path);
        }
    }
}

struct Claim {
    file: File,
    path: PathBuf,
    target: Vec<u8>,
}

impl Claim {
    fn take(link: &Path) -> Result<Claim> {
        let mut name = OsString::from(".");
        name.push(link.file_name().context("it needs a file name")?);
        name.push(".vfd-lock");
        let path = link.with_file_name(name);
        crate::files::reserve("its lock", &path)?;
        loop {
            let mut options = File::options();
            options.read(true).write(true).create(true);
            let file = options
                .custom_flags(OFlags::NOFOLLOW.bits() as i32)
                .open(&path)?;
            match file.try_lock() {
                Err(TryLockError::WouldBlock) => {
                    bail!("another vfd is serving there; stop it, or choose another name")
                }
                other => other?,
            }
            if !file.metadata()?.is_file() {
                bail!("{} is in the way", path.display());
            }
            // A server that was just leaving may have removed the file that is now locked.
            if is_at(&file, &path) {
                let mut target = Vec::new();
                (&file).take(MAX_TARGET_BYTES).read_to_end(&mut target)?;
                return Ok(Claim { file, path, target });
            }
        }
    }

    fn covers(&self, link: &Path) -> bool {
        fs::read_link(link).is_ok_and(|it| it.as_os_str().as_bytes() == self.target)
    }

    fn record(&mut self, target: &Path) -> io::Result<()> {
        self.target = target.as_os_str().as_bytes().into();
        self.file.set_len(0)?;
        self.file.write_all_at(&self.target, 0)
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        if is_at(&self.file, &self.path) {
            let _ = fs::remove_file(&self.path);
        }
    }
}

fn is_at(file: &File, path: &Path) -> bool {
    let both = file.metadata().ok().zip(path.symlink_metadata().ok());
    both.is_some_and(|(open, named)| (open.dev(), open.ino()) == (named.dev(), named.ino()))
}
