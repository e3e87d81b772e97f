//! Section 4.5: column brightness, blanking, the screen saver, and the dimming control over them.

use super::command::{Command, Order};
use super::constants::*;
use crate::memory::Ram;
use crate::signals::{Fetch, Place, Window};
use crate::timers::Timer;
use rust_hdl::prelude::*;
use vfd_spec::century::SCREEN_SAVER_TICKS;

#[derive(LogicBlock, Default)]
pub(super) struct Brightness {
    pub clock: Signal<In, Clock>,
    pub window: Signal<In, Window>,
    pub order: Signal<In, Order>,
    pub tick: Signal<In, Bit>,
    pub dim_limit: Signal<In, Bits<3>>,
    pub testing: Signal<In, Bit>,
    pub fetch: Signal<In, Fetch>,
    /// Of the fetched column, by the end of the fetch.
    pub level: Signal<Out, Bits<4>>,

    columns: Ram<Bits<6>, Bits<3>>,
    idle_time: Timer<22>,
    blanked: DFF<Bit>,
    saver_on: DFF<Bit>,
    saving: DFF<Bit>,
    fetched_level: DFF<Bits<4>>,
    column: Signal<Local, Bits<6>>,
    fetched_place: Signal<Local, Place>,
}

impl Brightness {
    pub fn new() -> Self {
        Self {
            idle_time: Timer::new(SCREEN_SAVER_TICKS),
            ..Self::default()
        }
    }
}

impl Logic for Brightness {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, blanked, saver_on, saving, fetched_level);
        clock!(self, clock, columns, idle_time);
        self.idle_time.tick.next = self.tick.val();
        self.idle_time.restart.next = self.window.val().commit && self.window.val().host;
        if self.window.val().execute {
            if self.order.val().resets {
                self.blanked.d.next = false;
                self.saver_on.d.next = false;
            }
            match self.order.val().command {
                Command::BlankScreen => self.blanked.d.next = true,
                Command::UnblankScreen => self.blanked.d.next = false,
                Command::DisplayControl => {
                    self.blanked.d.next = !(self.order.val().argument & DISPLAY_ON).any();
                }
                Command::ScreenSaverOn => self.saver_on.d.next = true,
                Command::ScreenSaverOff => self.saver_on.d.next = false,
                _ => {}
            }
        }

        // Cycles 64 to 127 of a window pass over the columns.
        self.column.next = self.window.val().cycle.get_bits::<6>(0);
        self.columns.write_address.next = self.column.val();
        self.columns.write.next = self.window.val().cycle.get_bit(6)
            && !self.window.val().cycle.get_bit(7)
            && (self.order.val().resets
                || (self.order.val().command == Command::Brightness
                    && (self.order.val().operand == ALL_COLUMNS
                        || self.order.val().operand.get_bits::<6>(0) == self.column.val())));
        if self.order.val().resets {
            self.columns.write_data.next = 0.into();
        } else {
            self.columns.write_data.next = self.order.val().argument.get_bits::<3>(0);
        }

        self.fetched_place.next = self.fetch.val().place;
        self.columns.address.next = self.fetched_place.val().column;
        self.level.next = self.fetched_level.q.val();
        if self.fetch.val().begins {
            self.saving.d.next = self.saver_on.q.val() && self.idle_time.expired.val();
        }
        if self.fetch.val().takes {
            if self.blanked.q.val() {
                self.fetched_level.d.next = BLANKED.into();
            } else if self.saving.q.val() {
                self.fetched_level.d.next = DIMMEST.into();
            } else if self.testing.val() || self.columns.data.val() >= self.dim_limit.val() {
                self.fetched_level.d.next = bit_cast::<4, 3>(self.columns.data.val());
            } else {
                self.fetched_level.d.next = bit_cast::<4, 3>(self.dim_limit.val());
            }
        }
    }
}
