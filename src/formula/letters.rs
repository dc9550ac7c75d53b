//! Gives each letter its role: a variable with an axis, a parameter, or the number of variables.

use std::collections::{BTreeMap, BTreeSet};

use super::error::{FormulaError, Mend};
use super::names::STANDARD_LETTERS;
use super::read::Reading;
use super::tree::{Definition, Letter, Node};
use super::{HEIGHT, Kind};
use crate::base::{MAX_N, number};

/// How many variables a sum up to n has, if nothing says.
pub const USUAL_DIMENSION: usize = 2;

/// What the variables are called.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Axes {
    /// x, y, z, w or x1 to x6, as their number allows.
    Standard,
    /// This letter, with the number of the axis.
    Numbered(String),
    /// These keys, in order.
    Own(Vec<String>),
}

impl Axes {
    /// The key of variable `axis` among `n`.
    pub fn key(&self, axis: usize, n: usize) -> String {
        match self {
            Self::Standard => number::variable(axis, n),
            Self::Numbered(letter) => format!("{letter}{}", axis + 1),
            Self::Own(keys) => keys.get(axis).cloned().unwrap_or_else(|| {
                let spare = STANDARD_LETTERS
                    .into_iter()
                    .chain(["u", "v", "s", "t"])
                    .filter(|letter| keys.iter().all(|key| key != letter));
                spare.clone().nth(axis - keys.len()).unwrap_or("x").to_owned()
            }),
        }
    }

    /// The axis that a range for `key` belongs to.
    pub fn axis(&self, key: &str) -> Option<usize> {
        let numbered = numbered(key).and_then(|(letter, number)| Some((letter, number.checked_sub(1)?)));
        match (self, numbered) {
            (Self::Own(keys), _) => (0..keys.len().max(MAX_N)).find(|axis| self.key(*axis, MAX_N) == key),
            (Self::Standard, Some(("x", axis))) => Some(axis),
            (Self::Standard, _) => standard_axis(key),
            (Self::Numbered(own), _) => numbered.filter(|(letter, _)| letter == own).map(|(_, axis)| axis),
        }
    }
}

fn standard_axis(key: &str) -> Option<usize> {
    STANDARD_LETTERS.iter().position(|letter| *letter == key)
}

/// The x and the 2 of `x_2`.
fn numbered(key: &str) -> Option<(&str, usize)> {
    let (letter, digits) = key.split_once('_')?;
    digits.chars().all(|c| c.is_ascii_digit()).then(|| (letter, digits.parse().unwrap_or(usize::MAX)))
}

/// What a pass over the trees finds.
#[derive(Default)]
struct Census {
    /// The first mention of each letter that has no value, in order.
    free: Vec<Letter>,
    /// The keys that stand in the limits of a series or in a subscript.
    counting: BTreeSet<String>,
    /// The letters that carry subscripts such as i.
    vectors: Vec<Letter>,
    /// The definitions that the expression needs.
    reached: BTreeSet<String>,
}

impl Census {
    fn take(reading: &mut Reading) -> Self {
        let mut census = Self::default();
        census.walk(&mut reading.tree, &mut Vec::new(), false);
        let is_wanted = |census: &Self, name: &Letter| {
            (census.has(&name.key) || census.vectors.iter().any(|vector| vector.key == name.stem()))
                && !census.reached.contains(&name.key)
        };
        while let Some(definition) =
            reading.definitions.iter_mut().find(|definition| is_wanted(&census, &definition.name))
        {
            census.reached.insert(definition.name.key.clone());
            let is_counting = census.counting.contains(&definition.name.key);
            census.walk(&mut definition.value, &mut definition.index.iter().cloned().collect(), is_counting);
        }
        census.free.retain(|letter| !census.reached.contains(&letter.key));
        census
            .vectors
            .retain(|vector| reading.definitions.iter().all(|definition| definition.name.stem() != vector.key));
        census
    }

    fn has(&self, key: &str) -> bool {
        self.free.iter().any(|letter| letter.key == key)
    }

