//! The cursor, and the commands that move it, scroll or clear: sections 4.2 and 4.3.

use super::command::{Command, Order};
use super::constants::*;
use crate::constants::ALL_ROWS;
use crate::locator::Locator;
use crate::setting::{Setting, number};
use crate::signals::{Place, Sweep, Window};
use rust_hdl::prelude::*;
use vfd_spec::Module;

#[derive(LogicBlock, Default)]
pub(super) struct Cursor {
    pub clock: Signal<In, Clock>,
    pub window: Signal<In, Window>,
    pub order: Signal<In, Order>,
    pub place: Signal<Out, Place>,
    pub is_parked: Signal<Out, Bit>,
    /// Starts in the cycle after the `execute` beat.
    pub sweep: Signal<Out, Sweep>,
    pub sweep_rows: Signal<Out, Bits<4>>,

    last_row: Setting<Bits<2>>,
    last_column: Setting<Bits<6>>,
    locator: Locator,
    row: DFF<Bits<2>>,
    column: DFF<Bits<6>>,
    parked: DFF<Bit>,
    horizontal: DFF<Bit>,
    right_to_left: DFF<Bit>,
    lf_adds_cr: DFF<Bit>,
    cr_adds_lf: DFF<Bit>,
    locked_rows: DFF<Bits<4>>,
    new_sweep: DFF<Sweep>,
    swept_rows: DFF<Bits<4>>,
    command: Signal<Local, Command>,
    argument: Signal<Local, Bits<8>>,
    row_start: Signal<Local, Bits<6>>,
    row_end: Signal<Local, Bits<6>>,
    /// What moves the column forward: 1, or minus 1.
    stride: Signal<Local, Bits<6>>,
    on_last_row: Signal<Local, Bit>,
    dd_offset: Signal<Local, Bits<6>>,
    dd_odd_row: Signal<Local, Bits<2>>,
}

impl Cursor {
    pub fn new(module: &Module) -> Self {
        Self {
            last_row: number(module.rows() - 1),
            last_column: number(module.columns() - 1),
            locator: Locator::new(module),
            ..Self::default()
        }
    }
}

