//! Holds what happens on the pins against the datasheets. `docs/rules.md` lists the rules.

mod bytes;
mod capture;
mod fit;
mod ledger;
mod lines;
mod overrun;
mod pacing;
mod positions;
mod reads;
mod report;
mod response;
mod scan;
mod serial;
mod spike;
mod strobes;
mod supplies;
#[cfg(test)]
mod tests;
mod text;
mod utf8;
mod vorne;
mod vorne_set_up;
mod wording;

pub use capture::{Capture, PAD_DELAY};
pub use report::{Finding, Fix, Interval, Misreading, Tally};
pub use strobes::PULLED_UP;
pub use wording::quoted;

use crate::event::{Event, EventKind, FrameFault};
use crate::{Config, Inputs, Outputs, Pin, Port, Register, Time};
use bytes::Bytes;
use ledger::{Ledger, Severity};
use lines::Lines;
use overrun::Overrun;
use pacing::{Pacing, Write};
use positions::Positions;
use reads::{Earlier, Reads};
use response::Response;
use scan::Scan;
use serial::Serial;
use strobes::Strobes;
use utf8::Utf8Text;
use vfd_spec::rules::{self, Check, Limit, Rule, Side};
use vorne::Vorne;
use vorne_set_up::SetUp;

const HOST_SIDE: u32 = Outputs::BUSY | Outputs::D_OE;

/// Holds a [`Rig`](crate::Rig)'s pins against the datasheet. `docs/rules.md` lists the rules.
#[derive(Clone, Debug)]
pub struct Checker {
    config: Config,
    capture: Option<Capture>,
    ledger: Ledger,
    inputs: Inputs,
    outputs: u32,
    /// The outputs that count.
    watched: u32,
    /// The next outputs are the first of a watch of the scan pins.
    scan_begins: bool,
    host: HostSide,
    serial: Option<Serial>,
    scan: Scan,
    lines: Lines,
    utf8: Utf8Text,
    positions: Positions,
    /// What the host sent over data lines that are miswired.
    miswiring: Option<Misreading>,
}

/// All that a power cycle wipes.
#[derive(Clone, Debug)]
struct HostSide {
    strobes: Strobes,
    reads: Reads,
    vorne: Option<Vorne>,
    set_up: Option<SetUp>,
    pacing: Pacing,
    overrun: Overrun,
    response: Response,
    bytes: Bytes,
    rxd_moved: bool,
}

impl HostSide {
    fn new(config: &Config, capture: Option<&Capture>) -> HostSide {
        let sees_busy = capture.is_none_or(|it| it.pins.contains(&Pin::Busy));
        let sees_drive = capture.is_none_or(|it| it.drive);
        let sees_bus = capture.is_some_and(Capture::has_data);
        HostSide {
            strobes: Strobes::new(config),
            reads: Reads::new(config.bus(), sees_drive, sees_bus),
            vorne: config.spec().has_load_strobe().then(Vorne::default),
            set_up: config.spec().host_sets_scan.then(|| SetUp::new(config)),
            pacing: Pacing::new(config, capture.is_none(), sees_busy),
            overrun: Overrun::new(config),
            response: Response::new(config, sees_busy),
            bytes: Bytes::new(config),
            rxd_moved: false,
        }
    }

    fn start(&mut self, at: Time) {
        self.pacing.start(at);
        self.response.start(at);
        self.vorne.iter_mut().for_each(Vorne::start);
        self.set_up.iter_mut().for_each(SetUp::start);
    }
}

impl Checker {
    /// A checker for a simulation, in which every pin is known exactly.
    pub(crate) fn new(config: &Config) -> Checker {
        Checker::build(config, None)
    }

    /// A checker for a recording; [`Capture`] says how to feed it.
    #[doc(hidden)]
    pub fn for_capture(config: &Config, capture: &Capture) -> Checker {
        Checker::build(config, Some(capture))
    }

    fn build(config: &Config, capture: Option<&Capture>) -> Checker {
        let ledger = Ledger::new(config, capture);
        let mut checker = Checker {
            config: config.clone(),
            capture: capture.cloned(),
            inputs: config.idle_inputs(),
            outputs: 0,
            watched: HOST_SIDE,
            scan_begins: false,
            host: HostSide::new(config, capture),
            serial: (ledger.has(Check::Framing)).then(|| Serial::new(config, capture.is_none())),
            scan: Scan::new(config),
            lines: Lines::new(config, capture),
            utf8: Utf8Text::default(),
            positions: Positions::new(config),
            miswiring: None,
            ledger,
        };
        checker.watch_scan(capture.is_some_and(|it| it.tube));
        checker
    }

    /// Whether `outputs` is to be given the model's pins, rather than a recording's.
    pub(crate) fn is_live(&self) -> bool {
        self.capture.is_none()
    }

