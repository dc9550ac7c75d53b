//! The small diagrams that some callouts bring with them, for one variable. Each returns the point to aim at.

use glam::Vec2;

use crate::base::{Extremes, Interval, Point, Sample, number};
use crate::figure::draw::{Align, Colour, Pen, Rect, Shape, Stroke};
use crate::figure::layers::{Frame, Locate};
use crate::solver::Objective;

/// Between two gauges, as a share of the view.
const PITCH: f64 = 0.09;

fn point(x: f64, f: f64) -> Sample {
    Sample { x: Point::new(&[x]), f }
}

/// A line of slope M, laid along the curve where that is steepest, over its run and rise.
pub fn slope(pen: &mut Pen<'_>, frame: &Frame<'_>, locate: Locate<'_>) -> Option<Vec2> {
    let (study, span) = (frame.study, frame.study.record.domain.bounds[0]);
    let curve: Vec<Sample> =
        (12..=88).map(|k| span.at(f64::from(k) / 100.0)).map(|x| point(x, study.subject.value(&[x]))).collect();
    let rise = |pair: &[Sample]| pair[1].f - pair[0].f;
    let steepest = curve.windows(2).greatest_by(|pair| rise(pair).abs())?;
    let (run, slope) = (number::rounded(span.width() / 6.0, 1), study.lipschitz.value.copysign(rise(steepest)));
    let [left, right] =
        [-0.5, 0.5].map(|share| point(steepest[0].x[0] + share * run, steepest[0].f + share * run * slope));
    let (high, low) = if slope < 0.0 { (left, right) } else { (right, left) };
    let [high, low, corner] = [locate(&high)?, locate(&low)?, locate(&Sample { f: low.f, ..high })?];
    let colour = pen.palette.cut.edge;
    pen.add(Shape::Line(vec![high, corner, low], Stroke::solid(1.4, colour).dashed(4.0)));
    pen.rule(high, low, 3.5, colour);
    let [along, down] = [run, run * slope.abs()].map(number::short);
    pen.tag(corner.midpoint(low) + 14.0 * Vec2::Y, Align::Centre, &format!("{along} along"), 15.0, colour);
    let (side, align) = if slope < 0.0 { (-9.0, Align::Right) } else { (9.0, Align::Left) };
    pen.tag(corner.midpoint(high) + side * Vec2::X, align, &format!("{down} down"), 15.0, colour);
    Some(high.midpoint(low))
}

/// An upright measure of `heights`, a share of the way across the view. Returns its middle.
fn gauge(
    pen: &mut Pen<'_>,
    frame: &Frame<'_>,
    locate: Locate<'_>,
    share: f64,
    heights: Interval,
    name: &str,
    colour: Colour,
) -> Option<Vec2> {
    let x = frame.camera.range(0).at(share);
    let [foot, head] = [locate(&point(x, heights.lo))?, locate(&point(x, heights.hi))?];
    pen.fill_rect(&Rect::new(head.min(foot) - 7.0 * Vec2::X, head.max(foot) + 7.0 * Vec2::X), colour);
    pen.tag(head.min(foot) - 13.0 * Vec2::Y, Align::Centre, name, 15.0, pen.palette.text);
    Some(foot.midpoint(head))
}

/// The share of the way across at which gauges begin: in the half of the view that the best point is not in.
fn free_side(frame: &Frame<'_>) -> f64 {
    if frame.scene.best.is_some_and(|best| best.x[0] > frame.camera.centre.x) { 0.09 } else { 0.62 }
}

pub fn gaps(pen: &mut Pen<'_>, frame: &Frame<'_>, locate: Locate<'_>) -> Option<Vec2> {
    // The latest four, or early in a run the first four.
    let first = frame.scene.completed.saturating_sub(4);
    let rows = frame.study.record.iterations.get(first..)?;
    let rows = &rows[..rows.len().min(4)];
    let level = frame.scene.level(1.0)?;
    let share = |index: usize| free_side(frame) + PITCH * index as f64;
    let mut middles: Vec<Vec2> = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let (heights, name) = (Interval::new(level - row.variation, level), number::significant(row.variation, 2));
        let across = frame.camera.range(0).at(share(index));
        let round = if first + index == 0 { "start".to_owned() } else { format!("round {}", first + index) };
        pen.tag(locate(&point(across, level))? - 33.0 * Vec2::Y, Align::Centre, &round, 13.0, pen.palette.faint);
        // A line from the middle of each gauge shows that the next is no longer than half of it.
        let halfway = [0.0, 1.3 * PITCH]
            .map(|ahead| locate(&point(frame.camera.range(0).at(share(index) + ahead), heights.middle())));
        if index + 1 < rows.len()
            && let [Some(from), Some(to)] = halfway
        {
            pen.segment([from, to], Stroke::solid(1.2, pen.palette.text).dashed(3.0));
            pen.text(from.midpoint(to) + Vec2::new(-4.0, 10.0), Align::Centre, "half", 13.0, pen.palette.text);
        }
        middles.extend(gauge(pen, frame, locate, share(index), heights, &name, pen.palette.kept.edge));
    }
    middles.get(2).or(middles.last()).map(|middle| middle + 10.0 * Vec2::Y)
}

pub fn tolerance(pen: &mut Pen<'_>, frame: &Frame<'_>, locate: Locate<'_>) -> Option<Vec2> {
    let (row, eps) = (frame.study.record.iterations.get(frame.scene.completed.checked_sub(1)?)?, frame.study.eps);
    let below = |depth: f64| Interval::new(row.top - depth, row.top);
    gauge(
        pen,
        frame,
        locate,
        free_side(frame) + 2.0 * PITCH,
        below(eps),
        &format!("ε = {}", number::short(eps)),
        pen.palette.settled.edge,
    );
    let name = format!("gap = {}", number::significant(row.variation, 2));
    gauge(pen, frame, locate, free_side(frame) + 0.5 * PITCH, below(row.variation), &name, pen.palette.kept.edge)
}
