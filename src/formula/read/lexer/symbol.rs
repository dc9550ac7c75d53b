//! The tokens of an expression, and their fixed spellings.

use std::ops::Range;

use crate::formula::names::Function;
use crate::formula::tree::Literal;
use crate::formula::tree::{Fold, Relation};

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

/// A name in the `Lexicon`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NameId(pub usize);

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

#[derive(Clone, Debug)]
pub struct Token {
    pub symbol: Symbol,
    pub span: Range<usize>,
}

use Bracket::{Abs, Ceil, Curly, Floor, Norm, Round, Square};
use Symbol::{Close, Open};

impl Symbol {
    pub fn ends_operand(self) -> bool {
        matches!(self, Self::Number(_) | Self::Constant(_) | Self::Letter(_) | Close(_) | Self::Bar)
    }

    pub fn is_series(self) -> bool {
        matches!(self, Self::SeriesSign(_) | Self::SeriesWord(_) | Self::Mean)
    }
}

/// One spelling that begins another comes after it. Lesson format 1 has these.
pub const SIGNS: &[(&str, Symbol)] = &[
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
    ("⌊", Open(Floor)),
    ("⌋", Close(Floor)),
    ("⌈", Open(Ceil)),
    ("⌉", Close(Ceil)),
    // The next four are how `markup` writes bars that are known to open or to close.
    ("⦇", Open(Abs)),
    ("⦈", Close(Abs)),
    ("⟦", Open(Norm)),
    ("⟧", Close(Norm)),
    ("‖", Symbol::DoubleBar),
    ("|", Symbol::Bar),
    (",", Symbol::Comma),
    (";", Symbol::Comma),
    ("_", Symbol::Subscript),
    ("°", Symbol::Degree),
    ("√", Symbol::Root(2)),
    ("∛", Symbol::Root(3)),
    ("∜", Symbol::Root(4)),
    (">=", Symbol::Relation(Relation::AtLeast)),
    ("=>", Symbol::Relation(Relation::AtLeast)),
    (">", Symbol::Relation(Relation::Above)),
    ("<=", Symbol::Relation(Relation::AtMost)),
    ("=<", Symbol::Relation(Relation::AtMost)),
    ("<", Symbol::Relation(Relation::Below)),
    ("&&", Symbol::And),
    ("&", Symbol::And),
    ("and ", Symbol::And),
    ("or ", Symbol::Or),
    ("=", Symbol::Equals),
];

/// These are tried first.
pub const LATER_SIGNS: &[(&str, Symbol)] = &[
    ("...", Symbol::To),
    ("..", Symbol::To),
    (".+", Symbol::Plus),
    (".-", Symbol::Minus),
    (".(", Open(Round)),
    ("%%", Symbol::Modulo),
    ("->", Symbol::Arrow),
    ("===", Symbol::Relation(Relation::Equal)),
    ("==", Symbol::Relation(Relation::Equal)),
    ("!==", Symbol::Relation(Relation::Unequal)),
    ("!=", Symbol::Relation(Relation::Unequal)),
    ("<>", Symbol::Relation(Relation::Unequal)),
    ("!", Symbol::Factorial),
    ("∑", Symbol::SeriesSign(Fold::Sum)),
    ("∏", Symbol::SeriesSign(Fold::Product)),
    ("∞", Symbol::Infinity),
    ("∈", Symbol::In),
    ("?", Symbol::Question),
    (":", Symbol::Colon),
];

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
    KEYWORDS.iter().any(|(words, _)| words.contains(&word))
}
