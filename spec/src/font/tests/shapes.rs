//! What the drawings must look like.

use super::{Charset, Font, Glyph, art, table};

#[test]
fn every_drawing_is_in_some_table() {
    let fonts = Charset::ALL.map(Font::builtin);
    for &character in fonts[0].drawings.keys() {
        let has = |font: &Font| (0..font.tables()).any(|at| font.encode(at, character).is_some());
        assert!(fonts.iter().any(|font| has(font)), "{character} is unused");
    }
}

#[test]
fn bars_light_whole_columns() {
    let left = ["#....", "##...", "###..", "####."];
    let right = ["....#", "...##", "..###", ".####"];
    for (charset, name, first, rows) in [
        (Charset::Samsung, "ct1", 0xF0, left),
        (Charset::Samsung, "ct1", 0xF4, right),
        (Charset::Noritake, "ct1", 0xF0, left),
        (Charset::Noritake, "ct1", 0xF4, right),
        (Charset::Century, "european", 0xEB, left),
    ] {
        let font = Font::builtin(charset);
        for (code, row) in (first..).zip(rows) {
            assert_eq!(
                art(font.glyph(table(&font, name), code)),
                [row; 7].join(" ")
            );
        }
    }
}

#[test]
fn all_dots_means_35_dots_and_no_marks() {
    assert_eq!(Glyph::ALL_DOTS.bits(), 0x7_FFFF_FFFF);
    for (charset, name, code) in [
        (Charset::Flip, "english", 0x7F),
        (Charset::Samsung, "ct0", 0xBE),
        (Charset::Noritake, "ct1", 0xF8),
        (Charset::Century, "hebrew", 0x7F),
        (Charset::Century, "european", 0xEF),
        (Charset::Century, "lcd", 0xFF),
    ] {
        let font = Font::builtin(charset);
        assert_eq!(font.glyph(table(&font, name), code), Glyph::ALL_DOTS);
    }
}

#[test]
fn bits_run_along_the_rows_from_the_top_left() {
    let glyph = Glyph::from_bits(1 | 1 << 9 | 1 << 31);
    assert_eq!(art(glyph), "#.... ....# ..... ..... ..... ..... .#...");
    let marks = [
        Glyph::UNDERBAR,
        Glyph::PERIOD,
        Glyph::COMMA,
        Glyph::TRIANGLE,
    ];
    assert_eq!(marks.map(|mark| mark.bits().ilog2()), [35, 36, 37, 38]);
    assert!(!Glyph::UNDERBAR.dot(7, 0) && !Glyph::ALL_DOTS.dot(0, 5));
}
