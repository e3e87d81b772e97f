//! Expectations on the tube, which is seen only through its pins.

use super::expect::unless;
use super::{Cell, MARKS, Player, Sight};
use anyhow::{Context, Result};
use vfd_model::internal::{Probe, Tube};
use vfd_model::{Glyph, Picture, Time};

const BRIGHTNESS_TOLERANCE: f64 = 0.5;
/// For so long a cell is watched in every frame. After that, only where the model says it may change.
const WATCHED_THROUGHOUT: Time = Time::from_ms(2_000);

impl<P: Probe> Player<P> {
    pub(super) fn look_for(&mut self, sight: &Sight) -> Result<Option<String>> {
        let config = self.host.rig.config().clone();
        let (rows, columns) = (config.module().rows(), config.module().columns());
        let picture = self
            .picture
            .take()
            .unwrap_or_else(|| self.host.rig.picture());
        let seen = |(row, column): Cell| picture.cell(row, column);
        let dots_differ = |cell: Cell, glyph: Glyph| {
            let found = seen(cell) & Glyph::ALL_DOTS;
            unless(
                found == glyph,
                format!("{} to show", place(cell)),
                art(glyph),
                art(found),
            )
        };
        let failure = match *sight {
            Sight::Shows(row, ref text) => {
                self.on_screen((row, text.chars().count().saturating_sub(1)))?;
                let padded = text.chars().chain(std::iter::repeat(' ')).take(columns);
                let glyphs: Vec<Glyph> = padded
                    .map(|character| self.glyph_of(character))
                    .collect::<Result<_>>()?;
                let failure = glyphs
                    .into_iter()
                    .enumerate()
                    .find_map(|(column, glyph)| dots_differ((row, column), glyph));
                failure.map(|failure| format!("the tube does not show {text:?}: {failure}"))
            }
            Sight::Dots(cell, glyph) => dots_differ(self.on_screen(cell)?, glyph),
            Sight::Marks(cell, marks) => {
                let found = mark_names(seen(self.on_screen(cell)?));
                unless(
                    found == mark_names(marks),
                    format!("the marks of {} to be", place(cell)),
                    mark_names(marks),
                    &found,
                )
            }
            Sight::Dark => {
                let mut cells =
                    (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)));
                cells
                    .find(|&cell| seen(cell) != Glyph::BLANK)
                    .map(|cell| format!("expected a dark tube, but {} is lit", place(cell)))
            }
            Sight::Duty { column, lit, of } => {
                self.on_screen((0, column))?;
                let (found, frame) = (picture.lit_cycles(column), picture.frame().cycle().max(1));
                let what = format!("column {column} to have a duty of");
                unless(
                    found * of == lit * frame,
                    what,
                    format!("{lit}/{of}"),
                    format!("{found}/{frame}"),
                )
            }
            Sight::Brightness { column, percent } => {
                self.on_screen((0, column))?;
                let found = 100.0 * picture.lit_cycles(column) as f64
                    / f64::from(config.wiring().on_cycles(1, 1));
                let what = format!("column {column} to have a brightness of");
                unless(
                    (found - percent).abs() <= BRIGHTNESS_TOLERANCE,
                    what,
                    format!("{percent}%"),
                    format!("{found:.1}%"),
                )
            }
            Sight::Blink(cell, period) => {
                return self.blinks(self.on_screen(cell)?, &picture, period);
            }
            Sight::Steady(cell, time) => {
                let (cell, start) = (self.on_screen(cell)?, self.host.rig.now());
                let change = self.next_change(cell, seen(cell), start + time)?;
                return Ok(change.map(|(at, _)| {
                    format!(
                        "expected {} to be steady, but it changed after {}",
                        place(cell),
                        at - start
                    )
                }));
            }
        };
        self.picture = Some(picture);
        Ok(failure)
    }

    fn glyph_of(&self, character: char) -> Result<Glyph> {
        let config = self.host.rig.config();
        let font = config.font();
        let found = (0..font.tables())
            .find_map(|table| Some(font.glyph(table, font.encode(table, character)?)));
        let found = found.or((character == '█').then_some(Glyph::ALL_DOTS));
        found.with_context(|| {
            format!(
                "{} has no character {character:?}; use `expect dots`",
                config.module().name()
            )
        })
    }

    fn blinks(&mut self, cell: Cell, picture: &Picture, period: Time) -> Result<Option<String>> {
        // A picture can miss the frame that starts as the one before it ends.
        let (half, slack) = (period / 2, picture.frame() * 3 / 2);
        let mut last = (self.host.rig.now(), picture.cell(cell.0, cell.1));
        let mut between = Time::ZERO;
        for _ in 0..2 {
            let Some(change) = self.next_change(cell, last.1, last.0 + half + slack * 2)? else {
                return Ok(Some(format!(
                    "expected {} to blink every {period}, but it stayed as it was for over {half}",
                    place(cell)
                )));
            };
            (between, last) = (change.0 - last.0, change);
        }
        let holds = (half - slack..=half + slack).contains(&between);
        Ok(unless(
            holds,
            format!("{} to blink every", place(cell)),
            period,
            format!("about {}", between * 2),
        ))
    }

    /// The end of the first frame before `deadline` in which the cell differs, and what it then shows.
    fn next_change(
        &mut self,
        (row, column): Cell,
        from: Glyph,
        deadline: Time,
    ) -> Result<Option<(Time, Glyph)>> {
        let skips_from = self.host.rig.now() + WATCHED_THROUGHOUT;
        self.until(deadline, |player| {
            let rig = &mut player.host.rig;
            let steady_until = rig.now() + rig.model().steady_for(row, column);
            let glyph = rig.picture().cell(row, column);
            if glyph == from && rig.now() > skips_from {
                rig.advance_to(steady_until.min(deadline) - Tube::PATIENCE);
            }
            (glyph != from).then(|| (rig.now(), glyph))
        })
    }
}

fn place((row, column): Cell) -> String {
    format!("row {row}, column {column}")
}

fn art(glyph: Glyph) -> String {
    let row = |row: usize| {
        (0..Glyph::COLUMNS)
            .map(|column| if glyph.dot(row, column) { '#' } else { '.' })
            .collect::<String>()
    };
    (0..Glyph::ROWS).map(row).collect::<Vec<_>>().join("/")
}

fn mark_names(glyph: Glyph) -> String {
    let names: Vec<&str> = MARKS
        .into_iter()
        .filter(|&(_, mark)| glyph.contains(mark))
        .map(|(name, _)| name)
        .collect();
    if names.is_empty() {
        "none".into()
    } else {
        names.join(" ")
    }
}
