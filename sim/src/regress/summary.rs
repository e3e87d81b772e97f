//! The table at the end of the regression.

use super::{Case, Outcome};
use crate::terminal::grouped;
use anstream::println;
use std::collections::HashMap;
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
            tally.failed += u64::from(!outcome.failures.is_empty());
        }
    }

    pub fn passed(&self) -> bool {
        self.total.failed == 0
    }

    pub fn print(&self) {
        let row = |name: &str, [scenarios, random, cycles, rules, failed]: [String; 5]| {
            println!("{name:<12} {scenarios:>9} {random:>7} {cycles:>16} {rules:>21} {failed:>7}");
        };
        row(
            "module",
            [
                "scenarios",
                "random",
                "cycles compared",
                "timing rules checked",
                "failed",
            ]
            .map(String::from),
        );
        let modules = Module::all()
            .iter()
            .filter_map(|module| Some((module.name(), self.modules.get(module.name())?)));
        for (name, it) in modules.chain([("total", &self.total)]) {
            row(
                name,
                [
                    it.scenarios,
                    it.random,
                    it.cycles_compared,
                    it.rules_checked,
                    it.failed,
                ]
                .map(grouped),
            );
        }
        let Tally {
            scenarios,
            random,
            failed,
            ..
        } = self.total;
        println!("{} passed, {failed} failed", scenarios + random - failed);
    }
}
