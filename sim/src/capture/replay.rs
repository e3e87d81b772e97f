//! Plays a capture's host pins into the model, and shows its module pins to the checker.

use super::levels::Levels;
use super::listing::Listing;
use super::mapping::Mapping;
use super::wire::{self, BUSY, D_OE, D_OUT, DATA, TUBE, Wire, mask};
use crate::report::Entry;
use anyhow::{Result, ensure};
use vfd_model::internal::Capture;
use vfd_model::{Checker, Config, Host, Pace, Pin, Rig, Time};

/// Time for a Vorne's set-up, between the end of power-up and the capture's zero.
const LEAD_IN: Time = Time::from_ms(5);
const MINUTE: Time = Time::from_ms(60_000);
/// The model jumps over idle time, but must step through a self-test.
const MAX_SILENT_SELF_TEST_MINUTES: u32 = 30;

/// The module's state at the capture's zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    PowerUp,
    Ready,
    /// A Vorne that the host has set up already.
    InUse,
}

pub struct Plan {
    pub config: Config,
    pub start: Start,
    pub sample_period: Time,
    /// Whether the capture's `cfg_fast` moves the pace jumper.
    pub follows_pace: bool,
    /// Runs the model at the fast pace, while the rules stay the datasheet's.
    pub hurries: bool,
}

pub struct Replay {
    pub rig: Rig<Listing>,
    /// The model's time at the capture's zero.
    pub origin: Time,
    idle: u64,
    recorded: u64,
    follows_pace: bool,
    /// The latest levels, and the same with every unknown one at rest.
    levels: Levels,
    word: u64,
    strobe: u64,
    watches_scan: bool,
    undefined_writes: u64,
    first_undefined_write: Time,
    reset_since: Option<Time>,
    rxd_moved: Time,
    silent_self_test_minutes: u32,
}

impl Replay {
    /// Brings the module to the capture's zero, where the wires take their `first` levels.
    pub fn start(plan: &Plan, mapping: &Mapping, first: Levels, listing: Listing) -> Replay {
        let mut config = plan.config.clone();
        if let Some(pace) = pace(first).filter(|_| plan.follows_pace) {
            config = config.with_pace(pace);
        }
        let (idle, recorded) = (mapping.idle(&config), mapping.recorded());
        let origin = match plan.start {
            Start::PowerUp => Time::ZERO,
            _ => config.spec().start_up + LEAD_IN,
        };
        let connector = config.pins().iter().copied();
        let lines = connector.chain((0..8).map(Pin::DataBit));
        // A trace of ours has `busy` also where the connector has not.
        let mut pins: Vec<Pin> = lines.filter(|&pin| pin != Pin::Busy).collect();
        pins.push(Pin::Busy);
        pins.retain(|&pin| recorded & mask(pin) == mask(pin));
        let capture = Capture {
            sample_period: plan.sample_period,
            pins,
            drive: recorded & D_OE != 0,
            tube: recorded & TUBE == TUBE,
            is_simulated: recorded & Wire::PowerCycle.mask() != 0,
            from_power_up: plan.start == Start::PowerUp,
            origin,
        };
        let checker = Checker::for_capture(&config, &capture);
        let strobe = mask(wire::strobe(&config));
        if plan.hurries {
            config = config.with_pace(Pace::Fast);
        }
        let mut rig = Rig::with_checker(checker, config, listing);
        if plan.start != Start::PowerUp {
            rig = lead_in(rig, plan.start, first.or(idle) as u8, origin);
        }
        rig.probe.origin = Some(origin);
        rig.checker.watch_scan(false);
        let mut replay = Replay {
            rig,
            origin,
            idle,
            recorded,
            follows_pace: plan.follows_pace,
            levels: first,
            word: first.or(idle),
            strobe,
            watches_scan: false,
            undefined_writes: 0,
            first_undefined_write: Time::ZERO,
            reset_since: None,
            rxd_moved: Time::ZERO,
            silent_self_test_minutes: 0,
        };
        replay.step(Time::ZERO, first);
        replay
    }

    #[inline]
    pub fn step(&mut self, at: Time, levels: Levels) {
        let (now, word) = (self.origin + at, levels.or(self.idle));
        if !self.advance_to(now) {
            return;
        }
        if (word ^ self.word) & Wire::PowerCycle.mask() != 0 {
            self.rig.power_cycle();
        }
        let is_moved = |&pace: &Pace| self.follows_pace && pace != self.rig.config().pace();
        if let Some(pace) = pace(levels).filter(is_moved) {
            self.rig.set_pace(pace);
        }
        if (word ^ self.word) & self.strobe != 0 {
            self.note_undefined_data(at, word, levels);
        }
        let mut inputs = wire::inputs(word);
        let hidden = Wire::HiddenData;
        if !inputs.wr_n && levels.known & hidden.mask() != 0 {
            inputs.d = (word >> hidden.first_bit()) as u8;
        }
        self.reset_since = self.reset_since.or(Some(at)).filter(|_| !inputs.reset_n);
        if (word ^ self.word) & mask(Pin::Rxd) != 0 {
            self.rxd_moved = now;
        }
        self.rig.set_inputs(inputs);
        (self.levels, self.word) = (levels, word);
        if self.recorded & (BUSY | D_OE | TUBE) != 0 {
            self.show_outputs();
        }
    }

