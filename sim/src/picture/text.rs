//! The tube in a terminal's characters.

use super::light::{self, Rgb, brightness, colour};
use anstyle::{Ansi256Color, Color, RgbColor, Style};
use std::fmt::Write;
use unicode_width::UnicodeWidthChar;
use vfd_model::{Config, Glyph, Picture};

/// A cell's dots, with a column and a row for the gap and the marks in it.
const ACROSS: usize = Glyph::COLUMNS + 1;
const DOWN: usize = Glyph::ROWS + 1;
const BLANK_BRAILLE: u32 = 0x2800;
/// The column and row of each bit of a braille pattern.
const BRAILLE_BITS: [(usize, usize); 8] = [
    (0, 0),
    (0, 1),
    (0, 2),
    (1, 0),
    (1, 1),
    (1, 2),
    (0, 3),
    (1, 3),
];

/// How much of the tube one character of the terminal shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scale {
    /// Two dots.
    Blocks,
    /// Eight dots.
    Braille,
    /// A whole cell.
    Letters,
}

impl Scale {
    /// The largest at which the picture fits.
    pub fn fitting(picture: &Picture, width: usize, height: usize) -> Scale {
        let fits = |scale: &Scale| {
            let (across, down) = scale.cell();
            across * picture.columns() <= width && down * picture.rows() <= height
        };
        let dots = [Scale::Blocks, Scale::Braille].into_iter().find(fits);
        dots.unwrap_or(Scale::Letters)
    }

    /// A cell's width and height in characters.
    fn cell(self) -> (usize, usize) {
        match self {
            Scale::Blocks => (ACROSS, DOWN / 2),
            Scale::Braille => (ACROSS / 2, DOWN / 4),
            Scale::Letters => (1, 1),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colours {
    None,
    Indexed,
    Direct,
}

impl Colours {
    fn of_light(self, light: f32) -> Option<Color> {
        let [red, green, blue] = colour(light);
        match self {
            Colours::None => None,
            Colours::Indexed => Some(nearest_indexed([red, green, blue]).into()),
            Colours::Direct => Some(RgbColor(red, green, blue).into()),
        }
    }
}

/// In xterm's colour cube, or among its greys for what is too dark for that.
fn nearest_indexed(rgb: Rgb) -> Ansi256Color {
    const CUBE: u8 = 16;
    const GREYS: u8 = 232;
    let [red, green, blue] = rgb.map(|it| if it < 48 { 0 } else { (it.max(75) - 35) / 40 });
    Ansi256Color(match green {
        0 => GREYS + rgb[1] / 10,
        _ => CUBE + 36 * red + 6 * green + blue,
    })
}

/// The picture's lines. [`Scale::Letters`] takes the names of the lit cells from `text`.
pub fn lines(
    config: &Config,
    picture: &Picture,
    text: &[String],
    scale: Scale,
    colours: Colours,
) -> Vec<String> {
    let (across, down) = scale.cell();
    let brightness = brightness(config, picture);
    let anodes = config.module().anodes();
    let line = |row: usize, y: usize| {
        let (mut line, mut style) = (String::new(), Style::new());
        for (column, letter) in text[row].chars().enumerate() {
            let (glyph, lit) = (
                picture.cell(row, column),
                0.85 * light::of_dot(brightness[column]),
            );
            let light = |x: usize, y: usize| match (has(glyph, x, y), has(anodes, x, y)) {
                (true, _) => lit.max(0.25),
                (false, true) => light::UNLIT,
                (false, false) => 0.0,
            };
            for x in 0..across {
                let (character, ink, paper) = match scale {
                    Scale::Blocks if colours != Colours::None => {
                        ('▀', light(x, 2 * y), light(x, 2 * y + 1))
                    }
                    Scale::Blocks => (half_blocks(glyph, x, 2 * y), lit, 0.0),
                    Scale::Braille => (braille(glyph, 2 * x, 4 * y), lit.max(0.25), 0.0),
                    Scale::Letters => (as_letter(glyph, letter), lit.max(0.25), 0.0),
                };
                let wanted = Style::new()
                    .fg_color(colours.of_light(ink))
                    .bg_color(colours.of_light(paper));
                if std::mem::replace(&mut style, wanted) != wanted {
                    let _ = write!(line, "{style}");
                }
                line.push(character);
            }
        }
        format!("{line}{style:#}")
    };
    (0..picture.rows() * down)
        .map(|it| line(it / down, it % down))
        .collect()
}

fn has(glyph: Glyph, x: usize, y: usize) -> bool {
    match (x, y) {
        (Glyph::COLUMNS, Glyph::ROWS) => glyph.contains(Glyph::COMMA),
        (Glyph::COLUMNS, _) => y == Glyph::ROWS - 1 && glyph.contains(Glyph::PERIOD),
        (_, Glyph::ROWS) => {
            glyph.contains(Glyph::UNDERBAR)
                || (x == Glyph::COLUMNS / 2 && glyph.contains(Glyph::TRIANGLE))
        }
        _ => glyph.dot(y, x),
    }
}

fn half_blocks(glyph: Glyph, x: usize, y: usize) -> char {
    [' ', '▀', '▄', '█'][usize::from(has(glyph, x, y)) + 2 * usize::from(has(glyph, x, y + 1))]
}

fn braille(glyph: Glyph, left: usize, top: usize) -> char {
    let bits = BRAILLE_BITS.iter().enumerate();
    let bits = bits.map(|(bit, (x, y))| u32::from(has(glyph, left + x, top + y)) << bit);
    char::from_u32(BLANK_BRAILLE + bits.sum::<u32>()).unwrap_or(' ')
}

/// The dots decide, so that blinking and the cursor show.
fn as_letter(glyph: Glyph, letter: char) -> char {
    match glyph & Glyph::ALL_DOTS {
        Glyph::ALL_DOTS => '█',
        _ if glyph == Glyph::BLANK => ' ',
        _ if letter == ' ' => '_',
        _ if letter == char::REPLACEMENT_CHARACTER || letter.width() != Some(1) => '▒',
        _ => letter,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn braille_holds_the_dots_and_the_marks() {
        let cell = |glyph: Glyph, top: usize| [0, 2, 4].map(|left| braille(glyph, left, top));
        assert_eq!(cell(Glyph::ALL_DOTS, 0), ['⣿', '⣿', '⡇']);
        assert_eq!(cell(Glyph::ALL_DOTS, 4), ['⠿', '⠿', '⠇']);
        assert_eq!(cell(Glyph::UNDERBAR, 4), ['⣀', '⣀', '⡀']);
        assert_eq!(cell(Glyph::PERIOD | Glyph::COMMA, 4), ['⠀', '⠀', '⢠']);
    }
}
