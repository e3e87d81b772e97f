mod files;
mod legibility;
mod maps;
mod shapes;

use super::{Charset, Font, Glyph};

/// A family's table by name.
fn table(font: &Font, name: &str) -> usize {
    let found = (0..font.tables()).find(|&table| font.table_name(table) == name);
    found.unwrap_or_else(|| panic!("{font:?} has no table {name}"))
}

/// The seven rows of a glyph, with a space between them.
fn art(glyph: Glyph) -> String {
    let mark = |row, column| if glyph.dot(row, column) { '#' } else { '.' };
    let row = |row| {
        (0..Glyph::COLUMNS)
            .map(|column| mark(row, column))
            .collect()
    };
    (0..Glyph::ROWS).map(row).collect::<Vec<String>>().join(" ")
}
