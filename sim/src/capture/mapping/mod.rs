//! Which signal of a capture stands for which pin.

mod guess;
mod serial_line;

use super::levels::Tap;
use super::names;
use super::read::{Kind, Recording, Signal, title};
use super::survey::{self, Line};
use super::wire::{self, DATA, Wire, mask};
use crate::report::Entry;
use crate::wording::shell_word;
use anyhow::{Context, Result, anyhow, ensure};
use guess::Guesser;
use vfd_model::{Config, Pin, Port, Time};

const NOTES_IN_A_REFUSAL: usize = 4;

#[derive(Clone, Debug)]
pub struct Link {
    pub wire: Wire,
    /// As `--map` would take it.
    pub source: String,
    taps: Vec<Tap>,
    /// Whether the user gave it.
    is_given: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Mapping {
    pub links: Vec<Link>,
    /// Wires that `--map` ties to 0 or 1, and those of them that are high.
    tied: u64,
    tied_high: u64,
    /// Wires that `--map` leaves without a signal.
    shunned: u64,
    /// What was guessed.
    pub notes: Vec<String>,
    /// The warning that a data line has no signal.
    missing_data: Option<String>,
    /// The serial line is taken to rest until then.
    pub first_frame: Time,
}

impl Link {
    /// From the lowest of `indices` up, unless they are given the other way round.
    fn new(
        wire: Wire,
        signal: &Signal,
        indices: Option<(i64, i64)>,
        inverted: bool,
    ) -> Result<Link> {
        let (first, last) = signal.range;
        let (least, most) = (first.min(last), first.max(last));
        let (top, bottom) = indices.unwrap_or((most, least));
        let mut source = format!("{}{}", if inverted { "!" } else { "" }, signal.path());
        ensure!(
            [top, bottom].iter().all(|it| (least..=most).contains(it)),
            "{source} has only the bits {least} to {most}"
        );
        let (has, needs) = (top.abs_diff(bottom) + 1, wire.width());
        ensure!(
            has == u64::from(needs),
            "{wire} is {needs} wide and {source} is {has}; pick bits, as in wr_n=bus[2] or d=bus[7:0], \
             or map d0 to d7 one by one{}",
            if signal.kind == Kind::Word {
                ". If the column holds volts, give a --threshold"
            } else {
                ""
            }
        );
        match indices {
            Some(_) if has == 1 => source += &format!("[{top}]"),
            Some(_) => source += &format!("[{top}:{bottom}]"),
            None => {}
        }
        let tap = |bit: u32| Tap {
            net: signal.net,
            digit: (bottom + i64::from(bit) * (top - bottom).signum()).abs_diff(last) as usize,
            wire: wire.first_bit() + bit,
            inverted,
        };
        Ok(Link {
            wire,
            source,
            taps: (0..needs).map(tap).collect(),
            is_given: false,
        })
    }
}

impl Mapping {
    /// `port` is the one that the user named.
    pub fn new(
        recording: &Recording,
        config: &Config,
        given: &[String],
        port: Option<Port>,
    ) -> Result<Mapping> {
        let mut mapping = Mapping::default();
        for option in given {
            (mapping.add_given(option, &recording.header.signals, config))
                .with_context(|| format!("--map {}", shell_word(option)))?;
        }
        Guesser::complete(&mut mapping, recording, config, port)?;
        mapping.links.sort_by_key(|link| link.wire.first_bit());
        mapping.notes.extend(recording.notes_on(&mapping.taps())?);
        Ok(mapping)
    }

    pub fn warning(&self) -> Option<Entry> {
        let message = self.missing_data.clone()?;
        Some(Entry::new("missing-data-line", Time::ZERO, message))
    }

    pub fn taps(&self) -> Vec<Tap> {
        self.links.iter().flat_map(|it| it.taps.clone()).collect()
    }

    /// The wires that follow a signal.
    pub fn recorded(&self) -> u64 {
        self.connected() & !self.tied
    }

    pub fn connected(&self) -> u64 {
        self.links.iter().fold(0, |all, it| all | it.wire.mask())
    }

    /// The level of each wire while no signal says otherwise.
    pub fn idle(&self, config: &Config) -> u64 {
        wire::idle(config, self.connected()) & !self.tied | self.tied_high
    }

