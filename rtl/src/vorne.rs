//! The Vorne 2000B's command processor: the control words of section 3.2.

use crate::processor::{Needs, Socket, glyphs, last_cycle, processor};
use crate::setting::{Setting, flag, number};
use crate::signals::{Slot, Sweep};
use constants::*;
use rust_hdl::prelude::*;
use vfd_spec::wiring::Blanking;
use vfd_spec::{Config, vorne};

pub(crate) mod constants {
    use vfd_spec::vorne;

    crate::setting::constants! {
        use vorne::{
            BLANK_MODE, DIGIT_COUNTER_FIRST, DIGIT_TIME_16, DIGIT_TIME_32, DIGIT_TIME_64,
            DUTY_FIRST, FLAG_BIT, INVERSE_MODE, NORMAL_MODE, POINTER_FIRST, PREFIX, START_REFRESH,
        };
        /// The bits that tell a duty cycle, a digit count or a pointer from other control words.
        const DUTY_MASK = !(vorne::DUTY_LAST - vorne::DUTY_FIRST);
        const DIGIT_MASK = !(vorne::DIGIT_COUNTER_LAST - vorne::DIGIT_COUNTER_FIRST);
        /// The duty cycles that fill the two shorter digit times.
        const FULL_DUTY_OF_16 = vorne::SHORTEST_DIGIT_TIME - 1;
        const FULL_DUTY_OF_32 = 2 * vorne::SHORTEST_DIGIT_TIME - 1;
    }
}

/// What bit 7 of a character does.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Mode {
    Normal,
    Blank,
    Inverse,
}

#[derive(LogicBlock, Default)]
pub(crate) struct Vorne {
    pub io: Socket,
    clock: Signal<Local, Clock>,
    columns: Setting<Bits<5>>,
    byte_time: Setting<Bits<16>>,
    /// If so, the slot in which a word lights may be longer than the digit time that it was fetched with.
    blanks_with_zeros: Setting<Bit>,
    prefixed: DFF<Bit>,
    refreshing: DFF<Bit>,
    mode: DFF<Mode>,
    digit_time: DFF<Slot>,
    duty: DFF<Bits<6>>,
    /// Zero, as at power-on, means 32.
    digit_counter: DFF<Bits<5>>,
    pointer: DFF<Bits<5>>,
    byte: Signal<Local, Bits<8>>,
    digit: Signal<Local, Bits<5>>,
    last_digit: Signal<Local, Bits<5>>,
    stores: Signal<Local, Bit>,
    flagged: Signal<Local, Bit>,
}

processor!(Vorne);

impl Vorne {
    pub fn new(config: &Config) -> (Self, Needs) {
        let vorne = Self {
            columns: number(config.module().columns()),
            byte_time: number(last_cycle(vorne::BYTE_TIME)),
            blanks_with_zeros: flag(config.wiring().blanking == Blanking::Zeros),
            ..Self::default()
        };
        // The end of the slot keeps the on-time within the digit time.
        let on_cycles = (vorne::DUTY_FIRST..=vorne::DUTY_LAST)
            .map(|code| u32::from(code.saturating_sub(vorne::DUTY_DARK)) * vorne::DIGIT_CYCLE);
        let needs = Needs {
            glyphs: glyphs(config.font(), 1)[..usize::from(vorne::FLAG_BIT)].to_vec(),
            on_cycles: on_cycles.collect(),
            ..Needs::default()
        };
        (vorne, needs)
    }
}

