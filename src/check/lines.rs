//! Data lines that are stuck or in the wrong order, told from bytes that make far more sense that way.

use super::Check::{LineOrder, StuckLine};
use super::ledger::Ledger;
use super::report::{Fix, Misreading};
use super::text::{self, Language, RANDOM, Reader};
use super::wording::quoted;
use super::{Capture, Check};
use crate::{Config, Pin, Register, Time};
use std::collections::HashSet;
use vfd_spec::commands::{Byte, CommandSet};

const KEPT: usize = 1024;
/// A host repeats itself, and that is no further evidence. Only so many fresh bytes are weighed.
const FRESH: usize = 128;
/// A fault must make the bytes less surprising by so many bits, and by so many more for each.
const EVIDENCE: (f32, f32) = (13.0, 0.25);
/// Bytes that surprise by no more than this each are taken as they are.
const PLAINLY_TEXT: f32 = 4.0;
/// A reversed bus is so much the commonest fault that it needs this much less.
const COMMONEST: f32 = 6.0;
/// What a fault leaves must surprise by no more than this.
const STILL_TEXT: f32 = 6.0;
/// How many guesses at a stuck line's bits are followed at once.
const GUESSES: usize = 8;
const SHORTEST_WORD: usize = 3;
/// By so many bits, what a swap leaves must be likelier as words than as mere letters.
const SPELLS: f32 = 8.0;
const IN_ORDER: [u8; 8] = [0, 1, 2, 3, 4, 5, 6, 7];
const REVERSED: [u8; 8] = [7, 6, 5, 4, 3, 2, 1, 0];

#[derive(Clone, Debug)]
pub(super) struct Lines {
    commands: &'static CommandSet,
    /// A bit for each line that is known.
    recorded: u8,
    written: Vec<(Time, Byte)>,
    count: u64,
    ever_high: u8,
    ever_low: u8,
    /// A Vorne has had bytes through its clocked input, where only their bits' order can be wrong.
    is_clocked: bool,
}

/// A fault, and what the host sent if it is the one.
struct Theory {
    check: Check,
    cause: String,
    fix: Option<Fix>,
    sent: Vec<Byte>,
    surprise: f32,
}

/// Each byte, and whether it is fresh: it is data, and has not come after the same two before.
struct Sample(Vec<(Byte, bool)>);

impl Lines {
    pub fn new(config: &Config, capture: Option<&Capture>) -> Lines {
        let is_known = |&bit: &u8| {
            capture.is_none_or(|it| it.has_data() || it.pins.contains(&Pin::DataBit(bit)))
        };
        Lines {
            commands: config.commands(),
            recorded: (0..8).filter(is_known).map(|bit| 1 << bit).sum(),
            written: Vec::new(),
            count: 0,
            ever_high: 0,
            ever_low: 0,
            is_clocked: false,
        }
    }

    #[inline]
    pub fn written(&mut self, at: Time, byte: Byte, shifted: bool) {
        self.count += 1;
        self.ever_high |= byte.1;
        self.ever_low |= !byte.1;
        if self.written.len() < KEPT {
            self.written.push((at, byte));
            self.is_clocked |= shifted;
        }
    }

    pub fn finish(&mut self, ledger: &mut Ledger) -> Option<Misreading> {
        let written = std::mem::take(&mut self.written);
        // An analyser of eight channels has none left for D7, which text does without.
        if written.is_empty() || !(self.is_clocked || self.recorded | 0x80 == u8::MAX) {
            return None;
        }
        let Some(theory) = self.best_theory(&Sample::of(&written)) else {
            ledger.pass(LineOrder);
            ledger.pass(StuckLine);
            return None;
        };
        let differs = written.iter().zip(&theory.sent).find(|it| it.0.1 != *it.1);
        let data = theory.sent.iter().filter(|it| it.0 == Register::Data);
        let sent: Vec<u8> = data.map(|it| it.1).collect();
        ledger.fail(theory.check, differs?.0.0, || theory.cause);
        (theory.fix).map(|fix| Misreading { fix, sent })
    }

