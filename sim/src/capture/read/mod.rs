//! The file formats (`docs/captures.md`). Each reader streams: a header first, then changes into
//! a [`Sampler`].

mod csv;
mod fst;
mod hints;
mod number;
mod sigrok;
mod sniff;
mod text;
pub(super) mod title;
mod units;
mod vcd;
mod volts;

pub use fst::print_as_vcd;
pub use hints::{ForSignal, Hints, Radix, TimeUnit, Volts};
pub(super) use volts::Meter;

use super::levels::{Levels, Sampler, Span, Tap};
use super::names;
use crate::files;
use crate::trace::Label;
use anyhow::{Context, Result, ensure};
use rawzip::{RangeReader, ReaderAt};
use sniff::{SNIFFED_BYTES, sniff};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;
use text::Text;
use vfd_model::Time;
use volts::{Histogram, Slicer};

const MAX_SIGNALS: usize = 500_000;
const MAX_NAME_BYTES: usize = 1024;
const SIGNALTAP_TIMES: &str = "SignalTap's times follow from the clock period that was typed in \
                               at the export, which is taken to be right; --time-unit rescales them";

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    Vcd,
    Fst,
    Csv,
    Sr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Logic,
    /// A table's column of numbers, which may be a bus or all of an analyser's channels.
    Word,
    Volts,
}

#[derive(Clone, Debug)]
pub struct Signal {
    /// Its scopes, each followed by a dot or the tool's own mark.
    pub scope: Arc<str>,
    /// With its index if it is one line of a bus, but without a range.
    pub name: String,
    /// The indices of its first and last digit.
    pub range: (i64, i64),
    /// The same for all names of one net.
    pub net: usize,
    pub kind: Kind,
}

impl Signal {
    /// The name may begin with further scopes.
    fn new(scope: &Arc<str>, name: &str, range: (i64, i64), net: usize) -> Signal {
        let (scope, name) = match title::split_scope(name) {
            ("", name) => (scope.clone(), name),
            (inner, name) => (format!("{scope}{inner}").into(), name),
        };
        Signal {
            scope,
            name: name.into(),
            range,
            net,
            kind: Kind::Logic,
        }
    }

    pub fn width(&self) -> u64 {
        self.range.0.abs_diff(self.range.1).saturating_add(1)
    }

    pub fn path(&self) -> String {
        format!("{}{}", self.scope, self.name)
    }

    /// Whether this is its name in either case, with any of its inner scopes.
    pub fn answers_to(&self, name: &str) -> bool {
        let (path, name) = (self.path().to_lowercase(), name.to_lowercase());
        let is_scopes =
            |rest: &str| rest.len() <= self.scope.len() && rest.ends_with(title::SCOPE_ENDS);
        (path.strip_suffix(&name)).is_some_and(|rest| rest.is_empty() || is_scopes(rest))
    }
}

/// What made the file, which tells how far its names can be trusted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    /// Someone put a probe on each signal.
    #[default]
    Probes,
    /// An analyser inside an FPGA, which also sees the host's own signals.
    Fpga,
    /// So does a simulator, and it sees them from the beginning.
    Simulator,
}

#[derive(Clone, Debug, Default)]
pub struct Header {
    /// Those that carry levels or volts.
    pub signals: Vec<Signal>,
    pub origin: Origin,
    pub sample_period: Option<Time>,
    /// Of one of our own traces.
    pub label: Option<Label>,
    pub notes: Vec<String>,
    /// By net, those that matter only if it stands for a pin.
    pub signal_notes: Vec<(usize, String)>,
}

trait Source: Read + Seek {}

impl<T: Read + Seek> Source for T {}

/// A file that several readers may be going through, each at its own place.
struct Bytes(RefCell<Box<dyn Source>>);

impl Bytes {
    fn size(&self) -> io::Result<u64> {
        self.0.borrow_mut().seek(SeekFrom::End(0))
    }

    fn reader(&self) -> impl Read {
        RangeReader::new(self, 0..i64::MAX as u64)
    }

    fn text(&self) -> Text<'_> {
        Text::new(self.reader())
    }
}

impl ReaderAt for Bytes {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        let mut source = self.0.borrow_mut();
        source.seek(SeekFrom::Start(offset))?;
        source.read(buffer)
    }
}

