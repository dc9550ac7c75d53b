//! All that happened in a run. Each simplex is stored once, with when it came and went, so any
//! moment can be shown again without solving anything twice.

pub mod cone;
mod coverage;
mod position;

use std::ops::Range;

use serde::{Deserialize, Serialize};

pub use cone::Cone;
pub use position::{Position, Stage, StepSize};

use crate::base::{Choice, Point, Sample, first_where};
use crate::domain::Domain;
use crate::platform::bulk;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct SimplexId(pub u32);

impl SimplexId {
    pub const NONE: Self = Self(u32::MAX);

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn some(self) -> Option<Self> {
        (self != Self::NONE).then_some(self)
    }
}

/// The run's clock. Each iteration ticks once to open, once per evaluation and once to eliminate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Tick(pub u32);

impl Tick {
    pub const NEVER: Self = Self(u32::MAX);

    /// The tick once `evaluations` have been made, within iteration `i`.
    #[inline]
    pub fn after(evaluations: usize, i: usize) -> Self {
        Self((evaluations + 2 * i) as u32)
    }

    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

/// Why a simplex left the system.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Fate {
    Alive,
    /// Replaced by what a cut left of it.
    Reduced,
    /// A cut left nothing of it.
    Emptied,
    /// Its apex was above the best value.
    AboveBest,
    /// It lay inside another simplex.
    Nested,
    /// Its top missed the box, the disc or its tile.
    Outside,
    /// A local bound showed f above the best value all over its top.
    LocalBound,
    /// The constraints hold nowhere in its top.
    Forbidden,
    /// Replaced when acceleration replayed the evaluations.
    Rebuilt,
    /// It was not needed to hold the boxes that the sieve left.
    Sieved,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Life {
    pub parent: SimplexId,
    /// Children are stored next to each other.
    pub first_child: SimplexId,
    pub born: Tick,
    pub gone: Tick,
    pub tile: u16,
    pub child_count: u8,
    pub fate: Fate,
}

impl Life {
    pub fn children(&self) -> impl Iterator<Item = SimplexId> + Clone + use<> {
        let first = self.first_child.0;
        (0..u32::from(self.child_count)).map(move |k| SimplexId(first + k))
    }

    #[inline]
    pub fn is_alive_at(&self, tick: Tick) -> bool {
        self.born <= tick && tick < self.gone
    }
}

/// What an evaluation showed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Outcome {
    /// A value that cuts no simplex: a start, a round cone's tip, or a step of a local search.
    Value,
    /// Definition 4.2(1): at or above the top.
    Upper,
    /// Definition 4.2(2): below the top.
    Lower,
    /// So far above the top that the cone swallows the simplex.
    Emptied,
    /// Below the apex, which a valid M rules out.
    BelowApex,
    /// Section 5: the midpoint is in the set.
    Admissible,
    NotAdmissible,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Probe {
    pub height: f64,
    /// The simplex above whose apex it was made.
    pub target: SimplexId,
    pub tile: u16,
    pub outcome: Outcome,
}

/// One row of Table 4, and where its simplexes and evaluations are stored.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Iteration {
    pub evaluations: Range<usize>,
    /// Holds every simplex that is alive at some time in the iteration.
    pub simplexes: Range<u32>,
    /// R.
    pub reduced: usize,
    /// E.
    pub kept: usize,
    /// The best value, at which every top lies after elimination.
    pub top: f64,
    /// V: from the top down to the lowest point that may still be a minimum.
    pub variation: f64,
    /// That lowest point, less the margin for rounding.
    pub lower_bound: f64,
    /// The evaluation that gave the best value.
    pub best: usize,
    pub accelerated: bool,
}

/// Why a run stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Status {
    /// The best value is within ε of the lower bound.
    Converged,
    /// It made as many iterations as were asked for.
    IterationLimit,
    /// It would have needed more simplexes, or more work, than the budget allows.
    Budget,
    /// Rounding errors are too large for ε to be reached.
    Precision,
    /// No simplex is left, which shows that M is too small.
    Empty,
}

impl Status {
    /// Whether the run did all that was asked of it.
    pub(crate) fn is_success(self) -> bool {
        matches!(self, Self::Converged | Self::IterationLimit)
    }
}

