//! What a module's bus allows, and the delay lines that follow from it.

use vfd_model::{Config, Time};
use vfd_rtl::board::{Chip, Delays};
use vfd_spec::rules::Check::*;
use vfd_spec::rules::Limit::{AtLeast, AtMost};
use vfd_spec::rules::Rule;

/// The most that a level shifter takes. The least is taken to be nothing.
pub(super) const CROSSING: Time = Time::from_ns(10);
/// Enough stages to cover the spread between the wires to the nine pads.
const TURN_OFF_STAGES: u64 = 4;
/// About what the logic and wires that end a read take, besides those.
const RELEASE_STAGES: u64 = 7;
/// Enough stages to outlast the logic that ends a read.
const READ_DATA_STAGES: usize = 5;

/// A limit, with the names of the rules that add up to it.
#[derive(Clone, Debug)]
pub(super) struct Limit {
    pub rules: String,
    pub time: Time,
}

/// Setup and hold times count from the strobe's latching edge.
#[derive(Default)]
pub(super) struct Limits {
    pub data_setup: Option<Limit>,
    pub data_hold: Option<Limit>,
    pub address_setup: Option<Limit>,
    pub address_hold: Option<Limit>,
    /// R/W and CS before E rises.
    pub direction_setup: Option<Limit>,
    pub busy: Option<Limit>,
    pub read_access: Option<Limit>,
    pub address_access: Option<Limit>,
    pub read_hold: Option<Limit>,
    pub release: Option<Limit>,
}

impl Limits {
    pub fn of(config: &Config) -> Limits {
        let rule = |check| {
            let rule = Rule::find(config, check)?;
            let (AtLeast(time) | AtMost(time)) = rule.limit else {
                return None;
            };
            Some(Limit {
                rules: rule.name.into(),
                time,
            })
        };
        let sum = |first, second| {
            let (first, second): (Limit, Limit) = rule(first).zip(rule(second))?;
            Some(Limit {
                rules: format!("{} + {}", first.rules, second.rules),
                time: first.time + second.time,
            })
        };
        Limits {
            data_setup: rule(DataSetup),
            data_hold: rule(DataHold),
            address_setup: rule(SelectSetup).or(sum(WriteAddressSetup, WriteWidth)),
            address_hold: rule(WriteAddressHold),
            direction_setup: rule(WriteAddressSetup).filter(|_| config.bus().uses_enable()),
            busy: rule(BusyDelay),
            read_access: rule(ReadAccess),
            address_access: rule(AddressAccess).or(sum(WriteAddressSetup, ReadAccess)),
            read_hold: rule(ReadHold),
            release: rule(Release),
        }
    }

    /// An estimate; the routed design is measured afterwards.
    pub fn delays(&self, chip: &Chip) -> Delays {
        // A line that the host holds for `hold` must outlast a strobe that crosses a slower shifter.
        let stages = |hold: Time| {
            let lag =
                chip.strobe_lag + (CROSSING - hold) * 100 / chip.fast_percent - (hold - CROSSING);
            lag.as_ps().div_ceil(chip.stage.as_ps()) as usize
        };
        let for_hold = |limit: &Option<Limit>| limit.as_ref().map_or(0, |limit| stages(limit.time));
        let outside = CROSSING * 2 + chip.input_buffer + chip.output_buffer;
        let release = self.release.as_ref().map_or(Time::MAX, |limit| limit.time);
        let spare = (release - outside - chip.stage * RELEASE_STAGES).as_ps() / chip.stage.as_ps();
        Delays {
            data: for_hold(&self.data_hold),
            address: for_hold(&self.address_hold),
            turn_on: stages(Time::ZERO),
            turn_off: spare.clamp(1, TURN_OFF_STAGES) as usize,
            read_data: self.read_hold.as_ref().map_or(0, |_| READ_DATA_STAGES),
        }
    }
}
