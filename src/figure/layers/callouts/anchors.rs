//! Finds in a scene what a callout points at.

use crate::base::{Extremes, Point, Sample};
use crate::figure::layers::Frame;
use crate::figure::scene::{Cause, Piece};
use crate::lesson::callout::{Anchor, Landmark};
use crate::solver::Objective;
use crate::study::RivalRun;

/// `None` if this step has no such thing.
pub fn sample_of(frame: &Frame<'_>, anchor: Anchor) -> Option<Sample> {
    match anchor {
        Anchor::Named(name) => landmark(frame, name),
        Anchor::Well(rank) => frame.scene.wells.get(rank).map(|well| well.at),
        Anchor::Place(numbers) => place(frame, &numbers),
    }
}

/// A place with no height is on the graph of f. With more variables than two, two numbers are a point of the map.
fn place(frame: &Frame<'_>, numbers: &[f64]) -> Option<Sample> {
    let n = frame.study.n();
    let x = match *numbers {
        [across, up] if n > 2 => {
            let mut x = frame.slice.through;
            (x[frame.view.axes[0]], x[frame.view.axes[1]]) = (across, up);
            x
        }
        _ => Point::new(numbers.get(..n)?),
    };
    let height = numbers.get(n).map(|value| frame.sense().own(*value));
    let on_graph = || Some(frame.study.subject.value(&x)).filter(|value| value.is_finite()).or(frame.scene.level(1.0));
    Some(Sample { x, f: height.or_else(on_graph).unwrap_or(0.0) })
}

fn landmark(frame: &Frame<'_>, landmark: Landmark) -> Option<Sample> {
    let (scene, record) = (frame.scene, &frame.study.record);
    let within = |piece: &Piece, share: f64| Sample {
        f: piece.bound + share * (piece.top - piece.bound).max(0.0),
        ..record.apex(piece.id)
    };
    let deepest = |pieces: &mut dyn Iterator<Item = &Piece>| pieces.least_by(|piece| piece.bound).copied();
    let in_bracket = deepest(&mut scene.held());
    let lost_well = scene.wells.iter().find(|well| well.goes_now()).map(|well| well.at);
    match landmark {
        Landmark::Minimum => scene.wells.first().map(|well| well.at),
        Landmark::Well => lost_well,
        Landmark::UnderWell => {
            Some(Sample { f: scene.level(1.0)? - 0.03 * frame.framing.first_heights.width(), ..lost_well? })
        }
        Landmark::Domain => {
            Some(Sample { x: record.domain.nearest(record.domain.cover.dual_vertex(0))?, f: scene.level(1.0)? })
        }
        Landmark::Top => in_bracket.map(|piece| {
            let upward = record.cone.directions[0];
            Sample {
                x: record.apex(piece.id).x.moved(&upward, 0.75 * piece.height(1.0) / record.cone.slope),
                f: piece.top,
            }
        }),
        Landmark::Best => scene.best,
        Landmark::Level => Some(Sample { x: record.domain.cover.centre, f: scene.level(1.0)? }),
        Landmark::Evaluation => scene.dots.iter().find(|dot| dot.is_fresh).map(|dot| dot.sample),
        Landmark::Apex => scene.focus.map(|[apex, _]| apex).or(in_bracket.map(|piece| within(&piece, 0.0))),
        Landmark::Bracket => in_bracket.map(|piece| within(&piece, 0.72)),
        Landmark::Cone if frame.study.n() > 1 => {
            let (tip, cone) = (scene.cones.first().copied().or(scene.focus.map(|[_, tip]| tip))?, &record.cone);
            let depth = 0.85 * (tip.f - frame.framing.cone_floor);
            Some(Sample { x: tip.x.moved(&cone.directions[2], -0.75 * depth / cone.slope), f: tip.f - depth })
        }
        Landmark::Cone => {
            // Toward the middle of the domain, since half of a first cone is outside it.
            let (tip, centre) = (scene.cones.first()?, record.domain.cover.centre);
            let depth = 0.6 * (tip.f - frame.framing.cone_floor);
            let share = (0.45 * depth / record.cone.slope / tip.x.distance(&centre)).min(1.0);
            Some(Sample {
                x: tip.x.towards(&centre, if scene.position.iteration == 0 { share } else { 0.0 }),
                f: tip.f - depth,
            })
        }
        Landmark::Removed if scene.cause() == Cause::Cones => {
            deepest(&mut scene.before.iter()).map(|piece| within(&piece, 0.35))
        }
        Landmark::Removed => {
            let loss = |piece: &&Piece| piece.top - scene.level(1.0).unwrap_or(piece.top).max(piece.floor);
            scene
                .before
                .iter()
                .greatest_by(loss)
                .map(|piece| Sample { f: piece.top - 0.55 * loss(&piece), ..record.apex(piece.id) })
        }
        Landmark::Rival => match frame.contender {
            Some(RivalRun::Downhill(descent)) => Some(descent.end()),
            Some(_) => place(frame, &record.domain.shape.centre()),
            None if frame.is_rival => in_bracket.map(|piece| within(&piece, 0.72)),
            None => None,
        },
        Landmark::Slope | Landmark::Gaps | Landmark::Tolerance | Landmark::Face | Landmark::Faces => None,
    }
}
