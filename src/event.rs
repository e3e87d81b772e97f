//! What the model reports beside its pins, for the checker, listings and traces.

use crate::{Port, Time};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Event {
    pub at: Time,
    pub kind: EventKind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum EventKind {
    /// A strobe, or the Vorne's LD, stored a byte in the input buffer.
    Written {
        byte: u8,
        a0: bool,
        /// The Vorne took it from its shift register.
        shifted: bool,
        /// What the module was doing just before.
        during: Activity,
    },
    /// A read strobe ended.
    Read {
        byte: u8,
        status: bool,
    },
    /// The receiver sampled a stop bit.
    Frame {
        byte: u8,
        fault: Option<FrameFault>,
    },
    /// A serial byte joined the queue, behind so many others.
    Queued {
        byte: u8,
        behind: usize,
    },
    /// A byte will never run.
    Lost {
        byte: u8,
        cause: Loss,
    },
    /// A host byte took effect.
    Executed(Executed),
    /// Power-up or a hardware reset ended.
    Ready,
    SelfTest {
        running: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    Idle,
    Starting,
    /// Running a byte, or holding one in a buffer or queue.
    Busy,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FrameFault {
    /// The line was low from the start bit to the stop bit.
    Break,
    Framing,
    Parity,
    /// The Flip needs the last data bit low.
    Bit7,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loss {
    /// The next write came before it was taken.
    Overwritten,
    QueueFull,
    /// It came over the serial line during power-up or reset.
    Starting,
    /// A hardware reset threw it away.
    Reset,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Executed {
    pub byte: u8,
    pub a0: bool,
    /// The buffer, or the UART's queue.
    pub port: Port,
    /// When the command processor took it.
    pub taken: Time,
    /// Where the cursor was before it.
    pub cursor: usize,
    /// The datasheet's name for the command that it is part of.
    pub name: &'static str,
    /// The character that it wrote.
    pub character: Option<char>,
    /// Whether the command needs further bytes.
    pub continues: bool,
    /// The datasheet's execution time, whatever the pace.
    pub time: Time,
    pub remark: Option<Remark>,
}

/// Why a byte did nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remark {
    UndefinedCode,
    /// An HD44780 instruction that the Century lacks.
    Unsupported,
    OffScreen,
    /// A bad parameter ended the command.
    Abandoned,
    InSelfTest,
}
