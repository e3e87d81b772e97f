//! What an ELF file knows of an address: its function, and its line if it was built with `-g`.
//!
//! The Arduino IDE's compiler writes DWARF, which names inlined functions too. Debian's writes stabs.

use super::image::Elf;
use addr2line::gimli::{self, EndianSlice, LittleEndian};
use object::{Object, ObjectSection, ObjectSymbol, SymbolKind};
use std::fmt;
use std::ops::Range;

const STAB_FUNCTION: u8 = 0x24;
const STAB_LINE: u8 = 0x44;
const STAB_FILES: [u8; 2] = [0x64, 0x84];

pub(super) struct Function {
    symbol: String,
    pub code: Range<u32>,
}

impl Function {
    /// Whether no call leads to it.
    pub fn is_entry_point(&self) -> bool {
        self.symbol == "main" || self.symbol.starts_with("__vector_")
    }

    pub fn somewhere(&self) -> Source {
        Source {
            function: readable(&self.symbol),
            line: None,
        }
    }
}

pub(super) struct Source {
    pub function: String,
    /// `till.ino:12`
    pub line: Option<String>,
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.function)?;
        (self.line.as_ref()).map_or(Ok(()), |line| write!(f, " ({line})"))
    }
}

pub(super) struct Symbols<'a> {
    /// In order of address.
    functions: Vec<Function>,
    dwarf: Option<addr2line::Context<EndianSlice<'a, LittleEndian>>>,
    /// The address at which a line's code begins, its file and its number.
    stabs: Vec<(u32, &'a str, u16)>,
}

impl<'a> Symbols<'a> {
    pub fn read(bytes: &'a [u8]) -> Option<Symbols<'a>> {
        let file = Elf::parse(bytes).ok()?;
        let section = |name| file.section_by_name(name).and_then(|it| it.data().ok());
        let symbols = (file.symbols()).filter(|it| it.kind() == SymbolKind::Text && it.size() > 0);
        let mut functions = Vec::from_iter(symbols.filter_map(|it| {
            let start = it.address() as u32;
            Some(Function {
                symbol: it.name().ok()?.into(),
                code: start..start.checked_add(it.size() as u32)?,
            })
        }));
        functions.sort_by_key(|it| it.code.start);
        let dwarf = gimli::Dwarf::load(|id| {
            let data = section(id.name()).unwrap_or_default();
            Ok::<_, gimli::Error>(EndianSlice::new(data, LittleEndian))
        });
        let stabs = section(".stab").zip(section(".stabstr"));
        Some(Symbols {
            functions,
            dwarf: dwarf.and_then(addr2line::Context::from_dwarf).ok(),
            stabs: stabs.map_or(Vec::new(), |(entries, names)| stab_lines(entries, names)),
        })
    }

    pub fn function_at(&self, address: u32) -> Option<&Function> {
        let after = self
            .functions
            .partition_point(|it| it.code.start <= address);
        (self.functions[..after].last()).filter(|it| it.code.contains(&address))
    }

    /// The functions that were inlined here, the innermost first, and then the one that holds them.
    pub fn sources(&self, address: u32) -> Vec<Source> {
        let Some(function) = self.function_at(address) else {
            return Vec::new();
        };
        let mut sources = self.dwarf_sources(address).unwrap_or_default();
        let line = sources.pop().and_then(|it| it.line).or_else(|| {
            let so_far = function.code.start..=address;
            let lines = self.stabs.iter().filter(|it| so_far.contains(&it.0));
            let &(_, file, number) = lines.max_by_key(|it| it.0)?;
            Some(file_and_line(file, number.into()))
        });
        sources.push(Source {
            line,
            ..function.somewhere()
        });
        sources
    }

    fn dwarf_sources(&self, address: u32) -> Option<Vec<Source>> {
        let frames = self.dwarf.as_ref()?.find_frames(address.into());
        let (mut frames, mut sources) = (frames.skip_all_loads().ok()?, Vec::new());
        while let Some(frame) = frames.next().ok()? {
            let name = frame.function.as_ref().and_then(|it| it.raw_name().ok());
            sources.push(Source {
                function: name.map_or("an inlined function".into(), |it| readable(&it)),
                line: (frame.location).and_then(|it| Some(file_and_line(it.file?, it.line?))),
            });
        }
        Some(sources)
    }
}

fn stab_lines<'a>(entries: &[u8], names: &'a [u8]) -> Vec<(u32, &'a str, u16)> {
    let (mut lines, mut file, mut function) = (Vec::new(), "", 0u32);
    for &[n0, n1, n2, n3, kind, _, d0, d1, value @ ..] in entries.as_chunks::<12>().0 {
        let name = || {
            let rest = names.get(u32::from_le_bytes([n0, n1, n2, n3]) as usize..)?;
            std::ffi::CStr::from_bytes_until_nul(rest)
                .ok()?
                .to_str()
                .ok()
        };
        let (number, value) = (u16::from_le_bytes([d0, d1]), u32::from_le_bytes(value));
        match kind {
            // The end of a function has no name. Lines in assembler belong to none.
            STAB_FUNCTION if name().is_some_and(|it| !it.is_empty()) => function = value,
            STAB_FUNCTION => function = 0,
            STAB_LINE => lines.push((function.wrapping_add(value), file, number)),
            _ if STAB_FILES.contains(&kind) => file = name().unwrap_or_default(),
            _ => {}
        }
    }
    lines
}

fn file_and_line(path: &str, line: u32) -> String {
    format!("{}:{line}", path.rsplit(['/', '\\']).next().unwrap_or(path))
}

/// Without the parameters, or the suffix of a copy that the optimiser made.
fn readable(symbol: &str) -> String {
    // Link-time optimisation leaves a constructor no better name.
    if symbol.starts_with("__base_ctor") || symbol.starts_with("__comp_ctor") {
        return "a constructor".into();
    }
    let symbol = symbol.split('.').next().unwrap_or(symbol);
    let options = cpp_demangle::DemangleOptions::new()
        .no_params()
        .no_return_type();
    // A short name in C can look like a mangled type.
    let mangled = cpp_demangle::Symbol::new(symbol)
        .ok()
        .filter(|_| symbol.starts_with("_Z"));
    (mangled.and_then(|it| it.demangle_with_options(&options).ok()))
        .unwrap_or_else(|| symbol.into())
}
