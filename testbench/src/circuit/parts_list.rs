//! The list of parts, written from the netlist and compared with the one in the repository.

use super::Circuit;
use super::netlist::Netlist;
use super::report::Report;
use anyhow::Result;
use std::collections::BTreeMap;
use std::fs;

const FILE: &str = "parts.md";

pub fn check(circuit: &Circuit) -> Result<Report> {
    let (list, mut report) = (list(&circuit.netlist), Report::default());
    fs::write(circuit.build.join(FILE), &list)?;
    if !fs::read_to_string(circuit.source.join(FILE)).is_ok_and(|kept| kept == list) {
        report.fail(format!(
            "circuit/{FILE} is out of date: copy build/circuit/{FILE} over it"
        ));
    }
    Ok(report)
}

fn list(netlist: &Netlist) -> String {
    let mut rows = BTreeMap::<_, Vec<&str>>::new();
    for part in &netlist.parts {
        let letters = part.name.trim_end_matches(char::is_numeric);
        let what = match part.value.as_str() {
            "" => part.device.clone(),
            value => format!("{} {value}", part.device.to_lowercase()),
        };
        // The bits of positive numbers sort as the numbers do.
        let size = part.amount().map_or(0, f64::to_bits);
        let row = rows.entry((letters, size, what, &part.package));
        row.or_default().push(&part.name);
    }
    let mut text = String::from(
        "# Parts\n\n\
         `make circuit` holds this list against the schematic. A part's hundreds are its sheet.\n\
         Fit either sheets 6 to 8 or sheet 9.\n\n\
         | Count | Part | Package | Names |\n|---|---|---|---|\n",
    );
    for ((.., what, package), names) in rows {
        let (count, names) = (names.len(), names.join(" "));
        text += &format!("| {count} | {what} | {package} | {names} |\n");
    }
    text
}
