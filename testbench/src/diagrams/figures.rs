//! What each diagram shows: a bus cycle with some slack, and the rules that span its edges.

use vfd_model::{Bus, Pin, Port};
use vfd_spec::rules::Check::{self, *};

/// A row of a diagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lane {
    /// One of the host's pins.
    Input(Pin),
    /// The data lines as the module drives them.
    Answer,
    Busy,
}

/// A lane's number, and the number of one of its changes.
pub type Edge = (usize, usize);

pub struct Figure {
    pub file: &'static str,
    pub title: &'static str,
    /// The heading of `docs/rules.md` under which it stands.
    pub section: &'static str,
    pub module: &'static str,
    pub bus: Option<Bus>,
    pub port: Port,
    pub lanes: &'static [(&'static str, Lane)],
    /// A wait in nanoseconds, then a pin and its new level.
    pub steps: &'static [(u64, Pin, u8)],
    /// Each is drawn under the lane of its second edge.
    pub spans: &'static [(Check, Edge, Edge)],
}

use Lane::{Answer, Busy, Input};
use Pin::{A0, CsN, D, DataBit, E, Ld, RdN, Rs, Rw, WrN};

#[rustfmt::skip]
const INTEL_WRITE: Figure = Figure {
    file: "intel-write", title: "Intel bus: write", section: "Intel bus",
    module: "flip", bus: None, port: Port::Parallel,
    lanes: &[("/CS", Input(CsN)), ("A0", Input(A0)), ("/WR", Input(WrN)), ("D0-D7", Input(D))],
    steps: &[(0, CsN, 0), (0, A0, 1), (50, WrN, 0), (100, D, 0x41), (200, WrN, 1), (30, D, 0xFF), (20, CsN, 1), (0, A0, 0)],
    spans: &[(WriteAddressSetup, (2, 0), (1, 0)), (WriteWidth, (2, 0), (2, 1)), (WriteAddressHold, (2, 1), (1, 1)),
        (DataSetup, (2, 1), (3, 0)), (DataHold, (2, 1), (3, 1))],
};

#[rustfmt::skip]
const MOTOROLA_WRITE: Figure = Figure {
    file: "motorola-write", title: "Motorola bus: write", section: "Motorola bus",
    module: "century-105", bus: Some(Bus::Motorola), port: Port::Parallel,
    lanes: &[("/CS", Input(CsN)), ("RS", Input(Rs)), ("R/W", Input(Rw)), ("E", Input(E)), ("D0-D7", Input(D))],
    steps: &[(0, CsN, 0), (0, Rs, 1), (0, Rw, 0), (100, E, 1), (300, D, 0x34), (200, E, 0), (30, D, 0xFF),
        (20, CsN, 1), (0, Rs, 0), (0, Rw, 1), (450, E, 1)],
    spans: &[(WriteAddressSetup, (3, 0), (2, 0)), (WriteAddressHold, (3, 1), (2, 1)), (WriteWidth, (3, 0), (3, 1)),
        (StrobeRest, (3, 1), (3, 2)), (StrobeCycle, (3, 0), (3, 2)), (DataSetup, (3, 1), (4, 0)), (DataHold, (3, 1), (4, 1))],
};

#[rustfmt::skip]
const MOTOROLA_READ: Figure = Figure {
    file: "motorola-read", title: "Motorola bus: read",
    lanes: &[("/CS", Input(CsN)), ("RS", Input(Rs)), ("R/W", Input(Rw)), ("E", Input(E)), ("D0-D7", Answer)],
    steps: &[(0, CsN, 0), (0, Rs, 1), (100, E, 1), (500, E, 0), (50, CsN, 1), (0, Rs, 0), (450, E, 1)],
    spans: &[(WriteAddressSetup, (3, 0), (1, 0)), (WriteAddressHold, (3, 1), (1, 1)), (WriteWidth, (3, 0), (3, 1)),
        (StrobeRest, (3, 1), (3, 2)), (StrobeCycle, (3, 0), (3, 2)), (ReadAccess, (3, 0), (4, 0)),
        (ReadHold, (3, 1), (4, 1)), (Release, (3, 1), (4, 1))],
    ..MOTOROLA_WRITE
};

#[rustfmt::skip]
const NORITAKE: Figure = Figure {
    file: "noritake-write", title: "Noritake: write", section: "Noritake",
    module: "noritake", bus: None, port: Port::Parallel,
    lanes: &[("/CS", Input(CsN)), ("/WR", Input(WrN)), ("D0-D7", Input(D)), ("BUSY", Busy)],
    steps: &[(0, CsN, 0), (50, WrN, 0), (50, D, 0x41), (150, WrN, 1), (60, D, 0xFF), (0, CsN, 1),
        (202_000, CsN, 0), (0, WrN, 0), (0, D, 0x42), (200, WrN, 1)],
    spans: &[(WriteAddressSetup, (1, 0), (0, 0)), (WriteAddressHold, (1, 1), (0, 1)), (WriteWidth, (1, 0), (1, 1)),
        (DataSetup, (1, 1), (2, 0)), (DataHold, (1, 1), (2, 1)), (BusyDelay, (1, 1), (3, 0)),
        (BusyToWrite, (1, 3), (3, 1)), (Execution, (1, 1), (3, 1))],
};

