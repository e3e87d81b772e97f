//! The decoded listing: what the module made of each byte.

use crate::files::NewFile;
use crate::wording::grouped;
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
        let (whole, fraction) = (self.at_ns / 1_000_000, self.at_ns % 1_000_000);
        write!(
            f,
            "{whole:>7}.{fraction:06} ms  {:<26}  {}",
            bytes.join(" "),
            self.name
        )?;
        if !self.text.is_empty() {
            write!(f, " \"{}\"", self.text)?;
        }
        self.remark
            .map_or(Ok(()), |remark| write!(f, ": {remark}"))?;
        match self.polls {
            0 => Ok(()),
            1 => f.write_str(" (and 1 status read)"),
            polls => write!(f, " (and {} status reads)", grouped(polls)),
        }
    }
}

/// Keeps the first and last lines, and streams all of them to a file if there is one.
#[derive(Default)]
pub struct Listing {
    /// The model's time at the capture's zero. Nothing is listed while it is None.
    pub origin: Option<Time>,
    pub first: Vec<Line>,
    pub last: VecDeque<Line>,
    pub left_out: u64,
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
    pub fn new(file: Option<NewFile>) -> Listing {
        Listing {
            file: file.map(|file| (file, Ok(()))),
            ..Listing::default()
        }
    }

    pub fn finish(&mut self) -> Result<()> {
        self.close();
        self.file.take().map_or(Ok(()), |(file, written)| {
            written?;
            file.finish()
        })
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
        if self.first.len() < KEPT_FIRST {
            return self.first.push(line);
        }
        self.last.push_back(line);
        if self.last.len() > KEPT_LAST {
            self.last.pop_front();
            self.left_out += 1;
        }
    }

    fn begin(&mut self, at: Time, name: &'static str) -> &mut Line {
        self.close();
        self.open.insert(Line {
            at_ns: (at - self.origin.unwrap_or_default()).as_ns(),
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
        self.bytes_seen += 1;
        line.name = name;
        line.bytes.push(byte);
        line
    }

    fn executed(&mut self, it: &Executed) {
        let strobe = self.strobes.into_iter().rfind(|&at| at <= it.taken);
        let at = strobe.filter(|_| it.port == Port::Parallel);
        if it.remark.is_some() && !self.continues {
            self.close();
        }
        let joins = self.continues && self.open.as_ref().is_some_and(|it| it.bytes.len() < 256);
        let line = self.add(at.unwrap_or(it.taken), it.name, it.byte, joins);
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
}

impl Probe for Listing {
    fn power_on(&mut self, at: Time, _: &vfd_model::Config, _: vfd_model::Outputs) {
        self.in_self_test = false;
        if self.origin.is_some() {
            self.begin(at, "Power on");
        }
    }

    fn event(&mut self, &Event { at, ref kind }: &Event, _: &Model) {
        if let EventKind::SelfTest { running } = *kind {
            self.in_self_test = running;
        }
        if self.origin.is_none() {
            return;
        }
        match *kind {
            EventKind::Written { .. } => {
                self.strobes.rotate_left(1);
                self.strobes[3] = at;
            }
            EventKind::Executed(ref executed) => self.executed(executed),
            EventKind::Read { byte, status } => {
                if self.reads.len() < KEPT_FIRST {
                    self.reads.push(byte);
                }
                match &mut self.open {
                    _ if !status => _ = self.add(at, READ, byte, false),
                    Some(line) if !line.bytes.is_empty() => line.polls += 1,
                    _ => _ = self.add(at, STATUS, byte, false),
                }
            }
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
            EventKind::Frame { .. } | EventKind::Queued { .. } => {}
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
        }
    }
}