    fn best_theory(&self, sample: &Sample) -> Option<Theory> {
        let fresh = sample.0.iter().filter(|it| it.1).count() as f32;
        let healthy = sample.surprise(self.commands, |it| it).min(RANDOM * fresh);
        if healthy <= PLAINLY_TEXT * fresh && !sample.has_lost_space() {
            return None;
        }
        let still = !(self.ever_high & self.ever_low) & self.recorded;
        // Text leaves D7 low.
        let still = still & (0x7F | self.ever_high);
        // So few codes, as in a progress bar, leave most lines still.
        let codes = HashSet::<u8>::from_iter(sample.0.iter().map(|it| it.0.1));
        let still = if codes.len() < 5 { 0 } else { still };
        let stuck = (0..8).filter(|line| still >> line & 1 == 1 && !self.is_clocked);
        let theories =
            (self.wrong_orders(sample)).chain(stuck.map(|line| self.stuck(sample, line)));
        let most = (healthy - EVIDENCE.0 - EVIDENCE.1 * fresh).min(STILL_TEXT * fresh + EVIDENCE.0);
        theories
            .filter(|it| it.surprise <= most)
            .min_by(|a, b| a.surprise.total_cmp(&b.surprise))
    }

    fn wrong_orders(&self, sample: &Sample) -> impl Iterator<Item = Theory> {
        let is_possible =
            move |&(_, lines, inverted): &(String, [u8; 8], bool)| match self.is_clocked {
                true => lines == REVERSED,
                false => self.recorded == u8::MAX || (lines[7] == 7 && !inverted),
            };
        let theories = orders().filter(is_possible).map(|(how, lines, inverted)| {
            let restore = |byte: u8| {
                let bit = |bit: usize| (byte >> lines[bit] & 1 ^ u8::from(inverted)) << bit;
                (0..8).map(bit).sum()
            };
            let (cause, fix) = match self.is_clocked {
                true => (
                    "The bytes are text with their bits reversed. Shift the top bit in first".into(),
                    Fix::InTheHost,
                ),
                false => (
                    format!("The bytes are text with {how}. Check the wires to the module, and the probes"),
                    Fix::Lines { lines, inverted },
                ),
            };
            Theory {
                check: LineOrder,
                cause,
                fix: Some(fix),
                sent: (sample.0.iter().map(|&((to, it), _)| (to, restore(it)))).collect(),
                surprise: sample.surprise(self.commands, restore) - if lines == REVERSED { COMMONEST } else { 0.0 },
            }
        });
        // Among so many orders, one will turn a run of commands into letters. It will not spell.
        theories.filter(|it| {
            let is_word = |run: &[Byte]| run.iter().all(|it| it.1.is_ascii_alphabetic());
            let is_swap = matches!(it.fix, Some(Fix::Lines { lines, .. }) if lines != REVERSED);
            let marked = (it.sent.iter().zip(&sample.0)).map(|(&byte, it)| (byte, it.1));
            !is_swap
                || (it.sent.windows(SHORTEST_WORD).any(is_word)
                    && text::surprise_without_words(self.commands, marked) > it.surprise + SPELLS)
        })
    }

    /// Finds the likeliest bits for the line.
    fn stuck(&self, sample: &Sample, line: u8) -> Theory {
        let mut guesses = vec![(0.0, Reader::new(self.commands, Language::Words), Vec::new())];
        for &((register, byte), is_fresh) in &sample.0 {
            let mut longer = Vec::new();
            for (so_far, reader, sent) in &guesses {
                let mut options = [byte, byte ^ 1 << line].map(|byte| {
                    let mut reader: Reader = *reader;
                    (reader.read((register, byte)), reader, byte)
                });
                options.sort_by(|a, b| a.0.total_cmp(&b.0));
                // A repeat adds nothing, so it must not crowd out the other guesses.
                for (surprise, reader, byte) in options.into_iter().take(1 + usize::from(is_fresh))
                {
                    let sum: f32 = so_far + if is_fresh { surprise } else { 0.0 };
                    longer.push((sum, reader, [&sent[..], &[(register, byte)]].concat()));
                }
            }
            longer.sort_by(|a, b| a.0.total_cmp(&b.0));
            longer.truncate(GUESSES);
            guesses = longer;
        }
        let (surprise, _, sent) = guesses.swap_remove(0);
        let data = sent.iter().filter(|it| it.0 == Register::Data);
        let level = ["low", "high"][usize::from(self.ever_high >> line & 1)];
        Theory {
            check: StuckLine,
            cause: format!(
                "D{line} never moves: it is stuck {level} in all {} bytes, which may have been {}. \
                 Check its wire, and its probe",
                self.count,
                quoted(&Vec::from_iter(data.map(|it| it.1)))
            ),
            fix: None,
            surprise: surprise - sample.oddness_of_resting(line),
            sent,
        }
    }
}

