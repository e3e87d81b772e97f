//! The C interface that `vfd.h` declares. Pointers are handled in `exports` and `pointers` alone.

mod display;
#[allow(unsafe_code)]
mod exports;
mod model;
#[allow(unsafe_code)]
mod pointers;
mod screen;
mod status;

use status::{Failure, Status};
use vfd_model::{Config, Time};
use vfd_spec::setup::{self, Setting};

/// Short of the 213 days at which simulated time ends.
const LATEST: Time = Time::from_ms(200 * 24 * 3_600_000);

fn in_time(time: Time) -> Result<Time, Failure> {
    if time > LATEST {
        return Err(Status::BadValue.because("simulated time ends 200 days after power-on"));
    }
    Ok(time)
}

/// Words of the form `name=value`, in either case.
fn settings(text: &str) -> Result<Vec<Setting>, Failure> {
    let setting = |word: &str| match word.to_lowercase().split_once('=') {
        Some((name, value)) => Ok((name.into(), value.into())),
        None => Err(Status::BadName.because(format!("the setting {word:?} is not name=value"))),
    };
    text.split_whitespace().map(setting).collect()
}

fn config(module: &str, settings: &[Setting]) -> Result<Config, Failure> {
    Ok(settings
        .iter()
        .try_fold(Config::new(module)?, setup::apply)?)
}
