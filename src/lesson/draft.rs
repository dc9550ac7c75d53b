//! A problem given in part, by flags or by a file, and the rules that complete it.

use std::collections::BTreeMap;

use super::{BoxRequest, Contender, DEFAULT_RANGE, Goal, Problem, Rival, box_of};
use crate::base::{Interval, MAX_N, Point};
use crate::domain::{Shape, TileIndex, check_dimension};
use crate::formula::{self, Formula, Given, Kind, Ranges, Sense};
use crate::solver::{Acceleration, Method};

#[derive(Clone, Debug, Default)]
pub struct Draft {
    pub function: Option<String>,
    pub set: Option<String>,
    /// Each is added to the function's text.
    pub constraints: Vec<String>,
    pub maximise: bool,
    pub parameters: Vec<(String, f64)>,
    /// For a set, the last range is the height's.
    pub ranges: Option<BoxRequest>,
    /// Whether those ranges were the program's choice.
    pub is_box_chosen: bool,
    pub centre: Option<Vec<f64>>,
    pub radius: Option<f64>,
    pub disc: bool,
    pub tile_radius: Option<f64>,
    pub tiles_off: Option<Vec<TileIndex>>,
    /// `Some(None)` asks for an automatic M, whatever the base had.
    pub slope: Option<Option<f64>>,
    pub eps: Option<f64>,
    pub method: Option<Method>,
    pub probes: Option<Vec<Vec<f64>>>,
    pub acceleration: Option<Acceleration>,
    pub drop_nested: bool,
    pub max_iterations: Option<usize>,
    pub max_simplexes: Option<usize>,
    pub polish: bool,
    pub rival: Rival,
    /// That of the rival.
    pub start: Option<Vec<f64>>,
}

impl Draft {
    /// Lays what is given over `base`, and fills in the rest.
    pub fn complete(mut self, base: Option<Problem>) -> Result<Problem, String> {
        let mut goal = self.goal(base.as_ref())?;
        // The sense and the parameters of a base belong to its formula.
        let kept = base.as_ref().filter(|base| base.goal.text() == goal.text());
        self.constrain(&mut goal)?;
        let sense = if self.maximise { Sense::Maximise } else { kept.map_or(Sense::Minimise, |base| base.sense) };
        let mut parameters: BTreeMap<String, f64> = kept.map(|base| base.parameters.clone()).unwrap_or_default();
        for (name, value) in &self.parameters {
            parameters.retain(|earlier, _| !formula::is_same_name(earlier, name));
            parameters.insert(name.clone(), *value);
        }
        let given = Given { n: None, parameters: Some(&parameters), sense };
        // `box_of` reads a function for itself, and reading is much of the time of a small run.
        let is_needed = goal.kind() == Kind::Set || base.is_some() || self.is_round();
        let formula = is_needed.then(|| Formula::read(goal.text(), goal.kind(), given).ok()).flatten();
        if let Goal::Set { heights, .. } = &mut goal {
            *heights = self.take_heights(formula.as_ref())?.unwrap_or(*heights);
        }
        // A domain in a new formula replaces that of the base.
        let has_own_domain = kept.is_none() && formula.as_ref().is_some_and(|formula| !formula.ranges.is_empty());
        let base_shape = if has_own_domain { None } else { base.as_ref().map(|base| &base.shape) };
        let (shape, is_chosen) = self.shape(&goal, given, formula.as_ref(), base_shape)?;
        let is_kept =
            self.ranges.is_none() && base_shape == Some(&shape) && base.as_ref().is_some_and(|base| base.is_box_chosen);
        let is_box_chosen = matches!((&shape, &goal), (Shape::Box(_), Goal::Function(_)))
            && (is_chosen || is_kept || self.is_box_chosen);
        let mut problem = base.unwrap_or_else(|| Problem::new(goal.clone(), shape.clone()));
        problem.goal = goal;
        if shape != problem.shape {
            problem.reshape(shape);
        }
        if self.tile_radius.is_some() && self.tile_radius != problem.tile_radius {
            problem.tile_radius = self.tile_radius;
            problem.tiles_off.clear();
        }
        if let Some(probes) = &self.probes {
            if self.method.is_some_and(|method| method != Method::Manual) {
                return Err("probes are for the manual method".to_owned());
            }
            (problem.probes, self.method) = (points(probes, problem.shape.n())?, Some(Method::Manual));
        }
        let rival = self.rival_over(problem.rival.unwrap_or_default())?;
        let problem = Problem {
            sense,
            parameters,
            is_box_chosen,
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
        };
        check_parameters(&problem).map(|()| problem)
    }

