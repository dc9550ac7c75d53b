//! Adds shapes to a figure: text, markers, and geometry given in data coordinates.

use glam::{DVec2, Vec2};

use super::figure::Figure;
use super::geometry::{clip_polygon, clip_segment, edges};
use super::palette::{Look, Palette};
use super::viewport::Viewport;
use super::{Colour, Rect, Shape, Stroke, Text};
use super::{Margins, Polygons, font};

pub const SMALL_TEXT: f32 = 12.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Align {
    Left,
    Centre,
    Right,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Marker {
    Evaluation,
    /// A point found not to be in the set.
    Miss,
    Best,
    /// The best point, where it is not in the slice.
    BestElsewhere,
    Minimum,
    DeadMinimum,
    /// A well that is left, but is not in the slice.
    MinimumElsewhere,
    DualVertex,
    Witness,
}

pub struct Pen<'a> {
    pub figure: &'a mut Figure,
    pub palette: &'static Palette,
    pub margins: Margins,
    /// What the numbers drawn so far need.
    pub needed: Margins,
    /// The marks and words that later words keep clear of.
    pub taken: Vec<Rect>,
}

impl<'a> Pen<'a> {
    pub fn new(figure: &'a mut Figure, palette: &'static Palette, margins: Margins) -> Self {
        Self { figure, palette, margins, needed: margins, taken: Vec::new() }
    }

    /// Keeps words off a mark.
    pub fn reserve(&mut self, centre: Vec2, radius: f32) {
        self.taken.push(Rect::sized(centre - radius, Vec2::splat(2.0 * radius)));
    }

    /// Takes the first free place of this size at a corner of a mark, within `bounds`.
    pub fn place_beside(&mut self, at: Vec2, clearance: f32, size: Vec2, bounds: &Rect) -> Option<Rect> {
        self.place_where(at, clearance, size, |spot| bounds.holds(spot))
    }

    /// The same, for the first that `suits`.
    pub fn place_where(&mut self, at: Vec2, clearance: f32, size: Vec2, suits: impl Fn(&Rect) -> bool) -> Option<Rect> {
        let corners =
            [Vec2::new(1.0, -1.0), Vec2::NEG_ONE, Vec2::ONE, Vec2::new(-1.0, 1.0)].map(|side| (side, clearance));
        let sides = [Vec2::X, Vec2::NEG_X, Vec2::NEG_Y, Vec2::Y].map(|side| (side, 1.4 * clearance));
        let beside = |(side, gap): (Vec2, f32)| Rect::sized(at + side * (0.5 * size + gap) - 0.5 * size, size);
        let is_free = |spot: &Rect| suits(spot) && !self.taken.iter().any(|other| other.meets(spot));
        let spot = corners.into_iter().chain(sides).map(beside).find(is_free)?;
        self.taken.push(spot);
        Some(spot)
    }
    #[inline]
    pub fn add(&mut self, shape: Shape) {
        self.figure.shapes.push(shape);
    }

    pub fn segment(&mut self, ends: [Vec2; 2], stroke: Stroke) {
        self.add(Shape::Segment(ends, stroke));
    }

    pub fn border(&mut self, corners: &[Vec2], stroke: Stroke) {
        edges(corners).for_each(|edge| self.segment(edge, stroke));
    }

    pub fn disc(&mut self, centre: Vec2, radius: f32, colour: Colour) {
        self.add(Shape::Disc { centre, radius, colour });
    }

    pub fn ring(&mut self, centre: Vec2, radius: f32, stroke: Stroke) {
        self.add(Shape::Ring { centre, radius, stroke });
    }

    /// One line of text, centred upright on `at`.
    pub fn text(&mut self, at: Vec2, align: Align, text: &str, size: f32, colour: Colour) {
        let share = match align {
            Align::Left => 0.0,
            Align::Centre => 0.5,
            Align::Right => 1.0,
        };
        let at = at + Vec2::new(-share * font::width(text, size), 0.35 * size);
        self.add(Shape::Text(Box::new(Text { at, text: text.to_owned(), size, colour })));
    }

    pub fn small(&mut self, at: Vec2, align: Align, text: &str) {
        self.text(at, align, text, SMALL_TEXT, self.palette.faint);
    }

    /// Text on a plate, so that it can stand over a picture. Returns the plate.
    pub fn plate(&mut self, corner: Vec2, text: &str, size: f32, colour: Colour) -> Rect {
        let plate = Rect::sized(corner, Vec2::new(font::width(text, size) + 0.9 * size, 1.6 * size));
        self.fill_rect(&plate, self.palette.paper.faded(0.9));
        self.text(plate.centre(), Align::Centre, text, size, colour);
        plate
    }

