//! A module's limits and wiring, as the include file that its claims and lemmas read.

use vfd_model::Config;
use vfd_spec::cycles::*;
use vfd_spec::wiring::{Blanking, ChainBit, Wiring};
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

    fn blanks_with_zeros(&self) -> bool {
        self.0.wiring().blanking == Blanking::Zeros
    }

    /// The text of `cut_memories.ys`. Zeros are safe only with long enough on-times, so that table stays.
    pub fn memory_script(&self) -> String {
        let mut tables = vec!["wires", "times"];
        tables.extend(self.blanks_with_zeros().then_some("last_lit_phases"));
        let modules = tables.iter().map(|it| format!(" =vfd_core_*_{it}"));
        let cells = tables.iter().map(|it| format!(" vfd_core/c:*_{it} %d"));
        format!(
            "delete =vfd_core{}\nhierarchy -check -top vfd_core\ncutpoint vfd_core/t:vfd_core_*{}\n",
            String::from_iter(modules),
            String::from_iter(cells)
        )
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
            ("GRIDS", wiring.grids as u32),
            ("ZEROS", self.blanks_with_zeros().into()),
            (
                "LEAST_LIGHT",
                Wiring::least_light_for_zeros(wiring.chain.len()),
            ),
            ("LATCH_IS_LOW", wiring.latch_is_low.into()),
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
        if self.blanks_with_zeros() {
            text += "`define BLANKS_WITH_ZEROS\n";
        }

        text += "function is_slot_length(input [13:0] cycles);\n  is_slot_length = cycles == SLOT\n    \
                 || HOST_COUNTS_GRIDS && (cycles == SHORTEST_SLOT || cycles == 2 * SHORTEST_SLOT);\nendfunction\n";
        text += "function [7:0] grid_at(input [8:0] position);\n  case (position)\n";
        for (position, bit) in wiring.chain.iter().enumerate() {
            if let ChainBit::Grid(grid) = bit {
                text += &format!("    {position}: grid_at = {grid};\n");
            }
        }
        text + "    default: grid_at = NO_GRID;\n  endcase\nendfunction\n"
    }
}
