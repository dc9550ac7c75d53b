//! Finds text that has one reading by the rules, and was more likely meant in another way.

use std::ops::Range;

use super::lexer::{self, Bracket, Dialect, Lexicon, Symbol, Token};

const WAVES: [&str; 9] = ["sin", "cos", "tan", "sec", "csc", "cot", "sinh", "cosh", "tanh"];

/// A stretch of the typed text, and what was more likely meant by it.
#[derive(Clone, Debug)]
pub struct Slip {
    pub span: Range<usize>,
    pub meant: String,
    /// Completes "may have been misread: …".
    pub cause: &'static str,
}

pub fn find(tokens: &[Token], lexicon: &Lexicon, typed: &[char]) -> Vec<Slip> {
    let scan = Scan { tokens, partners: lexer::partners(tokens), lexicon, typed };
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
    slips
}

struct Scan<'a> {
    tokens: &'a [Token],
    partners: Vec<Option<usize>>,
    lexicon: &'a Lexicon,
    typed: &'a [char],
}

impl Scan<'_> {
    fn at(&self, index: usize) -> Option<Symbol> {
        self.tokens.get(index).map(|token| token.symbol)
    }

    fn before(&self, index: usize) -> Option<Symbol> {
        self.at(index.checked_sub(1)?)
    }

    /// Whether the token was typed with no space before it.
    fn touches(&self, index: usize) -> bool {
        let gap = |pair: &[Token]| self.typed.get(pair[0].span.end..pair[1].span.start).unwrap_or_default();
        index > 0 && self.tokens.get(index - 1..=index).is_some_and(|pair| gap(pair).is_empty())
    }

    fn span(&self, tokens: Range<usize>) -> Range<usize> {
        self.tokens[tokens.start].span.start..self.tokens[tokens.end - 1].span.end
    }

    fn text(&self, tokens: Range<usize>) -> String {
        self.typed.get(self.span(tokens)).unwrap_or_default().iter().collect()
    }

    fn slip(&self, tokens: Range<usize>, meant: String, cause: &'static str) -> Option<Slip> {
        Some(Slip { span: self.span(tokens), meant, cause })
    }

    fn number(&self, index: usize) -> Option<f64> {
        if let Some(Symbol::Number(literal)) = self.at(index) { Some(literal.value) } else { None }
    }

    /// A letter, or π.
    fn is_name(&self, index: usize) -> bool {
        matches!(self.at(index), Some(Symbol::Letter(_) | Symbol::Constant("pi" | "tau")))
    }

    fn has_letter(&self, tokens: Range<usize>) -> bool {
        self.tokens[tokens].iter().any(|token| matches!(token.symbol, Symbol::Letter(_)))
    }

    /// Whether it was typed as a superscript.
    fn is_raised(&self, index: usize) -> bool {
        self.at(index) == Some(Symbol::Power)
            && !self.text(index..index + 1).starts_with(['^', '*', '.', 'ˆ', '∧', '＾'])
    }

    /// The end of the number, name, root or round bracket at `index`, with its scripts.
    fn factor_end(&self, index: usize) -> Option<usize> {
        let atom_end = |index: usize| match self.at(index)? {
            Symbol::Open(_) => Some(self.partners[index]? + 1),
            Symbol::Number(_) | Symbol::Letter(_) | Symbol::Constant(_) => Some(index + 1),
            _ => None,
        };
        let is_root = matches!(self.at(index)?, Symbol::Root(_))
            || matches!(self.at(index)?, Symbol::Function(function, _) if function.name == "sqrt");
        let mut end = atom_end(index + usize::from(is_root))?;
        while matches!(self.at(end), Some(Symbol::Power | Symbol::Subscript)) {
            end = atom_end(end + 1 + usize::from(self.at(end + 1) == Some(Symbol::Minus)))?;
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

    /// `sin2 x` and `tan-1(x)`.
    fn power_of_function(&self, index: usize) -> Option<Slip> {
        let name = self.function(index).filter(|name| WAVES.contains(name) || *name == "ln")?;
        let is_inverse =
            self.at(index + 1) == Some(Symbol::Minus) && self.number(index + 2) == Some(1.0) && name != "ln";
        let digits = index + 1 + usize::from(is_inverse);
        self.number(digits).filter(|power| is_inverse || (power.fract() == 0.0 && (2.0..10.0).contains(power)))?;
        // Text copied from a page has an unseen sign between a function and its argument.
        let gap = self.typed.get(self.tokens[digits].span.end..self.tokens.get(digits + 1)?.span.start)?;
        let has_argument = match self.at(digits + 1)? {
            Symbol::Open(Bracket::Round) => true,
            Symbol::Letter(_) => is_inverse || !gap.is_empty(),
            _ => gap.contains(&'\u{2061}'),
        };
        let is_command = self.text(index..index + 1).starts_with('\\');
        (has_argument && !is_command && (self.touches(index + 1) || is_inverse || gap.contains(&'\u{2061}')))
            .then_some(())?;
        let power = if is_inverse { "-1".to_owned() } else { self.text(digits..digits + 1) };
        let space = if gap.is_empty() && self.is_name(digits + 1) { " " } else { "" };
        self.slip(
            index..digits + 1,
            format!("{}^{power}{space}", self.text(index..index + 1)),
            "a power may have been lost",
        )
    }

    /// `sin πx/2`, `sin 1/x` and `cos 2*x`.
    fn short_argument(&self, index: usize) -> Option<Slip> {
        let name = self.function(index).filter(|name| WAVES.contains(name) || *name == "exp")?;
        let start = match self.at(index + 1)? {
            Symbol::Power if let Some(Symbol::Open(_)) = self.at(index + 2) => self.partners[index + 2]? + 1,
            Symbol::Power => index + 3,
            _ => index + 1,
        };
        let mut sign = start + usize::from(self.at(start) == Some(Symbol::Minus));
        while self.is_name(sign) || (self.number(sign).is_some() && sign <= start + 1) {
            sign = self.factor_end(sign)?;
        }
        (sign > start && self.at(sign - 1) != Some(Symbol::Minus)).then_some(())?;
        let has_pi = (start..sign).any(|index| self.at(index) == Some(Symbol::Constant("pi")));
        let mut end = self.run_end(self.factor_end(sign + 1)?);
        let is_doubtful = match (self.at(sign)?, self.has_letter(start..sign)) {
            // A Fourier series has terms such as sin 3x/3.
            (Symbol::Divide, true) if let Some(divisor) = self.number(sign + 1) => {
                (has_pi || self.touches(sign))
                    && self.number(start) != Some(divisor)
                    && name != "sinh"
                    && end == sign + 2
            }
            (Symbol::Divide, true) => {
                has_pi && self.is_name(sign + 1) && !self.text(start..sign).contains(&self.text(sign + 1..sign + 2))
            }
            (Symbol::Divide, false) => self.has_letter(sign..end) || (has_pi && self.number(sign + 1).is_some()),
            (Symbol::Times, false) => {
                while self.at(end) == Some(Symbol::Times) && !self.has_letter(sign..end) {
                    end = self.factor_end(end + 1)?;
                }
                end += 2 * usize::from(self.at(end) == Some(Symbol::Divide) && self.number(end + 1).is_some());
                self.has_letter(sign..end)
            }
            _ => false,
        };
        let meant = format!("{}({})", self.text(index..start), self.text(start..end));
        self.slip(index..end, meant, "without brackets, a function's argument ends at / or *").filter(|_| is_doubtful)
    }

    /// Julia's `log(2, x)`, and `log10x`.
    fn base_of_logarithm(&self, index: usize) -> Option<Slip> {
        matches!(self.at(index)?, Symbol::Function(function, Dialect::Usual) if function.name == "log").then_some(())?;
        if let Some(base) = self.number(index + 1) {
            let is_set_off = !self.touches(index + 2) || base == 10.0;
            (self.touches(index + 1) && is_set_off && matches!(self.at(index + 2)?, Symbol::Letter(_))).then_some(())?;
            return self.slip(
                index..index + 2,
                format!("log_{} ", self.text(index + 1..index + 2)),
                "a number after log is read as a factor",
            );
        }
        let close = self.partners[..].get(index + 1).copied().flatten().filter(|close| *close > index + 4)?;
        let has_base_first = (self.number(index + 2).is_some() || self.at(index + 2) == Some(Symbol::Constant("e")))
            && self.at(index + 3) == Some(Symbol::Comma);
        let meant = format!("log({}, {})", self.text(index + 4..close), self.text(index + 2..index + 3));
        self.slip(index..close + 1, meant, "the base of log comes last")
            .filter(|_| has_base_first && self.has_letter(index + 4..close))
    }

    /// `x¹0`: a dead key raises only the first digit.
    fn lowered_digits(&self, index: usize) -> Option<Slip> {
        let after = self.partners.get(index + 1).copied().flatten().filter(|_| self.is_raised(index))? + 1;
        self.number(after).filter(|_| self.touches(after) && self.number(after - 2).is_some())?;
        self.before(index).filter(|symbol| symbol.ends_operand())?;
        let power = super::mends::lowered(&self.text(index..after + 1));
        self.slip(index..after + 1, format!("^{power}"), "only part of the exponent is raised")
    }

    /// `e^2x`, `e^-x/2` and `x^1/3`.
    fn short_exponent(&self, index: usize) -> Option<Slip> {
        (self.at(index)? == Symbol::Power).then_some(())?;
        let is_raised = self.is_raised(index);
        let first = index + 1 + usize::from(is_raised);
        let is_negative = self.at(first) == Some(Symbol::Minus);
        let atom = first + usize::from(is_negative);
        (self.number(atom).is_some() || self.is_name(atom)).then_some(())?;
        let typed_end = if is_raised { self.partners[index + 1]? + 1 } else { self.factor_end(atom)? };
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
        let has_divisor = self.at(end) == Some(Symbol::Divide) && self.touches(end) && self.touches(end + 1);
        let is_unit =
            self.number(atom) == Some(1.0) && typed_end == atom + 1 + usize::from(is_raised) && !is_exponential;
        if has_divisor
            && self.number(end + 1).is_some()
            && (is_unit || (is_exponential && is_negative && !is_raised && self.has_letter(atom..end)))
        {
            end += 2;
        }
        (end > typed_end).then_some(())?;
        let meant = match is_raised {
            true => format!("^({})", super::mends::lowered(&self.text(index..end))),
            false => format!("{}({})", self.text(index..index + 1), self.text(first..end)),
        };
        let base = if matches!(self.before(index)?, Symbol::Close(_)) { index } else { index - 1 };
        let base_text = if base < index { self.text(base..index) } else { String::new() };
        self.slip(base..end, base_text + &meant, "without brackets, an exponent is one number or one letter")
    }

    /// `(x + 1)2` and `x 2`.
    fn lowered_exponent(&self, index: usize) -> Option<Slip> {
        let power = self.number(index + 1).filter(|power| power.fract() == 0.0 && (2.0..100.0).contains(power))?;
        let is_script = |index: usize| {
            matches!(
                self.before(index),
                Some(Symbol::Power | Symbol::Subscript | Symbol::Fraction | Symbol::To | Symbol::If)
            )
        };
        let start = match self.at(index)? {
            Symbol::Letter(_) | Symbol::Constant("pi") => index,
            Symbol::Close(Bracket::Round | Bracket::Square | Bracket::Abs | Bracket::Norm) => {
                let open = self.partners[index]?;
                let is_number =
                    |token: &Token| !matches!(token.symbol, Symbol::Equals | Symbol::Relation(_) | Symbol::In);
                (self.has_letter(open..index) && self.tokens[open..index].iter().all(is_number)).then_some(open)?
            }
            Symbol::Bar if self.before(index).is_some_and(|symbol| symbol.ends_operand() && symbol != Symbol::Bar) => {
                let bars = self.tokens[..index].iter().filter(|token| token.symbol == Symbol::Bar).count();
                (bars % 2 == 1).then_some(index)?
            }
            _ => return None,
        };
        let is_limit = start >= 2 && self.number(start - 1).is_some() && self.at(start - 2) == Some(Symbol::Equals);
        (!is_script(start)
            && !is_limit
            && self.at(index + 2) != Some(Symbol::Power)
            && self.text(index + 1..index + 2) == power.to_string())
        .then_some(())?;
        // Only the end is replaced, since what is inside the brackets may have slips of its own.
        let space = if self.touches(index + 2) && self.is_name(index + 2) { " " } else { "" };
        self.slip(
            index..index + 2,
            format!("{}^{power}{space}", self.text(index..index + 1)),
            "a power may have been lost",
        )
    }

    /// `ex`, `e2x` and `xe−x`.
    fn lowered_power_of_e(&self, index: usize) -> Option<Slip> {
        (self.at(index)? == Symbol::Constant("e")
            && self.touches(index + 1)
            && self.before(index) != Some(Symbol::Subscript))
        .then_some(())?;
        let is_negative = self.at(index + 1) == Some(Symbol::Minus);
        if is_negative {
            let is_factor =
                self.touches(index) && matches!(self.before(index), Some(Symbol::Letter(_) | Symbol::Close(_)));
            (self.touches(index + 2) && (is_factor || self.text(index + 1..index + 2) == "−")).then_some(())?;
        }
        let first = index + 1 + usize::from(is_negative);
        let names = first + usize::from(self.number(first).is_some());
        matches!(self.at(names)?, Symbol::Letter(_)).then_some(())?;
        let end = if self.at(names + 1) == Some(Symbol::Power) && names == index + 1 {
            return None;
        } else {
            self.run_end(names)
        };
        (end > names).then_some(())?;
        self.slip(
            index..end,
            format!("{}^({})", self.text(index..index + 1), self.text(index + 1..end)),
            "a power may have been lost",
        )
    }

    /// `1/2x` and `1/x(x + 1)`.
    fn short_divisor(&self, index: usize) -> Option<Slip> {
        (self.at(index)? == Symbol::Divide && !self.text(index..index + 1).starts_with(char::is_numeric))
            .then_some(())?;
        let divisor_end = self.factor_end(index + 1)?;
        let end = self.run_end(divisor_end);
        let start = if self.before(index).is_some_and(|symbol| matches!(symbol, Symbol::Number(_) | Symbol::Letter(_)))
        {
            index - 1
        } else {
            index
        };
        (end > divisor_end).then_some(())?;
        let meant = format!("{}({})", self.text(start..index + 1), self.text(index + 1..end));
        self.slip(start..end, meant, "without brackets, only one number or letter goes under the line")
    }

    /// `3x2 - x3`, with no first variable and no power anywhere.
    fn numbered_powers(&self) -> Vec<Slip> {
        let key =
            |index: usize| if let Some(Symbol::Letter(name)) = self.at(index) { self.lexicon.key(name) } else { "" };
        let all = 0..self.tokens.len();
        if all.clone().any(|index| {
            key(index).ends_with("_1") || key(index).ends_with("_0") || self.at(index) == Some(Symbol::Power)
        }) {
            return Vec::new();
        }
        let power = |index: usize| {
            let typed = self.text(index..index + 1);
            let (letter, digits) = typed.split_at(typed.find(|c: char| c.is_ascii_digit())?);
            (letter.eq_ignore_ascii_case("x") && key(index).contains('_')).then_some(())?;
            self.slip(index..index + 1, format!("{letter}^{digits}"), "a power may have been lost")
        };
        all.filter_map(power).collect()
    }
}
