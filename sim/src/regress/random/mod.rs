//! Seeded random traffic. It is written as a script, so that a failure can be read, cut down and kept.

use super::Case;
use super::commands::Commands;
use crate::script::lines_for;
use crate::setup;
use anyhow::Result;
use fastrand::Rng;
use vfd_model::{Config, Module, Pace, Parity, Pin, Port, Register, Time};

/// About how long each case of the regression runs.
const CASE_LENGTH: Time = Time::from_ms(80);
/// A start-up longer than this is mostly idle cycles, so it is tried only at the fast pace.
const AFFORDABLE_START_UP: Time = Time::from_ms(10);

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
    for way in ways_in(module) {
        // Users' `--only` options hold these names.
        for (illegal, kind) in [(false, "lawful"), (true, "lawless")] {
            let name = format!("random {kind} {}", way.1);
            let mut rng = generator(seed, &format!("{} {name}", module.name()));
            let config = draw_settings(module, way, &mut rng)?;
            let text = traffic(&config, rng, illegal, CASE_LENGTH);
            cases.push(Case::generated(&name, &config, &text, Some(seed))?);
        }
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
pub fn traffic(config: &Config, mut rng: Rng, illegal: bool, length: Time) -> String {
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
    traffic.lines.join("\n") + "\n"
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

    fn command(&mut self, force: &str) {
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

    fn misbehave(&mut self) {
        let can_restart =
            self.config.pace() == Pace::Fast || self.config.spec().start_up <= AFFORDABLE_START_UP;
        let has_uart = self.config.pins().contains(&Pin::Rxd);
        match self.rng.u8(..100) {
            0..40 => {
                self.wait_up_to(Time::from_us(200));
                self.command("force ");
            }
            40..52 if self.has_control_register() => {
                self.wait_up_to(Time::from_us(50));
                let read = ["force read", "force status", "force read 3"][self.rng.usize(..3)];
                self.say(read);
            }
            52..58 if has_uart && self.config.half_bits(22) < Time::from_ms(10) => {
                let damage = ["", " bad-stop", " bad-parity"][self
                    .rng
                    .usize(..2 + usize::from(self.config.parity() != Parity::None))];
                let byte = self.rng.u8(..);
                self.say(format!("frame {byte:02X}{damage}"));
                self.spent += self.config.half_bits(22);
            }
            58..62 if has_uart => {
                self.say("pin rxd 0");
                self.wait_up_to(Time::from_ms(8));
                self.say("pin rxd 1");
            }
            62..68 if can_restart => self.reset_in_mid_command(),
            68 if can_restart => {
                self.say("power");
                self.light_up();
            }
            _ => self.rattle(),
        }
    }

    fn reset_in_mid_command(&mut self) {
        self.command("force ");
        self.wait_up_to(Time::from_us(60));
        self.say("pin reset_n 0");
        for level in [1, 0, 1] {
            self.wait_up_to(Time::from_us(20));
            if self.rng.u8(..3) == 0 {
                self.command("force ");
            }
            self.say(format!("pin reset_n {level}"));
            if level == 1 && self.rng.bool() {
                break;
            }
        }
        if self.config.spec().has_load_strobe() {
            self.say("wait ready");
            if self.config.port() == Port::Parallel {
                self.say("pin d 00\nwait 1us\npin d FF\nwait 1us");
            }
            self.light_up();
        }
    }

    /// Glitches and overlapping strobes on any pins but reset, then back to rest.
    fn rattle(&mut self) {
        let pins: Vec<Pin> = self
            .config
            .pins()
            .iter()
            .copied()
            .filter(|pin| !matches!(pin, Pin::ResetN | Pin::Busy))
            .collect();
        for _ in 0..self.rng.usize(2..40) {
            let mut line = String::from("pin");
            for _ in 0..self.rng.usize(1..4) {
                let pin = pins[self.rng.usize(..pins.len())];
                let level = match pin {
                    Pin::D => self.rng.u8(..),
                    Pin::CsN => u8::from(self.rng.u8(..4) == 0),
                    _ => self.rng.u8(..2),
                };
                line += &format!(" {pin} {level:X}");
            }
            self.say(line);
            self.wait_up_to(Time::from_us(1));
        }
        let idle = self.config.idle_inputs();
        let rest = pins
            .iter()
            .map(|&pin| format!(" {pin} {}", u8::from(idle.is_high(pin))));
        self.say(format!("pin{}", rest.collect::<String>()));
    }

    /// After any garbage, a reset or a power cycle must bring the module back.
    fn recover(&mut self) {
        let slow = self.config.pace() == Pace::Datasheet
            && self.config.spec().start_up > AFFORDABLE_START_UP;
        if self.config.self_test() || (slow && self.rng.u8(..8) != 0) {
            return;
        }
        self.say(RECOVERY);
        // A frame that the garbage began must end first: reset does not stop the sender.
        let frame = if self.config.pins().contains(&Pin::Rxd) {
            self.config.half_bits(24)
        } else {
            Time::ZERO
        };
        self.wait(frame);
        let has_reset = self.config.pins().contains(&Pin::ResetN);
        let action = if has_reset && self.rng.bool() {
            "reset"
        } else {
            "power"
        };
        self.say(action);
        self.light_up();
        self.lines
            .extend(lines_for(self.config.commands().hide_cursor.as_slice()));
        self.say("text \"OK\"\nexpect cursor 2\nexpect shows 0 \"OK\"");
    }
}
