//! What a recording can and cannot tell.

use super::{Check, Rule, Side};
use crate::{Pin, Time};

/// Trace files show the module's drive on `d` this long after the core's `d_oe` and `d_out`.
pub const PAD_DELAY: Time = Time::from_ns(25);

/// A recording of a module's pins. Build it with `..Capture::default()`.
///
/// Feed a [`Checker`](super::Checker) made for it, in order of time:
/// - `inputs` with the host's pins. `d` is the data bus as recorded, whoever drove it;
/// - `event` with the events of a model that was given the same inputs;
/// - `outputs` with the module's pins *as recorded*, never the model's, after the `inputs` of that instant.
///
/// A [`Rig::with_checker`](crate::rig::Rig::with_checker) does the first two, and leaves the third to its owner.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Capture {
    /// The analyser's sample period; zero for a simulator's exact trace.
    pub sample_period: Time,
    /// The connector's pins that were recorded, `Busy` included. Rules on the others are never exercised.
    pub pins: Vec<Pin>,
    /// Whether `d_oe` in `outputs` says when the module drives the bus, as the pins show it.
    /// Without it, read access is measured to the last change of `d`, and release is not checked.
    pub drive: bool,
    /// Whether `outputs` has the seven tube pins.
    pub tube: bool,
    /// Whether it is a trace of the model, whose drive is always [`PAD_DELAY`] late.
    pub is_simulated: bool,
    /// Whether it began at power-up. Otherwise the module's earlier state is unknown.
    pub from_power_up: bool,
    /// The checker's time at the capture's time zero: not zero if the model was first run through its
    /// power-up. Findings count from here, and the levels given at this instant are not edges.
    pub origin: Time,
}

impl Capture {
    pub(super) fn has_data(&self) -> bool {
        self.pins.contains(&Pin::D) || (0..8).all(|bit| self.pins.contains(&Pin::DataBit(bit)))
    }

    /// Why it cannot exercise a rule, whatever happens in it.
    pub(super) fn hides(&self, rule: &Rule) -> Option<&'static str> {
        use Check::*;
        match rule.check {
            GridShare if self.pins.contains(&Pin::Ld) => None,
            _ if rule.side == Side::Tube && !self.tube => Some("the tube's pins were not recorded"),
            PowerUpOrder if !self.from_power_up => Some("the capture began after power-up"),
            Release if !self.drive => Some("a shared bus does not show who drives it"),
            BusyDelay | SerialBusyDelay | BusyToWrite | StartUp
                if !self.pins.contains(&Pin::Busy) =>
            {
                Some("BUSY was not recorded")
            }
            ReadHold | ReadData if !self.has_data() => Some("not all data lines were recorded"),
            _ => None,
        }
    }
}
