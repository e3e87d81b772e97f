//! The chart as a picture of dots.

use vfd_model::{Config, Font, Glyph, Module};

use super::{CODES_PER_ROW, cells, has_stand_ins, rows};

/// An index into `PALETTE`.
#[derive(Clone, Copy)]
enum Ink {
    Glass,
    Unlit,
    Lit,
    StandInUnlit,
    StandInLit,
    Label,
}

const PALETTE: [[u8; 3]; 6] = [
    [8, 12, 14],
    [20, 34, 36],
    [110, 255, 225],
    [44, 34, 18],
    [255, 190, 80],
    [170, 180, 185],
];

/// The distance between dots and the side of one, in pixels.
#[derive(Clone, Copy)]
struct Scale {
    pitch: usize,
    dot: usize,
}

const GLYPH: Scale = Scale { pitch: 4, dot: 3 };
const LABEL: Scale = Scale { pitch: 2, dot: 2 };
const CELL_WIDTH: usize = (Glyph::COLUMNS + 3) * GLYPH.pitch;
const CELL_HEIGHT: usize = (Glyph::ROWS + 3) * GLYPH.pitch;
/// Centres a label on a glyph.
const LABEL_INSET: (usize, usize) = (
    Glyph::COLUMNS * (GLYPH.pitch - LABEL.pitch) / 2,
    Glyph::ROWS * (GLYPH.pitch - LABEL.pitch) / 2,
);
const MARGIN: usize = 24;
/// The row labels take a cell and this much more.
const GUTTER: usize = 8;
const HEADING_HEIGHT: usize = 28;
const TABLE_WIDTH: usize = (1 + CODES_PER_ROW as usize) * CELL_WIDTH + GUTTER + MARGIN;
const TABLES_ACROSS: usize = 2;

/// Every table of `font`, as the bytes of a PNG file.
pub fn png(module: &str, font: &Font) -> Result<Vec<u8>, png::EncodingError> {
    let mut canvas = Canvas {
        width: MARGIN + font.tables().min(TABLES_ACROSS) * TABLE_WIDTH,
        pixels: Vec::new(),
    };
    for first in (0..font.tables()).step_by(TABLES_ACROSS) {
        let top = canvas.height() + MARGIN;
        for (place, table) in (first..font.tables()).take(TABLES_ACROSS).enumerate() {
            let corner = (MARGIN + place * TABLE_WIDTH, top);
            draw_table(&mut canvas, corner, module, font, table);
        }
    }
    if has_stand_ins(font) {
        let corner = (MARGIN, canvas.height() + MARGIN);
        canvas.label(
            corner,
            "Amber: a stand-in for an unknown character",
            Ink::StandInLit,
        );
    }
    canvas.extend_to(canvas.height() + MARGIN);
    canvas.encode()
}

fn draw_table(
    canvas: &mut Canvas,
    corner: (usize, usize),
    module: &str,
    font: &Font,
    table: usize,
) {
    let (left, mut y) = corner;
    let x = |column| left + GUTTER + (1 + column) * CELL_WIDTH;
    let heading = format!("{module}, table {}", font.table_name(table));
    canvas.label(corner, &heading, Ink::Label);
    y += HEADING_HEIGHT;
    for column in 0..CODES_PER_ROW.into() {
        canvas.label(
            (x(column) + LABEL_INSET.0, y),
            &format!("{column:X}"),
            Ink::Label,
        );
    }
    y += HEADING_HEIGHT;
    for row in rows(font, table) {
        canvas.label((left, y + LABEL_INSET.1), &format!("{row:02X}"), Ink::Label);
        for (column, code) in cells(font, table, row) {
            let (unlit, lit) = if font.is_stand_in(table, code) {
                (Ink::StandInUnlit, Ink::StandInLit)
            } else {
                (Ink::Unlit, Ink::Lit)
            };
            canvas.dots((x(column), y), Glyph::ALL_DOTS, GLYPH, unlit);
            canvas.dots((x(column), y), font.glyph(table, code), GLYPH, lit);
        }
        y += CELL_HEIGHT;
    }
}

/// A picture of fixed width that grows downwards as it is drawn on.
struct Canvas {
    width: usize,
    pixels: Vec<u8>,
}

impl Canvas {
    fn height(&self) -> usize {
        self.pixels.len() / self.width
    }

    fn extend_to(&mut self, height: usize) {
        let height = height.max(self.height());
        self.pixels.resize(height * self.width, Ink::Glass as u8);
    }

    fn dots(&mut self, (left, top): (usize, usize), glyph: Glyph, scale: Scale, ink: Ink) {
        self.extend_to(top + Glyph::ROWS * scale.pitch);
        for row in 0..Glyph::ROWS {
            for column in (0..Glyph::COLUMNS).filter(|&column| glyph.dot(row, column)) {
                for line in 0..scale.dot {
                    let y = top + row * scale.pitch + line;
                    let start = y * self.width + left + column * scale.pitch;
                    self.pixels[start..][..scale.dot].fill(ink as u8);
                }
            }
        }
    }

    /// Labels use our plain ASCII, so that they stay legible whatever a font file redraws.
    fn label(&mut self, (left, top): (usize, usize), text: &str, ink: Ink) {
        let plain = Config::from(&Module::all()[0]);
        for (place, code) in text.bytes().enumerate() {
            let x = left + place * (Glyph::COLUMNS + 1) * LABEL.pitch;
            self.dots((x, top), plain.font().glyph(0, code), LABEL, ink);
        }
    }

    fn encode(&self) -> Result<Vec<u8>, png::EncodingError> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width as u32, self.height() as u32);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(PALETTE.as_flattened());
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&self.pixels)?;
        writer.finish()?;
        Ok(bytes)
    }
}
