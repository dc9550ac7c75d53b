//! Constraints: what they forbid, the lines on which they just hold, and their names.

use std::sync::Arc;

use glam::{DVec2, Vec2};

use super::Frame;
use crate::base::Interval;
use crate::figure::draw::geometry::clip_polygon;
use crate::figure::draw::{Ground, Pen, Polygons, Rect, SMALL_TEXT, Shape, Stroke, Viewport};
use crate::figure::landscape::{Border, Field};
use crate::figure::scene::section::Line;
use crate::figure::typeset::Typeset;
use crate::formula::Limit;
use crate::lesson::Layer;

/// More names than this would hide the region.
const MOST_NAMED: usize = 8;
/// Where along a line its name is tried, in turn.
const NAME_PLACES: [f32; 7] = [0.5, 0.3, 0.7, 0.4, 0.6, 0.15, 0.85];
const PADDING: Vec2 = Vec2::new(5.0, 2.5);
/// From the side, the constraints are looked at in this many places, and each change is then found to 2⁻²⁰ of a step.
const SAMPLES: usize = 400;
const HALVINGS: usize = 20;

pub fn hatching(pen: &Pen<'_>) -> Stroke {
    Stroke::solid(0.8, pen.palette.constraint.faded(0.35))
}

/// It lies over the tops, which know nothing of the region, since no minimum can be in what is forbidden.
pub fn from_above(pen: &mut Pen<'_>, frame: &Frame<'_>, viewport: &Viewport, field: &Arc<Field>) {
    let (palette, weight) = (pen.palette, viewport.rect.weight());
    let view = viewport.rect.grown(4.0).corners().map(|corner| corner.as_dvec2());
    let mut windows = Polygons::default();
    for polygon in &field.borders.forbidden {
        let placed: Vec<DVec2> = polygon.iter().map(|corner| viewport.place(*corner)).collect();
        windows.push(clip_polygon(&placed, &view).iter().map(|corner| corner.as_vec2()));
    }
    // The ground is clear where f is undefined.
    if !frame.shows(Layer::Landscape) || field.values.iter().any(|value| value.is_nan()) {
        pen.fill_all(&windows, palette.plain(palette.beyond));
    }
    if frame.shows(Layer::Landscape) && windows.count() > 0 {
        let (field, rect) = (Arc::clone(field), viewport.rect_of(&field.patch.window));
        pen.add(Shape::Ground(Box::new(Ground { field, rect, ramp: palette.dim, tint: palette.beyond, windows })));
    }
    for ends in field.diagonals(3, |node| field.borders.is_forbidden.get(node) == Some(&true)) {
        pen.line(viewport, &ends, hatching(pen));
    }
    for Border { constraint, points, is_edge } in &field.borders.lines {
        let is_curve = field.patch.subject.formula.constraints[*constraint].limit.is_equality;
        let stroke = match (is_edge, is_curve) {
            (false, _) => Stroke::solid(0.9, palette.constraint.faded(0.6)),
            (true, false) => Stroke::solid(2.0 * weight, palette.constraint),
            (true, true) => Stroke::solid(2.6 * weight, palette.constraint),
        };
        pen.line(viewport, points, stroke);
    }
}

/// At the end, if the answer is on a boundary.
pub fn touching_contour(pen: &mut Pen<'_>, frame: &Frame<'_>, viewport: &Viewport, field: &Field) {
    if frame.scene.shows_touch(frame.study) && frame.shows(Layer::Landscape) {
        let stroke =
            Stroke::solid(1.6 * viewport.rect.weight(), pen.palette.best.faded(frame.progress as f32)).dashed(6.0);
        field
            .patch
            .contours(&field.values, frame.study.best().f)
            .iter()
            .for_each(|line| pen.line(viewport, line, stroke));
    }
}

/// After the marks, so that the names keep clear of them.
pub fn names_from_above(pen: &mut Pen<'_>, frame: &Frame<'_>, viewport: &Viewport, field: &Field) {
    let mut lines: Vec<(usize, Vec<Vec2>)> = Vec::new();
    for border in field.borders.lines.iter().filter(|border| border.is_edge) {
        lines.push((border.constraint, border.points.iter().filter_map(|at| viewport.visible(*at)).collect()));
    }
    lines.sort_by_key(|(constraint, seen)| (*constraint, std::cmp::Reverse(seen.len())));
    lines.dedup_by_key(|(constraint, _)| *constraint);
    for (constraint, seen) in lines.iter().filter(|(_, seen)| !seen.is_empty()).take(MOST_NAMED) {
        let places = NAME_PLACES.map(|share| seen[(share * seen.len() as f32) as usize]);
        let is_outside = |at: Vec2| {
            let x = field.patch.point(viewport.data_at(at));
            field
                .patch
                .subject
                .formula
                .constraints
                .iter()
                .any(|other| other.limit.excess(other.limit.program.value(&x)) > 0.0)
        };
        name(pen, frame, *constraint, &places, &viewport.rect, &is_outside);
    }
}

