//! Finds text that has one reading by the rules, and was more likely meant in another way.

use std::ops::Range;

use super::lexicon::Lexicon;
use super::mends::{Slip, lowered};
use super::token::{Bracket, Dialect, Symbol, Tokens};
use crate::formula::names::STANDARD_LETTERS;

const WAVES: [&str; 9] = ["sin", "cos", "tan", "sec", "csc", "cot", "sinh", "cosh", "tanh"];

/// Text copied from a page has this unseen sign between a function and its argument.
const APPLICATION: char = '\u{2061}';

const LOST_POWER: &str = "a power may have been lost";

pub fn find(tokens: &Tokens<'_>, lexicon: &Lexicon, typed: &[char]) -> Vec<Slip> {
    let scan = Scan { tokens, lexicon, typed };
    let rules = [
        Scan::power_of_function,
        Scan::short_argument,
        Scan::base_of_logarithm,
        Scan::lowered_digits,
        Scan::short_exponent,
        Scan::lowered_exponent,
        Scan::lowered_power_of_e,
        Scan::short_divisor,
    ];
    let mut slips: Vec<Slip> = Vec::new();
    for index in 0..tokens.len() {
        let slip = rules.iter().find_map(|rule| rule(&scan, index));
        slips.extend(slip.filter(|slip| slips.last().is_none_or(|last| last.span.end <= slip.span.start)));
    }
    slips.extend(scan.numbered_powers());
    let is_new =
        |slip: &Slip| slips.iter().all(|known| known.span.end <= slip.span.start || slip.span.end <= known.span.start);
    let others: Vec<Slip> = (0..tokens.len())
        .filter_map(|index| scan.split_name(index))
        .chain(scan.calculator_call())
        .filter(is_new)
        .collect();
    slips.extend(others);
    slips
}

struct Scan<'a> {
    tokens: &'a Tokens<'a>,
    lexicon: &'a Lexicon,
    typed: &'a [char],
}

