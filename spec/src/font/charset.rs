//! Which tables each family has, and which codes each table holds.

use std::ops::RangeInclusive;

/// The character tables of a family, or of a module whose datasheet has charts of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Charset {
    Flip,
    Samsung,
    Noritake,
    NoritakeCu40026,
    Futaba,
    Century,
    Vorne,
}

/// A table's name, and the codes that its module looks up in it.
pub(super) type Layout = (&'static str, RangeInclusive<u8>);

const SEVEN_BIT: RangeInclusive<u8> = 0x20..=0x7F;
const EIGHT_BIT: RangeInclusive<u8> = 0x20..=0xFF;
const BELOW_USER_GLYPHS: RangeInclusive<u8> = 0x20..=0xF5;
const EURO_ALONE: RangeInclusive<u8> = 0xAD..=0xAD;
const SEVEN_BIT_WITH_CONTROLS: RangeInclusive<u8> = 0x00..=0x7F;

impl Charset {
    pub(super) const ALL: [Self; 7] = [
        Self::Flip,
        Self::Samsung,
        Self::Noritake,
        Self::NoritakeCu40026,
        Self::Futaba,
        Self::Century,
        Self::Vorne,
    ];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Flip => "flip",
            Self::Samsung => "samsung",
            Self::Noritake => "noritake",
            Self::NoritakeCu40026 => "noritake-cu40026",
            Self::Futaba => "futaba-na204",
            Self::Century => "century",
            Self::Vorne => "vorne",
        }
    }

    pub(super) fn layouts(self) -> &'static [Layout] {
        match self {
            Self::Flip => &[
                ("english", SEVEN_BIT),
                ("european", SEVEN_BIT),
                ("scandinavian", SEVEN_BIT),
                ("german", SEVEN_BIT),
            ],
            Self::Samsung | Self::Futaba => &[("ct0", EIGHT_BIT), ("ct1", EIGHT_BIT)],
            Self::Noritake | Self::NoritakeCu40026 => {
                &[("ct0", EIGHT_BIT), ("ct1", EIGHT_BIT), ("euro", EURO_ALONE)]
            }
            Self::Century => &[
                ("european", BELOW_USER_GLYPHS),
                ("katakana", BELOW_USER_GLYPHS),
                ("cyrillic", BELOW_USER_GLYPHS),
                ("hebrew", BELOW_USER_GLYPHS),
                ("lcd", EIGHT_BIT),
            ],
            Self::Vorne => &[("ascii", SEVEN_BIT_WITH_CONTROLS)],
        }
    }
}
