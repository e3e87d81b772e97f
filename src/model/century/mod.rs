//! The IEE Century's command processor (section 4).

mod codes;
mod cursor;
mod lcd;
mod parameters;
mod self_test;

use super::Fields;
use super::processor::{Effects, Outcome, Processor, ReplyChange, Step, USER_GLYPH};
use super::screen::{Cell, FASTEST_HERTZ, Screen};
use super::timers::Reading;
use crate::{Config, Font, Glyph, Register};
use vfd_spec::century::{self as spec, *};
use vfd_spec::commands::CommandSet;
use vfd_spec::module_spec::ModuleSpec;
use vfd_spec::wiring::Wiring;

use self_test::SelfTest;

/// All that a software reset puts back. The defaults are section 4.1's.
#[derive(Clone, Debug, Default)]
struct Modes {
    table: usize,
    horizontal_scroll: bool,
    right_to_left: bool,
    locked_rows: usize,
    line_feed_returns: bool,
    return_feeds_line: bool,
    cursor_hidden: bool,
    underbar_cursor: bool,
    character_hertz: u8,
    underbar_hertz: u8,
    blanked: bool,
    screen_saver: bool,
    /// Per column; 0 is the brightest.
    levels: Vec<u8>,
    set_bit_7: bool,
    set_a0: bool,
    /// The bytes of an unfinished command, and its name.
    command: Vec<u8>,
    command_name: &'static str,
    /// In the LCD modes, while data goes to CG RAM.
    cg_address: Option<u8>,
}

#[derive(Clone, Debug)]
pub(super) struct Century {
    variant: Variant,
    module: &'static ModuleSpec,
    /// Of the Intel mode, which the self-test uses on any bus, and of the bus.
    commands: &'static CommandSet,
    bus_commands: &'static CommandSet,
    lcd_mode: bool,
    dim_limit: u8,
    screen: Screen,
    modes: Modes,
    user_glyphs: [Glyph; USER_GLYPHS],
    self_test: SelfTest,
}

fn register(control: bool) -> Register {
    if control {
        Register::Control
    } else {
        Register::Data
    }
}

impl Century {
    pub fn new(variant: Variant, config: &Config) -> Century {
        Century {
            variant,
            module: config.spec(),
            commands: config.spec().commands,
            bus_commands: config.commands(),
            lcd_mode: config.bus().is_lcd(),
            dim_limit: config.dim_limit(),
            screen: Screen::new(config.module()),
            modes: Modes::default(),
            user_glyphs: [Glyph::BLANK; USER_GLYPHS],
            self_test: SelfTest::new(&variant, config),
        }
    }

    fn reset(&mut self, then_test: bool, effects: &mut Effects) {
        self.screen.clear_and_home();
        self.modes = Modes {
            levels: vec![0; self.module.columns],
            ..Modes::default()
        };
        self.self_test.restart(then_test);
        effects.reply = ReplyChange::Cancel;
    }

    fn user_glyph(&self, cell: Cell) -> Option<Glyph> {
        let index = if cell.table == spec::lcd::TABLE {
            Some(usize::from(cell.code)).filter(|&index| index < spec::lcd::USER_GLYPHS)
        } else {
            cell.code.checked_sub(FIRST_USER_GLYPH).map(usize::from)
        };
        index.map(|index| self.user_glyphs[index])
    }
}

impl Processor for Century {
    fn initialise(&mut self, effects: &mut Effects) {
        self.user_glyphs.fill(Glyph::BLANK);
        self.reset(self.self_test.jumper, effects);
        self.offer_lcd_data(effects);
    }

    fn execute(&mut self, byte: u8, a0: bool, effects: &mut Effects) -> Outcome {
        let outcome = if self.is_testing() {
            self.during_self_test(byte, a0, effects)
        } else if self.lcd_mode {
            self.lcd_byte(byte, a0)
        } else {
            self.decode(byte, a0, effects)
        };
        self.offer_lcd_data(effects);
        outcome
    }

