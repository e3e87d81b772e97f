//! Random commands from a module's own set. Most are well formed, and their values lean to the edges.

use fastrand::Rng;
use std::ops::RangeInclusive;
use vfd_model::{Config, Register};
use vfd_spec::commands::{Byte, Command, Parameter, Role};

/// How often a command of each kind is drawn. The kinds that a module lacks are left out.
fn weight(role: Role) -> usize {
    match role {
        Role::Text => 40,
        Role::Move | Role::Setting => 20,
        Role::Locate => 16,
        Role::Entry => 12,
        Role::Define | Role::Read => 8,
        Role::Edit => 6,
        Role::Prefix | Role::Other | Role::EndTest => 3,
        Role::Reset | Role::StartTest | Role::Blank => 1,
        Role::GlyphRow => 0,
    }
}

pub struct Commands {
    rng: Rng,
    config: Config,
    /// Each role, as often as its weight.
    roles: Vec<Role>,
}

impl Commands {
    pub fn new(config: &Config, rng: Rng) -> Commands {
        let mut roles = Vec::new();
        for command in config.commands().all() {
            if !roles.contains(&command.role) {
                roles.extend(vec![command.role; weight(command.role)]);
            }
        }
        Commands {
            rng,
            config: config.clone(),
            roles,
        }
    }

    pub fn next(&mut self) -> Vec<Byte> {
        let (set, role) = (
            self.config.commands(),
            self.roles[self.rng.usize(..self.roles.len())],
        );
        // One with parameters has more to try.
        let alike = set.all().filter(|it| it.role == role);
        let alike =
            Vec::from_iter(alike.flat_map(|it| vec![it; 1 + 2 * it.parameters.len().min(1)]));
        let command = self.one_of(&alike);
        if self.rng.u8(..16) == 0 {
            // Any control code, defined or not.
            return vec![(Register::Data, self.rng.u8(..vfd_spec::FIRST_CHARACTER))];
        } else if role == Role::Text {
            let length = self.one_of(&[1, 1, 1, 2, 2, 3, 6, 12]);
            return (0..length)
                .map(|_| (Register::Data, self.character(command)))
                .collect();
        } else if role == Role::Locate && self.rng.bool() {
            return (set.locate)(self.position(), self.config.module().columns() as u8);
        }
        // A code near a defined one is the likeliest to be decoded wrongly.
        let stray = if self.rng.u8(..16) == 0 {
            1 << self.rng.u8(..8)
        } else {
            0
        };
        let code = self.within(&(command.first..=command.last)) ^ stray;
        let mut bytes = command.bytes(code, |parameter| self.value(parameter));
        if let (Some(prefix), Register::Control) = (set.control_prefix, command.register) {
            // The prefix does what A0 does, and parameters may come with either.
            for byte in &mut bytes {
                byte.0 = self.one_of(&[Register::Data, Register::Control]);
            }
            if bytes[0].0 == Register::Data {
                bytes.insert(0, (Register::Data, prefix));
            }
        }
        bytes
    }

    fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    /// Any value, but often an end of the range, or a position counted from its start.
    fn within(&mut self, range: &RangeInclusive<u8>) -> u8 {
        let (first, last, any) = (*range.start(), *range.end(), self.rng.u8(range.clone()));
        let position = first.saturating_add(self.position()).min(last);
        self.one_of(&[first, last, position, position, any, any, any, any])
    }

    fn character(&mut self, text: &Command) -> u8 {
        match self.rng.u8(..4) {
            0 => self.changing_code(),
            _ => self.rng.u8(text.first..=text.last),
        }
    }

    fn changing_code(&mut self) -> u8 {
        let ranges = self.config.commands().changing_codes;
        let range = &ranges[self.rng.usize(..ranges.len())];
        self.rng.u8(range.clone())
    }

    /// A value that the parameter takes, but now and then its neighbour, or anything.
    fn value(&mut self, parameter: &Parameter) -> u8 {
        let good = match parameter {
            Parameter::Position => self.position(),
            &Parameter::Column(all) => {
                let column = self.within(&(0..=self.config.module().columns() as u8));
                self.one_of(&[column, column, all])
            }
            Parameter::GlyphCode => self.changing_code(),
            Parameter::OneOf(values) => self.one_of(values),
            Parameter::Range(values) => self.within(values),
        };
        match self.rng.u8(..16) {
            0 => self.rng.u8(..),
            1 => good.wrapping_add(1),
            2 => good.wrapping_sub(1),
            _ => good,
        }
    }

    fn position(&mut self) -> u8 {
        let module = self.config.module();
        let (rows, columns) = (module.rows() as u8, module.columns() as u8);
        let (any_row, any, last) = (self.rng.u8(..rows), self.rng.u8(..columns), columns - 1);
        let row = self.one_of(&[0, any_row, rows - 1, rows - 1]);
        row * columns + self.one_of(&[0, 1, any, last - 1, last, last, columns])
    }
}
