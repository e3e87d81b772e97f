//! A well-behaved host. Its strobes are as short as the datasheets allow, and fall at any phase of the clock.

use crate::check::PULLED_UP;
use crate::rig::{Probe, Rig};
use crate::{Bus, Config, Inputs, Model, Parity, Pin, Port, Register, Time};
use vfd_spec::rules::{Check, Rule};
use vfd_spec::vorne;

/// One bus cycle. Setup and hold count from the strobe's leading and latching edges.
#[derive(Clone, Copy, Debug)]
struct BusCycle {
    address_setup: Time,
    width: Time,
    /// To the latching edge.
    data_setup: Time,
    hold: Time,
    /// From the end of the hold to the next cycle, and from BUSY falling to it.
    recovery: Time,
}

/// The rule table's limit, or zero if the module has no such rule.
fn least(config: &Config, check: Check) -> Time {
    (Rule::find(config, check).and_then(Rule::time)).unwrap_or_default()
}

impl BusCycle {
    fn of(config: &Config) -> BusCycle {
        let least = |check| least(config, check);
        let (address_setup, width) = (least(Check::WriteAddressSetup), least(Check::WriteWidth));
        let hold = least(Check::DataHold).max(least(Check::WriteAddressHold));
        let rest = (least(Check::StrobeCycle) - width).max(least(Check::StrobeRest));
        let recovery = (rest - hold - address_setup).max(least(Check::BusyToWrite));
        BusCycle {
            address_setup,
            width,
            data_setup: least(Check::DataSetup),
            hold,
            recovery: if recovery == Time::ZERO {
                INTEL_RECOVERY
            } else {
                recovery
            },
        }
    }
}

/// The Vorne's strobe and clocked input.
#[derive(Clone, Copy, Debug)]
struct LoadCycle {
    period: Time,
    /// Each half of the serial clock, and the pause after LD.
    step: Time,
}

impl LoadCycle {
    fn of(config: &Config) -> LoadCycle {
        use Check::*;
        let steps = [
            SerialHigh,
            SerialLow,
            SerialSetup,
            SerialHold,
            ClockToLoad,
            LoadToClock,
        ];
        LoadCycle {
            period: least(config, StrobeCycle),
            step: steps
                .map(|it| least(config, it))
                .into_iter()
                .fold(Time::ZERO, Time::max),
        }
    }
}

/// How a serial frame is to be damaged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Damage {
    None,
    Parity,
    Stop,
}

/// The level of `rxd` in each bit of a frame.
#[doc(hidden)]
pub fn frame_levels(
    config: &Config,
    byte: u8,
    damage: Damage,
) -> impl Iterator<Item = bool> + use<> {
    let odd_ones = byte.count_ones() % 2 == 1;
    let parity = (config.parity() != Parity::None)
        .then_some(odd_ones ^ (config.parity() == Parity::Odd) ^ (damage == Damage::Parity));
    let stop_bits = config.spec().uart.map_or(1, |uart| uart.stop_bits);
    std::iter::once(false)
        .chain((0..8).map(move |bit| byte >> bit & 1 == 1))
        .chain(parity)
        .chain((damage == Damage::Stop).then_some(false))
        .chain(std::iter::repeat_n(true, stop_bits.into()))
}

/// The Intel bus has no limit between cycles. This leaves time for the next byte of a reply to be loaded.
const INTEL_RECOVERY: Time = Time::from_ns(500);

/// A host that keeps the datasheet's timing, on the port and bus of its rig's [`Config`].
#[derive(Clone, Debug)]
pub struct Host<P = ()> {
    /// The module that it drives.
    pub rig: Rig<P>,
    cycle: BusCycle,
    load: LoadCycle,
    next_load: Time,
    /// Counts strobes, to move each to another phase of the clock.
    strobes: u64,
}

impl<P: Probe> Host<P> {
    /// Takes over a rig, and waits until the module is ready for its first byte.
    pub fn start(rig: Rig<P>) -> Host<P> {
        let mut host = Host::attach(rig);
        host.after_start_up();
        host
    }

    /// Takes over a rig as it is.
    pub fn attach(rig: Rig<P>) -> Host<P> {
        Host {
            cycle: BusCycle::of(rig.config()),
            load: LoadCycle::of(rig.config()),
            rig,
            next_load: Time::ZERO,
            strobes: 0,
        }
    }

    /// Lets time pass.
    pub fn wait(&mut self, time: Time) {
        self.rig.advance_to(self.rig.now() + time);
    }

    /// Changes the host's pins now, whatever the rules say.
    pub fn change(&mut self, change: impl FnOnce(&mut Inputs)) {
        let mut inputs = self.rig.model().inputs();
        change(&mut inputs);
        self.rig.set_inputs(inputs);
    }

    /// Waits until every byte has had its time. It returns at once, with false, while reset is held.
    pub fn wait_ready(&mut self) -> bool {
        let released = self.rig.model().inputs().reset_n;
        if released {
            self.rig.advance_until(Time::MAX, Model::is_ready);
        }
        released
    }

