//! A script that tries every cell of a tube, on any module and with any settings.

use vfd_model::Config;
use vfd_model::spec::{Family, century, vorne};

/// Between them they light every dot, and no two neighbours are alike.
const CHARACTERS: &str = "HELLO#0123456789ABCDFGIJKMNPQRSTUVWXYZ";
/// The HD44780's "display on, cursor off".
const LCD_DISPLAY_ON: u8 = 0x0C;

/// Writes all cells but the last, which might scroll, and expects the tube to show them.
pub fn greeting(config: &Config) -> String {
    let module = config.module();
    let mut lines = vec![match config.family() {
        Family::Vorne => {
            let digits = vorne::DIGIT_COUNTER_FIRST + module.columns() as u8;
            let words = [digits, vorne::DUTY_LAST, vorne::START_REFRESH];
            words
                .map(|word| format!("data {:02X} {word:02X}", vorne::PREFIX))
                .join("\n")
        }
        Family::Century(_) if config.bus().is_lcd() => format!("cmd {LCD_DISPLAY_ON:02X}"),
        Family::Century(_) => format!("data {:02X}", century::CURSOR_OFF),
        Family::Flip(_) | Family::Itron(_) => String::new(),
    }];
    let cells = module.rows() * module.columns() - 1;
    let text: Vec<char> = CHARACTERS.chars().cycle().take(cells).collect();
    lines.push(format!("text \"{}\"", String::from_iter(&text)));
    for (row, text) in text.chunks(module.columns()).enumerate() {
        lines.push(format!(
            "expect shows {row} \"{}\"",
            String::from_iter(text)
        ));
    }
    lines.join("\n") + "\n"
}
