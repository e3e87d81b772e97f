//! What a check measured, and what it found wrong.

use vfd_rtl::board::circuit::Span;
use vfd_spec::Time;

/// One fault can fail in hundreds of ways.
const FAILURES_SHOWN: usize = 12;

#[derive(Default)]
pub struct Report {
    pub figures: Vec<String>,
    pub failures: Vec<String>,
}

impl Report {
    pub fn figure(&mut self, what: &str, value: impl std::fmt::Display) {
        self.figures.push(format!("{what:<44} {value}"));
    }

    pub fn fail(&mut self, why: String) {
        if !self.failures.contains(&why) {
            self.failures.push(why);
        }
    }

    /// Notes a measured delay, and fails if it is outside the stated one.
    pub fn delay(&mut self, what: &str, measured: Range, stated: Span) {
        self.within(
            what,
            measured,
            Range::of([stated.least, stated.most].map(seconds)),
        );
    }

    pub fn within(&mut self, what: &str, measured: Range, stated: Range) {
        let figures = format!("{} (stated: {})", measured.in_ns(), stated.in_ns());
        if !stated.contains(measured.least) || !stated.contains(measured.most) {
            self.fail(format!("{what} {figures}"));
        }
        self.figure(what, figures);
    }

    /// Prints it, and says whether it passed.
    pub fn print(&self, title: &str) -> bool {
        let passed = self.failures.is_empty();
        println!("{title}: {}", if passed { "passed" } else { "FAILED" });
        for line in &self.figures {
            println!("  {line}");
        }
        for line in self.failures.iter().take(FAILURES_SHOWN) {
            println!("  FAILED: {line}");
        }
        if self.failures.len() > FAILURES_SHOWN {
            println!("  and {} more", self.failures.len() - FAILURES_SHOWN);
        }
        passed
    }
}

pub fn seconds(time: Time) -> f64 {
    time.as_ps() as f64 * 1e-12
}

/// The least and most of some measurements. With none, it lies within no limit.
#[derive(Clone, Copy)]
pub struct Range {
    pub least: f64,
    pub most: f64,
}

impl Default for Range {
    fn default() -> Range {
        Range {
            least: f64::INFINITY,
            most: f64::NEG_INFINITY,
        }
    }
}

impl Range {
    pub fn of(values: impl IntoIterator<Item = f64>) -> Range {
        let mut range = Range::default();
        values.into_iter().for_each(|value| range.add(value));
        range
    }

    pub fn add(&mut self, value: f64) {
        self.least = self.least.min(value);
        self.most = self.most.max(value);
    }

    pub fn contains(self, value: f64) -> bool {
        (self.least..=self.most).contains(&value)
    }

    pub fn in_ns(self) -> String {
        format!("{:.2} to {:.2} ns", self.least * 1e9, self.most * 1e9)
    }
}
