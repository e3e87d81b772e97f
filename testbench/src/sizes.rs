//! The tables of size and of pin timing in `docs/hardware.md`. The bitstreams are not verified.

use anyhow::{Context, Result};
use std::path::Path;
use vfd_model::{Bus, Config, Module, Pace};
use vfd_rtl::board::Top;
use vfd_sim::fpga::{self, Build, Options};
use vfd_sim::regress::in_parallel;

const FOLDER: &str = "build/sizes";
/// Every module is built for this board, with the factory's jumpers.
const MAIN_BOARD: &str = "icebreaker";
const OTHERS: [(&str, Option<Bus>, &str); 13] = [
    ("century-105", Some(Bus::Motorola), MAIN_BOARD),
    ("century-105", Some(Bus::Lcd), MAIN_BOARD),
    ("flip", None, "icestick"),
    ("samsung", None, "icestick"),
    ("noritake", None, "icestick"),
    ("futaba-na204", None, "icestick"),
    ("vorne", None, "icestick"),
    ("century-160", None, "upduino"),
    ("century-160", Some(Bus::Motorola), "upduino"),
    ("century-160", Some(Bus::Lcd), "upduino"),
    ("century-160", None, "hx8k"),
    ("century-160", Some(Bus::Motorola), "hx8k"),
    ("century-160", Some(Bus::Lcd), "hx8k"),
];
/// With the other buses on the main board, these have every set of limits between them.
const TIMED: [&str; 5] = ["flip", "noritake", "samsung", "futaba-na204", "vorne"];

/// It is too large for the smallest board, and the report says where its cells go.
const SMALLEST_CENTURY: &str = "century-120";
/// The starts of the names that the tools give to cells. A cell counts for the first that fits.
const PARTS: [(&str, &[&str]); 4] = [
    ("The command processor", &["core.processor"]),
    (
        "Choosing among the font's block RAMs and bytes",
        &["core.scan_font"],
    ),
    ("The ports, sequencer, screen and scan", &["core.", "$"]),
    (
        "Outside the core: the delay lines that give the bus its hold times",
        &[""],
    ),
];

/// Returns whether every build keeps its bus's timing.
pub fn report(wanted: &[&Module]) -> Result<bool> {
    let rows = Module::all()
        .iter()
        .map(|module| (module.name(), None, MAIN_BOARD));
    let mut tops: Vec<(Top, Option<Bus>)> = Vec::new();
    for (module, bus, board) in rows.chain(OTHERS) {
        let config = Config::new(module)?.with_pace(Pace::Fast);
        let config = bus.into_iter().try_fold(config, Config::with_bus)?;
        if wanted.contains(&config.module()) {
            tops.push((fpga::top(config, board, false)?, bus));
        }
    }
    let progress = crate::progress(tops.len());
    let builds = in_parallel(&tops, |(top, bus)| {
        let bus = bus.map(|bus| format!("-{bus}")).unwrap_or_default();
        let name = format!("{}{bus}-{}", top.config.module().name(), top.board.name);
        let built = fpga::build(top, &Path::new(FOLDER).join(name), &Options::default());
        progress.inc(1);
        built
    })?;
    drop(progress);

    let mut columns = Vec::new();
    println!("{}", Build::TABLE_HEAD);
    for ((top, bus), built) in tops.iter().zip(&builds) {
        println!("{}", built.table_row(top));
        let module = top.config.module().name();
        if top.board.name == MAIN_BOARD && (bus.is_some() || TIMED.contains(&module)) {
            let bus = bus.map(|bus| format!(", {bus}")).unwrap_or_default();
            columns.push((format!("`{module}`{bus}"), built));
        }
    }
    if !columns.is_empty() {
        print!("\n{}", fpga::timing_table(&columns));
    }
    if wanted.iter().any(|it| it.name() == SMALLEST_CENTURY) {
        report_smallest_century()?;
    }
    let passed = builds.iter().all(Build::keeps_bus_timing);
    if !passed {
        eprintln!("failed: a build misses a limit of its bus; see its report under {FOLDER}");
    }
    Ok(passed)
}

fn report_smallest_century() -> Result<()> {
    let folder = |board: &str| Path::new(FOLDER).join(format!("{SMALLEST_CENTURY}-{board}"));
    let config = Config::new(SMALLEST_CENTURY)?.with_pace(Pace::Fast);
    let top = fpga::top(config, "icestick", false)?;
    match fpga::build(&top, &folder("icestick"), &Options::default()) {
        Ok(built) => println!("\n{}", built.table_row(&top)),
        Err(refusal) => println!("\n{refusal}"),
    }

    let routed = std::fs::read(folder(MAIN_BOARD).join("routed.json"))?;
    let routed: serde_json::Value = serde_json::from_slice(&routed)?;
    let cells = routed["modules"]["top"]["cells"].as_object();
    let cells = cells.context("nextpnr's routed.json lists no cells")?;
    let logic = cells.iter().filter(|it| it.1["type"] == "ICESTORM_LC");
    let part_of = |name: &str| {
        (PARTS.iter()).position(|part| part.1.iter().any(|start| name.starts_with(start)))
    };
    let parts = Vec::from_iter(logic.filter_map(|it| part_of(it.0)));
    println!("\n| Part of `{SMALLEST_CENTURY}` on the {MAIN_BOARD} | Logic cells |\n|---|---|");
    for (index, (title, _)) in PARTS.iter().enumerate() {
        println!(
            "| {title} | {} |",
            parts.iter().filter(|&&it| it == index).count()
        );
    }
    Ok(())
}
