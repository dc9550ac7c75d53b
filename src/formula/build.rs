//! Makes a formula of a text: reads it, values its letters, compiles it, and looks for other readings.

use std::collections::BTreeSet;
use std::ops::Range;

use super::letters::{self, Axes, Roles};
use super::read::{self, Name, Reading, Slip, mends};
use super::tree::expand::Expansion;
use super::tree::{Definition, Letter, Literal, Node};
use super::{Formula, FormulaError, Given, HEIGHT, Kind, MAX_PARAMETERS, Mend, Program, Ranges, Sense};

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
            Ok((formula, slips)) => {
                let doubt =
                    slips.first().and_then(|first| Some(Doubt::new(first, corrected(mends::corrected(text, &slips))?)));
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
        Self {
            message: format!("The formula may have been misread: {}. Did you mean {}?", slip.cause, quoted.trim()),
            alternative,
        }
    }
}

impl FormulaError {
    fn offering(self, likely: String) -> Self {
        let message = match likely.chars().count() <= LONGEST_QUOTED {
            true => format!("{}. Did you mean {}?", self.message, likely.trim()),
            false => format!("{}. Its exponents may need a ^", self.message),
        };
        Self { message, mend: Some(Mend::Reading(likely)), ..self }
    }
}

fn build(text: &str, kind: Kind, given: Given<'_>) -> Result<(Formula, Vec<Slip>), FormulaError> {
    let whole = 0..text.chars().count();
    let mut reading = read::read(text, kind, given)?;
    define(&mut reading, given, &whole)?;
    let listed = reading.bounds.iter().filter(|bounds| bounds.variable.is_none()).count();
    let roles = letters::assign(&mut reading, kind, given.n.or((listed > 1).then_some(listed)))?;
    let parameters = parameters(&reading, &roles, &whole)?;
    let ranges = Ranges::evaluate(&reading.bounds, &reading.definitions)?;
    let mut expanded = Expansion::new(&reading.definitions, whole.clone()).node(&reading.tree)?;

    let Reading { mut tree, mut definitions, names, arguments, slips, .. } = reading;
    let mut axes = roles.axes;
    if kind == Kind::Set {
        let trees = definitions.iter_mut().map(|definition| &mut definition.value).chain([&mut tree]);
        place_height(&mut expanded, trees, &mut axes, given.n)
            .ok_or_else(|| FormulaError::whole(text, "the inequality has no variable"))?;
    }
    let used = variables(&mut expanded);
    let mut has_gap = false;
    expanded.visit(&mut |node| has_gap |= matches!(node, Node::Pieces(pieces) if pieces.otherwise.is_none()));
    let gapped = has_gap.then(|| expanded.clone());
    let sense = given.sense.pick(reading.sense.as_ref().map_or(Sense::Minimise, |(sense, _)| *sense), Sense::Maximise);
    if sense == Sense::Maximise {
        expanded = Node::Negate(Box::new(expanded));
    }
    let has_new_names =
        matches!(&axes, Axes::Own(keys) if *keys != arguments || keys.iter().any(|key| key.contains('_')));
    let formula = Formula {
        program: Program::compile(&expanded)?,
        needs_format_2: reading.is_new || has_new_names || !definitions.is_empty(),
        sense_words: reading.sense.map(|(_, words)| words),
        doubt: None,
        tree,
        definitions,
        parameters,
        ranges,
        sense,
        axes,
        names,
        used,
        gapped,
    };
    Ok((formula, slips))
}

/// Lays the values given apart from the text over those in it.
fn define(reading: &mut Reading, given: Given<'_>, whole: &Range<usize>) -> Result<(), FormulaError> {
    for (index, Definition { name, .. }) in reading.definitions.iter().enumerate().take(MAX_PARAMETERS + 1) {
        if reading.definitions[..index].iter().any(|earlier| earlier.name.key == name.key) {
            return Err(FormulaError::new(name.span.clone(), format!("{} is given two values; remove one", name.key)));
        }
    }
    for (name, value) in given.parameters.into_iter().flatten() {
        let (key, size) = (Name::new(name).key, Node::Number(Literal::shown(value.abs())));
        let value = if *value < 0.0 { Node::Negate(Box::new(size)) } else { size };
        if let Some(definition) = reading.definitions.iter_mut().find(|definition| definition.name.key == key) {
            (definition.value, definition.index) = (value, None);
        } else if reading.names.iter().any(|name| name.key == key) {
            reading.definitions.push(Definition {
                name: Letter { key, span: whole.clone() },
                index: None,
                value,
                place: None,
            });
        }
    }
    let too_many = |extra: &Definition| {
        FormulaError::new(extra.name.span.clone(), "there are too many parameters; the limit is 20")
    };
    reading.definitions.get(MAX_PARAMETERS).map(too_many).map_or(Ok(()), Err)
}

fn parameters(reading: &Reading, roles: &Roles, whole: &Range<usize>) -> Result<Vec<Parameter>, FormulaError> {
    let mut parameters: Vec<Parameter> = Vec::new();
    for Definition { name, value: tree, place, .. } in
        reading.definitions.iter().filter(|definition| !definition.is_family())
    {
        // Through its name, so that a circle of definitions is seen where it closes.
        let mention = Node::Letter(Box::new(name.clone()));
        let Some(value) = Expansion::new(&reading.definitions, whole.clone()).constant(&mention)? else { continue };
        let spelling =
            reading.names.iter().find(|known| known.key == name.key).map_or(&name.key, |known| &known.spelling);
        if !value.is_finite() {
            return Err(FormulaError::new(
                place.clone().unwrap_or(name.span.clone()),
                format!("the value of {spelling} is not a finite number"),
            ));
        }
        let mut is_derived = roles.dimension.as_ref() == Some(&name.key);
        tree.clone().visit(&mut |node| is_derived |= matches!(node, Node::Letter(_)));
        let is_whole = roles.counting.contains(&name.key);
        parameters.push(Parameter { name: spelling.clone(), value, is_whole, is_derived, place: place.clone() });
    }
    Ok(parameters)
}

fn variables(tree: &mut Node) -> BTreeSet<usize> {
    let mut used: BTreeSet<usize> = BTreeSet::new();
    tree.visit_variables(&mut |index| _ = used.insert(*index));
    used
}

/// Moves a set's last variable to the axis after the domain's. `None` if it has no variable.
fn place_height<'a>(
    expanded: &'a mut Node,
    trees: impl Iterator<Item = &'a mut Node>,
    axes: &mut Axes,
    n: Option<usize>,
) -> Option<()> {
    let mut used = variables(expanded);
    let last = used.pop_last()?;
    let least_n = used.last().map_or(0, |before| before + 1);
    let n = n.unwrap_or(if last == HEIGHT { least_n } else { last }).max(least_n);
    for tree in trees.chain([expanded]) {
        tree.visit_variables(&mut |index| *index = if *index == last { n } else { *index });
    }
    if matches!(axes, Axes::Own(_)) {
        let mut keys: Vec<String> = (0..=n.max(last)).map(|axis| axes.key(axis, n + 1)).collect();
        keys.swap(last, n);
        *axes = Axes::Own(keys);
    }
    Some(())
}
