//! A second opinion on the delays. icetime decodes the routes from the chip's configuration bits
//! into a netlist of timing cells, and IceStorm's own tables give each cell's rise and fall.

use crate::fpga::fabric::{Corner, Edge, Fabric, Ps, Span};
use crate::fpga::routes::{Arrivals, Event, Graph, Routed};
use crate::tools;
use std::collections::HashMap;
use std::fs;
use std::path::Path;
use std::process::Command;
use vfd_rtl::board::Top;

const TABLE_FOLDERS: [&str; 3] = [
    "/usr/share/fpga-icestorm/chipdb",
    "/usr/share/icebox",
    "/usr/local/share/icebox",
];
/// Our table is in whole picoseconds, and a path has up to 200 pieces.
const ROUNDING: Ps = 100;
/// We do not count how far a signal goes along a long wire, and so allow for any distance.
fn caution(delay: Ps) -> Ps {
    2_000 + delay / 3
}

/// The rise and fall of each cell type from an input to an output.
fn tables(device: &str, corner: Corner) -> HashMap<[String; 3], [Ps; 2]> {
    let read = |folder: &&str| fs::read_to_string(format!("{folder}/timings_{device}.txt")).ok();
    let text = TABLE_FOLDERS
        .iter()
        .find_map(read)
        .expect("IceStorm's timing tables are needed");
    let (mut cell, mut tables) = ("", HashMap::new());
    for line in text.lines() {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["CELL", name] => cell = name,
            ["IOPATH", from, to, rise, fall] => {
                let column = if corner == Corner::Fast { 0 } else { 2 };
                let delay = |it: &str| {
                    it.split(':')
                        .nth(column)
                        .unwrap()
                        .parse()
                        .map_or(0.0, f64::round)
                };
                tables.insert(
                    [cell, from, to].map(String::from),
                    [rise, fall].map(|it| delay(it) as Ps),
                );
            }
            _ => {}
        }
    }
    tables
}

/// icetime drives only one of a global net's segments, which are named `seg_4_5_glb_netwk_2_7`.
fn whole_net(word: &str) -> &str {
    word.find("glb_netwk").map_or(word, |start| &word[start..])
}

#[derive(Default)]
struct Netlist {
    arcs: HashMap<Event, Vec<(Event, Ps)>>,
    /// Nets of icetime's, each with our name for the same place.
    places: Vec<(String, String)>,
}

impl Netlist {
    fn add(&mut self, from: &str, to: &str, inverts: bool, delay: [Ps; 2]) {
        for cause in Edge::BOTH {
            let effect = if inverts { cause.opposite() } else { cause };
            let arc = ((to.into(), effect), delay[effect as usize]);
            self.arcs.entry((from.into(), cause)).or_default().push(arc);
        }
    }

    fn parse(verilog: &str, tables: &HashMap<[String; 3], [Ps; 2]>) -> Netlist {
        let mut netlist = Netlist::default();
        for statement in verilog.split(';') {
            let words = statement.split(|it: char| it.is_whitespace() || "(),#=".contains(it));
            let words = Vec::from_iter(words.filter(|it| !it.is_empty()).map(whole_net));
            if let ["assign", one, other] = words[..] {
                // These only say that two names are of one wire.
                netlist.add(one, other, false, [0; 2]);
                netlist.add(other, one, false, [0; 2]);
                continue;
            }
            let pairs = words.windows(2).filter(|it| !it[1].starts_with('.'));
            let ports: HashMap<&str, &str> = pairs
                .filter_map(|it| Some((it[0].strip_prefix('.')?, it[1])))
                .collect();
            for ([kind, from, to], &delay) in
                tables.iter().filter(|it| Some(&&*it.0[0]) == words.first())
            {
                let (Some(input), Some(output)) = (ports.get(&**from), ports.get(&**to)) else {
                    continue;
                };
                match (&**kind, from.strip_prefix("in"), &**to) {
                    ("LogicCell40", Some(pin), "lcout") if ports["SEQ_MODE"] == "4'b0000" => {
                        let table =
                            u16::from_str_radix(&ports["LUT_INIT"]["16'b".len()..], 2).unwrap();
                        let (bit, level) =
                            (1 << pin.parse::<u8>().unwrap(), |row: u8| table >> row & 1);
                        let tied = (0..4).filter(|it| ports[&*format!("in{it}")] == "gnd");
                        let low = tied.fold(bit, |low, it| low | 1 << it);
                        for row in
                            (0..16).filter(|&row| row & low == 0 && level(row) != level(row | bit))
                        {
                            netlist.add(input, output, level(row) == 1, delay);
                        }
                    }
                    ("LogicCell40", ..) => {}
                    // A pad is where paths begin and end.
                    ("IO_PAD", _, "PACKAGEPIN") if from == "DIN" => {
                        netlist.add(input, &format!("{output} out"), false, delay)
                    }
                    _ => netlist.add(input, output, false, delay),
                }
            }
            let site = words.iter().find_map(|it| it.strip_prefix("lc40_"));
            if let Some([x, y, z]) = site.map(|it| Vec::from_iter(it.split('_'))).as_deref() {
                let is_logic = ports["SEQ_MODE"] == "4'b0000";
                let places = match is_logic {
                    true => vec![("lcout", format!("{z}:out"))],
                    false => vec![("clk", "global:clk".into()), ("ce", "global:cen".into())],
                };
                for (port, wire) in places {
                    netlist.places.extend(
                        ports
                            .get(port)
                            .map(|net| (net.to_string(), format!("X{x}/Y{y}/lutff_{wire}"))),
                    );
                }
            }
        }
        netlist
    }

