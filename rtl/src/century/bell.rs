//! Section 4.6, code 07.

use super::command::Command;
use crate::signals::Window;
use crate::timers::Timer;
use rust_hdl::prelude::*;
use vfd_spec::century::BELL_TICKS;

#[derive(LogicBlock, Default)]
pub(super) struct Bell {
    pub clock: Signal<In, Clock>,
    pub window: Signal<In, Window>,
    pub command: Signal<In, Command>,
    pub tick: Signal<In, Bit>,
    pub pin: Signal<Out, Bit>,
    /// Expires a tick before the end.
    timer: Timer<10>,
    ringing: DFF<Bit>,
    struck: Signal<Local, Bit>,
}

impl Bell {
    pub fn new() -> Self {
        Self {
            timer: Timer::new(BELL_TICKS - 1),
            ..Self::default()
        }
    }
}

impl Logic for Bell {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, ringing);
        clock!(self, clock, timer);
        self.pin.next = self.ringing.q.val();
        self.struck.next = self.window.val().commit && self.command.val() == Command::Bell;
        self.timer.tick.next = self.tick.val();
        self.timer.restart.next = self.struck.val();
        if self.struck.val() {
            self.ringing.d.next = true;
        } else if (self.tick.val() && self.timer.expired.val())
            || (self.window.val().commit && self.window.val().initialisation)
        {
            self.ringing.d.next = false;
        }
    }
}
