//! What a signal's column holds: levels, words or volts. Its title may say; else its cells tell.

use super::super::hints::{ForSignal, Hints, Radix};
use super::super::{Header, Kind, Signal, excerpt, number, title, units, volts};
use super::heading::{Heading, Title};
use super::values;
use crate::capture::levels::Sampler;
use anyhow::{Context, Result};

/// Whole numbers with decimals, such as `5.00`, are volts up to this many bits, and words above.
const BITS_OF_VOLTS: usize = 4;
/// So many digits, all 0 or 1, are more likely binary than not.
const BINARY_DIGITS: usize = 4;
const RADIXES: [Radix; 4] = [Radix::Binary, Radix::Octal, Radix::Decimal, Radix::Hex];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Content {
    Levels,
    Words {
        radix: Radix,
        width: usize,
    },
    /// With the volts in one of its units.
    Volts(f32),
}

/// What all the cells of a column have in common.
#[derive(Clone, Debug, Default)]
pub struct Evidence {
    values: u64,
    strays: u64,
    has_gaps: bool,
    /// The first cell that is neither a level nor a stray, and its line.
    example: Option<(u64, Vec<u8>)>,
    /// By radix: whether some cell cannot be in it, and the bits that the others need.
    rules_out: [bool; 4],
    bits: [usize; 4],
    is_marked: bool,
    is_padded: bool,
    has_decimals: bool,
    has_negatives: bool,
    rules_out_volts: bool,
    longest: usize,
    previous: Vec<u8>,
    digits: Vec<u8>,
}

impl Evidence {
    #[inline]
    pub fn see(&mut self, cell: &[u8], line: u64) {
        match cell {
            [b'0' | b'1'] => self.values += 1,
            [] => self.has_gaps |= self.values > 0,
            _ if cell == self.previous || self.examine(cell, line) => self.values += 1,
            _ => self.strays += 1,
        }
    }

    /// Returns whether it is a value of any kind.
    fn examine(&mut self, cell: &[u8], line: u64) -> bool {
        if values::level(cell).is_none() {
            let volts = volts::parse(cell, 1.0);
            // NaN and infinity say nothing of the column.
            if volts.is_some_and(|it| {
                !it.is_finite() && !number::starts_with_one(cell) || self.rules_out == [true; 4]
            }) {
                return true;
            }
            let is_volts = volts.is_some();
            let bits = RADIXES.map(|it| it.spell(cell, &mut self.digits));
            if !is_volts && bits == [None; 4] {
                return false;
            }
            for (index, bits) in bits.into_iter().enumerate() {
                self.rules_out[index] |= bits.is_none();
                self.bits[index] = self.bits[index].max(bits.unwrap_or(0));
            }
            self.rules_out_volts |= !is_volts;
            self.is_marked |= RADIXES.iter().any(|it| it.unmarked(cell).is_some());
            self.is_padded |= matches!(cell, [b'0', b'0'..=b'9', ..]);
            self.has_decimals |= cell.contains(&b'.') || cell.contains(&b',');
            self.has_negatives |= number::decimal(cell, 0).is_some_and(|it| it < 0);
            self.longest = self.longest.max(cell.len());
            self.example.get_or_insert_with(|| (line, cell.into()));
        }
        cell.clone_into(&mut self.previous);
        true
    }

    fn allows(&self, radix: Radix) -> bool {
        !self.rules_out[radix as usize]
    }

    fn looks_like_volts(&self) -> bool {
        let is_small = self.bits[Radix::Decimal as usize] <= BITS_OF_VOLTS;
        let is_no_word = self.rules_out == [true; 4] || self.has_negatives;
        is_no_word || !self.rules_out_volts && self.has_decimals && is_small
    }

    /// The likeliest, and whether another could be meant.
    fn radix(&self, width: Option<usize>, prefers_hex: bool) -> (Radix, bool) {
        let is_long = self.longest >= BINARY_DIGITS || width == Some(self.longest);
        // b1 and 0b01 are hex as well.
        let is_binary = is_long || self.is_marked && self.longest > "b1".len();
        let could_be_hex = !self.is_marked || self.longest <= "0b01".len();
        match (self.allows(Radix::Decimal), self.allows(Radix::Hex)) {
            _ if self.example.is_none() => (Radix::Decimal, false),
            _ if self.allows(Radix::Binary) && is_binary => (Radix::Binary, could_be_hex),
            (true, true) if self.is_padded || prefers_hex => (Radix::Hex, true),
            (true, allows_hex) => (Radix::Decimal, allows_hex),
            (false, _) => (Radix::Hex, self.allows(Radix::Binary)),
        }
    }
}

/// The title without its unit, and the unit, wherever that stands.
fn name_and_unit(title: &Title) -> (&str, &str) {
    let text = title.text.as_str();
    let below = units::split_brackets(&title.unit).map_or(&*title.unit, |it| it.1);
    match title::split_unit(text) {
        Some(both) => both,
        // sigrok may title a column with its unit alone.
        None if text.eq_ignore_ascii_case("logic") || text == "V DC" => ("", text),
        None if text.eq_ignore_ascii_case("volt") => (text, text),
        None => (text, below),
    }
}

