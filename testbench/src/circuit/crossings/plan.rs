//! The moves to make, and what each must bring about.

use crate::circuit::netlist::Netlist;
use anyhow::Result;
use std::collections::BTreeMap;
use vfd_rtl::board::circuit::{BUSY, DATA_IN, DATA_OUT, INPUT, Span, TURN};

pub type Levels = (f64, f64);
pub const TTL: Levels = (0.4, 2.4);
pub const CMOS: Levels = (0.0, 5.25);
const FPGA: Levels = (0.0, 3.3);
const RS232: Levels = (-15.0, 15.0);

/// A kind of crossing, and its stated delay.
pub type Timed = (&'static str, Span);

/// One input moves, and some outputs must follow. The first of them may be timed.
pub struct Move<'a> {
    pub input: &'a str,
    pub to: bool,
    pub outputs: Vec<(&'a str, bool)>,
    pub timed: Option<Timed>,
}

#[derive(Default)]
pub struct Plan<'a> {
    /// Each input's levels, and whether it starts high.
    pub inputs: BTreeMap<&'a str, (Levels, bool)>,
    /// Whether each output starts high.
    pub outputs: BTreeMap<&'a str, bool>,
    pub fpga_inputs: Vec<&'a str>,
    pub moves: Vec<Move<'a>>,
}

impl<'a> Plan<'a> {
    fn step(
        &mut self,
        input: &'a str,
        to: bool,
        outputs: Vec<(&'a str, bool)>,
        timed: Option<Timed>,
    ) {
        self.moves.push(Move {
            input,
            to,
            outputs,
            timed,
        });
    }

    /// An input falls and rises again, and these outputs go with it.
    fn pulse(&mut self, input: &'a str, levels: Levels, outputs: &[&'a str], timed: Option<Timed>) {
        self.inputs.insert(input, (levels, true));
        self.outputs.extend(outputs.iter().map(|&net| (net, true)));
        for to in [false, true] {
            self.step(
                input,
                to,
                outputs.iter().map(|&net| (net, to)).collect(),
                timed,
            );
        }
    }

    pub fn inward(&mut self, netlist: &'a Netlist, host: Levels) -> Result<()> {
        let plain = Some(("an input", INPUT));
        for (port, timed) in [
            ("cs_n", plain),
            ("a0", plain),
            ("reset_n", plain),
            ("wr_n", None),
            ("rd_n", None),
            ("rxd", None),
        ] {
            self.pulse(netlist.host(port)?, host, &[netlist.fpga(port)?], timed);
            self.fpga_inputs.push(netlist.fpga(port)?);
        }
        let (line, rxd) = (netlist.host("rs232")?, netlist.fpga("rxd")?);
        self.inputs.insert(line, (RS232, false));
        self.step(line, true, vec![(rxd, false)], None);
        self.step(line, false, vec![(rxd, true)], None);
        Ok(())
    }

    pub fn chain(&mut self, netlist: &'a Netlist) -> Result<()> {
        // Each line's pin on a driver, on the connector for more drivers, and on a display's.
        for (port, driver, more, display) in [
            ("tube_clk", 15, 1, 3),
            ("tube_data", 27, 7, 5),
            ("tube_latch", 16, 3, 7),
        ] {
            let mut ends = vec![netlist.net("J804", more)?, netlist.net("J902", display)?];
            for part in netlist.parts.iter().filter(|it| it.device == "HV5812") {
                ends.push(netlist.net(&part.name, driver)?);
            }
            self.pulse(netlist.fpga(port)?, FPGA, &ends, None);
        }
        Ok(())
    }

    /// Writes, reads, and then the guard stops a read and the bell.
    pub fn bus(&mut self, netlist: &'a Netlist, host: Levels) -> Result<()> {
        let mut lanes = Vec::new();
        for port in (0..u8::BITS).map(|bit| format!("d[{bit}]")) {
            lanes.push((netlist.host(&port)?, netlist.fpga(&port)?));
        }
        for &(outer, inner) in &lanes {
            self.pulse(
                outer,
                host,
                &[inner, outer],
                Some(("data, inward", DATA_IN)),
            );
            self.fpga_inputs.push(inner);
        }
        // The bench holds the host's side high and the FPGA's low, so a side that is let go moves.
        let (direction, turn) = (
            netlist.fpga("d_dir")?,
            Some(("the transceiver's turn", TURN)),
        );
        let all = |level| {
            lanes
                .iter()
                .flat_map(move |&(outer, inner)| [(outer, level), (inner, level)])
        };
        self.inputs.insert(direction, (FPGA, true));
        self.step(direction, false, all(false).rev().collect(), turn);
        for &(outer, inner) in &lanes {
            self.inputs.insert(inner, (FPGA, false));
            for to in [true, false] {
                self.step(
                    inner,
                    to,
                    vec![(outer, to), (inner, to)],
                    Some(("data, outward", DATA_OUT)),
                );
            }
        }
        self.step(direction, true, all(true).collect(), turn);
        self.step(direction, false, all(false).collect(), None);

        let (busy, bell, hold) = (
            netlist.host("busy")?,
            netlist.host("bell_n")?,
            netlist.host("hold_n")?,
        );
        self.pulse(netlist.fpga("busy")?, FPGA, &[busy], Some(("BUSY", BUSY)));
        self.pulse(netlist.fpga("bell_n")?, FPGA, &[bell], None);
        self.step(netlist.fpga("busy")?, false, vec![(busy, false)], None);
        self.step(netlist.fpga("bell_n")?, false, vec![(bell, false)], None);
        self.inputs.insert("off", (CMOS, false));
        self.outputs.insert(hold, true);
        let mut stopped = vec![(busy, true), (bell, true), (hold, false)];
        stopped.extend(lanes.iter().map(|&(outer, _)| (outer, true)));
        stopped.extend(
            [3, 5, 7]
                .into_iter()
                .map(|pin| anyhow::Ok((netlist.net("J902", pin)?, false)))
                .collect::<Result<Vec<_>>>()?,
        );
        self.step("off", true, stopped, None);
        Ok(())
    }
}
