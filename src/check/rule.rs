//! What a row of the rule table holds.

use crate::Time;
use std::fmt;

/// Who has to keep a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    Host,
    Module,
    Tube,
}

/// Where a fact comes from; see `docs/grades.md`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grade {
    D,
    S,
    O,
    U,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    AtLeast(Time),
    AtMost(Time),
    /// A time that depends on the command or the settings, in words.
    Varies(&'static str),
    /// It must not happen.
    Never,
    /// It draws a warning.
    Warning,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule {
    /// The datasheet's symbol, if it has one.
    pub name: &'static str,
    pub meaning: &'static str,
    pub limit: Limit,
    pub side: Side,
    pub source: &'static str,
    pub grade: Grade,
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Side::Host => "host",
            Side::Module => "module",
            Side::Tube => "tube",
        })
    }
}

impl fmt::Display for Grade {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}"))
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Limit::AtLeast(time) => f.pad(&format!("at least {time}")),
            Limit::AtMost(time) => f.pad(&format!("at most {time}")),
            Limit::Varies(words) => f.pad(words),
            Limit::Never => f.pad("never"),
            Limit::Warning => f.pad("warning"),
        }
    }
}
