//! Value change dumps, as simulators and analysers really write them.

use super::text::{Text, decode};
use super::units::{self, Step};
use super::{Header, Hints, Kind, Origin, Signal, excerpt, title, volts};
use super::{MAX_NAME_BYTES, MAX_SIGNALS, SIGNALTAP_TIMES};
use crate::capture::levels::Sampler;
use crate::trace::Label;
use anyhow::{Context, Result, bail, ensure};
use std::collections::HashMap;
use std::sync::Arc;

/// Any of these near the start marks a file as VCD.
pub const KEYWORDS: [&[u8]; 6] = [
    b"$date",
    b"$version",
    b"$comment",
    b"$timescale",
    b"$scope",
    b"$var",
];
/// What Vivado's ILA adds to the probes.
const ILA_MARKERS: [&str; 3] = ["_TRIGGER", "_WINDOW", "_GAP"];
/// The words of a section after these are skipped.
const KEPT_WORDS: usize = 64;

/// Finds the net of an identifier code.
struct Nets {
    /// Indexed by codes of one or two bytes, which spares most files the hashing.
    short: Vec<Option<u32>>,
    all: HashMap<Vec<u8>, u32>,
}

impl Nets {
    fn slot(code: &[u8]) -> Option<usize> {
        match *code {
            [only] => Some(only.into()),
            [first, second] => Some(u16::from_le_bytes([first, second]).into()),
            _ => None,
        }
    }

    fn declare(&mut self, code: &[u8]) -> usize {
        let next = self.all.len() as u32;
        let net = *self.all.entry(code.into()).or_insert(next);
        if let Some(slot) = Nets::slot(code) {
            self.short[slot] = Some(net);
        }
        net as usize
    }

    #[inline]
    fn find(&self, code: &[u8]) -> Option<usize> {
        let net = Nets::slot(code).map_or_else(|| self.all.get(code).copied(), |it| self.short[it]);
        net.map(|net| net as usize)
    }

    fn could_go_on(&self, code: &[u8]) -> bool {
        (self.all.keys()).any(|it| it.len() > code.len() && it.starts_with(code))
    }
}

/// How the changes are to be read.
struct Body {
    nets: Nets,
    step: Step,
    /// sigrok-cli 0.7 prints the values of analogue channels between them.
    has_stray_volts: bool,
}

/// The program that wrote the file, as far as it matters.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Tool {
    Sigrok,
    Vivado,
    Quartus,
    Simulator,
    Unknown,
}

impl Tool {
    fn of_version(version: &str) -> Tool {
        let version = version.to_lowercase();
        let has = |names: &[&str]| names.iter().any(|it| version.contains(it));
        match () {
            _ if has(&["sigrok"]) => Tool::Sigrok,
            _ if has(&["vivado", "chipscopy"]) => Tool::Vivado,
            _ if has(&["quartus"]) => Tool::Quartus,
            _ if has(&["icarus", "verilat", "ghdl", "modelsim", "questa"]) => Tool::Simulator,
            _ => Tool::Unknown,
        }
    }
}

pub fn parse(text: &mut Text, hints: &Hints, sampler: Option<&mut Sampler>) -> Result<Header> {
    let mut nets = Nets {
        short: vec![None; 1 << u16::BITS],
        all: HashMap::new(),
    };
    let (mut header, timescale, tool) = header(text, &mut nets)?;
    let is_ila = is_ila(&header.signals, tool);
    if is_ila {
        (header.signals).retain(|it| !ILA_MARKERS.contains(&it.name.as_str()));
    }
    let signals = &header.signals;
    let is_of_a_design = |it: &Signal| it.width() > 1 || it.scope != signals[0].scope;
    header.origin = match tool {
        _ if is_ila => Origin::Fpga,
        Tool::Quartus => Origin::Fpga,
        Tool::Sigrok => Origin::Probes,
        Tool::Unknown if !signals.iter().any(is_of_a_design) => Origin::Probes,
        _ => Origin::Simulator,
    };
    let step = match (hints.step(None)?, timescale) {
        (Some(step), _) => step,
        // It writes a step a sample, and calls that 1 ps.
        _ if is_ila => (hints.sample_step(None)).context("this is from Vivado's ILA")?,
        (None, Some(step)) => {
            (header.notes).extend((tool == Tool::Quartus).then(|| SIGNALTAP_TIMES.into()));
            step
        }
        (None, None) => {
            let note =
                "the file has no $timescale, so a step is taken as 1 ns; --time-unit sets another";
            header.notes.push(note.into());
            Step::NANOSECOND
        }
    };
    if is_ila {
        header.sample_period = Some(step.period());
    }
    if let Some(sampler) = sampler {
        let body = Body {
            nets,
            step,
            has_stray_volts: tool == Tool::Sigrok,
        };
        changes(text, &body, sampler)?;
    }
    Ok(header)
}

