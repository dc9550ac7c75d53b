//! The state of a translation: what each name stands for, what has been used, and how much work is left.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::language::Language;
use super::value::{Term, Value};
use super::words::{Stretch, Words};
use crate::formula::expand::Expansion;
use crate::formula::spelling::{self, Names};
use crate::formula::tree::{Definition, LARGEST_WHOLE, Letter, Literal, Node};
use crate::formula::{FormulaError, Given, MAX_NESTING, MAX_PARAMETERS, names};

/// In nodes copied and words read: a fraction of a second.
const EFFORT: usize = 3_000_000;
const LARGEST_TERM: usize = 250_000;
pub const MOST_VALUES: usize = 10_000;

pub type Done<T> = Result<T, FormulaError>;

#[derive(Clone)]
pub struct Binding {
    pub value: Value,
    /// The statement that gave it, by its first word.
    pub from: Option<usize>,
    /// Whether C would divide it as a whole number.
    pub is_whole: bool,
}

pub type Scope = BTreeMap<String, Binding>;

pub struct Translator<'a> {
    pub words: &'a Words,
    pub language: &'a Language,
    pub given: Given<'a>,
    /// The top level's, and then one for each function that is being called.
    pub scopes: Vec<Scope>,
    pub names: Names,
    /// The plain numbers that have names, and so get sliders.
    pub parameters: Vec<Definition>,
    /// The keys of those that a count or an index depends on.
    pub counting: BTreeSet<String>,
    /// The keys that are taken by the variables.
    pub variables: Vec<String>,
    /// What gives a value or has an effect, by its first word; and the first words of those that are used.
    pub offered: BTreeMap<usize, (String, Stretch)>,
    pub used: BTreeSet<usize>,
    /// Each `-A1^2` of a spreadsheet.
    pub negated_powers: Vec<Stretch>,
    /// The lengths of the lists whose indices are being read, for `end`.
    pub ends: Vec<usize>,
    /// Whether the error might go if the argument had another number of entries.
    pub blames_shape: bool,
    pub depth: usize,
    pub spent: usize,
}

impl<'a> Translator<'a> {
    pub fn new(words: &'a Words, language: &'a Language, given: Given<'a>) -> Self {
        Self {
            words,
            language,
            given,
            scopes: vec![Scope::new()],
            names: Names::default(),
            parameters: Vec::new(),
            counting: BTreeSet::new(),
            variables: Vec::new(),
            offered: BTreeMap::new(),
            used: BTreeSet::new(),
            negated_powers: Vec::new(),
            ends: Vec::new(),
            blames_shape: false,
            depth: 0,
            spent: 0,
        }
    }

    pub fn spend(&mut self, work: usize, place: &Stretch) -> Done<()> {
        self.spent += work;
        if self.spent > EFFORT { self.too_large(place) } else { Ok(()) }
    }

    fn too_large<T>(&self, place: &Stretch) -> Done<T> {
        self.words
            .refuse(place.clone(), "written out as one formula, this is too large; use fewer rounds, terms or data")
    }

    pub fn checked(&self, term: Term, place: &Stretch) -> Done<Value> {
        if term.size > LARGEST_TERM || term.depth > MAX_NESTING { self.too_large(place) } else { Ok(term.into()) }
    }

    pub fn misfit<T>(&mut self, place: Stretch, message: impl Into<String>) -> Done<T> {
        self.blames_shape = true;
        self.words.refuse(place, message)
    }

    pub fn nested<T>(&mut self, place: &Stretch, translate: impl FnOnce(&mut Self) -> Done<T>) -> Done<T> {
        const MOST_LEVELS: usize = 60;
        if self.depth == MOST_LEVELS {
            return self
                .words
                .refuse(place.clone(), "calls and branches are nested too deeply; the limit is 60 levels");
        }
        self.depth += 1;
        let result = translate(self);
        self.depth -= 1;
        result
    }

    pub fn scope(&mut self) -> &mut Scope {
        let last = self.scopes.len() - 1;
        &mut self.scopes[last]
    }

