//! The traffic of every benchmark: 200 characters a second on the parallel port.

use vfd_model::internal::Probe;
use vfd_model::{Config, Host, Inputs, Outputs, Register, Rig, Time};

const BETWEEN_CHARACTERS: Time = Time::from_ms(5);

pub fn drive<P: Probe>(rig: Rig<P>, length: Time) -> P {
    let mut host = Host::start(rig);
    let instants = (1..)
        .map(|count| BETWEEN_CHARACTERS * count)
        .take_while(|&at| at <= length);
    for (until, character) in instants.zip((b'!'..=b'~').cycle()) {
        host.send(Register::Data, character);
        host.rig.advance_to(until);
    }
    host.rig.probe
}

/// The same traffic as changes of the pins, from the first instant to the last.
#[derive(Default)]
pub struct Stimulus(pub Vec<(Time, Inputs)>);

impl Probe for Stimulus {
    fn inputs(&mut self, at: Time, inputs: Inputs, _: Outputs) {
        self.0.push((at, inputs));
    }
}

impl Stimulus {
    pub fn record(config: &Config, length: Time) -> Stimulus {
        let at_rest = Stimulus(vec![(Time::ZERO, config.idle_inputs())]);
        let mut stimulus = drive(Rig::with_probe(config.clone(), at_rest), length);
        stimulus
            .0
            .extend(stimulus.0.last().map(|&(_, inputs)| (length, inputs)));
        stimulus
    }

    pub fn cycles(&self) -> u64 {
        self.0.last().map_or(0, |(at, _)| at.cycle())
    }

    /// As `bare.cpp` and `icarus.v` read it.
    pub fn hex(&self, config: &Config) -> String {
        let line = |&(at, pins): &(Time, Inputs)| {
            format!("{:x} {:x}\n", at.cycle(), pins.bits() | config.jumpers())
        };
        self.0.iter().map(line).collect()
    }
}
