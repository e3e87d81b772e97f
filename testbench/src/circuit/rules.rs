//! Rules that need no simulation: every pin, value, ground and decoupling capacitor is there.

use super::Circuit;
use super::netlist::{GROUND, Netlist, Part, RAILS};
use super::report::Report;
use anyhow::Result;
use std::collections::BTreeMap;

/// A larger capacitor is a reservoir, and no substitute for one at the chip.
const LARGEST_DECOUPLING: f64 = 220e-9;

pub fn check(circuit: &Circuit) -> Result<Report> {
    let (netlist, mut report) = (&circuit.netlist, Report::default());
    let mut nets = BTreeMap::<&str, usize>::new();
    for part in &netlist.parts {
        check_part(circuit, part, &mut report);
        for net in part.pins.values() {
            *nets.entry(net).or_default() += 1;
        }
    }
    for (net, _) in nets.iter().filter(|&(_, &pins)| pins < 2) {
        report.fail(format!("{net} reaches only one pin"));
    }
    check_decoupling(netlist, &mut report);
    report.figure("parts", netlist.parts.len());
    report.figure("nets", nets.len());
    Ok(report)
}

fn check_part(circuit: &Circuit, part: &Part, report: &mut Report) {
    let name = &part.name;
    if part.is_passive() && part.amount().is_err() {
        report.fail(format!("{name} has no value"));
    }
    let pins = match circuit.models.pins(&part.device) {
        Some(pins) => pins,
        None if part.is_connector() => vec![""; part.pins.keys().max().copied().unwrap_or(1)],
        None if part.is_passive() => vec![""; 2],
        None => return report.fail(format!("{name}: there is no model of a {}", part.device)),
    };
    for (number, pin) in (1..).zip(pins) {
        match part.pins.get(&number) {
            None if !pin.starts_with("nc") => {
                report.fail(format!("pin {number} of {name} is not connected"));
            }
            // The models take ground for granted.
            Some(net) if pin.starts_with("vss") && net != GROUND => {
                report.fail(format!("pin {number} of {name} is not grounded"));
            }
            _ => {}
        }
    }
}

/// On each sheet, a rail has as many small capacitors as it has chips.
fn check_decoupling(netlist: &Netlist, report: &mut Report) {
    let mut wanted = BTreeMap::<(u32, &str), i32>::new();
    for part in &netlist.parts {
        let decouples = part.device == "CAPACITOR"
            && part.touches(GROUND)
            && part.amount().is_ok_and(|it| it <= LARGEST_DECOUPLING);
        for rail in RAILS.into_iter().filter(|rail| part.touches(rail)) {
            *wanted.entry((part.sheet(), rail)).or_default() +=
                i32::from(part.name.starts_with('U')) - i32::from(decouples);
        }
    }
    for ((sheet, rail), _) in wanted.into_iter().filter(|&(_, missing)| missing > 0) {
        report.fail(format!(
            "a chip on sheet {sheet} has no decoupling on {rail}"
        ));
    }
}
