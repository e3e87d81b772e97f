//! Table 3-5: how long the host's byte runs.

use super::command::{Command, Cost};
use crate::memory::Rom;
use crate::processor::times;
use crate::signals::{Sweep, Window};
use rust_hdl::prelude::*;
use vfd_spec::century::Times;

#[derive(LogicBlock, Default)]
pub(super) struct Timing {
    pub clock: Signal<In, Clock>,
    pub window: Signal<In, Window>,
    pub command: Signal<In, Command>,
    pub sequence_cost: Signal<In, Cost>,
    pub sweep: Signal<In, Sweep>,
    pub testing: Signal<In, Bit>,
    pub last_cycle: Signal<Out, Bits<16>>,
    times: Rom<Cost, Bits<16>>,
    cost: DFF<Cost>,
}

impl Timing {
    pub fn new(table: &Times) -> Self {
        Self {
            times: times([
                (Cost::Character, table.character),
                (Cost::Blink, table.blink),
                (Cost::Brightness, table.brightness),
                (Cost::Clear, table.clear),
                (Cost::CursorLocate, table.cursor_locate),
                (Cost::Home, table.home),
                (Cost::HorizontalScroll, table.horizontal_scroll),
                (Cost::Reset, table.reset),
                (Cost::VerticalScroll, table.vertical_scroll),
            ]),
            ..Self::default()
        }
    }
}

impl Logic for Timing {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, cost);
        clock!(self, clock, times);
        self.times.address.next = self.cost.q.val();
        self.last_cycle.next = self.times.data.val();
        // The self-test's steps come while the host's byte still runs.
        if self.window.val().host {
            if self.window.val().execute {
                self.cost.d.next = self.sequence_cost.val();
                match self.command.val() {
                    Command::Clear => self.cost.d.next = Cost::Clear,
                    Command::Home => self.cost.d.next = Cost::Home,
                    Command::DdAddress => self.cost.d.next = Cost::CursorLocate,
                    Command::Reset => {
                        if !self.testing.val() {
                            self.cost.d.next = Cost::Reset;
                        }
                    }
                    _ => {}
                }
            }
            match self.sweep.val() {
                Sweep::Up => self.cost.d.next = Cost::VerticalScroll,
                Sweep::Left => self.cost.d.next = Cost::HorizontalScroll,
                Sweep::Right => self.cost.d.next = Cost::HorizontalScroll,
                _ => {}
            }
        }
    }
}
