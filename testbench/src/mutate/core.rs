//! A core as gates, with all of its mutations, and what its names say of its parts.

use super::gates::{Gates, LOW, Literal, Node};
use anyhow::{Context, Result};
use std::collections::{BTreeMap, HashMap, HashSet};

/// The input whose value turns a mutation on.
pub const CHOICE: &str = "mutant";

const MEMORY_INPUTS: [&str; 4] = [".RD_ADDR", ".WR_ADDR", ".WR_DATA", ".WR_EN"];
/// A wider register is taken for a counter, unless it holds a memory's word.
const WIDEST_REGISTER: usize = 8;
const LOW_BITS: usize = 4;

pub struct Core {
    pub gates: Gates,
    /// All that must be the same in both copies, always.
    pub outputs: Vec<Literal>,
    /// The name and the bit of each input, by its node.
    pub inputs: HashMap<usize, (String, usize)>,
    /// What goes into the memories, lowest bit first.
    ports: BTreeMap<String, Vec<Literal>>,
    /// The nodes of each register's flip-flops, by bit.
    registers: BTreeMap<String, BTreeMap<usize, usize>>,
    /// For each memory, the bits that are high in any of its words at power-on.
    first_ones: HashMap<String, HashSet<usize>>,
}

impl Core {
    /// From Yosys's `write_aiger -ascii -symbols`, its `-vmap`, and its `write_rtlil`.
    pub fn parse(aiger: &str, wires: &str, rtlil: &str) -> Result<Core> {
        let (gates, [input_list, output_list]) = Gates::parse(aiger)?;
        let mut outputs = BTreeMap::from_iter(output_list.into_iter().enumerate());
        let (mut ports, mut inputs) = (BTreeMap::<String, Vec<Literal>>::new(), HashMap::new());
        // Each is like `i3 d_in[1]`.
        for (port, name) in aiger.lines().filter_map(|it| it.split_once(' ')) {
            let name = name.split(' ').next().unwrap_or(name);
            let indexed = name.strip_suffix(']').and_then(|it| it.rsplit_once('['));
            let (name, bit) = indexed.unwrap_or((name, "0"));
            let is_compared_apart = MEMORY_INPUTS.iter().any(|it| name.ends_with(it));
            match port.split_at(1) {
                ("i", index) => {
                    inputs.insert(
                        input_list[index.parse::<usize>()?] / 2,
                        (name.into(), bit.parse()?),
                    );
                }
                ("o", index) if is_compared_apart => {
                    let (bits, bit) =
                        (ports.entry(name.into()).or_default(), bit.parse::<usize>()?);
                    bits.resize(bits.len().max(bit + 1), LOW);
                    bits[bit] = outputs
                        .remove(&index.parse()?)
                        .context("a port is named twice")?;
                }
                _ => {}
            }
        }
        let unmutated = gates.with_low(|it| inputs.get(&it).is_some_and(|it| it.0 == CHOICE));
        let mut registers = BTreeMap::<String, BTreeMap<usize, usize>>::new();
        for line in wires.lines() {
            if let ["wire", literal, bit, name] = Vec::from_iter(line.split(' '))[..] {
                let literal: Literal = literal.parse()?;
                let node = unmutated[literal / 2] / 2;
                if matches!(gates.nodes[node], Node::FlipFlop(_)) && !name.contains('.') {
                    let bits = registers.entry(name.into()).or_default();
                    bits.insert(bit.parse()?, node);
                }
            }
        }
        Ok(Core {
            gates,
            outputs: outputs.into_values().collect(),
            inputs,
            ports,
            registers,
            first_ones: first_ones(rtlil)?,
        })
    }

    pub fn port(&self, memory: &str, port: &str) -> &[Literal] {
        self.ports
            .get(&format!("{memory}.{port}"))
            .map_or(&[], |it| it)
    }

    pub fn writable_memories(&self) -> impl Iterator<Item = &str> {
        self.ports.keys().filter_map(|it| it.strip_suffix(".WR_EN"))
    }

    /// Whether that bit of every word is low at power-on.
    pub fn starts_low(&self, memory: &str, bit: usize) -> bool {
        (self.first_ones.get(memory)).is_some_and(|it| !it.contains(&bit))
    }

    /// A register's bits, lowest first; none if the core has no such register.
    pub fn register(&self, name: &str) -> Vec<Literal> {
        let bits = self.registers.get(name).into_iter().flatten();
        bits.map(|it| 2 * it.1).collect()
    }

    /// The flip-flops of the registers with such a name.
    pub fn flip_flops(&self, is_wanted: impl Fn(&str) -> bool) -> impl Iterator<Item = usize> {
        let registers = self.registers.iter().filter(move |it| is_wanted(it.0));
        registers.flat_map(|it| it.1.values().copied())
    }

    /// A flip-flop, and the others of its register.
    pub fn register_of(&self, node: usize) -> Vec<usize> {
        let registers = self
            .registers
            .values()
            .map(|it| Vec::from_iter(it.values().copied()));
        let own = registers
            .filter(|it| it.contains(&node))
            .max_by_key(Vec::len);
        own.unwrap_or(vec![node])
    }

    /// The high bits of the counters whose flip-flops are all sound. A window's count keeps one
    /// more low bit, to outlast its opening beats.
    pub fn high_bits(&self, is_sound: impl Fn(usize) -> bool) -> impl Iterator<Item = usize> {
        let sound = self
            .registers
            .iter()
            .filter(move |it| it.1.values().all(|&it| is_sound(it)));
        sound.flat_map(|(name, bits)| {
            let first = match name.as_str() {
                "sequencer_windows_cycle" => LOW_BITS + 1,
                _ if bits.len() > WIDEST_REGISTER && !name.ends_with("_data") => LOW_BITS,
                _ => usize::MAX,
            };
            bits.range(first..).map(|it| *it.1)
        })
    }
}

/// A memory has lines like `parameter \INIT 6'010x11`, and later `parameter \WIDTH 3`.
fn first_ones(rtlil: &str) -> Result<HashMap<String, HashSet<usize>>> {
    let (mut memories, mut name, mut words) = (HashMap::new(), None, "");
    for line in rtlil.lines() {
        match Vec::from_iter(line.split_whitespace())[..] {
            ["cell", kind, cell] => name = cell.strip_prefix('\\').filter(|_| kind == "$mem_v2"),
            ["parameter", "\\INIT", value] => words = value,
            ["parameter", "\\WIDTH", width] => {
                // Yosys writes 32 bits as a decimal number.
                if let Some((name, (_, bits))) = name.zip(words.split_once('\'')) {
                    let width: usize = width.parse()?;
                    let ones = bits.bytes().rev().enumerate().filter(|it| it.1 != b'0');
                    memories.insert(name.into(), ones.map(|it| it.0 % width).collect());
                }
            }
            _ => {}
        }
    }
    Ok(memories)
}
