//! Splits folded characters into tokens.

use std::ops::Range;

use super::characters::Character;
use super::header::Body;
use crate::base::MAX_N;
use crate::base::choice::closest;
use crate::formula::literal::Literal;
use crate::formula::names::{self, Arity, Function};
use crate::formula::{FormulaError, HEIGHT, Kind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
    Abs,
    Floor,
    Ceil,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symbol {
    Number(Literal),
    Constant(&'static str),
    Variable(usize),
    Function(&'static Function),
    Plus,
    Minus,
    Times,
    Divide,
    Modulo,
    Power,
    Open(Bracket),
    Close(Bracket),
    /// A `|`, which may open or close.
    Bar,
    Comma,
    Subscript,
    Degree,
    Fraction,
    /// A radical sign of this degree.
    Root(u8),
    AtLeast,
    AtMost,
    And,
    Or,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub symbol: Symbol,
    pub span: Range<usize>,
}

use Bracket::{Abs, Ceil, Curly, Floor, Round, Square};
use Symbol::{Close, Open};

/// Fixed spellings; one that begins another comes after it.
const SIGNS: &[(&str, Symbol)] = &[
    ("**", Symbol::Power),
    (".^", Symbol::Power),
    ("^", Symbol::Power),
    (".*", Symbol::Times),
    ("*", Symbol::Times),
    ("./", Symbol::Divide),
    ("/", Symbol::Divide),
    ("+", Symbol::Plus),
    ("-", Symbol::Minus),
    ("%", Symbol::Modulo),
    ("(", Open(Round)),
    (")", Close(Round)),
    ("[", Open(Square)),
    ("]", Close(Square)),
    ("{", Open(Curly)),
    ("}", Close(Curly)),
    ("\\{", Open(Curly)),
    ("\\}", Close(Curly)),
    ("⌊", Open(Floor)),
    ("⌋", Close(Floor)),
    ("⌈", Open(Ceil)),
    ("⌉", Close(Ceil)),
    ("\\left|", Open(Abs)),
    ("\\right|", Close(Abs)),
    ("\\|", Symbol::Bar),
    ("|", Symbol::Bar),
    (",", Symbol::Comma),
    (";", Symbol::Comma),
    ("_", Symbol::Subscript),
    ("°", Symbol::Degree),
    ("√", Symbol::Root(2)),
    ("∛", Symbol::Root(3)),
    ("∜", Symbol::Root(4)),
    (">=", Symbol::AtLeast),
    ("=>", Symbol::AtLeast),
    (">", Symbol::AtLeast),
    ("<=", Symbol::AtMost),
    ("=<", Symbol::AtMost),
    ("<", Symbol::AtMost),
    ("&&", Symbol::And),
    ("&", Symbol::And),
    ("and ", Symbol::And),
    ("or ", Symbol::Or),
];

const COMMANDS: &[(&[&str], Symbol)] = &[
    (&["cdot", "times", "ast"], Symbol::Times),
    (&["div"], Symbol::Divide),
    (&["bmod"], Symbol::Modulo),
    (&["frac", "dfrac", "tfrac", "cfrac"], Symbol::Fraction),
    (&["sqrt"], Symbol::Root(2)),
    (&["lvert"], Open(Abs)),
    (&["rvert"], Close(Abs)),
    (&["vert", "mid"], Symbol::Bar),
    (&["lfloor"], Open(Floor)),
    (&["rfloor"], Close(Floor)),
    (&["lceil"], Open(Ceil)),
    (&["rceil"], Close(Ceil)),
    (&["ge", "geq", "geqslant", "gt"], Symbol::AtLeast),
    (&["le", "leq", "leqslant", "lt"], Symbol::AtMost),
    (&["land", "wedge"], Symbol::And),
    (&["lor", "vee"], Symbol::Or),
];

const SPACING: [&str; 11] = [" ", "\\,", "\\;", "\\:", "\\!", "\\ ", "\\\\", "\\(", "\\)", "\\[", "\\]"];
const LETTERS: [&str; 4] = ["x", "y", "z", "w"];

pub fn tokens(body: &Body<'_>, kind: Kind) -> Result<Vec<Token>, FormulaError> {
    let mut lexer = Lexer {
        characters: body.characters,
        parameters: &body.parameters,
        kind,
        next: 0,
        tokens: Vec::new(),
        argument_lists: Vec::new(),
        matlab_indices: uses_matlab_indices(body.characters),
        first_numbered: None,
        has_letter: false,
    };
    while lexer.next < lexer.characters.len() {
        lexer.token()?;
    }
    if let (Some(span), true) = (lexer.first_numbered, lexer.has_letter) {
        let mend = "numbered variables are mixed with x, y, z or w; use one kind, or write a power with ^";
        return Err(FormulaError::new(span, mend));
    }
    Ok(lexer.tokens)
}

/// `x(1) + x(2)` indexes a vector, but `x(2) + x` multiplies.
fn uses_matlab_indices(characters: &[Character]) -> bool {
    let text: String = characters.iter().map(|c| c.value).collect();
    let text = text.replace("exp", "").replace("max", "");
    let indexed = |after: &str| matches!(after.as_bytes(), [b'(', b'1'..=b'6', b')', ..]);
    text.contains("x(1)") && text.split('x').skip(1).all(indexed)
}

struct Lexer<'a> {
    characters: &'a [Character],
    parameters: &'a [String],
    kind: Kind,
    next: usize,
    tokens: Vec<Token>,
    /// For each open bracket, whether commas in it separate arguments.
    argument_lists: Vec<bool>,
    matlab_indices: bool,
    first_numbered: Option<Range<usize>>,
    has_letter: bool,
}

impl Lexer<'_> {
    fn peek(&self, ahead: usize) -> char {
        self.characters.get(self.next + ahead).map_or('\0', |c| c.value)
    }

    fn sees(&self, text: &str) -> bool {
        text.chars().enumerate().all(|(ahead, c)| self.peek(ahead) == c)
    }

    fn eat(&mut self, text: &str) -> bool {
        let seen = self.sees(text);
        if seen {
            self.next += text.chars().count();
        }
        seen
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let rest = self.characters[self.next..].iter().map(|c| c.value);
        let text: String = rest.take_while(|c| wanted(*c)).collect();
        self.next += text.chars().count();
        text
    }

    fn digits(&mut self) -> String {
        self.take_while(|c| c.is_ascii_digit())
    }

    fn span(&self, start: usize) -> Range<usize> {
        self.characters[start].at..self.characters[self.next.max(start + 1) - 1].at + 1
    }

    fn error(&self, start: usize, message: impl Into<String>) -> FormulaError {
        FormulaError::new(self.span(start), message)
    }

    fn last(&self) -> Option<Symbol> {
        self.tokens.last().map(|token| token.symbol)
    }

    fn push(&mut self, start: usize, symbol: Symbol) {
        match symbol {
            Open(_) => {
                let takes_list = matches!(self.last(), Some(Symbol::Function(f)) if f.arity != Arity::One);
                self.argument_lists.push(takes_list);
            }
            Close(_) => drop(self.argument_lists.pop()),
            _ => {}
        }
        self.tokens.push(Token { symbol, span: self.span(start) });
    }

    fn token(&mut self) -> Result<(), FormulaError> {
        let start = self.next;
        if SPACING.iter().chain(&names::MODULES).any(|filler| self.eat(filler)) {
            return Ok(());
        }
        let c = self.peek(0);
        if let Some((_, symbol)) = SIGNS.iter().find(|(sign, _)| self.eat(sign)) {
            self.push(start, *symbol);
            Ok(())
        } else if c.is_ascii_digit() || (c == '.' && self.peek(1).is_ascii_digit()) {
            self.number()
        } else if c.is_alphabetic() {
            self.word()
        } else if self.eat("\\") {
            self.command(start)
        } else {
            Err(self.error(
                start,
                match (c, self.kind) {
                    ('=', Kind::Function) => "this is an equation; type only the expression to minimise".to_owned(),
                    ('=', Kind::Set) => "a set needs an inequality; write >= or <= for =".to_owned(),
                    ('!', _) => "factorials are not supported; write the product out".to_owned(),
                    _ => format!("the character {c:?} has no meaning here; remove it"),
                },
            ))
        }
    }

    fn number(&mut self) -> Result<(), FormulaError> {
        let start = self.next;
        let mut text = self.digits();
        let in_list = self.argument_lists.last() == Some(&true);
        let decimal_comma = !in_list && self.peek(0) == ',' && self.peek(1).is_ascii_digit();
        if self.eat(".") || self.eat("{,}") || (decimal_comma && self.eat(",")) {
            let decimals = self.digits();
            if decimal_comma && decimals == "000" {
                return Err(
                    self.error(start, "this comma could mark thousands or decimals; leave it out, or use a point")
                );
            }
            text = format!("0{text}.{decimals}");
        }
        let signed = matches!(self.peek(1), '+' | '-');
        if self.peek(0) == 'e' && self.peek(1 + usize::from(signed)).is_ascii_digit() {
            text += if self.peek(1) == '-' { "e-" } else { "e" };
            self.next += 1 + usize::from(signed);
            text += &self.digits();
        }
        match Literal::parse(&text) {
            Some(value) => self.push(start, Symbol::Number(value)),
            _ => return Err(self.error(start, "this number overflows; the largest is about 1e308")),
        }
        Ok(())
    }

    fn command(&mut self, start: usize) -> Result<(), FormulaError> {
        let name_start = self.next;
        let name = self.take_while(|c| c.is_ascii_alphabetic());
        if let Some((_, symbol)) = COMMANDS.iter().find(|(names, _)| names.contains(&name.as_str())) {
            self.push(start, *symbol);
            // `\frac12` takes one digit for each part.
            for _ in 0..if *symbol == Symbol::Fraction { 2 } else { 0 } {
                self.eat(" ");
                let Some(digit) = self.peek(0).to_digit(10) else { break };
                self.next += 1;
                self.push(
                    self.next - 1,
                    Symbol::Number(Literal { value: digit.into(), fidelity: crate::formula::literal::Fidelity::Exact }),
                );
            }
        } else if names::FONTS.contains(&name.as_str()) {
            if self.eat("{") {
                self.eat(" ");
                self.word()?;
                self.eat(" ");
                if !self.eat("}") {
                    return Err(self.error(start, format!("\\{name} should hold one name, closed by }}")));
                }
            }
        } else if name.is_empty() {
            return Err(self.error(start, "a backslash must begin a LaTeX command; to divide, write /"));
        } else if !names::DECORATIONS.contains(&name.as_str()) {
            self.next = name_start;
            self.word()?;
        }
        Ok(())
    }

    /// A run of letters, which may be several names in a row, as in `xy` or `xsinx`.
    fn word(&mut self) -> Result<(), FormulaError> {
        let word_start = self.next;
        while self.peek(0).is_alphabetic() {
            let start = self.next;
            let Some((length, symbol)) = self.longest_name() else {
                self.next = word_start;
                let word = self.take_while(char::is_alphabetic);
                return Err(self.error(word_start, unknown_name(&word)));
            };
            self.next += length;
            let symbol = match symbol {
                Symbol::Variable(index) => Symbol::Variable(self.subscripted(start, index)?),
                _ => symbol,
            };
            self.push(start, symbol);
        }
        Ok(())
    }

    fn longest_name(&self) -> Option<(usize, Symbol)> {
        let functions = names::spellings().map(|(name, function)| (name, Symbol::Function(function)));
        let constants = names::CONSTANTS.iter().map(|constant| (constant.name, Symbol::Constant(constant.name)));
        let letters = LETTERS.iter().enumerate().map(|(index, name)| (*name, Symbol::Variable(index)));
        let height = (self.kind == Kind::Set).then_some(("h", Symbol::Variable(HEIGHT)));
        let renames = self.parameters.iter().any(|name| !LETTERS.contains(&name.as_str()));
        let declared = self.parameters.iter().take(if renames { MAX_N } else { 0 }).enumerate();
        // `log2x` is log(2x): a name that ends in a digit must end there.
        let ends =
            |name: &str| !name.ends_with(|c: char| c.is_ascii_digit()) || " (\\^{".contains(self.peek(name.len()));
        let mut found: Vec<(&str, Symbol)> = functions.chain(constants).chain(letters).chain(height).collect();
        found.extend(declared.map(|(index, name)| (name.as_str(), Symbol::Variable(index))));
        found.retain(|(name, _)| self.sees(name) && ends(name));
        found.iter().map(|(name, symbol)| (name.chars().count(), *symbol)).max_by_key(|(length, _)| *length)
    }

    /// Reads the index of `x1`, `x_1`, `x_{1}`, NumPy's `x[0]` or MATLAB's `x(1)`, if one follows.
    fn subscripted(&mut self, start: usize, letter: usize) -> Result<usize, FormulaError> {
        let forms = [("_{", "}", 1), ("_", "", 1), ("[", "]", 0), ("(", ")", 1), ("", "", 1)];
        let after_name = self.next;
        for (open, close, first) in forms {
            self.next = after_name;
            if (open == "(" && !self.matlab_indices) || !self.eat(open) {
                continue;
            }
            let digits = self.digits();
            if digits.is_empty() || !self.eat(close) {
                continue;
            }
            let name = self.characters[start].value;
            let index = digits.parse::<usize>().ok().and_then(|number| number.checked_sub(first));
            let most = MAX_N + usize::from(self.kind == Kind::Set);
            return match index {
                Some(index) if letter == 0 && index < most => {
                    self.first_numbered.get_or_insert(self.span(start));
                    Ok(index)
                }
                _ => Err(self.error(
                    start,
                    format!(
                        "unknown variable {name}{digits}: the limit is 6 variables, x1 to x6; for a power \
                     write {name}^{digits}"
                    ),
                )),
            };
        }
        self.next = after_name;
        self.has_letter |= letter != HEIGHT;
        Ok(letter)
    }
}

fn unknown_name(word: &str) -> String {
    let known = names::spellings().map(|(name, _)| name).chain(["pi", "frac", "cdot"]);
    let shown: String = word.chars().take(24).collect();
    match closest(word, known) {
        Some(name) => format!("unknown name \"{shown}\"; did you mean {name}?"),
        None => format!("unknown name \"{shown}\"; the variables are x, y, z, w or x1 to x6"),
    }
}
