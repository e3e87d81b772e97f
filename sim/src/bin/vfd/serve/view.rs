//! What a server shows: the live tube on a terminal, and otherwise the text whenever it changes.

use super::screen::Screen;
use super::server::Seen;
use crate::terminal;
use anstyle::Style;
use std::fs::File;
use std::io::{self, Write};
use std::os::fd::AsFd;
use std::time::{Duration, Instant};
use unicode_width::UnicodeWidthStr;
use vfd_model::{Checker, Config, Finding, Model, Picture};
use vfd_sim::picture::text::{self, Colours, Scale};
use vfd_sim::wording::{BAD, DOUBTFUL, printable};

/// Often enough for the Century's 4 Hz cursor.
const LIVE_PERIOD: Duration = Duration::from_millis(60);
/// The least time between pictures, and between lines of text, while bytes are coming.
const LIVE_SPACING: Duration = Duration::from_millis(30);
const PLAIN_PERIOD: Duration = Duration::from_millis(250);
/// For a terminal that does not know its own.
const USUAL_SIZE: (usize, usize) = (80, 24);
/// The title, the status, and the two blank lines around the tube.
const OTHER_LINES: usize = 4;

pub struct View {
    config: Config,
    title: String,
    /// Standard output, or standard error when that is kept for JSON.
    output: Option<File>,
    json: bool,
    colours: Colours,
    screen: Option<Screen>,
    drawn: Option<Instant>,
    /// The picture on the screen, with its text, the screen's size, and its lines.
    tube: Option<(Look, Vec<String>)>,
    printed_text: Vec<String>,
    printed_findings: Seen,
    baud_note: Option<String>,
    closed: bool,
}

/// What there is to show now.
pub struct Scene<'a> {
    pub model: &'a Model,
    pub checker: &'a Checker,
    /// Whether the host has nothing more to send.
    pub is_idle: bool,
    /// The first words of the status line, and the lines under it.
    pub progress: String,
    pub footer: Vec<String>,
}

type Look = (Picture, Vec<String>, (usize, usize));

impl View {
    pub fn new(config: &Config, title: String, json: bool) -> View {
        let (output, colours) = if json {
            (
                io::stderr().as_fd().try_clone_to_owned(),
                terminal::colours(&io::stderr()),
            )
        } else {
            (
                io::stdout().as_fd().try_clone_to_owned(),
                terminal::colours(&io::stdout()),
            )
        };
        let module = config.module();
        View {
            config: config.clone(),
            title,
            output: output.ok().map(File::from),
            json,
            colours,
            screen: None,
            drawn: None,
            tube: None,
            printed_text: vec![" ".repeat(module.columns()); module.rows()],
            printed_findings: Vec::new(),
            baud_note: None,
            closed: false,
        }
    }

    pub fn idle_period(&self) -> Duration {
        self.screen.as_ref().map_or(PLAIN_PERIOD, |_| LIVE_PERIOD)
    }

    /// Whether whoever read the output has gone.
    pub fn is_closed(&self) -> bool {
        self.closed
    }

    pub fn note_baud(&mut self, baud: u32) {
        let ours = self.config.baud();
        self.baud_note = (baud != ours).then(|| {
            format!("the client set {baud} baud; a real module at {ours} would show garbage (see --baud)")
        });
        if let Some(note) = self.baud_note.as_ref().filter(|_| self.screen.is_none()) {
            terminal::complain("warning", note);
        }
    }

    pub fn update(&mut self, scene: &Scene) {
        let spacing = match self.screen {
            Some(_) => LIVE_SPACING,
            None if scene.is_idle && scene.model.is_ready() => Duration::ZERO,
            None => PLAIN_PERIOD,
        };
        if self.drawn.is_some_and(|it| it.elapsed() < spacing) {
            return;
        }
        self.drawn = Some(Instant::now());
        let terminal = self.output.as_ref().filter(|it| Screen::is_available(it));
        self.screen = terminal.and_then(|it| self.screen.take().or_else(|| Screen::enter(it).ok()));
        let shown = match self.screen {
            Some(_) => self.draw(scene),
            None => self.print(scene),
        };
        self.closed = shown.is_err();
    }

