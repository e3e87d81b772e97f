//! Settings by name, as options and a script's `with` line give them.

use anyhow::{Context, Result, bail};
use vfd_model::{Config, suggestion};

const KEYS: [&str; 10] = [
    "port",
    "bus",
    "baud",
    "parity",
    "font",
    "pace",
    "inputs",
    "dim-limit",
    "self-test",
    "short-time",
];

/// A setting's name and value.
pub type Setting = (String, String);

pub fn apply(config: Config, (key, value): &Setting) -> Result<Config> {
    let number = || format!("{key} takes a number, not {value:?}");
    Ok(match key.as_str() {
        "port" => config.with_port(value.parse()?)?,
        "bus" => config.with_bus(value.parse()?)?,
        "baud" => config.with_baud(value.parse().ok().with_context(number)?)?,
        "parity" => config.with_parity(value.parse()?)?,
        "font" => config.with_start_table(value.parse()?)?,
        "pace" => config.with_pace(value.parse()?),
        "inputs" => config.with_input_board(value.parse()?)?,
        "dim-limit" => config.with_dim_limit(value.parse().ok().with_context(number)?)?,
        "self-test" => config.with_self_test(yes_or_no(key, value)?)?,
        "short-time" => config.with_short_time(yes_or_no(key, value)?),
        _ => bail!(
            "unknown setting {key:?}.{} The settings are: {}",
            suggestion(key, KEYS),
            KEYS.join(", ")
        ),
    })
}

pub fn yes_or_no(key: &str, value: &str) -> Result<bool> {
    match value {
        "yes" => Ok(true),
        "no" => Ok(false),
        _ => bail!("{key} takes yes or no, not {value:?}"),
    }
}
