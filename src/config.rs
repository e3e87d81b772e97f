//! A module with its settings, checked against what that module has.

use crate::spec::{Family, Wiring};
use crate::{Bus, Error, Font, InputBoard, Inputs, Module, Pace, Parity, Pin, Port, StartTable};
use crate::{Time, spec};
use std::fmt::Display;
use std::sync::Arc;

/// A module and how it is set up. It starts with the factory's jumpers.
///
/// ```
/// use vfd_model::{Config, Parity, Port};
///
/// let config = Config::new("noritake")?.with_port(Port::Serial)?.with_baud(9600)?;
/// assert_eq!(config.parity(), Parity::Even);
/// assert!(config.with_baud(300).is_err());
/// # Ok::<(), vfd_model::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Config {
    module: &'static Module,
    port: Port,
    bus: Bus,
    baud: u32,
    parity: Parity,
    start_table: StartTable,
    pace: Pace,
    input_board: InputBoard,
    self_test: bool,
    dim_limit: u8,
    short_time: bool,
    font: Arc<Font>,
    wiring: Arc<Wiring>,
}

/// The levels of the core's `cfg_` ports.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[doc(hidden)]
pub struct Jumpers {
    pub bus: u8,
    pub baud: u8,
    pub parity: u8,
    pub font: bool,
    pub fast: bool,
    pub self_test: bool,
    pub dim: u8,
    pub short_time: bool,
}

const SLOWEST_BAUD: u32 = 300;

impl From<&'static Module> for Config {
    fn from(module: &'static Module) -> Config {
        let uart = module.spec().uart;
        let has_parity = uart.is_some_and(|uart| uart.has_parity);
        let factory_baud = uart.and_then(|uart| uart.bauds.last().copied());
        Config {
            module,
            port: Port::Parallel,
            bus: Bus::Intel,
            baud: factory_baud.unwrap_or(SLOWEST_BAUD),
            parity: if has_parity {
                Parity::Even
            } else {
                Parity::None
            },
            start_table: StartTable::Ct0,
            pace: Pace::Datasheet,
            input_board: InputBoard::Direct,
            self_test: false,
            dim_limit: 0,
            short_time: false,
            font: Font::builtin(module.charset()),
            wiring: Arc::new(Wiring::standard(module)),
        }
    }
}

impl Config {
    /// The module of this name or part number.
    pub fn new(module: &str) -> Result<Config, Error> {
        Module::find(module).map(Config::from)
    }

    /// Chooses the port that the host uses.
    pub fn with_port(self, port: Port) -> Result<Config, Error> {
        Config { port, ..self }.with_a_usable_port()
    }

    /// Sets the interface jumpers.
    pub fn with_bus(self, bus: Bus) -> Result<Config, Error> {
        self.require("bus", bus, self.module.buses())?;
        Config { bus, ..self }.with_a_usable_port()
    }

    /// Sets the baud rate jumpers.
    pub fn with_baud(self, baud: u32) -> Result<Config, Error> {
        let bauds = self.module.spec().uart.map_or(&[][..], |uart| uart.bauds);
        self.require("baud rate", baud, bauds)?;
        Ok(Config { baud, ..self })
    }

    /// Sets the parity jumpers.
    pub fn with_parity(self, parity: Parity) -> Result<Config, Error> {
        let choices: &[Parity] = match self.module.spec().uart {
            Some(uart) if uart.has_parity => &Parity::ALL,
            Some(_) => &[Parity::None],
            None => &[],
        };
        self.require("parity", parity, choices)?;
        Ok(Config { parity, ..self })
    }

    /// Sets the font jumper of a Samsung or Noritake.
    pub fn with_start_table(self, start_table: StartTable) -> Result<Config, Error> {
        self.require_jumper("font", matches!(self.family(), Family::Itron(_)))?;
        Ok(Config {
            start_table,
            ..self
        })
    }

    /// Chooses a Vorne's input board.
    pub fn with_input_board(self, input_board: InputBoard) -> Result<Config, Error> {
        self.require_jumper("inputs", self.family() == Family::Vorne)?;
        Ok(Config {
            input_board,
            ..self
        })
    }

    /// Fits or removes a Century's self-test jumper.
    pub fn with_self_test(self, self_test: bool) -> Result<Config, Error> {
        self.require_jumper("self-test", matches!(self.family(), Family::Century(_)))?;
        Ok(Config { self_test, ..self })
    }

