//! `make bench`: every way of simulating, side by side on the same Verilog and the same traffic.

pub mod files;
pub mod firmware;
pub mod release;
mod traffic;

use anyhow::{Context, Result, ensure};
use rustix::thread::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};
use std::hint::black_box;
use std::path::Path;
use std::process::Command;
use std::time::Instant;
use traffic::Stimulus;
use vfd_model::internal::Probe;
use vfd_model::{Config, Model, Pace, Rig, Time};
use vfd_sim::instruments::Instruments;
use vfd_sim::lockstep::Lockstep;
use vfd_sim::tools;
use vfd_sim::verilator::{Design, Library};
use vfd_spec::cycles::CLOCK_HZ;
use vfd_spec::ports::{CorePort, INPUTS, JUMPERS};

const LENGTH: Time = Time::from_ms(100);
/// Icarus would take minutes for the whole length.
const ICARUS_LENGTH: Time = Time::from_ms(5);
/// The contenders take turns on one processor, so that a busy machine slows them alike.
const ROUNDS: usize = 101;
/// Icarus is slow, and far from its target. One time of its serves for so many rounds.
const ICARUS_EVERY: usize = 10;
const JUMPING_REPEATS: u32 = 200;
/// Lockstep cannot count on these, as its cache may be shared. The bare loop is tried with them too.
const NATIVE_FLAGS: [&str; 2] = ["-O3", "-march=native"];

const CONTENDERS: [&str; 5] = [
    "Icarus",
    "Bare Verilator loop",
    "Lockstep",
    "Model, ticking",
    "Model, jumping",
];
const ICARUS: usize = 0;
const BARE: usize = 1;
const LOCKSTEP: usize = 2;
const TICKING: usize = 3;
const JUMPING: usize = 4;
/// A contender, what it is held against, and the least ratio of their speeds.
const TARGETS: [(usize, usize, f64); 4] = [
    (LOCKSTEP, BARE, 0.9),
    (LOCKSTEP, ICARUS, 50.0),
    (TICKING, BARE, 10.0),
    (JUMPING, LOCKSTEP, 1000.0),
];

/// Prints the speeds, and returns whether every target is met.
pub fn report(modules: &[String]) -> Result<bool> {
    let configs: Vec<Config> = modules
        .iter()
        .map(|name| Ok(Config::new(name)?.with_pace(Pace::Fast)))
        .collect::<Result<_>>()?;
    let rounds = on_one_processor(|| configs.iter().map(rounds).collect::<Result<Vec<_>>>())?;
    let header = |first: &str, extra: &[&str]| {
        let columns: Vec<&str> = extra
            .iter()
            .copied()
            .chain(modules.iter().map(String::as_str))
            .collect();
        println!(
            "| {first} | {} |\n|---|{}",
            columns.join(" | "),
            "---|".repeat(columns.len())
        );
    };
    header("Speed", &[]);
    for (index, name) in CONTENDERS.iter().enumerate() {
        // The jumping model's cycles are not worked through, so a count of them would flatter it.
        let (unit, per_second) = match index {
            JUMPING => ("times real time", f64::from(CLOCK_HZ)),
            _ => ("million cycles a second", 1e6),
        };
        let speeds = rounds.iter().map(|it| median(it, |speeds| speeds[index]));
        let cells = speeds.map(|it| format!(" {} |", three_figures(it / per_second)));
        println!("| {name}, {unit} |{}", String::from_iter(cells));
    }
    println!();
    header("Ratio", &["Target"]);
    let mut met = true;
    for (what, against, target) in TARGETS {
        let ratios = Vec::from_iter(
            rounds
                .iter()
                .map(|it| median(it, |speeds| speeds[what] / speeds[against])),
        );
        let cells: String = ratios
            .iter()
            .map(|&ratio| format!(" {} |", three_figures(ratio)))
            .collect();
        println!(
            "| {} : {} | {target} |{cells}",
            CONTENDERS[what], CONTENDERS[against]
        );
        met &= ratios.iter().all(|&ratio| ratio >= target);
    }
    println!();
    configs.iter().try_for_each(scaling)?;
    Ok(met)
}

fn three_figures(number: f64) -> String {
    format!(
        "{number:.*}",
        (2.0 - number.log10().floor()).max(0.0) as usize
    )
}

/// In cycles a second, in the order of [`CONTENDERS`].
type Speeds = [f64; 5];

fn median(rounds: &[Speeds], figure: impl Fn(&Speeds) -> f64) -> f64 {
    let mut figures = Vec::from_iter(rounds.iter().map(figure));
    figures.sort_by(f64::total_cmp);
    figures[figures.len() / 2]
}

/// The programs that `work` starts stay there too.
fn on_one_processor<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    let (all, mut one) = (sched_getaffinity(None)?, CpuSet::new());
    one.set(sched_getcpu());
    sched_setaffinity(None, &one)?;
    let result = work();
    sched_setaffinity(None, &all)?;
    result
}