    /// Returns false once the self-test has been too long.
    #[inline]
    fn advance_to(&mut self, time: Time) -> bool {
        while self.silent_self_test_minutes <= MAX_SILENT_SELF_TEST_MINUTES {
            let next = time.min(self.rig.now() + MINUTE);
            self.rig.advance_to(next);
            if next == time {
                return true;
            }
            self.silent_self_test_minutes += u32::from(self.rig.probe.in_self_test);
        }
        false
    }

    fn show_outputs(&mut self) {
        let (now, mut word) = (self.rig.now(), self.word);
        let has_scan = self.levels.known & TUBE == TUBE;
        if std::mem::replace(&mut self.watches_scan, has_scan) != has_scan {
            self.rig.checker.watch_scan(has_scan);
        }
        if self.recorded & D_OUT == 0 && word & D_OE != 0 {
            word |= (word & DATA) << D_OUT.trailing_zeros();
        }
        self.rig.checker.outputs(now, wire::outputs(word));
    }

    /// Counts a latching edge at which a data line is x or z.
    fn note_undefined_data(&mut self, at: Time, word: u64, levels: Levels) {
        let is_low = |pin| self.word & mask(pin) == 0;
        let rises = word & self.strobe != 0;
        let known = match wire::strobe(self.rig.config()) {
            Pin::Ld if rises => levels.known,
            Pin::WrN if rises && is_low(Pin::CsN) => self.levels.known,
            Pin::E if !rises && is_low(Pin::CsN) && is_low(Pin::Rw) => self.levels.known,
            _ => return,
        };
        if !known & self.recorded & DATA != 0 {
            if self.undefined_writes == 0 {
                self.first_undefined_write = at;
            }
            self.undefined_writes += 1;
        }
    }

    /// Lets the module finish what it was sent. Returns the warnings that are not the checker's.
    pub fn finish(&mut self, end: Time, is_own_trace: bool) -> Result<Vec<Entry>> {
        ensure!(
            self.advance_to(self.origin + end),
            "the module idles in its self-test for longer than the limit of \
             {MAX_SILENT_SELF_TEST_MINUTES} minutes. A serial line that rests low starts it: try \
             --map 'rxd=!SIGNAL', and check the file's time unit"
        );
        let rig = &mut self.rig;
        if rig.model().inputs().reset_n {
            let longest_frame = rig.config().half_bits(2 * 12);
            if self.rxd_moved > Time::ZERO && !is_own_trace {
                rig.advance_to(self.rxd_moved + longest_frame);
            }
            rig.advance_until(Time::MAX, |model| model.is_ready());
        }
        rig.checker.finish(self.origin + end);

        let mut warnings = Vec::new();
        if self.undefined_writes > 0 {
            let message = format!(
                "{} writes latched data lines that were x or z, which are taken as low",
                self.undefined_writes
            );
            warnings.push(Entry::new(
                "undefined-level",
                self.first_undefined_write,
                message,
            ));
        }
        if let Some(since) = self.reset_since.filter(|&since| since < end / 2) {
            let message = "reset_n stays low to the end. If its signal is active high, map it as \
                           reset_n=!SIGNAL; if it is not the module's, add --map reset_n=high";
            warnings.push(Entry::new("held-in-reset", since, message.into()));
        }
        if rig.probe.bytes_seen == 0 {
            let message = "No byte reached the module. Check which signal stands for which pin, \
                           and the chip select";
            warnings.push(Entry::new("no-traffic", end, message.into()));
        }
        Ok(warnings)
    }
}

fn pace(levels: Levels) -> Option<Pace> {
    let fast = Wire::Fast.mask();
    let pace = [Pace::Datasheet, Pace::Fast][usize::from(levels.high & fast != 0)];
    (levels.known & fast != 0).then_some(pace)
}

/// What happened before the capture. The checker is told of the power-up alone.
fn lead_in(mut rig: Rig<Listing>, start: Start, data: u8, origin: Time) -> Rig<Listing> {
    let mut inputs = rig.model().inputs();
    // Lines that were high all along have not toggled a Vorne into parallel mode.
    if rig.config().spec().has_load_strobe() {
        inputs.d = data;
        rig.set_inputs(inputs);
    }
    if start == Start::InUse {
        rig.advance_to(origin - LEAD_IN);
        let unaware = rig.checker.clone();
        let mut host = Host::start(rig);
        for (register, byte) in host.rig.config().set_up() {
            host.send(register, byte);
        }
        rig = host.rig;
        rig.advance_to(origin);
        rig.checker = unaware;
    }
    rig.advance_to(origin);
    rig
}
