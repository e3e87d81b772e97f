//! A core beside its mutant, with a signal for each way in which they can differ.
//!
//! The large memories and the flip-flops that strobes clock are left out. Anything may come out of
//! them, but the same for both copies, while they read one address and have written the same. So
//! a harmless mutation may seem to do harm, but a harmful one never seems harmless.

use super::core::{CHOICE, Core};
use super::facts::Fact;
use super::gates::{Gates, HIGH, LOW, Literal, Node};
use std::collections::{HashMap, HashSet};
use vfd_spec::ports::{CFG_FAST, JUMPERS};

/// Something that holds a bit from one cycle to the next.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum State {
    FlipFlop(usize),
    /// One bit of every word of a memory.
    Lane(String, usize),
}

const ORIGINAL: usize = 0;
const MUTANT: usize = 1;

pub struct Miter<'a> {
    pub gates: Gates,
    /// Each is high when the copies differ: in the next value of a state, or else at an output.
    pub differences: Vec<(Option<State>, Literal)>,
    core: &'a Core,
    mutation: u32,
    facts: &'a [Fact],
    is_apart: &'a dyn Fn(&State) -> bool,
    /// By copy and node. The mutant's hold only whether it differs, which ABC reasons about far better.
    flip_flops: HashMap<(usize, usize), Literal>,
    copies: [Vec<Option<Literal>>; 2],
    /// The node and the name of each of the original's inputs.
    free_inputs: Vec<(usize, &'a str)>,
    /// Low in the first cycle alone.
    started: Literal,
    /// High once the copies have written a lane differently.
    spoilt: HashMap<State, Literal>,
    /// High once the original has written a one to a lane that starts low.
    used: HashMap<State, Literal>,
}

impl<'a> Miter<'a> {
    /// The mutant has its own copy of the states that are apart, and shares the rest. That is
    /// true to it for as long as no shared state differs.
    pub fn new(
        core: &'a Core,
        mutation: u32,
        facts: &'a [Fact],
        is_apart: &'a dyn Fn(&State) -> bool,
    ) -> Miter<'a> {
        let mut gates = Gates::new();
        let mut miter = Miter {
            started: gates.add(Node::FlipFlop(HIGH)),
            gates,
            differences: Vec::new(),
            core,
            mutation,
            facts,
            is_apart,
            flip_flops: HashMap::new(),

            copies: [(); 2].map(|()| vec![None; core.gates.nodes.len()]),
            spoilt: HashMap::new(),
            used: HashMap::new(),
            free_inputs: Vec::new(),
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
            let used = self.used(memory, bit);
            if used != HIGH {
                let (writes, one) = (self.of(ORIGINAL, enable), self.of(ORIGINAL, data));
                let writes_one = self.gates.and(writes, one);
                self.gates.nodes[used / 2] = Node::FlipFlop(self.gates.or(used, writes_one));
            }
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

    fn used(&mut self, memory: &str, bit: usize) -> Literal {
        if !self.core.starts_low(memory, bit) {
            return HIGH;
        }
        *(self.used.entry(State::Lane(memory.into(), bit)))
            .or_insert_with(|| self.gates.add(Node::FlipFlop(LOW)))
    }

    /// The nodes of the original's flip-flops among these of the core.
    pub fn originals(&self, flip_flops: impl Iterator<Item = usize>) -> HashSet<usize> {
        flip_flops
            .map(|it| self.flip_flops[&(ORIGINAL, it)] / 2)
            .collect()
    }

    /// The inputs whose other level keeps a core from taking the host's commands, by node.
    pub fn usual_levels(&self) -> HashMap<usize, bool> {
        let usual = [
            ("reset_n", true),
            (CFG_FAST.name, true),
            ("cfg_self_test", false),
        ];
        let level = |name: &str| usual.iter().find(|it| it.0 == name).map(|it| it.1);
        (self.free_inputs.iter())
            .filter_map(|&(node, name)| Some((node, level(name)?)))
            .collect()
    }

    /// One of the core's signals, in the original.
    pub fn original(&mut self, literal: Literal) -> Literal {
        self.of(ORIGINAL, literal)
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
        // This changes nothing, as the fact is true. But it still holds when the counters are left out.
        let Some(fact) = self.facts.iter().find(|it| it.holds / 2 == index) else {
            return own;
        };
        let (whenever, inverted) = (self.of(ORIGINAL, fact.whenever), fact.holds & 1);
        self.gates.or(own ^ inverted, whenever) ^ inverted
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
            self.free_inputs.push((free / 2, name));
            if let Some(memory) = name.strip_suffix(".RD_DATA") {
                let used = self.used(memory, bit);
                return self.gates.and(free, used);
            }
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
