//! The functions and constants that a formula may name.

use std::f64::consts::{E, PI, TAU};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arity {
    One,
    /// `log(x)` or `log(x, base)`; `atan(x)` or `atan(y, x)`.
    OneOrTwo,
    Two,
    Three,
    TwoOrMore,
}

impl Arity {
    pub fn allows(self, count: usize) -> bool {
        match self {
            Self::One => count == 1,
            Self::OneOrTwo => count <= 2,
            Self::Two => count == 2,
            Self::Three => count == 3,
            Self::TwoOrMore => count >= 2,
        }
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::One => "one argument",
            Self::OneOrTwo => "one or two arguments",
            Self::Two => "two arguments",
            Self::Three => "three arguments",
            Self::TwoOrMore => "two or more arguments",
        }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct Function {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub arity: Arity,
}

pub const fn entry(name: &'static str, aliases: &'static [&'static str], arity: Arity) -> Function {
    Function { name, aliases, arity }
}

pub static FUNCTIONS: &[Function] = &[
    entry("sin", &["sine"], Arity::One),
    entry("cos", &["cosine"], Arity::One),
    entry("tan", &["tg"], Arity::One),
    entry("exp", &[], Arity::One),
    entry("ln", &[], Arity::One),
    entry("log", &[], Arity::OneOrTwo),
    entry("sqrt", &[], Arity::One),
    entry("abs", &["fabs", "absolute"], Arity::One),
    entry("min", &["minimum", "fmin"], Arity::TwoOrMore),
    entry("max", &["maximum", "fmax"], Arity::TwoOrMore),
    entry("sec", &[], Arity::One),
    entry("csc", &["cosec"], Arity::One),
    entry("cot", &[], Arity::One),
    entry("asin", &["arcsin"], Arity::One),
    entry("acos", &["arccos"], Arity::One),
    entry("atan", &["arctan"], Arity::OneOrTwo),
    entry("atan2", &["arctan2"], Arity::Two),
    entry("sinh", &[], Arity::One),
    entry("cosh", &[], Arity::One),
    entry("tanh", &[], Arity::One),
    entry("sech", &[], Arity::One),
    entry("asinh", &["arcsinh", "arsinh"], Arity::One),
    entry("acosh", &["arccosh", "arcosh"], Arity::One),
    entry("atanh", &["arctanh", "artanh"], Arity::One),
    entry("log10", &["lg"], Arity::One),
    entry("log2", &[], Arity::One),
    entry("log1p", &[], Arity::One),
    entry("expm1", &[], Arity::One),
    entry("cbrt", &["cuberoot"], Arity::One),
    entry("square", &[], Arity::One),
    entry("floor", &[], Arity::One),
    entry("ceil", &["ceiling"], Arity::One),
    entry("round", &[], Arity::One),
    entry("sign", &["sgn", "signum"], Arity::One),
    entry("erf", &[], Arity::One),
    entry("erfc", &[], Arity::One),
    entry("gamma", &["tgamma"], Arity::One),
    entry("factorial", &[], Arity::One),
    entry("exp2", &[], Arity::One),
    entry("coth", &[], Arity::One),
    entry("csch", &[], Arity::One),
    entry("sinc", &[], Arity::One),
    entry("sind", &[], Arity::One),
    entry("cosd", &[], Arity::One),
    entry("tand", &[], Arity::One),
    entry("pow", &["power"], Arity::Two),
    entry("nthroot", &["surd"], Arity::Two),
    entry("hypot", &[], Arity::TwoOrMore),
    entry("mod", &[], Arity::Two),
];

#[derive(Debug, PartialEq)]
pub struct NamedConstant {
    pub name: &'static str,
    pub value: f64,
}

pub static CONSTANTS: [NamedConstant; 3] = [
    NamedConstant { name: "pi", value: PI },
    NamedConstant { name: "tau", value: TAU },
    NamedConstant { name: "e", value: E },
];

/// The variables that need no introduction, in the order of their axes.
pub const STANDARD_LETTERS: [&str; 4] = ["x", "y", "z", "w"];

/// The subscripts that stand for any subscript, as in `x_i`.
pub const INDICES: [&str; 3] = ["i", "j", "k"];

/// Letters that may be spelt out.
pub const GREEK: [(&str, char); 28] = [
    ("alpha", 'α'),
    ("beta", 'β'),
    ("gamma", 'γ'),
    ("delta", 'δ'),
    ("epsilon", 'ε'),
    ("varepsilon", 'ε'),
    ("zeta", 'ζ'),
    ("eta", 'η'),
    ("theta", 'θ'),
    ("vartheta", 'θ'),
    ("iota", 'ι'),
    ("kappa", 'κ'),
    ("lambda", 'λ'),
    ("mu", 'μ'),
    ("nu", 'ν'),
    ("xi", 'ξ'),
    ("rho", 'ρ'),
    ("varrho", 'ρ'),
    ("sigma", 'σ'),
    ("tau", 'τ'),
    ("upsilon", 'υ'),
    ("phi", 'φ'),
    ("varphi", 'φ'),
    ("chi", 'χ'),
    ("psi", 'ψ'),
    ("omega", 'ω'),
    ("ell", 'l'),
    ("eps", 'ε'),
];

pub fn greek(name: &str) -> Option<char> {
    GREEK.iter().find(|(known, _)| *known == name).map(|(_, letter)| *letter)
}

pub fn spellings() -> impl Iterator<Item = (&'static str, &'static Function)> {
    FUNCTIONS.iter().flat_map(|function| {
        let spellings = std::iter::once(function.name).chain(function.aliases.iter().copied());
        spellings.map(move |spelling| (spelling, function))
    })
}

pub fn function(name: &str) -> Option<&'static Function> {
    spellings().find(|(spelling, _)| *spelling == name).map(|(_, function)| function)
}

/// A function that the source names, and not the user.
pub fn known(name: &'static str) -> &'static Function {
    function(name).expect("it is among the FUNCTIONS")
}

pub fn constant(name: &str) -> Option<&'static NamedConstant> {
    CONSTANTS.iter().find(|constant| constant.name == name)
}
