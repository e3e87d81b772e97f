//! The nets on the adapter's connectors. The benches plug in here, so that they test these too.

use super::netlist::Netlist;
use anyhow::{Context, Result};
use vfd_rtl::board::Board;
use vfd_spec::Config;

/// The board whose headers the adapter's sockets match.
pub const NATIVE_BOARD: &str = "icebreaker";
/// A module that uses every signal.
const FULLEST_MODULE: &str = "century-105";

/// The host's connector, after D0 to D7 on pins 1 to 8.
const HOST_PINS: [(&str, usize); 10] = [
    ("wr_n", 10),
    ("rd_n", 12),
    ("cs_n", 14),
    ("a0", 15),
    ("reset_n", 16),
    ("busy", 18),
    ("hold_n", 19),
    ("bell_n", 20),
    ("rxd", 22),
    ("rs232", 24),
];

impl Netlist {
    /// The net at a position of the socket for one of the native board's headers.
    pub fn socket(&self, header: &str, position: u8) -> Result<&str> {
        let socket = self.parts.iter().find(|part| part.value == header);
        let socket = socket.with_context(|| format!("the schematic has no socket for {header}"))?;
        self.net(&socket.name, position.into())
    }

    /// The net that meets a port of the FPGA, going by the pin that the port is given.
    pub fn fpga(&self, port: &str) -> Result<&str> {
        let top = vfd_sim::fpga::top(Config::new(FULLEST_MODULE)?, NATIVE_BOARD, false)?;
        let connection = top.connections().iter().find(|it| it.port == port);
        let pin = connection
            .with_context(|| format!("the FPGA has no {port}"))?
            .pin;
        let (header, position, _) = pads(top.board)
            .find(|pad| pad.2 == pin)
            .with_context(|| format!("{port} is on no header"))?;
        self.socket(header, position)
    }

    /// The net that meets a line of the host. Data lines are named as the FPGA's are.
    pub fn host(&self, line: &str) -> Result<&str> {
        let named = HOST_PINS.iter().find(|it| it.0 == line).map(|it| it.1);
        let data = || (1..=8).find(|pin| line == format!("d[{}]", pin - 1));
        let pin = named.or_else(data);
        self.net(
            "J201",
            pin.with_context(|| format!("the host has no {line}"))?,
        )
    }
}

/// A board's header pins in order: the header, the position and the FPGA's pin.
pub fn pads(board: &Board) -> impl Iterator<Item = (&'static str, u8, &'static str)> {
    let headers = board.headers.iter();
    headers.flat_map(|&(header, pads)| pads.iter().map(move |&(at, pin)| (header, at, pin)))
}
