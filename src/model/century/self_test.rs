//! Running the self-test's program, and what the host may do meanwhile (section 4.6).

use super::{Century, register};
use crate::Config;
use crate::model::Fields;
use crate::model::processor::{Effects, Outcome};
use crate::model::timers::Reading;
use std::sync::Arc;
use vfd_spec::century::self_test::{Entry, Pause, When, program};
use vfd_spec::century::*;

#[derive(Clone, Debug)]
pub(super) struct SelfTest {
    pub jumper: bool,
    /// Each entry, and whether it applies to these jumpers.
    program: Arc<[(Entry, bool)]>,
    /// The next entry and the pause before it, while the test runs.
    next: Option<(usize, Pause)>,
    /// The host's `19`, kept apart from the decoder that the program is using.
    host_set_a0: bool,
}

impl SelfTest {
    pub fn new(variant: &Variant, config: &Config) -> SelfTest {
        let applies = |entry: Entry| match entry.when {
            When::Always => true,
            When::Baud(baud) => baud == config.baud(),
            When::Bus(bus) => bus == config.bus(),
            When::DimLimit(level) => level == config.dim_limit(),
        };
        let entries = program(config.spec(), variant).into_iter();
        SelfTest {
            jumper: config.self_test(),
            program: entries.map(|entry| (entry, applies(entry))).collect(),
            next: None,
            host_set_a0: false,
        }
    }

    pub fn restart(&mut self, run: bool) {
        (self.next, self.host_set_a0) = (run.then_some((0, Pause::None)), false);
    }

    pub fn is_running(&self) -> bool {
        self.next.is_some()
    }

    pub fn is_due(&self, timers: &Reading) -> bool {
        self.next
            .is_some_and(|(_, pause)| timers.step_waited(pause.ticks()))
    }

    pub fn next_entry(&mut self) -> Option<Entry> {
        let (index, _) = self.next?;
        let (entry, applies) = self.program[index];
        self.next = Some(((index + 1) % self.program.len(), entry.pause));
        applies.then_some(entry)
    }

    pub fn walk(&mut self, fields: &mut Fields) {
        let (mut running, entries) = (self.is_running(), self.program.len());
        let (mut index, mut pause) = self.next.unwrap_or((0, Pause::None));
        fields.flags([&mut running, &mut self.host_set_a0]);
        fields.number(&mut index, ..entries);
        fields.variant(&mut pause, &[Pause::None, Pause::Character, Pause::Page]);
        self.next = running.then_some((index, pause));
    }
}

impl Century {
    pub(super) fn during_self_test(
        &mut self,
        byte: u8,
        a0: bool,
        effects: &mut Effects,
    ) -> Outcome {
        let time = self.variant.times.character;
        let a0 = std::mem::take(&mut self.self_test.host_set_a0) || a0;
        match (a0, byte) {
            (true, END_SELF_TEST) => self.reset(false, effects),
            (false, RESET) if self.self_test.jumper => self.reset(true, effects),
            (false, SET_A0) => self.self_test.host_set_a0 = true,
            _ => return Outcome::during_self_test(time),
        }
        let continues = self.self_test.host_set_a0;
        let command = self.commands.find(None, (register(a0), byte));
        Outcome::of(command, time, || Outcome {
            continues,
            ..Outcome::after(time)
        })
    }
}
