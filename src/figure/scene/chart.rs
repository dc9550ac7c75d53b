//! The convergence plots that a run has.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Chart {
    Variation,
    Bounds,
    Counts,
    /// The gap against evaluations, for comparing two runs.
    Gap,
}
