//! The results of a simulation, from ngspice's binary raw file.

use anyhow::{Context, Result};

/// The level at which logic is timed.
pub const LOGIC_LEVEL: f64 = 1.5;

pub struct Waves {
    names: Vec<String>,
    /// A column for each name. The first is the time.
    columns: Vec<Vec<f64>>,
}

impl Waves {
    pub fn parse(raw: &[u8]) -> Result<Waves> {
        const MARK: &[u8] = b"Binary:\n";
        let mark = raw.windows(MARK.len()).position(|it| it == MARK);
        let (head, body) = raw.split_at(mark.context("ngspice wrote no results")?);
        let head = String::from_utf8_lossy(head);
        let (_, variables) = head
            .split_once("\nVariables:\n")
            .context("ngspice saved nothing")?;
        let names = variables
            .lines()
            .filter_map(|it| it.split_whitespace().nth(1));
        let names: Vec<String> = names.map(str::to_owned).collect();
        let mut columns = vec![Vec::new(); names.len()];
        for (index, &bytes) in body[MARK.len()..].as_chunks().0.iter().enumerate() {
            columns[index % names.len()].push(f64::from_ne_bytes(bytes));
        }
        Ok(Waves { names, columns })
    }

    pub fn end(&self) -> f64 {
        self.columns[0].last().copied().unwrap_or(0.0)
    }

    pub fn get(&self, name: &str) -> Result<Wave<'_>> {
        let index = self.names.iter().position(|it| it == name);
        Ok(Wave {
            times: &self.columns[0],
            values: &self.columns[index.with_context(|| format!("ngspice saved no {name}"))?],
        })
    }
}

#[derive(Clone, Copy)]
pub struct Wave<'a> {
    times: &'a [f64],
    values: &'a [f64],
}

impl<'a> Wave<'a> {
    pub fn during(self, from: f64, to: f64) -> Wave<'a> {
        let [from, to] = [from, to].map(|time| self.times.partition_point(|&it| it < time));
        Wave {
            times: &self.times[from..to],
            values: &self.values[from..to],
        }
    }

    /// Each time, with its value.
    pub fn points(self) -> impl Iterator<Item = (f64, f64)> + 'a {
        self.times.iter().copied().zip(self.values.iter().copied())
    }

    /// The last value before a time.
    pub fn at(self, time: f64) -> f64 {
        self.values[self
            .times
            .partition_point(|&it| it < time)
            .saturating_sub(1)]
    }

    pub fn peak(self) -> f64 {
        self.values
            .iter()
            .copied()
            .fold(f64::NEG_INFINITY, f64::max)
    }

    /// The times at which it crosses a level, either way.
    pub fn crossings(self, level: f64) -> Vec<f64> {
        self.lines()
            .filter(|((_, before), (_, after))| (*before > level) != (*after > level))
            .map(|((from, before), (to, after))| {
                from + (to - from) * (level - before) / (after - before)
            })
            .collect()
    }

    pub fn rms(self) -> f64 {
        let (mut area, mut time) = (0.0, 0.0);
        for ((from, before), (to, after)) in self.lines() {
            area += (to - from) * (before * before + after * after) / 2.0;
            time += to - from;
        }
        (area / time).sqrt()
    }

    fn lines(self) -> impl Iterator<Item = ((f64, f64), (f64, f64))> + 'a {
        self.points().zip(self.points().skip(1))
    }
}
