//! A script that tries every cell of a tube, on any module and with any settings.

use crate::script::lines_for;
use vfd_model::{Config, Model, Port};

/// Between them they light every dot, and no two neighbours are alike.
const CHARACTERS: &str = "HELLO#0123456789ABCDFGIJKMNPQRSTUVWXYZ";

/// Writes all cells but the last, which might scroll, and expects the tube to show them.
/// Where it can, it reads the first one back.
pub fn greeting(config: &Config) -> String {
    let (module, commands) = (config.module(), config.commands());
    let mut lines = Vec::from_iter(lines_for(&config.set_up()));
    lines.extend(lines_for(commands.hide_cursor.as_slice()));
    let cells = module.rows() * module.columns() - 1;
    // A font file may have given a character's code to another.
    let model = Model::new(config.clone());
    let known = CHARACTERS.chars().filter(|&it| model.encode(it).is_ok());
    let text: Vec<char> = known.cycle().take(cells).collect();
    let first = text.first().and_then(|&it| model.encode(it).ok()?.pop());
    lines.push(format!("text \"{}\"", String::from_iter(&text)));
    for (row, text) in text.chunks(module.columns()).enumerate() {
        lines.push(format!(
            "expect shows {row} \"{}\"",
            String::from_iter(text)
        ));
    }
    if let Some(code) =
        first.filter(|_| config.spec().is_readable() && config.port() == Port::Parallel)
    {
        lines.extend(lines_for(&(commands.locate)(0, module.columns() as u8)));
        lines.extend(lines_for(commands.read_cell.as_slice()));
        lines.push(format!("read\nexpect read {code:02X}"));
    }
    lines.join("\n") + "\n"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_leaves_out_what_a_font_file_has_replaced() {
        let config = Config::new("flip").unwrap();
        let config = config.with_font_overrides("table english\n48 O £").unwrap();
        let script = greeting(&config);
        assert!(script.contains("text \"ELLO#") && script.contains("expect read 45"));
    }
}
