//! Scripts (`docs/scripts.md`): reading them, and playing them as a host.

mod expect;
mod parse;
mod play;
#[cfg(test)]
mod tests;
mod watch;
mod words;

pub use parse::{MAX_BYTES, parse, parse_text};
pub use play::Player;

use crate::setup::Setting;
use vfd_model::host::{Damage, Register};
use vfd_model::{Glyph, Module, Pin, Time};

/// A time as scripts write it, for an option.
pub fn parse_time(text: &str) -> anyhow::Result<Time> {
    let mut words = words::Words::new(text);
    let time = words.time()?;
    anyhow::ensure!(words.is_empty(), "write one time, as in 10ms");
    Ok(time)
}

#[derive(Clone, Debug, Default)]
pub struct Script {
    /// The modules of its `for` line.
    pub modules: Vec<&'static Module>,
    /// Each setting of its `with` line, and that setting's values.
    pub settings: Vec<(String, Vec<String>)>,
    pub model_only: bool,
    /// Whether it breaks the bus rules on purpose, so that violations do not fail it.
    pub lawless: bool,
    pub lines: Vec<Line>,
}

impl Script {
    /// Every combination of its settings, the one of all first values first.
    pub fn combinations(&self) -> Vec<Vec<Setting>> {
        self.settings
            .iter()
            .fold(vec![Vec::new()], |combinations, (key, values)| {
                let with = |before: &[Setting], value: &String| {
                    [before, &[(key.clone(), value.clone())]].concat()
                };
                combinations
                    .iter()
                    .flat_map(|before| values.iter().map(|value| with(before, value)))
                    .collect()
            })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub number: usize,
    pub action: Action,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    Character(char),
    Byte(u8),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    Text(Vec<Piece>),
    Write {
        register: Register,
        bytes: Vec<u8>,
        forced: bool,
    },
    Read {
        register: Register,
        count: usize,
        forced: bool,
    },
    Frame(u8, Damage),
    Wait(Time),
    WaitReady,
    Pins(Vec<(Pin, u8)>),
    Reset,
    Power,
    Expect(Expectation),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Expectation {
    Row(usize, String),
    Codes(usize, Vec<u8>),
    Cursor(usize),
    Read(Vec<u8>),
    Pin(&'static str, u8),
    Busy(Time),
    BusyUnder(Time),
    Violation(String),
    Warning(String),
    NoWarnings,
    Tube(Sight),
}

/// A row and a column.
pub type Cell = (usize, usize);

/// What is expected of the tube.
#[derive(Clone, Debug, PartialEq)]
pub enum Sight {
    Shows(usize, String),
    Dots(Cell, Glyph),
    Marks(Cell, Glyph),
    Dark,
    Duty { column: usize, lit: u64, of: u64 },
    Brightness { column: usize, percent: f64 },
    Blink(Cell, Time),
    Steady(Cell, Time),
}

pub const MARKS: [(&str, Glyph); 4] = [
    ("underbar", Glyph::UNDERBAR),
    ("period", Glyph::PERIOD),
    ("comma", Glyph::COMMA),
    ("triangle", Glyph::TRIANGLE),
];
