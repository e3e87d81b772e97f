//! The cells of a signal's column, as the digits that VCD would have.

use super::super::hints::Radix;
use super::super::number;

/// Far more than any bus, and few enough to spell out.
const MAX_DIGITS: usize = 4096;

#[inline]
pub fn level(cell: &[u8]) -> Option<u8> {
    match cell {
        [digit @ (b'0' | b'1')] => Some(*digit),
        _ => spelled_level(cell),
    }
}

fn spelled_level(cell: &[u8]) -> Option<u8> {
    const ONE: i128 = 1_000_000_000_000;
    let is = |names: &[&str]| (names.iter()).any(|it| cell.eq_ignore_ascii_case(it.as_bytes()));
    match number::unsigned(cell) {
        [b'0' | b'1', b'.' | b',', ..] => match number::decimal(cell, 12)? {
            0 => Some(b'0'),
            ONE => Some(b'1'),
            _ => None,
        },
        [b'0'..=b'9', ..] => None,
        _ if is(&["false", "low", "lo", "l"]) => Some(b'0'),
        _ if is(&["true", "high", "hi", "h"]) => Some(b'1'),
        _ if is(&["x", "z", "u"]) => Some(b'x'),
        _ => None,
    }
}

impl Radix {
    /// The digits without `0x`, `h`, `8'h` and the like, if the cell has such a mark.
    pub(super) fn unmarked(self, cell: &[u8]) -> Option<&[u8]> {
        let letter = match self {
            Radix::Binary => b'b',
            Radix::Octal => b'o',
            Radix::Decimal => b'd',
            Radix::Hex => b'h',
        };
        let is_letter = |byte: &u8| byte.eq_ignore_ascii_case(&letter);
        let sized = (cell.iter().position(|&it| it == b'\'')).map(|at| &cell[at + 1..]);
        match (self, sized.unwrap_or(cell)) {
            (_, [mark, rest @ ..]) if sized.is_some() && is_letter(mark) => Some(rest),
            (Radix::Hex, [b'0', b'x' | b'X', rest @ ..] | [b'$', rest @ ..]) => Some(rest),
            (Radix::Hex, [mark, rest @ ..] | [rest @ .., mark]) if is_letter(mark) => Some(rest),
            // 0B01 and the like are hex.
            (Radix::Binary, [b'0', mark, rest @ ..] | [mark, rest @ ..])
                if *mark == letter || is_letter(mark) && cell.len() > 4 =>
            {
                Some(rest)
            }
            _ => None,
        }
        .filter(|it| !it.is_empty())
    }

    /// Spells the cell in `digits`, and returns how many of them it needs.
    pub(super) fn spell(self, cell: &[u8], digits: &mut Vec<u8>) -> Option<usize> {
        digits.clear();
        let cell = self.unmarked(cell).unwrap_or(cell);
        let binary = |value: i128, bits: u32| {
            (0..bits)
                .rev()
                .map(move |bit| b'0' + (value >> bit & 1) as u8)
        };
        let bits = match self {
            _ if cell.is_empty() || cell.len() > MAX_DIGITS => return None,
            _ if cell.iter().all(|it| b"xXzZ".contains(it)) => {
                digits.push(b'x');
                return Some(1);
            }
            Radix::Decimal => {
                let thousandths = number::decimal(cell, 3).filter(|it| it % 1000 == 0)?;
                let value = thousandths / 1000;
                let needed = match value {
                    0.. => i128::BITS - value.leading_zeros(),
                    _ => i128::BITS - value.leading_ones() + 1,
                };
                digits.extend(binary(
                    value,
                    if value < 0 { i128::BITS } else { needed + 1 },
                ));
                return Some(needed as usize);
            }
            Radix::Binary => 1,
            Radix::Octal => 3,
            Radix::Hex => 4,
        };
        for &byte in cell {
            match (byte, char::from(byte).to_digit(1 << bits)) {
                (_, Some(value)) => digits.extend(binary(value.into(), bits)),
                (b'x' | b'X' | b'z' | b'Z', _) => digits.extend((0..bits).map(|_| b'x')),
                // Logic 1 sets off each four binary digits.
                (b'_' | b' ', _) if self == Radix::Binary => {}
                _ => return None,
            }
        }
        let first_one = digits.iter().position(|&it| it == b'1');
        (!digits.is_empty()).then(|| first_one.map_or(0, |it| digits.len() - it))
    }
}
