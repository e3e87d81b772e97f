//! A module with its settings, checked against what that module has.

use crate::commands::{Byte, CommandSet};
use crate::module_spec::{Jumper, ModuleSpec, Uart};
use crate::ports::SLOWEST_BAUD;
use crate::wiring::Wiring;
use crate::{Bus, Error, Font, InputBoard, Inputs, Module, Pace, Parity, Pin, Port, StartTable};
use crate::{Time, century, ports};
use std::fmt::Display;
use std::sync::Arc;

/// A module and how it is set up. It starts with the factory's jumpers.
///
/// ```
/// # use vfd_spec as vfd_model;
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

impl From<&'static Module> for Config {
    fn from(module: &'static Module) -> Config {
        let uart = module.spec().uart;

        let factory_baud = uart.and_then(|uart| uart.bauds.last().copied());
        Config {
            module,
            port: Port::Parallel,
            bus: Bus::Intel,
            baud: factory_baud.unwrap_or(SLOWEST_BAUD),
            parity: uart.map_or(Parity::None, |uart| uart.parities[0]),
            start_table: StartTable::Ct0,
            pace: Pace::Datasheet,
            input_board: InputBoard::Direct,
            self_test: false,
            dim_limit: 0,
            short_time: false,
            font: Font::builtin(module.spec().charset),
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
        let mut choices = self
            .spec()
            .uart
            .map_or(Vec::new(), |uart| uart.parities.into());
        choices.sort_by_key(|&it| it as u8);
        self.require("parity", parity, &choices)?;
        Ok(Config { parity, ..self })
    }

    /// Sets the font jumper of a Samsung or Noritake.
    pub fn with_start_table(self, start_table: StartTable) -> Result<Config, Error> {
        self.require_jumper(Jumper::Font)?;
        Ok(Config {
            start_table,
            ..self
        })
    }

    /// Chooses a Vorne's input board.
    pub fn with_input_board(self, input_board: InputBoard) -> Result<Config, Error> {
        self.require_jumper(Jumper::Inputs)?;
        Ok(Config {
            input_board,
            ..self
        })
    }

    /// Fits or removes a Century's self-test jumper.
    pub fn with_self_test(self, self_test: bool) -> Result<Config, Error> {
        self.require_jumper(Jumper::SelfTest)?;
        Ok(Config { self_test, ..self })
    }

    /// Sets a Century's dimming control, from 0 (brightest) to 7.
    pub fn with_dim_limit(self, dim_limit: u8) -> Result<Config, Error> {
        self.require_jumper(Jumper::DimLimit)?;
        let levels: Vec<u8> = (0..=century::DIMMEST).collect();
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
        self.require_setting(what, !has.is_empty())?;
        if has.contains(&value) {
            return Ok(());
        }
        let has: Vec<String> = has.iter().map(T::to_string).collect();
        let (name, has) = (self.module.name(), has.join(", "));
        Err(Error::new(format!(
            "{name} has no {what} {value}; it has: {has}"
        )))
    }

    fn require_jumper(&self, jumper: Jumper) -> Result<(), Error> {
        self.require_setting(jumper.name(), self.spec().jumpers.contains(&jumper))
    }

    fn require_setting(&self, what: &str, present: bool) -> Result<(), Error> {
        if present {
            return Ok(());
        }
        let (spec, mut has) = (self.spec(), vec!["port (parallel, serial)".to_owned()]);
        has.extend(choice("bus", spec.buses));
        has.extend(spec.uart.and_then(|uart| choice("baud", uart.bauds)));
        let has_parity = |uart: &Uart| uart.parities != [Parity::None];
        has.extend(
            spec.uart
                .filter(has_parity)
                .and_then(|uart| choice("parity", uart.parities)),
        );
        has.extend(spec.jumpers.iter().map(|it| it.name().into()));
        let (name, has) = (spec.name, has.join(", "));
        Err(Error::new(format!(
            "{name} has no {what} setting; it has: {has}, pace"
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
}

#[doc(hidden)]
impl Config {
    pub fn spec(&self) -> &'static ModuleSpec {
        self.module.spec()
    }

    pub fn wiring(&self) -> &Wiring {
        &self.wiring
    }

    pub fn start_table(&self) -> StartTable {
        self.start_table
    }

    pub fn self_test(&self) -> bool {
        self.self_test
    }

    pub fn dim_limit(&self) -> u8 {
        self.dim_limit
    }

    pub fn short_time(&self) -> bool {
        self.short_time
    }

    /// The connector's pins, under their names on this bus.
    pub fn pins(&self) -> &'static [Pin] {
        self.module.pins(self.bus)
    }

    pub fn commands(&self) -> &'static CommandSet {
        if self.bus.is_lcd() {
            &century::lcd::COMMANDS
        } else {
            self.spec().commands
        }
    }

    /// What a host must send before anything shows.
    pub fn set_up(&self) -> Vec<Byte> {
        (self.commands().set_up)(self.module.columns() as u8)
    }

    /// The length of `halves` half bits on the serial line.
    pub fn half_bits(&self, halves: u64) -> Time {
        Time::from_ms(500) * halves / u64::from(self.baud)
    }

    /// The settings as a word of [`ports::JUMPERS`].
    pub fn jumpers(&self) -> u32 {
        (self.bus as u32) << ports::CFG_BUS.lowest
            | (self.baud / SLOWEST_BAUD).ilog2() << ports::CFG_BAUD.lowest
            | (self.parity as u32) << ports::CFG_PARITY.lowest
            | (self.start_table as u32) << ports::CFG_FONT.lowest
            | u32::from(self.self_test) << ports::CFG_SELF_TEST.lowest
            | u32::from(self.dim_limit) << ports::CFG_DIM.lowest
            | u32::from(self.pace == Pace::Fast) << ports::CFG_FAST.lowest
            | u32::from(self.short_time) << ports::CFG_SHORT_TIME.lowest
    }
}

/// A setting's name if the module has it, with its value if there is only one.
fn choice(name: &str, values: &[impl Display]) -> Option<String> {
    match values {
        [] => None,
        [only] => Some(format!("{name} ({only})")),
        _ => Some(name.into()),
    }
}
