//! The right-hand side of a wiring line, such as `character 2 dots 35-1`.

use super::Shape;
use super::document::Document;
use crate::script::MARKS;
use anyhow::{Context, Result, bail, ensure};
use vfd_model::Glyph;
use vfd_spec::suggestion;
use vfd_spec::wiring::ChainBit;

pub(super) const DOTS: usize = Glyph::ROWS * Glyph::COLUMNS;
const UNUSED: &str = "unused";

/// How the file numbers a tube's grids and anodes.
pub(super) struct Numbering {
    shape: Shape,
    by_columns: bool,
    from_bottom: bool,
    from_right: bool,
}

impl Numbering {
    pub fn read(document: &Document, shape: Shape) -> Result<Numbering> {
        let corners = [
            ("top-left", (false, false)),
            ("top-right", (false, true)),
            ("bottom-left", (true, false)),
            ("bottom-right", (true, true)),
        ];
        let (from_bottom, from_right) = document.choice("first_dot", &corners)?;
        let by_columns = document.choice("dot_order", &[("rows", false), ("columns", true)])?;
        Ok(Numbering {
            shape,
            by_columns,
            from_bottom,
            from_right,
        })
    }

    /// The [`Glyph`] bit of the file's dot `index`, counted from 0.
    pub fn dot(&self, index: usize) -> u8 {
        let (row, column) = match self.by_columns {
            true => (index % Glyph::ROWS, index / Glyph::ROWS),
            false => (index / Glyph::COLUMNS, index % Glyph::COLUMNS),
        };
        let row = if self.from_bottom {
            Glyph::ROWS - 1 - row
        } else {
            row
        };
        let column = if self.from_right {
            Glyph::COLUMNS - 1 - column
        } else {
            column
        };
        (row * Glyph::COLUMNS + column) as u8
    }

    /// What the file calls it.
    pub fn name(&self, bit: ChainBit) -> String {
        match bit {
            ChainBit::Unused => UNUSED.into(),
            ChainBit::Grid(grid) => format!("grid {}", grid + 1),
            ChainBit::Anode { character, dot } => {
                let mark = MARKS.iter().find(|(_, mark)| mark.bits() == 1 << dot);
                let number = (0..DOTS)
                    .take_while(|&index| self.dot(index) != dot)
                    .count()
                    + 1;
                let anode = mark.map_or(format!("dot {number}"), |&(name, _)| name.into());
                match self.shape.characters_per_grid {
                    1 => anode,
                    _ => format!("character {} {anode}", character + 1),
                }
            }
        }
    }

    /// The electrodes that `text` names; `unused` stands for any number of `outputs`.
    pub fn electrodes(&self, text: &str, outputs: usize) -> Result<Vec<ChainBit>> {
        let text = text.to_lowercase();
        let (mut kind, mut rest) = first_word(&text);
        let characters = self.shape.characters_per_grid;
        let mut character = None;
        if kind == "character" {
            let (number, anodes) = first_word(rest);
            character = Some(index(number, "character", characters)? as u8);
            (kind, rest) = first_word(anodes);
        }
        let anodes = |dots: Vec<u8>| {
            let character = character.or((characters == 1).then_some(0)).with_context(|| {
                format!("a grid has {characters} characters; say which, as in \"character 1 {kind} {rest}\"")
            })?;
            Ok(dots
                .into_iter()
                .map(|dot| ChainBit::Anode { character, dot })
                .collect())
        };
        let mark = MARKS.iter().find(|&&(name, _)| name == kind);
        if mark.is_some() || kind == UNUSED {
            ensure!(
                rest.is_empty(),
                "nothing can follow {kind}; remove {rest:?}"
            );
        }
        match (kind, mark) {
            (_, Some((_, mark))) => anodes(vec![mark.bits().ilog2() as u8]),
            (UNUSED, _) => Ok(vec![ChainBit::Unused; outputs]),
            ("dot" | "dots", _) => anodes(
                indices(rest, "dot", DOTS)?
                    .into_iter()
                    .map(|it| self.dot(it))
                    .collect(),
            ),
            ("grid" | "grids", _) => {
                ensure!(
                    character.is_none(),
                    "a grid serves all its characters; remove the character"
                );
                let grids = indices(rest, "grid", self.shape.grids)?;
                Ok(grids
                    .into_iter()
                    .map(|grid| ChainBit::Grid(grid as u8))
                    .collect())
            }
            _ => {
                let marks = MARKS.map(|(name, _)| name);
                let kinds = [&["grids", "dots", "character"], &marks[..], &[UNUSED]].concat();
                let hint = suggestion(kind, kinds.iter().copied());
                bail!(
                    "unknown electrode {kind:?}.{hint} Start with one of: {}",
                    kinds.join(", ")
                )
            }
        }
    }
}

fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim())
}

/// A number from 1 to `count`, as an index from 0.
fn index(text: &str, what: &str, count: usize) -> Result<usize> {
    let number = text
        .trim()
        .parse()
        .ok()
        .filter(|number| (1..=count).contains(number));
    let number: usize = number.with_context(|| {
        format!(
            "there is no {what} {:?}; the {what}s count from 1 to {count}",
            text.trim()
        )
    })?;
    Ok(number - 1)
}

/// The indices of a list such as `7`, `20-1` or `1-19 step 2, 20`.
pub(super) fn indices(text: &str, what: &str, count: usize) -> Result<Vec<usize>> {
    let mut indices = Vec::new();
    for part in text.split(',') {
        let (range, step) = part.split_once("step").unwrap_or((part, "1"));
        let step = index(step, "step", count)? + 1;
        let (first, last) = range.split_once(['-', '–']).unwrap_or((range, range));
        let (first, last) = (index(first, what, count)?, index(last, what, count)?);
        let span = first.abs_diff(last);
        ensure!(
            span % step == 0,
            "steps of {step} from {} miss {}",
            first + 1,
            last + 1
        );
        let away = |distance| {
            if last < first {
                first - distance
            } else {
                first + distance
            }
        };
        indices.extend((0..=span).step_by(step).map(away));
        ensure!(
            indices.len() <= count,
            "this names more than the {count} {what}s that there are"
        );
    }
    Ok(indices)
}
