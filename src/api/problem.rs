//! A problem given as text.

use super::{Answer, Error};
use crate::base::Watch;
use crate::lesson::Draft;
use crate::study::{Refusal, Study};

/// A problem as it would be typed into the window, or given to `multibisect solve -f`.
///
/// The text has the formula, and may have `maximise`, the ranges and the values of parameters. The
/// Lipschitz constant is found and proved from the formula.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    text: String,
    eps: Option<f64>,
}

impl Problem {
    /// The text is not read until the problem is solved.
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), eps: None }
    }

    /// Stop when the bounds are within `eps` of each other. By default it suits the scale of f.
    #[must_use]
    pub fn eps(self, eps: f64) -> Self {
        Self { eps: Some(eps), ..self }
    }

    /// Runs the method, and proves what can be proved. The work is bounded, so it always ends.
    ///
    /// ```
    /// use multibisect::{Problem, Verdict};
    ///
    /// let answer = Problem::new("maximise x(a - 2x) on [0, 200] where a = 400").eps(1e-6).solve()?;
    ///
    /// assert_eq!(answer.verdict, Verdict::Proved);
    /// assert!(answer.bounds.is_some_and(|bounds| bounds.contains(&20_000.0)));
    /// assert!((answer.x[0] - 100.0).abs() < 0.001);
    /// # Ok::<(), multibisect::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the text cannot be read, f is undefined on part of the domain, or a range or `eps` is invalid.
    pub fn solve(&self) -> Result<Answer, Error> {
        let draft = Draft { function: Some(self.text.clone()), eps: self.eps, ..Draft::default() };
        let problem = draft.complete(None).map_err(Error::Invalid)?;
        match Study::solve(&problem, &Watch::default()) {
            Ok(study) => Ok(Answer::of(study)),
            Err(Refusal::Formula(error)) => Err(Error::Text { message: error.message, span: error.span }),
            Err(refusal) => Err(Error::Invalid(refusal.to_string())),
        }
    }
}
