//! Pasted code and spreadsheet formulas. They are translated into one tree, and never run.
//!
//! `words` and `statements` read the code as its `language` has it. The `translator` then goes through it once, with
//! trees in place of numbers: `blocks` takes the statements, `expressions` the arithmetic, `lists` the data,
//! `builtins` and `densities` the functions of that, and `solvers` a call such as `fminbnd`.

mod blocks;
mod builtins;
mod densities;
mod expressions;
mod language;
mod lists;
mod solvers;
mod statements;
mod translator;
mod value;
mod words;

use std::collections::BTreeSet;
use std::rc::Rc;

use super::mends::Slip;
use super::problem::PosedProblem;
use crate::base::MAX_N;
use crate::formula::axes::USUAL_DIMENSION;
use crate::formula::names::STANDARD_LETTERS;
use crate::formula::tree::Node;
use crate::formula::{FormulaError, Given, MAX_CODE_LENGTH, MAX_LENGTH, spelling};
use blocks::Ending;
use language::{Habit, Language, is_cell};
use solvers::Request;
use statements::{Action, Function, Parser, Statement};
use translator::{Done, Translator};
use value::{Term, Value};
use words::{Stretch, Words};

pub struct Code {
    typed: Vec<char>,
    language: &'static Language,
    words: Words,
    statements: Vec<Statement>,
}

pub struct Translation {
    pub problem: PosedProblem,
    /// The keys of the parameters that must be whole.
    pub counting: BTreeSet<String>,
    pub slips: Vec<Slip>,
}

/// What a function's one argument is taken for.
#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Number,
    List(usize),
}

/// Whether a text that cannot be parsed was meant as a program.
pub fn has_function(text: &str) -> bool {
    text.len() > MAX_LENGTH
        || ["def ", "function", "return", "for ", "while"]
            .iter()
            .any(|word| text.contains(word) && text.trim().contains('\n'))
}

impl Code {
    /// `None` if nothing shows the text to be code.
    pub fn parse(text: &str) -> Option<Done<Self>> {
        let language = Language::of(text)?;
        let for_return = if text.contains('\n') { ' ' } else { '\n' };
        let typed: Vec<char> = text.chars().map(|c| if c == '\r' { for_return } else { c }).collect();
        if typed.len() > MAX_CODE_LENGTH {
            let message = format!("the code is too long: {} characters, and the limit is 200,000", typed.len());
            return Some(Err(FormulaError::new(MAX_CODE_LENGTH..typed.len(), message)));
        }
        let parsed = Words::of(&typed, language).and_then(|words| {
            let first = usize::from(language.has(Habit::Spreadsheet));
            let statements = Parser::new(&words, language, first..words.len()).all()?;
            Ok((words, statements))
        });
        Some(parsed.map(|(words, statements)| Self { typed, language, words, statements }))
    }

    /// Whether it is one expression under a head, with only plain numbers named, which is a formula too.
    pub fn is_formula(&self) -> bool {
        fn is_plain(block: &[Statement], result: Option<&str>, words: &Words) -> bool {
            block.iter().all(|statement| match &statement.action {
                Action::Assign { targets, value, .. } => {
                    value.len() == 1
                        || (block.len() == 1
                            && targets.iter().all(|name| Some(words.text(name.start)) == result || result.is_none()))
                }
                Action::Define(_, function) => is_plain(&function.body, function.result.as_deref(), words),
                Action::If { .. } => statement.may_return(),
                Action::For { .. } => false,
                Action::Return(_) | Action::Evaluate(_) | Action::Apply(_) => true,
            })
        }
        let has_comment = String::from_iter(&self.typed).contains(self.language.comment);
        !self.language.has(Habit::Spreadsheet) && !has_comment && is_plain(&self.statements, None, &self.words)
    }

    /// Each `1/2` of C, which is 0 there and a half in a formula.
    pub fn whole_divisions(&self) -> impl Iterator<Item = Slip> {
        let words = &self.words;
        let is_whole = |index: usize| words.text(index).parse::<u32>().is_ok();
        let is_first = move |index: usize| !["*", "/"].contains(&words.text(index.wrapping_sub(1)));
        let count = if self.language.has(Habit::WholeDivision) { words.len() } else { 0 };
        let divisions = (0..count)
            .filter(move |at| is_whole(*at) && words.text(at + 1) == "/" && is_whole(at + 2) && is_first(*at));
        let cause = "C would drop the fraction in dividing these whole numbers, and here it is kept";
        divisions.map(move |at| Slip::misread(words.span(at..at + 1), format!("{}.0", words.text(at)), cause))
    }

