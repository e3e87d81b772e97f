//! Writing and moving (sections 4.2 and 4.3). Right-to-left entry mirrors each row.

use super::Century;
use crate::model::processor::Outcome;
use crate::model::screen::Cell;
use crate::{Glyph, Time};

impl Century {
    /// Converts between a column and its distance from the end at which entry starts.
    fn mirrored(&self, column: usize) -> usize {
        if self.modes.right_to_left {
            self.screen.columns() - 1 - column
        } else {
            column
        }
    }

    fn offset(&self) -> usize {
        self.mirrored(self.screen.column())
    }

    fn move_to_offset(&mut self, offset: usize) {
        self.screen.move_to_column(self.mirrored(offset));
    }

    pub(super) fn backspace(&mut self) {
        self.move_to_offset(self.offset().saturating_sub(1));
    }

    pub(super) fn advance(&mut self) {
        if self.offset() + 1 < self.screen.columns() {
            self.move_to_offset(self.offset() + 1);
        } else if self.screen.on_last_row() {
            self.screen.parked = true;
        } else {
            self.carriage_return();
            self.line_feed();
        }
    }

    pub(super) fn carriage_return(&mut self) {
        self.move_to_offset(0);
    }

    pub(super) fn line_feed(&mut self) -> Time {
        if self.screen.on_last_row() {
            self.screen.unpark();
            self.screen.scroll_up(self.modes.locked_rows);
            self.variant.times.vertical_scroll
        } else {
            self.screen.move_to_row(self.screen.row() + 1);
            self.variant.times.character
        }
    }

    pub(super) fn write(&mut self, code: u8, table: usize, punctuation: Glyph) -> Outcome {
        let time = if !self.screen.parked {
            self.variant.times.character
        } else if self.modes.horizontal_scroll {
            self.screen.scroll_sideways();
            self.variant.times.horizontal_scroll
        } else {
            self.carriage_return();
            self.line_feed()
        };
        let cell = Cell {
            code,
            table,
            marks: punctuation | (self.screen.under_cursor().marks & Glyph::UNDERBAR),
            character_hertz: self.modes.character_hertz,
            underbar_hertz: self.modes.underbar_hertz,
        };
        *self.screen.under_cursor() = cell;
        self.advance();
        Outcome::character(cell, time)
    }
}
