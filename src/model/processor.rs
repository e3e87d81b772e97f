//! What a family's command processor owes the shared blocks.

use super::Fields;
use super::century::Century;
use super::flip::Flip;
use super::itron::Itron;
use super::screen::{Cell, Screen};
use super::timers::Reading;
use super::vorne::Vorne;
use crate::event::Remark;
use crate::{Config, Font, Glyph, Time};
use std::ops::{Deref, DerefMut};
use vfd_spec::commands::{CHARACTER, Command, UNDEFINED};
use vfd_spec::module_spec::Family;
use vfd_spec::wiring::Wiring;

/// The character that stands for a user glyph in text.
pub(super) const USER_GLYPH: char = char::REPLACEMENT_CHARACTER;

/// What a command does outside the processor.
#[derive(Debug, Default)]
pub(super) struct Effects {
    pub reply: ReplyChange,
    pub ring_bell: bool,
    pub restart_blink: bool,
    pub arm_test_mode: bool,
}

#[derive(Debug, Default)]
pub(super) enum ReplyChange {
    #[default]
    None,
    Start(Vec<u8>),
    Cancel,
}

impl Effects {
    pub fn reply_with(&mut self, bytes: impl Into<Vec<u8>>) {
        self.reply = ReplyChange::Start(bytes.into());
    }
}

/// How one host byte went.
#[derive(Clone, Copy, Debug)]
pub(super) struct Outcome {
    pub name: &'static str,
    pub time: Time,
    pub wrote: Option<Cell>,
    pub continues: bool,
    pub remark: Option<Remark>,
}

impl Outcome {
    /// Of a command, which [`Outcome::of`] then names.
    pub fn after(time: Time) -> Outcome {
        Outcome {
            name: UNDEFINED,
            time,
            wrote: None,
            continues: false,
            remark: None,
        }
    }

    /// Runs a command if the module has it. An undefined code takes `time`.
    pub fn of(command: Option<&Command>, time: Time, run: impl FnOnce() -> Outcome) -> Outcome {
        command.map_or(Outcome::undefined(time), |it| run().named(it.name))
    }

    pub fn named(self, name: &'static str) -> Outcome {
        Outcome { name, ..self }
    }

    pub fn character(cell: Cell, time: Time) -> Outcome {
        Outcome {
            wrote: Some(cell),
            ..Outcome::after(time).named(CHARACTER)
        }
    }

    pub fn undefined(time: Time) -> Outcome {
        Outcome::after(time).but(Remark::UndefinedCode)
    }

    pub fn during_self_test(time: Time) -> Outcome {
        Outcome::after(time)
            .named("Ignored")
            .but(Remark::InSelfTest)
    }

    pub fn to_be_continued(self) -> Outcome {
        Outcome {
            continues: true,
            ..self
        }
    }

    pub fn but(self, remark: Remark) -> Outcome {
        Outcome {
            remark: Some(remark),
            ..self
        }
    }

    pub fn unless(self, valid: bool, remark: Remark) -> Outcome {
        if valid { self } else { self.but(remark) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Step {
    Begin,
    Next,
    End,
}

pub(super) trait Processor {
    /// Power-up or hardware reset.
    fn initialise(&mut self, effects: &mut Effects);

    fn execute(&mut self, byte: u8, a0: bool, effects: &mut Effects) -> Outcome;

    fn screen(&self) -> &Screen;

    /// The entry mode, by the code that selects it.
    fn mode(&self) -> &'static str;

    fn cursor(&self) -> usize {
        self.screen().cursor()
    }

    fn character(&self, cell: Cell, font: &Font) -> char {
        font.character(cell.table, cell.code)
    }

    fn encode(&self, character: char, font: &Font) -> Option<Vec<u8>>;

    /// The slots of a frame.
    fn grids(&self, wiring: &Wiring) -> usize {
        wiring.grids
    }

    /// None while the tube is held off.
    fn slot_cycles(&self, wiring: &Wiring) -> Option<u32> {
        Some(wiring.slot_cycles)
    }

    /// The anodes of a cell, with blinking and the cursor.
    fn glyph(&self, position: usize, timers: &Reading, font: &Font) -> Glyph;

    fn on_cycles(&self, column: usize, timers: &Reading, wiring: &Wiring) -> u32;

    fn is_testing(&self) -> bool {
        false
    }

    fn wanted_step(&self, _timers: &Reading) -> Option<Step> {
        None
    }

    fn step(&mut self, _step: Step, _effects: &mut Effects) {}

    /// Saves or restores all that commands can change.
    fn walk(&mut self, fields: &mut Fields, font: &Font);
}

/// An enum and not a box, so that a model can be cloned.
#[derive(Clone, Debug)]
pub(super) enum AnyProcessor {
    Flip(Flip),
    Itron(Itron),
    Vorne(Vorne),
    Century(Box<Century>),
}

impl AnyProcessor {
    pub fn new(config: &Config) -> AnyProcessor {
        match config.spec().family {
            Family::Flip(variant) => AnyProcessor::Flip(Flip::new(variant, config)),
            Family::Itron(variant) => AnyProcessor::Itron(Itron::new(variant, config)),
            Family::Vorne => AnyProcessor::Vorne(Vorne::new(config)),
            Family::Century(it) => AnyProcessor::Century(Box::new(Century::new(it, config))),
        }
    }
}

impl Deref for AnyProcessor {
    type Target = dyn Processor;

    fn deref(&self) -> &Self::Target {
        match self {
            AnyProcessor::Flip(it) => it,
            AnyProcessor::Itron(it) => it,
            AnyProcessor::Vorne(it) => it,
            AnyProcessor::Century(it) => &**it,
        }
    }
}

impl DerefMut for AnyProcessor {
    fn deref_mut(&mut self) -> &mut Self::Target {
        match self {
            AnyProcessor::Flip(it) => it,
            AnyProcessor::Itron(it) => it,
            AnyProcessor::Vorne(it) => it,
            AnyProcessor::Century(it) => &mut **it,
        }
    }
}
