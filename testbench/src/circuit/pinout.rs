//! The adapter's sockets, against the pin constraints and the wiring table of every build.
//!
//! A board's nth header pin goes to the adapter's nth socket pin, whatever the module.

use super::Circuit;
use super::connectors::{NATIVE_BOARD, pads};
use super::netlist::GROUND;
use super::report::Report;
use anyhow::{Error, Result};
use vfd_rtl::board::{BOARDS, Board, Top};
use vfd_sim::fpga;
use vfd_spec::{Config, Module};

const PMOD_SUPPLIES: [(u8, &str); 4] = [(5, GROUND), (6, "+3V3"), (11, GROUND), (12, "+3V3")];

pub fn check(circuit: &Circuit) -> Result<Report> {
    let native = Board::find(NATIVE_BOARD).map_err(Error::msg)?;
    let sockets = pads(native).map(|(header, at, _)| circuit.netlist.socket(header, at));
    let sockets = sockets.collect::<Result<Vec<_>>>()?;
    let (mut report, tops) = (Report::default(), tops()?);
    for (header, _) in native.headers {
        for (position, rail) in PMOD_SUPPLIES {
            if circuit.netlist.socket(header, position)? != rail {
                report.fail(format!("{header} {position} is not {rail}"));
            }
        }
    }
    let pins = tops.iter().map(|top| check_top(top, &sockets, &mut report));
    let pins: usize = pins.sum();
    report.figure("builds", tops.len());
    report.figure("header pins compared", pins);
    Ok(report)
}

/// Every module, on each of its buses and on every board, with and without the USB serial port.
fn tops() -> Result<Vec<Top>> {
    let mut configs = Vec::new();
    for module in Module::all() {
        let plain = Config::new(module.name())?;
        for &bus in module.buses().iter().filter(|&&bus| bus != plain.bus()) {
            configs.push(plain.clone().with_bus(bus)?);
        }
        configs.push(plain);
    }
    let mut tops = Vec::new();
    for config in configs {
        for board in &BOARDS {
            tops.push(fpga::top(config.clone(), board.name, false)?);
            // A module without a serial input refuses this.
            tops.extend(fpga::top(config.clone(), board.name, true));
        }
    }
    Ok(tops)
}

/// Returns how many pins it compared.
fn check_top(top: &Top, sockets: &[&str], report: &mut Report) -> usize {
    let (board, table, mut compared) = (top.board, fpga::wiring_table(top), 0);
    let on_board = [Some(board.clock), Some(board.usb_rx), board.flash_select];
    for line in top.constraints().lines() {
        let ["set_io", .., port, pin] = line.split_whitespace().collect::<Vec<_>>()[..] else {
            continue;
        };
        let mut fail = |why: String| report.fail(format!("on the {}, {port} {why}", board.name));
        let found = pads(board).zip(sockets).find(|(pad, _)| pad.2 == pin);
        let Some(((header, position, _), &net)) = found else {
            if !on_board.contains(&Some(pin)) {
                fail("reaches no socket".into());
            }
            continue;
        };
        let place = format!("{header} {position}");
        if net != net_name(port) {
            fail(format!("is at {place}, where the adapter has {net}"));
        }
        let is_row = |row: &str| {
            row.split_whitespace().next() == Some(port)
                && row.contains(&format!(" {pin} "))
                && row.contains(&format!(" {place} "))
        };
        if !table.lines().any(is_row) {
            fail(format!("is not at {place} in the wiring table"));
        }
        compared += 1;
    }
    compared
}

fn net_name(port: &str) -> String {
    match port {
        "ld" => "wr_n".into(),
        _ => port.replace(['[', ']'], ""),
    }
}