fn is_ila(signals: &[Signal], tool: Tool) -> bool {
    let has = |name: &&str| signals.iter().any(|it| it.name == *name);
    match tool {
        Tool::Vivado => signals.iter().all(|it| it.scope.starts_with("dut.")),
        Tool::Unknown => ILA_MARKERS[..2].iter().all(has),
        _ => false,
    }
}

/// The words up to `$end`.
fn section(text: &mut Text) -> Result<Vec<String>> {
    let mut words = Vec::new();
    while let Some(word) = text.word()? {
        let (word, ends) = match word.len().checked_sub(b"$end".len()) {
            Some(at) if word[at..].eq_ignore_ascii_case(b"$end") => (&word[..at], true),
            _ => (word, false),
        };
        if !word.is_empty() && words.len() < KEPT_WORDS {
            words.push(decode(&word[..word.len().min(MAX_NAME_BYTES)]).into());
        }
        if ends {
            break;
        }
    }
    Ok(words)
}

fn header(text: &mut Text, nets: &mut Nets) -> Result<(Header, Option<Step>, Tool)> {
    let (mut header, mut step, mut tool) = (Header::default(), None, Tool::Unknown);
    let mut scopes: Vec<Arc<str>> = Vec::new();
    let mut declarations = 0;
    loop {
        let keyword = text.word()?.map(<[u8]>::to_ascii_lowercase).context(
            "the file ends before `$enddefinitions`, so it holds no levels; export it again",
        )?;
        // sigrok-cli prints lines of its own before the header.
        if !keyword.starts_with(b"$") || keyword == b"$end" {
            continue;
        }
        if keyword == b"$dumpvars" {
            break;
        }
        let words = section(text)?;
        let scope = scopes.last().cloned().unwrap_or_default();
        match &keyword[..] {
            b"$enddefinitions" => break,
            b"$scope" => {
                let name = words.get(1..).unwrap_or_default().join(" ");
                ensure!(
                    scope.len() + name.len() < MAX_NAME_BYTES,
                    "this scope's path is longer than the limit of {MAX_NAME_BYTES} bytes"
                );
                let dot = if name.is_empty() { "" } else { "." };
                scopes.push(format!("{scope}{name}{dot}").into());
            }
            b"$upscope" => drop(scopes.pop()),
            b"$var" => header.signals.extend(variable(&words, &scope, nets)?),
            b"$timescale" => step = Some(timescale(&words.concat())?),
            b"$version" => tool = Tool::of_version(&words.concat()),
            b"$comment" => {
                let comment = words.join(" ").replace('\u{A0}', " ");
                header.label = header.label.or(Label::parse(&comment));
                if let Some((_, rate)) = comment.split_once(" channels at ") {
                    header.sample_period = units::rate(rate).map(|it| Step::of_hertz(it).period());
                }
            }
            _ => {}
        }
        declarations += usize::from(matches!(&keyword[..], b"$var" | b"$scope"));
        ensure!(
            declarations <= MAX_SIGNALS,
            "there are more signals than the limit of {MAX_SIGNALS}; dump only the display's scope"
        );
    }
    Ok((header, step, tool))
}

fn timescale(text: &str) -> Result<Step> {
    Step::parse(text)
        .with_context(|| format!("{text:?} is not a timescale; write one such as `1 ns`"))
}

