//! What a signal's name says beside the name: its scopes, its bits, its unit.

use super::hints::Radix;
use super::{units, volts};
use vfd_model::Pin;

/// What may follow a scope: ours, Vivado's and Quartus's.
pub const SCOPE_ENDS: [char; 3] = ['.', '/', '|'];

/// `top_i/wr_n` as `top_i/` and `wr_n`. Names such as `R/W` and `CS/RD` stay whole.
pub fn split_scope(name: &str) -> (&str, &str) {
    let Some(at) = name.rfind(SCOPE_ENDS) else {
        return ("", name);
    };
    let (head, tail) = (&name[..at], &name[at + 1..]);
    let is_scope = |head: &str| {
        let last = head.rsplit(SCOPE_ENDS).next().unwrap_or(head);
        last.len() > 1 && Pin::from_name(last).is_none()
    };
    let is_name = tail.starts_with(|it: char| it.is_alphabetic() || it == '_');
    if is_name && is_scope(head) && Pin::from_name(name).is_none() {
        name.split_at(at + 1)
    } else {
        ("", name)
    }
}

/// `d[7:0]`, `d[7..0]`, `d<7:0>` or `d(7 downto 0)`, as the name and the indices.
pub fn split_range(name: &str) -> Option<(&str, (i64, i64))> {
    let (bare, range) = units::split_brackets(name)?;
    let marks = [":", "..", " downto ", " to "];
    let (first, last) = marks.iter().find_map(|it| range.split_once(it))?;
    let index = |text: &str| text.trim().parse::<i32>().ok().map(i64::from);
    Some((bare, (index(first)?, index(last)?)))
}

/// The number of lines of a scope's pod, such as `D15-D8`.
pub fn pod_width(name: &str) -> Option<i64> {
    let index = |text: &str| text.trim().strip_prefix(['D', 'd'])?.parse::<u8>().ok();
    let (first, last) = name.split_once('-')?;
    Some(i64::from(index(first)?.abs_diff(index(last)?)) + 1)
}

/// `CH1 (V)` or `Data[Hex]`, as the name and the unit.
pub fn split_unit(title: &str) -> Option<(&str, &str)> {
    let is_unit = |unit: &str| volts::unit(unit).is_some() || unit.parse::<Radix>().is_ok();
    units::split_brackets(title).filter(|it| is_unit(it.1))
}

pub fn without_unit(title: &str) -> &str {
    split_unit(title).map_or(title, |it| it.0)
}
