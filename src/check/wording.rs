//! A measurement beside its limit, and the sentences that report it.

use super::ledger::span;
use super::report::{Interval, Margin};
use super::{Check, Limit, Rule};
use crate::Time;

/// The first of these bytes in quotation marks, with escapes as a script's `text` has them.
pub fn quoted(bytes: &[u8]) -> String {
    const SHOWN: usize = 40;
    let text = bytes[..bytes.len().min(SHOWN)]
        .iter()
        .map(|&byte| match byte {
            b'\'' => "'".into(),
            b'\t' | b'\n' | b'\r' | b' '..=b'~' => byte.escape_ascii().to_string(),
            _ => format!("\\x{byte:02X}"),
        });
    let more = if bytes.len() > SHOWN { "..." } else { "" };
    format!("\"{}\"{more}", String::from_iter(text))
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Reading {
    pub from: Time,
    /// In picoseconds; negative if the edges came in the wrong order.
    pub measured: i64,
    /// `AtLeast` or `AtMost`.
    pub limit: Limit,
    /// The true value is less than this far away.
    pub doubt: Time,
}

impl Reading {
    fn bound(self) -> Time {
        match self.limit {
            Limit::AtLeast(time) | Limit::AtMost(time) => time,
            _ => Time::ZERO,
        }
    }

    pub fn margin(self) -> Margin {
        let excess = self.measured.wrapping_sub(span(Time::ZERO, self.bound()));
        Margin(match self.limit {
            Limit::AtMost(_) => excess.wrapping_neg(),
            _ => excess,
        })
    }

    /// A finding's `measured` and `limit`.
    pub fn times(self) -> (Option<Time>, Option<Time>) {
        let measured = u64::try_from(self.measured).ok().map(Time::from_ps);
        (measured, Some(self.bound()))
    }

    /// With times that count from `origin`.
    pub fn interval(self, origin: Time) -> Interval {
        let to = self.from.as_ps().saturating_add_signed(self.measured);
        Interval {
            from: self.from - origin,
            to: Time::from_ps(to) - origin,
            limit: self.bound(),
            is_maximum: matches!(self.limit, Limit::AtMost(_)),
        }
    }

    fn stated(self, rule: &Rule) -> String {
        let sign = if self.measured < 0 { "-" } else { "" };
        let size = Time::from_ps(self.measured.unsigned_abs());
        format!("{} was {sign}{size}", rule.meaning)
    }

    pub fn broken(self, rule: &Rule, cause: &str) -> String {
        let by = Time::from_ps(self.margin().0.unsigned_abs());
        let how = match self.limit {
            Limit::AtMost(_) => "over the maximum",
            _ => "under the minimum",
        };
        let (stated, bound, grade) = (self.stated(rule), self.bound(), rule.grade);
        let cause = Some(cause).filter(|it| !it.is_empty());
        let cause = cause.unwrap_or_else(|| self.usual_cause(rule.check));
        let message = format!("{stated}, {by} {how} of {bound} (grade {grade}). {cause}");
        message.trim_end().to_owned()
    }

    pub fn undecided(self, rule: &Rule, sample_period: Time) -> String {
        format!(
            "{} and must be {} (grade {}), but a sample every {sample_period} is too coarse to decide. \
             Capture at a higher rate to be sure.",
            self.stated(rule),
            self.limit,
            rule.grade
        )
    }

    fn usual_cause(self, check: Check) -> &'static str {
        use Check::*;
        let on_the_edge = self.measured <= span(Time::ZERO, self.bound()) / 10;
        match check {
            WriteWidth | ReadWidth => {
                "The strobe is too short; a fast host needs a delay or a wait state between its edges."
            }
            DataSetup | SerialSetup if on_the_edge => {
                "The data is changing on the latching edge; set it first, and move the strobe in a step of its own."
            }
            DataHold | SerialHold if on_the_edge => {
                "The data is changing on the latching edge; move the strobe first, and the data in a later step."
            }
            DataSetup | SerialSetup => "Put the data on the lines earlier.",
            DataHold | SerialHold => "Leave the data on the lines for longer.",
            WriteAddressSetup | ReadAddressSetup | SelectSetup => {
                "Select the module earlier, in a step before the strobe."
            }
            WriteAddressHold | ReadAddressHold if self.measured < 0 => {
                "The selection changed before the strobe ended, so the module may have missed or misread the cycle."
            }
            WriteAddressHold | ReadAddressHold => {
                "End the strobe first, and deselect in a later step."
            }
            StrobeCycle | StrobeRest => {
                "The strobes come too close together: a missing delay, or ringing on the line."
            }
            ResetPulse => "The module may not have reset.",
            SerialLongestHigh => "An interrupt may have come in mid-bit.",
            OnTime => "A scan that stops with a grid lit burns the tube.",
            ScanStall => "The scan has stalled.",
            DarkTime | BlankToLatch => "Characters will ghost onto their neighbours.",
            Refresh => "The display will flicker.",
            _ => "",
        }
    }
}
