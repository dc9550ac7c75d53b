//! What lies beyond a box that the user did not choose.

use super::values::Evaluator;
use super::{Code, Study, Warning};
use crate::base::{Interval, Point, number};
use crate::domain::Shape;
use crate::lesson::{auto_box, typed_ranges};
use crate::record::Status;
use crate::search::constrained::Constrained;

/// A best point within this share of a side from its end is followed downhill, and is on the edge if it comes within `ON_EDGE`.
const NEAR_EDGE: f64 = 0.02;
const ON_EDGE: f64 = 1e-6;
/// An offer goes this many times the width of the box past the edge, if no better place is known.
const WIDENING: f64 = 4.0;

impl Study {
    pub(super) fn look_outside(&mut self, evaluator: &Evaluator) {
        let (Shape::Box(sides), true) = (&evaluator.domain.shape, self.problem.is_box_chosen) else { return };
        if self.record.status != Some(Status::Converged) || self.warning(Code::NoMinimum).is_some() {
            return;
        }
        let (formula, typed) = (&evaluator.subject.formula, typed_ranges(&evaluator.subject.formula, sides.len()));
        self.is_best_anywhere =
            self.is_value_proved() && Constrained::on_box(formula, sides).is_higher_outside(&typed, self.lower_bound());
        if self.is_best_anywhere && self.warning(Code::DomainCut).is_some() && !self.problem.has_default_box() {
            self.warnings.retain(|warning| warning.code != Code::DomainCut);
        }
        let Some((x, wider)) = (!self.is_best_anywhere).then(|| self.way_out(evaluator, &typed)).flatten() else {
            return;
        };
        let is_beyond = |other: &Vec<Interval>| other.iter().zip(sides).any(|(other, side)| other.hull(*side) != *side);
        let offer = Some(auto_box(formula, sides.len())).filter(is_beyond).unwrap_or(wider);
        let message = format!(
            "The answer lies on an edge of the range, which the program chose, so there may be {} values beyond it. Try {}.",
            self.subject.sense.pick("lower", "higher"),
            self.subject.box_in_words(&offer)
        );
        self.warnings.push(Warning { offer: Some(offer), ..Warning::new(Code::OnChosenEdge, message).at(x) });
    }

    /// The answer's place and a wider box, if it is on a face beyond which the problem goes on.
    fn way_out(&self, evaluator: &Evaluator, typed: &[Interval]) -> Option<(Point, Vec<Interval>)> {
        let (sides, formula) = (&evaluator.domain.bounds, &self.subject.formula);
        let faces = |x: Point, share: f64| {
            let ends = (0..x.len())
                .filter(|axis| formula.uses(*axis))
                .flat_map(|axis| [(axis, sides[axis].lo, -1.0), (axis, sides[axis].hi, 1.0)]);
            ends.filter(move |(axis, end, _)| (x[*axis] - end).abs() <= share * sides[*axis].width())
        };
        faces(self.best().x, NEAR_EDGE).next()?;
        let (x, mut wider) = (evaluator.bottom_of_well(self.best(), NEAR_EDGE / 2.0).x, sides.clone());
        let around =
            sides.iter().zip(typed).map(|(side, typed)| Interval::around(side.middle(), side.width()).meet(*typed));
        let around = Constrained::on_box(formula, &around.collect::<Vec<Interval>>());
        for (axis, end, way) in faces(x, ON_EDGE) {
            let width = sides[axis].width();
            let beyond = around.project(x.shifted(axis, way * NEAR_EDGE * width));
            if beyond.is_some_and(|beyond| {
                way * (beyond[axis] - end) > ON_EDGE * width && around.f.value(&beyond).is_finite()
            }) {
                wider[axis] = wider[axis]
                    .hull(Interval::point(number::rounded(end + way * WIDENING * width, 12)))
                    .meet(typed[axis]);
            }
        }
        (wider != *sides).then_some((x, wider))
    }
}
