//! All that a simulated run can leave behind, whoever its host was.

use crate::terminal;
use crate::trace_options::TraceOptions;
use anyhow::Result;
use clap::Args;
use std::path::PathBuf;
use vfd_model::{Config, Rig};
use vfd_sim::capture::listing::Listing;
use vfd_sim::files;
use vfd_sim::instruments::Instruments;
use vfd_sim::picture::{self, Film};
use vfd_sim::report::Report;
use vfd_sim::report::page::{self, Tape};
use vfd_sim::script::limits::Burden;

#[derive(Args)]
pub struct Outputs {
    /// Draw the tube as it looks at the end
    #[arg(long, value_name = "FILE")]
    png: Option<PathBuf>,
    /// Film the whole run, in simulated time
    #[arg(long, value_name = "FILE")]
    gif: Option<PathBuf>,
    /// Write the report as one page, with the waveform round each finding
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Print one JSON object, and nothing else
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    trace: TraceOptions,
}

impl Outputs {
    /// How much they slow a run down.
    pub fn burden(&self) -> Burden {
        let mut burden = self.trace.burden();
        burden.is_recorded |= self.gif.is_some() || self.html.is_some();
        burden
    }

    /// The probes that the run's rig needs. This refuses an output that would destroy a file.
    pub fn instruments(&self, config: &Config) -> Result<Instruments> {
        files::reserve_all([
            ("--png", &self.png),
            ("--gif", &self.gif),
            ("--html", &self.html),
        ])?;
        Ok(Instruments {
            listing: self.html.as_ref().map(|_| Listing::of_run()),
            tape: self.html.as_ref().map(|_| Tape::new()).transpose()?,
            film: self.gif.as_ref().map(|_| Film::new(config)),
            trace: self.trace.create(config)?,
            ..Instruments::default()
        })
    }

    /// Whether standard output is kept for the JSON object.
    pub fn is_json(&self) -> bool {
        self.json
    }

    /// Writes the files and prints the report. The rig's checker must have been finished.
    pub fn finish(&self, rig: &mut Rig<Instruments>, mut report: Report) -> Result<()> {
        let end = rig.now();
        report.command = terminal::command_line();
        if let Some(path) = &self.png {
            picture::write_png(path, &report.config, &report.picture)?;
        }
        if let Some((path, film)) = self.gif.as_ref().zip(rig.probe.film.take()) {
            let _spinner = terminal::spinner("drawing");
            film.write(path, end, &report.picture)?;
        }
        if let Some(trace) = rig.probe.trace.take() {
            trace.finish(end)?;
        }
        if let Some(listing) = &mut rig.probe.listing {
            report.listing = listing.finish()?;
        }
        if let Some((path, tape)) = self.html.as_ref().zip(rig.probe.tape.take()) {
            files::write(path, page::html(&report, tape)?)?;
        }
        if self.json {
            anstream::println!("{}", report.json()?);
        } else {
            terminal::show(&report);
        }
        Ok(())
    }
}
