//! Functional coverage: which commands the regression runs in which mode, with the cursor where.

use anyhow::Result;
use std::collections::HashSet;
use vfd_model::internal::{Event, EventKind, Probe};
use vfd_model::{Config, Model, Outputs, Time};
use vfd_sim::regress::Case;
use vfd_sim::regress::matrix::{self, Place};
use vfd_sim::script::Player;

/// A command's name, an entry mode and a place.
type Bin = (&'static str, &'static str, Place);

#[derive(Clone, Default)]
struct Tally {
    /// Unknown until the first command after a reset, and during a self-test.
    before: Option<(&'static str, Place)>,
    testing: bool,
    bins: HashSet<Bin>,
}

impl Probe for Tally {
    fn power_on(&mut self, _: Time, _: &Config, _: Outputs) {
        (self.before, self.testing) = (None, false);
    }

    fn event(&mut self, event: &Event, model: &Model) {
        match &event.kind {
            EventKind::Executed(executed) => self.bins.extend(
                self.before
                    .map(|(mode, place)| (executed.name, mode, place)),
            ),
            &EventKind::SelfTest { running } => self.testing = running,
            EventKind::Ready => {}
            _ => return,
        }
        let (mode, parked) = model.mode();
        self.before = (!self.testing).then(|| {
            (
                mode,
                Place::of(model.config().module(), model.cursor(), parked),
            )
        });
    }
}

/// Prints the table, and returns whether it is full.
pub fn report(cases: &[Case]) -> Result<bool> {
    println!(
        "| Module | Commands | Modes | Places | Impossible | Run | Missed |\n|---|---|---|---|---|---|---|"
    );
    let mut missed = Vec::new();
    for subject in matrix::subjects()? {
        println!("{}", row(&subject, cases, &mut missed)?);
    }
    missed.iter().for_each(|bin| println!("missed: {bin}"));
    println!();
    Ok(missed.is_empty())
}

fn row(subject: &Config, cases: &[Case], missed: &mut Vec<String>) -> Result<String> {
    let mut hit = HashSet::new();
    let is_alike = |it: &Config| {
        it.module() == subject.module() && it.bus().is_lcd() == subject.bus().is_lcd()
    };
    for case in cases
        .iter()
        .filter(|case| is_alike(&case.config) && !case.script.model_only)
    {
        let mut player = Player::start_quickly(case.config.clone(), Tally::default());
        player.play(&case.script, &mut || {})?;
        player.host.wait_ready();
        hit.extend(player.host.rig.probe.bins);
    }
    let lcd = if subject.bus().is_lcd() { " (LCD)" } else { "" };
    let (name, modes) = (
        format!("{}{lcd}", subject.module().name()),
        subject.commands().modes,
    );
    let (mut commands, places) = (matrix::commands(subject), Place::all(subject.module()));
    let mut names = HashSet::new();
    commands.retain(|it| names.insert(it.name));
    let (mut impossible, mut run, missed_before) = (0, 0, missed.len());
    for command in &commands {
        for (mode, &place) in modes
            .iter()
            .flat_map(|it| places.iter().map(move |place| (it, place)))
        {
            if hit.contains(&(command.name, mode.name, place)) {
                run += 1;
            } else if matrix::is_possible(command, mode, place) {
                missed.push(format!(
                    "{name}: {}, mode {}, {place:?}",
                    command.name, mode.name
                ));
            } else {
                impossible += 1;
            }
        }
    }
    let (commands, modes, places) = (commands.len(), modes.len(), places.len());
    let missed = missed.len() - missed_before;
    Ok(format!(
        "| {name} | {commands} | {modes} | {places} | {impossible} | {run} | {missed} |"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_matrix_fills_every_table_and_a_missing_case_shows() {
        let (mut cases, mut missed) = (matrix::cases().unwrap(), Vec::new());
        assert!(report(&cases).unwrap());
        cases.remove(1);
        row(&Config::new("flip").unwrap(), &cases, &mut missed).unwrap();
        assert!(
            missed.contains(&"flip: Line Feed, mode 12, TopRight".to_owned()),
            "{missed:?}"
        );
    }
}
