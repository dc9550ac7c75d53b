//! When a point drops out of the bracket.

use super::{Record, SimplexId, Tick};
use crate::base::Point;

impl Record {
    /// The first iteration in which no top covers `x`; `None` if one always does.
    pub fn uncovered_at(&self, x: Point) -> Option<usize> {
        let covered = if self.lives.is_empty() { self.iterations_outside_discs(x) } else { self.iterations_covered(x) };
        (covered < self.iterations.len()).then_some(covered)
    }

    fn iterations_at_least(&self, level: f64) -> usize {
        self.iterations.partition_point(|row| row.top >= level - self.margin)
    }

    /// Each top lies in its parent's, so only the simplexes that cover `x` need be followed.
    fn iterations_covered(&self, x: Point) -> usize {
        let mut pending: Vec<SimplexId> = self.roots().collect();
        let mut covered = 0;
        while covered < self.iterations.len()
            && let Some(id) = pending.pop()
        {
            let life = self.life(id);
            let high_enough = self.iterations_at_least(self.cone.floor_at(self.facets(id), x));
            if high_enough <= covered {
                continue;
            }
            let ends = if life.gone == Tick::NEVER { self.iterations.len() } else { self.iteration_at(life.gone) };
            if self.iteration_at(life.born) < ends.min(high_enough) {
                covered = covered.max(ends.min(high_enough));
            }
            pending.extend(life.children());
        }
        covered
    }

    /// The initial simplexes, and their copies from which acceleration began again.
    pub fn roots(&self) -> impl Iterator<Item = SimplexId> {
        let tiles = self.domain.tiles().len() as u32;
        let copies = self.first_accelerated().and_then(|i| i.checked_sub(1)).map(|i| self.iterations[i].simplexes.end);
        let ids = [0].into_iter().chain(copies).flat_map(move |first| first..first + tiles).map(SimplexId);
        ids.filter(|id| self.lives.get(id.index()).is_some_and(|life| life.parent == SimplexId::NONE))
    }

    /// With round cones, each evaluation excludes a disc that grows as the best value falls.
    fn iterations_outside_discs(&self, x: Point) -> usize {
        let mut envelope = f64::NEG_INFINITY;
        let outside = self.iterations.iter().take_while(|row| {
            let tips = row.evaluations.clone().map(|evaluation| self.tip(evaluation));
            envelope = tips.map(|tip| tip.f - self.cone.slope * tip.x.distance(&x)).fold(envelope, f64::max);
            envelope <= row.top + self.margin
        });
        outside.count()
    }
}
