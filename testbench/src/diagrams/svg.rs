//! Draws a recorded cycle, with a column for each instant at which something changes.

use super::figures::{Edge, Figure, Lane};
use super::record::{Trace, Wave};
use anyhow::{Context, Result};
use vfd_model::internal::PULLED_UP;
use vfd_model::{Pin, Time};
use vfd_spec::rules::{Limit, Rule, Side};

// In pixels.
const MARGIN: i32 = 16;
const NAMES: i32 = 96;
const LEAD: i32 = 48;
const NARROWEST: i32 = 820;
const COLUMN: i32 = 100;
const HEADING: i32 = 52;
const SWING: i32 = 24;
const SLOPE: i32 = 3;
const SPAN_ROW: i32 = 30;
const GAP: i32 = 18;
/// A generous width of a label's letter.
const LETTER: i32 = 7;

const INK: &str = "#1f2328";
const FAINT: &str = "#6e7781";
const HOST: &str = "#0550ae";
const MODULE: &str = "#b04a00";

struct Sheet {
    instants: Vec<Time>,
    column: i32,
    width: i32,
    body: String,
}

pub fn draw(figure: &Figure, trace: &Trace) -> Result<String> {
    let changes = trace.waves.iter().flat_map(|wave| &wave.changes);
    let mut instants: Vec<Time> = changes.map(|&(at, _)| at).collect();
    instants.sort();
    instants.dedup();
    let (gaps, fixed) = (instants.len() as i32 - 1, NAMES + 2 * LEAD + MARGIN);
    let column = COLUMN.max((NARROWEST - fixed) / gaps);
    let mut sheet = Sheet {
        instants,
        column,
        width: fixed + gaps * column,
        body: String::new(),
    };
    let mut y = HEADING;
    for (index, (&(name, lane), wave)) in figure.lanes.iter().zip(&trace.waves).enumerate() {
        sheet.text(
            (MARGIN, y + SWING / 2 + 4),
            INK,
            "font-weight=\"bold\"",
            name,
        );
        match lane {
            Lane::Input(Pin::D) | Lane::Answer => sheet.bus(y, wave),
            _ => sheet.line(y, wave),
        }
        y = sheet.spans(y + SWING, figure, trace, index)? + GAP;
    }
    Ok(sheet.finish(figure, y))
}

impl Sheet {
    fn x(&self, at: Time) -> i32 {
        NAMES + LEAD + self.column * self.instants.partition_point(|&it| it < at) as i32
    }

    fn text(&mut self, (x, y): (i32, i32), colour: &str, style: &str, text: &str) {
        self.body +=
            &format!("<text x=\"{x}\" y=\"{y}\" fill=\"{colour}\" {style}>{text}</text>\n");
    }

    fn path(&mut self, path: &str, colour: &str, fill: &str, width: f32) {
        self.body += &format!(
            "<path d=\"{path}\" stroke=\"{colour}\" fill=\"{fill}\" stroke-width=\"{width}\"/>\n"
        );
    }

    fn line(&mut self, top: i32, wave: &Wave) {
        let y = |level: u8| if level == 0 { top + SWING } else { top };
        let mut path = format!("M{NAMES} {}", y(wave.first));
        for &(at, level) in &wave.changes {
            let x = self.x(at);
            path += &format!("H{}L{} {}", x - SLOPE, x + SLOPE, y(level));
        }
        self.path(&format!("{path}H{}", self.width - MARGIN), INK, "none", 1.6);
    }

    fn bus(&mut self, top: i32, wave: &Wave) {
        let changes = wave.changes.iter().map(|&(at, level)| (self.x(at), level));
        let starts: Vec<(i32, u8)> = std::iter::once((NAMES, wave.first))
            .chain(changes)
            .collect();
        let ends = starts
            .iter()
            .skip(1)
            .map(|&(x, _)| x)
            .chain([self.width - MARGIN]);
        let (middle, bottom) = (top + SWING / 2, top + SWING);
        for (&(left, level), right) in starts.iter().zip(ends) {
            if level == PULLED_UP {
                self.path(&format!("M{left} {middle}H{right}"), INK, "none", 1.6);
                continue;
            }
            let (from, to) = (left + SLOPE, right - SLOPE);
            let outline = format!(
                "M{left} {middle}L{from} {top}H{to}L{right} {middle}L{to} {bottom}H{from}Z"
            );
            self.path(&outline, INK, "#eaeef2", 1.6);
            self.text(
                ((left + right) / 2, middle + 4),
                INK,
                CENTRED,
                &format!("{level:02X}"),
            );
        }
    }