/// Every round, with that build of the bare loop against which lockstep does worse.
fn rounds(config: &Config) -> Result<Vec<Speeds>> {
    let (long, short) = (
        Stimulus::record(config, LENGTH),
        Stimulus::record(config, ICARUS_LENGTH),
    );
    let scratch = tempfile::tempdir()?;
    let (bare, icarus) = (scratch.path().join("bare"), scratch.path().join("icarus"));
    for (folder, stimulus) in [(&bare, &long), (&icarus, &short)] {
        vfd_sim::files::create_folder(folder)?;
        vfd_sim::files::write(&folder.join("stimulus.hex"), stimulus.hex(config))?;
    }
    build_for_icarus(&icarus, config)?;
    let library = Design::of(config).load()?;
    let mut native = Design::of(config);
    native.cxx_flags.extend(NATIVE_FLAGS.map(String::from));
    let bare_loops = [Design::of(config), native].map(|it| it.program(include_str!("bare.cpp")));
    let bare_loops = bare_loops.into_iter().collect::<Result<Vec<_>>>()?;

    // Each simulator must have shifted out the same dots, or it did not run the same traffic.
    let same_dots = |printed: Option<&str>, stimulus: &Stimulus| {
        let ones = printed.and_then(|word| word.parse::<u64>().ok());
        ensure!(
            ones == Some(tick(config, stimulus)),
            "a simulator's output differs from the model's"
        );
        Ok(())
    };
    let (mut by_build, mut icarus_seconds) = ([Vec::new(), Vec::new()], 0.0);
    for round in 0..ROUNDS {
        if round % ICARUS_EVERY == 0 {
            let (seconds, printed) =
                timed(|| tools::run(Command::new("vvp").current_dir(&icarus).arg("bench")));
            same_dots(printed?.split_whitespace().last(), &short)?;
            icarus_seconds = seconds * long.cycles() as f64 / short.cycles() as f64;
        }
        for (program, rounds) in bare_loops.iter().zip(&mut by_build) {
            let printed = tools::run(Command::new(program).current_dir(&bare))?;
            let (bare_seconds, ones) = printed
                .trim()
                .split_once(' ')
                .context("the bare loop printed no time")?;
            let seconds = [
                icarus_seconds,
                bare_seconds.parse()?,
                lockstep(config, library, LENGTH)?,
                timed(|| tick(config, &long)).0,
                timed(|| (0..JUMPING_REPEATS).for_each(|_| jump(config, &long))).0
                    / f64::from(JUMPING_REPEATS),
            ];
            same_dots(Some(ones), &long)?;
            rounds.push(seconds.map(|it| long.cycles() as f64 / it));
        }
    }
    let share = |rounds: &[Speeds]| median(rounds, |it| it[LOCKSTEP] / it[BARE]);
    let [plain, native] = by_build;
    Ok(if share(&plain) < share(&native) {
        plain
    } else {
        native
    })
}

fn build_for_icarus(folder: &Path, config: &Config) -> Result<()> {
    vfd_sim::files::write(&folder.join("vfd_core.v"), vfd_rtl::core_verilog(config))?;
    vfd_sim::files::write(&folder.join("icarus.v"), include_str!("icarus.v"))?;
    vfd_sim::files::write(&folder.join("ports.vh"), connections())?;
    let mut iverilog = Command::new("iverilog");
    tools::run(
        iverilog
            .current_dir(folder)
            .args(["-o", "bench", "vfd_core.v", "icarus.v"]),
    )
    .map(drop)
}

/// The core's inputs, as `icarus.v` connects them.
fn connections() -> String {
    let connect = |it: &CorePort| format!(".{}(pins[{} +: {}]), ", it.name, it.lowest, it.width);
    INPUTS.iter().chain(JUMPERS).map(connect).collect()
}

fn timed<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = black_box(work());
    (start.elapsed().as_secs_f64(), result)
}

fn with_peak_memory<T>(work: impl FnOnce() -> T) -> (T, String) {
    // Linux forgets the peak so far when told 5.
    let _ = std::fs::write("/proc/self/clear_refs", "5");
    let result = work();
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    (result, peak.unwrap_or("unknown").trim().into())
}

/// As `vfd run --lockstep` does it, with the host and the checker. Like the bare loop, it is timed from power-on.
fn lockstep(config: &Config, library: Library, length: Time) -> Result<f64> {
    let rig = Rig::with_probe(config.clone(), Instruments::from(Lockstep::new(library)));
    let (seconds, instruments) = timed(|| traffic::drive(rig, length));
    ensure!(
        !instruments.has_halted(),
        "the model and the RTL differ; mend `make sim` first"
    );
    Ok(seconds)
}

/// Returns the number of cycles in which `tube_data` was high.
fn tick(config: &Config, stimulus: &Stimulus) -> u64 {
    let (mut model, mut ones) = (Model::new(config.clone()), 0);
    for &(at, inputs) in &stimulus.0 {
        for _ in model.cycle()..at.cycle() {
            // Every pin is worked out, though only one is counted.
            ones += u64::from(black_box(model.tick()).tube_data());
        }
        model.set_inputs(inputs);
    }
    ones
}

fn jump(config: &Config, stimulus: &Stimulus) {
    let mut model = Model::new(config.clone());
    for &(at, inputs) in &stimulus.0 {
        model.advance_to(at);
        black_box(model.set_inputs(inputs));
    }
}

fn scaling(config: &Config) -> Result<()> {
    let library = Design::of(config).load()?;
    let mut results = Vec::new();
    for length in [LENGTH, LENGTH * 10] {
        let (seconds, peak) = with_peak_memory(|| lockstep(config, library, length));
        let seconds = seconds?;
        results.push(format!(
            "{length} simulated takes {seconds:.2} s, with a peak memory of {peak}"
        ));
    }
    println!(
        "Lockstep of {}: {}",
        config.module().name(),
        results.join("; ")
    );
    Ok(())
}