    /// A plate beside a point, within `bounds`. It is left out rather than printed over another.
    pub fn label(&mut self, at: Vec2, text: &str, colour: Colour, bounds: &Rect) {
        let size = Vec2::new(font::width(text, SMALL_TEXT) + 0.9 * SMALL_TEXT, 1.6 * SMALL_TEXT);
        if let Some(spot) = self.place_beside(at, 7.0, size, &bounds.grown(1.0)) {
            self.plate(spot.min, text, SMALL_TEXT, colour);
        }
    }

    pub fn fill_rect(&mut self, rect: &Rect, colour: Colour) {
        self.add(Shape::Polygon(rect.corners().to_vec(), colour));
    }

    /// Slanted lines over `area`, in step with any others that are `within` the same rectangle.
    pub fn hatch(&mut self, area: &Rect, within: &Rect, stroke: Stroke) {
        const SPACING: f32 = 12.0;
        let size = within.size();
        for line in 0..((size.x + size.y) / SPACING) as usize {
            let foot = Vec2::new(within.min.x - size.y + SPACING * line as f32, within.max.y).as_dvec2();
            let ends = clip_segment([foot, foot + f64::from(size.y) * DVec2::new(1.0, -1.0)], area);
            self.figure.shapes.extend(ends.map(|ends| Shape::Segment(ends, stroke)));
        }
    }

    pub fn outline_rect(&mut self, rect: &Rect, stroke: Stroke) {
        self.border(&rect.corners(), stroke);
    }

    pub fn rule(&mut self, from: Vec2, to: Vec2, width: f32, colour: Colour) {
        self.segment([from, to], Stroke::solid(width, colour));
    }

    /// Fills a convex polygon given in page coordinates of any size.
    pub fn fill_placed(&mut self, polygon: &[DVec2], within: &Rect, colour: Colour) {
        let part = clip_polygon(polygon, &within.grown(4.0).corners().map(|corner| corner.as_dvec2()));
        if part.len() >= 3 && part.iter().all(|corner| corner.is_finite()) {
            self.add(Shape::Polygon(part.into_iter().map(DVec2::as_vec2).collect(), colour));
        }
    }

    /// Draws a line given in page coordinates of any size, leaving out what is out of view.
    pub fn line_placed(&mut self, points: impl IntoIterator<Item = DVec2>, within: &Rect, stroke: Stroke) {
        let (within, mut points) = (within.grown(4.0), points.into_iter());
        let Some(mut from) = points.next() else { return };
        let mut run: Vec<Vec2> = Vec::new();
        for to in points {
            if let Some([start, end]) = clip_segment([from, to], &within) {
                if run.last() != Some(&start) {
                    self.finish_run(std::mem::replace(&mut run, vec![start]), stroke);
                }
                run.push(end);
            }
            from = to;
        }
        self.finish_run(run, stroke);
    }

    fn finish_run(&mut self, run: Vec<Vec2>, stroke: Stroke) {
        match run[..] {
            [] | [_] => {}
            [from, to] => self.segment([from, to], stroke),
            _ => self.add(Shape::Line(run, stroke)),
        }
    }

    pub fn fill(&mut self, viewport: &Viewport, polygon: &[DVec2], colour: Colour) {
        let placed: Vec<DVec2> = polygon.iter().map(|corner| viewport.place(*corner)).collect();
        self.fill_placed(&placed, &viewport.rect, colour);
    }

    pub fn line(&mut self, viewport: &Viewport, points: &[DVec2], stroke: Stroke) {
        self.line_placed(points.iter().map(|point| viewport.place(*point)), &viewport.rect, stroke);
    }

    pub fn outline(&mut self, viewport: &Viewport, polygon: &[DVec2], stroke: Stroke) {
        let closed = polygon.iter().chain(polygon.first());
        self.line_placed(closed.map(|point| viewport.place(*point)), &viewport.rect, stroke);
    }

    /// Smooth edges are left to the outlines that go with them.
    pub fn fill_all(&mut self, polygons: &Polygons, colour: Colour) {
        self.figure.shapes.extend(polygons.iter().map(|corners| match *corners {
            [a, b, c] => Shape::Triangle([a, b, c], colour),
            _ => Shape::Patch(corners.to_vec(), colour),
        }));
    }

    pub fn outline_all(&mut self, polygons: &Polygons, stroke: Stroke) {
        self.figure.shapes.extend(polygons.iter().flat_map(edges).map(|edge| Shape::Segment(edge, stroke)));
    }