    /// The pins that no signal stands for.
    pub fn unconnected(&self, config: &Config) -> Vec<Pin> {
        let connected = self.connected();
        let lines = |&pin: &Pin| match pin {
            Pin::D if connected & DATA != 0 => (0..8).map(Pin::DataBit).collect(),
            _ => vec![pin],
        };
        let pins = config.pins().iter().flat_map(lines);
        pins.filter(|&pin| connected & mask(pin) == 0).collect()
    }

    fn has(&self, pin: Pin) -> bool {
        self.connected() & mask(pin) != 0
    }

    /// Whether a signal may still be found for it.
    fn is_open(&self, wire: Wire) -> bool {
        (self.connected() | self.shunned) & wire.mask() == 0
    }

    fn is_free(&self, signal: &Signal) -> bool {
        !(self.links.iter().flat_map(|it| &it.taps)).any(|tap| tap.net == signal.net)
    }

    fn add_given(&mut self, option: &str, signals: &[Signal], config: &Config) -> Result<()> {
        let (pin, source) = (option.split_once('=')).context("write PIN=SIGNAL, as in wr_n=D8")?;
        let (pin, source) = (pin.trim(), source.trim());
        let wire = (Pin::from_name(pin).and_then(|pin| Wire::on_connector(pin, config)))
            .or_else(|| Wire::inner().find(|it| it.to_string().eq_ignore_ascii_case(pin)));
        let wire = wire.with_context(|| {
            let (module, pins) = (config.module(), config.pins());
            let pins: Vec<String> = pins.iter().map(Pin::to_string).collect();
            format!(
                "{} has no pin {pin:?}; it has: {}",
                module.name(),
                pins.join(", ")
            )
        })?;
        ensure!(self.is_open(wire), "{wire} is mapped twice");
        let link = match (
            select(signals, wire, source)?,
            source.to_lowercase().as_str(),
        ) {
            (Some(link), _) => link,
            (None, "none") => {
                self.shunned |= wire.mask();
                return Ok(());
            }
            (None, level @ ("0" | "low" | "1" | "high")) => {
                let is_high = matches!(level, "1" | "high");
                self.tied |= wire.mask();
                self.tied_high |= if is_high { wire.mask() } else { 0 };
                Link {
                    wire,
                    source: if is_high { "high" } else { "low" }.into(),
                    taps: Vec::new(),
                    is_given: true,
                }
            }
            (None, _) => return Err(names::not_found(signals, source.trim_start_matches('!'))),
        };
        self.links.push(Link {
            is_given: true,
            ..link
        });
        Ok(())
    }

