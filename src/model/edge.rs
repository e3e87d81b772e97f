//! What happens at a clock edge at which something is due, in the contract's order.

use super::parallel_port::Latched;
use super::processor::{Effects, ReplyChange};
use super::sequencer::{HostByte, Job};
use super::synchroniser::Seen;
use super::{Edge, Model, NEVER};
use crate::event::{EventKind, Executed, Loss};
use crate::{Outputs, Port, Time};
use vfd_spec::cycles::FETCH_WINDOW;

impl Model {
    /// Every decision here reads the state of the cycle before, so each comes ahead of whatever
    /// would change what it reads.
    #[inline(never)]
    pub(super) fn run_edge(&mut self) {
        let edge = self.cycle;
        let slot_starts = self.scan.enter(edge);
        let was_starting = self.sequencer.is_starting();
        let was_free = self.sequencer.is_free();
        let queue_was_full = self.serial.as_ref().is_some_and(|port| port.is_full());
        let step = (edge == self.step_edge(edge) && !was_starting)
            .then(|| self.processor.wanted_step(&self.timers.read(edge - 1)))
            .flatten();

        let (before, seen) = self.synchroniser.advance(edge);
        self.timers.see_line(before.rxd, seen.rxd, edge);
        let held = !seen.reset_n;

        if !held {
            self.sequencer
                .open_window(edge, self.scan.work_edges(), step);
        }
        if let Some(job) = self.sequencer.close_window(edge) {
            self.commit(job);
        }
        self.parallel.refill(edge);
        if self.sequencer.keep_time(edge, held) {
            self.timers.start_up_ended(edge);
            self.report(EventKind::Ready);
        }
        if held {
            self.discard_input();
        } else if was_free {
            self.take();
        }
        self.receive(before, seen, was_starting, queue_was_full);

        if slot_starts {
            let timers = self.timers.read(edge);
            let shows = !self.sequencer.is_starting();
            self.scan
                .fetch(&*self.processor, shows, &timers, &self.config);
        }
        self.settle();
    }

    fn take(&mut self) {
        let edge = self.cycle;
        let from_buffer = self
            .parallel
            .take(edge)
            .map(|latched| (latched, Port::Parallel));
        let next = from_buffer.or_else(|| {
            let byte = self.serial.as_mut()?.take(edge)?;
            Some((Latched { byte, a0: false }, Port::Serial))
        });
        if let Some((latched, port)) = next {
            self.sequencer.run(HostByte {
                latched,
                port,
                taken: edge,
            });
        }
    }

    fn discard_input(&mut self) {
        let buffered = self.parallel.take(self.cycle).map(|latched| latched.byte);
        let queued = self
            .serial
            .as_mut()
            .map(|port| port.flush())
            .unwrap_or_default();
        for byte in buffered.into_iter().chain(queued) {
            self.lose(byte, Loss::Reset);
        }
    }

    fn receive(&mut self, before: Seen, seen: Seen, was_starting: bool, queue_was_full: bool) {
        let edge = self.cycle;
        if let Some(port) = &mut self.serial {
            let arrival = port.arrival(edge);
            let frame = port.listen(before.rxd, seen.rxd, edge);
            match arrival {
                Some(byte) if was_starting || !seen.reset_n => self.lose(byte, Loss::Starting),
                Some(byte) if queue_was_full => self.lose(byte, Loss::QueueFull),
                Some(byte) => {
                    port.enqueue(byte, edge);
                    let behind = port.queued() - 1;
                    self.report(EventKind::Queued { byte, behind });
                }
                None => {}
            }
            if let Some((byte, fault)) = frame {
                self.report(EventKind::Frame { byte, fault });
            }
        }
        if let Some(port) = &mut self.vorne_port
            && let Some((byte, shifted)) = port.listen(before, seen, edge)
        {
            self.store(Latched { byte, a0: false }, shifted);
        }
    }

