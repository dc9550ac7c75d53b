//! A field's filled contours as pixels.

use glam::Vec2;

use super::Field;

/// Where a pixel lies among the contours.
#[derive(Clone, Copy)]
pub struct Shade {
    /// Its band, in sixteenths, which smooth the edge between two.
    pub sixteenths: u8,
    /// How much of it a contour line covers.
    pub line: u8,
}

impl Shade {
    pub const UNDEFINED: Self = Self { sixteenths: u8::MAX, line: 0 };
}

impl Field {
    /// Row by row from the top, with lines `line_width` pixels wide.
    pub fn shades(&self, width: usize, height: usize, line_width: f32) -> Vec<Shade> {
        let mut pixels = vec![Shade::UNDEFINED; width * height];
        // Scaled so that f32 is enough, whatever the size of f.
        let (lowest, unit) = match self.levels[..] {
            [] => (0.0, 1.0),
            [only] => (only, self.range.width()),
            [lowest, .., highest] => (lowest, highest - lowest),
        };
        let scaled = |value: &f64| ((value - lowest) / unit).clamp(-1e12, 1e12) as f32;
        let values: Vec<f32> = self.values.iter().map(scaled).collect();
        let levels: Vec<f32> = [f32::MIN].into_iter().chain(self.levels.iter().map(scaled)).chain([f32::MAX]).collect();

        let (columns, rows) = (self.patch.columns, self.patch.rows);
        let cells_per_pixel = Vec2::new((columns - 1) as f32 / width as f32, (rows - 1) as f32 / height as f32);
        let locate = |at: f32, nodes: usize| {
            let node = (at as usize).min(nodes - 2);
            (node, at - node as f32)
        };
        let across: Vec<(usize, f32)> =
            (0..width).map(|x| locate((x as f32 + 0.5) * cells_per_pixel.x, columns)).collect();
        let (reach, line_strength) = (0.5 * line_width.max(1.0) + 0.5, 255.0 * line_width.min(1.0));
        let mut blend = vec![[0.0; 2]; columns];
        for (y, line) in pixels.chunks_exact_mut(width).enumerate() {
            let (row, up) = locate(((height - y) as f32 - 0.5) * cells_per_pixel.y, rows);
            for (column, blended) in blend.iter_mut().enumerate() {
                let (below, above) = (values[row * columns + column], values[(row + 1) * columns + column]);
                *blended = [below + up * (above - below), (above - below) * cells_per_pixel.y];
            }
            let mut band = 0;
            for (pixel, &(column, right)) in line.iter_mut().zip(&across) {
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
                let (down, up) = (value - levels[band], levels[band + 1] - value);
                *pixel = Shade { sixteenths: 16 * band as u8, line: 0 };
                if down.min(up).powi(2) < reach * reach * gradient.length_squared() {
                    let distance = down.min(up) / gradient.length();
                    let spill = (16.0 * (0.5 - distance)) as u8;
                    pixel.sixteenths =
                        if down < up { pixel.sixteenths.saturating_sub(spill) } else { pixel.sixteenths + spill };
                    pixel.line = (line_strength * (reach - distance).min(1.0)) as u8;
                }
            }
        }
        pixels
    }
}