impl Logic for Cursor {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, row, column, parked, horizontal, right_to_left);
        dff_setup!(
            self,
            clock,
            lf_adds_cr,
            cr_adds_lf,
            locked_rows,
            new_sweep,
            swept_rows
        );
        self.command.next = self.order.val().command;
        self.argument.next = self.order.val().argument;
        self.locator.position.next = self.argument.val();
        self.place.next.row = self.row.q.val();
        self.place.next.column = self.column.q.val();
        self.is_parked.next = self.parked.q.val();
        self.sweep.next = self.new_sweep.q.val();
        self.sweep_rows.next = self.swept_rows.q.val();
        if self.right_to_left.q.val() {
            self.row_start.next = self.last_column.val();
            self.row_end.next = 0.into();
            self.stride.next = !bits::<6>(0);
        } else {
            self.row_start.next = 0.into();
            self.row_end.next = self.last_column.val();
            self.stride.next = 1.into();
        }
        self.on_last_row.next = self.last_row.val() == 0 || self.row.q.val() == self.last_row.val();
        self.dd_offset.next = self.argument.val().get_bits::<6>(0);
        self.dd_odd_row.next = bit_cast::<2, 1>((self.argument.val() & ODD_ROWS).any().into());

        self.new_sweep.d.next = Sweep::None;
        if self.window.val().execute {
            self.swept_rows.d.next = !self.locked_rows.q.val();
            if self.order.val().resets {
                self.horizontal.d.next = false;
                self.right_to_left.d.next = false;
                self.lf_adds_cr.d.next = false;
                self.cr_adds_lf.d.next = false;
                self.locked_rows.d.next = 0.into();
            }
            if self.order.val().resets || self.command.val() == Command::Clear {
                self.new_sweep.d.next = Sweep::Clear;
                self.swept_rows.d.next = ALL_ROWS.into();
                self.row.d.next = 0.into();
                self.column.d.next = 0.into();
                self.parked.d.next = false;
            }
            if self.command.val() == Command::CarriageReturn
                || (self.command.val() == Command::LineFeed && self.lf_adds_cr.q.val())
            {
                self.column.d.next = self.row_start.val();
                self.parked.d.next = false;
            }
            if self.command.val() == Command::LineFeed
                || (self.command.val() == Command::CarriageReturn && self.cr_adds_lf.q.val())
            {
                self.parked.d.next = false;
                if self.on_last_row.val() {
                    self.new_sweep.d.next = Sweep::Up;
                } else {
                    self.row.d.next = self.row.q.val() + 1;
                }
            }
            match self.command.val() {
                Command::Character => {
                    if self.parked.q.val() && self.horizontal.q.val() {
                        self.swept_rows.d.next = bits::<4>(1) << self.last_row.val();
                        if self.right_to_left.q.val() {
                            self.new_sweep.d.next = Sweep::Right;
                        } else {
                            self.new_sweep.d.next = Sweep::Left;
                        }
                    } else if self.parked.q.val() {
                        self.new_sweep.d.next = Sweep::Up;
                        self.column.d.next = self.row_start.val();
                        self.parked.d.next = false;
                    }
                }
                Command::Backspace => {
                    self.parked.d.next = false;
                    if self.column.q.val() != self.row_start.val() {
                        self.column.d.next = self.column.q.val() - self.stride.val();
                    }
                }
                Command::Home => {
                    self.row.d.next = 0.into();
                    self.column.d.next = 0.into();
                    self.parked.d.next = false;
                }
                Command::CursorUp => {
                    if self.last_row.val() > 0 && self.row.q.val().any() {
                        self.row.d.next = self.row.q.val() - 1;
                        self.parked.d.next = false;
                    }
                }
                Command::MoveCursor => {
                    if self.locator.on_screen.val() {
                        self.row.d.next = self.locator.place.val().row;
                        self.column.d.next = self.locator.place.val().column;
                        self.parked.d.next = false;
                    }
                }
                Command::DdAddress => {
                    if self.dd_offset.val() <= self.last_column.val() {
                        if self.last_row.val() > 0 || self.dd_odd_row.val() == 0 {
                            self.row.d.next = self.dd_odd_row.val() & self.last_row.val();
                            self.column.d.next = self.dd_offset.val();
                            self.parked.d.next = false;
                        }
                    } else if self.last_row.val() > 1
                        && (self.dd_offset.val() >> 1) <= self.last_column.val()
                    {
                        self.row.d.next = self.dd_odd_row.val() | 2;
                        self.column.d.next = self.dd_offset.val() - (self.last_column.val() + 1);
                        self.parked.d.next = false;
                    }
                }
                Command::VerticalScroll => self.horizontal.d.next = false,
                Command::HorizontalScroll => self.horizontal.d.next = true,
                Command::RightToLeft => {
                    self.right_to_left.d.next = true;
                    self.parked.d.next = self.parked.q.val() && self.right_to_left.q.val();
                }
                Command::LeftToRight => {
                    self.right_to_left.d.next = false;
                    self.parked.d.next = self.parked.q.val() && !self.right_to_left.q.val();
                }
                Command::DefineCrLf => {
                    self.lf_adds_cr.d.next = self.argument.val().get_bit(0);
                    self.cr_adds_lf.d.next = self.argument.val().get_bit(1);
                }
                Command::LineLock => {
                    if self.argument.val() == CANCEL_LOCK {
                        self.locked_rows.d.next = 0.into();
                    } else if self.argument.val() < bit_cast::<8, 2>(self.last_row.val()) {
                        self.locked_rows.d.next =
                            !(bits::<4>(ALL_ROWS - 1) << self.argument.val().get_bits::<2>(0));
                    }
                }
                Command::EraseLines => {
                    self.new_sweep.d.next = Sweep::Clear;
                    self.swept_rows.d.next = self.argument.val().get_bits::<4>(0);
                }
                _ => {}
            }
        }

        // The cursor advances as its cell is written, or as it is handed to the host.
        if (self.window.val().write
            && (self.command.val() == Command::Character || self.command.val() == Command::Advance))
            || (self.window.val().commit && self.command.val() == Command::ReadDataAndIncrement)
        {
            if self.column.q.val() != self.row_end.val() {
                self.column.d.next = self.column.q.val() + self.stride.val();
            } else if self.on_last_row.val() {
                self.parked.d.next = true;
            } else {
                self.row.d.next = self.row.q.val() + 1;
                self.column.d.next = self.row_start.val();
            }
        }
    }
}
