//! The system as it stands at one position.

use crate::base::Point;
use crate::record::{Life, Position, Record, SimplexId, Stage, Tick};
use crate::study::Study;

#[derive(Clone, Copy)]
pub struct Snapshot<'a> {
    record: &'a Record,
    position: Position,
    pub tick: Tick,
    /// The lower bound that the last elimination gave.
    pub stated: f64,
}

impl<'a> Snapshot<'a> {
    /// `None` before there is a system.
    pub fn at(study: &'a Study, position: Position) -> Option<Self> {
        let record = &*study.record;
        let latest = Tick::after(position.evaluations(record), position.iteration);
        let tick = match position.stage {
            Stage::Domain | Stage::Vertices | Stage::Cones => return None,
            Stage::Evaluate(_) | Stage::DropCone(_) => Tick(latest.0 - 1),
            Stage::Keep(_) | Stage::Reduced => latest,
            Stage::Eliminated | Stage::Polished => record.closes(position.iteration),
        };
        let stated = study.bounds_after(position.iteration - usize::from(!position.is_complete())).lo;
        Some(Self { record, position, tick, stated })
    }

    /// The last iteration whose elimination is over.
    fn eliminated(&self) -> usize {
        self.position.iteration - usize::from(!self.position.is_complete())
    }

    /// No top is higher.
    pub fn level(&self) -> f64 {
        self.record.iterations[self.eliminated()].top
    }

    pub fn alive(&self) -> impl Iterator<Item = SimplexId> {
        self.record
            .simplexes_of(self.position.iteration)
            .filter(|(_, life)| life.is_alive_at(self.tick))
            .map(|(id, _)| id)
    }

    pub fn top_of(&self, life: &Life) -> f64 {
        if self.position.is_complete() {
            self.level()
        } else {
            top_before_elimination(self.record, life, self.position.iteration)
        }
    }

    /// The height under which a simplex is no part of the bracket, whatever its cones allow.
    ///
    /// A local bound counts from the elimination that acts on it; until then, an ancestor's does.
    pub fn trim_of(&self, mut id: SimplexId) -> f64 {
        if !self.record.iterations[self.eliminated()].accelerated {
            return self.stated;
        }
        let judged = self.record.closes(self.eliminated());
        while id != SimplexId::NONE && self.record.life(id).born > judged {
            id = self.record.life(id).parent;
        }
        self.record.local_bound(id).max(self.stated)
    }

    /// The simplexes whose tops cover `x`.
    pub fn covering(&self, x: Point) -> Vec<SimplexId> {
        let (record, mut found) = (self.record, Vec::new());
        let mut pending: Vec<SimplexId> = record.roots().collect();
        while let Some(id) = pending.pop() {
            let life = record.life(id);
            if life.born <= self.tick && record.cone.floor_at(record.facets(id), x) <= self.level() + record.margin {
                if life.is_alive_at(self.tick) { found.push(id) } else { pending.extend(life.children()) }
            }
        }
        found
    }

    /// How low f can still be at `x`; `None` if no top covers it.
    pub fn floor_at(&self, x: Point) -> Option<f64> {
        let record = self.record;
        let highest = self.level() + record.margin;
        if record.lives.is_empty() {
            let made = self.position.evaluations(record)
                - usize::from(matches!(self.position.stage, Stage::Evaluate(_) | Stage::DropCone(_)));
            let cones =
                (0..made).map(|index| record.tip(index)).map(|tip| tip.f - record.cone.slope * tip.x.distance(&x));
            return cones.reduce(f64::max).filter(|envelope| *envelope <= highest);
        }
        // Each simplex lies in its parent, so one that cannot give a lower floor has no part that can.
        let mut lowest: Option<f64> = None;
        let mut pending: Vec<SimplexId> = record.roots().collect();
        while let Some(id) = pending.pop() {
            let (life, cone) = (record.life(id), record.cone.floor_at(record.facets(id), x));
            if life.born > self.tick || cone > lowest.map_or(highest, |lowest| lowest.min(highest)) {
                continue;
            } else if !life.is_alive_at(self.tick) {
                pending.extend(life.children());
            } else if cone <= self.top_of(life) + record.margin {
                let floor = cone.max(self.trim_of(id));
                lowest = Some(lowest.map_or(floor, |lowest| lowest.min(floor)));
            }
        }
        lowest
    }
}

/// Definition 4.2: the level at which iteration `i` began, or that of a lower reduction in it.
#[inline]
pub fn top_before_elimination(record: &Record, life: &Life, i: usize) -> f64 {
    let level = record.iterations[i.saturating_sub(1)].top;
    let offered = record.evaluation_at(life.born, i).and_then(|evaluation| record.offered_height(evaluation));
    offered.map_or(level, |height| level.min(height))
}
