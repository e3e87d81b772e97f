//! Value change dumps, as simulators and sigrok really write them.

use super::text::Text;
use super::{Header, MAX_NAME_BYTES, MAX_SIGNALS, Signal, excerpt, number};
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
const FS_PER_PS: i128 = 1000;
const FS_PER_NS: i128 = 1_000_000;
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

pub fn parse(text: &mut Text, sampler: Option<&mut Sampler>) -> Result<Header> {
    let mut nets = Nets {
        short: vec![None; 1 << u16::BITS],
        all: HashMap::new(),
    };
    let (header, fs_per_step) = header(text, &mut nets)?;
    if let Some(sampler) = sampler {
        changes(text, &nets, fs_per_step, sampler)?;
    }
    Ok(header)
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
            words.push(String::from_utf8_lossy(&word[..word.len().min(MAX_NAME_BYTES)]).into());
        }
        if ends {
            break;
        }
    }
    Ok(words)
}

fn header(text: &mut Text, nets: &mut Nets) -> Result<(Header, i128)> {
    let (mut header, mut fs_per_step) = (Header::default(), None);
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
            b"$var" => header.signals.extend(variable(&words, scope, nets)?),
            b"$timescale" => fs_per_step = Some(timescale(&words.concat())?),
            b"$comment" => {
                let comment = words.join(" ");
                header.label = header.label.or(Label::parse(&comment));
                if let Some((_, rate)) = comment.split_once(" channels at ") {
                    header.sample_period = number::rate(rate).map(number::period);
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
    if fs_per_step.is_none() {
        (header.notes).push("the file has no $timescale; a step is taken as 1 ns".into());
    }
    Ok((header, fs_per_step.unwrap_or(FS_PER_NS)))
}

fn timescale(text: &str) -> Result<i128> {
    let (count, unit) = number::split_unit(text);
    let fs = number::unit(unit).and_then(|scale| number::decimal(count, scale + 3));
    fs.filter(|&fs| fs > 0)
        .with_context(|| format!("{text:?} is not a timescale; write one such as `1 ns`"))
}

/// None for a variable without levels.
fn variable(words: &[String], scope: Arc<str>, nets: &mut Nets) -> Result<Option<Signal>> {
    let form = "a variable must read `$var wire WIDTH CODE NAME $end`";
    let [kind, width, code, name @ ..] = words else {
        bail!(form)
    };
    let width: u32 = width.parse().ok().context(form)?;
    let net = nets.declare(code.as_bytes());
    let kind = kind.to_lowercase();
    if width == 0 || kind.contains("real") || ["string", "event"].contains(&kind.as_str()) {
        return Ok(None);
    }
    let name = name.join(" ").replace(" [", "[");
    let name = name.trim_start_matches('\\');
    let declared = || {
        let (bare, range) = name.strip_suffix(']')?.rsplit_once('[')?;
        let (first, last) = range.split_once(':')?;
        let index = |text: &str| text.trim().parse::<i32>().ok().map(i64::from);
        Some((bare, (index(first)?, index(last)?)))
    };
    let usual = (i64::from(width) - 1, 0);
    let (name, range) = declared().unwrap_or((name, usual));
    let fits = range.0.abs_diff(range.1) + 1 == u64::from(width);
    Ok(Some(Signal {
        scope,
        name: name.into(),
        range: if fits { range } else { usual },
        net,
    }))
}

fn changes(text: &mut Text, nets: &Nets, fs_per_step: i128, sampler: &mut Sampler) -> Result<()> {
    let (mut value, mut code) = (Vec::new(), Vec::new());
    while let Some(word) = text.word()? {
        value.clear();
        code.clear();
        match word[0] {
            b'#' => {
                let ps = picoseconds(&word[1..], fs_per_step).with_context(|| {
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
            b'b' | b'B' | b'r' | b'R' | b's' | b'S' => {
                if word[0].eq_ignore_ascii_case(&b'b') {
                    value.extend(&word[1..]);
                }
                code.extend(text.word()?.unwrap_or_default());
            }
            digit if b"01xzuwlh-".contains(&digit.to_ascii_lowercase()) => {
                value.push(digit);
                code.extend(&word[1..]);
                if code.is_empty() {
                    code.extend(text.word()?.unwrap_or_default());
                }
            }
            _ => bail!(
                "{} is neither a time nor a value; the file is damaged here",
                excerpt(word)
            ),
        }
        match nets.find(&code) {
            Some(_) if text.is_cut() && nets.could_go_on(&code) => sampler.note_cut(),
            Some(net) => sampler.change(net, &value)?,
            None if text.is_cut() || code.is_empty() => sampler.note_cut(),
            None => bail!(
                "no `$var` declares the code {}; the file is damaged here",
                excerpt(&code)
            ),
        }
    }
    Ok(())
}

#[inline]
fn picoseconds(steps: &[u8], fs_per_step: i128) -> Option<i128> {
    let add = |sum: u64, &digit: &u8| {
        let digit = digit.checked_sub(b'0').filter(|&it| it < 10)?;
        sum.checked_mul(10)?.checked_add(digit.into())
    };
    let fs = match steps.iter().try_fold(0, add) {
        Some(whole) if !steps.is_empty() => i128::from(whole).checked_mul(fs_per_step)?,
        _ => number::decimal(steps, 3)?.checked_mul(fs_per_step)? / 1000,
    };
    Some(fs.checked_add(FS_PER_PS / 2)? / FS_PER_PS)
}
