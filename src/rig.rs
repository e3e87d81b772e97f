//! A model with a checker and a probe clipped to its pins.

use crate::check::Checker;
use crate::event::Event;
use crate::tube::Tube;
use crate::{Config, Inputs, Model, Outputs, Pace, Picture, Time};

/// Something that follows the pins, such as the RTL in lockstep or a trace file.
///
/// Times and cycles run on across power cycles.
#[doc(hidden)]
pub trait Probe {
    /// Whether it needs every change of the scan pins. Otherwise time jumps, and
    /// [`Probe::edges`] may be told late or not at all of theirs.
    fn watches_scan(&self) -> bool {
        false
    }

    /// A clock edge that no jump may pass without a call of [`Probe::edges`].
    fn wakes_at(&self) -> Time {
        Time::ZERO
    }

    /// The power came on at a clock edge, with the inputs at rest.
    fn power_on(&mut self, _at: Time, _config: &Config, _outputs: Outputs) {}

    /// The pace jumper moved.
    fn reconfigure(&mut self, _at: Time, _config: &Config) {}

    /// The clock ran to this rising edge. The outputs stayed as they were until it, and are now these.
    fn edges(&mut self, _to: u64, _outputs: Outputs) {}

    /// The clock has stopped for now. A probe that lags behind [`Probe::edges`] must catch up.
    fn pause(&mut self) {}

    /// The inputs changed, and the outputs with them.
    fn inputs(&mut self, _at: Time, _inputs: Inputs, _outputs: Outputs) {}

    fn event(&mut self, _event: &Event, _model: &Model) {}

    /// Whether it has seen enough. The rig then stands still.
    fn has_halted(&self) -> bool {
        false
    }
}

impl Probe for () {}

/// A [`Model`] with a [`Checker`] that sees every change of its pins.
#[derive(Clone, Debug)]
pub struct Rig<P = ()> {
    #[doc(hidden)]
    pub probe: P,
    /// What has been found so far. Call its `finish` for what can be told only in hindsight.
    pub checker: Checker,
    model: Model,
    /// The cycle of the latest power-on.
    epoch: u64,
    /// The time of that edge.
    powered: Time,
    outputs: Outputs,
    checks_scan: bool,
    busy_since: Time,
    last_busy: Option<Time>,
    steps: u64,
    /// Empty between calls, and kept for its memory.
    events: Vec<Event>,
}

impl Rig {
    /// A module at the instant of power-on.
    pub fn new(config: Config) -> Rig {
        Rig::with_probe(config, ())
    }
}

impl<P: Probe> Rig<P> {
    #[doc(hidden)]
    pub fn with_probe(config: Config, probe: P) -> Rig<P> {
        Rig::with_checker(Checker::new(&config), config, probe)
    }

    #[doc(hidden)]
    pub fn with_checker(checker: Checker, config: Config, probe: P) -> Rig<P> {
        let model = Model::new(config).recording();
        let outputs = model.outputs();
        let mut rig = Rig {
            probe,
            checker,
            model,
            epoch: 0,
            powered: Time::ZERO,
            outputs,
            checks_scan: false,
            busy_since: Time::ZERO,
            last_busy: None,
            steps: 0,
            events: Vec::new(),
        };
        rig.announce_power();
        rig
    }

    /// The module, for its pins and its screen.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The module and its settings.
    pub fn config(&self) -> &Config {
        self.model.config()
    }

    /// The time since the first power-on.
    #[inline]
    pub fn now(&self) -> Time {
        self.powered + self.model.now()
    }

    /// The length of the latest whole pulse on `busy`.
    #[doc(hidden)]
    pub fn last_busy(&self) -> Option<Time> {
        self.last_busy
    }

    /// A measure of the work done: how often an input changed, or the model stopped for a change of its own.
    #[doc(hidden)]
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Turns the power off and on at the next whole microsecond, which keeps the clock's edges in step.
    #[doc(hidden)]
    pub fn power_cycle(&mut self) {
        let microsecond = Time::from_us(1).as_ps();
        self.advance_to(Time::from_ps(
            self.now().as_ps().next_multiple_of(microsecond),
        ));
        self.epoch += self.model.cycle();
        self.powered = Time::of_edge(self.epoch);
        self.model = Model::new(self.config().clone()).recording();
        (self.outputs, self.busy_since) = (self.model.outputs(), self.now());
        self.announce_power();
    }

