//! A core as Yosys cells, and the mutations that Yosys picks for them.

use anyhow::{Result, ensure};
use std::fs;
use std::process::Command;
use tempfile::TempDir;
use vfd_sim::verilator::Design;
use vfd_sim::{files, tools};

const PROOF_SECONDS: u32 = 2;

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
             memory_collect; opt_clean; write_rtlil core.il; \
             memory_map -rom-only t:$mem_v2 r:SIZE<=256 %i; expose -evert t:$mem_v2 t:$dff w:clk %co1 %d %u; \
             setattr -unset init; write_rtlil cut.il",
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

    /// One design that holds them all, of which the shim turns one on. Its nets are split, or they would look like loops.
    pub fn with_all(&self, mutations: &[Mutation]) -> Result<Design> {
        let file = tempfile::Builder::new()
            .suffix(".v")
            .tempfile_in(self.folder.path())?;
        let name = file.path().file_name().unwrap_or_default().display();
        let commands: String = mutations
            .iter()
            .map(|it| format!("mutate -ctrl mutant 16 {} {}\n", it.number, it.arguments))
            .collect();
        self.yosys(&format!(
            "read_rtlil core.il\n{commands}opt_clean -purge; splitnets -driver; opt_clean -purge; \
             delete -port w:mutant; write_verilog -noattr {name}"
        ))?;
        let verilog = fs::read_to_string(file.path())?;
        // As an input, it would have Verilator work out all that it feeds after every clock edge.
        let chosen_once = r#"reg [15:0] mutant; initial mutant = $c16("vfd_mutant");"#;
        let verilog = verilog.replace("wire [15:0] mutant;", chosen_once);
        Ok(Design {
            // A flip-flop whose output is mutated loses its initial value, which is always zero.
            verilator_flags: vec!["--x-initial".into(), "0".into()],
            ..Design::new(verilog)
        })
    }

    /// Whether ABC proves that no input makes it change an output.
    ///
    /// The proof leaves out the large memories and the flip-flops that strobes clock: what goes into them
    /// must not change either, and anything may come out. So it can miss a harmless mutation, but never excuse a harmful one.
    pub fn proves_harmless(&self, mutation: &Mutation) -> Result<bool> {
        let miter = format!("miter-{}.aig", mutation.number);
        let built = self.yosys(&format!(
            "read_rtlil cut.il; copy vfd_core gold\nmutate {}\nmiter -equiv -flatten gold vfd_core miter; hierarchy -top miter; \
             setundef -zero -undriven -init; techmap; aigmap; opt_clean; write_aiger -zinit {miter}",
            mutation.arguments
        ));
        // A mutation of a cell that was left out cannot be made here.
        if built.is_err() {
            return Ok(false);
        }
        let script = format!("read {miter}; strash; scorr; pdr -T {PROOF_SECONDS}");
        let printed = tools::run(
            Command::new("yosys-abc")
                .current_dir(self.folder.path())
                .args(["-c", &script]),
        )?;
        Ok(printed.contains("Property proved"))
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
