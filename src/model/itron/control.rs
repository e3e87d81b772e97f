//! Characters and one-byte control codes (Noritake 7.1 to 7.2.10, Samsung 5.1 to 5.2.15).

use super::{Itron, Mode};
use crate::Time;
use crate::model::processor::Outcome;
use crate::model::screen::Cell;
use vfd_spec::itron::*;

impl Itron {
    pub(super) fn control(&mut self, code: u8) -> Outcome {
        let mut time = self.variant.byte;
        match code {
            BS => self.back_space(),
            HT => time = self.horizontal_tab(),
            LF => time = self.line_feed(),
            FF => _ = self.screen.move_to(0),
            CR => self.screen.move_to_column(0),
            CLR => {
                self.screen.clear();
                time = self.variant.clear;
            }
            CAN => {
                self.screen.clear_row(self.screen.row());
                time = self.variant.cancel;
            }
            DC1 => self.select(Mode::Dc1),
            DC2 => self.select(Mode::Dc2),
            DC3 => self.select(Mode::Dc3),
            DC4..=DC7 => self.state.cursor = code,
            CT0 => (self.state.table, self.state.euro) = (0, false),
            CT1 => self.state.table = 1,
            EUR => self.state.euro = true,
            ESC => {
                self.state.sequence.push(ESC);
                return Outcome::after(time).to_be_continued();
            }
            _ => return Outcome::undefined(time),
        }
        Outcome::after(time)
    }

    pub(super) fn write(&mut self, code: u8) -> Outcome {
        let cell = Cell::new(code, self.state.table);
        let mut time = self.variant.byte;
        if self.screen.parked {
            self.screen.scroll_sideways();
            time = self.variant.scroll_sideways;
        }
        *self.screen.under_cursor() = cell;
        if self.state.mode == Mode::Dc3 && self.screen.at_right_end() {
            self.screen.parked = true;
        } else {
            time = self.horizontal_tab();
        }
        Outcome::character(cell, time)
    }

    fn select(&mut self, mode: Mode) {
        let leaves_scrolling =
            std::mem::replace(&mut self.state.mode, mode) == Mode::Dc3 && mode != Mode::Dc3;
        self.screen.parked &= !leaves_scrolling;
        if leaves_scrolling && self.screen.at_right_end() && !self.is_noritake() {
            self.screen.move_to(0);
        }
    }

    /// A parked cursor is past the last cell on a Noritake, and on it on a Samsung.
    fn back_space(&mut self) {
        let stops = self.screen.column() == 0 && self.state.mode == Mode::Dc3;
        if !(self.screen.unpark() && self.is_noritake() || stops) {
            self.screen.move_to(self.screen.cursor().saturating_sub(1));
        }
    }

    fn time_without_scrolling(&self) -> Time {
        match self.state.mode {
            Mode::Dc2 if self.variant.is_slow_in_dc2 => self.variant.scroll_up,
            _ => self.variant.byte,
        }
    }

    fn horizontal_tab(&mut self) -> Time {
        match (self.screen.at_right_end(), self.state.mode) {
            (false, _) => self.screen.move_to_column(self.screen.column() + 1),
            (true, Mode::Dc3) if self.is_noritake() && !self.screen.parked => {
                self.screen.parked = true
            }
            (true, Mode::Dc3) => {
                self.screen.scroll_sideways();
                return self.variant.scroll_sideways;
            }
            (true, Mode::Dc2) if !self.is_noritake() => {}
            (true, Mode::Dc1 | Mode::Dc2) => {
                self.screen.move_to_column(0);
                return self.next_row();
            }
        }
        self.time_without_scrolling()
    }

    fn line_feed(&mut self) -> Time {
        match (self.variant.dialect, self.state.mode) {
            (Dialect::Samsung, _) => self.screen.clear(),
            (Dialect::Noritake, Mode::Dc3) => {}
            (Dialect::Noritake, _) => return self.next_row(),
        }
        self.time_without_scrolling()
    }

    fn next_row(&mut self) -> Time {
        match (self.screen.on_last_row(), self.state.mode) {
            (false, _) => self.screen.move_to_row(self.screen.row() + 1),
            (true, Mode::Dc2) => {
                self.screen.scroll_up(0);
                return self.variant.scroll_up;
            }
            (true, _) => self.screen.move_to_row(0),
        }
        self.time_without_scrolling()
    }
}
