//! Logic as AND gates, inverters and flip-flops: read from Yosys, built, simulated, and written for ABC.

use anyhow::{Context, Result};
use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;

/// Twice a node's index, and one more if it is inverted. Node 0 is always low.
pub type Literal = usize;
pub const LOW: Literal = 0;
pub const HIGH: Literal = 1;

#[derive(Clone, Copy)]
pub enum Node {
    Low,
    Input,
    /// With its next value. It starts low.
    FlipFlop(Literal),
    And(Literal, Literal),
}

pub struct Gates {
    pub nodes: Vec<Node>,
    known: HashMap<(Literal, Literal), Literal>,
}

impl Gates {
    pub fn new() -> Gates {
        Gates {
            nodes: vec![Node::Low],
            known: HashMap::new(),
        }
    }

    /// From AIGER's text form. Returns its inputs and outputs too.
    pub fn parse(text: &str) -> Result<(Gates, [Vec<Literal>; 2])> {
        let numbers = |line: &str| Vec::<usize>::from_iter(line.split(' ').flat_map(str::parse));
        let mut lines = text.lines().map(numbers);
        let head = lines.next().and_then(|it| it.first_chunk().copied());
        let [last, inputs, flip_flops, outputs, ands] = head.context("Yosys wrote no AIGER")?;
        let mut take = |count: usize| Vec::from_iter(lines.by_ref().take(count));
        let [inputs, flip_flops, outputs, ands] =
            [inputs, flip_flops, outputs, ands].map(&mut take);
        let mut gates = Gates::new();
        gates.nodes.resize(last + 1, Node::Input);
        for line in &flip_flops {
            gates.nodes[line[0] / 2] = Node::FlipFlop(line[1]);
        }
        for line in ands {
            gates.nodes[line[0] / 2] = Node::And(line[1], line[2]);
        }
        Ok((gates, [inputs.concat(), outputs.concat()]))
    }

    pub fn add(&mut self, node: Node) -> Literal {
        self.nodes.push(node);
        2 * (self.nodes.len() - 1)
    }

    /// Equal logic becomes one gate, so two copies of a design differ only where they must.
    pub fn and(&mut self, one: Literal, other: Literal) -> Literal {
        match (one.min(other), one.max(other)) {
            (LOW, _) => LOW,
            (HIGH, other) => other,
            (one, other) if one == other => one,
            (one, other) if one == other ^ 1 => LOW,
            pair => self.known.get(&pair).copied().unwrap_or_else(|| {
                let gate = self.add(Node::And(pair.0, pair.1));
                self.known.insert(pair, gate);
                gate
            }),
        }
    }

    pub fn or(&mut self, one: Literal, other: Literal) -> Literal {
        self.and(one ^ 1, other ^ 1) ^ 1
    }

    pub fn choose(&mut self, test: Literal, then: Literal, otherwise: Literal) -> Literal {
        let (then, otherwise) = (self.and(test, then), self.and(test ^ 1, otherwise));
        self.or(then, otherwise)
    }

    pub fn xor(&mut self, one: Literal, other: Literal) -> Literal {
        self.choose(one, other ^ 1, other)
    }

