//! The curve of an equality on the map, along which the section then runs.

use glam::DVec2;

use crate::base::{Extremes, Interval, Point};
use crate::figure::landscape::{Borders, Patch};
use crate::lesson::Camera;
use crate::study::Study;

const NODES: f64 = 120.0;
/// The pieces of a curve are set this share of their whole length apart.
const GAP_SHARE: f64 = 0.04;

/// A place on it is the distance along it.
#[derive(Debug, PartialEq)]
pub struct Track {
    /// Each with its place, piece by piece.
    pub pieces: Vec<Vec<(f64, DVec2)>>,
}

impl Track {
    /// `None` unless there are two variables and one equality, whose curve can be seen.
    pub fn of(study: &Study) -> Option<Self> {
        let constraints = &study.subject.formula.constraints;
        let mut equalities = (0..constraints.len()).filter(|index| constraints[*index].limit.is_equality);
        let (Some(equality), None, [across, up]) =
            (equalities.next(), equalities.next(), &study.record.domain.bounds[..])
        else {
            return None;
        };
        let window = Camera::spanning(*across, *up);
        let patch = Patch::new(study, window, 2.0 * window.half / NODES, [0, 1], Point::zero(2))?;
        let lines = Borders::of(&patch, &patch.points()).lines.into_iter();
        let mut lines: Vec<Vec<DVec2>> =
            lines.filter(|line| line.constraint == equality && line.is_edge).map(|line| line.points).collect();
        lines.iter_mut().for_each(from_the_left);
        lines.sort_by(|a, b| a[0].x.total_cmp(&b[0].x));
        let length: f64 = lines.iter().flat_map(|line| line.windows(2)).map(|leg| leg[0].distance(leg[1])).sum();
        let (mut place, mut pieces) = (0.0, Vec::new());
        for line in lines {
            let steps = std::iter::once(0.0).chain(line.windows(2).map(|leg| leg[0].distance(leg[1])));
            let advance = |(step, at): (f64, &DVec2)| {
                place += step;
                (place, *at)
            };
            pieces.push(steps.zip(&line).map(advance).collect());
            place += GAP_SHARE * length;
        }
        (length > 0.0).then_some(Self { pieces })
    }

    fn legs(&self) -> impl Iterator<Item = [(f64, DVec2); 2]> {
        self.pieces
            .iter()
            .flat_map(|piece| piece.windows(2))
            .map(|leg| [leg[0], leg[1]])
            .filter(|[from, to]| to.0 > from.0)
    }

    pub fn span(&self) -> Interval {
        Interval::spanning(self.pieces.iter().flatten().map(|(place, _)| *place))
    }

    /// `None` between two pieces.
    pub fn at(&self, place: f64) -> Option<Point> {
        let piece = self.pieces.iter().find(|piece| piece[0].0 <= place && place <= piece[piece.len() - 1].0)?;
        let after = piece.partition_point(|(own, _)| *own < place).max(1);
        let ((from, start), (to, end)) = (piece[after - 1], piece[after]);
        Some(Point::new(&start.lerp(end, if to > from { (place - from) / (to - from) } else { 0.0 }).to_array()))
    }

    /// That of its nearest point.
    pub fn place_of(&self, x: &Point) -> f64 {
        let x = DVec2::from_slice(x);
        let foot = |[(from, start), (to, end)]: [(f64, DVec2); 2]| {
            let share = ((x - start).dot(end - start) / start.distance_squared(end)).clamp(0.0, 1.0);
            (from + share * (to - from), start.lerp(end, share).distance_squared(x))
        };
        self.legs().map(foot).least_by(|(_, distance)| *distance).map_or(0.0, |(place, _)| place)
    }
}

/// A ring begins at its rightmost point and goes anticlockwise, as an angle does. Any other line begins at the left.
fn from_the_left(line: &mut Vec<DVec2>) {
    if line.first() == line.last() {
        line.pop();
        let area: f64 = line.windows(2).map(|leg| (leg[0] - line[0]).perp_dot(leg[1] - line[0])).sum();
        if area < 0.0 {
            line.reverse();
        }
        let rightmost = (0..line.len()).greatest_by(|index| line[*index].x).unwrap_or(0);
        line.rotate_left(rightmost);
        line.push(line[0]);
    } else if line[0].x > line[line.len() - 1].x {
        line.reverse();
    }
}