/// Beside one of `places`, and on a spot that `is_better` if there is one.
fn name(
    pen: &mut Pen<'_>,
    frame: &Frame<'_>,
    constraint: usize,
    places: &[Vec2],
    rect: &Rect,
    is_better: &dyn Fn(Vec2) -> bool,
) {
    if !frame.shows(Layer::Legend) || constraint >= frame.study.subject.formula.constraints.len() {
        return;
    }
    let room = Vec2::new(0.55 * rect.size().x, 3.0 * SMALL_TEXT);
    let text = Typeset::constraint(&frame.study.subject, constraint).fitted_down_to(SMALL_TEXT, SMALL_TEXT, room);
    let size = text.size() + 2.0 * PADDING;
    let mut tries = [true, false].into_iter().flat_map(|is_choosy| places.iter().map(move |at| (is_choosy, *at)));
    let spot = tries.find_map(|(is_choosy, at)| {
        pen.place_where(at, 3.0, size, |spot| {
            rect.holds(spot) && (!is_choosy || spot.corners().into_iter().all(is_better))
        })
    });
    if let Some(spot) = spot {
        pen.fill_rect(&spot, pen.palette.paper.faded(0.9));
        text.draw(pen, spot.min + PADDING, pen.palette.constraint);
    }
}

/// A line across the domain, and the places on it at which a constraint just holds.
pub struct Crossings {
    line: Line,
    span: Interval,
    /// Rising, each with its constraint.
    places: Vec<(f64, usize)>,
}

impl Crossings {
    pub fn new(frame: &Frame<'_>, line: Line, span: Interval) -> Self {
        let mut places: Vec<(f64, usize)> = Vec::new();
        for (index, constraint) in frame.study.subject.formula.constraints.iter().enumerate() {
            let is_under = |place: f64| constraint.limit.program.value(&line.at(place)) <= 0.0;
            let ends: Vec<f64> = span.places(SAMPLES).collect();
            let signs: Vec<bool> = ends.iter().map(|end| is_under(*end)).collect();
            for step in (1..ends.len()).filter(|step| signs[*step] != signs[step - 1]) {
                let halve = |part: Interval, _| part.halves()[usize::from(is_under(part.middle()) != signs[step])];
                places.push(((0..HALVINGS).fold(Interval::new(ends[step - 1], ends[step]), halve).middle(), index));
            }
        }
        places.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self { line, span, places }
    }

    fn is_forbidden(&self, frame: &Frame<'_>, place: f64) -> bool {
        let forbids =
            |limit: &Limit| !limit.is_equality && limit.excess(limit.program.value(&self.line.at(place))) > 0.0;
        frame.study.subject.formula.constraints.iter().any(|constraint| forbids(&constraint.limit))
    }

    fn edges(&self, frame: &Frame<'_>) -> impl Iterator<Item = (f64, usize)> {
        let aside = self.span.width() / SAMPLES as f64 / 8.0;
        self.places
            .iter()
            .copied()
            .filter(move |(place, _)| [-aside, aside].iter().any(|by| !self.is_forbidden(frame, place + by)))
    }

    /// The forbidden stretches, and over them f as it is without its walls.
    pub fn draw(&self, pen: &mut Pen<'_>, frame: &Frame<'_>, viewport: &Viewport) {
        let (rect, palette) = (viewport.rect, pen.palette);
        let across = |place: f64| (viewport.place(DVec2::splat(place)).x as f32).clamp(rect.min.x, rect.max.x);
        let ends: Vec<f64> = [self.span.lo]
            .into_iter()
            .chain(self.places.iter().map(|(place, _)| *place))
            .chain([self.span.hi])
            .collect();
        for stretch in ends.windows(2).map(|ends| Interval::new(ends[0], ends[1])) {
            if !self.is_forbidden(frame, stretch.middle()) {
                continue;
            }
            let area = Rect::new(Vec2::new(across(stretch.lo), rect.min.y), Vec2::new(across(stretch.hi), rect.max.y));
            pen.fill_rect(&area, palette.plain(palette.beyond));
            pen.hatch(&area, &rect, hatching(pen));
            if frame.shows(Layer::Landscape) {
                let steps = (0.5 * area.size().x).max(2.0) as usize;
                let places = stretch.places(steps);
                let bare: Vec<DVec2> = places
                    .map(|place| DVec2::new(place, frame.study.subject.formula.program.value(&self.line.at(place))))
                    .collect();
                let stroke = Stroke::solid(1.2, palette.faint).dashed(2.5);
                bare.split(|at| !at.y.is_finite()).for_each(|part| pen.line(viewport, part, stroke));
            }
        }
        for (place, _) in self.edges(frame) {
            pen.rule(
                Vec2::new(across(place), rect.min.y),
                Vec2::new(across(place), rect.max.y),
                1.5,
                palette.constraint,
            );
        }
    }

    pub fn draw_names(&self, pen: &mut Pen<'_>, frame: &Frame<'_>, viewport: &Viewport) {
        let mut edges: Vec<(f64, usize)> = self.edges(frame).collect();
        edges.sort_by_key(|(_, constraint)| *constraint);
        for own in edges.chunk_by(|a, b| a.1 == b.1).take(MOST_NAMED) {
            let top = |(place, _): &(f64, usize)| {
                Vec2::new(viewport.place(DVec2::splat(*place)).x as f32, viewport.rect.min.y + 4.0)
            };
            let is_outside = |at: Vec2| self.is_forbidden(frame, viewport.data_at(at).x);
            name(pen, frame, own[0].1, &own.iter().map(top).collect::<Vec<Vec2>>(), &viewport.rect, &is_outside);
        }
    }
}
