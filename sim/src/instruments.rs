//! The probes that a run may have, as one.

use crate::capture::listing::Listing;
use crate::firmware::Trail;
use crate::lockstep::Lockstep;
use crate::picture::Film;
use crate::report::page::Tape;
use crate::trace::Trace;
use vfd_model::internal::{Event, Probe};
use vfd_model::{Config, Inputs, Model, Outputs, Time};

#[derive(Default)]
pub struct Instruments {
    pub lockstep: Option<Lockstep>,
    /// These two are for a report's page.
    pub listing: Option<Listing>,
    pub tape: Option<Tape>,
    pub film: Option<Film>,
    pub trace: Option<Trace>,
    pub trail: Option<Trail>,
}

impl From<Lockstep> for Instruments {
    fn from(lockstep: Lockstep) -> Instruments {
        Instruments {
            lockstep: Some(lockstep),
            ..Instruments::default()
        }
    }
}

/// Calls a method of each probe that is there.
macro_rules! each {
    ($instruments:ident . $($call:tt)+) => {{
        if let Some(probe) = &mut $instruments.lockstep {
            probe.$($call)+;
        }
        if let Some(probe) = &mut $instruments.listing {
            probe.$($call)+;
        }
        if let Some(probe) = &mut $instruments.tape {
            probe.$($call)+;
        }
        if let Some(probe) = &mut $instruments.film {
            probe.$($call)+;
        }
        if let Some(probe) = &mut $instruments.trace {
            probe.$($call)+;
        }
    }};
}

impl Probe for Instruments {
    #[inline]
    fn watches_scan(&self) -> bool {
        self.lockstep.is_some() || self.trace.as_ref().is_some_and(Probe::watches_scan)
    }

    fn wakes_at(&self) -> Time {
        self.trace.as_ref().map_or(Time::ZERO, Probe::wakes_at)
    }

    fn power_on(&mut self, at: Time, config: &Config, outputs: Outputs) {
        each!(self.power_on(at, config, outputs));
    }

    fn reconfigure(&mut self, at: Time, config: &Config) {
        each!(self.reconfigure(at, config));
    }

    #[inline(always)]
    fn edges(&mut self, to: u64, outputs: Outputs) {
        each!(self.edges(to, outputs));
    }

    #[inline]
    fn pause(&mut self) {
        each!(self.pause());
    }

    fn inputs(&mut self, at: Time, inputs: Inputs, outputs: Outputs) {
        each!(self.inputs(at, inputs, outputs));
    }

    fn event(&mut self, event: &Event, model: &Model) {
        each!(self.event(event, model));
        if let Some(trail) = &mut self.trail {
            trail.follow(event);
        }
    }

    #[inline]
    fn has_halted(&self) -> bool {
        self.lockstep.as_ref().is_some_and(Probe::has_halted)
    }
}
