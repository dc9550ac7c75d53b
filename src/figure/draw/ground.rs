//! A landscape's filled contours, seen through a set of windows.
//!
//! The contours are opaque, so windows may overlap at will, and their union need never be computed.

use std::sync::Arc;

use contour::ContourBuilder;
use glam::Vec2;

use super::{Colour, Rect, Stroke};
use crate::figure::landscape::{Field, LINE_WIDTH, Shade};

/// Convex polygons, stored end to end.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polygons {
    corners: Vec<Vec2>,
    ends: Vec<usize>,
}

impl Polygons {
    /// All are wound one way, or those that overlap would cancel in a path.
    #[inline]
    pub fn push(&mut self, corners: impl IntoIterator<Item = Vec2>) {
        let first = self.corners.len();
        self.corners.extend(corners);
        let added = &mut self.corners[first..];
        let area: f32 = added.windows(2).map(|pair| (pair[0] - added[0]).perp_dot(pair[1] - added[0])).sum();
        if area < 0.0 {
            added.reverse();
        }
        if area.is_normal() { self.ends.push(self.corners.len()) } else { self.corners.truncate(first) }
    }

    pub fn count(&self) -> usize {
        self.ends.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Vec2]> {
        std::iter::once(&0).chain(&self.ends).zip(&self.ends).map(|(first, end)| &self.corners[*first..*end])
    }
}

/// The colours of the bands, from low ground to high, and of the lines between them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ramp {
    pub stops: &'static [u32],
    pub line: Colour,
}

impl Ramp {
    /// The colour a share `t` of the way up.
    pub fn at(&self, t: f32) -> Colour {
        let along = t.clamp(0.0, 1.0) * (self.stops.len() - 1) as f32;
        let stop = (along as usize).min(self.stops.len() - 2);
        Colour::hex(self.stops[stop]).mixed(Colour::hex(self.stops[stop + 1]), along - stop as f32)
    }

    pub fn of_band(&self, band: f32, field: &Field) -> Colour {
        self.at(if field.levels.is_empty() { 0.3 } else { band / field.levels.len() as f32 })
    }

    /// Turns a pixel's shade into red, green, blue and alpha; all 0 where f is undefined.
    pub fn colouring(&self, field: &Field, tint: Colour) -> impl Fn(Shade) -> [u8; 4] + use<> {
        const COVERS: usize = Shade::WHOLE_LINE as usize + 1;
        let (mut table, line) = ([[[0; 4]; COVERS]; 256], self.line.tinted(tint));
        for (sixteenths, row) in table.iter_mut().enumerate().take(Shade::UNDEFINED.sixteenths.into()) {
            let fill = self.of_band(sixteenths as f32 / 16.0, field).tinted(tint);
            *row = std::array::from_fn(|cover| {
                let [red, green, blue] = fill.mixed(line, line.opacity() * cover as f32 / (COVERS - 1) as f32).rgb;
                [red, green, blue, 255]
            });
        }
        move |shade| table[usize::from(shade.sixteenths)][usize::from(shade.line) % COVERS]
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Ground {
    pub field: Arc<Field>,
    /// Where the whole field lies on the page.
    pub rect: Rect,
    pub ramp: Ramp,
    pub tint: Colour,
    pub windows: Polygons,
}

/// The ground above one level, to be painted over that above the level before.
pub struct Terrace {
    /// To be filled by the even-odd rule.
    pub rings: Vec<Vec<Vec2>>,
    pub fill: Colour,
}

impl Ground {
    pub fn contour_line(&self) -> Stroke {
        Stroke::solid(LINE_WIDTH, self.ramp.line.tinted(self.tint))
    }

    pub fn fill_of(&self, band: usize) -> Colour {
        self.ramp.of_band(band as f32, &self.field).tinted(self.tint)
    }

    /// For the vector formats: one for each band, lowest first.
    pub fn terraces(&self) -> Vec<Terrace> {
        let field = &self.field;
        let (columns, rows) = (field.patch.columns, field.patch.rows);
        let floor = field.values.iter().copied().fold(f64::INFINITY, f64::min);
        let values: Vec<f64> = field.values.iter().map(|value| if value.is_nan() { floor } else { *value }).collect();
        let lines = ContourBuilder::new(columns, rows, true).lines(&values, &field.levels).unwrap_or_default();
        let cell = self.rect.size() / Vec2::new((columns - 1) as f32, (rows - 1) as f32);
        let place = |x: f64, y: f64| {
            Vec2::new(self.rect.min.x + cell.x * (x - 0.5) as f32, self.rect.max.y - cell.y * (y - 0.5) as f32)
        };
        let rings = |line: &contour::Line| -> Vec<Vec<Vec2>> {
            line.geometry().iter().map(|ring| ring.coords().map(|at| place(at.x, at.y)).collect()).collect()
        };
        let outlines = std::iter::once(vec![self.rect.grown(2.0).corners().to_vec()]).chain(lines.iter().map(rings));
        outlines.enumerate().map(|(band, rings)| Terrace { rings, fill: self.fill_of(band) }).collect()
    }
}
