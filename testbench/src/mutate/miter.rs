//! A core beside its mutant, with a signal for each way in which they can differ.
//!
//! The large memories and the flip-flops that strobes clock are left out. Anything may come out of
//! them, but the same for both copies, while they read one address and have written the same. So
//! a harmless mutation may seem to do harm, but a harmful one never seems harmless.

use super::gates::{Gates, HIGH, LOW, Literal, Node};
use anyhow::{Context, Result};
use std::collections::{BTreeMap, HashMap, HashSet};
use vfd_spec::ports::{CFG_FAST, JUMPERS};

/// The input whose value turns a mutation on.
pub const CHOICE: &str = "mutant";

const LOW_BITS: usize = 4;
const MEMORY_INPUTS: [&str; 4] = [".RD_ADDR", ".WR_ADDR", ".WR_DATA", ".WR_EN"];

/// A core with all of its mutations.
pub struct Core {
    gates: Gates,
    /// All that must be the same in both copies, always.
    outputs: Vec<Literal>,
    /// What goes into the memories, lowest bit first.
    ports: BTreeMap<String, Vec<Literal>>,
    /// The name and the bit of each input, by its node.
    inputs: HashMap<usize, (String, usize)>,
    /// The flip-flops above the `LOW_BITS` of their register.
    high_bits: HashSet<usize>,
}

/// Something that holds a bit from one cycle to the next.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum State {
    FlipFlop(usize),
    /// One bit of every word of a memory.
    Lane(String, usize),
}

impl Core {
    /// From Yosys's `write_aiger -ascii -symbols`.
    pub fn parse(aiger: &str) -> Result<Core> {
        let (gates, [input_list, flip_flops, output_list]) = Gates::parse(aiger)?;
        let mut outputs = BTreeMap::from_iter(output_list.into_iter().enumerate());
        let (mut ports, mut inputs) = (BTreeMap::<String, Vec<Literal>>::new(), HashMap::new());
        let mut high_bits = HashSet::new();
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
                ("l", index) if bit.parse::<usize>()? >= LOW_BITS => {
                    high_bits.insert(flip_flops[index.parse::<usize>()?] / 2);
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
        let outputs = outputs.into_values().collect();
        Ok(Core {
            gates,
            outputs,
            ports,
            inputs,
            high_bits,
        })
    }

    fn port(&self, memory: &str, port: &str) -> &[Literal] {
        self.ports
            .get(&format!("{memory}.{port}"))
            .map_or(&[], |it| it)
    }

    fn writable_memories(&self) -> impl Iterator<Item = &str> {
        self.ports.keys().filter_map(|it| it.strip_suffix(".WR_EN"))
    }
}

const ORIGINAL: usize = 0;
const MUTANT: usize = 1;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Start {
    PowerOn,
    /// As at power-on, but the high bits of every register may be anything. That only adds
    /// behaviours, and it spares ABC from counting its way up to them.
    AnyCount,
}

pub struct Miter<'a> {
    pub gates: Gates,
    /// Each is high when the copies differ: in the next value of a state, or else at an output.
    pub differences: Vec<(Option<State>, Literal)>,
    core: &'a Core,
    mutation: u32,
    start: Start,
    pub is_apart: &'a dyn Fn(&State) -> bool,
    /// By copy and node. The mutant's hold only whether it differs, which ABC reasons about far better.
    flip_flops: HashMap<(usize, usize), Literal>,
    copies: [Vec<Option<Literal>>; 2],
    /// Low in the first cycle alone.
    started: Literal,
    /// High once the copies have written a lane differently.
    spoilt: HashMap<State, Literal>,
}

