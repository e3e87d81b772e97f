//! A script that tries every cell of a tube, on any module and with any settings.

use crate::script::lines_for;
use vfd_model::{Config, Port};

/// Between them they light every dot, and no two neighbours are alike.
const CHARACTERS: &str = "HELLO#0123456789ABCDFGIJKMNPQRSTUVWXYZ";

/// Writes all cells but the last, which might scroll, and expects the tube to show them.
/// Where it can, it reads the first one back.
pub fn greeting(config: &Config) -> String {
    let (module, commands) = (config.module(), config.commands());
    let mut lines = Vec::from_iter(lines_for(&config.set_up()));
    lines.extend(lines_for(commands.hide_cursor.as_slice()));
    let cells = module.rows() * module.columns() - 1;
    let text: Vec<char> = CHARACTERS.chars().cycle().take(cells).collect();
    lines.push(format!("text \"{}\"", String::from_iter(&text)));
    for (row, text) in text.chunks(module.columns()).enumerate() {
        lines.push(format!(
            "expect shows {row} \"{}\"",
            String::from_iter(text)
        ));
    }
    if config.spec().is_readable() && config.port() == Port::Parallel {
        lines.extend(lines_for(&(commands.locate)(0, module.columns() as u8)));
        lines.extend(lines_for(commands.read_cell.as_slice()));
        lines.push(format!(
            "read\nexpect read {:02X}",
            CHARACTERS.as_bytes()[0]
        ));
    }
    lines.join("\n") + "\n"
}
