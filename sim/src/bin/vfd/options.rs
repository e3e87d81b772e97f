//! The options that several subcommands share.

use anyhow::{Result, anyhow};
use clap::Args;
use std::path::PathBuf;
use vfd_model::{Config, Pace};
use vfd_sim::files::{self, MIB};
use vfd_sim::setup::{self, Setting};
use vfd_sim::tube_file;

const MAX_FONT_BYTES: u64 = MIB;

/// A module, and the files that change its core.
#[derive(Args, Clone)]
pub struct ModuleOptions {
    /// A name from `vfd modules`, or the maker's part number
    pub module: String,
    /// Glyphs and code maps that replace the built-in ones
    #[arg(long, value_name = "FILE")]
    font_file: Option<PathBuf>,
    /// A real tube's grids, its wiring to the driver chain and its scan times (docs/tubes.md)
    #[arg(long, value_name = "FILE")]
    tube: Option<PathBuf>,
}

impl ModuleOptions {
    /// With the factory's jumpers.
    pub fn config(&self) -> Result<Config> {
        let mut config = Config::new(&self.module)?;
        if let Some(path) = &self.font_file {
            let overridden = config.with_font_overrides(&files::read_text(path, MAX_FONT_BYTES)?);
            config = overridden
                .map_err(|error| anyhow!("{}:{}: {error}", files::name_of(path), error.line()))?;
        }
        if let Some(path) = &self.tube {
            let wiring = tube_file::read(path, config.module())?;
            config = config.with_wiring(wiring);
        }
        Ok(config)
    }
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Settings (the defaults are the factory's jumpers)")]
pub struct SettingOptions {
    /// The port that the host uses: parallel or serial
    #[arg(long)]
    port: Option<String>,
    /// Century: intel, motorola, lcd or lcd-converter
    #[arg(long)]
    bus: Option<String>,
    /// The serial input's rate
    #[arg(long, value_name = "N")]
    baud: Option<String>,
    /// Samsung, Noritake: none, even or odd
    #[arg(long)]
    parity: Option<String>,
    /// Samsung, Noritake: start in table ct0 or ct1
    #[arg(long, value_name = "TABLE")]
    font: Option<String>,
    /// How long commands take: datasheet or fast
    #[arg(long)]
    pace: Option<String>,
    /// Vorne: direct or schmitt
    #[arg(long, value_name = "BOARD")]
    inputs: Option<String>,
    /// Century: the dimming control, 0 (brightest) to 7
    #[arg(long, value_name = "LEVEL")]
    dim_limit: Option<String>,
    /// Century: fit the self-test jumper
    #[arg(long)]
    self_test: bool,
    /// Run blinking, the bell, self-tests and the screen saver 1000 times faster
    #[arg(long)]
    short_time: bool,
}

impl SettingOptions {
    /// Those that were given.
    pub fn given(&self) -> Vec<Setting> {
        let yes = |flag: bool| flag.then(|| "yes".to_owned());
        let all = [
            ("port", self.port.clone()),
            ("bus", self.bus.clone()),
            ("baud", self.baud.clone()),
            ("parity", self.parity.clone()),
            ("font", self.font.clone()),
            ("pace", self.pace.clone()),
            ("inputs", self.inputs.clone()),
            ("dim-limit", self.dim_limit.clone()),
            ("self-test", yes(self.self_test)),
            ("short-time", yes(self.short_time)),
        ];
        all.into_iter()
            .filter_map(|(key, value)| Some((key.to_owned(), value?)))
            .collect()
    }

    /// A board's pace is fast unless it is chosen: that is the safest for a host that never polls.
    pub fn apply_for_board(&self, config: Config) -> Result<Config> {
        self.apply(config.with_pace(Pace::Fast), &[])
    }

    /// Applies them, and those of `defaults` that they leave open.
    pub fn apply(&self, config: Config, defaults: &[Setting]) -> Result<Config> {
        let given = self.given();
        let open = defaults
            .iter()
            .filter(|(key, _)| given.iter().all(|(other, _)| other != key));
        Ok(open.chain(&given).try_fold(config, setup::apply)?)
    }
}