impl Sample {
    fn of(written: &[(Time, Byte)]) -> Sample {
        let (mut seen, mut last) = (HashSet::new(), [None; 3]);
        let marked = written.iter().map_while(|&(_, byte)| {
            last = [last[1], last[2], Some(byte.1)];
            (seen.len() < FRESH).then(|| (byte, byte.0 == Register::Data && seen.insert(last)))
        });
        Sample(marked.collect())
    }

    fn surprise(&self, commands: &'static CommandSet, restore: impl Fn(u8) -> u8) -> f32 {
        let restored = self
            .0
            .iter()
            .map(|&((to, it), is_fresh)| ((to, restore(it)), is_fresh));
        text::surprise(commands, restored)
    }

    /// D5 low leaves good capitals, and shows only in the 00 that it makes of a space.
    fn has_lost_space(&self) -> bool {
        let bytes = Vec::from_iter(self.0.iter().map(|it| it.0.1));
        // After ESC, 00 may be a user's glyph.
        bytes.len() >= 10
            && !bytes.contains(&0x1B)
            && (bytes.windows(3)).any(|it| matches!(it, [b'A'..=b'Z', 0, b'A'..=b'Z']))
    }

    /// In bits. The lowest lines move in any varied text, while capitals or digits leave the upper ones still.
    fn oddness_of_resting(&self, line: u8) -> f32 {
        const FOR_EACH_CODE: [f32; 8] = [1.0, 1.0, 1.0, 0.6, 0.4, 0.0, 0.0, 0.0];
        let codes: HashSet<u8> = self.0.iter().map(|it| it.0.1).collect();
        const LOST_SPACE: f32 = 18.0;
        match line {
            5 if self.has_lost_space() => LOST_SPACE,
            _ => FOR_EACH_CODE[usize::from(line)] * codes.len() as f32,
        }
    }
}

/// The ways to miswire a bus: in words, as the line on which each bit arrives, and whether inverted.
fn orders() -> impl Iterator<Item = (String, [u8; 8], bool)> {
    let whole = [
        ("D0-D7 reversed", REVERSED, false),
        ("D0-D7 inverted", IN_ORDER, true),
        ("D0-D6 reversed", [6, 5, 4, 3, 2, 1, 0, 7], false),
        ("D0-D3 reversed", [3, 2, 1, 0, 4, 5, 6, 7], false),
        ("D4-D7 reversed", [0, 1, 2, 3, 7, 6, 5, 4], false),
        (
            "D0-D3 reversed, and D4-D7 too",
            IN_ORDER.map(|it| it ^ 3),
            false,
        ),
        ("D0-D3 and D4-D7 swapped", IN_ORDER.map(|it| it ^ 4), false),
        (
            "each odd line swapped with its even one",
            IN_ORDER.map(|it| it ^ 1),
            false,
        ),
        (
            "each data line one place too high",
            IN_ORDER.map(|it| (it + 1) % 8),
            false,
        ),
        (
            "each data line one place too low",
            IN_ORDER.map(|it| (it + 7) % 8),
            false,
        ),
    ];
    let pairs = (0..8).flat_map(|high| (0..high).map(move |low| (low, high)));
    let swaps = pairs.map(|(low, high)| {
        let mut lines = IN_ORDER;
        lines.swap(low, high);
        (format!("D{low} and D{high} swapped"), lines, false)
    });
    (whole.into_iter().map(|it| (it.0.into(), it.1, it.2))).chain(swaps)
}
