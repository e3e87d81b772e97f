//! The comment at the top of a trace, which tells a replay what was simulated.

use crate::setup::{self, Setting};
use std::fmt;
use vfd_model::Config;

const MARK: &str = "vfd-trace";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub module: String,
    pub from_power_up: bool,
    /// Those that differ from the factory's.
    pub settings: Vec<Setting>,
}

impl Label {
    pub fn new(config: &Config, from_power_up: bool) -> Label {
        let settings = setup::chosen(config);
        Label {
            module: config.module().name().into(),
            from_power_up,
            settings,
        }
    }

    /// None for any other comment.
    pub fn parse(comment: &str) -> Option<Label> {
        let mut words = comment.split_whitespace();
        (words.next()? == MARK).then_some(())?;
        let module = words.next()?.into();
        let from_power_up = words.next()? == "from-power-up";
        let pairs = words.filter_map(|word| word.split_once('='));
        Some(Label {
            module,
            from_power_up,
            settings: pairs.map(|(key, it)| (key.into(), it.into())).collect(),
        })
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let start = ["excerpt", "from-power-up"][usize::from(self.from_power_up)];
        write!(f, "{MARK} {} {start}", self.module)?;
        (self.settings.iter()).try_for_each(|(key, value)| write!(f, " {key}={value}"))
    }
}
