//! What a faulty host does, and the recovery from it.

use super::{RECOVERY, Traffic};
use crate::script::lines_for;
use vfd_model::{Pace, Parity, Pin, Port, Time};

/// A start-up longer than this is mostly idle cycles, so it is tried only at the fast pace.
const AFFORDABLE_START_UP: Time = Time::from_ms(10);

impl Traffic {
    pub(super) fn misbehave(&mut self) {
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
            69..76 if self.can_overlap() && self.config.half_bits(22) < Time::from_ms(10) => {
                self.overlap()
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
    pub(super) fn recover(&mut self) {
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
