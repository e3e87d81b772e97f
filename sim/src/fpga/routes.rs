//! The routed design that nextpnr writes, as a graph of wires and the delays between them.
//!
//! nextpnr's own delays will not do. They are the larger of rise and fall, and they ignore which
//! input of a look-up table the router really used. So this follows every switch on every route.

use super::fabric::{Corner, Delay, Edge, Fabric, PAD_ENABLE, PAD_IN, PAD_OUT, Ps, Span};
use anyhow::{Context, Result};
use serde::Deserialize;
use std::collections::{HashMap, HashSet};

#[derive(Deserialize)]
struct File {
    modules: HashMap<String, Routed>,
}

#[derive(Deserialize)]
pub(super) struct Routed {
    cells: HashMap<String, Cell>,
    netnames: HashMap<String, Net>,
}

#[derive(Deserialize)]
struct Cell {
    #[serde(rename = "type")]
    kind: String,
    parameters: HashMap<String, String>,
    attributes: HashMap<String, String>,
    connections: HashMap<String, Vec<u64>>,
}

#[derive(Deserialize)]
struct Net {
    bits: Vec<u64>,
    attributes: HashMap<String, String>,
}

impl Routed {
    pub fn parse(json: &str) -> Result<Routed> {
        let file: File = serde_json::from_str(json)?;
        file.modules
            .into_values()
            .next()
            .context("it has no module")
    }
}

impl Cell {
    fn is_set(&self, flag: &str) -> bool {
        self.parameters.get(flag).is_some_and(|it| it.contains('1'))
    }

    fn net(&self, port: &str) -> Option<u64> {
        self.connections.get(port)?.first().copied()
    }

    /// Which ways the look-up table's output can move when an input rises.
    fn answers_to(&self, input: usize) -> Result<Vec<Edge>> {
        let table = u16::from_str_radix(self.parameters.get("LUT_INIT").map_or("", |it| it), 2)?;
        let rows = (0..16).filter(|row| row >> input & 1 == 0);
        let moves =
            Vec::from_iter(rows.map(|row| [row, row | 1 << input].map(|it| table >> it & 1)));
        let ways = [(Edge::Rise, [0, 1]), (Edge::Fall, [1, 0])].into_iter();
        Ok(ways
            .filter(|it| moves.contains(&it.1))
            .map(|it| it.0)
            .collect())
    }
}

/// A wire, such as `X3/Y7/lutff_2:out`, and the way that it moves.
/// The pins of a pad cell count as wires too: `d_pad[3]/in`, `/out` and `/enable`.
pub(super) type Event = (String, Edge);

/// When each event comes.
pub(super) type Arrivals = HashMap<Event, Span>;

pub(super) struct FlipFlop {
    pub clock: Event,
    /// Its data, enable and reset wires, each with its setup time.
    pub inputs: Vec<(String, Ps)>,
    pub output: String,
    pub clock_to_output: Span,
}

/// The logic between pads and flip-flops, in one corner.
pub(super) struct Graph {
    fabric: &'static Fabric,
    corner: Corner,
    arcs: HashMap<Event, Vec<(Event, Span)>>,
    /// The wire that each logic cell drives.
    outputs: HashMap<String, String>,
    pub flip_flops: Vec<FlipFlop>,
    /// Wires that enter a carry chain or a block RAM, whose delays are not known here.
    pub untimed: HashSet<String>,
}

/// The wires on either side of a switch that is named `X6/Y0/3.0.span4_horz_r_2.->.6.0.local_g0_6`.
fn ends_of(switch: &str) -> Option<[String; 2]> {
    let wire = |text: &str| match text.splitn(3, '.').collect::<Vec<_>>()[..] {
        [x, y, name] => Some(format!("X{x}/Y{y}/{name}")),
        _ => None,
    };
    let (from, to) = switch.rsplit('/').next()?.split_once(".->.")?;
    Some([wire(from)?, wire(to)?])
}

/// A wire's name without its tile, or the cell in that tile.
fn kind_of(wire: &str) -> &str {
    wire.rsplit(['/', ':']).next().unwrap_or(wire)
}

