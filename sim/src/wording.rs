//! Pieces of messages.

use anstyle::{AnsiColor, Style};

pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();

/// Text from a user's file, with the control characters that could steer a terminal spelled out.
pub fn printable(text: &str) -> String {
    let spell = |it: char| {
        if it.is_control() && it != '\n' {
            it.escape_default().collect()
        } else {
            it.to_string()
        }
    };
    text.chars().map(spell).collect()
}

/// A word as a shell would need it typed.
pub fn shell_word(word: &str) -> String {
    let plain = |it: char| it.is_ascii_alphanumeric() || "-_./=,:+@".contains(it);
    if !word.is_empty() && word.chars().all(plain) {
        word.into()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

/// Bytes as `1B 48`.
pub fn hex(bytes: &[u8]) -> String {
    let bytes: Vec<String> = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
    if bytes.is_empty() {
        "nothing".into()
    } else {
        bytes.join(" ")
    }
}

/// 1234567 as `1,234,567`.
pub fn grouped(number: u64) -> String {
    indicatif::HumanCount(number).to_string()
}

/// `1 warning`, `1,200 warnings`.
pub fn counted(count: u64, thing: &str) -> String {
    let plural = if count == 1 { "" } else { "s" };
    format!("{} {thing}{plural}", grouped(count))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn users_text_stays_text() {
        assert_eq!(printable("a\x1b[2J\n"), "a\\u{1b}[2J\n");
        assert_eq!(shell_word("it's $HOME"), r"'it'\''s $HOME'");
        assert_eq!(shell_word("--bus=lcd"), "--bus=lcd");
    }
}
