//! How fast the module answers: BUSY's delay, and execution and start-up times.

use super::Check::{self, *};
use super::Limit::AtMost;
use super::ledger::Ledger;
use super::pacing::named;
use super::rules::{FAST_EXECUTION, FAST_START_UP};
use crate::event::Executed;
use crate::{Config, Pace, Port, Time};
use vfd_spec::itron;

/// A byte that the model takes later than this had to wait for another, so its time cannot be told.
const TAKEN_AT_ONCE: Time = Time::from_us(20);
/// No command is this short, so IBF that is still set after it waits for the command before.
const TIME_TO_TAKE: Time = Time::from_us(100);

#[derive(Clone, Copy, Debug)]
struct Job {
    port: Port,
    byte: u8,
    arrived: Time,
    /// It is known to have been running from then, and until then.
    from: Option<Time>,
    until: Option<Time>,
    /// Its name and limit, once the model has run it.
    command: Option<(&'static str, Time)>,
}

#[derive(Clone, Debug)]
pub(super) struct Response {
    config: Config,
    sees_busy: bool,
    busy_since: Option<Time>,
    /// BUSY is due to rise for what happened then.
    awaited: Option<(Check, Time)>,
    starting: Option<(Time, Time)>,
    job: Option<Job>,
    /// Without BUSY: the job that the latest byte waits for.
    ahead: Option<Job>,
    flickerless: bool,
}

impl Response {
    pub fn new(config: &Config, sees_busy: bool) -> Response {
        Response {
            config: config.clone(),
            sees_busy,
            busy_since: None,
            awaited: None,
            starting: None,
            job: None,
            ahead: None,
            flickerless: false,
        }
    }

    pub fn reconfigure(&mut self, config: &Config) {
        self.config = config.clone();
    }

    pub fn reset_falls(&mut self) {
        (self.awaited, self.starting, self.job, self.ahead) = (None, None, None, None);
    }

    pub fn start(&mut self, at: Time) {
        self.reset_falls();
        let limit = match self.config.pace() {
            Pace::Fast => FAST_START_UP,
            _ => self.config.spec().start_up,
        };
        self.starting = Some((at, limit));
    }

    /// A bad frame raises no BUSY, but may put a byte in the queue.
    pub fn frame(&mut self, ledger: &mut Ledger, mid_stop: Time, byte: Option<u8>) {
        match byte {
            Some(byte) => self.arrive(ledger, mid_stop, mid_stop, Port::Serial, byte),
            None => (self.job, self.ahead) = (None, None),
        }
    }

    /// A strobe that `began` earlier has ended, or the middle of a stop bit passed.
    pub fn arrive(&mut self, ledger: &mut Ledger, began: Time, at: Time, port: Port, byte: u8) {
        let is_parallel = port == Port::Parallel;
        // BUSY may rise more than a frame after a serial byte, and then belongs to that byte.
        let earlier = self.awaited.filter(|&(check, since)| {
            check == SerialBusyDelay && at - since <= ledger.limit(check) && !is_parallel
        });
        self.overdue(ledger, at);
        let shows = is_parallel || self.config.spec().uart.is_some_and(|uart| uart.raises_busy);
        if self.busy_since.is_none() && shows {
            self.awaited = earlier.or(Some((
                [SerialBusyDelay, BusyDelay][usize::from(is_parallel)],
                at,
            )));
        }
        if !is_parallel {
            ledger.unless(!self.flickerless, SerialInFlickerless, at, || {
                format!("Byte {byte:02X} came over the serial line, which cannot be used in flickerless mode. Leave 1B 53 out")
            });
        }
        let starts_now = self.sees_busy || self.config.bus().is_lcd();
        let job = Job {
            port,
            byte,
            arrived: at,
            from: (is_parallel && starts_now).then_some(at),
            until: None,
            command: None,
        };
        self.ahead = self.job.filter(|_| is_parallel && !starts_now);
        let was_free = self.busy_since.is_none_or(|rose| rose >= began);
        self.job = Some(job).filter(|_| shows && was_free && earlier.is_none());
    }

