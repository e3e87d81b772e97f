//! The set-up without which a Vorne stays dark, and the settings that harm its tube.

use super::Check::*;
use super::ledger::Ledger;
use crate::event::Executed;
use crate::{Config, Time};
use vfd_spec::vorne::*;

/// What the host has sent since power-up or POR.
#[derive(Clone, Copy, Debug, Default)]
struct Sent {
    first_character: Option<Time>,
    after_prefix: bool,
    refreshing: bool,
    has_duty: bool,
    on_cycles: u32,
    digits: Option<u32>,
    digit_time: Option<u32>,
}

#[derive(Clone, Debug)]
pub(super) struct SetUp {
    columns: u32,
    /// Whether power-up or a POR was seen.
    knows_state: bool,
    /// A bit for each cell that is known not to have been written since power-up.
    unwritten: u64,
    sent: Sent,
}

impl SetUp {
    pub fn new(config: &Config) -> SetUp {
        SetUp {
            columns: config.module().columns() as u32,
            knows_state: false,
            unwritten: 0,
            sent: Sent::default(),
        }
    }

    pub fn power_on(&mut self) {
        self.unwritten = (1 << self.columns) - 1;
    }

    pub fn start(&mut self) {
        (self.knows_state, self.sent) = (true, Sent::default());
    }

    pub fn executed(&mut self, ledger: &mut Ledger, at: Time, executed: &Executed) {
        let (sent, word) = (&mut self.sent, executed.byte);
        let is_word = std::mem::replace(&mut sent.after_prefix, executed.continues);
        match word {
            _ if executed.character.is_some() => {
                sent.first_character.get_or_insert(at);
                self.unwritten &= !(1 << executed.cursor);
                return;
            }
            _ if !is_word => return,
            START_REFRESH if !sent.refreshing => {
                sent.refreshing = true;
                let shown = (self.unwritten & ((1 << sent.digits.unwrap_or(self.columns)) - 1))
                    .count_ones();
                ledger.unless(shown == 0, UnwrittenCells, at, || format!("The refresh started over cells that were never written ({shown} of them), where a real module shows garbage. Fill the buffer before 01 0E"));
            }
            DUTY_FIRST..=DUTY_LAST => sent.on_cycles = word.saturating_sub(DUTY_DARK).into(),
            DIGIT_TIME_16..=DIGIT_TIME_64 => {
                sent.digit_time = Some(SHORTEST_DIGIT_TIME << (word - DIGIT_TIME_16))
            }
            DIGIT_COUNTER_FIRST..=DIGIT_COUNTER_LAST => {
                sent.digits = Some(u32::from(word - DIGIT_COUNTER_FIRST)).filter(|&it| it > 0)
            }
            _ => return,
        }
        sent.has_duty |= sent.on_cycles > 0;
        if sent.refreshing || !self.knows_state {
            self.check_share(ledger, at);
        }
    }

    fn check_share(&self, ledger: &mut Ledger, at: Time) {
        let digits = self.sent.digits.unwrap_or(MAX_DIGITS as u32);
        let share = |on: u32, time: u32, digits: u32| {
            f64::from(on.min(time - DARK_DIGIT_CYCLES)) / f64::from(time * digits)
        };
        let usual = share(u32::MAX, DEFAULT_DIGIT_TIME, self.columns);
        let now = share(
            self.sent.on_cycles,
            self.sent.digit_time.unwrap_or(DEFAULT_DIGIT_TIME),
            digits,
        );
        ledger.unless(now <= 2.0 * usual + f64::EPSILON, GridShare, at, || {
            format!(
                "With the digit counter at {digits}, a grid is lit {:.0} % of the time, where {:.0} % is usual, \
                 which can burn it. Count more digits, or lower the duty cycle",
                100.0 * now,
                100.0 * usual
            )
        });
    }

    pub fn finish(&mut self, ledger: &mut Ledger) {
        let Some(at) = self.sent.first_character.take() else {
            return;
        };
        let unless = match self.knows_state {
            true => "",
            false => ", unless it was sent before the capture began",
        };
        ledger.unless(self.sent.refreshing, NoRefresh, at, || {
            format!("Nothing shows without Start Display Refresh Cycle: 01 0E is missing{unless}")
        });
        ledger.unless(self.sent.has_duty, ZeroDuty, at, || {
            format!("Nothing shows while the duty cycle is left at 0: a code such as 01 7F is missing{unless}")
        });
    }
}
