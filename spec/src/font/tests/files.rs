//! Users' font files, good and bad.

use super::super::parse::MAX_BYTES;
use super::super::{BUILTIN, FontError, words};
use super::{Charset, Font, art, table};

const SAMPLE: &str = "\
; A tick, and a taller comma
glyph ✓     ,
      ..... .....
      ....# .....
      ....# .....
      ...#. .##..
      #.#.. .##..
      .#... ..#..
      ..... .#...

table english german
7E O ✓
";

fn flip_with(text: &str) -> Result<Font, FontError> {
    Font::builtin(Charset::Flip).with_overrides(text)
}

#[test]
fn a_file_changes_what_it_names_and_nothing_else() {
    let (ours, font) = (Font::builtin(Charset::Flip), flip_with(SAMPLE).unwrap());
    let tick = "..... ....# ....# ...#. #.#.. .#... .....";
    let comma = "..... ..... ..... .##.. .##.. ..#.. .#...";
    for table in 0..font.tables() {
        for code in 0..=u8::MAX {
            let expected = match (font.table_name(table), code) {
                ("english" | "german", 0x7E) => ('✓', tick.to_owned()),
                (_, b',') => (',', comma.to_owned()),
                _ => (ours.character(table, code), art(ours.glyph(table, code))),
            };
            let found = (font.character(table, code), art(font.glyph(table, code)));
            assert_eq!(found, expected);
        }
    }
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let (glyphs, map) = SAMPLE.split_once("\n\n").unwrap();
    for variant in [
        format!("\u{FEFF}{SAMPLE}"),
        format!("{map}\u{FEFF}{glyphs}"),
        SAMPLE.replace('\n', "\r\n"),
        SAMPLE.replace('\n', "\r"),
        SAMPLE.replace('\n', " \n\n"),
        SAMPLE.replace(' ', "\t"),
        SAMPLE.replace(' ', "\u{A0}"),
        SAMPLE.replace('✓', "u+2713").replace("7E", "0x7e"),
        SAMPLE.to_uppercase(),
        SAMPLE.to_lowercase(),
        SAMPLE.trim_end().to_owned(),
    ] {
        assert_eq!(flip_with(&variant), flip_with(SAMPLE), "{variant}");
    }
}

#[test]
fn ranges_and_punctuation_as_keys() {
    let font = flip_with("table *\n41 o x..z U+3B # . ,... ...0\n50..52 U blank").unwrap();
    let run: String = (0x41..=0x53).map(|code| font.character(3, code)).collect();
    assert_eq!(run, "xyz;#.,-../0MNO   S");
    assert!(font.is_stand_in(3, 0x52) && !font.is_stand_in(3, 0x41));
}

#[test]
fn an_observed_character_is_no_longer_a_stand_in() {
    let font = Font::builtin(Charset::Century).with_overrides("table lcd\n80 O Ω");
    let font = font.unwrap();
    assert!(!font.is_stand_in(table(&font, "lcd"), 0x80));
    assert!(font.is_stand_in(table(&font, "european"), 0x80));
}

#[test]
fn one_file_can_serve_several_families() {
    let text = "table century.european\n41 O B\ntable flip.european\n41 O C";
    let at_41 = |charset, table| {
        let font = Font::builtin(charset).with_overrides(text).unwrap();
        font.character(table, 0x41)
    };
    assert_eq!(at_41(Charset::Century, 0), 'B');
    assert_eq!(at_41(Charset::Flip, 1), 'C');
    assert_eq!(at_41(Charset::Flip, 0), 'A');
}

#[test]
fn sisters_that_share_a_chart_are_corrected_apart() {
    let text = "table noritake.*\nAD O A\n\
                table noritake-cu40026.ct0\nAD O B\n\
                table Futaba-NA204.*\nAD O C";
    for (charset, expected) in [
        (Charset::Noritake, 'A'),
        (Charset::NoritakeCu40026, 'B'),
        (Charset::Futaba, 'C'),
        (Charset::Samsung, ' '),
    ] {
        let font = Font::builtin(charset).with_overrides(text).unwrap();
        assert_eq!(font.character(0, 0xAD), expected, "{charset:?}");
    }
}