enum Reader {
    Vcd,
    Fst(fst::Decoder),
    Table(csv::Table),
    Session(sigrok::Session),
}

/// A capture, which can be read any number of times.
pub struct Recording {
    pub name: String,
    pub format: Format,
    pub(crate) header: Header,
    bytes: Bytes,
    reader: Reader,
    hints: Hints,
    /// By net, for the volts that have been measured so far.
    slicers: RefCell<BTreeMap<usize, Slicer>>,
}

impl Recording {
    /// FST needs `vfd`, the path of a program whose `decode-fst` command calls [`print_as_vcd`].
    pub fn new(
        name: &str,
        source: impl Read + Seek + 'static,
        vfd: Option<&Path>,
    ) -> Result<Recording> {
        Recording::with_hints(name, source, vfd, Hints::default())
    }

    pub fn with_hints(
        name: &str,
        source: impl Read + Seek + 'static,
        vfd: Option<&Path>,
        hints: Hints,
    ) -> Result<Recording> {
        Recording::of_source(name, Box::new(source), None, vfd, hints)
    }

    /// The FST decoder gets the file itself, where any other source is copied for it. `watch` may
    /// wrap the file, to follow the reading.
    pub fn of_file<S: Read + Seek + 'static>(
        name: &str,
        file: File,
        watch: impl FnOnce(File) -> S,
        vfd: Option<&Path>,
        hints: Hints,
    ) -> Result<Recording> {
        let twin = (file.try_clone()).with_context(|| format!("cannot read {name}"))?;
        Recording::of_source(name, Box::new(watch(file)), Some(twin), vfd, hints)
    }

    fn of_source(
        name: &str,
        source: Box<dyn Source>,
        file: Option<File>,
        vfd: Option<&Path>,
        hints: Hints,
    ) -> Result<Recording> {
        let (bytes, mut start) = (Bytes(RefCell::new(source)), Vec::new());
        (bytes.reader().take(SNIFFED_BYTES).read_to_end(&mut start))
            .with_context(|| format!("cannot read {name}"))?;
        let named = || name.to_owned();
        let format = sniff(&start).with_context(named)?;
        let (reader, header) = match format {
            Format::Vcd => (Reader::Vcd, parse_vcd(name, &bytes, &hints, None)?),
            Format::Fst => {
                let decoder = fst::Decoder::new(bytes.reader(), file, vfd).with_context(named)?;
                let header = decoder.parse(&hints, None).with_context(named)?;
                (Reader::Fst(decoder), header)
            }
            Format::Csv => {
                let (table, header) = csv::Table::survey(name, &bytes, &hints)?;
                (Reader::Table(table), header)
            }
            Format::Sr => {
                let (session, header) =
                    sigrok::Session::open(&bytes, &hints).with_context(named)?;
                (Reader::Session(session), header)
            }
        };
        let notes: String = header.notes.iter().map(|it| format!("; {it}")).collect();
        ensure!(
            !header.signals.is_empty(),
            "{name} has no logic signal{notes}"
        );
        all_are_signals(&hints.thresholds, &header.signals).context("--threshold")?;
        all_are_signals(&hints.radixes, &header.signals).context("--radix")?;
        Ok(Recording {
            name: name.into(),
            format,
            header,
            bytes,
            reader,
            hints,
            slicers: RefCell::default(),
        })
    }

    /// Calls `step` whenever a tapped signal changes, until it breaks.
    pub(super) fn read(
        &self,
        taps: &[Tap],
        step: &mut dyn FnMut(Time, Levels) -> ControlFlow<()>,
    ) -> Result<Span> {
        self.measure(taps)?;
        let mut sampler = Sampler::new(taps, self.header.label.is_some(), step);
        let slicers = self.slicers.borrow().clone().into_iter();
        sampler.meters = slicers.map(|it| (it.0, Meter::Slicing(it.1))).collect();
        self.feed(&mut sampler)?;
        Ok(sampler.finish())
    }

    /// What was guessed in order to read these.
    pub(super) fn notes_on(&self, taps: &[Tap]) -> Result<Vec<String>> {
        self.measure(taps)?;
        let is_tapped = |net: usize| taps.iter().any(|tap| tap.net == net);
        let stated = self.header.signal_notes.iter().filter(|it| is_tapped(it.0));
        let mut notes: Vec<String> = stated.map(|it| it.1.clone()).collect();
        let (slicers, tapped) = (self.slicers.borrow(), self.volts_among(taps));
        notes.extend(tapped.values().map(|it| slicers[&it.net].note(&it.name)));
        if tapped.is_empty() && !self.hints.thresholds.is_empty() {
            notes.push("no pin's signal holds volts, so --threshold changes nothing".into());
        }
        Ok(notes)
    }

    fn volts_among(&self, taps: &[Tap]) -> BTreeMap<usize, &Signal> {
        let all = self
            .header
            .signals
            .iter()
            .filter(|it| it.kind == Kind::Volts);
        let tapped = all.filter(|it| taps.iter().any(|tap| tap.net == it.net));
        tapped.map(|it| (it.net, it)).collect()
    }

    /// Finds the thresholds that these need, in a reading of its own.
    fn measure(&self, taps: &[Tap]) -> Result<()> {
        let mut signals = self.volts_among(taps);
        signals.retain(|net, _| !self.slicers.borrow().contains_key(net));
        if signals.is_empty() {
            return Ok(());
        }
        let mut taps = taps.to_vec();
        taps.retain(|tap| signals.contains_key(&tap.net));
        let mut go_on = |_, _| ControlFlow::Continue(());
        let mut sampler = Sampler::new(&taps, false, &mut go_on);
        let meter = |&net: &usize| (net, Meter::Measuring(Histogram::new()));
        sampler.meters = signals.keys().map(meter).collect();
        self.feed(&mut sampler)?;
        for (net, meter) in sampler.meters {
            if let Meter::Measuring(histogram) = meter {
                let given = ForSignal::pick(&self.hints.thresholds, signals[&net]);
                let slicer = Slicer::new(histogram, given.map(|it| it.0));
                self.slicers.borrow_mut().insert(net, slicer);
            }
        }
        Ok(())
    }

    fn feed(&self, sampler: &mut Sampler) -> Result<()> {
        let Recording {
            name, bytes, hints, ..
        } = self;
        let named = || name.clone();
        match &self.reader {
            Reader::Vcd => parse_vcd(name, bytes, hints, Some(sampler)).map(drop),
            Reader::Fst(it) => it.parse(hints, Some(sampler)).map(drop).with_context(named),
            Reader::Table(table) => table.read(name, bytes, sampler),
            Reader::Session(session) => session.read(bytes, sampler).with_context(named),
        }
    }
}

