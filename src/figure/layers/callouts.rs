//! Labels with arrows, and the gauges that some of them point at.

use glam::Vec2;

use super::Frame;
use super::marks::Locate;
use crate::base::{Interval, Point, Sample, number};
use crate::figure::draw::{Align, Colour, Pen, Rect, Shape, Stroke, font};
use crate::figure::scene::{Cause, Piece};
use crate::lesson::callout::{Anchor, Callout};
use crate::solver::Objective;

const SIZE: f32 = 17.0;
const WIDEST: f32 = 250.0;

pub fn draw(pen: &mut Pen<'_>, frame: &Frame<'_>, rect: &Rect, locate: Locate<'_>) {
    for callout in frame.callouts {
        let at = match callout.at {
            Anchor::Slope | Anchor::Gaps | Anchor::Tolerance if frame.study.n() != 1 => None,
            Anchor::Slope => slope(pen, frame, locate),
            Anchor::Gaps => gaps(pen, frame, locate),
            Anchor::Tolerance => tolerance(pen, frame, locate),
            anchor => sample_of(frame, anchor).as_ref().and_then(locate),
        };
        if let Some(at) = at {
            // They come in as the step's own movement ends.
            label(pen, callout, at, rect, (4.0 * frame.progress as f32 - 3.0).max(0.0));
        }
    }
}

fn sample_of(frame: &Frame<'_>, anchor: Anchor) -> Option<Sample> {
    let (scene, record) = (frame.scene, &frame.study.record);
    let within =
        |piece: &Piece, share: f64| Sample { f: piece.floor + share * piece.height(1.0), ..record.apex(piece.id) };
    let deepest = |pieces: &mut dyn Iterator<Item = &Piece>| pieces.min_by(|a, b| a.floor.total_cmp(&b.floor)).copied();
    let in_bracket = deepest(&mut scene.pieces_where(|role| frame.holds(role)));
    let lost_well = scene.wells.iter().find(|well| well.goes_now()).map(|well| well.at);
    match anchor {
        Anchor::Minimum => scene.wells.first().map(|well| well.at),
        Anchor::Well => lost_well,
        Anchor::UnderWell => {
            Some(Sample { f: scene.level(1.0)? - 0.03 * frame.framing.first_heights.width(), ..lost_well? })
        }
        Anchor::Domain => {
            Some(Sample { x: record.domain.nearest(record.domain.cover.dual_vertex(0))?, f: scene.level(1.0)? })
        }
        Anchor::Top => in_bracket.map(|piece| {
            let upward = record.cone.directions[0];
            Sample {
                x: record.apex(piece.id).x.moved(&upward, 0.75 * piece.height(1.0) / record.cone.slope),
                f: piece.top,
            }
        }),
        Anchor::Best => scene.best,
        Anchor::Level => Some(Sample { x: record.domain.cover.centre, f: scene.level(1.0)? }),
        Anchor::Evaluation => scene.dots.iter().find(|dot| dot.is_fresh).map(|dot| dot.sample),
        Anchor::Apex => scene.focus.map(|[apex, _]| apex).or(in_bracket.map(|piece| within(&piece, 0.0))),
        Anchor::Bracket => in_bracket.map(|piece| within(&piece, 0.72)),
        Anchor::Cone if frame.study.n() > 1 => {
            let (tip, cone) = (scene.cones.first().copied().or(scene.focus.map(|[_, tip]| tip))?, &record.cone);
            let depth = 0.85 * (tip.f - frame.framing.cone_floor);
            Some(Sample { x: tip.x.moved(&cone.directions[2], -0.75 * depth / cone.slope), f: tip.f - depth })
        }
        Anchor::Cone => {
            // Toward the middle of the domain, since half of a first cone is outside it.
            let (tip, centre) = (scene.cones.first()?, record.domain.cover.centre);
            let depth = 0.6 * (tip.f - frame.framing.cone_floor);
            let share = (0.45 * depth / record.cone.slope / tip.x.distance(&centre)).min(1.0);
            Some(Sample {
                x: tip.x.towards(&centre, if scene.position.iteration == 0 { share } else { 0.0 }),
                f: tip.f - depth,
            })
        }
        Anchor::Removed if scene.cause() == Cause::Cones => {
            deepest(&mut scene.before.iter()).map(|piece| within(&piece, 0.35))
        }
        Anchor::Removed => {
            let loss = |piece: &&Piece| piece.top - scene.level(1.0).unwrap_or(piece.top).max(piece.floor);
            scene
                .before
                .iter()
                .max_by(|a, b| loss(a).total_cmp(&loss(b)))
                .map(|piece| Sample { f: piece.top - 0.55 * loss(&piece), ..record.apex(piece.id) })
        }
        Anchor::Slope | Anchor::Gaps | Anchor::Tolerance => None,
    }
}

fn point(x: f64, f: f64) -> Sample {
    Sample { x: Point::new(&[x]), f }
}

