//! Keeps an output from replacing an input or another output, whatever path or link names it.
//!
//! Every file is read through [`open`](super::open) and written through [`NewFile`](super::NewFile),
//! and both ask here, so a command need do nothing. [`reserve`] only makes the refusal come before
//! the work does.

use anyhow::{Result, bail};
use std::collections::HashMap;
use std::fs::{self, File, Metadata};
use std::io;
use std::os::fd::AsFd;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// None until [`guard`] is called: a campaign may well rewrite what it has read.
static USERS: Mutex<Option<HashMap<Identity, Vec<User>>>> = Mutex::new(None);

/// Devices and pipes have none, since writing to them destroys nothing.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Identity {
    Inode(u64, u64),
    /// Also of a file that is not there yet.
    Destination(PathBuf),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Use {
    Read,
    Reserved,
    Written,
}

#[derive(Clone, Debug)]
struct User {
    how: Use,
    /// In messages.
    name: String,
    /// None for a standard stream.
    path: Option<PathBuf>,
}

/// From now on, this process refuses to use one file twice if it writes to it.
pub fn guard() {
    let mut users = HashMap::new();
    // The two may share a file with each other, as after `2>&1`.
    for (name, identity) in [
        ("standard error", inode_of(io::stderr())),
        ("standard output", inode_of(io::stdout())),
    ] {
        let user = User {
            how: Use::Reserved,
            name: name.into(),
            path: None,
        };
        users.extend(identity.map(|it| (it, vec![user])));
    }
    *USERS.lock().unwrap_or_else(PoisonError::into_inner) = Some(users);
}

/// Says that `path` will be written. `purpose` is an option such as `--png`, or a few words.
pub fn reserve(purpose: &str, path: &Path) -> Result<()> {
    let user = User {
        how: Use::Reserved,
        name: format!("{purpose} {}", path.display()),
        path: Some(path.into()),
    };
    admit(identities(path), user, |_| true)
}

/// `path` is None for standard input.
pub(super) fn reads(stream: impl AsFd, path: Option<&Path>) -> Result<()> {
    let user = User {
        how: Use::Read,
        name: path.map_or("standard input".into(), |it| {
            format!("the input {}", it.display())
        }),
        path: path.map(Path::to_owned),
    };
    // The regression reads back the traces that it has written.
    admit(Vec::from_iter(inode_of(stream)), user, |other| {
        other.how == Use::Reserved
    })
}

pub(super) fn writes(path: &Path) -> Result<()> {
    admit(identities(path), writer(path), |other| {
        other.how != Use::Reserved || other.path.as_deref() != Some(path)
    })
}

/// The last word before a file is replaced: it may have been read since it was begun.
pub(super) fn replaces(path: &Path) -> Result<()> {
    admit(identities(path), writer(path), |it| it.how == Use::Read)
}

fn writer(path: &Path) -> User {
    User {
        how: Use::Written,
        name: format!("the output {}", path.display()),
        path: Some(path.into()),
    }
}

fn admit(identities: Vec<Identity>, user: User, clashes: impl Fn(&User) -> bool) -> Result<()> {
    let mut users = USERS.lock().unwrap_or_else(PoisonError::into_inner);
    let Some(users) = users.as_mut() else {
        return Ok(());
    };
    let mut is_reserved = false;
    for identity in &identities {
        // The number of a file that has gone is soon another's.
        let is_there = |it: &&User| {
            (it.path.as_deref()).is_none_or(|path| self::identities(path).contains(identity))
        };
        for other in users.get(identity).into_iter().flatten().filter(is_there) {
            if clashes(other) {
                let (output, rival) = match user.how {
                    Use::Read => (other, &user),
                    _ => (&user, other),
                };
                bail!(
                    "{} is the same file as {}, and would overwrite it; name another file",
                    output.name,
                    rival.name
                );
            }
            is_reserved |= other.how == Use::Reserved;
        }
    }
    // Whoever has reserved a file may write it again.
    for identity in identities.into_iter().filter(|_| !is_reserved) {
        users.entry(identity).or_default().push(user.clone());
    }
    Ok(())
}

fn inode(file: Metadata) -> Option<Identity> {
    (file.is_file()).then(|| Identity::Inode(file.dev(), file.ino()))
}

fn inode_of(stream: impl AsFd) -> Option<Identity> {
    let file = File::from(stream.as_fd().try_clone_to_owned().ok()?);
    inode(file.metadata().ok()?)
}

fn identities(path: &Path) -> Vec<Identity> {
    let named = Identity::Destination(destination(path));
    match fs::metadata(path).map(inode) {
        Ok(Some(inode)) => vec![inode, named],
        Ok(None) => Vec::new(),
        Err(_) => vec![named],
    }
}

/// Where a write lands: past every link, also one whose target is not there yet.
pub(super) fn destination(path: &Path) -> PathBuf {
    let mut path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    for _ in 0..MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else {
            break;
        };
        path.pop();
        path.push(target);
    }
    let folder = path.parent().and_then(|it| fs::canonicalize(it).ok());
    match folder.zip(path.file_name()) {
        Some((folder, name)) => folder.join(name),
        None => path,
    }
}
