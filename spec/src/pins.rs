//! The pins of the core. `docs/timing-contract.md` says what each does.

use crate::{Bus, ports};
use std::fmt;

/// A pin of a module's connector.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Pin {
    /// All eight data lines.
    D,
    /// One data line, 0 to 7.
    DataBit(u8),
    /// Chip select; Samsung's /SEL.
    CsN,
    /// Address bit 0.
    A0,
    /// Write strobe.
    WrN,
    /// Read strobe.
    RdN,
    /// Enable: the same wire as `RdN`.
    E,
    /// Read or write: the same wire as `WrN`.
    Rw,
    /// Register select: the same wire as `A0`.
    Rs,
    /// The Vorne's load strobe.
    Ld,
    /// Serial input.
    Rxd,
    /// Reset; the Vorne's POR.
    ResetN,
    /// The one output.
    Busy,
}

impl Pin {
    /// The pin with this name, ours or a datasheet's, in either case: `wr_n`, `/WR`, `SEL`, `DB3`.
    pub fn from_name(name: &str) -> Option<Pin> {
        let name = name.to_ascii_lowercase();
        let bare = name.trim_matches(['/', '~', '!', '#', '*', '\\', ' ']);
        let low_marks = [
            bare.strip_suffix("_n"),
            bare.strip_suffix('n'),
            bare.strip_prefix("n_"),
            bare.strip_prefix('n'),
        ];
        let is_low = |pin: &Pin| matches!(pin, Pin::CsN | Pin::WrN | Pin::RdN | Pin::ResetN);
        Pin::from_bare_name(bare).or_else(|| {
            low_marks
                .into_iter()
                .flatten()
                .filter_map(Pin::from_bare_name)
                .find(is_low)
        })
    }

    /// Its lines in [`Inputs::bits`]; none for an output.
    #[doc(hidden)]
    #[inline]
    pub const fn mask(self) -> u32 {
        match self {
            Pin::D => ports::D_IN.mask(),
            Pin::DataBit(bit @ 0..8) => 1 << bit,
            Pin::CsN => ports::CS_N.mask(),
            Pin::A0 | Pin::Rs => ports::A0.mask(),
            Pin::WrN | Pin::Rw => ports::WR_N.mask(),
            Pin::RdN | Pin::E => ports::RD_N.mask(),
            Pin::Ld => ports::LD.mask(),
            Pin::Rxd => ports::RXD.mask(),
            Pin::ResetN => ports::RESET_N.mask(),
            Pin::DataBit(_) | Pin::Busy => 0,
        }
    }

    fn from_bare_name(name: &str) -> Option<Pin> {
        Some(match name {
            "d" | "db" | "data" => Pin::D,
            "cs" | "sel" => Pin::CsN,
            "a0" => Pin::A0,
            "wr" | "write" => Pin::WrN,
            "rd" | "read" => Pin::RdN,
            "e" | "en" | "enable" => Pin::E,
            "rw" | "r/w" | "r_w" | "rd/wr" => Pin::Rw,
            "rs" => Pin::Rs,
            "ld" | "load" => Pin::Ld,
            "rxd" | "sin" | "t0" | "sin/t0" | "rxd/t0" => Pin::Rxd,
            "reset" | "rst" | "por" => Pin::ResetN,
            "busy" => Pin::Busy,
            _ => {
                let digits = ["data", "db", "d", "b"]
                    .iter()
                    .find_map(|it| name.strip_prefix(it))?;
                Pin::DataBit(digits.parse().ok().filter(|&bit| bit < 8)?)
            }
        })
    }
}

impl fmt::Display for Pin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Pin::DataBit(bit) => return f.pad(&format!("d{bit}")),
            Pin::D => "d",
            Pin::CsN => "cs_n",
            Pin::A0 => "a0",
            Pin::WrN => "wr_n",
            Pin::RdN => "rd_n",
            Pin::E => "e",
            Pin::Rw => "rw",
            Pin::Rs => "rs",
            Pin::Ld => "ld",
            Pin::Rxd => "rxd",
            Pin::ResetN => "reset_n",
            Pin::Busy => "busy",
        })
    }
}

/// The levels that the host drives. The default is an Intel bus at rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inputs {
    /// The data lines.
    pub d: u8,
    /// Chip select.
    pub cs_n: bool,
    /// A0, or RS.
    pub a0: bool,
    /// WR, or R/W.
    pub wr_n: bool,
    /// RD, or E.
    pub rd_n: bool,
    /// The Vorne's load strobe.
    pub ld: bool,
    /// The serial line, high at rest.
    pub rxd: bool,
    /// Reset.
    pub reset_n: bool,
}

impl Default for Inputs {
    fn default() -> Inputs {
        Inputs {
            d: 0,
            cs_n: true,
            a0: false,
            wr_n: true,
            rd_n: true,
            ld: false,
            rxd: true,
            reset_n: true,
        }
    }
}

