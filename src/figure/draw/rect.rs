//! A rectangle of the page, and the ways to share it out.

use glam::Vec2;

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
