//! Section 4.6, code 3E: a program of bytes that takes the host's place at the decoder.

use super::command::{Command, Order};
use super::constants::*;
use crate::memory::Rom;
use crate::serial_port::SLOWEST_BAUD;
use crate::setting::{Setting, number, sized};
use crate::signals::{Jumpers, Window};
use rust_hdl::prelude::*;
use vfd_spec::century::Variant;
use vfd_spec::century::self_test as program;
use vfd_spec::module_spec::ModuleSpec;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Pause {
    None,
    Character,
    Page,
}

/// The jumpers on which an entry depends.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum When {
    Always,
    Baud,
    Bus,
    DimLimit,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Entry {
    byte: Bits<8>,
    a0: Bit,
    pause: Pause,
    when: When,
    setting: Bits<3>,
}

impl From<program::Entry> for Entry {
    fn from(entry: program::Entry) -> Self {
        let (when, setting) = match entry.when {
            program::When::Always => (When::Always, 0),
            program::When::Baud(baud) => (When::Baud, (baud / SLOWEST_BAUD).ilog2()),
            program::When::Bus(bus) => (When::Bus, bus as u32),
            program::When::DimLimit(level) => (When::DimLimit, level.into()),
        };
        let pause = match entry.pause {
            program::Pause::None => Pause::None,
            program::Pause::Character => Pause::Character,
            program::Pause::Page => Pause::Page,
        };
        Entry {
            byte: sized(entry.byte),
            a0: entry.a0,
            pause,
            when,
            setting: sized(setting),
        }
    }
}

#[derive(LogicBlock, Default)]
pub(super) struct SelfTest {
    pub clock: Signal<In, Clock>,
    pub window: Signal<In, Window>,
    pub jumpers: Signal<In, Jumpers>,
    pub order: Signal<In, Order>,
    pub host_byte: Signal<In, Bits<8>>,
    pub host_a0: Signal<In, Bit>,
    pub step_ticks: Signal<In, Bits<13>>,
    pub wants_step: Signal<Out, Bit>,
    pub restart_step: Signal<Out, Bit>,
    pub testing: Signal<Out, Bit>,

    // For the decoder, from the window's third cycle.
    pub byte: Signal<Out, Bits<8>>,
    pub a0: Signal<Out, Bit>,
    pub overrules: Signal<Out, Bit>,
    pub ruling: Signal<Out, Command>,

    last_entry: Setting<Bits<10>>,
    entries: Rom<Bits<10>, Entry>,
    running: DFF<Bit>,
    index: DFF<Bits<10>>,
    pause: DFF<Pause>,
    /// The host has sent `19` during the test. The decoder's own state belongs to the program.
    host_set_a0: DFF<Bit>,
    chosen_byte: DFF<Bits<8>>,
    chosen_a0: DFF<Bit>,
    withheld: DFF<Bit>,
    verdict: DFF<Command>,
}

impl SelfTest {
    pub fn new(module: &ModuleSpec, variant: &Variant) -> Self {
        let entries = program::program(module, variant);
        Self {
            last_entry: number(entries.len() - 1),
            entries: Rom::new(entries.into_iter().map(Entry::from)),
            ..Self::default()
        }
    }
}

impl Logic for SelfTest {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, running, index, pause, host_set_a0);
        dff_setup!(self, clock, chosen_byte, chosen_a0, withheld, verdict);
        clock!(self, clock, entries);
        self.entries.address.next = self.index.q.val();
        self.testing.next = self.running.q.val();
        self.byte.next = self.chosen_byte.q.val();
        self.a0.next = self.chosen_a0.q.val();
        self.overrules.next = self.withheld.q.val();
        self.ruling.next = self.verdict.q.val();

        if self.window.val().initialisation {
            self.withheld.d.next = true;
            self.verdict.d.next = Command::Reset;
        } else if self.window.val().step {
            self.chosen_byte.d.next = self.entries.data.val().byte;
            self.chosen_a0.d.next = self.entries.data.val().a0;
            self.verdict.d.next = Command::Nothing;
            match self.entries.data.val().when {
                When::Always => self.withheld.d.next = false,
                When::Baud => {
                    self.withheld.d.next =
                        self.entries.data.val().setting != self.jumpers.val().baud;
                }
                When::Bus => {
                    self.withheld.d.next =
                        self.entries.data.val().setting != bit_cast::<3, 2>(self.jumpers.val().bus);
                }
                When::DimLimit => {
                    self.withheld.d.next =
                        self.entries.data.val().setting != self.jumpers.val().dim;
                }
            }
        } else if self.window.val().host {
            self.chosen_byte.d.next = self.host_byte.val();
            self.chosen_a0.d.next = self.host_a0.val();
            self.withheld.d.next = self.running.q.val();
            self.verdict.d.next = Command::Nothing;
            if self.host_a0.val() || self.host_set_a0.q.val() {
                if self.host_byte.val() == END_SELF_TEST {
                    self.verdict.d.next = Command::EndSelfTest;
                }
            } else if self.host_byte.val() == RESET && self.jumpers.val().self_test {
                self.verdict.d.next = Command::Reset;
            }
            if self.window.val().decode {
                self.host_set_a0.d.next = self.host_byte.val() == SET_A0
                    && !self.host_a0.val()
                    && !self.host_set_a0.q.val();
            }
        }

        if self.window.val().execute && self.order.val().resets {
            self.index.d.next = 0.into();
            self.pause.d.next = Pause::None;
            self.host_set_a0.d.next = false;
            self.running.d.next = self.order.val().command == Command::StartSelfTest
                || (self.order.val().command == Command::Reset && self.jumpers.val().self_test);
        }
        if self.window.val().commit && self.window.val().step {
            self.pause.d.next = self.entries.data.val().pause;
            self.index.d.next = self.index.q.val() + 1;
            if self.index.q.val() == self.last_entry.val() {
                self.index.d.next = 0.into();
            }
        }
        // A test's first step does not wait, so its start need not restart the timer.
        self.restart_step.next = self.window.val().commit && self.window.val().step;
        self.wants_step.next = self.running.q.val()
            && (self.pause.q.val() == Pause::None
                || (self.pause.q.val() == Pause::Character
                    && self.step_ticks.val() >= CHARACTER_PAUSE_TICKS)
                || self.step_ticks.val() == PAGE_PAUSE_TICKS);
    }
}
