//! What the checker hands back: findings, and a tally for each rule.

use super::Rule;
use crate::{Parity, Time};
use std::fmt;

/// A broken rule, or a warning.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The rule's name in `docs/rules.md`.
    pub rule: &'static str,
    /// When it happened.
    pub at: Time,
    /// What happened, and its likely cause.
    pub message: String,
    /// The time that was measured, if the rule is about one.
    pub measured: Option<Time>,
    /// The datasheet's limit for it.
    pub limit: Option<Time>,
    #[doc(hidden)]
    pub interval: Option<Interval>,
}

/// Where a measured time lies, so that it can be drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct Interval {
    pub from: Time,
    /// Before `from` if the edges came in the wrong order.
    pub to: Time,
    pub limit: Time,
    pub is_maximum: bool,
}

/// The first bytes that a host sent, which the module took for others.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct Misreading {
    pub fix: Fix,
    pub sent: Vec<u8>,
}

/// How the pins must be read to give what was sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Fix {
    Format {
        baud: u32,
        parity: Parity,
        inverted: bool,
    },
    /// `lines` has the line on which each bit arrives.
    Lines { lines: [u8; 8], inverted: bool },
    /// No jumper or wire will do, as for frames of seven bits.
    InTheHost,
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {}: {}", self.rule, self.at, self.message)
    }
}

/// How far a measurement was inside its limit, in picoseconds; negative if it was outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Margin(pub(super) i64);

impl Margin {
    pub fn as_ps(self) -> i64 {
        self.0
    }
}

/// With its sign: `+20 ns`, `-1 ns`, `0 ns`.
impl fmt::Display for Margin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = ["-", "", "+"][(self.0.signum() + 1) as usize];
        f.pad(&format!("{sign}{}", Time::from_ps(self.0.unsigned_abs())))
    }
}

/// How one rule has fared.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(hidden)]
pub struct Tally {
    pub rule: &'static Rule,
    /// Zero if it was never exercised.
    pub checked: u64,
    /// For a rule about a time, once it has been checked.
    pub worst_margin: Option<Margin>,
    pub violations: u64,
    /// Its warnings, with the times that a capture was too coarse to decide.
    pub warnings: u64,
    /// Why it cannot be exercised.
    pub hidden: Option<&'static str>,
}

/// `checked 12 times, worst margin -1 ns, 1 violation`, or `never exercised`.
impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plural = |count: u64| if count == 1 { "" } else { "s" };
        if self.checked == 0 {
            f.write_str("never exercised")?;
            return self.hidden.map_or(Ok(()), |why| write!(f, ": {why}"));
        }
        write!(f, "checked {} time{}", self.checked, plural(self.checked))?;
        if let Some(margin) = self.worst_margin {
            write!(f, ", worst margin {margin}")?;
        }
        [(self.violations, "violation"), (self.warnings, "warning")]
            .into_iter()
            .filter(|&(count, _)| count > 0)
            .try_for_each(|(count, what)| write!(f, ", {count} {what}{}", plural(count)))
    }
}
