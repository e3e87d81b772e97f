//! Draws a recorded cycle, with a column for each instant at which something changes.

use super::figures::{Edge, Figure, Lane};
use super::record::Trace;
use anyhow::{Context, Result};
use vfd_model::internal::PULLED_UP;
use vfd_model::{Pin, Time};
use vfd_sim::timing_diagram::{Borders, HOST, MODULE, Shape, Sheet, Span};
use vfd_spec::rules::{Limit, Rule, Side};

// In pixels.
const BORDERS: Borders = Borders {
    names: 96,
    lead: 48,
};
const NARROWEST: i32 = 820;
const COLUMN: i32 = 100;

pub fn draw(figure: &Figure, trace: &Trace) -> Result<String> {
    let changes = trace.waves.iter().flat_map(|wave| &wave.changes);
    let mut instants: Vec<Time> = changes.map(|&(at, _)| at).collect();
    instants.sort();
    instants.dedup();
    let column = COLUMN.max((NARROWEST - BORDERS.width()) / (instants.len() as i32 - 1));
    let mut sheet = Sheet::new(figure.title, BORDERS, &instants, |_| column).with_heading();
    for (index, (&(name, lane), wave)) in figure.lanes.iter().zip(&trace.waves).enumerate() {
        let shape = match lane {
            Lane::Input(Pin::D) | Lane::Answer => Shape::Bus(Some(PULLED_UP)),
            _ => Shape::Line,
        };
        sheet.lane(name, shape, wave, &spans(figure, trace, index)?);
    }
    let key = format!(
        "<tspan fill=\"{HOST}\">The host's rules</tspan> and <tspan fill=\"{MODULE}\">the module's</tspan>, \
         on a simulated cycle of the {}. Time is not to scale.",
        figure.module
    );
    Ok(sheet.finish(instants[0], |at| Some(at.to_string()), Some(&key)))
}

/// The rules that belong under a lane.
fn spans(figure: &Figure, trace: &Trace, lane: usize) -> Result<Vec<Span>> {
    let mut spans = Vec::new();
    for &(check, from, to) in figure.spans.iter().filter(|(_, _, to)| to.0 == lane) {
        // Buses that share a figure do not all have every rule.
        let Some(rule) = Rule::find(&trace.config, check) else {
            continue;
        };
        let time = |(lane, change): Edge| {
            let found = trace.waves[lane].changes.get(change).map(|it| it.0);
            found.with_context(|| format!("{} lacks an edge of {}", figure.file, rule.name))
        };
        spans.push(Span {
            ends: (time(from)?, time(to)?),
            label: label(rule),
            colour: [MODULE, HOST][usize::from(rule.side == Side::Host)],
        });
    }
    Ok(spans)
}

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
