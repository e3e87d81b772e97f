//! What a row of the rule table holds.

pub(crate) mod table;

pub use table::{BAUD_ERROR_PERCENT, FAST_EXECUTION, FAST_START_UP, SECTIONS};

use crate::{Config, Time};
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
    pub check: Check,
}

/// Rules that apply together, under one heading of `docs/rules.md`.
#[derive(Debug)]
pub struct Section {
    pub title: &'static str,
    pub rules: &'static [Rule],
    /// None if it applies to the modules whose rows name it.
    applies: Option<fn(&Config) -> bool>,
}

/// What a rule measures. Each bus has its own name and limit for it, or no rule at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Check {
    // The strobes.
    WriteWidth,
    ReadWidth,
    WriteAddressSetup,
    WriteAddressHold,
    ReadAddressSetup,
    ReadAddressHold,
    /// As `WriteAddressSetup`, but counted to the latching edge.
    SelectSetup,
    DataSetup,
    DataHold,
    StrobeCycle,
    StrobeRest,
    // Reads.
    AddressAccess,
    ReadAccess,
    ReadHold,
    Release,
    ReadData,
    // The Vorne's clocked input.
    SerialCycle,
    SerialHigh,
    SerialLongestHigh,
    SerialLow,
    SerialSetup,
    SerialHold,
    LoadToClock,
    ClockToLoad,
    // Waiting for the module.
    ResetPulse,
    PowerUpWait,
    WriteWhileBusy,
    BusyToWrite,
    LostByte,
    ModelLags,
    BusyDelay,
    SerialBusyDelay,
    Execution,
    StartUp,
    // The UART.
    BaudError,
    Framing,
    Parity,
    Bit7,
    StopBits,
    Break,
    Glitch,
    InvertedLine,
    WrongFormat,
    SerialOverrun,
    SerialIsOff,
    SerialInFlickerless,
    // What the bytes mean.
    UndefinedCode,
    Unsupported,
    OffScreen,
    Abandoned,
    SelfTest,
    DataOnEdge,
    DoubleStrobe,
    MissingPrefix,
    NoRefresh,
    ZeroDuty,
    UnwrittenCells,
    NoToggle,
    BitCount,
    ClockIdlesHigh,
    LineOrder,
    StuckLine,
    Utf8,
    RowAsPosition,
    // The tube.
    ClockHigh,
    ClockLow,
    ChainSetup,
    ChainHold,
    ClockToLatch,
    LatchWidth,
    LatchWhileLit,
    BlankToLatch,
    DarkTime,
    OneGrid,
    OnTime,
    GridShare,
    ScanStall,
    Refresh,
    FilamentOverlap,
    FilamentDeadTime,
    FilamentFastest,
    FilamentSlowest,
    PowerUpOrder,
}

impl Check {
    pub const COUNT: usize = Check::PowerUpOrder as usize + 1;
}

impl Rule {
    /// The limit, if it is a fixed time.
    pub fn time(&self) -> Option<Time> {
        match self.limit {
            Limit::AtLeast(time) | Limit::AtMost(time) => Some(time),
            _ => None,
        }
    }

    /// The rules for a module and its settings.
    pub fn all(config: &Config) -> impl Iterator<Item = &'static Rule> {
        let sections = SECTIONS.iter().filter(|section| match section.applies {
            Some(applies) => applies(config),
            None => section.title == config.spec().rules.title,
        });
        sections.flat_map(|section| section.rules)
    }

    pub fn find(config: &Config, check: Check) -> Option<&'static Rule> {
        Rule::all(config).find(|rule| rule.check == check)
    }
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
