//! `vfd font`

use crate::Verdict;
use crate::options::ModuleOptions;
use anstream::print;
use anyhow::{Result, anyhow};
use clap::Args;
use std::path::PathBuf;
use unicode_normalization::UnicodeNormalization;
use vfd_sim::{files, font_chart};

const EXAMPLES: &str = "\
Examples:
  vfd font noritake                            every table, with the stand-ins marked
  vfd font century-160 --png chart.png         the same in dots
  vfd font flip --glyphs 0Ä > mine.txt         start a font file from two of our glyphs
  vfd font flip --font-file mine.txt --png chart.png";

/// Show a module's character chart
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    module: ModuleOptions,
    /// Draw the chart in dots, too
    #[arg(long, value_name = "FILE")]
    png: Option<PathBuf>,
    /// Instead of the chart, print these characters' dots as a font file to edit
    #[arg(long, value_name = "CHARACTERS", allow_hyphen_values = true)]
    glyphs: Option<String>,
}

impl Arguments {
    pub fn run(self) -> Result<Verdict> {
        let config = self.module.config()?;
        let (name, font) = (config.module().name(), config.font());
        let text = match &self.glyphs {
            None => font_chart::text(name, font),
            Some(typed) => font_chart::glyph_blocks(font, typed.nfc()).map_err(|lacking| {
                anyhow!(
                    "{name} has no character {lacking:?} (U+{:04X}); `vfd font {name}` shows those that it has",
                    u32::from(lacking)
                )
            })?,
        };
        if let Some(path) = &self.png {
            files::write(path, font_chart::png(name, font)?)?;
        }
        print!("{text}");
        Ok(true)
    }
}
