//! The text of a VCD file.

use super::signals::{Signal, Source, Value};
use super::{Label, State};
use crate::files::NewFile;
use anyhow::{Context, Result};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use vfd_model::Time;

const FLUSH_BYTES: usize = 1 << 16;

pub struct Writer {
    file: NewFile,
    path: PathBuf,
    pending: Vec<u8>,
    /// The first, kept for the end since a probe cannot fail.
    error: Option<io::Error>,
    signals: Vec<Signal>,
    values: Vec<Option<Value>>,
    /// Each signal's text, and whether it is still to be written.
    texts: Vec<(String, bool)>,
    stamped: Option<Time>,
}

/// One character each, and none that starts a value, a time or a keyword.
fn code(index: usize) -> u8 {
    b"!%&()*+,./:;<=>?@[]^_{|}~ACDEFGIJKMNOPQTVY"[index]
}

impl Writer {
    pub fn create(path: &Path, label: &Label, signals: Vec<Signal>) -> Result<Writer> {
        let version = env!("CARGO_PKG_VERSION");
        let mut header = format!("$version vfd {version} $end\n$comment {label} $end\n");
        header += "$timescale 1 ps $end\n$scope module vfd $end\n";
        let mut codes = (0..).map(|index| char::from(code(index)));
        for group in signals.chunk_by(|a, b| a.group == b.group) {
            header += &format!("$scope module {} $end\n", group[0].group);
            for (Signal { name, source, .. }, code) in group.iter().zip(&mut codes) {
                header += &if source.is_text() {
                    format!("$var string 1 {code} {name} $end\n")
                } else if source.is_byte() {
                    format!("$var wire 8 {code} {name} [7:0] $end\n")
                } else {
                    format!("$var wire 1 {code} {name} $end\n")
                };
            }
            header += "$upscope $end\n";
        }
        header += "$upscope $end\n$enddefinitions $end\n";
        Ok(Writer {
            file: NewFile::create(path)?,
            path: path.into(),
            pending: header.into(),
            error: None,
            values: vec![None; signals.len()],
            texts: vec![Default::default(); signals.len()],
            signals,
            stamped: None,
        })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn signals(&self) -> &[Signal] {
        &self.signals
    }

    /// Writes those that have changed.
    pub(super) fn pins(&mut self, at: Time, state: &State) {
        for index in 0..self.signals.len() {
            let value = self.signals[index].source.value(state);
            let Some(value) = value.filter(|&it| Some(it) != self.values[index]) else {
                continue;
            };
            self.values[index] = Some(value);
            self.stamp(at);
            match value {
                Value::Bit(high) => self.pending.push(b'0' + u8::from(high)),
                Value::Unknown => self.pending.push(b'x'),
                Value::Floating => self.pending.extend(b"bzzzzzzzz "),
                Value::Byte(byte) => {
                    self.pending.push(b'b');
                    (self.pending).extend((0..8).rev().map(|bit| b'0' + (byte >> bit & 1)));
                    self.pending.push(b' ');
                }
            }
            self.pending.extend([code(index), b'\n']);
        }
    }

    pub fn has_text(&self, source: Source, text: &str) -> bool {
        let mut texts = self.signals.iter().zip(&self.texts);
        texts.any(|(signal, it)| signal.source == source && it.0 == text)
    }

    pub fn text(&mut self, source: Source, text: &str) {
        if let Some(index) = self.signals.iter().position(|it| it.source == source)
            && self.texts[index].0 != text
        {
            self.texts[index] = (text.into(), true);
        }
    }

    pub fn flush_texts(&mut self, at: Time) {
        for index in 0..self.texts.len() {
            if std::mem::take(&mut self.texts[index].1) {
                self.stamp(at);
                self.pending.push(b's');
                // GTKWave's escapes keep a string one word of ASCII.
                for byte in self.texts[index].0.bytes() {
                    if byte.is_ascii_graphic() && !b"\\$".contains(&byte) {
                        self.pending.push(byte);
                    } else {
                        let octal = [byte >> 6, byte >> 3 & 7, byte & 7].map(|it| b'0' + it);
                        self.pending.push(b'\\');
                        self.pending.extend(octal);
                    }
                }
                self.pending.extend([b' ', code(index), b'\n']);
            }
        }
    }

    /// Makes the next change a later step of the same instant.
    pub fn repeat_time(&mut self) {
        self.stamped = None;
    }

    fn stamp(&mut self, at: Time) {
        if self.stamped.replace(at) != Some(at) {
            if self.pending.len() >= FLUSH_BYTES {
                self.flush();
            }
            // Writing to memory cannot fail.
            let _ = writeln!(self.pending, "#{}", at.as_ps());
        }
    }

    fn flush(&mut self) {
        if self.error.is_none() {
            self.error = self.file.write_all(&self.pending).err();
        }
        self.pending.clear();
    }

    pub fn finish(mut self, end: Time) -> Result<()> {
        self.stamp(end);
        self.flush();
        (self.error.map_or(Ok(()), Err))
            .with_context(|| format!("cannot write {}", self.path.display()))?;
        self.file.finish()
    }
}
