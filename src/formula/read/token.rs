//! The tokens of an expression, and their fixed spellings.

use std::cmp::Reverse;
use std::ops::{Deref, Range};
use std::sync::LazyLock;

use super::scan::begins;
use crate::formula::names::Function;
use crate::formula::spelling::NameId;
use crate::formula::tree::{Fold, Literal, Relation};
use Bracket::{Abs, Ceil, Curly, Floor, Norm, Round, Square};
use Symbol::{Close, Open};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
    Abs,
    Norm,
    Floor,
    Ceil,
}

/// How many coordinates a slice such as `x[1:]` leaves out at each end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Slice {
    pub front: usize,
    pub back: usize,
}

/// Whose conventions a call follows, where they differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Usual,
    Mathematica,
    NumPy,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symbol {
    Number(Literal),
    Constant(&'static str),
    Letter(NameId),
    Function(&'static Function, Dialect),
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
    /// Likewise a `‖`.
    DoubleBar,
    Comma,
    Subscript,
    /// Follows a letter whose index, in brackets, is counted from 0.
    SubscriptFromZero,
    Slice(Slice),
    Degree,
    Factorial,
    Fraction,
    /// A radical sign of this degree.
    Root(u8),
    Relation(Relation),
    And,
    Or,
    /// `∑` or `∏`.
    SeriesSign(Fold),
    /// `sum` or `prod`.
    SeriesWord(Fold),
    Mean,
    Norm,
    /// `length(x)`.
    Dimension,
    /// Python's `range`.
    Range,
    Infinity,
    Equals,
    Arrow,
    To,
    In,
    For,
    Question,
    Colon,
    If,
    Then,
    Else,
    Otherwise,
    Return,
    /// `piecewise`, `which`, `ifelse` and the like, which take a list.
    Piecewise(Dialect),
}

impl Symbol {
    pub fn ends_operand(self) -> bool {
        matches!(self, Self::Number(_) | Self::Constant(_) | Self::Letter(_) | Close(_) | Self::Bar)
    }

    pub fn is_letter(self) -> bool {
        matches!(self, Self::Letter(_))
    }

    pub fn is_relation(self) -> bool {
        matches!(self, Self::Relation(_))
    }

    pub fn is_series(self) -> bool {
        matches!(self, Self::SeriesSign(_) | Self::SeriesWord(_) | Self::Mean)
    }

    pub fn is_plain_bracket(self) -> bool {
        matches!(self, Open(Round | Square | Curly))
    }
}

pub struct Token<'a> {
    pub symbol: Symbol,
    /// A slice of the source.
    pub text: &'a str,
    pub span: Range<usize>,
}

impl Token<'_> {
    /// Its text, less the backslash of a command.
    pub fn bare(&self) -> &str {
        self.text.trim_start_matches('\\')
    }
}

/// One expression. A stretch of it is a range of indices.
pub struct Tokens<'a> {
    list: Vec<Token<'a>>,
    /// For each token that is a bracket, the index of the one that pairs with it.
    partners: Vec<Option<usize>>,
    /// The words and signs that say nothing, such as `of` and `std::`.
    pub skipped: Vec<&'a str>,
}

impl<'a> Deref for Tokens<'a> {
    type Target = [Token<'a>];

    fn deref(&self) -> &Self::Target {
        &self.list
    }
}

impl<'a> Tokens<'a> {
    pub fn new(list: Vec<Token<'a>>, skipped: Vec<&'a str>) -> Self {
        let (mut partners, mut open) = (vec![None; list.len()], Vec::new());
        for (index, token) in list.iter().enumerate() {
            match token.symbol {
                Open(_) => open.push(index),
                Close(_) if let Some(start) = open.pop() => {
                    (partners[start], partners[index]) = (Some(index), Some(start))
                }
                _ => {}
            }
        }
        Self { list, partners, skipped }
    }

    pub fn partner(&self, index: usize) -> Option<usize> {
        *self.partners.get(index)?
    }

    /// What is inside the bracket that opens at `index`.
    pub fn inside(&self, index: usize) -> Option<Range<usize>> {
        self.partner(index).filter(|close| *close > index).map(|close| index + 1..close)
    }

    /// The index after this token, or after the brackets that it opens.
    pub fn after(&self, index: usize) -> usize {
        self.inside(index).map_or(index, |inside| inside.end) + 1
    }

    /// The indices of those that are outside brackets, and of the opening brackets.
    pub fn outside(&self, stretch: Range<usize>) -> impl Iterator<Item = usize> {
        let all = std::iter::successors(Some(stretch.start), |index| Some(self.after(*index)));
        all.take_while(move |index| *index < stretch.end)
    }

    /// Those outside brackets that are wanted.
    pub fn find_all(&self, stretch: Range<usize>, wanted: impl Fn(Symbol) -> bool) -> impl Iterator<Item = usize> {
        self.outside(stretch).filter(move |index| wanted(self[*index].symbol))
    }

    pub fn find(&self, stretch: Range<usize>, wanted: impl Fn(Symbol) -> bool) -> Option<usize> {
        self.find_all(stretch, wanted).next()
    }

    /// Whether any is wanted, even inside brackets.
    pub fn has(&self, stretch: Range<usize>, wanted: impl Fn(Symbol) -> bool) -> bool {
        self[stretch].iter().any(|token| wanted(token.symbol))
    }

    /// The stretches between the commas.
    pub fn items(&self, stretch: Range<usize>) -> Vec<Range<usize>> {
        let commas = self.find_all(stretch.clone(), |symbol| symbol == Symbol::Comma);
        let mut start = stretch.start;
        commas.chain([stretch.end]).map(|end| std::mem::replace(&mut start, end + 1)..end).collect()
    }