    fn announce_power(&mut self) {
        let now = self.now();
        self.probe.power_on(now, self.model.config(), self.outputs);
        self.checker.power_on(now);
        if self.checker.is_live() {
            self.checks_scan = self.probe.watches_scan();
            self.checker.watch_scan(self.checks_scan);
            self.checker.outputs(now, self.outputs);
        }
    }

    /// Moves the pace jumper; the module must be ready.
    #[doc(hidden)]
    pub fn set_pace(&mut self, pace: Pace) {
        self.model.set_pace(pace);
        self.probe.reconfigure(self.now(), self.model.config());
        self.checker.reconfigure(self.model.config());
    }

    /// Changes the inputs now.
    pub fn set_inputs(&mut self, inputs: Inputs) {
        if inputs != self.model.inputs() && !self.probe.has_halted() {
            let (now, outputs) = (self.now(), self.model.set_inputs(inputs));
            self.probe.inputs(now, inputs, outputs);
            self.checker.inputs(now, inputs);
            self.notice(outputs);
        }
    }

    /// Moves to `time`. The past is ignored.
    pub fn advance_to(&mut self, time: Time) {
        self.advance_until(time, |_| false);
    }

    /// Runs until `time`, or until `stop` holds. It is asked at first, and whenever more than the scan has moved.
    #[doc(hidden)]
    pub fn advance_until(&mut self, time: Time, stop: impl Fn(&Model) -> bool) {
        let time = time - self.powered;
        let last_edge = time.cycle();
        while !stop(&self.model) && !self.probe.has_halted() {
            let watching = self.probe.watches_scan();
            self.check_scan(watching);
            if watching && self.model.cycle() < last_edge {
                self.step(last_edge);
                continue;
            }
            let before = self.model.cycle();
            let alarm = self.probe.wakes_at() - self.powered;
            let pause = Some(alarm).filter(|&it| self.model.now() < it && it < time);
            let arrived = self.model.advance_until_event(pause.unwrap_or(time)) && pause.is_none();
            let outputs = self.model.outputs();
            if self.model.cycle() > before {
                self.probe.edges(self.epoch + self.model.cycle(), outputs);
            }
            self.notice(outputs);
            if arrived {
                break;
            }
        }
        self.probe.pause();
    }

    /// Watches the scan pins for the next whole frame.
    pub fn picture(&mut self) -> Picture {
        let mut tube = Tube::new(self.config(), self.model.cycle(), self.outputs);
        let give_up = (self.model.now() + Tube::PATIENCE).cycle();
        self.check_scan(true);
        while !tube.is_finished() && self.model.cycle() < give_up && !self.probe.has_halted() {
            self.step(give_up);
            tube.watch(self.model.cycle(), self.outputs);
        }
        self.probe.pause();
        self.check_scan(self.probe.watches_scan());
        tube.into_picture()
    }

    /// Tells the checker whether it will see every change of the scan pins.
    #[inline]
    fn check_scan(&mut self, watching: bool) {
        if std::mem::replace(&mut self.checks_scan, watching) != watching && self.checker.is_live()
        {
            self.checker.watch_scan(watching);
        }
    }

    /// Goes on to the next change of any output.
    #[inline(always)]
    fn step(&mut self, last_edge: u64) {
        let outputs = self.model.advance_to_change(last_edge);
        self.probe.edges(self.epoch + self.model.cycle(), outputs);
        self.notice(outputs);
    }

    #[inline(always)]
    fn notice(&mut self, outputs: Outputs) {
        self.steps += 1;
        if self.model.has_events() {
            self.pass_on_events();
        }
        if outputs == self.outputs {
            return;
        }
        let now = self.now();
        match (self.outputs.busy(), outputs.busy()) {
            (false, true) => self.busy_since = now,
            (true, false) => self.last_busy = Some(now - self.busy_since),
            _ => {}
        }
        self.outputs = outputs;
        if self.checker.is_live() {
            self.checker.outputs(now, outputs);
        }
    }

    fn pass_on_events(&mut self) {
        self.model.swap_events(&mut self.events);
        for mut event in self.events.drain(..) {
            event.at += self.powered;
            self.checker.event(&event);
            self.probe.event(&event, &self.model);
        }
    }
}