/// Whether it names volts or a base.
pub fn has_unit(title: &Title) -> bool {
    let unit = name_and_unit(title).1;
    volts::unit(unit).is_some() || unit.parse::<Radix>().is_ok()
}

/// Adds the signal of the `channel`th column that may hold one, or a note why there is none.
pub fn declare(
    (channel, column): (usize, usize),
    evidence: &Evidence,
    heading: &Heading,
    hints: &Hints,
    header: &mut Header,
) -> Option<Content> {
    let (name, unit) = name_and_unit(&heading.titles[column]);
    let is_shared = (heading.titles.iter())
        .filter(|it| name_and_unit(it).0 == name)
        .count()
        > 1;
    let name = match heading.facts.channels.get(channel) {
        Some(listed) if name.is_empty() => listed.clone(),
        None if name.is_empty() => format!("column{}", column + 1),
        _ if is_shared => format!("{name} in column {}", column + 1),
        _ => name.into(),
    };
    let flaw = match () {
        _ if unit.eq_ignore_ascii_case("ascii") => {
            "is in ASCII, which loses control codes; export it in hex"
        }
        _ if evidence.strays > evidence.values => "holds neither levels nor numbers",
        _ if evidence.values == 0 && heading.titles[column].text.is_empty() => return None,
        _ if evidence.values == 0 => "is empty",
        _ => "",
    };
    if !flaw.is_empty() {
        (header.notes).push(format!("the column {name:?} is left out: it {flaw}"));
        return None;
    }
    let pod = title::pod_width(&name).map(|width| (name.as_str(), (width - 1, 0)));
    let ranged = title::split_range(&name).or(pod);
    let (bare, range) = ranged.unwrap_or((&name, (0, 0)));
    let mut signal = Signal::new(&"".into(), bare, range, column);
    let width = ranged.map(|_| signal.width() as usize);
    let stated = unit.parse::<Radix>().ok();
    let names_radix = hints.radixes.iter().any(|it| it.names(&signal));
    let could_be_volts = width.is_none() && stated.is_none() && !names_radix;
    let has_threshold = ForSignal::pick(&hints.thresholds, &signal).is_some();
    let is_volts = volts::unit(unit).is_some()
        || evidence.looks_like_volts()
        || has_threshold && !evidence.rules_out_volts;
    let mut note = |text: String| header.signal_notes.push((column, text));
    if evidence.has_gaps {
        note(format!(
            "{name:?} has empty cells, where it is taken to stay as it was"
        ));
    }
    let content = if width.is_none() && evidence.example.is_none() {
        Content::Levels
    } else if could_be_volts && is_volts {
        signal.kind = Kind::Volts;
        Content::Volts(volts::unit(unit).unwrap_or(1.0))
    } else {
        let given = ForSignal::pick(&hints.radixes, &signal);
        let given = given.filter(|_| names_radix).or(stated).or(given);
        let (likely, is_guess) = evidence.radix(width, super::is_ila(heading));
        let radix = given.unwrap_or(likely);
        if let Some((line, cell)) = evidence
            .example
            .as_ref()
            .filter(|_| is_guess && given.is_none())
        {
            let (radix, cell) = (format!("{radix:?}").to_lowercase(), excerpt(cell));
            let or_volts = if could_be_volts {
                ", and --threshold makes them volts"
            } else {
                ""
            };
            note(format!(
                "{name:?} holds numbers, such as {cell} in line {line}, which are taken for {radix} \
                 words; --radix sets another base{or_volts}"
            ));
        }
        let width = width.unwrap_or(match evidence.bits[radix as usize] {
            0 | 1 => 1,
            bits => bits.next_multiple_of(8),
        });
        if ranged.is_none() {
            signal.range = (width as i64 - 1, 0);
        }
        signal.kind = if width > 1 { Kind::Word } else { Kind::Logic };
        Content::Words { radix, width }
    };
    header.signals.push(signal);
    Some(content)
}

impl Content {
    /// `digits` is room to work in.
    #[inline]
    pub fn pass(
        self,
        cell: &[u8],
        column: usize,
        sampler: &mut Sampler,
        digits: &mut Vec<u8>,
    ) -> Result<()> {
        let is_not =
            |what: &str| format!("{} in column {} is not {what}", excerpt(cell), column + 1);
        match self {
            Content::Levels => {
                let level =
                    values::level(cell).with_context(|| is_not("a level; expected 0 or 1"))?;
                sampler.change(column, &[level])
            }
            Content::Words { radix, width } => {
                let fits = radix.spell(cell, digits).filter(|&bits| bits <= width);
                fits.with_context(|| {
                    let radix = format!("{radix:?}").to_lowercase();
                    is_not(&format!(
                        "a {radix} number of {width} bits; --radix sets the base"
                    ))
                })?;
                sampler.change(column, digits)
            }
            Content::Volts(scale) => {
                let volts =
                    volts::parse(cell, scale).with_context(|| is_not("a number of volts"))?;
                sampler.volts(column, volts)
            }
        }
    }
}
