//! Telling the user how the model and the RTL came to differ.

use super::CLOCK_HIGH;
use super::history::History;
use crate::files::{self, NewFile};
use crate::vcd_writer::{Value, VcdWriter};
use crate::verilator::STOPPED;
use anyhow::Result;
use std::path::{Path, PathBuf};
use vfd_model::{Outputs, Time};
use vfd_spec::ports::{INPUTS, OUTPUTS};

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
        let mut vcd = VcdWriter::new(NewFile::create(path)?);
        vcd.timescale(-12);
        let scopes = [("host", INPUTS), ("model", OUTPUTS), ("rtl", OUTPUTS)];
        let (clock, mut wires) = (0, Vec::new());
        for (word, (scope, ports)) in scopes.into_iter().enumerate() {
            vcd.scope(scope);
            if word == 0 {
                vcd.wire(clock, "clk", 1);
            }
            for port in ports {
                wires.push((word, port));
                vcd.wire(wires.len(), port.name, port.width);
            }
            vcd.end_scope();
        }
        vcd.end_header();
        for (at, clock_is_high, words) in self.rows() {
            vcd.change(at.as_ps(), clock, Value::Vector(clock_is_high.into(), 1));
            for (code, &(word, port)) in (1..).zip(&wires) {
                let value = Value::Vector(port.of(words[word]), port.width);
                vcd.change(at.as_ps(), code, value);
            }
        }
        // A last cycle, so that the difference has a width on the screen.
        vcd.finish((self.at + Time::of_edge(1)).as_ps())?.finish()
    }

    /// The clock, the inputs and both sides' outputs, at each instant at which any moved.
    fn rows(&self) -> Vec<(Time, bool, [u32; 3])> {
        let moments = self.history.moments(self.at);
        let Some(first) = moments.first() else {
            return Vec::new();
        };
        let cycles = first.at.cycle()..=self.at.cycle();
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
            (at, clock, [moment.inputs.bits(), model.bits(), rtl.bits()])
        };
        instants.into_iter().map(row).collect()
    }
}
