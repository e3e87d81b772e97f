//! Functional coverage: which commands the regression runs in which mode, with the cursor where.

use crate::regress::Case;
use crate::regress::matrix::{self, Place};
use crate::script::Player;
use anstream::println;
use anyhow::Result;
use std::collections::{BTreeSet, HashSet};
use vfd_model::bench::{Bench, Probe};
use vfd_model::event::{Event, EventKind};
use vfd_model::host::{Host, Register};
use vfd_model::spec::{Family, itron, vorne};
use vfd_model::{Config, Model, Outputs, Pace, Time};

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

/// One module's table.
struct Table {
    subject: String,
    commands: usize,
    modes: usize,
    places: usize,
    /// Parked, in a mode that does not park.
    impossible: usize,
    hit: usize,
    missed: Vec<String>,
}

/// Prints the tables, and returns whether they are full.
pub fn report(cases: &[Case]) -> Result<bool> {
    let tables = tables(cases)?;
    println!(
        "| Module | Commands | Modes | Places | Impossible | Run | Missed |\n|---|---|---|---|---|---|---|"
    );
    for Table {
        subject,
        commands,
        modes,
        places,
        impossible,
        hit,
        missed,
    } in &tables
    {
        println!(
            "| {subject} | {commands} | {modes} | {places} | {impossible} | {hit} | {} |",
            missed.len()
        );
    }
    for table in &tables {
        table
            .missed
            .iter()
            .for_each(|bin| println!("missed: {}: {bin}", table.subject));
    }
    Ok(tables.iter().all(|table| table.missed.is_empty()))
}

fn tables(cases: &[Case]) -> Result<Vec<Table>> {
    matrix::subjects()?
        .iter()
        .map(|subject| table(subject, cases))
        .collect()
}

fn table(subject: &Config, cases: &[Case]) -> Result<Table> {
    let mut hit = HashSet::new();
    let is_alike = |it: &Config| {
        it.module() == subject.module() && it.bus().is_lcd() == subject.bus().is_lcd()
    };
    for case in cases
        .iter()
        .filter(|case| is_alike(&case.config) && !case.script.model_only)
    {
        let mut player = Player::start_quickly(case.config.clone(), Tally::default());
        player.play(&case.source, &case.script.lines, |_| {})?;
        player.host.wait_ready();
        hit.extend(player.host.bench.probe.bins);
    }
    let (commands, modes, places) = (
        commands_of(subject),
        matrix::modes(subject),
        Place::all(subject.module()),
    );
    let mut table = Table {
        subject: format!(
            "{}{}",
            subject.module().name(),
            if subject.bus().is_lcd() { " (LCD)" } else { "" }
        ),
        commands: commands.len(),
        modes: modes.len(),
        places: places.len(),
        impossible: 0,
        hit: 0,
        missed: Vec::new(),
    };
    for (&command, &mode) in commands
        .iter()
        .flat_map(|command| modes.iter().map(move |mode| (command, mode)))
    {
        for &place in &places {
            // An LCD data byte is one command or the other according to the mode.
            let other_ram = matches!(
                (command, mode),
                ("Write to CG RAM", "DD RAM") | (vfd_model::event::CHARACTER, "CG RAM")
            );
            if hit.contains(&(command, mode, place)) {
                table.hit += 1;
            } else if other_ram || (place == Place::Parked && !matrix::parks(subject, mode)) {
                table.impossible += 1;
            } else {
                table
                    .missed
                    .push(format!("{command}, mode {mode}, {place:?}"));
            }
        }
    }
    Ok(table)
}

/// Every command that the model knows, found by trying every code. It does not come from the
/// matrix's own list, so that one forgotten there shows as a gap.
fn commands_of(config: &Config) -> BTreeSet<&'static str> {
    let prefix = match config.family() {
        Family::Itron(_) => Some((Register::Data, itron::ESC)),
        Family::Vorne => Some((Register::Data, vorne::PREFIX)),
        Family::Century(_) if config.bus().is_lcd() => {
            Some((Register::Control, vfd_model::spec::century::lcd::CG_ADDRESS))
        }
        Family::Flip(_) | Family::Century(_) => None,
    };
    let ready = Host::start(Bench::new(
        config.clone().with_pace(Pace::Fast),
        Tally::default(),
    ));
    let mut names = BTreeSet::new();
    for prefix in [None, prefix] {
        for byte in [Register::Data, Register::Control]
            .into_iter()
            .flat_map(|register| (0..=u8::MAX).map(move |byte| (register, byte)))
        {
            let mut host = ready.clone();
            prefix
                .into_iter()
                .chain([byte])
                .for_each(|(register, byte)| host.send(register, byte));
            host.wait_ready();
            names.extend(host.bench.probe.bins.iter().map(|&(name, ..)| name));
        }
    }
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_matrix_fills_every_table_and_a_missing_case_shows() {
        let mut cases = matrix::cases().unwrap();
        for table in tables(&cases).unwrap() {
            assert_eq!(table.missed, [""; 0], "{}", table.subject);
        }
        cases.remove(1);
        let flip = table(&Config::new("flip").unwrap(), &cases).unwrap();
        assert!(
            flip.missed
                .contains(&"Line Feed, mode 12, TopRight".to_owned()),
            "{:?}",
            flip.missed
        );
    }
}
