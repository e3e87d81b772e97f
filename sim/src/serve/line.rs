//! The serial line, which a pseudo-terminal lacks: frames at the baud rate, in step with the clock.

use crate::report::Report;

use anyhow::Result;
use std::time::Instant;
use vfd_model::internal::Damage;
use vfd_model::{Config, Host, Model, Rig, Time};
use vfd_spec::cycles::SERIAL_QUEUE_BYTES;

/// After a longer stall, the lost time is not made up in a rush.
const MAX_LAG: Time = Time::from_ms(1000);

pub struct Line {
    host: Host,
    /// The latest reading of the clock, and the simulated time that it stands for.
    clock: (Instant, Time),
    /// Whether the last look for a byte found none.
    starved: bool,
    pub bytes: u64,
}

impl Line {
    /// The module has had its start-up time.
    pub fn new(config: Config) -> Line {
        let host = Host::start(Rig::new(config));
        Line {
            clock: (Instant::now(), host.rig.now()),
            host,
            starved: true,
            bytes: 0,
        }
    }

    pub fn rig(&self) -> &Rig {
        &self.host.rig
    }

    pub fn is_idle(&self) -> bool {
        self.starved
    }

    /// Simulated time ends after 213 days.
    pub fn has_time_left(&self) -> bool {
        self.host.rig.now() < Time::MAX - MAX_LAG * 3600
    }

    /// Takes as many bytes as the line could have carried by now. The rest hold their writer back.
    pub fn catch_up(&mut self, next_byte: impl FnMut() -> Result<Option<u8>>) -> Result<()> {
        let now = Instant::now();
        let passed = Time::from(now - self.clock.0).min(MAX_LAG);
        self.clock = (now, self.clock.1 + passed);
        self.run_to(self.clock.1, next_byte)
    }

    fn run_to(
        &mut self,
        time: Time,
        mut next_byte: impl FnMut() -> Result<Option<u8>>,
    ) -> Result<()> {
        if self.starved {
            self.host.rig.advance_to(time);
        }
        while self.host.rig.now() <= time {
            let byte = next_byte()?;
            self.starved = byte.is_none();
            let Some(byte) = byte else {
                self.host.rig.advance_to(time);
                break;
            };
            self.send(byte);
        }
        Ok(())
    }

    fn send(&mut self, byte: u8) {
        let has_room = |model: &Model| model.queued() < SERIAL_QUEUE_BYTES;
        self.host.rig.advance_until(Time::MAX, has_room);
        self.host.frame(byte, Damage::None);
        self.bytes += 1;
    }

    /// Plays the last bytes without waiting for the clock.
    pub fn finish(mut self, unplayed: &[u8]) -> Report {
        unplayed.iter().for_each(|&byte| self.send(byte));
        self.host.wait_ready();
        let rig = &mut self.host.rig;
        let picture = rig.picture();
        rig.checker.finish(rig.now());
        Report::new(rig, picture)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use vfd_model::Port;

    fn line(module: &str) -> Line {
        Line::new(
            Config::new(module)
                .unwrap()
                .with_port(Port::Serial)
                .unwrap(),
        )
    }

    /// The bytes that an endless writer gets through in a second, after a minute of silence.
    fn one_second(line: &mut Line, mut bytes: impl Iterator<Item = u8>) -> u64 {
        let start = Time::from_ms(60_000);
        for time in [start, start + Time::from_ms(999)] {
            line.run_to(time, || Ok(bytes.next())).unwrap();
        }
        line.bytes
    }

    #[test]
    fn an_endless_writer_gets_the_baud_rate() {
        // 1200 baud, and 11 bits a frame.
        assert_eq!(one_second(&mut line("flip"), std::iter::repeat(b'A')), 109);
    }

    #[test]
    fn a_full_queue_holds_the_writer_back() {
        // Table 3-5: the -160 takes 1726 us to clear, which is 579 times a second.
        let mut line = line("century-160");
        let sent = one_second(&mut line, std::iter::repeat(0x15));
        assert!((579..=579 + 18).contains(&sent), "{sent}");
        assert_eq!(line.rig().checker.violations(), []);
    }
}
