//! Execution times, and the flickerless mode that doubles them.

use super::decoder::Command;
use crate::memory::Rom;
use crate::processor::times;
use crate::setting::{Setting, flag};
use crate::signals::{Sweep, Window};
use rust_hdl::prelude::*;
use vfd_spec::itron::{FLICKERLESS_FACTOR, Variant};

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Cost {
    Byte,
    ScrollUp,
    ScrollSideways,
    Clear,
    Cancel,
    Initialise,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Charge {
    cost: Cost,
    doubled: Bit,
}

#[derive(LogicBlock, Default)]
pub(super) struct Timing {
    pub clock: Signal<In, Clock>,
    pub window: Signal<In, Window>,
    pub command: Signal<In, Command>,
    pub sweep: Signal<In, Sweep>,
    pub may_scroll_up: Signal<In, Bit>,
    pub last_cycle: Signal<Out, Bits<16>>,
    is_slow_in_dc2: Setting<Bit>,
    times: Rom<Charge, Bits<16>>,
    flickerless: DFF<Bit>,
    cost: DFF<Cost>,
    doubled: DFF<Bit>,
}

impl Timing {
    pub fn new(variant: &Variant) -> Self {
        let costs = [
            (Cost::Byte, variant.byte),
            (Cost::ScrollUp, variant.scroll_up),
            (Cost::ScrollSideways, variant.scroll_sideways),
            (Cost::Clear, variant.clear),
            (Cost::Cancel, variant.cancel),
            (Cost::Initialise, variant.initialise),
        ];
        let both = |(cost, time)| {
            [(false, time), (true, time * FLICKERLESS_FACTOR)]
                .map(|(doubled, time)| (Charge { cost, doubled }, time))
        };
        Self {
            is_slow_in_dc2: flag(variant.is_slow_in_dc2),
            times: times(costs.into_iter().flat_map(both)),
            ..Self::default()
        }
    }
}

impl Logic for Timing {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, flickerless, cost, doubled);
        clock!(self, clock, times);
        self.times.address.next.cost = self.cost.q.val();
        self.times.address.next.doubled = self.doubled.q.val();
        self.last_cycle.next = self.times.data.val();
        if self.window.val().execute {
            match self.command.val() {
                Command::Flickerless => self.flickerless.d.next = true,
                Command::Initialise => self.flickerless.d.next = false,
                _ => {}
            }
            // A step of test mode may come while the host's byte still runs.
            if self.window.val().host {
                self.doubled.d.next = self.flickerless.q.val();
                match self.command.val() {
                    Command::Clear => self.cost.d.next = Cost::Clear,
                    Command::Cancel => self.cost.d.next = Cost::Cancel,
                    Command::Initialise => self.cost.d.next = Cost::Initialise,
                    _ => match self.sweep.val() {
                        Sweep::Up => self.cost.d.next = Cost::ScrollUp,
                        Sweep::Left => self.cost.d.next = Cost::ScrollSideways,
                        _ => self.cost.d.next = Cost::Byte,
                    },
                }
                if self.is_slow_in_dc2.val() && self.may_scroll_up.val() {
                    self.cost.d.next = Cost::ScrollUp;
                }
            }
        }
    }
}
