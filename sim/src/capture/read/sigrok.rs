//! sigrok's sessions (.sr), as PulseView saves them: a zip archive of a description, numbered
//! chunks of logic samples, and the same of floats for each analogue channel.

use super::hints::Hints;
use super::units::{self, Step};
use super::{Bytes, Header, Kind, Signal, sniff};
use crate::capture::levels::Sampler;
use crate::files::MIB;
use anyhow::{Context, Result, anyhow, bail, ensure};
use flate2::read::DeflateDecoder;
use rawzip::{CompressionMethod, ZipArchive, ZipArchiveEntryWayfinder, ZipLocator};
use std::collections::{BTreeMap, HashMap};
use std::io::{self, Read};

/// Twelve minutes of eight channels at 24 MHz.
const MAX_UNPACKED_GIB: u64 = 16;
const MAX_MEMBERS: usize = 250_000;
const MAX_CHANNELS: usize = 1024;
/// So many samples are unpacked at a time.
const BLOCK: usize = 8192;
/// So many are compared at once with those before, to pass over a rest.
const STRIDE: usize = 64;
const FLOAT: usize = size_of::<f32>();
const DAMAGED: &str = "this archive is damaged or incomplete; save the session again";

#[derive(Clone, Copy)]
struct Member {
    place: ZipArchiveEntryWayfinder,
    method: CompressionMethod,
}

pub struct Session {
    /// The bytes of a logic sample. Its bits are the first nets.
    sample_size: usize,
    logic: Vec<Member>,
    /// By net.
    analogue: BTreeMap<usize, Vec<Member>>,
    timebase: Timebase,
}

/// Rounds a sample's time as sigrok's VCD export does, so that both give the same report.
struct Timebase {
    samples_a_second: f64,
    ticks_a_second: f64,
    tick: Step,
}

impl Timebase {
    fn of_rate(hertz: i128) -> Timebase {
        let least = (0..).map(|it| 10i128.pow(it)).find(|&it| it >= hertz);
        let least = least.unwrap_or(hertz);
        let exact = [least, least * 10].into_iter().find(|it| it % hertz == 0);
        let ticks = exact.unwrap_or(least * 100);
        Timebase {
            samples_a_second: hertz as f64,
            ticks_a_second: ticks as f64,
            tick: Step::of_hertz(ticks),
        }
    }

    fn of_step(tick: Step) -> Timebase {
        Timebase {
            samples_a_second: 1.0,
            ticks_a_second: 1.0,
            tick,
        }
    }

    fn time(&self, sample: u64) -> i128 {
        let ticks = sample as f64 / self.samples_a_second * self.ticks_a_second;
        (self.tick.count(ticks.round_ties_even() as i128)).unwrap_or(i128::MAX)
    }
}

fn archive(bytes: &Bytes) -> Result<ZipArchive<&Bytes>> {
    let mut buffer = vec![0; rawzip::RECOMMENDED_BUFFER_SIZE];
    let found = ZipLocator::new().locate_in_reader(bytes, &mut buffer, bytes.size()?);
    found.map_err(|_| anyhow!(DAMAGED))
}

/// The members by their stem and their number: `logic-1-12` is chunk 12 of `logic-1`.
struct Directory(HashMap<String, BTreeMap<u32, Member>>);

impl Directory {
    /// `room` is the size of the file.
    fn read(archive: &ZipArchive<&Bytes>, mut room: u64) -> Result<Directory> {
        let mut buffer = vec![0; rawzip::RECOMMENDED_BUFFER_SIZE];
        let mut entries = archive.entries(&mut buffer);
        let mut stems: HashMap<String, BTreeMap<u32, Member>> = HashMap::new();
        let (mut count, mut unpacked, mut foreign) = (0, 0u64, None);
        while let Some(entry) = entries.next_entry().context(DAMAGED)? {
            count += 1;
            // Members that share their bytes could keep it unpacking nothing for hours.
            room = (room.checked_sub(entry.compressed_size_hint())).context(DAMAGED)?;
            unpacked = unpacked.saturating_add(entry.uncompressed_size_hint());
            ensure!(
                count <= MAX_MEMBERS,
                "this archive has more members than the limit of {MAX_MEMBERS}; save a shorter range"
            );
            let path = entry.file_path();
            foreign = foreign.or_else(|| sniff::foreign_member(path.as_ref()));
            let name = String::from_utf8_lossy(path.as_ref());
            let (stem, chunk) = match name.rsplit_once('-') {
                // The oldest sessions have their logic samples in one piece.
                Some((stem, chunk)) if stem.contains('-') => (stem, chunk.parse().unwrap_or(0)),
                _ => (&*name, 1),
            };
            let (place, method) = (entry.wayfinder(), entry.compression_method());
            let stem = stem.chars().take(32).collect();
            (stems.entry(stem).or_default()).insert(chunk, Member { place, method });
        }
        if !stems.contains_key("metadata") {
            let other = "this archive is not a sigrok session. Unpack it if it holds the capture, \
                         or export the capture as VCD or CSV";
            return Err(foreign.unwrap_or_else(|| anyhow!(other)));
        }
        ensure!(
            unpacked <= MAX_UNPACKED_GIB * 1024 * MIB,
            "this archive unpacks to more than the limit of {MAX_UNPACKED_GIB} GiB; \
             save a shorter range, or export it as VCD"
        );
        Ok(Directory(stems))
    }

