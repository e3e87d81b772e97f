//! A module on a pseudo-terminal, in real time.

use super::signals::Signals;
use super::view::{Scene, View};
use anyhow::Result;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;
use vfd_model::{Config, Parity};
use vfd_sim::report::Report;
use vfd_sim::serve::{Line, Link, Pty};
use vfd_sim::wording::{grouped, printable};

/// How often the simulation catches up with the clock while bytes are coming.
const BUSY_PERIOD: Duration = Duration::from_millis(10);

/// Serves until a signal asks it to stop, or nobody reads its output.
pub fn serve(config: Config, link: Option<&Path>, json: bool) -> Result<(Report, Seen)> {
    let signals = Signals::catch()?;
    let mut pty = Pty::open(config.baud())?;
    let mut line = Line::new(config.clone());
    let link = link.map(|it| Link::create(it, pty.path())).transpose()?;
    let title = title(&config, pty.path(), link.as_ref().map(Link::path));
    let _ = writeln!(io::stderr(), "serving {title}");
    let mut view = View::new(&config, title, json);

    while !signals.stop_requested() && !view.is_closed() && line.has_time_left() {
        line.catch_up(|| pty.read_byte())?;
        if let Some(baud) = pty.new_baud() {
            view.note_baud(baud);
        }
        view.update(&Scene {
            model: line.rig().model(),
            checker: &line.rig().checker,
            is_idle: line.is_idle(),
            progress: format!("{} bytes", grouped(line.bytes)),
            footer: Vec::new(),
        });
        pty.keep_open_to_all();
        wait(&signals, &pty, &line, view.idle_period())?;
        if signals.take_suspension() {
            view.leave_screen();
            Signals::suspend()?;
        }
    }

    drop(link);
    let seen = view.close();
    let unplayed = pty.close()?;
    let _spinner = crate::terminal::spinner("playing the rest");
    Ok((line.finish(&unplayed), seen))
}

/// The violations and warnings that are on standard error already.
pub type Seen = Vec<vfd_model::Finding>;

/// Sleeps until there is something to do. While the line is busy, waiting bytes are not that.
fn wait(signals: &Signals, pty: &Pty, line: &Line, idle_period: Duration) -> Result<()> {
    let mut sources = vec![PollFd::new(signals, PollFlags::IN)];
    let period = if line.is_idle() {
        sources.push(PollFd::new(pty, PollFlags::IN));
        idle_period
    } else {
        BUSY_PERIOD
    };
    match poll(&mut sources, Some(&Timespec::try_from(period)?)) {
        Ok(_) | Err(Errno::INTR) => Ok(()),
        Err(error) => Err(error.into()),
    }
}

fn title(config: &Config, pty: &Path, link: Option<&Path>) -> String {
    let link = link.map_or(String::new(), |it| format!(" ({})", it.display()));
    let (module, pty) = (config.module().name(), pty.display());
    printable(&format!("{module} on {pty}{link} at {}", framing(config)))
}

/// `19200 8E1`
fn framing(config: &Config) -> String {
    let parity = match config.parity() {
        Parity::Even => 'E',
        Parity::Odd => 'O',
        _ => 'N',
    };
    let stop_bits = config.spec().uart.map_or(1, |uart| uart.stop_bits);
    format!("{} 8{parity}{stop_bits}", config.baud())
}
