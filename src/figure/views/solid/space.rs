//! The box that the 3D view shows, and its projection onto the page.

use std::f64::consts::SQRT_2;

use glam::{DMat3, DVec2, DVec3, Vec2};

use super::face::{Face, THICKNESS};
use crate::base::{Extremes, Interval};
use crate::figure::draw::geometry::edges;
use crate::figure::draw::{Align, Pen, Rect, SMALL_TEXT, Shape, Stroke, font};
use crate::figure::guides::axes::{Scale, ticks};
use crate::formula::Sense;
use crate::lesson::{Layer, Layers, Orbit};

/// Data is scaled into a box from `-half` to `half`, which is seen without perspective, so that
/// similar simplexes look similar.
pub struct Space {
    pub ranges: [Interval; 3],
    pub half: DVec3,
    /// The direction from the box to the viewer.
    pub eye: DVec3,
    pub rect: Rect,
    /// Page units for each unit of the box.
    pub magnification: f64,
    /// When maximising, the upright range is that of −f and runs downward.
    pub sense: Sense,
    /// Where on the page the middle of the box is.
    origin: Vec2,
    rotation: DMat3,
    centre: DVec3,
    scale: DVec3,
}

impl Space {
    pub fn new(ranges: [Interval; 3], tallness: f64, orbit: Orbit, rect: Rect, sense: Sense) -> Self {
        let rotation = DMat3::from_rotation_x((orbit.elevation - 90.0).to_radians())
            * DMat3::from_rotation_z(orbit.azimuth.to_radians());
        let half = DVec3::new(1.0, 1.0, tallness);
        let (rise, run) = orbit.elevation.to_radians().abs().sin_cos();
        // Sized for the widest azimuth, so that the picture does not breathe while it turns.
        let needed = 2.0 * DVec2::new(SQRT_2, SQRT_2 * rise + tallness * run);
        let room = (rect.size().as_dvec2() - DVec2::new(70.0, 30.0)).max(0.7 * rect.size().as_dvec2());
        Self {
            ranges,
            half,
            eye: rotation.transpose() * DVec3::Z,
            rect,
            magnification: orbit.zoom * (room / needed).min_element(),
            sense,
            origin: rect.centre(),
            rotation,
            centre: DVec3::from(ranges.map(Interval::middle)),
            scale: DVec3::new(2.0, 2.0, sense.pick(2.0, -2.0)) * half / DVec3::from(ranges.map(Interval::width)),
        }
    }

    /// Moves and scales the picture so that these points of the box fill the page's rectangle.
    pub fn fitted(mut self, points: impl Iterator<Item = DVec3>, zoom: f64) -> Self {
        let seen = points.map(|point| (self.rotation * point).truncate());
        let (min, max) = seen.fold((DVec2::INFINITY, DVec2::NEG_INFINITY), |(min, max), at| (min.min(at), max.max(at)));
        self.magnification =
            zoom * (0.9 * self.rect.size().as_dvec2() / (max - min).max(DVec2::splat(THICKNESS))).min_element();
        self.origin = self.rect.centre() + (min.midpoint(max) * DVec2::new(-1.0, 1.0) * self.magnification).as_vec2();
        self
    }

    #[inline]
    pub fn point(&self, data: DVec3) -> DVec3 {
        (data - self.centre) * self.scale
    }

    #[inline]
    pub fn vector(&self, data: DVec3) -> DVec3 {
        data * self.scale
    }

    #[inline]
    pub fn place(&self, point: DVec3) -> Vec2 {
        let turned = self.rotation * point * self.magnification;
        self.origin + Vec2::new(turned.x as f32, -turned.y as f32)
    }

    pub fn holds(&self, point: DVec3) -> bool {
        point.abs().cmple(1.001 * self.half).all()
    }

    pub fn visible(&self, data: DVec3) -> Option<Vec2> {
        let point = self.point(data);
        Some(self.place(point)).filter(|at| self.holds(point) && self.rect.contains(*at))
    }

    /// Draws the part of a segment, given in data coordinates, that is inside the box.
    pub fn segment(&self, pen: &mut Pen<'_>, ends: [DVec3; 2], stroke: Stroke) {
        let [from, to] = ends.map(|end| self.point(end));
        let crossing =
            |axis: usize| Interval::around(0.0, 1.001 * self.half[axis]).crossing(from[axis], to[axis] - from[axis]);
        let inside = (0..3).map(crossing).fold(Interval::new(0.0, 1.0), Interval::meet);
        if !inside.is_empty() {
            pen.line_placed(
                [inside.lo, inside.hi].map(|t| self.place(from.lerp(to, t)).as_dvec2()),
                &self.rect,
                stroke,
            );
        }
    }

