//! A display module, and finding one by name.

use crate::spec::century::Extras;
use crate::spec::itron::Dialect;
use crate::spec::{Family, MODULES, Row};
use crate::{Bus, Charset, Error, Glyph, Pin};

/// One of the modules that can be simulated.
#[derive(Debug, PartialEq, Eq)]
pub struct Module(pub(crate) Row);

impl Module {
    /// Every module.
    pub fn all() -> &'static [Module] {
        MODULES
    }

    /// The module with this name or maker's part number, in either case.
    pub fn find(name: &str) -> Result<&'static Module, Error> {
        let wanted = name.trim().replace(['–', '_'], "-").to_lowercase();
        let found = MODULES.iter().find(|module| module.answers_to(&wanted));
        found.ok_or_else(|| {
            let names = || MODULES.iter().map(Module::name);
            let hint = crate::error::suggestion(&wanted, names());
            let all = names().collect::<Vec<_>>().join(", ");
            Error::new(format!(
                "unknown module {name:?}.{hint} The modules are: {all}"
            ))
        })
    }

    fn answers_to(&self, wanted: &str) -> bool {
        // The X of a Century part number is an option digit, and the last group repeats the size.
        let matches = |part: &str| {
            part.len() == wanted.len()
                && (part.bytes().zip(wanted.bytes()))
                    .all(|(p, w)| p.eq_ignore_ascii_case(&w) || (p == b'X' && w.is_ascii_digit()))
        };
        let without_size = |part: &'static str| match self.0.family {
            Family::Century(_) => part.rsplit_once('-').map_or(part, |(model, _)| model),
            _ => part,
        };
        self.name() == wanted
            || (self.0.parts.iter()).any(|&part| matches(part) || matches(without_size(part)))
    }

    /// The short name, such as `century-105`.
    pub fn name(&self) -> &'static str {
        self.0.name
    }

    /// Rows of characters.
    pub fn rows(&self) -> usize {
        self.0.rows
    }

    /// Characters in a row.
    pub fn columns(&self) -> usize {
        self.0.columns
    }

    /// The dots and marks that each cell of its tube has.
    pub fn anodes(&self) -> Glyph {
        let marks = match self.0.family {
            Family::Century(variant) => match variant.extras {
                Extras::None => Glyph::BLANK,
                Extras::Punctuation => Glyph::PERIOD | Glyph::COMMA | Glyph::TRIANGLE,
                Extras::Underbar | Extras::BlinkingUnderbar => Glyph::UNDERBAR,
            },
            _ => Glyph::BLANK,
        };
        Glyph::ALL_DOTS | marks
    }

    /// The settings of its bus jumpers; none if it has no such jumpers and no 8041-style bus.
    pub fn buses(&self) -> &'static [Bus] {
        match self.0.family {
            Family::Flip(_) => &[Bus::Intel],
            Family::Century(_) => &Bus::ALL,
            Family::Itron(_) | Family::Vorne => &[],
        }
    }

    /// The pins of its connector when it is set to `bus`.
    pub fn pins(&self, bus: Bus) -> &'static [Pin] {
        use Pin::*;
        match (self.0.family, bus) {
            (Family::Flip(_), _) => &[D, CsN, A0, WrN, RdN, Rxd, ResetN],
            (Family::Itron(_), _) => &[D, CsN, WrN, Rxd, Busy],
            (Family::Vorne, _) => &[D, Ld, ResetN],
            (Family::Century(_), Bus::Intel) => &[D, CsN, A0, WrN, RdN, Rxd, ResetN, Busy],
            (Family::Century(_), _) => &[D, CsN, Rs, Rw, E, Rxd, ResetN, Busy],
        }
    }

    #[doc(hidden)]
    pub fn spec(&self) -> &Row {
        &self.0
    }

    #[doc(hidden)]
    pub fn charset(&self) -> Charset {
        match self.0.family {
            Family::Flip(_) => Charset::Flip,
            Family::Itron(variant) if variant.dialect == Dialect::Samsung => Charset::Samsung,
            Family::Itron(_) => Charset::Noritake,
            Family::Vorne => Charset::Vorne,
            Family::Century(_) => Charset::Century,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn part_numbers_find_their_module_in_either_case() {
        for (part, name) in [
            ("FLIP", "flip"),
            ("03601-16-020", "flip"),
            ("036x2-105-05220", "century-105"),
            ("03602-160-05440", "century-160"),
            ("036X2–121", "century-121"),
            ("cu20045scpb-t31a", "noritake"),
            ("20m102da1", "samsung"),
            ("2000b", "vorne"),
        ] {
            assert_eq!(Module::find(part).unwrap().name(), name);
        }
    }

    #[test]
    fn a_mistyped_name_gets_a_suggestion() {
        let error = Module::find("noritaki").unwrap_err().to_string();
        assert!(error.contains("Did you mean noritake?"), "{error}");
    }
}
