//! Brackets, bars, braces and root signs that grow with what they hold.

use std::f32::consts::FRAC_PI_2;

use glam::Vec2;

use super::block::{AXIS, Block, RULE};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fence {
    Round,
    Square,
    Bars,
    Floor,
    Ceil,
}

/// The font's own brackets serve for anything within these.
const GLYPH_ASCENT: f32 = 1.0;
const GLYPH_DESCENT: f32 = 0.42;

/// How far a fence around `inside` reaches up and down.
fn reach(inside: &Block) -> (f32, f32) {
    // An exponent may stand a little above a fence, as it does above the font's brackets.
    let ascent = if inside.ascent <= GLYPH_ASCENT { inside.ascent.min(0.8) } else { inside.ascent };
    (-ascent - 0.04, inside.descent + 0.02)
}

impl Fence {
    pub fn around(self, inside: Block) -> Block {
        let is_low = inside.ascent <= GLYPH_ASCENT && inside.descent <= GLYPH_DESCENT;
        let [left, right] = match self {
            Self::Round if is_low => ["(", ")"].map(Block::text),
            Self::Square if is_low => ["[", "]"].map(Block::text),
            _ => [false, true].map(|is_right| self.drawn(&inside, is_right)),
        };
        Block::row([left, inside, right])
    }

    fn drawn(self, inside: &Block, is_right: bool) -> Block {
        let (top, bottom) = reach(inside);
        let depth = match self {
            Self::Round => (0.1 + 0.075 * (bottom - top)).min(0.4),
            Self::Bars => 0.0,
            _ => 0.2,
        };
        let corner = |x: f32, y: f32| Vec2::new(x, y);
        let points: Vec<Vec2> = match self {
            Self::Round => {
                let along = (-10..=10).map(|step| (step as f32 / 10.0 * FRAC_PI_2).sin());
                along
                    .map(|t| {
                        corner(depth * (0.7 * t * t + 0.3 * t.powi(4)), top.midpoint(bottom) + 0.5 * t * (bottom - top))
                    })
                    .collect()
            }
            Self::Square => vec![corner(depth, top), corner(0.0, top), corner(0.0, bottom), corner(depth, bottom)],
            Self::Bars => vec![corner(0.0, top), corner(0.0, bottom)],
            Self::Floor => vec![corner(0.0, top), corner(0.0, bottom), corner(depth, bottom)],
            Self::Ceil => vec![corner(depth, top), corner(0.0, top), corner(0.0, bottom)],
        };
        let width = depth + if self == Self::Bars { 0.28 } else { 0.17 };
        let mut block = Block { width, ascent: -top, descent: bottom, marks: Vec::new() };
        let place = |point: Vec2| point.with_x(if is_right { width - 0.14 - point.x } else { 0.14 + point.x });
        block.stroke(points.into_iter().map(place), 1.1 * RULE);
        block
    }
}

/// The brace on the left of a table of cases.
pub fn braced(inside: Block) -> Block {
    let half = 0.5 * inside.height() + 0.06;
    let curl = 0.22f32.min(0.5 * half);
    let quarter = |centre: Vec2, from: f32, turn: f32| {
        (0..=5).map(move |step| centre + curl * Vec2::from_angle(FRAC_PI_2 * (from + turn * step as f32 / 5.0)))
    };
    // From the point in the middle down to the lower tip.
    let lower: Vec<Vec2> = quarter(Vec2::new(0.0, curl), -1.0, 1.0)
        .chain(quarter(Vec2::new(2.0 * curl, half - curl), 2.0, -1.0))
        .collect();
    let mut brace = Block { width: 2.0 * curl + 0.32, ascent: half + AXIS, descent: half - AXIS, marks: Vec::new() };
    for side in [-1.0, 1.0] {
        brace.stroke(lower.iter().map(|point| Vec2::new(0.1 + point.x, side * point.y - AXIS)), 1.1 * RULE);
    }
    brace.then(inside).then(Block::space(0.1))
}

/// A root sign over `inside`. Any degree must be at its own size already.
pub fn radical(inside: Block, degree: Option<Block>) -> Block {
    let (top, bottom) = (-inside.ascent - 0.15, inside.descent - 0.06);
    let hook = bottom - (0.44 * (bottom - top)).min(0.75);
    let slant = (0.22 + 0.07 * (bottom - top)).min(0.5);
    let left = 0.08 + degree.as_ref().map_or(0.0, |degree| (degree.width - 0.34).max(0.0));
    let (foot, corner) = (Vec2::new(left + 0.33, bottom), Vec2::new(left + 0.33 + slant, top));
    let (crest, end) = (Vec2::new(left + 0.14, hook), corner.x + inside.width + 0.14);

    let mut block = Block { width: end + 0.08, ascent: RULE - top, descent: bottom, marks: Vec::new() };
    block.stroke([Vec2::new(left, hook + 0.07), crest, foot, corner, Vec2::new(end, top)], RULE);
    block.stroke([crest.lerp(foot, 0.06), crest.lerp(foot, 0.92)], 1.5 * RULE);
    if let Some(degree) = degree {
        let at = Vec2::new(left + 0.36 - degree.width, hook - 0.14);
        block.put(degree, at);
    }
    block.put(inside, Vec2::new(corner.x + 0.06, 0.0));
    block
}
