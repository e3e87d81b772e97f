//! Which signal of a capture stands for which pin.

use super::levels::Tap;
use super::names;
use super::read::{Header, Recording, Signal};
use super::survey;
use super::wire::{self, DATA, Wire, mask};
use crate::wording::shell_word;
use anyhow::{Context, Result, anyhow, bail, ensure};
use vfd_model::{Config, Pin, Port};

const SERIAL_NAMES: [&str; 6] = ["rx", "tx", "txd", "serial", "uart", "sout"];
/// The Vorne's clocked input, as an SPI master names it.
const CLOCKED_NAMES: [(u8, &[&str]); 2] = [
    (0, &["data", "sdata", "sdi", "sdo", "mosi", "din"]),
    (1, &["sclk", "sck", "clk", "clock"]),
];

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
             or map d0 to d7 one by one"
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
        mapping.add_by_name(&recording.header, config)?;
        mapping.complete(recording, config, port)?;
        mapping.links.sort_by_key(|link| link.wire.first_bit());
        Ok(mapping)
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
        ensure!(
            self.connected() & wire.mask() == 0,
            "{wire} is mapped twice"
        );
        let link = match (
            select(signals, wire, source)?,
            source.to_lowercase().as_str(),
        ) {
            (Some(link), _) => link,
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

    /// The clearest name wins, then the one beside the strobe, then the outermost.
    fn add_by_name(&mut self, header: &Header, config: &Config) -> Result<()> {
        let signals = || header.signals.iter();
        // In a host's design, `d_oe` and `d_out` would be the host's own.
        let core = signals().find(|it| it.name.eq_ignore_ascii_case("hv_enable_n"));
        let inner = Wire::inner().chain([Wire::Pin(Pin::Busy)]);
        let inner: Vec<(String, Wire)> = inner.map(|it| (it.to_string(), it)).collect();
        let inner = |signal: &Signal| {
            let is_ours = header.label.is_some() || core.is_some_and(|it| it.scope == signal.scope);
            let (_, wire) = (inner.iter()).find(|it| it.0.eq_ignore_ascii_case(&signal.name))?;
            (is_ours && signal.width() == u64::from(wire.width())).then_some((*wire, 0))
        };
        let mut found: Vec<(&Signal, Wire, u8)> = signals()
            .filter(|signal| self.is_free(signal))
            .filter_map(|signal| {
                let (wire, faintness) = inner(signal).or_else(|| names::meaning(signal, config))?;
                Some((signal, wire, faintness))
            })
            .collect();
        let strobe = Wire::Pin(wire::strobe(config));
        let rank =
            |&(signal, _, faintness): &(&Signal, Wire, u8)| (faintness, names::depth(signal));
        let home = found
            .iter()
            .filter(|it| it.1 == strobe)
            .min_by_key(|it| rank(it));
        let home = home.map(|it| it.0.scope.clone());
        let away = |it: &(&Signal, Wire, u8)| it.1 != strobe && home.as_ref() != Some(&it.0.scope);
        found.sort_by_cached_key(|it| (it.2, away(it), names::depth(it.0)));
        for (index, best) in found.iter().enumerate() {
            let &(signal, wire, _) = best;
            if self.connected() & wire.mask() != 0 {
                continue;
            }
            let is_rival = |it: &&(&Signal, Wire, u8)| {
                (it.1, rank(it), away(it)) == (wire, rank(best), away(best))
                    && it.0.net != signal.net
            };
            if let Some(rival) = found[index..].iter().find(is_rival) {
                let (one, other) = (signal.path(), rival.0.path());
                let option = shell_word(&format!("{wire}={one}"));
                bail!("{wire} could be {one} or {other}; choose, as in --map {option}");
            }
            self.links.push(Link::new(wire, signal, None, false)?);
        }
        if strobe == Wire::Pin(Pin::Ld) && self.recorded() & DATA & !0b11 == 0 {
            for (bit, names) in CLOCKED_NAMES {
                let called = |name: &&str| signals().find(|it| names::is_called(it, &[name]));
                let pin = Pin::DataBit(bit);
                if let Some(signal) = names.iter().find_map(called).filter(|_| !self.has(pin)) {
                    (self.links).push(Link::new(Wire::Pin(pin), signal, None, false)?);
                }
            }
        }
        Ok(())
    }

    /// Makes sure that there is a way in, and looks for a serial line if there is none.
    fn complete(
        &mut self,
        recording: &Recording,
        config: &Config,
        port: Option<Port>,
    ) -> Result<()> {
        let strobe = wire::strobe(config);
        let has_uart = Wire::on_connector(Pin::Rxd, config).is_some() && !config.bus().is_lcd();
        let has_bus = self.has(strobe) && self.has(Pin::D);
        let mut bus_lacks = vec![strobe, Pin::D];
        bus_lacks.retain(|&pin| !self.has(pin));
        let is_given = |link: &Link| link.is_given && link.wire.mask() & (DATA | mask(strobe)) != 0;
        let wants_bus = match port {
            _ if !has_uart => true,
            Some(port) => port == Port::Parallel,
            None => self.has(strobe) || self.links.iter().any(is_given),
        };
        if wants_bus {
            ensure!(has_bus, lacks(&bus_lacks, recording, config));
            return Ok(());
        }
        if !has_bus {
            // An analyser's channels are called D0 to D7 whatever they carry.
            (self.links).retain(|link| link.is_given || link.wire.mask() & DATA == 0);
        }
        if self.has(Pin::Rxd) {
            return Ok(());
        }
        let mut lines: Vec<&Signal> = recording.header.signals.iter().collect();
        lines.retain(|it| it.width() == 1 && self.is_free(it));
        lines.sort_by_key(|it| (it.net, names::depth(it)));
        lines.dedup_by_key(|it| it.net);
        if lines.iter().any(|it| names::is_called(it, &SERIAL_NAMES)) {
            lines.retain(|it| names::is_called(it, &SERIAL_NAMES));
        } else if port.is_none() && recording.header.signals.iter().any(|it| it.width() >= 8) {
            // Beside a bus, a lone line is more likely its strobe.
            return Err(lacks(&bus_lacks, recording, config));
        }
        if lines.len() > 1 {
            lines = survey::active(recording, &lines)?;
        }
        let missing = match port {
            None if lines.len() > 2 => bus_lacks,
            _ => vec![Pin::Rxd],
        };
        let [line] = lines[..] else {
            return Err(lacks(&missing, recording, config));
        };
        (self.links).push(Link::new(Wire::Pin(Pin::Rxd), line, None, false)?);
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
            if let Some(signal) = names::find(signals, name)? {
                let indices = indices.filter(|&it| it != signal.range);
                return Link::new(wire, signal, indices, inverted).map(Some);
            }
        }
    }
    Ok(None)
}

fn lacks(missing: &[Pin], recording: &Recording, config: &Config) -> anyhow::Error {
    let signals = &recording.header.signals;
    let names: Vec<String> = missing.iter().map(Pin::to_string).collect();
    let options: String = names
        .iter()
        .map(|it| format!(" --map {it}=SIGNAL"))
        .collect();
    let mut fix = format!("Add{options}");
    if missing.contains(&Pin::D) {
        fix += " (or d0=SIGNAL to d7=SIGNAL for single lines)";
    }
    let has_enable = signals.iter().any(|it| names::is_called(it, &["e", "en"]));
    if has_enable && config.spec().has_bus_jumpers() && !config.bus().uses_enable() {
        fix += ", or for the E strobe --bus motorola, lcd or lcd-converter";
    } else if !missing.contains(&Pin::Rxd) && Wire::on_connector(Pin::Rxd, config).is_some() {
        fix += ", or for a serial line --port serial --map rxd=SIGNAL";
    }
    anyhow!(
        "{}: cannot tell which signal is {}.\nThe signals are: {}\n{fix}",
        recording.name,
        names.join(" and which is "),
        names::list(signals)
    )
}
