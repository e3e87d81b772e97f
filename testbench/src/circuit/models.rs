//! The SPICE models in `circuit/models/`.

use anyhow::Result;
use std::path::Path;

#[derive(Clone)]
pub struct Models {
    pub text: String,
}

impl Models {
    pub fn read(folder: &Path) -> Result<Models> {
        let mut text = String::new();
        for name in ["logic.cir", "guard.cir", "discrete.cir", "outside.cir"] {
            text += &std::fs::read_to_string(folder.join(name))?.replace("\n+", "");
        }
        Ok(Models { text })
    }

    /// The names of a device's pins, from pin 1 on.
    pub fn pins(&self, device: &str) -> Option<Vec<&str>> {
        let start = format!(".subckt {device} ");
        let line = self.text.lines().find_map(|it| it.strip_prefix(&start))?;
        let words = line.split_whitespace();
        Some(words.filter(|word| !word.contains('=')).collect())
    }
}
