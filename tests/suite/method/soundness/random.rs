//! Seeded formulas and boxes, with a liking for the places where arithmetic goes wrong.

use std::fmt::{self, Display, Formatter};

use multibisect::internals::Interval;

pub const ONE_ARGUMENT: &[&str] = &[
    "sin",
    "cos",
    "tan",
    "exp",
    "ln",
    "log",
    "sqrt",
    "abs",
    "sec",
    "csc",
    "cot",
    "asin",
    "acos",
    "atan",
    "sinh",
    "cosh",
    "tanh",
    "sech",
    "asinh",
    "acosh",
    "atanh",
    "log10",
    "log2",
    "log1p",
    "expm1",
    "cbrt",
    "square",
    "floor",
    "ceil",
    "round",
    "sign",
    "erf",
    "erfc",
    "gamma",
    "sinc",
    "sind",
    "cosd",
    "tand",
    "factorial",
    "exp2",
    "coth",
    "csch",
];
pub const TWO_ARGUMENTS: &[&str] = &["min", "max", "atan2", "hypot", "mod", "log", "pow", "nthroot"];

const NUMBERS: &[&str] = &[
    "0",
    "1",
    "1",
    "2",
    "2",
    "3",
    "0.5",
    "0.1",
    "0.3",
    "0.7",
    "2.5",
    "10",
    "180",
    "1000",
    "400",
    "1e-8",
    "1e-15",
    "1e16",
    "1e-200",
    "1e200",
    "pi",
    "e",
    "tau",
    "1.00000000000000000001",
];
const POWERS: &[(i32, i32)] = &[
    (2, 1),
    (2, 1),
    (3, 1),
    (4, 1),
    (7, 1),
    (0, 1),
    (-1, 1),
    (-2, 1),
    (-3, 1),
    (1, 2),
    (3, 2),
    (-1, 2),
    (3, 4),
    (1, 3),
    (2, 3),
    (-1, 3),
    (5, 3),
    (1, 10),
];
const LANDMARKS: &[f64] = &[
    0.0,
    0.0,
    0.0,
    0.0,
    1.0,
    1.0,
    -1.0,
    2.0,
    -2.0,
    0.5,
    0.3,
    0.1,
    3.0,
    90.0,
    709.0,
    -745.0,
    1e8,
    1e15,
    std::f64::consts::FRAC_PI_2,
    std::f64::consts::PI,
    -std::f64::consts::TAU,
];

#[derive(Clone)]
pub enum Term {
    Variable(usize),
    Number(&'static str),
    Infix(char, Box<[Term; 2]>),
    /// With a fraction for its exponent.
    Power(Box<Term>, i32, i32),
    Call(&'static str, Vec<Term>),
    /// The third if the first is less than the second, and otherwise the fourth.
    Choice(Box<[Term; 4]>),
}

impl Display for Term {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Variable(axis) => write!(out, "{}", ["x", "y", "z", "w"][*axis]),
            Self::Number(text) => write!(out, "{text}"),
            Self::Infix(sign, parts) => write!(out, "({} {sign} {})", parts[0], parts[1]),
            Self::Power(base, top, bottom) => write!(out, "(({base})^({top}/{bottom}))"),
            Self::Call(name, arguments) => {
                write!(out, "{name}({})", arguments.iter().map(Self::to_string).collect::<Vec<String>>().join(", "))
            }
            Self::Choice(parts) => write!(out, "if({} < {}, {}, {})", parts[0], parts[1], parts[2], parts[3]),
        }
    }
}