    fn mode(&self) -> &'static str {
        match (self.modes.horizontal_scroll, self.modes.right_to_left) {
            _ if self.lcd_mode && self.modes.cg_address.is_some() => "CG RAM",
            _ if self.lcd_mode => "DD RAM",
            (false, false) => "11 19 3B",
            (false, true) => "11 19 3A",
            (true, false) => "13 19 3B",
            (true, true) => "13 19 3A",
        }
    }

    fn screen(&self) -> &Screen {
        &self.screen
    }

    fn character(&self, cell: Cell, font: &Font) -> char {
        self.user_glyph(cell)
            .map_or_else(|| font.character(cell.table, cell.code), |_| USER_GLYPH)
    }

    fn encode(&self, character: char, font: &Font) -> Option<Vec<u8>> {
        let table = if self.lcd_mode {
            spec::lcd::TABLE
        } else {
            self.modes.table
        };
        font.encode(table, character).map(|code| vec![code])
    }

    fn glyph(&self, position: usize, timers: &Reading, font: &Font) -> Glyph {
        let second_half = |hertz: u8| {
            hertz != 0
                && timers
                    .in_second_half(FASTEST_BLINK_HALF_TICKS * u32::from(FASTEST_HERTZ / hertz))
        };
        let cell = self.screen.cell(position);
        let mut lit = self
            .user_glyph(cell)
            .unwrap_or_else(|| font.glyph(cell.table, cell.code))
            | cell.marks;
        if second_half(cell.character_hertz) {
            lit = lit & Glyph::UNDERBAR;
        }
        if second_half(cell.underbar_hertz) {
            lit = lit ^ (lit & Glyph::UNDERBAR);
        }
        let has_cursor =
            position == self.screen.cursor() && !self.screen.parked && !self.modes.cursor_hidden;
        match (
            has_cursor && second_half(FASTEST_HERTZ),
            self.modes.underbar_cursor,
        ) {
            (false, _) => lit,
            (true, false) => lit | Glyph::ALL_DOTS,
            (true, true) => lit ^ Glyph::UNDERBAR,
        }
    }

    fn on_cycles(&self, column: usize, timers: &Reading, wiring: &Wiring) -> u32 {
        let level = if self.modes.blanked {
            return 0;
        } else if self.modes.screen_saver && timers.host_idle_for(SCREEN_SAVER_TICKS) {
            DIMMEST
        } else if self.is_testing() {
            self.modes.levels[column]
        } else {
            self.modes.levels[column].max(self.dim_limit)
        };
        wiring.on_cycles(LEVELS - u32::from(level), LEVELS)
    }

    fn is_testing(&self) -> bool {
        self.self_test.is_running()
    }

    fn wanted_step(&self, timers: &Reading) -> Option<Step> {
        self.self_test.is_due(timers).then_some(Step::Next)
    }

    fn step(&mut self, _: Step, effects: &mut Effects) {
        if let Some(entry) = self.self_test.next_entry() {
            self.decode(entry.byte, entry.a0, effects);
        }
        self.offer_lcd_data(effects);
    }

    fn walk(&mut self, fields: &mut Fields, font: &Font) {
        let Modes {
            table,
            horizontal_scroll,
            right_to_left,
            locked_rows,
            line_feed_returns,
            return_feeds_line,
            cursor_hidden,
            underbar_cursor,
            character_hertz,
            underbar_hertz,
            blanked,
            screen_saver,
            levels,
            set_bit_7,
            set_a0,
            command,
            command_name: _,
            cg_address,
        } = &mut self.modes;
        self.screen.walk(fields, font);
        fields.flags([
            horizontal_scroll,
            right_to_left,
            line_feed_returns,
            return_feeds_line,
        ]);
        fields.flags([
            cursor_hidden,
            underbar_cursor,
            blanked,
            screen_saver,
            set_bit_7,
            set_a0,
        ]);
        fields.number(table, ..font.tables());
        fields.number(locked_rows, ..self.module.rows);
        fields.number(character_hertz, ..=FASTEST_HERTZ);
        fields.number(underbar_hertz, ..=FASTEST_HERTZ);
        levels.resize(self.module.columns, 0);
        levels
            .iter_mut()
            .for_each(|it| fields.number(it, ..=DIMMEST));
        fields.option(cg_address, |fields, it| {
            fields.number(it, ..spec::lcd::CG_BYTES)
        });
        self.user_glyphs.iter_mut().for_each(|it| fields.glyph(it));
        self.self_test.walk(fields);
        fields.list(command, 1 + self.variant.layout.len(), Fields::byte);
        // Only the decoder can tell whether these bytes are the beginning of a command.
        for byte in std::mem::take(command) {
            fields.require(self.collect(byte).continues);
        }
    }
}
