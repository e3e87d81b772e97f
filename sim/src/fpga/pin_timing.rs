//! The routed design's timing at the host's connector, held against the bus's limits.
//!
//! Each figure is the worse of the chip's two corners, with every level shifter as slow or as fast
//! as hurts most.

use super::limits::{CROSSING, Limit, Limits};
use super::sdf::{Arrivals, Graph, Ps, Span, is_clock};
use anyhow::{Context, Result};
use vfd_model::Time;
use vfd_rtl::board::Top;
use vfd_spec::vorne::LOAD_DELAY;

pub(super) fn ps(time: Time) -> Ps {
    time.as_ps() as Ps
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bound {
    AtMost,
    AtLeast,
    /// As `AtLeast`, but less will do, since the lines then float at the right level.
    Floating,
}

#[derive(Debug)]
pub(super) struct Delay {
    pub what: &'static str,
    pub measured: Ps,
    pub bound: Bound,
    pub limit: Option<Limit>,
}

impl Delay {
    /// Negative if it is outside its limit.
    pub fn margin(&self) -> Option<Ps> {
        let spare = ps(self.limit.as_ref()?.time) - self.measured;
        Some(if self.bound == Bound::AtMost {
            spare
        } else {
            -spare
        })
    }

    pub fn is_missed(&self) -> bool {
        self.bound != Bound::Floating && self.margin().is_some_and(|margin| margin < 0)
    }
}

pub(super) fn measure(top: &Top, graph: &Graph) -> Result<Vec<Delay>> {
    let paths = Paths { top, graph };
    let limits = Limits::of(&top.config);
    let mut delays = match top.has("ld") {
        true => paths.sampled_write(&limits)?,
        false => paths.strobed_write(&limits)?,
    };
    if top.has("d_dir") {
        delays.extend(paths.read(&limits)?);
    }
    Ok(delays)
}

fn at_most(what: &'static str, measured: Ps, limit: &Option<Limit>) -> Delay {
    Delay {
        what,
        measured,
        bound: Bound::AtMost,
        limit: limit.clone(),
    }
}

fn gap(what: &'static str, measured: Ps) -> Delay {
    let limit = Some(Limit {
        rules: "no contention".into(),
        time: Time::ZERO,
    });
    Delay {
        what,
        measured,
        bound: Bound::AtLeast,
        limit,
    }
}

struct Paths<'a> {
    top: &'a Top,
    graph: &'a Graph,
}

/// The paths that end at any of `nodes`.
fn reaching(arrivals: &Arrivals, nodes: &[String]) -> Result<Span> {
    let spans = nodes
        .iter()
        .filter_map(|node| arrivals.get(node.as_str()).copied());
    spans
        .reduce(Span::union)
        .with_context(|| format!("the routed design has no path to {nodes:?}"))
}

