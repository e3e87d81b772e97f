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
use std::cell::RefCell;
use std::fs::File;
use std::io::{self, Read, Seek};
use std::ops::ControlFlow;
use std::path::Path;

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

trait Source: Read + Seek {}

impl<T: Read + Seek> Source for T {}

enum Reader {
    Text(RefCell<Box<dyn Source>>),
    Fst(fst::Decoder),
}

/// A capture, which can be read any number of times.
pub struct Recording {
    pub name: String,
    pub format: Format,
    pub(crate) header: Header,
    reader: Reader,
}

impl Recording {
    /// FST needs `vfd`, the path of a program whose `decode-fst` command calls [`print_as_vcd`].
    pub fn new(
        name: &str,
        mut source: impl Read + Seek + 'static,
        vfd: Option<&Path>,
    ) -> Result<Recording> {
        let mut start = Vec::new();
        let read = source
            .rewind()
            .and_then(|()| (&mut source).take(SNIFFED_BYTES).read_to_end(&mut start));
        read.with_context(|| format!("cannot read {name}"))?;
        let format = sniff(&start).with_context(|| name.to_owned())?;
        let reader = match format {
            Format::Fst => Reader::Fst(fst::Decoder::new(source, vfd)?),
            _ => Reader::Text(RefCell::new(Box::new(source))),
        };
        let (name, header) = (name.into(), Header::default());
        let mut recording = Recording {
            name,
            format,
            header,
            reader,
        };
        recording.header = recording.parse(None)?;
        let found = !recording.header.signals.is_empty();
        ensure!(found, "{} has no logic signal", recording.name);
        Ok(recording)
    }

    /// Calls `step` whenever a tapped signal changes, until it breaks.
    pub(super) fn read(
        &self,
        taps: &[Tap],
        step: &mut dyn FnMut(Time, Levels) -> ControlFlow<()>,
    ) -> Result<Span> {
        let mut sampler = Sampler::new(taps, self.header.label.is_some(), step);
        self.parse(Some(&mut sampler))?;
        Ok(sampler.finish())
    }

    /// Without a sampler it stops after the header.
    fn parse(&self, sampler: Option<&mut Sampler>) -> Result<Header> {
        let mut source = match &self.reader {
            Reader::Fst(it) => return it.parse(sampler).with_context(|| self.name.clone()),
            Reader::Text(source) => source.borrow_mut(),
        };
        source
            .rewind()
            .with_context(|| format!("cannot read {}", self.name))?;
        let mut text = Text::new(&mut *source);
        let parsed = match self.format {
            Format::Csv => csv::parse(&mut text, sampler),
            _ => vcd::parse(&mut text, sampler),
        };
        parsed.with_context(|| format!("{}:{}", self.name, text.line_number()))
    }
}

/// A capture's file, or a copy of what comes through a pipe or, for `-`, standard input.
pub fn open(path: &Path) -> Result<File> {
    seekable(path).with_context(|| format!("cannot read {}", files::name_of(path)))
}

fn seekable(path: &Path) -> io::Result<File> {
    let mut stream: Box<dyn Read> = match path {
        _ if path == Path::new("-") => Box::new(io::stdin()),
        _ if path.metadata()?.is_file() => return File::open(path),
        _ => Box::new(File::open(path)?),
    };
    let (mut copy, mut start) = (tempfile::tempfile()?, Vec::new());
    // An endless device is refused by its first bytes.
    stream
        .by_ref()
        .take(SNIFFED_BYTES)
        .read_to_end(&mut start)?;
    io::Write::write_all(&mut copy, &start)?;
    if sniff(&start).is_ok() {
        io::copy(&mut stream, &mut copy)?;
    }
    Ok(copy)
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
