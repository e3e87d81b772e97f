//! A SPICE deck: parts from the netlist, and a bench's own lines around them.

use super::Circuit;
use super::netlist::{GROUND, Part};
use super::waves::Waves;
use anyhow::{Context, Result, ensure};
use std::fs;
use std::process::Command;
use vfd_sim::tools;

/// A net's name in SPICE.
pub fn node(net: &str) -> String {
    match net {
        GROUND => "0".into(),
        _ => format!("n_{}", net.trim_start_matches('+').to_lowercase()),
    }
}

/// The name of a net's voltage among the results.
pub fn volts(net: &str) -> String {
    format!("v({})", node(net))
}

/// Whether the logic has its delays. They force short steps, which a long run cannot afford.
#[derive(Clone, Copy)]
pub enum Logic {
    Delayed,
    Instant,
}

/// A waveform of straight lines.
#[derive(Clone)]
pub struct Ramps(Vec<(f64, f64)>);

impl Ramps {
    pub fn from(level: f64) -> Ramps {
        Ramps(vec![(0.0, level)])
    }

    /// Adds a ramp to `level`, which must not begin before the last one has ended.
    pub fn ramp(&mut self, begins: f64, lasts: f64, level: f64) {
        let (ended, before) = self.0[self.0.len() - 1];
        if level != before {
            // SPICE refuses two points at one time.
            if begins > ended + 1e-13 {
                self.0.push((begins, before));
            }
            self.0.push((begins + lasts, level));
        }
    }
}

pub struct Deck<'a> {
    circuit: &'a Circuit,
    lines: Vec<String>,
}

impl<'a> Deck<'a> {
    pub fn new(circuit: &'a Circuit, logic: Logic) -> Deck<'a> {
        let delay = match logic {
            // The large `rel` and `abs` keep the line from asking for steps of its own.
            Logic::Delayed => "T1 in 0 out 0 z0=50 td={by} rel=1e3 abs=1e15\nR1 out 0 50",
            Logic::Instant => "V1 in out 0",
        };
        let lines = vec![format!(".subckt delay in out by=0\n{delay}\n.ends")];
        Deck { circuit, lines }
    }

    pub fn line(&mut self, line: String) {
        self.lines.push(line);
    }

    /// Overrides a parameter of the models.
    pub fn set(&mut self, parameter: &str, value: f64) {
        self.line(format!(".param {parameter}={value:e}"));
    }

    /// Holds a node to a waveform.
    pub fn source(&mut self, node: &str, ramps: &Ramps) {
        let points = ramps
            .0
            .iter()
            .map(|(at, level)| format!("\n+ {at:.9e} {level}"));
        self.line(format!(
            "V{node} {node} 0 PWL({})",
            points.collect::<String>()
        ));
    }

    /// Drives a net with a waveform, through a resistance.
    pub fn drive(&mut self, net: &str, ohms: f64, ramps: &Ramps) {
        let node = node(net);
        self.source(&format!("behind_{node}"), ramps);
        self.line(format!("R{node} behind_{node} {node} {ohms}"));
    }

    pub fn sheets(&mut self, sheets: &[u32], except: &[&str]) -> Result<()> {
        let wanted =
            |part: &&Part| sheets.contains(&part.sheet()) && !except.contains(&part.name.as_str());
        let mut parts = self.circuit.netlist.parts.iter().filter(wanted);
        parts.try_for_each(|part| self.part(part, 0.0))
    }

    /// Adds a part. With an `error` of 1 or -1, a passive part is at an end of its tolerance.
    pub fn part(&mut self, part: &Part, error: f64) -> Result<()> {
        let (name, device) = (&part.name, &part.device);
        let nodes = |count: usize| {
            let pin = |pin| {
                part.pins
                    .get(&pin)
                    .map_or(format!("{name}_{pin}"), |it| node(it))
            };
            (1..=count).map(pin).collect::<Vec<_>>().join(" ")
        };
        if part.is_passive() {
            let amount = part.amount()? * (1.0 + error * part.tolerance());
            self.line(format!("{name} {} {amount:e}", nodes(2)));
        } else if !part.is_connector() {
            let pins = self.circuit.models.pins(device);
            let pins = pins.with_context(|| format!("there is no model of a {device}"))?;
            let (nodes, parameters) = (nodes(pins.len()), parameters(part)?);
            self.line(format!("X{name} {nodes} {device}{parameters}"));
        }
        Ok(())
    }

    /// Simulates from rest until `end`, in steps of at most `step`. The deck stays, to be rerun.
    pub fn run(&self, name: &str, step: f64, end: f64, saved: &[String]) -> Result<Waves> {
        let words: Vec<&str> = name
            .split([' ', ',', ':', '[', ']'])
            .filter(|it| !it.is_empty())
            .collect();
        let file = self.circuit.build.join(words.join("-") + ".cir");
        let (models, lines) = (&self.circuit.models.text, self.lines.join("\n"));
        let saved = saved.join(" ");
        // ngspice fails if a whole step lands within rounding of its stop time.
        let stop = end + step / std::f64::consts::PI;
        // The shunts give unused pins a voltage.
        let analysis =
            format!(".options rshunt=1g\n.save {saved}\n.tran {step:e} {stop:e} 0 {step:e} uic");
        fs::write(
            &file,
            format!("{name}\n{models}\n{lines}\n{analysis}\n.end\n"),
        )?;

        let raw = tempfile::NamedTempFile::new()?;
        let mut ngspice = Command::new("ngspice");
        // Its threads would only spin, on circuits as small as these.
        ngspice.env("OMP_THREAD_LIMIT", "1");
        tools::run(ngspice.args(["-n", "-b", "-r"]).arg(raw.path()).arg(&file))
            .with_context(|| file.display().to_string())?;
        let waves = Waves::parse(&fs::read(raw.path())?)?;
        ensure!(waves.end() >= end, "ngspice gave up on {}", file.display());
        Ok(waves)
    }
}

/// What a part's value tells its model.
fn parameters(part: &Part) -> Result<String> {
    Ok(match part.device.as_str() {
        "NETWORK" => format!(" ohms={}", part.amount()?),
        "TRANSFORMER" => {
            let windings = (1..).zip(part.value.split(['+', ':']));
            windings
                .map(|(n, turns)| format!(" n{n}={}", turns.trim()))
                .collect()
        }
        _ => String::new(),
    })
}
