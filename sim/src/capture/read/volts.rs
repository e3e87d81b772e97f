//! From a scope's volts to levels: a first reading finds the two levels, and later ones slice.

use super::{number, text};

/// Where TTL inputs switch. It serves for a signal that shows only one level.
const TTL_THRESHOLD: f32 = 1.4;
const TTL_HYSTERESIS: f32 = 0.1;
/// To either side of the threshold, as a part of the swing.
const HYSTERESIS: f32 = 0.1;
/// An RS-232 driver gives at least this either way.
const RS_232: f32 = 3.0;
/// From -3 V to +15 V. Beyond that, the numbers are millivolts or counts with a small offset.
const RS_232_IMBALANCE: f32 = 5.0;
/// Levels this far apart are two, however noisy.
const CLEAR_SWING: f32 = 1.5;
/// So are these if they are clean, as 3.3 V is through a 10:1 probe that the scope takes for 1:1.
const LEAST_SWING: f32 = 0.3;
/// Noise that is cut in two has halves less than this many of their spreads apart.
const CLEAN_SPREADS: f32 = 6.0;
/// Scopes write 9.9e37 for a value off the screen.
const OFF_SCREEN: f32 = 1e30;

/// A bin is a 64th of an octave: the top bits of a float.
const BIN_SHIFT: u32 = 17;
const FIRST_BIN: u32 = (1f32 / 256.0).to_bits() >> BIN_SHIFT;
const BINS_A_SIGN: usize = 24 * 64;

/// The volts in one of this unit.
pub fn unit(name: &str) -> Option<f32> {
    let name = name.to_lowercase();
    Some(
        match name
            .trim_start_matches("unit:")
            .trim_end_matches("dc")
            .trim()
        {
            "v" | "volt" | "volts" => 1.0,
            "mv" | "millivolt" | "millivolts" => 1e-3,
            "uv" | "µv" | "μv" => 1e-6,
            _ => return None,
        },
    )
}

/// A number of `scale` volts, or one with a unit of its own.
pub fn parse(cell: &[u8], scale: f32) -> Option<f32> {
    if let Some(plain) = str::from_utf8(cell)
        .ok()
        .and_then(|it| it.parse::<f32>().ok())
    {
        return Some(plain * scale);
    }
    let cell = text::decode(cell).replace('−', "-");
    match number::split_unit(&cell) {
        (sign @ ("" | "+" | "-"), "∞") => format!("{sign}inf").parse().ok(),
        (count, name) => {
            let scale = if name.is_empty() { scale } else { unit(name)? };
            Some(count.replace(',', ".").parse::<f32>().ok()? * scale)
        }
    }
}

/// How often each voltage occurs, with one value for each bin.
pub struct Histogram(Vec<(f32, u64)>);

impl Histogram {
    pub fn new() -> Histogram {
        Histogram(vec![(0.0, 0); 2 * BINS_A_SIGN])
    }

    fn add(&mut self, volts: f32) {
        if volts.abs() < OFF_SCREEN {
            let size = (volts.abs().to_bits() >> BIN_SHIFT).saturating_sub(FIRST_BIN) as usize;
            let bin = match size.min(BINS_A_SIGN - 1) {
                size if volts < 0.0 => BINS_A_SIGN - 1 - size,
                size => BINS_A_SIGN + size,
            };
            self.0[bin] = (volts, self.0[bin].1 + 1);
        }
    }

    /// The low and the high level, which are the same if the signal does not move.
    fn levels(mut self) -> (f32, f32) {
        self.0.retain(|it| it.1 > 0);
        let bins = &self.0[..];
        let (Some(least), Some(most)) = (bins.first(), bins.last()) else {
            return (0.0, 0.0);
        };
        // The first cut ignores a spike. The second finds a short burst in a long, noisy rest.
        let halfway = bins.partition_point(|it| it.0 < (least.0 + most.0) / 2.0);
        let two_levels = |cut| {
            let (lows, highs) = bins.split_at(cut);
            let (low, high) = (median(lows)?, median(highs)?);
            let noise = spread(lows, low).max(spread(highs, high));
            let needed = (CLEAN_SPREADS * noise).clamp(LEAST_SWING, CLEAR_SWING);
            (high - low >= needed).then_some((low, high))
        };
        let only = median(bins).unwrap_or(0.0);
        let cuts = [otsu(bins), halfway];
        cuts.into_iter()
            .find_map(two_levels)
            .unwrap_or((only, only))
    }
}

/// Otsu's method: the cut that leaves the most variance between its two sides.
fn otsu(bins: &[(f32, u64)]) -> usize {
    let add = |(sum, count): (f64, f64), bin: &(f32, u64)| {
        (sum + f64::from(bin.0) * bin.1 as f64, count + bin.1 as f64)
    };
    let all = bins.iter().fold((0.0, 0.0), add);
    let (mut below, mut best) = ((0.0, 0.0), (0, 0.0));
    for cut in 1..bins.len() {
        below = add(below, &bins[cut - 1]);
        let above = (all.0 - below.0, all.1 - below.1);
        let variance = below.1 * above.1 * (above.0 / above.1 - below.0 / below.1).powi(2);
        if variance > best.1 {
            best = (cut, variance);
        }
    }
    best.0
}

