//! Messages, colours and progress bars. `anstream` respects `NO_COLOR` and closed pipes.

use indicatif::{ProgressBar, ProgressStyle};
use std::io::Write;
use vfd_sim::picture::text::{Colours, Scale};
use vfd_sim::report::Report;
use vfd_sim::wording::{BAD, DOUBTFUL, printable};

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

/// What the environment asks for on this stream.
pub fn colours(stream: &impl anstream::stream::RawStream) -> Colours {
    if anstream::AutoStream::choice(stream) == anstream::ColorChoice::Never {
        Colours::None
    } else if std::env::var("COLORTERM").is_ok_and(|it| it == "truecolor" || it == "24bit") {
        Colours::Direct
    } else {
        Colours::Indexed
    }
}

/// Shows that something is going on, until it is dropped.
pub fn spinner(label: &'static str) -> ProgressBar {
    let spinner = ProgressBar::new_spinner().with_message(label);
    spinner.enable_steady_tick(std::time::Duration::from_millis(100));
    spinner
}

/// The words with which this process was started.
pub fn command_line() -> Vec<String> {
    let words = std::env::args_os().map(|word| word.to_string_lossy().into());
    words.collect()
}

/// The tube and its text, as large as fits standard output.
pub fn screen(report: &Report) -> String {
    let stdout = std::io::stdout();
    let width = size(&stdout).map_or(usize::MAX, |(width, _)| width);
    let scale = Scale::fitting(&report.picture, width, usize::MAX);
    report.screen(scale, colours(&stdout))
}

/// Prints the tube and its text. If there are findings, standard error has the verdict before, and them after.
pub fn show(report: &Report) {
    let opening = match report.has_findings() {
        true => report.opening(),
        false => report.notes(),
    };
    let _ = write!(anstream::stderr(), "{opening}");
    anstream::print!("{}", screen(report));
    let _ = write!(anstream::stderr(), "{}", report.findings());
}