impl Paths<'_> {
    /// One port of the pad cells of those signals that the top has.
    fn pads(&self, signals: &[&str], port: &str) -> Vec<String> {
        let wanted = |name: &&String| {
            name.split('[')
                .next()
                .is_some_and(|name| signals.contains(&name))
        };
        let names = self
            .top
            .connections()
            .iter()
            .map(|it| &it.port)
            .filter(wanted);
        names
            .map(|name| format!("{}/{port}", Top::pad_cell(name)))
            .collect()
    }

    fn inputs(&self, signals: &[&str]) -> Vec<String> {
        self.pads(signals, "D_IN_0")
    }

    /// Through logic alone, and not past `barrier`.
    fn between(&self, from: &[String], to: &[String], barrier: &[String]) -> Result<Span> {
        let ends = |node: &str| is_clock(node) || barrier.iter().any(|it| it == node);
        reaching(&self.graph.arrivals(from, ends), to)
    }

    /// A difference of two slow-corner delays, in the corner in which it is largest.
    fn worst(&self, difference: Ps) -> Ps {
        difference.max(difference * self.top.board.chip.fast_percent as Ps / 100)
    }

    /// From connector to connector, at the slowest.
    fn round_trip(&self, inside: Ps) -> Ps {
        let chip = &self.top.board.chip;
        inside + ps(chip.input_buffer + chip.output_buffer + CROSSING * 2)
    }

    /// The setup and hold that `lines` need at the flip-flops that `strobes` clock.
    fn window(&self, lines: &[&str], strobes: &[&str]) -> Result<(Ps, Ps)> {
        let (from_lines, from_strobes) = (self.inputs(lines), self.inputs(strobes));
        let data = self.graph.arrivals(&from_lines, is_clock);
        let clocks = self.graph.arrivals(&from_strobes, is_clock);
        let needs = self.graph.checks.iter().filter_map(|check| {
            let (data, clock) = (
                data.get(check.data.as_str())?,
                clocks.get(check.clock.as_str())?,
            );
            Some((
                data.most + check.setup - clock.least,
                clock.most + check.hold - data.least,
            ))
        });
        let needs = needs.reduce(|one, other| (one.0.max(other.0), one.1.max(other.1)));
        let (setup, hold) = needs
            .with_context(|| format!("{strobes:?} do not latch {lines:?} in the routed design"))?;
        Ok((
            ps(CROSSING) + self.worst(setup),
            ps(CROSSING) + self.worst(hold),
        ))
    }

    /// The strobes, and the lines that say what they are for.
    fn control_lines(&self) -> (&[&str], &[&str]) {
        match self.top.config.bus().uses_enable() {
            true => (&["rd_n"], &["cs_n", "a0", "wr_n"]),
            false => (&["wr_n", "rd_n"], &["cs_n", "a0"]),
        }
    }

    fn strobed_write(&self, limits: &Limits) -> Result<Vec<Delay>> {
        let (strobes, address) = self.control_lines();
        let (data_setup, data_hold) = self.window(&["d"], strobes)?;
        let (address_setup, address_hold) = self.window(address, strobes)?;
        let mut delays = vec![
            at_most("data setup needed", data_setup, &limits.data_setup),
            at_most("data hold needed", data_hold, &limits.data_hold),
            at_most("address setup needed", address_setup, &limits.address_setup),
            at_most("address hold needed", address_hold, &limits.address_hold),
        ];
        if self.top.has("busy") {
            let strobe = self.inputs(&strobes[..1]);
            let clocks = self.graph.arrivals(&strobe, is_clock);
            let (mut slowest, busy) = (None, self.pads(&["busy"], "D_OUT_0"));
            for (&clock, arrival) in clocks.iter().filter(|(node, _)| is_clock(node)) {
                let flip_flop = [clock.to_owned()];
                let after = self
                    .graph
                    .arrivals(&flip_flop, |node| is_clock(node) && node != clock);
                slowest = slowest.max(
                    reaching(&after, &busy)
                        .ok()
                        .map(|it| arrival.most + it.most),
                );
            }
            let slowest = slowest.context("the strobe does not reach BUSY in the routed design")?;
            delays.push(at_most(
                "strobe to BUSY",
                self.round_trip(slowest),
                &limits.busy,
            ));
        }
        Ok(delays)
    }

    /// The core's clock samples LD within a cycle, and the data `LOAD_DELAY` cycles after that.
    fn sampled_write(&self, limits: &Limits) -> Result<Vec<Delay>> {
        let flip_flops: Vec<String> = self.graph.checks.iter().map(|it| it.data.clone()).collect();
        let paths = self.between(&self.inputs(&["d", "ld"]), &flip_flops, &[])?;
        let skew = ps(CROSSING) + paths.most - paths.least;
        let cycles = |count: u32| ps(Time::of_edge(count.into()));
        Ok(vec![
            at_most(
                "data setup needed",
                skew - cycles(LOAD_DELAY),
                &limits.data_setup,
            ),
            at_most(
                "data hold needed",
                skew + cycles(LOAD_DELAY + 1),
                &limits.data_hold,
            ),
        ])
    }

    fn read(&self, limits: &Limits) -> Result<Vec<Delay>> {
        let (strobe, address) = (self.inputs(&["rd_n"]), self.inputs(self.control_lines().1));
        let (data, enables) = (
            self.pads(&["d"], "D_OUT_0"),
            self.pads(&["d"], "OUTPUT_ENABLE"),
        );
        let (driven, direction) = (
            [&data[..], &enables].concat(),
            self.pads(&["d_dir"], "D_OUT_0"),
        );
        let tap = |tap: usize| [format!("{}_LC/O", Top::turn_cell(tap))];
        let delays = self.top.delays;
        let (now, second) = (tap(0), tap(1));
        let after_now = |tap: &[String], to: &[String]| -> Result<Span> {
            Ok(self
                .between(&now, tap, &[])?
                .then(self.between(tap, to, &[])?))
        };

        // Each gate has two paths from `now`: the direct one moves it one way, a tap the other.
        let begins = self.between(&strobe, &now, &[])?;
        let ends = self.between(&strobe, &now, &[format!("{}_LC/I2", Top::turn_cell(0))])?;
        let turns = self.between(&now, &direction, &second)?;
        let drives = after_now(&tap(delays.turn_on.max(delays.turn_off)), &enables)?;
        let lets_go = self.between(&now, &enables, &second)?;
        let turns_back = after_now(&tap(delays.turn_off), &direction)?;
        let access =
            |from| Ok::<_, anyhow::Error>(self.round_trip(self.between(from, &driven, &[])?.most));
        let mut figures = vec![
            at_most("strobe to read data", access(&strobe)?, &limits.read_access),
            at_most(
                "address to read data",
                access(&address)?,
                &limits.address_access,
            ),
            at_most(
                "strobe to bus released",
                self.round_trip(ends.then(turns_back).most),
                &limits.release,
            ),
            gap(
                "shifter turned, to FPGA driving",
                -self.worst(turns.most - drives.least) - ps(CROSSING),
            ),
            gap(
                "FPGA off, to shifter turning back",
                -self.worst(lets_go.most - turns_back.least),
            ),
        ];
        if limits.direction_setup.is_some() {
            let lines = self.between(&self.inputs(&["cs_n", "wr_n"]), &now, &[])?;
            let setup = ps(CROSSING) + self.worst(lines.most - begins.least);
            figures.push(at_most(
                "R/W setup needed before E",
                setup,
                &limits.direction_setup,
            ));
        }
        if limits.read_hold.is_some() {
            let (chip, changes) = (&self.top.board.chip, self.between(&strobe, &data, &[])?);
            let held = ends.then(turns_back).least + ps(chip.input_buffer + chip.output_buffer);
            let floats = self.worst(ends.then(lets_go).most - changes.least) <= 0;
            let (measured, bound) = match floats {
                true => (held, Bound::Floating),
                false => (held.min(changes.least), Bound::AtLeast),
            };
            let (measured, limit) = (-self.worst(-measured), limits.read_hold.clone());
            figures.push(Delay {
                what: "read data driven after E",
                measured,
                bound,
                limit,
            });
        }
        Ok(figures)
    }
}
