//! The cycle-level model: `docs/timing-contract.md` as a list of things that are due.
//!
//! Each block knows the next edge at which it has something to do. Between those edges only the
//! scan pins move, and they are a function of the slot phase, so time can jump.

mod century;
mod flip;
mod itron;
mod parallel_port;
mod processor;
mod saved;
mod scan;
mod screen;
mod sequencer;
mod serial_port;
mod synchroniser;
mod timers;
mod vorne;
mod vorne_port;

mod edge;
mod forecast;
#[cfg(test)]
mod tests;

use crate::event::{Activity, Event, EventKind, Loss};
use crate::{Config, Error, Glyph, Inputs, Outputs, Pace, Time};
use parallel_port::{Latched, ParallelPort, Strobe};
use processor::AnyProcessor;
use saved::Fields;
use scan::Scan;
use sequencer::Sequencer;
use serial_port::SerialPort;
use synchroniser::Synchroniser;
use timers::Timers;
use vorne_port::VornePort;

/// The number of a rising clock edge, and of the cycle that it starts.
type Edge = u64;
const NEVER: Edge = Edge::MAX;

/// A module's controller: pins in, pins out. It starts at power-on.
///
/// Call [`tick`](Model::tick) once a cycle of the 12 MHz clock, or jump with
/// [`advance_to`](Model::advance_to); the two agree and can be mixed.
///
/// ```
/// use vfd_model::{Config, Model, Time};
///
/// let mut model = Model::new(Config::new("samsung")?);
/// model.advance_to(Time::from_ms(1));
///
/// let mut pins = model.inputs();
/// (pins.d, pins.cs_n, pins.wr_n) = (b'A', false, false);
/// model.set_inputs(pins);
/// model.advance_to(model.now() + Time::from_ns(50));
/// pins.wr_n = true;
/// assert!(model.set_inputs(pins).busy());
///
/// while model.tick().busy() {}
/// assert_eq!(model.text()[0].trim_end(), "A");
/// # Ok::<(), vfd_model::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Model {
    config: Config,
    cycle: Edge,
    /// The latest instant that was asked for; `tick` leaves it behind.
    instant: Time,
    /// No block has anything to do before this edge.
    next_due: Edge,
    /// The same, leaving the scan aside.
    work_due: Edge,
    inputs: Inputs,
    /// The outputs that do not belong to the scan.
    host_pins: u32,
    synchroniser: Synchroniser,
    parallel: ParallelPort,
    serial: Option<SerialPort>,
    vorne_port: Option<VornePort>,
    sequencer: Sequencer,
    timers: Timers,
    processor: AnyProcessor,
    scan: Scan,
    /// Kept only for someone who will take them.
    events: Option<Vec<Event>>,
}

impl Model {
    /// A module at the instant of power-on, with its inputs at rest.
    pub fn new(config: Config) -> Model {
        let processor = AnyProcessor::new(&config);
        let mut model = Model {
            cycle: 0,
            instant: Time::ZERO,
            next_due: NEVER,
            work_due: NEVER,
            inputs: config.idle_inputs(),
            host_pins: 0,
            synchroniser: Synchroniser::default(),
            parallel: ParallelPort::new(&config),
            serial: SerialPort::new(&config),
            vorne_port: config.spec().has_load_strobe().then(VornePort::default),
            sequencer: Sequencer::new(&config),
            timers: Timers::new(&config),
            scan: Scan::new(&config, processor.grids(config.wiring())),
            processor,
            events: None,
            config,
        };
        model.settle();
        model
    }

    /// The module and its settings.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// The time since power-on.
    #[inline]
    pub fn now(&self) -> Time {
        self.instant.max(Time::of_edge(self.cycle))
    }

    /// The number of rising clock edges since power-on.
    pub fn cycle(&self) -> u64 {
        self.cycle
    }

    /// The levels of the input pins.
    pub fn inputs(&self) -> Inputs {
        self.inputs
    }

    /// The levels of the output pins.
    #[inline]
    pub fn outputs(&self) -> Outputs {
        Outputs::from_bits(self.host_pins | self.scan.pins(self.cycle))
    }

