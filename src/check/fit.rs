//! Finds the serial format that a stretch of the line's edges fits.

use super::report::Fix;
use crate::{Config, Parity, Time};
use std::fmt;
use vfd_spec::module_spec::Uart;

const BAUDS: [u32; 17] = [
    110, 150, 300, 600, 1_200, 2_400, 4_800, 9_600, 14_400, 19_200, 28_800, 38_400, 57_600,
    115_200, 230_400, 460_800, 921_600,
];
/// Data bits and parity, the likelier first.
const SHAPES: [(u64, Parity); 5] = [
    (8, Parity::None),
    (8, Parity::Even),
    (8, Parity::Odd),
    (7, Parity::Even),
    (7, Parity::Odd),
];
const RECORDED_EDGES: usize = 1024;
/// Fewer frames fit too many formats by chance.
const FRAMES_TO_TELL: usize = 3;
/// Those can still show a standard rate, if each is text or they have so many pulses between them.
const RUNS_TO_TELL: usize = 6;
/// From this many frames, a last bit that always matches a parity is one.
const FRAMES_TO_TELL_PARITY: usize = 8;
const FRAMES_TO_TELL_TEXT: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Format {
    pub baud: u32,
    pub parity: Parity,
    pub inverted: bool,
    data_bits: u64,
    stop_bits: u8,
    /// The Flip refuses a byte with bit 7 set.
    needs_bit_7_low: bool,
}

impl Format {
    pub fn of(config: &Config) -> Format {
        Format {
            baud: config.baud(),
            parity: config.parity(),
            inverted: false,
            data_bits: 8,
            stop_bits: config.spec().uart.map_or(1, |uart| uart.stop_bits),
            needs_bit_7_low: config.spec().uart.is_some_and(|uart| uart.needs_bit_7_low),
        }
    }

    pub fn fix(self) -> Fix {
        match self.data_bits {
            8 => Fix::Format {
                baud: self.baud,
                parity: self.parity,
                inverted: self.inverted,
            },
            _ => Fix::InTheHost,
        }
    }

    /// Whether a module's jumpers can be set to it.
    pub fn is_among(self, uart: Uart) -> bool {
        self.data_bits == 8
            && uart.bauds.contains(&self.baud)
            && uart.parities.contains(&self.parity)
    }

    /// The first stop bit's number, the start bit being 0.
    pub fn stop_index(self) -> u64 {
        1 + self.data_bits + u64::from(self.parity != Parity::None)
    }
}

/// `9600 8N1`
impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parity = self.parity.name()[..1].to_uppercase();
        write!(
            f,
            "{} {}{parity}{}",
            self.baud, self.data_bits, self.stop_bits
        )
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Score {
    good: usize,
    bad: usize,
    /// Good frames that hold printable ASCII or a line end.
    text: usize,
    /// The runs inside frames, and those of one bit, which a multiple of the true rate finds only in noise.
    runs: usize,
    single_bits: usize,
    /// The edges of a last frame that the end has cut off.
    unread: usize,
    /// The least time from one start bit to the next, in bits.
    closest: Option<f64>,
}

impl Score {
    fn share_bad(self) -> f64 {
        self.bad as f64 / (self.good + self.bad).max(1) as f64
    }

    /// Whether chance is an unlikely reason for `format` to fit so well.
    fn is_telling(self, format: Format, expected: Format) -> bool {
        let is_text = self.text == self.good && self.runs >= 3;
        let is_enough = match self.good {
            FRAMES_TO_TELL.. => true,
            0 => false,
            _ if self.unread > 0 => false,
            _ if !BAUDS.contains(&format.baud) || format.data_bits < 8 => false,
            // One frame with a bad bit is as likely noise.
            1 => is_text && (format.baud, format.inverted) != (expected.baud, false),
            _ => is_text || (self.runs >= RUNS_TO_TELL && format.baud != expected.baud),
        };
        is_enough && self.single_bits * 6 > self.runs && self.share_bad() <= 0.15
    }
}

