//! The pins of the core. `docs/timing-contract.md` says what each does.

use crate::Bus;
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

impl Inputs {
    /// Sets a pin's level: all eight lines for [`Pin::D`], and nothing for [`Pin::Busy`].
    pub fn set(&mut self, pin: Pin, high: bool) {
        let mut set_data = |mask: u8| self.d = if high { self.d | mask } else { self.d & !mask };
        match pin {
            Pin::D => set_data(u8::MAX),
            Pin::DataBit(bit) => set_data(1u8.checked_shl(bit.into()).unwrap_or(0)),
            Pin::CsN => self.cs_n = high,
            Pin::A0 | Pin::Rs => self.a0 = high,
            Pin::WrN | Pin::Rw => self.wr_n = high,
            Pin::RdN | Pin::E => self.rd_n = high,
            Pin::Ld => self.ld = high,
            Pin::Rxd => self.rxd = high,
            Pin::ResetN => self.reset_n = high,
            Pin::Busy => {}
        }
    }

    /// These levels with only the strobes of `next`. Strobes move first, so that an input that
    /// changes at the instant of a latching edge counts as held.
    #[doc(hidden)]
    pub fn with_strobes_of(self, next: Inputs, bus: Bus) -> Inputs {
        Inputs {
            rd_n: next.rd_n,
            wr_n: if bus.uses_enable() {
                self.wr_n
            } else {
                next.wr_n
            },
            ..self
        }
    }
}

/// The levels that the core drives, packed so that comparing them is one instruction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Outputs(pub(crate) u32);

macro_rules! output_pins {
    ($($(#[$doc:meta])* $pin:ident, $mask:ident = $bit:literal;)+) => {
        impl Outputs {
            $(
                pub(crate) const $mask: u32 = 1 << $bit;

                $(#[$doc])*
                pub const fn $pin(self) -> bool {
                    self.0 & Self::$mask != 0
                }
            )+

            /// Each port's name, lowest bit in [`Outputs::bits`], and width.
            #[doc(hidden)]
            pub const PORTS: &[(&str, u32, u32)] = &[("d_out", 0, 8), $((stringify!($pin), $bit, 1)),+];
        }
    };
}

output_pins! {
    /// Whether the module drives the data lines.
    d_oe, D_OE = 8;
    /// Whether the module is busy. The Flip and the Vorne do not bring it out.
    busy, BUSY = 9;
    /// The Century's bell.
    bell, BELL = 10;
    /// The driver chain's clock.
    tube_clk, TUBE_CLK = 11;
    /// The driver chain's data.
    tube_data, TUBE_DATA = 12;
    /// The driver chain's latch, transparent while high.
    tube_latch, TUBE_LATCH = 13;
    /// Turns every driver output off while high.
    tube_blank, TUBE_BLANK = 14;
    /// Turns the high voltage on while low.
    hv_enable_n, HV_ENABLE_N = 15;
    /// One phase of the filament drive.
    filament_a_n, FILAMENT_A_N = 16;
    /// The other phase.
    filament_b_n, FILAMENT_B_N = 17;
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
        (Self::PORTS.iter())
            .map(move |&(name, at, width)| (name, self.0 >> at & ((1 << width) - 1)))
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
