//! The face of a tube: where its anodes lie, and the light that they give.
//!
//! The width, height and pitch of a character are the datasheet's. So are the size of a dot and
//! the distance between rows, where it gives them. Otherwise those are guessed, as the marks' shapes are.

use super::light::{self, UNLIT};
use super::shape::{Point, Shape};
use vfd_model::{Config, Glyph, Picture};

/// The share of the dot pitch that is dark.
const GAP: f32 = 0.22;
/// The distance between rows, in character heights.
const ROW_PITCH: f32 = 1.6;
/// How far a dot's halo reaches, in dot pitches, and its light next to the dot.
const HALO_REACH: f32 = 3.0;
const HALO: f32 = 0.05;
const GLASS: f32 = 0.025;
/// The mesh in front of each character catches a little light.
const GRID: f32 = 0.02;

/// One anode's pixels, placed from the corner of its cell.
struct Sprite {
    anode: Glyph,
    pixels: Vec<Pixel>,
}

struct Pixel {
    offset: isize,
    coverage: f32,
    halo: f32,
}

pub struct Face {
    pub width: usize,
    pub height: usize,
    config: Config,
    margin: usize,
    /// From cell to cell, across and down.
    pitch: [usize; 2],
    sprites: Vec<Sprite>,
    unlit: Vec<f32>,
}

impl Face {
    pub fn new(config: &Config, dot_pitch: usize) -> Face {
        let (module, dot_pitch) = (config.module(), dot_pitch as f32);
        let cell = module.spec().cell;
        let columns = Glyph::COLUMNS as f32;
        let guessed_gap = (GAP * dot_pitch).round();
        let (scale, dot) = match cell.dot {
            Some(dot) => {
                let scale = (columns - 1.0) * dot_pitch / (cell.width - dot[0]) as f32;
                (scale, dot.map(|it| it as f32 * scale))
            }
            None => {
                let scale = (columns * dot_pitch - guessed_gap) / cell.width as f32;
                let down = (cell.height as f32 * scale + guessed_gap) / Glyph::ROWS as f32;
                (scale, [dot_pitch, down].map(|it| it - guessed_gap))
            }
        };
        let (height, gap) = (cell.height as f32 * scale, dot_pitch - dot[0]);
        let row_pitch = cell
            .row_pitch
            .map_or(height * ROW_PITCH, |it| it as f32 * scale);
        let pitch = [cell.pitch as f32 * scale, row_pitch].map(|it| it.round() as usize);
        let mut anodes = anodes(
            [dot_pitch, (height - dot[1]) / (Glyph::ROWS - 1) as f32],
            dot,
        );
        anodes.retain(|&(anode, _)| module.anodes().contains(anode));
        let extent = [0, 1].map(|axis| {
            let ends = anodes.iter().map(|(_, shape)| shape.bounds()[1][axis]);
            ends.fold(0.0, f32::max)
        });

        let margin = ((HALO_REACH + 1.5) * dot_pitch) as usize;
        let span = |axis: usize, cells: usize| {
            2 * margin + (cells - 1) * pitch[axis] + extent[axis].ceil() as usize
        };
        let mut face = Face {
            width: span(0, module.columns()),
            height: span(1, module.rows()),
            config: config.clone(),
            margin,
            pitch,
            sprites: Vec::new(),
            unlit: Vec::new(),
        };
        let sprite = |(anode, shape): &(Glyph, Shape)| Sprite {
            anode: *anode,
            pixels: face.pixels(shape, HALO_REACH * dot_pitch),
        };
        face.sprites = anodes.iter().map(sprite).collect();
        let mesh = Shape::rectangle(
            [-gap, -2.0 * gap],
            [extent[0] + 2.0 * gap, extent[1] + 4.0 * gap],
        );
        face.unlit = face.unlit(&mesh);
        face
    }

    /// A palette index for each pixel, row by row.
    pub fn draw(&self, picture: &Picture) -> Vec<u8> {
        let brightness = light::brightness(&self.config, picture);
        let mut image = self.unlit.clone();
        for (row, column, corner) in self.cells() {
            let (glyph, lit) = (picture.cell(row, column), light::of_dot(brightness[column]));
            for sprite in self.sprites.iter().filter(|it| glyph.contains(it.anode)) {
                for pixel in &sprite.pixels {
                    // The neighbours' halos bring the middle of a stroke up to the full light.
                    let own = pixel.coverage * (1.0 - 3.5 * HALO);
                    image[corner.wrapping_add_signed(pixel.offset)] +=
                        (lit - UNLIT) * (own + HALO * pixel.halo);
                }
            }
        }
        image.into_iter().map(light::level).collect()
    }

    /// Each cell's row, column and first pixel.
    fn cells(&self) -> impl Iterator<Item = (usize, usize, usize)> {
        let module = self.config.module();
        (0..module.rows()).flat_map(move |row| {
            let top = (self.margin + row * self.pitch[1]) * self.width + self.margin;
            (0..module.columns()).map(move |column| (row, column, top + column * self.pitch[0]))
        })
    }

    fn pixels(&self, shape: &Shape, reach: f32) -> Vec<Pixel> {
        let [low, high] = shape.bounds();
        let range = |axis: usize| (low[axis] - reach) as isize..=(high[axis] + reach) as isize;
        let pixel = |x: isize, y: isize| {
            let centre = [x as f32 + 0.5, y as f32 + 0.5];
            Pixel {
                offset: y * self.width as isize + x,
                coverage: shape.coverage(centre),
                halo: (1.0 - shape.distance(centre) / reach)
                    .clamp(0.0, 1.0)
                    .powi(3),
            }
        };
        range(1)
            .flat_map(|y| range(0).map(move |x| pixel(x, y)))
            .collect()
    }