    /// The module was powered on, with its inputs at rest.
    pub(crate) fn power_on(&mut self, at: Time) {
        let capture = self.capture.as_ref();
        if capture.is_some_and(|it| !it.from_power_up && at <= it.origin) {
            return;
        }
        self.host.bytes.finish(&mut self.ledger);
        self.host = HostSide::new(&self.config, capture);
        self.host.set_up.iter_mut().for_each(SetUp::power_on);
        self.host.start(at);
        (self.inputs, self.outputs) = (self.config.idle_inputs(), 0);
        if let Some(serial) = &mut self.serial {
            serial.restart(&mut self.ledger, at, true);
        }
        self.scan.power_on(at);
        self.scan_begins = self.watched != HOST_SIDE;
    }

    /// The pace jumper moved.
    pub(crate) fn reconfigure(&mut self, config: &Config) {
        self.config = config.clone();
        self.host.pacing.reconfigure(config);
        self.host.response.reconfigure(config);
    }

    /// The host's pins changed. The events and output changes that this causes follow.
    pub(crate) fn inputs(&mut self, at: Time, inputs: Inputs) {
        let before = std::mem::replace(&mut self.inputs, inputs);
        let (ledger, host) = (&mut self.ledger, &mut self.host);
        let is_edge = self.capture.as_ref().is_none_or(|it| at > it.origin);
        if before.reset_n != inputs.reset_n {
            if inputs.reset_n {
                host.pacing.reset_rises(ledger, at);
                host.start(at);
            } else {
                host.pacing.reset_falls(is_edge.then_some(at));
                host.response.reset_falls();
                host.vorne.iter_mut().for_each(Vorne::start);
            }
        }
        match &mut self.serial {
            _ if before.rxd == inputs.rxd => {}
            Some(serial) if is_edge => serial.edge(ledger, at, inputs.rxd),
            Some(serial) => serial.restart(ledger, at, inputs.rxd),
            None if is_edge && !std::mem::replace(&mut host.rxd_moved, true) => {
                ledger.fail(Check::SerialIsOff, at, || {
                    "The serial line moved, but the serial input is off in the LCD modes. Use the \
                     Intel or Motorola mode"
                        .into()
                });
            }
            None => {}
        }
        if !is_edge {
            return;
        }
        if let Some(vorne) = &mut host.vorne {
            return vorne.change(ledger, at, before, inputs);
        }
        let earlier = Earlier::from(&host.strobes);
        if let Some(read) = host.strobes.change(ledger, at, before, inputs) {
            host.reads.end(at, read, earlier, before.d != inputs.d);
        }
        if before.d != inputs.d {
            host.reads.move_data(ledger, at, before.d ^ inputs.d);
        }
    }

    /// The module's pins changed. The scan pins count only between `watch_scan(true)` and `watch_scan(false)`.
    #[inline(always)]
    #[doc(hidden)]
    pub fn outputs(&mut self, at: Time, outputs: Outputs) {
        let changed =
            (std::mem::replace(&mut self.outputs, outputs.bits()) ^ outputs.bits()) & self.watched;
        if changed & HOST_SIDE != 0 || self.scan_begins {
            self.rare_outputs(at, changed, outputs);
        } else {
            self.scan.change(&mut self.ledger, at, changed, outputs);
        }
    }

    #[inline(never)]
    fn rare_outputs(&mut self, at: Time, changed: u32, outputs: Outputs) {
        let (ledger, host) = (&mut self.ledger, &mut self.host);
        if changed & Outputs::D_OE != 0 {
            host.reads.drive(ledger, at, outputs.d_oe());
        }
        if changed & Outputs::BUSY != 0 {
            host.pacing.busy(at, outputs.busy());
            host.response.busy(ledger, at, outputs.busy());
        }
        if std::mem::take(&mut self.scan_begins) {
            self.scan.begin(ledger, at, outputs);
        } else {
            self.scan.change(ledger, at, changed, outputs);
        }
    }

    /// Whether `outputs` is told of every change of the scan pins from now on.
    #[doc(hidden)]
    pub fn watch_scan(&mut self, watching: bool) {
        let watched = HOST_SIDE | if watching { scan::PINS } else { 0 };
        self.scan_begins = watching && (self.scan_begins || watched != self.watched);
        self.watched = watched;
        if !watching {
            self.scan.forget();
        }
    }

