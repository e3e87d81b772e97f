//! A module's limits and wiring, as the include file that its claims and lemmas read.

use vfd_model::Config;
use vfd_spec::cycles::*;
use vfd_spec::wiring::ChainBit;
use vfd_spec::{module_spec::Family, vorne};

/// What the drivers' outputs need to switch off after blanking begins.
const DRIVERS_OFF: u32 = 5 * PER_US;
/// The most cycles in a row in which no window may open.
const NO_ROOM: u32 = WORK_WINDOW + FETCH_WINDOW - 1;
/// From the opening of one window to that of the next, at worst.
const TURN: u32 = WORK_WINDOW + NO_ROOM + 1;
/// A byte may wait for an open window and an initialisation before it gets its own.
const FAST_BYTE: u32 = 2 * TURN + WORK_WINDOW + 2;
/// The cycles after which the synchronisers hold nothing new.
const FLUSHED: u32 = 4;
const RESET_LATENCY: u32 = SEEN_AFTER - 1;

pub struct Figures<'a>(pub &'a Config);

impl Figures<'_> {
    pub fn longest_light(&self) -> u32 {
        self.0.wiring().on_cycles(1, 1)
    }

    /// The bound on `busy` at the fast pace, and at any.
    pub fn busy_bounds(&self) -> [u32; 2] {
        // One more byte may be running already.
        let bytes = self.most_bytes() + 1;
        [FAST_BYTE, self.slow_byte()].map(|byte| FLUSHED + bytes * (byte + TAKE_AFTER) + 1)
    }

    /// The bytes that may wait: the buffer's, and the queue's with one in transit and one on the line.
    fn most_bytes(&self) -> u32 {
        1 + (SERIAL_QUEUE_BYTES as u32 + 2) * u32::from(self.serial_raises_busy())
    }

    fn serial_raises_busy(&self) -> bool {
        (self.0.module().spec().uart).is_some_and(|uart| uart.raises_busy)
    }

    fn slow_byte(&self) -> u32 {
        FAST_BYTE.max(self.0.spec().family.longest_time().cycle() as u32)
    }

    /// The text of `module.vh`.
    pub fn include_file(&self) -> String {
        let (module, wiring) = (self.0.module(), self.0.wiring());
        let spec = module.spec();
        let [fast_bound, slow_bound] = self.busy_bounds();
        let numbers = [
            ("SLOT", wiring.slot_cycles),
            (
                "SHORTEST_SLOT",
                vorne::SHORTEST_DIGIT_TIME * vorne::DIGIT_CYCLE,
            ),
            ("BLANK", wiring.blank_cycles),
            ("CHAIN_BITS", wiring.chain.len() as u32),
            ("NO_GRID", u8::MAX.into()),
            ("DRIVERS_OFF", DRIVERS_OFF),
            ("LATCH_PHASE", LATCH_PHASE),
            ("LATCH_WIDTH", LATCH_WIDTH),
            ("FILAMENT_PERIOD", FILAMENT_PERIOD),
            ("DEAD_TIME", FILAMENT_DEAD_TIME),
            ("FETCH_WINDOW", FETCH_WINDOW),
            ("WORK_WINDOW", WORK_WINDOW),
            ("NO_ROOM", NO_ROOM),
            ("TURN", TURN),
            ("QUEUE_BYTES", SERIAL_QUEUE_BYTES as u32),
            ("MOST_BYTES", self.most_bytes()),
            ("SETTLING", TAKE_AFTER),
            ("FLUSHED", FLUSHED),
            ("RESET_LATENCY", RESET_LATENCY),
            ("FAST_START_UP", FAST_START_UP + RESET_LATENCY),
            ("SLOW_START_UP", module.spec().start_up.cycle() as u32),
            ("FAST_BYTE", FAST_BYTE),
            ("SLOW_BYTE", self.slow_byte()),
            ("FAST_BOUND", fast_bound),
            ("SLOW_BOUND", slow_bound),
            ("READABLE", (module.spec().is_readable()).into()),
            ("HAS_BUS_JUMPERS", spec.has_bus_jumpers().into()),
            ("HAS_LOAD_STROBE", spec.has_load_strobe().into()),
            ("HOST_COUNTS_GRIDS", spec.host_sets_scan.into()),
            ("SERIAL_RAISES_BUSY", self.serial_raises_busy().into()),
        ];
        let mut text: String = (numbers.iter())
            .map(|(name, value)| format!("localparam {name} = {value};\n"))
            .collect();

        // For the lemmas, which must not name what a core lacks.
        text += match spec.family {
            Family::Vorne => "`define VORNE\n",
            Family::Flip(_) => "`define TIMES_DATA processor_times_data\n",
            Family::Itron(_) | Family::Century(_) => {
                "`define TIMES_DATA processor_timing_times_data\n"
            }
        };
        if self.serial_raises_busy() {
            text += "`define SERIAL_BUSY\n";
        }

        text += "function [7:0] grid_at(input [8:0] position);\n  case (position)\n";
        for (position, bit) in wiring.chain.iter().enumerate() {
            if let ChainBit::Grid(grid) = bit {
                text += &format!("    {position}: grid_at = {grid};\n");
            }
        }
        text + "    default: grid_at = NO_GRID;\n  endcase\nendfunction\n"
    }
}
