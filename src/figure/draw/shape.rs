//! The plain shapes that a figure is made of, in page units with y downward.

use super::Ground;
use glam::Vec2;

/// Not premultiplied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour {
    pub rgb: [u8; 3],
    pub alpha: u8,
}

impl Colour {
    pub const WHITE: Self = Self::hex(0xffffff);

    pub const fn hex(rgb: u32) -> Self {
        Self { rgb: [(rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8], alpha: 255 }
    }

    pub fn faded(self, opacity: f32) -> Self {
        Self { alpha: (f32::from(self.alpha) * opacity).round() as u8, ..self }
    }

    pub fn mixed(self, other: Self, t: f32) -> Self {
        let mix = |a: u8, b: u8| (f32::from(a) + t * (f32::from(b) - f32::from(a))).round() as u8;
        Self {
            rgb: std::array::from_fn(|channel| mix(self.rgb[channel], other.rgb[channel])),
            alpha: mix(self.alpha, other.alpha),
        }
    }

    /// As seen through glass of the colour `tint`.
    pub fn tinted(self, tint: Self) -> Self {
        let through =
            |channel: usize| ((u16::from(self.rgb[channel]) * u16::from(tint.rgb[channel]) + 127) / 255) as u8;
        Self { rgb: std::array::from_fn(through), ..self }
    }

    pub fn opacity(self) -> f32 {
        f32::from(self.alpha) / 255.0
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stroke {
    pub width: f32,
    pub colour: Colour,
    /// The length of a dash and of a gap; 0 for a solid line.
    pub dash: f32,
}

impl Stroke {
    pub fn solid(width: f32, colour: Colour) -> Self {
        Self { width, colour, dash: 0.0 }
    }

    pub fn dashed(self, dash: f32) -> Self {
        Self { dash, ..self }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    pub min: Vec2,
    pub max: Vec2,
}

impl Rect {
    /// Never less than one unit a side, so that nothing divides by zero on a tiny page.
    pub fn new(min: Vec2, max: Vec2) -> Self {
        Self { min, max: max.max(min + 1.0) }
    }

    pub fn sized(min: Vec2, size: Vec2) -> Self {
        Self::new(min, min + size)
    }

    pub fn size(&self) -> Vec2 {
        self.max - self.min
    }

    /// 1, or less for a small picture, whose marks and lines must not crowd it.
    pub fn weight(&self) -> f32 {
        (self.size().max_element() / 420.0).clamp(0.2, 1.0).powf(0.75)
    }

    pub fn holds(&self, other: &Self) -> bool {
        self.contains(other.min) && self.contains(other.max)
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.min.cmplt(other.max).all() && other.min.cmplt(self.max).all()
    }

    pub fn centre(&self) -> Vec2 {
        self.min.midpoint(self.max)
    }

    pub fn inset(&self, left: f32, top: f32, right: f32, bottom: f32) -> Self {
        Self::new(self.min + Vec2::new(left, top), self.max - Vec2::new(right, bottom))
    }

    pub fn grown(&self, by: f32) -> Self {
        self.inset(-by, -by, -by, -by)
    }

    pub fn contains(&self, point: Vec2) -> bool {
        point.cmpge(self.min).all() && point.cmple(self.max).all()
    }

    pub fn corners(&self) -> [Vec2; 4] {
        [self.min, Vec2::new(self.max.x, self.min.y), self.max, Vec2::new(self.min.x, self.max.y)]
    }

    /// Cell `index`, row by row, of a grid with `gap` between cells.
    pub fn cell(&self, index: usize, columns: usize, rows: usize, gap: f32) -> Self {
        let pitch = (self.size() + gap) / Vec2::new(columns as f32, rows as f32);
        Self::sized(self.min + pitch * Vec2::new((index % columns) as f32, (index / columns) as f32), pitch - gap)
    }

    /// Cuts a strip of this height off the top, and returns it.
    pub fn take_top(&mut self, height: f32) -> Self {
        let strip = Self::sized(self.min, Vec2::new(self.size().x, height));
        *self = self.inset(0.0, height, 0.0, 0.0);
        strip
    }

    pub fn take_left(&mut self, width: f32) -> Self {
        let strip = Self::sized(self.min, Vec2::new(width, self.size().y));
        *self = self.inset(width, 0.0, 0.0, 0.0);
        strip
    }

    pub fn take_bottom(&mut self, height: f32) -> Self {
        *self = self.inset(0.0, 0.0, 0.0, height);
        Self::sized(Vec2::new(self.min.x, self.max.y), Vec2::new(self.size().x, height))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    /// The left end of the baseline.
    pub at: Vec2,
    pub text: String,
    pub size: f32,
    pub colour: Colour,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// Confines the shapes that follow, until the next one of these.
    Clip(Option<Rect>),
    Triangle([Vec2; 3], Colour),
    /// A convex polygon.
    Polygon(Vec<Vec2>, Colour),
    /// A convex polygon that abuts others, so its edges must not be smoothed.
    Patch(Vec<Vec2>, Colour),
    Segment([Vec2; 2], Stroke),
    Line(Vec<Vec2>, Stroke),
    Disc {
        centre: Vec2,
        radius: f32,
        colour: Colour,
    },
    Ring {
        centre: Vec2,
        radius: f32,
        stroke: Stroke,
    },
    Text(Box<Text>),
    Ground(Box<Ground>),
}
