//! Whether the lowest or the highest value is wanted.

use serde::{Deserialize, Serialize};

/// The method only ever minimises: a run that maximises f is made on −f.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Sense {
    #[default]
    Minimise,
    Maximise,
}

impl Sense {
    /// A height of the run as a value of the user's f, or the other way about.
    pub fn own(self, height: f64) -> f64 {
        self.pick(height, 0.0 - height)
    }

    /// Whichever applies, as in `sense.pick("lower bound", "upper bound")`.
    pub fn pick<T>(self, minimising: T, maximising: T) -> T {
        match self {
            Self::Minimise => minimising,
            Self::Maximise => maximising,
        }
    }
}