#[test]
fn faults_name_their_line_and_cause() {
    let rows = |count| "#####\n".repeat(count);
    let cases: &[(&str, usize, &str)] = &[
        ("\nhello", 2, "`hello` is out of place"),
        ("# note", 1, "`;` for a comment"),
        ("glyph", 1, "names no character"),
        ("glyph AB", 1, "`AB` is not one character"),
        ("glyph U+D800", 1, "is not one character"),
        ("glyph \u{1B}", 1, "`\\u{1b}` is a control character"),
        ("glyph U+202E", 1, "is a control character"),
        ("glyph A\n####", 2, "`####` is not row 1"),
        ("glyph A\n#####\n##x##", 3, "`##x##` is not row 2"),
        ("glyph A B\n#####", 2, "asks for 2 and this row has 1"),
        (&format!("glyph A\n{}", rows(6)), 1, "ends after 6"),
        (&format!("glyph A\n{}", rows(8)), 9, "exactly seven rows"),
        (&format!("glyph blank\n{}", rows(7)), 1, "cannot have dots"),
        ("alias A B\nalias A C", 2, "already drawn on line 1"),
        ("alias A", 1, "takes two characters"),
        ("alias A ✓", 1, "`✓` (U+2713) has no drawing"),
        ("table", 1, "names no table"),
        ("table ct0", 1, "english, european, scandinavian, german"),
        ("table futaba.ct0", 1, "`futaba` is not a family"),
        ("41 O A", 1, "belongs to no table"),
        ("table *\n41 A", 2, "needs a grade and a character"),
        ("table *\n41 A B", 2, "`A` is not a grade"),
        ("table *\n100 O A", 2, "from 00 to FF"),
        ("table *\n1F O A", 2, "has no code 1F; keep to 20..7F"),
        ("table *\n7F O A B", 2, "has no code 80"),
        ("table samsung.*\nFF O A B", 2, "has no code 100"),
        ("table *\n42..41 O A", 2, "runs backwards"),
        ("table *\n41 O B..A", 2, "runs backwards"),
        ("table *\n41..43 O A B", 2, "3 codes, but 2 characters"),
        ("table *\n20 O ~..¡", 2, "control character U+007F"),
        ("table *\n20 O A..U+10FFFF", 2, "more than 256"),
        ("table *\n41 O A\n42 O ✓", 3, "`✓` (U+2713) has no drawing"),
        (
            "table *\n41 O A ; seen",
            2,
            "a comment needs a line of its own",
        ),
        (
            "table *\n41 O A ; ?",
            2,
            "a comment needs a line of its own",
        ),
        ("table * ; all", 1, "a comment needs a line of its own"),
    ];
    for &(text, line, cause) in cases {
        let error = flip_with(text).expect_err(text);
        assert_eq!(error.line(), line, "{text}: {error}");
        assert!(error.to_string().contains(cause), "{text}: {error}");
    }
}

#[test]
fn the_size_limit_is_exact() {
    assert!(flip_with(&";".repeat(MAX_BYTES)).is_ok());
    let error = flip_with(&";".repeat(MAX_BYTES + 1)).unwrap_err();
    assert!(error.to_string().contains("1 MiB"));
}

#[test]
fn damaged_files_give_a_font_or_a_printable_error() {
    const SPLINTERS: [&str; 14] = [
        "", " ", "\n", "\r", "\0", "\u{1B}", "..", "U+", "FF", "*", "日", "glyph ", "table ", ";",
    ];
    let mut random = fastrand::Rng::with_seed(5 * 7);
    let (mut accepted, mut refused) = (0, 0);
    for _ in 0..3000 {
        let mut text = random.choice(BUILTIN).unwrap().1.to_owned();
        for _ in 0..random.usize(1..4) {
            let places: Vec<_> = text.char_indices().map(|(at, _)| at).collect();
            let start = random.usize(..places.len());
            let end = (start + random.usize(..4)).min(places.len() - 1);
            let splinter = random.choice(SPLINTERS).unwrap();
            text.replace_range(places[start]..places[end], splinter);
        }
        match Font::builtin(random.choice(Charset::ALL).unwrap()).with_overrides(&text) {
            Ok(font) => {
                accepted += 1;
                assert!((0..=u8::MAX).all(|code| words::is_visible(font.character(0, code))));
            }
            Err(error) => {
                refused += 1;
                assert!((1..=text.lines().count()).contains(&error.line()));
                assert!(error.to_string().chars().all(words::is_visible), "{error}");
            }
        }
    }
    assert!(accepted > 100 && refused > 100, "{accepted}, {refused}");
}