impl Choice for Status {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("converged", Self::Converged),
        ("iteration-limit", Self::IterationLimit),
        ("budget", Self::Budget),
        ("precision", Self::Precision),
        ("empty", Self::Empty),
    ];
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Record {
    pub cone: Cone,
    pub domain: Domain,
    #[serde(with = "bulk")]
    pub lives: Vec<Life>,
    #[serde(with = "bulk")]
    pub probes: Vec<Probe>,
    #[serde(with = "bulk")]
    pub iterations: Vec<Iteration>,
    /// `None` while the run goes on.
    pub status: Option<Status>,
    pub interval_evaluations: usize,
    /// The iteration from which only enough simplexes were kept to hold the sieve's boxes.
    pub first_sieved: Option<usize>,
    /// How far rounding may have moved a height.
    pub margin: f64,
    /// With constraints, each evaluation that lowered the best value, and the allowed point at or near it that did so.
    allowed: Vec<(usize, Sample)>,
    /// Whether the best value is taken only at such points.
    pub is_constrained: bool,
    /// n + 1 numbers for each simplex.
    #[serde(with = "bulk")]
    facets: Vec<f64>,
    /// n numbers for each evaluation.
    #[serde(with = "bulk")]
    positions: Vec<f64>,
    /// For each simplex, as far as any has one.
    #[serde(with = "bulk")]
    local_bounds: Vec<f64>,
}

impl Record {
    pub fn new(domain: Domain, slope: f64) -> Self {
        Self {
            cone: Cone::new(slope, domain.cover.centre),
            domain,
            lives: Vec::new(),
            probes: Vec::new(),
            iterations: Vec::new(),
            status: None,
            interval_evaluations: 0,
            first_sieved: None,
            margin: 0.0,
            allowed: Vec::new(),
            is_constrained: false,
            facets: Vec::new(),
            positions: Vec::new(),
            local_bounds: Vec::new(),
        }
    }

    /// Makes room for this many simplexes. Growing would copy the arrays to fresh pages, which
    /// costs a small run more than its arithmetic.
    pub fn reserve(&mut self, simplexes: usize) {
        self.lives.reserve(simplexes);
        self.facets.reserve(simplexes * (self.n() + 1));
        self.local_bounds.reserve(simplexes);
        self.probes.reserve(simplexes / 2);
        self.positions.reserve(simplexes / 2 * self.n());
    }

    #[inline]
    pub fn n(&self) -> usize {
        self.cone.n()
    }

    #[inline]
    pub fn add_simplex(&mut self, facets: &[f64], parent: SimplexId, tile: u16, born: Tick) -> SimplexId {
        let id = SimplexId(self.lives.len() as u32);
        if let Some(parent) = self.lives.get_mut(parent.index()) {
            parent.first_child = parent.first_child.min(id);
            parent.child_count += 1;
        }
        let first_child = SimplexId::NONE;
        self.lives.push(Life { parent, first_child, born, gone: Tick::NEVER, tile, child_count: 0, fate: Fate::Alive });
        self.facets.extend(facets.iter().copied());
        id
    }

    #[inline]
    pub fn retire(&mut self, id: SimplexId, fate: Fate, when: Tick) {
        let life = &mut self.lives[id.index()];
        (life.fate, life.gone) = (fate, when);
    }

    #[inline]
    pub fn add_probe(&mut self, position: &[f64], probe: Probe) {
        self.positions.extend(position.iter().copied());
        self.probes.push(probe);
    }

    /// Lowers the facets of `id` until it holds `other` too.
    pub fn widen(&mut self, id: SimplexId, other: SimplexId) {
        let stride = self.n() + 1;
        for k in 0..stride {
            let wider = self.facets[other.index() * stride + k];
            let facet = &mut self.facets[id.index() * stride + k];
            *facet = facet.min(wider);
        }
    }

    pub fn set_local_bound(&mut self, id: SimplexId, bound: f64) {
        self.local_bounds.resize(self.lives.len(), f64::NEG_INFINITY);
        self.local_bounds[id.index()] = bound;
    }

    /// A lower bound on f over the top, or over the sieve's boxes that it holds; minus infinity if none was found.
    #[inline]
    pub fn local_bound(&self, id: SimplexId) -> f64 {
        self.local_bounds.get(id.index()).copied().unwrap_or(f64::NEG_INFINITY)
    }

    #[inline]
    pub fn life(&self, id: SimplexId) -> &Life {
        &self.lives[id.index()]
    }

    #[inline]
    pub fn facets(&self, id: SimplexId) -> &[f64] {
        let stride = self.n() + 1;
        &self.facets[id.index() * stride..][..stride]
    }

    #[inline]
    pub fn apex(&self, id: SimplexId) -> Sample {
        self.cone.apex(self.facets(id))
    }

    #[inline]
    pub fn apex_height(&self, id: SimplexId) -> f64 {
        cone::height_of(self.facets(id))
    }

