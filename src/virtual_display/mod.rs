//! A display for a driver's unit tests.

mod pins;
mod serial;

pub use pins::{BusyPin, DataBus, Delay, HostPin};
pub use serial::Serial;

use crate::host::Host;
use crate::rig::Rig;
use crate::{Config, Error, Finding, Inputs, Model, Picture, Pin, Time};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A module that hands out `embedded-hal` pins and delays and an `embedded-io` writer, all in
/// simulated time, and holds what a driver does with them against the datasheet.
///
/// Time passes only in a delay, a serial write, or a [pin's access](Self::with_pin_time).
/// Looking at the display takes none: [`text`](Self::text) and the like tell how things will stand
/// once the module has finished what it was sent, so an assertion cannot hide a missing delay.
///
/// Pins start at rest: strobes, chip select and reset inactive, and data low. A clone is another
/// handle to the same display.
///
/// ```
/// use embedded_hal::{delay::DelayNs, digital::OutputPin};
/// use vfd_model::{Config, Pin, VirtualDisplay};
///
/// let display = VirtualDisplay::new(Config::new("noritake")?);
/// let (mut data, mut wr_n) = (display.data_bus(), display.pin(Pin::WrN)?);
/// display.pin(Pin::CsN)?.set_low()?;
///
/// for byte in *b"Hasty" {
///     data.write(byte);
///     wr_n.set_low()?;
///     display.delay().delay_ns(200);
///     wr_n.set_high()?;
///     display.delay().delay_us(10); // The datasheet says 200.
/// }
/// assert_eq!(display.text()[0].trim_end(), "Hy");
/// assert!(display.violations().iter().any(|it| it.rule == "lost-byte"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct VirtualDisplay(Arc<Mutex<State>>);

#[derive(Debug)]
struct State {
    host: Host,
    pin_time: Time,
}

/// A fast microcontroller's, so that a driver's own delays have to keep the timing.
const USUAL_PIN_TIME: Time = Time::from_ns(20);
/// A polling loop must let time pass.
const SHORTEST_READ: Time = Time::from_ns(10);

impl VirtualDisplay {
    /// A display that has had its start-up time.
    pub fn new(config: Config) -> VirtualDisplay {
        let display = VirtualDisplay::at_power_on(config);
        let start_up = display.config().spec().start_up;
        display.state().host.wait(start_up + Time::from_us(1));
        display
    }

    /// A display at the instant of power-on, to test that a driver waits for it.
    pub fn at_power_on(config: Config) -> VirtualDisplay {
        VirtualDisplay(Arc::new(Mutex::new(State {
            host: Host::attach(Rig::new(config)),
            pin_time: USUAL_PIN_TIME,
        })))
    }

    /// Sets how long each write or read of a pin, or of the data bus, takes: 20 ns at first.
    /// The level changes, or is sampled, at the end of that time. A read takes at least 10 ns.
    pub fn with_pin_time(self, time: Time) -> VirtualDisplay {
        self.state().pin_time = time;
        self
    }

    /// A pin that the host drives. It is an error if the module's connector has no such input.
    ///
    /// A pin that the driver does not own, such as a grounded chip select, can be set and dropped.
    pub fn pin(&self, pin: Pin) -> Result<HostPin, Error> {
        match pin {
            Pin::Busy => Err(Error::new("busy is the module's output; use busy()")),
            Pin::D => Err(Error::new("d is eight pins; use data_pins() or data_bus()")),
            Pin::DataBit(0..8) => Ok(HostPin::new(self, pin)),
            _ => self.require(pin).map(|()| HostPin::new(self, pin)),
        }
    }

    /// D0 to D7, one by one.
    pub fn data_pins(&self) -> [HostPin; 8] {
        std::array::from_fn(|bit| HostPin::new(self, Pin::DataBit(bit as u8)))
    }

    /// D0 to D7, as one port.
    pub fn data_bus(&self) -> DataBus {
        DataBus(self.clone())
    }

    /// The BUSY pin. It is an error on the Flip and the Vorne, which have none.
    pub fn busy(&self) -> Result<BusyPin, Error> {
        self.require(Pin::Busy).map(|()| BusyPin(self.clone()))
    }

    /// A delay that lets simulated time pass.
    pub fn delay(&self) -> Delay {
        Delay(self.clone())
    }

    /// A UART at the module's baud rate and parity. It is an error on the Vorne and in the
    /// Century's LCD modes, which have none.
    pub fn serial(&self) -> Result<Serial, Error> {
        self.require(Pin::Rxd)?;
        self.config().with_port(crate::Port::Serial)?;
        Ok(Serial(self.clone()))
    }

    /// The time since power-on.
    pub fn now(&self) -> Time {
        self.state().host.rig.now()
    }

    /// The screen memory as text, a string a row, blanks included. A user glyph reads as U+FFFD.
    pub fn text(&self) -> Vec<String> {
        self.settled().model().text()
    }

    /// The screen memory as codes, a list a row.
    pub fn codes(&self) -> Vec<Vec<u8>> {
        self.settled().model().codes()
    }

    /// The cursor's position, counted from 0 along the rows.
    pub fn cursor(&self) -> usize {
        self.settled().model().cursor()
    }

    /// The dots and their brightness, from one frame of the tube's pins.
    pub fn picture(&self) -> Picture {
        self.settled().model().picture()
    }

    /// Broken timing, bad frames and lost bytes: the first few of each rule, in order of time.
    pub fn violations(&self) -> Vec<Finding> {
        self.judged().checker.violations().to_vec()
    }

    /// Undefined codes, abandoned commands and the like, in the same way.
    pub fn warnings(&self) -> Vec<Finding> {
        self.judged().checker.warnings().to_vec()
    }

    fn config(&self) -> Config {
        self.state().host.rig.config().clone()
    }

    fn require(&self, pin: Pin) -> Result<(), Error> {
        let config = self.config();
        let (name, pins) = (config.module().name(), config.pins());
        if pins.contains(&pin) {
            return Ok(());
        }
        let has = pins
            .iter()
            .map(Pin::to_string)
            .collect::<Vec<_>>()
            .join(", ");
        Err(Error::new(format!(
            "{name} has no pin {pin} with these settings; it has: {has}"
        )))
    }

    /// A copy that has run on until it is ready.
    fn settled(&self) -> Rig {
        let mut host = self.state().host.clone();
        host.wait_ready();
        host.rig
    }

    fn judged(&self) -> Rig {
        let mut rig = self.settled();
        rig.checker.finish(rig.now());
        rig
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn drive(&self, change: impl FnOnce(&mut Inputs)) {
        let State { host, pin_time } = &mut *self.state();
        host.wait(*pin_time);
        host.change(change);
    }

    fn sense<T>(&self, sense: impl FnOnce(&Model) -> T) -> T {
        let State { host, pin_time } = &mut *self.state();
        host.wait(SHORTEST_READ.max(*pin_time));
        sense(host.rig.model())
    }
}
