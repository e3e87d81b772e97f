//! Telling the user how the model and the RTL came to differ.

use super::CLOCK_HIGH;
use super::history::{History, Moment};
use crate::files::{self, NewFile};
use crate::verilator::STOPPED;
use anyhow::Result;
use std::path::{Path, PathBuf};
use vcd::{TimescaleUnit, Value};
use vfd_model::{Inputs, Outputs, Time};

/// The trace shows the clock for this many cycles before the mismatch.
const CLOCKED_CYCLES: u64 = 4096;

#[derive(Debug)]
pub struct Mismatch {
    pub at: Time,
    pub(super) after: &'static str,
    pub(super) model: Outputs,
    pub(super) rtl: Outputs,
    pub(super) history: History,
}

/// The run in which a mismatch happened.
pub struct Origin {
    pub module: &'static str,
    pub seed: Option<u64>,
    /// A command that repeats it.
    pub command: String,
    /// Where its trace should go.
    pub trace: PathBuf,
}

impl Mismatch {
    /// The pins that differ, with both values.
    pub fn pins(&self) -> String {
        if self.rtl == STOPPED {
            return "the Verilog stopped, or its logic does not settle".into();
        }
        let pairs = self
            .model
            .ports()
            .zip(self.rtl.ports())
            .filter(|(model, rtl)| model != rtl);
        let pins: Vec<String> = pairs
            .map(|((name, model), (_, rtl))| format!("{name}: model {model:X}, RTL {rtl:X}"))
            .collect();
        pins.join("; ")
    }

    /// Writes the trace, and returns the whole story.
    pub fn report(&self, origin: &Origin) -> String {
        let trace = match self.write_trace(&origin.trace) {
            Ok(()) => origin.trace.display().to_string(),
            Err(error) => format!("none: {error:#}"),
        };
        let operations: String = self
            .history
            .operations()
            .map(|line| format!("\n  {line}"))
            .collect();
        format!(
            "lockstep mismatch: the model and the RTL differ\n  module  {}\n  seed    {}\n  time    {} ns, after {} in cycle {}\n  \
             pins    {}\n  trace   {trace}\n  repeat  {}\n  last bus operations:{}",
            origin.module,
            origin
                .seed
                .map_or("none; the run is not random".into(), |seed| seed
                    .to_string()),
            self.at.as_ns(),
            self.after,
            self.at.cycle(),
            self.pins(),
            origin.command,
            if operations.is_empty() {
                " none"
            } else {
                &operations
            },
        )
    }

    fn write_trace(&self, path: &Path) -> Result<()> {
        files::create_folder(path.parent().unwrap_or(Path::new(".")))?;
        let mut file = NewFile::create(path)?;
        let mut vcd = vcd::Writer::new(&mut file);
        vcd.timescale(1, TimescaleUnit::PS)?;
        let rows = self.rows();
        let mut wires = Vec::new();
        for (scope, signals) in [
            ("host", &INPUT_PORTS[..]),
            ("model", Outputs::PORTS),
            ("rtl", Outputs::PORTS),
        ] {
            vcd.add_module(scope)?;
            for &(name, _, width) in signals {
                wires.push((vcd.add_wire(width, name)?, width, None));
            }
            vcd.upscope()?;
        }
        vcd.enddefinitions()?;
        for (at, values) in rows {
            vcd.timestamp(at.as_ps())?;
            for ((id, width, last), value) in wires.iter_mut().zip(values) {
                if last.replace(value) != Some(value) {
                    vcd.change_vector(
                        *id,
                        (0..*width)
                            .rev()
                            .map(|bit| Value::from(value >> bit & 1 == 1)),
                    )?;
                }
            }
        }
        // A last cycle, so that the difference has a width on the screen.
        vcd.timestamp((self.at + Time::of_edge(1)).as_ps())?;
        file.finish()
    }

    /// Every signal's value at each instant at which a pin or the clock moved.
    fn rows(&self) -> Vec<(Time, Vec<u32>)> {
        let moments: Vec<Moment> = self.history.moments.iter().copied().collect();
        let Some(first) = moments.first() else {
            return Vec::new();
        };
        let cycles = self.at.cycle().saturating_sub(CLOCKED_CYCLES)..=self.at.cycle();
        let clock_edges = cycles
            .map(Time::of_edge)
            .flat_map(|rise| [rise, rise + CLOCK_HIGH]);
        let mut instants: Vec<Time> = clock_edges
            .chain(moments.iter().map(|it| it.at))
            .chain([self.at])
            .collect();
        instants.retain(|at| (first.at..=self.at).contains(at));
        instants.sort();
        instants.dedup();
        let row = |at: Time| {
            let moment = moments[moments.partition_point(|it| it.at <= at) - 1];
            let (model, rtl) = if at == self.at {
                (self.model, self.rtl)
            } else {
                (moment.outputs, moment.outputs)
            };
            let clock = at.cycle() > 0 && at < Time::of_edge(at.cycle()) + CLOCK_HIGH;
            let outputs = model.ports().chain(rtl.ports()).map(|(_, value)| value);
            (
                at,
                input_values(clock, moment.inputs)
                    .into_iter()
                    .chain(outputs)
                    .collect(),
            )
        };
        instants.into_iter().map(row).collect()
    }
}

/// Shaped like [`Outputs::PORTS`], and in the order of [`input_values`].
const INPUT_PORTS: [(&str, u32, u32); 9] = [
    ("d_in", 0, 8),
    ("clk", 0, 1),
    ("cs_n", 0, 1),
    ("a0", 0, 1),
    ("wr_n", 0, 1),
    ("rd_n", 0, 1),
    ("ld", 0, 1),
    ("rxd", 0, 1),
    ("reset_n", 0, 1),
];

fn input_values(clock: bool, pins: Inputs) -> Vec<u32> {
    let levels = [
        clock,
        pins.cs_n,
        pins.a0,
        pins.wr_n,
        pins.rd_n,
        pins.ld,
        pins.rxd,
        pins.reset_n,
    ];
    std::iter::once(pins.d.into())
        .chain(levels.map(u32::from))
        .collect()
}