    /// Where the cone of an evaluation has its tip, which may be outside a box.
    pub fn tip(&self, evaluation: usize) -> Sample {
        let x = Point::new(&self.positions[evaluation * self.n()..][..self.n()]);
        Sample { x, f: self.probes[evaluation].height }
    }

    /// Where f was evaluated, and its value there.
    pub fn evaluation(&self, evaluation: usize) -> Sample {
        let tip = self.tip(evaluation);
        Sample { x: self.domain.site(tip.x, self.probes[evaluation].tile.into()), ..tip }
    }

    /// Notes the allowed point to which the latest evaluation has led.
    pub fn add_allowed(&mut self, point: Sample) {
        self.allowed.push((self.probes.len() - 1, point));
    }

    /// What an evaluation offers as the best point, if anything.
    pub fn candidate(&self, evaluation: usize) -> Option<Sample> {
        if self.is_constrained {
            self.allowed.binary_search_by_key(&evaluation, |(own, _)| *own).ok().map(|index| self.allowed[index].1)
        } else {
            (self.probes[evaluation].outcome != Outcome::NotAdmissible).then(|| self.evaluation(evaluation))
        }
    }

    /// The height of that, which is quicker to find.
    #[inline]
    pub fn offered_height(&self, evaluation: usize) -> Option<f64> {
        let probe = &self.probes[evaluation];
        if self.is_constrained {
            self.candidate(evaluation).map(|point| point.f)
        } else {
            (probe.outcome != Outcome::NotAdmissible).then_some(probe.height)
        }
    }

    pub fn best(&self, i: usize) -> Sample {
        let best = self.iterations[i].best;
        self.candidate(best).unwrap_or_else(|| self.evaluation(best))
    }

    pub fn last(&self) -> usize {
        self.iterations.len().saturating_sub(1)
    }

    pub fn opens(&self, i: usize) -> Tick {
        Tick::after(self.iterations[i].evaluations.start, i)
    }

    pub fn closes(&self, i: usize) -> Tick {
        Tick::after(self.iterations[i].evaluations.end, i).next()
    }

    /// The iteration in which the clock showed `tick`.
    pub fn iteration_at(&self, tick: Tick) -> usize {
        first_where(0..self.last(), |i| self.closes(i) >= tick)
    }

    /// The evaluation made at `tick` of iteration `i`, if that tick was one.
    pub fn evaluation_at(&self, tick: Tick, i: usize) -> Option<usize> {
        (tick.0 as usize).checked_sub(2 * i + 1).filter(|index| self.iterations[i].evaluations.contains(index))
    }

    /// The simplexes that iteration `i` may touch.
    pub fn simplexes_of(&self, i: usize) -> impl Iterator<Item = (SimplexId, &Life)> {
        self.iterations[i].simplexes.clone().map(|id| (SimplexId(id), self.life(SimplexId(id))))
    }

    /// The system S_i.
    pub fn system(&self, i: usize) -> impl Iterator<Item = SimplexId> {
        let closes = self.closes(i);
        self.simplexes_of(i).filter(move |(_, life)| life.is_alive_at(closes)).map(|(id, _)| id)
    }

    /// The last system as the paper writes it: each apex with its height last, and the simplex's height.
    /// Each is widened by the margin, since rounding may have left a minimiser just outside it.
    pub fn last_system(&self) -> impl Iterator<Item = (Point, f64)> {
        // With n = 0 the bracket's ends are answers to yes-or-no questions.
        let margin = if self.n() == 0 { 0.0 } else { self.margin };
        let top = self.iterations[self.last()].top + margin;
        let widened = move |apex: Sample| (apex.x.extended(apex.f - margin), (top - apex.f + margin).max(0.0));
        self.system(self.last()).map(|id| self.apex(id)).map(widened)
    }

    /// A point at which the run itself has shown M to be too small.
    pub fn point_below_the_cones(&self) -> Option<Point> {
        let below_apex = self.probes.iter().position(|probe| probe.outcome == Outcome::BelowApex);
        let emptied_by = (self.status == Some(Status::Empty)).then(|| self.iterations[self.last()].best);
        below_apex.or(emptied_by).map(|evaluation| self.evaluation(evaluation).x)
    }

    pub fn first_accelerated(&self) -> Option<usize> {
        let first = self.iterations.partition_point(|row| !row.accelerated);
        (first < self.iterations.len()).then_some(first)
    }

    pub fn is_sieved_at(&self, i: usize) -> bool {
        self.first_sieved.is_some_and(|first| first <= i)
    }

    /// How many evaluations built the initial system.
    pub fn initial_evaluations(&self) -> usize {
        self.iterations.first().map_or(0, |first| first.evaluations.end)
    }
}
