//! Goes through statements once, with trees in place of numbers. Loops are written out, and branches become pieces.

use std::rc::Rc;

use super::language::Habit;
use super::statements::{ARGUMENT_COUNT, Action, Function, Statement};
use super::translator::{Binding, Done, Scope, Translator};
use super::value::{Term, Value};
use super::words::{Class, Stretch};
use crate::formula::tree::{Case, Node, Pieces};

/// Calls that only show something, and so are left out.
const DISPLAYS: [&str; 8] = ["print", "println", "disp", "fprintf", "printf", "cat", "console.log", "display"];

/// What the end of a block leads to.
#[derive(Clone, Copy)]
pub enum Ending<'a> {
    /// More statements follow, or the loop goes round.
    GoesOn,
    /// The function's value is that of its last statement, if its language has it so, or else of this variable.
    OfFunction(Option<&'a str>),
}

/// The values that a call gives for the arguments, each perhaps by its name.
pub type Supplied = Vec<(Option<String>, Value)>;

impl Translator<'_> {
    pub fn call(&mut self, function: &Function, supplied: Supplied, place: &Stretch) -> Done<Value> {
        let words = self.words;
        let (mut named, mut in_order): (Supplied, Supplied) =
            supplied.into_iter().partition(|(name, _)| name.is_some());
        in_order.reverse();
        // A function within a function sees the names of that.
        let is_inner = self.scopes.len() > 1
            && !self.scopes[0]
                .values()
                .any(|known| matches!(&known.value, Value::Function(own) if own.place == function.place));
        let scope = if is_inner { self.scope().clone() } else { Scope::new() };
        self.spend(scope.len(), place)?;
        self.scopes.push(scope);
        let counts_arguments = function.counts_arguments(words);
        if counts_arguments {
            self.bind(ARGUMENT_COUNT, Value::whole((named.len() + in_order.len()) as i64), None);
        }
        for argument in &function.arguments {
            let (first, name) = (argument.names[0], words.text(argument.names[0]));
            let by_name =
                named.iter().position(|(own, _)| own.as_deref() == Some(name)).map(|index| named.remove(index));
            let (value, from) = match (by_name.or_else(|| in_order.pop()), &argument.default) {
                (Some((_, value)), _) => (value, None),
                (None, Some(default)) => {
                    self.offered.insert(first, (name.to_owned(), first..default.end));
                    let value = self.value(default.clone())?;
                    (
                        if self.is_plain_number(default) { self.as_parameter(first, default, value) } else { value },
                        Some(first),
                    )
                }
                (None, None) if counts_arguments => continue,
                (None, None) => return words.refuse(place.clone(), format!("this gives no value for {name}")),
            };
            self.unpack(&argument.names.iter().map(|name| *name..name + 1).collect::<Vec<Stretch>>(), value, from)?;
            if let Some(binding) = self.scope().get_mut(name) {
                binding.is_whole = words.text(first.wrapping_sub(1)) == "int";
            }
        }
        if !(named.is_empty() && in_order.is_empty()) {
            return words.refuse(place.clone(), "this gives the function an argument that it does not have");
        }
        let body: Vec<&Statement> = function.body.iter().collect();
        let value = self.nested(place, |inner| inner.block(&body, Ending::OfFunction(function.result.as_deref())))?;
        self.scopes.pop();
        value.map_or_else(
            || words.refuse(function.place.start..function.place.start, "this function does not always return a value"),
            Ok,
        )
    }

    fn is_plain_number(&self, value: &Stretch) -> bool {
        let digits = value.start + usize::from(self.words.text(value.start) == "-");
        digits + 1 == value.end && self.words[digits].class == Class::Number
    }

    /// Returns the value that it returns, if it does.
    pub fn block(&mut self, block: &[&Statement], ending: Ending<'_>) -> Done<Option<Value>> {
        let words = self.words;
        for (index, statement) in block.iter().enumerate() {
            let (place, rest) = (&statement.place, &block[index + 1..]);
            let is_last =
                rest.is_empty() && matches!(ending, Ending::OfFunction(None)) && self.language.has(Habit::ReturnsLast);
            self.spend(10, place)?;
            match &statement.action {
                Action::Define(name, function) => {
                    self.offered.insert(place.start, (name.clone(), place.clone()));
                    self.bind(name, Value::Function(Rc::clone(function)), Some(place.start));
                }
                Action::Assign { targets, sign, value, is_whole } => {
                    self.assign(targets, *sign, value, *is_whole, place)?;
                    if is_last {
                        return Ok(self.look_up(words.text(targets[0].start)));
                    }
                }
                Action::Return(value) if value.is_empty() => break,
                Action::Return(value) => {
                    // After a branch that returns, the rest is reached by the other branches.
                    for unreached in rest.iter().filter(|next| next.place.start <= place.end + 1) {
                        self.offered
                            .insert(unreached.place.start, ("what follows return".to_owned(), unreached.place.clone()));
                    }
                    return self.value(value.clone()).map(Some);
                }
                Action::Apply(name) => {
                    let formula = format!("{}(q1)", self.in_formulas(*name, Some(1))?);
                    let argument = self.look_up(words.text(*name));
                    return self.apply(&formula, argument.into_iter().collect(), place).map(Some);
                }
                Action::Evaluate(value) if is_last => return self.value(value.clone()).map(Some),
                Action::Evaluate(value) => {
                    let name = words.text(value.start);
                    if !DISPLAYS.contains(&name) {
                        return words
                            .refuse(value.clone(), "nothing is done with this, so it cannot be part of the function");
                    }
                    self.offered.insert(place.start, (name.to_owned(), place.clone()));
                }
                Action::If { branches, otherwise } if statement.may_return() || is_last => {
                    return self.nested(place, |inner| inner.returning(branches, otherwise, rest, ending, place));
                }
                Action::If { branches, otherwise } => {
                    self.nested(place, |inner| inner.assigning(branches, otherwise, place))?
                }
                Action::For { .. } if statement.may_return() => {
                    return words.refuse(
                        place.start..place.start,
                        "a return inside a loop cannot be translated; keep the value in a variable",
                    );
                }
                Action::For { head, body } => {
                    let (names, rounds) = self.rounds(head.clone())?;
                    let body: Vec<&Statement> = body.iter().collect();
                    for value in rounds.entries() {
                        self.spend(10, place)?;
                        self.count_with(&names, value.clone())?;
                        self.block(&body, Ending::GoesOn)?;
                    }
                }
            }
        }
        Ok(if let Ending::OfFunction(Some(result)) = ending { self.look_up(result) } else { None })
    }

    pub fn count_with(&mut self, names: &[Stretch], value: Value) -> Done<()> {
        self.unpack(names, value, None)?;
        let name = self.words.text(names[0].start);
        self.scope().get_mut(name).into_iter().for_each(|counter| counter.is_whole = true);
        Ok(())
    }

    fn assign(
        &mut self,
        targets: &[Stretch],
        sign: usize,
        value: &Stretch,
        is_whole: bool,
        place: &Stretch,
    ) -> Done<()> {
        let words = self.words;
        let Some(first) = targets.first() else { return words.refuse(place.clone(), "a name is missing before the =") };
        let name = words.text(first.start);
        self.offered.insert(place.start, (name.to_owned(), place.clone()));
        let is_update = !["=", "<-", "<<-"].contains(&words.text(sign));
        let result = if words.find(value.clone(), &[","]).is_some() {
            words.items(value.clone()).into_iter().map(|item| self.value(item)).collect::<Done<Value>>()?
        } else {
            let pattern =
                if is_update { self.update(first.clone(), sign, value.clone())? } else { self.pattern(value.clone())? };
            // What is about to be replaced need not be copied, which keeps a sum in a loop from taking quadratic time.
            if targets.len() == 1
                && first.len() == 1
                && let Some(old) = self.scope().get_mut(name)
            {
                old.value = Value::whole(0);
            }
            self.fill(pattern, value)?
        };
        if is_whole && !self.is_whole(value.clone()) {
            return words
                .refuse(place.clone(), "C would cut this down to a whole number; declare it double, or use floor");
        }
        let is_set_once = |index: usize| {
            words.text(index) == name
                && words.text(index + 1).ends_with(['=', '-'])
                && words[index + 1].text != "=="
                && words[index + 1].text != "-"
        };
        let is_parameter = !is_update
            && targets.len() == 1
            && first.len() == 1
            && self.is_plain_number(value)
            && (0..words.len()).filter(|index| is_set_once(*index)).count() == 1;
        self.spend(if is_parameter { words.len() } else { 0 }, place)?;
        let result = if is_parameter { self.as_parameter(first.start, value, result) } else { result };
        self.unpack(targets, result, Some(place.start))?;
        self.scope().get_mut(name).into_iter().for_each(|binding| binding.is_whole |= is_whole);
        Ok(())
    }

    /// Gives one target the value, or each of several an entry of it.
    fn unpack(&mut self, targets: &[Stretch], value: Value, from: Option<usize>) -> Done<()> {
        let words = self.words;
        match targets {
            [only] if only.len() == 1 && words.is_name(only.start) => self.bind(words.text(only.start), value, from),
            [only] if let Some(index) = words.inside(only.start + 1).filter(|index| index.end + 1 == only.end) => {
                return self.set_entry(only.start, index, value, from);
            }
            [only] => return words.refuse(only.clone(), "only a name, or an entry of a list, can be given a value"),
            _ if value.entries().len() != targets.len() => {
                let all = targets[0].start..targets[targets.len() - 1].end;
                return self
                    .misfit(all, format!("these are {} names for {} values", targets.len(), value.entries().len()));
            }
            _ => {
                for (target, entry) in targets.iter().zip(value.entries()) {
                    self.unpack(std::slice::from_ref(target), entry.clone(), from)?;
                }
            }
        }
        Ok(())
    }

    fn set_entry(&mut self, name: usize, index: Stretch, value: Value, from: Option<usize>) -> Done<()> {
        let text = self.words.text(name);
        // C's `double t[] = {…}`.
        if value.is_list() && self.binding(text).is_none() {
            self.bind(text, value, from);
            return Ok(());
        }
        let mut entries = self.look_up(text).map_or(Vec::new(), |list| list.entries().to_vec());
        self.check_count(entries.len() + 1, &index)?;
        match self.position(index.clone(), entries.len())? {
            Some(place) if place < entries.len() => entries[place] = value,
            Some(place) if place == entries.len() => entries.push(value),
            _ => return self.misfit(index, format!("{text} has no such entry")),
        }
        self.bind(text, entries.into_iter().collect(), from);
        Ok(())
    }

    /// `Ok` for a condition that depends on the variables, and otherwise whether it holds.
    fn condition(&mut self, condition: &Stretch) -> Done<Result<Value, bool>> {
        if self.words.text(condition.start) == "__name__" {
            return Ok(Err(true));
        }
        let value = self.value(condition.clone())?;
        match (&value, self.constant(&value)) {
            (_, Some(truth)) => Ok(Err(truth != 0.0)),
            (Value::Number(term), _) if term.tree.is_condition() => Ok(Ok(value)),
            _ => self.words.refuse(condition.clone(), "a condition needs one comparison of numbers, such as x < 0"),
        }
    }

    /// Each branch goes on with the rest of the block, and their values are the pieces.
    fn returning(
        &mut self,
        branches: &[(Stretch, Vec<Statement>)],
        otherwise: &[Statement],
        rest: &[&Statement],
        ending: Ending<'_>,
        place: &Stretch,
    ) -> Done<Option<Value>> {
        let through = |inner: &mut Self, body: &[Statement]| {
            inner.block(&body.iter().chain(rest.iter().copied()).collect::<Vec<&Statement>>(), ending)
        };
        let Some(((condition, body), others)) = branches.split_first() else { return through(self, otherwise) };
        let condition = match self.condition(condition)? {
            Err(true) => return through(self, body),
            Err(false) => return self.returning(others, otherwise, rest, ending, place),
            Ok(condition) => condition,
        };
        let before = self.scope().clone();
        let value = through(self, body)?;
        *self.scope() = before;
        match value.zip(self.nested(place, |inner| inner.returning(others, otherwise, rest, ending, place))?) {
            Some((value, other)) => self.choice(&condition, &value, &other, place).map(Some),
            None => Ok(None),
        }
    }

    /// Each name that the branches leave different becomes pieces.
    fn assigning(
        &mut self,
        branches: &[(Stretch, Vec<Statement>)],
        otherwise: &[Statement],
        place: &Stretch,
    ) -> Done<()> {
        let through = |inner: &mut Self, body: &[Statement]| {
            inner.block(&body.iter().collect::<Vec<&Statement>>(), Ending::GoesOn).map(drop)
        };
        let Some(((condition, body), others)) = branches.split_first() else { return through(self, otherwise) };
        let condition = match self.condition(condition)? {
            Err(true) => return through(self, body),
            Err(false) => return self.assigning(others, otherwise, place),
            Ok(condition) => condition,
        };
        let before = self.scope().clone();
        self.spend(before.len(), place)?;
        through(self, body)?;
        let taken = std::mem::replace(self.scope(), before);
        self.nested(place, |inner| inner.assigning(others, otherwise, place))?;
        // A name that only one branch gives a value has none afterwards.
        for (name, other) in std::mem::take(self.scope()) {
            let Some(own) = taken.get(&name) else { continue };
            let mut binding: Binding = own.clone();
            if !own.value.is_same(&other.value) {
                self.used.extend(other.from);
                binding.value = self.choice(&condition, &own.value, &other.value, place)?;
            }
            self.scope().insert(name, binding);
        }
        Ok(())
    }

    fn choice(&mut self, condition: &Value, value: &Value, other: &Value, place: &Stretch) -> Done<Value> {
        match (condition, value, other) {
            _ if value.is_same(other) => Ok(value.clone()),
            (Value::Number(test), Value::Number(a), Value::Number(b)) => {
                let size = test.size + a.size + b.size;
                self.spend(size, place)?;
                let cases = vec![Case { condition: test.tree.clone(), value: a.tree.clone() }];
                let pieces = Pieces { cases, otherwise: Some(b.tree.clone()), span: self.words.span(place.clone()) };
                let depth = 1 + test.depth.max(a.depth).max(b.depth);
                self.checked(Term { tree: Node::Pieces(Box::new(pieces)), size, depth, has_variable: true }, place)
            }
            (_, Value::List(a), Value::List(b)) if a.len() == b.len() => {
                a.iter().zip(b.iter()).map(|(a, b)| self.choice(condition, a, b, place)).collect()
            }
            _ => self.misfit(place.start..place.start, "these branches give values of different kinds"),
        }
    }
}