    /// Draws the rules that belong under a lane, in as few rows as they fit. Returns the bottom.
    fn spans(&mut self, top: i32, figure: &Figure, trace: &Trace, lane: usize) -> Result<i32> {
        // The row and the extent of each label, and of each arrow.
        let mut taken: Vec<(i32, [(i32, i32); 2])> = Vec::new();
        for &(check, from, to) in figure.spans.iter().filter(|(_, _, to)| to.0 == lane) {
            // Buses that share a figure do not all have every rule.
            let Some(rule) = Rule::find(&trace.config, check) else {
                continue;
            };
            let x = |(lane, change): Edge| {
                let found = trace.waves[lane]
                    .changes
                    .get(change)
                    .map(|&(at, _)| self.x(at));
                found.with_context(|| format!("{} lacks an edge of {}", figure.file, rule.name))
            };
            let (left, right) = (x(from)?.min(x(to)?), x(from)?.max(x(to)?));
            let (label, centre) = (label(rule), (left + right) / 2);
            let half = label.chars().count() as i32 * LETTER / 2;
            let extents = [(centre - half, centre + half), (left, right)];
            let overlaps = |(a, b): (&(i32, i32), (i32, i32))| a.0 < b.1 && b.0 < a.1;
            let clashes = |row| {
                (taken.iter()).any(|it| it.0 == row && it.1.iter().zip(extents).any(overlaps))
            };
            let row = (1..).find(|&row| !clashes(row)).unwrap_or_default();
            taken.push((row, extents));

            let y = top + row * SPAN_ROW - 4;
            let colour = if rule.side == Side::Host {
                HOST
            } else {
                MODULE
            };
            let heads = format!("M{left} {y}l7 -3v6ZM{right} {y}l-7 -3v6Z");
            self.path(&format!("M{left} {y}H{right}{heads}"), colour, colour, 1.0);
            self.body += &format!(
                "<rect x=\"{}\" y=\"{}\" width=\"{}\" height=\"14\" fill=\"white\"/>\n",
                centre - half,
                y - 18,
                2 * half
            );
            self.text((centre, y - 7), colour, CENTRED, &label);
        }
        Ok(top + SPAN_ROW * taken.iter().map(|it| it.0).max().unwrap_or(0))
    }

    fn finish(mut self, figure: &Figure, bottom: i32) -> String {
        let (width, height) = (self.width, bottom + 56);
        let drawing = std::mem::take(&mut self.body);
        self.text(
            (MARGIN, 28),
            INK,
            "font-size=\"16\" font-weight=\"bold\"",
            figure.title,
        );
        for at in self.instants.clone() {
            let x = self.x(at);
            self.path(
                &format!("M{x} {}V{bottom}", HEADING - 8),
                "#d0d7de",
                "none",
                1.0,
            );
            self.text((x, bottom + 14), FAINT, CENTRED, &at.to_string());
        }
        let key = format!(
            "<tspan fill=\"{HOST}\">The host's rules</tspan> and <tspan fill=\"{MODULE}\">the module's</tspan>, \
             on a simulated cycle of the {}. Time is not to scale.",
            figure.module
        );
        self.text((MARGIN, bottom + 42), FAINT, "xml:space=\"preserve\"", &key);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\">\n\
             <title>{}</title>\n<rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n{}{drawing}</svg>\n",
            figure.title, self.body
        )
    }
}

const CENTRED: &str = "text-anchor=\"middle\"";

fn label(rule: &Rule) -> String {
    let limit = match rule.limit {
        Limit::AtLeast(time) => format!("≥ {time}"),
        Limit::AtMost(time) => format!("≤ {time}"),
        other => {
            let words = other.to_string().replace("at most", "≤");
            words.split(';').next().unwrap_or_default().to_owned()
        }
    };
    format!("{} {limit}", rule.name)
}