    /// What is inside, if all of the stretch is in one pair of plain brackets.
    pub fn enclosed(&self, stretch: Range<usize>) -> Option<Range<usize>> {
        let inside = self.inside(stretch.start)?;
        (self[stretch.start].symbol.is_plain_bracket() && inside.end + 1 == stretch.end).then_some(inside)
    }

    /// The stretch without any such brackets.
    pub fn unwrapped(&self, stretch: Range<usize>) -> Range<usize> {
        self.enclosed(stretch.clone()).unwrap_or(stretch)
    }

    /// Where it was typed. An empty stretch has the place of the token after it, or else of the last.
    pub fn span(&self, stretch: Range<usize>) -> Range<usize> {
        let span = |index: usize| &self[index.min(self.len() - 1)].span;
        span(stretch.start).start..span(stretch.end.max(stretch.start + 1) - 1).end
    }
}

/// Signs, and the symbol that each stands for. The longest that fits is taken.
const SIGNS: &[(&[&str], Symbol)] = &[
    (&["+", ".+"], Symbol::Plus),
    (&["-", ".-"], Symbol::Minus),
    (&["*", ".*"], Symbol::Times),
    (&["/", "./"], Symbol::Divide),
    (&["%", "%%"], Symbol::Modulo),
    (&["^", ".^", "**"], Symbol::Power),
    (&["(", ".("], Open(Round)),
    (&[")"], Close(Round)),
    (&["["], Open(Square)),
    (&["]"], Close(Square)),
    (&["{"], Open(Curly)),
    (&["}"], Close(Curly)),
    (&["⌊"], Open(Floor)),
    (&["⌋"], Close(Floor)),
    (&["⌈"], Open(Ceil)),
    (&["⌉"], Close(Ceil)),
    // The next four are how `markup` writes bars that are known to open or to close.
    (&["⦇"], Open(Abs)),
    (&["⦈"], Close(Abs)),
    (&["⟦"], Open(Norm)),
    (&["⟧"], Close(Norm)),
    (&["‖"], Symbol::DoubleBar),
    (&["|"], Symbol::Bar),
    (&[",", ";"], Symbol::Comma),
    (&["_"], Symbol::Subscript),
    (&["°"], Symbol::Degree),
    (&["!"], Symbol::Factorial),
    (&["√"], Symbol::Root(2)),
    (&["∛"], Symbol::Root(3)),
    (&["∜"], Symbol::Root(4)),
    (&[">=", "=>"], Symbol::Relation(Relation::AtLeast)),
    (&[">"], Symbol::Relation(Relation::Above)),
    (&["<=", "=<"], Symbol::Relation(Relation::AtMost)),
    (&["<"], Symbol::Relation(Relation::Below)),
    (&["==", "==="], Symbol::Relation(Relation::Equal)),
    (&["!=", "!==", "<>"], Symbol::Relation(Relation::Unequal)),
    (&["&", "&&", "and "], Symbol::And),
    (&["or "], Symbol::Or),
    (&["="], Symbol::Equals),
    (&["->"], Symbol::Arrow),
    (&["..", "..."], Symbol::To),
    (&["∑"], Symbol::SeriesSign(Fold::Sum)),
    (&["∏"], Symbol::SeriesSign(Fold::Product)),
    (&["∞"], Symbol::Infinity),
    (&["∈"], Symbol::In),
    (&["?"], Symbol::Question),
    (&[":"], Symbol::Colon),
];

/// The longest sign with which `text` begins.
pub fn leading_sign(text: &str) -> Option<(&'static str, Symbol)> {
    static LONGEST_FIRST: LazyLock<Vec<(&str, Symbol)>> = LazyLock::new(|| {
        let mut all: Vec<(&str, Symbol)> =
            SIGNS.iter().flat_map(|(signs, symbol)| signs.iter().map(|sign| (*sign, *symbol))).collect();
        all.sort_by_key(|(sign, _)| Reverse(sign.len()));
        all
    });
    LONGEST_FIRST.iter().find(|(sign, _)| begins(text, sign)).copied()
}

/// Whole words, and the symbols that each stands for.
pub const KEYWORDS: &[(&[&str], &[Symbol])] = &[
    (&["sum", "symsum", "summation", "fsum", "total", "add"], &[Symbol::SeriesWord(Fold::Sum)]),
    (&["prod", "product", "symprod", "mul"], &[Symbol::SeriesWord(Fold::Product)]),
    (&["mean"], &[Symbol::Mean]),
    (&["norm"], &[Symbol::Norm]),
    (&["range", "arange"], &[Symbol::Range]),
    (&["inf", "infinity", "oo"], &[Symbol::Infinity]),
    (&["to"], &[Symbol::To]),
    (&["in", "from"], &[Symbol::In]),
    (&["for"], &[Symbol::For]),
    (&["if", "when"], &[Symbol::If]),
    (&["then"], &[Symbol::Then]),
    (&["else"], &[Symbol::Else]),
    (&["elif", "elseif"], &[Symbol::Else, Symbol::If]),
    (&["otherwise", "elsewhere", "true"], &[Symbol::Otherwise]),
    (&["return"], &[Symbol::Return]),
    (&["piecewise", "which", "ifelse", "where", "iif", "cases"], &[Symbol::Piecewise(Dialect::Usual)]),
    (&["and"], &[Symbol::And]),
    (&["or"], &[Symbol::Or]),
    (&["of", "end"], &[]),
];

pub fn is_keyword(word: &str) -> bool {
    word.starts_with(char::is_alphabetic) && KEYWORDS.iter().any(|(words, _)| words.contains(&word))
}
