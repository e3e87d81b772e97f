//! Which pin of the chip goes to which line of the module: `--map`.
//!
//! A word of lines is `Inputs::bits`, with BUSY above them.

use super::chip::{Chip, PortPin};
use crate::capture::wire::{self, Wire};
use crate::wording::shell_word;
use anyhow::{Context, Result, bail, ensure};
use vfd_model::{Config, Pin, Port};

pub(super) const BUSY_LINE: u16 = 0x8000;
pub(super) const DATA_LINES: u16 = 0xFF;
/// The Vorne's serial data and clock.
const CLOCKED_LINES: u16 = 0b11;

pub(super) fn line_of(pin: Pin) -> u16 {
    match pin {
        Pin::Busy => BUSY_LINE,
        _ => pin.mask() as u16,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    Chip { pin: PortPin, inverted: bool },
    Tied { high: bool },
}

pub struct Wiring {
    chip: &'static Chip,
    /// Each single line, with its other end.
    links: Vec<(Pin, End)>,
}

impl Wiring {
    pub fn new(options: &[String], chip: &'static Chip, config: &Config) -> Result<Wiring> {
        let links = Vec::new();
        let mut wiring = Wiring { chip, links };
        for option in options {
            (wiring.add(option, config))
                .with_context(|| format!("--map {}", shell_word(option)))?;
        }
        Ok(wiring)
    }

    fn add(&mut self, option: &str, config: &Config) -> Result<()> {
        let (name, ends) = (option.split_once('=')).context("write PIN=MCU_PIN, as in wr_n=10")?;
        let name = name.trim();
        let Some(Wire::Pin(pin)) =
            Pin::from_name(name).and_then(|it| Wire::on_connector(it, config))
        else {
            let pins = Vec::from_iter(config.pins().iter().map(Pin::to_string)).join(", ");
            bail!(
                "{} has no pin {name:?}; it has: {pins}",
                config.module().name()
            )
        };
        let ends = ends.split(',').map(|it| self.end(it.trim()));
        let mut ends = ends.collect::<Result<Vec<End>>>()?;
        let lines = match pin {
            Pin::D => Vec::from_iter((0..8).map(Pin::DataBit)),
            Pin::DataBit(first) => Vec::from_iter((first..8).map(Pin::DataBit)),
            _ => vec![pin],
        };
        if let (Pin::D, &[end @ End::Tied { .. }]) = (pin, &ends[..]) {
            ends.resize(lines.len(), end);
        }
        ensure!(
            ends.len() <= lines.len(),
            "these are {} pins, and {pin} takes at most {}",
            ends.len(),
            lines.len()
        );
        (lines.into_iter().zip(ends)).try_for_each(|(line, end)| self.link(line, end))
    }

    fn end(&self, text: &str) -> Result<End> {
        let name = text.trim_start_matches(['!', '~']).trim();
        let inverted = text.starts_with(['!', '~']);
        Ok(match name.to_lowercase().as_str() {
            "high" => End::Tied { high: !inverted },
            "low" => End::Tied { high: inverted },
            _ => End::Chip {
                pin: self.chip.pin(name)?,
                inverted,
            },
        })
    }

    fn link(&mut self, line: Pin, end: End) -> Result<()> {
        ensure!(
            self.links.iter().all(|it| it.0 != line),
            "{line} is mapped twice"
        );
        match end {
            End::Chip { pin, .. } => {
                if let Some(other) = self.line_on(pin) {
                    let pin = self.chip.full_name(pin);
                    bail!("pin {pin} is mapped twice, to {other} and to {line}");
                }
            }
            End::Tied { .. } => ensure!(line != Pin::Busy, "busy is an output, and cannot be tied"),
        }
        self.links.push((line, end));
        Ok(())
    }

    /// The port that these wires suggest.
    pub fn port(&self, config: &Config) -> Port {
        let is_serial = match config.spec().has_load_strobe() {
            true => self.wired() & DATA_LINES == CLOCKED_LINES,
            false => self.has(Pin::Rxd) && !self.has(wire::strobe(config)),
        };
        if is_serial {
            Port::Serial
        } else {
            Port::Parallel
        }
    }

    /// Whether a byte has a way in.
    pub fn check(&self, config: &Config) -> Result<()> {
        let (strobe, has_uart) = (wire::strobe(config), config.spec().uart.is_some());
        if has_uart && config.port() == Port::Serial {
            ensure!(
                self.has(Pin::Rxd),
                "no pin goes to rxd; add --map rxd=1 for the chip's TX pin"
            );
            return Ok(());
        }
        let needed = [(Pin::D, "2,3,4,5,6,7,8,9"), (strobe, "10")];
        let missing = Vec::from_iter(needed.into_iter().filter(|it| !self.has(it.0)));
        let names = Vec::from_iter(missing.iter().map(|it| it.0.to_string())).join(" or ");
        let options =
            String::from_iter(missing.iter().map(|it| format!(" --map {}={}", it.0, it.1)));
        let is_open = has_uart && !config.bus().is_lcd() && self.wired() == 0;
        let serial = if is_open {
            ", or --map rxd=1 for a serial line"
        } else {
            ""
        };
        ensure!(
            missing.is_empty(),
            "no pin of the chip goes to {names}; say how it is wired, as in{options}{serial}"
        );
        Ok(())
    }

    /// Each line that goes to the chip, its pin, and whether there is an inverter between them.
    pub(super) fn wires(&self) -> impl Iterator<Item = (Pin, PortPin, bool)> {
        self.links.iter().filter_map(|&(line, end)| match end {
            End::Chip { pin, inverted } => Some((line, pin, inverted)),
            End::Tied { .. } => None,
        })
    }

    pub(super) fn line_on(&self, pin: PortPin) -> Option<Pin> {
        self.wires().find(|it| it.1 == pin).map(|it| it.0)
    }

    fn lines(&self, wanted: impl Fn(End) -> bool) -> u16 {
        let links = self.links.iter().filter(|it| wanted(it.1));
        links.fold(0, |all, it| all | line_of(it.0))
    }

    fn wired(&self) -> u16 {
        self.lines(|end| matches!(end, End::Chip { .. }))
    }

    pub(super) fn has(&self, pin: Pin) -> bool {
        self.wired() & line_of(pin) != 0
    }

    pub(super) fn inverted(&self) -> u16 {
        self.lines(|end| matches!(end, End::Chip { inverted: true, .. }))
    }

    /// The levels while the chip drives nothing.
    pub(super) fn idle(&self, config: &Config) -> u16 {
        let tied = |high| self.lines(|end| end == End::Tied { high });
        let mapped = self.lines(|_| true) & !BUSY_LINE;
        wire::idle(config, mapped.into()) as u16 & !tied(false) | tied(true)
    }

    /// Those that a parallel port needs and `--map` leaves out.
    pub(super) fn missing_data_lines(&self, config: &Config) -> Vec<Pin> {
        let mapped = self.lines(|_| true);
        let is_missing = |pin: &Pin| config.port() == Port::Parallel && mapped & line_of(*pin) == 0;
        (0..8).map(Pin::DataBit).filter(is_missing).collect()
    }

    /// Each line, with its other end as `--map` takes it.
    pub(super) fn options(&self) -> Vec<(String, String)> {
        let name = |end| match end {
            End::Chip { pin, inverted } => "!".repeat(inverted.into()) + &self.chip.short_name(pin),
            End::Tied { high } => if high { "high" } else { "low" }.into(),
        };
        (self
            .links
            .iter()
            .map(|&(line, end)| (line.to_string(), name(end))))
        .collect()
    }
}
