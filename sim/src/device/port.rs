//! The serial port of a real module.

use super::Plan;
use anyhow::{Context, Result, anyhow};
use rustix::fs::{self, FlockOperation, Mode, OFlags};
use rustix::io::{self, Errno, retry_on_intr};
use rustix::termios::{self, ControlModes, InputModes, OptionalActions};
use std::os::fd::OwnedFd;
use std::path::Path;
use std::thread::sleep;
use std::time::Duration;
use vfd_model::{Config, Parity, Time};

/// A USB adapter may hold one byte back for this long, and not the next.
const USB_FRAME: Time = Time::from_ms(1);

pub struct SerialPort {
    name: String,
    port: OwnedFd,
}

impl SerialPort {
    /// Takes the port for itself, and gives it the module's baud rate, parity and stop bits.
    pub fn open(path: &Path, config: &Config) -> Result<SerialPort> {
        let name = path.display().to_string();
        let port = claim(path, config).map_err(|error| match error {
            Errno::NOENT | Errno::NODEV | Errno::NXIO => anyhow!("there is no device {name}; is the adapter plugged in? `ls /dev/serial/by-id` lists them"),
            Errno::BUSY | Errno::WOULDBLOCK => anyhow!("{name} is busy; close the program that has it open"),
            Errno::ACCESS => anyhow!("you may not write to {name}; on Debian, join the group dialout"),
            Errno::NOTTY | Errno::ISDIR => anyhow!("{name} is not a serial port"),
            _ => anyhow!("cannot open {name}: {}", std::io::Error::from(error)),
        })?;
        Ok(SerialPort { name, port })
    }

    /// Returns once the module has had its time for the last byte.
    pub fn send(&self, plan: &Plan, after_each: &mut dyn FnMut()) -> Result<()> {
        sleep(real(plan.lead));
        for (sent, frame) in plan.frames.iter().enumerate() {
            let written = retry_on_intr(|| io::write(&self.port, &[frame.byte]));

            let drained = written.and_then(|_| retry_on_intr(|| termios::tcdrain(&self.port)));
            drained.map_err(std::io::Error::from).with_context(|| {
                format!(
                    "{} stopped after {sent} of {} bytes; was it unplugged?",
                    self.name,
                    plan.frames.len()
                )
            })?;
            // Some adapters say that a byte has gone before it has begun.
            sleep(real(frame.gap + USB_FRAME));
            after_each();
        }
        Ok(())
    }
}

fn real(time: Time) -> Duration {
    Duration::from_nanos(time.as_ns())
}

fn claim(path: &Path, config: &Config) -> io::Result<OwnedFd> {
    // Without NONBLOCK, opening waits for a carrier that no module gives.
    let port = fs::open(
        path,
        OFlags::RDWR | OFlags::NOCTTY | OFlags::NONBLOCK,
        Mode::empty(),
    )?;
    let mut settings = termios::tcgetattr(&port)?;
    fs::flock(&port, FlockOperation::NonBlockingLockExclusive)?;
    settings.make_raw();
    settings.set_speed(config.baud())?;
    settings.input_modes -= InputModes::IXON | InputModes::IXOFF;
    settings.control_modes = framing(settings.control_modes, config);
    termios::tcsetattr(&port, OptionalActions::Drain, &settings)?;
    io::ioctl_fionbio(&port, false)?;
    Ok(port)
}

fn framing(mut modes: ControlModes, config: &Config) -> ControlModes {
    modes.set(ControlModes::PARENB, config.parity() != Parity::None);
    modes.set(ControlModes::PARODD, config.parity() == Parity::Odd);
    modes.set(
        ControlModes::CSTOPB,
        config.spec().uart.is_some_and(|it| it.stop_bits == 2),
    );
    (modes - ControlModes::CRTSCTS) | ControlModes::CLOCAL
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A pseudo-terminal forgets parity, so no test against `vfd serve` can see it.
    #[test]
    fn the_port_gets_the_modules_parity_and_stop_bits() {
        use ControlModes as Modes;
        let odd = Config::new("samsung")
            .unwrap()
            .with_parity(Parity::Odd)
            .unwrap();
        for (config, wanted) in [
            (Config::new("flip").unwrap(), Modes::CSTOPB),
            (Config::new("century-105").unwrap(), Modes::empty()),
            (Config::new("futaba-na204").unwrap(), Modes::PARENB),
            (odd, Modes::PARENB | Modes::PARODD),
        ] {
            let before = Modes::PARENB | Modes::PARODD | Modes::CSTOPB | Modes::CRTSCTS;
            assert_eq!(framing(before, &config), wanted | Modes::CLOCAL);
        }
    }
}