    pub fn flip_flops(&self) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(|&it| matches!(self.nodes[it], Node::FlipFlop(_)))
    }

    /// What each node comes to while these inputs are low: a constant, an earlier node, or itself.
    pub fn with_low(&self, is_low: impl Fn(usize) -> bool) -> Vec<Literal> {
        let mut plain = Vec::<Literal>::new();
        for (index, &node) in self.nodes.iter().enumerate() {
            plain.push(match node {
                Node::Input if is_low(index) => LOW,
                Node::And(one, other) => match [one, other].map(|it| plain[it / 2] ^ it & 1) {
                    [LOW, _] | [_, LOW] => LOW,
                    [HIGH, other] | [other, HIGH] => other,
                    _ => 2 * index,
                },
                _ => 2 * index,
            });
        }
        plain
    }

    /// Which of `watched` are ever high, in 64 runs of random inputs. Each gate must follow its inputs.
    /// In three runs of four, the inputs that have a `usual` level keep it.
    pub fn ever_high(
        &self,
        watched: &[Literal],
        usual: &HashMap<usize, bool>,
        cycles: usize,
    ) -> Vec<bool> {
        /// In most runs an input stands still for about this long, so that resets end and frames pass.
        const STEADY_CYCLES: usize = 512;
        const UNUSUAL_RUNS: u64 = 0xFFFF;
        let usual = Vec::from_iter((0..self.nodes.len()).map(|it| usual.get(&it).copied()));
        let mut rng = fastrand::Rng::with_seed(1);
        let mut some_runs =
            |halvings: usize| (0..halvings).fold(u64::MAX, |all, _| all & rng.u64(..));
        let restless = Vec::from_iter(self.nodes.iter().map(|_| some_runs(2)));
        let (mut now, mut seen) = (vec![0u64; self.nodes.len()], vec![false; watched.len()]);
        let mut before = now.clone();
        let value = |all: &[u64], it: Literal| all[it / 2] ^ (it as u64 & 1).wrapping_neg();
        for cycle in 0..cycles {
            for (index, &node) in self.nodes.iter().enumerate() {
                now[index] = match node {
                    Node::And(one, other) => value(&now, one) & value(&now, other),
                    Node::FlipFlop(next) if cycle > 0 => value(&before, next),
                    Node::Input if cycle == 0 => some_runs(1),
                    Node::Input if cycle % STEADY_CYCLES == 0 => before[index] ^ some_runs(3),
                    Node::Input => before[index] ^ some_runs(1) & restless[index],
                    _ => 0,
                };
                match usual[index] {
                    Some(true) => now[index] |= !UNUSUAL_RUNS,
                    Some(false) => now[index] &= UNUSUAL_RUNS,
                    None => {}
                }
            }
            for (seen, &it) in seen.iter_mut().zip(watched) {
                *seen |= value(&now, it) != 0;
            }
            std::mem::swap(&mut now, &mut before);
        }
        seen
    }

    /// The nodes that `signals` are made from. A flip-flop that is not kept becomes an input;
    /// `keeps` is given its node, and the number of flip-flops between it and the signals.
    pub fn cone(&self, signals: &[Literal], keeps: impl Fn(usize, usize) -> bool) -> Cone {
        let (mut cone, mut next) = (BTreeMap::new(), signals.to_vec());
        for distance in 0..self.nodes.len() {
            let mut open = std::mem::take(&mut next);
            while let Some(index) = open.pop().map(|it| it / 2) {
                let node = match self.nodes[index] {
                    _ if cone.contains_key(&index) => continue,
                    Node::FlipFlop(_) if !keeps(index, distance) => Node::Input,
                    node => node,
                };
                match node {
                    Node::And(one, other) => open.extend([one, other]),
                    Node::FlipFlop(value) => next.push(value),
                    _ => {}
                }
                cone.insert(index, node);
            }
        }
        Cone(cone)
    }
}

/// A part of the gates. What comes from the rest may do anything.
pub struct Cone(BTreeMap<usize, Node>);

impl Cone {
    pub fn blif(&self, outputs: &[Literal]) -> String {
        // ABC refuses a design without inputs.
        let (mut ports, mut body) = (String::from(".inputs spare\n"), String::from(".names n0\n"));
        let copy =
            |it: Literal, name: &str| format!(".names n{} {name}\n{} 1\n", it / 2, 1 - it % 2);
        for (index, &node) in &self.0 {
            let _ = match node {
                Node::Low => Ok(()),
                Node::Input => writeln!(ports, ".inputs n{index}"),
                Node::FlipFlop(next) => writeln!(
                    body,
                    "{}.latch d{index} n{index} 0",
                    copy(next, &format!("d{index}"))
                ),
                Node::And(one, other) => writeln!(
                    body,
                    ".names n{} n{} n{index}\n{}{} 1",
                    one / 2,
                    other / 2,
                    1 - one % 2,
                    1 - other % 2
                ),
            };
        }
        for (index, &output) in outputs.iter().enumerate() {
            ports += &format!(".outputs o{index}\n");
            body += &copy(output, &format!("o{index}"));
        }
        format!(".model miter\n{ports}{body}.end\n")
    }
}
