//! Row numbers given to the command that takes a position.

use super::Check::RowAsPosition;
use super::ledger::Ledger;
use crate::event::{Executed, Remark};
use crate::{Config, Time};
use vfd_spec::commands::Role;

/// Less text than this is an edit, not a row.
const SHORTEST_ROW: usize = 3;
/// So much is a row in any alphabet.
const SURELY_A_ROW: usize = 16;
const LONGEST_KEPT: usize = 64;

/// Characters that came one after another.
#[derive(Clone, Debug, Default)]
struct Run {
    start: usize,
    text: Vec<u8>,
    /// When the cursor was put at its start.
    located: Option<Time>,
}

#[derive(Clone, Debug)]
pub(super) struct Positions {
    rows: usize,
    locate: Option<&'static str>,
    /// A host that has once given a real position knows better.
    knows_better: bool,
    run: Run,
    run_before: Run,
    /// The first time that the cursor was put one cell on, to write over the text before, and that cell.
    suspect: Option<(Time, usize)>,
}

impl Positions {
    pub fn new(config: &Config) -> Positions {
        let rows = config.module().rows();
        let locate = config.commands().all().find(|it| it.role == Role::Locate);
        Positions {
            rows,
            locate: locate.map(|it| it.name),
            knows_better: rows == 1,
            run: Run::default(),
            run_before: Run::default(),
            suspect: None,
        }
    }

    #[inline]
    pub fn executed(&mut self, at: Time, it: &Executed) {
        if self.knows_better {
            return;
        }
        if it.character.is_some() {
            if self.run.text.is_empty() {
                self.run.start = it.cursor;
                self.knows_better = self.run.located.is_some() && it.cursor > self.rows;
            }
            if self.run.text.len() < LONGEST_KEPT {
                self.run.text.push(it.byte);
            }
        } else if it.remark != Some(Remark::UndefinedCode) {
            self.end_run();
            let locates = Some(it.name) == self.locate && !it.continues;
            // Any other command may have cleared the text before.
            if !locates && !it.continues {
                self.run_before = Run::default();
            }
            self.knows_better = locates && it.remark.is_some();
            self.run.located = locates.then_some(at);
        }
    }

    fn end_run(&mut self) {
        if self.run.text.is_empty() {
            return;
        }
        let (new, old) = (std::mem::take(&mut self.run), &self.run_before);
        let (new_text, old_text) = (new.text.trim_ascii(), old.text.trim_ascii());
        // Moving text is the same again, and a field that is brought up to date ends where it did.
        let is_other_row = new.start == old.start + 1
            && is_row(new_text)
            && is_row(old_text)
            // A menu keeps its marker in the first cell.
            && old.text.first().is_some_and(u8::is_ascii_alphanumeric)
            && !old_text.starts_with(new_text)
            && !(new.text.len() + 1 == old.text.len() && is_like(&new.text, &old.text[1..]));
        if let Some(at) = new.located.filter(|_| is_other_row) {
            self.suspect.get_or_insert((at, new.start));
        }
        self.run_before = new;
    }

    pub fn finish(&mut self, ledger: &mut Ledger, config: &Config) {
        self.end_run();
        let Some((at, cell)) = self.suspect.take().filter(|_| !self.knows_better) else {
            if self.knows_better || self.run_before.located.is_some() {
                ledger.pass(RowAsPosition);
            }
            return;
        };
        let columns = config.module().columns();
        let bytes = |position: usize| {
            let bytes = (config.commands().locate)(position as u8, columns as u8);
            Vec::from_iter(bytes.iter().map(|it| format!("{:02X}", it.1)))
        };
        let takes = match bytes(0).split_last() {
            Some((_, code @ [_, ..])) => {
                format!(
                    "{} n takes a position, row x {columns} + column",
                    code.join(" ")
                )
            }
            _ => format!("{} takes an address", self.locate.unwrap_or_default()),
        };
        ledger.fail(RowAsPosition, at, || {
            format!(
                "{takes}, and these look like row numbers: {} goes to column {cell} of the top row, \
                 over the text before. The second row starts at {}",
                bytes(cell).join(" "),
                bytes(columns).join(" ")
            )
        });
    }
}

fn is_row(text: &[u8]) -> bool {
    let is_plain = |it: &&u8| it.is_ascii_alphanumeric() || b" .,:-".contains(it);
    let plain = text.iter().filter(is_plain).count();
    text.len() >= SURELY_A_ROW || (text.len() >= SHORTEST_ROW && 4 * plain >= 3 * text.len())
}

/// Whether two texts differ only in their digits, or in a few cells.
fn is_like(one: &[u8], other: &[u8]) -> bool {
    let differs =
        |(a, b): &(&u8, &u8)| a != b && (a.is_ascii_alphabetic() || b.is_ascii_alphabetic());
    one.iter().zip(other).filter(differs).count() <= 2
}
