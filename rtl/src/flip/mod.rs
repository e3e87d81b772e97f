//! The IEE Flip's command processor.

mod decoder;

use crate::constants::ALL_ROWS;
use crate::memory::Rom;
use crate::processor::{Needs, Socket, glyphs, processor, times};
use crate::setting::{Setting, number};
use crate::signals::{Slot, Sweep};
use constants::*;
use decoder::{Command, Decoder};
use rust_hdl::prelude::*;
use vfd_spec::Config;
use vfd_spec::flip::Variant;

pub(crate) mod constants {
    use vfd_spec::flip;

    crate::setting::constants! {
        use flip::{
            ADVANCE, BACK_SPACE, CARRIAGE_RETURN, HORIZONTAL_SCROLL, LAST_CHARACTER, LINE_FEED,
            MOVE_CURSOR, NORMAL_ENTRY, OVERWRITE, READ_CURSOR, READ_DATA, READ_DATA_AND_INCREMENT,
            READ_DATA_AT, RESET, SELECT_ENGLISH, SELF_TEST_STEP_TICKS,
        };
        const OPERATION_BITS = !flip::POSITION_BITS;
    }
}

/// The rows of section 4.7.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Cost {
    Control,
    Character,
    HorizontalScroll,
    LineFeed,
    Reset,
}

#[derive(LogicBlock, Default)]
pub(crate) struct Flip {
    pub io: Socket,
    clock: Signal<Local, Clock>,
    last_column: Setting<Bits<5>>,
    times: Rom<Cost, Bits<16>>,
    decoder: Decoder,
    cursor: DFF<Bits<5>>,
    parked: DFF<Bit>,
    /// What the right end does; with neither, it overwrites.
    wraps: DFF<Bit>,
    scrolls: DFF<Bit>,
    table: DFF<Bits<2>>,
    cost: DFF<Cost>,
    command: Signal<Local, Command>,
    code: Signal<Local, Bits<7>>,
    advances: Signal<Local, Bit>,
    stored_code: Signal<Local, Bits<8>>,
}

processor!(Flip);

impl Flip {
    pub fn new(config: &Config, variant: &Variant) -> (Self, Needs) {
        let columns = config.module().columns();
        let flip = Self {
            last_column: number(columns - 1),
            times: times([
                (Cost::Control, variant.control),
                (Cost::Character, variant.character),
                (Cost::HorizontalScroll, variant.horizontal_scroll),
                (Cost::LineFeed, variant.line_feed),
                (Cost::Reset, variant.reset),
            ]),
            decoder: Decoder::new(columns),
            ..Self::default()
        };
        let needs = Needs {
            glyphs: glyphs(config.font(), config.font().tables()),
            on_cycles: vec![config.wiring().on_cycles(1, 1)],
            line_low_ticks: vfd_spec::flip::SELF_TEST_LOW_TICKS,
            step_ticks: SELF_TEST_STEP_TICKS as u32,
            ..Needs::default()
        };
        (flip, needs)
    }
}

