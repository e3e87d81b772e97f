//! Messages, colours and progress bars. `anstream` respects `NO_COLOR` and closed pipes.

use anstyle::{AnsiColor, Style};
use indicatif::{ProgressBar, ProgressStyle};
use std::io::Write;

pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();

/// Prints `label: message` on standard error.
pub fn complain(label: &str, message: &str) {
    let style = if label == "warning" { DOUBTFUL } else { BAD };
    let _ = writeln!(
        anstream::stderr(),
        "{style}{label}:{style:#} {}",
        printable(message)
    );
}

/// The printing macros can only panic when the disk is full. This makes that an ordinary error.
pub fn report_failed_printing() {
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        match panic.payload().downcast_ref::<String>() {
            Some(message) if message.starts_with("failed printing to std") => {
                complain("error", message);
                std::process::exit(2)
            }
            _ => usual(panic),
        }
    }));
}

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

/// A bar on standard error, drawn only if that is a terminal.
pub fn progress(label: &'static str, length: u64) -> ProgressBar {
    let style =
        ProgressStyle::with_template("{prefix} [{bar:30}] {percent:>3}% {eta:>4} {wide_msg}");
    let style = style
        .unwrap_or_else(|_| ProgressStyle::default_bar())
        .progress_chars("=> ");
    ProgressBar::new(length)
        .with_style(style)
        .with_prefix(label)
}

/// The columns and lines of a terminal that knows them.
pub fn size(stream: impl std::os::fd::AsFd) -> Option<(usize, usize)> {
    let size = rustix::termios::tcgetwinsize(stream).ok()?;
    (size.ws_col > 0 && size.ws_row > 0).then(|| (size.ws_col.into(), size.ws_row.into()))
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

/// 1234567 as `1,234,567`.
pub fn grouped(number: u64) -> String {
    indicatif::HumanCount(number).to_string()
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
