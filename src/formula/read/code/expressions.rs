//! An expression of code becomes a pattern: each name, entry and list in it is set aside as an operand, and the
//! arithmetic that is left goes through the lexer and the grammar of formulas. Filling it in works entry by entry.

use std::ops::Range;
use std::rc::Rc;

use super::language::{Habit, is_cell};
use super::translator::{Done, Translator};
use super::value::{Term, Value};
use super::words::{Class, Stretch};
use crate::formula::read::lexicon::Lexicon;
use crate::formula::read::source::SourceText;
use crate::formula::read::{grammar, lexer};
use crate::formula::spelling::numbered;
use crate::formula::tree::{Node, Operator};
use crate::formula::{Kind, composites, names};

/// The letter whose numbered forms stand for the operands.
const OPERAND: &str = "q";

/// Names that only one language has, and their plain spellings.
const SPELLINGS: [(&str, &str); 12] = [
    ("m_pi", "pi"),
    ("m_e", "e"),
    ("π", "pi"),
    ("ℯ", "e"),
    ("m_sqrt2", "sqrt(2)"),
    ("sqrt2", "sqrt(2)"),
    ("pmin", "min"),
    ("pmax", "max"),
    ("float", ""),
    ("double", ""),
    ("as.numeric", ""),
    ("return", ""),
];
const OF_SPREADSHEETS: [(&str, &str); 3] = [("log", "log10"), ("int", "floor"), ("fact", "factorial")];

/// The words of formulas that code has too.
const KEYWORDS: [&str; 6] = ["if", "else", "and", "or", "ifelse", "where"];

/// Signs that have no translation, and why.
const REFUSED: [(&[&str], &str); 5] = [
    (&["'", "@", "%*%", "\\"], "products of matrices are not translated; write a sum of products, as in sum(a .* b)"),
    (&["//", "%/%"], "write floor(a/b) for this"),
    (&["!", "~", "not"], "write the opposite comparison instead of this"),
    (&["++", "--", "+=", "-=", "*=", "/=", "<-"], "an assignment must be a statement of its own"),
    (&["=", "=>", "->", "lambda", "function"], "this cannot stand inside an expression"),
];

pub struct Pattern {
    tree: Node,
    operands: Vec<Value>,
}

/// A pattern's text, with where each part of it was typed.
#[derive(Default)]
struct Draft {
    parts: Vec<(String, Range<usize>)>,
    operands: Vec<Value>,
}

/// A name without its modules, in lower case.
pub fn bare(name: &str) -> String {
    name.rsplit(['.', ':']).next().unwrap_or(name).to_lowercase()
}

