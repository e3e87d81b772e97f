//! Serial bytes that survive only because of the model's queue, which no datasheet promises.

use super::Check::SerialOverrun;
use super::ledger::Ledger;
use super::pacing::named;
use crate::event::Executed;
use crate::{Config, Parity, Time};

#[derive(Clone, Debug)]
pub(super) struct Overrun {
    frame: Time,
    /// The name, byte and time of the latest command that outlasts a frame.
    slow: Option<(&'static str, u8, Time)>,
    /// The backlog has had its warning.
    has_warned: bool,
}

impl Overrun {
    pub fn new(config: &Config) -> Overrun {
        let bits = 10 + u64::from(config.parity() != Parity::None);
        Overrun {
            frame: config.half_bits(2 * bits),
            slow: None,
            has_warned: false,
        }
    }

    pub fn executed(&mut self, it: &Executed) {
        if it.time > self.frame {
            self.slow = Some((it.name, it.byte, it.time));
        }
    }

    pub fn queued(&mut self, ledger: &mut Ledger, at: Time, byte: u8, behind: usize) {
        let is_old = std::mem::replace(&mut self.has_warned, behind > 0);
        ledger.unless(behind == 0 || is_old, SerialOverrun, at, || {
            let fix = self.slow.map_or("Send more slowly".into(), |(name, code, time)| {
                let (command, pause) = (named(name, code), time - self.frame);
                let pause = Time::from_us(pause.as_ns().div_ceil(1_000));
                format!("The slow command is {command}, which takes {time}: pause for {pause} after it")
            });
            format!("Byte {byte:02X} came while another still waited, so a real module may lose it. {fix}")
        });
    }
}
