//! Makes a formula of a text: reads it, compiles it, and looks for other readings.

use std::collections::BTreeSet;
use std::ops::Range;

use super::axes::{Axes, HEIGHT};
use super::constraints::{Condition, Constraint};
use super::expand::Expansion;
use super::read::mends::{self, Cause};
use super::read::{self, Interpretation, PosedProblem, Roles, Slip};
use super::tree::{Definition, Node};
use super::{Formula, FormulaError, Given, Kind, Mend, Program, Ranges, Sense};
use crate::base::{MAX_N, number};

/// A longer reading is offered, but not quoted in a message.
const LONGEST_QUOTED: usize = 120;

/// A letter whose value is a number.
#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    /// As it was typed.
    pub name: String,
    pub value: f64,
    /// Whether it counts terms, and so must be whole.
    pub is_whole: bool,
    /// Whether it is worked out from others, or is the number of variables.
    pub is_derived: bool,
    /// Where the text gives its value; `None` if it gives none.
    pub place: Option<Range<usize>>,
}

/// The text was read by the rules, but was more likely meant in another way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Doubt {
    pub message: String,
    /// The whole text, as it was more likely meant.
    pub alternative: String,
    /// Whether the only doubt is that part of the text is not used.
    pub is_of_unused: bool,
}

impl Formula {
    pub fn read(text: &str, kind: Kind, given: Given<'_>) -> Result<Self, FormulaError> {
        // Putting one slip right can uncover another inside it.
        const MOST_ROUNDS: usize = 3;
        let corrected = |mut text: String| {
            for _ in 0..MOST_ROUNDS {
                match build(&text, kind, given).ok()? {
                    (_, slips) if slips.is_empty() => return Some(text),
                    (_, slips) => text = mends::corrected(&text, &slips),
                }
            }
            build(&text, kind, given).is_ok().then_some(text)
        };
        match build(text, kind, given) {
            Ok((formula, slips)) if slips.is_empty() => Ok(formula),
            Ok((formula, slips)) => {
                let other = corrected(mends::corrected(text, &slips));
                Ok(Self { doubt: Doubt::new(&slips, other, text), ..formula })
            }
            Err(error) => Err(match mends::candidates(text).find_map(corrected) {
                Some(likely) => error.offering(likely),
                None => error,
            }
            .with_line(text)),
        }
    }
}

impl Doubt {
    /// A misreading is only mentioned if the `other` reading makes sense.
    fn new(slips: &[Slip], other: Option<String>, text: &str) -> Option<Self> {
        let misread = slips.iter().find_map(|slip| {
            let (Cause::Misread(cause), Some(other)) = (&slip.cause, &other) else { return None };
            let quoted = if other.chars().count() <= LONGEST_QUOTED { other } else { &slip.meant };
            Some(format!("The formula may have been misread: {cause}. Did you mean {}?", quoted.trim()))
        });
        let name = |slip: &Slip| if let Cause::Unused(name) = &slip.cause { Some(name.clone()) } else { None };
        let names: Vec<String> = slips.iter().filter_map(name).collect();
        let unused = (!names.is_empty()).then(|| format!("The problem does not use {}.", number::listed(&names)));
        let (is_of_unused, sentences) = (misread.is_none(), misread.into_iter().chain(unused).collect::<Vec<String>>());
        let alternative = other.unwrap_or_else(|| text.to_owned());
        (!sentences.is_empty()).then(|| Self { message: sentences.join(" "), alternative, is_of_unused })
    }
}

impl FormulaError {
    fn offering(self, likely: String) -> Self {
        let message = if likely.chars().count() <= LONGEST_QUOTED {
            format!("{}. Did you mean {}?", self.message, likely.trim())
        } else {
            format!("{}. Its exponents may need a ^", self.message)
        };
        Self { message, mend: Some(Mend::Reading(likely)), ..self }
    }
}

fn build(text: &str, kind: Kind, given: Given<'_>) -> Result<(Formula, Vec<Slip>), FormulaError> {
    let whole = 0..text.chars().count();
    let Interpretation { mut problem, roles, slips, format } = read::read(text, kind, given)?;
    let parameters = parameters(&problem, &roles, &whole)?;
    let ranges = Ranges::evaluate(&problem.bounds, &problem.definitions)?;
    let mut expanded = Expansion::new(&problem.definitions, whole.clone()).node(&problem.tree)?;
    let constraints = if problem.is_constrained() || is_pinned(&problem, &ranges) {
        constraints(&problem, &roles, &expanded, given.n)?
    } else {
        Vec::new()
    };
    let mut axes = roles.axes;
    if kind == Kind::Set {
        if let Some(condition) = problem.conditions.first() {
            return Err(FormulaError::new(condition.span.clone(), "join this to the set's inequality with \"and\""));
        }
        place_height(&mut expanded, &mut problem, &mut axes, given.n)
            .ok_or_else(|| FormulaError::new(whole, "the inequality has no variable"))?;
    }
    let mut used = variables(&expanded);
    used.extend(constraints.iter().flat_map(|constraint| variables(&constraint.expanded)));
    let sense = given.sense.pick(problem.sense.as_ref().map_or(Sense::Minimise, |words| words.sense), Sense::Maximise);
    let expanded = if sense == Sense::Maximise { expanded.negated() } else { expanded };
    let formula = Formula {
        program: Program::compile(&expanded)?,
        expanded: (has_gap(&expanded) || !constraints.is_empty()).then_some(expanded),
        format: if constraints.is_empty() { format } else { read::OF_WHOLE_PROBLEMS },
        constraints,
        sense_words: problem.sense.map(|words| words.span),
        doubt: None,
        tree: problem.tree,
        definitions: problem.definitions,
        names: problem.names,
        parameters,
        ranges,
        sense,
        axes,
        used,
    };
    Ok((formula, slips))
}

