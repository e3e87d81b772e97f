use std::io::Cursor;

use vfd_model::{Font, Module};

fn plain_chart(module: &str) -> String {
    let styled = super::text("m", vfd_model::Config::new(module).unwrap().font());
    anstream::adapter::strip_str(&styled).to_string()
}

#[test]
fn characters_stand_under_their_column_and_stand_ins_are_marked() {
    let chart = plain_chart("noritake");
    for expected in [
        "m, table ct0\n    0   1   2   3 ",
        "\n80  Ë   ˙*  ƒ   ŀ ",
        "\nE0  日  月  火  水 ",
        &format!("\nA0  {}€\n", "    ".repeat(0xD)),
        "\n* a stand-in",
    ] {
        assert!(chart.contains(expected), "{expected:?} is not in\n{chart}");
    }
    assert!(!plain_chart("flip").contains("stand-in"));
}

#[test]
fn printed_glyphs_read_back_as_a_font_file() {
    let ours = vfd_model::Config::new("century-105")
        .unwrap()
        .font()
        .clone();
    let spoiled = ours.with_overrides("alias Ж A\nalias U+3B A").unwrap();
    let all = (0..ours.tables()).flat_map(|table| (0..=u8::MAX).map(move |code| (table, code)));
    let characters = all.map(|(table, code)| ours.character(table, code));
    let file = super::glyph_blocks(&ours, characters).unwrap();
    assert_ne!(spoiled, ours);
    assert_eq!(spoiled.with_overrides(&file).unwrap(), ours);
    assert_eq!(super::glyph_blocks(&ours, "A€".chars()), Err('€'));
}

/// How many of the picture's pixels are blue-green, and how many amber.
fn lit_pixels(name: &str, font: &Font) -> (usize, usize) {
    let mut decoder = png::Decoder::new(Cursor::new(super::png(name, font).unwrap()));
    decoder.set_transformations(png::Transformations::EXPAND);
    let mut reader = decoder.read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut bytes).unwrap();
    let full = |channel| bytes.chunks(3).filter(|rgb| rgb[channel] == 255).count();
    (full(1), full(0))
}

#[test]
fn the_picture_shows_a_corrected_stand_in_in_the_tubes_colour() {
    const PIXELS_OF_ALL_DOTS: usize = 35 * 3 * 3;
    let ours = vfd_model::Config::new("vorne").unwrap().font().clone();
    let (lit, amber) = lit_pixels("vorne", &ours);
    let corrected = ours.with_overrides("table ascii\n7F O █").unwrap();
    assert_eq!(
        lit_pixels("vorne", &corrected),
        (lit + PIXELS_OF_ALL_DOTS, amber - PIXELS_OF_ALL_DOTS)
    );
}

#[test]
fn every_module_has_a_picture() {
    for module in Module::all() {
        let config = vfd_model::Config::new(module.name()).unwrap();
        assert!(lit_pixels(module.name(), config.font()).0 > 0);
    }
}
