//! Gives each letter its role: a variable with an axis, a parameter, or the number of variables.

use std::collections::{BTreeMap, BTreeSet};

use super::problem::PosedProblem;
use crate::base::MAX_N;
use crate::formula::axes::{Axes, HEIGHT, USUAL_DIMENSION, standard_axis};
use crate::formula::spelling::{Names, numbered};
use crate::formula::tree::{Definition, Letter, Node};
use crate::formula::{FormulaError, Kind, Mend};

/// A larger subscript is refused as this one is.
const LARGEST_SUBSCRIPT: usize = 1 << 31;

/// Hands `visit` each element, and each letter that is not among the `indices` of the enclosing series.
/// It is told whether that stands in the limits of a series or in a subscript.
fn visit_free(node: &mut Node, indices: &mut Vec<String>, is_counting: bool, visit: &mut dyn FnMut(&mut Node, bool)) {
    match node {
        Node::Letter(letter) if indices.contains(&letter.key) => {}
        Node::Letter(_) => visit(node, is_counting),
        Node::Element { .. } => {
            visit(node, is_counting);
            node.parts_mut().into_iter().for_each(|index| visit_free(index, indices, true, visit));
        }
        Node::Series(series) => {
            [&mut series.from, &mut series.to].into_iter().for_each(|limit| visit_free(limit, indices, true, visit));
            indices.push(series.index.key.clone());
            visit_free(&mut series.term, indices, is_counting, visit);
            indices.pop();
        }
        _ => node.parts_mut().into_iter().for_each(|part| visit_free(part, indices, is_counting, visit)),
    }
}

/// What a pass over the trees finds.
#[derive(Default)]
struct Mentions {
    /// The first mention of each letter that has no value, in order.
    free: Vec<Letter>,
    /// The keys that stand in the limits of a series or in a subscript.
    counting: BTreeSet<String>,
    /// The letters that carry subscripts such as i.
    vectors: Vec<Letter>,
}

impl Mentions {
    /// In the expression and the constraints, and in the definitions that they need.
    fn of(PosedProblem { tree, definitions, conditions, shapes, .. }: &mut PosedProblem) -> Self {
        let (mut found, mut reached) = (Self::default(), BTreeSet::new());
        found.add(tree, None, false);
        conditions.iter_mut().for_each(|condition| found.add(&mut condition.tree, None, false));
        // Counting keeps a letter from being a variable, as a radius must not be.
        let counting = found.counting.clone();
        shapes.iter_mut().flat_map(|shape| &mut shape.parts).for_each(|part| found.add(part, None, true));
        found.counting.retain(|key| counting.contains(key) || definitions.iter().all(|known| known.name.key != *key));
        while let Some(Definition { name, index, value, .. }) =
            definitions.iter_mut().find(|one| found.wants(&one.name) && !reached.contains(&one.name.key))
        {
            reached.insert(name.key.clone());
            found.add(value, index.clone(), found.counting.contains(&name.key));
        }
        found.free.retain(|letter| !reached.contains(&letter.key));
        found.vectors.retain(|vector| definitions.iter().all(|definition| definition.name.stem() != vector.key));
        found
    }

    fn has(&self, key: &str) -> bool {
        self.free.iter().any(|letter| letter.key == key)
    }

    fn wants(&self, name: &Letter) -> bool {
        self.has(&name.key) || self.vectors.iter().any(|vector| vector.key == name.stem())
    }

    fn add(&mut self, tree: &mut Node, index: Option<String>, is_counting: bool) {
        visit_free(tree, &mut Vec::from_iter(index), is_counting, &mut |node, is_counting| match node {
            Node::Letter(letter) => {
                self.counting.extend(is_counting.then(|| letter.key.clone()));
                self.free.extend((!self.has(&letter.key)).then(|| (**letter).clone()));
            }
            Node::Element { vector, .. } => self.vectors.push((**vector).clone()),
            _ => {}
        });
    }
}

