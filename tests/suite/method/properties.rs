//! What must hold on any function, checked on seeded random ones with a known minimiser.

use std::cell::Cell;

use multibisect::internals::*;
use multibisect::{Acceleration, Method, Status};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::*;

/// The least of a few cones, times a ripple. The first cone's tip is the global minimum.
#[derive(Clone, Debug)]
struct Landscape {
    tips: Vec<(Vec<f64>, f64)>,
    floor: f64,
    ripple: f64,
    /// How much larger M is than it need be.
    slack: f64,
}

impl Landscape {
    fn minimiser(&self) -> &[f64] {
        &self.tips[0].0
    }

    fn formula(&self) -> String {
        let cone = |(index, (tip, lift)): (usize, &(Vec<f64>, f64))| {
            let sides: Vec<String> =
                tip.iter().enumerate().map(|(axis, at)| format!("x{} - ({at})", axis + 1)).collect();
            let distance = format!("hypot({}, 0)", sides.join(","));
            format!("{distance} + {} sin(3*{distance})^2 + {}", self.ripple, if index == 0 { 0.0 } else { *lift })
        };
        format!("min({}) + ({})", self.tips.iter().enumerate().map(cone).collect::<Vec<_>>().join(","), self.floor)
    }

    fn problem(&self, shape: Shape) -> Problem {
        let slope = (1.0 + 3.0 * self.ripple) * self.slack;
        Problem {
            slope: Some(slope),
            eps: Some(1e-4),
            max_simplexes: Some(6_000),
            ..Problem::new(Goal::Function(self.formula()), shape)
        }
    }
}

fn landscapes(dimensions: std::ops::RangeInclusive<usize>) -> impl Strategy<Value = Landscape> {
    let slack = prop_oneof![Just(1.0), 1.0..2.0];
    let ripple = prop_oneof![Just(0.0), 0.0..0.3];
    (dimensions.prop_flat_map(|n| vec((vec(-0.35..0.35, n), 0.01..0.5), 2..4)), -100.0..100.0, ripple, slack)
        .prop_map(|(tips, floor, ripple, slack)| Landscape { tips, floor, ripple, slack })
}

fn shape(kind: usize, n: usize) -> Shape {
    match kind {
        0 => Shape::Standard { centre: Point::zero(n), radius: 1.3 },
        1 => Shape::Box((0..n).map(|axis| Interval::new(-0.35, 0.5 + 0.2 * axis as f64)).collect()),
        _ => Shape::Disc { centre: Point::zero(n), radius: 0.9 },
    }
}

/// Runs the solver alone, since M is valid by construction.
fn record(problem: &Problem) -> Record {
    let study = Study::unsolved(problem).unwrap();
    let settings = Settings {
        method: problem.method,
        acceleration: problem.acceleration,
        drop_nested: problem.drop_nested,
        max_simplexes: problem.max_simplexes.unwrap(),
        ..Settings::new(problem.slope.unwrap(), problem.eps.unwrap())
    };
    Solver::new(&*study.subject, study.record.domain.clone(), settings, Watch::default()).unwrap().finish().unwrap()
}

fn some_iterations(record: &Record) -> impl Iterator<Item = usize> {
    (0..record.last()).step_by(record.last() / 30 + 1).chain([record.last()])
}

fn assert_keeps_the_minimum(record: &Record, landscape: &Landscape) {
    assert!(record.last() > 0 && record.status != Some(Status::Empty));
    for i in some_iterations(record) {
        let row = &record.iterations[i];
        assert!(row.lower_bound <= landscape.floor && landscape.floor <= row.top + 1e-12, "iteration {i}");
        let holds = |id: SimplexId| {
            record.cone.floor_at(record.facets(id), Point::new(landscape.minimiser())) <= landscape.floor + 1e-10
        };
        assert!(
            record.lives.is_empty()
                || (record.system(i).any(holds) && bracket_covers(record, i, landscape.minimiser())),
            "iteration {i}"
        );
        assert!(record.lives.is_empty() || record.system(i).count() == row.kept);
    }
}

fn assert_nested(record: &Record) {
    for i in 1..=record.last() {
        let before: Vec<Sample> = record.system(i - 1).map(|id| record.apex(id)).collect();
        assert!(record.iterations[i].top <= record.iterations[i - 1].top);
        for apex in record.system(i).step_by(record.iterations[i].kept / 40 + 1).map(|id| record.apex(id)) {
            assert!(
                before.iter().any(|outer| top_covers(&outer.x, apex.f - outer.f, record.cone.slope, &apex.x)),
                "iteration {i}"
            );
        }
    }
}

