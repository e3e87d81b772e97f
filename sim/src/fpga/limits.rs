//! What a module's bus allows, and the delay lines that follow from it.

use super::adapter::Adapter;
use super::fabric::{Corner, Edge, Fabric, Ps, Span, ps};
use vfd_model::{Config, Time};
use vfd_rtl::board::{Chip, Delays};
use vfd_spec::rules::Check::*;
use vfd_spec::rules::Limit::{AtLeast, AtMost};
use vfd_spec::rules::Rule;

/// What every limit should have to spare, for the board's wires and the spread within a chip.
pub(super) const MARGIN: Ps = 2_000;
/// About what the logic and wires that end a read take, with the pads but without the delay line.
const RELEASE: Ps = 15_000;
/// About what a read takes on the slowest chip, once its selection counts.
const READ: Time = Time::from_ns(110);
/// Enough stages to outlast the logic that ends a read.
const READ_DATA_STAGES: usize = 5;

/// A limit, with the names of the rules that add up to it.
#[derive(Clone, Debug)]
pub(super) struct Limit {
    pub rules: String,
    pub time: Time,
}

/// Setup and hold times count from the strobe's latching edge, unless they say otherwise.
#[derive(Default)]
pub(super) struct Limits {
    pub data_setup: Option<Limit>,
    pub data_hold: Option<Limit>,
    pub address_setup: Option<Limit>,
    pub address_hold: Option<Limit>,
    /// The address's setup before the strobe begins, and its hold from then on.
    pub early_setup: Option<Limit>,
    pub early_hold: Option<Limit>,
    pub write_width: Option<Limit>,
    pub busy: Option<Limit>,
    pub read_access: Option<Limit>,
    pub address_access: Option<Limit>,
    pub read_hold: Option<Limit>,
    pub release: Option<Limit>,
}

/// The edge of the strobe that ends a transfer.
pub(super) fn latching_edge(config: &Config) -> Edge {
    match config.bus().uses_enable() {
        true => Edge::Fall,
        false => Edge::Rise,
    }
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
            early_setup: rule(WriteAddressSetup),
            early_hold: sum(WriteWidth, WriteAddressHold),
            write_width: rule(WriteWidth),
            busy: rule(BusyDelay),
            read_access: rule(ReadAccess),
            address_access: rule(AddressAccess).or(sum(WriteAddressSetup, ReadAccess)),
            read_hold: rule(ReadHold),
            release: rule(Release),
        }
    }
}

/// How many stages a delay line needs and may have, between a setup time and a hold time.
struct Stages {
    least: usize,
    most: usize,
}

struct Estimate {
    fabric: &'static Fabric,
    edge: usize,
}

impl Estimate {
    /// The stages that outlast `outside` and then `inside`, in both corners.
    fn outlasting(&self, outside: Ps, inside: Ps) -> usize {
        let stages = [Corner::Slow, Corner::Fast].map(|corner| {
            let needed = outside + MARGIN + self.fabric.scaled(inside, corner);
            let stage = self.fabric.scaled(self.fabric.stage.least, corner);
            (needed.max(0) as usize).div_ceil(stage as usize)
        });
        stages[0].max(stages[1])
    }

    /// The stages that fit into a time.
    fn within(&self, time: Ps) -> usize {
        (time.max(0) / self.fabric.stage.most) as usize
    }

    fn stages(&self, adapter: Adapter, line: Span, [setup, hold]: [Ps; 2]) -> Stages {
        let (strobe, lag) = (adapter.strobe[self.edge], self.fabric.strobe_lag);
        Stages {
            least: self.outlasting(strobe.most - line.least - hold, lag.most),
            most: self.within(setup - MARGIN - line.most + strobe.least + lag.least),
        }
    }
}

/// An estimate; the routed design is measured afterwards.
pub(super) fn delays(config: &Config, chip: &Chip) -> Delays {
    let (limits, adapter, fabric) = (Limits::of(config), Adapter::clean(), Fabric::of(chip));
    let edge = latching_edge(config) as usize;
    let estimate = Estimate { fabric, edge };
    // The stages for a line, and whether its setup time leaves room for them.
    let line = |line: Span, setup: &Option<Limit>, hold: &Option<Limit>| {
        let (Some(setup), Some(hold)) = (setup, hold) else {
            return (0, true);
        };
        let stages = |adapter| estimate.stages(adapter, line, [ps(setup.time), ps(hold.time)]);
        let (clean, ringing) = (stages(adapter), stages(Adapter::ringing()));
        let for_runts = ringing.least.min(ringing.most);
        let for_runts = if chip.has_spare_cells { for_runts } else { 0 };
        (clean.least.max(for_runts), clean.least <= clean.most)
    };
    let (data, _) = line(adapter.data_in[edge], &limits.data_setup, &limits.data_hold);
    let (address, fits) = line(
        adapter.address[edge],
        &limits.address_setup,
        &limits.address_hold,
    );
    let before_read = (limits.address_access.clone()).map(|it| Limit {
        time: it.time - READ,
        ..it
    });
    let (select, _) = line(adapter.address[edge], &before_read, &limits.address_hold);
    let select_at_fall = !fits && limits.early_setup.is_some() && !config.spec().has_a0();

    // The wires to the nine pads differ by about as much as a strobe's lags.
    let skew = fabric.strobe_lag.most / 2;
    let outside = adapter.strobe[edge].most + adapter.turn.most;
    let before_release = |limit: &Limit| estimate.within(ps(limit.time) - outside - RELEASE);
    let turn_off = estimate.outlasting(-adapter.turn.least, skew);
    Delays {
        data,
        address: if select_at_fall { 0 } else { address },
        select_at_fall,
        select,
        turn_on: estimate.outlasting(adapter.turn.most, skew * 2),
        turn_off: turn_off
            .min(limits.release.as_ref().map_or(turn_off, before_release))
            .max(1),
        read_data: limits.read_hold.map_or(0, |_| READ_DATA_STAGES),
    }
}
