//! The tube as it looks, drawn from what its pins did: as a PNG, a GIF, or characters.

mod face;
mod film;
mod light;
mod shape;
pub mod text;

pub use film::Film;
pub use light::brightness;

use crate::files;
use anyhow::Result;
use face::Face;
use std::path::Path;
use vfd_model::{Config, Picture};

/// Pixels from one dot to the next along a row.
const DOT_PITCH: usize = 9;

pub fn write_png(path: &Path, config: &Config, picture: &Picture) -> Result<()> {
    files::write(path, png(config, picture)?)
}

pub(crate) fn png(config: &Config, picture: &Picture) -> Result<Vec<u8>> {
    let face = Face::new(config, DOT_PITCH);
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, face.width as u32, face.height as u32);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(light::palette());
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&face.draw(picture))?;
    writer.finish()?;
    Ok(bytes)
}
