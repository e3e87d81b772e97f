//! What `make fuzz` does with an input. It reads it, and uses whatever was read as `vfd` would.
//!
//! An error is a right answer. A panic, a hang and a flood of memory are faults.

mod checksums;

use std::io::Cursor;
use vfd_model::{Config, Host, Model, Module, Pace, Register, Rig, Time};
use vfd_sim::capture::{self, Format, Recording, Request};
use vfd_sim::firmware::{Chip, Image};
use vfd_sim::instruments::Instruments;
use vfd_sim::judge::judge;
use vfd_sim::report::Detail;
use vfd_sim::script::{self, Player, limits::Allowance};
use vfd_sim::{files, setup, tube_file};

/// Returns whether the input was accepted.
pub type Parser = fn(&[u8]) -> bool;

pub const PARSERS: [(&str, Parser); 8] = [
    ("vcd", |bytes| capture(Format::Vcd, bytes.into())),
    ("csv", |bytes| capture(Format::Csv, bytes.into())),
    ("sr", |bytes| capture(Format::Sr, checksums::zipped(bytes))),
    ("script", |bytes| script(bytes).is_some()),
    ("font", |bytes| font(bytes).is_some()),
    ("tube", |bytes| tube(bytes).is_some()),
    ("hex", hex),
    ("state", state),
];

/// The script parser with a fault, to show that the fuzzer can find one. Its seed names one module.
pub const PLANTED: (&str, Parser) = ("planted", |bytes| {
    let script = files::decode(bytes)
        .ok()
        .and_then(|text| script::parse("input", &text).ok());
    assert!(
        script.as_ref().is_none_or(|it| it.modules.len() <= 1),
        "the planted fault"
    );
    script.is_some()
});

/// Few enough for thousands of scripts a second.
const STEPS_FOR_A_SCRIPT: u64 = 20_000;

/// One module of each family. The input's length says which comes first.
fn families(bytes: &[u8]) -> impl Iterator<Item = Config> {
    let mut names = ["flip", "century-160", "noritake", "vorne"];
    names.rotate_left(bytes.len() % 4);
    names.into_iter().flat_map(Config::new)
}

fn capture(format: Format, bytes: Vec<u8>) -> bool {
    let mut configs = Vec::from_iter(families(&bytes)).into_iter();
    let recording = Recording::new("input", Cursor::new(bytes), None).ok();
    let Some(recording) = recording.filter(|it| it.format == format) else {
        return false;
    };
    let findings = configs.find_map(|it| capture::check(&recording, it, &Request::default()).ok());
    findings.is_some_and(|findings| {
        let detail = Detail {
            every_rule: true,
            long_listing: false,
        };
        findings.report.in_full("", detail);
        findings.json().is_ok()
    })
}

fn script(bytes: &[u8]) -> Option<()> {
    let script = script::parse("input", &files::decode(bytes).ok()?).ok()?;
    let named = script.modules.first().map(|&it| Config::from(it));
    let config = named.or_else(|| families(bytes).next())?;
    let settings = script.combinations().swap_remove(0);
    let config = settings.iter().try_fold(config, setup::apply).ok()?;
    let mut player = Player::start_quickly(config, Instruments::default());
    player.allowance = Allowance::of(STEPS_FOR_A_SCRIPT);
    judge(player, &[&script], &mut || {});
    Some(())
}

fn font(bytes: &[u8]) -> Option<()> {
    let text = files::decode(bytes).ok()?;
    let config = families(bytes).find_map(|it| it.with_font_overrides(&text).ok())?;
    let font = config.font();
    for table in 0..font.tables() {
        for code in font.codes(table) {
            font.glyph(table, code);
            font.encode(table, font.character(table, code));
        }
    }
    Some(())
}

fn tube(bytes: &[u8]) -> Option<()> {
    let text = files::decode(bytes).ok()?;
    let config = families(bytes).find_map(|config| {
        let wiring = tube_file::parse("input", &text, config.module()).ok()?;
        Some(config.with_wiring(wiring).with_pace(Pace::Fast))
    })?;
    let (set_up, mut host) = (config.set_up(), Host::start(Rig::new(config)));
    for (register, byte) in set_up.into_iter().chain([(Register::Data, b'A')]) {
        host.write(register, byte);
    }
    host.rig.picture();
    Some(())
}

fn hex(bytes: &[u8]) -> bool {
    let chip = Chip::find(["uno", "mega"][bytes.len() % 2]).expect("a known board");
    let is_read = |bytes: Vec<u8>| Image::parse("input".into(), bytes, chip).is_ok();
    is_read(bytes.into()) | is_read(checksums::of_hex_lines(bytes))
}

fn state(bytes: &[u8]) -> bool {
    let saved = checksums::of_saved_state(bytes);
    let named = |it: &&Module| {
        saved
            .windows(it.name().len())
            .any(|name| name == it.name().as_bytes())
    };
    let mut modules = Module::all().iter().filter(named);
    let Some(mut model) = modules.find_map(|it| Model::restore(it.into(), &saved).ok()) else {
        return false;
    };
    let again = Model::restore(model.config().clone(), &model.save());
    assert!(again.is_ok(), "a restored state cannot be saved again");
    // Its last bytes go to the bus, to end whatever command the state has begun.
    for &byte in bytes.iter().rev().take(4) {
        let mut pins = model.inputs();
        for is_active in [true, false] {
            (pins.d, pins.cs_n, pins.wr_n, pins.ld) = (byte, false, !is_active, is_active);
            model.set_inputs(pins);
            model.advance_to(model.now() + Time::from_us(700));
        }
    }
    model.text();
    model.picture();
    true
}

#[cfg(test)]
mod tests {
    use super::PARSERS;
    use std::{fs, path::Path};

    /// `inputs/` holds the seeds, and each input that once found a fault.
    #[test]
    fn every_kept_input_is_survived_and_every_seed_is_accepted() {
        for (name, parser) in PARSERS {
            let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
                .join("inputs")
                .join(name);
            let mut seeds = 0;
            for entry in fs::read_dir(folder).unwrap() {
                let path = entry.unwrap().path();
                let is_accepted = parser(&fs::read(&path).unwrap());
                if path
                    .file_name()
                    .unwrap()
                    .to_string_lossy()
                    .starts_with("seed")
                {
                    assert!(is_accepted, "{} is refused", path.display());
                    seeds += 1;
                }
            }
            assert_ne!(seeds, 0, "{name} has no seed");
        }
    }
}
