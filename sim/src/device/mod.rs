//! Sending scripts to a real module on a serial port.

mod port;

pub use port::SerialPort;

use crate::script::{Action, Player, Script};
use anyhow::{Result, bail, ensure};
use vfd_model::internal::{Damage, Event, EventKind, Probe, frame_levels};
use vfd_model::{Config, Model, Pace, Port, Time};
use vfd_spec::commands::Role;
use vfd_spec::itron;

/// A byte, and the least time from its start bit to the next byte's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame {
    pub byte: u8,
    pub gap: Time,
    /// The part of the gap for which the module works, after the stop bit.
    work: Time,
}

/// What is to be sent, worked out on the model.
#[derive(Debug, Default)]
pub struct Plan {
    /// Before the first byte.
    pub lead: Time,
    pub frames: Vec<Frame>,
    /// When the latest frame's stop bit was sampled.
    latest: Time,
    flickerless: bool,
    /// Until then, the module may be in any mode that an earlier run left it in.
    was_reset: bool,
}

fn check_settings(config: &Config) -> Result<()> {
    let name = config.module().name();
    ensure!(
        config.spec().uart.is_some(),
        "{name} has no UART, so a serial port cannot drive it"
    );
    ensure!(
        config.port() == Port::Serial,
        "a device is a serial port; leave --port out"
    );
    ensure!(
        config.pace() == Pace::Datasheet,
        "a real module takes the datasheet's times; leave --pace out"
    );
    Ok(())
}

/// An error is a line that cannot be played, or that a serial line cannot carry.
pub fn plan(config: &Config, scripts: &[Script]) -> Result<Plan> {
    check_settings(config)?;
    for script in scripts {
        for line in &script.lines {
            if let Some(why) = obstacle(&line.action) {
                bail!(
                    "{}:{}: {why}, so nothing was sent",
                    script.name,
                    line.number
                );
            }
        }
    }
    let mut player = Player::start(config.clone(), Plan::default());
    let bits = frame_levels(config, 0, Damage::None).count() as u64;
    let frame = config.half_bits(2 * bits);
    player.host.rig.probe.latest = player.host.rig.now() + frame;
    for script in scripts {
        player.play(script, &mut || {})?;
    }
    player.host.wait_ready();
    let mut plan = player.host.rig.probe;
    (plan.frames.iter_mut()).for_each(|it| it.gap = it.gap.max(frame + it.work));
    Ok(plan)
}

fn obstacle(action: &Action) -> Option<&'static str> {
    match action {
        Action::Text(_) | Action::Wait(_) | Action::WaitReady | Action::Expect(_) => None,
        // The player refuses `cmd`, and says what to write instead.
        Action::Write { forced: false, .. } => None,
        Action::Write { .. } | Action::Frame(..) => {
            Some("this sends faster than a real module allows")
        }
        Action::Read { .. } => Some("a serial line cannot read"),
        Action::Pins(_) => Some("a serial line cannot hold a pin"),
        Action::Reset | Action::Power => {
            Some("a serial line cannot reset the module, or switch its power")
        }
    }
}

impl Plan {
    /// Nobody watches BUSY, so a byte gets the longest that it can take.
    fn work(&self, on_the_model: Time, config: &Config) -> Time {
        let usual = on_the_model
            / if self.flickerless {
                itron::FLICKERLESS_FACTOR
            } else {
                1
            };
        let can_slow = || {
            config
                .commands()
                .all()
                .any(|it| it.name == itron::FLICKERLESS_MODE)
        };
        let (time, slowed) = match self.was_reset {
            true => (usual, self.flickerless),
            false => (usual.max(config.spec().longest_scroll()), can_slow()),
        };
        time * if slowed {
            itron::FLICKERLESS_WORST_FACTOR
        } else {
            1
        }
    }
}

impl Probe for Plan {
    fn event(&mut self, event: &Event, model: &Model) {
        match &event.kind {
            &EventKind::Frame { byte, .. } => {
                let gap = event.at - std::mem::replace(&mut self.latest, event.at);
                *self
                    .frames
                    .last_mut()
                    .map_or(&mut self.lead, |it| &mut it.gap) = gap;
                self.frames.push(Frame {
                    byte,
                    gap: Time::ZERO,
                    work: Time::ZERO,
                });
            }
            EventKind::Executed(executed) => {
                let (config, work) = (model.config(), self.work(executed.time, model.config()));
                if let Some(frame) = self.frames.last_mut() {
                    frame.work = work;
                }
                let mut resets = config.commands().all().filter(|it| it.role == Role::Reset);
                self.was_reset |= resets.any(|it| it.name == executed.name);
                self.flickerless &= executed.name != itron::INITIALISATION;
                self.flickerless |= executed.name == itron::FLICKERLESS_MODE;
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn gaps(module: &str, text: &str) -> (u64, Vec<(u8, u64)>) {
        let config = Config::new(module)
            .unwrap()
            .with_port(Port::Serial)
            .unwrap();
        let plan = plan(&config, &[crate::script::parse("t.vfd", text).unwrap()]).unwrap();
        let frames = plan
            .frames
            .iter()
            .map(|it| (it.byte, it.gap.as_ns() / 1_000));
        (plan.lead.as_ns() / 1_000_000, frames.collect())
    }

    #[test]
    fn each_byte_is_followed_by_its_execution_time() {
        // A frame of 8E1 at 19200 baud lasts 572.9 us. Section 9: CLR takes 900 us, a character 200.
        assert_eq!(
            gaps("noritake", "data 1B 49 0E\ntext \"é\"").1[2..],
            [(0x0E, 1_472), (0xE9, 772)]
        );
        // 8N2 at 1200 baud lasts 9166.7 us, and section 4.7 gives a line feed 710.
        assert_eq!(gaps("flip", "data 0A").1, [(0x0A, 9_876)]);
    }

    #[test]
    fn before_a_reset_each_byte_gets_the_time_of_the_slowest_mode() {
        // A scroll takes 1000 us and 1B 49 takes 1400, and flickerless mode 15 times that.
        let (_, frames) = gaps("noritake", "data 41 1B 49 41");
        assert_eq!([0, 2, 3].map(|it| frames[it].1), [15_572, 21_572, 772]);
        // 8N1 at 19200 baud lasts 520.8 us. Table 3-5 gives a scroll 3504, and a character 350.
        let (_, frames) = gaps("century-160", "data 41 14 41");
        assert_eq!([0, 2].map(|it| frames[it].1), [4_024, 870]);
    }

    #[test]
    fn flickerless_mode_gets_fifteen_times_as_long_until_the_next_initialisation() {
        let (_, frames) = gaps("noritake", "data 1B 49 1B 53 41 1B 49 41");
        assert_eq!(
            (frames[4].1, frames[6].1, frames[7].1),
            (3_572, 21_572, 772)
        );
    }

    #[test]
    fn a_scripts_waits_are_kept() {
        let (lead, frames) = gaps("noritake", "wait 20500us\ndata 41\nwait 1s\ndata 42");
        assert_eq!((lead, frames[0].1 / 1_000), (20, 1_000));
    }
}
