//! The way to the simavr process: a ring of words from it, and forecasts to it, in shared memory.
//! `shim/link.h` is the other end.
//!
//! A polling sketch asks once for each byte that it writes, and waking a process takes about as long
//! as simulating that byte. So each side spins for a moment before it sleeps, while that pays.

use memmap2::MmapRaw;
use rustix::fs::{MemfdFlags, memfd_create};
use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::process::Command;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::time::{Duration, Instant};

/// Where things are, in words. Each counter is followed by a flag that someone sleeps on it.
const WRITTEN: usize = 0;
const CONSUMED: usize = 16;
const ANSWERED: usize = 32;
const IS_AWAITED: usize = 8;
const FORECAST: usize = 48;
const RING: usize = 64;
const RING_WORDS: usize = 1 << 14;
const WORDS: usize = RING + RING_WORDS;

const SPIN: Duration = Duration::from_micros(400);
/// Between looks, so as not to slow simavr if the two share a physical core.
const PAUSES: usize = 8;
const MOST_SPINS_SKIPPED: u32 = 1023;

pub(super) struct Link {
    memory: MmapRaw,
    socket: UnixStream,
    /// The words of the ring that have been read, and that are known to be there.
    consumed: u64,
    written: u64,
    answered: u64,
    /// How long the next question is spun for.
    spin_until: Option<Instant>,
    /// A spin in vain doubles this, and so many are then skipped. One that pays takes one off.
    penalty: u32,
    spins_to_skip: u32,
}

impl Link {
    /// Gives the other end to a command, which must be dropped once it has been spawned.
    pub fn to(command: &mut Command) -> io::Result<Link> {
        let file = File::from(memfd_create("vfd-firmware", MemfdFlags::CLOEXEC)?);
        file.set_len(8 * WORDS as u64)?;
        let (memory, (socket, theirs)) = (MmapRaw::map_raw(&file)?, UnixStream::pair()?);
        command.stdin(OwnedFd::from(theirs)).stdout(file);
        Ok(Link {
            memory,
            socket,
            consumed: 0,
            written: 0,
            answered: 0,
            spin_until: None,
            penalty: 0,
            spins_to_skip: 0,
        })
    }

    #[inline]
    #[allow(unsafe_code)]
    fn words(&self) -> &[AtomicU64; WORDS] {
        // SAFETY: the mapping is this long, starts on a page and lives as long as `self`. Any bits
        // are a valid atomic, and the other process may change them at any time.
        unsafe { &*self.memory.as_ptr().cast() }
    }

    pub fn set_up(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.socket.write_all(bytes)
    }

    /// Waits for the next word. An error means that the process has gone.
    #[inline]
    pub fn word(&mut self) -> io::Result<u64> {
        if self.consumed == self.written {
            self.wait()?;
        }
        let word = self.words()[RING + self.consumed as usize % RING_WORDS].load(Relaxed);
        self.consumed += 1;
        Ok(word)
    }

    pub fn answer(&mut self, forecast: &[u64]) {
        for (shared, &word) in self.words()[FORECAST..RING].iter().zip(forecast) {
            shared.store(word, Relaxed);
        }
        self.answered += 1;
        self.raise(ANSWERED, self.answered);
        self.penalty = self
            .penalty
            .saturating_sub(self.spin_until.is_some().into());
        self.spin_until = (self.spins_to_skip == 0).then(|| Instant::now() + SPIN);
        self.spins_to_skip = self.spins_to_skip.saturating_sub(1);
    }

    fn raise(&self, counter: usize, count: u64) {
        let is_awaited = &self.words()[counter + IS_AWAITED];
        self.words()[counter].store(count, SeqCst);
        if is_awaited.load(SeqCst) != 0 && is_awaited.swap(0, SeqCst) != 0 {
            // If it has gone, the next wait will tell.
            let _ = (&self.socket).write_all(&[0]);
        }
    }

    fn has_news(&mut self) -> bool {
        self.written = self.words()[WRITTEN].load(SeqCst);
        self.written != self.consumed
    }

    fn wait(&mut self) -> io::Result<()> {
        self.raise(CONSUMED, self.consumed);
        while !self.has_news() {
            match self.spin_until {
                Some(end) if Instant::now() < end => {
                    (0..PAUSES).for_each(|_| std::hint::spin_loop())
                }
                Some(_) => {
                    self.penalty = MOST_SPINS_SKIPPED.min(2 * self.penalty + 1);
                    (self.spin_until, self.spins_to_skip) = (None, self.penalty);
                }
                None => self.sleep()?,
            }
        }
        Ok(())
    }

    fn sleep(&mut self) -> io::Result<()> {
        self.words()[WRITTEN + IS_AWAITED].store(1, SeqCst);
        let woken = if self.has_news() {
            Ok(())
        } else {
            self.socket.read_exact(&mut [0])
        };
        self.words()[WRITTEN + IS_AWAITED].store(0, SeqCst);
        // It may have written its last words just before it went.
        woken.or_else(|error| if self.has_news() { Ok(()) } else { Err(error) })
    }
}
