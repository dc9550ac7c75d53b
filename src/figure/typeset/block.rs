//! A piece of a typeset formula: text and strokes about a baseline, in ems, with y downward.

use glam::Vec2;

use crate::figure::draw::font;

/// How far the font's letters reach above and below the baseline.
pub const ASCENT: f32 = 0.76;
pub const DESCENT: f32 = 0.2;

/// The height of a minus sign, and so of a fraction's bar.
pub const AXIS: f32 = 0.313;

/// As heavy as the font's own thin strokes.
pub const RULE: f32 = 0.068;

#[derive(Clone, Debug, PartialEq)]
pub enum Mark {
    /// From the left end of its baseline.
    Text {
        at: Vec2,
        text: String,
        size: f32,
    },
    Stroke {
        points: Vec<Vec2>,
        width: f32,
    },
}

impl Mark {
    /// Scaled about the origin, and then moved.
    pub fn placed(mut self, scale: f32, offset: Vec2) -> Self {
        match &mut self {
            Self::Text { at, size, .. } => (*at, *size) = (scale * *at + offset, scale * *size),
            Self::Stroke { points, width } => {
                points.iter_mut().for_each(|point| *point = scale * *point + offset);
                *width *= scale;
            }
        }
        self
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Block {
    pub width: f32,
    pub ascent: f32,
    pub descent: f32,
    pub marks: Vec<Mark>,
}

impl Block {
    pub fn text(text: &str) -> Self {
        let marks = vec![Mark::Text { at: Vec2::ZERO, text: text.to_owned(), size: 1.0 }];
        Self { width: font::width(text, 1.0), ascent: ASCENT, descent: DESCENT, marks }
    }

    pub fn space(width: f32) -> Self {
        Self { width, ..Self::default() }
    }

    /// Text with this much room on either side.
    pub fn spaced(text: &str, room: f32) -> Self {
        Self::row([Self::space(room), Self::text(text), Self::space(room)])
    }

    pub fn row(blocks: impl IntoIterator<Item = Self>) -> Self {
        blocks.into_iter().fold(Self::default(), Self::then)
    }

    pub fn height(&self) -> f32 {
        self.ascent + self.descent
    }

    pub fn then(mut self, next: Self) -> Self {
        self.put(next, Vec2::new(self.width, 0.0));
        self
    }

    /// Adds `other` with the left end of its baseline at `at`, and grows to hold it.
    pub fn put(&mut self, other: Self, at: Vec2) {
        self.width = self.width.max(at.x + other.width);
        self.ascent = self.ascent.max(other.ascent - at.y);
        self.descent = self.descent.max(other.descent + at.y);
        self.marks.extend(other.marks.into_iter().map(|mark| mark.placed(1.0, at)));
    }

    pub fn stroke(&mut self, points: impl IntoIterator<Item = Vec2>, width: f32) {
        self.marks.push(Mark::Stroke { points: points.into_iter().collect(), width });
    }

    pub fn scaled(self, scale: f32) -> Self {
        let marks = self.marks.into_iter().map(|mark| mark.placed(scale, Vec2::ZERO)).collect();
        Self { width: scale * self.width, ascent: scale * self.ascent, descent: scale * self.descent, marks }
    }

    /// The scripts must be at their own size already.
    pub fn scripted(mut self, lower: Option<Self>, upper: Option<Self>) -> Self {
        let (x, ascent) = (self.width + 0.02, self.ascent);
        if let Some(lower) = lower {
            let drop = if upper.is_some() { 0.26 } else { 0.2 };
            self.put(lower, Vec2::new(x, drop));
        }
        if let Some(upper) = upper {
            let rise = (ascent - 0.42).max(0.4).max(upper.descent + 0.2);
            self.put(upper, Vec2::new(x, -rise));
        }
        self.then(Self::space(0.03))
    }

    pub fn fraction(numerator: Self, denominator: Self) -> Self {
        const MARGIN: f32 = 0.1;
        let bar = numerator.width.max(denominator.width) + 0.2;
        let centred = |part: &Self| MARGIN + 0.5 * (bar - part.width);
        let above = Vec2::new(centred(&numerator), -AXIS - 0.1 - numerator.descent);
        let below = Vec2::new(centred(&denominator), -AXIS + 0.17 + denominator.ascent);
        let mut block = Self::space(bar + 2.0 * MARGIN);
        block.put(numerator, above);
        block.stroke([Vec2::new(MARGIN, -AXIS), Vec2::new(MARGIN + bar, -AXIS)], RULE);
        block.put(denominator, below);
        // The room for descenders is not wanted under the last line.
        block.descent -= 0.06;
        block
    }

    /// A large sign such as ∑, with its limits under and over it.
    pub fn limited(sign: &str, lower: Self, upper: Self) -> Self {
        const SIZE: f32 = 1.55;
        // The glyph reaches from 0.72 above its baseline to 0.19 below.
        let (sign, half) = (Self { ascent: 0.72, descent: 0.19, ..Self::text(sign) }.scaled(SIZE), 0.455 * SIZE);
        let width = sign.width.max(lower.width).max(upper.width);
        let mut block = Self::space(width + 0.14);
        let heights =
            [-AXIS + half - sign.descent, -AXIS + half + 0.13 + lower.ascent, -AXIS - half - 0.04 - upper.descent];
        for (part, y) in [sign, lower, upper].into_iter().zip(heights) {
            let x = 0.5 * (width - part.width);
            block.put(part, Vec2::new(x, y));
        }
        block
    }

    /// Rows of cells in left-aligned columns, centred on the axis.
    pub fn table(rows: Vec<[Self; 2]>) -> Self {
        let column = rows.iter().map(|[first, _]| first.width).fold(0.0, f32::max) + 0.9;
        let (mut table, mut y) = (Self::default(), 0.0);
        for [mut row, second] in rows {
            row.put(second, Vec2::new(column, 0.0));
            y += row.ascent;
            let next = y + row.descent + 0.28;
            table.put(row, Vec2::new(0.0, y));
            y = next;
        }
        let mut centred = Self::default();
        let top = -AXIS - 0.5 * table.descent;
        centred.put(table, Vec2::new(0.0, top));
        centred
    }

    /// Only what lies left of `width`, and an ellipsis.
    pub fn cropped(self, width: f32) -> Self {
        let dots = Self::spaced("⋯", 0.1);
        let edge = (width - dots.width).max(0.0);
        let mut kept = Self { width: edge, marks: Vec::new(), ..self };
        for mark in self.marks {
            match mark {
                Mark::Text { at, ref text, size } if at.x + font::width(text, size) > edge => {}
                Mark::Stroke { points, .. } if points.iter().all(|point| point.x > edge) => {}
                Mark::Stroke { points, width } => {
                    kept.stroke(points.into_iter().map(|point| point.with_x(point.x.min(edge))), width)
                }
                text => kept.marks.push(text),
            }
        }
        kept.then(dots)
    }
}