    /// Waits as [`Host::write`] and [`Host::read`] require.
    pub fn wait_for_turn(&mut self) {
        self.wait_ready();
        self.rig.advance_to(self.next_load);
        if self.rig.config().port() == Port::Parallel {
            self.strobes += 1;
            self.wait(self.cycle.recovery + Time::from_ns(self.strobes * 37 % 83));
            if self.polls() {
                self.read(Register::Control);
            }
        }
    }

    /// Whether there is no BUSY to watch, so that a real host would read the status.
    fn polls(&self) -> bool {
        let config = self.rig.config();
        config.spec().is_readable() && (!config.spec().has_busy() || config.bus().is_lcd())
    }

    /// Waits for the module, and sends a byte.
    pub fn send(&mut self, register: Register, byte: u8) {
        self.wait_for_turn();
        self.write(register, byte);
    }

    /// Sends a byte now, through the configured port. A serial byte has no register.
    pub fn write(&mut self, register: Register, byte: u8) {
        let config = self.rig.config();
        match config.port() {
            port if config.spec().has_load_strobe() => self.load(port, byte),
            Port::Serial => self.frame(byte, Damage::None),
            _ => {
                let a0 = (register == Register::Control) != config.bus().is_lcd();
                self.bus_cycle(a0, Some(byte));
            }
        }
    }

    /// Reads a byte now.
    pub fn read(&mut self, register: Register) -> u8 {
        let a0 = (register == Register::Control) != (self.rig.config().bus() == Bus::LcdConverter);
        self.bus_cycle(a0, None)
    }

    fn bus_cycle(&mut self, a0: bool, written: Option<u8>) -> u8 {
        let (bus, cycle) = (self.rig.config().bus(), self.cycle);
        let (strobe, active) = match (bus.uses_enable(), written) {
            (true, _) => (Pin::E, true),
            (false, Some(_)) => (Pin::WrN, false),
            (false, None) => (Pin::RdN, false),
        };
        self.change(|pins| {
            (pins.cs_n, pins.a0) = (false, a0);
            pins.wr_n = !bus.uses_enable() || written.is_none();
        });
        self.wait(cycle.address_setup);
        self.change(|pins| pins.set(strobe, active));
        self.wait(cycle.width - cycle.data_setup);
        self.change(|pins| pins.d = written.unwrap_or(pins.d));
        self.wait(cycle.data_setup);
        let read = self.rig.model().outputs().d_out();
        self.change(|pins| pins.set(strobe, !active));
        self.wait(cycle.hold);
        // The LCD modes need CS grounded (Figure 3-3).
        self.change(|pins| (pins.cs_n, pins.wr_n, pins.d) = (!bus.is_lcd(), true, PULLED_UP));
        self.wait(cycle.recovery);
        read
    }

    /// Sends one frame on `rxd` now.
    #[doc(hidden)]
    pub fn frame(&mut self, byte: u8, damage: Damage) {
        let levels = frame_levels(self.rig.config(), byte, damage);
        let start = self.rig.now();
        for (bits, level) in (1..).zip(levels) {
            self.change(|pins| pins.rxd = level);
            self.rig
                .advance_to(start + self.rig.config().half_bits(2 * bits));
        }
    }

    /// Vorne, figures 3A and 3B.
    fn load(&mut self, port: Port, byte: u8) {
        match port {
            Port::Serial => (0..8)
                .rev()
                .for_each(|bit| self.clock_in(byte >> bit & 1 == 1)),
            _ => self.change(|pins| pins.d = byte),
        }
        self.next_load = self.rig.now() + self.load.period;
        self.change(|pins| pins.ld = true);
        self.wait(self.cycle.width);
        self.change(|pins| pins.ld = false);
        self.wait(self.load.step);
    }

    fn clock_in(&mut self, bit: bool) {
        for clock in [true, false] {
            self.change(|pins| {
                pins.set(Pin::DataBit(0), bit);
                pins.set(Pin::DataBit(1), clock);
            });
            self.wait(self.load.step);
        }
    }

    /// Pulses the reset pin for as long as the datasheet asks, and waits until the module is ready.
    pub fn reset(&mut self) {
        let pulse = self.rig.config().spec().reset_pulse;
        self.change(|pins| pins.reset_n = false);
        self.wait(pulse.unwrap_or(Time::from_us(50)));
        self.change(|pins| pins.reset_n = true);
        self.after_start_up();
    }

    /// Turns the power off and on with `rxd` as it is, and waits until the module is ready.
    pub fn power_cycle(&mut self) {
        let rxd = self.rig.model().inputs().rxd;
        self.rig.power_cycle();
        self.change(|pins| pins.rxd = rxd);
        self.after_start_up();
    }

    fn after_start_up(&mut self) {
        self.wait_ready();
        // The module is ready a few cycles early; a host without BUSY counts out the whole time.
        self.wait(Time::from_us(1).max(self.cycle.recovery));
        let config = self.rig.config();
        if config.spec().has_load_strobe() && config.port() == Port::Parallel {
            for _ in 0..2 {
                self.change(|pins| pins.d ^= vorne::PARALLEL_LINES);
                self.wait(self.load.step);
            }
        }
    }
}
