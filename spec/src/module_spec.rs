//! A module's description. Code outside the command processors asks this, and never the family.

use crate::commands::CommandSet;
use crate::font::Charset;
use crate::rules::Section;
use crate::{Bus, Glyph, Parity, Pin, Time, century, flip, itron, vorne};

/// Which command processor a module has, with what that processor needs to know.
///
/// It has no `==`, so that code must `match` it, and a new family cannot slip past.
#[derive(Clone, Copy, Debug)]
pub enum Family {
    Flip(flip::Variant),
    /// Noritake's command set, which Samsung follows.
    Itron(itron::Variant),
    Vorne,
    Century(century::Variant),
}

impl Family {
    /// Whether its processors can address a row's screen, and hold its user glyphs.
    pub(crate) const fn serves(self, spec: &ModuleSpec) -> bool {
        let slots = spec.glyph_slots;
        let (rows, columns, holds_glyphs) = match self {
            Family::Flip(_) => (1, 32, slots == 0),
            Family::Vorne => (1, vorne::MAX_DIGITS - 1, slots == 0),
            Family::Itron(_) => (
                4,
                40,
                slots.is_power_of_two() && slots <= itron::USER_GLYPHS,
            ),
            Family::Century(_) => (4, 40, slots == century::USER_GLYPHS),
        };
        spec.rows <= rows && spec.columns <= columns && holds_glyphs
    }

    /// The execution time of the slowest byte.
    pub fn longest_time(self) -> Time {
        let longest = |times: &[Time]| times.iter().copied().fold(Time::ZERO, Time::max);
        match self {
            Family::Flip(it) => longest(&[it.line_feed, it.horizontal_scroll, it.reset]),
            Family::Itron(it) => {
                longest(&[it.scroll_up, it.clear, it.initialise]) * itron::FLICKERLESS_FACTOR
            }
            Family::Vorne => vorne::BYTE_TIME,
            Family::Century(century::Variant { times: it, .. }) => {
                longest(&[it.clear, it.horizontal_scroll, it.vertical_scroll, it.reset])
            }
        }
    }
}

/// An asynchronous serial input.
#[derive(Clone, Copy, Debug)]
pub struct Uart {
    /// Whether the line has RS-232's levels and polarity, and never TTL's.
    pub is_rs232: bool,
    /// The factory setting is the last.
    pub bauds: &'static [u32],
    /// The factory setting is the first.
    pub parities: &'static [Parity],
    pub stop_bits: u8,
    /// Whether a byte with bit 7 set is a bad frame.
    pub needs_bit_7_low: bool,
    /// Whether a bad frame shows as `century::BAD_FRAME`. Otherwise it is dropped.
    pub shows_bad_frames: bool,
    /// How a line that is held low starts the self-test, if it does.
    pub self_test: Option<&'static str>,
    /// Whether serial bytes show on `busy`.
    pub raises_busy: bool,
    /// Cycles from the stop sample to the byte's arrival in the queue.
    pub delay_cycles: u32,
}

/// A setting that only some modules have, beside the bus and the UART's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Jumper {
    Font,
    Inputs,
    SelfTest,
    DimLimit,
}

impl Jumper {
    pub(crate) fn name(self) -> &'static str {
        ["font", "inputs", "self-test", "dim-limit"][self as usize]
    }
}

/// The size of a character cell in micrometres, for pictures.
#[derive(Clone, Copy, Debug)]
pub struct CellSize {
    pub width: u32,
    pub height: u32,
    pub pitch: u32,
    /// From row to row, and the width and height of a dot, where the datasheet gives them.
    pub row_pitch: Option<u32>,
    pub dot: Option<[u32; 2]>,
}

/// One row of the module table.
#[derive(Clone, Copy, Debug)]
pub struct ModuleSpec {
    pub name: &'static str,
    pub maker: &'static str,
    /// The maker's part number, then other spellings of it. An X stands for any digit.
    pub parts: &'static [&'static str],
    pub rows: usize,
    pub columns: usize,
    pub cell: CellSize,
    /// What each cell has beside its dots.
    pub(crate) marks: Glyph,
    pub(crate) charset: Charset,
    pub family: Family,
    /// Outside the LCD modes; `Config::commands` follows the bus.
    pub commands: &'static CommandSet,
    /// How many glyphs the host can define.
    pub glyph_slots: usize,
    /// Its pins, under their names on the Intel bus.
    pub(crate) connector: &'static [Pin],
    /// The standard buses that it can be set to; none if its bus is its own.
    pub(crate) buses: &'static [Bus],
    pub uart: Option<Uart>,
    pub jumpers: &'static [Jumper],
    pub has_bell: bool,
    /// Whether commands set the number of grids and the length of a slot, and start the scan.
    pub host_sets_scan: bool,
    /// The rules that are its own. Those of its bus and UART follow from the fields above.
    pub(crate) rules: &'static Section,
    /// From power-on, or the release of reset, to ready.
    pub start_up: Time,
    /// Whether its datasheet gives that time.
    pub(crate) start_up_is_known: bool,
    /// The shortest reset pulse, if the connector has a reset pin.
    pub reset_pulse: Option<Time>,
}

impl ModuleSpec {
    pub fn is_readable(&self) -> bool {
        self.connector.contains(&Pin::RdN)
    }

    pub fn has_a0(&self) -> bool {
        self.connector.contains(&Pin::A0)
    }

    pub fn has_busy(&self) -> bool {
        self.connector.contains(&Pin::Busy)
    }

    /// Whether bytes come with LD, from the data lines or clocked in, and not with WR.
    pub fn has_load_strobe(&self) -> bool {
        self.connector.contains(&Pin::Ld)
    }

    /// The longest that a byte takes because of the mode or place that it meets.
    pub fn longest_scroll(&self) -> Time {
        match self.family {
            Family::Flip(it) => it.horizontal_scroll,
            Family::Itron(it) => it.scroll_up.max(it.scroll_sideways),
            Family::Century(it) => it.times.vertical_scroll.max(it.times.horizontal_scroll),
            Family::Vorne => Time::ZERO,
        }
    }

    pub fn has_bus_jumpers(&self) -> bool {
        self.buses.len() > 1
    }
}
