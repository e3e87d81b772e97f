//! Where each dot sits among the eight bytes that the scan keeps for a character.
//!
//! Byte 0 has the marks. The dots follow in the order in which the module's host sends a user glyph,
//! so that those are stored as they come; the font and the wiring table are arranged to match.

use vfd_spec::Glyph;
use vfd_spec::century::GlyphLayout;

const DOTS: usize = Glyph::ROWS * Glyph::COLUMNS;

/// For each dot, its bit in the five pattern bytes; then the same for marks that a glyph includes.
#[derive(Clone)]
pub(crate) struct Layout(Vec<usize>);

impl Default for Layout {
    fn default() -> Self {
        Layout::in_order(Glyph::ALL_DOTS)
    }
}

impl From<GlyphLayout> for Layout {
    fn from(table: GlyphLayout) -> Self {
        let bit_of = |dot| {
            let mut bits = table.iter().flat_map(|byte| byte.iter().rev());
            let bit = bits.position(|&number| usize::from(number) == dot + 1);
            bit.expect("Table 4-1 has every dot")
        };
        Layout((0..DOTS).map(bit_of).collect())
    }
}

impl Layout {
    /// The pattern bytes hold these anodes, each at its bit of a [`Glyph`].
    pub(crate) fn in_order(anodes: Glyph) -> Self {
        Layout((0..=anodes.bits().ilog2() as usize).collect())
    }

    /// The five pattern bytes of a glyph, the first lowest.
    pub(super) fn pattern(&self, glyph: Glyph) -> u64 {
        let dots = self.0.iter().enumerate();
        dots.map(|(dot, bit)| (glyph.bits() >> dot & 1) << bit)
            .sum()
    }

    /// The place of a [`Glyph`]'s bit among the eight bytes.
    pub(super) fn position(&self, dot: usize) -> usize {
        self.0.get(dot).map_or_else(|| dot - DOTS, |bit| 8 + bit)
    }

    /// The same for a CG RAM glyph: a row to a byte, with bit 4 leftmost.
    pub(super) fn position_by_rows(dot: usize) -> usize {
        let (row, column) = (dot / Glyph::COLUMNS, dot % Glyph::COLUMNS);
        dot.checked_sub(DOTS)
            .unwrap_or(8 * (row + 1) + Glyph::COLUMNS - 1 - column)
    }
}