    /// Whether a refusal is better worded as one of code, though the text may be a formula.
    pub fn is_surely_code(&self) -> bool {
        let is_call = |statement: &Statement| {
            Translator::new(&self.words, self.language, Given::default()).solver_in(statement).is_some()
        };
        let has_function = self.statements.iter().any(|statement| matches!(statement.action, Action::Define(..)));
        self.language.has(Habit::Spreadsheet)
            || self.statements.iter().any(is_call)
            || (has_function && (self.typed.contains(&'\n') || !self.is_formula()))
    }

    /// One argument is a number or a list, whichever makes sense of the code.
    pub fn translate(&self, given: Given<'_>) -> Done<Translation> {
        let wanted = given.n.filter(|n| *n > 1).map(Shape::List);
        let sizes = [given.n.unwrap_or(USUAL_DIMENSION)].into_iter().chain(1..=MAX_N).filter(|size| *size > 0);
        let (mut tried, mut furthest): (Vec<Shape>, Option<FormulaError>) = Default::default();
        for shape in wanted.into_iter().chain([Shape::Number]).chain(sizes.map(Shape::List)) {
            if tried.contains(&shape) {
                continue;
            }
            tried.push(shape);
            let mut translator = Translator::new(&self.words, self.language, given);
            match self.attempt(&mut translator, shape) {
                Ok(translation) => return Ok(translation),
                Err(error) if !translator.blames_shape => return Err(error),
                Err(error) => furthest = furthest.filter(|known| known.span.start >= error.span.start).or(Some(error)),
            }
        }
        Err(furthest.expect("some shape is tried"))
    }

    fn attempt(&self, translator: &mut Translator<'_>, shape: Shape) -> Done<Translation> {
        let mut request = self.top_level(translator)?;
        let Some(function) = request.function.take() else {
            return self.words.refuse(0..self.words.len(), "this code has no function to minimise");
        };
        let shape = request.variables.filter(|count| *count > 1 && *count <= MAX_N).map_or(shape, Shape::List);
        let (arguments, supplied) = self.variables(translator, &function, shape)?;
        let head = function.place.start..function.place.start + 1;
        let Value::Number(term) = translator.call(&function, supplied, &head)? else {
            return translator
                .misfit(head, "this function gives several values; a minimum needs one, such as their sum");
        };
        let mut tree = Rc::unwrap_or_clone(term).tree;
        let mut mentioned: BTreeSet<String> = BTreeSet::new();
        let span = self.words.span(head);
        for tree in
            request.bounds.iter_mut().flat_map(|bounds| [&mut bounds.lo, &mut bounds.hi]).flatten().chain([&mut tree])
        {
            tree.visit(&mut |node| match node {
                Node::Variable(axis) => *node = translator.letter(&arguments[*axis], span.clone()).into(),
                Node::Letter(letter) => _ = mentioned.insert(letter.key.clone()),
                _ => {}
            });
        }
        if tree.is_condition() {
            return self.words.refuse(function.place.clone(), "this gives true or false; a minimum needs a number");
        }
        let mut definitions = std::mem::take(&mut translator.parameters);
        definitions.retain(|one| mentioned.contains(&one.name.key) || translator.counting.contains(&one.name.key));
        let problem = PosedProblem {
            sense: request.sense,
            arguments: std::mem::take(&mut translator.variables),
            definitions,
            bounds: request.bounds,
            names: translator.names.clone(),
            ..PosedProblem::of(tree)
        };
        Ok(Translation { problem, slips: self.slips(translator), counting: std::mem::take(&mut translator.counting) })
    }

    /// Goes through all but the function to minimise: that of a minimiser's call, or else the last.
    fn top_level(&self, translator: &mut Translator<'_>) -> Done<Request> {
        let words = &self.words;
        let mut statements: Vec<&Statement> = Vec::new();
        for statement in &self.statements {
            match &statement.action {
                Action::If { branches, .. } if words.text(branches[0].0.start) == "__name__" => {
                    statements.extend(&branches[0].1)
                }
                _ => statements.push(statement),
            }
        }
        let call = statements.iter().position(|statement| translator.solver_in(statement).is_some());
        let solver = call.and_then(|index| translator.solver_in(statements.remove(index)));
        let defined = |statement: &&Statement| match &statement.action {
            Action::Define(name, function) if name != "main" => Some((name.clone(), Rc::clone(function))),
            _ => None,
        };
        let mut last = statements.iter().rev().find_map(defined);
        // With no function, or after one, the last line may be the formula itself.
        if solver.is_none()
            && let Some(statement) = statements.last()
        {
            let value = match &statement.action {
                Action::Evaluate(value) | Action::Return(value) | Action::Assign { value, .. } if last.is_none() => {
                    Some(value)
                }
                _ => None,
            };
            if let Some(value) = value {
                last = Some((String::new(), Rc::new(Function::of_expression(value.clone()))));
                statements.pop();
            }
        }
        // The variables keep their names, whatever numbers come first.
        let arguments =
            last.iter().flat_map(|(_, function)| &function.arguments).filter(|argument| argument.default.is_none());
        translator.variables =
            arguments.flat_map(|argument| &argument.names).map(|name| spelling::key(words.text(*name))).collect();
        translator.block(&statements, Ending::GoesOn)?;
        match solver {
            Some(name) => translator.request(name),
            None => {
                last.iter().for_each(|(name, _)| _ = translator.look_up(name));
                Ok(Request { function: last.map(|(_, function)| function), ..Request::default() })
            }
        }
    }

