//! What the user says about a file that does not say it itself.

use super::units::Step;
use super::{Signal, title, volts};
use anyhow::{Context, Result, bail};
use std::str::FromStr;
use vfd_model::Time;

/// What the file's times count.
#[derive(Clone, Copy, Debug)]
pub enum TimeUnit {
    Samples,
    Step(Step),
}

/// How the numbers of a table's bus column are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Radix {
    Binary,
    Octal,
    Decimal,
    Hex,
}

#[derive(Clone, Copy, Debug)]
pub struct Volts(pub(super) f32);

/// `VALUE` for every signal, or `SIGNAL=VALUE`.
#[derive(Clone, Debug)]
pub struct ForSignal<T> {
    pub(super) signal: Option<String>,
    value: T,
}

#[derive(Clone, Debug, Default)]
pub struct Hints {
    pub sample_period: Option<Time>,
    pub time_unit: Option<TimeUnit>,
    pub thresholds: Vec<ForSignal<Volts>>,
    pub radixes: Vec<ForSignal<Radix>>,
}

impl Hints {
    /// The step of a file that counts samples. Its own rate comes first.
    pub(super) fn sample_step(&self, stated: Option<Step>) -> Result<Step> {
        stated
            .or(self.sample_period.and_then(Step::of_period))
            .context(
                "the file counts samples, and does not say how long one is; \
             give the analyser's period, as in --sample-period 10ns",
            )
    }

    /// The step that `--time-unit` asks for.
    pub(super) fn step(&self, sample: Option<Step>) -> Result<Option<Step>> {
        let step = |unit| match unit {
            TimeUnit::Samples => self.sample_step(sample),
            TimeUnit::Step(step) => Ok(step),
        };
        self.time_unit.map(step).transpose()
    }
}

impl<T: Copy> ForSignal<T> {
    pub(super) fn names(&self, signal: &Signal) -> bool {
        (self.signal.as_deref())
            .is_some_and(|it| signal.answers_to(it) || signal.answers_to(title::without_unit(it)))
    }

    /// The last that names the signal, or else the last for all.
    pub(super) fn pick(all: &[Self], signal: &Signal) -> Option<T> {
        let named = all.iter().rfind(|it| it.names(signal));
        Some(named.or(all.iter().rfind(|it| it.signal.is_none()))?.value)
    }
}

impl<T: FromStr<Err = anyhow::Error>> FromStr for ForSignal<T> {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let (signal, value) = match text.rsplit_once('=') {
            Some((signal, value)) => (Some(signal.trim().into()), value),
            None => (None, text),
        };
        let value = value.trim().parse()?;
        Ok(ForSignal { signal, value })
    }
}

impl FromStr for TimeUnit {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<TimeUnit> {
        if matches!(text.to_lowercase().as_str(), "sample" | "samples") {
            return Ok(TimeUnit::Samples);
        }
        let step =
            Step::parse(text).context("write s, ms, us, ns, ps, a time such as 10ns, or samples");
        step.map(TimeUnit::Step)
    }
}

impl FromStr for Radix {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Radix> {
        Ok(match text.to_lowercase().as_str() {
            "bin" | "binary" => Radix::Binary,
            "oct" | "octal" => Radix::Octal,
            "dec" | "decimal" | "unsigned" | "signed" => Radix::Decimal,
            "hex" | "hexadecimal" => Radix::Hex,
            _ => bail!("write hex, decimal, octal or binary"),
        })
    }
}

impl FromStr for Volts {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Volts> {
        let volts = volts::parse(text.as_bytes(), 1.0).filter(|it| it.is_finite());
        volts
            .map(Volts)
            .context("write volts, as in 1.4, 1.4V or 800mV")
    }
}
