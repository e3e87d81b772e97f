//! The report as one HTML page, with no script and nothing to fetch.

mod excerpts;
mod figure;
mod tape;

pub use tape::Tape;

use super::causes::{self, Group};
use super::{Answer, Entry, Report};
use crate::capture::listing::Line;
use crate::picture;
use crate::wording::{counted, grouped, hex, printable};
use anyhow::Result;
use base64::prelude::{BASE64_STANDARD, Engine};
use excerpts::Excerpts;
use figure::{Drawing, Figure};
use std::collections::HashMap;
use std::ops::ControlFlow;
use vfd_model::Time;
use vfd_model::internal::Tally;

/// The waveforms get the room that the rest leaves. With the limits below, that rest is far smaller.
const MAX_BYTES: usize = 1_900_000;
const MAX_FIGURES: usize = 200;
const FINDINGS_OF_A_RULE: usize = 10;
/// Of notes, and of failed expectations.
const MAX_REMARKS: usize = 40;
// In bytes of markup.
const PARAGRAPH: usize = 2_000;
const FINDING: usize = 600;
const CELL: usize = 130;
const OPEN_LISTING: usize = 40;

/// The levels of a run's or a capture's wires, laid out as in [`crate::capture::wire`].
pub trait Pins {
    /// The wires that it has.
    fn recorded(&self) -> u64;

    /// Tells `step` of each change in order of time, until that breaks.
    fn play(self, step: &mut dyn FnMut(Time, u64) -> ControlFlow<()>) -> Result<()>;
}

/// By the address of their entry.
type Drawings = HashMap<*const Entry, String>;

/// `pins` is played only if there are findings, and only as far as the last.
pub fn html(report: &Report, pins: impl Pins) -> Result<String> {
    let page = Page {
        report,
        groups: causes::groups(report),
        tube: BASE64_STANDARD.encode(picture::png(&report.config, &report.picture)?),
    };
    let room = MAX_BYTES.saturating_sub(page.html(&Drawings::new()).len());
    Ok(page.html(&page.drawings(pins, room)?))
}

struct Page<'a> {
    report: &'a Report,
    groups: Vec<Group<'a>>,
    tube: String,
}

impl Page<'_> {
    fn drawings(&self, pins: impl Pins, mut room: usize) -> Result<Drawings> {
        // Each rule's first finding comes before any rule's second.
        let groups =
            || (self.groups.iter()).chain(self.groups.iter().flat_map(|it| &it.consequences));
        let entries = (0..FINDINGS_OF_A_RULE)
            .flat_map(|nth| groups().filter_map(move |it| it.entries.get(nth)));
        let figures =
            entries.filter_map(|&it| Some((it, Figure::new(self.report, it, pins.recorded())?)));
        let figures = Vec::from_iter(figures.take(MAX_FIGURES));
        let (mut excerpts, mut drawings) = (Excerpts::default(), Drawings::new());
        for (_, figure) in &figures {
            excerpts.want(figure.wires(), &figure.windows());
        }
        if !figures.is_empty() {
            pins.play(&mut |at, word| excerpts.step(at, word))?;
        }
        for ((entry, figure), changes) in figures.iter().zip(excerpts.finish()) {
            let Some(Drawing {
                svg,
                width,
                caption,
            }) = figure.draw(&changes)
            else {
                continue;
            };
            let html = format!(
                "<figure><div class=\"wave\" style=\"--width:{width}px\">{svg}</div>\
                 <figcaption>{caption}</figcaption></figure>\n"
            );
            if let Some(left) = room.checked_sub(html.len()) {
                room = left;
                drawings.insert(*entry as *const Entry, html);
            }
        }
        Ok(drawings)
    }

    fn html(&self, drawings: &Drawings) -> String {
        let report = self.report;
        let answer = Answer::new(report, &self.groups);
        let findings = self.groups.iter().map(|it| group(it, drawings));
        let failures = remarks("failure", "Failed expectation", &report.failures);
        let sections = [
            ("Display", self.display()),
            ("Findings", String::from_iter(findings) + &failures),
            ("Set-up", self.facts()),
            ("Listing", self.listing()),
            ("Rules", self.rules()),
        ];
        let sections = (sections.iter().filter(|it| !it.1.is_empty()))
            .map(|(title, body)| format!("<section>\n<h2>{title}</h2>\n{body}</section>\n"));
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n\
             <title>{}: {}</title>\n<style>\n{}</style>\n</head>\n<body>\n{}{}\
             <footer>Made by vfd {}. The display is a model built from the datasheet, which has not \
             been compared with a real module. A grade says how far to trust a limit: {GRADES}.</footer>\n\
             </body>\n</html>\n",
            report.module,
            answer.verdict,
            include_str!("page.css"),
            self.opening(&answer),
            String::from_iter(sections),
            env!("CARGO_PKG_VERSION"),
        )
    }

    fn opening(&self, answer: &Answer) -> String {
        let class = match answer.passed {
            false => "violation",
            true if answer.cause.is_some() => "warning",
            true => "good",
        };
        let mut html = format!("<header class=\"{class}\">\n<h1>{}</h1>\n", answer.verdict);
        for sentence in [answer.likely_cause(), answer.what_was_sent()]
            .iter()
            .flatten()
        {
            html += &format!("<p>{}</p>\n", text(sentence, PARAGRAPH));
        }
        html.extend(
            (answer.command.iter()).map(|it| format!("<pre>{}</pre>\n", text(it, 8 * PARAGRAPH))),
        );
        html + &remarks("note", "Note", &self.report.notes) + "</header>\n"
    }

    fn display(&self) -> String {
        let rows = self.report.text.join("\n");
        format!(
            "<img src=\"data:image/png;base64,{}\" alt=\"{}\">\n<p class=\"faint\">{}</p>\n",
            self.tube,
            text(&rows, PARAGRAPH),
            self.report.state()
        )
    }

    fn facts(&self) -> String {
        let fact = |(label, fact): &(&str, String)| {
            format!("<dt>{label}</dt><dd>{}</dd>\n", text(fact, PARAGRAPH))
        };
        format!(
            "<dl>\n{}</dl>\n",
            String::from_iter(self.report.facts.iter().map(fact))
        )
    }

    fn listing(&self) -> String {
        let lines = &self.report.listing;
        let row = |line: &Line| {
            let (bytes, meaning) = (text(&hex(&line.bytes), CELL), text(&line.meaning(), CELL));
            let bytes = if line.bytes.is_empty() { "" } else { &bytes };
            let class = if line.remark.is_some() {
                " class=\"warning\""
            } else {
                ""
            };
            format!(
                "<tr{class}><td>{}<td>{bytes}<td>{meaning}\n",
                line.milliseconds()
            )
        };
        let gap = (lines.left_out > 0).then(|| {
            format!(
                "<tr><td><td colspan=\"2\">{} lines are left out\n",
                grouped(lines.left_out)
            )
        });
        let rows = Vec::from_iter(
            (lines.first.iter().map(row))
                .chain(gap)
                .chain(lines.last.iter().map(row)),
        );
        let table = |rows: &[String]| {
            format!(
                "<table class=\"listing\">\n<tr><th>ms<th>Bytes<th>Meaning\n{}</table>\n",
                rows.concat()
            )
        };
        match rows.split_at_checked(OPEN_LISTING) {
            _ if rows.is_empty() => String::new(),
            Some((first, rest @ [_, ..])) => table(first) + &folded("The rest", &table(rest)),
            _ => table(&rows),
        }
    }

    fn rules(&self) -> String {
        let row = |it: &Tally| {
            let class = match (it.violations, it.warnings) {
                (1.., _) => " class=\"violation\"",
                (_, 1..) => " class=\"warning\"",
                _ => "",
            };
            let (rule, meaning) = (it.rule, text(it.rule.meaning, FINDING));
            format!(
                "<tr{class}><td>{}<td>{meaning}<td>{}<td>{}<td>{it}\n",
                rule.name, rule.limit, rule.grade
            )
        };
        let mut checked = Vec::from_iter(self.report.tallies.iter().filter(|it| it.checked > 0));
        checked.sort_by_key(|it| (it.violations == 0, it.warnings == 0));
        let idle = self.report.idle_rules();
        let idle = idle
            .iter()
            .map(|(why, names)| format!("<p class=\"faint\">{}: {why}.</p>\n", names.join(", ")));
        format!(
            "<p>{}.</p>\n<div class=\"wide\"><table class=\"rules\">\n\
             <tr><th>Rule<th>Meaning<th>Limit<th>Grade<th>Result\n{}</table></div>\n{}",
            self.report.rule_counts(),
            String::from_iter(checked.into_iter().map(row)),
            String::from_iter(idle)
        )
    }
}

