//! Test mode: with the serial line held low from an initialisation on, the tables go round for ever.

use super::constants::*;
use super::decoder::Command;
use crate::constants::FIRST_CHARACTER;
use crate::setting::{Setting, flag};
use crate::signals::Window;
use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct TestMode {
    pub clock: Signal<In, Clock>,
    pub window: Signal<In, Window>,
    pub command: Signal<In, Command>,
    pub line_low: Signal<In, Bit>,
    pub line_low_long: Signal<In, Bit>,
    pub step_ticks: Signal<In, Bits<13>>,
    pub wants_step: Signal<Out, Bit>,
    pub testing: Signal<Out, Bit>,
    /// The character that the next step writes.
    pub code: Signal<Out, Bits<8>>,
    pub table: Signal<Out, Bit>,

    tests_both_tables: Setting<Bit>,
    armed: DFF<Bit>,
    running: DFF<Bit>,
    next_code: DFF<Bits<8>>,
    next_table: DFF<Bit>,
}

impl TestMode {
    pub fn new(tests_both_tables: bool) -> Self {
        Self {
            tests_both_tables: flag(tests_both_tables),
            ..Self::default()
        }
    }
}

impl Logic for TestMode {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, armed, running, next_code, next_table);
        self.testing.next = self.running.q.val();
        self.code.next = self.next_code.q.val();
        self.table.next = self.next_table.q.val();
        if self.running.q.val() {
            self.wants_step.next = self.step_ticks.val() == TEST_MODE_STEP_TICKS;
        } else {
            self.wants_step.next = self.armed.q.val() && self.line_low_long.val();
        }

        if !self.line_low.val() {
            self.armed.d.next = false;
        }
        if self.window.val().commit {
            if self.command.val() == Command::Initialise {
                self.armed.d.next = true;
                self.running.d.next = self.window.val().step;
                self.next_code.d.next = FIRST_CHARACTER.into();
                self.next_table.d.next = false;
            } else if self.window.val().step {
                self.next_code.d.next = self.next_code.q.val() + 1;
                if self.next_code.q.val().all() {
                    self.next_code.d.next = FIRST_CHARACTER.into();
                    self.next_table.d.next =
                        self.tests_both_tables.val() && !self.next_table.q.val();
                }
            }
        }
    }
}
