//! One walk over a block's state, which serves for saving it and for restoring it.
//!
//! Each field states its range, so that no restored state can make the model panic.

use crate::Glyph;
use crate::model::{Edge, NEVER};
use std::collections::VecDeque;
use std::fmt::Debug;
use std::mem::discriminant;
use std::ops::RangeBounds;

/// Nothing in the model is planned further ahead than this: about 90 s.
const HORIZON: Edge = 1 << 30;

/// The numbers of a saved state, on their way out or in.
pub(in crate::model) struct Fields {
    pub numbers: VecDeque<u64>,
    restoring: bool,
    /// Whether every number so far was there, and in its range.
    pub sound: bool,
    /// The state's cycle.
    pub now: Edge,
}

impl Fields {
    pub fn to_save() -> Fields {
        Fields {
            restoring: false,
            ..Fields::to_restore(VecDeque::new())
        }
    }

    pub fn to_restore(numbers: VecDeque<u64>) -> Fields {
        Fields {
            numbers,
            restoring: true,
            sound: true,
            now: 0,
        }
    }

    pub fn require(&mut self, holds: bool) {
        self.sound &= holds;
    }

    /// A number that is missing or out of range leaves the field as it was.
    pub fn number<T>(&mut self, field: &mut T, range: impl RangeBounds<T>)
    where
        T: Copy + PartialOrd + TryFrom<u64> + TryInto<u64, Error: Debug>,
    {
        if !self.restoring {
            let number = (*field).try_into().expect("every field fits 64 bits");
            self.numbers.push_back(number);
            return;
        }
        let number = self.numbers.pop_front().and_then(|it| T::try_from(it).ok());
        match number.filter(|it| range.contains(it)) {
            Some(number) => *field = number,
            None => self.sound = false,
        }
    }

    /// Which variant an enum is, by its place in `variants`; the caller walks what it holds.
    pub fn variant<T: Copy>(&mut self, field: &mut T, variants: &[T]) {
        let is_own = |it: &T| discriminant(it) == discriminant(field);
        let own = variants
            .iter()
            .position(is_own)
            .expect("a variant is listed");
        let mut place = own;
        self.number(&mut place, ..variants.len());
        if place != own {
            *field = variants[place];
        }
    }

    pub fn flags<const N: usize>(&mut self, flags: [&mut bool; N]) {
        for flag in flags {
            let mut bit = u8::from(*flag);
            self.number(&mut bit, ..=1);
            *flag = bit == 1;
        }
    }

    pub fn byte(&mut self, byte: &mut u8) {
        self.number(byte, ..);
    }

    pub fn glyph(&mut self, glyph: &mut Glyph) {
        let mut bits = glyph.bits();
        self.number(&mut bits, ..Glyph::TRIANGLE.bits() << 1);
        *glyph = Glyph::from_bits(bits);
    }

    pub fn past(&mut self, edge: &mut Edge) {
        self.number(edge, ..=self.now);
    }

    /// An edge that is yet to come, or `NEVER`.
    pub fn due(&mut self, edge: &mut Edge) {
        self.number(edge, self.now + 1..);
        self.require(*edge == NEVER || *edge < self.now + HORIZON);
    }

    /// An edge among the next so many.
    pub fn soon(&mut self, edge: &mut Edge, cycles: u32) {
        self.number(edge, self.now + 1..=self.now + Edge::from(cycles));
    }

    /// An edge that may have passed already.
    pub fn edge(&mut self, edge: &mut Edge) {
        self.number(edge, ..self.now + HORIZON);
    }

    pub fn option<T: Default>(
        &mut self,
        field: &mut Option<T>,
        walk: impl Fn(&mut Fields, &mut T),
    ) {
        let mut list = Vec::from_iter(field.take());
        self.list(&mut list, 1, walk);
        *field = list.pop();
    }

    pub fn list<T: Default, L>(
        &mut self,
        list: &mut L,
        most: usize,
        walk: impl Fn(&mut Fields, &mut T),
    ) where
        L: Default + IntoIterator<Item = T> + FromIterator<T>,
    {
        let mut items = Vec::from_iter(std::mem::take(list));
        let mut length = items.len();
        self.number(&mut length, ..=most);
        items.resize_with(length, T::default);
        items.iter_mut().for_each(|item| walk(self, item));
        *list = L::from_iter(items);
    }
}
