//! The words that depend on whether the lowest or the highest value is sought.

use crate::base::number;
use crate::formula::Sense;

/// Each is named for what it is when minimising.
#[derive(Clone, Copy)]
pub struct Vocabulary {
    sense: Sense,
    pub minimum: &'static str,
    pub minima: &'static str,
    pub minimiser: &'static str,
    pub well: &'static str,
    /// To begin a sentence.
    pub well_heading: &'static str,
    pub top: &'static str,
    pub upper_face: &'static str,
    pub pyramid: &'static str,
    pub low: &'static str,
    pub lower: &'static str,
    pub lowest: &'static str,
    pub high: &'static str,
    pub higher: &'static str,
    pub deep: &'static str,
    pub deepest: &'static str,
    pub depth: &'static str,
    pub above: &'static str,
    pub under: &'static str,
    pub at_least: &'static str,
    pub down: &'static str,
    pub fall: &'static str,
    pub fallen: &'static str,
    pub hangs: &'static str,
    pub comes_down: &'static str,
    pub runs_down: &'static str,
}

const MINIMISING: Vocabulary = Vocabulary {
    sense: Sense::Minimise,
    minimum: "minimum",
    minima: "minima",
    minimiser: "minimiser",
    well: "well",
    well_heading: "Well",
    top: "top",
    upper_face: "upper face",
    pyramid: "an upturned pyramid",
    low: "low",
    lower: "lower",
    lowest: "lowest",
    high: "high",
    higher: "higher",
    deep: "deep",
    deepest: "deepest",
    depth: "depth",
    above: "above",
    under: "under",
    at_least: "at least",
    down: "down",
    fall: "fall",
    fallen: "fallen",
    hangs: "hangs",
    comes_down: "comes down",
    runs_down: "runs down",
};

const MAXIMISING: Vocabulary = Vocabulary {
    sense: Sense::Maximise,
    minimum: "maximum",
    minima: "maxima",
    minimiser: "maximiser",
    well: "peak",
    well_heading: "Peak",
    top: "base",
    upper_face: "lower face",
    pyramid: "a pyramid",
    low: "high",
    lower: "higher",
    lowest: "highest",
    high: "low",
    higher: "lower",
    deep: "tall",
    deepest: "tallest",
    depth: "height",
    above: "below",
    under: "above",
    at_least: "at most",
    down: "up",
    fall: "rise",
    fallen: "risen",
    hangs: "rises",
    comes_down: "goes up",
    runs_down: "climbs",
};

impl Vocabulary {
    /// Two heights as values of the user's f, with enough digits to tell them apart.
    pub fn told_apart(&self, [a, b]: [f64; 2]) -> [String; 2] {
        let resolution = (0.9 * (a - b).abs()).min(0.01 * a.abs().max(b.abs()));
        [a, b].map(|height| {
            if resolution > 0.0 {
                number::resolved(self.sense.own(height), resolution)
            } else {
                number::short(self.sense.own(height))
            }
        })
    }

    pub fn of(sense: Sense) -> Self {
        sense.pick(MINIMISING, MAXIMISING)
    }
}
