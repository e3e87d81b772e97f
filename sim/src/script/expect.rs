//! Expectations on the memory, the host bus and the checker.

use super::{Expectation, Player};
use crate::wording::hex;
use anyhow::{Context, Result};
use std::fmt::Display;
use vfd_model::Time;
use vfd_model::internal::Probe;

const BUSY_TOLERANCE: Time = Time::from_us(1);

/// The complaint, unless the expectation holds.
pub(super) fn unless(
    holds: bool,
    what: impl Display,
    expected: impl Display,
    found: impl Display,
) -> Option<String> {
    (!holds).then(|| format!("expected {what} {expected}, but found {found}"))
}

impl<P: Probe> Player<P> {
    /// Returns why it does not hold.
    pub(super) fn expect(&mut self, expectation: &Expectation) -> Result<Option<String>> {
        if !matches!(expectation, Expectation::Pin(..)) {
            self.host.wait_ready();
        }
        if matches!(
            expectation,
            Expectation::Violation(_) | Expectation::Warning(_) | Expectation::NoWarnings
        ) {
            self.spend((self.findings(true).len() + self.findings(false).len()) as u64);
        }
        let rig = &self.host.rig;
        let model = rig.model();
        let busy = || rig.last_busy().unwrap_or_default();
        Ok(match expectation {
            Expectation::Row(row, text) => {
                let found = model.text().swap_remove(self.on_screen((*row, 0))?.0);
                let holds = found
                    .strip_prefix(text)
                    .is_some_and(|rest| rest.chars().all(|it| it == ' '));
                unless(
                    holds,
                    format!("row {row} to be"),
                    format!("{text:?}"),
                    format!("{:?}", found.trim_end()),
                )
            }
            Expectation::Codes(row, codes) => {
                let found = model.codes().swap_remove(self.on_screen((*row, 0))?.0);
                unless(
                    found.starts_with(codes),
                    format!("row {row} to start with"),
                    hex(codes),
                    hex(&found),
                )
            }
            &Expectation::Cursor(position) => unless(
                model.cursor() == position,
                "the cursor at",
                position,
                model.cursor(),
            ),
            Expectation::Read(bytes) => {
                let latest = &self.reads[self.reads.len().saturating_sub(bytes.len())..];
                unless(latest == bytes, "to have read", hex(bytes), hex(latest))
            }
            &Expectation::Pin(name, level) => {
                let (_, found) = model
                    .outputs()
                    .ports()
                    .find(|&(port, _)| port == name)
                    .context("no such output")?;
                unless(
                    found == u32::from(level),
                    format!("{name} to be"),
                    format!("{level:X}"),
                    format!("{found:X}"),
                )
            }
            &Expectation::Busy(time) => unless(
                (time - BUSY_TOLERANCE..=time + BUSY_TOLERANCE).contains(&busy()),
                "busy for",
                time,
                busy(),
            ),
            &Expectation::BusyUnder(time) => {
                unless(busy() <= time, "busy for no more than", time, busy())
            }
            Expectation::Violation(rule) => self.expect_finding(true, rule),
            Expectation::Warning(rule) => self.expect_finding(false, rule),
            Expectation::NoWarnings => self
                .unexpected(false)
                .first()
                .and_then(|found| unless(false, "no", "warnings", found)),
            Expectation::Tube(sight) => self.look_for(sight)?,
        })
    }

    fn expect_finding(&mut self, violation: bool, rule: &str) -> Option<String> {
        let found = self
            .findings(violation)
            .iter()
            .filter(|finding| finding.rule.eq_ignore_ascii_case(rule))
            .count();
        self.host.rig.checker.keep_more(rule);
        let before = self
            .expected
            .insert((violation, rule.to_lowercase()), found)
            .unwrap_or(0);
        unless(
            found > before,
            if violation {
                "a violation of"
            } else {
                "a warning of"
            },
            rule,
            "none",
        )
    }

    pub(super) fn on_screen(&self, (row, column): super::Cell) -> Result<super::Cell> {
        let module = self.host.rig.config().module();
        let (name, rows, columns) = (module.name(), module.rows(), module.columns());
        anyhow::ensure!(
            row < rows,
            "{name} has no row {row}; its rows are 0 to {}",
            rows - 1
        );
        anyhow::ensure!(
            column < columns,
            "{name} has no column {column}; its columns are 0 to {}",
            columns - 1
        );
        Ok((row, column))
    }
}
