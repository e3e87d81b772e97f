//! Which findings follow from which, so that a report can lead with the cause.

use super::{Entry, Report};
use vfd_model::Time;
use vfd_spec::rules::Check::{self, *};

/// How long after a mishap its consequences can come: a few frames, or the slowest command.
const AFTERMATH: Time = Time::from_ms(20);

/// What wrong bytes lead to.
const GARBAGE: &[Check] = &[
    UndefinedCode,
    Unsupported,
    OffScreen,
    Abandoned,
    MissingPrefix,
    DoubleStrobe,
    ReadData,
    NoRefresh,
    ZeroDuty,
    UnwrittenCells,
    GridShare,
    Refresh,
    SerialOverrun,
    SerialInFlickerless,
];
const BAD_FRAMES: &[Check] = &[Framing, Parity, Bit7, StopBits, BaudError];
const BAD_LINE: &[Check] = &[Break, Glitch, SelfTest, LostByte, PowerUpWait];
const BAD_CLOCK: &[Check] = &[
    SerialLongestHigh,
    SerialSetup,
    SerialHold,
    ClockToLoad,
    LoadToClock,
    BitCount,
    LineOrder,
];
const TOO_SOON: &[Check] = &[
    WriteWhileBusy,
    BusyToWrite,
    StrobeCycle,
    StrobeRest,
    LostByte,
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    /// It is a lasting state, such as a setting or a wire.
    Everywhere,
    Aftermath,
}

/// Causes, and what they explain.
type Cause = (&'static [Check], Reach, &'static [&'static [Check]]);

/// The deepest first.
#[rustfmt::skip]
const CAUSES: &[Cause] = &[
    (&[InvertedLine, WrongFormat], Reach::Everywhere, &[BAD_FRAMES, BAD_LINE, GARBAGE]),
    (&[ClockIdlesHigh], Reach::Everywhere, &[BAD_CLOCK, GARBAGE]),
    (&[NoToggle], Reach::Everywhere, &[BAD_CLOCK, &[SerialCycle, SerialHigh, SerialLow], GARBAGE]),
    (&[LineOrder, StuckLine], Reach::Everywhere, &[GARBAGE]),
    (&[Utf8], Reach::Everywhere, &[&[Bit7, UndefinedCode]]),
    (&[RowAsPosition], Reach::Everywhere, &[]),
    (&[MissingPrefix], Reach::Aftermath, &[&[UndefinedCode]]),
    (&[Break], Reach::Everywhere, &[&[SelfTest]]),
    (&[Break], Reach::Aftermath, &[BAD_FRAMES, GARBAGE]),
    (&[BaudError], Reach::Aftermath, &[&[Framing, Parity, Bit7, StopBits], GARBAGE]),
    (&[Glitch], Reach::Aftermath, &[BAD_FRAMES, GARBAGE]),
    (&[PowerUpWait], Reach::Aftermath, &[TOO_SOON, GARBAGE]),
    (&[DoubleStrobe], Reach::Aftermath, &[TOO_SOON, GARBAGE]),
    (&[WriteWhileBusy, SerialOverrun], Reach::Aftermath, &[&[LostByte, BusyToWrite], GARBAGE]),
    (&[Framing, Parity, Bit7, LostByte, BitCount, DataSetup, DataOnEdge], Reach::Aftermath, &[GARBAGE]),
];

/// Warnings that are in no rule table, and leave every byte in doubt.
const BAD_WIRING: [&str; 3] = ["missing-data-line", "undefined-level", "held-in-reset"];

/// The violations, or the warnings, of one rule.
pub struct Group<'a> {
    /// Those that were kept, in order of time. There is at least one.
    pub entries: Vec<&'a Entry>,
    pub is_violation: bool,
    pub count: u64,
    pub consequences: Vec<Group<'a>>,
    check: Option<Check>,
}

impl Group<'_> {
    pub fn first(&self) -> &Entry {
        self.entries[0]
    }

    pub fn label(&self) -> &'static str {
        ["warning", "violation"][usize::from(self.is_violation)]
    }

    fn fails(&self) -> bool {
        let is_own_fault = self.is_violation && self.entries.iter().any(|it| !it.is_expected);
        is_own_fault || self.consequences.iter().any(Group::fails)
    }

    /// Its place among the causes; a mere doubt about a time comes last.
    fn depth(&self) -> usize {
        let is_it = |checks: &[Check]| self.check.is_some_and(|it| checks.contains(&it));
        match CAUSES.iter().position(|it| is_it(it.0)) {
            _ if self.first().rule == "lockstep" => 0,
            _ if BAD_WIRING.contains(&self.first().rule) => 1,
            _ if !self.is_violation && self.first().interval.is_some() => CAUSES.len() + 3,
            place => 2 + place.unwrap_or(CAUSES.len()),
        }
    }

    fn is_lasting(&self) -> bool {
        let is_lasting = |it: &&Cause| it.1 == Reach::Everywhere;
        self.depth() < 2 + CAUSES.iter().take_while(is_lasting).count()
    }

    fn explains(&self, other: &Group, frame: Time) -> bool {
        if BAD_WIRING.contains(&self.first().rule) {
            let is_effect = |it| {
                [GARBAGE, &[LineOrder, StuckLine, PowerUpWait, LostByte]]
                    .concat()
                    .contains(&it)
            };
            return other.check.is_some_and(is_effect) || other.first().rule == "no-traffic";
        }
        // A cause can be found up to a frame after its first effect.
        let at = Time::from_ns(other.first().at_ns);
        let is_near = |it: &&Entry| {
            let cause = Time::from_ns(it.at_ns);
            (cause - frame..=cause + frame * 4 + AFTERMATH).contains(&at)
        };
        let is_doubt = !self.is_violation && self.first().interval.is_some();
        CAUSES.iter().any(|(causes, reach, effects)| {
            let is_effect = match other.check {
                Some(check) => effects.iter().any(|it| it.contains(&check)),
                None => other.first().rule == "no-traffic" && effects.contains(&BAD_LINE),
            };
            self.check.is_some_and(|it| causes.contains(&it))
                && is_effect
                && !is_doubt
                && (*reach == Reach::Everywhere || self.entries.iter().any(is_near))
        })
    }
}

