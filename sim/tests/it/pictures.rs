//! `--png` and `--gif`, read back.

use crate::support::{report, vfd};
use std::fs::{self, File};
use std::io::BufReader;

/// A pixel with this much green is lit.
const LIT: u8 = 100;

struct Shown {
    hundredths: u64,
    lit_pixels: usize,
    brightest: u8,
}

/// Films a script, and checks that filming changes nothing in the report.
fn film(settings: &str, script: &str) -> Vec<Shown> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.vfd"), script).unwrap();
    let run =
        |more: &str| report(vfd(&format!("run {settings} a.vfd {more}")).current_dir(&folder));
    assert_eq!(run("--gif a.gif"), run(""));

    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let mut decoder = options
        .read_info(File::open(folder.path().join("a.gif")).unwrap())
        .unwrap();
    let width = usize::from(decoder.width());
    let (mut green, mut film) = (vec![0; width * usize::from(decoder.height())], Vec::new());
    while let Some(frame) = decoder.read_next_frame().unwrap() {
        let [left, top, across] = [frame.left, frame.top, frame.width].map(usize::from);
        for (at, pixel) in frame
            .buffer
            .chunks(4)
            .enumerate()
            .filter(|(_, it)| it[3] > 0)
        {
            green[(top + at / across) * width + left + at % across] = pixel[1];
        }
        film.push(Shown {
            hundredths: frame.delay.into(),
            lit_pixels: green.iter().filter(|&&it| it > LIT).count(),
            brightest: green.iter().copied().max().unwrap(),
        });
    }
    film
}

#[test]
fn a_png_is_blue_green_where_it_is_brightest() {
    let folder = tempfile::tempdir().unwrap();
    report(vfd("run samsung --text H --png a.png").current_dir(&folder));
    let file = BufReader::new(File::open(folder.path().join("a.png")).unwrap());
    let mut decoder = png::Decoder::new(file);
    decoder.set_transformations(png::Transformations::EXPAND);
    let mut reader = decoder.read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut pixels).unwrap();
    let [red, green, blue] = *pixels.as_chunks().0.iter().max_by_key(|it| it[1]).unwrap();
    assert!(green > 230 && green > blue && blue > red + 50);
}

#[test]
fn a_film_shows_text_arriving_at_the_baud_rate() {
    // A frame at 300 baud takes 37 ms.
    let mut film = film("samsung --port serial --baud 300", "text \"HHHHHHHH\"");
    film.dedup_by_key(|it| it.lit_pixels);
    assert_eq!(film.len(), 9);
    assert!(film.is_sorted_by(|a, b| a.lit_pixels < b.lit_pixels));
}

#[test]
fn a_film_blinks_in_real_time_and_dims() {
    // The cursor's period is 600 ms.
    let film = film("noritake", "text \"H\"\ndata 15\nwait 2s\ndata 16 1B 4C 00");
    for pair in film[1..6].windows(2) {
        assert!(
            (28..=32).contains(&pair[1].hundredths),
            "{}",
            pair[1].hundredths
        );
        assert_ne!(pair[0].lit_pixels, pair[1].lit_pixels);
    }
    assert!(film.last().unwrap().brightest + 30 < film[2].brightest);
}

#[test]
fn a_film_follows_a_power_cycle() {
    let film = film(
        "flip",
        "text \"HHHH\"\nwait 100ms\npower\ndata 0E\nwait 100ms",
    );
    assert!(film.iter().any(|it| it.lit_pixels > 0));
    assert_eq!(film.last().unwrap().lit_pixels, 0);
}

#[test]
fn an_hour_is_filmed_in_a_minute() {
    let film = film("samsung", "text \"H\"\nwait 30min\ntext \"H\"\nwait 30min");
    assert!(film.iter().map(|it| it.hundredths).sum::<u64>() <= 6300);
    assert!(film[film.len() - 2].hundredths > 1400);
}