const GRADES: &str =
    "D is the module's datasheet, S a sister's or a chip's, O an owner's notes, and U unconfirmed";

fn group(group: &Group, drawings: &Drawings) -> String {
    let finding = |&entry: &&Entry| {
        let place = (entry.place.iter()).map(|it| format!(" in {}", text(it, CELL)));
        format!(
            "<p><b>At {}{}:</b> {}</p>\n{}",
            Time::from_ns(entry.at_ns),
            String::from_iter(place),
            text(&entry.message, FINDING),
            drawings
                .get(&(entry as *const Entry))
                .map_or("", String::as_str)
        )
    };
    let shown = Vec::from_iter(group.entries.iter().take(FINDINGS_OF_A_RULE).map(finding));
    let mut html = format!(
        "<article class=\"{}\">\n<h3>{} <span>{}</span></h3>\n{}",
        group.label(),
        group.first().rule,
        counted(group.count, group.label()),
        shown[0]
    );
    if shown.len() > 1 {
        html += &folded(
            &format!("The next {}", shown.len() - 1),
            &shown[1..].concat(),
        );
    }
    for it in &group.consequences {
        let summary = format!(
            "It explains {} of {}",
            counted(it.count, it.label()),
            it.first().rule
        );
        html += &folded(&summary, &self::group(it, drawings));
    }
    html + "</article>\n"
}

fn folded(summary: &str, body: &str) -> String {
    format!("<details><summary>{summary}</summary>\n{body}</details>\n")
}

fn remarks(class: &str, label: &str, all: &[String]) -> String {
    let more = all.len().checked_sub(MAX_REMARKS).filter(|&it| it > 0);
    let shown = all.iter().take(MAX_REMARKS).map(|it| text(it, PARAGRAPH));
    (shown.chain(more.map(|it| format!("and {} more", grouped(it as u64)))))
        .map(|it| format!("<p class=\"{class}\"><b>{label}:</b> {it}</p>\n"))
        .collect()
}

/// Anyone's text as markup that stays text, also in an attribute, cut short after so many bytes.
fn text(text: &str, limit: usize) -> String {
    let mut html = String::new();
    for character in printable(text).chars() {
        if html.len() >= limit {
            return html + "…";
        }
        match character {
            '&' => html += "&amp;",
            '<' => html += "&lt;",
            '>' => html += "&gt;",
            '"' => html += "&quot;",
            _ => html.push(character),
        }
    }
    html
}
