//! A whole run as an animated GIF.

use super::face::Face;
use super::light::{self, LEVELS};
use crate::files;
use anyhow::Result;
use std::path::Path;
use vfd_model::internal::{Probe, Tube};
use vfd_model::{Config, Inputs, Model, Outputs, Picture, Time};

/// Browsers slow down any frame that is shorter.
const FIRST_INTERVAL: Time = Time::from_ms(20);
/// At this many shots, every other one goes and the interval doubles.
const MAX_SHOTS: usize = 1500;
/// With `MAX_SHOTS`, this speeds up a run of more than a minute.
const LONGEST_SHOWING: Time = Time::from_ms(40);
/// The last picture stays for this long before the film repeats.
const CLOSING: Time = Time::from_ms(2000);
const GIF_TICK: Time = Time::from_ms(10);
const MAX_BYTES: usize = 8 << 20;
const DOT_PITCH: usize = 7;
const UNCHANGED: u8 = LEVELS;

/// Films a second module that is given the same inputs, so that the run itself is left alone.
pub struct Film {
    model: Model,
    /// When that module was last powered on.
    epoch: Time,
    interval: Time,
    /// Shot n begins at n intervals, or as soon after as the one before has ended.
    shots: Vec<Picture>,
    /// The shot that is being taken, and the cycle at which the tube counts as off.
    exposure: Option<(Tube, u64)>,
}

impl Film {
    pub fn new(config: &Config) -> Film {
        Film {
            model: Model::new(config.clone()),
            epoch: Time::ZERO,
            interval: FIRST_INTERVAL,
            shots: Vec::new(),
            exposure: None,
        }
    }

    fn run_to(&mut self, time: Time) {
        let last_edge = (time - self.epoch).cycle();
        loop {
            if let Some((tube, give_up)) = &mut self.exposure {
                tube.follow(&mut self.model, last_edge.min(*give_up));
                if !tube.is_finished() && self.model.cycle() < *give_up {
                    break;
                }
                self.develop();
            }
            let due = self.interval * self.shots.len() as u64;
            if due > time {
                break;
            }
            let outputs = self.model.advance_to(due - self.epoch);
            let tube = Tube::new(self.model.config(), self.model.cycle(), outputs);
            // A dark tube takes longer than an interval to tell, and must not put the film behind.
            if self.model.now() + self.epoch >= due + self.interval {
                self.shots.extend(self.shots.last().cloned());
            } else {
                self.exposure = Some((tube, (self.model.now() + Tube::PATIENCE).cycle()));
            }
        }
        self.model.advance_to(time - self.epoch);
    }

    fn develop(&mut self) {
        let exposure = self.exposure.take();
        self.shots
            .extend(exposure.map(|(tube, _)| tube.into_picture()));
        if self.shots.len() > MAX_SHOTS {
            self.shots = self.shots.drain(..).step_by(2).collect();
            self.interval = self.interval * 2;
        }
    }

    /// Ends the film with the run's last picture, and writes it.
    pub fn write(mut self, path: &Path, end: Time, last: &Picture) -> Result<()> {
        self.run_to(end);
        let face = Face::new(self.model.config(), DOT_PITCH);
        let mut stride = 1;
        loop {
            if let Some(bytes) = encode(&face, &self.scenes(stride, last))? {
                return files::write(path, bytes);
            }
            stride *= 2;
        }
    }

    /// Every `stride`th shot, each with the time until the picture changes.
    fn scenes<'a>(&'a self, stride: usize, last: &'a Picture) -> Vec<(&'a Picture, Time)> {
        let showing = self.interval.min(LONGEST_SHOWING);
        let shots = self.shots.chunks(stride);
        let mut scenes: Vec<_> = shots
            .map(|it| (&it[0], showing * it.len() as u64))
            .collect();
        scenes.push((last, CLOSING));
        scenes.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 += next.1;
            }
            same
        });
        scenes
    }
}

impl Probe for Film {
    fn power_on(&mut self, at: Time, config: &Config, _outputs: Outputs) {
        self.run_to(at);
        self.develop();
        (self.model, self.epoch) = (Model::new(config.clone()), at);
    }

    fn reconfigure(&mut self, at: Time, config: &Config) {
        self.run_to(at);
        self.model.set_pace(config.pace());
    }

    fn inputs(&mut self, at: Time, inputs: Inputs, _outputs: Outputs) {
        self.run_to(at);
        self.model.set_inputs(inputs);
    }
}

/// None if it would be too large.
fn encode(face: &Face, scenes: &[(&Picture, Time)]) -> Result<Option<Vec<u8>>> {
    let (width, height) = (face.width.try_into()?, face.height.try_into()?);
    let mut encoder = gif::Encoder::new(Vec::new(), width, height, &light::palette())?;
    encoder.set_repeat(gif::Repeat::Infinite)?;
    let mut shown = vec![UNCHANGED; face.width * face.height];
    for &(picture, time) in scenes {
        let image = face.draw(picture);
        let mut frame = difference(&shown, &image, face.width);
        frame.delay = (time.as_ps() / GIF_TICK.as_ps()).try_into()?;
        encoder.write_frame(&frame)?;
        if encoder.get_ref().len() > MAX_BYTES {
            return Ok(None);
        }
        shown = image;
    }
    Ok(Some(encoder.into_inner()?))
}

/// The smallest frame that turns one image into the other.
fn difference(before: &[u8], after: &[u8], width: usize) -> gif::Frame<'static> {
    let rows = before.chunks(width).zip(after.chunks(width)).enumerate();
    let changed = rows
        .filter(|(_, (old, new))| old != new)
        .filter_map(|(y, (old, new))| {
            let differs = |x: &usize| old[*x] != new[*x];
            Some([(0..width).find(differs)?, y, (0..width).rfind(differs)?, y])
        });
    let [left, top, right, bottom] = changed
        .reduce(|a, b| [a[0].min(b[0]), a[1], a[2].max(b[2]), b[3]])
        .unwrap_or_default();
    let pixels = (top..=bottom).flat_map(|y| y * width + left..=y * width + right);
    let pixel = |at: usize| {
        if before[at] == after[at] {
            UNCHANGED
        } else {
            after[at]
        }
    };
    gif::Frame {
        left: left as u16,
        top: top as u16,
        width: (right + 1 - left) as u16,
        height: (bottom + 1 - top) as u16,
        transparent: Some(UNCHANGED),
        dispose: gif::DisposalMethod::Keep,
        buffer: pixels.map(pixel).collect(),
        ..gif::Frame::default()
    }
}
