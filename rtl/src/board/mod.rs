//! A core on an iCE40 board: pins, pads, jumpers and the level shifter's direction.
//!
//! Public for the sake of `vfd-sim` only. It may change in any release.

mod boards;
pub mod circuit;
mod glue;
mod pinout;
#[cfg(test)]
mod tests;
mod verilog;

pub use boards::{BOARDS, Board, Chip, Series};
pub use pinout::{Connection, Direction};

use vfd_spec::Config;

/// The name of the top module.
pub const TOP: &str = "vfd_top";

/// The lengths of the top's delay lines, in look-up tables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Delays {
    /// On the data lines, so that they outlast the strobe that latches them.
    pub data: usize,
    /// The same on chip select, A0 and R/W.
    pub address: usize,
    /// Whether chip select is latched as WR falls, on a bus that is too quick for a delay line.
    pub select_at_fall: bool,
    /// Before a selection counts for a read, so that it outlasts the strobe of another chip's.
    pub select: usize,
    /// From the level shifter's turning to the FPGA's driving.
    pub turn_on: usize,
    /// From the FPGA's letting go to the level shifter's turning back.
    pub turn_off: usize,
    /// On read data, so that it stays true until the bus is released.
    pub read_data: usize,
}

/// One module with its settings, wired to one board.
#[derive(Clone, Debug)]
pub struct Top {
    pub config: Config,
    pub board: &'static Board,
    pub delays: Delays,
    connections: Vec<Connection>,
}

impl Top {
    /// With `usb_serial`, the board's USB serial port is the module's serial input.
    /// The error says why the board cannot serve.
    pub fn new(
        config: Config,
        board: &'static Board,
        usb_serial: bool,
        delays: Delays,
    ) -> Result<Top, String> {
        let connections = pinout::connections(&config, board, usb_serial)?;
        Ok(Top {
            config,
            board,
            delays,
            connections,
        })
    }

    /// Every pin in use.
    pub fn connections(&self) -> &[Connection] {
        &self.connections
    }

    /// Whether the top has a one-bit port of this name.
    pub fn has(&self, port: &str) -> bool {
        self.connections
            .iter()
            .any(|connection| connection.port == port)
    }

    /// The pin constraints, as a PCF file.
    pub fn constraints(&self) -> String {
        let line = |it: &Connection| format!("set_io {} {}\n", it.port, it.pin);
        let lines: String = self.connections.iter().map(line).collect();
        format!(
            "# {} on the {}\n{lines}",
            self.config.module().name(),
            self.board.name
        )
    }
}
