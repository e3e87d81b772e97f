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
    /// Low until a window's second cycle.
    under_way: DFF<Bit>,
    /// A bit each for cycles 1 to 8, and for the last three. The beats are among them.
    opening: DFF<Bits<8>>,
    closing: DFF<Bits<3>>,
    commit: Signal<Local, Bit>,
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
        dff_setup!(self, clock, under_way, opening, closing);
        self.open.next = self.initialisation.q.val() || self.host.q.val() || self.step.q.val();
        self.step_opens.next = self.fetch_ends.val()
            && self.wants_step.val()
            && !self.held.val()
            && !self.starting.val()
            && !self.byte_waits.q.val();

        self.commit.next = self.closing.q.val().get_bit(2);
        self.under_way.d.next = self.open.val();
        self.opening.d.next = (self.opening.q.val() << 1)
            | bit_cast::<8, 1>((self.open.val() && !self.under_way.q.val()).into());
        self.closing.d.next = (self.closing.q.val() << 1)
            | bit_cast::<3, 1>((self.cycle.q.val() == WRITE_CYCLE - 1).into());

        if self.commit.val() {
            self.initialisation.d.next = false;
            self.host.d.next = false;
            self.step.d.next = false;
            self.cycle.d.next = 0.into();
        } else if self.open.val() {
            self.cycle.d.next = self.cycle.q.val() + 1;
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
            self.byte_waits.q.val() || (self.host.q.val() && !self.commit.val());
        self.window.next.decode = self.opening.q.val().get_bit(3);
        self.window.next.execute = self.opening.q.val().get_bit(7);
        self.window.next.write = self.closing.q.val().get_bit(0);
        self.window.next.commit = self.commit.val();
        self.window.next.initialisation = self.initialisation.q.val();
        self.window.next.host = self.host.q.val();
        self.window.next.step = self.step.q.val();
        self.window.next.step_opens = self.step_opens.val();
        self.window.next.cycle = self.cycle.q.val();
    }
}
