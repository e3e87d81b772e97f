//! The decoded listing: what the module made of each byte.

use crate::files::NewFile;
use crate::wording::counted;
use anyhow::Result;
use serde::Serialize;
use std::collections::VecDeque;
use std::fmt;
use std::io::{self, Write};
use vfd_model::internal::{Event, EventKind, Executed, FrameFault, Loss, Probe, Remark};
use vfd_model::{Model, Port, Time};
use vfd_spec::commands::CHARACTER;

const KEPT_FIRST: usize = 1000;
const KEPT_LAST: usize = 100;
const BYTES_IN_A_RUN: usize = 20;
const BYTES_SHOWN: usize = 8;
/// A longer pause ends a run of text.
const PAUSE: Time = Time::from_ms(50);
/// More than can happen between a strobe and its byte's running, but for a flood of reads.
const HELD: usize = 1024;
const READ: &str = "Read data";
const STATUS: &str = "Read status";

#[derive(Clone, Debug, Default, Serialize)]
pub struct Line {
    pub at_ns: u64,
    pub bytes: Vec<u8>,
    pub name: &'static str,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub text: String,
    /// The status reads that followed its bytes.
    pub polls: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub remark: Option<&'static str>,
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Text is spelled out beside its bytes, so those may be cut short.
        let shown = if self.text.is_empty() {
            usize::MAX
        } else {
            BYTES_SHOWN
        };
        let mut bytes: Vec<_> =
            (self.bytes.iter().take(shown).map(|it| format!("{it:02X}"))).collect();
        bytes.extend((self.bytes.len() > shown).then(|| "..".into()));
        let (time, bytes) = (self.milliseconds(), bytes.join(" "));
        write!(f, "{time:>14} ms  {bytes:<26}  {}", self.meaning())
    }
}

impl Line {
    pub fn milliseconds(&self) -> String {
        format!("{}.{:06}", self.at_ns / 1_000_000, self.at_ns % 1_000_000)
    }

    pub fn meaning(&self) -> String {
        let mut words = self.name.to_owned();
        words.extend((!self.text.is_empty()).then(|| format!(" \"{}\"", self.text)));
        words.extend(self.remark.map(|remark| format!(": {remark}")));
        words.extend(
            (self.polls > 0).then(|| format!(" (and {})", counted(self.polls, "status read"))),
        );
        words
    }
}

/// The two ends of a listing.
#[derive(Debug, Default)]
pub struct Lines {
    pub first: Vec<Line>,
    pub left_out: u64,
    pub last: VecDeque<Line>,
}

/// Keeps the first and last lines, and streams all of them to a file if there is one.
#[derive(Default)]
pub struct Listing {
    /// The model's time at the capture's zero. Nothing is listed while it is None.
    pub origin: Option<Time>,
    lines: Lines,
    /// A byte is listed at its strobe but known only once it has run, so other events wait for it here.
    held: VecDeque<Event>,
    /// The time of the latest line.
    listed: Time,
    /// Written, read or lost.
    pub bytes_seen: u64,
    pub in_self_test: bool,
    /// The first bytes that the module gave to reads.
    pub reads: Vec<u8>,
    open: Option<Line>,
    /// Whether the open line is a command that needs more bytes.
    continues: bool,
    latest: Time,
    /// The latest strobes, one of which brought the next byte to run.
    strobes: [Time; 4],
    file: Option<(NewFile, io::Result<()>)>,
}

impl Listing {
    pub(crate) fn new(file: Option<NewFile>) -> Listing {
        Listing {
            file: file.map(|file| (file, Ok(()))),
            ..Listing::default()
        }
    }

    /// Of a run, whose times count from power-on.
    pub fn of_run() -> Listing {
        Listing {
            origin: Some(Time::ZERO),
            ..Listing::default()
        }
    }

    pub fn finish(&mut self) -> Result<Lines> {
        self.release(Time::MAX);
        self.close();
        if let Some((file, written)) = self.file.take() {
            written?;
            file.finish()?;
        }
        Ok(std::mem::take(&mut self.lines))
    }

    fn close(&mut self) {
        let Some(mut line) = self.open.take() else {
            return;
        };
        if std::mem::take(&mut self.continues) {
            line.remark.get_or_insert("unfinished");
        }
        if let Some((file, written @ Ok(()))) = &mut self.file {
            *written = writeln!(file, "{line}");
        }
        let lines = &mut self.lines;
        if lines.first.len() < KEPT_FIRST {
            return lines.first.push(line);
        }
        lines.last.push_back(line);
        if lines.last.len() > KEPT_LAST {
            lines.last.pop_front();
            lines.left_out += 1;
        }
    }

    fn begin(&mut self, at: Time, name: &'static str) -> &mut Line {
        self.close();
        self.listed = self.listed.max(at);
        self.open.insert(Line {
            at_ns: (self.listed - self.origin.unwrap_or_default()).as_ns(),
            name,
            ..Line::default()
        })
    }