    pub fn busy(&mut self, ledger: &mut Ledger, at: Time, high: bool) {
        if !self.sees_busy {
            return;
        }
        self.busy_since = high.then_some(at);
        if high {
            if let Some((check, cause)) = self.awaited.take() {
                ledger.at_most(check, Some(cause), at);
            }
            if let Some(job) = &mut self.job {
                job.from = job.from.or(Some(at));
            }
            return;
        }
        if let Some((start, limit)) = self.starting.take() {
            let reading = ledger.reading(start, at, AtMost(limit));
            ledger.judge(StartUp, at, reading, String::new);
        }
        if let Some(job) = &mut self.job {
            job.until = job.until.or(Some(at));
        }
        self.job.take_if(|job| job.judge(ledger));
    }

    /// Without BUSY, each read that says "wait" proves that a command has run for at least so long.
    pub fn status(&mut self, ledger: &mut Ledger, began: Time, ended: Time, must_wait: bool) {
        let Some(job) = self.job.as_mut().filter(|_| !self.sees_busy) else {
            return;
        };
        match (self.config.bus().is_lcd(), must_wait, &mut self.ahead) {
            (true, true, _) => job.until = Some(began),
            (true, false, _) => drop(self.job.take_if(|job| job.judge(ledger))),
            (false, true, Some(ahead)) if began - job.arrived > TIME_TO_TAKE => {
                ahead.until = Some(began);
            }
            (false, true, _) => {}
            (false, false, ahead) => {
                job.from = job.from.or(Some(ended));
                ahead.take().map(|ahead| ahead.judge(ledger));
            }
        }
    }

    pub fn executed(&mut self, ledger: &mut Ledger, executed: &Executed) {
        let limit = match self.config.pace() {
            Pace::Fast => FAST_EXECUTION,
            _ if self.flickerless => {
                executed.time / itron::FLICKERLESS_FACTOR * itron::FLICKERLESS_WORST_FACTOR
            }
            _ => executed.time,
        };
        self.follow_mode(executed);
        let is_this = |job: &&mut Job| {
            let waited = executed.taken - job.arrived;
            (job.port, job.byte) == (executed.port, executed.byte)
                && executed.taken > job.arrived
                && job.command.is_none()
                && (waited < TAKEN_AT_ONCE || !self.sees_busy)
        };
        if let Some(job) = self.ahead.iter_mut().chain(&mut self.job).find(is_this) {
            job.command = Some((executed.name, limit));
        }
        self.job.take_if(|job| self.sees_busy && job.judge(ledger));
    }

    fn follow_mode(&mut self, executed: &Executed) {
        match executed.name {
            itron::FLICKERLESS_MODE => self.flickerless = true,
            itron::INITIALISATION => self.flickerless = false,
            _ => {}
        }
    }

    /// Judges what has not ended by now, if it is already too long.
    pub fn overdue(&mut self, ledger: &mut Ledger, at: Time) {
        // A coarse capture can miss a whole pulse of BUSY.
        let sees_pulses = ledger.sample_period() < TAKEN_AT_ONCE;
        if let Some((check, cause)) = self.awaited.take().filter(|_| sees_pulses) {
            ledger.still_at_most(check, Some(cause), at);
        }
        if let Some((start, limit)) = self.starting.take()
            && self.busy_since.is_some()
            && at - start > limit
        {
            let reading = ledger.reading(start, at, AtMost(limit));
            ledger.judge(StartUp, at, reading, || "BUSY had still not fallen.".into());
        }
        for mut job in self.ahead.take().into_iter().chain(self.job) {
            job.until = job.until.or(self.busy_since.map(|_| at));
            let lasted = job.until.zip(job.from).map(|(until, from)| until - from);
            if job.command.is_some_and(|(_, limit)| lasted > Some(limit)) {
                job.judge(ledger);
                self.job.take_if(|it| it.arrived == job.arrived);
            }
        }
    }
}

impl Job {
    /// Returns whether enough was known.
    fn judge(&self, ledger: &mut Ledger) -> bool {
        let (Some(from), Some(until), Some((name, limit))) = (self.from, self.until, self.command)
        else {
            return false;
        };
        let reading = ledger.reading(from, until.max(from), AtMost(limit));
        ledger.judge(Execution, until, reading, || {
            format!("The module took that long over {}.", named(name, self.byte))
        });
        true
    }
}