    fn commit(&mut self, job: Job) {
        let edge = self.cycle;
        let was_testing = self.processor.is_testing();
        let mut effects = Effects::default();
        match job {
            Job::Initialise => {
                self.processor.initialise(&mut effects);
                self.timers.hardware_reset(edge);
            }
            Job::Step(step) => {
                self.processor.step(step, &mut effects);
                self.timers.restart_step(edge);
            }
            Job::Byte(HostByte {
                latched: Latched { byte, a0 },
                port,
                taken,
            }) => {
                let cursor = self.processor.cursor();
                let outcome = self.processor.execute(byte, a0, &mut effects);
                self.sequencer.finish_after(outcome.time, edge);
                self.timers.host_was_active(edge);
                let font = self.config.font();
                self.report(EventKind::Executed(Executed {
                    byte,
                    a0,
                    port,
                    taken: Time::of_edge(taken),
                    cursor,
                    name: outcome.name,
                    character: outcome
                        .wrote
                        .map(|cell| self.processor.character(cell, font)),
                    continues: outcome.continues,
                    time: outcome.time,
                    remark: outcome.remark,
                }));
            }
        }
        self.timers.apply(&effects, edge);
        match effects.reply {
            ReplyChange::None => {}
            ReplyChange::Start(bytes) => self.parallel.start_reply(bytes),
            ReplyChange::Cancel => self.parallel.cancel_reply(),
        }
        let running = self.processor.is_testing();
        if running != was_testing {
            self.report(EventKind::SelfTest { running });
        }
    }

    /// The edge of this slot at which a step may open, if it is not before `from` and any family could want one.
    fn step_edge(&self, from: Edge) -> Edge {
        let edge = self.scan.slot_start() + Edge::from(FETCH_WINDOW);
        if edge >= from && self.may_want_steps() {
            edge
        } else {
            NEVER
        }
    }

    fn may_want_steps(&self) -> bool {
        self.processor.is_testing() || (self.serial.is_some() && self.timers.line_is_low())
    }

    /// The next edge at which to ask for a step, or to see again whether one is wanted.
    fn next_step_edge(&self, from: Edge) -> Edge {
        if !self.may_want_steps() {
            return NEVER;
        }
        let timers = self.timers.read(self.cycle);
        match self.processor.wanted_step(&timers) {
            Some(_) => self.step_edge(from).min(self.scan.slot_end()),
            None => timers.wait_ends.get(),
        }
    }

    /// The next edge at which a block other than the scan may have something to do.
    fn next_work(&self) -> Edge {
        let from = self.cycle + 1;
        let held = !self.synchroniser.seen().reset_n;
        let free = self.sequencer.is_free();
        let buffer = if free || held {
            self.parallel.takeable()
        } else {
            NEVER
        };
        let serial = self
            .serial
            .as_ref()
            .map_or(NEVER, |port| port.next_due(free));
        let vorne = self.vorne_port.as_ref().map_or(NEVER, |it| it.next_due());
        let waits_for_a_slot = self.sequencer.wants_window() && !held;
        [
            buffer,
            serial,
            self.parallel.next_refill(),
            vorne,
            self.synchroniser.next_due(),
            self.sequencer.next_due(from, self.scan.work_edges()),
            self.timers.next_due(self.cycle),
            self.next_step_edge(from),
            if waits_for_a_slot {
                self.scan.slot_end()
            } else {
                NEVER
            },
        ]
        .into_iter()
        .fold(NEVER, Edge::min)
        .max(from)
    }

    /// Brings the cached pins and the next due edge up to date.
    pub(super) fn settle(&mut self) {
        self.settle_pins();
        self.work_due = self.next_work();
        self.next_due = self.work_due.min(self.scan.slot_end());
    }

    #[inline]
    pub(super) fn settle_pins(&mut self) {
        let busy = self.is_busy();
        let pin = |level: bool, mask: u32| if level { mask } else { 0 };
        let driven = self.parallel.driven(self.inputs, busy);
        self.host_pins = driven.map_or(0, |byte| Outputs::D_OE | u32::from(byte))
            | pin(busy, Outputs::BUSY)
            | pin(self.timers.bell_rings(self.cycle), Outputs::BELL);
    }
}