impl Term {
    /// With these numbers in place of the variables.
    pub fn at(&self, x: &[&'static str]) -> Self {
        match self {
            Self::Variable(axis) => Self::Number(x[*axis]),
            Self::Number(_) => self.clone(),
            Self::Infix(sign, parts) => infix(parts[0].at(x), *sign, parts[1].at(x)),
            Self::Power(base, top, bottom) => Self::Power(Box::new(base.at(x)), *top, *bottom),
            Self::Call(name, arguments) => Self::Call(name, arguments.iter().map(|argument| argument.at(x)).collect()),
            Self::Choice(parts) => Self::Choice(Box::new(parts.each_ref().map(|part| part.at(x)))),
        }
    }
}

pub fn infix(a: Term, sign: char, b: Term) -> Term {
    Term::Infix(sign, Box::new([a, b]))
}

/// SplitMix64, so that a case is made again from its number alone.
pub struct Dice(pub u64);

impl Dice {
    pub fn share(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) >> 11) as f64 / 2f64.powi(53)
    }

    pub fn below(&mut self, count: usize) -> usize {
        (self.share() * count as f64) as usize
    }

    pub fn among<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub fn term(&mut self, n: usize, depth: usize) -> Term {
        if depth == 0 {
            return if self.below(3) == 0 { Term::Number(self.among(NUMBERS)) } else { Term::Variable(self.below(n)) };
        }
        let (kind, less) = (self.below(16), self.below(depth));
        let (a, b) = (self.term(n, depth - 1), self.term(n, less));
        let of = |dice: &mut Self, argument: &Term| Term::Call(dice.among(ONE_ARGUMENT), vec![argument.clone()]);
        match kind {
            0..=2 => infix(a, self.among(&['+', '-', '*', '/']), b),
            3..=4 => infix(b, self.among(&['+', '-', '*', '/', '^']), a),
            5..=8 => of(self, &a),
            9..=10 => {
                let (top, bottom) = self.among(POWERS);
                Term::Power(Box::new(a), top, bottom)
            }
            11 => Term::Call(self.among(TWO_ARGUMENTS), vec![a, b]),
            12 if self.below(2) == 0 => Term::Choice(Box::new([b, self.term(n, 0), a, self.term(n, less)])),
            // Holes, ∞ − ∞ and cancellation need one part to be used twice.
            12 | 13 => infix(of(self, &b), self.among(&['/', '/', '*', '-']), b),
            14 => infix(of(self, &b), self.among(&['/', '-', '+']), of(self, &b)),
            _ => {
                let rest = infix(of(self, &b), '-', if self.below(2) == 0 { Term::Number("1") } else { b.clone() });
                infix(rest, '/', Term::Power(Box::new(b), self.among(&[1, 2, 3]), 1))
            }
        }
    }

    /// A square of a few products, multiplied out, and a little more.
    pub fn expanded_square(&mut self, n: usize) -> Term {
        let product = |dice: &mut Self| {
            let factor = Term::Number(dice.among(NUMBERS));
            (0..dice.below(3)).fold(factor, |product, _| infix(product, '*', Term::Variable(dice.below(n))))
        };
        let parts: Vec<(bool, Term)> = (0..3).map(|_| (self.below(2) == 0, product(self))).collect();
        let pairs = parts.iter().flat_map(|a| parts.iter().map(move |b| (a, b)));
        pairs.fold(product(self), |sum, (a, b)| {
            infix(sum, if a.0 == b.0 { '+' } else { '-' }, infix(a.1.clone(), '*', b.1.clone()))
        })
    }

    /// From 10 to the power `finest` wide up to 10¹⁰, and often on or across a landmark.
    pub fn side(&mut self, finest: f64) -> Interval {
        let anchor = if self.below(4) == 0 { 8.0 * self.share() - 4.0 } else { self.among(LANDMARKS) };
        let decades = match self.below(8) {
            0 => finest * self.share(),
            1 => 10.0 * self.share(),
            2..=4 => -16.0 * self.share(),
            _ => 1.5 * self.share() - 0.5,
        };
        let width = 10f64.powf(decades).max(1e-13 * anchor.abs());
        let before = match self.below(5) {
            0 | 1 => 0.0,
            2 => 1.0,
            3 => self.share(),
            _ => -10f64.powf(-10.0 * self.share()),
        };
        Interval::new(anchor - before * width, anchor + (1.0 - before) * width)
    }

    pub fn point_in(&mut self, region: &[Interval]) -> Vec<f64> {
        let mut along = |side: &Interval| match self.below(6) {
            0 => side.lo,
            1 => side.hi,
            2 => side.clamp(side.middle().round()),
            3 => side.at(10f64.powf(-20.0 * self.share())),
            _ => side.at(self.share()),
        };
        region.iter().map(&mut along).collect()
    }
}
