//! A report's parts as text, with styles that a stream may strip.

use super::causes::{self, Group};
use super::{Answer, Report};
use crate::capture::listing::Line;
use crate::picture::text::{self, Colours, Scale};
use crate::wording::{BAD, DOUBTFUL, counted, grouped, hex, printable};
use anstyle::{AnsiColor, Style};
use vfd_model::Time;
use vfd_model::internal::Tally;

const TITLE: Style = Style::new().bold();
const GOOD: Style = AnsiColor::Green.on_default().bold();
const FINDINGS_OF_A_RULE: usize = 3;
/// The first and last lines of a listing that leave the answer on the screen, or near it.
const SHORT_LISTING: (usize, usize) = (15, 5);

/// How much `vfd check` prints.
#[derive(Clone, Copy, Debug)]
pub struct Detail {
    pub every_rule: bool,
    pub long_listing: bool,
}

impl Report {
    /// Whether there is anything to say beside what the tube shows.
    pub fn has_findings(&self) -> bool {
        !(self.violations.is_empty() && self.warnings.is_empty() && self.failures.is_empty())
    }

    /// The verdict, the likely cause, and what was assumed.
    pub fn opening(&self) -> String {
        let answer = Answer::new(self, &causes::groups(self));
        let style = match answer.passed {
            false => BAD,
            true if answer.cause.is_some() => DOUBTFUL,
            true => GOOD,
        };
        let cause = answer
            .likely_cause()
            .map_or(String::new(), |it| format!(" {}", one_line(&it)));
        let mut text = format!("{style}{}{style:#}{cause}\n", answer.verdict);
        if let Some((sent, command)) = answer.what_was_sent().zip(answer.command) {
            text += &format!("{sent}\n    {}\n", one_line(&command));
        }
        text + &self.notes()
    }

    pub fn notes(&self) -> String {
        let note = |it: &String| format!("{TITLE}note:{TITLE:#} {}\n", one_line(it));
        self.notes.iter().map(note).collect()
    }

    /// The tube, its text, and a line of facts.
    pub fn screen(&self, scale: Scale, colours: Colours) -> String {
        let mut lines = match scale {
            Scale::Letters => Vec::new(),
            _ => text::lines(&self.config, &self.picture, &self.text, scale, colours),
        };
        lines.extend(self.text.iter().map(|row| format!("|{}|", printable(row))));
        lines.push(self.state());
        lines.extend((!self.reads.is_empty()).then(|| format!("read: {}", hex(&self.reads))));
        lines
            .iter()
            .map(|it| it.trim_end().to_owned() + "\n")
            .collect()
    }

    /// Each cause with its first findings, and a line for each of its consequences.
    pub fn findings(&self) -> String {
        let mut text = String::new();
        let is_new = |group: &Group| group.entries.iter().any(|it| !it.is_printed);
        let groups = causes::groups(self).into_iter();
        for group in groups.filter(|it| is_new(it) || it.consequences.iter().any(is_new)) {
            let (label, style) = (group.label(), style_of(&group));
            for entry in group.entries.iter().take(FINDINGS_OF_A_RULE) {
                text += &format!(
                    "{style}{label}:{style:#} {}\n",
                    one_line(&entry.to_string())
                );
            }
            let shown = group.entries.len().min(FINDINGS_OF_A_RULE) as u64;
            if group.count > shown {
                let more = counted(group.count - shown, &format!("more {label}"));
                text += &format!("  and {more} of {}\n", group.first().rule);
            }
            for it in &group.consequences {
                let (count, style) = (counted(it.count, it.label()), style_of(it));
                let first = one_line(&it.first().to_string());
                let which = if it.count > 1 { ", the first" } else { "," };
                text += &format!("  it explains {style}{count}{style:#}{which} {first}\n");
            }
        }
        text
    }