    fn rival_over(&self, base: Rival) -> Result<Rival, String> {
        let start =
            self.start.as_ref().map(|start| check_dimension(start.len()).map(|()| Point::new(start))).transpose()?;
        let own = Rival { method: self.rival.method.or(start.map(|_| Contender::Downhill)), start, ..self.rival };
        if start.is_some() && own.method != Some(Contender::Downhill) {
            return Err("a start is only for the comparison with downhill".to_owned());
        }
        // A ball or a grid has nothing in common with another rival.
        let is_other = (own.is_plain() || base.is_plain()) && own.method.is_some() && own.method != base.method;
        let base = if is_other { Rival::default() } else { base };
        Ok(Rival { method: own.method.or(base.method), slope: own.slope.or(base.slope), start: start.or(base.start) })
    }

    fn goal(&mut self, base: Option<&Problem>) -> Result<Goal, String> {
        Ok(match (self.function.take(), self.set.take(), base) {
            (Some(_), Some(_), _) => return Err("give a function or a set, not both".to_owned()),
            (Some(text), None, _) => Goal::Function(text),
            (None, Some(text), _) => {
                Goal::Set { text, heights: base.and_then(|base| base.goal.heights()).unwrap_or(DEFAULT_RANGE) }
            }
            (None, None, Some(base)) => base.goal.clone(),
            (None, None, None) => return Err("there is no function or set to minimise".to_owned()),
        })
    }

    fn constrain(&self, goal: &mut Goal) -> Result<(), String> {
        match goal {
            _ if self.constraints.is_empty() => {}
            _ if self.constraints.iter().any(|constraint| constraint.trim().is_empty()) => {
                return Err("a constraint is empty; write one such as x + y <= 1".to_owned());
            }
            Goal::Function(text) => *text = format!("{}\nsubject to {}", text.trim_end(), self.constraints.join(", ")),
            Goal::Set { .. } => return Err("a set takes no constraints; join its inequalities with \"and\"".to_owned()),
        }
        Ok(())
    }

    /// Takes the range of a set's height out of `ranges`, leaving the domain's in order.
    fn take_heights(&mut self, set: Option<&Formula>) -> Result<Option<Interval>, String> {
        let mut sides = match self.ranges.take() {
            None => return Ok(None),
            Some(BoxRequest::Auto) => {
                return Err("a box can be chosen only for a function; give the set its ranges".to_owned());
            }
            Some(BoxRequest::Ranges(ranges)) => ranges.sides,
        };
        if let Some(set) = set {
            let axis = |key: &str| {
                set.axis(key)
                    .filter(|axis| set.uses(*axis) || *axis < sides.len())
                    .or((key == "h").then_some(usize::MAX))
            };
            if let Some(key) = sides.iter().flat_map(|side| &side.variable).find(|key| axis(key).is_none()) {
                return Err(format!("there is a range for {key}, which is not a variable of the set"));
            }
            sides.sort_by_key(|side| side.variable.as_deref().map(|key| set.axis(key).unwrap_or(usize::MAX)));
        }
        let mut ranges: Vec<Interval> = sides.iter().map(|side| side.range).collect();
        let heights = ranges.pop();
        // One range serves every variable, unless a centre or a radius gives the others theirs.
        if let (Some(only), true, Some(set)) = (heights, ranges.is_empty() && !self.is_round(), set) {
            ranges = vec![only; if set.count_used() > 1 { set.arity() - 1 } else { 0 }];
        }
        self.ranges = Some(BoxRequest::Ranges(ranges.into()));
        Ok(heights)
    }

    fn is_round(&self) -> bool {
        self.centre.is_some() || self.radius.is_some() || self.disc
    }

