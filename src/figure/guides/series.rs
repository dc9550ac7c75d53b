//! What the convergence plots show, for the window's plots and the exported ones alike.

use glam::DVec2;

use super::axes::Scale;
use crate::base::{Choice, number};
use crate::figure::draw::{Colour, Palette};
use crate::figure::scene::Chart;
use crate::record::{Iteration, Position, Stage};
use crate::solver::Method;
use crate::study::{RivalRun, Study};

const MOST_POINTS: usize = 600;

pub struct Series {
    pub name: String,
    pub colour: Colour,
    pub is_dashed: bool,
    /// On a logarithmic chart, the heights are logarithms.
    pub points: Vec<DVec2>,
}

impl Chart {
    pub fn all_for(study: &Study) -> [Self; 3] {
        [if study.rival.is_some() { Self::Gap } else { Self::Variation }, Self::Bounds, Self::Counts]
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Variation => "The gap V",
            Self::Bounds => "Best value and bound",
            Self::Counts => "Simplexes",
            Self::Gap => "Gap against evaluations",
        }
    }

    pub fn across(self) -> &'static str {
        if self == Self::Gap { "evaluations" } else { "iteration" }
    }

    /// Across, then up.
    pub fn scales(self) -> [Scale; 2] {
        match self {
            Self::Bounds => [Scale::Whole, Scale::Linear],
            Self::Gap => [Scale::Logarithmic; 2],
            _ => [Scale::Whole, Scale::Logarithmic],
        }
    }

    /// Where a moment lies along the chart.
    pub fn place_of(self, study: &Study, position: Position) -> f64 {
        if self == Self::Gap {
            (position.evaluations(&study.record).max(1) as f64).log10()
        } else {
            position.iteration as f64
        }
    }

    /// The iteration nearest a place along the chart.
    pub fn iteration_at(self, study: &Study, place: f64) -> usize {
        let i = match self {
            Self::Gap => {
                study.record.iterations.partition_point(|row| (row.evaluations.end as f64) < 10f64.powf(place).round())
            }
            _ => place.round() as usize,
        };
        i.min(study.record.last())
    }

    /// With `until`, only as far as that moment has shown.
    pub fn series(self, study: &Study, palette: &Palette, until: Option<Position>) -> Vec<Series> {
        let made = until.map_or(usize::MAX, |until| {
            until.evaluations(&study.record) - usize::from(!until.is_complete() && until.stage != Stage::Domain)
        });
        let line =
            |study: &Study, name: &str, colour: Colour, is_dashed: bool, value: &dyn Fn(usize, &Iteration) -> f64| {
                let rows = &study.record.iterations;
                let rows = &rows[..rows.partition_point(|row| row.evaluations.end <= made)];
                let point = |i: usize| {
                    let height = value(i, &rows[i]);
                    DVec2::new(
                        self.place_of(study, Position::end_of(i)),
                        if self.scales()[1] == Scale::Logarithmic { height.log10() } else { height },
                    )
                };
                Series {
                    name: name.to_owned(),
                    colour,
                    is_dashed,
                    points: thinned(rows.len()).map(point).filter(|point| point.is_finite()).collect(),
                }
            };
        // A bracket that has shrunk to a point is drawn at the rounding margin, since log 0 is nowhere.
        let gap = |study: &Study, name: &str, colour: Colour, is_dashed: bool| {
            line(study, name, colour, is_dashed, &|i, _| study.gap_after(i).max(study.record.margin))
        };
        match self {
            Self::Variation => {
                let first = study.record.iterations.first().map_or(0.0, |row| row.variation);
                let promise = shrink_ratio(study).map(|(above, below)| {
                    // Local bounds keep to no rate, so the line ends where they begin.
                    let papers = study.record.first_accelerated().unwrap_or(usize::MAX);
                    line(study, &format!("guarantee: V₀·({above}/{below})ⁱ"), palette.faint, true, &|i, _| {
                        if i < papers { first * (above as f64 / below as f64).powf(i as f64) } else { f64::NAN }
                    })
                });
                [gap(study, "gap V", palette.kept.edge, false)].into_iter().chain(promise).collect()
            }
            Self::Bounds => vec![
                line(study, "best value", palette.best, false, &|_, row| study.subject.sense.own(row.top)),
                line(
                    study,
                    study.subject.sense.pick("lower bound", "upper bound"),
                    palette.evaluated,
                    true,
                    &|i, _| study.subject.sense.own(study.bounds_after(i).lo),
                ),
            ],
            Self::Counts => vec![
                line(study, "R, after reduction", palette.cut.edge, true, &|_, row| row.reduced as f64),
                line(study, "E, after elimination", palette.kept.edge, false, &|_, row| row.kept as f64),
            ],
            Self::Gap => {
                let own = gap(study, &run_name(study), palette.kept.edge, false);
                let rival = match &study.rival {
                    Some(RivalRun::Method(rival)) => Some(gap(rival, &run_name(rival), palette.evaluated, true)),
                    // A grid's gap goes with its spacing, and so with the nth root of its count.
                    Some(RivalRun::Grid(grid)) => {
                        let end = DVec2::new(grid.count.log10(), study.eps.log10());
                        let points = vec![DVec2::new(0.0, end.y + end.x / study.n() as f64), end];
                        Some(Series { name: "grid".to_owned(), colour: palette.evaluated, is_dashed: true, points })
                    }
                    _ => None,
                };
                [own].into_iter().chain(rival).collect()
            }
        }
    }
}

/// Every iteration at first, then ever fewer, and always the last.
fn thinned(count: usize) -> impl Iterator<Item = usize> {
    let stride = count / MOST_POINTS + 1;
    std::iter::successors(Some(0), move |i| Some(i + (i / 40).clamp(1, stride)))
        .take_while(move |i| i + 1 < count)
        .chain(count.checked_sub(1))
}

/// The fraction by which V is sure to shrink in each iteration (Lemma 5.1), if the method has one.
pub fn shrink_ratio(study: &Study) -> Option<(usize, usize)> {
    let n = study.n();
    match study.method() {
        Method::Bisection if study.record.first_accelerated().is_none_or(|first| first > 1) => Some((n, n + 1)),
        Method::Midpoint => Some((2 * n + 1, 2 * n + 2)),
        _ => None,
    }
}

pub fn run_name(study: &Study) -> String {
    format!("{}, M = {}", study.method().name(), number::short(study.lipschitz.value))
}