#[rustfmt::skip]
const VORNE_PARALLEL: Figure = Figure {
    file: "vorne-parallel", title: "Vorne, direct inputs: parallel load", section: "Vorne",
    module: "vorne", bus: None, port: Port::Parallel,
    lanes: &[("D0-D7", Input(D)), ("LD", Input(Ld))],
    steps: &[(0, D, 0x41), (1_000, Ld, 1), (2_000, D, 0xFF), (3_000, Ld, 0), (59_000, D, 0x42), (1_000, Ld, 1)],
    spans: &[(DataSetup, (1, 0), (0, 0)), (DataHold, (1, 0), (0, 1)), (WriteWidth, (1, 0), (1, 1)),
        (StrobeRest, (1, 1), (1, 2)), (StrobeCycle, (1, 0), (1, 2))],
};

#[rustfmt::skip]
pub const ALL: &[Figure] = &[
    INTEL_WRITE,
    Figure {
        file: "intel-read", title: "Intel bus: read",
        lanes: &[("/CS", Input(CsN)), ("A0", Input(A0)), ("/RD", Input(RdN)), ("D0-D7", Answer)],
        steps: &[(0, CsN, 0), (0, A0, 1), (50, RdN, 0), (250, RdN, 1), (50, CsN, 1), (0, A0, 0)],
        spans: &[(ReadAddressSetup, (2, 0), (1, 0)), (ReadAddressHold, (2, 1), (1, 1)), (ReadWidth, (2, 0), (2, 1)),
            (ReadAccess, (2, 0), (3, 0)), (Release, (2, 1), (3, 1)), (AddressAccess, (0, 0), (3, 0))],
        ..INTEL_WRITE
    },
    MOTOROLA_WRITE,
    MOTOROLA_READ,
    Figure {
        file: "lcd-write", title: "LCD bus: write", section: "LCD bus", bus: Some(Bus::Lcd),
        steps: &[(0, CsN, 0), (0, Rs, 1), (0, Rw, 0), (50, E, 1), (150, D, 0x41), (100, E, 0), (30, D, 0xFF),
            (20, CsN, 1), (0, Rs, 0), (0, Rw, 1), (250, E, 1)],
        ..MOTOROLA_WRITE
    },
    Figure {
        file: "lcd-read", title: "LCD bus: read", section: "LCD bus", bus: Some(Bus::Lcd),
        steps: &[(0, CsN, 0), (0, Rs, 1), (50, E, 1), (250, E, 0), (50, CsN, 1), (0, Rs, 0), (250, E, 1)],
        ..MOTOROLA_READ
    },
    NORITAKE,
    Figure {
        file: "samsung-write", title: "Samsung: write", section: "Samsung", module: "samsung",
        lanes: &[("/SEL", Input(CsN)), ("/WR", Input(WrN)), ("D0-D7", Input(D)), ("BUSY", Busy)],
        steps: &[(0, CsN, 0), (20, WrN, 0), (20, D, 0x41), (60, WrN, 1), (60, D, 0xFF), (0, CsN, 1),
            (500_000, CsN, 0), (0, WrN, 0), (0, D, 0x42), (80, WrN, 1)],
        spans: &[(SelectSetup, (1, 1), (0, 0)), (WriteAddressHold, (1, 1), (0, 1)), (WriteWidth, (1, 0), (1, 1)),
            (DataSetup, (1, 1), (2, 0)), (DataHold, (1, 1), (2, 1)), (BusyDelay, (1, 1), (3, 0)),
            (BusyToWrite, (1, 3), (3, 1)), (Execution, (1, 1), (3, 1))],
        ..NORITAKE
    },
    VORNE_PARALLEL,
    Figure {
        file: "vorne-serial", title: "Vorne, direct inputs: the last two bits of a serial load", port: Port::Serial,
        lanes: &[("D0, data", Input(DataBit(0))), ("D1, clock", Input(DataBit(1))), ("LD", Input(Ld))],
        steps: &[(0, DataBit(1), 1), (500, DataBit(0), 1), (1_500, DataBit(1), 0), (1_500, DataBit(0), 0), (0, DataBit(1), 1),
            (2_000, DataBit(1), 0), (1_500, Ld, 1), (2_000, Ld, 0), (1_500, DataBit(1), 1)],
        spans: &[(SerialSetup, (1, 1), (0, 0)), (SerialHold, (1, 1), (0, 1)), (SerialHigh, (1, 0), (1, 1)),
            (SerialLow, (1, 1), (1, 2)), (SerialLongestHigh, (1, 2), (1, 3)), (SerialCycle, (1, 0), (1, 2)),
            (ClockToLoad, (1, 3), (2, 0)), (WriteWidth, (2, 0), (2, 1)), (LoadToClock, (1, 4), (2, 1))],
        ..VORNE_PARALLEL
    },
];
