//! The picture in one cell.

use std::ops::{BitAnd, BitOr, BitXor};

/// What one cell lights: 5x7 dots, and the marks that some tubes have beside them.
///
/// Bit `row * 5 + column` is a dot, with row 0 at the top and column 0 at the left.
/// Bits 35 to 38 are the underbar, period, comma and triangle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Glyph(u64);

impl Glyph {
    /// Rows of dots in a cell.
    pub const ROWS: usize = 7;
    /// Columns of dots in a cell.
    pub const COLUMNS: usize = 5;
    const DOTS: usize = Self::ROWS * Self::COLUMNS;

    /// Nothing lit.
    pub const BLANK: Self = Self(0);
    /// All 35 dots, and none of the marks.
    pub const ALL_DOTS: Self = Self((1 << Self::DOTS) - 1);
    /// The bar under the cell.
    pub const UNDERBAR: Self = Self(1 << Self::DOTS);
    /// The period beside the cell.
    pub const PERIOD: Self = Self(1 << (Self::DOTS + 1));
    /// The comma beside the cell.
    pub const COMMA: Self = Self(1 << (Self::DOTS + 2));
    /// The triangle under the cell.
    pub const TRIANGLE: Self = Self(1 << (Self::DOTS + 3));

    /// The glyph with these bits.
    pub const fn from_bits(bits: u64) -> Self {
        Self(bits)
    }

    /// The glyph's bits.
    pub const fn bits(self) -> u64 {
        self.0
    }

    /// Whether a dot is lit. Places outside the 5x7 matrix are dark.
    pub const fn dot(self, row: usize, column: usize) -> bool {
        row < Self::ROWS && column < Self::COLUMNS && self.contains(Self::single_dot(row, column))
    }

    /// Whether this glyph lights everything that `other` does.
    pub const fn contains(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    pub(crate) const fn single_dot(row: usize, column: usize) -> Self {
        Self(1 << (row * Self::COLUMNS + column))
    }
}

impl BitOr for Glyph {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitXor for Glyph {
    type Output = Self;
    fn bitxor(self, other: Self) -> Self {
        Self(self.0 ^ other.0)
    }
}

impl BitAnd for Glyph {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}