impl Translator<'_> {
    pub fn value(&mut self, stretch: Stretch) -> Done<Value> {
        let pattern = self.pattern(stretch.clone())?;
        self.fill(pattern, &stretch)
    }

    pub fn pattern(&mut self, stretch: Stretch) -> Done<Pattern> {
        let mut draft = Draft::default();
        self.nested(&stretch, |inner| inner.write(stretch.clone(), &mut draft))?;
        self.read(draft, &stretch)
    }

    /// For `target += value`.
    pub fn update(&mut self, target: Stretch, sign: usize, value: Stretch) -> Done<Pattern> {
        let (mut draft, span) = (Draft::default(), self.words.span(sign..sign + 1));
        let operator = self.words.text(sign).trim_end_matches('=');
        if operator == "/" && self.is_whole(target.clone()) && self.is_whole(value.clone()) {
            return self.whole_division(sign);
        }
        self.write(target, &mut draft)?;
        draft.parts.push((format!("{operator} ("), span.clone()));
        self.write(value.clone(), &mut draft)?;
        draft.parts.push((")".to_owned(), span));
        self.read(draft, &value)
    }

    /// The pattern of a formula of the program's own, in `q1`, `q2` and so on.
    pub fn apply(&mut self, formula: &str, operands: Vec<Value>, place: &Stretch) -> Done<Value> {
        let pattern =
            self.read(Draft { parts: vec![(formula.to_owned(), self.words.span(place.clone()))], operands }, place)?;
        self.fill(pattern, place)
    }

    fn read(&mut self, Draft { parts, operands }: Draft, place: &Stretch) -> Done<Pattern> {
        if parts.is_empty() {
            return self.words.refuse(place.clone(), "a value is missing here");
        }
        self.spend(20 * parts.len(), place)?;
        let (source, mut lexicon) = (SourceText::of_parts(&parts), Lexicon::declaring(OPERAND));
        let tokens = lexer::tokens(&source, &source.text, &mut lexicon, Kind::Function)?;
        Ok(Pattern { tree: grammar::parse_any(&tokens, &lexicon)?, operands })
    }

    pub fn fill(&mut self, Pattern { tree, mut operands }: Pattern, place: &Stretch) -> Done<Value> {
        let index_of =
            |node: &Node| if let Node::Letter(letter) = node { numbered(&letter.key)?.1.checked_sub(1) } else { None };
        if let Some(only) = index_of(&tree) {
            return Ok(operands.swap_remove(only));
        }
        if let Some(length) = operands.iter().find(|operand| operand.is_list()).map(|list| list.entries().len()) {
            if operands.iter().any(|operand| operand.is_list() && operand.entries().len() != length) {
                return self.misfit(place.clone(), "the lists in this have different lengths");
            } else if operands.iter().flat_map(Value::entries).any(Value::is_list) {
                return self.words.refuse(place.clone(), "a table is only translated an entry or a row at a time");
            }
            let entry =
                |operand: &Value, index: usize| operand.entries()[if operand.is_list() { index } else { 0 }].clone();
            let at = |index: usize| Pattern {
                tree: tree.clone(),
                operands: operands.iter().map(|operand| entry(operand, index)).collect(),
            };
            return (0..length).map(|index| self.fill(at(index), place)).collect();
        }
        let mut terms: Vec<Rc<Term>> = Vec::new();
        for operand in operands {
            let Value::Number(term) = operand else {
                return self.words.refuse(place.clone(), "a function needs its arguments, as in f(x)");
            };
            terms.push(term);
        }
        let has_remainder = tree.has(|node| node.operators().any(|operator| operator == Operator::Modulo));
        if has_remainder && self.language.has(Habit::SignedRemainder) && terms.iter().any(|term| term.has_variable) {
            return self.words.refuse(
                place.clone(),
                "in this language % keeps the sign of what is divided; write a - b*floor(a/b), or the like",
            );
        }
        // An operand that is wanted once is moved, since copying would make a long loop quadratic.
        let mut mentions = 0;
        tree.walk(|node| mentions += usize::from(index_of(node).is_some()));
        let is_shared = mentions > terms.len() || tree.has(Node::is_condition);
        let mut copied = 0;
        let mut take = |node: &Node| {
            let slot = &mut terms[index_of(node)?];
            let term =
                if is_shared { Rc::clone(slot) } else { std::mem::replace(slot, Rc::new(Term::leaf(Node::whole(0)))) };
            copied += if Rc::strong_count(&term) > 1 { term.size } else { 1 };
            Some(Rc::unwrap_or_clone(term))
        };
        let term = Term::filled(tree, &mut take);
        self.spend(copied + 5, place)?;
        self.checked(term, place)
    }

    fn set_aside(&self, value: Value, place: Stretch, draft: &mut Draft) {
        draft.operands.push(value);
        draft.parts.push((format!("{OPERAND}{}", draft.operands.len()), self.words.span(place)));
    }

    fn write(&mut self, stretch: Stretch, draft: &mut Draft) -> Done<()> {
        let words = self.words;
        let is_range = self.language.has(Habit::ColonRanges) && words.find(stretch.clone(), &["?"]).is_none();
        if is_range && words.find(stretch.clone(), &[":"]).is_some() {
            let range = self.colon_range(stretch.clone())?;
            self.set_aside(range, stretch, draft);
            return Ok(());
        }
        let mut index = stretch.start;
        while index < stretch.end {
            index = match self.operand(index, stretch.end)? {
                Some((value, after)) => {
                    self.set_aside(value, index..after, draft);
                    after
                }
                None => self.write_word(index, &stretch, draft)?,
            };
        }
        Ok(())
    }

    /// Writes what the lexer of formulas can take as it is. Returns the index after that.
    fn write_word(&mut self, index: usize, stretch: &Stretch, draft: &mut Draft) -> Done<usize> {
        let (words, language) = (self.words, self.language);
        let (word, here, is_sheet) = (&words[index], index..index + 1, language.has(Habit::Spreadsheet));
        let mut put = |text: &str| draft.parts.push((text.to_owned(), word.span.clone()));
        match word.text.as_str() {
            "=" if is_sheet => put("=="),
            "%" if is_sheet => put("/100"),
            ":" if is_sheet => {
                return words.refuse(here, "a range of cells has no values here; list its cells, as in SUM(B1, B2)");
            }
            text if let Some((_, why)) = REFUSED.iter().find(|(signs, _)| signs.contains(&text)) => {
                return words.refuse(here, format!("\"{text}\" cannot be translated: {why}"));
            }
            "/" if self.is_whole_division(index, stretch) => return self.whole_division(index),
            "-" if is_sheet && (index == stretch.start || !words[index - 1].ends_operand()) => {
                return self.write_negation(index, stretch, draft);
            }
            "^" if is_sheet && words.text(self.end_of_operand(index + 1)) == "^" => {
                return words.refuse(
                    here,
                    "a spreadsheet takes these powers from the left; put brackets to say which is meant",
                );
            }
            "(" => return self.write_arguments(index, words.items(words.inside(index).unwrap_or_default()), draft),
            "~=" | "≠" => put("!="),
            "≤" => put("<="),
            "≥" => put(">="),
            "||" | "|" => put("or"),
            "\n" => {}
            _ if word.class == Class::Name => return self.write_name(index, draft),
            _ if word.class == Class::Quoted => {
                return words.refuse(here, "text in quotes cannot be part of a formula");
            }
            text if word.class == Class::Number => {
                let is_coefficient = words.get(index + 1).is_some_and(|next| {
                    next.span.start == word.span.end && (next.class == Class::Name || next.text == "(")
                });
                if is_coefficient && index > stretch.start && words.text(index - 1).ends_with(['/', '^']) {
                    let cause = "a number before a name binds tighter in Julia than in a book";
                    return words.refuse(index..index + 2, format!("{cause}; put brackets to say which is meant"));
                }
                put(&text.to_lowercase().replace(',', "."));
            }
            text if text.is_ascii() => put(text),
            "−" => put("-"),
            "√" => put("√"),
            text => return words.refuse(here, format!("the character '{text}' has no meaning here; remove it")),
        }
        Ok(index + 1)
    }

    /// `items`, in the brackets that open at `open`. Returns the index after those.
    fn write_arguments(&mut self, open: usize, items: Vec<Stretch>, draft: &mut Draft) -> Done<usize> {
        let (span, after) = (self.words.span(open..open + 1), self.words.after(open));
        draft.parts.push(("(".to_owned(), span.clone()));
        for (count, item) in items.into_iter().enumerate() {
            draft.parts.extend((count > 0).then(|| (",".to_owned(), span.clone())));
            self.nested(&item, |inner| inner.write(item.clone(), draft))?;
        }
        draft.parts.push((")".to_owned(), self.words.span(after - 1..after)));
        Ok(after)
    }

    /// How a formula spells the name at `index`, if that is given `count` arguments.
    pub fn in_formulas(&self, index: usize, count: Option<usize>) -> Done<String> {
        let (words, language) = (self.words, self.language);
        let (typed, name, is_sheet) = (words.text(index), bare(words.text(index)), language.has(Habit::Spreadsheet));
        let respelt = SPELLINGS.iter().chain(if is_sheet && count == Some(1) { &OF_SPREADSHEETS[..] } else { &[] });
        let advice = "define it above, or write it with the usual functions";
        match respelt.into_iter().find(|(own, _)| *own == name || *own == typed) {
            Some((_, plain)) => Ok((*plain).to_owned()),
            None if name == "sinc" && language.has(Habit::NormalisedSinc) => Ok("np.sinc".to_owned()),
            None if is_known(&name) => Ok(name),
            None => words.refuse(index..index + 1, format!("{typed} has no translation; {advice}")),
        }
    }

    /// A function, a constant or a keyword of formulas.
    fn write_name(&mut self, index: usize, draft: &mut Draft) -> Done<usize> {
        let (words, language, name) = (self.words, self.language, bare(self.words.text(index)));
        let mut arguments = words.within("(", index + 1).map(|inside| words.items(inside));
        let plain = self.in_formulas(index, arguments.as_ref().map(Vec::len))?;
        let is_reversed =
            (name == "log" && language.has(Habit::LikeJulia)) || (name == "atan2" && language.has(Habit::Spreadsheet));
        if is_reversed {
            arguments.iter_mut().for_each(|arguments| arguments.reverse());
        }
        draft.parts.push((plain, words[index].span.clone()));
        match arguments {
            // A spreadsheet's `PI()`.
            Some(none) if none.is_empty() => Ok(words.after(index + 1)),
            Some(arguments) => self.write_arguments(index + 1, arguments, draft),
            None => Ok(index + 1),
        }
    }

    /// In a spreadsheet a leading minus binds tighter than a power.
    fn write_negation(&mut self, minus: usize, stretch: &Stretch, draft: &mut Draft) -> Done<usize> {
        let (end, span) = (self.end_of_operand(minus + 1).min(stretch.end), self.words.span(minus..minus + 1));
        draft.parts.push(("(-".to_owned(), span.clone()));
        self.nested(stretch, |inner| inner.write(minus + 1..end, draft))?;
        draft.parts.push((")".to_owned(), span));
        if self.words.text(end) == "^" {
            self.negated_powers.push(minus..self.end_of_operand(end + 1).min(stretch.end));
        }
        Ok(end)
    }

    /// Of the name, number, call or bracket at `index`, with any minus before it.
    fn end_of_operand(&self, index: usize) -> usize {
        let words = self.words;
        let start = (index..words.len()).find(|index| words.text(*index) != "-").unwrap_or(index);
        let mut end = words.after(start);
        while words.is_name(start) && words.inside(end).is_some() {
            end = words.after(end);
        }
        end
    }

    /// Whether C would hold the value as a whole number.
    pub fn is_whole(&self, stretch: Stretch) -> bool {
        let words = self.words;
        self.language.has(Habit::WholeDivision)
            && stretch.into_iter().all(|index| match words[index].class {
                Class::Number => !words.text(index).contains(['.', 'e', 'E']),
                Class::Name => self.binding(words.text(index)).is_some_and(|binding| binding.is_whole),
                _ => true,
            })
    }

    fn is_whole_division(&self, slash: usize, stretch: &Stretch) -> bool {
        if !self.language.has(Habit::WholeDivision) {
            return false;
        }
        let ends_term = |index: &usize| {
            self.words[*index].class == Class::Sign && !["*", "/", "%", "(", "["].contains(&self.words.text(*index))
        };
        let start =
            self.words.outside(stretch.start..slash).filter(ends_term).last().map_or(stretch.start, |sign| sign + 1);
        self.is_whole(start..self.end_of_operand(slash + 1).min(stretch.end))
    }

    fn whole_division<T>(&self, slash: usize) -> Done<T> {
        self.words
            .refuse(slash..slash + 1, "C divides whole numbers without a fraction, so 1/2 is 0; write 1.0/2 for a half")
    }

    /// The value that begins at `index`, if it is no plain word of arithmetic, and the index after it.
    fn operand(&mut self, index: usize, end: usize) -> Done<Option<(Value, usize)>> {
        let words = self.words;
        let text = words.text(index);
        let is_tuple = words.within("(", index).is_some_and(|inside| words.find(inside, &[",", "for"]).is_some());
        let (mut value, mut after) = if (text != "(" || is_tuple)
            && let Some(inside) = words.inside(index)
        {
            (self.list(inside)?, words.after(index))
        } else if !words.is_name(index) {
            return Ok(None);
        } else if text == "end"
            && let Some(length) = self.ends.last()
        {
            (Value::whole(*length as i64), index + 1)
        } else if let Some(value) = self.look_up(&self.cell_or_name(text)) {
            (value, index + 1)
        } else if let Some(found) = self.builtin(index)? {
            found
        } else if is_known(&bare(text))
            || text.contains(['.', ':'])
            || words.text(index + 1) == "("
            || is_respelt(text)
            || text == "not"
        {
            return Ok(None);
        } else {
            // It is refused later, with the offer of a slider.
            let letter = self.letter(text, words.span(index..index + 1));
            if words.text(index + 1) == "[" || self.variables.contains(&letter.key) {
                return words.refuse(index..index + 1, format!("{text} has no value; give it one above"));
            }
            (Term::leaf(letter.into()).into(), index + 1)
        };
        while after < end
            && let Some(inside) = words.inside(after)
        {
            let is_index =
                words.text(after) == "[" || (words.text(after) == "(" && self.language.has(Habit::RoundIndices));
            value = match &value {
                Value::Function(function) if words.text(after) == "(" => {
                    let supplied = self.supplied(inside.clone())?;
                    self.call(function, supplied, &(index..inside.end + 1))?
                }
                _ if is_index => self.entry(value, inside.clone())?,
                _ => break,
            };
            after = inside.end + 1;
        }
        // A list that is turned on its side, as in `[1 2 3]'`, is the same list.
        let is_turned = words.text(after) == "'" && value.is_list() && !["*", "/"].contains(&words.text(after + 1));
        Ok(Some((value, after + usize::from(is_turned && after < end))))
    }

    fn cell_or_name(&self, text: &str) -> String {
        if self.language.has(Habit::Spreadsheet) && is_cell(text) {
            text.replace('$', "").to_uppercase()
        } else {
            text.to_owned()
        }
    }
}

fn is_known(name: &str) -> bool {
    names::function(name).is_some()
        || composites::named(name).is_some()
        || names::constant(name).is_some()
        || KEYWORDS.contains(&name)
}

fn is_respelt(name: &str) -> bool {
    SPELLINGS.iter().any(|(own, _)| *own == name.to_lowercase())
}