    fn take(&mut self, stem: &str) -> Result<Vec<Member>> {
        let chunks = self.0.remove(stem).unwrap_or_default();
        if let Some((missing, _)) = (1..).zip(chunks.keys()).find(|it| it.0 != *it.1) {
            bail!("{stem}-{missing} is missing: {DAMAGED}");
        }
        Ok(chunks.into_values().collect())
    }
}

/// Chunks, one after the other. None can unpack to more than the directory says.
struct Stream<'a> {
    archive: &'a ZipArchive<&'a Bytes>,
    rest: &'a [Member],
    chunk: Box<dyn Read + 'a>,
    block: Vec<u8>,
}

impl<'a> Stream<'a> {
    fn new(archive: &'a ZipArchive<&'a Bytes>, rest: &'a [Member]) -> Stream<'a> {
        Stream {
            archive,
            rest,
            chunk: Box::new(io::empty()),
            block: Vec::new(),
        }
    }

    /// Adds to the block until it has this size or the stream ends.
    fn fill(&mut self, size: usize) -> Result<()> {
        loop {
            let mut wanted = self.chunk.by_ref().take((size - self.block.len()) as u64);
            wanted.read_to_end(&mut self.block).context(DAMAGED)?;
            let Some((member, rest)) = self.rest.split_first() else {
                return Ok(());
            };
            if self.block.len() == size {
                return Ok(());
            }
            let entry = self.archive.get_entry(member.place).context(DAMAGED)?;
            let unpacked: Box<dyn Read> = match member.method {
                CompressionMethod::STORE => Box::new(entry.reader()),
                CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(entry.reader())),
                _ => bail!("this archive is not packed as sigrok packs; save the session again"),
            };
            (self.chunk, self.rest) = (Box::new(entry.verifying_reader(unpacked)), rest);
        }
    }
}