/// The findings, with consequences folded under their causes, and the likeliest cause first.
pub fn groups(report: &Report) -> Vec<Group<'_>> {
    let mut all: Vec<Group> = Vec::new();
    for (is_violation, entries) in [(true, &report.violations), (false, &report.warnings)] {
        for entry in entries {
            let is_its =
                |it: &&mut Group| (it.is_violation, it.first().rule) == (is_violation, entry.rule);
            if let Some(group) = all.iter_mut().find(is_its) {
                group.entries.push(entry);
                group.count = group.count.max(group.entries.len() as u64);
                continue;
            }
            let tally = report.tally(entry.rule);
            all.push(Group {
                entries: vec![entry],
                is_violation,
                count: tally.map_or(1, |it| {
                    [it.warnings, it.violations][usize::from(is_violation)].max(1)
                }),
                consequences: Vec::new(),
                check: tally.map(|it| it.rule.check),
            });
        }
    }
    let frame = match report.config.spec().uart {
        Some(_) => report.config.half_bits(24),
        None => Time::ZERO,
    };
    all.sort_by_key(|it| (it.depth(), it.first().at_ns));
    let mut roots: Vec<Group> = Vec::new();
    for group in all {
        let explains = |it: &Group| it.explains(&group, frame);
        match (roots.iter_mut()).find(|it| explains(it) || it.consequences.iter().any(explains)) {
            Some(root) => root.consequences.push(group),
            None => roots.push(group),
        }
    }
    for root in &mut roots {
        root.consequences.sort_by_key(|it| it.first().at_ns);
    }
    // What went wrong first comes first, unless it only failed to be decided.
    roots.sort_by_key(|it| {
        let rank = if it.is_lasting() {
            it.depth()
        } else {
            it.depth().max(CAUSES.len() + 2)
        };
        (!it.fails(), rank, it.first().at_ns)
    });
    roots
}
