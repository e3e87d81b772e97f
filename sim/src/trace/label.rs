//! The comment at the top of a trace, which tells a replay what was simulated.

use crate::setup::Setting;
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
        let factory = settings(&Config::from(config.module()));
        let mut settings = settings(config);
        settings.retain(|setting| setting.0 == "port" || !factory.contains(setting));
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

fn settings(config: &Config) -> Vec<Setting> {
    let jumpers = config.jumpers();
    let yes = |flag: bool| if flag { "yes" } else { "no" }.to_owned();
    [
        ("port", config.port().to_string()),
        ("bus", config.bus().to_string()),
        ("baud", config.baud().to_string()),
        ("parity", config.parity().to_string()),
        ("font", format!("ct{}", u8::from(jumpers.font))),
        ("pace", config.pace().to_string()),
        ("inputs", config.input_board().to_string()),
        ("dim-limit", jumpers.dim.to_string()),
        ("self-test", yes(jumpers.self_test)),
        ("short-time", yes(jumpers.short_time)),
    ]
    .map(|(key, value)| (key.into(), value))
    .into()
}
