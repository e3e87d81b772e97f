//! The numbers of `docs/timing-contract.md`, in cycles of the core clock.

use crate::Time;

pub const CLOCK_HZ: u32 = 12_000_000;
pub const PER_US: u32 = 12;

/// A change of input in cycle c is seen from edge c plus this.
pub const SEEN_AFTER: u32 = 3;
/// A byte that arrives in cycle c can be taken from edge c plus this.
pub const TAKE_AFTER: u32 = 4;
/// The first phases of a slot, in which the scan reads the screen.
pub const FETCH_WINDOW: u32 = 128;
/// The length of the window in which a command changes the screen.
pub const WORK_WINDOW: u32 = 224;
/// Start-up at the fast pace.
pub const FAST_START_UP: u32 = 1200;
pub const SERIAL_QUEUE_BYTES: usize = 16;

/// The period of the slow timers' tick, and the same with `cfg_short_time`.
pub const TICK: u32 = 3000;
pub const SHORT_TICK: u32 = 3;

/// The latch pulse comes 5 us into the dark time, when the drivers' outputs are off.
pub const LATCH_PHASE: u32 = 60;
pub const LATCH_WIDTH: u32 = 2;
/// One bit of the driver chain: 3 MHz.
pub const CHAIN_BIT: u32 = 4;
pub const FILAMENT_PERIOD: u32 = 240;
pub const FILAMENT_DEAD_TIME: u32 = 6;
/// The power-up order: zeros are latched in slot 1, and the supplies follow.
pub const FILAMENT_FROM_SLOT: u32 = 2;
pub const HIGH_VOLTAGE_FROM_SLOT: u32 = 3;

/// The cycles from take to done that keep `busy`, counted from the strobe, just inside `limit`.
pub const fn running_for(limit: Time) -> u32 {
    limit.cycle() as u32 - TAKE_AFTER - 1
}

/// The whole ticks in a time.
pub const fn ticks(time: Time) -> u32 {
    (time.cycle() / TICK as u64) as u32
}