    fn unlit(&self, mesh: &Shape) -> Vec<f32> {
        let mut image = vec![GLASS; self.width * self.height];
        let mesh = self.pixels(mesh, 1.0);
        let phosphor = self.sprites.iter().flat_map(|sprite| &sprite.pixels);
        let layers: Vec<(isize, f32)> = (mesh.iter().map(|it| (it, GRID)))
            .chain(phosphor.map(|it| (it, UNLIT - GLASS - GRID)))
            .filter(|(pixel, _)| pixel.coverage > 0.0)
            .map(|(pixel, light)| (pixel.offset, light * pixel.coverage))
            .collect();
        for (_, _, corner) in self.cells() {
            for &(offset, light) in &layers {
                image[corner.wrapping_add_signed(offset)] += light;
            }
        }
        image
    }
}

/// Every anode that a cell may have, for this distance between dots and this size of a dot.
fn anodes([across, down]: Point, size: Point) -> Vec<(Glyph, Shape)> {
    let at = |[column, row]: Point| [column * across, row * down];
    let polygon = |points: &[Point]| Shape(points.iter().copied().map(at).collect());
    let dots = (0..Glyph::ROWS * Glyph::COLUMNS).map(|bit| {
        let place = [bit % Glyph::COLUMNS, bit / Glyph::COLUMNS].map(|it| it as f32);
        (
            Glyph::from_bits(1 << bit),
            Shape::rectangle(at(place), size),
        )
    });
    let bar = [(Glyph::COLUMNS - 1) as f32 * across + size[0], size[1]];
    dots.chain([
        (Glyph::UNDERBAR, Shape::rectangle(at([0.0, 7.5]), bar)),
        (Glyph::PERIOD, Shape::rectangle(at([5.45, 6.0]), size)),
        (
            Glyph::COMMA,
            polygon(&[[5.6, 7.0], [6.25, 7.0], [5.65, 8.0], [5.3, 8.0]]),
        ),
        (
            Glyph::TRIANGLE,
            polygon(&[[1.5, 7.5], [3.3, 7.5], [2.4, 8.7]]),
        ),
    ])
    .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use vfd_model::Module;
    use vfd_model::Rig;
    use vfd_model::{Host, Register};

    fn draw(module: &str, bytes: &[u8]) -> (Face, Vec<u8>) {
        let config = Config::new(module).unwrap();
        let mut host = Host::start(Rig::new(config.clone()));
        bytes.iter().for_each(|&it| host.send(Register::Data, it));
        host.wait_ready();
        let face = Face::new(&config, 9);
        let image = face.draw(&host.rig.picture());
        (face, image)
    }

    fn peak(module: &str, bytes: &[u8]) -> u8 {
        draw(module, bytes).1.into_iter().max().unwrap()
    }

    #[test]
    fn full_brightness_looks_the_same_whatever_the_number_of_grids() {
        for module in ["flip", "century-160", "noritake"] {
            assert!(peak(module, b"H") > light::level(0.9), "{module}");
        }
    }

    #[test]
    fn each_luminance_is_darker_than_the_next_and_well_above_unlit() {
        let peaks = [0x00, 0x40, 0x80, 0xC0].map(|it| peak("samsung", &[0x1B, b'L', it, b'H']));
        assert!(peaks.is_sorted_by(|a, b| a < b), "{peaks:?}");
        assert!(peaks[0] > 4 * light::level(UNLIT), "{peaks:?}");
    }

    #[test]
    fn a_character_has_the_datasheets_proportions() {
        // The Flip's are 8.2 mm wide and 15.1 mm high, 12.7 mm apart.
        let (face, image) = draw("flip", b"\x0EHH");
        let lit = || (0..image.len()).filter(|&it| image[it] > light::level(0.55));
        let span = |place: &dyn Fn(usize) -> usize| {
            (lit().map(place).max().unwrap() + 1 - lit().map(place).min().unwrap()) as f64
        };
        let ratio = span(&|it| it % face.width) / span(&|it| it / face.width);
        assert!(
            (ratio / ((12.7 + 8.2) / 15.1) - 1.0).abs() < 0.03,
            "{ratio}"
        );
    }

    #[test]
    fn a_noritake_is_drawn_to_its_section_5() {
        // Dots of 0.4 x 0.5 mm, 0.65 mm apart, in characters 4.6 x 7.0 mm apart. Here a millimetre is 20 pixels.
        let face = Face::new(&Config::new("noritake").unwrap(), 13);
        let area: f32 = face.sprites[0].pixels.iter().map(|it| it.coverage).sum();
        assert_eq!(face.pitch, [92, 140]);
        assert!((area - 8.0 * 10.0).abs() < 2.0, "{area}");
    }

    #[test]
    fn a_tube_has_a_sprite_for_each_of_its_anodes_and_no_other() {
        for module in Module::all() {
            let face = Face::new(&module.into(), 6);
            let drawn = face
                .sprites
                .iter()
                .fold(Glyph::BLANK, |all, it| all | it.anode);
            assert_eq!(drawn, module.anodes(), "{}", module.name());
        }
    }
}
