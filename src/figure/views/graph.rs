//! The view from the side, for one variable: the curve, the triangles and the cones.

use std::sync::Arc;

use glam::{DVec2, Vec2};

use crate::base::{Extremes, Interval, Point};
use crate::figure::draw::geometry::clip_polygon;
use crate::figure::draw::{Colour, Pane, PaneKind, Pen, Rect, Shape, Stroke, Viewport};
use crate::figure::guides::axes::{self, Axis};
use crate::figure::landscape::{Field, Patch, Purpose, Terrain};
use crate::figure::layers::inset::Inset;
use crate::figure::layers::profile::Profile;
use crate::figure::layers::{Frame, marks};
use crate::figure::scene::section::{Course, Line};
use crate::formula::Kind;
use crate::lesson::{Camera, Layer};
use crate::solver::Method;

const SAMPLES_PER_UNIT: f64 = 8.0;

pub fn draw(pen: &mut Pen<'_>, frame: &Frame<'_>, area: Rect, terrain: &mut dyn Terrain) {
    let rect = axes::plot_rect(pen, area, frame.view.layers);
    let viewport = frame.side_on(rect, frame.camera);
    let line = Line::joining(Point::zero(1), Point::zero(1), 0);
    let span = if frame.is_close_up { Interval::ENTIRE } else { frame.study.record.domain.bounds[0] };
    let profile = Profile::new(frame, &viewport, Course::Straight(line), span);

    pen.add(Shape::Clip(Some(rect)));
    profile.draw(pen, &frame.scene.cones);
    if frame.shows(Layer::Removed) {
        sawtooth(pen, frame, &viewport);
    }
    if frame.shows(Layer::Domain) {
        domain(pen, frame, &viewport);
    }
    if let Some(field) = sample(frame, &viewport, frame.target, Purpose::Main, terrain) {
        curve(pen, frame, &profile, &viewport, &field, 2.2);
    }
    profile.draw_focus(pen);
    marks::draw_flat(pen, frame, &viewport);
    profile.draw_names(pen);
    if let Some(inset) = Inset::choose(frame, &viewport) {
        let field = sample(frame, &inset.viewport, inset.viewport.camera, Purpose::Overview, terrain);
        let profile = Profile::new(frame, &inset.viewport, Course::Straight(line), span);
        inset.draw(pen, frame, |pen| {
            profile.draw(pen, &[]);
            field.iter().for_each(|field| curve(pen, frame, &profile, &inset.viewport, field, 1.3));
        });
    }
    pen.add(Shape::Clip(None));

    let names = [frame.study.subject.variable_name(0), frame.study.subject.height_name()];
    axes::draw(pen, &viewport, names.each_ref().map(Axis::linear), frame.view.layers);
    pen.figure.panes.push(Pane { rect, kind: PaneKind::Flat(viewport), is_rival: frame.is_rival });
}

pub fn sample(
    frame: &Frame<'_>,
    viewport: &Viewport,
    window: Camera,
    purpose: Purpose,
    terrain: &mut dyn Terrain,
) -> Option<Arc<Field>> {
    if !frame.shows(Layer::Landscape) {
        return None;
    }
    let spacing = DVec2::splat(2.0 * window.half.x / (SAMPLES_PER_UNIT * f64::from(viewport.rect.size().x)));
    let patch = Patch::new(frame.study, window.scaled(1.1), spacing, [0, 1], Point::zero(1))?;
    let Camera { centre, half } = viewport.camera;
    terrain.field(purpose, patch, &Camera { centre: centre.with_y(0.0), half: half.with_y(0.0) })
}

/// The unbroken stretches of a curve on the page, with the known points in `extra` worked in.
pub fn stretches(viewport: &Viewport, field: &Field, mut extra: Vec<DVec2>) -> Vec<Vec<DVec2>> {
    extra.sort_unstable_by(|a, b| b.x.total_cmp(&a.x));
    let mut stretches: Vec<Vec<DVec2>> = vec![Vec::new()];
    for (column, value) in field.values.iter().enumerate() {
        let x = field.patch.node(column as f64, 0.0).x;
        let is_broken =
            value.is_nan() || column.checked_sub(1).is_none_or(|before| field.breaks.binary_search(&before).is_ok());
        if is_broken {
            stretches.push(Vec::new());
        }
        let Some(stretch) = stretches.last_mut() else { continue };
        while let Some(known) = extra.pop_if(|known| known.x <= x) {
            stretch.extend((!is_broken).then(|| viewport.place(known)));
        }
        stretch.extend(value.is_finite().then(|| viewport.place(DVec2::new(x, *value))));
    }
    stretches.iter().filter(|stretch| stretch.len() > 1).map(|stretch| thinned(stretch)).collect()
}

