//! What can go wrong.

use std::ops::Range;

/// Why there is no run, or no picture.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The problem, the domain, the heights, an option or a picture makes no sense. The text names the cause.
    #[error("{0}")]
    Invalid(String),
    /// The closure was not finite at this point.
    #[error("f is undefined or overflows at {0:?}")]
    Undefined(Vec<f64>),
    /// Something is wrong at one place in the text of a [`Problem`](crate::Problem).
    ///
    /// ```
    /// use multibisect::{Error, Problem};
    ///
    /// let Err(Error::Text { message, span, .. }) = Problem::new("x + cso(x)").solve() else { panic!() };
    /// assert_eq!(span, 4..7);
    /// assert!(message.contains("did you mean cos?"));
    /// ```
    #[error("{message}")]
    #[non_exhaustive]
    Text {
        /// The cause, then the mend.
        message: String,
        /// The place, counted in characters.
        span: Range<usize>,
    },
}
