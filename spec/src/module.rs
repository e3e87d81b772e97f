//! A display module, and finding one by name.

use crate::module_spec::ModuleSpec;
use crate::table::MODULES;
use crate::{Bus, Error, Glyph, Pin};

/// One of the modules that can be simulated.
#[derive(Debug)]
pub struct Module(pub(crate) ModuleSpec);

impl PartialEq for Module {
    fn eq(&self, other: &Module) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Module {}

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
        let matches = |part: &str| {
            part.len() == wanted.len()
                && (part.bytes().zip(wanted.bytes()))
                    .all(|(p, w)| p.eq_ignore_ascii_case(&w) || (p == b'X' && w.is_ascii_digit()))
        };
        self.name() == wanted || self.0.parts.iter().any(|part| matches(part))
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
        Glyph::ALL_DOTS | self.0.marks
    }

    /// The settings of its bus jumpers; none if it has no such jumpers and no 8041-style bus.
    pub fn buses(&self) -> &'static [Bus] {
        self.0.buses
    }

    /// The pins of its connector when it is set to `bus`.
    pub fn pins(&self, bus: Bus) -> &'static [Pin] {
        use Pin::*;
        if bus.uses_enable() && self.0.has_bus_jumpers() {
            &[D, CsN, Rs, Rw, E, Rxd, ResetN, Busy]
        } else {
            self.0.connector
        }
    }

    #[doc(hidden)]
    pub fn spec(&self) -> &ModuleSpec {
        &self.0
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
