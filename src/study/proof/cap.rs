//! Chooses a cap. M then has to hold only where f is below it, so a pole that goes up needs no bound.

use super::slope::Proof;
use crate::base::{Extremes, Point, Sorted, Way};
use crate::formula::Flaw;
use crate::study::values::survey::Survey;
use crate::study::values::{Cap, Evaluator, Surface};

const MOST_ATTEMPTS: usize = 4;

/// A cap is lowered to hide a cusp or a hole only while this share of the landscape stays under it.
const LEAST_SHARE_SHOWN: f64 = 0.5;

/// A cap is clear of the lowest value if it is above it by this share of its size, and by `LEAST_ROOM`.
const CLEAR_SHARE: f64 = 1e-9;
const LEAST_ROOM: f64 = 1e-200;

/// The heights of the landscape, and the caps that suit them.
pub struct Relief {
    heights: Sorted,
    lowest: f64,
    under: Point,
}

impl Relief {
    pub fn of(survey: &Survey, evaluator: &Evaluator) -> Option<Self> {
        // A set has the top of its heights for a cap.
        let Surface::Graph(_) = evaluator.subject.surface() else { return None };
        let inside = || survey.samples(evaluator.domain).filter(|sample| evaluator.domain.contains(sample.x));
        let under = evaluator.domain.nearest(inside().least_by(|sample| sample.f)?.x)?;
        let heights = Sorted::new(inside().map(|sample| sample.f));
        let lowest = evaluator.read(under).bounds.hi;
        lowest.is_finite().then_some(Self { heights, lowest, under })
    }

    /// Not `Sorted::quantile`, which may be one node higher: the cap decides the steps of saved lessons.
    fn quantile(&self, share: f64) -> f64 {
        self.heights[(share * (self.heights.len() - 1) as f64) as usize]
    }

    /// At a round number.
    fn cap_at(&self, height: f64) -> Option<Cap> {
        let room = height - self.lowest;
        let height = Way::Down.to_resolution(height, 0.1 * room);
        let is_clear = room > CLEAR_SHARE * height.abs() && room > LEAST_ROOM;
        is_clear.then_some(Cap { height, under: self.under, hides_flaws: false })
    }

    /// Above most of the landscape, but not far up the wall of a pole.
    pub fn natural_cap(&self) -> Option<Cap> {
        let rise = |(share, factor): (f64, f64)| factor * (self.quantile(share) - self.lowest);
        let rises = [(0.9, 1.0), (0.5, 4.0), (0.25, 16.0)].map(rise).into_iter();
        let least = rises.filter(|rise| *rise > CLEAR_SHARE * self.lowest.abs().max(LEAST_ROOM)).reduce(f64::min);
        self.cap_at(self.lowest + least.unwrap_or(self.lowest.abs().max(1.0)))
    }

    /// A little under the flaw that stopped a proof. A jump is left in view: it is what such a function is about.
    pub fn cap_under_flaw(&self, proof: &Proof, evaluator: &Evaluator) -> Option<Cap> {
        let (_, x) = proof.obstacle.filter(|(flaw, _)| *flaw != Flaw::Jump)?;
        let height = self.lowest + 0.8 * (evaluator.read_near(x).value - self.lowest);
        (height.is_finite() && height >= self.quantile(LEAST_SHARE_SHOWN)).then(|| self.cap_at(height))?
    }

    /// Lowers the cap from `first` until `prove` finds a bound under it.
    pub fn prove_under(
        &self,
        first: Cap,
        evaluator: &Evaluator,
        mut prove: impl FnMut(f64) -> Option<Proof>,
    ) -> Option<(Cap, Proof)> {
        let mut cap = first;
        for _ in 0..MOST_ATTEMPTS {
            let proof = prove(cap.height)?;
            if proof.bound.is_finite() {
                return Some((Cap { hides_flaws: true, ..cap }, proof));
            }
            cap = self.cap_under_flaw(&proof, evaluator).filter(|lower| lower.height < cap.height)?;
        }
        None
    }
}