/// A line of slope M, laid along the curve where that is steepest, over its run and rise.
fn slope(pen: &mut Pen<'_>, frame: &Frame<'_>, locate: Locate<'_>) -> Option<Vec2> {
    let (study, span) = (frame.study, frame.study.record.domain.bounds[0]);
    let curve: Vec<Sample> =
        (12..=88).map(|k| span.at(f64::from(k) / 100.0)).map(|x| point(x, study.subject.value(&[x]))).collect();
    let rise = |pair: &[Sample]| pair[1].f - pair[0].f;
    let steepest = curve.windows(2).max_by(|a, b| rise(a).abs().total_cmp(&rise(b).abs()))?;
    let (run, slope) = (number::rounded(span.width() / 6.0, 1), study.lipschitz.value.copysign(rise(steepest)));
    let [left, right] =
        [-0.5, 0.5].map(|share| point(steepest[0].x[0] + share * run, steepest[0].f + share * run * slope));
    let (high, low) = if slope < 0.0 { (left, right) } else { (right, left) };
    let [high, low, corner] = [locate(&high)?, locate(&low)?, locate(&Sample { f: low.f, ..high })?];
    let colour = pen.palette.cut.edge;
    pen.add(Shape::Line(vec![high, corner, low], Stroke::solid(1.4, colour).dashed(4.0)));
    pen.rule(high, low, 3.5, colour);
    pen.tag(
        corner.midpoint(low) + 14.0 * Vec2::Y,
        Align::Centre,
        &format!("{} along", number::short(run)),
        15.0,
        colour,
    );
    let (side, align) = if slope < 0.0 { (-9.0, Align::Right) } else { (9.0, Align::Left) };
    pen.tag(
        corner.midpoint(high) + side * Vec2::X,
        align,
        &format!("{} down", number::short(run * slope.abs())),
        15.0,
        colour,
    );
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

fn gaps(pen: &mut Pen<'_>, frame: &Frame<'_>, locate: Locate<'_>) -> Option<Vec2> {
    let first = frame.scene.completed.saturating_sub(2);
    let rows = frame.study.record.iterations.get(first..)?;
    let rows = &rows[..rows.len().min(4)];
    let level = rows.first()?.top;
    let mut middles: Vec<Vec2> = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let (heights, name) = (Interval::new(level - row.variation, level), number::significant(row.variation, 2));
        let across = frame.camera.range(0).at(0.775 + 0.06 * index as f64);
        if let Some(foot) = locate(&point(across, heights.lo)) {
            let name = if first + index == 0 { "start".to_owned() } else { format!("round {}", first + index) };
            pen.small(locate(&point(across, level))? - 31.0 * Vec2::Y, Align::Centre, &name);
            // The two whose triangles are in the picture are tied to them.
            let deepest = frame
                .study
                .record
                .system(first + index)
                .map(|id| frame.study.record.apex(id))
                .min_by(|a, b| a.f.total_cmp(&b.f));
            if let Some(apex) = deepest.as_ref().and_then(locate).filter(|_| index < 2) {
                pen.add(Shape::Segment([apex, foot], Stroke::solid(1.0, pen.palette.kept.edge).dashed(2.0)));
            }
        }
        // A line from the middle of each gauge shows that the next is no longer than half of it.
        let halfway = [0.0, 0.085].map(|ahead| {
            locate(&point(frame.camera.range(0).at(0.775 + 0.06 * index as f64 + ahead), heights.middle()))
        });
        if let ([Some(from), Some(to)], true) = (halfway, index + 1 < rows.len()) {
            pen.add(Shape::Segment([from, to], Stroke::solid(1.2, pen.palette.text).dashed(3.0)));
            pen.text(from.midpoint(to) + Vec2::new(-4.0, 10.0), Align::Centre, "half", 13.0, pen.palette.text);
        }
        middles.extend(gauge(pen, frame, locate, 0.775 + 0.06 * index as f64, heights, &name, pen.palette.kept.edge));
    }
    middles.get(2).or(middles.last()).map(|middle| middle + 10.0 * Vec2::Y)
}

fn tolerance(pen: &mut Pen<'_>, frame: &Frame<'_>, locate: Locate<'_>) -> Option<Vec2> {
    let (row, eps) = (frame.study.record.iterations.get(frame.scene.completed.checked_sub(1)?)?, frame.study.eps);
    let below = |depth: f64| Interval::new(row.top - depth, row.top);
    gauge(pen, frame, locate, 0.9, below(eps), &format!("ε = {}", number::short(eps)), pen.palette.settled.edge);
    gauge(
        pen,
        frame,
        locate,
        0.79,
        below(row.variation),
        &format!("gap = {}", number::significant(row.variation, 2)),
        pen.palette.kept.edge,
    )
}

fn label(pen: &mut Pen<'_>, callout: &Callout, target: Vec2, rect: &Rect, opacity: f32) {
    let lines = font::balanced(&callout.text, SIZE, WIDEST.min(0.8 * rect.size().x));
    let widest = lines.iter().map(|line| font::width(line, SIZE)).fold(0.0, f32::max);
    let size = Vec2::new(widest + 20.0, 1.25 * SIZE * lines.len() as f32 + 12.0);
    let middle = target + callout.offset * Vec2::new(1.0, -1.0) * rect.size().y;
    let plate = Rect::sized((middle - 0.5 * size).min(rect.max - size - 5.0).max(rect.min + 5.0), size);
    let (ink, paper) = (pen.palette.text.faded(opacity), pen.palette.paper.faded(opacity));
    let start = target.clamp(plate.min, plate.max).lerp(plate.centre(), 0.3);
    if let Some(along) = (target - start).try_normalize().filter(|_| !plate.contains(target)) {
        let (tip, neck) = (target - 8.0 * along, target - 19.0 * along);
        pen.rule(start, neck, 2.0, ink);
        pen.add(Shape::Polygon(vec![tip, neck + 5.0 * along.perp(), neck - 5.0 * along.perp()], ink));
        pen.add(Shape::Line(
            vec![tip, neck + 5.0 * along.perp(), neck - 5.0 * along.perp(), tip],
            Stroke::solid(1.0, ink),
        ));
    }
    pen.fill_rect(&plate, ink);
    for (index, line) in lines.iter().enumerate() {
        pen.text(plate.min + Vec2::new(10.0, 6.0 + 1.25 * SIZE * (index as f32 + 0.5)), Align::Left, line, SIZE, paper);
    }
}
