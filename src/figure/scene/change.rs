//! How the bracket gets from the step before to this one. It only ever shrinks.

use std::collections::BTreeMap;

use super::snapshot::Snapshot;
use super::{Piece, Scene};
use crate::record::{Record, SimplexId};

/// A larger system changes at a stroke: its simplexes are too small to be seen moving.
pub const MOST_MOVING: usize = 5_000;

/// What ruled out the ground that a step has lost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Cones,
    Elimination,
}

/// A simplex, and the part of the earlier bracket that shrinks into it.
#[derive(Clone, Copy, Debug)]
pub struct Change {
    pub from: Piece,
    pub to: Piece,
}

impl Change {
    /// The simplex when the step is this far done.
    pub fn at(&self, progress: f64) -> Piece {
        let (from, to) = (&self.from, &self.to);
        let between = |a: f64, b: f64| b + (1.0 - progress) * (a - b);
        let top = between(from.top, to.top);
        Piece {
            id: to.id,
            at: to.at.lerp(from.at, 1.0 - progress),
            floor: between(from.floor, to.floor),
            bound: between(from.bound, to.bound),
            top,
            was: top,
        }
    }
}

impl Scene {
    pub(super) fn add_changes(&mut self, record: &Record, earlier: Option<Snapshot<'_>>) {
        if self.held().nth(MOST_MOVING).is_some() {
            return;
        }
        let now: Vec<Piece> = self.held().copied().collect();
        let Some(earlier) = earlier else {
            // The first tops close in from all round the domain.
            let from = |to: &Piece| Piece { top: to.floor + 4.0 * to.height(1.0), ..*to };
            return self.changes = now.iter().map(|to| Change { from: from(to), to: *to }).collect();
        };
        let piece = |id: SimplexId| {
            let top = earlier.top_of(record.life(id));
            (id, self.piece(record, id, [top; 2], earlier.trim_of(id)))
        };
        let before: BTreeMap<SimplexId, Piece> = earlier.alive().take(MOST_MOVING + 1).map(piece).collect();
        if before.len() > MOST_MOVING {
            return;
        }
        let mut doomed = before.clone();
        for to in now {
            let mut ancestry = std::iter::successors(Some(to.id), |id| record.life(*id).parent.some());
            let from = ancestry.find_map(|id| before.get(&id)).copied().unwrap_or(to);
            doomed.remove(&from.id);
            self.changes.push(Change { from, to });
        }
        self.changes.extend(doomed.into_values().map(|from| Change { from, to: Piece { top: from.floor, ..from } }));
        self.before = before.into_values().collect();
    }
}
