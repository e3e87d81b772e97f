//! Seeded random traffic. It is written as a script, so that a failure can be read, cut down and kept.

use super::Case;
use super::commands::Commands;
use crate::setup::{self, Setting};
use anyhow::Result;
use fastrand::Rng;
use vfd_model::spec::{Family, century, vorne};
use vfd_model::{Config, Module, Pace, Parity, Pin, Port, Time};

/// About how long each case of the regression runs.
const CASE_LENGTH: Time = Time::from_ms(80);
/// A start-up longer than this is mostly idle cycles, so it is tried only at the fast pace.
const AFFORDABLE_START_UP: Time = Time::from_ms(10);

/// The line after which a lawless script checks that the module has come back.
pub const RECOVERY: &str = "# Recovery";

/// Lawful and lawless traffic on each port and bus of a module.
pub fn random_cases(module: &'static Module, seed: u64) -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    for (way, settings) in ways_in(module).iter().enumerate() {
        for lawless in [false, true] {
            let name = format!(
                "random {} {}",
                if lawless { "lawless" } else { "lawful" },
                settings[0].1
            );
            let salt = module
                .name()
                .bytes()
                .fold(way as u64 * 2 + u64::from(lawless), |salt, byte| {
                    salt.wrapping_mul(131) + u64::from(byte)
                });
            let text = traffic(
                module,
                settings,
                Rng::with_seed(seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) ^ salt),
                lawless,
                CASE_LENGTH,
            )?;
            cases.push(Case::generated(&name, &text, Some(seed))?);
        }
    }
    Ok(cases)
}

/// The settings that choose each port and bus.
pub fn ways_in(module: &Module) -> Vec<Vec<Setting>> {
    let setting = |key: &str, value: &str| vec![(key.to_owned(), value.to_owned())];
    let mut ways: Vec<_> = module
        .buses()
        .iter()
        .map(|bus| setting("bus", bus.name()))
        .collect();
    ways.extend(ways.is_empty().then(|| setting("port", "parallel")));
    ways.push(setting("port", "serial"));
    ways
}

/// The text of a script of about this length, with the settings that `way` leaves open drawn at random.
pub fn traffic(
    module: &'static Module,
    way: &[Setting],
    mut rng: Rng,
    lawless: bool,
    length: Time,
) -> Result<String> {
    let mut config = way.iter().try_fold(Config::from(module), setup::apply)?;
    let mut settings = way.to_vec();
    let choices: [(&str, &[&str]); 9] = [
        ("bus", &["intel", "motorola"]),
        (
            "baud",
            &[
                "19200", "19200", "19200", "19200", "9600", "9600", "4800", "2400", "1200", "600",
                "300",
            ],
        ),
        ("parity", &["none", "even", "odd"]),
        ("font", &["ct0", "ct1"]),
        ("pace", &["fast", "fast", "datasheet"]),
        ("inputs", &["direct", "schmitt"]),
        (
            "dim-limit",
            &["0", "0", "0", "0", "1", "2", "3", "4", "5", "6", "7"],
        ),
        (
            "self-test",
            &["no", "no", "no", "no", "no", "no", "no", "no", "no", "yes"],
        ),
        ("short-time", &["no", "yes"]),
    ];
    for (key, values) in choices
        .into_iter()
        .filter(|(key, _)| way.iter().all(|(given, _)| given != key))
    {
        let setting = (key.to_owned(), values[rng.usize(..values.len())].to_owned());
        if let Ok(changed) = setup::apply(config.clone(), &setting) {
            config = changed;
            settings.push(setting);
        }
    }
    settings.extend(lawless.then(|| ("lawless".to_owned(), "yes".to_owned())));
    let settings: Vec<String> = settings
        .iter()
        .map(|(key, value)| format!("{key}={value}"))
        .collect();
    let lines = vec![
        format!("for {}", module.name()),
        format!("with {}", settings.join(" ")),
    ];
    let mut traffic = Traffic {
        config,
        rng,
        lines,
        spent: Time::ZERO,
    };
    traffic.light_up();
    while traffic.spent < length {
        if lawless && traffic.rng.u8(..4) == 0 {
            traffic.misbehave()
        } else {
            traffic.behave()
        }
    }
    if lawless {
        traffic.recover();
    }
    Ok(traffic.lines.join("\n") + "\n")
}

