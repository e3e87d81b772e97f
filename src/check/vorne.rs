//! The Vorne's load strobe and clocked input.

use super::Check::*;
use super::ledger::Ledger;

use crate::{Inputs, Time};
use vfd_spec::vorne::PARALLEL_LINES;

const DATA: u8 = 0b01;
const CLOCK: u8 = 0b10;

#[derive(Clone, Copy, Debug, Default)]
struct Clock {
    rose: Option<Time>,
    fell: Option<Time>,
    /// It fell then, and D0 has not moved since.
    holding: Option<Time>,
    /// Since the last load.
    pulses: u32,
    /// It was high for long before the first of them.
    rested_high: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Vorne {
    /// Whether power-up or a POR was seen.
    knows_state: bool,
    starting: bool,
    parallel: bool,
    has_named_idle_clock: bool,
    pub load_rose: Option<Time>,
    load_fell: Option<Time>,
    /// LD rose then in parallel mode, and the data has not moved since.
    holding: Option<Time>,
    data_changed: Option<Time>,
    bit_changed: Option<Time>,
    clock: Clock,
    /// The clocks before the latest load, unless a capture may have missed some.
    bits_loaded: Option<u32>,
}

impl Vorne {
    pub fn start(&mut self) {
        *self = Vorne {
            knows_state: true,
            starting: true,
            ..Vorne::default()
        };
    }

    pub fn ready(&mut self) {
        self.starting = false;
    }

    pub fn change(&mut self, ledger: &mut Ledger, at: Time, before: Inputs, after: Inputs) {
        let changed = before.d ^ after.d;
        self.parallel |= changed & PARALLEL_LINES != 0 && after.reset_n;
        if before.ld && !after.ld {
            ledger.at_least(WriteWidth, self.load_rose, at);
            self.load_fell = Some(at);
        }
        if changed != 0 {
            // Data that comes with the edge is set up, as the module takes it just after.
            if let Some(rose) = self.holding.take_if(|&mut rose| rose < at) {
                ledger.at_least(DataHold, Some(rose), at);
                if at - rose < ledger.limit(DataHold) / 10 {
                    ledger.at_least(DataSetup, Some(at), rose);
                }
            }
            self.data_changed = Some(at);
        }
        if !self.parallel && !self.starting {
            self.shift(ledger, at, changed, after);
        }
        if after.ld && !before.ld {
            self.load(ledger, at, after);
        }
    }

    fn shift(&mut self, ledger: &mut Ledger, at: Time, changed: u8, pins: Inputs) {
        let clock = &mut self.clock;
        if changed & CLOCK != 0 && pins.d & CLOCK != 0 {
            ledger.at_least(SerialCycle, clock.rose.replace(at), at);
            ledger.at_least(SerialLow, clock.fell, at);
            if clock.pulses == 0 {
                let load_ended = self.load_fell.filter(|_| !pins.ld);
                ledger.at_least(LoadToClock, load_ended.or(pins.ld.then_some(at)), at);
            }
        } else if changed & CLOCK != 0 {
            ledger.at_least(SerialHigh, clock.rose, at);
            ledger.at_most(SerialLongestHigh, clock.rose, at);
            ledger.at_least(SerialSetup, self.bit_changed, at);
            if clock.pulses == 0 {
                let longest = ledger.limit(SerialLongestHigh);
                clock.rested_high = clock.rose.is_none_or(|rose| at - rose > longest);
            }
            (clock.fell, clock.holding) = (Some(at), Some(at));
            clock.pulses = clock.pulses.saturating_add(1);
        }
        if changed & DATA != 0 {
            ledger.at_least(SerialHold, clock.holding.take(), at);
            self.bit_changed = Some(at);
        }
    }

    fn load(&mut self, ledger: &mut Ledger, at: Time, pins: Inputs) {
        let has_seen_all = self.knows_state || self.load_rose.is_some();
        ledger.at_least(StrobeCycle, self.load_rose.replace(at), at);
        ledger.at_least(StrobeRest, self.load_fell, at);
        let pulses = std::mem::take(&mut self.clock.pulses);
        self.bits_loaded = Some(pulses).filter(|_| has_seen_all && !self.starting);
        if !self.parallel && pulses >= u8::BITS && !self.has_named_idle_clock {
            self.has_named_idle_clock = self.clock.rested_high && pins.d & CLOCK != 0;
            ledger.unless(!self.has_named_idle_clock, ClockIdlesHigh, at, || {
                "The clock idles high, and must rest low between bytes. Pulse it high for each bit, \
                 and hold the data while it falls, as SPI's mode 1 does"
                    .into()
            });
        }
        if self.parallel {
            ledger.at_least(DataSetup, self.data_changed, at);
            self.holding = Some(at);
        } else if pulses > 0 && pins.d & CLOCK == 0 {
            ledger.at_least(ClockToLoad, self.clock.fell, at);
        } else if pulses > 0 {
            ledger.at_least(ClockToLoad, Some(at), at);
        }
    }

    pub fn written(&mut self, ledger: &mut Ledger, at: Time, byte: u8, shifted: bool, lines: u8) {
        self.parallel = !shifted;
        // With no clocks at all, even the first load of a capture is suspect.
        let is_first_of_capture = self.bits_loaded.is_none() && !self.starting;
        let unclocked = self.bits_loaded.is_some_and(|bits| bits < 2)
            || (is_first_of_capture && self.clock.fell.is_none() && lines != 0);
        ledger.unless(!(shifted && unclocked), NoToggle, at, || {
            format!(
                "The module is still in serial mode, so LD loaded {byte:02X} from its shift register and \
                 not the {lines:02X} on the lines. For parallel data, first toggle one of D2-D7 while \
                 POR is high"
            )
        });
        if let Some(bits) = self.bits_loaded.filter(|_| shifted && !unclocked) {
            ledger.unless(bits == u8::BITS, BitCount, at, || {
                format!("LD came after {bits} serial clocks, not 8, and loaded {byte:02X}")
            });
        }
    }
}