/// How many tiles a wire spans, if it is a long one.
fn reach(kind: &str) -> Option<u32> {
    let name = kind.split('_').next()?;
    let digits = name.strip_prefix("span").or(name.strip_prefix("sp"))?;
    digits.parse().ok()
}

impl Graph {
    pub fn new(routed: &Routed, fabric: &'static Fabric, corner: Corner) -> Result<Graph> {
        let mut graph = Graph {
            fabric,
            corner,
            arcs: HashMap::new(),
            outputs: HashMap::new(),
            flip_flops: Vec::new(),
            untimed: HashSet::new(),
        };
        let (mut sources, mut real_inputs) = (HashMap::new(), HashMap::new());
        for net in routed.netnames.values() {
            // Each wire is followed by the switch that drives it, and then by a strength.
            let routing = net.attributes.get("ROUTING").map_or("", |it| it);
            for step in Vec::from_iter(routing.split(';')).chunks_exact(3) {
                if step[1].is_empty() {
                    sources.extend(net.bits.first().map(|&net| (net, step[0])));
                    continue;
                }
                let [from, to] = ends_of(step[1])
                    .with_context(|| format!("the switch {} has an unknown form", step[1]))?;
                graph.add_switch(&from, &to);
                let input = kind_of(&from).strip_prefix("in_");
                real_inputs.extend(input.and_then(|it| it.parse().ok()).map(|it| (to, it)));
            }
        }
        for (name, cell) in &routed.cells {
            let place = cell.attributes.get("NEXTPNR_BEL");
            let (tile, site) = (place.and_then(|it| it.rsplit_once('/')))
                .with_context(|| format!("{name} is not placed"))?;
            let index = site.trim_start_matches(char::is_alphabetic);
            match cell.kind.as_str() {
                "ICESTORM_LC" => graph.add_logic_cell(name, cell, (tile, index), &real_inputs)?,
                "SB_IO" => graph.add_pad(name, &format!("{tile}/io_{index}")),
                "SB_GB" => {
                    let net = cell.net("GLOBAL_BUFFER_OUTPUT");
                    if let Some(global) = net.and_then(|it| sources.get(&it)) {
                        let delay = graph.scaled(fabric.onto_global);
                        graph.add(&format!("{tile}/fabout"), global, Edge::Rise, delay);
                    }
                }
                _ => {}
            }
        }
        Ok(graph)
    }

    fn scaled(&self, delay: Delay) -> Delay {
        let scaled = |delay| self.fabric.scaled(delay, self.corner);
        delay.map(|it| Span::new(scaled(it.least), scaled(it.most)))
    }

    /// `answer` is the way that `to` moves when `from` rises.
    fn add(&mut self, from: &str, to: &str, answer: Edge, delay: Delay) {
        for (cause, effect) in [(Edge::Rise, answer), (Edge::Fall, answer.opposite())] {
            let arc = ((to.into(), effect), delay[effect as usize]);
            self.arcs.entry((from.into(), cause)).or_default().push(arc);
        }
    }

    fn add_switch(&mut self, from: &str, to: &str) {
        let (fabric, kind) = (self.fabric, kind_of(to));
        let delay = match (reach(kind_of(from)), reach(kind), kind) {
            (None, Some(4), _) => fabric.onto_span4,
            (None, Some(_), _) => fabric.onto_span12,
            (Some(4), Some(_), _) => fabric.span4,
            (Some(_), Some(4), _) => fabric.span12_to_4,
            (Some(_), Some(_), _) => fabric.span12,
            _ if kind.starts_with("local_") => fabric.local,
            _ if kind.starts_with("glb2local") => fabric.off_global,
            (.., "clk") => fabric.clock_input,
            (.., "cen") => fabric.enable_input,
            (.., "s_r") => fabric.reset_input,
            (.., "in_0" | "in_1" | "in_2" | "in_3" | "D_OUT_0" | "OUT_ENB" | "fabout") => {
                fabric.input
            }
            // The router's choice of an input is no switch in the chip.
            _ if kind.ends_with("_lut") => Delay::default(),
            // A route can pass through a spare look-up table.
            (.., "out") => Edge::BOTH.map(|edge| {
                let [slowest, .., fastest] = fabric.table.map(|it| it[edge as usize]);
                slowest.union(fastest)
            }),
            _ => {
                self.untimed.insert(from.into());
                return;
            }
        };
        self.add(from, to, Edge::Rise, self.scaled(delay));
    }

