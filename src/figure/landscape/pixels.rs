//! A field's filled contours as pixels.

use glam::Vec2;
use wide::f32x4;

use super::Field;

/// Pixels are shaded this many at a time.
const LANES: usize = 4;
/// The square of a slope between such values still fits an f32.
const LARGEST_SCALED: f64 = 1e12;

/// Where a pixel lies among the contours.
#[derive(Clone, Copy)]
pub struct Shade {
    /// Its band, in sixteenths, which smooth the edge between two.
    pub sixteenths: u8,
    /// How much of it a contour line covers, up to `WHOLE_LINE`.
    pub line: u8,
}

impl Shade {
    pub const UNDEFINED: Self = Self { sixteenths: u8::MAX, line: 0 };
    pub const WHOLE_LINE: u8 = 15;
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
        let scaled = |value: &f64| ((value - lowest) / unit).clamp(-LARGEST_SCALED, LARGEST_SCALED) as f32;
        let values: Vec<f32> = self.values.iter().map(scaled).collect();
        let levels: Vec<f32> = [f32::MIN].into_iter().chain(self.levels.iter().map(scaled)).chain([f32::MAX]).collect();

        let (columns, rows) = (self.patch.columns, self.patch.rows);
        let cells_per_pixel = Vec2::new((columns - 1) as f32 / width as f32, (rows - 1) as f32 / height as f32);
        let locate = |at: f32, nodes: usize| {
            let node = (at as usize).min(nodes - 2);
            (node, at - node as f32)
        };
        let across: Vec<(usize, f32)> =
            (0..width.next_multiple_of(LANES)).map(|x| locate((x as f32 + 0.5) * cells_per_pixel.x, columns)).collect();
        // For each column of nodes, at the height of the row in hand: its value, and its rise in a pixel.
        let mut blend = vec![[0.0; 2]; columns];
        for (y, line) in pixels.chunks_exact_mut(width).enumerate() {
            let (row, up) = locate(((height - y) as f32 - 0.5) * cells_per_pixel.y, rows);
            for (column, blended) in blend.iter_mut().enumerate() {
                let (below, above) = (values[row * columns + column], values[(row + 1) * columns + column]);
                *blended = [below + up * (above - below), (above - below) * cells_per_pixel.y];
            }
            let pairs = blend.as_flattened();
            for (pixels, places) in line.chunks_mut(LANES).zip(across.as_chunks::<LANES>().0) {
                let sides = |(column, _): (usize, f32)| f32x4::from(&pairs[2 * column..][..4]);
                let [left, left_rise, right, right_rise] =
                    f32x4::transpose([sides(places[0]), sides(places[1]), sides(places[2]), sides(places[3])]);
                let share = f32x4::from([places[0].1, places[1].1, places[2].1, places[3].1]);
                let (run, rise) = ((right - left) * cells_per_pixel.x, left_rise + share * (right_rise - left_rise));
                let found = shade(left + share * (right - left), (run * run + rise * rise).sqrt(), &levels, line_width);
                pixels.iter_mut().zip(found).for_each(|(pixel, shade)| *pixel = shade);
            }
        }
        pixels
    }
}

/// Without a branch, since where contours crowd none could be foreseen. `slope` is the change of the value in a pixel.
#[inline(always)]
fn shade(value: f32x4, slope: f32x4, levels: &[f32], line_width: f32) -> [Shade; LANES] {
    let passed = |level: &f32| value.simd_ge(f32x4::splat(*level)) & f32x4::ONE;
    let band = levels[1..levels.len() - 1].iter().fold(f32x4::ZERO, |band, level| band + passed(level));
    let index = band.fast_trunc_int().to_array();
    let level = |above: usize| f32x4::from(std::array::from_fn(|lane| levels[index[lane] as usize + above]));
    let (down, up) = (value - level(0), level(1) - value);
    let (distance, reach) = (down.fast_min(up) / slope, f32x4::splat(0.5 * line_width.max(1.0) + 0.5));
    let is_near = distance.simd_lt(reach);
    let spill = is_near & (f32x4::HALF - distance).fast_max(f32x4::ZERO);
    let smooth = (band + down.simd_lt(up).select(-spill, spill)) * 16.0 + 0.5;
    let undefined = f32x4::splat(Shade::UNDEFINED.sixteenths.into());
    let sixteenths = value.is_nan().select(undefined, smooth).fast_trunc_int().to_array();
    let cover = is_near & ((reach - distance).fast_min(f32x4::ONE) * line_width.min(1.0));
    let line = (cover * f32::from(Shade::WHOLE_LINE) + 0.5).fast_trunc_int().to_array();
    std::array::from_fn(|lane| Shade { sixteenths: sixteenths[lane] as u8, line: line[lane] as u8 })
}
