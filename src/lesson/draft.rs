//! A problem given in part, by flags or by a file, and the rules that complete it.

use super::{Goal, Problem, Rival};
use crate::base::{Interval, MAX_N, Point};
use crate::domain::{Shape, TileIndex, check_dimension};
use crate::formula::{self, Formula, Sense};
use crate::solver::{Acceleration, Method};

/// The range of a variable that is given none.
pub const DEFAULT_RANGE: Interval = Interval::new(-5.0, 5.0);

#[derive(Clone, Debug, Default)]
pub struct Draft {
    pub function: Option<String>,
    pub set: Option<String>,
    pub maximise: bool,
    /// For a set, the last one is the height's.
    pub ranges: Option<Vec<Interval>>,
    pub centre: Option<Vec<f64>>,
    pub radius: Option<f64>,
    pub disc: bool,
    pub tile_radius: Option<f64>,
    pub tiles_off: Option<Vec<TileIndex>>,
    /// `Some(None)` asks for an automatic M, whatever the base had.
    pub slope: Option<Option<f64>>,
    pub eps: Option<f64>,
    pub method: Option<Method>,
    pub acceleration: Option<Acceleration>,
    pub drop_nested: bool,
    pub max_iterations: Option<usize>,
    pub max_simplexes: Option<usize>,
    pub polish: bool,
    pub rival: Rival,
}

impl Draft {
    /// Lays what is given over `base`, and fills in the rest.
    pub fn complete(mut self, base: Option<Problem>) -> Result<Problem, String> {
        let goal = self.goal(base.as_ref())?;
        let shape = self.shape(&goal, base.as_ref().map(|base| &base.shape))?;
        let mut problem = base.unwrap_or_else(|| Problem::new(goal.clone(), shape.clone()));
        problem.goal = goal;
        if shape != problem.shape {
            problem.reshape(shape);
        }
        if self.tile_radius.is_some() && self.tile_radius != problem.tile_radius {
            problem.tile_radius = self.tile_radius;
            problem.tiles_off.clear();
        }
        let rival = problem.rival.unwrap_or_default();
        let rival = Rival { method: self.rival.method.or(rival.method), slope: self.rival.slope.or(rival.slope) };
        Ok(Problem {
            sense: if self.maximise { Sense::Maximise } else { problem.sense },
            tiles_off: self.tiles_off.unwrap_or(problem.tiles_off),
            slope: self.slope.unwrap_or(problem.slope),
            eps: self.eps.or(problem.eps),
            method: self.method.unwrap_or(problem.method),
            acceleration: self.acceleration.unwrap_or(problem.acceleration),
            drop_nested: self.drop_nested || problem.drop_nested,
            max_iterations: self.max_iterations.or(problem.max_iterations),
            max_simplexes: self.max_simplexes.or(problem.max_simplexes),
            polish: self.polish || problem.polish,
            rival: (rival != Rival::default()).then_some(rival),
            ..problem
        })
    }

    /// Takes the height's range out of `ranges`, leaving the domain's.
    fn goal(&mut self, base: Option<&Problem>) -> Result<Goal, String> {
        let mut goal = match (self.function.take(), self.set.take(), base) {
            (Some(_), Some(_), _) => return Err("give a function or a set, not both".to_owned()),
            (Some(text), None, _) => Goal::Function(text),
            (None, Some(text), _) => {
                Goal::Set { text, heights: base.and_then(|base| base.goal.heights()).unwrap_or(DEFAULT_RANGE) }
            }
            (None, None, Some(base)) => base.goal.clone(),
            (None, None, None) => return Err("there is no function or set to minimise".to_owned()),
        };
        if let Goal::Set { heights, .. } = &mut goal
            && let Some(last) = self.ranges.as_mut().and_then(Vec::pop)
        {
            *heights = last;
        }
        Ok(goal)
    }

    fn shape(&self, goal: &Goal, base: Option<&Shape>) -> Result<Shape, String> {
        // A formula that cannot be read is reported later, with its place marked.
        let n = match goal {
            Goal::Function(text) => Formula::function(text).map_or(1, |formula| formula.arity().max(1)),
            Goal::Set { text, .. } => Formula::set(text, None).map_or(0, |formula| formula.arity() - 1),
        };
        if self.centre.is_none() && self.radius.is_none() && !self.disc {
            return match (&self.ranges, base) {
                (Some(ranges), _) => check_dimension(ranges.len()).map(|()| Shape::Box(ranges.clone())),
                (None, Some(base)) => Ok(base.clone()),
                (None, None) => check_dimension(n).map(|()| Shape::Box(vec![DEFAULT_RANGE; n])),
            };
        }
        if self.ranges.as_ref().is_some_and(|ranges| !ranges.is_empty()) {
            return Err("give a box, or a centre and a radius, not both".to_owned());
        }
        let (base_radius, base_is_disc) = match base {
            Some(Shape::Standard { radius, .. }) => (Some(*radius), false),
            Some(Shape::Disc { radius, .. }) => (Some(*radius), self.centre.is_none() || self.radius.is_none()),
            _ => (None, false),
        };
        let radius = self.radius.or(base_radius).ok_or("a centre or a disc needs a radius too")?;
        check_dimension(self.centre.as_ref().map_or(n, Vec::len))?;
        let centre = self.centre.as_deref().map(Point::new).or(base.map(Shape::centre)).unwrap_or(Point::zero(n));
        Ok(if self.disc || base_is_disc { Shape::Disc { centre, radius } } else { Shape::Standard { centre, radius } })
    }
}

/// Reads `LO:HI,LO:HI`, where each bound may be a formula.
pub fn parse_ranges(text: &str) -> Result<Vec<Interval>, String> {
    let range = |part: &str| match part.split_once(':') {
        Some((lo, hi)) => Ok(Interval::new(formula::constant(lo)?, formula::constant(hi)?)),
        None => Err(format!("\"{part}\" is not a range; write LO:HI, as in -1:2.5, with commas between ranges")),
    };
    items(text)?.into_iter().map(range).collect()
}

/// Reads `X,Y`, where each may be a formula.
pub fn parse_numbers(text: &str) -> Result<Vec<f64>, String> {
    let bare = text.trim().strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
    let list = bare.filter(|inside| !inside.contains(['(', ')'])).unwrap_or(text);
    items(list)?.into_iter().map(formula::constant).collect()
}

/// Splits at the commas that are outside brackets.
fn items(text: &str) -> Result<Vec<&str>, String> {
    let mut depth = 0;
    let items: Vec<&str> = text
        .split(|c: char| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            c == ',' && depth == 0
        })
        .collect();
    if items.len() > MAX_N + 1 {
        check_dimension(items.len())?;
    }
    Ok(items)
}