    pub fn leave_screen(&mut self) {
        self.screen = None;
    }

    pub fn close(mut self) -> Seen {
        if let Some(note) = self.screen.take().and(self.baud_note) {
            terminal::complain("warning", &note);
        }
        self.printed_findings
    }

    fn print(&mut self, scene: &Scene) -> io::Result<()> {
        for (label, finding) in findings(scene) {
            if !self.printed_findings.contains(finding) {
                terminal::complain(label, &finding.to_string());
                self.printed_findings.push(finding.clone());
            }
        }
        let text = scene.model.text();
        if self.json || text == self.printed_text {
            return Ok(());
        }
        let rows: String = text.iter().map(|row| format!("|{row}|\n")).collect();
        let gap = if text.len() > 1 { "\n" } else { "" };
        self.printed_text = text;
        io::stdout().write_all((printable(&rows) + gap).as_bytes())
    }

    fn draw(&mut self, scene: &Scene) -> io::Result<()> {
        let size = self
            .output
            .as_ref()
            .and_then(terminal::size)
            .unwrap_or(USUAL_SIZE);
        let model = scene.model;
        let look = (model.picture(), model.text(), size);
        let kept = self.tube.take().filter(|(shown, _)| *shown == look);
        let tube = kept.map(|(_, lines)| lines).unwrap_or_else(|| {
            let scale = Scale::fitting(&look.0, size.0, size.1.saturating_sub(OTHER_LINES));
            text::lines(&self.config, &look.0, &look.1, scale, self.colours)
        });

        let mut lines = vec![self.styled(Style::new().bold(), &self.title), String::new()];
        lines.extend(tube.iter().cloned());
        let status = format!(
            "{}, cursor at {}, brightness {:.0} %. Ctrl-C stops.",
            scene.progress,
            model.cursor(),
            100.0
                * vfd_sim::picture::brightness(&self.config, &look.0)
                    .into_iter()
                    .fold(0.0, f64::max),
        );
        lines.extend([String::new(), self.styled(Style::new().dimmed(), &status)]);
        lines.extend(scene.footer.iter().cloned());
        let messages = self.messages(scene, size.0);
        let hidden = (lines.len() + messages.len()).saturating_sub(size.1);
        lines.extend(messages.into_iter().skip(hidden));

        self.tube = Some((look, tube));
        self.screen
            .as_mut()
            .map_or(Ok(()), |it| it.show(size, lines))
    }

    /// The findings, the latest last, broken into lines.
    fn messages(&self, scene: &Scene, width: usize) -> Vec<String> {
        const MAX_SHOWN: usize = 8;
        let findings = findings(scene);
        let latest = findings[findings.len().saturating_sub(MAX_SHOWN)..].iter();
        let messages = latest.map(|(label, finding)| (*label, finding.to_string()));
        let mut lines = Vec::new();
        for (label, message) in messages.chain(self.baud_note.clone().map(|it| ("warning", it))) {
            let style = if label == "warning" { DOUBTFUL } else { BAD };
            let text = printable(&format!("{label}: {message}"));
            let style = Style::new().fg_color(style.get_fg_color());
            lines.extend(wrap(&text, width).iter().map(|it| self.styled(style, it)));
        }
        lines
    }

    fn styled(&self, style: Style, text: &str) -> String {
        match self.colours {
            Colours::None => text.into(),
            _ => format!("{style}{text}{style:#}"),
        }
    }
}

/// With their labels, in order of time.
fn findings<'a>(scene: &Scene<'a>) -> Vec<(&'static str, &'a Finding)> {
    let checker = scene.checker;
    let warnings = checker.warnings().iter().map(|it| ("warning", it));
    let violations = checker.violations().iter().map(|it| ("violation", it));
    let mut findings: Vec<_> = warnings.chain(violations).collect();
    findings.sort_by_key(|(_, finding)| finding.at);
    findings
}

fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.width() + 1 + word.width() <= width => *line += &format!(" {word}"),
            _ => lines.push(word.into()),
        }
    }
    lines
}
