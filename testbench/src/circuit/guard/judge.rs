//! Holds the results of each run against what the run expects.

use super::bench::Probes;
use super::runs::{FILAMENT_OHMS, FILAMENT_VOLTS, Load, Run, cycles};
use crate::circuit::report::{Range, Report, seconds};
use crate::circuit::waves::{LOGIC_LEVEL, Waves};
use anyhow::Result;
use std::collections::BTreeMap;
use vfd_rtl::board::circuit::GUARD_TIME;
use vfd_spec::cycles::FILAMENT_PERIOD;
use vfd_spec::wiring::Wiring;

/// A grid counts as lit above the highest cut-off bias.
const LIT_VOLTS: f64 = 10.0;
/// Under this, the host has no supply either, and need not be held.
const HOST_VOLTS: f64 = 4.0;
/// The most that a filament switch may carry: for a moment as the core saturates, and for long.
const PEAK_AMPS: f64 = 1.0;
const STEADY_AMPS: f64 = 0.8;
/// The least that counts as conducting.
const CONDUCTING_AMPS: f64 = 0.1;
/// The share by which the filament's voltage may be off.
const FILAMENT_TOLERANCE: f64 = 0.1;
/// If every trigger counts, the guard trips equally long after the last one, to within this.
const TIMEOUT_SPREAD: f64 = 30e-6;

