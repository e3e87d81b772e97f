//! The delays of the adapter in `circuit/`, between the host's connector and the FPGA's pins.
//!
//! They count from one crossing of 1.5 V to the next, for a host whose edges take 1 ns.
//! `make circuit` fails if its simulation falls outside them. `docs/circuit.md` explains them.

use vfd_spec::Time;

/// A delay, over the corners of the parts and of the host's levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub least: Time,
    pub most: Time,
}

const fn picoseconds(least: u64, most: u64) -> Span {
    Span {
        least: Time::from_ps(least),
        most: Time::from_ps(most),
    }
}

/// A clean rising edge of `wr_n`, `rd_n` or `ld`, through its runt filter.
/// R/W shares a pin with WR, so it takes this path too.
pub const STROBE_RISING: Span = picoseconds(8_300, 18_000);
/// The same for a falling edge.
pub const STROBE_FALLING: Span = picoseconds(8_300, 17_200);
/// The most by which a runt can make a strobe's edge earlier than a clean one.
pub const RUNT_ADVANCE: Time = Time::from_ps(7_500);
/// The most by which a runt can make it later.
pub const RUNT_DELAY: Time = Time::from_ps(15_500);

/// `cs_n`, `a0` and `reset_n`.
pub const INPUT: Span = picoseconds(1_400, 5_000);
/// A data line, from the host to the FPGA.
pub const DATA_IN: Span = picoseconds(800, 6_700);
/// A data line, from the FPGA to the host.
pub const DATA_OUT: Span = picoseconds(800, 6_700);
/// From an edge of `d_dir` until the transceiver lets go of one side and drives the other.
pub const TURN: Span = picoseconds(800, 9_200);
/// `busy`, from the FPGA to the host.
pub const BUSY: Span = picoseconds(800, 9_200);

/// This long after the scan stops or a logic supply fails, the tube is dark and the filament's
/// switches are off. A display with its own supplies has lost its power by then.
pub const GUARD_TIME: Time = Time::from_us(1_500);