    /// Adds a byte to the open line if that can go on, and otherwise to a new one.
    fn add(&mut self, at: Time, name: &'static str, byte: u8, joins: bool) -> &mut Line {
        let is_soon = at - std::mem::replace(&mut self.latest, at) < PAUSE;
        let goes_on = self.open.as_ref().is_some_and(|line| {
            let is_run = [CHARACTER, READ].contains(&name) && line.name == name && is_soon;
            joins || (is_run && line.remark.is_none() && line.bytes.len() < BYTES_IN_A_RUN)
        });
        if !goes_on {
            self.begin(at, name);
        }
        let line = self.open.get_or_insert_default();
        line.name = name;
        line.bytes.push(byte);
        line
    }

    fn executed(&mut self, it: &Executed) {
        let strobe = self.strobes.into_iter().rfind(|&at| at <= it.taken);
        let at = strobe.filter(|_| it.port == Port::Parallel);
        let at = at.unwrap_or(it.taken);
        self.release(at);
        if it.remark.is_some() && !self.continues {
            self.close();
        }
        let joins = self.continues && self.open.as_ref().is_some_and(|it| it.bytes.len() < 256);
        let line = self.add(at, it.name, it.byte, joins);
        line.text.extend(it.character);
        line.remark = it.remark.map(|remark| match remark {
            Remark::UndefinedCode => "undefined",
            Remark::Unsupported => "not supported",
            Remark::OffScreen => "off the screen",
            Remark::Abandoned => "abandoned",
            Remark::InSelfTest => "ignored in the self-test",
        });
        self.continues = it.continues;
    }

    fn mishap(&mut self, at: Time, name: &'static str, byte: u8, remark: &'static str) {
        self.add(at, name, byte, false).remark = Some(remark);
    }

    /// Lists the events that have waited, up to this time.
    #[inline]
    fn release(&mut self, time: Time) {
        while self.held.front().is_some_and(|it| it.at <= time) {
            self.list_next();
        }
    }

    fn list_next(&mut self) {
        let Some(Event { at, kind }) = self.held.pop_front() else {
            return;
        };
        match kind {
            EventKind::Read { byte, status } => match &mut self.open {
                _ if !status => _ = self.add(at, READ, byte, false),
                Some(line) if !line.bytes.is_empty() => line.polls += 1,
                _ => _ = self.add(at, STATUS, byte, false),
            },
            EventKind::Frame {
                byte,
                fault: Some(fault),
            } => {
                let remark = match fault {
                    FrameFault::Break => "the line stayed low",
                    FrameFault::Framing => "no stop bit",
                    FrameFault::Parity => "wrong parity",
                    FrameFault::Bit7 => "bit 7 is set",
                };
                self.mishap(at, "Bad frame", byte, remark);
            }
            EventKind::Lost { byte, cause } => {
                let remark = match cause {
                    Loss::Overwritten => "overwritten by the next",
                    Loss::QueueFull => "the queue was full",
                    Loss::Starting => "the module was starting",
                    Loss::Reset => "thrown away by a reset",
                };
                self.mishap(at, "Lost", byte, remark);
            }
            EventKind::Ready => _ = self.begin(at, "Ready"),
            EventKind::SelfTest { running: true } => _ = self.begin(at, "Self-test starts"),
            EventKind::SelfTest { running: false } => _ = self.begin(at, "Self-test ends"),
            _ => {}
        }
    }
}

impl Probe for Listing {
    fn power_on(&mut self, at: Time, _: &vfd_model::Config, _: vfd_model::Outputs) {
        self.in_self_test = false;
        if self.origin.is_some() {
            self.release(at);
            self.begin(at, "Power on");
        }
    }

    fn event(&mut self, event: &Event, _: &Model) {
        if let EventKind::SelfTest { running } = event.kind {
            self.in_self_test = running;
        }
        if self.origin.is_none() {
            return;
        }
        match event.kind {
            EventKind::Written { .. } => {
                self.strobes.rotate_left(1);
                self.strobes[3] = event.at;
                return;
            }
            EventKind::Executed(ref executed) => {
                self.bytes_seen += 1;
                return self.executed(executed);
            }
            EventKind::Frame { fault: None, .. } | EventKind::Queued { .. } => return,
            EventKind::Read { byte, .. } => {
                self.bytes_seen += 1;
                self.reads
                    .extend((self.reads.len() < KEPT_FIRST).then_some(byte));
            }
            EventKind::Frame { .. } | EventKind::Lost { .. } => self.bytes_seen += 1,
            EventKind::Ready | EventKind::SelfTest { .. } => {}
        }
        if self.held.len() == HELD {
            self.list_next();
        }
        self.held.push_back(event.clone());
    }
}