    /// And whether the program has chosen it.
    fn shape(
        &self,
        goal: &Goal,
        given: Given<'_>,
        formula: Option<&Formula>,
        base: Option<&Shape>,
    ) -> Result<(Shape, bool), String> {
        // A formula that cannot be read is reported later, with its place marked.
        let n = match goal.kind() {
            Kind::Function => formula.map_or(1, |formula| formula.arity().max(1)),
            Kind::Set => formula.map_or(0, |formula| formula.arity() - 1),
        };
        if !self.is_round() {
            return match (&self.ranges, base, goal) {
                (None, Some(base), _) => Ok((base.clone(), false)),
                (request, _, Goal::Function(text)) => {
                    box_of(text, given, request.as_ref()).map(|fitted| (Shape::Box(fitted.sides), fitted.is_chosen))
                }
                (request, _, Goal::Set { .. }) => {
                    let ranges =
                        if let Some(BoxRequest::Ranges(ranges)) = request { ranges.by_position() } else { None };
                    let ranges = ranges.unwrap_or(vec![DEFAULT_RANGE; n]);
                    check_dimension(ranges.len()).map(|()| (Shape::Box(ranges), false))
                }
            };
        }
        if self.ranges.as_ref().is_some_and(|request| *request != BoxRequest::Ranges(Ranges::default())) {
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
        let is_disc = self.disc || base_is_disc;
        Ok((if is_disc { Shape::Disc { centre, radius } } else { Shape::Standard { centre, radius } }, false))
    }
}

/// A value for a letter that the formula lacks is more likely a slip than a spare.
fn check_parameters(problem: &Problem) -> Result<(), String> {
    if problem.parameters.len() > formula::MAX_PARAMETERS {
        return Err(format!("there are {} parameters, and the limit is 20", problem.parameters.len()));
    }
    let Some(Ok(formula)) = (!problem.parameters.is_empty()).then(|| problem.formula()) else { return Ok(()) };
    let is_unused = |name: &&String| !formula.parameters.iter().any(|known| formula::is_same_name(&known.name, name));
    problem
        .parameters
        .keys()
        .find(is_unused)
        .map_or(Ok(()), |name| Err(format!("the formula has no letter {name} to give a value to")))
}

/// Reads `NAME=VALUE`, where the value may be a formula.
pub fn parse_parameter(text: &str) -> Result<(String, f64), String> {
    let (name, value) = text.split_once('=').ok_or("write NAME=VALUE, as in a=2")?;
    Ok((formula::parameter_name(name)?, formula::constant(value)?))
}

/// Reads `auto`, or a box as `LO:HI,LO:HI`, or as books write it.
pub fn parse_box(text: &str) -> Result<BoxRequest, String> {
    if text.trim().eq_ignore_ascii_case("auto") {
        Ok(BoxRequest::Auto)
    } else {
        parse_sides(text).map(BoxRequest::Ranges)
    }
}

fn parse_sides(text: &str) -> Result<Ranges, String> {
    let plain = parse_ranges(text).map(Ranges::from);
    let is_bookish = text.contains(['<', '>', '≤', '≥', '=', '[', ']', '(', '{', '∈', '\\', '…'])
        || text.contains("..")
        || text.contains(" to ");
    match plain {
        Err(_) if is_bookish => match Ranges::read(text) {
            Ok(ranges) if !ranges.is_empty() => Ok(ranges),
            Err(_) if text.contains(':') && !text.contains(['<', '>', '=']) => plain,
            Err(error) if error.message.starts_with("a comma") => {
                Err(format!("\"{text}\" is not a box; write it as in [-5,10]x[0,15]"))
            }
            Err(error) => Err(error.message),
            Ok(_) => Err("the box needs bounds, as in [-5,10]x[0,15]".to_owned()),
        },
        _ => plain,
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

/// Reads `X,Y;X,Y`.
pub fn parse_probes(text: &str) -> Result<Vec<Vec<f64>>, String> {
    let point = |text: &str| {
        if text.contains(['(', '[']) { parse_numbers(text) } else { text.split(',').map(formula::constant).collect() }
    };
    text.split(';').filter(|point| !point.trim().is_empty()).map(point).collect()
}

/// With one variable, a single list of numbers is a point for each.
fn points(probes: &[Vec<f64>], n: usize) -> Result<Vec<Point>, String> {
    match probes {
        [only] if n == 1 => Ok(only.chunks(1).map(Point::new).collect()),
        _ => probes.iter().map(|probe| check_dimension(probe.len()).map(|()| Point::new(probe))).collect(),
    }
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
