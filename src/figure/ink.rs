//! A field's filled contours, as pixels or as outlines.

use contour::ContourBuilder;
use glam::Vec2;

use super::field::{Field, LINE_OPACITY, LINE_WIDTH};
use super::plane::Viewport;
use super::shape::{Colour, Ink, Stroke};

impl Field {
    /// The opacity of the ink at each pixel, row by row from the top, with lines `line_width` pixels wide.
    pub fn raster(&self, width: usize, height: usize, line_width: f32) -> Vec<u8> {
        let mut pixels = vec![0; width * height];
        let (Some(&lowest), Some(&highest)) = (self.levels.first(), self.levels.last()) else { return pixels };
        // Scaled so that f32 is enough, whatever the size of f.
        let unit = if highest > lowest { highest - lowest } else { lowest.abs().max(f64::MIN_POSITIVE) };
        let scaled = |value: &f64| ((value - lowest) / unit).clamp(-1e12, 1e12) as f32;
        let values: Vec<f32> = self.values.iter().map(scaled).collect();
        let levels: Vec<f32> = [f32::MIN].into_iter().chain(self.levels.iter().map(scaled)).chain([f32::MAX]).collect();
        let opacities: Vec<f32> = (0..levels.len()).map(|band| 255.0 * Self::opacity_above(band)).collect();

        let (columns, rows) = (self.patch.columns, self.patch.rows);
        let cells_per_pixel = Vec2::new((columns - 1) as f32 / width as f32, (rows - 1) as f32 / height as f32);
        let locate = |at: f32, nodes: usize| {
            let node = (at as usize).min(nodes - 2);
            (node, at - node as f32)
        };
        let across: Vec<(usize, f32)> =
            (0..width).map(|x| locate((x as f32 + 0.5) * cells_per_pixel.x, columns)).collect();
        let (reach, line_strength) = (0.5 * line_width.max(1.0) + 0.5, LINE_OPACITY * line_width.min(1.0));
        let mut blend = vec![[0.0; 2]; columns];
        for (y, line) in pixels.chunks_exact_mut(width).enumerate() {
            let (row, up) = locate(((height - y) as f32 - 0.5) * cells_per_pixel.y, rows);
            for (column, blended) in blend.iter_mut().enumerate() {
                let (below, above) = (values[row * columns + column], values[(row + 1) * columns + column]);
                *blended = [below + up * (above - below), (above - below) * cells_per_pixel.y];
            }
            let mut band = 0;
            let span = self.span_in_disc(f64::from(row as f32 + up), width);
            for (pixel, &(column, right)) in line[span.clone()].iter_mut().zip(&across[span]) {
                let ([left_value, left_rise], [right_value, right_rise]) = (blend[column], blend[column + 1]);
                let value = left_value + right * (right_value - left_value);
                if value.is_nan() {
                    continue;
                }
                while value < levels[band] {
                    band -= 1;
                }
                while value >= levels[band + 1] {
                    band += 1;
                }
                let gradient = Vec2::new(
                    (right_value - left_value) * cells_per_pixel.x,
                    left_rise + right * (right_rise - left_rise),
                );
                let to_level = (value - levels[band]).min(levels[band + 1] - value);
                let mut opacity = opacities[band];
                if to_level * to_level < reach * reach * gradient.length_squared() {
                    opacity += (255.0 - opacity) * line_strength * (reach - to_level / gradient.length()).min(1.0);
                }
                *pixel = opacity as u8;
            }
        }
        pixels
    }

    fn span_in_disc(&self, row: f64, width: usize) -> std::ops::Range<usize> {
        let Some(disc) = self.disc else { return 0..width };
        let half_chord = (disc.half.x.powi(2) - (self.patch.node(0.0, row).y - disc.centre.y).powi(2)).max(0.0).sqrt();
        let across = self.patch.window.range(0);
        let pixel = |x: f64| (((x - across.lo) / across.width() * width as f64).round() as usize).min(width);
        pixel(disc.centre.x - half_chord)..pixel(disc.centre.x + half_chord)
    }
}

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
