//! From a program counter and the top of the stack to the calls that led there.
//!
//! An AVR's stack has no frame pointers. So a word on it counts as a return address if it follows a
//! call that leads to the function in hand.

use super::image::Image;
use super::symbols::{Function, Source, Symbols};
use super::trail::Place;
use std::ops::Range;

/// The Arduino core's, which say nothing about who wanted the edge.
const PIN_HELPERS: [&str; 4] = ["digitalWrite", "digitalRead", "pinMode", "shiftOut"];
const MAX_NAMED: usize = 4;
const MAX_TAIL_CALLS: usize = 3;

pub(super) enum Jump {
    Always(u32),
    Call(u32),
    ThroughPointer,
}

pub(super) fn word(flash: &[u8], address: u32) -> Option<u16> {
    let bytes = flash.get(address as usize..)?.first_chunk()?;
    Some(u16::from_le_bytes(*bytes))
}

/// The jump or call at this address, and its length.
pub(super) fn decode(flash: &[u8], address: u32) -> Option<(Jump, u32)> {
    let first = word(flash, address)?;
    let near = || {
        let offset = i32::from((first << 4) as i16 >> 4);
        (address + 2).wrapping_add_signed(2 * offset) % flash.len() as u32
    };
    let far = || Some((u32::from(first & 1) << 16 | u32::from(word(flash, address + 2)?)) * 2);
    Some(match first {
        0xC000..=0xCFFF => (Jump::Always(near()), 2),
        // A call of the next instruction only makes room on the stack.
        0xD001..=0xDFFF => (Jump::Call(near()), 2),
        0x940C | 0x940D => (Jump::Always(far()?), 4),
        0x940E | 0x940F => (Jump::Call(far()?), 4),
        0x9509 | 0x9519 => (Jump::ThroughPointer, 2),
        _ => return None,
    })
}

pub(super) struct Calls<'a> {
    image: &'a Image,
    symbols: Symbols<'a>,
}

impl<'a> Calls<'a> {
    /// None without an ELF file.
    pub fn new(image: &'a Image) -> Option<Calls<'a>> {
        let symbols = Symbols::read(image.elf.as_ref()?)?;
        Some(Calls { image, symbols })
    }

    /// `put (till.ino:12), called from setup (till.ino:30)`
    pub fn describe(&self, place: &Place) -> Option<String> {
        let mut sources = self.walk(place);
        let is_helper = |it: &Source| PIN_HELPERS.contains(&it.function.as_str());
        if let Some(first_of_interest) = sources.iter().position(|it| !is_helper(it)) {
            sources.drain(..first_of_interest);
        }
        if sources.len() > 1 {
            sources.pop_if(|it| {
                it.line
                    .as_ref()
                    .is_some_and(|it| it.starts_with("main.cpp:"))
            });
        }
        // However deep a library goes, the sketch's own line is named.
        let is_in_sketch = |it: &Source| it.line.as_ref().is_some_and(|it| it.contains(".ino:"));
        if let Some(index) = sources
            .iter()
            .position(is_in_sketch)
            .filter(|&it| it >= MAX_NAMED)
        {
            sources.drain(MAX_NAMED - 1..index);
        }
        let mut names = sources.iter().take(MAX_NAMED).map(Source::to_string);
        let first = names.next()?;
        let callers = Vec::from_iter(names).join(", from ");
        Some(match callers.as_str() {
            "" => first,
            _ => format!("{first}, called from {callers}"),
        })
    }

    /// The innermost first.
    fn walk(&self, place: &Place) -> Vec<Source> {
        let (size, mut stack) = (self.image.chip.address_bytes(), &place.stack[..]);
        let mut callee = self.symbols.function_at(place.pc);
        let mut sources = self.symbols.sources(place.pc);
        while stack.len() >= size && !callee.is_some_and(Function::is_entry_point) {
            let words = (stack[..size].iter()).fold(0, |all, &it| all << 8 | u32::from(it));
            match self.call_before(2 * words, callee) {
                Some((site, between)) => {
                    sources.extend(between.into_iter().chain(self.symbols.sources(site)));
                    (callee, stack) = (self.symbols.function_at(site), &stack[size..]);
                }
                None => stack = &stack[1..],
            }
        }
        sources
    }

    /// The address of the call that returns here, and the functions between it and `callee`.
    fn call_before(&self, address: u32, callee: Option<&Function>) -> Option<(u32, Vec<Source>)> {
        [4, 2].into_iter().find_map(|length| {
            let site = address.checked_sub(length)?;
            self.symbols.function_at(site)?;
            let (jump, _) = decode(&self.image.flash, site).filter(|it| it.1 == length)?;
            let between = match (jump, callee) {
                (Jump::Always(_), _) => None,
                (Jump::Call(target), Some(callee)) => {
                    self.route(target, &callee.code, MAX_TAIL_CALLS)
                }
                _ => Some(Vec::new()),
            };
            Some((site, between?))
        })
    }

    /// A function that ends with a call jumps instead, and leaves nothing on the stack.
    fn route(&self, from: u32, to: &Range<u32>, jumps_left: usize) -> Option<Vec<Source>> {
        if to.contains(&from) {
            return Some(Vec::new());
        }
        let function = self.symbols.function_at(from).filter(|_| jumps_left > 0)?;
        let code = function.code.start..function.code.end.min(self.image.flash.len() as u32);
        let mut routes =
            code.clone()
                .step_by(2)
                .filter_map(|site| match decode(&self.image.flash, site)? {
                    (Jump::Always(target), _) if !code.contains(&target) => {
                        Some((site, self.route(target, to, jumps_left - 1)?))
                    }
                    _ => None,
                });
        let (site, mut sources) = routes.next()?;
        match routes.next() {
            None => sources.extend(self.symbols.sources(site)),
            Some(_) => sources.push(function.somewhere()),
        }
        Some(sources)
    }
}
