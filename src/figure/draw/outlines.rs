//! A landscape's filled contours as outlines, for the vector formats.

use contour::ContourBuilder;
use glam::Vec2;

use super::{Colour, Ink, Stroke, Viewport};
use crate::figure::landscape::{Field, LINE_OPACITY, LINE_WIDTH};

/// The ground between two levels. Bands do not overlap, since a pile of faint fills would change
/// hue through rounding.
pub struct Band {
    /// To be filled by the even-odd rule, within the ink's boundary.
    pub rings: Vec<Vec<Vec2>>,
    pub fill: Colour,
    /// Half as strong as a contour line, since each line borders two bands.
    pub edge: Stroke,
}

impl Ink {
    pub fn bands(&self, colour: Colour) -> Vec<Band> {
        let outlines = self.outlines();
        let band = |level: usize| Band {
            rings: outlines[level..].iter().take(2).flatten().cloned().collect(),
            fill: colour.faded(Field::opacity_above(level + 1)),
            edge: Stroke::solid(LINE_WIDTH, colour.faded(0.55 * LINE_OPACITY)),
        };
        (0..outlines.len()).map(band).filter(|band| !band.rings.is_empty()).collect()
    }

    /// For each level, the closed outlines of the ground above it.
    fn outlines(&self) -> Vec<Vec<Vec<Vec2>>> {
        let field = &self.field;
        let (columns, rows) = (field.patch.columns, field.patch.rows);
        let floor = field.values.iter().copied().fold(f64::INFINITY, f64::min);
        let values: Vec<f64> = field.values.iter().map(|value| if value.is_nan() { floor } else { *value }).collect();
        let lines = ContourBuilder::new(columns, rows, true).lines(&values, &field.levels).unwrap_or_default();
        let cell = self.rect.size() / Vec2::new((columns - 1) as f32, (rows - 1) as f32);
        let place = |x: f64, y: f64| {
            Vec2::new(self.rect.min.x + cell.x * (x - 0.5) as f32, self.rect.max.y - cell.y * (y - 0.5) as f32)
        };
        let rings = |line: &contour::Line| {
            line.geometry().iter().map(|ring| ring.coords().map(|at| place(at.x, at.y)).collect()).collect()
        };
        lines.iter().map(rings).collect()
    }

    /// The convex polygon to which the bands must be clipped.
    pub fn boundary(&self) -> Vec<Vec2> {
        let viewport = Viewport { rect: self.rect, camera: self.field.patch.window };
        let part = self
            .field
            .disc
            .map_or(self.rect.corners().to_vec(), |disc| viewport.clipped_circle(disc.centre, disc.half.x));
        if part.is_empty() { vec![self.rect.min; 3] } else { part }
    }
}
