//! The Century's LCD modes (sections 4.7 and 4.9). Each constant is its instruction's first code.

use crate::commands::{Role::*, *};

pub const CLEAR: u8 = 0x01;
pub const HOME: u8 = 0x02;
pub const ENTRY_MODE: u8 = 0x04;
pub const DISPLAY_CONTROL: u8 = 0x08;
pub const CURSOR_LEFT: u8 = 0x10;
pub const CURSOR_RIGHT: u8 = 0x14;
pub const DISPLAY_SHIFT: u8 = 0x18;
pub(crate) const FUNCTION_SET: u8 = 0x20;
pub const CG_ADDRESS: u8 = 0x40;
pub const DD_ADDRESS: u8 = 0x80;

// Bits of `DISPLAY_CONTROL`.
pub const DISPLAY_ON: u8 = 0x04;
pub const CURSOR_BIT: u8 = 0x02;
pub const BLOCK_BIT: u8 = 0x01;

/// The bit of a DD RAM address that chooses rows 1 and 3.
pub const ODD_ROWS: u8 = 0x40;
pub const USER_GLYPHS: usize = 4;
pub const CG_BYTES: u8 = 32;
pub const BUSY_FLAG: u8 = 0x02;
pub const CONVERTER_BUSY_FLAG: u8 = 0x80;
/// The font table of characters written in these modes.
pub const TABLE: usize = 4;

pub const WRITE_CG_RAM: Command = data(0, "Write to CG RAM", GlyphRow).to(u8::MAX);

#[rustfmt::skip]
pub(crate) static COMMANDS: CommandSet = CommandSet {
    groups: &[&[
        data(0, CHARACTER, Text).to(u8::MAX),
        WRITE_CG_RAM,
        control(CLEAR, "Clear Display", Edit),
        control(HOME, "Home Cursor", Move).to(ENTRY_MODE - 1),
        control(ENTRY_MODE, "Entry Mode Set", Other).to(DISPLAY_CONTROL - 1),
        control(DISPLAY_CONTROL, "Display Controls", Setting).to(CURSOR_LEFT - 1),
        control(CURSOR_LEFT, "Shift Cursor Left", Move).to(CURSOR_RIGHT - 1),
        control(CURSOR_RIGHT, "Shift Cursor Right", Move).to(DISPLAY_SHIFT - 1),
        control(DISPLAY_SHIFT, "Display Shift", Other).to(FUNCTION_SET - 1),
        control(FUNCTION_SET, "Function Set", Other).to(CG_ADDRESS - 1),
        control(CG_ADDRESS, "Set CG RAM Address", Define).to(DD_ADDRESS - 1),
        control(DD_ADDRESS, "Set DD RAM Address", Locate).to(u8::MAX),
    ]],
    modes: &[
        mode("DD RAM", &[], true),
        EntryMode { register: Register::Control, addresses_glyphs: true, ..mode("CG RAM", &[CG_ADDRESS + 8], true) },
    ],
    changing_codes: &[0..=USER_GLYPHS as u8],
    control_prefix: None,
    hide_cursor: Some((Register::Control, DISPLAY_CONTROL | DISPLAY_ON)),
    set_up: |_| Vec::new(),
    locate,
    read_cursor: None,
    read_cell: None,
};

/// Seven address bits do not reach every cell, so it may walk on from the last that they do.
fn locate(position: u8, columns: u8) -> Vec<Byte> {
    let offset = |at: u8| at / columns / 2 * columns + at % columns;
    let start = (0..=position)
        .rfind(|&at| offset(at) < ODD_ROWS)
        .unwrap_or(0);
    let mut bytes = vec![(Register::Control, CURSOR_RIGHT); usize::from(position - start) + 1];
    bytes[0].1 = DD_ADDRESS + start / columns % 2 * ODD_ROWS + offset(start);
    bytes
}