    fn add_pad(&mut self, name: &str, site: &str) {
        let fabric = self.fabric;
        let arcs = [
            (
                format!("{name}/in"),
                format!("{site}:D_IN_0"),
                PAD_IN,
                fabric.io_in,
            ),
            (
                format!("{site}:D_OUT_0"),
                format!("{name}/out"),
                PAD_OUT,
                fabric.io_out,
            ),
            (
                format!("{site}:OUT_ENB"),
                format!("{name}/enable"),
                PAD_ENABLE,
                fabric.io_enable,
            ),
        ];
        for (from, to, pad, logic) in arcs {
            let logic = self.scaled(logic);
            self.add(
                &from,
                &to,
                Edge::Rise,
                [0, 1].map(|it| pad[it].then(logic[it])),
            );
        }
    }

    fn add_logic_cell(
        &mut self,
        name: &str,
        cell: &Cell,
        (tile, index): (&str, &str),
        real_inputs: &HashMap<String, usize>,
    ) -> Result<()> {
        let (fabric, corner) = (self.fabric, self.corner);
        let output = format!("{tile}/lutff_{index}:out");
        let mut inputs = Vec::new();
        for input in (0..4).filter(|input| cell.net(&format!("I{input}")).is_some()) {
            let wire = format!("{tile}/lutff_{index}:in_{input}_lut");
            let real = real_inputs
                .get(&wire)
                .filter(|&&it| it < fabric.table.len());
            let &real = real.with_context(|| format!("no route ends at {wire}"))?;
            if cell.is_set("CARRY_ENABLE") {
                self.untimed.insert(wire.clone());
            }
            if cell.is_set("DFF_ENABLE") {
                inputs.push((wire, fabric.scaled(fabric.setup[real], corner)));
            } else {
                for answer in cell.answers_to(input)? {
                    self.add(&wire, &output, answer, self.scaled(fabric.table[real]));
                }
            }
        }
        if cell.is_set("DFF_ENABLE") {
            let shared = |wire| format!("{tile}/lutff_global:{wire}");
            let reset_setup = fabric.scaled(fabric.reset_setup, corner);
            inputs.extend(cell.net("CEN").map(|_| (shared("cen"), 0)));
            inputs.extend(cell.net("SR").map(|_| (shared("s_r"), reset_setup)));
            self.flip_flops.push(FlipFlop {
                clock: (
                    shared("clk"),
                    Edge::BOTH[usize::from(cell.is_set("NEG_CLK"))],
                ),
                inputs,
                output: output.clone(),
                clock_to_output: self.scaled(fabric.clock_to_output)[0],
            });
        }
        self.outputs.insert(name.into(), output);
        Ok(())
    }

    /// The wire that one of the top's own look-up tables drives.
    pub fn output_of(&self, instance: &str) -> Result<&str> {
        let wire = self.outputs.get(&format!("{instance}_LC"));
        wire.map(String::as_str)
            .with_context(|| format!("it has no cell {instance}"))
    }

    /// Follows every path from `starts` as far as a pad or a flip-flop, but not past a `barrier`.
    /// The logic must have no loop, which nextpnr has checked.
    pub fn arrivals(&self, starts: Arrivals, barriers: &[&str]) -> Arrivals {
        let (mut open, mut arrivals) = (Vec::from_iter(starts.keys().cloned()), starts);
        while let Some(event) = open.pop() {
            let here = arrivals[&event];
            let arcs = self.arcs.get(&event);
            let arcs = arcs.filter(|_| !barriers.contains(&event.0.as_str()));
            for (next, delay) in arcs.into_iter().flatten() {
                let (known, span) = (arrivals.get(next).copied(), here.then(*delay));
                let widened = known.map_or(span, |known| known.union(span));
                if known != Some(widened) {
                    arrivals.insert(next.clone(), widened);
                    open.push(next.clone());
                }
            }
        }
        arrivals
    }
}
