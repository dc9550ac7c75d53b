//! Finds the simplexes that hold a point by walking the tree of earlier cuts: each lies in its parent.

use crate::record::cone::lies_in;
use crate::record::{Fate, Record, SimplexId};

const STEP_COST: usize = 12;

#[derive(Default)]
pub struct Lineage {
    /// Whether no walk need enter a simplex again.
    closed: Vec<bool>,
    pending: Vec<SimplexId>,
}

impl Lineage {
    pub fn close(&mut self, id: SimplexId) {
        if self.closed.len() <= id.index() {
            self.closed.resize(id.index() + 1, false);
        }
        self.closed[id.index()] = true;
    }

    #[inline]
    pub fn is_closed(&self, id: SimplexId) -> bool {
        self.closed.get(id.index()).is_some_and(|closed| *closed)
    }

    /// Visits the open, live simplexes that hold `point` while `visit` returns true. Returns the work done.
    pub fn visit_containers(
        &mut self,
        record: &Record,
        root: SimplexId,
        point: &[f64],
        mut visit: impl FnMut(SimplexId) -> bool,
    ) -> usize {
        let mut steps = 0;
        self.pending.clear();
        self.pending.extend((!self.is_closed(root)).then_some(root));
        while let Some(id) = self.pending.pop() {
            let life = record.life(id);
            if life.fate == Fate::Alive && !visit(id) {
                break;
            }
            let mut has_open_part = life.fate == Fate::Alive;
            for child in life.children() {
                if !self.is_closed(child) {
                    steps += 1;
                    has_open_part = true;
                    if lies_in(point, record.facets(child)) {
                        self.pending.push(child);
                    }
                }
            }
            if !has_open_part {
                self.close(id);
            }
        }
        steps * STEP_COST
    }
}
