//! The RTL under Verilator, compared with the model after every clock edge and input change.

mod history;
mod mismatch;

pub use mismatch::{Mismatch, Origin};

use crate::verilator::{CLOCK_LOW, Core, Library};
use history::{History, Moment};
use std::path::PathBuf;
use vfd_model::internal::{Event, Probe};
use vfd_model::{Bus, Config, Inputs, Model, Outputs, Time};

/// The clock is high for this long after each rising edge.
const CLOCK_HIGH: Time = Time::from_ps(41_667);

/// The model may run this far ahead. Verilator is a tenth slower if it stops at each change of a pin.
const CYCLES_AHEAD: u64 = 8192;

pub struct Lockstep {
    library: Library,
    /// Where a build with line coverage leaves its counts, one file a power-on.
    coverage_stem: Option<PathBuf>,
    core: Option<Core>,
    bus: Bus,
    jumpers: u32,
    /// The outputs that are compared.
    visible: u32,
    inputs: Inputs,
    expected: Outputs,
    /// The RTL's. The history has the model's outputs for any later ones.
    cycle: u64,
    /// The RTL's outputs for those, kept for its memory.
    answers: Vec<u32>,
    clock: bool,
    history: History,
    mismatch: Option<Mismatch>,
}

impl Lockstep {
    pub fn new(library: Library) -> Lockstep {
        Lockstep {
            library,
            coverage_stem: None,
            core: None,
            bus: Bus::Intel,
            jumpers: 0,
            visible: u32::MAX,
            inputs: Inputs::default(),
            expected: Outputs::from_bits(0),
            cycle: 0,
            answers: Vec::new(),
            clock: false,
            history: History::default(),
            mismatch: None,
        }
    }

    pub fn with_coverage(self, stem: PathBuf) -> Lockstep {
        Lockstep {
            coverage_stem: Some(stem),
            ..self
        }
    }

    /// For a design in which the other outputs are zero.
    pub(crate) fn only_on(self, visible: u32) -> Lockstep {
        Lockstep { visible, ..self }
    }

    #[inline]
    fn seen(&self, outputs: Outputs) -> Outputs {
        Outputs::from_bits(outputs.bits() & self.visible)
    }

    pub fn cycles_compared(&self) -> u64 {
        self.cycle
    }

    pub fn mismatch(&self) -> Option<&Mismatch> {
        self.mismatch.as_ref()
    }

    fn drive(&mut self, inputs: Inputs) -> Option<Outputs> {
        Some(self.core.as_mut()?.drive(inputs, self.jumpers, self.clock))
    }

    fn compare(&mut self, at: Time, after: &'static str) {
        if let Some(rtl) = self.drive(self.inputs).filter(|&rtl| rtl != self.expected) {
            self.fail(at, after, rtl);
        }
    }

    /// Lets the clock fall if it does so by `at`.
    fn catch_up(&mut self, at: Time) {
        let falls = Time::of_edge(self.cycle) + CLOCK_HIGH;
        if self.clock && falls <= at {
            self.clock = false;
            self.compare(falls, "a falling clock edge");
        }
    }

    /// Runs the RTL up to the model.
    fn compare_cycles(&mut self) {
        let Some(core) = &mut self.core else { return };
        let ahead = self.history.edges_after(self.cycle);
        if ahead.is_empty() {
            return;
        }
        self.answers.resize(ahead.len(), 0);
        core.run(&mut self.answers);
        if self.answers != ahead {
            return self.fail_at_first_difference();
        }
        (self.cycle, self.clock) = (self.cycle + ahead.len() as u64, true);
        self.history.forget_old_edges();
    }

    #[cold]
    fn fail_at_first_difference(&mut self) {
        let pairs = self
            .history
            .edges_after(self.cycle)
            .iter()
            .zip(&self.answers);
        let agreed = pairs.take_while(|(model, rtl)| model == rtl).count();
        let rtl = self.answers[agreed];
        let has_risen = rtl & CLOCK_LOW == 0;
        self.cycle += agreed as u64 + u64::from(has_risen);
        let edge = Time::of_edge(self.cycle);
        let (at, after) = match has_risen {
            true => (edge, "a rising clock edge"),
            false => (edge + CLOCK_HIGH, "a falling clock edge"),
        };
        let latest = self.history.moments(at).pop();
        self.expected = latest.map_or(self.expected, |it| it.outputs);
        self.fail(at, after, Outputs::from_bits(rtl & !CLOCK_LOW));
    }

    #[cold]
    fn fail(&mut self, at: Time, after: &'static str, rtl: Outputs) {
        self.core = None;
        let history = std::mem::take(&mut self.history);
        self.mismatch = Some(Mismatch {
            at,
            after,
            model: self.expected,
            rtl,
            history,
        });
    }

    fn remember(&mut self, at: Time) {
        self.history.add_input_change(Moment {
            at,
            inputs: self.inputs,
            outputs: self.expected,
        });
    }
}

impl Probe for Lockstep {
    fn watches_scan(&self) -> bool {
        true
    }

    fn power_on(&mut self, at: Time, config: &Config, outputs: Outputs) {
        if self.has_halted() {
            return;
        }
        let coverage_file = self
            .coverage_stem
            .as_ref()
            .map(|stem| stem.with_extension(format!("{}.dat", self.cycle)));
        self.core = None;
        self.core = Some(Core::new(self.library, coverage_file.as_deref()));
        (self.bus, self.jumpers, self.clock) = (config.bus(), config.jumpers(), false);
        (self.inputs, self.expected) = (config.idle_inputs(), self.seen(outputs));
        self.remember(at);
        self.compare(at, "power-on");
    }

    fn reconfigure(&mut self, at: Time, config: &Config) {
        self.catch_up(at);
        self.jumpers = config.jumpers();
        self.compare(at, "a change of pace");
    }

    #[inline(always)]
    fn edges(&mut self, to: u64, outputs: Outputs) {
        if self.core.is_none() {
            return;
        }
        let outputs = self.seen(outputs);
        let steady = std::mem::replace(&mut self.expected, outputs);
        self.history.add_edges(to, steady, outputs);
        if to - self.cycle >= CYCLES_AHEAD {
            self.compare_cycles();
        }
    }

    fn pause(&mut self) {
        self.compare_cycles();
    }

    fn inputs(&mut self, at: Time, inputs: Inputs, outputs: Outputs) {
        self.catch_up(at);
        let strobes_first = self.inputs.with_strobes_of(inputs, self.bus);
        if strobes_first != self.inputs && strobes_first != inputs {
            self.drive(strobes_first);
        }
        (self.inputs, self.expected) = (inputs, self.seen(outputs));
        self.remember(at);
        self.compare(at, "an input change");
    }

    fn event(&mut self, event: &Event, _: &Model) {
        self.compare_cycles();
        self.history.note(event);
    }

    #[inline]
    fn has_halted(&self) -> bool {
        self.mismatch.is_some()
    }
}
