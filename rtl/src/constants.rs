//! The named numbers of the blocks that all families share.

use crate::setting::constants;
use vfd_spec::century::{self, lcd};
use vfd_spec::{Bus, cycles, flip, vorne};

constants! {
    use vfd_spec::{BLANK, FIRST_CHARACTER};
    use cycles::{
        FAST_START_UP, FETCH_WINDOW, FILAMENT_DEAD_TIME, FILAMENT_FROM_SLOT,
        HIGH_VOLTAGE_FROM_SLOT, LATCH_PHASE, LATCH_WIDTH, SERIAL_QUEUE_BYTES, SHORT_TICK, TICK,
        WORK_WINDOW,
    };
    use century::{BAD_FRAME};
    use lcd::{BUSY_FLAG, CONVERTER_BUSY_FLAG};
    use vorne::{PARALLEL_LINES};

    const IBF_BIT = flip::STATUS_IBF.ilog2();
    const OBF_BIT = flip::STATUS_OBF.ilog2();

    // `cfg_bus`.
    const INTEL = Bus::Intel;
    const LCD = Bus::Lcd;
    const LCD_CONVERTER = Bus::LcdConverter;

    const HALF_FILAMENT_PERIOD = cycles::FILAMENT_PERIOD / 2;
    /// The last phase of a Vorne's slot at its two shorter digit times.
    const LAST_OF_16_CYCLES = vorne::SHORTEST_DIGIT_TIME * vorne::DIGIT_CYCLE - 1;
    const LAST_OF_32_CYCLES = 2 * vorne::SHORTEST_DIGIT_TIME * vorne::DIGIT_CYCLE - 1;

    const WRITE_CYCLE = cycles::WORK_WINDOW - 3;
    /// A bit for each row of the largest screen.
    const ALL_ROWS = 0b1111;
}

// These numbers are in the shape of the logic: the lengths of pipelines, and the widths of counters.
const _: () = {
    assert!(cycles::SEEN_AFTER == 3 && cycles::TAKE_AFTER == 4 && vorne::LOAD_DELAY == 2);
    assert!(cycles::FETCH_WINDOW == 128 && cycles::CHAIN_BIT == 4 && cycles::LATCH_WIDTH == 2);
    assert!(cycles::SERIAL_QUEUE_BYTES == 16 && vfd_spec::itron::USER_GLYPHS == 16);
    // A sweep of 160 cells fits between the `execute` beat, in cycle 8, and the `write` beat.
    assert!(8 + 4 * 40 + 4 < WRITE_CYCLE);
};
