//! The user's terminal, taken over for the live picture and given back as it was.

use rustix::termios::{self, LocalModes, OptionalActions, Termios};
use std::fs::File;
use std::io::{self, Write};

/// The alternate screen, no cursor, and long lines cut off.
const ENTER: &str = "\x1b[?1049h\x1b[?25l\x1b[?7l";
const LEAVE: &str = "\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l";
const CLEAR_SCREEN: &str = "\x1b[2J";
const CLEAR_LINE: &str = "\x1b[2K";

pub struct Screen {
    terminal: File,
    settings: Termios,
    size: (usize, usize),
    shown: Vec<String>,
}

impl Screen {
    /// Whether this is a terminal that can be drawn on, and the shell has not got it.
    pub fn is_available(terminal: &File) -> bool {
        let in_front = |group| group == rustix::process::getpgrp();
        termios::isatty(terminal)
            && std::env::var_os("TERM").is_none_or(|it| it != "dumb")
            && termios::tcgetpgrp(terminal).ok().is_none_or(in_front)
    }

    pub fn enter(terminal: &File) -> io::Result<Screen> {
        let mut screen = Screen {
            terminal: terminal.try_clone()?,
            settings: termios::tcgetattr(terminal)?,
            size: (0, 0),
            shown: Vec::new(),
        };
        let mut quiet = screen.settings.clone();
        quiet.local_modes -= LocalModes::ECHO;
        termios::tcsetattr(terminal, OptionalActions::Now, &quiet)?;
        screen.terminal.write_all(ENTER.as_bytes())?;
        Ok(screen)
    }

    /// Writes the lines that have changed.
    pub fn show(&mut self, size: (usize, usize), mut lines: Vec<String>) -> io::Result<()> {
        let mut output = String::new();
        if std::mem::replace(&mut self.size, size) != size {
            self.shown.clear();
            output += CLEAR_SCREEN;
        }
        lines.resize(size.1, String::new());
        self.shown.resize(size.1, String::new());
        for (number, (line, shown)) in (1..).zip(lines.iter().zip(&self.shown)) {
            if line != shown {
                output += &format!("\x1b[{number};1H{CLEAR_LINE}{line}");
            }
        }
        self.shown = lines;
        self.terminal.write_all(output.as_bytes())
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        let _ = self.terminal.write_all(LEAVE.as_bytes());
        // Flushing keeps what was typed unseen from reaching the shell.
        let _ = termios::tcsetattr(&self.terminal, OptionalActions::Flush, &self.settings);
    }
}
