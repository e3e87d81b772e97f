//! `vfd_screen`, and the memory behind it.

use crate::status::c_string;
use std::ffi::{CString, c_char};
use vfd_model::Picture;

#[repr(C)]
pub struct Screen {
    rows: usize,
    columns: usize,
    cursor: usize,
    text: *const *const c_char,
    dots: *const u64,
    duty: *const f64,
}

#[derive(Default)]
pub struct ScreenMemory {
    rows: Vec<CString>,
    text: Vec<*const c_char>,
    dots: Vec<u64>,
    duty: Vec<f64>,
}

impl ScreenMemory {
    pub fn hold(&mut self, text: &[String], cursor: usize, picture: &Picture) -> Screen {
        let (rows, columns) = (picture.rows(), picture.columns());
        let dots = |cell: usize| picture.cell(cell / columns, cell % columns).bits();
        self.rows = text.iter().map(|row| c_string(row)).collect();
        self.text = self.rows.iter().map(|row| row.as_ptr()).collect();
        self.dots = (0..rows * columns).map(dots).collect();
        self.duty = picture.duty();
        Screen {
            rows,
            columns,
            cursor,
            text: self.text.as_ptr(),
            dots: self.dots.as_ptr(),
            duty: self.duty.as_ptr(),
        }
    }
}
