//! What happens to the circuit in each run, and what it must then do.

use crate::circuit::deck::Ramps;
use crate::circuit::report::seconds;
use vfd_rtl::board::circuit::GUARD_TIME;
use vfd_spec::cycles::{
    CLOCK_HZ, FILAMENT_DEAD_TIME, FILAMENT_PERIOD, HIGH_VOLTAGE_FROM_SLOT, LATCH_PHASE,
};
use vfd_spec::wiring::Wiring;

const MS: f64 = 1e-3;
/// The time in which a supply comes or goes, and the time to the next one's turn.
const RAMP: f64 = 0.2 * MS;
const TURN: f64 = 0.4 * MS;
/// The supervisors let go within this, once both logic supplies are there.
const SUPERVISORS: f64 = 1.3 * MS;
/// The one-shot's 2.3 %, and its resistor's 1 %.
const TIMER_ERROR: f64 = 0.033;
/// The 2x40 Itron DC40026B2's filament, when hot.
pub const FILAMENT_VOLTS: f64 = 9.0;
pub const FILAMENT_OHMS: f64 = FILAMENT_VOLTS / 0.156;

/// What the guard protects.
#[derive(Clone, Copy, PartialEq)]
pub enum Load {
    /// Sheets 6 to 8, and a bare tube.
    Drivers,
    /// Sheet 9, and a display that cannot be blanked.
    OwnSupplies,
}

impl Load {
    /// The time that it may take to go dark. The stand-in display must first drain its capacitor.
    pub fn dark_within(self) -> f64 {
        match self {
            Load::Drivers => seconds(GUARD_TIME),
            Load::OwnSupplies => 15.0 * MS,
        }
    }

