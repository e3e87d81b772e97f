//! The table at the end of the regression.

use super::{Case, Outcome};
use crate::wording::grouped;
use std::collections::HashMap;
use std::fmt;
use vfd_model::Module;

#[derive(Clone, Copy, Default)]
struct Tally {
    scenarios: u64,
    random: u64,
    cycles_compared: u64,
    rules_checked: u64,
    failed: u64,
}

#[derive(Default)]
pub struct Summary {
    modules: HashMap<&'static str, Tally>,
    total: Tally,
}

impl Summary {
    pub fn add(&mut self, case: &Case, outcome: &Outcome) {
        for tally in [
            self.modules.entry(case.config.module().name()).or_default(),
            &mut self.total,
        ] {
            tally.scenarios += u64::from(case.seed.is_none());
            tally.random += u64::from(case.seed.is_some());
            tally.cycles_compared += outcome.cycles_compared;
            tally.rules_checked += outcome.rules_checked;
            tally.failed += u64::from(outcome.failure.is_some());
        }
    }

    pub fn passed(&self) -> bool {
        self.total.failed == 0
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "module           scenarios  random  cycles compared  timing rules checked  failed"
        )?;
        let names = Module::all().iter().map(Module::name);
        let modules = names.filter_map(|name| Some((name, self.modules.get(name)?)));
        for (name, it) in modules.chain([("total", &self.total)]) {
            let [scenarios, random, cycles, rules, failed] = [
                it.scenarios,
                it.random,
                it.cycles_compared,
                it.rules_checked,
                it.failed,
            ]
            .map(grouped);
            writeln!(
                f,
                "{name:<16} {scenarios:>9} {random:>7} {cycles:>16} {rules:>21} {failed:>7}"
            )?;
        }
        let (cases, failed) = (self.total.scenarios + self.total.random, self.total.failed);
        writeln!(f, "{} passed, {failed} failed", cases - failed)
    }
}
