//! Playing a script's actions on a module.

use super::limits::{self, Allowance};
use super::{Action, Line, Piece, Script};
use anyhow::{Context, Result, bail, ensure};
use std::collections::HashMap;
use vfd_model::internal::{Damage, Probe};
use vfd_model::{Config, Finding, Host, Pace, Parity, Picture, Pin, Port, Register, Rig, Time};

/// After each such piece of a wait, the work that it takes is looked at.
const PIECE_OF_A_WAIT: Time = Time::from_ms(10_000);

pub struct Player<P> {
    pub host: Host<P>,
    /// Every byte that `read` and `status` returned.
    pub reads: Vec<u8>,
    /// The expectations that did not hold, each with its place.
    pub failures: Vec<String>,
    pub allowance: Allowance,
    /// The last frame, while nothing has been done since.
    pub(super) picture: Option<Picture>,
    /// How many findings of each rule the script has expected, by whether they are violations.
    pub(super) expected: HashMap<(bool, String), usize>,
}

impl<P: Probe> Player<P> {
    /// Powers the module up, and waits until it is ready.
    pub fn start(config: Config, probe: P) -> Player<P> {
        Player::attach(Host::start(Rig::with_probe(config, probe)))
    }

    /// Takes over a module as it is.
    pub(crate) fn attach(host: Host<P>) -> Player<P> {
        Player {
            host,
            reads: Vec::new(),
            failures: Vec::new(),
            allowance: Allowance::UNLIMITED,
            picture: None,
            expected: HashMap::new(),
        }
    }

    /// The same, but the power-up itself is at the fast pace.
    pub fn start_quickly(config: Config, probe: P) -> Player<P> {
        let mut player = Player::start(config.clone().with_pace(Pace::Fast), probe);
        player.host.rig.set_pace(config.pace());
        player
    }

    /// An error is a line that the module cannot carry out.
    pub fn play(&mut self, script: &Script, after_each: &mut dyn FnMut()) -> Result<()> {
        let (source, lines) = (&script.name, &script.lines);
        let place = |line: &Line| {
            if line.number == 0 {
                source.to_owned()
            } else {
                format!("{source}:{}", line.number)
            }
        };
        for (line, steps) in lines.iter().zip(limits::least_steps(script)) {
            let possible = check_possible(&line.action, self.host.rig.config());
            (possible.and_then(|()| self.afford(steps))).with_context(|| place(line))?;
        }
        for line in lines {
            let failure = self.act(&line.action).with_context(|| place(line))?;
            if self.host.rig.probe.has_halted() {
                break;
            }
            self.failures
                .extend(failure.map(|failure| format!("{}: {failure}", place(line))));
            after_each();
        }
        Ok(())
    }

    /// The frame after the last command has finished.
    pub fn finish(&mut self) -> Picture {
        self.host.wait_ready();
        let picture = self
            .picture
            .take()
            .unwrap_or_else(|| self.host.rig.picture());
        let now = self.host.rig.now();
        self.host.rig.checker.finish(now);
        picture
    }

    /// The violations, or the warnings, that no line has expected.
    pub(crate) fn unexpected(&self, violations: bool) -> Vec<&Finding> {
        let mut excused = self.expected.clone();
        let mut is_excused = |finding: &Finding| {
            let left = excused
                .entry((violations, finding.rule.to_lowercase()))
                .or_default();
            left.checked_sub(1).map(|fewer| *left = fewer).is_some()
        };
        self.findings(violations)
            .iter()
            .filter(|finding| !is_excused(finding))
            .collect()
    }

    pub(super) fn findings(&self, violations: bool) -> &[Finding] {
        let checker = &self.host.rig.checker;
        if violations {
            checker.violations()
        } else {
            checker.warnings()
        }
    }

    pub(super) fn wait_ready(&mut self) -> Result<()> {
        ensure!(
            self.host.wait_ready(),
            "the module cannot get ready while reset_n is low; release it with `pin reset_n 1`"
        );
        Ok(())
    }