fn median(bins: &[(f32, u64)]) -> Option<f32> {
    let mut left = bins.iter().map(|it| it.1).sum::<u64>().div_ceil(2);
    let is_middle = |bin: &&(f32, u64)| {
        left = left.saturating_sub(bin.1);
        left == 0
    };
    bins.iter().find(is_middle).map(|it| it.0)
}

/// The median distance from `level`.
fn spread(bins: &[(f32, u64)], level: f32) -> f32 {
    let mut distances: Vec<_> = bins.iter().map(|it| ((it.0 - level).abs(), it.1)).collect();
    distances.sort_by(|a, b| a.0.total_cmp(&b.0));
    median(&distances).unwrap_or(0.0)
}

/// A comparator with hysteresis.
#[derive(Clone, Copy, Debug)]
pub struct Slicer {
    low: f32,
    high: f32,
    threshold: f32,
    hysteresis: f32,
    is_given: bool,
    is_above: Option<bool>,
}

impl Slicer {
    pub fn new(histogram: Histogram, given: Option<f32>) -> Slicer {
        let (low, high) = histogram.levels();
        let (found, hysteresis) = match high > low {
            true => ((low + high) / 2.0, (high - low) * HYSTERESIS),
            false => (TTL_THRESHOLD, TTL_HYSTERESIS),
        };
        let threshold = given.unwrap_or(found);
        // A threshold close to a level must still be crossed.
        let room = (threshold - low).abs().min((high - threshold).abs()) / 2.0;
        Slicer {
            low,
            high,
            threshold,
            hysteresis: hysteresis.min(room),
            is_given: given.is_some(),
            is_above: None,
        }
    }

    fn is_rs_232(&self) -> bool {
        let is_balanced = (RS_232..=-self.low * RS_232_IMBALANCE).contains(&self.high);
        self.low <= -RS_232 && (is_balanced || self.high == self.low)
    }

    /// The new level, if it changes.
    fn slice(&mut self, volts: f32) -> Option<bool> {
        let is_above = match self.is_above {
            _ if volts.is_nan() => return None,
            None => volts > self.threshold,
            Some(true) => volts >= self.threshold - self.hysteresis,
            Some(false) => volts > self.threshold + self.hysteresis,
        };
        (self.is_above.replace(is_above) != Some(is_above)).then(|| is_above != self.is_rs_232())
    }

    pub fn note(&self, name: &str) -> String {
        let [low, high, threshold, hysteresis] =
            [self.low, self.high, self.threshold, self.hysteresis]
                .map(|it| format!("{} V", (it * 100.0).round() / 100.0 + 0.0));
        let levels = match self.high > self.low {
            true => format!("moves between {low} and {high}"),
            false => format!("stays near {low}"),
        };
        let choice = ["; --threshold sets another", ", as --threshold says"];
        let mut note = format!(
            "{name:?} {levels}, and is read with a threshold of {threshold} and a hysteresis of \
             {hysteresis} each way{}",
            choice[usize::from(self.is_given)]
        );
        if self.is_rs_232() {
            note += ". These are RS-232 levels, so the negative one is taken for a 1; \
                     --map 'PIN=!SIGNAL' takes it for a 0";
        }
        note
    }
}

/// What becomes of a net's volts in one reading.
pub enum Meter {
    Measuring(Histogram),
    Slicing(Slicer),
}

impl Meter {
    /// The new level, if there is one.
    pub fn take(&mut self, volts: f32) -> Option<bool> {
        match self {
            Meter::Measuring(histogram) => {
                histogram.add(volts);
                None
            }
            Meter::Slicing(slicer) => slicer.slice(volts),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Of so many samples at each level, with even noise of this size.
    fn levels(runs: &[(f32, usize)], noise: f32) -> (f32, f32) {
        let (mut histogram, mut rng) = (Histogram::new(), fastrand::Rng::with_seed(1));
        for &(level, count) in runs {
            (0..count).for_each(|_| histogram.add(level + noise * (2.0 * rng.f32() - 1.0)));
        }
        let (low, high) = histogram.levels();
        let tenths = |volts: f32| (volts * 10.0).round() / 10.0;
        (tenths(low), tenths(high))
    }

    #[test]
    fn the_levels_are_found_past_spikes_noise_and_long_rests() {
        let spiked = [(0.0, 300), (3.3, 300), (14.0, 2), (9.9e37, 5)];
        assert_eq!(levels(&spiked, 0.02), (0.0, 3.3));
        assert_eq!(levels(&[(0.0, 20), (3.0, 400_000)], 0.05), (0.0, 3.0));
        assert_eq!(levels(&[(0.0, 300), (0.5, 300)], 0.02), (0.0, 0.5));
        assert_eq!(levels(&[(0.0, 9000)], 0.6), (0.0, 0.0));
    }
}