    /// Once the polygons are filled over it, what is left of this is one outline round their union.
    pub fn rim(&mut self, polygons: &Polygons, width: f32, colour: Colour) {
        const MOST_SMOOTH: usize = 1_500;
        if polygons.count() <= MOST_SMOOTH {
            return self.outline_all(polygons, Stroke::solid(2.0 * width, colour));
        }
        let mut wider = Polygons::default();
        for corners in polygons.iter() {
            let middle = corners.iter().sum::<Vec2>() / corners.len() as f32;
            wider.push(corners.iter().map(|corner| corner + 2.0 * width * (corner - middle).normalize_or_zero()));
        }
        self.fill_all(&wider, colour);
    }

    /// Text on a rounded slip of paper, so that it can stand on any ground.
    pub fn tag(&mut self, at: Vec2, align: Align, text: &str, size: f32, colour: Colour) {
        let half = Vec2::new(0.5 * font::width(text, size), 0.0);
        let middle = match align {
            Align::Left => at + half,
            Align::Centre => at,
            Align::Right => at - half,
        };
        let reach = (half - 0.32 * size * Vec2::X).max(0.01 * Vec2::X);
        let turn = |k: u8| Vec2::from_angle(std::f32::consts::PI * (f32::from(k) / 6.0 - 0.5)) * 0.62 * size;
        let ends = (0..=6).map(|k| middle + reach + turn(k)).chain((0..=6).map(|k| middle - reach - turn(k)));
        self.add(Shape::Polygon(ends.collect(), self.palette.paper.faded(0.8)));
        self.text(at, align, text, size, colour);
    }

    pub fn swatch(&mut self, corners: [Vec2; 3], look: Look) {
        self.add(Shape::Triangle(corners, look.fill));
        let stroke = Stroke::solid(1.1, look.edge).dashed(0.6 * look.dash);
        self.border(&corners, stroke);
    }

    pub fn marker(&mut self, centre: Vec2, marker: Marker, radius: f32) {
        let palette = self.palette;

        let around = |count: usize, length: &dyn Fn(usize) -> f32| -> Vec<Vec2> {
            let turn = |k: usize| Vec2::from_angle(std::f32::consts::TAU * k as f32 / count as f32).rotate(Vec2::NEG_Y);
            (0..count).map(|k| centre + length(k) * turn(k)).collect()
        };
        match marker {
            Marker::Evaluation => {
                if radius > 2.0 {
                    self.disc(centre, radius + 1.0, palette.paper);
                }
                self.disc(centre, radius, palette.evaluated);
            }
            Marker::Miss => {
                self.disc(centre, radius + 0.6, palette.evaluated);
                self.disc(centre, 0.7 * radius - 0.3, palette.paper);
            }
            Marker::Minimum => {
                // It is hollow, so that the bottom of the well shows through.
                for (width, colour) in [(0.62 * radius, palette.paper.faded(0.7)), (0.34 * radius, palette.text)] {
                    self.ring(centre, radius, Stroke::solid(width, colour));
                }
            }
            Marker::DeadMinimum => self.cross(centre, radius, palette.faint.mixed(palette.paper, 0.2)),
            Marker::Best => {
                for (size, colour) in [(1.32 * radius, palette.paper), (radius, palette.best)] {
                    let corners = around(10, &|k| if k % 2 == 0 { size } else { 0.46 * size });
                    edges(&corners).for_each(|[a, b]| self.add(Shape::Triangle([centre, a, b], colour)));
                    self.border(&corners, Stroke::solid(0.1 * radius, colour));
                }
            }
            Marker::BestElsewhere => {
                let corners = around(10, &|k| if k % 2 == 0 { radius } else { 0.46 * radius });
                self.border(&corners, Stroke::solid(0.14 * radius, palette.best.faded(0.75)));
            }
            Marker::MinimumElsewhere => {
                let stroke = Stroke::solid(0.22 * radius, palette.text.faded(0.8));
                around(24, &|_| radius).chunks(3).for_each(|dash| self.segment([dash[0], dash[1]], stroke));
            }
            Marker::DualVertex | Marker::Witness => {
                let corners = around(4, &|_| radius);
                let fill = if marker == Marker::Witness { palette.text } else { palette.paper };
                self.add(Shape::Polygon(corners.clone(), fill));
                self.border(&corners, Stroke::solid(1.5, palette.text));
            }
        }
    }

    pub fn cross(&mut self, centre: Vec2, radius: f32, colour: Colour) {
        for arm in [Vec2::new(0.8, 0.8), Vec2::new(0.8, -0.8)] {
            self.rule(centre - radius * arm, centre + radius * arm, 0.34 * radius, colour);
        }
    }
}
