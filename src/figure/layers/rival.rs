//! The ball and the grid, on the landscape.

use glam::Vec2;

use super::{Frame, Locate};
use crate::base::{Point, Sample, number};
use crate::figure::draw::{Align, Marker, Pen, Rect, Shape, Stroke, font};
use crate::lesson::ViewKind;
use crate::solver::Objective;
use crate::study::{Descent, EvenGrid, RivalRun};

/// The points of a grid are drawn no closer than this, in page units.
const CLOSEST: f32 = 5.0;
/// A cube with more points along a side would be one blot.
const MOST_IN_DEPTH: f64 = 10.0;
const NOTE_SIZE: f32 = 14.0;

pub fn draw(pen: &mut Pen<'_>, frame: &Frame<'_>, rect: &Rect, locate: Locate<'_>) {
    let note = match frame.contender {
        Some(RivalRun::Downhill(descent)) => {
            let note = frame.view.shows_starts.then(|| starts(pen, frame, descent, rect, locate));
            ball(pen, frame, descent, rect, locate);
            note
        }
        Some(RivalRun::Grid(grid)) => points(pen, frame, grid, rect, locate),
        _ => None,
    };
    if let Some(note) = note.filter(|note| font::width(note, NOTE_SIZE) < rect.size().x) {
        pen.tag(rect.centre().with_y(rect.max.y - NOTE_SIZE), Align::Centre, &note, NOTE_SIZE, pen.palette.text);
    }
}

fn starts(pen: &mut Pen<'_>, frame: &Frame<'_>, descent: &Descent, rect: &Rect, locate: Locate<'_>) -> String {
    for (centre, succeeds) in descent.starts.iter().filter_map(|start| Some((locate(&start.at)?, start.succeeds))) {
        let radius = 3.4 * rect.weight();
        if succeeds {
            pen.marker(centre, Marker::Evaluation, radius);
        } else {
            pen.ring(centre, 0.55 * radius, Stroke::solid(0.9, pen.palette.text.faded(0.55)));
        }
    }
    let words = frame.words();
    format!("{:.0}% of starts (●) reach the {} {}", 100.0 * descent.share(), words.lowest, words.well)
}

fn ball(pen: &mut Pen<'_>, frame: &Frame<'_>, descent: &Descent, rect: &Rect, locate: Locate<'_>) {
    const PIECES: u8 = 6;
    // Seen from the side, a long stride would cut across the curve.
    let between = |pair: &[Sample]| {
        let [from, to] = [pair[0].x, pair[1].x];
        (1..=PIECES).map(move |piece| from.towards(&to, f64::from(piece) / f64::from(PIECES)))
    };
    let on_graph = |x| Sample { x, f: frame.study.subject.value(&x) };
    let strides = descent.path.windows(2).take(400).flat_map(between).map(on_graph);
    let mut trail: Vec<Vec2> =
        [descent.path[0]].into_iter().chain(strides).chain([descent.end()]).filter_map(|at| locate(&at)).collect();
    trail.dedup_by(|next, last| next.distance(*last) < 1.0);
    let Some(&start) = trail.first() else { return };
    let mut left = frame.roll as f32 * trail.windows(2).map(|pair| pair[0].distance(pair[1])).sum::<f32>() + 0.5;
    let rolled = trail.windows(2).take_while(|pair| {
        left -= pair[0].distance(pair[1]);
        left >= 0.0
    });
    trail.truncate(1 + rolled.count());
    let (centre, palette, radius) = (trail[trail.len() - 1], pen.palette, 8.0 * rect.weight());
    if trail.len() > 1 {
        for (width, colour) in [(6.0, palette.paper), (3.2, palette.evaluated)] {
            pen.add(Shape::Line(trail.clone(), Stroke::solid(width, colour)));
        }
    }
    pen.marker(start, Marker::Miss, 0.55 * radius);
    pen.marker(centre, Marker::Evaluation, radius);
    pen.disc(centre - 0.33 * radius, 0.24 * radius, palette.paper);
    pen.reserve(centre, radius);
    if start.distance(centre) > 3.0 * radius {
        pen.label(start, "start", palette.evaluated, rect);
    }
}

/// Returns a note if there are too many to draw them all.
fn points(pen: &mut Pen<'_>, frame: &Frame<'_>, grid: &EvenGrid, rect: &Rect, locate: Locate<'_>) -> Option<String> {
    let (study, domain) = (frame.study, &frame.study.record.domain);
    let is_solid = frame.view.kind == Some(ViewKind::Solid);
    let axes = &frame.scene.axes[..study.n().min(if is_solid { 3 } else { 2 })];
    let longest = axes.iter().map(|axis| grid.cells[*axis]).fold(1.0, f64::max);
    let room = if study.n() == 1 { rect.size().x } else { rect.size().min_element() };
    let most = if axes.len() == 3 { MOST_IN_DEPTH } else { f64::from(room / CLOSEST).max(1.0) };
    let stride = (longest / most).ceil();
    let mut places = vec![frame.slice.through];
    for &axis in axes {
        let indices = || (0..).map(|step| f64::from(step) * stride).take_while(|index| *index < grid.cells[axis]);
        let along = |x: Point| indices().map(move |index| x.shifted(axis, grid.middle(domain, axis, index) - x[axis]));
        places = places.into_iter().flat_map(along).collect();
    }
    let inside = places.into_iter().filter(|x| domain.contains(*x));
    let is_map = study.n() > 1 && !is_solid;
    let height = |x: &[f64]| if is_map { 0.0 } else { study.subject.value(x) };
    let dots: Vec<Vec2> = inside.filter_map(|x| locate(&Sample { x, f: height(&x) })).collect();
    let spacing = room / (longest / stride) as f32;
    let radius =
        if axes.len() == 3 { 1.5 } else { (0.12 * spacing).clamp(if study.n() == 1 { 2.6 } else { 1.5 }, 5.0) };
    dots.iter().for_each(|centre| pen.disc(*centre, radius, pen.palette.evaluated));
    let each = grid.count / dots.len().max(1) as f64;
    (stride > 1.0 || study.n() > axes.len())
        .then(|| format!("Each dot stands for {} points", number::amount(number::rounded(each.round(), 2))))
}
