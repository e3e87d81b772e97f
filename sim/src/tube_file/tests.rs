use super::*;
use crate::instruments::Instruments;
use crate::lockstep::Lockstep;
use crate::regress::greeting;
use crate::script::{self, Player};
use crate::verilator::Design;
use fastrand::Rng;
use vfd_model::{Config, Pace};
use vfd_spec::wiring::ChainBit;

const ONE_ROW: &str = include_str!("../../tubes/futaba-24-sd-01.toml");
const TILL: &str = include_str!("../../tubes/futaba-na202md13aa.toml");
const OPEN_BOARD: &str = include_str!("../../tubes/qrti-futaba-24-sd-01.toml");
const EXAMPLES: [(&str, &str); 6] = [
    ("flip", ONE_ROW),
    (
        "century-105",
        include_str!("../../tubes/noritake-2x20.toml"),
    ),
    (
        "century-122",
        include_str!("../../tubes/futaba-202-sd-01g.toml"),
    ),
    (
        "noritake",
        include_str!("../../tubes/futaba-204-sd-01g.toml"),
    ),
    ("century-105", TILL),
    ("vorne", OPEN_BOARD),
];

fn wiring(module: &str, text: &str) -> Result<Wiring> {
    parse("t.toml", text, Module::find(module).unwrap())
}

/// What an output drives, counted as the file does.
fn output(wiring: &Wiring, number: usize) -> ChainBit {
    wiring.chain[wiring.chain.len() - number]
}

fn anode(character: u8, row: u8, column: u8) -> ChainBit {
    ChainBit::Anode {
        character,
        dot: row * 5 + column,
    }
}

/// Fills the screen in lockstep. The RTL is built for `rtl`, and the model and the tube follow `model`.
fn fill_screen(module: &str, model: Wiring, rtl: Wiring) -> Result<(), String> {
    let config = Config::new(module).unwrap().with_pace(Pace::Fast);
    let verilog = vfd_rtl::core_verilog(&config.clone().with_wiring(rtl));
    let mut instruments = Instruments::default();
    instruments
        .lockstep
        .replace(Lockstep::new(Design::printed(verilog).load().unwrap()));
    let script = script::parse("greeting", &greeting(&config)).unwrap();
    let mut player = Player::start(config.with_wiring(model), instruments);
    player.play(&script, &mut || {}).unwrap();
    player.finish();
    let lockstep = player.host.rig.probe.lockstep.as_ref().unwrap();
    if let Some(mismatch) = lockstep.mismatch() {
        return Err(mismatch.pins());
    }
    assert!(lockstep.cycles_compared() > 100_000);
    assert_eq!(player.failures, [""; 0]);
    assert!(
        player.unexpected(true).is_empty(),
        "{:?}",
        player.unexpected(true)
    );
    Ok(())
}

#[test]
fn each_example_shows_a_full_screen_in_lockstep() {
    for (module, text) in EXAMPLES {
        let wiring = wiring(module, text).unwrap();
        assert_eq!(
            fill_screen(module, wiring.clone(), wiring),
            Ok(()),
            "{module}"
        );
    }
}

#[test]
fn a_core_for_another_wiring_fails_in_lockstep() {
    let mirrored = wiring("flip", &ONE_ROW.replace("dots 1-35", "dots 35-1")).unwrap();
    let failure = fill_screen("flip", mirrored, wiring("flip", ONE_ROW).unwrap());
    assert!(failure.unwrap_err().starts_with("tube_data"));
}

#[test]
fn a_file_without_the_keys_has_a_blanking_pin_and_a_high_latch() {
    let old = wiring("flip", ONE_ROW).unwrap();
    assert_eq!((old.blanking, old.latch_is_low), (Blanking::Pin, false));
}

#[test]
fn the_till_display_gets_the_top_left_dot_first_and_the_left_grid_last() {
    let till = wiring("century-105", TILL).unwrap();
    assert_eq!(till.chain[..2], [anode(0, 0, 0), anode(0, 1, 0)]);
    assert_eq!(till.chain[35], anode(1, 0, 0));
    assert_eq!(till.chain[91], ChainBit::Grid(0));
    // 128 cycles to fetch, and 4 for each of 92 bits and the wait before the latch.
    assert_eq!((till.blank_cycles, till.latch_is_low), (500, true));
}

