//! Keeps the few changes of the pins round each finding, from one pass over all of them.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::ops::ControlFlow;
use vfd_model::Time;

/// The most that a [`Window`] may ask for before its instant.
pub const MOST_BEFORE: usize = 20;

/// So many changes before an instant, and so many at it or after.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    pub at: Time,
    pub before: usize,
    pub after: usize,
}

/// The levels of some wires, from a change of theirs on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Change {
    /// Counts the changes of these wires, so that a gap shows.
    pub number: u64,
    pub at: Time,
    pub word: u64,
}

/// Those of one set of wires.
struct Watch {
    wires: u64,
    recent: VecDeque<Change>,
    /// With their excerpts' numbers, the earliest last.
    waiting: Vec<(usize, Window)>,
    open: Vec<(usize, Window)>,
}

#[derive(Default)]
pub struct Excerpts {
    watches: Vec<Watch>,
    kept: Vec<Vec<Change>>,
    /// The latest levels, which a later step of the same instant may still replace.
    latest: Option<(Time, u64)>,
}

impl Excerpts {
    /// Asks for an excerpt. They are numbered from 0.
    pub fn want(&mut self, wires: u64, windows: &[Window]) {
        let known = self.watches.iter().position(|it| it.wires == wires);
        let index = known.unwrap_or_else(|| {
            self.watches.push(Watch {
                wires,
                recent: VecDeque::new(),
                waiting: Vec::new(),
                open: Vec::new(),
            });
            self.watches.len() - 1
        });
        let waiting = &mut self.watches[index].waiting;
        waiting.extend(windows.iter().map(|&it| (self.kept.len(), it)));
        waiting.sort_by_key(|it| Reverse(it.1.at));
        self.kept.push(Vec::new());
    }

    /// Breaks once it has all that was asked for.
    pub fn step(&mut self, at: Time, word: u64) -> ControlFlow<()> {
        if let Some((then, word)) = self.latest.replace((at, word)).filter(|it| it.0 < at) {
            self.settle(then, word);
        }
        match (self.watches.iter()).all(|it| it.waiting.is_empty() && it.open.is_empty()) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    }

    fn settle(&mut self, at: Time, word: u64) {
        for watch in &mut self.watches {
            let (word, last) = (word & watch.wires, watch.recent.back().copied());
            if last.is_some_and(|it| it.word == word) {
                continue;
            }
            watch.open_up_to(at, &mut self.kept);
            let number = last.map_or(0, |it| it.number + 1);
            let change = Change { number, at, word };
            watch.open.retain_mut(|(excerpt, window)| {
                self.kept[*excerpt].push(change);
                window.after -= 1;
                window.after > 0
            });
            if watch.recent.len() > MOST_BEFORE {
                watch.recent.pop_front();
            }
            watch.recent.push_back(change);
        }
    }

    /// Each excerpt, in order of time. Its first change only gives the levels with which it begins.
    pub fn finish(mut self) -> Vec<Vec<Change>> {
        if let Some((at, word)) = self.latest {
            self.settle(at, word);
        }
        for watch in &mut self.watches {
            watch.open_up_to(Time::MAX, &mut self.kept);
        }
        for changes in &mut self.kept {
            changes.sort();
            changes.dedup();
        }
        self.kept
    }
}

impl Watch {
    fn open_up_to(&mut self, time: Time, kept: &mut [Vec<Change>]) {
        while let Some((excerpt, window)) = self.waiting.pop_if(|it| it.1.at <= time) {
            kept[excerpt].extend(self.recent.iter().rev().take(window.before + 1));
            self.open
                .extend((window.after > 0).then_some((excerpt, window)));
        }
    }
}
