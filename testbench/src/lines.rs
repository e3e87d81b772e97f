//! Verilator's line coverage of the RTL under the regression.

use anyhow::{Result, ensure};
use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::Path;

use vfd_model::{Config, Module};
use vfd_sim::lockstep::Lockstep;
use vfd_sim::regress::{Case, in_parallel};
use vfd_sim::verilator::Design;

/// Branches that no input can reach, as `family | block | statement | branch | reason`.
const EXCLUSIONS: &str = include_str!("../coverage-exclusions.txt");

/// A branch or a block of statements. Sister modules share one where their Verilog is the same to the letter.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Point {
    block: String,
    statement: String,
    /// Verilator's word: if, else, elsif, case or block.
    branch: String,
    /// Tells apart equal statements in one block.
    repeat: usize,
}

impl Point {
    fn label(&self) -> String {
        format!("{} | {} | {}", self.block, self.statement, self.branch)
    }
}

/// Prints the coverage of each family, and returns whether all that can be reached was.
pub fn report(modules: &[&'static Module], cases: &[Case]) -> Result<bool> {
    let measured = in_parallel(modules, |&module| {
        let own = cases
            .iter()
            .filter(|it| it.config.module() == module && !it.script.model_only);
        measure(module, own)
    })?;
    let mut families = BTreeMap::<&str, BTreeMap<Point, u64>>::new();
    for (module, counts) in modules.iter().zip(measured) {
        let family = families
            .entry(module.name().split('-').next().unwrap_or_default())
            .or_default();
        for (point, count) in counts {
            *family.entry(point).or_default() += count;
        }
    }

    let is_excluded = |family: &str, point: &Point| {
        EXCLUSIONS
            .lines()
            .any(|line| line.starts_with(&format!("{family} | {} | ", point.label())))
    };
    let mut missed = Vec::new();
    println!("| RTL | Branches and blocks | Run | Excluded | Missed |\n|---|---|---|---|---|");
    for (family, points) in &families {
        let unrun = points
            .iter()
            .filter(|&(_, &count)| count == 0)
            .map(|(point, _)| point);
        let (excluded, own): (Vec<&Point>, Vec<&Point>) =
            unrun.partition(|point| is_excluded(family, point));
        let run = points.len() - excluded.len() - own.len();
        println!(
            "| {family} | {} | {run} | {} | {} |",
            points.len(),
            excluded.len(),
            own.len()
        );
        missed.extend(
            own.iter()
                .map(|point| format!("missed: {family} | {}", point.label())),
        );
    }
    missed.iter().for_each(|line| println!("{line}"));
    Ok(missed.is_empty())
}

fn measure<'a>(
    module: &'static Module,
    cases: impl Iterator<Item = &'a Case>,
) -> Result<HashMap<Point, u64>> {
    let verilog = vfd_rtl::core_verilog(&Config::from(module));
    let mut design = Design::printed(verilog.clone());
    design.verilator_flags.push("--coverage-line".into());
    design.cxx_flags.push("-DVM_COVERAGE=1".into());
    let library = design.load()?;
    let folder = tempfile::tempdir()?;
    for (number, case) in cases.enumerate() {
        let lockstep = Lockstep::new(library).with_coverage(folder.path().join(number.to_string()));
        ensure!(
            case.judge(lockstep).failures.is_empty(),
            "{} {} fails; mend `make sim` first",
            module.name(),
            case.name
        );
    }
    read_counts(folder.path(), &verilog)
}

fn read_counts(folder: &Path, verilog: &str) -> Result<HashMap<Point, u64>> {
    let (mut block, mut repeats) = ("", HashMap::new());
    let mut statements = Vec::new();
    for line in verilog.lines().map(str::trim) {
        block = line
            .strip_prefix("// ---- ")
            .or(line.strip_prefix("module "))
            .unwrap_or(block);
        let repeat: &mut usize = repeats.entry((block, line)).or_default();
        statements.push((block.trim_end_matches(" ("), line, *repeat));
        *repeat += 1;
    }
    let mut counts = HashMap::new();
    for file in fs::read_dir(folder)? {
        for (line, branch, count) in fs::read_to_string(file?.path())?.lines().filter_map(record) {
            let (block, statement, repeat) = statements[line - 1];
            let point = Point {
                block: block.into(),
                statement: statement.into(),
                branch: branch.into(),
                repeat,
            };
            *counts.entry(point).or_default() += count;
        }
    }
    ensure!(!counts.is_empty(), "Verilator wrote no coverage counts");
    Ok(counts)
}

/// The line number, branch and count in a line of Verilator's `C '\1key\2value...' count`.
fn record(line: &str) -> Option<(usize, &str, u64)> {
    let (fields, count) = line.strip_prefix("C '")?.rsplit_once("' ")?;
    let field = |key: &str| {
        fields
            .split('\u{1}')
            .find_map(|field| field.strip_prefix(key)?.strip_prefix('\u{2}'))
    };
    Some((field("l")?.parse().ok()?, field("o")?, count.parse().ok()?))
}