impl Scan<'_> {
    fn at(&self, index: usize) -> Option<Symbol> {
        self.tokens.get(index).map(|token| token.symbol)
    }

    fn is(&self, index: usize, symbol: Symbol) -> bool {
        self.at(index) == Some(symbol)
    }

    fn before(&self, index: usize) -> Option<Symbol> {
        self.at(index.checked_sub(1)?)
    }

    /// What was typed between this token and the one before, unless both come of one character.
    fn gap(&self, index: usize) -> Option<&[char]> {
        self.typed.get(self.tokens.get(index.checked_sub(1)?)?.span.end..self.tokens.get(index)?.span.start)
    }

    /// Whether the token was typed with no space before it.
    fn touches(&self, index: usize) -> bool {
        (1..self.tokens.len()).contains(&index) && self.gap(index).is_none_or(<[char]>::is_empty)
    }

    fn text(&self, tokens: Range<usize>) -> String {
        self.typed.get(self.tokens.span(tokens)).unwrap_or_default().iter().collect()
    }

    fn word(&self, index: usize) -> String {
        self.text(index..index + 1)
    }

    fn slip(&self, tokens: Range<usize>, meant: String, cause: &str) -> Slip {
        Slip::misread(self.tokens.span(tokens), meant, cause)
    }

    fn number(&self, index: usize) -> Option<f64> {
        if let Some(Symbol::Number(literal)) = self.at(index) { Some(literal.value) } else { None }
    }

    fn is_number(&self, index: usize) -> bool {
        self.number(index).is_some()
    }

    /// A letter, or π.
    fn is_name(&self, index: usize) -> bool {
        matches!(self.at(index), Some(Symbol::Letter(_) | Symbol::Constant("pi" | "tau")))
    }

    fn has_letter(&self, tokens: Range<usize>) -> bool {
        self.tokens.has(tokens, Symbol::is_letter)
    }

    /// Whether it was typed as a superscript.
    fn is_raised(&self, index: usize) -> bool {
        self.is(index, Symbol::Power) && !self.word(index).starts_with(['^', '*', '.', 'ˆ', '∧', '＾'])
    }

    /// The end of the number, name, root or round bracket at `index`, with its scripts.
    fn factor_end(&self, index: usize) -> Option<usize> {
        let atom_end = |index: usize| match self.at(index)? {
            Symbol::Open(_) => Some(self.tokens.partner(index)? + 1),
            Symbol::Number(_) | Symbol::Letter(_) | Symbol::Constant(_) => Some(index + 1),
            _ => None,
        };
        let is_root = matches!(self.at(index)?, Symbol::Root(_)) || self.function(index) == Some("sqrt");
        let mut end = atom_end(index + usize::from(is_root))?;
        while matches!(self.at(end), Some(Symbol::Power | Symbol::Subscript)) {
            end = atom_end(end + 1 + usize::from(self.is(end + 1, Symbol::Minus)))?;
        }
        Some(end)
    }

    /// The end of the names, roots and round brackets that touch one another from `index` on.
    fn run_end(&self, mut index: usize) -> usize {
        while self.touches(index)
            && !matches!(self.at(index), Some(Symbol::Number(_) | Symbol::Constant("e")))
            && !matches!(self.at(index), Some(Symbol::Open(bracket)) if bracket != Bracket::Round)
            && let Some(end) = self.factor_end(index)
        {
            index = end;
        }
        index
    }

    fn function(&self, index: usize) -> Option<&'static str> {
        if let Some(Symbol::Function(function, _)) = self.at(index) { Some(function.name) } else { None }
    }

    /// `erfi(x)` or `exp3(x)`, before the bracket at `open`. In `xsin(x)` and `xy(1 - x)`, the factors are plain to see.
    fn split_name(&self, open: usize) -> Option<Slip> {
        if !self.is(open, Symbol::Open(Bracket::Round)) || !self.touches(open) || !self.word(open).ends_with('(') {
            return None;
        }
        let is_part = |index: &usize| {
            let is_word = matches!(
                self.at(*index),
                Some(Symbol::Function(..) | Symbol::Letter(_) | Symbol::Constant(_) | Symbol::Number(_))
            );
            is_word && self.gap(index + 1) == Some(&[]) && self.word(*index).chars().all(|c| c.is_ascii_alphanumeric())
        };
        let parts = (0..open).rev().take_while(is_part).filter(|index| !self.is_number(*index)).last()?..open;
        let is_factor = |index: usize| match self.tokens[index].symbol {
            Symbol::Letter(name) => {
                let stem = self.lexicon.names.key(name).split('_').next().unwrap_or_default();
                let typed = self.word(index);
                let is_own =
                    |other: usize| self.tokens[other].symbol == self.tokens[index].symbol && !parts.contains(&other);
                STANDARD_LETTERS.contains(&stem)
                    || self.lexicon.declared().any(|name| typed.starts_with(name))
                    || (0..self.tokens.len()).any(is_own)
            }
            Symbol::Function(..) => index + 1 == open,
            symbol => matches!(symbol, Symbol::Constant(_)),
        };
        (parts.len() > 1 && !parts.clone().all(is_factor)).then(|| {
            let meant = parts.clone().map(|index| self.word(index)).collect::<Vec<String>>().join(" ");
            let cause = format!("there is no function {}, so it was read as {meant}", self.text(parts.clone()));
            self.slip(parts, meant + " ", &cause)
        })
    }

    /// A calculator's `Min(f, a, b)` or `fMin(f, x, a, b)`, which is the minimum of f between a and b.
    fn calculator_call(&self) -> Option<Slip> {
        let name = self.function(0).filter(|name| ["min", "max"].contains(name))?;
        let inside = self.tokens.inside(1).filter(|inside| inside.end + 1 == self.tokens.len())?;
        let mut items = self.tokens.items(inside);
        if items.len() == 4 && items[1].len() == 1 && self.has_letter(items[1].clone()) {
            items.remove(1);
        }
        let [f, lo, hi] = <[Range<usize>; 3]>::try_from(items).ok()?;
        (self.has_letter(f.clone()) && !self.has_letter(lo.start..hi.end)).then(|| {
            let meant = format!("{name}imise {} on [{}, {}]", self.text(f), self.text(lo), self.text(hi));
            self.slip(0..self.tokens.len(), meant, &format!("{name} was read as a choice among its arguments"))
        })
    }

    /// `sin2 x` and `tan-1(x)`.
    fn power_of_function(&self, index: usize) -> Option<Slip> {
        let name = self.function(index).filter(|name| WAVES.contains(name) || *name == "ln")?;
        let is_inverse = self.is(index + 1, Symbol::Minus) && self.number(index + 2) == Some(1.0) && name != "ln";
        let digits = index + 1 + usize::from(is_inverse);
        self.number(digits).filter(|power| is_inverse || (power.fract() == 0.0 && (2.0..10.0).contains(power)))?;
        let gap = self.gap(digits + 1)?;
        let has_argument = match self.at(digits + 1)? {
            Symbol::Open(Bracket::Round) => true,
            Symbol::Letter(_) => is_inverse || !gap.is_empty(),
            _ => gap.contains(&APPLICATION),
        };
        let is_attached = self.touches(index + 1) || is_inverse || gap.contains(&APPLICATION);
        let power = if is_inverse { "-1".to_owned() } else { self.word(digits) };
        let space = if gap.is_empty() && self.is_name(digits + 1) { " " } else { "" };
        let slip = self.slip(index..digits + 1, format!("{}^{power}{space}", self.word(index)), LOST_POWER);
        (has_argument && is_attached && !self.word(index).starts_with('\\')).then_some(slip)
    }

    /// `sin πx/2`, `sin 1/x` and `cos 2*x`.
    fn short_argument(&self, index: usize) -> Option<Slip> {
        let name = self.function(index).filter(|name| WAVES.contains(name) || *name == "exp")?;
        let start = match self.at(index + 1)? {
            Symbol::Power if let Some(Symbol::Open(_)) = self.at(index + 2) => self.tokens.partner(index + 2)? + 1,
            Symbol::Power => index + 3,
            _ => index + 1,
        };
        let mut sign = start + usize::from(self.is(start, Symbol::Minus));
        while self.is_name(sign) || (self.is_number(sign) && sign <= start + 1) {
            sign = self.factor_end(sign)?;
        }
        let has_pi = (start..sign).any(|index| self.is(index, Symbol::Constant("pi")));
        let has_letter = self.has_letter(start..sign);
        let mut end = self.run_end(self.factor_end(sign + 1)?);
        let is_doubtful = match self.at(sign)? {
            _ if sign == start || self.is(sign - 1, Symbol::Minus) => false,
            // A Fourier series has terms such as sin 3x/3.
            Symbol::Divide if has_letter && let Some(divisor) = self.number(sign + 1) => {
                let is_fourier = self.number(start) == Some(divisor);
                (has_pi || self.touches(sign)) && !is_fourier && name != "sinh" && end == sign + 2
            }
            Symbol::Divide if has_letter => {
                has_pi && self.is_name(sign + 1) && !self.text(start..sign).contains(&self.word(sign + 1))
            }
            Symbol::Divide => self.has_letter(sign..end) || (has_pi && self.is_number(sign + 1)),
            Symbol::Times if !has_letter => {
                while self.is(end, Symbol::Times) && !self.has_letter(sign..end) {
                    end = self.factor_end(end + 1)?;
                }
                end += 2 * usize::from(self.is(end, Symbol::Divide) && self.is_number(end + 1));
                self.has_letter(sign..end)
            }
            _ => false,
        };
        is_doubtful.then(|| {
            let meant = format!("{}({})", self.text(index..start), self.text(start..end));
            self.slip(index..end, meant, "without brackets, a function's argument ends at / or *")
        })
    }

    /// Julia's `log(2, x)`, and `log10x`.
    fn base_of_logarithm(&self, index: usize) -> Option<Slip> {
        if !matches!(self.at(index)?, Symbol::Function(function, Dialect::Usual) if function.name == "log") {
            return None;
        }
        if let Some(base) = self.number(index + 1) {
            let is_set_off = !self.touches(index + 2) || base == 10.0;
            let meant = format!("log_{} ", self.word(index + 1));
            let slip = self.slip(index..index + 2, meant, "a number after log is read as a factor");
            return (self.touches(index + 1) && is_set_off && self.at(index + 2)?.is_letter()).then_some(slip);
        }
        let argument = index + 4..self.tokens.partner(index + 1)?;
        let is_base = self.is_number(index + 2) || self.is(index + 2, Symbol::Constant("e"));
        (is_base && self.is(index + 3, Symbol::Comma) && !argument.is_empty() && self.has_letter(argument.clone()))
            .then(|| {
                let meant = format!("log({}, {})", self.text(argument.clone()), self.word(index + 2));
                self.slip(index..argument.end + 1, meant, "the base of log comes last")
            })
    }

    /// `x¹0`: a dead key raises only the first digit.
    fn lowered_digits(&self, index: usize) -> Option<Slip> {
        let after = self.tokens.partner(index + 1)? + 1;
        let is_split =
            self.is_raised(index) && self.is_number(after) && self.touches(after) && self.is_number(after - 2);
        (is_split && self.before(index)?.ends_operand()).then(|| {
            let power = lowered(&self.text(index..after + 1));
            self.slip(index..after + 1, format!("^{power}"), "only part of the exponent is raised")
        })
    }

    /// `e^2x`, `e^-x/2` and `x^1/3`.
    fn short_exponent(&self, index: usize) -> Option<Slip> {
        let is_raised = self.is_raised(index);
        let first = index + 1 + usize::from(is_raised);
        let is_negative = self.is(first, Symbol::Minus);
        let atom = first + usize::from(is_negative);
        if !self.is(index, Symbol::Power) || !(self.is_number(atom) || self.is_name(atom)) {
            return None;
        }
        let typed_end = if is_raised { self.tokens.partner(index + 1)? + 1 } else { self.factor_end(atom)? };
        let is_exponential = match self.before(index)? {
            Symbol::Constant("e") => true,
            // `10^6x` is a large multiple of x, and `∑_{i=1}^5x` has a limit.
            Symbol::Number(base) => {
                base.value != 10.0
                    && !is_raised
                    && !matches!(self.before(index - 1), Some(Symbol::Equals | Symbol::Subscript | Symbol::Power))
            }
            _ => false,
        };
        let has_letter = self.has_letter(atom..typed_end);
        let mut end = typed_end;
        if is_exponential && !(has_letter && (is_raised || !self.is_name(end))) {
            end = Some(self.run_end(end)).filter(|run| self.has_letter(end..*run)).unwrap_or(end);
        }
        let has_divisor = self.is(end, Symbol::Divide) && self.touches(end) && self.touches(end + 1);
        let is_unit =
            self.number(atom) == Some(1.0) && typed_end == atom + 1 + usize::from(is_raised) && !is_exponential;
        let is_decay = is_exponential && is_negative && !is_raised && self.has_letter(atom..end);
        if has_divisor && self.is_number(end + 1) && (is_unit || is_decay) {
            end += 2;
        }
        let base = if matches!(self.before(index)?, Symbol::Close(_)) { index } else { index - 1 };
        (end > typed_end).then(|| {
            let base_text = if base < index { self.word(base) } else { String::new() };
            let sign = if is_raised { "^".to_owned() } else { self.word(index) };
            let exponent = if is_raised { lowered(&self.text(index..end)) } else { self.text(first..end) };
            let meant = format!("{base_text}{sign}({exponent})");
            self.slip(base..end, meant, "without brackets, an exponent is one number or one letter")
        })
    }

    /// `(x + 1)2` and `x 2`.
    fn lowered_exponent(&self, index: usize) -> Option<Slip> {
        let power = self.number(index + 1).filter(|power| power.fract() == 0.0 && (2.0..100.0).contains(power))?;
        let start = match self.at(index)? {
            Symbol::Letter(_) | Symbol::Constant("pi") => index,
            Symbol::Close(Bracket::Round | Bracket::Square | Bracket::Abs | Bracket::Norm) => {
                let open = self.tokens.partner(index)?;
                let relates = |symbol| matches!(symbol, Symbol::Equals | Symbol::Relation(_) | Symbol::In);
                (self.has_letter(open..index) && !self.tokens.has(open..index, relates)).then_some(open)?
            }
            Symbol::Bar if self.before(index).is_some_and(|symbol| symbol.ends_operand() && symbol != Symbol::Bar) => {
                let bars = self.tokens[..index].iter().filter(|token| token.symbol == Symbol::Bar).count();
                (bars % 2 == 1).then_some(index)?
            }
            _ => return None,
        };
        let is_limit = start >= 2 && self.is_number(start - 1) && self.is(start - 2, Symbol::Equals);
        let is_script = matches!(
            self.before(start),
            Some(Symbol::Power | Symbol::Subscript | Symbol::Fraction | Symbol::To | Symbol::If)
        );
        let is_plain = !self.is(index + 2, Symbol::Power) && self.word(index + 1) == power.to_string();
        // Only the end is replaced, since what is inside the brackets may have slips of its own.
        let space = if self.touches(index + 2) && self.is_name(index + 2) { " " } else { "" };
        let slip = self.slip(index..index + 2, format!("{}^{power}{space}", self.word(index)), LOST_POWER);
        (is_plain && !is_script && !is_limit).then_some(slip)
    }

    /// `ex`, `e2x` and `xe−x`.
    fn lowered_power_of_e(&self, index: usize) -> Option<Slip> {
        if !self.is(index, Symbol::Constant("e"))
            || !self.touches(index + 1)
            || self.before(index) == Some(Symbol::Subscript)
        {
            return None;
        }
        let is_negative = self.is(index + 1, Symbol::Minus);
        let is_factor = self.touches(index) && matches!(self.before(index), Some(Symbol::Letter(_) | Symbol::Close(_)));
        let is_difference = is_negative && !(self.touches(index + 2) && (is_factor || self.word(index + 1) == "−"));
        let first = index + 1 + usize::from(is_negative);
        let names = first + usize::from(self.is_number(first));
        let is_coefficient = names == index + 1 && self.is(names + 1, Symbol::Power);
        let end = self.run_end(names);
        (self.at(names)?.is_letter() && end > names && !is_difference && !is_coefficient)
            .then(|| self.slip(index..end, format!("{}^({})", self.word(index), self.text(index + 1..end)), LOST_POWER))
    }

    /// `1/2x` and `1/x(x + 1)`.
    fn short_divisor(&self, index: usize) -> Option<Slip> {
        if !self.is(index, Symbol::Divide) || self.word(index).starts_with(char::is_numeric) {
            return None;
        }
        let divisor_end = self.factor_end(index + 1)?;
        let end = self.run_end(divisor_end);
        let start = index - usize::from(matches!(self.before(index), Some(Symbol::Number(_) | Symbol::Letter(_))));
        (end > divisor_end).then(|| {
            let meant = format!("{}({})", self.text(start..index + 1), self.text(index + 1..end));
            self.slip(start..end, meant, "without brackets, only one number or letter goes under the line")
        })
    }

    /// `3x2 - x3`, with no first variable and no power anywhere.
    fn numbered_powers(&self) -> Vec<Slip> {
        let key = |symbol| if let Symbol::Letter(name) = symbol { self.lexicon.names.key(name) } else { "" };
        let settles_it = |symbol| symbol == Symbol::Power || key(symbol).ends_with("_1") || key(symbol).ends_with("_0");
        if self.tokens.has(0..self.tokens.len(), settles_it) {
            return Vec::new();
        }
        let power = |index: usize| {
            let typed = self.word(index);
            let (letter, digits) = typed.split_at(typed.find(|c: char| c.is_ascii_digit())?);
            (letter.eq_ignore_ascii_case("x") && key(self.tokens[index].symbol).contains('_'))
                .then(|| self.slip(index..index + 1, format!("{letter}^{digits}"), LOST_POWER))
        };
        (0..self.tokens.len()).filter_map(power).collect()
    }
}
