//! Calls of other programs' minimisers, which say what to minimise and where.

use std::rc::Rc;

use super::expressions::bare;
use super::statements::{Action, Function, Parser, Statement};
use super::translator::{Done, Translator};
use super::value::Value;
use super::words::Stretch;
use crate::formula::read::outline::SenseWords;
use crate::formula::read::problem::Bounds;
use crate::formula::{Sense, names};

/// The names of some minimisers, and what their arguments are in order.
const SOLVERS: [(&[&str], &[&str]); 6] = [
    (&["fminbnd", "fminbound"], &["f", "lower", "upper"]),
    (&["optimize", "optimise"], &["f", "interval", "upper"]),
    (&["differential_evolution", "dual_annealing", "shgo", "direct", "brute"], &["f", "bounds"]),
    (&["minimize", "minimize_scalar", "fminsearch", "fminunc", "basinhopping", "nlm"], &["f", "x0"]),
    (&["optim"], &["x0", "f"]),
    (
        &["fmincon"],
        &["f", "x0", "constraints", "constraints", "constraints", "constraints", "lower", "upper", "nonlcon"],
    ),
];

/// Options that would change the problem. Any other only steers a method that is not used.
const UNTRANSLATED: [&str; 3] = ["args", "control", "integrality"];

/// What a call asks for.
#[derive(Default)]
pub struct Request {
    pub function: Option<Rc<Function>>,
    pub bounds: Vec<Bounds>,
    /// As many as the starting point has.
    pub variables: Option<usize>,
    pub sense: Option<SenseWords>,
}

impl Translator<'_> {
    /// The index of the minimiser's name, if the statement is such a call.
    pub fn solver_in(&self, statement: &Statement) -> Option<usize> {
        let (Action::Evaluate(call) | Action::Assign { value: call, .. }) = &statement.action else { return None };
        let (words, name) = (self.words, bare(self.words.text(call.start)));
        let is_whole_call = words.within("(", call.start + 1).is_some_and(|inside| inside.end + 1 == call.end);
        (is_whole_call && SOLVERS.iter().any(|(names, _)| names.contains(&name.as_str()))).then_some(call.start)
    }

    pub fn request(&mut self, name: usize) -> Done<Request> {
        let (words, solver) = (self.words, bare(self.words.text(name)));
        let in_order =
            SOLVERS.iter().find(|(names, _)| names.contains(&solver.as_str())).map_or(&[][..], |(_, roles)| roles);
        let (mut request, mut ends): (Request, [Vec<Value>; 2]) = Default::default();
        let (mut roles, call) = (in_order.iter().copied(), name..words.after(name + 1));
        for item in words.items(words.inside(name + 1).unwrap_or_default()) {
            let is_named = words.text(item.start + 1) == "=";
            let role = if is_named { words.text(item.start) } else { roles.next().unwrap_or("an option") };
            let argument = item.start + 2 * usize::from(is_named)..item.end;
            match role {
                "f" | "fn" | "fun" | "func" => request.function = Some(self.function_in(argument)?),
                "lower" | "upper" => ends[usize::from(role == "upper")] = self.value(argument)?.entries().to_vec(),
                "bounds" | "interval" | "ranges" => match self.value(argument.clone())? {
                    Value::List(pair) if pair.len() == 2 && !pair[0].is_list() => {
                        ends = [0, 1].map(|end| vec![pair[end].clone()])
                    }
                    Value::List(pairs) if pairs.iter().all(|pair| pair.entries().len() == 2) => {
                        ends = [0, 1].map(|end| pairs.iter().map(|pair| pair.entries()[end].clone()).collect());
                    }
                    lower @ Value::Number(_) => ends[0] = vec![lower],
                    _ => return words.refuse(argument, "bounds are a pair of ends for each variable"),
                },
                "maximum" => {
                    let sense =
                        if words.text(argument.start).starts_with('T') { Sense::Maximise } else { Sense::Minimise };
                    request.sense = Some(SenseWords { sense, span: words.span(item) });
                }
                "constraints" | "nonlcon" if words.inside(argument.start).is_some_and(|inside| inside.is_empty()) => {}
                "constraints" | "nonlcon" => {
                    let advice = "write them after the code instead, as in subject to x1 + x2 <= 1";
                    return words.refuse(item, format!("a solver's constraints have no translation; {advice}"));
                }
                _ if UNTRANSLATED.contains(&role) => {
                    return words.refuse(item, format!("the option {role} has no translation"));
                }
                _ => {
                    if ["x0", "par", "p"].contains(&role) {
                        request.variables = Some(self.value(argument)?.entries().len());
                    }
                    let name = if ["x0", "par", "p"].contains(&role) { "the starting point" } else { role };
                    self.offered.insert(item.start, (name.to_owned(), item));
                }
            }
        }
        let [lower, upper] = ends;
        if lower.len() != upper.len() || request.function.is_none() {
            return words
                .refuse(call, "this needs a function, and both ends of each range or neither, as in fminbnd(f, 0, 7)");
        }
        for ends in lower.iter().zip(&upper) {
            let (Value::Number(lo), Value::Number(hi)) = ends else {
                return words.refuse(call, "the ends of a range must be numbers");
            };
            request.bounds.push(Bounds {
                variable: None,
                lo: Some(lo.tree.clone()),
                hi: Some(hi.tree.clone()),
                is_strict: [false; 2],
                is_constraining: false,
                span: words.span(call.clone()),
            });
        }
        request.variables = request.variables.or((lower.len() > 1).then_some(lower.len()));
        Ok(request)
    }

    /// A function with no name, the name of one, or an expression in its own letters.
    fn function_in(&mut self, argument: Stretch) -> Done<Rc<Function>> {
        let words = self.words;
        if let Some(function) = Parser::new(words, self.language, argument.clone()).lambda()? {
            return Ok(function);
        }
        let name = argument.start + usize::from(words.text(argument.start) == "@");
        match self.look_up(words.text(name)) {
            Some(Value::Function(function)) if name + 1 == argument.end => Ok(function),
            None if name + 1 == argument.end && names::function(&bare(words.text(name))).is_some() => {
                Ok(Rc::new(Function::of_library(name)))
            }
            _ if name + 1 == argument.end => words
                .refuse(name..name + 1, format!("{} is not defined here; paste its definition too", words.text(name))),
            _ => Ok(Rc::new(Function::of_expression(argument))),
        }
    }
}
