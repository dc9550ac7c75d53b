//! The cut along a line across the map, which is the picture for one variable again.

use glam::DVec2;

use crate::base::{Interval, Sorted};
use crate::figure::camera::{capped, heights_for_curve};
use crate::figure::draw::{Align, Pane, PaneKind, Pen, Rect, Shape};
use crate::figure::guides::axes::{self, Axis};
use crate::figure::layers::profile::{ON_THE_LINE, Profile};
use crate::figure::layers::{Frame, callouts, marks};
use crate::figure::scene::section::{Course, Line};
use crate::figure::scene::track::Track;
use crate::figure::scene::wells::Well;
use crate::lesson::{Camera, Layer};
use crate::record::Stage;
use crate::solver::Objective;

/// In the units of `Objective::cost`: the curve is sampled within a frame.
const EFFORT: u64 = 1_500_000;

pub fn draw(pen: &mut Pen<'_>, frame: &Frame<'_>, course: Course<'_>, area: Rect) {
    let (study, scene, rect) = (frame.study, frame.scene, axes::plot_rect(pen, area, frame.view.layers));
    pen.figure.panes.push(Pane { rect, kind: PaneKind::Section, is_rival: frame.is_rival });
    let (span, across) = match course {
        Course::Straight(line) => {
            (line.span(&study.record.domain, &frame.camera, frame.view.axes), study.subject.variable_name(line.axis))
        }
        Course::Curved(track) => (Some(track.span()), "distance along the curve".to_owned()),
    };
    let Some(span) = span else {
        return pen.small(rect.centre(), Align::Centre, "The line misses the part of the domain that is in view.");
    };
    let curve = match course {
        Course::Straight(line) => sample(frame, line, span, rect.size().x as usize),
        Course::Curved(track) => sample_track(frame, track),
    };
    let values = capped(study, curve.iter().map(|point| point.y).collect());
    let is_on_line = |well: &&Well| {
        course.place_near(&well.at.x, ON_THE_LINE * span.width()).is_some_and(|place| span.contains(place))
    };
    let marked = scene.wells.iter().filter(is_on_line).map(|well| well.at.f).chain(scene.best.map(|best| best.f));
    let wanted = Interval::spanning(marked.chain(scene.focus.map(|[_, tip]| tip.f)));
    // The walls of constraints are no ridges to be shown whole.
    let is_allowed =
        |point: &DVec2| course.at(point.x).is_some_and(|x| study.subject.formula.program.value(&x) >= point.y);
    let allowed = curve
        .iter()
        .zip(&values)
        .map(|(point, value)| if !study.subject.is_constrained() || is_allowed(point) { *value } else { f64::NAN });
    let allowed: Vec<f64> = allowed.collect();
    let highest =
        Interval::spanning(allowed.iter().copied().take(if study.subject.is_constrained() { usize::MAX } else { 0 }));
    let shape = if highest.width() > 0.0 { &allowed } else { &values };
    let ceiling = ceiling(
        shape,
        wanted.hull(highest).hull(scene.bracket.map_or(Interval::EMPTY, |bracket| Interval::point(bracket.hi))),
    );
    let values: Vec<f64> = values.into_iter().map(|value| if value > ceiling { ceiling } else { value }).collect();
    let heights = heights_for_curve(&values, wanted, frame.framing.first_heights, true);
    let viewport = frame.side_on(rect, Camera::spanning(span, heights));
    let profile = Profile::new(frame, &viewport, course, span);

    pen.add(Shape::Clip(Some(rect)));
    let shown = match scene.position.stage {
        Stage::Cones => 8,
        Stage::DropCone(_) => 1,
        _ if scene.culprit().is_some_and(|tip| scene.cones.last() == Some(&tip)) => 1,
        _ => 0,
    };
    profile.draw(pen, &scene.cones[scene.cones.len().saturating_sub(shown)..]);
    if frame.shows(Layer::Landscape) {
        for stretch in curve.split(|point| !point.y.is_finite()) {
            let placed: Vec<DVec2> = stretch.iter().map(|point| viewport.place(*point)).collect();
            profile.draw_curve(pen, &placed, 2.0);
        }
    }
    profile.draw_focus(pen);
    marks::draw(pen, frame, &rect, &|sample| profile.locate(sample));
    callouts::sight(pen, frame, &rect, &|sample| profile.locate(sample));
    pen.add(Shape::Clip(None));

    let names = [across, study.subject.height_name()];
    axes::draw(pen, &viewport, names.each_ref().map(Axis::linear), frame.view.layers);
}

/// How high the section need go. Ridges and the values in `wanted` matter; the walls at its ends do not,
/// beyond showing the shape of the lowest fifth of the curve.
fn ceiling(values: &[f64], wanted: Interval) -> f64 {
    let sorted = Sorted::new(values.iter().copied().filter(|value| value.is_finite()));
    let (Some(lowest), Some(fifth)) = (sorted.quantile(0.0), sorted.quantile(0.2)) else { return f64::INFINITY };
    let ridges = values.windows(3).filter(|near| near[0] < near[1] && near[1] >= near[2]).map(|near| near[1]);
    let rise = (1.3 * (ridges.fold(wanted.hi, f64::max) - lowest)).max(4.0 * (fifth - lowest));
    if rise > 0.0 { lowest + rise } else { f64::INFINITY }
}

/// With no value between its pieces. On the curve there are no walls, which its points would only graze.
fn sample_track(frame: &Frame<'_>, track: &Track) -> Vec<DVec2> {
    let height =
        |(place, at): &(f64, DVec2)| DVec2::new(*place, frame.study.subject.formula.program.value(&at.to_array()));
    track.pieces.iter().flat_map(|piece| piece.iter().map(height).chain([DVec2::new(piece[0].0, f64::NAN)])).collect()
}

/// The curve, as places and values. It passes through the line's own point, however narrow a well that is in.
fn sample(frame: &Frame<'_>, line: Line, span: Interval, wanted: usize) -> Vec<DVec2> {
    let (subject, domain) = (&frame.study.subject, &frame.study.record.domain);
    let steps = wanted.min((EFFORT / subject.cost()) as usize).max(12);
    let mut places: Vec<f64> = span.places(steps).collect();
    let own = span.clamp(line.through[line.axis]);
    places.insert(places.partition_point(|place| *place < own), own);
    let points: Vec<f64> = places.iter().flat_map(|place| domain.within_reach(line.at(*place)).to_vec()).collect();
    places.into_iter().zip(subject.values(&points, domain.n())).map(|(place, value)| DVec2::new(place, value)).collect()
}