/// The roles of the letters of one formula.
#[derive(Clone, Debug)]
pub struct Roles {
    pub axes: Axes,
    /// The keys of the variables, as they were typed.
    pub variables: BTreeSet<String>,
    /// The letter that stands for the number of variables, as the n of a sum up to n does.
    pub dimension: Option<String>,
    /// The keys whose values must be whole numbers.
    pub counting: BTreeSet<String>,
}

/// Turns the letters that are variables into `Node::Variable`. `n` is their number, if the domain has said.
pub fn assign(problem: &mut PosedProblem, kind: Kind, n: Option<usize>) -> Result<Roles, FormulaError> {
    subscript_families(problem);
    let mut mentions = Mentions::of(problem);
    let is_defined = |key: &String| problem.definitions.iter().any(|definition| definition.name.key == *key);
    let arguments: Vec<String> = problem.arguments.iter().filter(|key| !is_defined(key)).cloned().collect();
    let ranged: Vec<String> = problem.bounds.iter().filter_map(|bounds| bounds.variable.clone()).collect();
    let unnamed = problem.bounds.len() - ranged.len();
    let n = n.or((unnamed > 1).then_some(unnamed));

    let Mentions { free, counting, vectors } = &mut mentions;
    let is_dimension =
        |letter: &&Letter| letter.may_be_dimension() && letter.key != Letter::DIMENSION && !vectors.is_empty();
    let dimension = free.iter().filter(is_dimension).max_by_key(|letter| counting.contains(&letter.key)).cloned();
    free.retain(|letter| letter.key != Letter::DIMENSION && Some(letter) != dimension.as_ref());
    let is_constrained = problem.is_constrained();
    let (axes, axis_of) =
        Casting { names: &problem.names, mentions: &mentions, arguments, ranged, is_constrained, kind, n }
            .variables()?;

    let least = axis_of.values().filter(|axis| **axis != HEIGHT).max().map_or(0, |last| last + 1);
    let count = Node::whole(n.unwrap_or(USUAL_DIMENSION.max(least)) as i64);
    for tree in problem.trees_mut() {
        visit_free(tree, &mut Vec::new(), false, &mut |node, _| match node {
            Node::Letter(letter) if letter.key == Letter::DIMENSION => *node = count.clone(),
            Node::Letter(letter) if let Some(axis) = axis_of.get(&letter.key) => *node = Node::Variable(*axis),
            _ => {}
        });
    }
    problem.definitions.extend(dimension.clone().map(|name| Definition::unwritten(name, count)));
    let variables = axis_of.into_keys().collect();
    Ok(Roles { axes, variables, dimension: dimension.map(|letter| letter.key), counting: mentions.counting })
}

/// Under `w_i = …`, makes `w_1` an entry of that family, and not a name of its own.
fn subscript_families(problem: &mut PosedProblem) {
    let families = problem.definitions.iter().filter(|definition| definition.is_family());
    let families: BTreeSet<String> = families.map(|family| family.name.key.clone()).collect();
    for tree in problem.trees_mut() {
        tree.visit(&mut |node| {
            if let Node::Letter(letter) = node
                && let Some((stem, number)) = numbered(&letter.key).filter(|(stem, _)| families.contains(*stem))
            {
                let index = Node::whole(number.min(LARGEST_SUBSCRIPT) as i64);
                *node = Letter { key: stem.to_owned(), span: letter.span.clone() }.element(index);
            }
        });
    }
}

type Cast = Result<(Axes, BTreeMap<String, usize>), FormulaError>;

/// Decides which of the letters without a value are variables.
struct Casting<'a> {
    names: &'a Names,
    mentions: &'a Mentions,
    /// The keys in the head, less the parameters.
    arguments: Vec<String>,
    /// The keys that the text gives ranges.
    ranged: Vec<String>,
    /// Then a range for one letter does not show that the others are no variables.
    is_constrained: bool,
    kind: Kind,
    n: Option<usize>,
}

