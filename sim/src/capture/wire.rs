//! What a capture's signals can stand for, and where each is kept in [`Levels`](super::levels::Levels).

use std::fmt;
use vfd_model::{Config, Inputs, Outputs, Pin};
use vfd_spec::ports::{self, CorePort, OUTPUTS};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wire {
    Pin(Pin),
    /// An entry of [`OUTPUTS`] that is not on the connector.
    Port(&'static CorePort),
    /// The three of a trace's `replay` group.
    HiddenData,
    PowerCycle,
    Fast,
    /// The reset of a core whose connector has none. Its name keeps a host's own reset from mapping to it.
    CoreReset,
}

/// The inputs are in the low bits, as `Inputs::bits` has them.
const FIRST_OUTPUT: u32 = 32;

pub const DATA: u64 = 0xFF;
pub const D_OUT: u64 = DATA << FIRST_OUTPUT;
pub const D_OE: u64 = (Outputs::D_OE as u64) << FIRST_OUTPUT;
pub const BUSY: u64 = (Outputs::BUSY as u64) << FIRST_OUTPUT;
pub const TUBE: u64 = (ports::TUBE_PINS as u64) << FIRST_OUTPUT;

pub fn mask(pin: Pin) -> u64 {
    Wire::Pin(pin).mask()
}

impl Wire {
    /// Those that are no pin of a connector.
    pub fn inner() -> impl Iterator<Item = Wire> {
        let ports = OUTPUTS.iter().map(Wire::Port);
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
        let pins = config.pins();
        let same = pins.iter().find(|&&it| mask(it) == mask(pin));
        let line = matches!(pin, Pin::DataBit(_)).then_some(pin);
        line.or(same.copied()).map(Wire::Pin)
    }

    #[inline]
    pub fn first_bit(self) -> u32 {
        match self {
            Wire::Pin(Pin::Busy) => BUSY.trailing_zeros(),
            Wire::Pin(pin) => pin.mask().trailing_zeros(),
            Wire::CoreReset => ports::RESET_N.lowest,
            Wire::PowerCycle => 15,
            Wire::HiddenData => 16,
            Wire::Fast => 24,

            Wire::Port(port) => FIRST_OUTPUT + port.lowest,
        }
    }

    #[inline]
    pub fn width(self) -> u32 {
        match self {
            Wire::Pin(Pin::D) | Wire::HiddenData => 8,
            Wire::Port(port) => port.width,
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
            Wire::Port(port) => port.name,
            Wire::HiddenData => "d_hidden",
            Wire::PowerCycle => "power_cycle",
            Wire::Fast => "cfg_fast",
            Wire::CoreReset => "vfd_core_reset_n",
        })
    }
}

#[inline]
pub fn inputs(word: u64) -> Inputs {
    Inputs::from_bits(word as u32)
}

pub fn word(inputs: Inputs, outputs: Outputs) -> u64 {
    u64::from(inputs.bits()) | u64::from(outputs.bits()) << FIRST_OUTPUT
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
    let pins = config.pins();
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