#[derive(Clone, Debug)]
pub(super) struct Recording {
    began_high: bool,
    edges: Vec<Time>,
}

impl Recording {
    pub fn new(high: bool) -> Recording {
        Recording {
            began_high: high,
            edges: Vec::new(),
        }
    }

    pub fn first_edge(&self) -> Option<Time> {
        self.edges.first().copied()
    }

    pub fn is_full(&self) -> bool {
        self.edges.len() == RECORDED_EDGES
    }

    pub fn push(&mut self, edge: Time) {
        self.edges.push(edge);
    }

    /// The format that the edges fit, if they fit it well and `expected` far worse.
    pub fn better_fit(&self, expected: Format, end: Time, sample_period: Time) -> Option<Format> {
        let score = |format| self.score(format, end, sample_period);
        let as_expected = score(expected);
        let is_other = |baud: &u32| baud.abs_diff(expected.baud) > expected.baud / 25;
        let bauds = std::iter::once(expected.baud).chain(BAUDS.into_iter().filter(is_other));
        let bauds = bauds.chain(self.own_baud().filter(is_other));
        let formats = bauds.flat_map(|baud| {
            let with = move |inverted, (data_bits, parity)| Format {
                baud,
                parity,
                inverted,
                data_bits,
                stop_bits: 1,
                needs_bit_7_low: false,
            };
            [false, true]
                .into_iter()
                .flat_map(move |it| SHAPES.map(|shape| with(it, shape)))
        });
        let fits = formats
            .map(|format| (format, score(format)))
            .filter(|&(format, score)| score.is_telling(format, expected));
        // Seven bits with parity always fit 8N1 too, so they win a tie if there are enough of them.
        let rank = |(format, score): &(Format, Score)| {
            let is_seven = format.data_bits == 7 && score.good >= FRAMES_TO_TELL_PARITY;
            let is_odd = score.good < FRAMES_TO_TELL_TEXT && score.text < score.good;
            (score.share_bad(), !is_seven, is_odd)
        };
        let (format, best) = fits.reduce(|a, b| if rank(&b) < rank(&a) { b } else { a })?;
        let key = |it: Format| (it.baud, it.parity, it.inverted, it.data_bits);
        let frame = (format.stop_index() + 1) as f64;
        let has_two_stops = (best.closest).is_some_and(|bits| (bits - frame - 1.0).abs() < 0.4);
        // A fast burst can be over before one frame at the module's rate would be.
        let is_better = as_expected.share_bad() > 3.0 * best.share_bad()
            || (as_expected.good == 0 && format.baud > expected.baud);
        (is_better && key(format) != key(expected)).then_some(Format {
            stop_bits: 1 + u8::from(has_two_stops),
            ..format
        })
    }

    /// Inverted ASCII without gaps has no faults, since bit 7 passes for a stop bit. But it is not text.
    pub fn is_inverted_text(&self, expected: Format, end: Time, sample_period: Time) -> bool {
        let share_text = |inverted| {
            let score = self.score(
                Format {
                    inverted,
                    ..expected
                },
                end,
                sample_period,
            );
            score.text as f64 / (score.good + score.bad).max(FRAMES_TO_TELL_TEXT) as f64
        };
        // Such a line rests low.
        let ends_high = self.began_high == self.edges.len().is_multiple_of(2);
        let last_bits = self.edges.last().map_or(0.0, |&last| {
            span_in(last, end, 1e12 / f64::from(expected.baud))
        });
        let rests_high = ends_high && last_bits > (expected.stop_index() + 1) as f64;
        !rests_high && share_text(true) >= 0.9 && share_text(false) <= 0.7
    }