    fn walk(&mut self, node: &mut Node, indices: &mut Vec<String>, is_counting: bool) {
        match node {
            Node::Letter(letter) if !indices.contains(&letter.key) => {
                self.counting.extend(is_counting.then(|| letter.key.clone()));
                self.free.extend((!self.has(&letter.key)).then(|| (**letter).clone()));
            }
            Node::Element { vector, index } => {
                self.vectors.push((**vector).clone());
                self.walk(index, indices, true);
            }
            Node::Series(series) => {
                [&mut series.from, &mut series.to].into_iter().for_each(|limit| self.walk(limit, indices, true));
                indices.push(series.index.key.clone());
                self.walk(&mut series.term, indices, is_counting);
                indices.pop();
            }
            _ => node.parts_mut().into_iter().for_each(|part| self.walk(part, indices, is_counting)),
        }
    }
}

/// The roles of the letters of one formula.
#[derive(Clone, Debug)]
pub struct Roles {
    pub axes: Axes,
    /// The letter that stands for the number of variables, as the n of a sum up to n does.
    pub dimension: Option<String>,
    /// The keys whose values must be whole numbers.
    pub counting: BTreeSet<String>,
}

/// Turns the letters that are variables into `Node::Variable`. `n` is their number, if the domain has said.
pub fn assign(reading: &mut Reading, kind: Kind, n: Option<usize>) -> Result<Roles, FormulaError> {
    subscript_families(reading);
    let mut census = Census::take(reading);
    let is_defined = |key: &String| reading.definitions.iter().any(|definition| definition.name.key == *key);
    let arguments: Vec<String> = reading.arguments.iter().filter(|key| !is_defined(key)).cloned().collect();
    let ranged = reading.bounds.iter().filter_map(|bounds| bounds.variable.clone()).collect();

    let is_dimension =
        |letter: &&Letter| ["n", "d", "N", "D"].contains(&letter.key.as_str()) && !census.vectors.is_empty();
    let dimension =
        census.free.iter().filter(is_dimension).max_by_key(|letter| census.counting.contains(&letter.key)).cloned();
    census.free.retain(|letter| letter.key != Letter::DIMENSION && Some(letter) != dimension.as_ref());
    let casting = Casting { reading, census: &census, arguments, ranged, kind, n };
    let (axes, axis_of) = casting.variables()?;

    let least = axis_of.values().filter(|axis| **axis != HEIGHT).max().map_or(0, |last| last + 1);
    let count = Node::whole(n.unwrap_or(USUAL_DIMENSION.max(least)) as i64);
    let trees = reading.definitions.iter_mut().map(|definition| &mut definition.value).chain([&mut reading.tree]);
    trees.for_each(|tree| place(tree, &axis_of, &count, &mut Vec::new()));
    reading.is_new |= dimension.is_some();
    reading.definitions.extend(dimension.clone().map(|name| Definition {
        name,
        index: None,
        value: count,
        place: None,
    }));
    Ok(Roles { axes, dimension: dimension.map(|letter| letter.key), counting: census.counting })
}

/// Under `w_i = …`, makes `w_1` an entry of that family, and not a name of its own.
fn subscript_families(reading: &mut Reading) {
    let families: Vec<String> = reading
        .definitions
        .iter()
        .filter(|definition| definition.is_family())
        .map(|definition| definition.name.key.clone())
        .collect();
    let trees = reading.definitions.iter_mut().map(|definition| &mut definition.value).chain([&mut reading.tree]);
    trees.for_each(|tree| {
        tree.visit(&mut |node| {
            if let Node::Letter(letter) = node
                && let Some((stem, number)) =
                    numbered(&letter.key).filter(|(stem, _)| families.iter().any(|family| family == stem))
            {
                let vector = Box::new(Letter { key: stem.to_owned(), span: letter.span.clone() });
                *node = Node::Element { vector, index: Box::new(Node::whole(number.min(1 << 40) as i64)) };
            }
        })
    });
}

fn place(node: &mut Node, axis_of: &BTreeMap<String, usize>, dimension: &Node, indices: &mut Vec<String>) {
    match node {
        Node::Letter(letter) if indices.contains(&letter.key) => {}
        Node::Letter(letter) if letter.key == Letter::DIMENSION => *node = dimension.clone(),
        Node::Letter(letter) if let Some(axis) = axis_of.get(&letter.key) => *node = Node::Variable(*axis),
        Node::Series(series) => {
            [&mut series.from, &mut series.to].into_iter().for_each(|limit| place(limit, axis_of, dimension, indices));
            indices.push(series.index.key.clone());
            place(&mut series.term, axis_of, dimension, indices);
            indices.pop();
        }
        _ => node.parts_mut().into_iter().for_each(|part| place(part, axis_of, dimension, indices)),
    }
}

