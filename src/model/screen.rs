//! The screen memory and the cursor, with the moves that every family builds on.

use super::Fields;
use crate::{Font, Glyph, Module};
use vfd_spec::BLANK;

/// The Century's highest blink rate.
pub(super) const FASTEST_HERTZ: u8 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Cell {
    pub code: u8,
    pub table: usize,
    /// The Century's underbar and punctuation.
    pub marks: Glyph,
    /// The Century's blink rates in hertz; 0 is steady.
    pub character_hertz: u8,
    pub underbar_hertz: u8,
}

impl Cell {
    pub const CLEARED: Cell = Cell::new(BLANK, 0);

    pub const fn new(code: u8, table: usize) -> Cell {
        Cell {
            code,
            table,
            marks: Glyph::BLANK,
            character_hertz: 0,
            underbar_hertz: 0,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Screen {
    columns: usize,
    cells: Vec<Cell>,
    cursor: usize,
    /// The cursor has filled its cell, and the scroll waits for the next character.
    pub parked: bool,
}

impl Screen {
    pub fn new(module: &Module) -> Screen {
        let cells = vec![Cell::CLEARED; module.rows() * module.columns()];
        Screen {
            columns: module.columns(),
            cells,
            cursor: 0,
            parked: false,
        }
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[Cell]> {
        self.cells.chunks(self.columns)
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    pub fn get(&self, position: usize) -> Option<Cell> {
        self.cells.get(position).copied()
    }

    pub fn cell(&self, position: usize) -> Cell {
        self.cells[position]
    }

    pub fn cursor(&self) -> usize {
        self.cursor
    }

    pub fn under_cursor(&mut self) -> &mut Cell {
        &mut self.cells[self.cursor]
    }

    pub fn row(&self) -> usize {
        self.cursor / self.columns
    }

    pub fn column(&self) -> usize {
        self.cursor % self.columns
    }

    pub fn on_last_row(&self) -> bool {
        self.cursor + self.columns >= self.cells.len()
    }

    pub fn at_right_end(&self) -> bool {
        self.column() == self.columns - 1
    }

    /// Places and unparks the cursor, unless the position is off the screen.
    pub fn move_to(&mut self, position: usize) -> bool {
        let on_screen = position < self.cells.len();
        if on_screen {
            (self.cursor, self.parked) = (position, false);
        }
        on_screen
    }

    pub fn move_to_column(&mut self, column: usize) {
        self.move_to(self.row() * self.columns + column);
    }

    pub fn move_to_row(&mut self, row: usize) {
        self.move_to(row * self.columns + self.column());
    }

    /// Unparks the cursor, and says whether it was parked.
    pub fn unpark(&mut self) -> bool {
        std::mem::take(&mut self.parked)
    }

    pub fn clear(&mut self) {
        self.cells.fill(Cell::CLEARED);
    }

    pub fn clear_and_home(&mut self) {
        self.clear();
        self.move_to(0);
    }

    pub fn clear_row(&mut self, row: usize) {
        if let Some(cells) = self.cells.chunks_mut(self.columns).nth(row) {
            cells.fill(Cell::CLEARED);
        }
    }

    /// Moves the rows below the first `locked` up by one.
    pub fn scroll_up(&mut self, locked: usize) {
        self.clear_row(locked);
        self.cells[locked * self.columns..].rotate_left(self.columns);
    }

    /// Moves the cursor's row away from the cursor, which is at one of its ends, and clears its cell.
    pub fn scroll_sideways(&mut self) {
        let (start, leftwards) = (self.row() * self.columns, self.at_right_end());
        let row = &mut self.cells[start..start + self.columns];
        if leftwards {
            row.rotate_left(1)
        } else {
            row.rotate_right(1)
        }
        *self.under_cursor() = Cell::CLEARED;
    }

    pub fn walk(&mut self, fields: &mut Fields, font: &Font) {
        fields.number(&mut self.cursor, ..self.cells.len());
        fields.flags([&mut self.parked]);
        for Cell {
            code,
            table,
            marks,
            character_hertz,
            underbar_hertz,
        } in &mut self.cells
        {
            fields.byte(code);
            fields.number(table, ..font.tables());
            fields.glyph(marks);
            fields.number(character_hertz, ..=FASTEST_HERTZ);
            fields.number(underbar_hertz, ..=FASTEST_HERTZ);
        }
    }
}
