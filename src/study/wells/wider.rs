//! Where a domain holds no well to lose, looks for a wider one that does.

use super::minima;
use crate::base::{Interval, Watch, number};
use crate::domain::{Domain, Shape};
use crate::record::Record;
use crate::study::Study;
use crate::study::values::{Evaluator, survey::Survey};

const FACTORS: [f64; 4] = [2.0, 4.0, 8.0, 16.0];
/// A domain with this many is wide enough to stop looking.
const ENOUGH_WELLS: usize = 3;

fn widened(shape: &Shape, factor: f64) -> Shape {
    let side = |range: &Interval| {
        let wide = Interval::around(range.middle(), 0.5 * factor * range.width());
        let [lo, hi] = [wide.lo, wide.hi].map(|end| number::rounded_to(end, wide.width() / 20.0));
        Interval::new(lo, hi)
    };
    match *shape {
        Shape::Standard { centre, radius } => Shape::Standard { centre, radius: factor * radius },
        Shape::Disc { centre, radius } => Shape::Disc { centre, radius: factor * radius },
        Shape::Box(ref ranges) => Shape::Box(ranges.iter().map(side).collect()),
    }
}

impl Study {
    /// Whether the run is over, and every well that was found is as deep as the deepest.
    pub fn has_no_well_to_lose(&self) -> bool {
        self.n() > 0
            && self.record.status.is_some()
            && self.minima.as_ref().is_some_and(|minima| minima.to_lose(self.eps) == 0)
    }

    /// A domain of the same shape and centre, on which f is defined and has wells to lose.
    pub fn wider_domain(&self, watch: &Watch) -> Option<Shape> {
        let mut narrowest: Option<Shape> = None;
        for factor in FACTORS.into_iter().take(if self.subject.is_constrained() { 0 } else { FACTORS.len() }) {
            let domain = Domain::new(widened(&self.problem.shape, factor), None, &[]).ok();
            let Some(domain) = domain.filter(|domain| Survey::take(&Evaluator::new(&self.subject, domain)).is_ok())
            else {
                break;
            };
            let shape = domain.shape.clone();
            let wells = minima::survey(&self.subject, &domain, watch);
            match minima::with_best_point(&wells, &self.subject, &Record::new(domain, 1.0), watch).to_lose(self.eps) {
                0 => {}
                ENOUGH_WELLS.. => return Some(shape),
                _ => narrowest = narrowest.or(Some(shape)),
            }
        }
        narrowest
    }
}
