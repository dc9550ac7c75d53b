//! The surface whose lowest point is sought: the graph of a function, or the lower edge of a set.

use crate::base::{Interval, Point};
use crate::formula::{Enclosure, Flaw, Program};
use crate::lesson::Goal;
use crate::solver::{AdmissibleSet, LocalBound, Objective};
use crate::study::Subject;

/// This many halvings of a set's heights make a local bound.
const BOUND_HALVINGS: usize = 36;

#[derive(Clone, Copy)]
pub enum Surface<'a> {
    Graph(&'a Program),
    Edge(Set<'a>),
}

/// The points between these heights at which the program is at least 0. Its last variable is the height.
#[derive(Clone, Copy)]
pub struct Set<'a> {
    inequality: &'a Program,
    pub heights: Interval,
}

impl Subject {
    pub(in crate::study) fn surface(&self) -> Surface<'_> {
        match self.landscape.goal {
            Goal::Set { heights, .. } => Surface::Edge(Set { inequality: self.program(), heights }),
            Goal::Function(_) => Surface::Graph(self.program()),
        }
    }
}

impl Surface<'_> {
    /// Whether it may pass through a box of the formula's variables.
    pub fn may_cross(self, region: &[Interval]) -> bool {
        let Self::Edge(set) = self else { return true };
        let inequality = set.inequality.range(region);
        inequality.flaw.is_some() || inequality.value.contains(0.0)
    }

    /// The formula's variables where the surface has this height over `x`. `None` where a set is cut off.
    pub fn variables_at(self, x: Point, height: f64) -> Option<Point> {
        match self {
            Self::Graph(_) => Some(x),
            Self::Edge(set) if height >= set.heights.hi => None,
            Self::Edge(_) => Some(x.extended(height)),
        }
    }

    /// What turns the first `n` slopes of the formula into those of the surface.
    pub fn slope_factor(self, gradient: &Enclosure, n: usize) -> Result<Interval, Flaw> {
        match self {
            Self::Graph(_) => Ok(Interval::ONE),
            Self::Edge(_) if gradient.slopes[n].lo <= 0.0 => Err(Flaw::Cusp),
            // On the edge of a set g ≥ 0, the height has gradient -∇g / (∂g/∂height).
            Self::Edge(_) => Ok(-gradient.slopes[n].recip()),
        }
    }
}

impl Set<'_> {
    /// As the solver sees it, with this test of membership.
    pub fn judged_by<F>(self, contains: F) -> AdmissibleSet<F> {
        AdmissibleSet { contains, heights: self.heights, cost: self.inequality.cost() }
    }

    pub fn plain(self) -> AdmissibleSet<impl Fn(&[f64], f64) -> bool> {
        self.judged_by(move |x: &[f64], height: f64| self.inequality.value(&Point::new(x).extended(height)) >= 0.0)
    }

    /// A height up to which the inequality is sure to fail all over `region`, and the runs that it cost.
    pub fn floor(self, region: &[Interval], enough: f64) -> (f64, usize) {
        let mut column = [region, &[self.heights]].concat();
        let mut is_clear_up_to = |height: f64| {
            column[region.len()].hi = height;
            self.inequality.range(&column).value.hi < 0.0
        };
        let above = self.heights.clamp(enough.next_up());
        if is_clear_up_to(above) {
            return (above, 1);
        }
        let halve = |bracket: Interval, _| bracket.halves()[usize::from(is_clear_up_to(bracket.middle()))];
        ((0..BOUND_HALVINGS).fold(Interval::new(self.heights.lo, above), halve).lo, BOUND_HALVINGS + 1)
    }
}

/// The better of the interval value and the mean-value form, and the runs that it cost.
fn floor_of_graph(f: &Program, region: &[Interval], enough: f64) -> (f64, usize) {
    let whole = f.gradient(region);
    if whole.flaw.is_some() || whole.value.lo > enough {
        return (whole.value.lo, 1);
    }
    f.mean_value_floor(region, &whole).map_or((whole.value.lo, 1), |floor| (whole.value.lo.max(floor), 2))
}

/// In plain f64, which is enough for drawing.
impl Objective for Subject {
    fn value(&self, x: &[f64]) -> f64 {
        match self.surface() {
            Surface::Graph(f) => f.value(x),
            Surface::Edge(set) => set.plain().value(x),
        }
    }

    fn values(&self, points: &[f64], n: usize) -> Vec<f64> {
        match self.surface() {
            Surface::Graph(f) => f.values(points, n),
            Surface::Edge(set) => set.plain().values(points, n),
        }
    }

    fn local_bound(&self, region: &[Interval], enough: f64) -> Option<LocalBound> {
        let (value, evaluations) = match self.surface() {
            Surface::Graph(f) => floor_of_graph(f, region, enough),
            Surface::Edge(set) => set.floor(region, enough),
        };
        Some(LocalBound { value, evaluations, work: 4 * evaluations as u64 * self.program().cost() })
    }

    fn function(&self) -> Option<&Program> {
        if let Surface::Graph(f) = self.surface() { Some(f) } else { None }
    }

    fn heights(&self) -> Option<Interval> {
        self.landscape.goal.heights()
    }

    fn cost(&self) -> u64 {
        match self.surface() {
            Surface::Graph(f) => f.cost(),
            Surface::Edge(set) => set.plain().cost(),
        }
    }
}