    /// Changes the inputs now. An input that changes together with a strobe counts as held.
    pub fn set_inputs(&mut self, inputs: Inputs) -> Outputs {
        let before = std::mem::replace(&mut self.inputs, inputs);
        let strobes = self.parallel.strobes(before, inputs);
        // A read that ends together with a write has shown the flags from before it.
        if strobes.contains(&Some(Strobe::Read)) {
            let (byte, status) = self
                .parallel
                .end_read(before.a0, self.is_busy(), self.cycle);
            self.report(EventKind::Read { byte, status });
        }
        let writes = strobes.contains(&Some(Strobe::Write));
        if writes {
            let a0 = before.a0 && self.config.spec().has_a0();
            self.store(Latched { byte: before.d, a0 }, false);
        }
        let watch_data = self.vorne_port.is_some();
        let is_seen = self
            .synchroniser
            .change(self.cycle, [before, inputs], watch_data);
        // Most changes are of data or address, or poll the status, and give no block anything to do.
        if !is_seen && !writes && self.parallel.next_refill() >= self.work_due {
            self.settle_pins();
        } else {
            self.settle();
        }
        self.outputs()
    }

    /// Moves to the next rising clock edge.
    #[inline]
    pub fn tick(&mut self) -> Outputs {
        self.cycle += 1;
        if self.cycle == self.next_due {
            self.run_edge();
        }
        self.outputs()
    }

    /// Moves to `time`, including a clock edge at that very instant. The past is ignored.
    pub fn advance_to(&mut self, time: Time) -> Outputs {
        while !self.advance_until_event(time) {}
        self.outputs()
    }

    /// Whether start-up is over and every byte received has had its time.
    pub fn is_ready(&self) -> bool {
        self.activity() == Activity::Idle
            && self.synchroniser.next_due() == NEVER
            && (self.vorne_port.as_ref()).is_none_or(|port| port.next_due() == NEVER)
            && (self.serial.as_ref()).is_none_or(|port| !port.is_delivering())
    }

    /// The screen memory as text, a string a row. A user glyph reads as U+FFFD.
    pub fn text(&self) -> Vec<String> {
        let character = |&cell| self.processor.character(cell, self.config.font());
        let rows = self.processor.screen().rows();
        rows.map(|row| row.iter().map(character).collect())
            .collect()
    }

    /// The screen memory as codes, a list a row.
    pub fn codes(&self) -> Vec<Vec<u8>> {
        let rows = self.processor.screen().rows();
        rows.map(|row| row.iter().map(|cell| cell.code).collect())
            .collect()
    }

    /// The cursor's position, counted from 0 along the rows.
    pub fn cursor(&self) -> usize {
        self.processor.cursor()
    }

    /// The bytes that write `character` with the table that is selected now.
    pub fn encode(&self, character: char) -> Result<Vec<u8>, Error> {
        let font = self.config.font();
        self.processor.encode(character, font).ok_or_else(|| {
            let name = self.config.module().name();
            let named = format!("{character:?} (U+{:04X})", u32::from(character));
            let other = (0..font.tables()).find(|&table| font.encode(table, character).is_some());
            Error::new(match other.map(|table| font.table_name(table)) {
                Some(table) => format!(
                    "{name} has no {named} in its current table; select the {table} table first"
                ),
                None => format!(
                    "{name} has no character {named}; `vfd font {name}` shows those that it has"
                ),
            })
        })
    }

    fn activity(&self) -> Activity {
        let queued = self.serial.as_ref().is_some_and(|port| port.queued() > 0);
        if self.sequencer.is_starting() {
            Activity::Starting
        } else if queued || self.parallel.is_full() || self.sequencer.running().is_some() {
            Activity::Busy
        } else {
            Activity::Idle
        }
    }

    fn is_busy(&self) -> bool {
        match &self.serial {
            Some(port) if !port.raises_busy() => {
                self.sequencer.is_starting()
                    || self.parallel.is_full()
                    || self.sequencer.running() == Some(crate::Port::Parallel)
            }
            _ => self.activity() != Activity::Idle,
        }
    }

    fn store(&mut self, latched: Latched, shifted: bool) {
        let (Latched { byte, a0 }, during) = (latched, self.activity());
        self.report(EventKind::Written {
            byte,
            a0,
            shifted,
            during,
        });
        if let Some(Latched { byte, .. }) = self.parallel.store(latched, self.cycle) {
            self.lose(byte, Loss::Overwritten);
        }
    }

    fn lose(&mut self, byte: u8, cause: Loss) {
        self.report(EventKind::Lost { byte, cause });
    }

    fn report(&mut self, kind: EventKind) {
        let at = self.now();
        if let Some(events) = &mut self.events {
            events.push(Event { at, kind });
        }
    }
}

