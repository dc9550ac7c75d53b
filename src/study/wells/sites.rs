//! Where a finished run has found the minimum, and to how many digits.

use super::minima::LocalMinimum;
use crate::base::{Point, Sample};
use crate::record::Status;
use crate::solver::Objective;
use crate::study::Study;

/// Wells count as equally deep if they differ by this share of ε.
pub const EQUALLY_DEEP: f64 = 0.01;
/// The digits of a coordinate are given to between these shares of its range. A descent is sure of the first.
const FINEST: f64 = 1e-6;
const COARSEST: f64 = 0.01;

/// A well whose value is in the last bracket.
#[derive(Clone, Copy, Debug)]
pub struct Site<'a> {
    pub well: &'a LocalMinimum,
    /// Along each axis, about how far one can go before f has risen by ε. The run says nothing finer.
    pub resolution: Point,
}

impl Study {
    /// From left to right. There are none unless the run has converged on wells that were found.
    pub fn sites(&self) -> Vec<Site<'_>> {
        let slack = EQUALLY_DEEP * self.eps;
        let is_answer = |well: &&LocalMinimum| {
            self.record.status == Some(Status::Converged)
                && (well.eliminated_at.is_none() || self.is_value_proved())
                && (self.lower_bound() - slack..=self.best().f + slack).contains(&well.at.f)
        };
        let mut wells: Vec<&LocalMinimum> = self.wells().iter().filter(is_answer).collect();
        wells.truncate(wells.partition_point(|well| well.at.f <= wells[0].at.f + slack));
        let mut sites: Vec<Site<'_>> =
            wells.into_iter().map(|well| Site { well, resolution: self.resolution_at(well.at) }).collect();
        // Coarsely, or rounding would decide between two that share a coordinate.
        let column = |site: &Site<'_>| -> Vec<i64> {
            let ranges = self.record.domain.bounds.iter().zip(site.well.at.x.iter());
            ranges.map(|(range, at)| ((at - range.lo) / (COARSEST * range.width()) + 0.3) as i64).collect()
        };
        sites.sort_by_cached_key(column);
        sites
    }

    fn resolution_at(&self, at: Sample) -> Point {
        let domain = &self.record.domain;
        Point::from_fn(at.x.len(), |axis| {
            let width = domain.bounds[axis].width();
            let is_as_low = |by: f64| {
                let x = at.x.shifted(axis, by);
                domain.contains(x) && self.subject.value(&x) <= at.f + self.eps
            };
            let mut reach = FINEST * width;
            while reach < COARSEST * width && (is_as_low(reach) || is_as_low(-reach)) {
                reach *= 2.0;
            }
            reach.min(1.001 * COARSEST * width)
        })
    }
}
