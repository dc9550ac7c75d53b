//! What became of a typed problem, in terms of its own f even if that was maximised.

use std::ops::RangeInclusive;

use super::Picture;
use super::picture::Run;
use crate::base::Interval;
use crate::record::Status;
use crate::study::{Strength, Study};

/// How much of an [`Answer`] is proved, allowing for every rounding error.
///
/// ```
/// use multibisect::{Problem, Verdict};
///
/// let verdict = |text| Problem::new(text).solve().map(|answer| answer.verdict);
/// assert_eq!(verdict("|x - 1|")?, Verdict::Proved);
/// // No cone is steep enough for a cusp.
/// assert_eq!(verdict("sqrt|x - 1|")?, Verdict::ValueProved);
/// assert_eq!(verdict("1/x")?, Verdict::Unbounded);
/// # Ok::<(), multibisect::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The bounds are proved, and no step has lost a point at which the optimum is taken.
    Proved,
    /// The last bounds are proved, but the steps may have lost such a point.
    ValueProved,
    /// A better value than the one found is not ruled out.
    Unproved,
    /// f improves without limit, so there is no optimum.
    Unbounded,
}

/// The outcome of [`Problem::solve`](crate::Problem::solve).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// The names of the variables, in the order of `x` and `ranges`.
    pub variables: Vec<String>,
    /// The box that was searched, which is all that the verdict speaks of.
    pub ranges: Vec<RangeInclusive<f64>>,
    /// The best point found.
    pub x: Vec<f64>,
    /// The value there.
    pub value: f64,
    /// The optimum is proved to lie within these. `None` if no bounds are proved.
    pub bounds: Option<RangeInclusive<f64>>,
    /// How much is proved.
    pub verdict: Verdict,
    /// The verdict and its reason, in words for a student.
    pub explanation: String,
    /// Why the run stopped. Unless it converged, the bounds may be wide.
    pub status: Status,
    /// What the user should check, such as another likely reading of the text.
    pub warnings: Vec<String>,
    /// The initial system, and then each iteration.
    pub steps: Vec<Step>,
    run: Run,
}

/// The state of a run at the end of one iteration.
///
/// ```
/// let answer = multibisect::Problem::new("x^4 - 2x^2 on [-2, 3]").solve()?;
/// for step in &answer.steps {
///     assert!(step.bounds.as_ref().is_some_and(|bounds| bounds.contains(&-1.0)));
/// }
/// # Ok::<(), multibisect::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// The best point so far.
    pub x: Vec<f64>,
    /// The value there.
    pub value: f64,
    /// The optimum is proved to lie within these. `None` unless the verdict is [`Verdict::Proved`].
    pub bounds: Option<RangeInclusive<f64>>,
    /// How many simplexes are left.
    pub simplexes: usize,
    /// How often f has been evaluated so far.
    pub evaluations: usize,
}

impl Answer {
    pub(super) fn of(study: Study) -> Self {
        let (record, sense, verdict) = (&study.record, study.subject.sense, study.verdict());
        let own =
            |heights: Interval| sense.pick(heights.lo..=heights.hi, sense.own(heights.hi)..=sense.own(heights.lo));
        let steps = record.iterations.iter().enumerate().map(|(i, row)| Step {
            x: record.best(i).x.to_vec(),
            value: sense.own(record.best(i).f),
            bounds: study.is_guaranteed().then(|| own(study.bounds_after(i))),
            simplexes: row.kept,
            evaluations: row.evaluations.end,
        });
        Self {
            variables: (0..study.n()).map(|axis| study.subject.variable_name(axis)).collect(),
            ranges: record.domain.shape.bounds().iter().map(|range| range.lo..=range.hi).collect(),
            x: study.best().x.to_vec(),
            value: sense.own(study.best().f),
            bounds: study.is_value_proved().then(|| own(Interval::new(study.lower_bound(), study.best().f))),
            verdict: match verdict.strength {
                Strength::Guaranteed => Verdict::Proved,
                Strength::ValueProved => Verdict::ValueProved,
                Strength::Unproved => Verdict::Unproved,
                Strength::NoMinimum => Verdict::Unbounded,
            },
            explanation: verdict.to_string(),
            status: record.status.unwrap_or(Status::Budget),
            warnings: study.warnings.iter().map(|warning| warning.message.clone()).collect(),
            steps: steps.collect(),
            run: Run::new(study),
        }
    }

    /// The picture of `steps[step]`, as `multibisect export --iteration` draws it.
    pub fn picture(&self, step: usize) -> Picture<'_> {
        Picture::new(&self.run, step)
    }
}
