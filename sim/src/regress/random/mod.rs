//! Seeded random traffic. It is written as a script, so that a failure can be read, cut down and kept.

mod illegal;
mod overlap;

use super::commands::Commands;
use super::{Case, matrix};
use crate::script::lines_for;
use crate::setup;
use anyhow::Result;
use fastrand::Rng;
use vfd_model::{Config, Module, Pace, Pin, Port, Register, Time};
use vfd_spec::commands::Byte;

/// About how long each case of the regression runs.
const CASE_LENGTH: Time = Time::from_ms(80);

/// Legal commands go on longer on the buses of the matrix's modules, to reach rarer combinations.
const LONG_CASE_LENGTH: Time = Time::from_ms(240);

/// The line after which an illegal script checks that the module has come back.
pub const RECOVERY: &str = "# Recovery";

/// The values from which each setting is drawn, where a module has it.
const CHOICES: [(&str, &str); 9] = [
    ("bus", "intel motorola"),
    (
        "baud",
        "19200 19200 19200 19200 9600 9600 4800 2400 1200 600 300",
    ),
    ("parity", "none even odd"),
    ("font", "ct0 ct1"),
    ("pace", "fast fast datasheet"),
    ("inputs", "direct schmitt"),
    ("dim-limit", "0 0 0 0 1 2 3 4 5 6 7"),
    ("self-test", "no no no no no no no no no yes"),
    ("short-time", "no yes"),
];

/// A setting that chooses a port or a bus.
pub type Way = (&'static str, &'static str);

/// Neighbouring seeds give unlike numbers.
pub fn generator(seed: u64, salt: &str) -> Rng {
    let mix = |state: u64, byte: u8| (state ^ u64::from(byte)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    Rng::with_seed(salt.bytes().fold(mix(seed, 0), mix))
}

/// Legal and illegal traffic on each port and bus of a module.
pub(super) fn random_cases(module: &'static Module, seed: u64) -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    let mut subjects = matrix::subjects()?;
    subjects.retain(|it| it.module() == module);
    for way in ways_in(module) {
        // Users' `--only` options hold these names.
        for (illegal, kind) in [(false, "lawful"), (true, "lawless")] {
            let name = format!("random {kind} {}", way.1);
            let mut rng = generator(seed, &format!("{} {name}", module.name()));
            let config = draw_settings(module, way, &mut rng)?;
            let is_long = !illegal && !subjects.is_empty() && config.port() == Port::Parallel;
            let length = if is_long {
                LONG_CASE_LENGTH
            } else {
                CASE_LENGTH
            };
            let text = traffic(&config, rng, illegal, length);
            cases.push(Case::generated(&name, &config, &text, Some(seed))?);
        }
    }
    for subject in &subjects {
        cases.extend(overlap::cases(subject, seed)?);
    }
    Ok(cases)
}

pub fn ways_in(module: &Module) -> Vec<Way> {
    let mut ways = Vec::from_iter(module.buses().iter().map(|bus| ("bus", bus.name())));
    ways.extend(ways.is_empty().then_some(("port", "parallel")));
    ways.push(("port", "serial"));
    ways
}

/// A module with the settings that `way` leaves open drawn at random.
pub fn draw_settings(module: &'static Module, way: Way, rng: &mut Rng) -> Result<Config> {
    let mut config = setup::apply(module.into(), &(way.0.into(), way.1.into()))?;
    for (key, values) in CHOICES.into_iter().filter(|choice| choice.0 != way.0) {
        let value = rng
            .choice(Vec::from_iter(values.split(' ')))
            .unwrap_or_default();
        config = setup::apply(config.clone(), &(key.into(), value.into())).unwrap_or(config);
    }
    Ok(config)
}

/// A script of about this length. Its first two lines name the module and the settings.
pub fn traffic(config: &Config, rng: Rng, illegal: bool, length: Time) -> String {
    let mut traffic = Traffic::new(config, rng, illegal);
    while traffic.spent < length {
        if illegal && traffic.rng.u8(..4) == 0 {
            traffic.misbehave()
        } else {
            traffic.behave()
        }
    }
    if illegal {
        traffic.recover();
    }
    traffic.into_text()
}

struct Traffic {
    config: Config,
    commands: Commands,
    rng: Rng,
    lines: Vec<String>,
    /// A rough estimate of the simulated time so far.
    spent: Time,
}

impl Traffic {
    fn new(config: &Config, mut rng: Rng, illegal: bool) -> Traffic {
        let settings = setup::chosen(config)
            .into_iter()
            .map(|(key, value)| format!(" {key}={value}"));
        let allowance = if illegal { " allow-violations=yes" } else { "" };
        let lines = vec![
            format!("for {}", config.module().name()),
            format!("with{}{allowance}", String::from_iter(settings)),
        ];
        let mut traffic = Traffic {
            config: config.clone(),
            commands: Commands::new(config, rng.fork()),
            rng,
            lines,
            spent: Time::ZERO,
        };
        traffic.light_up();
        traffic
    }

    fn into_text(self) -> String {
        self.lines.join("\n") + "\n"
    }

    fn say(&mut self, line: impl Into<String>) {
        self.lines.push(line.into());
    }

    fn wait(&mut self, time: Time) {
        self.spent += time;
        self.say(format!("wait {}ps", time.as_ps()));
    }

    /// Any length up to `longest`, short ones as often as long ones.
    fn wait_up_to(&mut self, longest: Time) {
        let scale = longest.as_ps() >> self.rng.u32(..8);
        let time = Time::from_ps(self.rng.u64(..=scale));
        self.wait(time);
    }

    fn has_control_register(&self) -> bool {
        self.config.spec().is_readable() && self.config.port() == Port::Parallel
    }

    fn byte_time(&self) -> Time {
        match (self.config.port(), self.config.pace()) {
            (Port::Serial, _) if self.config.pins().contains(&Pin::Rxd) => {
                self.config.half_bits(22)
            }
            (_, Pace::Datasheet) if !self.config.spec().has_load_strobe() => Time::from_us(350),
            _ => Time::from_us(50),
        }
    }

    fn light_up(&mut self) {
        self.lines.extend(lines_for(&self.config.set_up()));
    }

    /// A command as the port can carry it.
    fn next_bytes(&mut self) -> Vec<Byte> {
        let mut bytes = self.commands.next();
        if !self.has_control_register() {
            if let (Some(prefix), Register::Control) =
                (self.config.commands().control_prefix, bytes[0].0)
            {
                bytes.insert(0, (Register::Data, prefix));
            }
            let is_narrow = self.config.spec().uart.is_some_and(|it| it.needs_bit_7_low);
            let mask = if is_narrow { 0x7F } else { u8::MAX };
            bytes
                .iter_mut()
                .for_each(|it| *it = (Register::Data, it.1 & mask));
        }
        bytes
    }

    fn command(&mut self, force: &str) {
        let bytes = self.next_bytes();
        self.lines
            .extend(lines_for(&bytes).map(|line| format!("{force}{line}")));
        self.spent += self.byte_time() * bytes.len() as u64;
    }

    fn behave(&mut self) {
        match self.rng.u8(..100) {
            0..8 if self.has_control_register() => {
                let count = [1, 1, 1, 2, 5, 20][self.rng.usize(..6)];
                self.say(format!("read {count}\nstatus"));
            }
            // The screen is compared only as the scan passes over it.
            8..11 => {
                let time = Time::from_us(self.rng.u64(..10_000));
                self.wait(time);
            }
            11..30 => self.wait_up_to(Time::from_us(100)),
            _ => self.command(""),
        }
    }
}