/// Something that the guard must end: its name, the times at which it holds, and its time limit.
type Hazard = (&'static str, Vec<f64>, f64);

#[derive(Default)]
pub struct Judge {
    report: Report,
    /// How long each hazard outlasted a failure.
    lasted: BTreeMap<&'static str, (Range, f64)>,
    timeout: Range,
    peak_amps: Range,
    steady_amps: Range,
    filament: Range,
}

impl Judge {
    pub fn run(&mut self, run: &Run, waves: &Waves, probes: &Probes) -> Result<()> {
        for (what, times, limit) in hazards(run, waves, probes)? {
            if let Some(early) = times.first().filter(|&&time| time < run.off_until) {
                self.fail(
                    run,
                    format!("{what} at {}, before the FPGA runs", ms(*early)),
                );
            }
            let Some(failure) = run.fails else { continue };
            let lasted = times.last().map_or(0.0, |last| (last - failure).max(0.0));
            self.lasted
                .entry(what)
                .or_insert((Range::default(), limit))
                .0
                .add(lasted);
            if times.first().is_none_or(|&first| first > failure) {
                self.fail(
                    run,
                    format!("it never came to be that {what}, so the run shows nothing"),
                );
            } else if failure + lasted >= run.end {
                self.fail(run, format!("{what} to the end, {} later", ms(lasted)));
            } else if lasted > limit {
                self.fail(run, format!("{what} after {}", ms(lasted)));
            }
        }
        for current in &probes.currents {
            let current = waves.get(current)?;
            // By then a stopped clock has saturated the core, and the guard has not yet tripped.
            let (peak, steady) = (
                current.peak(),
                current.at(run.halts + seconds(GUARD_TIME) / 4.0),
            );
            self.peak_amps.add(peak);
            self.steady_amps.add(steady);
            if peak > PEAK_AMPS || steady > STEADY_AMPS {
                self.fail(
                    run,
                    format!("a filament switch carries {steady:.1} A, and {peak:.1} A at its peak"),
                );
            }
        }
        if let Some((from, to)) = run.running {
            self.scan(run, waves, probes, from, to)?;
            self.filament(run, waves, probes, from, to)?;
        }
        if run.clock_stops {
            let latch = waves.get(&probes.latch)?.crossings(LOGIC_LEVEL);
            let trip = waves
                .get(&probes.busy)?
                .during(run.halts, run.end)
                .crossings(LOGIC_LEVEL);
            // The pin starts low, so every other crossing is a rise.
            let rises = latch.iter().step_by(2).next_back();
            self.timeout.add(
                rises
                    .zip(trip.first())
                    .map_or(f64::INFINITY, |(last, trip)| trip - last),
            );
        }
        Ok(())
    }

    fn fail(&mut self, run: &Run, why: String) {
        self.report.fail(format!("{}: {why}", run.name));
    }

    /// The host is never held, and the grids follow the FPGA's blanking.
    fn scan(
        &mut self,
        run: &Run,
        waves: &Waves,
        probes: &Probes,
        from: f64,
        to: f64,
    ) -> Result<()> {
        let (busy, hold) = (waves.get(&probes.busy)?, waves.get(&probes.hold)?);
        if busy.during(from, to).peak() > 0.8 || hold.during(from, to).points().any(|it| it.1 < 2.4)
        {
            self.fail(run, "the guard trips in normal running".into());
        }
        let blanks = run.load == Load::Drivers;
        for grid in &probes.grids {
            for (time, level) in waves.get(grid)?.during(from, to).points() {
                let phase = (time - run.starts) % cycles(run.slot);
                let since = |start: f64| phase > start + 1e-6;
                let blanking = cycles(Wiring::MIN_BLANK_CYCLES);
                let wrong = match level > LIT_VOLTS {
                    true => blanks && since(0.0) && phase < blanking,
                    false => !blanks || since(blanking),
                };
                if wrong {
                    self.fail(run, "a grid does not follow the scan".into());
                }
            }
        }
        Ok(())
    }

    fn filament(
        &mut self,
        run: &Run,
        waves: &Waves,
        probes: &Probes,
        from: f64,
        to: f64,
    ) -> Result<()> {
        let (Some(across), [a, b]) = (&probes.filament, &probes.currents[..]) else {
            return Ok(());
        };
        let (a, b) = (
            waves.get(a)?.during(from, to),
            waves.get(b)?.during(from, to),
        );
        if a.points()
            .zip(b.points())
            .any(|(a, b)| a.1.min(b.1) > CONDUCTING_AMPS)
        {
            self.fail(run, "both filament switches conduct".into());
        }
        if run.filament_ohms == FILAMENT_OHMS {
            let rms = waves
                .get(across)?
                .during(to - cycles(5 * FILAMENT_PERIOD), to)
                .rms();
            self.filament.add(rms);
            if (rms / FILAMENT_VOLTS - 1.0).abs() > FILAMENT_TOLERANCE {
                self.fail(run, format!("the filament gets {rms:.1} V"));
            }
        }
        Ok(())
    }

    pub fn finish(self, runs: usize) -> Report {
        let mut report = self.report;
        report.figure("runs", runs);
        for (what, (lasted, limit)) in self.lasted {
            let figures = format!("{} (limit: {})", ms(lasted.most), ms(limit));
            report.figure(&format!("{what} for at most"), figures);
        }
        let timeout = format!("{} to {}", ms(self.timeout.least), ms(self.timeout.most));
        if self.timeout.most == f64::INFINITY {
            report.fail("a stopped clock does not trip the guard".into());
        } else if self.timeout.most - self.timeout.least > TIMEOUT_SPREAD {
            report.fail(format!(
                "the one-shot misses triggers: it trips {timeout} after the last"
            ));
        }
        report.figure("from the last latch pulse to the trip", timeout);
        if self.filament.most.is_finite() {
            let Range { least, most } = self.filament;
            report.figure("the filament gets", format!("{least:.2} to {most:.2} V"));
            let (steady, peak) = (self.steady_amps.most, self.peak_amps.most);
            report.figure(
                "a switch that stays on carries",
                format!("{steady:.2} A, after a peak of {peak:.2} A"),
            );
        }
        report
    }
}

fn hazards(run: &Run, waves: &Waves, probes: &Probes) -> Result<[Hazard; 3]> {
    let grids: Vec<_> = probes
        .grids
        .iter()
        .map(|grid| (grid.clone(), LIT_VOLTS))
        .collect();
    let any_above = |probes: &[(String, f64)]| {
        let mut times = Vec::new();
        for (name, level) in probes {
            times.extend(
                waves
                    .get(name)?
                    .points()
                    .filter(|it| it.1 > *level)
                    .map(|it| it.0),
            );
        }
        times.sort_by(f64::total_cmp);
        anyhow::Ok(times)
    };
    let (busy, hold) = (waves.get(&probes.busy)?, waves.get(&probes.hold)?);
    let lines = waves
        .get(&probes.rail)?
        .points()
        .zip(busy.points().zip(hold.points()));
    let free =
        lines.filter(|(rail, (busy, hold))| rail.1 > HOST_VOLTS && (busy.1 < 2.4 || hold.1 > 0.8));
    let guard = seconds(GUARD_TIME);
    Ok([
        (
            "the tube is lit",
            any_above(&grids)?,
            run.load.dark_within(),
        ),
        ("a switch is on", any_above(&probes.switches)?, guard),
        (
            "the host is free to write",
            free.map(|(rail, _)| rail.0).collect(),
            guard,
        ),
    ])
}

fn ms(time: f64) -> String {
    format!("{:.2} ms", time * 1e3)
}
