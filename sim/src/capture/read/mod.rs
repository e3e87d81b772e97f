//! The file formats. Each reader streams: a header first, then changes into a [`Sampler`].

mod csv;
mod fst;
mod number;
mod text;
mod vcd;

pub use fst::print_as_vcd;

use super::levels::{Levels, Sampler, Span, Tap};
use crate::files;
use crate::trace::Label;
use anyhow::{Context, Result, bail, ensure};
use indicatif::ProgressBar;
use std::fs::File;
use std::io::{self, Read};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;
use text::Text;
use vfd_model::Time;

const MAX_SIGNALS: usize = 500_000;
const MAX_NAME_BYTES: usize = 1024;
const SNIFFED_BYTES: u64 = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    Vcd,
    Fst,
    Csv,
}

#[derive(Clone, Debug)]
pub struct Signal {
    /// Its scopes, each followed by a dot.
    pub scope: std::sync::Arc<str>,
    /// With its index if it is one line of a bus, but without a range.
    pub name: String,
    /// The indices of its first and last digit.
    pub range: (i64, i64),
    /// The same for all names of one net.
    pub net: usize,
}

impl Signal {
    pub fn width(&self) -> u64 {
        self.range.0.abs_diff(self.range.1).saturating_add(1)
    }

    pub fn path(&self) -> String {
        format!("{}{}", self.scope, self.name)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Header {
    /// Those that carry levels: no strings, and nothing analogue.
    pub signals: Vec<Signal>,
    pub sample_period: Option<Time>,
    /// Of one of our own traces.
    pub label: Option<Label>,
    pub notes: Vec<String>,
}

/// A capture, which can be read any number of times.
pub struct Recording {
    pub name: String,
    pub format: Format,
    pub header: Header,
    pub bytes: u64,
    path: PathBuf,
    /// Holds what came through a pipe.
    _copy: Option<NamedTempFile>,
}

impl Recording {
    pub fn open(path: &Path) -> Result<Recording> {
        let name = files::name_of(path);
        let unreadable = || format!("cannot read {name}");
        let copy = copy_of_stream(path).with_context(unreadable)?;
        let path = copy.as_ref().map_or(path, NamedTempFile::path).to_owned();
        let mut start = Vec::new();
        let file = File::open(&path).with_context(unreadable)?;
        let bytes = file.metadata().with_context(unreadable)?.len();
        (file.take(SNIFFED_BYTES).read_to_end(&mut start)).with_context(unreadable)?;
        let mut recording = Recording {
            format: sniff(&start).with_context(|| name.clone())?,
            header: Header::default(),
            name,
            bytes,
            path,
            _copy: copy,
        };
        recording.header = recording.parse(None, &ProgressBar::hidden())?;
        let found = !recording.header.signals.is_empty();
        ensure!(found, "{} has no logic signal", recording.name);
        Ok(recording)
    }

    /// Calls `step` whenever a tapped signal changes, until it breaks.
    pub fn read(
        &self,
        taps: &[Tap],
        progress: &ProgressBar,
        step: &mut dyn FnMut(Time, Levels) -> ControlFlow<()>,
    ) -> Result<Span> {
        let mut sampler = Sampler::new(taps, self.header.label.is_some(), step);
        self.parse(Some(&mut sampler), progress)?;
        Ok(sampler.finish())
    }

    /// Without a sampler it stops after the header.
    fn parse(&self, sampler: Option<&mut Sampler>, progress: &ProgressBar) -> Result<Header> {
        if self.format == Format::Fst {
            return fst::parse(&self.path, sampler, progress).with_context(|| self.name.clone());
        }
        let file = File::open(&self.path).with_context(|| format!("cannot read {}", self.name))?;
        let mut text = Text::new(progress.wrap_read(file));
        let parsed = match self.format {
            Format::Csv => csv::parse(&mut text, sampler),
            _ => vcd::parse(&mut text, sampler),
        };
        parsed.with_context(|| format!("{}:{}", self.name, text.line_number()))
    }
}

fn copy_of_stream(path: &Path) -> io::Result<Option<NamedTempFile>> {
    let mut stream: Box<dyn Read> = match path {
        _ if path == Path::new("-") => Box::new(io::stdin()),
        _ if path.metadata()?.is_file() => return Ok(None),
        _ => Box::new(File::open(path)?),
    };
    let (mut copy, mut start) = (NamedTempFile::new()?, Vec::new());
    // An endless device is refused by its first bytes.
    stream
        .by_ref()
        .take(SNIFFED_BYTES)
        .read_to_end(&mut start)?;
    io::Write::write_all(&mut copy, &start)?;
    if sniff(&start).is_ok() {
        io::copy(&mut stream, &mut copy)?;
    }
    Ok(Some(copy))
}

/// By its content, whatever its name.
fn sniff(start: &[u8]) -> Result<Format> {
    match start {
        [] => bail!("the file is empty"),
        [0, 0, 0, 0, 0, 0, 0, 1, 0x49, ..] | [0xFE, 0, ..] => return Ok(Format::Fst),
        [b'P', b'K', 3, 4, ..] => bail!(
            "this is an archive, such as an analyser's session. Export it: \
             `sigrok-cli -i FILE.sr -O vcd -o FILE.vcd`, or File > Export Raw Data > CSV in Logic 2"
        ),
        [0x1F, 0x8B, ..] => {
            bail!("this is compressed; pipe it in, as in `zcat FILE | vfd check MODULE -`")
        }
        _ => {}
    }
    let mut text = Text::new(start);
    let (mut is_vcd, mut is_text) = (false, false);
    while let Some(word) = text.word()? {
        is_vcd |= vcd::KEYWORDS.iter().any(|it| word.eq_ignore_ascii_case(it));
        is_text = true;
    }
    let is_control = |byte: &&u8| matches!(byte, 1..=8 | 14..=25);
    let is_binary = start.iter().filter(is_control).count() > start.len() / 20;
    match (is_vcd, is_text && !is_binary) {
        (true, _) => Ok(Format::Vcd),
        (false, true) => Ok(Format::Csv),
        _ => bail!(
            "this is not VCD, FST or CSV. For a file of the bytes that a host sent, use `vfd run --bytes`"
        ),
    }
}

/// A piece of the file, short enough for a message.
fn excerpt(bytes: &[u8]) -> String {
    const SHOWN: usize = 40;
    let more = if bytes.len() > SHOWN { "..." } else { "" };
    let shown = String::from_utf8_lossy(&bytes[..bytes.len().min(SHOWN)]);
    format!("{shown:?}{more}")
}