fn assert_shrinks(record: &Record, ratio: f64) {
    assert!(record.iterations.windows(2).all(|pair| pair[1].variation <= ratio * pair[0].variation + 1e-11));
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn the_papers_algorithm_keeps_the_minimiser_nests_and_shrinks(landscape in landscapes(1..=4), kind in 0..3usize, drop_nested: bool) {
        let n = landscape.minimiser().len();
        let record = record(&Problem { acceleration: Acceleration::Off, drop_nested, ..landscape.problem(shape(kind, n)) });
        assert_keeps_the_minimum(&record, &landscape);
        assert_nested(&record);
        assert_shrinks(&record, n as f64 / (n + 1) as f64);
    }

    #[test]
    fn acceleration_keeps_the_minimiser(landscape in landscapes(1..=4), kind in 0..3usize, at_once: bool) {
        let acceleration = if at_once { Acceleration::On } else { Acceleration::Auto };
        let problem = Problem { acceleration, max_simplexes: Some(15_000), ..landscape.problem(shape(kind, landscape.minimiser().len())) };
        let record = record(&problem);
        assert_keeps_the_minimum(&record, &landscape);
        assert_nested(&record);
        prop_assert!(record.lives.len() <= 15_000 && (!at_once || record.first_accelerated() == Some(1)));
    }

    #[test]
    fn the_midpoint_rule_keeps_its_promise(landscape in landscapes(1..=3), kind in 0..3usize) {
        let n = landscape.minimiser().len();
        let record = record(&Problem { method: Method::Midpoint, ..landscape.problem(shape(kind, n)) });
        assert_keeps_the_minimum(&record, &landscape);
        assert_shrinks(&record, (1.0 + n as f64 / (n + 1) as f64) / 2.0);
    }

    #[test]
    fn the_relatives_have_true_lower_bounds(landscape in landscapes(1..=3), kind in 0..3usize, which in 0..3usize, drop_nested: bool) {
        let n = landscape.minimiser().len();
        let method = [Method::Deepest, Method::Basso, Method::Mladineo][if n > 2 { which % 2 } else { which }];
        assert_keeps_the_minimum(&record(&Problem { method, drop_nested, max_simplexes: Some(2_000), ..landscape.problem(shape(kind, n)) }), &landscape);
    }

    #[test]
    fn tiled_runs_keep_the_minimiser(landscape in landscapes(1..=3), kind in 1..3usize, radius in 0.3..0.9, at_once: bool) {
        let acceleration = if at_once { Acceleration::On } else { Acceleration::Off };
        let problem = Problem { tile_radius: Some(radius), acceleration, ..landscape.problem(shape(kind, landscape.minimiser().len())) };
        assert_keeps_the_minimum(&record(&problem), &landscape);
    }

    #[test]
    fn tiles_cover_their_domain_without_gaps(kind in 1..3usize, radius in 0.12..1.5, points in (1..=3usize).prop_flat_map(|n| vec(vec(-1.2..1.2, n), 40))) {
        let domain = Domain::new(shape(kind, points[0].len()), Some(radius), &[]).unwrap();
        for x in points.iter().map(|x| domain.nearest(Point::new(x)).unwrap()) {
            // x is c + r Σ t_k u_k with every t_k in [0, 1] exactly when these differ by at most r (n + 1)/n.
            let holds = |tile: &StandardDomain| Interval::spanning(directions(x.len()).iter().map(|u| u.dot(&x.minus(&tile.centre)))).width() <= radius * (1.0 + 1.0 / x.len() as f64) + 1e-9;
            prop_assert!(domain.tiles().iter().any(holds));
        }
    }

    #[test]
    fn tiles_cover_a_box_as_thin_as_their_edges(left in -2.0..2.0, length in 1.0..1e6, tiles in 1.5..9.0) {
        let thin = on_box("y", &format!("{left}:{},0:{length}", left + 1e-13));
        let problem = Problem { tile_radius: Some(length / tiles / 2.0), max_iterations: Some(12), ..thin };
        prop_assert!(study(&problem).lower_bound() <= 0.0);
    }

    #[test]
    fn the_nearest_point_of_a_standard_domain_is_nearest(x in (1..=5usize).prop_flat_map(|n| vec(-4.0..4.0, n))) {
        let (x, domain) = (Point::new(&x), StandardDomain::new(Point::zero(x.len()), 1.0));
        let nearest = domain.nearest(x);
        prop_assert!(domain.nearest(nearest).distance(&nearest) < 1e-12);
        prop_assert!((0..1 << (x.len() + 1)).all(|subset| x.minus(&nearest).dot(&domain.vertex(subset).minus(&nearest)) < 1e-9));
    }

    #[test]
    fn the_answer_stays_in_the_chosen_tiles(landscape in landscapes(2..=2), kind in 1..3usize, off in vec((-1..=1, -1..=1), 1..6)) {
        let tiles_off = off.iter().map(|(a, b)| TileIndex::planar(*a, *b)).collect();
        let problem = Problem { tile_radius: Some(0.25), tiles_off, max_simplexes: Some(20_000), ..landscape.problem(shape(kind, 2)) };
        let (record, f) = (record(&problem), Formula::function(&landscape.formula()).unwrap().program);
        let is_chosen = |x: Point| record.domain.tiles().iter().any(|tile| tile.nearest(x).distance(&x) < 1e-9);
        prop_assert!(is_chosen(record.best(record.last()).x));
        let whole = Domain::new(shape(kind, 2), None, &[]).unwrap();
        let grid = (0..3600).map(|index| Point::new(&[f64::from(index % 60) / 30.0 - 1.0, f64::from(index / 60) / 30.0 - 1.0]));
        let lowest = grid.filter(|x| whole.contains(*x) && is_chosen(*x)).map(|x| f.value(&x)).fold(f64::INFINITY, f64::min);
        prop_assert!(record.iterations[record.last()].lower_bound <= lowest);
    }

    #[test]
    fn a_box_is_never_left_and_its_corners_are_found(signs in vec(prop_oneof![Just(-1.0), Just(1.0)], 1..=3)) {
        let escaped = Cell::new(false);
        let f = |x: &[f64]| {
            escaped.set(escaped.get() || x.iter().any(|at| !(1.0..=2.0).contains(at)));
            Point::new(x).dot(&signs)
        };
        let domain = multibisect::Domain::ranges(&vec![1.0..=2.0; signs.len()]);
        let solution = multibisect::minimise(f, &domain, &multibisect::Options::new(2.0).eps(0.05)).unwrap();
        let least: f64 = signs.iter().map(|sign| if *sign > 0.0 { 1.0 } else { -2.0 }).sum();
        prop_assert!(!escaped.get() && solution.lower_bound <= least && solution.value <= least + 0.05);
    }
}