    /// The time from its being switched on until it is steady.
    fn settles(self) -> f64 {
        match self {
            Load::Drivers => 0.1 * MS,
            Load::OwnSupplies => 3.5 * MS,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Supply {
    Guard,
    Fpga,
    /// The high voltage, or the display's own supply.
    Tube,
}

impl Supply {
    const ALL: [Supply; 3] = [Supply::Guard, Supply::Fpga, Supply::Tube];

    fn name(self) -> &'static str {
        ["5 V", "3.3 V", "tube"][self as usize]
    }

    fn volts(self, load: Load) -> f64 {
        [5.0, 3.3, if load == Load::Drivers { 80.0 } else { 5.0 }][self as usize]
    }
}

#[derive(Clone)]
pub struct Run {
    pub name: String,
    pub load: Load,
    /// In the order of `Supply`.
    pub supplies: [Ramps; 3],
    /// When the FPGA has configured, and when its pins stop moving.
    pub starts: f64,
    pub halts: f64,
    /// In cycles.
    pub slot: u32,
    pub latch_low: bool,
    pub timer_error: f64,
    pub filament_ohms: f64,
    /// Until this, nothing may come on.
    pub off_until: f64,
    /// Between these, all must be on, and the guard must not trip.
    pub running: Option<(f64, f64)>,
    /// From this, all must go off in the stated time, and stay off.
    pub fails: Option<f64>,
    /// Whether that failure is a stopped clock.
    pub clock_stops: bool,
    pub end: f64,
}

pub fn cycles(count: u32) -> f64 {
    f64::from(count) / f64::from(CLOCK_HZ)
}

impl Run {
    /// The supplies come together, and the FPGA configures a little later.
    fn new(name: String, load: Load, slot: u32) -> Run {
        let supplies = Supply::ALL.map(|supply| {
            let mut ramps = Ramps::from(0.0);
            ramps.ramp(0.0, RAMP, supply.volts(load));
            ramps
        });
        Run {
            name,
            load,
            supplies,
            starts: SUPERVISORS,
            halts: f64::INFINITY,
            slot,
            latch_low: false,
            timer_error: TIMER_ERROR,
            filament_ohms: FILAMENT_OHMS,
            off_until: SUPERVISORS,
            running: None,
            fails: None,
            clock_stops: false,
            end: 0.0,
        }
    }

    /// The time by which the FPGA has switched everything on.
    fn scanning(&self) -> f64 {
        self.starts + cycles(HIGH_VOLTAGE_FROM_SLOT * self.slot)
    }

    /// Expects two slots of normal running, once all is ready. Returns their end.
    fn run_from(&mut self, ready: f64) -> f64 {
        let from = ready.max(self.scanning()) + self.load.settles();
        self.end = from + cycles(2 * self.slot);
        self.running = Some((from, self.end));
        self.end
    }

    /// Runs on for longer than the guard may take, so that a late guard shows. Time costs little
    /// once the FPGA has halted, so then it runs on until even a slow one-shot has ended.
    fn fail_at(&mut self, time: f64) {
        let spare = if self.halts <= time + RAMP {
            3.0 * MS
        } else {
            0.1 * MS
        };
        self.fails = Some(time);
        self.end = time + self.load.dark_within() + spare;
    }
}

/// A short slot keeps a run short where the filament switches, and a long one where it does not.
fn usual_slot(load: Load) -> u32 {
    match load {
        Load::Drivers => Wiring::MIN_SLOT_CYCLES,
        Load::OwnSupplies => Wiring::MAX_SLOT_CYCLES,
    }
}

pub fn all(load: Load) -> Vec<Run> {
    let mut runs = vec![unconfigured(load)];
    runs.extend([Wiring::MIN_SLOT_CYCLES, Wiring::MAX_SLOT_CYCLES].map(|slot| normal(load, slot)));
    runs.extend(stopped_clocks(load));
    runs.extend(sags(load));
    match load {
        Load::Drivers => {
            runs.push(cold_filament());
            runs.extend(orders(load));
        }
        // The orders are long runs, so they take only the till display's polarity.
        Load::OwnSupplies => {
            let low = |run: Run| Run {
                name: format!("{}, latch low", run.name),
                latch_low: true,
                ..run
            };
            runs.extend(runs.clone().into_iter().chain(orders(load)).map(low));
        }
    }
    runs
}

fn unconfigured(load: Load) -> Run {
    let end = SUPERVISORS + load.dark_within();
    let run = Run::new("an unconfigured FPGA".into(), load, usual_slot(load));
    Run {
        starts: f64::INFINITY,
        off_until: end,
        end,
        ..run
    }
}

/// With the one-shot at its shortest, and for longer than its pulse.
fn normal(load: Load, slot: u32) -> Run {
    let mut run = Run::new(format!("slots of {:.0} us", cycles(slot) * 1e6), load, slot);
    let from = run.scanning() + load.settles();
    run.end = from + 1.1 * MS;
    Run {
        timer_error: -TIMER_ERROR,
        running: Some((from, run.end)),
        ..run
    }
}

fn cold_filament() -> Run {
    let mut run = Run::new(
        "a cold filament".into(),
        Load::Drivers,
        usual_slot(Load::Drivers),
    );
    run.run_from(0.0);
    Run {
        filament_ohms: FILAMENT_OHMS / 4.0,
        ..run
    }
}

/// The clock stops in each state of the pins. The slots differ too, so that a one-shot that
/// misses some triggers gives itself away.
fn stopped_clocks(load: Load) -> Vec<Run> {
    let (short, long, lit) = (
        Wiring::MIN_SLOT_CYCLES,
        Wiring::MAX_SLOT_CYCLES,
        2 * FILAMENT_PERIOD,
    );
    let phases = [
        ("in the latch pulse", short, 1, LATCH_PHASE),
        ("with phase A on", short, 2, lit + FILAMENT_DEAD_TIME),
        ("with phase B on", short, 1, lit + FILAMENT_PERIOD - 1),
        ("in the dead time", short, 1, lit),
        ("while blanked", short, 1, FILAMENT_PERIOD - 1),
        ("in the longest slot", long, 0, lit + FILAMENT_DEAD_TIME),
    ];
    // A display with its own supplies sees only the latch.
    let phases = phases
        .into_iter()
        .filter(|it| load == Load::Drivers || it.1 == long || it.3 == LATCH_PHASE);
    let run = |(name, slot, later, phase): (&str, u32, u32, u32)| {
        let mut run = Run::new(format!("the clock stops {name}"), load, slot);
        let settled = (load.settles() / cycles(slot)).floor() as u32;
        run.halts = run.scanning() + cycles((settled + later) * slot + phase) + cycles(1) / 2.0;
        run.fail_at(run.halts);
        Run {
            clock_stops: true,
            ..run
        }
    };
    phases.map(run).collect()
}

/// The supplies come in each order, and go in each order. All runs pass through the same running
/// state in between, so the two orders need not be combined.
fn orders(load: Load) -> Vec<Run> {
    let mut runs = Vec::new();
    for first in Supply::ALL {
        let others: Vec<Supply> = Supply::ALL.into_iter().filter(|&it| it != first).collect();
        runs.push(order(load, [first, others[0], others[1]]));
        runs.push(order(load, [first, others[1], others[0]]));
    }
    runs
}

fn order(load: Load, order: [Supply; 3]) -> Run {
    let name = format!(
        "supplies in the order {}",
        order.map(Supply::name).join(", ")
    );
    let mut run = Run::new(name, load, usual_slot(load));
    run.supplies = Supply::ALL.map(|_| Ramps::from(0.0));
    let (mut now, mut logic) = (0.0, 0.0);
    for supply in order {
        if supply == order[2] && supply == Supply::Tube {
            // Let it find its switch already closed.
            now = run.scanning().max(logic + SUPERVISORS);
        }
        run.supplies[supply as usize].ramp(now, RAMP, supply.volts(load));
        if supply == Supply::Fpga {
            run.starts = now + TURN;
        }
        if supply != Supply::Tube {
            logic = now;
        }
        now += TURN;
    }
    run.off_until = run.starts.max(logic + RAMP);
    now = run.run_from(now.max(logic + SUPERVISORS));
    for supply in order {
        run.supplies[supply as usize].ramp(now, RAMP, 0.0);
        if supply == Supply::Fpga {
            run.halts = now + RAMP;
        }
        if supply != Supply::Tube && run.fails.is_none() {
            run.fail_at(now);
            now = run.end;
        } else {
            now += TURN;
        }
    }
    Run { end: now, ..run }
}

/// A supply drops at once, and the FPGA scans on if it has any supply left.
fn sags(load: Load) -> Vec<Run> {
    let run = |(supply, volts): (Supply, f64)| {
        let mut run = Run::new(
            format!("{} drops to {volts} V", supply.name()),
            load,
            usual_slot(load),
        );
        let time = run.scanning() + load.settles() + cycles(run.slot) / 2.0;
        run.supplies[supply as usize].ramp(time, 1e-6, volts);
        if volts == 0.0 {
            run.halts = time;
        }
        run.fail_at(time);
        run
    };
    [
        (Supply::Fpga, 0.0),
        (Supply::Fpga, 2.7),
        (Supply::Guard, 3.5),
    ]
    .map(run)
    .into()
}