    /// A data line without a signal is low. That is likely wrong, unless it is the one that text can do without.
    fn look_for_missing_data(&mut self, recording: &Recording, config: &Config) -> Result<()> {
        let is_clocked = config.spec().has_load_strobe() && self.connected() & DATA == 0b11;
        let lines = (0..8)
            .map(Pin::DataBit)
            .filter(|&it| self.is_open(Wire::Pin(it)));
        let missing: Vec<String> = lines.map(|it| it.to_string()).collect();
        let Some(first) = missing.first().filter(|_| !is_clocked) else {
            return Ok(());
        };
        let (taps, signals) = (self.taps(), recording.header.signals.iter());
        let spare: Vec<&Signal> = signals
            .filter(|it| it.width() == 1 || it.kind == Kind::Word)
            .collect();
        let mut spare = Line::all_of(&spare);
        spare.retain(|line| {
            !taps
                .iter()
                .any(|it| (it.net, it.digit) == (line.signal.net, line.digit()))
        });
        spare.truncate(survey::MAX_LINES);
        let moving = survey::active(recording, &spare)?;
        // With the strobe on channel D0, D8 is bit 7, and text does not move it.
        let ninth = spare
            .iter()
            .find(|it| missing == ["d0"] && names::is_called(it.signal, &["d8"]));
        let lack = match &missing[..] {
            [only] => format!("{only} has no signal, and is taken as low"),
            _ => format!(
                "{} have no signal, and are taken as low",
                missing.join(", ")
            ),
        };
        let map = |option: String| format!("--map {}", shell_word(&option));
        let cure = match (ninth, moving.first()) {
            (Some(line), _) => format!(
                "{line} stands for no pin: if the lines are D1 to D8, add {}, and if it is d0, {}",
                map("d=D[8:1]".into()),
                map(format!("d0={line}"))
            ),
            (None, Some(line)) => {
                let names: Vec<String> = moving.iter().map(Line::to_string).collect();
                let option = map(format!("{first}={line}"));
                format!(
                    "What moves and stands for no pin: {}. Add {option} or the like",
                    names.join(", ")
                )
            }
            (None, None) if missing == ["d7"] => {
                self.notes
                    .push(format!("{lack}; --map d7=SIGNAL gives it one"));
                return Ok(());
            }
            (None, None) => format!("Add --map {first}=SIGNAL"),
        };
        self.missing_data = Some(format!(
            "{lack}. {cure}; --map {first}=low says that it is tied low"
        ));
        Ok(())
    }
}

/// Reads `NAME`, `!NAME`, `NAME[3]` or `NAME[15:8]`.
fn select(signals: &[Signal], wire: Wire, source: &str) -> Result<Option<Link>> {
    let inverse = source.strip_prefix(['!', '~']).map(|name| (name, true));
    for (name, inverted) in [(source, false)].into_iter().chain(inverse) {
        let indexed = || {
            let (name, indices) = name.strip_suffix(']')?.rsplit_once('[')?;
            let (top, bottom) = indices.split_once(':').unwrap_or((indices, indices));
            Some((name, Some((top.parse().ok()?, bottom.parse().ok()?))))
        };
        for (name, indices) in [(name, None)].into_iter().chain(indexed()) {
            for name in [name, title::without_unit(name)] {
                if let Some(signal) = names::find(signals, name)? {
                    let indices = indices.filter(|&it| it != signal.range);
                    return Link::new(wire, signal, indices, inverted).map(Some);
                }
            }
            if let Some(link) = gather(signals, wire, name, indices, inverted)? {
                let source = source.into();
                return Ok(Some(Link { source, ..link }));
            }
        }
    }
    Ok(None)
}

/// The data bus from single lines that are numbered, as `port[0]`, `D0` or `Channel 0` are.
fn gather(
    signals: &[Signal],
    wire: Wire,
    name: &str,
    indices: Option<(i64, i64)>,
    inverted: bool,
) -> Result<Option<Link>> {
    let (top, bottom) = indices.unwrap_or((7, 0));
    if wire != Wire::Pin(Pin::D) || top.abs_diff(bottom) != 7 {
        return Ok(None);
    }
    let mut taps = Vec::new();
    for bit in 0..8 {
        let index = bottom + i64::from(bit) * (top - bottom).signum();
        let spellings = [("[", "]"), ("", ""), (" ", ""), ("_", "")];
        let mut found = (spellings.iter())
            .map(|it| names::find(signals, &format!("{name}{}{index}{}", it.0, it.1)));
        let Some(signal) = found.find_map(Result::transpose).transpose()? else {
            return Ok(None);
        };
        taps.extend(Link::new(Wire::Pin(Pin::DataBit(bit)), signal, None, inverted)?.taps);
    }
    Ok(Some(Link {
        wire,
        source: String::new(),
        taps,
        is_given: true,
    }))
}

fn lacks(
    missing: &[Pin],
    recording: &Recording,
    config: &Config,
    port: Option<Port>,
) -> anyhow::Error {
    let (header, signals) = (&recording.header, &recording.header.signals);
    let names: Vec<String> = missing.iter().map(Pin::to_string).collect();
    let options: String = names
        .iter()
        .map(|it| format!(" --map {it}=SIGNAL"))
        .collect();
    let mut fix = format!("Add{options}");
    if missing.contains(&Pin::D) {
        fix += " (for single lines, d0=SIGNAL to d7=SIGNAL, or 'd=Channel[7:0]')";
    }
    let has_enable = signals.iter().any(|it| names::is_called(it, &["e", "en"]));
    if has_enable && config.spec().has_bus_jumpers() && !config.bus().uses_enable() {
        fix += ", or for the E strobe --bus motorola, lcd or lcd-converter";
    } else if port.is_none()
        && !missing.contains(&Pin::Rxd)
        && Wire::on_connector(Pin::Rxd, config).is_some()
    {
        fix += ", or for a serial line --port serial --map rxd=SIGNAL";
    }
    if signals.iter().all(|it| it.kind == Kind::Word) {
        fix += ". SIGNAL[2] is a bit of a word. If the words are bytes that a decoder wrote, export the raw data instead";
    }
    let notes = header
        .notes
        .iter()
        .chain(header.signal_notes.iter().map(|it| &it.1));
    fix.extend(
        notes
            .take(NOTES_IN_A_REFUSAL)
            .map(|it| format!("\nNote: {it}")),
    );
    anyhow!(
        "{}: cannot tell which signal is {}.\nThe signals are: {}\n{fix}",
        recording.name,
        names.join(" and which is "),
        names::list(signals)
    )
}
