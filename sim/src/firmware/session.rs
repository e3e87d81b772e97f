//! The firmware and the module, run together.

use super::findings::{Console, Findings};
use super::simavr::{Happening, Simavr};
use super::wiring::{BUSY_LINE, DATA_LINES};
use super::{Clock, Image, Trail, Wiring};
use crate::instruments::Instruments;
use crate::judge::{Trial, judge};
use crate::report::Report;
use crate::script::Player;
use anyhow::{Result, bail};
use vfd_model::internal::Probe;
use vfd_model::{Config, Host, Inputs, Pin, Rig, Time};

/// A chip with its program, wired to a module.
pub struct Board {
    pub image: Image,
    pub wiring: Wiring,
    pub clock: Clock,
}

pub struct Session<'a> {
    board: &'a Board,
    rig: Rig<Instruments>,
    simavr: Simavr,
    /// A record that has been read before its time.
    ahead: Option<(Time, Happening)>,
    has_ended: bool,
    /// The lines that both sides drive.
    contended: u16,
    findings: Findings,
}

pub struct Outcome {
    pub trial: Trial,
    pub report: Report,
    /// The UARTs that have printed something, and are not wired to the module.
    pub consoles: Vec<Console>,
}

impl<'a> Session<'a> {
    /// Switches both on, for a run of this length.
    pub fn start(
        board: &'a Board,
        config: Config,
        mut instruments: Instruments,
        length: Time,
    ) -> Result<Session<'a>> {
        instruments.trail = Some(Trail::default());
        let idle = Inputs::from_bits(board.wiring.idle(&config).into());
        // A serial frame that is under way at the end may finish.
        let spare = config.half_bits(if board.wiring.has(Pin::Rxd) { 24 } else { 0 });
        let mut rig = Rig::with_probe(config, instruments);
        rig.set_inputs(idle);
        Ok(Session {
            board,
            simavr: Simavr::start(board, rig.model(), length + spare)?,
            rig,
            ahead: None,
            has_ended: false,
            contended: 0,
            findings: Findings::new(board),
        })
    }

    pub fn rig(&self) -> &Rig<Instruments> {
        &self.rig
    }

    pub fn consoles(&self) -> impl Iterator<Item = &Console> {
        self.findings.consoles()
    }

    /// Whether the time is up, the firmware has crashed, or lockstep has found a difference.
    pub fn is_over(&self) -> bool {
        self.has_ended || self.rig.probe.has_halted()
    }

    /// The program counter at the end.
    pub fn last_address(&self) -> Option<u32> {
        self.has_ended.then_some(self.simavr.place.pc)
    }

    pub fn run_to(&mut self, time: Time) -> Result<()> {
        while !self.is_over() {
            let (at, happening) = self.ahead.take().map_or_else(|| self.next(), Ok)?;
            if at > time {
                self.ahead = Some((at, happening));
                self.advance_to(time);
                break;
            }
            match happening {
                Happening::Edge { inputs, driven } => self.edge(at, inputs, driven),
                Happening::Question => {
                    self.advance_to(at);
                    self.simavr.answer(self.board, self.rig.model());
                }
                Happening::End => {
                    self.advance_to(at);
                    self.has_ended = true;
                }
                other => {
                    self.findings
                        .note(self.board, self.rig.config(), at, other, &self.simavr.place)
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn next(&mut self) -> Result<(Time, Happening)> {
        let (cycle, happening) = self.simavr.next()?;
        let at = match happening {
            Happening::Edge { .. } | Happening::End => self.board.clock.time_of(cycle),
            // These must not count as later than a question in the same cycle.
            _ => self.board.clock.seen_in(cycle),
        };
        Ok((at, happening))
    }

    #[inline]
    fn advance_to(&mut self, time: Time) {
        self.rig.advance_to(time);
        self.findings.trace_back(&self.rig);
    }

    #[inline]
    fn edge(&mut self, at: Time, inputs: Inputs, driven: u16) {
        self.rig.advance_to(at);
        let (before, place) = (self.rig.model().inputs(), &self.simavr.place);
        if let Some(trail) = &mut self.rig.probe.trail {
            trail.edge(at, place, before.rxd != inputs.rxd);
        }
        self.rig.set_inputs(inputs);
        self.findings.has_touched |= inputs != before || driven & BUSY_LINE != 0;
        self.findings.trace_back(&self.rig);
        if driven | self.contended != 0 {
            self.look_for_contention(at, driven);
        }
    }

    fn look_for_contention(&mut self, at: Time, driven: u16) {
        let answering = if self.rig.model().outputs().d_oe() {
            DATA_LINES
        } else {
            0
        };
        let contended = driven & (answering | BUSY_LINE);
        for lines in [DATA_LINES, BUSY_LINE] {
            if contended & lines != 0 && self.contended & lines == 0 {
                self.findings
                    .contention(self.board, at, contended & lines, &self.simavr.place);
            }
        }
        self.contended = contended;
    }

    /// Stops the chip, and lets the module finish. An error is firmware that cannot be meant for it.
    pub fn finish(mut self) -> Result<Outcome> {
        let (step, frame) = (
            self.rig.config().half_bits(1) / 2,
            self.rig.config().half_bits(24),
        );
        let give_up = self.rig.now() + frame;
        while !self.is_over() && self.rig.now() < give_up && self.is_in_a_frame() {
            self.run_to(self.rig.now() + step)?;
        }
        let Session {
            board,
            rig,
            mut findings,
            simavr,
            ..
        } = self;
        drop(simavr);
        if let Some(refusal) = findings.refusal(board, &rig) {
            bail!("{refusal}");
        }
        let stopped = rig.now();
        let trial = judge(Player::attach(Host::attach(rig)), &[], &mut || ());
        findings.trace_back(&trial.rig);
        let mut report = Report::from(&trial);
        let consoles = findings.add_to(&mut report, board, &trial.rig, stopped);
        Ok(Outcome {
            trial,
            report,
            consoles,
        })
    }

    fn is_in_a_frame(&self) -> bool {
        self.rig.model().is_receiving() || !self.rig.model().inputs().rxd
    }
}
