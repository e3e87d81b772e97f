//! The command processor of the Noritakes (section 7), the Samsung (5) and the Futaba (4).

mod control;
mod escape;

use super::Fields;
use super::processor::{Effects, Outcome, Processor, Step, USER_GLYPH};
use super::screen::{Cell, Screen};
use super::timers::Reading;
use crate::{Config, Font, Glyph, Register};
use vfd_spec::FIRST_CHARACTER;
use vfd_spec::commands::CommandSet;
use vfd_spec::itron::*;
use vfd_spec::wiring::Wiring;

use std::collections::VecDeque;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mode {
    Dc1,
    Dc2,
    Dc3,
}

/// All that `1B 49` puts back.
#[derive(Clone, Debug)]
struct State {
    mode: Mode,
    table: usize,
    euro: bool,
    /// The code, DC4 to DC7, that chose its style.
    cursor: u8,
    blink_speed: u32,
    luminance: usize,
    flickerless: bool,
    /// The oldest first.
    user_glyphs: VecDeque<(u8, Glyph)>,
    /// The bytes of an unfinished escape sequence.
    sequence: Vec<u8>,
    /// The test mode's next character, while it runs.
    test_mode: Option<u8>,
}

impl State {
    fn new(table: usize) -> State {
        State {
            mode: Mode::Dc1,
            table,
            euro: false,
            cursor: DC4,
            blink_speed: DEFAULT_BLINK_SPEED.into(),
            luminance: 3,
            flickerless: false,
            user_glyphs: VecDeque::new(),
            sequence: Vec::new(),
            test_mode: None,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Itron {
    variant: Variant,
    commands: &'static CommandSet,
    glyph_slots: usize,
    anodes: Glyph,
    jumper_table: usize,
    screen: Screen,
    state: State,
}

impl Itron {
    pub fn new(variant: Variant, config: &Config) -> Itron {
        let jumper_table = config.start_table() as usize;
        Itron {
            variant,
            commands: config.commands(),
            glyph_slots: config.spec().glyph_slots,
            anodes: config.module().anodes(),
            jumper_table,
            screen: Screen::new(config.module()),
            state: State::new(jumper_table),
        }
    }

    fn is_noritake(&self) -> bool {
        self.variant.dialect == Dialect::Noritake
    }

    fn user_glyph(&self, code: u8) -> Option<Glyph> {
        self.state
            .user_glyphs
            .iter()
            .find(|&&(at, _)| at == code)
            .map(|&(_, glyph)| glyph)
    }

    fn table_of(&self, cell: Cell) -> usize {
        let euro = self.state.euro && (cell.table, cell.code) == (0, EURO_CODE);
        if euro { EURO_TABLE } else { cell.table }
    }
}

impl Processor for Itron {
    fn initialise(&mut self, effects: &mut Effects) {
        self.screen.clear_and_home();
        self.state = State::new(self.jumper_table);
        effects.arm_test_mode = true;
    }

    fn execute(&mut self, byte: u8, _a0: bool, effects: &mut Effects) -> Outcome {
        let slowdown = if self.state.flickerless {
            FLICKERLESS_FACTOR
        } else {
            1
        };
        let outcome = if self.is_testing() {
            Outcome::during_self_test(self.variant.byte)
        } else if !self.state.sequence.is_empty() {
            self.continue_escape(byte, effects)
        } else if byte >= FIRST_CHARACTER || self.user_glyph(byte).is_some() {
            self.write(byte)
        } else {
            let command = self.commands.find(None, (Register::Data, byte));
            Outcome::of(command, self.variant.byte, || self.control(byte))
        };
        Outcome {
            time: outcome.time * slowdown,
            ..outcome
        }
    }

    fn mode(&self) -> &'static str {
        match self.state.mode {
            Mode::Dc1 => "11",
            Mode::Dc2 => "12",
            Mode::Dc3 => "13",
        }
    }

    fn screen(&self) -> &Screen {
        &self.screen
    }

    fn character(&self, cell: Cell, font: &Font) -> char {
        match self.user_glyph(cell.code) {
            Some(_) => USER_GLYPH,
            None => font.character(self.table_of(cell), cell.code),
        }
    }

    fn encode(&self, character: char, font: &Font) -> Option<Vec<u8>> {
        let euro_cell = Cell::new(EURO_CODE, self.state.table);
        let euro = (self.character(euro_cell, font) == character).then_some(EURO_CODE);
        font.encode(self.state.table, character)
            .or(euro)
            .map(|code| vec![code])
    }

    fn glyph(&self, position: usize, timers: &Reading, font: &Font) -> Glyph {
        let half_period = self.state.blink_speed * self.variant.blink_half_ticks;
        let cursor = match self.state.cursor {
            _ if position != self.screen.cursor() => Glyph::BLANK,
            DC4 => Glyph::UNDERBAR,
            DC5 if timers.in_second_half(half_period) => Glyph::ALL_DOTS,
            DC7 if timers.in_second_half(half_period) => Glyph::UNDERBAR,
            _ => Glyph::BLANK,
        };
        let cell = self.screen.cell(position);
        let own = self
            .user_glyph(cell.code)
            .unwrap_or_else(|| font.glyph(self.table_of(cell), cell.code));
        own | cursor & self.anodes
    }

    fn on_cycles(&self, _: usize, _: &Reading, wiring: &Wiring) -> u32 {
        wiring.on_cycles(self.variant.luminance[self.state.luminance], 100)
    }

    fn is_testing(&self) -> bool {
        self.state.test_mode.is_some()
    }

    fn wanted_step(&self, timers: &Reading) -> Option<Step> {
        if self.is_testing() {
            timers
                .step_waited(TEST_MODE_STEP_TICKS)
                .then_some(Step::Next)
        } else {
            let asked =
                timers.line_low_since_initialising() && timers.line_low_for(TEST_MODE_LOW_TICKS);
            asked.then_some(Step::Begin)
        }
    }

    /// Noritake section 7.3, Samsung section 5.3.
    fn step(&mut self, _: Step, effects: &mut Effects) {
        let Some(code) = self.state.test_mode else {
            self.initialise(effects);
            (self.state.table, self.state.test_mode) = (0, Some(FIRST_CHARACTER));
            return;
        };
        self.write(code);
        self.state.table ^= usize::from(code == u8::MAX && self.variant.tests_both_tables);
        self.state.test_mode = Some(code.checked_add(1).unwrap_or(FIRST_CHARACTER));
    }

    fn walk(&mut self, fields: &mut Fields, font: &Font) {
        const LONGEST_SEQUENCE: usize = 8;
        let State {
            mode,
            table,
            euro,
            cursor,
            blink_speed,
            luminance,
            flickerless,
            user_glyphs,
            sequence,
            test_mode,
        } = &mut self.state;
        self.screen.walk(fields, font);
        fields.variant(mode, &[Mode::Dc1, Mode::Dc2, Mode::Dc3]);
        fields.number(table, ..=1);
        fields.flags([euro, flickerless]);
        fields.require(!*euro || EURO_TABLE < font.tables());
        fields.number(cursor, DC4..=DC7);
        fields.number(blink_speed, 1..=256);
        fields.number(luminance, ..self.variant.luminance.len());
        fields.list(user_glyphs, self.glyph_slots, |fields, (code, glyph)| {
            fields.byte(code);
            fields.glyph(glyph);
        });
        fields.list(sequence, LONGEST_SEQUENCE - 1, Fields::byte);
        fields.option(test_mode, Fields::byte);
    }
}