impl Logic for Flip {
    #[hdl_gen]
    fn update(&mut self) {
        self.clock.next = self.io.clock.val();
        dff_setup!(self, clock, cursor, parked, wraps, scrolls, table, cost);
        clock!(self, clock, decoder, times);
        self.decoder.window.next = self.io.window.val();
        self.decoder.byte.next = self.io.byte.val();
        self.decoder.a0.next = self.io.a0.val();
        self.decoder.line_low_long.next = self.io.line_low_long.val();
        self.decoder.step_ticks.next = self.io.step_ticks.val();
        self.io.wants_step.next = self.decoder.wants_step.val();
        self.io.restart_step.next = self.io.window.val().commit && self.io.window.val().step;
        self.command.next = self.decoder.command.val();
        self.code.next = self.decoder.code.val();

        self.io.sweep.next = Sweep::None;
        self.io.sweep_rows.next = ALL_ROWS.into();
        if self.io.window.val().execute {
            match self.command.val() {
                Command::Character => {
                    if self.parked.q.val() {
                        self.io.sweep.next = Sweep::Left;
                    }
                }
                Command::BackSpace => {
                    self.parked.d.next = false;
                    if !self.parked.q.val() && self.cursor.q.val().any() {
                        self.cursor.d.next = self.cursor.q.val() - 1;
                    }
                }
                Command::LineFeed => {
                    self.io.sweep.next = Sweep::Clear;
                    self.cursor.d.next = 0.into();
                    self.parked.d.next = false;
                }
                Command::CarriageReturn => {
                    self.cursor.d.next = 0.into();
                    self.parked.d.next = false;
                }
                Command::SelectEntryMode => {
                    self.wraps.d.next = self.code.val() == NORMAL_ENTRY;
                    self.scrolls.d.next = self.code.val() == HORIZONTAL_SCROLL;
                    if self.code.val() != HORIZONTAL_SCROLL {
                        self.parked.d.next = false;
                    }
                }
                Command::SelectCharacterSet => self.table.d.next = self.code.val().get_bits::<2>(0),
                Command::MoveCursor => {
                    self.cursor.d.next = self.code.val().get_bits::<5>(0);
                    self.parked.d.next = false;
                }
                Command::Reset => {
                    self.io.sweep.next = Sweep::Clear;
                    self.cursor.d.next = 0.into();
                    self.parked.d.next = false;
                    self.wraps.d.next = !self.decoder.in_self_test.val();
                    self.scrolls.d.next = self.decoder.in_self_test.val();
                    self.table.d.next = 0.into();
                }
                _ => {}
            }
        }

        // The cursor advances last, after its cell has been written or read.
        self.advances.next = self.command.val() == Command::Character
            || self.command.val() == Command::Advance
            || self.command.val() == Command::ReadDataAndIncrement;
        if self.io.window.val().commit && self.advances.val() {
            if self.cursor.q.val() != self.last_column.val() {
                self.cursor.d.next = self.cursor.q.val() + 1;
            } else if self.wraps.q.val() {
                self.cursor.d.next = 0.into();
            } else if self.scrolls.q.val() && self.command.val() == Command::Character {
                self.parked.d.next = true;
            }
        }

        self.io.place.next.row = 0.into();
        self.io.place.next.column = bit_cast::<6, 5>(self.cursor.q.val());
        if self.command.val() == Command::ReadDataAt {
            self.io.place.next.column = bit_cast::<6, 5>(self.code.val().get_bits::<5>(0));
        }
        self.io.write.next = self.io.window.val().write && self.command.val() == Command::Character;
        self.io.new_cell.next.code = bit_cast::<8, 7>(self.code.val());
        self.io.new_cell.next.table = bit_cast::<3, 2>(self.table.q.val());
        self.io.new_cell.next.rate = 0.into();
        self.io.new_cell.next.marks = 0.into();

        self.stored_code.next = bit_cast::<8, 7>(self.io.cell.val().code.get_bits::<7>(0));

        // Section 4.3.
        if self.command.val() == Command::ReadCursor {
            self.io.reply.next = bit_cast::<8, 5>(self.cursor.q.val());
        } else {
            self.io.reply.next = self.stored_code.val();
        }
        self.io.load_reply.next = self.io.window.val().commit
            && (self.command.val() == Command::ReadCursor
                || self.command.val() == Command::ReadData
                || self.command.val() == Command::ReadDataAndIncrement
                || self.command.val() == Command::ReadDataAt);
        self.io.clear_reply.next =
            self.io.window.val().commit && self.command.val() == Command::Reset;

        // Section 4.7.
        if self.io.window.val().execute && self.io.window.val().host {
            match self.command.val() {
                Command::Character => {
                    if self.parked.q.val() {
                        self.cost.d.next = Cost::HorizontalScroll;
                    } else {
                        self.cost.d.next = Cost::Character;
                    }
                }
                Command::LineFeed => self.cost.d.next = Cost::LineFeed,
                Command::Reset => self.cost.d.next = Cost::Reset,
                _ => self.cost.d.next = Cost::Control,
            }
        }
        self.times.address.next = self.cost.q.val();
        self.io.last_cycle.next = self.times.data.val();

        self.io.glyph.next.code = self.stored_code.val();
        self.io.glyph.next.table = self.io.cell.val().table;
        self.io.dots.next = self.io.font_dots.val();

        // What the Flip lacks.
        self.io.bell.next = false;
        self.io.blink_speed.next = 0.into();
        self.io.restart_line.next = false;
        self.io.restart_blink.next = false;
        self.io.dots_by_rows.next = false;
        self.io.level.next = 0.into();
        self.io.slot.next = Slot::Full;
        self.io.last_grid.next = 0.into();
        self.io.stopped.next = false;
    }
}