type Cast = Result<(Axes, BTreeMap<String, usize>), FormulaError>;

/// Decides which of the letters without a value are variables.
struct Casting<'a> {
    reading: &'a Reading,
    census: &'a Census,
    /// The keys in the head, less the parameters.
    arguments: Vec<String>,
    /// The keys that the text gives ranges.
    ranged: Vec<String>,
    kind: Kind,
    n: Option<usize>,
}

impl Casting<'_> {
    fn variables(&self) -> Cast {
        let free = &self.census.free;
        let is_numbered =
            |own: &str| free.iter().any(|letter| numbered(&letter.key).is_some_and(|(letter, _)| letter == own));
        // Beside a plain x, x_0 is a place on its axis.
        let only_origin = self.census.has("x")
            && free.iter().filter_map(|letter| numbered(&letter.key)).all(|(_, number)| number == 0);
        let has_own_head = self.arguments.iter().any(|key| standard_axis(key).is_none() && !key.starts_with("x_"));
        match (self.census.vectors.first(), &self.arguments[..]) {
            (Some(vector), _) => self.numbered_variables(&vector.key),
            (_, [only]) if has_own_head && is_numbered(only) && !self.census.has(only) => self.numbered_variables(only),
            _ if is_numbered("x") && !only_origin => self.numbered_variables("x"),
            _ if has_own_head => self.listed_variables(),
            _ => self.unlisted_variables(),
        }
    }

    fn spelling<'a>(&'a self, letter: &'a Letter) -> &'a str {
        self.reading.names.iter().find(|name| name.key == letter.key).map_or(&letter.key, |name| &name.spelling)
    }

    fn is_height(&self, letter: &Letter) -> bool {
        self.kind == Kind::Set && letter.key == "h"
    }

    /// Refuses whichever of these letters there are.
    fn require_values<'a>(&self, letters: impl Iterator<Item = &'a Letter>) -> Result<(), FormulaError> {
        let letters: Vec<&Letter> = letters.collect();
        let Some(first) = letters.first() else { return Ok(()) };
        let name = self.spelling(first);
        if let Some((letter, number)) = numbered(&first.key)
            .filter(|(letter, _)| standard_axis(letter).is_some_and(|axis| axis > 0) && !name.contains('_'))
        {
            let message = format!(
                "unknown variable {name}: the limit is 6 variables, x1 to x6; for a power write {letter}^{number}"
            );
            return Err(FormulaError::new(first.span.clone(), message));
        }
        let message = format!(
            "{name} has no value; add \"where {name} = 1\" to make it a parameter, or list it in a head such as f(x, {name}) ="
        );
        let mend = Mend::Parameters(letters.iter().map(|letter| self.spelling(letter).to_owned()).collect());
        Err(FormulaError { mend: Some(mend), ..FormulaError::new(first.span.clone(), message) })
    }

    /// `x1`, `x_i` and `x[0]`.
    fn numbered_variables(&self, vector: &str) -> Cast {
        let free = &self.census.free;
        if let Some(other) = self.census.vectors.iter().find(|other| other.key != vector) {
            let message = format!(
                "only one letter can take an index, and here that is {vector}; write the values of {} out",
                other.key
            );
            return Err(FormulaError::new(other.span.clone(), message));
        }
        let number =
            |letter: &Letter| numbered(&letter.key).filter(|(own, _)| *own == vector).map(|(_, number)| number);
        let first = usize::from(free.iter().all(|letter| number(letter) != Some(0)));
        let mut axis_of: BTreeMap<String, usize> = BTreeMap::new();
        for letter in free {
            match number(letter) {
                Some(number) if number - first >= MAX_N + usize::from(self.kind == Kind::Set) => {
                    let message = format!(
                        "unknown variable {vector}{number}: the limit is 6 variables, {vector}1 to {vector}6; for a power write {vector}^{number}"
                    );
                    return Err(FormulaError::new(letter.span.clone(), message));
                }
                Some(number) => drop(axis_of.insert(letter.key.clone(), number - first)),
                None if self.is_height(letter) => drop(axis_of.insert(letter.key.clone(), HEIGHT)),
                None => {}
            }
        }
        if free.iter().any(|letter| letter.key == vector || standard_axis(&letter.key).is_some()) {
            let numbered = free.iter().find(|letter| number(letter).is_some()).or(self.census.vectors.first());
            let message = "numbered variables are mixed with x, y, z or w; use one kind, or write a power with ^";
            return Err(FormulaError::new(numbered.map_or(0..0, |letter| letter.span.clone()), message));
        }
        self.require_values(free.iter().filter(|letter| !axis_of.contains_key(&letter.key)))?;
        let axes = match self.census.vectors.is_empty() {
            true if first == 0 => Axes::Own((0..MAX_N).map(|axis| format!("{vector}_{axis}")).collect()),
            true => Axes::Standard,
            false => Axes::Numbered(vector.to_owned()),
        };
        Ok((axes, axis_of))
    }

    /// `f(a, b) =`.
    fn listed_variables(&self) -> Cast {
        let listed = |key: &str| self.arguments.iter().position(|argument| argument == key);
        // Under `f(t) =` a formula in x is still one in its first variable.
        let spare = |key: &str| {
            standard_axis(key).filter(|axis| self.arguments.get(*axis).is_none_or(|own| !self.census.has(own)))
        };
        let axis = |letter: &Letter| listed(&letter.key).or_else(|| spare(&letter.key));
        self.require_values(self.census.free.iter().filter(|letter| axis(letter).is_none()))?;
        self.check_count(self.census.free.iter().filter_map(|letter| Some((letter, axis(letter)?))))?;
        let axis_of = self.census.free.iter().filter_map(|letter| Some((letter.key.clone(), axis(letter)?))).collect();
        let is_own = self.census.free.iter().all(|letter| listed(&letter.key).is_some());
        Ok((if is_own { Axes::Own(self.arguments.clone()) } else { Axes::Standard }, axis_of))
    }

    fn check_count<'a>(&self, mut axes: impl Iterator<Item = (&'a Letter, usize)>) -> Result<(), FormulaError> {
        let extra = axes.find(|(_, axis)| *axis >= MAX_N + usize::from(self.kind == Kind::Set));
        let message = "there are too many variables: the limit is 6; give some letters values, as in \"where a = 1\"";
        extra.map_or(Ok(()), |(letter, _)| Err(FormulaError::new(letter.span.clone(), message)))
    }

    /// With no head to list them, x, y, z and w come first if there is an x, and the rest by the alphabet.
    fn unlisted_variables(&self) -> Cast {
        let mut letters: Vec<&Letter> = self.census.free.iter().collect();
        let is_standard = |letter: &Letter| standard_axis(&letter.key).is_some() || self.is_height(letter);
        let has_x = self.census.has("x");
        let has_range_each = self.kind == Kind::Function && self.ranged.is_empty() && self.n == Some(letters.len());
        let may_vary = |letter: &Letter| {
            // `t3 - 6t2` has lost its powers.
            let is_power = numbered(&letter.key).is_some_and(|(own, _)| {
                let has_first = ["1", "0"].iter().any(|number| self.census.has(&format!("{own}_{number}")));
                self.census.has(own) || !(has_first || self.spelling(letter).contains('_'))
            });
            let is_unopposed = self.ranged.is_empty() && self.arguments.is_empty() && (!has_x || has_range_each);
            is_standard(letter)
                || self.ranged.contains(&letter.key)
                || (is_unopposed && !is_power && !self.census.counting.contains(&letter.key))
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
        let rank =
            |letter: &Letter| standard_axis(&letter.key).filter(|_| has_x || is_all_standard).unwrap_or(usize::MAX);
        letters.sort_by_key(|letter| {
            (self.is_height(letter), rank(letter), letter.key.to_lowercase(), letter.key.clone())
        });
        self.check_count(letters.iter().copied().zip(0..))?;
        let keys: Vec<String> = letters.iter().map(|letter| letter.key.clone()).collect();
        Ok((Axes::Own(keys.clone()), keys.into_iter().zip(0..).collect()))
    }
}