    /// Sets a Century's dimming control, from 0 (brightest) to 7.
    pub fn with_dim_limit(self, dim_limit: u8) -> Result<Config, Error> {
        self.require_jumper("dim-limit", matches!(self.family(), Family::Century(_)))?;
        let levels: Vec<u8> = (0..=spec::century::DIMMEST).collect();
        self.require("dim-limit", dim_limit, &levels)?;
        Ok(Config { dim_limit, ..self })
    }

    /// Chooses how long commands take.
    pub fn with_pace(self, pace: Pace) -> Config {
        Config { pace, ..self }
    }

    /// Replaces glyphs or code maps with those of a font file's text.
    pub fn with_font_overrides(self, text: &str) -> Result<Config, crate::FontError> {
        let font = Arc::new(self.font.with_overrides(text)?);
        Ok(Config { font, ..self })
    }

    /// Runs blinking, the bell, self-tests and the screen saver 1000 times faster.
    pub fn with_short_time(self, short_time: bool) -> Config {
        Config { short_time, ..self }
    }

    #[doc(hidden)]
    pub fn with_wiring(self, wiring: Wiring) -> Config {
        let wiring = Arc::new(wiring);
        Config { wiring, ..self }
    }

    fn with_a_usable_port(self) -> Result<Config, Error> {
        if self.port == Port::Serial && self.bus.is_lcd() {
            let name = self.module.name();
            return Err(Error::new(format!(
                "{name} has no serial port in the LCD modes; use the parallel port, or bus intel or motorola"
            )));
        }
        Ok(self)
    }

    fn require<T: PartialEq + Display>(
        &self,
        what: &str,
        value: T,
        has: &[T],
    ) -> Result<(), Error> {
        self.require_jumper(what, !has.is_empty())?;
        if has.contains(&value) {
            return Ok(());
        }
        let has: Vec<String> = has.iter().map(T::to_string).collect();
        let (name, has) = (self.module.name(), has.join(", "));
        Err(Error::new(format!(
            "{name} has no {what} {value}; it has: {has}"
        )))
    }

    fn require_jumper(&self, what: &str, present: bool) -> Result<(), Error> {
        if present {
            return Ok(());
        }
        let has = match self.family() {
            Family::Flip(_) => "port (parallel, serial), bus (intel), baud (1200), pace",
            Family::Itron(_) => "port (parallel, serial), baud, parity, font, pace",
            Family::Vorne => "port (parallel, serial), inputs, pace",
            Family::Century(_) => "port (parallel, serial), bus, baud, self-test, dim-limit, pace",
        };
        let name = self.module.name();
        Err(Error::new(format!(
            "{name} has no {what} setting; it has: {has}"
        )))
    }

    /// The module.
    pub fn module(&self) -> &'static Module {
        self.module
    }

    /// The port that the host uses.
    pub fn port(&self) -> Port {
        self.port
    }

    /// The interface; Intel on a module without the choice.
    pub fn bus(&self) -> Bus {
        self.bus
    }

    /// The baud rate; meaningless on the Vorne.
    pub fn baud(&self) -> u32 {
        self.baud
    }

    /// The parity.
    pub fn parity(&self) -> Parity {
        self.parity
    }

    /// The pace.
    pub fn pace(&self) -> Pace {
        self.pace
    }

    /// The Vorne's input board.
    pub fn input_board(&self) -> InputBoard {
        self.input_board
    }

    /// The glyphs and code maps.
    pub fn font(&self) -> &Font {
        &self.font
    }

    /// The inputs while the host does nothing.
    pub fn idle_inputs(&self) -> Inputs {
        let mut inputs = Inputs::default();
        if self.bus.uses_enable() {
            inputs.set(Pin::E, false);
        }
        inputs
    }

    #[doc(hidden)]
    pub fn family(&self) -> Family {
        self.module.spec().family
    }

    #[doc(hidden)]
    pub fn wiring(&self) -> &Wiring {
        &self.wiring
    }

    /// The length of `halves` half bits on the serial line.
    #[doc(hidden)]
    pub fn half_bits(&self, halves: u64) -> Time {
        Time::from_ms(500) * halves / u64::from(self.baud)
    }

    #[doc(hidden)]
    pub fn jumpers(&self) -> Jumpers {
        Jumpers {
            bus: self.bus as u8,
            baud: (self.baud / SLOWEST_BAUD).ilog2() as u8,
            parity: self.parity as u8,
            font: self.start_table == StartTable::Ct1,
            fast: self.pace == Pace::Fast,
            self_test: self.self_test,
            dim: self.dim_limit,
            short_time: self.short_time,
        }
    }
}
