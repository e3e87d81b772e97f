//! The chart as text.

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthChar;
use vfd_model::{Font, Glyph};

use super::{CODES_PER_ROW, cells, has_stand_ins, rows};

const HEADING: Style = Style::new().bold();
const STAND_IN: Style = AnsiColor::Yellow.on_default();
/// Room for a double-width character, its mark and a gap.
const CELL_WIDTH: usize = 4;
const LEFT_TO_RIGHT_MARK: char = '\u{200E}';

/// Every table of `font`, with colour codes that `anstream` strips where they are unwanted.
pub fn text(module: &str, font: &Font) -> String {
    let columns: String = (0..CODES_PER_ROW)
        .map(|low| format!("{low:CELL_WIDTH$X}"))
        .collect();
    let mut sections = Vec::new();
    for table in 0..font.tables() {
        let name = font.table_name(table);
        let mut section = format!("{HEADING}{module}, table {name}{HEADING:#}\n {columns}\n");
        for row in rows(font, table) {
            section += line(font, table, row).trim_end();
            section.push('\n');
        }
        sections.push(section);
    }
    if has_stand_ins(font) {
        sections.push(format!(
            "{STAND_IN}*{STAND_IN:#} a stand-in: what the real module shows there is unknown\n"
        ));
    }
    sections.join("\n")
}

fn line(font: &Font, table: usize, row: u8) -> String {
    let mut line = vec![" ".repeat(CELL_WIDTH); CODES_PER_ROW.into()];
    for (column, code) in cells(font, table, row) {
        line[column] = cell(font.character(table, code), font.is_stand_in(table, code));
    }
    format!("{row:02X}  {}", line.concat())
}

fn cell(character: char, stand_in: bool) -> String {
    let mut shown = character.to_string();
    if is_right_to_left(character) {
        // Without it, a terminal that knows Hebrew turns the row around under its column headings.
        shown.push(LEFT_TO_RIGHT_MARK);
    }
    let gap = " ".repeat(CELL_WIDTH.saturating_sub(width(character) + 1));
    if stand_in {
        format!("{STAND_IN}{shown}*{STAND_IN:#}{gap}")
    } else {
        format!("{shown} {gap}")
    }
}

fn is_right_to_left(character: char) -> bool {
    matches!(character, '\u{590}'..='\u{8FF}')
}

/// Terminals give the two half-width sound marks a cell each, though Unicode counts them as none.
fn width(character: char) -> usize {
    match character {
        'ﾞ' | 'ﾟ' => 1,
        _ => character.width().unwrap_or(0),
    }
}

/// The drawings of `characters` as a font file, or the first character that no table has.
pub fn glyph_blocks(font: &Font, characters: impl Iterator<Item = char>) -> Result<String, char> {
    let mut blocks = Vec::new();
    for character in characters {
        let glyph = (0..font.tables())
            .find_map(|table| Some(font.glyph(table, font.encode(table, character)?)))
            .ok_or(character)?;
        let block = glyph_block(character, glyph);
        if !blocks.contains(&block) {
            blocks.push(block);
        }
    }
    Ok(blocks.join("\n"))
}

fn glyph_block(key: char, glyph: Glyph) -> String {
    let mut block = if key == ';' || key.is_whitespace() {
        format!("glyph U+{:04X}\n", u32::from(key))
    } else {
        format!("glyph {key}\n")
    };
    for row in 0..Glyph::ROWS {
        let mark = |column| if glyph.dot(row, column) { '#' } else { '.' };
        block.extend((0..Glyph::COLUMNS).map(mark));
        block.push('\n');
    }
    block
}
