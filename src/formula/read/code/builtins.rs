//! The functions that make lists, or take them.

use super::densities::{BINOMIAL, Distribution, EXPONENTIAL, NORMAL, POISSON};
use super::expressions::bare;
use super::language::Habit;
use super::translator::{Done, Translator};
use super::value::{Term, Value};
use super::words::Stretch;
use crate::formula::tree::Operator;

#[derive(Clone, Copy, PartialEq)]
enum Builtin {
    /// All the entries of all its arguments, as one list.
    Joined,
    /// Its one argument, as it is.
    Same,
    Fold(Operator),
    /// The sum of this formula over the entries, put in that formula with their count.
    Sum(&'static str, &'static str),
    Extreme(&'static str),
    Length,
    Indices,
    /// Stops short of its end.
    Range,
    Sequence,
    Spaced,
    Filled(i64),
    Zip,
    Enumerate,
    Density(&'static Distribution),
}

use Builtin::*;

const BUILTINS: [(&[&str], Builtin); 25] = [
    (&["c"], Joined),
    (&["array", "asarray", "asarray_chkfinite", "atleast_1d", "list", "tuple", "collect", "tensor"], Same),
    (&["sum", "fsum"], Fold(Operator::Add)),
    (&["prod", "product"], Fold(Operator::Multiply)),
    (&["and"], Fold(Operator::And)),
    (&["or"], Fold(Operator::Or)),
    (&["mean", "average"], Sum("q1", "q1/q2")),
    (&["norm"], Sum("q1^2", "sqrt(q1)")),
    (&["sumsq", "sumsqr"], Sum("q1^2", "q1")),
    (&["dot"], Sum("q1*q2", "q1")),
    (&["min", "minimum", "amin"], Extreme("min")),
    (&["max", "maximum", "amax"], Extreme("max")),
    (&["len", "length", "numel", "size"], Length),
    (&["eachindex", "seq_along"], Indices),
    (&["range", "arange"], Range),
    (&["seq", "seq_len"], Sequence),
    (&["linspace"], Spaced),
    (&["zeros", "numeric"], Filled(0)),
    (&["ones"], Filled(1)),
    (&["zip"], Zip),
    (&["enumerate"], Enumerate),
    (&["dnorm", "normpdf"], Density(&NORMAL)),
    (&["dexp"], Density(&EXPONENTIAL)),
    (&["dpois", "poisspdf"], Density(&POISSON)),
    (&["dbinom", "binopdf"], Density(&BINOMIAL)),
];

fn builtin_named(name: &str) -> Option<Builtin> {
    BUILTINS.iter().find(|(names, _)| names.contains(&name)).map(|(_, builtin)| *builtin)
}

impl Translator<'_> {
    /// A function of lists at `index`, such as `sum(…)` or `x.length`, and the index after it.
    pub fn builtin(&mut self, index: usize) -> Done<Option<(Value, usize)>> {
        let (words, text) = (self.words, self.words.text(index));
        let Some(builtin) = builtin_named(&bare(text)) else { return Ok(None) };
        let (inside, owner) =
            (words.within("(", index + 1), text.rsplit_once('.').and_then(|(owner, _)| self.look_up(owner)));
        let is_keyword =
            matches!(builtin, Fold(Operator::And | Operator::Or)) && !self.language.has(Habit::Spreadsheet);
        if is_keyword || (inside.is_none() && owner.is_none()) {
            return Ok(None);
        }
        let place = index..inside.as_ref().map_or(index + 1, |inside| inside.end + 1);
        if let (Density(distribution), Some(inside)) = (builtin, &inside) {
            return Ok(Some((self.density(distribution, inside.clone(), &place)?, place.end)));
        }
        let supplied = inside.map_or(Ok(Vec::new()), |inside| self.supplied(inside))?;
        if let Some(name) = supplied
            .iter()
            .flat_map(|(name, _)| name)
            .find(|name| builtin != Joined && !(builtin == Sequence && ["from", "to", "by"].contains(&name.as_str())))
        {
            return words.refuse(place, format!("the option {name} of {text} has no translation"));
        }
        let values: Vec<Value> = owner.into_iter().chain(supplied.into_iter().map(|(_, value)| value)).collect();
        self.check_count(values.iter().map(|value| value.entries().len()).max().unwrap_or(0), &place)?;
        Ok(Some((self.of_lists(builtin, &values, &place)?, place.end)))
    }

    fn of_lists(&mut self, builtin: Builtin, values: &[Value], place: &Stretch) -> Done<Value> {
        let (one, first, is_sheet) =
            (Value::whole(1), self.language.first_index(), self.language.has(Habit::Spreadsheet));
        let length = |value: &Value| Value::whole(value.entries().len() as i64);
        let is_flattening = matches!(builtin, Extreme(_) | Fold(_)) && self.language.has(Habit::LikeR);
        match (builtin, values) {
            (Joined, _) => {
                self.check_count(values.iter().map(|value| value.entries().len()).sum(), place)?;
                Ok(values.iter().flat_map(Value::entries).cloned().collect())
            }
            (_, [_, _, ..] | [Value::Number(_)]) if is_sheet || (is_flattening && values.len() > 1) => {
                let joined = self.of_lists(Joined, values, place)?;
                self.of_lists(builtin, &[joined], place)
            }
            (Same, [only]) => Ok(only.clone()),
            (Fold(operator), [Value::List(entries)]) => self.folded(operator, entries, place),
            (Sum(each, all), [Value::List(entries), ..]) if values.len() == 1 + usize::from(each.contains("q2")) => {
                let terms = self.apply(each, values.to_vec(), place)?;
                let sum = self.folded(Operator::Add, terms.entries(), place)?;
                self.apply(all, vec![sum, Value::whole(entries.len() as i64)], place)
            }
            (Extreme(_), [Value::List(entries)]) if entries.len() == 1 => Ok(entries[0].clone()),
            (Extreme(name), [Value::List(_)] | [_, _, ..]) => {
                let operands = if let [only] = values { only.entries() } else { values };
                let list: Vec<String> = (1..=operands.len()).map(|number| format!("q{number}")).collect();
                self.spend(list.len() * list.len() / 8, place)?;
                self.apply(&format!("{name}({})", list.join(", ")), operands.to_vec(), place)
            }
            (Length, [only @ Value::List(_)]) => Ok(length(only)),
            (Indices, [only @ Value::List(_)]) => self.progression(&[one.clone(), length(only), one], true, place),
            (Range, _) if self.language.first_index() == 1 => {
                self.words.refuse(place.clone(), "write this range with a colon, as in 1:5")
            }
            (Range | Sequence, [to]) => {
                self.progression(&[Value::whole(first), to.clone(), one], builtin == Sequence, place)
            }
            (Range | Sequence, [from, to]) => {
                self.progression(&[from.clone(), to.clone(), one], builtin == Sequence, place)
            }
            (Range | Sequence, [from, to, by]) => {
                self.progression(&[from.clone(), to.clone(), by.clone()], builtin == Sequence, place)
            }
            (Spaced, [from, to, count]) => {
                let indices = self.progression(&[Value::whole(0), count.clone(), one], false, place)?;
                self.apply("q1 + (q2 - q1)*q3/(q4 - 1)", vec![from.clone(), to.clone(), indices, count.clone()], place)
            }
            (Filled(entry), [_] | [_, _]) => {
                let sides = values.iter().map(|side| self.whole_number(side, place)).collect::<Done<Vec<i64>>>()?;
                let count = usize::try_from(sides.iter().fold(1, |all: i64, side| all.saturating_mul(*side)))
                    .unwrap_or(usize::MAX);
                self.check_count(count, place)?;
                Ok(std::iter::repeat_n(Value::whole(entry), count).collect())
            }
            (Zip, [_, ..]) if values.iter().all(Value::is_list) => {
                let shortest = values.iter().map(|list| list.entries().len()).min().unwrap_or(0);
                self.spend(shortest * values.len(), place)?;
                Ok((0..shortest)
                    .map(|index| values.iter().map(|list| list.entries()[index].clone()).collect::<Value>())
                    .collect())
            }
            (Enumerate, [Value::List(entries)]) => Ok((first..)
                .zip(entries.iter())
                .map(|(index, entry)| Value::from_iter([Value::whole(index), entry.clone()]))
                .collect()),
            _ => self.misfit(
                place.clone(),
                format!("{} cannot be translated with these arguments", self.words.text(place.start)),
            ),
        }
    }

    fn folded(&mut self, operator: Operator, entries: &[Value], place: &Stretch) -> Done<Value> {
        let mut all: Option<Term> = None;
        for entry in entries {
            let Value::Number(term) = entry else {
                return self.words.refuse(place.clone(), "a table is only translated an entry or a row at a time");
            };
            if matches!(operator, Operator::And | Operator::Or) && !term.tree.is_condition() {
                return self.words.refuse(place.clone(), "a condition needs a comparison, such as x < 0");
            }
            self.spend(term.size, place)?;
            let term = Term::clone(term);
            all = Some(match all {
                Some(all) => all.joined(operator, term),
                None => term,
            });
        }
        all.map_or(Ok(Value::whole(i64::from(operator == Operator::Multiply))), |all| self.checked(all, place))
    }
}
