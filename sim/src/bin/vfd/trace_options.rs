//! `--vcd` and its companions.

use anyhow::{Result, ensure};
use clap::Args;
use std::path::PathBuf;
use vfd_model::{Config, Time};
use vfd_sim::files;
use vfd_sim::script::limits::Burden;
use vfd_sim::script::parse_time;
use vfd_sim::trace::{Options, Scan, Trace};

#[derive(Args)]
#[command(next_help_heading = "Trace")]
pub struct TraceOptions {
    /// Write the pins, commands and text as VCD, with a GTKWave save file beside it
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,
    /// Start the trace this long after power-on, as in 500ms
    #[arg(long, value_name = "TIME", requires = "vcd", value_parser = parse_time)]
    vcd_from: Option<Time>,
    /// End the trace this long after power-on
    #[arg(long, value_name = "TIME", requires = "vcd", value_parser = parse_time)]
    vcd_to: Option<Time>,
    /// How much of the tube's scan pins to write
    #[arg(long, value_name = "WHEN", requires = "vcd", default_value = "brief")]
    vcd_scan: Scan,
    /// Write one-bit wires only, which is all that sigrok reads
    #[arg(long, requires = "vcd")]
    vcd_plain: bool,
}

impl TraceOptions {
    pub fn burden(&self) -> Burden {
        let window = (
            self.vcd_from.unwrap_or_default(),
            self.vcd_to.unwrap_or(Time::MAX),
        );
        Burden {
            scan_trace: (self.vcd_scan == Scan::All).then_some(window),
            is_recorded: self.vcd.is_some(),
            ..Burden::default()
        }
    }

    pub fn create(&self, config: &Config) -> Result<Option<Trace>> {
        let whole = Options::whole_run(self.vcd_scan);
        let options = Options {
            from: self.vcd_from.unwrap_or(whole.from),
            to: self.vcd_to.unwrap_or(whole.to),
            plain: self.vcd_plain,
            decoded: !self.vcd_plain,
            ..whole
        };
        ensure!(
            options.from < options.to,
            "--vcd-to must be later than --vcd-from"
        );
        let Some(path) = &self.vcd else {
            return Ok(None);
        };
        files::reserve("--vcd", path)?;
        Trace::create(path, config, options).map(Some)
    }
}
