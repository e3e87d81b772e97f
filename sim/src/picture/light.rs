//! From duty to light, and from light to colour.

use vfd_model::{Config, Picture};

pub type Rgb = [u8; 3];

/// Levels of light in an image. The palette's last index is left for a GIF's transparency.
pub const LEVELS: u8 = 127;
/// The light of phosphor that is off, on a scale from black (0) to the middle of a fully lit dot (1).
pub const UNLIT: f32 = 0.1;
/// The light of the faintest dot that is on at all.
const DIMMEST: f32 = 0.2;
/// The eye's response: an eighth of the duty looks a good third as bright.
const GAMMA: f64 = 2.0;

/// Dark glass, grey phosphor, and the blue-green of zinc oxide, which pales as it gets brighter.
const RAMP: [(f32, Rgb); 6] = [
    (0.0, [2, 4, 6]),
    (UNLIT, [13, 31, 33]),
    (0.3, [10, 84, 80]),
    (0.6, [22, 176, 156]),
    (0.85, [64, 240, 208]),
    (1.0, [150, 255, 232]),
];

pub fn colour(light: f32) -> Rgb {
    let light = light.clamp(0.0, 1.0);
    let above = RAMP.iter().position(|&(at, _)| at >= light);
    let above = above.unwrap_or(RAMP.len() - 1).max(1);
    let ((from, low), (to, high)) = (RAMP[above - 1], RAMP[above]);
    let mix = (light - from) / (to - from);
    std::array::from_fn(|it| (f32::from(low[it]) * (1.0 - mix) + f32::from(high[it]) * mix) as u8)
}

pub fn level(light: f32) -> u8 {
    (light.clamp(0.0, 1.0) * f32::from(LEVELS - 1) + 0.5) as u8
}

pub fn palette() -> Vec<u8> {
    (0..=LEVELS)
        .flat_map(|level| colour(f32::from(level) / f32::from(LEVELS - 1)))
        .collect()
}

/// Per column, the measured duty as a share of the most that this tube's scan can give it.
///
/// A tube with more grids has less duty and is built to be as bright. A Vorne that scans fewer
/// digits than it has goes above 1.
pub fn brightness(config: &Config, picture: &Picture) -> Vec<f64> {
    let wiring = config.wiring();
    let frame = f64::from(wiring.slot_cycles) * wiring.grids as f64;
    let full = f64::from(wiring.on_cycles(1, 1)) / frame;
    picture.duty().iter().map(|duty| duty / full).collect()
}

/// The light of a lit dot at this [`brightness`].
pub fn of_dot(brightness: f64) -> f32 {
    DIMMEST + (1.0 - DIMMEST) * brightness.min(1.0).powf(GAMMA.recip()) as f32
}