    /// The rate at which the shortest runs are one bit, to three figures.
    fn own_baud(&self) -> Option<u32> {
        let runs = || {
            self.edges
                .windows(2)
                .map(|it| (it[1] - it[0]).as_ps() as f64)
        };
        let shortest = runs().filter(|&run| run > 0.0).reduce(f64::min)?;
        let singles: Vec<f64> = runs().filter(|&run| run < shortest * 1.4).collect();
        let baud = 1e12 * singles.len() as f64 / singles.iter().sum::<f64>();
        let step = 10f64.powf(baud.log10().floor() - 2.0);
        Some(((baud / step).round() * step) as u32).filter(|&baud| baud >= BAUDS[0])
    }

    pub fn bytes(&self, format: Format, end: Time, sample_period: Time) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.receive(format, end, sample_period, |byte| bytes.push(byte));
        bytes
    }

    fn score(&self, format: Format, end: Time, sample_period: Time) -> Score {
        self.receive(format, end, sample_period, drop)
    }

    /// Receives the edges as a UART would, but a frame is good only if they also fall between bits.
    fn receive(
        &self,
        format: Format,
        end: Time,
        sample_period: Time,
        mut take: impl FnMut(u8),
    ) -> Score {
        let bit = 1e12 / f64::from(format.baud);
        let blur = (sample_period.as_ps() as f64 / bit).min(0.25);
        let is_high_after = |edges: usize| self.began_high ^ format.inverted ^ (edges % 2 == 1);
        let (mut score, mut next, mut last_start) = (Score::default(), 0, None);
        while let Some(&start) = self.edges.get(next) {
            next += 1;
            let bits_to = |time: Time| span_in(start, time, bit);
            if is_high_after(next) {
                continue;
            }
            let is_cut = bits_to(end) < format.stop_index() as f64 + 0.5;
            let (before, first) = (score, next - 1);
            let (mut samples, mut on_grid, mut last_edge) = (0u32, true, 0.0);
            for index in 0..=format.stop_index() {
                while let Some(edge) = (self.edges.get(next).map(|&edge| bits_to(edge)))
                    .filter(|&edge| edge < index as f64 + 0.5)
                {
                    let slack = 0.08 + 0.035 * edge + blur;
                    on_grid &= (edge - edge.round()).abs() <= slack && edge - last_edge > 0.5;
                    score.runs += 1;
                    score.single_bits += usize::from(edge - last_edge < 1.5);
                    (last_edge, next) = (edge, next + 1);
                }
                samples |= u32::from(is_high_after(next)) << index;
                if samples & 1 == 1 {
                    break;
                }
            }
            let byte = (samples >> 1 & ((1 << format.data_bits) - 1)) as u8;
            let is_text = byte.is_ascii_graphic() || byte.is_ascii_whitespace();
            let is_good = on_grid && format.accepts(samples);
            // Many files stop at their last edge. Text has had all its bits by then, as bit 7 is low.
            if is_cut && !(is_good && is_text) {
                return Score {
                    unread: self.edges.len() - first,
                    ..before
                };
            }
            if is_good {
                take(byte);
                score.good += 1;
                score.text += usize::from(is_text);
                let apart = last_start
                    .replace(start)
                    .map(|last| span_in(last, start, bit));
                score.closest = score.closest.into_iter().chain(apart).reduce(f64::min);
            } else {
                score.bad += 1;
            }
        }
        score
    }
}

fn span_in(from: Time, to: Time, bit: f64) -> f64 {
    (to - from).as_ps() as f64 / bit
}

impl Format {
    /// The start bit is the lowest of `samples`.
    fn accepts(self, samples: u32) -> bool {
        let is_framed = samples & 1 == 0 && samples >> self.stop_index() == 1;
        let odd_before_stop = samples.count_ones().is_multiple_of(2);
        is_framed
            && (self.parity == Parity::None || odd_before_stop == (self.parity == Parity::Odd))
            && !(self.needs_bit_7_low && samples >> self.data_bits & 1 == 1)
    }
}
