//! GTKWave's FST. Its decoder trusts the file, so that a damaged one can make it panic, loop or ask
//! for terabytes. It therefore runs as a process of its own, with limits, and prints VCD.

use super::text::Text;
use super::{Header, Hints, vcd};
use crate::capture::levels::Sampler;
use crate::files::MIB;
use crate::vcd_writer::VcdWriter;
use anyhow::{Context, Result, ensure};
use fst_reader::{
    FstFilter, FstHierarchyEntry, FstReader, FstSignalHandle, FstSignalValue, FstVarType,
};
use rustix::process::{Resource, Rlimit, setrlimit};
use std::fs::File;
use std::io::{self, BufReader, Read, Seek, Write};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const MAX_MEMORY: u64 = 2048 * MIB;
const CPU_SECONDS: u64 = 10;
/// A clock packs a thousandfold, so a small file may still be much work.
const BYTES_PER_FURTHER_SECOND: u64 = 1024;
const DAMAGED: &str = "this FST file is damaged or was not closed; \
                       let the simulation finish, or have it write VCD";

pub struct Decoder {
    program: PathBuf,
    file: File,
}

impl Decoder {
    /// A source that is not also at hand as a `file` is copied into one.
    pub fn new(
        mut source: impl Read,
        file: Option<File>,
        program: Option<&Path>,
    ) -> Result<Decoder> {
        let program = program.context("there is no program to decode FST")?.into();
        let copy = || -> io::Result<File> {
            let mut copy = tempfile::tempfile()?;
            io::copy(&mut source, &mut copy).map(|_| copy)
        };
        let file = file
            .map_or_else(copy, Ok)
            .context("cannot copy it to the temporary folder")?;
        Ok(Decoder { program, file })
    }

    pub fn parse(&self, hints: &Hints, sampler: Option<&mut Sampler>) -> Result<Header> {
        // The decoder numbers nets in the order of declaration, as the VCD reader does.
        let nets = sampler.iter().flat_map(|it| it.nets());
        (&self.file).rewind()?;
        let mut decoder = Command::new(&self.program)
            .arg("decode-fst")
            .args(nets.map(|net| net.to_string()))
            .stdin(self.file.try_clone()?)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .context("cannot start the FST decoder")?;
        let output = decoder.stdout.take().context("the decoder has no output")?;
        let parsed = vcd::parse(&mut Text::new(output), hints, sampler);
        ensure!(decoder.wait()?.success(), DAMAGED);
        parsed
    }
}

/// The decoder's process: the header, and the changes of `nets`. It lowers the process's limits.
pub fn print_as_vcd(file: File, nets: &[u32], out: impl Write) -> Result<()> {
    let bytes = file.metadata()?.len();
    for (resource, most) in [
        (Resource::As, MAX_MEMORY),
        (
            Resource::Cpu,
            CPU_SECONDS + bytes / BYTES_PER_FURTHER_SECOND,
        ),
        (Resource::Core, 0),
    ] {
        let (current, maximum) = (Some(most), Some(most));
        // It fails where the limit is lower already.
        let _ = setrlimit(resource, Rlimit { current, maximum });
    }
    ensure!(blocks_fit(&file, bytes), DAMAGED);
    let printed = print(file, nets, VcdWriter::new(out));
    match printed
        .as_ref()
        .map_err(|it| it.downcast_ref::<io::Error>())
    {
        Err(Some(error)) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        _ => printed,
    }
}

/// Each block is a type, a length that counts itself, and its data.
fn blocks_fit(file: &File, bytes: u64) -> bool {
    let (mut at, mut length) = (0, [0; 8]);
    while at < bytes && file.read_exact_at(&mut length, at + 1).is_ok() {
        match u64::from_be_bytes(length) {
            length @ 8.. => at = length.saturating_add(at + 1),
            _ => return false,
        }
    }
    at == bytes
}

fn print(file: File, nets: &[u32], mut vcd: VcdWriter<impl Write>) -> Result<()> {
    let mut reader = FstReader::open(BufReader::new(file))?;
    let header = reader.get_header();
    ensure!((-15..=2).contains(&header.timescale_exponent), DAMAGED);
    vcd.remark("$version", &header.version);
    vcd.timescale(header.timescale_exponent);
    reader.read_hierarchy(|entry| match entry {
        FstHierarchyEntry::Scope { name, .. } => vcd.scope(&name),
        FstHierarchyEntry::UpScope => vcd.end_scope(),
        FstHierarchyEntry::Comment { string } => vcd.remark("$comment", &string),
        FstHierarchyEntry::Var {
            tpe,
            name,
            length,
            handle,
            ..
        } => {
            let has_levels = !tpe.is_real() && tpe != FstVarType::GenericString;
            vcd.wire(
                handle.get_index(),
                &name,
                if has_levels { length } else { 0 },
            );
        }
        _ => {}
    })?;
    vcd.end_header();
    if !nets.is_empty() {
        let handles = nets
            .iter()
            .map(|&it| FstSignalHandle::from_index(it as usize));
        let filter = FstFilter::filter_signals(handles.collect());
        let read = reader.read_signals(&filter, |time, handle, value| {
            if let FstSignalValue::String(digits) = value {
                vcd.digits(time, handle.get_index(), digits);
            }
            if vcd.has_failed() { Err(()) } else { Ok(()) }
        });
        ensure!(read.is_ok() || vcd.has_failed(), DAMAGED);
    }
    Ok(vcd.finish(header.end_time)?.flush()?)
}
