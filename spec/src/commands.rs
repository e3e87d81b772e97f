//! How a command is described. Each family's file lists its own.
//!
//! The random traffic, the command matrix, the coverage tables and the listing all read these.

use std::ops::RangeInclusive;

/// Which of a module's two addresses a byte is for. A0 says so, with the sense of the bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Register {
    /// Characters, and on most modules the commands too.
    Data,
    /// Commands when written, the status when read.
    Control,
}

pub type Byte = (Register, u8);

/// The name of a byte that is plain text.
pub const CHARACTER: &str = "Character";
/// The name of a code that is not in a module's set.
pub const UNDEFINED: &str = "Undefined";

/// What kind of thing a command does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Text,
    /// Defines a glyph.
    Define,
    /// Data that is a row of a glyph, in a mode that addresses the glyphs.
    GlyphRow,
    /// Moves the cursor from where it is.
    Move,
    /// Puts the cursor at a position.
    Locate,
    /// Changes cells that are on the screen already.
    Edit,
    /// Chooses what happens at the end of a row, or in which direction text runs.
    Entry,
    /// Chooses a lasting state of any other kind.
    Setting,
    /// A setting that makes the tube dark.
    Blank,
    /// Leaves a reply for the host to read.
    Read,
    /// Changes the meaning of the next byte, of which its parameter gives examples.
    Prefix,
    Reset,
    StartTest,
    EndTest,
    Other,
}

/// The values that a byte after the code may have.
#[derive(Clone, Debug)]
pub enum Parameter {
    Position,
    /// A column, or this value for all of them.
    Column(u8),
    /// One of the set's `changing_codes`.
    GlyphCode,
    OneOf(&'static [u8]),
    Range(RangeInclusive<u8>),
}

pub(crate) const ANY: Parameter = Parameter::Range(0..=u8::MAX);

#[derive(Clone, Copy, Debug)]
pub struct Command {
    /// The datasheet's.
    pub name: &'static str,
    pub role: Role,
    pub register: Register,
    /// The byte before the code, such as ESC.
    pub prefix: Option<u8>,
    /// Its codes, of which there are several if the low bits hold a value.
    pub first: u8,
    pub last: u8,
    pub parameters: &'static [Parameter],
}

pub(crate) const fn data(code: u8, name: &'static str, role: Role) -> Command {
    Command {
        name,
        role,
        register: Register::Data,
        prefix: None,
        first: code,
        last: code,
        parameters: &[],
    }
}

pub(crate) const fn control(code: u8, name: &'static str, role: Role) -> Command {
    let mut command = data(code, name, role);
    command.register = Register::Control;
    command
}

impl Command {
    pub(crate) const fn to(self, last: u8) -> Command {
        Command { last, ..self }
    }

    pub(crate) const fn after(mut self, prefix: u8) -> Command {
        self.prefix = Some(prefix);
        self
    }

    pub(crate) const fn with(self, parameters: &'static [Parameter]) -> Command {
        Command { parameters, ..self }
    }

    /// Its bytes, with one of its codes and each parameter's value.
    pub fn bytes(&self, code: u8, value: impl FnMut(&Parameter) -> u8) -> Vec<Byte> {
        let head = self.prefix.into_iter().chain([code]);
        let all = head.chain(self.parameters.iter().map(value));
        all.map(|byte| (self.register, byte)).collect()
    }
}

/// A state in which text is entered.
#[derive(Clone, Copy, Debug)]
pub struct EntryMode {
    /// As `Model::mode` gives it.
    pub name: &'static str,
    /// The bytes that select it.
    pub register: Register,
    pub codes: &'static [u8],
    /// Whether the cursor can stand just past the last cell.
    pub parks: bool,
    pub right_to_left: bool,
    /// Whether data goes to the glyphs, until the cursor is next placed.
    pub addresses_glyphs: bool,
}

pub(crate) const fn mode(name: &'static str, codes: &'static [u8], parks: bool) -> EntryMode {
    EntryMode {
        name,
        register: Register::Data,
        codes,
        parks,
        right_to_left: false,
        addresses_glyphs: false,
    }
}

/// All that a module understands on one bus.
#[derive(Debug)]
pub struct CommandSet {
    /// In groups, so that sister modules can share most of them.
    pub(crate) groups: &'static [&'static [Command]],
    pub modes: &'static [EntryMode],
    /// The codes whose dots depend on other commands: user glyphs, and national characters.
    pub changing_codes: &'static [RangeInclusive<u8>],
    /// The data byte that stands in for A0 on the serial port.
    pub control_prefix: Option<u8>,
    /// The byte that hides a cursor that shows after power-up.
    pub hide_cursor: Option<Byte>,
    /// What a screen with so many columns needs before it shows anything.
    pub(crate) set_up: fn(columns: u8) -> Vec<Byte>,
    /// The bytes that put the cursor at a position, on a screen with so many columns.
    pub locate: fn(position: u8, columns: u8) -> Vec<Byte>,
    /// What asks for the cursor's position, and for the code under it, if a read needs asking for.
    pub read_cursor: Option<Byte>,
    pub read_cell: Option<Byte>,
}

impl CommandSet {
    pub fn all(&self) -> impl Iterator<Item = &'static Command> + Clone + use<> {
        self.groups.iter().copied().flatten()
    }

    pub fn find(&self, prefix: Option<u8>, (register, code): Byte) -> Option<&'static Command> {
        self.all().find(|it| {
            (it.register, it.prefix) == (register, prefix) && (it.first..=it.last).contains(&code)
        })
    }
}
