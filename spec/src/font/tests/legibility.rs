//! Characters that a reader must tell apart.

use std::collections::{BTreeMap, BTreeSet};

use super::{Charset, Font, Glyph};

/// Latin and Cyrillic capitals that have one shape in print, too.
const ONE_SHAPE: [&str; 12] = [
    "AА", "BВ", "EЕ", "ËЁ", "KК", "MМ", "HН", "OО", "PР", "CС", "TТ", "XХ",
];
/// A dot in the middle of an empty ring is all that print gives this pair.
const ONE_DOT: &str = "◉○";

/// Small letters that would be their capitals but for their size.
const SMALL_COPIES: &str = "copsuvwxyzæçøþ";
const ACCENTED: &str = "àáâãäåèéêëìíîïñòóôõöùúûüý";
const ROWS_OF_AN_ACCENT: usize = 2;

/// In how many dots two glyphs differ.
fn distance(one: Glyph, other: Glyph) -> u32 {
    (one ^ other).bits().count_ones()
}

fn is_lit(glyph: Glyph, row: usize) -> bool {
    (0..Glyph::COLUMNS).any(|column| glyph.dot(row, column))
}

/// How far it is from the first of some ascending rows or columns to the last, both included.
fn span(mut places: impl Iterator<Item = usize>) -> usize {
    let Some(first) = places.next() else { return 0 };
    places.last().unwrap_or(first) - first + 1
}

/// Three dots tell glyphs apart. Two do if they stick out by two rows, as the stem of `h` from `n`.
fn stand_apart(one: Glyph, other: Glyph) -> bool {
    let height = |glyph| span((0..Glyph::ROWS).filter(|&row| is_lit(glyph, row)));
    match distance(one, other) {
        0 | 1 => false,
        2 => height(one).abs_diff(height(other)) >= 2,
        _ => true,
    }
}

/// The pairs of characters that some table of `font` draws too much alike.
fn close_pairs(font: &Font) -> Vec<String> {
    let mut pairs = BTreeSet::new();
    for table in 0..font.tables() {
        let entry = |code| (font.character(table, code), font.glyph(table, code));
        let mut glyphs: BTreeMap<_, _> = font.codes(table).map(entry).collect();
        while let Some((first, one)) = glyphs.pop_first() {
            for (second, &other) in &glyphs {
                let pair = format!("{first}{second}");
                let is_excused =
                    ONE_SHAPE.contains(&pair.as_str()) || (pair == ONE_DOT && one != other);
                if !is_excused && !stand_apart(one, other) {
                    pairs.insert(pair);
                }
            }
        }
    }
    pairs.into_iter().collect()
}

/// The height and width of a letter without its accent, which may touch it.
fn body(glyph: Glyph, is_accented: bool) -> (usize, usize) {
    let top = if is_accented { ROWS_OF_AN_ACCENT } else { 0 };
    let upwards = (top..Glyph::ROWS).rev();
    let rows: Vec<_> = upwards.take_while(|&row| is_lit(glyph, row)).collect();
    let is_used = |&column: &usize| rows.iter().any(|&row| glyph.dot(row, column));
    (rows.len(), span((0..Glyph::COLUMNS).filter(is_used)))
}

/// The capitals that do not stand taller than their small letters, or as tall and wider.
fn stunted_capitals(font: &Font) -> String {
    let mut stunted = String::new();
    for small in SMALL_COPIES.chars().chain(ACCENTED.chars()) {
        let capital = small.to_uppercase().next().unwrap();
        let size = |letter| body(font.drawings[&letter], ACCENTED.contains(small));
        if size(capital) <= size(small) {
            stunted.push(capital);
        }
    }
    stunted
}

/// The least distance between the signs that are a letter in a ring.
fn distance_of_ringed_signs(font: &Font) -> u32 {
    let [at, copyright, registered] = ['@', '©', '®'].map(|sign| font.drawings[&sign]);
    distance(at, copyright)
        .min(distance(at, registered))
        .min(distance(copyright, registered))
}

/// Our font, with one character drawn as `rows`.
fn spoiled(charset: Charset, character: char, rows: &str) -> Font {
    let file = format!("glyph {character}\n{}", rows.replace(' ', "\n"));
    Font::builtin(charset).with_overrides(&file).unwrap()
}

#[test]
fn the_characters_of_a_table_stand_apart() {
    for charset in Charset::ALL {
        assert_eq!(close_pairs(&Font::builtin(charset)), [""; 0], "{charset:?}");
    }
}

#[test]
fn a_glyph_within_two_dots_of_another_would_be_noticed() {
    for (character, rows, pair) in [
        ('0', ".###. #...# #...# #...# #...# #...# .###.", "0O 0О"),
        ('⓿', "##### #...# #.#.# #.#.# #.#.# #...# #####", "⓿❽"),
        ('5', "##### #.... #.... ####. ....# ....# ####.", "5S 5Б"),
        ('◉', "..... .###. #...# #...# #...# .###. .....", "◉○"),
    ] {
        let font = spoiled(Charset::Century, character, rows);
        assert_eq!(close_pairs(&font).join(" "), pair);
    }
}

#[test]
fn capitals_are_larger_than_their_small_letters() {
    assert_eq!(stunted_capitals(&Font::builtin(Charset::Noritake)), "");
}

#[test]
fn a_capital_no_larger_than_its_small_letter_would_be_noticed() {
    for (character, rows, capital) in [
        ('Á', "...#. ..#.. ..... .###. #...# ##### #...#", "Á"),
        ('ë', ".#.#. ..... .###. #...# ##### #.... .####", "Ë"),
        ('ó', "...#. ..... .###. #...# #...# #...# .###.", "Ó"),
        ('þ', "#.... #.... ####. #...# #...# ####. #....", "Þ"),
    ] {
        let font = spoiled(Charset::Noritake, character, rows);
        assert_eq!(stunted_capitals(&font), capital);
    }
}

/// A ring draws the eye from what is inside it, so these need twice the usual three dots.
#[test]
fn ringed_signs_stand_far_apart() {
    const LEAST: u32 = 6;
    assert!(distance_of_ringed_signs(&Font::builtin(Charset::Noritake)) >= LEAST);

    let square_a = ".###. #...# #.### #.#.# #.### #.... .####";
    assert!(distance_of_ringed_signs(&spoiled(Charset::Noritake, '@', square_a)) < LEAST);
}
