//! Opens the windows in which commands work, and beats time in them.

use crate::constants::*;
use crate::signals::Window;
use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct Windows {
    pub clock: Signal<In, Clock>,
    pub held: Signal<In, Bit>,
    pub starting: Signal<In, Bit>,
    pub take: Signal<In, Bit>,
    pub wants_step: Signal<In, Bit>,
    /// A window that the next edge opened would end before the next fetch.
    pub room: Signal<In, Bit>,
    /// The next edge is the first with room.
    pub fetch_ends: Signal<In, Bit>,
    pub window: Signal<Out, Window>,
    /// A taken byte has yet to be committed, and the next edge will not do it.
    pub byte_pending: Signal<Out, Bit>,

    /// Low while an initialisation is due, as at power-on.
    initialised: DFF<Bit>,
    byte_waits: DFF<Bit>,
    initialisation: DFF<Bit>,
    host: DFF<Bit>,
    step: DFF<Bit>,
    cycle: DFF<Bits<8>>,
    decode: DFF<Bit>,
    execute: DFF<Bit>,
    write: DFF<Bit>,
    commit: DFF<Bit>,
    open: Signal<Local, Bit>,
    step_opens: Signal<Local, Bit>,
}

impl Logic for Windows {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            initialised,
            byte_waits,
            initialisation,
            host,
            step,
            cycle
        );
        dff_setup!(self, clock, decode, execute, write, commit);
        self.open.next = self.initialisation.q.val() || self.host.q.val() || self.step.q.val();
        self.step_opens.next = self.fetch_ends.val()
            && self.wants_step.val()
            && !self.held.val()
            && !self.starting.val()
            && !self.byte_waits.q.val();

        if self.commit.q.val() {
            self.initialisation.d.next = false;
            self.host.d.next = false;
            self.step.d.next = false;
            self.cycle.d.next = 0.into();
            self.commit.d.next = false;
        } else if self.open.val() {
            self.cycle.d.next = self.cycle.q.val() + 1;
            self.decode.d.next = self.cycle.q.val() == DECODE_CYCLE - 1;
            self.execute.d.next = self.cycle.q.val() == EXECUTE_CYCLE - 1;
            self.write.d.next = self.cycle.q.val() == WRITE_CYCLE - 1;
            self.commit.d.next = self.cycle.q.val() >= WORK_WINDOW - 2;
        } else if self.room.val() && !self.held.val() {
            if !self.initialised.q.val() {
                self.initialised.d.next = true;
                self.initialisation.d.next = true;
            } else if self.byte_waits.q.val() {
                self.byte_waits.d.next = false;
                self.host.d.next = true;
            } else if self.step_opens.val() {
                self.step.d.next = true;
            }
        }
        if self.held.val() {
            self.initialised.d.next = false;
            self.byte_waits.d.next = false;
        } else if self.take.val() {
            self.byte_waits.d.next = true;
        }

        self.byte_pending.next =
            self.byte_waits.q.val() || (self.host.q.val() && !self.commit.q.val());
        self.window.next.decode = self.decode.q.val();
        self.window.next.execute = self.execute.q.val();
        self.window.next.write = self.write.q.val();
        self.window.next.commit = self.commit.q.val();
        self.window.next.initialisation = self.initialisation.q.val();
        self.window.next.host = self.host.q.val();
        self.window.next.step = self.step.q.val();
        self.window.next.step_opens = self.step_opens.val();
        self.window.next.cycle = self.cycle.q.val();
    }
}