impl Casting<'_> {
    fn variables(&self) -> Cast {
        let free = &self.mentions.free;
        let is_numbered =
            |own: &str| free.iter().any(|letter| numbered(&letter.key).is_some_and(|(letter, _)| letter == own));
        // Beside a plain x, x_0 is a place on its axis.
        let only_origin = self.mentions.has("x")
            && free.iter().filter_map(|letter| numbered(&letter.key)).all(|(_, number)| number == 0);
        let has_own_head = self.arguments.iter().any(|key| standard_axis(key).is_none() && !key.starts_with("x_"));
        match (self.mentions.vectors.first(), &self.arguments[..]) {
            (Some(vector), _) => self.numbered_variables(&vector.key),
            (_, [only]) if has_own_head && is_numbered(only) && !self.mentions.has(only) => {
                self.numbered_variables(only)
            }
            _ if is_numbered("x") && !only_origin => self.numbered_variables("x"),
            _ if has_own_head => self.listed_variables(),
            _ => self.unlisted_variables(),
        }
    }

    /// A set has its height too.
    fn most_variables(&self) -> usize {
        MAX_N + usize::from(self.kind == Kind::Set)
    }

    fn is_height(&self, letter: &Letter) -> bool {
        self.kind == Kind::Set && letter.key == "h"
    }

    /// Refuses whichever of these letters there are.
    fn require_values<'a>(&self, letters: impl Iterator<Item = &'a Letter>) -> Result<(), FormulaError> {
        let letters: Vec<&Letter> = letters.collect();
        let Some(first) = letters.first() else { return Ok(()) };
        let name = self.names.spelling(&first.key);
        if let Some((letter @ ("y" | "z" | "w"), number)) = numbered(&first.key)
            && !name.contains('_')
        {
            return Err(first.error(unknown_variable(name, "x", letter, number)));
        }
        let message = format!(
            "{name} has no value; add \"where {name} = 1\" to make it a parameter, or list it in a head such as f(x, {name}) ="
        );
        let mend = Mend::Parameters(letters.iter().map(|letter| self.names.spelling(&letter.key).to_owned()).collect());
        Err(FormulaError { mend: Some(mend), ..first.error(message) })
    }

    /// `x1`, `x_i` and `x[0]`.
    fn numbered_variables(&self, vector: &str) -> Cast {
        let free = &self.mentions.free;
        if let Some(other) = self.mentions.vectors.iter().find(|other| other.key != vector) {
            let limit = format!("only one letter can take an index, and here that is {vector}");
            return Err(other.error(format!("{limit}; write the values of {} out", other.key)));
        }
        let number =
            |letter: &Letter| numbered(&letter.key).filter(|(own, _)| *own == vector).map(|(_, number)| number);
        let first = usize::from(free.iter().all(|letter| number(letter) != Some(0)));
        let mut axis_of: BTreeMap<String, usize> = BTreeMap::new();
        for letter in free {
            let axis = match number(letter) {
                Some(number) if number - first >= self.most_variables() => {
                    return Err(letter.error(unknown_variable(&format!("{vector}{number}"), vector, vector, number)));
                }
                Some(number) => number - first,
                None if self.is_height(letter) => HEIGHT,
                None => continue,
            };
            axis_of.insert(letter.key.clone(), axis);
        }
        if free.iter().any(|letter| letter.key == vector || standard_axis(&letter.key).is_some()) {
            let numbered = free.iter().find(|letter| number(letter).is_some()).or(self.mentions.vectors.first());
            let message = "numbered variables are mixed with x, y, z or w; use one kind, or write a power with ^";
            return Err(FormulaError::new(numbered.map_or(0..0, |letter| letter.span.clone()), message));
        }
        self.require_values(free.iter().filter(|letter| !axis_of.contains_key(&letter.key)))?;
        let axes = match (&self.mentions.vectors[..], first) {
            ([], 0) => Axes::Own((0..MAX_N).map(|axis| format!("{vector}_{axis}")).collect()),
            ([], _) => Axes::Standard,
            _ => Axes::Numbered(vector.to_owned()),
        };
        Ok((axes, axis_of))
    }

    /// `f(a, b) =`.
    fn listed_variables(&self) -> Cast {
        let listed = |key: &str| self.arguments.iter().position(|argument| argument == key);
        // Under `f(t) =` a formula in x is still one in its first variable.
        let spare = |key: &str| {
            standard_axis(key).filter(|axis| self.arguments.get(*axis).is_none_or(|own| !self.mentions.has(own)))
        };
        let axis = |letter: &Letter| listed(&letter.key).or_else(|| spare(&letter.key));
        self.require_values(self.mentions.free.iter().filter(|letter| axis(letter).is_none()))?;
        self.check_count(self.mentions.free.iter().filter_map(|letter| Some((letter, axis(letter)?))))?;
        let axis_of =
            self.mentions.free.iter().filter_map(|letter| Some((letter.key.clone(), axis(letter)?))).collect();
        let is_own = self.mentions.free.iter().all(|letter| listed(&letter.key).is_some());
        Ok((if is_own { Axes::Own(self.arguments.clone()) } else { Axes::Standard }, axis_of))
    }

    fn check_count<'a>(&self, mut axes: impl Iterator<Item = (&'a Letter, usize)>) -> Result<(), FormulaError> {
        let extra = axes.find(|(_, axis)| *axis >= self.most_variables());
        let message = "there are too many variables: the limit is 6; give some letters values, as in \"where a = 1\"";
        extra.map_or(Ok(()), |(letter, _)| Err(letter.error(message)))
    }

    /// With no head to list them, x, y, z and w come first if there is an x, and the rest by the alphabet.
    fn unlisted_variables(&self) -> Cast {
        let mut letters: Vec<&Letter> = self.mentions.free.iter().collect();
        let is_standard = |letter: &Letter| standard_axis(&letter.key).is_some() || self.is_height(letter);
        let has_x = self.mentions.has("x");
        let has_range_each = self.kind == Kind::Function
            && self.ranged.is_empty()
            && self.n == Some(letters.len())
            && !self.is_constrained;
        let may_vary = |letter: &Letter| {
            // `t3 - 6t2` has lost its powers.
            let is_power = numbered(&letter.key).is_some_and(|(own, _)| {
                let has_first = ["1", "0"].iter().any(|number| self.mentions.has(&format!("{own}_{number}")));
                self.mentions.has(own) || !(has_first || self.names.spelling(&letter.key).contains('_'))
            });
            let is_unopposed = (self.ranged.is_empty() || self.is_constrained)
                && self.arguments.is_empty()
                && (!has_x || has_range_each);
            is_standard(letter)
                || self.ranged.contains(&letter.key)
                || (is_unopposed && !is_power && !self.mentions.counting.contains(&letter.key))
        };
        self.require_values(letters.iter().copied().filter(|letter| !may_vary(letter)))?;

        let is_all_standard = letters.iter().all(|letter| is_standard(letter));
        let last = letters.iter().filter_map(|letter| standard_axis(&letter.key)).max();
        // `y^2` with one range has one variable.
        let must_close_up =
            self.kind == Kind::Function && last.zip(self.n).is_some_and(|(last, n)| last >= n && letters.len() <= n);
        if is_all_standard && !must_close_up {
            let axis = |letter: &Letter| standard_axis(&letter.key).unwrap_or(HEIGHT);
            return Ok((Axes::Standard, letters.iter().map(|letter| (letter.key.clone(), axis(letter))).collect()));
        }
        letters.sort_by_key(|letter| {
            let rank = if has_x || is_all_standard { standard_axis(&letter.key) } else { None };
            (self.is_height(letter), rank.unwrap_or(usize::MAX), letter.key.to_lowercase(), letter.key.clone())
        });
        self.check_count(letters.iter().copied().zip(0..))?;
        let keys: Vec<String> = letters.iter().map(|letter| letter.key.clone()).collect();
        Ok((Axes::Own(keys.clone()), keys.into_iter().zip(0..).collect()))
    }
}

fn unknown_variable(name: &str, vector: &str, letter: &str, power: usize) -> String {
    let limit = format!("the limit is 6 variables, {vector}1 to {vector}6");
    format!("unknown variable {name}: {limit}; for a power write {letter}^{power}")
}
