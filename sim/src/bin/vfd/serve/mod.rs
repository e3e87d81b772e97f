//! `vfd serve`

mod screen;
mod server;
mod signals;
mod view;

pub use signals::Signals;
pub use view::{Scene, View};

use crate::Verdict;
use crate::options::{ModuleOptions, SettingOptions};

use anyhow::{Result, ensure};
use clap::Args;
use std::io::{IsTerminal, stdout};
use std::path::PathBuf;
use vfd_model::{Config, Port};

const EXAMPLES: &str = "\
Examples:
  vfd serve noritake --link /tmp/vfd           then, elsewhere: printf Hello > /tmp/vfd
  vfd serve samsung --baud 9600 --parity none --link /tmp/vfd
  vfd serve flip --link /tmp/vfd --json > screen.json

It runs until SIGINT (Ctrl-C), SIGTERM or SIGHUP, and first plays all that clients have written.";

/// Be a display on a pseudo-terminal, and show the tube live
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    module: ModuleOptions,
    /// Give the pseudo-terminal this stable name, as a symbolic link
    #[arg(long, value_name = "PATH")]
    link: Option<PathBuf>,
    /// Print one JSON object at the end, and nothing else
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    settings: SettingOptions,
}

impl Arguments {
    pub fn run(self) -> Result<Verdict> {
        let config = self.config()?;
        let was_terminal = stdout().is_terminal();
        let (mut report, seen) = server::serve(config, self.link.as_deref(), self.json)?;
        let verdict = report.violations.is_empty();
        let hung_up = was_terminal && !stdout().is_terminal();
        match (hung_up, self.json) {
            (true, _) => {}
            (false, true) => anstream::println!("{}", report.json()?),
            (false, false) => {
                report.forget(&seen);
                crate::terminal::show(&report);
            }
        }
        Ok(verdict)
    }

    fn config(&self) -> Result<Config> {
        let config = self.module.config()?;
        let name = config.module().name();
        ensure!(
            config.spec().uart.is_some(),
            "{name} has no UART, so it cannot be on a pseudo-terminal; `vfd run {name} --bytes FILE` plays bytes to it"
        );
        let serial = [("port".into(), Port::Serial.to_string())];
        let bus = self.settings.apply(config.clone(), &[])?.bus();
        ensure!(
            !bus.is_lcd(),
            "{name} has no serial port on bus {bus}; leave --bus out, or use `vfd run`"
        );
        let config = self.settings.apply(config, &serial)?;
        ensure!(
            config.port() == Port::Serial,
            "a pseudo-terminal is a serial port; leave --port out, or use `vfd run {name} --port parallel`"
        );
        Ok(config)
    }
}