macro_rules! input_word {
    ($($pin:ident = $port:ident),+) => {
        /// As a word of [`ports::INPUTS`].
        #[doc(hidden)]
        impl Inputs {
            #[inline]
            pub const fn bits(self) -> u32 {
                self.d as u32 $(| (self.$pin as u32) << ports::$port.lowest)+
            }

            #[inline]
            pub const fn from_bits(bits: u32) -> Inputs {
                Inputs { d: bits as u8, $($pin: ports::$port.of(bits) != 0),+ }
            }
        }
    };
}

input_word! { cs_n = CS_N, a0 = A0, wr_n = WR_N, rd_n = RD_N, ld = LD, rxd = RXD, reset_n = RESET_N }

impl Inputs {
    /// Sets a pin's level: all eight lines for [`Pin::D`], and nothing for [`Pin::Busy`].
    pub fn set(&mut self, pin: Pin, high: bool) {
        let others = self.bits() & !pin.mask();
        *self = Inputs::from_bits(others | if high { pin.mask() } else { 0 });
    }

    /// Whether a pin is high: all eight lines for [`Pin::D`], and never for [`Pin::Busy`].
    pub fn is_high(self, pin: Pin) -> bool {
        pin.mask() != 0 && self.bits() & pin.mask() == pin.mask()
    }

    /// These levels with only the strobes of `next`. Strobes move first, so that an input that
    /// changes at the instant of a latching edge counts as held.
    #[doc(hidden)]
    pub fn with_strobes_of(self, next: Inputs, bus: Bus) -> Inputs {
        let strobes = Pin::RdN.mask()
            | if bus.uses_enable() {
                0
            } else {
                Pin::WrN.mask()
            };
        Inputs::from_bits(self.bits() & !strobes | next.bits() & strobes)
    }
}

/// The levels that the core drives, packed so that comparing them is one instruction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Outputs(u32);

macro_rules! output_pins {
    ($($(#[$doc:meta])* $pin:ident, $mask:ident;)+) => {
        impl Outputs {
            $(
                #[doc(hidden)]
                pub const $mask: u32 = ports::$mask.mask();

                $(#[$doc])*
                pub const fn $pin(self) -> bool {
                    self.0 & Self::$mask != 0
                }
            )+
        }
    };
}

output_pins! {
    /// Whether the module drives the data lines.
    d_oe, D_OE;
    /// Whether the module is busy. The Flip and the Vorne do not bring it out.
    busy, BUSY;
    /// The Century's bell.
    bell, BELL;
    /// The driver chain's clock.
    tube_clk, TUBE_CLK;
    /// The driver chain's data.
    tube_data, TUBE_DATA;
    /// The driver chain's latch, transparent while high.
    tube_latch, TUBE_LATCH;
    /// Turns every driver output off while high.
    tube_blank, TUBE_BLANK;
    /// Turns the high voltage on while low.
    hv_enable_n, HV_ENABLE_N;
    /// One phase of the filament drive.
    filament_a_n, FILAMENT_A_N;
    /// The other phase.
    filament_b_n, FILAMENT_B_N;
}

impl Outputs {
    /// The byte that the module drives, or zero.
    pub const fn d_out(self) -> u8 {
        self.0 as u8
    }

    #[doc(hidden)]
    pub const fn bits(self) -> u32 {
        self.0
    }

    #[doc(hidden)]
    pub const fn from_bits(bits: u32) -> Outputs {
        Outputs(bits)
    }

    /// Each port's name and value.
    #[doc(hidden)]
    pub fn ports(self) -> impl Iterator<Item = (&'static str, u32)> {
        (ports::OUTPUTS.iter()).map(move |port| (port.name, port.of(self.0)))
    }
}

impl fmt::Debug for Outputs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.ports()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pin_reads_as_it_was_set_and_leaves_the_others() {
        let mut inputs = Inputs::default();
        inputs.set(Pin::DataBit(5), true);
        inputs.set(Pin::E, false);
        assert_eq!((inputs.d, inputs.rd_n, inputs.wr_n), (0x20, false, true));
        assert!(inputs.is_high(Pin::DataBit(5)) && inputs.is_high(Pin::Rw));
        for low in [Pin::D, Pin::RdN, Pin::Ld, Pin::Busy, Pin::DataBit(8)] {
            assert!(!inputs.is_high(low), "{low}");
        }
    }

    #[test]
    fn datasheet_names_find_their_pins() {
        for (name, pin) in [
            ("/SEL", Pin::CsN),
            ("nWR", Pin::WrN),
            ("rd_n", Pin::RdN),
            ("POR", Pin::ResetN),
            ("SIN", Pin::Rxd),
            ("EN", Pin::E),
            ("R/W", Pin::Rw),
            ("DB7", Pin::DataBit(7)),
        ] {
            assert_eq!(Pin::from_name(name), Some(pin), "{name}");
        }
        assert_eq!(Pin::from_name("d8"), None);
        assert_eq!(Pin::from_name("busy_n"), None);
    }
}