    fn arrivals(&self, start: Event) -> Arrivals {
        let (mut arrivals, mut open) = (Arrivals::new(), vec![(start, Span::default())]);
        while let Some((event, span)) = open.pop() {
            let widened = arrivals
                .get(&event)
                .map_or(span, |known| span.union(*known));
            if arrivals.insert(event.clone(), widened) != Some(widened) {
                let arcs = self.arcs.get(&event).into_iter().flatten();
                open.extend(
                    arcs.map(|(next, delay)| {
                        (next.clone(), widened.then(Span::new(*delay, *delay)))
                    }),
                );
            }
        }
        arrivals
    }
}

/// Follows each edge of each host line to every look-up table, clock and output pin that it
/// reaches. Our delay must enclose icetime's, and closely.
pub(super) fn assert_agreement(top: &Top, folder: &Path) {
    let chip = &top.board.chip;
    let mut icetime = Command::new("icetime");
    icetime.args([
        "-d",
        chip.device,
        "-P",
        chip.package,
        "-p",
        "vfd_top.pcf",
        "-o",
        "timed.v",
        "vfd_top.asc",
    ]);
    tools::run(icetime.current_dir(folder)).unwrap();
    let read = |name| fs::read_to_string(folder.join(name)).unwrap();
    let routed = Routed::parse(&read("routed.json")).unwrap();
    let ports = Vec::from_iter(
        top.connections()
            .iter()
            .map(|it| &it.port)
            .filter(|it| *it != "clk"),
    );

    for corner in [Corner::Slow, Corner::Fast] {
        let graph = Graph::new(&routed, Fabric::of(chip), corner).unwrap();
        let mut netlist = Netlist::parse(&read("timed.v"), &tables(chip.device, corner));
        let pins = ports
            .iter()
            .map(|it| (format!("{it} out"), format!("{}/out", Top::pad_cell(it))));
        netlist.places.extend(pins);
        let mut compared = 0;
        for (port, edge) in ports
            .iter()
            .flat_map(|&port| Edge::BOTH.map(|edge| (port, edge)))
        {
            let pad = (format!("{}/in", Top::pad_cell(port)), edge);
            let ours = graph.arrivals([(pad, Span::default())].into(), &[]);
            let theirs = netlist.arrivals((port.clone(), edge));
            for ((net, wire), way) in netlist
                .places
                .iter()
                .flat_map(|it| Edge::BOTH.map(|way| (it, way)))
            {
                let pair = (
                    ours.get(&(wire.clone(), way)),
                    theirs.get(&(net.clone(), way)),
                );
                let context = || format!("{corner:?}, {port} {edge:?} to {wire} {way:?}: {pair:?}");
                assert_eq!(pair.0.is_some(), pair.1.is_some(), "{}", context());
                if let (Some(ours), Some(theirs)) = pair {
                    for spare in [theirs.least - ours.least, ours.most - theirs.most] {
                        assert!(
                            (-ROUNDING..caution(theirs.most)).contains(&spare),
                            "{}",
                            context()
                        );
                    }
                    compared += 1;
                }
            }
        }
        assert!(compared > 100);
    }
}
