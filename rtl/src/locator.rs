//! From a position, counted along the rows from the top left, to a place.

use crate::setting::{Setting, flag, number};
use crate::signals::Place;
use rust_hdl::prelude::*;
use vfd_spec::Module;

#[derive(LogicBlock, Default)]
pub(crate) struct Locator {
    pub position: Signal<In, Bits<8>>,
    pub place: Signal<Out, Place>,
    pub on_screen: Signal<Out, Bit>,

    has_row_1: Setting<Bit>,
    has_row_2: Setting<Bit>,
    has_row_3: Setting<Bit>,
    columns: Setting<Bits<8>>,
    cells: Setting<Bits<8>>,
    row: Signal<Local, Bits<2>>,
    row_start: Signal<Local, Bits<8>>,
    column: Signal<Local, Bits<8>>,
}

impl Locator {
    pub fn new(module: &Module) -> Self {
        Self {
            has_row_1: flag(module.rows() > 1),
            has_row_2: flag(module.rows() > 2),
            has_row_3: flag(module.rows() > 3),
            columns: number(module.columns()),
            cells: number(module.rows() * module.columns()),
            ..Self::default()
        }
    }
}

impl Logic for Locator {
    #[hdl_gen]
    fn update(&mut self) {
        self.row.next = 0.into();
        self.row_start.next = 0.into();
        if self.has_row_3.val()
            && self.position.val() >= (self.columns.val() << 1) + self.columns.val()
        {
            self.row.next = 3.into();
            self.row_start.next = (self.columns.val() << 1) + self.columns.val();
        } else if self.has_row_2.val() && self.position.val() >= self.columns.val() << 1 {
            self.row.next = 2.into();
            self.row_start.next = self.columns.val() << 1;
        } else if self.has_row_1.val() && self.position.val() >= self.columns.val() {
            self.row.next = 1.into();
            self.row_start.next = self.columns.val();
        }
        self.column.next = self.position.val() - self.row_start.val();
        self.place.next.row = self.row.val();
        self.place.next.column = self.column.val().get_bits::<6>(0);
        self.on_screen.next = self.position.val() < self.cells.val();
    }
}
