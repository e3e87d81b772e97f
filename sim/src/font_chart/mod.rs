//! A font laid out for people: sixteen codes to a row, as datasheets print it.

mod picture;
mod terminal;
#[cfg(test)]
mod tests;

use vfd_model::Font;

pub use picture::png;
pub use terminal::{glyph_blocks, text};

const CODES_PER_ROW: u8 = 16;

/// The first code of each row of a table's chart.
fn rows(font: &Font, table: usize) -> impl Iterator<Item = u8> {
    let codes = font.codes(table);
    let first = codes.start() - codes.start() % CODES_PER_ROW;
    (first..=*codes.end()).step_by(CODES_PER_ROW.into())
}

/// The codes of a row that the table maps, each with its column.
fn cells(font: &Font, table: usize, row: u8) -> impl Iterator<Item = (usize, u8)> {
    let mapped = font.codes(table);
    let codes = row..=row + (CODES_PER_ROW - 1);
    codes
        .enumerate()
        .filter(move |(_, code)| mapped.contains(code))
}

fn has_stand_ins(font: &Font) -> bool {
    (0..font.tables()).any(|table| font.codes(table).any(|code| font.is_stand_in(table, code)))
}
