//! Settings by name, as options, a script's `with` line and the C interface give them.

use crate::{Config, Error, suggestion};

/// A setting's name and value.
pub type Setting = (String, String);

/// Every setting, with its value in `config`.
fn all(config: &Config) -> Vec<Setting> {
    let yes = |flag: bool| if flag { "yes" } else { "no" }.to_owned();
    let all = [
        ("port", config.port().to_string()),
        ("bus", config.bus().to_string()),
        ("baud", config.baud().to_string()),
        ("parity", config.parity().to_string()),
        ("font", config.start_table().to_string()),
        ("pace", config.pace().to_string()),
        ("inputs", config.input_board().to_string()),
        ("dim-limit", config.dim_limit().to_string()),
        ("self-test", yes(config.self_test())),
        ("short-time", yes(config.short_time())),
    ];
    all.map(|(key, value)| (key.into(), value)).into()
}

/// The port, and the settings that differ from the factory's.
pub fn chosen(config: &Config) -> Vec<Setting> {
    let (factory, mut settings) = (all(&config.module().into()), all(config));
    settings.retain(|setting| setting.0 == "port" || !factory.contains(setting));
    settings
}

pub fn apply(config: Config, (key, value): &Setting) -> Result<Config, Error> {
    let number = |_| Error::new(format!("{key} takes a number, not {value:?}"));
    Ok(match key.as_str() {
        "port" => config.with_port(value.parse()?)?,
        "bus" => config.with_bus(value.parse()?)?,
        "baud" => config.with_baud(value.parse().map_err(number)?)?,
        "parity" => config.with_parity(value.parse()?)?,
        "font" => config.with_start_table(value.parse()?)?,
        "pace" => config.with_pace(value.parse()?),
        "inputs" => config.with_input_board(value.parse()?)?,
        "dim-limit" => config.with_dim_limit(value.parse().map_err(number)?)?,
        "self-test" => config.with_self_test(yes_or_no(key, value)?)?,
        "short-time" => config.with_short_time(yes_or_no(key, value)?),
        _ => {
            let keys = Vec::from_iter(all(&config).into_iter().map(|it| it.0));
            let (hint, keys) = (
                suggestion(key, keys.iter().map(String::as_str)),
                keys.join(", "),
            );
            return Err(Error::new(format!(
                "unknown setting {key:?}.{hint} The settings are: {keys}"
            )));
        }
    })
}

pub fn yes_or_no(key: &str, value: &str) -> Result<bool, Error> {
    match value {
        "yes" => Ok(true),
        "no" => Ok(false),
        _ => Err(Error::new(format!("{key} takes yes or no, not {value:?}"))),
    }
}