    /// Returns why an expectation did not hold.
    fn act(&mut self, action: &Action) -> Result<Option<String>> {
        self.spend(limits::surcharge(action));
        self.afford(0)?;
        match action {
            Action::Expect(expectation) => return self.expect(expectation),
            Action::Text(pieces) => pieces
                .iter()
                .try_for_each(|&piece| self.write_piece(piece))?,
            &Action::Write {
                register,
                ref bytes,
                forced,
            } => {
                for &byte in bytes {
                    self.take_turn(forced)?;
                    self.host.write(register, byte);
                }
            }
            &Action::Read {
                register,
                count,
                forced,
            } => {
                for _ in 0..count {
                    self.take_turn(forced)?;
                    self.reads.push(self.host.read(register));
                }
            }
            &Action::Frame(byte, damage) => self.host.frame(byte, damage),
            &Action::Wait(time) => {
                let end = self.host.rig.now() + time;
                self.until(end, |Player { host, .. }| {
                    host.wait(PIECE_OF_A_WAIT.min(end - host.rig.now()));
                    None::<()>
                })?;
            }
            Action::WaitReady => self.wait_ready()?,
            Action::Pins(levels) => self.host.change(|pins| {
                for &(pin, level) in levels {
                    if pin == Pin::D {
                        pins.d = level
                    } else {
                        pins.set(pin, level != 0)
                    }
                }
            }),
            Action::Reset => self.host.reset(),
            Action::Power => self.host.power_cycle(),
        }
        self.picture = None;
        Ok(None)
    }

    fn take_turn(&mut self, forced: bool) -> Result<()> {
        self.afford(0)?;
        if !forced {
            self.wait_ready()?;
            self.host.wait_for_turn();
        }
        Ok(())
    }

    fn write_piece(&mut self, piece: Piece) -> Result<()> {
        self.afford(0)?;
        // The byte before may have selected another table.
        self.wait_ready()?;
        if self.host.rig.probe.has_halted() {
            return Ok(());
        }
        let bytes = match piece {
            Piece::Character(character) => self.host.rig.model().encode(character)?,
            Piece::Byte(byte) => vec![byte],
        };
        bytes
            .into_iter()
            .for_each(|byte| self.host.send(Register::Data, byte));
        Ok(())
    }
}

/// Refuses what the module has no pins for, before any time is spent.
fn check_possible(action: &Action, config: &Config) -> Result<()> {
    let (module, name) = (config.module(), config.module().name());
    let pins = module.pins(config.bus());
    let (spec, serial) = (module.spec(), config.port() == Port::Serial);
    match action {
        Action::Write {
            register: Register::Control,
            ..
        } if !spec.has_a0() => bail!("{name} has no A0 pin; send its commands with `data`"),
        Action::Write {
            register: Register::Control,
            ..
        } if serial => match config.commands().control_prefix {
            Some(it) => bail!(
                "the serial port has no A0; put {it:02X} before the command, as in `data {it:02X} 3E`"
            ),
            None => bail!("the serial port has no A0; use --port parallel"),
        },
        Action::Read { .. } if !spec.is_readable() => {
            bail!("{name} cannot be read; use `expect row` or `expect shows`")
        }
        Action::Read { .. } if serial => {
            bail!("the serial port cannot be read; use --port parallel")
        }
        Action::Frame(..) if !pins.contains(&Pin::Rxd) => {
            bail!("{name} has no UART; use `data` with --port serial")
        }
        Action::Frame(_, Damage::Parity) if config.parity() == Parity::None => {
            bail!("these frames have no parity bit; use bad-stop")
        }
        Action::Reset if !pins.contains(&Pin::ResetN) => {
            bail!("{name} has no reset pin; use `power`, or `data 1B 49`")
        }
        Action::Pins(levels) => {
            // Every core obeys reset_n, though not every connector has it.
            let has =
                |pin: Pin| matches!(pin, Pin::DataBit(_) | Pin::ResetN) || pins.contains(&pin);
            if let Some((pin, _)) = levels.iter().find(|&&(pin, _)| !has(pin)) {
                let names: Vec<String> = pins.iter().map(Pin::to_string).collect();
                bail!(
                    "{name} has no pin {pin} with these settings; it has: {}",
                    names.join(", ")
                );
            }
            Ok(())
        }
        _ => Ok(()),
    }
}
