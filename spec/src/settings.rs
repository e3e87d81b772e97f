//! The choices that jumpers and the host's wiring make.

use crate::Error;
use std::fmt;
use std::str::FromStr;

/// An enum whose variants have the names that the command line and scripts use.
macro_rules! setting {
    ($(#[$doc:meta])* $name:ident, $what:literal, { $($(#[$about:meta])* $variant:ident = $text:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$about])* $variant,)+
        }

        impl $name {
            #[doc(hidden)]
            pub const ALL: [$name; [$($text),+].len()] = [$($name::$variant),+];

            /// Its name on the command line.
            pub const fn name(self) -> &'static str {
                match self {
                    $($name::$variant => $text,)+
                }
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }

        impl FromStr for $name {
            type Err = Error;
            fn from_str(text: &str) -> Result<Self, Error> {
                let found = Self::ALL.into_iter().find(|it| it.name().eq_ignore_ascii_case(text));
                found.ok_or_else(|| {
                    Error::new(format!("unknown {} {text:?}; use one of: {}", $what, [$($text),+].join(", ")))
                })
            }
        }
    };
}

setting!(
    /// The way by which the host sends. The module listens to both.
    Port, "port", {
    /// The eight-bit bus.
    Parallel = "parallel",
    /// The UART, or the Vorne's clocked input.
    Serial = "serial",
});

setting!(
    /// The Century's interface jumpers.
    Bus, "bus", {
    /// WR and RD strobes, as on an 8041.
    Intel = "intel",
    /// E and R/W, as on a 6821.
    Motorola = "motorola",
    /// HD44780 instructions, without the interface converter.
    Lcd = "lcd",
    /// HD44780 instructions, with the interface converter.
    LcdConverter = "lcd-converter",
});

setting!(
    /// The serial input's parity bit.
    Parity, "parity", {
    /// No parity bit.
    None = "none",
    /// An even number of ones.
    Even = "even",
    /// An odd number of ones.
    Odd = "odd",
});

setting!(
    /// The character table in which a Samsung or Noritake starts.
    StartTable, "font", {
    /// International.
    Ct0 = "ct0",
    /// Katakana.
    Ct1 = "ct1",
});

setting!(
    /// How long commands keep the module busy.
    Pace, "pace", {
    /// The datasheet's full execution times.
    Datasheet = "datasheet",
    /// No longer than the work takes.
    Fast = "fast",
});

setting!(
    /// The Vorne's input board, which sets the timing that the host must keep.
    InputBoard, "input board", {
    /// No board.
    Direct = "direct",
    /// The Schmitt-trigger board.
    Schmitt = "schmitt",
});

impl Bus {
    /// Whether the strobe is E, with R/W for the direction.
    #[doc(hidden)]
    pub const fn uses_enable(self) -> bool {
        !matches!(self, Bus::Intel)
    }

    #[doc(hidden)]
    pub const fn is_lcd(self) -> bool {
        matches!(self, Bus::Lcd | Bus::LcdConverter)
    }
}