/// The keys and values of the first device.
fn description(archive: &ZipArchive<&Bytes>, members: &[Member]) -> Result<Vec<(String, String)>> {
    let mut stream = Stream::new(archive, members);
    stream.fill(MIB as usize + 1)?;
    ensure!(
        stream.block.len() as u64 <= MIB,
        "the session's metadata is longer than the limit of 1 MiB"
    );
    let text = String::from_utf8_lossy(&stream.block);
    let lines = text.lines().skip_while(|it| !it.starts_with("[device"));
    let pairs = (lines.skip(1).take_while(|it| !it.starts_with('[')))
        .filter_map(|line| line.split_once('='));
    let unescaped = |value: &str| {
        let pieces = value.trim().split(r"\\").map(|it| it.replace(r"\s", " "));
        pieces.collect::<Vec<_>>().join(r"\")
    };
    Ok((pairs.map(|(key, value)| (key.trim().into(), unescaped(value)))).collect())
}

impl Session {
    pub fn open(bytes: &Bytes, hints: &Hints) -> Result<(Session, Header)> {
        let archive = archive(bytes)?;
        let mut directory = Directory::read(&archive, bytes.size()?)?;
        let pairs = description(&archive, &directory.take("metadata")?)?;
        let value = |key: &str| pairs.iter().find(|it| it.0 == key).map(|it| it.1.as_str());
        let logic = directory.take(value("capturefile").unwrap_or("logic-1"))?;
        let sample_size = match value("unitsize").and_then(|it| it.parse().ok()) {
            _ if logic.is_empty() => 0,
            Some(size) if (1..=MAX_CHANNELS / 8).contains(&size) => size,
            _ => bail!("the session's metadata has no valid unitsize: {DAMAGED}"),
        };
        let (mut header, mut analogue) = (Header::default(), BTreeMap::new());
        for (key, name) in &pairs {
            let number = |prefix| key.strip_prefix(prefix)?.parse::<usize>().ok();
            let (net, kind) = match (number("probe"), number("analog")) {
                (Some(probe @ 1..), _) if probe <= 8 * sample_size => (probe - 1, Kind::Logic),
                (_, Some(channel)) => {
                    let net = 8 * sample_size + analogue.len();
                    analogue.insert(net, directory.take(&format!("analog-1-{channel}"))?);
                    (net, Kind::Volts)
                }
                _ => continue,
            };
            // The scope of its VCD export, so that the same options serve both.
            let signal = Signal::new(&"libsigrok.".into(), name, (0, 0), net);
            header.signals.push(Signal { kind, ..signal });
            ensure!(
                header.signals.len() <= MAX_CHANNELS,
                "the session has more channels than the limit of {MAX_CHANNELS}"
            );
        }
        let hertz = value("samplerate").and_then(units::rate);
        let stated = hertz.map(Step::of_hertz);
        let step = match hints.step(stated)? {
            Some(step) => step,
            None => hints.sample_step(stated)?,
        };
        header.sample_period = Some(step.period());
        let timebase = match hertz.filter(|_| stated == Some(step)) {
            Some(hertz) => Timebase::of_rate(hertz),
            None => Timebase::of_step(step),
        };
        let session = Session {
            sample_size,
            logic,
            analogue,
            timebase,
        };
        Ok((session, header))
    }

    pub fn read(&self, bytes: &Bytes, sampler: &mut Sampler) -> Result<()> {
        let (archive, size) = (archive(bytes)?, self.sample_size);
        let probes: Vec<usize> = sampler.nets().filter(|&net| net < 8 * size).collect();
        let chunks = if probes.is_empty() {
            &[]
        } else {
            &self.logic[..]
        };
        let mut logic = Stream::new(&archive, chunks);
        let wanted = self.analogue.iter().filter(|it| sampler.wants(*it.0));
        let mut analogue: Vec<(usize, Stream)> =
            (wanted.map(|(&net, chunks)| (net, Stream::new(&archive, chunks)))).collect();
        let (mut levels, mut first) = (vec![None; probes.len()], 0);
        loop {
            logic.block.clear();
            logic.fill(BLOCK * size)?;
            let mut count = logic.block.len().checked_div(size).unwrap_or(0);
            for (_, stream) in &mut analogue {
                stream.block.clear();
                stream.fill(BLOCK * FLOAT)?;
                count = count.max(stream.block.len() / FLOAT);
            }
            if count == 0 {
                return sampler.move_to(self.timebase.time(first)).map(drop);
            }
            let samples = |from: usize, to: usize| logic.block.get(from * size..to * size);
            let (mut index, mut looked) = (0, 1);
            while index < count {
                if analogue.is_empty() && index >= looked {
                    let end = count.min(index + STRIDE);
                    if samples(index - 1, end - 1) == samples(index, end) {
                        index = end;
                        continue;
                    }
                    looked = end;
                }
                let sample = samples(index, index + 1).unwrap_or_default();
                let level = |net: usize| sample.get(net / 8).map(|it| it >> (net % 8) & 1);
                let moves = probes.iter().zip(&levels).any(|it| level(*it.0) != *it.1);
                if moves || !analogue.is_empty() {
                    let time = self.timebase.time(first + index as u64);
                    if sampler.move_to(time)?.is_break() {
                        return Ok(());
                    }
                    for (&net, last) in probes.iter().zip(&mut levels) {
                        if let Some(bit) = level(net).filter(|&it| last.replace(it) != Some(it)) {
                            sampler.change(net, &[b'0' + bit])?;
                        }
                    }
                    for (net, stream) in &analogue {
                        if let Some(&float) = stream.block.as_chunks().0.get(index) {
                            sampler.volts(*net, f32::from_le_bytes(float))?;
                        }
                    }
                }
                index += 1;
            }
            first += count as u64;
        }
    }
}
