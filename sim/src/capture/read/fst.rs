//! GTKWave's FST. Its decoder trusts the file, so that a damaged one can make it panic, loop or ask
//! for terabytes. It therefore runs as a process of its own, with limits, and prints VCD.

use super::text::Text;
use super::{Header, vcd};
use crate::capture::levels::Sampler;
use crate::files::MIB;
use anyhow::{Context, Result, anyhow, ensure};
use fst_reader::{
    FstFilter, FstHierarchyEntry, FstReader, FstSignalHandle, FstSignalValue, FstVarType,
};
use indicatif::ProgressBar;
use rustix::process::{Resource, Rlimit, setrlimit};
use std::fs::File;
use std::io::{self, BufReader, BufWriter, Write};
use std::os::unix::fs::FileExt;
use std::path::Path;
use std::process::{Command, Stdio};

const MAX_MEMORY: u64 = 2048 * MIB;
const CPU_SECONDS: u64 = 10;
/// A clock packs a thousandfold, so a small file may still be much work.
const BYTES_PER_FURTHER_SECOND: u64 = 1024;
const DAMAGED: &str = "this FST file is damaged or was not closed; \
                       let the simulation finish, or have it write VCD";

pub fn parse(path: &Path, sampler: Option<&mut Sampler>, progress: &ProgressBar) -> Result<Header> {
    // The decoder numbers nets in the order of declaration, as the VCD reader does.
    let nets = sampler.iter().flat_map(|it| it.nets());
    let mut decoder = Command::new(std::env::current_exe()?)
        .args(["decode-fst", "--"])
        .arg(path)
        .args(nets.map(|net| net.to_string()))
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .context("cannot start the FST decoder")?;
    // How much it will print is not known.
    progress.unset_length();
    let output = decoder.stdout.take().context("the decoder has no output")?;
    let parsed = vcd::parse(&mut Text::new(progress.wrap_read(output)), sampler);
    ensure!(decoder.wait()?.success(), DAMAGED);
    parsed
}

/// The decoder's process: the header, and the changes of `nets`.
pub fn print_as_vcd(path: &Path, nets: &[u32]) -> Result<()> {
    let file = File::open(path)?;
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
    let printed = print(file, nets, &mut BufWriter::new(io::stdout().lock()));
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

fn print(file: File, nets: &[u32], out: &mut impl Write) -> Result<()> {
    let mut reader = FstReader::open(BufReader::new(file))?;
    let header = reader.get_header();
    let zeros = i32::from(header.timescale_exponent) + 15;
    let zeros = usize::try_from(zeros).context("the timescale is below 1 fs")?;
    writeln!(out, "$timescale 1{} fs $end", "0".repeat(zeros))?;
    let mut written = Ok(());
    reader.read_hierarchy(|entry| {
        if written.is_ok() {
            written = declare(&entry, out);
        }
    })?;
    written?;
    writeln!(out, "$enddefinitions $end")?;
    if !nets.is_empty() {
        let handles = nets
            .iter()
            .map(|&it| FstSignalHandle::from_index(it as usize));
        let (mut now, mut failure) = (None, None);
        let filter = FstFilter::filter_signals(handles.collect());
        let read = reader.read_signals(&filter, |time, handle, value| {
            let mut write = || {
                if now.replace(time) != Some(time) {
                    writeln!(out, "#{time}")?;
                }
                if let FstSignalValue::String(digits) = value {
                    out.write_all(b"b")?;
                    out.write_all(digits)?;
                    writeln!(out, " {}", handle.get_index())?;
                }
                io::Result::Ok(())
            };
            write().map_err(|error| failure = Some(error))
        });
        failure.map_or(Ok(()), Err)?;
        read.map_err(|_| anyhow!(DAMAGED))?;
        if now < Some(header.end_time) {
            writeln!(out, "#{}", header.end_time)?;
        }
    }
    Ok(out.flush()?)
}

fn declare(entry: &FstHierarchyEntry, out: &mut impl Write) -> io::Result<()> {
    match entry {
        FstHierarchyEntry::Scope { name, .. } => writeln!(out, "$scope module {name} $end"),
        FstHierarchyEntry::UpScope => writeln!(out, "$upscope $end"),
        FstHierarchyEntry::Comment { string } => writeln!(out, "$comment {string} $end"),
        FstHierarchyEntry::Var {
            tpe,
            name,
            length,
            handle,
            ..
        } => {
            let has_levels = !tpe.is_real() && *tpe != FstVarType::GenericString;
            let (width, code) = (if has_levels { *length } else { 0 }, handle.get_index());
            writeln!(out, "$var wire {width} {code} {name} $end")
        }
        _ => Ok(()),
    }
}
