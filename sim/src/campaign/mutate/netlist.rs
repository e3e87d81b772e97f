//! A core as Yosys cells, and the mutations that Yosys picks for them.

use crate::verilator::Design;
use crate::{files, tools};
use anyhow::{Result, ensure};
use std::fs;
use std::process::Command;
use tempfile::TempDir;

/// One bit of one cell's port, inverted, stuck, or mixed with a neighbour.
pub struct Mutation {
    /// The value of the `mutant` input that turns it on; 0 turns none on.
    pub number: u32,
    /// The arguments of Yosys's `mutate`.
    arguments: String,
}

impl Mutation {
    fn option(&self, name: &str) -> impl Iterator<Item = &str> {
        let words = self.arguments.split(' ');
        words
            .clone()
            .zip(words.skip(1))
            .filter(move |&(key, _)| key == name)
            .map(|(_, value)| value)
    }
}

pub struct Netlist {
    folder: TempDir,
    verilog: String,
}

impl Netlist {
    pub fn new(verilog: &str) -> Result<Netlist> {
        let netlist = Netlist {
            folder: tempfile::tempdir()?,
            verilog: verilog.into(),
        };
        files::write(&netlist.folder.path().join("core.v"), verilog)?;
        // Without the optimisation, many mutations would fall on bits that nothing reads.
        netlist.yosys(
            "read_verilog core.v; hierarchy -top vfd_core; proc; flatten; opt -full -nodffe -nosdff; wreduce; opt -full -nodffe -nosdff; \
             memory_collect; opt_clean; write_rtlil core.il",
        )?;
        Ok(netlist)
    }

    /// A broken clock would be caught at once and flatter the score, so clocks are left alone.
    pub fn mutations(&self, count: usize, seed: u64) -> Result<Vec<Mutation>> {
        self.yosys(&format!(
            "read_rtlil core.il; mutate -list {} -seed {seed} -o list.txt t:* t:$mem* %d",
            2 * count
        ))?;
        let list = fs::read_to_string(self.folder.path().join("list.txt"))?;
        let chosen = list
            .lines()
            .filter_map(|line| line.strip_prefix("mutate "))
            .filter(|line| !line.contains("-port CLK"));
        let mutations: Vec<Mutation> = (1..)
            .zip(chosen.take(count))
            .map(|(number, arguments)| Mutation {
                number,
                arguments: arguments.into(),
            })
            .collect();
        ensure!(
            mutations.len() == count,
            "Yosys found only {} mutations",
            mutations.len()
        );
        Ok(mutations)
    }

    /// One design that holds them all, behind a `mutant` input.
    pub fn with_all(&self, mutations: &[Mutation]) -> Result<Design> {
        let commands: String = mutations
            .iter()
            .map(|it| format!("mutate -ctrl mutant 16 {} {}\n", it.number, it.arguments))
            .collect();
        self.yosys(&format!(
            "read_rtlil core.il\n{commands}opt_clean -purge; write_verilog -noattr mutants.v"
        ))?;
        let verilog = fs::read_to_string(self.folder.path().join("mutants.v"))?;
        Ok(Design {
            cxx_flags: vec!["-DVFD_MUTANTS".into()],
            ..Design::new(verilog)
        })
    }

    /// What it does, and the line of Verilog that its cell came from.
    pub fn describe(&self, mutation: &Mutation) -> String {
        let first = |name: &str| mutation.option(name).next().unwrap_or("?");
        let line = mutation
            .option("-src")
            .filter_map(|place| {
                place
                    .strip_prefix("core.v:")?
                    .split('.')
                    .next()?
                    .parse::<usize>()
                    .ok()
            })
            .max();
        let source = line
            .and_then(|line| self.verilog.lines().nth(line.checked_sub(1)?))
            .unwrap_or("")
            .trim();
        let cell = first("-cell").split('$').nth(1).unwrap_or_default();
        let wire = mutation
            .option("-wire")
            .next()
            .map_or(String::new(), |wire| {
                format!(" ({wire}[{}])", first("-wirebit"))
            });
        format!(
            "#{} {} on {cell} {}[{}]{wire}, line {}: {source}",
            mutation.number,
            first("-mode"),
            first("-port"),
            first("-portbit"),
            line.unwrap_or(0)
        )
    }

    fn yosys(&self, script: &str) -> Result<String> {
        let file = tempfile::Builder::new()
            .suffix(".ys")
            .tempfile_in(self.folder.path())?;
        fs::write(file.path(), script)?;
        tools::run(
            Command::new("yosys")
                .current_dir(self.folder.path())
                .arg("-q")
                .arg("-s")
                .arg(file.path()),
        )
    }
}
