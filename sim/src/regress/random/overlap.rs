//! Things that happen at once: both ports, other chips on the bus, and a break at power-on.

use super::{Traffic, generator};
use crate::regress::Case;
use crate::script::lines_for;
use crate::setup;
use anyhow::Result;
use std::collections::VecDeque;
use vfd_model::internal::{Damage, frame_levels};
use vfd_model::{Config, Host, Model, Pace, Pin, Port, Register, Rig, Time};
use vfd_spec::cycles::SERIAL_QUEUE_BYTES;

/// Bytes this close keep the input buffer full at the datasheet's pace, so the queue is never served.
const FLOOD_GAP: Time = Time::from_us(20);
const ROUNDS: usize = 6;

/// One case at each pace, if the module has both ports.
pub(super) fn cases(subject: &Config, seed: u64) -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    for pace in [Pace::Datasheet, Pace::Fast] {
        let name = format!("random overlapping {} {pace}", subject.bus());
        let mut config = subject.clone().with_pace(pace);
        let short_time = if pace == Pace::Fast { "yes" } else { "no" };
        for (key, value) in [("baud", "19200"), ("short-time", short_time)] {
            config = setup::apply(config.clone(), &(key.into(), value.into())).unwrap_or(config);
        }
        let rng = generator(seed, &format!("{} {name}", config.module().name()));
        let mut traffic = Traffic::new(&config, rng, true);
        if !traffic.can_overlap() {
            break;
        }
        for _ in 0..ROUNDS {
            traffic.overlap();
        }
        match pace {
            Pace::Datasheet => traffic.both_ports(SERIAL_QUEUE_BYTES + 3, FLOOD_GAP),
            _ => traffic.say("pin rxd 0\npower"),
        }
        traffic.show();
        cases.push(Case::generated(
            &name,
            &config,
            &traffic.into_text(),
            Some(seed),
        )?);
    }
    Ok(cases)
}

impl Traffic {
    pub(super) fn can_overlap(&self) -> bool {
        self.config.port() == Port::Parallel && self.config.pins().contains(&Pin::Rxd)
    }

    pub(super) fn overlap(&mut self) {
        self.break_then_frame();
        let gap = Time::from_us(10 << self.rng.u32(..7));
        self.both_ports(2, gap);
        for _ in 0..4 {
            self.another_chip();
        }
        self.show();
    }

    fn show(&mut self) {
        self.say("wait ready");
        self.wait(Model::new(self.config.clone()).frame_time());
    }

    fn character(&mut self) -> u8 {
        self.rng.u8(b'!'..=b'~')
    }

    /// The frame after a break is lost to a receiver that starts on a level.
    fn break_then_frame(&mut self) {
        let (half_bits, character) = (self.rng.u64(2..40), self.character());
        self.say("pin rxd 0");
        self.wait(self.config.half_bits(half_bits));
        self.say("pin rxd 1");
        self.wait(self.config.half_bits(2));
        self.say(format!("frame {character:02X}"));
    }

    /// Characters come in on the serial line, while commands are written up to `gap` apart.
    fn both_ports(&mut self, frames: usize, gap: Time) {
        let mut host = Host::attach(Rig::new(self.config.clone()));
        host.write(Register::Data, 0);
        let (write_time, bit_time) = (host.rig.now(), self.config.half_bits(2));
        let (mut bytes, mut due) = (VecDeque::new(), Time::ZERO);
        for _ in 0..frames {
            let character = self.character();
            for level in frame_levels(&self.config, character, Damage::None) {
                self.say(format!("pin rxd {}", u8::from(level)));
                let mut left = bit_time;
                while due + write_time < left {
                    if bytes.is_empty() {
                        bytes.extend(self.next_bytes());
                    }
                    self.wait(due);
                    let lines = lines_for(bytes.pop_front().as_slice()).collect::<String>();
                    self.say(format!("force {lines}"));
                    left = left - due - write_time;
                    due = Time::from_ps(self.rng.u64(gap.as_ps() / 2..gap.as_ps()));
                }
                self.wait(left);
                due = due - left;
            }
        }
    }

    /// It is written and read, while our byte still waits in the input buffer behind another.
    fn another_chip(&mut self) {
        let pins = self.config.pins();
        if !pins.contains(&Pin::CsN) {
            return;
        }
        self.command("");
        let character = self.character();
        self.say(format!("wait 1us\nforce data {character:02X}"));
        let idle = self.config.idle_inputs();
        let lines = [Pin::A0, Pin::Rs, Pin::Rw, Pin::WrN, Pin::RdN, Pin::E];
        let lines = Vec::from_iter(lines.into_iter().filter(|it| pins.contains(it)));
        let data = self.rng.u8(..);
        self.say(format!("pin cs_n 1 d {data:02X}"));
        for rests in [false, true] {
            for &pin in &lines {
                let level = if rests {
                    idle.is_high(pin)
                } else {
                    self.rng.bool()
                };
                self.say(format!("pin {pin} {}\nwait 20ns", u8::from(level)));
            }
        }
    }
}
