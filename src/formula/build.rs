//! Makes a formula of a text: reads it, compiles it, and looks for other readings.

use std::collections::BTreeSet;
use std::ops::Range;

use super::axes::{Axes, HEIGHT};
use super::expand::Expansion;
use super::read::{self, Interpretation, PosedProblem, Roles, Slip, mends};
use super::tree::{Definition, Node};
use super::{Formula, FormulaError, Given, Kind, Mend, Program, Ranges, Sense};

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
                let doubt = corrected(mends::corrected(text, &slips)).map(|other| Doubt::new(&slips[0], other));
                Ok(Self { doubt, ..formula })
            }
            Err(error) => Err(match mends::candidates(text).find_map(corrected) {
                Some(likely) => error.offering(likely),
                None => error,
            }),
        }
    }
}

impl Doubt {
    fn new(slip: &Slip, alternative: String) -> Self {
        let quoted = if alternative.chars().count() <= LONGEST_QUOTED { &alternative } else { &slip.meant };
        let message = format!("The formula may have been misread: {}. Did you mean {}?", slip.cause, quoted.trim());
        Self { message, alternative }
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
    let mut axes = roles.axes;
    if kind == Kind::Set {
        place_height(&mut expanded, &mut problem, &mut axes, given.n)
            .ok_or_else(|| FormulaError::new(whole, "the inequality has no variable"))?;
    }
    let has_gap = expanded.has(|node| matches!(node, Node::Pieces(pieces) if pieces.otherwise.is_none()));
    let (used, gapped) = (variables(&mut expanded), has_gap.then(|| expanded.clone()));
    let sense = given.sense.pick(problem.sense.as_ref().map_or(Sense::Minimise, |words| words.sense), Sense::Maximise);
    let formula = Formula {
        program: Program::compile(&if sense == Sense::Maximise { expanded.negated() } else { expanded })?,
        format,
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
        gapped,
    };
    Ok((formula, slips))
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

fn variables(tree: &mut Node) -> BTreeSet<usize> {
    let mut used: BTreeSet<usize> = BTreeSet::new();
    tree.visit_variables(&mut |index| _ = used.insert(*index));
    used
}

/// Moves a set's last variable to the axis after the domain's. `None` if it has no variable.
fn place_height(expanded: &mut Node, problem: &mut PosedProblem, axes: &mut Axes, n: Option<usize>) -> Option<()> {
    let mut used = variables(expanded);
    let last = used.pop_last()?;
    let least_n = used.last().map_or(0, |before| before + 1);
    let n = n.unwrap_or(if last == HEIGHT { least_n } else { last }).max(least_n);
    for tree in problem.trees_mut().chain([expanded]) {
        tree.visit_variables(&mut |index| *index = if *index == last { n } else { *index });
    }
    if matches!(axes, Axes::Own(_)) {
        let mut keys: Vec<String> = (0..=n.max(last)).map(|axis| axes.key(axis, n + 1)).collect();
        keys.swap(last, n);
        *axes = Axes::Own(keys);
    }
    Some(())
}
