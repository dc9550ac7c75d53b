//! A field's filled contours as pixels.

use glam::Vec2;

use super::field::{Field, LINE_OPACITY};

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
