//! The delays of a routed design, from the SDF file that nextpnr writes, one statement a line.

use anyhow::{Context, Result, ensure};
use std::collections::HashMap;

/// A delay, or the difference of two, in picoseconds.
pub(super) type Ps = i64;

/// The shortest and the longest of some paths, in the slow corner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Span {
    pub least: Ps,
    pub most: Ps,
}

impl Span {
    pub fn union(self, other: Span) -> Span {
        Span {
            least: self.least.min(other.least),
            most: self.most.max(other.most),
        }
    }

    pub fn then(self, other: Span) -> Span {
        Span {
            least: self.least + other.least,
            most: self.most + other.most,
        }
    }
}

/// A flip-flop's input and its clock. Nodes are named `cell/port`.
pub(super) struct Check {
    pub data: String,
    pub clock: String,
    pub setup: Ps,
    pub hold: Ps,
}

#[derive(Default)]
pub(super) struct Graph {
    arcs: HashMap<String, Vec<(String, Span)>>,
    pub checks: Vec<Check>,
}

/// The delay from some nodes to each node that they reach.
pub(super) type Arrivals<'a> = HashMap<&'a str, Span>;

pub(super) fn is_clock(node: &str) -> bool {
    node.ends_with("CLK")
}

impl Graph {
    pub fn parse(sdf: &str) -> Result<Graph> {
        ensure!(
            sdf.contains("(TIMESCALE 1ps)"),
            "nextpnr's SDF file does not count in picoseconds"
        );
        let (mut graph, mut cell) = (Graph::default(), String::new());
        for line in sdf.lines() {
            let plain = line.replace('\\', "");
            let words: Vec<&str> = plain
                .split_whitespace()
                .map(|word| word.trim_matches(['(', ')']))
                .collect();
            let figures = |triples: &[&str]| {
                let figures = triples
                    .iter()
                    .flat_map(|it| it.split(':'))
                    .map(|it| it.parse::<f64>().ok());
                let spans: Option<Vec<Span>> = figures
                    .map(|ps| {
                        ps.map(|ps| Span {
                            least: ps as Ps,
                            most: ps as Ps,
                        })
                    })
                    .collect();
                let span = spans.and_then(|spans| spans.into_iter().reduce(Span::union));
                span.with_context(|| format!("cannot read this line of nextpnr's SDF file: {line}"))
            };
            let node = |port: &str| format!("{cell}/{port}");
            match words[..] {
                ["INSTANCE", name] => cell = name.into(),
                ["INTERCONNECT", from, to, ref delays @ ..] => {
                    graph.add(from.into(), to.into(), figures(delays)?)
                }
                ["IOPATH", from, to, ref delays @ ..] => {
                    graph.add(node(from), node(to), figures(delays)?)
                }
                ["SETUPHOLD", _, data, _, clock, setup, hold] => graph.checks.push(Check {
                    data: node(data),
                    clock: node(clock),
                    setup: figures(&[setup])?.most,
                    hold: figures(&[hold])?.most,
                }),
                _ => {}
            }
        }
        Ok(graph)
    }

    fn add(&mut self, from: String, to: String, delay: Span) {
        self.arcs.entry(from).or_default().push((to, delay));
    }

    /// Follows every path from `starts`, but does not go on from a node at which `ends` holds.
    /// The logic must have no loop, which nextpnr has checked.
    pub fn arrivals<'a>(
        &'a self,
        starts: &'a [String],
        ends: impl Fn(&str) -> bool,
    ) -> Arrivals<'a> {
        let mut open: Vec<&str> = starts.iter().map(String::as_str).collect();
        let mut arrivals: Arrivals = open.iter().map(|&start| (start, Span::default())).collect();
        while let Some(node) = open.pop() {
            let here = arrivals[node];
            for (next, delay) in self
                .arcs
                .get(node)
                .into_iter()
                .flatten()
                .filter(|_| !ends(node))
            {
                let (known, span) = (arrivals.get(next.as_str()).copied(), here.then(*delay));
                let widened = known.map_or(span, |known| known.union(span));
                if known != Some(widened) {
                    arrivals.insert(next, widened);
                    open.push(next);
                }
            }
        }
        arrivals
    }
}
