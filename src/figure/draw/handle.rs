//! The parts of a domain that can be dragged, and what dragging them does.

use glam::DVec2;

use crate::base::{Interval, number};
use crate::domain::Shape;

/// A part of the domain that can be dragged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Handle {
    Centre,
    Radius,
    /// Whether it is at the upper end of the first and of the second axis.
    Corner([bool; 2]),
}

impl Handle {
    /// The shape with this handle moved to `to`, rounded to `resolution`.
    pub fn drag(self, shape: &Shape, axes: [usize; 2], to: DVec2, resolution: f64) -> Shape {
        let round = |value: f64| number::rounded_to(value, resolution);
        let shown = axes.into_iter().take(shape.n()).enumerate();
        let mut moved = shape.clone();
        match (&mut moved, self) {
            (Shape::Box(ranges), Self::Corner(upper)) => shown.for_each(|(side, axis)| {
                if upper[side] {
                    ranges[axis].hi = round(to[side].max(ranges[axis].lo + 10.0 * resolution))
                } else {
                    ranges[axis].lo = round(to[side].min(ranges[axis].hi - 10.0 * resolution))
                }
            }),
            (Shape::Box(ranges), _) => shown.for_each(|(side, axis)| {
                let shift = round(to[side] - ranges[axis].middle());
                ranges[axis] = Interval::new(
                    number::rounded(ranges[axis].lo + shift, 14),
                    number::rounded(ranges[axis].hi + shift, 14),
                );
            }),
            (Shape::Standard { centre, .. } | Shape::Disc { centre, .. }, Self::Centre) => {
                shown.for_each(|(side, axis)| centre[axis] = round(to[side]))
            }
            (Shape::Standard { centre, radius } | Shape::Disc { centre, radius }, _) => {
                *radius = round(
                    shown
                        .map(|(side, axis)| (to[side] - centre[axis]).powi(2))
                        .sum::<f64>()
                        .sqrt()
                        .max(10.0 * resolution),
                );
            }
        }
        moved
    }
}