/// Without a sampler it stops after the header.
fn parse_vcd(
    name: &str,
    bytes: &Bytes,
    hints: &Hints,
    sampler: Option<&mut Sampler>,
) -> Result<Header> {
    let mut text = bytes.text();
    vcd::parse(&mut text, hints, sampler).with_context(|| format!("{name}:{}", text.line_number()))
}

fn all_are_signals<T: Copy>(options: &[ForSignal<T>], signals: &[Signal]) -> Result<()> {
    let mut strays = (options.iter()).filter(|option| !signals.iter().any(|it| option.names(it)));
    match strays.find_map(|it| it.signal.as_deref()) {
        Some(name) => Err(names::not_found(signals, name)),
        None => Ok(()),
    }
}

/// A capture's file, or a copy of what comes through a pipe or, for `-`, standard input.
pub fn open(path: &Path) -> Result<File> {
    seekable(files::open(path)?).with_context(|| format!("cannot read {}", files::name_of(path)))
}

fn seekable(mut stream: File) -> io::Result<File> {
    if stream.metadata()?.is_file() && stream.stream_position()? == 0 {
        return Ok(stream);
    }
    let (mut copy, mut start) = (tempfile::tempfile()?, Vec::new());
    // An endless device is refused by its first bytes.
    (&stream).take(SNIFFED_BYTES).read_to_end(&mut start)?;
    io::Write::write_all(&mut copy, &start)?;
    if sniff(&start).is_ok() {
        io::copy(&mut stream, &mut copy)?;
    }
    Ok(copy)
}

/// A piece of the file, short enough for a message.
fn excerpt(bytes: &[u8]) -> String {
    const SHOWN: usize = 40;
    let text = text::decode(bytes);
    let shown: String = text.chars().take(SHOWN).collect();
    let more = if shown.len() < text.len() { "..." } else { "" };
    format!("{shown:?}{more}")
}