#[test]
fn zeros_need_time_to_be_shifted() {
    for (key, cause) in [
        (
            "blank_us = 30",
            "t.toml:1: blanking of 30 us is too little: without a blanking pin",
        ),
        ("slot_us = 100\nblank_us = 60", "more than half"),
    ] {
        let error = wiring("century-105", &format!("{key}\n{TILL}"))
            .unwrap_err()
            .to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn chains_without_a_blanking_pin_agree_in_lockstep_under_any_traffic() {
    for (module, text) in [("century-105", TILL), ("vorne", OPEN_BOARD)] {
        let config = Config::new(module)
            .unwrap()
            .with_pace(Pace::Fast)
            .with_wiring(wiring(module, text).unwrap());
        let library = Design::of(&config).load().unwrap();
        for seed in 0..6 {
            let rng = Rng::with_seed(seed);
            let text = crate::regress::random::traffic(
                &config,
                rng,
                seed % 2 == 1,
                vfd_model::Time::from_ms(100),
            );
            let case = crate::regress::Case::generated("random", &config, &text, None).unwrap();
            let trial = case.judge(Lockstep::new(library));
            assert_eq!(
                trial.failures,
                [],
                "{module}, seed {seed}: {:?}",
                trial.mismatch().map(|it| (it.at, it.pins()))
            );
            let of_the_tube =
                |it: &&vfd_model::internal::Tally| it.rule.side == vfd_spec::rules::Side::Tube;
            assert!(
                trial
                    .rig
                    .checker
                    .tallies()
                    .iter()
                    .filter(of_the_tube)
                    .all(|it| it.violations == 0)
            );
        }
    }
}

#[test]
fn the_last_output_is_sent_first() {
    let wiring = wiring("noritake", EXAMPLES[3].1).unwrap();
    assert_eq!(wiring.chain[0], ChainBit::Grid(39));
    assert_eq!(output(&wiring, 1), anode(0, 0, 0));
    assert_eq!(output(&wiring, 36), anode(1, 6, 4));
    assert_eq!(output(&wiring, 71), ChainBit::Unused);
    assert_eq!((wiring.slot_cycles, wiring.blank_cycles), (2880, 240));
}

#[test]
fn dots_are_numbered_from_any_corner_in_either_direction() {
    for (keys, first, second) in [
        ("", (0, 0), (0, 1)),
        ("dot_order = 'columns'", (0, 0), (1, 0)),
        ("first_dot = 'Top-Right'", (0, 4), (0, 3)),
        (
            "dot_order = 'columns'\nfirst_dot = 'bottom-left'",
            (6, 0),
            (5, 0),
        ),
    ] {
        let wiring = wiring("flip", &format!("{keys}\n{ONE_ROW}")).unwrap();
        let expected = [first, second].map(|(row, column)| anode(0, row, column));
        assert_eq!([output(&wiring, 1), output(&wiring, 2)], expected, "{keys}");
    }
}

#[test]
fn ranges_may_step_and_be_listed() {
    let text = ONE_ROW.replace("grids 1-24", "Grids 1-23 step 2,\t24 - 2 step 2");
    let wiring = wiring("flip", &text).unwrap();
    assert_eq!(
        [36, 37, 48, 59].map(|it| output(&wiring, it)),
        [0, 2, 23, 1].map(ChainBit::Grid)
    );
}

#[test]
fn the_default_slot_is_the_longest_that_refreshes_above_100_hz() {
    assert_eq!(wiring("flip", ONE_ROW).unwrap().slot_cycles, 400 * 12);
    assert_eq!(wiring("vorne", ONE_ROW).unwrap().slot_cycles, 480 * 12);
}

#[test]
fn a_bad_file_is_refused_with_its_line_and_cause() {
    #[rustfmt::skip]
    let cases = [
        ("format = 1", "", "1: format is missing"),
        ("format = 1", "format = 2", "4: this vfd reads format 1"),
        ("format = 1", "formt = 1", "4: unknown key \"formt\". Did you mean format?"),
        ("grids = 24", "grid = 24", "6: unknown key \"grid\". Did you mean grids?"),
        ("grids = 24", "grids = ", "6: this is not TOML"),
        ("grids = 24", "grids = '24'", "6: grids must be a whole number"),
        ("grids = 24", "grids = 0", "6: grids must be a whole number"),
        ("grids = 24", "grids = 101", "6: grids can be 100 at most"),
        ("grids = 24", "grids = 16", "6: this tube has 1x16 characters, and flip needs 1x20"),
        ("grids = 24", "grids = 24\ncolumns = 20", "7: 24 grids do not make whole rows"),
        ("grids = 24", "grids = 24\ncharacters_per_grid = 2", "11: a grid has 2 characters; say which"),
        ("outputs = 60", "outputs = 257", "7: a chain can have 256 outputs at most"),
        ("outputs = 60", "outputs = 220\nslot_us = 80", "7: a word of 220 bits takes 84 us to fetch and shift"),
        ("outputs = 60", "outputs = 60\nslot_us = 80", "8: a slot of 80 us leaves the core too little"),
        ("outputs = 60", "outputs = 60\nslot_us = 520", "8: a slot of 520 us keeps one grid lit for too long"),
        ("outputs = 60", "outputs = 60\nslot_us = 390", "8: a slot of 390 us would beat"),
        ("outputs = 60", "outputs = 60\nslot_us = 420", "8: a slot of 420 us refreshes 24 grids at 99 Hz"),
        ("outputs = 60", "outputs = 60\nslot_us = nan", "8: slot_us must be a number"),
        ("outputs = 60", "outputs = 60\nblank_us = 19.9", "8: blanking of 19.916 us is too little"),
        ("outputs = 60", "outputs = 60\nblank_us = 201", "8: blanking of 201 us is more than half"),
        ("outputs = 60", "outputs = 60\ndot_order = 'up'", "8: dot_order must be one of \"rows\", \"columns\""),
        ("60 = \"unused\"", "59 = 'unused'", "12: output 59 is used twice: line 11 has it as grid 24"),
        ("60 = \"unused\"", "1-35 = 'unused'", "12: this key or output is used twice"),
        ("60 = \"unused\"", "60 = 'grid 3'", "12: grid 3 is wired twice, to outputs 38 and 60"),
        ("60 = \"unused\"", "60 = 'dot 7'", "12: dot 7 is wired twice"),
        ("60 = \"unused\"", "61 = 'unused'", "12: there is no output \"61\""),
        ("60 = \"unused\"", "0 = 'unused'", "12: there is no output \"0\"; the outputs count from 1"),
        ("60 = \"unused\"", "60 = 'undrbar'", "12: unknown electrode \"undrbar\". Did you mean underbar?"),
        ("60 = \"unused\"", "60 = 7", "12: write what is wired here in quotes"),
        ("60 = \"unused\"", "slot_us = 400", "12: move slot_us above [wiring]"),
        ("grids 1-24", "grids 1-23", "11: the two sides differ in length: 24 on the left, 23 on the right"),
        ("grids 1-24", "grids 1-24 step 2", "11: steps of 2 from 1 miss 24"),
        ("36-59 = \"grids 1-24", "36-57 = \"grids 3-24", "9: grid 1 is not wired, nor are 1 more"),
        ("1-35 = \"dots 1-35", "1-34 = \"dots 1-34", "9: dot 35 is not wired;"),
    ];
    for (good, bad, expected) in cases {
        let error = wiring("flip", &ONE_ROW.replace(good, bad))
            .unwrap_err()
            .to_string();
        assert!(
            error.starts_with(&format!("t.toml:{expected}")),
            "{bad}: {error}"
        );
    }
    let error = wiring("vorne", &format!("slot_us = 400\n{ONE_ROW}")).unwrap_err();
    assert!(
        error
            .to_string()
            .contains("a Vorne's commands set its timing")
    );
}

/// A file for a tube at least as large as the screen, wired at random, and what it means.
fn random_tube(rng: &mut Rng, module: &Module) -> (String, Wiring) {
    let characters_per_grid = rng.usize(1..=4).max(module.rows() * module.columns() / 80);
    let bands = module.rows().div_ceil(characters_per_grid);
    let columns =
        rng.usize(module.columns()..=(module.columns() + 5).min(Wiring::MAX_GRIDS / bands));
    let grids = bands * columns;
    let mut wires: Vec<_> = (0..grids as u8)
        .map(|it| (ChainBit::Grid(it), format!("grid {}", it + 1)))
        .collect();
    for (character, dot) in
        (0..characters_per_grid as u8).flat_map(|it| (0..35).map(move |dot| (it, dot)))
    {
        wires.push((
            ChainBit::Anode { character, dot },
            format!("character {} dot {}", character + 1, dot + 1),
        ));
    }
    let outputs = rng.usize(wires.len()..=Wiring::MAX_CHAIN_BITS);
    wires.resize(outputs, (ChainBit::Unused, "unused".into()));
    rng.shuffle(&mut wires);

    let mut text = format!(
        "format = 1\ngrids = {grids}\ncolumns = {columns}\ncharacters_per_grid = {characters_per_grid}\noutputs = {outputs}\n"
    );
    let (mut slot_cycles, mut blank_cycles) = Wiring::VORNE_TIMING;
    if module.name() != "vorne" {
        let slot = 20 * rng.u32(5..=(500 / grids as u32).min(25));
        let blank = rng.u32(20..=slot / 2);
        text += &format!("slot_us = {slot}\nblank_us = {blank}\n");
        (slot_cycles, blank_cycles) = (12 * slot, 12 * blank);
    }
    text += "[wiring]\n";
    text.extend(
        (1..)
            .zip(&wires)
            .map(|(output, (_, name))| format!("{output} = '{name}'\n")),
    );
    let chain = wires.iter().rev().map(|&(bit, _)| bit).collect();
    (
        text,
        Wiring {
            columns,
            grids,
            characters_per_grid,
            chain,
            slot_cycles,
            blank_cycles,
            blanking: Blanking::Pin,
            latch_is_low: false,
        },
    )
}

#[test]
fn random_wirings_show_a_full_screen_in_lockstep() {
    for (seed, module) in (1..).zip(["vorne", "noritake", "century-106"]) {
        let (text, _) = random_tube(&mut Rng::with_seed(seed), Module::find(module).unwrap());
        let wiring = wiring(module, &text).unwrap();
        assert_eq!(
            fill_screen(module, wiring.clone(), wiring),
            Ok(()),
            "{module}:\n{text}"
        );
    }
}

#[test]
fn a_random_file_means_what_it_says_and_a_damaged_one_is_safe_or_refused() {
    let mut rng = Rng::with_seed(7);
    let mut refused = 0;
    for module in Module::all().iter().cycle().take(600) {
        let (mut text, meant) = random_tube(&mut rng, module);
        assert_eq!(wiring(module.name(), &text).unwrap(), meant, "{text}");

        let reach = if rng.bool() { 100 } else { text.len() };
        let at = rng.usize(..reach);
        let damage = rng
            .choice([
                "",
                "0",
                "1",
                "9",
                "-",
                ",",
                " ",
                "\n",
                "é",
                "99999999999999999999",
            ])
            .unwrap();
        text.replace_range(at..at + rng.usize(..2), damage);
        let Ok(wiring) = wiring(module.name(), &text).inspect_err(|_| refused += 1) else {
            continue;
        };
        let driven: Vec<_> = wiring
            .chain
            .iter()
            .filter(|&&bit| bit != ChainBit::Unused)
            .collect();
        assert_eq!(
            driven.len(),
            driven
                .iter()
                .collect::<std::collections::HashSet<_>>()
                .len(),
            "{text}"
        );
        assert!(
            wiring.blank_cycles >= 240 && wiring.slot_cycles <= 6000,
            "{text}"
        );
        assert!(
            128 + 4 * wiring.chain.len() as u32 <= wiring.slot_cycles,
            "{text}"
        );
        assert!(
            module.name() == "vorne" || wiring.slot_cycles * wiring.grids as u32 <= 120_000,
            "{text}"
        );
    }
    assert!((300..600).contains(&refused), "{refused}");
}

#[test]
fn a_huge_file_is_refused_unread() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(MAX_BYTES + 1).unwrap();
    let error = read(file.path(), Module::find("flip").unwrap()).unwrap_err();
    assert!(error.to_string().contains("larger than the limit of 1 MiB"));
}