    /// All that `vfd check` prints. `screen` is what [`Report::screen`] gave.
    pub fn in_full(&self, screen: &str, detail: Detail) -> String {
        let fact = |(label, fact): &(&str, String)| format!("  {label:<13}{}\n", one_line(fact));
        let parts = [
            ("Display", screen.to_owned()),
            ("Findings", self.findings()),
            ("Capture", self.facts.iter().map(fact).collect()),
            ("Listing", self.listing(detail.long_listing)),
            ("Rules", self.rules(detail.every_rule)),
        ];
        let parts = parts.iter().filter(|it| !it.1.is_empty());
        let parts = parts.map(|(title, text)| format!("\n{TITLE}{title}{TITLE:#}\n{text}"));
        self.opening() + &String::from_iter(parts)
    }

    fn listing(&self, is_long: bool) -> String {
        let lines = &self.listing;
        let all = Vec::from_iter(lines.first.iter().chain(&lines.last));
        let (first, last) = match SHORT_LISTING {
            (first, last) if !is_long && all.len() > first + last + 1 => (first, last),
            _ => (lines.first.len(), lines.last.len()),
        };
        let text = |lines: &[&Line]| {
            String::from_iter(lines.iter().map(|it| one_line(&it.to_string()) + "\n"))
        };
        let gap = match lines.left_out + (all.len() - first - last) as u64 {
            0 => String::new(),
            count => format!(
                "  ... {} lines are left out; --listing FILE writes them all\n",
                grouped(count)
            ),
        };
        text(&all[..first]) + &gap + &text(&all[all.len() - last..])
    }

    fn rules(&self, every_rule: bool) -> String {
        let is_shown =
            |it: &&Tally| it.violations + it.warnings > 0 || (every_rule && it.checked > 0);
        let shown = Vec::from_iter(self.tallies.iter().filter(is_shown));
        let widest =
            |width: fn(&Tally) -> usize| shown.iter().map(|it| width(it)).max().unwrap_or(0);
        let names = widest(|it| it.rule.name.len());
        let limits = widest(|it| it.rule.limit.to_string().len());
        let mut text = String::new();
        for tally in &shown {
            let style = match tally {
                _ if tally.violations > 0 => BAD,
                _ if tally.warnings > 0 => DOUBTFUL,
                _ => Style::new(),
            };
            let (name, side, limit) = (tally.rule.name, tally.rule.side, tally.rule.limit);
            text += &format!(
                "  {style}{name:<names$}  {side:<6}  {limit:<limits$}  {tally}{style:#}\n"
            );
        }
        for (reason, names) in self.idle_rules().iter().filter(|_| every_rule) {
            text += &format!("  {reason}\n    {}\n", names.join(", "));
        }
        let hint = if every_rule {
            ""
        } else {
            "; --rules lists them"
        };
        format!("{text}  {}{hint}\n", self.rule_counts())
    }

    pub(super) fn state(&self) -> String {
        let (module, cursor, time) = (self.module, self.cursor, Time::from_ns(self.time_ns));
        let compared = match self.cycles_compared {
            0 => String::new(),
            cycles => format!(", {} cycles compared with the RTL", grouped(cycles)),
        };
        format!("{module}: cursor at {cursor}, {time} simulated{compared}")
    }

    pub(super) fn rule_counts(&self) -> String {
        let count = |is_it: fn(&&Tally) -> bool| self.tallies.iter().filter(is_it).count() as u64;
        let held = count(|it| it.checked > 0 && it.violations + it.warnings == 0);
        let idle = count(|it| it.checked == 0);
        format!(
            "{} held, and {idle} were never exercised",
            counted(held, "rule")
        )
    }

    /// Those that were never exercised, under each reason.
    pub(super) fn idle_rules(&self) -> Vec<(String, Vec<&str>)> {
        let mut reasons: Vec<(String, Vec<&str>)> = Vec::new();
        for tally in self.tallies.iter().filter(|it| it.checked == 0) {
            let reason = tally.to_string();
            match reasons.iter_mut().find(|it| it.0 == reason) {
                Some((_, names)) => names.push(tally.rule.name),
                None => reasons.push((reason, vec![tally.rule.name])),
            }
        }
        reasons
    }
}

fn style_of(group: &Group) -> Style {
    if group.is_violation { BAD } else { DOUBTFUL }
}

/// A name with a line break in it must not pass for a line of the report.
fn one_line(text: &str) -> String {
    printable(text).replace('\n', "\\n")
}