    /// The names of the variables, and the values that stand for them in the function's arguments.
    fn variables(
        &self,
        translator: &mut Translator<'_>,
        function: &Function,
        shape: Shape,
    ) -> Done<(Vec<String>, blocks::Supplied)> {
        let words = &self.words;
        let variable = |axis: usize| Value::from(Term::leaf(Node::Variable(axis)));
        let mut free: Vec<&statements::Argument> =
            function.arguments.iter().filter(|argument| argument.default.is_none()).collect();
        free.truncate(if function.counts_arguments(words) { 1 } else { free.len() });
        let mut supplied: blocks::Supplied = Vec::new();
        // In `def loss(p, t, obs)`, what the code above has given a value keeps it.
        while let [_, .., last] = free[..]
            && let Some(data) = translator.binding(words.text(last.names[0])).filter(|known| known.value.is_list())
        {
            let name = words.text(last.names[0]);
            supplied.push((Some(name.to_owned()), data.value.clone()));
            translator.look_up(name);
            free.pop();
        }
        let mut names: Vec<String> =
            free.iter().flat_map(|argument| &argument.names).map(|name| words.text(*name).to_owned()).collect();
        if let ([_], Shape::List(size)) = (&names[..], shape) {
            names = vec![String::new(); size];
            supplied.push((None, (0..size).map(variable).collect()));
        } else {
            let mut axes = (0..).map(variable);
            for argument in free {
                let mut own: Vec<Value> = axes.by_ref().take(argument.names.len()).collect();
                supplied.push((None, if own.len() == 1 { own.remove(0) } else { own.into_iter().collect() }));
            }
        }
        if self.language.has(Habit::Spreadsheet) {
            let cells =
                words.iter().filter(|word| is_cell(&word.text)).map(|word| word.text.replace('$', "").to_uppercase());
            names = cells.collect::<BTreeSet<String>>().into_iter().collect();
            names.sort_by_key(|cell| (cell.trim_end_matches(char::is_numeric).to_owned(), cell.len()));
            names.iter().enumerate().for_each(|(axis, cell)| translator.bind(cell, variable(axis), None));
        }
        if names.len() > MAX_N {
            return words.refuse(
                function.place.clone(),
                "there are too many variables: the limit is 6; give some of them values",
            );
        }
        let keys: BTreeSet<String> = names.iter().map(|name| spelling::key(name)).collect();
        let is_taken = |key: &String| translator.names.has(key);
        if keys.len() < names.len()
            || keys.iter().any(is_taken)
            || !names.iter().all(|name| Translator::is_printable(name))
            || !is_in_order(&names)
        {
            names = (1..=names.len()).map(|number| format!("x{number}")).collect();
        }
        translator.variables = names.iter().map(|name| spelling::key(name)).collect();
        Ok((names, supplied))
    }

    fn slips(&self, translator: &Translator<'_>) -> Vec<Slip> {
        let text = |stretch: Stretch| String::from_iter(&self.typed[self.words.span(stretch)]);
        let negated = translator.negated_powers.iter().map(|power| {
            let meant = format!("-({})", text(power.start + 1..power.end));
            Slip::misread(
                self.words.span(power.clone()),
                meant,
                "a spreadsheet takes a leading minus before a power, and so has this",
            )
        });
        let unused = translator.offered.iter().filter(|(first, _)| !translator.used.contains(first));
        let left_out = unused.map(|(_, (name, place))| {
            let last = place.clone().rfind(|index| self.words.text(*index) != "\n").unwrap_or(place.start);
            Slip::unused(self.words.span(place.start..last + 1), name)
        });
        negated.chain(left_out).collect()
    }
}

/// Whether a formula with these names would have its variables in this order. `f(y, x)` would not.
fn is_in_order(names: &[String]) -> bool {
    let keys: Vec<String> = names.iter().map(|name| spelling::key(name)).collect();
    let is_usual = |key: &String| key.starts_with("x_") || STANDARD_LETTERS.contains(&key.as_str());
    let expected = |axis: usize| STANDARD_LETTERS.get(axis).is_some_and(|letter| keys[axis] == *letter);
    (keys.len() == 1 && !keys[0].starts_with("x_"))
        || (0..keys.len()).all(expected)
        || (!keys.iter().all(is_usual) && !keys.iter().any(|key| key.starts_with("x_")))
}
