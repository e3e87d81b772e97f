//! The microcontrollers, and the names of their pins.

use anyhow::{Context, Result, bail, ensure};
use std::fmt;
use vfd_spec::suggestion;

/// A pin of a port, numbered eight to a port from PA0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct PortPin(pub u8);

impl PortPin {
    fn parse(name: &str) -> Option<PortPin> {
        match *name.as_bytes() {
            [b'P', port @ b'A'..=b'Z', bit @ b'0'..=b'7'] => {
                Some(PortPin((port - b'A') * 8 + bit - b'0'))
            }
            _ => None,
        }
    }

    fn list(names: &str) -> impl Iterator<Item = PortPin> {
        names.split(' ').filter_map(PortPin::parse)
    }
}

impl fmt::Display for PortPin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "P{}{}", char::from(b'A' + self.0 / 8), self.0 % 8)
    }
}

#[derive(Debug)]
struct Pinout {
    /// By their Arduino numbers.
    numbered: &'static str,
    first_analog: usize,
    /// Those that the boards do not bring out.
    others: &'static str,
    /// Each UART's output.
    transmitters: &'static str,
    /// MOSI and SCK.
    spi: &'static str,
}

const UNO: Pinout = Pinout {
    numbered: "PD0 PD1 PD2 PD3 PD4 PD5 PD6 PD7 PB0 PB1 PB2 PB3 PB4 PB5 PC0 PC1 PC2 PC3 PC4 PC5",
    first_analog: 14,
    others: "PB6 PB7 PC6",
    transmitters: "PD1",
    spi: "PB3 PB5",
};

const MEGA: Pinout = Pinout {
    numbered: "PE0 PE1 PE4 PE5 PG5 PE3 PH3 PH4 PH5 PH6 PB4 PB5 PB6 PB7 PJ1 PJ0 PH1 PH0 PD3 PD2 \
               PD1 PD0 PA0 PA1 PA2 PA3 PA4 PA5 PA6 PA7 PC7 PC6 PC5 PC4 PC3 PC2 PC1 PC0 PD7 PG2 \
               PG1 PG0 PL7 PL6 PL5 PL4 PL3 PL2 PL1 PL0 PB3 PB2 PB1 PB0 PF0 PF1 PF2 PF3 PF4 PF5 \
               PF6 PF7 PK0 PK1 PK2 PK3 PK4 PK5 PK6 PK7",
    first_analog: 54,
    others: "PD4 PD5 PD6 PE2 PE6 PE7 PG3 PG4 PH2 PH7 PJ2 PJ3 PJ4 PJ5 PJ6 PJ7",
    transmitters: "PE1 PD3 PH1 PJ1",
    spi: "PB2 PB1",
};

#[derive(Debug)]
pub struct Chip {
    /// As simavr and the compiler name it.
    pub name: &'static str,
    /// Its boards, and chips that run the same code.
    aliases: &'static [&'static str],
    pub(super) flash_bytes: usize,
    pub(super) eeprom_bytes: usize,
    pub(super) ram_end: u16,
    pinout: &'static Pinout,
}

const CHIPS: [Chip; 4] = [
    Chip {
        name: "atmega328p",
        aliases: &["uno", "nano", "pro-mini", "atmega328"],
        flash_bytes: 32 << 10,
        eeprom_bytes: 1 << 10,
        ram_end: 0x08FF,
        pinout: &UNO,
    },
    Chip {
        name: "atmega168",
        aliases: &["diecimila", "atmega168a", "atmega168p", "atmega168pa"],
        flash_bytes: 16 << 10,
        eeprom_bytes: 512,
        ram_end: 0x04FF,
        pinout: &UNO,
    },
    Chip {
        name: "atmega2560",
        aliases: &["mega", "mega2560"],
        flash_bytes: 256 << 10,
        eeprom_bytes: 4 << 10,
        ram_end: 0x21FF,
        pinout: &MEGA,
    },
    Chip {
        name: "atmega1280",
        aliases: &["mega1280"],
        flash_bytes: 128 << 10,
        eeprom_bytes: 4 << 10,
        ram_end: 0x21FF,
        pinout: &MEGA,
    },
];

