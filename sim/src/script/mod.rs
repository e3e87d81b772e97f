//! Scripts (`docs/scripts.md`): reading them, and playing them as a host.

mod expect;
pub mod limits;
mod parse;
mod play;
#[cfg(test)]
mod tests;
mod watch;
mod words;

pub use parse::{MAX_BYTES, parse};
pub use play::Player;

use crate::setup::Setting;
use crate::wording::hex;
use vfd_model::internal::Damage;
use vfd_model::{Glyph, Module, Pin, Register, Time};
use vfd_spec::commands::Byte;

/// A time as scripts write it, for an option.
pub fn parse_time(text: &str) -> anyhow::Result<Time> {
    let mut words = words::Words::new(text);
    let time = words.time()?;
    anyhow::ensure!(words.is_empty(), "write one time, as in 10ms");
    Ok(time)
}

#[derive(Clone, Debug, Default)]
pub struct Script {
    /// Its name in messages.
    pub name: String,
    /// The modules of its `for` line.
    pub modules: Vec<&'static Module>,
    /// Each setting of its `with` line, and that setting's values.
    pub settings: Vec<(String, Vec<String>)>,
    pub model_only: bool,
    /// Whether it breaks the bus rules on purpose, so that violations do not fail it.
    pub allows_violations: bool,
    pub(crate) lines: Vec<Line>,
}

/// The lines that send these bytes.
pub fn lines_for(bytes: &[Byte]) -> impl Iterator<Item = String> {
    bytes.chunk_by(|a, b| a.0 == b.0).map(|run| {
        let action = if run[0].0 == Register::Data {
            "data"
        } else {
            "cmd"
        };
        format!(
            "{action} {}",
            hex(&Vec::from_iter(run.iter().map(|it| it.1)))
        )
    })
}

impl Script {
    /// A script that writes these characters, among which `\xNN` is a raw byte.
    pub fn of_text(name: &str, text: &str) -> anyhow::Result<Script> {
        Ok(Script::of(name, [Action::Text(words::pieces(text)?)]))
    }

    pub fn of_bytes(name: &str, bytes: &[u8]) -> Script {
        let (register, forced) = (Register::Data, false);
        let write = |bytes: &[u8]| Action::Write {
            register,
            bytes: bytes.into(),
            forced,
        };
        Script::of(name, bytes.chunks(16).map(write))
    }

    fn of(name: &str, actions: impl IntoIterator<Item = Action>) -> Script {
        let lines = actions.into_iter().map(|action| Line { number: 0, action });
        Script {
            name: name.into(),
            lines: lines.collect(),
            ..Script::default()
        }
    }

    pub fn length(&self) -> usize {
        self.lines.len()
    }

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
pub(crate) struct Line {
    pub number: usize,
    pub action: Action,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Piece {
    Character(char),
    Byte(u8),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Action {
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
pub(crate) enum Expectation {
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
pub(crate) type Cell = (usize, usize);

/// What is expected of the tube.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Sight {
    Shows(usize, String),
    Dots(Cell, Glyph),
    Marks(Cell, Glyph),
    Dark,
    Duty { column: usize, lit: u64, of: u64 },
    Brightness { column: usize, percent: f64 },
    Blink(Cell, Time),
    Steady(Cell, Time),
}

pub(crate) const MARKS: [(&str, Glyph); 4] = [
    ("underbar", Glyph::UNDERBAR),
    ("period", Glyph::PERIOD),
    ("comma", Glyph::COMMA),
    ("triangle", Glyph::TRIANGLE),
];
