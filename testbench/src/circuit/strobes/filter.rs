//! Finds a strobe's filter in the netlist.

use crate::circuit::Circuit;
use crate::circuit::netlist::{GROUND, Part, RAILS};
use anyhow::Result;

/// The parts between one of the host's strobes and the FPGA.
pub struct Filter<'a> {
    pub port: &'static str,
    pub input: &'a str,
    pub output: &'a str,
    pub parts: Vec<&'a Part>,
    /// Its parts and their wiring, without their names.
    pub shape: String,
}

/// Walks back from the FPGA's pin, as far as the host's pin and the rails.
pub fn filter<'a>(circuit: &'a Circuit, port: &'static str) -> Result<Filter<'a>> {
    let netlist = &circuit.netlist;
    let (input, output) = (netlist.host(port)?, netlist.fpga(port)?);
    let mut nets = [&RAILS[..], &[GROUND, input, output]].concat();
    let (mut next, mut parts, mut shape) = (nets.len() - 1, Vec::<&Part>::new(), String::new());
    while let Some(&net) = nets.get(next) {
        for part in netlist
            .parts
            .iter()
            .filter(|it| it.touches(net) && !it.is_connector())
        {
            if parts.iter().any(|it| it.name == part.name) {
                continue;
            }
            parts.push(part);
            shape += &format!("\n{} {}", part.device, part.value);
            for (pin, net) in &part.pins {
                if !nets.contains(&net.as_str()) {
                    nets.push(net);
                }
                shape += &format!(" {pin}={:?}", nets.iter().position(|it| it == net));
            }
        }
        next += 1;
    }
    Ok(Filter {
        port,
        input,
        output,
        parts,
        shape,
    })
}
