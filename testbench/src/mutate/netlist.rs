//! A core as Yosys cells, and the mutations that Yosys picks for them.

use super::core::{CHOICE, Core};
use anyhow::{Result, ensure};
use std::fs;
use std::process::Command;
use tempfile::TempDir;
use vfd_sim::verilator::Design;
use vfd_sim::{files, tools};

/// As synthesis would, or many mutations would fall on bits that are never built.
const OPTIMISE: &str = "opt -full -nodffe -nosdff; opt_mem; opt_dff -sat -nodffe -nosdff; wreduce";

/// One bit of one cell's port, inverted, stuck, or mixed with a neighbour.
pub struct Mutation {
    /// The value of `mutant` that turns it on; 0 turns none on.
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

/// The Yosys commands that load the core and add these. A fault can select two arms of a `case` at
/// once; as a tree, it gives the same result in the simulation and in the proofs.
fn mutated(mutations: &[Mutation]) -> String {
    let add = |it: &Mutation| format!("mutate -ctrl {CHOICE} 16 {} {}\n", it.number, it.arguments);
    format!(
        "read_rtlil core.il\n{}pmuxtree\n",
        String::from_iter(mutations.iter().map(add))
    )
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
        netlist.yosys(&format!(
            "read_verilog core.v; hierarchy -top vfd_core; proc; flatten; {OPTIMISE}; {OPTIMISE}; \
             memory_collect; opt_clean; write_rtlil core.il"
        ))?;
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

    /// One design that holds them all, of which the shim turns one on. Its nets are split, or they would look like loops.
    pub fn with_all(&self, mutations: &[Mutation]) -> Result<Design> {
        let file = tempfile::Builder::new()
            .suffix(".v")
            .tempfile_in(self.folder.path())?;
        let name = file.path().file_name().unwrap_or_default().display();
        self.yosys(&format!(
            "{}opt_clean -purge; splitnets -driver; opt_clean -purge; \
             delete -port w:{CHOICE}; write_verilog -noattr {name}",
            mutated(mutations)
        ))?;
        let verilog = fs::read_to_string(file.path())?;
        // As an input, it would have Verilator work out all that it feeds after every clock edge.
        let chosen_once = r#"reg [15:0] mutant; initial mutant = $c16("vfd_mutant");"#;
        let verilog = verilog.replace("wire [15:0] mutant;", chosen_once);
        Ok(Design {
            // A flip-flop whose output is mutated loses its initial value, which is always zero.
            verilator_flags: vec!["--x-initial".into(), "0".into()],
            ..Design::printed(verilog)
        })
    }

    /// The same for the proofs, without the large memories and the flip-flops that strobes clock.
    pub fn as_gates(&self, mutations: &[Mutation]) -> Result<Core> {
        self.yosys(&format!(
            "{}memory_map -rom-only t:$mem_v2 r:SIZE<=256 %i; memory_map t:$mem_v2 r:SIZE<=32 %i; \
             select -set strobed t:$dff w:clk %co1 %d; rename -enumerate -pattern strobed% @strobed; \
             expose -evert t:$mem_v2 c:strobed*; setattr -unset init; techmap; \
             setundef -zero -undriven -init; aigmap; opt_clean; write_aiger -ascii -symbols -vmap wires.txt core.aag",
            mutated(mutations)
        ))?;
        let read = |name: &str| fs::read_to_string(self.folder.path().join(name));
        Core::parse(&read("core.aag")?, &read("wires.txt")?, &read("core.il")?)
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
        let by = String::from_iter(
            mutation
                .option("-ctrlbit")
                .map(|bit| format!(" by bit {bit}")),
        );
        format!(
            "#{} {}{by} on {cell} {}[{}]{wire}, line {}: {source}",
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