pub(super) fn has_gap(expanded: &Node) -> bool {
    expanded.has(|node| matches!(node, Node::Pieces(pieces) if pieces.otherwise.is_none()))
}

/// Bounds after `subject to` that leave one value or none make no box, and are constraints after all.
fn is_pinned(problem: &PosedProblem, ranges: &Ranges) -> bool {
    problem.bounds.iter().any(|bounds| bounds.is_constraining)
        && ranges.sides.iter().any(|side| side.range.width() <= 0.0)
}

/// In the order typed, with those of the shapes and of the ranges that name a variable.
fn constraints(
    problem: &PosedProblem,
    roles: &Roles,
    f: &Node,
    n: Option<usize>,
) -> Result<Vec<Constraint>, FormulaError> {
    let mut conditions = problem.conditions.clone();
    let mut used = variables(f);
    for constraint in Constraint::all(&conditions, &problem.definitions)? {
        used.extend(variables(&constraint.expanded));
    }
    let count = used.last().map_or(0, |last| last + 1);
    for shape in &problem.shapes {
        conditions.push(Condition { tree: shape.condition(count, &problem.definitions)?, span: shape.span.clone() });
    }
    for bounds in &problem.bounds {
        let Some(key) = &bounds.variable else { continue };
        let axes = match roles.axes.axis(key).filter(|axis| *axis < MAX_N) {
            _ if roles.axes.serves_all(key)
                || (key == "x" && roles.variables.iter().any(|own| own.starts_with("x_"))) =>
            {
                0..n.unwrap_or(0).max(count)
            }
            Some(axis) => axis..axis + 1,
            None => {
                return Err(FormulaError::new(bounds.span.clone(), format!("{key} is not a variable of the problem")));
            }
        };
        axes.for_each(|axis| conditions.extend(bounds.conditions(&Node::Variable(axis))));
    }
    conditions.sort_by_key(|condition| condition.span.start);
    Constraint::all(&conditions, &problem.definitions)
}

fn parameters(problem: &PosedProblem, roles: &Roles, whole: &Range<usize>) -> Result<Vec<Parameter>, FormulaError> {
    let mut parameters: Vec<Parameter> = Vec::new();
    for Definition { name, value: tree, place, .. } in problem.definitions.iter().filter(|one| !one.is_family()) {
        // Through its name, so that a circle of definitions is seen where it closes.
        let mention = Node::from(name.clone());
        let Some(value) = Expansion::new(&problem.definitions, whole.clone()).constant(&mention)? else { continue };
        let spelling = problem.names.spelling(&name.key).to_owned();
        if !value.is_finite() {
            let message = format!("the value of {spelling} is not a finite number");
            return Err(FormulaError::new(place.clone().unwrap_or(name.span.clone()), message));
        }
        let is_derived =
            roles.dimension.as_ref() == Some(&name.key) || tree.has(|node| matches!(node, Node::Letter(_)));
        let is_whole = roles.counting.contains(&name.key);
        parameters.push(Parameter { name: spelling, value, is_whole, is_derived, place: place.clone() });
    }
    Ok(parameters)
}

fn variables(tree: &Node) -> BTreeSet<usize> {
    let mut used: BTreeSet<usize> = BTreeSet::new();
    tree.walk(|node| used.extend(if let Node::Variable(index) = node { Some(index) } else { None }));
    used
}

/// Moves a set's last variable to the axis after the domain's. `None` if it has no variable.
fn place_height(expanded: &mut Node, problem: &mut PosedProblem, axes: &mut Axes, n: Option<usize>) -> Option<()> {
    let mut used = variables(expanded);
    let last = used.pop_last()?;
    let least_n = used.last().map_or(0, |before| before + 1);
    let n = n.unwrap_or(if last == HEIGHT { least_n } else { last }).max(least_n);
    for tree in problem.trees_mut().chain([expanded]) {
        tree.visit(&mut |node| {
            if *node == Node::Variable(last) {
                *node = Node::Variable(n);
            }
        });
    }
    if matches!(axes, Axes::Own(_)) {
        let mut keys: Vec<String> = (0..=n.max(last)).map(|axis| axes.key(axis, n + 1)).collect();
        keys.swap(last, n);
        *axes = Axes::Own(keys);
    }
    Some(())
}