    pub(crate) fn event(&mut self, event: &Event) {
        let (ledger, host, at) = (&mut self.ledger, &mut self.host, event.at);
        let is_lcd = self.config.bus().is_lcd();
        let register = |a0: bool| [Register::Control, Register::Data][usize::from(a0 == is_lcd)];
        match event.kind {
            EventKind::Written {
                byte,
                a0,
                shifted,
                during,
            } => {
                self.lines.written(at, (register(a0), byte), shifted);
                let mut write = Write {
                    at,
                    began: (host.strobes.last_write.and_then(|it| it.began)).unwrap_or(at),
                    byte,
                    during,
                };
                if let Some(vorne) = &mut host.vorne {
                    vorne.written(ledger, at, byte, shifted, self.inputs.d);
                    write.at = vorne.load_rose.unwrap_or(at);
                    write.began = write.at;
                }
                host.pacing.write(ledger, write);
                host.response
                    .arrive(ledger, write.began, at, Port::Parallel, byte);
                (host.bytes).written(ledger, at, byte, is_lcd);
            }
            EventKind::Read { byte, status } => {
                let (seen, began) = host.reads.answer(ledger, at, byte, status);
                let must_wait = seen.unwrap_or(byte) & reads::wait_flag(self.config.bus()) != 0;
                if status {
                    host.pacing.status(must_wait);
                }
                if let Some(began) = began.filter(|_| status && seen.is_some()) {
                    host.response.status(ledger, began, at, must_wait);
                }
            }
            EventKind::Frame { byte, fault } => {
                if fault == Some(FrameFault::Bit7) {
                    self.utf8.push(at, byte);
                }
                if let Some(serial) = &mut self.serial {
                    let mid_stop = serial.frame(ledger, at, byte, fault);
                    host.response
                        .frame(ledger, mid_stop, fault.is_none().then_some(byte));
                }
            }
            EventKind::Queued { byte, behind } => host.overrun.queued(ledger, at, byte, behind),
            EventKind::Lost { byte, cause } => host.pacing.lost(ledger, at, byte, cause),
            EventKind::Executed(ref executed) => {
                host.pacing.executed(ledger, executed);
                host.overrun.executed(executed);
                host.response.executed(ledger, executed);
                host.bytes.executed(ledger, at, executed);
                if let Some(set_up) = &mut host.set_up {
                    set_up.executed(ledger, at, executed);
                }
                self.positions.executed(at, executed);
                self.utf8.executed(at, register(executed.a0), executed);
            }
            EventKind::Ready => host.vorne.iter_mut().for_each(Vorne::ready),
            EventKind::SelfTest { running } => {
                let uart = self.config.spec().uart;
                if running && uart.is_some_and(|it| it.self_test.is_some()) {
                    ledger.fail(Check::SelfTest, at, || {
                        "The serial line was held low, which starts the self-test, and the module now \
                         ignores its input. Keep the line high from power-up, with a pull-up if need be"
                            .into()
                    });
                }
            }
        }
    }

    /// Nothing more will happen: reports what can be told only in hindsight.
    pub fn finish(&mut self, at: Time) {
        let (ledger, host) = (&mut self.ledger, &mut self.host);
        host.strobes.finish(ledger, at);
        host.reads.finish(ledger, at);
        host.response.overdue(ledger, at);
        if !host.rxd_moved {
            ledger.pass(Check::SerialIsOff);
        }
        host.bytes.finish(ledger);
        host.set_up.iter_mut().for_each(|it| it.finish(ledger));
        if let Some(serial) = &mut self.serial {
            serial.search(ledger, at, self.inputs.rxd);
        }
        self.scan.finish(ledger, at);
        self.utf8.finish(ledger, &self.config);
        self.positions.finish(ledger, &self.config);
        self.miswiring = self.lines.finish(ledger).or(self.miswiring.take());
    }

    /// What the host was sending, if the module took it wrongly. Ask after [`Checker::finish`].
    #[doc(hidden)]
    pub fn misreading(&self) -> Option<&Misreading> {
        let serial = self.serial.as_ref().and_then(|it| it.misreading.as_ref());
        serial.or(self.miswiring.as_ref())
    }

    /// The first violations of each rule, in order of time.
    pub fn violations(&self) -> &[Finding] {
        self.ledger.findings(Severity::Violation)
    }

    /// The first warnings of each rule, in order of time.
    pub fn warnings(&self) -> &[Finding] {
        self.ledger.findings(Severity::Warning)
    }

    /// Makes room for as many findings again of the rule with this name, in either case.
    #[doc(hidden)]
    pub fn keep_more(&mut self, rule: &str) {
        self.ledger.keep_more(rule);
    }

    /// Every rule that applies to the module and its settings, in the order of `docs/rules.md`.
    #[doc(hidden)]
    pub fn tallies(&self) -> Vec<Tally> {
        self.ledger.tallies().collect()
    }

    /// How many times any rule was checked.
    #[doc(hidden)]
    pub fn checks(&self) -> u64 {
        self.ledger.tallies().map(|tally| tally.checked).sum()
    }
}