    pub fn binding(&self, name: &str) -> Option<&Binding> {
        [self.scopes.last(), self.scopes.first()].into_iter().flatten().find_map(|scope| scope.get(name))
    }

    pub fn look_up(&mut self, name: &str) -> Option<Value> {
        let Binding { value, from, .. } = self.binding(name)?.clone();
        self.used.extend(from);
        Some(value)
    }

    pub fn bind(&mut self, name: &str, value: Value, from: Option<usize>) {
        let is_whole = self.binding(name).is_some_and(|old| old.is_whole);
        self.scope().insert(name.to_owned(), Binding { value, from, is_whole });
    }

    /// Whether a formula could have this as a name, and be read back.
    pub fn is_printable(name: &str) -> bool {
        let (stem, lower) = (name.trim_end_matches(|c: char| c.is_ascii_digit()), name.to_lowercase());
        !stem.is_empty()
            && stem.chars().all(char::is_alphabetic)
            && names::function(&lower).is_none()
            && names::constant(&lower).is_none()
            && (stem.chars().count() == 1 || names::greek(&stem.to_lowercase()).is_some() || !is_reserved(&lower))
    }

    pub fn letter(&mut self, name: &str, span: Range<usize>) -> Letter {
        let id = self.names.enter(name);
        Letter { key: self.names.key(id).to_owned(), span }
    }

    /// The value of `name = number`, as a parameter if it can be one.
    pub fn as_parameter(&mut self, name: usize, number: &Stretch, value: Value) -> Value {
        let (words, text) = (self.words, self.words.text(name));
        let (key, place) = (spelling::key(text), Some(words.span(number.clone())));
        let known = self.parameters.iter().find(|known| known.name.key == key);
        let is_free = known.is_none() && !self.variables.contains(&key) && !self.names.has(&key);
        let stem = key.split('_').next().unwrap_or_default();
        let is_new = is_free
            && Self::is_printable(text)
            && !names::STANDARD_LETTERS.contains(&stem)
            && self.parameters.len() < MAX_PARAMETERS;
        let Value::Number(term) = &value else { return value };
        if !(is_new || known.is_some_and(|known| known.place == place)) {
            return value;
        }
        let letter = self.letter(text, words.span(name..name + 1));
        if is_new {
            let given = self.given.parameters.into_iter().flatten().find(|(name, _)| spelling::key(name) == key);
            let value = given.map_or(term.tree.clone(), |(_, value)| Node::signed(Literal::shown(*value)));
            self.parameters.push(Definition { name: letter.clone(), index: None, value, place });
        }
        Term::leaf(letter.into()).into()
    }

    /// `None` if it depends on a variable, or on a name with no value.
    pub fn constant(&mut self, value: &Value) -> Option<f64> {
        let Value::Number(term) = value else { return None };
        self.spent += 4 * term.size;
        if term.has_variable { None } else { Expansion::new(&self.parameters, 0..0).constant(&term.tree).ok()? }
    }

    /// For a count or an index.
    pub fn whole_number(&mut self, value: &Value, place: &Stretch) -> Done<i64> {
        let (Some(whole), Value::Number(term)) =
            (self.constant(value).filter(|number| number.fract() == 0.0 && number.abs() < LARGEST_WHOLE), value)
        else {
            return self
                .words
                .refuse(place.clone(), "this must be a whole number that does not depend on the variables");
        };
        term.tree.walk(|node| {
            if let Node::Letter(letter) = node {
                self.counting.insert(letter.key.clone());
            }
        });
        Ok(whole as i64)
    }

    pub fn check_count(&mut self, count: usize, place: &Stretch) -> Done<()> {
        if count > MOST_VALUES {
            return self.words.refuse(place.clone(), "there are too many values here; the limit is 10,000");
        }
        self.spend(count, place)
    }
}

/// A word that the reader of formulas would take for one of its own.
fn is_reserved(word: &str) -> bool {
    crate::formula::read::token::is_keyword(word) || crate::formula::read::outline::is_clause_word(word)
}