struct Traffic {
    config: Config,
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

    fn pins(&self) -> &'static [Pin] {
        self.config.module().pins(self.config.bus())
    }

    fn has_control_register(&self) -> bool {
        !self.config.module().buses().is_empty() && self.config.port() == Port::Parallel
    }

    fn byte_time(&self) -> Time {
        match (self.config.port(), self.config.pace()) {
            (Port::Serial, _) if self.pins().contains(&Pin::Rxd) => self.config.half_bits(22),
            (_, Pace::Datasheet) if self.config.family() != Family::Vorne => Time::from_us(350),
            _ => Time::from_us(50),
        }
    }

    /// A Vorne shows nothing until it is told to.
    fn light_up(&mut self) {
        if self.config.family() == Family::Vorne {
            let words = [
                vorne::DIGIT_COUNTER_FIRST + 20,
                vorne::DUTY_LAST,
                vorne::START_REFRESH,
            ];
            self.say(format!(
                "data{}",
                words
                    .map(|word| format!(" {:02X} {word:02X}", vorne::PREFIX))
                    .concat()
            ));
        }
    }

    fn command(&mut self, force: &str) {
        let mut bytes = Commands {
            rng: &mut self.rng,
            config: &self.config,
        }
        .next();
        if !self.has_control_register() {
            match (self.config.family(), bytes.first()) {
                (Family::Century(_), Some((true, _))) => bytes.insert(0, (false, century::SET_A0)),
                (Family::Flip(_), _) => bytes.iter_mut().for_each(|(_, byte)| *byte &= 0x7F),
                _ => {}
            }
            bytes.iter_mut().for_each(|(control, _)| *control = false);
        }
        for run in bytes.chunk_by(|a, b| a.0 == b.0) {
            let hex: String = run.iter().map(|(_, byte)| format!(" {byte:02X}")).collect();
            self.say(format!(
                "{force}{}{hex}",
                if run[0].0 { "cmd" } else { "data" }
            ));
        }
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
        let can_restart = self.config.pace() == Pace::Fast
            || self.config.module().spec().start_up <= AFFORDABLE_START_UP;
        let has_uart = self.pins().contains(&Pin::Rxd);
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
        if self.config.family() == Family::Vorne {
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
        let rest = pins.iter().map(|pin| {
            format!(
                " {pin} {}",
                u8::from(!matches!(pin, Pin::D | Pin::E | Pin::Ld))
            )
        });
        self.say(format!("pin{}", rest.collect::<String>()));
    }

    /// After any garbage, a reset or a power cycle must bring the module back.
    fn recover(&mut self) {
        let slow = self.config.pace() == Pace::Datasheet
            && self.config.module().spec().start_up > AFFORDABLE_START_UP;
        if self.config.jumpers().self_test || (slow && self.rng.u8(..8) != 0) {
            return;
        }
        self.say(RECOVERY);
        // A frame that the garbage began must end first: reset does not stop the sender.
        let frame = if self.pins().contains(&Pin::Rxd) {
            self.config.half_bits(24)
        } else {
            Time::ZERO
        };
        self.wait(frame);
        let has_reset = self.pins().contains(&Pin::ResetN);
        let action = if has_reset && self.rng.bool() {
            "reset"
        } else {
            "power"
        };
        self.say(action);
        self.light_up();
        match self.config.family() {
            // POR leaves the buffer alone.
            Family::Vorne => self.say("text \"                    \""),
            Family::Century(_) if self.config.bus().is_lcd() => self.say("cmd 0C"),
            Family::Century(_) => self.say("data 0E"),
            _ => {}
        }
        self.say("text \"OK\"\nexpect cursor 2\nexpect shows 0 \"OK\"");
    }
}