impl Chip {
    /// By a board's name or its own, in either case.
    pub fn find(name: &str) -> Result<&'static Chip> {
        let wanted = name.trim().to_lowercase();
        let found = CHIPS.iter().find(|it| it.names().any(|it| it == wanted));
        found.with_context(|| {
            let hint = suggestion(&wanted, CHIPS.iter().flat_map(Chip::names));
            format!(
                "unknown chip {name:?}.{hint} The chips are: {}",
                Chip::list()
            )
        })
    }

    pub(super) fn list() -> String {
        let names: Vec<&str> = CHIPS.iter().flat_map(Chip::names).collect();
        names.join(", ")
    }

    pub(super) fn with_ram_end(ram_end: u16) -> Option<&'static Chip> {
        CHIPS.iter().find(|it| it.ram_end == ram_end)
    }

    fn names(&self) -> impl Iterator<Item = &'static str> {
        self.aliases.iter().copied().chain([self.name])
    }

    pub(super) fn board(&self) -> &'static str {
        self.aliases[0]
    }

    /// The size of a return address on the stack.
    pub(super) fn address_bytes(&self) -> usize {
        if self.flash_bytes > 128 << 10 { 3 } else { 2 }
    }

    pub(super) fn transmitters(&self) -> impl Iterator<Item = PortPin> {
        PortPin::list(self.pinout.transmitters)
    }

    pub(super) fn spi_pins(&self) -> impl Iterator<Item = PortPin> {
        PortPin::list(self.pinout.spi)
    }

    fn numbered(&self) -> impl Iterator<Item = PortPin> {
        PortPin::list(self.pinout.numbered)
    }

    /// The pin called `12`, `D12`, `A3`, `PB4`, `TX`, `TX1`, `MOSI` or `SCK`, in either case.
    pub(super) fn pin(&self, typed: &str) -> Result<PortPin> {
        let (name, first_analog) = (typed.to_uppercase(), self.pinout.first_analog);
        let (prefix, digits) = name.split_at(name.trim_end_matches(char::is_numeric).len());
        let number = digits.parse::<usize>().ok();
        let pin = match (prefix, number) {
            ("" | "D", Some(number)) => self.numbered().nth(number),
            ("A", Some(number)) => self.numbered().skip(first_analog).nth(number),
            ("TX", Some(number)) => self.transmitters().nth(number),
            ("TX", None) if digits.is_empty() => self.transmitters().next(),
            ("MOSI", None) => self.spi_pins().next(),
            ("SCK", None) => self.spi_pins().nth(1),
            _ => {
                let mut all = self.numbered().chain(PortPin::list(self.pinout.others));
                PortPin::parse(&name).filter(|&pin| all.any(|it| it == pin))
            }
        };
        if let Some(pin) = pin {
            return Ok(pin);
        }
        ensure!(
            !matches!(name.as_str(), "A6" | "A7"),
            "{name} of the {} is an analog input only",
            self.name
        );
        let last = self.numbered().count() - 1;
        bail!(
            "the {} ({}) has no pin {typed:?}; it has 0 to {last} and A0 to A{}, which also go by \
             their ports, as in PB4",
            self.board(),
            self.name,
            last - first_analog
        )
    }

    /// As `--map` takes it.
    pub(super) fn short_name(&self, pin: PortPin) -> String {
        match self.numbered().position(|it| it == pin) {
            Some(number) if number < self.pinout.first_analog => number.to_string(),
            Some(number) => format!("A{}", number - self.pinout.first_analog),
            None => pin.to_string(),
        }
    }

    /// `12 (PB4)`
    pub(super) fn full_name(&self, pin: PortPin) -> String {
        match self.short_name(pin) {
            name if name.starts_with('P') => name,
            name => format!("{name} ({pin})"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pin_has_all_its_names() {
        for (chip, names, port) in [
            ("UNO", "13 d13 pb5 SCK", "PB5"),
            ("nano", "A3 a3 17", "PC3"),
            ("atmega328p", "1 TX tx0", "PD1"),
            ("mega", "18 TX1", "PD3"),
            ("mega", "A15 69", "PK7"),
            ("ATmega2560", "PJ7", "PJ7"),
        ] {
            for name in names.split(' ') {
                let pin = Chip::find(chip).unwrap().pin(name).unwrap();
                assert_eq!(pin.to_string(), port, "{chip} {name}");
            }
        }
    }

    #[test]
    fn other_names_are_refused() {
        let uno = Chip::find("uno").unwrap();
        for name in [
            "20", "A6", "PA0", "PC7", "PB8", "TX1", "", "-1", "²", "A", "PZ7", "ß",
        ] {
            assert!(uno.pin(name).is_err(), "{name}");
        }
    }
}