/// Keeps the highest and the lowest point in each unit of width, so that no spike is lost.
fn thinned(points: &[DVec2]) -> Vec<DVec2> {
    let mut kept: Vec<DVec2> = Vec::new();
    for column in points.chunk_by(|a, b| a.x.floor() == b.x.floor()) {
        let mut extremes = [column.iter().least_by(|point| point.y), column.iter().greatest_by(|point| point.y)]
            .map(|point| point.copied().unwrap_or_default());
        extremes.sort_by(|a, b| a.x.total_cmp(&b.x));
        kept.extend(if (extremes[0].y - extremes[1].y).abs() < 1.0 { &extremes[..1] } else { &extremes[..] });
    }
    kept.extend(points.last());
    kept
}

/// Fills between a line and the level `y` of the page.
fn shade(pen: &mut Pen<'_>, line: &[DVec2], y: f32, rect: &Rect, colour: Colour) {
    let (min, max) = (rect.min.as_dvec2() - 2.0, rect.max.as_dvec2() + 2.0);
    let window = [min, DVec2::new(max.x, min.y), max, DVec2::new(min.x, max.y)];
    let side = |point: DVec2| {
        DVec2::new(point.x, if y > rect.centre().y { point.y.max(y.into()) } else { point.y.min(y.into()) })
    };
    for pair in line.windows(2).filter(|pair| pair[1].x >= min.x && pair[0].x <= max.x) {
        let strip = clip_polygon(&[pair[0], pair[1], side(pair[1]), side(pair[0])], &window);
        if strip.len() >= 3 && strip.iter().all(|corner| corner.is_finite()) {
            pen.add(Shape::Patch(strip.into_iter().map(DVec2::as_vec2).collect(), colour));
        }
    }
}

fn curve(pen: &mut Pen<'_>, frame: &Frame<'_>, profile: &Profile<'_>, viewport: &Viewport, field: &Field, width: f32) {
    let (study, rect) = (frame.study, viewport.rect);
    // A needle between two samples is on the curve once it has been hit.
    let dots = if study.method() == Method::Midpoint || frame.is_close_up { &[] } else { &frame.scene.dots[..] };
    let evaluated = dots.iter().map(|dot| frame.flat(&dot.sample));
    let minima = study.wells().iter().map(|minimum| frame.flat(&minimum.at));
    for stretch in stretches(viewport, field, evaluated.chain(minima).collect()) {
        if study.subject.kind() == Kind::Set {
            let coarse: Vec<DVec2> = stretch.iter().step_by(3).chain(stretch.last()).copied().collect();
            shade(pen, &coarse, rect.min.y, &rect, pen.palette.landscape.faded(0.16));
        }
        profile.draw_curve(pen, &stretch, width);
    }
    let columns: Vec<usize> = (0..field.values.len()).collect();
    let runs = columns.chunk_by(|a, b| field.values[*a].is_nan() == field.values[*b].is_nan());
    for run in runs.filter(|run| run.len() > 1 && field.values[run[0]].is_nan()) {
        let [left, right] = [run[0], run[run.len() - 1]].map(|column| {
            viewport.place(field.patch.node(column as f64, 0.0)).x.clamp(rect.min.x.into(), rect.max.x.into()) as f32
        });
        let area = Rect::new(Vec2::new(left, rect.min.y), Vec2::new(right, rect.max.y));
        pen.hatch(&area, &rect, Stroke::solid(1.0, pen.palette.faint.faded(0.7)));
    }
}

/// The upper edge of all the cones removed so far.
fn sawtooth(pen: &mut Pen<'_>, frame: &Frame<'_>, viewport: &Viewport) {
    let (envelope, across) = (&frame.scene.envelope, viewport.camera.range(0));
    let first = envelope.partition_point(|point| point.x < across.lo).saturating_sub(1);
    let last = (envelope.partition_point(|point| point.x <= across.hi) + 1).min(envelope.len());
    let placed: Vec<DVec2> = envelope[first..last.max(first)].iter().map(|point| viewport.place(*point)).collect();
    let is_the_method = matches!(frame.study.method(), Method::Deepest | Method::Mladineo);
    let (width, opacity) = if is_the_method { (1.3, 0.9) } else { (0.8, 0.4) };
    let stroke = Stroke::solid(width, pen.palette.cut.edge.faded(opacity));
    pen.line_placed(if placed.len() > 2_000 { thinned(&placed) } else { placed }, &viewport.rect, stroke);
}

fn domain(pen: &mut Pen<'_>, frame: &Frame<'_>, viewport: &Viewport) {
    let (domain, up) = (&frame.study.record.domain, viewport.camera.range(1));
    let upright = |x: f64| [DVec2::new(x, up.lo), DVec2::new(x, up.hi)];
    let seams = domain.tiling.iter().flat_map(|tiling| &tiling.chosen).map(|tile| tile.centre[0] + tile.radius);
    for seam in seams.filter(|seam| domain.bounds[0].contains(*seam)) {
        pen.line(viewport, &upright(seam), Stroke::solid(0.7, pen.palette.rule.mixed(pen.palette.faint, 0.5)));
    }
    for end in [domain.bounds[0].lo, domain.bounds[0].hi] {
        pen.line(viewport, &upright(end), Stroke::solid(1.1, pen.palette.faint));
    }
}