/// None for a variable without levels or volts.
fn variable(words: &[String], scope: &Arc<str>, nets: &mut Nets) -> Result<Option<Signal>> {
    let form = "a variable must read `$var wire WIDTH CODE NAME $end`";
    let [kind, width, code, name @ ..] = words else {
        bail!(form)
    };
    let width: u32 = width.parse().ok().context(form)?;
    let net = nets.declare(code.as_bytes());
    let kind = kind.to_lowercase();
    if width == 0 || ["string", "event", "realtime"].contains(&kind.as_str()) {
        return Ok(None);
    }
    let name = name.join(" ").replace(" [", "[");
    let name = name.trim_start_matches('\\');
    if kind.contains("real") {
        let kind = Kind::Volts;
        return Ok(Some(Signal {
            kind,
            ..Signal::new(scope, name, (0, 0), net)
        }));
    }
    let usual = (i64::from(width) - 1, 0);
    let (name, range) = title::split_range(name).unwrap_or((name, usual));
    let fits = range.0.abs_diff(range.1) + 1 == u64::from(width);
    Ok(Some(Signal::new(
        scope,
        name,
        if fits { range } else { usual },
        net,
    )))
}

fn changes(text: &mut Text, body: &Body, sampler: &mut Sampler) -> Result<()> {
    let (nets, mut value, mut code) = (&body.nets, Vec::new(), Vec::new());
    while let Some(word) = text.word()? {
        value.clear();
        code.clear();
        match word[0] {
            b'#' => {
                let ps = picoseconds(&word[1..], body.step).with_context(|| {
                    format!("{} is not a time; expected one such as #100", excerpt(word))
                });
                match ps.and_then(|ps| sampler.move_to(ps)) {
                    Ok(flow) if flow.is_break() => break,
                    Err(_) if text.is_cut() => sampler.note_cut(),
                    moved => drop(moved?),
                }
                continue;
            }
            b'$' => {
                if word.eq_ignore_ascii_case(b"$comment") || word == b"$attrbegin" {
                    section(text)?;
                }
                continue;
            }
            b'b' | b'B' | b's' | b'S' => {
                if word[0].eq_ignore_ascii_case(&b'b') {
                    value.extend(&word[1..]);
                }
                code.extend(text.word()?.unwrap_or_default());
            }
            b'r' | b'R' => {
                let real = volts::parse(&word[1..], 1.0);
                code.extend(text.word()?.unwrap_or_default());
                if let Some((net, real)) = nets.find(&code).zip(real) {
                    sampler.volts(net, real)?;
                }
            }
            // Most words are of this kind.
            digit @ (b'0' | b'1') if word.len() == 2 => {
                let only = [word[1]];
                if let Some(net) = nets.find(&only).filter(|_| !text.is_cut()) {
                    sampler.change(net, &[digit])?;
                    continue;
                }
                value.push(digit);
                code.extend(only);
            }
            digit if b"01xzuwlh-".contains(&digit.to_ascii_lowercase()) => {
                value.push(digit);
                code.extend(&word[1..]);
                if code.is_empty() {
                    code.extend(text.word()?.unwrap_or_default());
                }
            }
            _ => {
                let word = excerpt(word);
                ensure!(
                    body.skips_stray_volts(text)?,
                    "{word} is neither a time nor a value; the file is damaged here"
                );
                continue;
            }
        }
        match nets.find(&code) {
            Some(_) if text.is_cut() && nets.could_go_on(&code) => sampler.note_cut(),
            Some(net) => sampler.change(net, &value)?,
            None if text.is_cut() || code.is_empty() => sampler.note_cut(),
            None => ensure!(
                body.skips_stray_volts(text)?,
                "no `$var` declares the code {}; the file is damaged here",
                excerpt(&code)
            ),
        }
    }
    Ok(())
}

impl Body {
    /// Whether this line is one such as `A0: 3.09 V DC`, which is then passed over.
    #[cold]
    fn skips_stray_volts(&self, text: &mut Text) -> Result<bool> {
        let is_unit = |word: &str| word.ends_with('V') && word.chars().count() <= 2;
        Ok(self.has_stray_volts && decode(text.rest_of_line()?).split(' ').any(is_unit))
    }
}

#[inline]
fn picoseconds(steps: &[u8], step: Step) -> Option<i128> {
    let add = |sum: u64, &digit: &u8| {
        let digit = digit.checked_sub(b'0').filter(|&it| it < 10)?;
        sum.checked_mul(10)?.checked_add(digit.into())
    };
    match steps.iter().try_fold(0, add) {
        Some(whole) if !steps.is_empty() => step.count(whole.into()),
        _ => step.times(steps),
    }
}
