//! Plays a figure's cycle into the model, and keeps what the pins did.

use super::figures::{Figure, Lane};
use anyhow::{Result, bail};
use vfd_model::internal::{PAD_DELAY, PULLED_UP, Probe};
use vfd_model::{Config, Host, Inputs, Outputs, Pin, Rig, Time};
use vfd_sim::timing_diagram::Wave;

pub struct Trace {
    pub config: Config,
    pub waves: Vec<Wave>,
}

#[derive(Default)]
struct Recorder(Vec<(Time, Inputs, Outputs)>);

impl Probe for Recorder {
    fn edges(&mut self, to: u64, outputs: Outputs) {
        let inputs = self.0.last().map(|&(_, inputs, _)| inputs);
        self.0
            .extend(inputs.map(|it| (Time::of_edge(to), it, outputs)));
    }

    fn inputs(&mut self, at: Time, inputs: Inputs, outputs: Outputs) {
        self.0.push((at, inputs, outputs));
    }
}

fn level(lane: Lane, inputs: Inputs, outputs: Outputs) -> u8 {
    match lane {
        Lane::Answer if outputs.d_oe() => outputs.d_out(),
        Lane::Answer => PULLED_UP,
        Lane::Busy => outputs.busy().into(),
        Lane::Input(Pin::D) => inputs.d,
        Lane::Input(pin) => inputs.is_high(pin).into(),
    }
}

pub fn record(figure: &Figure) -> Result<Trace> {
    let mut config = Config::new(figure.module)?.with_port(figure.port)?;
    if let Some(bus) = figure.bus {
        config = config.with_bus(bus)?;
    }
    let mut host = Host::start(Rig::with_probe(config.clone(), Recorder::default()));
    if figure.steps.iter().any(|&(_, pin, _)| pin == Pin::D) {
        host.change(|pins| pins.d = PULLED_UP);
    }
    host.wait(Time::from_us(1));
    let (start, model) = (host.rig.now(), host.rig.model());
    let (inputs, outputs) = (model.inputs(), model.outputs());
    host.rig.probe.0.clear();
    for &(wait, pin, level) in figure.steps {
        host.wait(Time::from_ns(wait));
        host.change(|pins| match pin {
            Pin::D => pins.d = level,
            _ => pins.set(pin, level != 0),
        });
    }
    if let Some(violation) = host.rig.checker.violations().first() {
        bail!("the cycle of {} breaks {violation}", figure.file);
    }
    let wave = |&(_, lane): &(&str, Lane)| {
        let delay = if let Lane::Input(_) = lane {
            Time::ZERO
        } else {
            PAD_DELAY
        };
        let first = level(lane, inputs, outputs);
        let mut changes: Vec<(Time, u8)> = Vec::new();
        for &(at, inputs, outputs) in &host.rig.probe.0 {
            let level = level(lane, inputs, outputs);
            if level != changes.last().map_or(first, |&(_, last)| last) {
                changes.push((at - start + delay, level));
            }
        }
        Wave { first, changes }
    };
    let waves = figure.lanes.iter().map(wave).collect();
    Ok(Trace { config, waves })
}