impl<'a> Miter<'a> {
    /// The mutant has its own copy of the states that are apart, and shares the rest. That is
    /// true to it for as long as no shared state differs.
    pub fn new(
        core: &'a Core,
        mutation: u32,
        start: Start,
        is_apart: &'a dyn Fn(&State) -> bool,
    ) -> Miter<'a> {
        let mut gates = Gates::new();
        let mut miter = Miter {
            started: gates.add(Node::FlipFlop(HIGH)),
            gates,
            differences: Vec::new(),
            core,
            mutation,
            start,
            is_apart,
            flip_flops: HashMap::new(),

            copies: [(); 2].map(|()| vec![None; core.gates.nodes.len()]),
            spoilt: HashMap::new(),
        };
        miter.compare_flip_flops();
        core.writable_memories()
            .for_each(|it| miter.compare_writes(it));
        let differ = miter.differ(&core.outputs);
        miter.differences.push((None, differ));
        miter
    }

    fn compare_flip_flops(&mut self) {
        for (index, &node) in self.core.gates.nodes.iter().enumerate() {
            if let Node::FlipFlop(next) = node {
                let differs = self.differ(&[next]);
                for (copy, next) in [(ORIGINAL, self.of(ORIGINAL, next)), (MUTANT, differs)] {
                    self.of(copy, 2 * index);
                    if let Some(own) = self.flip_flops.get(&(copy, index)) {
                        self.gates.nodes[own / 2] = Node::FlipFlop(next);
                    }
                }
                self.differences
                    .push((Some(State::FlipFlop(index)), differs));
            }
        }
    }

    fn compare_writes(&mut self, memory: &str) {
        let core = self.core;
        let address = self.differ(core.port(memory, "WR_ADDR"));
        let lanes = core
            .port(memory, "WR_EN")
            .iter()
            .zip(core.port(memory, "WR_DATA"));
        for (bit, (&enable, &data)) in lanes.enumerate() {
            let (writes, enable, data) = (
                self.of(ORIGINAL, enable),
                self.differ(&[enable]),
                self.differ(&[data]),
            );
            let word = self.gates.or(address, data);
            let written = self.gates.and(writes, word);
            let (differs, lane) = (
                self.gates.or(enable, written),
                State::Lane(memory.into(), bit),
            );
            let spoilt = self.spoilt(&lane);
            if spoilt != LOW {
                self.gates.nodes[spoilt / 2] = Node::FlipFlop(self.gates.or(spoilt, differs));
            }
            self.differences.push((Some(lane), differs));
        }
    }

    fn spoilt(&mut self, lane: &State) -> Literal {
        if !(self.is_apart)(lane) {
            return LOW;
        }
        *self
            .spoilt
            .entry(lane.clone())
            .or_insert_with(|| self.gates.add(Node::FlipFlop(LOW)))
    }

    fn differ(&mut self, bits: &[Literal]) -> Literal {
        bits.iter().fold(LOW, |any, &bit| {
            let (original, mutant) = (self.of(ORIGINAL, bit), self.of(MUTANT, bit));
            let differs = self.gates.xor(original, mutant);
            self.gates.or(any, differs)
        })
    }

    /// One of the core's signals, in one of the copies.
    fn of(&mut self, copy: usize, literal: Literal) -> Literal {
        let index = literal / 2;
        let built =
            self.copies[copy][index].unwrap_or_else(|| match self.core.gates.nodes[index] {
                Node::Low => LOW,
                Node::Input => self.input(copy, index),
                Node::FlipFlop(_)
                    if copy == MUTANT && !(self.is_apart)(&State::FlipFlop(index)) =>
                {
                    self.of(ORIGINAL, 2 * index)
                }
                Node::FlipFlop(_) => self.flip_flop(copy, index),
                Node::And(one, other) => {
                    let (one, other) = (self.of(copy, one), self.of(copy, other));
                    self.gates.and(one, other)
                }
            });
        self.copies[copy][index] = Some(built);
        built ^ literal & 1
    }

    fn flip_flop(&mut self, copy: usize, index: usize) -> Literal {
        let own = self.gates.add(Node::FlipFlop(LOW));
        self.flip_flops.insert((copy, index), own);
        if copy == MUTANT {
            let original = self.of(ORIGINAL, 2 * index);
            return self.gates.xor(original, own);
        }
        if self.start == Start::PowerOn || !self.core.high_bits.contains(&index) {
            return own;
        }
        let first = self.gates.add(Node::Input);
        self.gates.choose(self.started, own, first)
    }

    fn input(&mut self, copy: usize, index: usize) -> Literal {
        let core = self.core;
        let (name, bit) = core
            .inputs
            .get(&index)
            .map_or(("", 0), |it| (it.0.as_str(), it.1));
        if name == CHOICE {
            return usize::from(copy == MUTANT && self.mutation >> bit & 1 == 1);
        }
        if copy == ORIGINAL {
            let free = self.gates.add(Node::Input);
            let is_fixed = name != CFG_FAST.name && JUMPERS.iter().any(|it| it.name == name);
            return if is_fixed {
                self.fixed_at_power_on(free)
            } else {
                free
            };
        }
        let same = self.of(ORIGINAL, 2 * index);
        let Some(memory) = name.strip_suffix(".RD_DATA") else {
            return same;
        };
        let mut strays = self.differ(core.port(memory, "RD_ADDR"));
        if !core.port(memory, "WR_EN").is_empty() {
            let spoilt = self.spoilt(&State::Lane(memory.into(), bit));
            strays = self.gates.or(strays, spoilt);
        }
        let any = self.gates.add(Node::Input);
        self.gates.choose(strays, any, same)
    }

    fn fixed_at_power_on(&mut self, free: Literal) -> Literal {
        let kept = self.gates.add(Node::FlipFlop(LOW));
        let level = self.gates.choose(self.started, kept, free);
        self.gates.nodes[kept / 2] = Node::FlipFlop(level);
        level
    }
}
