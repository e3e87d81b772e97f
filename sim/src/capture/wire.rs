//! What a capture's signals can stand for, and where each is kept in [`Levels`](super::levels::Levels).

use std::fmt;
use vfd_model::{Config, Inputs, Outputs, Pin};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wire {
    Pin(Pin),
    /// An entry of [`Outputs::PORTS`] that is not on the connector.
    Port(&'static (&'static str, u32, u32)),
    /// The three of a trace's `replay` group.
    HiddenData,
    PowerCycle,
    Fast,
    /// The reset of a core whose connector has none. Its name keeps a host's own reset from mapping to it.
    CoreReset,
}

/// The connector's one-bit inputs, which follow the data lines.
const CONTROLS: [Pin; 7] = [
    Pin::CsN,
    Pin::A0,
    Pin::WrN,
    Pin::RdN,
    Pin::Ld,
    Pin::Rxd,
    Pin::ResetN,
];
const FIRST_OUTPUT: u32 = 32;

pub const DATA: u64 = 0xFF;
pub const D_OUT: u64 = DATA << FIRST_OUTPUT;
pub const D_OE: u64 = 1 << (FIRST_OUTPUT + 8);
pub const BUSY: u64 = 1 << (FIRST_OUTPUT + 9);
pub const TUBE: u64 = 0x7F << (FIRST_OUTPUT + 11);

pub fn mask(pin: Pin) -> u64 {
    Wire::Pin(pin).mask()
}

impl Wire {
    /// Those that are no pin of a connector.
    pub fn inner() -> impl Iterator<Item = Wire> {
        let ports = Outputs::PORTS.iter().map(Wire::Port);
        let is_checked = |wire: &Wire| wire.mask() & (D_OUT | D_OE | TUBE) != 0;
        (ports.filter(is_checked)).chain([
            Wire::HiddenData,
            Wire::PowerCycle,
            Wire::Fast,
            Wire::CoreReset,
        ])
    }

    /// The module's pin on the same wire as this one, under its name on this bus.
    pub fn on_connector(pin: Pin, config: &Config) -> Option<Wire> {
        let pins = config.module().pins(config.bus());
        let same = pins.iter().find(|&&it| mask(it) == mask(pin));
        let line = matches!(pin, Pin::DataBit(_)).then_some(pin);
        line.or(same.copied()).map(Wire::Pin)
    }

    #[inline]
    pub fn first_bit(self) -> u32 {
        match self {
            Wire::Pin(Pin::D) => 0,
            Wire::Pin(Pin::DataBit(bit)) => bit.into(),
            Wire::Pin(Pin::CsN) => 8,
            Wire::Pin(Pin::A0 | Pin::Rs) => 9,
            Wire::Pin(Pin::WrN | Pin::Rw) => 10,
            Wire::Pin(Pin::RdN | Pin::E) => 11,
            Wire::Pin(Pin::Ld) => 12,
            Wire::Pin(Pin::Rxd) => 13,
            Wire::Pin(Pin::ResetN) | Wire::CoreReset => 14,
            Wire::PowerCycle => 15,
            Wire::HiddenData => 16,
            Wire::Fast => 24,
            Wire::Pin(_) => BUSY.trailing_zeros(),
            Wire::Port(&(_, bit, _)) => FIRST_OUTPUT + bit,
        }
    }

    #[inline]
    pub fn width(self) -> u32 {
        match self {
            Wire::Pin(Pin::D) | Wire::HiddenData => 8,
            Wire::Port(&(_, _, width)) => width,
            _ => 1,
        }
    }

    #[inline]
    pub fn mask(self) -> u64 {
        ((1 << self.width()) - 1) << self.first_bit()
    }
}

impl fmt::Display for Wire {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Wire::Pin(pin) => return pin.fmt(f),
            Wire::Port((name, ..)) => name,
            Wire::HiddenData => "d_hidden",
            Wire::PowerCycle => "power_cycle",
            Wire::Fast => "cfg_fast",
            Wire::CoreReset => "vfd_core_reset_n",
        })
    }
}

#[inline]
pub fn inputs(word: u64) -> Inputs {
    let mut inputs = Inputs::default();
    inputs.d = word as u8;
    for pin in CONTROLS {
        inputs.set(pin, word & mask(pin) != 0);
    }
    inputs
}

pub fn outputs(word: u64) -> Outputs {
    Outputs::from_bits((word >> FIRST_OUTPUT) as u32)
}

/// The levels of wires that nobody drives. One that is not `connected` at all is as a host
/// without it would tie it: selected, and writing.
pub fn idle(config: &Config, connected: u64) -> u64 {
    let has_enable = config.bus().uses_enable();
    let (mut high, mut tied) = (mask(Pin::Rxd) | mask(Pin::ResetN), 0);
    high |= mask(Pin::CsN) | mask(Pin::WrN);
    if connected & mask(strobe(config)) != 0 {
        tied |= mask(Pin::CsN) | if has_enable { mask(Pin::Rw) } else { 0 };
    }
    if !has_enable {
        high |= mask(Pin::RdN);
    }
    high & !(tied & !connected)
}

/// The pin without which the bus carries nothing.
pub fn strobe(config: &Config) -> Pin {
    let pins = config.module().pins(config.bus());
    let mut strobes = [Pin::Ld, Pin::E].into_iter();
    strobes.find(|it| pins.contains(it)).unwrap_or(Pin::WrN)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_masks_are_those_of_the_outputs() {
        let names = |mask| -> Vec<_> {
            let set = outputs(mask).ports().filter(|port| port.1 != 0);
            set.map(|port| port.0).collect()
        };
        assert_eq!(names(D_OUT | D_OE), ["d_out", "d_oe"]);
        assert_eq!(names(BUSY), ["busy"]);
        assert_eq!(names(TUBE).len(), 7);
        assert!(!names(TUBE).contains(&"bell"));
    }
}
