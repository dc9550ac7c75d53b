//! Functions that nobody in the room has seen, for a turn.

use std::f64::consts::TAU;

use super::{Goal, Lesson, Problem, View};
use crate::base::{Interval, Point, number};
use crate::domain::Shape;
use crate::record::{Position, StepSize};
use crate::solver::Method;

/// A turn at a function of one variable, or else of two. Each seed gives its own.
pub fn lesson(n: usize, seed: u64) -> Lesson {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut between = |lo: f64, hi: f64| (10.0 * Interval::new(lo, hi).at(random.f64())).round() / 10.0;
    let (text, shape, eps) = if n == 1 {
        let waves = [(0.9, 0.5, 0.8), (0.5, 1.4, 1.9), (0.25, 2.6, 3.3)];
        let waves = waves.map(|(height, lo, hi)| format!("{height} sin({}x + {})", between(lo, hi), between(0.1, TAU)));
        (waves.join(" + "), Shape::Box(vec![Interval::new(0.0, 10.0)]), 0.25)
    } else {
        let (turn, deepest) = (between(0.0, TAU), between(0.0, 3.9) as usize);
        let well = |k: usize| {
            let (angle, distance) = (turn + TAU * k as f64 / 4.0 + between(-0.3, 0.3), between(1.2, 2.1));
            let [x, y] = [libm::cos(angle), libm::sin(angle)].map(|share| number::rounded_to(share * distance, 0.1));
            let floor = if k == deepest { String::new() } else { format!("{} + ", between(0.6, 1.1)) };
            format!("{floor}hypot(x{:+}, y{:+})", -x, -y)
        };
        let wells: Vec<String> = (0..4).map(well).collect();
        (format!("min({})", wells.join(", ")), Shape::Standard { centre: Point::zero(2), radius: 3.0 }, 1.2)
    };
    Lesson {
        title: "A mystery function".to_owned(),
        position: Some(Position::end_of(0)),
        step: StepSize::Iteration,
        view: View { is_mystery: true, ..View::default() },
        ..Lesson::new(Problem { method: Method::Manual, eps: Some(eps), ..Problem::new(Goal::Function(text), shape) })
    }
}
