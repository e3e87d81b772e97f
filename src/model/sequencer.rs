//! When work happens: start-up, the running byte, and the window that keeps it apart from the scan.

use super::parallel_port::Latched;
use super::processor::Step;
use super::{Edge, Fields, NEVER};
use crate::{Config, Pace, Port, Time};
use std::ops::RangeInclusive;
use vfd_spec::cycles::{FAST_START_UP, WORK_WINDOW, running_for};

#[derive(Clone, Copy, Debug)]
pub(super) struct HostByte {
    pub latched: Latched,
    pub port: Port,
    pub taken: Edge,
}

impl HostByte {
    const NONE: HostByte = HostByte {
        latched: Latched { byte: 0, a0: false },
        port: Port::Parallel,
        taken: 0,
    };

    fn walk(&mut self, fields: &mut Fields) {
        self.latched.walk(fields);
        fields.variant(&mut self.port, &[Port::Parallel, Port::Serial]);
        fields.past(&mut self.taken);
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) enum Job {
    #[default]
    Initialise,
    Byte(HostByte),
    Step(Step),
}

impl Job {
    fn walk(&mut self, fields: &mut Fields) {
        fields.variant(
            self,
            &[
                Job::Initialise,
                Job::Byte(HostByte::NONE),
                Job::Step(Step::Begin),
            ],
        );
        match self {
            Job::Initialise => {}
            Job::Byte(byte) => byte.walk(fields),
            Job::Step(step) => fields.variant(step, &[Step::Begin, Step::Next, Step::End]),
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum State {
    Held,
    Starting {
        until: Edge,
    },
    Free,
    /// Its end is known only once it has committed.
    Running {
        byte: HostByte,
        until: Edge,
    },
}

#[derive(Clone, Debug)]
pub(super) struct Sequencer {
    pace: Pace,
    start_up: Time,
    state: State,
    waiting: Option<Job>,
    /// The job in the open window, and the edge of its commit.
    window: Option<(Job, Edge)>,
}

impl Sequencer {
    pub fn new(config: &Config) -> Sequencer {
        let mut sequencer = Sequencer {
            pace: config.pace(),
            start_up: config.spec().start_up,
            state: State::Held,
            waiting: Some(Job::Initialise),
            window: None,
        };
        sequencer.release_after(0);
        sequencer
    }

    pub fn set_pace(&mut self, pace: Pace) {
        self.pace = pace;
    }

    pub fn is_starting(&self) -> bool {
        matches!(self.state, State::Held | State::Starting { .. })
    }

    pub fn is_free(&self) -> bool {
        matches!(self.state, State::Free)
    }

    /// The port that the running byte came from.
    pub fn running(&self) -> Option<Port> {
        match self.state {
            State::Running { byte, .. } => Some(byte.port),
            _ => None,
        }
    }

    pub fn wants_window(&self) -> bool {
        self.waiting.is_some()
    }

    pub fn run(&mut self, byte: HostByte) {
        self.state = State::Running { byte, until: NEVER };
        self.waiting = Some(Job::Byte(byte));
    }

    pub fn open_window(&mut self, edge: Edge, allowed: RangeInclusive<Edge>, step: Option<Step>) {
        if self.window.is_none() && allowed.contains(&edge) {
            let job = self.waiting.take().or(step.map(Job::Step));
            self.window = job.map(|job| (job, edge + Edge::from(WORK_WINDOW)));
        }
    }

    pub fn close_window(&mut self, edge: Edge) -> Option<Job> {
        self.window
            .take_if(|&mut (_, commit)| commit == edge)
            .map(|(job, _)| job)
    }

    /// Sets the end of the byte that commits at this edge, unless a reset has ended it.
    pub fn finish_after(&mut self, time: Time, commit: Edge) {
        if let State::Running { byte, until } = &mut self.state {
            *until = match self.pace {
                Pace::Fast => commit,
                _ => byte.taken + Edge::from(running_for(time)),
            };
        }
    }

    /// Ends what has had its time, and follows the reset pin. Returns whether start-up ended.
    pub fn keep_time(&mut self, edge: Edge, held: bool) -> bool {
        match self.state {
            _ if held => (self.state, self.waiting) = (State::Held, Some(Job::Initialise)),
            State::Held => self.release_after(edge - 1),
            State::Running { until, .. } if until <= edge => self.state = State::Free,
            State::Starting { until } if until == edge => {
                self.state = State::Free;
                return true;
            }
            _ => {}
        }
        false
    }

    fn release_after(&mut self, last_held: Edge) {
        let cycles = match self.pace {
            Pace::Fast => FAST_START_UP,
            _ => running_for(self.start_up),
        };
        self.state = State::Starting {
            until: last_held + Edge::from(cycles),
        };
    }

    pub fn next_due(&self, from: Edge, allowed: RangeInclusive<Edge>) -> Edge {
        let state = match self.state {
            State::Starting { until } | State::Running { until, .. } => until,
            State::Held | State::Free => NEVER,
        };
        let opening = from.max(*allowed.start());
        let can_open = self.waiting.is_some() && !matches!(self.state, State::Held);
        state.min(match self.window {
            Some((_, commit)) => commit,
            None if can_open && allowed.contains(&opening) => opening,
            None => NEVER,
        })
    }

    pub fn walk(&mut self, fields: &mut Fields) {
        let (byte, until) = (HostByte::NONE, NEVER);
        let states = [
            State::Held,
            State::Starting { until },
            State::Free,
            State::Running { byte, until },
        ];
        fields.variant(&mut self.state, &states);
        match &mut self.state {
            State::Held | State::Free => {}
            State::Starting { until } => fields.due(until),
            State::Running { byte, until } => {
                byte.walk(fields);
                fields.due(until);
            }
        }
        fields.option(&mut self.waiting, |fields, job| job.walk(fields));
        fields.option(&mut self.window, |fields, (job, commit)| {
            job.walk(fields);
            fields.due(commit);
        });
    }
}