impl Logic for Vorne {
    #[hdl_gen]
    fn update(&mut self) {
        self.clock.next = self.io.clock.val();
        dff_setup!(
            self,
            clock,
            prefixed,
            refreshing,
            mode,
            digit_time,
            duty,
            digit_counter,
            pointer
        );
        self.byte.next = self.io.byte.val();
        self.digit.next = self.byte.val().get_bits::<5>(0);
        self.last_digit.next = self.digit_counter.q.val() - 1;
        // `01 01` stores the prefix itself.
        self.stores.next = self.prefixed.q.val() == (self.byte.val() == PREFIX);

        self.io.write.next = false;
        if self.io.window.val().execute {
            self.prefixed.d.next = false;
            if self.io.window.val().initialisation {
                self.refreshing.d.next = false;
                self.mode.d.next = Mode::Normal;
                self.digit_time.d.next = Slot::Full;
                self.duty.d.next = 0.into();
                self.digit_counter.d.next = 0.into();
                self.pointer.d.next = 0.into();
            } else if self.stores.val() {
                // Cells past the last column exist, but are never shown.
                self.io.write.next = true;
                if self.pointer.q.val() == self.last_digit.val() {
                    self.pointer.d.next = 0.into();
                } else {
                    self.pointer.d.next = self.pointer.q.val() + 1;
                }
            } else if !self.prefixed.q.val() {
                self.prefixed.d.next = true;
            } else if (self.byte.val() & DUTY_MASK) == DUTY_FIRST {
                self.duty.d.next = self.byte.val().get_bits::<6>(0);
            } else if (self.byte.val() & DIGIT_MASK) == DIGIT_COUNTER_FIRST {
                self.digit_counter.d.next = self.digit.val();
            } else if (self.byte.val() & DIGIT_MASK) == POINTER_FIRST {
                if self.digit.val() < self.columns.val() {
                    self.pointer.d.next = self.digit.val();
                }
            } else {
                match self.byte.val().into() {
                    DIGIT_TIME_16 => self.digit_time.d.next = Slot::Cycles16,
                    DIGIT_TIME_32 => self.digit_time.d.next = Slot::Cycles32,
                    DIGIT_TIME_64 => self.digit_time.d.next = Slot::Full,
                    NORMAL_MODE => self.mode.d.next = Mode::Normal,
                    BLANK_MODE => self.mode.d.next = Mode::Blank,
                    INVERSE_MODE => self.mode.d.next = Mode::Inverse,
                    START_REFRESH => self.refreshing.d.next = true,
                    _ => {}
                }
            }
        }
        self.io.last_cycle.next = self.byte_time.val();
        self.io.place.next.row = 0.into();
        self.io.place.next.column = bit_cast::<6, 5>(self.pointer.q.val());
        self.io.new_cell.next.code = self.byte.val();
        self.io.new_cell.next.table = 0.into();
        self.io.new_cell.next.rate = 0.into();
        self.io.new_cell.next.marks = 0.into();

        self.io.glyph.next.code = self.io.cell.val().code;
        self.io.glyph.next.table = 0.into();
        self.flagged.next = (self.io.cell.val().code & FLAG_BIT).any();
        if self.flagged.val() && self.mode.q.val() == Mode::Blank {
            self.io.dots.next = 0.into();
        } else if self.flagged.val()
            && self.mode.q.val() == Mode::Inverse
            && self.io.fetch.val().part.any()
        {
            self.io.dots.next = !self.io.font_dots.val();
        } else {
            self.io.dots.next = self.io.font_dots.val();
        }
        self.io.level.next = self.duty.q.val();
        if self.blanks_with_zeros.val() {
            if self.digit_time.q.val() == Slot::Cycles16 && self.duty.q.val() > FULL_DUTY_OF_16 {
                self.io.level.next = FULL_DUTY_OF_16.into();
            } else if self.digit_time.q.val() == Slot::Cycles32
                && self.duty.q.val() > FULL_DUTY_OF_32
            {
                self.io.level.next = FULL_DUTY_OF_32.into();
            }
        }
        self.io.slot.next = self.digit_time.q.val();
        self.io.last_grid.next = bit_cast::<7, 5>(self.last_digit.val());
        self.io.stopped.next = !self.refreshing.q.val();

        // What the Vorne lacks.
        self.io.wants_step.next = false;
        self.io.reply.next = 0.into();
        self.io.load_reply.next = false;
        self.io.clear_reply.next = false;
        self.io.bell.next = false;
        self.io.blink_speed.next = 0.into();
        self.io.restart_line.next = false;
        self.io.restart_step.next = false;
        self.io.restart_blink.next = false;
        self.io.sweep.next = Sweep::None;
        self.io.sweep_rows.next = 0.into();
        self.io.dots_by_rows.next = false;
    }
}
