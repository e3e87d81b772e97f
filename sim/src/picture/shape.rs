//! The outlines of anodes, in pixels.

pub type Point = [f32; 2];

/// A convex polygon, clockwise on the screen.
pub struct Shape(pub Vec<Point>);

impl Shape {
    pub fn rectangle([left, top]: Point, [width, height]: Point) -> Shape {
        let (right, bottom) = (left + width, top + height);
        Shape(vec![
            [left, top],
            [right, top],
            [right, bottom],
            [left, bottom],
        ])
    }

    /// The top left and bottom right corners of the box around it.
    pub fn bounds(&self) -> [Point; 2] {
        [f32::min, f32::max].map(|pick| {
            [0, 1].map(|axis| self.0.iter().map(|it| it[axis]).fold(self.0[0][axis], pick))
        })
    }

    /// How far a point is from the outline; negative inside.
    pub fn distance(&self, [x, y]: Point) -> f32 {
        let (mut nearest, mut inside) = (f32::MAX, true);
        for (from, to) in self.0.iter().zip(self.0.iter().cycle().skip(1)) {
            let (edge_x, edge_y) = (to[0] - from[0], to[1] - from[1]);
            let (x, y) = (x - from[0], y - from[1]);
            let along = (x * edge_x + y * edge_y) / (edge_x * edge_x + edge_y * edge_y);
            let along = along.clamp(0.0, 1.0);
            nearest = nearest.min((x - along * edge_x).hypot(y - along * edge_y));
            inside &= edge_x * y >= edge_y * x;
        }
        if inside { -nearest } else { nearest }
    }

    /// The share of the pixel around a point that it covers.
    pub fn coverage(&self, point: Point) -> f32 {
        (0.5 - self.distance(point)).clamp(0.0, 1.0)
    }
}