/// For the rig, and for the project's other crates.
#[doc(hidden)]
impl Model {
    /// Starts keeping events for [`Model::swap_events`].
    pub(crate) fn recording(mut self) -> Model {
        self.events = Some(Vec::new());
        self
    }

    /// Hands over its events in exchange for an empty list.
    pub(crate) fn swap_events(&mut self, empty: &mut Vec<Event>) {
        if let Some(events) = &mut self.events {
            std::mem::swap(events, empty);
        }
    }

    #[inline]
    pub(crate) fn has_events(&self) -> bool {
        self.events
            .as_ref()
            .is_some_and(|events| !events.is_empty())
    }

    /// Moves the pace jumper, which is allowed only while the module is ready.
    pub fn set_pace(&mut self, pace: Pace) {
        self.config = self.config.clone().with_pace(pace);
        self.sequencer.set_pace(pace);
    }

    /// The entry mode's name, and whether the cursor is parked.
    pub fn mode(&self) -> (&'static str, bool) {
        (self.processor.mode(), self.processor.screen().parked)
    }

    /// A time for which this cell is sure to look as it does now, if the inputs stay as they are.
    pub fn steady_for(&self, row: usize, column: usize) -> Time {
        /// Every blink that a cell can have has been through its period by then.
        const TURNS: usize = 32;
        let position = row * self.config.module().columns() + column;
        let look = |cycle: Edge| {
            let timers = self.timers.read(cycle);
            let is_lit = self
                .processor
                .on_cycles(column, &timers, self.config.wiring())
                > 0;
            let glyph = is_lit.then(|| self.processor.glyph(position, &timers, self.config.font()));
            (glyph, timers.blink_turns.get(), timers.wait_ends.get())
        };
        let (now, mut turn, wait_ends) = look(self.cycle);
        let mut until = self.work_due.min(wait_ends);
        for _ in 0..TURNS {
            if turn >= until {
                break;
            }
            let (glyph, next, _) = look(turn);
            (until, turn) = (if glyph == now { until } else { turn }, next);
        }
        Time::of_edge(until) - self.now()
    }

    /// The dots and on-time with which the scan would show each cell, leaving marks and blinking aside.
    pub fn looks(&self) -> Vec<Option<(Glyph, u32)>> {
        let (module, wiring, processor) =
            (self.config.module(), self.config.wiring(), &self.processor);
        let timers = Timers::new(&self.config);
        let (timers, is_scanned) = (timers.read(0), processor.slot_cycles(wiring).is_some());
        let look = |position: usize| {
            let column = position % module.columns();
            let on_cycles = processor.on_cycles(column, &timers, wiring);
            let dots = processor.glyph(position, &timers, self.config.font()) & Glyph::ALL_DOTS;
            (is_scanned && column < processor.grids(wiring) && on_cycles > 0)
                .then_some((dots, on_cycles))
        };
        Vec::from_iter((0..module.rows() * module.columns()).map(look))
    }

    /// A time in which every cell is fetched, shifted out and lit.
    pub fn frame_time(&self) -> Time {
        let (wiring, slots) = (
            self.config.wiring(),
            self.processor.grids(self.config.wiring()) + 2,
        );
        Time::of_edge(slots as u64 * u64::from(wiring.slot_cycles))
    }

    /// How many serial bytes are waiting.
    pub fn queued(&self) -> usize {
        self.serial.as_ref().map_or(0, SerialPort::queued)
    }

    /// Moves towards `time`, but stops after an edge at which more than the scan moved.
    /// Returns whether it got there.
    #[inline]
    pub(crate) fn advance_until_event(&mut self, time: Time) -> bool {
        let target = time.cycle();
        while self.next_due <= target {
            self.cycle = self.next_due;
            let only_the_scan = self.work_due > self.cycle;
            self.run_edge();
            if !only_the_scan {
                return false;
            }
            if let Some(slot_start) = self.scan.skip_towards(target.min(self.work_due)) {
                self.cycle = slot_start;
                self.settle();
            }
        }
        self.cycle = self.cycle.max(target);
        self.instant = self.instant.max(time);
        true
    }

    /// Moves to the next edge at which an output may change, or to edge `limit` if that is sooner.
    #[inline(always)]
    pub(crate) fn advance_to_change(&mut self, limit: u64) -> Outputs {
        debug_assert!(limit > self.cycle);
        self.cycle = (self
            .scan
            .next_change(self.cycle)
            .min(self.next_due)
            .min(limit))
            - 1;
        self.tick()
    }
}