    /// Faces in one plane: all the fills, then all the edges.
    pub fn draw(&self, pen: &mut Pen<'_>, faces: &[Face]) {
        self.fill(pen, faces);
        for face in faces.iter().filter(|face| face.edge.width > 0.0) {
            let drawn = edges(&face.corners).filter(|[from, _]| from.has_edge);
            pen.figure.shapes.extend(drawn.map(|ends| Shape::Segment(ends.map(|end| self.place(end.at)), face.edge)));
        }
    }

    pub fn fill(&self, pen: &mut Pen<'_>, faces: &[Face]) {
        for face in faces.iter().filter(|face| face.fill.alpha > 0) {
            pen.add(match face.corners[..] {
                // A whole face, as most are in a crowd, has no seam to hide.
                [a, b, c] if a.has_edge && b.has_edge && c.has_edge && face.fill.alpha == 255 => {
                    Shape::Triangle([a, b, c].map(|corner| self.place(corner.at)), face.fill)
                }
                _ => Shape::Patch(face.corners.iter().map(|corner| self.place(corner.at)).collect(), face.fill),
            });
        }
    }

    /// The three far walls of the box, with ticks along its outline.
    pub fn draw_axes(&self, pen: &mut Pen<'_>, names: [&str; 3], layers: Layers) {
        let far = -self.eye.signum() * self.half;
        for axis in 0..3 {
            let (a, b) = ((axis + 1) % 3, (axis + 2) % 3);
            let rail = |flip: Option<usize>| {
                let mut corner = far;
                flip.into_iter().for_each(|other| corner[other] *= -1.0);
                corner
            };
            let along = |mut corner: DVec3, coordinate: f64| {
                corner[axis] = coordinate;
                self.place(corner)
            };
            if layers.shows(Layer::Axes) {
                for corner in [rail(None), rail(Some(a)), rail(Some(b))] {
                    pen.rule(along(corner, -self.half[axis]), along(corner, self.half[axis]), 1.0, pen.palette.rule);
                }
            }
            let labelled = match axis {
                2 => [rail(Some(a)), rail(Some(b))].into_iter().least_by(|corner| self.place(*corner).x).unwrap_or(far),
                _ => rail(Some(1 - axis)),
            };
            let ends = [-1.0, 1.0].map(|side| along(labelled, side * self.half[axis]));
            if layers.shows(Layer::Ticks) && ends[0].distance(ends[1]) > 60.0 {
                let middle = ends[0].midpoint(ends[1]);
                let square = (ends[1] - ends[0]).perp().normalize();
                let outward = square * square.dot(middle - self.rect.centre()).signum();
                let mut furthest: f32 = 0.0;
                let sense = if axis == 2 { self.sense } else { Sense::Minimise };
                for tick in ticks(
                    sense.pick(self.ranges[axis], -self.ranges[axis]),
                    ends[0].distance(ends[1]) / 62.0,
                    Scale::Linear,
                ) {
                    let coordinate = (sense.own(tick.at) - self.centre[axis]) * self.scale[axis];
                    let clearance =
                        0.5 * outward.abs().dot(Vec2::new(font::width(&tick.label, SMALL_TEXT), SMALL_TEXT));
                    let at = along(labelled, coordinate);
                    let is_whole = self.rect.contains(at + (7.0 + 2.0 * clearance) * outward);
                    // Near a corner, labels of two axes would collide.
                    if is_whole && coordinate.abs() < 0.9 * self.half[axis] {
                        pen.rule(at, at + 4.0 * outward, 1.0, pen.palette.faint);
                        pen.small(at + (7.0 + clearance) * outward, Align::Centre, &tick.label);
                        furthest = furthest.max(2.0 * clearance);
                    }
                }
                let name_at =
                    if axis == 2 { ends[1] + Vec2::new(-9.0, -5.0) } else { middle + (furthest + 17.0) * outward };
                let lowest = (self.rect.max.y - 7.0).max(middle.y);
                // With no room under the ticks, the name goes beside them.
                let lift = (name_at.y - lowest).max(0.0);
                let name_at = name_at + lift * Vec2::new(2.0 * outward.x.signum(), -1.0);
                pen.text(name_at, Align::Centre, names[axis], 13.0, pen.palette.text);
            }
        }
    }
}
