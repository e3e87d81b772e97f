//! The `embedded-hal` side.

use super::VirtualDisplay;
use crate::{Inputs, Model, Pin, Time};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, InputPin, OutputPin, StatefulOutputPin};
use std::convert::Infallible;

/// A pin that the host drives, from [`VirtualDisplay::pin`].
///
/// Read as an input, a data pin has the module's level during a read strobe, and otherwise its own.
#[derive(Clone, Debug)]
pub struct HostPin {
    display: VirtualDisplay,
    pin: Pin,
}

impl HostPin {
    pub(super) fn new(display: &VirtualDisplay, pin: Pin) -> HostPin {
        let display = display.clone();
        HostPin { display, pin }
    }
}

/// The host's levels, with the module's on the data lines while it drives them.
fn on_the_wires(model: &Model) -> Inputs {
    let (mut levels, outputs) = (model.inputs(), model.outputs());
    if outputs.d_oe() {
        levels.d = outputs.d_out();
    }
    levels
}

impl ErrorType for HostPin {
    type Error = Infallible;
}

impl OutputPin for HostPin {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.display.drive(|pins| pins.set(self.pin, false));
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.display.drive(|pins| pins.set(self.pin, true));
        Ok(())
    }
}

impl StatefulOutputPin for HostPin {
    fn is_set_high(&mut self) -> Result<bool, Infallible> {
        let inputs = self.display.state().host.rig.model().inputs();
        Ok(inputs.is_high(self.pin))
    }

    fn is_set_low(&mut self) -> Result<bool, Infallible> {
        self.is_set_high().map(|high| !high)
    }
}

impl InputPin for HostPin {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.display.sense(on_the_wires).is_high(self.pin))
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        self.is_high().map(|high| !high)
    }
}

/// The eight data lines as one port, from [`VirtualDisplay::data_bus`].
#[derive(Clone, Debug)]
pub struct DataBus(pub(super) VirtualDisplay);

impl DataBus {
    /// Changes all eight lines at once.
    pub fn write(&mut self, byte: u8) {
        self.0.drive(|pins| pins.d = byte);
    }

    /// The module's byte during a read strobe, and otherwise the host's own.
    pub fn read(&mut self) -> u8 {
        self.0.sense(on_the_wires).d
    }
}

/// The module's BUSY output, from [`VirtualDisplay::busy`]. Polling it lets time pass.
#[derive(Clone, Debug)]
pub struct BusyPin(pub(super) VirtualDisplay);

impl ErrorType for BusyPin {
    type Error = Infallible;
}

impl InputPin for BusyPin {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.0.sense(|model| model.outputs().busy()))
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        self.is_high().map(|high| !high)
    }
}

/// Lets exactly the simulated time pass that it is asked to, from [`VirtualDisplay::delay`].
#[derive(Clone, Debug)]
pub struct Delay(pub(super) VirtualDisplay);

impl DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        self.0.state().host.wait(Time::from_ns(ns.into()));
    }
}
