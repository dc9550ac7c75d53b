//! Exact algebra on trees, to prove that two pieces are equal along a seam.
//!
//! Equal polynomials are equal functions wherever both are defined. Unequal ones prove nothing, and
//! nor does `None`, which is what anything too large or too odd gives.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::f64::consts::{E, PI};

use super::Decision;
use super::polynomial::{Monomial, Polynomial, Unknown};
use super::ratio::Ratio;
use crate::base::Interval;
use crate::formula::tree::{Node, Operator};

/// How many terms one formula's proofs may handle.
const EFFORT: usize = 300_000;

/// What it costs to split a seam in two, so that seams within seams soon spend the effort.
const SEAM_EFFORT: usize = 50;

/// A higher power is not multiplied out, nor one of twice this bounded: its terms would overflow.
const HIGHEST_POWER: u32 = 32;

/// The functions that are 0 at 0, and those that are 1 there.
const THROUGH_ORIGIN: [&str; 12] =
    ["tan", "asin", "atan", "sinh", "tanh", "asinh", "atanh", "erf", "cbrt", "log1p", "expm1", "sind"];
const ONE_AT_ORIGIN: [&str; 7] = ["cosh", "sec", "sech", "sinc", "erfc", "cosd", "exp2"];

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Meaning {
    Variable(usize),
    Call(&'static str, Vec<Polynomial>),
}

/// On some seam, this power of an unknown is equal to the replacement, in which it does not appear.
#[derive(Clone)]
struct Rule {
    unknown: Unknown,
    power: i32,
    replacement: Polynomial,
}

pub struct Algebra {
    unknowns: BTreeMap<Meaning, Unknown>,
    meanings: Vec<Meaning>,
    rule: Option<Rule>,
    effort: usize,
}

impl Default for Algebra {
    fn default() -> Self {
        Self { unknowns: BTreeMap::new(), meanings: Vec::new(), rule: None, effort: EFFORT }
    }
}

impl Algebra {
    pub fn spend(&mut self, effort: usize) -> Option<()> {
        self.effort = self.effort.saturating_sub(effort);
        (self.effort > 0).then_some(())
    }

    pub fn difference(&mut self, left: &Node, right: &Node) -> Option<Polynomial> {
        self.of(left)?.minus(&self.of(right)?)
    }

    /// The sign of a polynomial that is a constant, if it can be told.
    pub fn sign(&self, constant: &Polynomial) -> Option<Ordering> {
        let mut sum = Interval::ZERO;
        for (monomial, coefficient) in &constant.terms {
            let around = |value: f64| Interval::new(value.next_down(), value.next_up());
            let mut term = around(coefficient.numerator as f64) * around(coefficient.denominator as f64).recip();
            for (unknown, power) in monomial {
                if power.unsigned_abs() >= 2 * HIGHEST_POWER {
                    return None;
                }
                term = term * around(self.value_of(*unknown)?).powi(*power);
            }
            sum = sum + term;
        }
        if constant.terms.is_empty() {
            return Some(Ordering::Equal);
        }
        (!sum.contains(0.0)).then(|| sum.lo.total_cmp(&0.0))
    }

    fn value_of(&self, unknown: Unknown) -> Option<f64> {
        match self.meanings[unknown] {
            Meaning::Call("pi", _) => Some(PI),
            Meaning::Call("e", _) => Some(E),
            _ => None,
        }
    }

    /// The coefficient of the first term that is not a constant.
    pub fn leading(&self, polynomial: &Polynomial) -> Option<Ratio> {
        let varies = |monomial: &Monomial| monomial.keys().any(|unknown| self.value_of(*unknown).is_none());
        polynomial.terms.iter().find(|(monomial, _)| varies(monomial)).map(|(_, coefficient)| *coefficient)
    }

    /// Whether `above` and `below` are proved equal wherever `test` is 0.
    pub fn meet(&mut self, test: &Polynomial, above: &Decision<'_>, below: &Decision<'_>) -> bool {
        let is_multiple = |algebra: &mut Self| algebra.gap(above, below)?.ratio_to(test);
        self.rules(test).into_iter().any(|rule| {
            self.agree(&rule, above, below)
                || self.signed_seams(&rule).is_some_and(|seams| seams.iter().all(|seam| self.meet(seam, above, below)))
        }) || is_multiple(self).is_some()
    }

    fn gap(&mut self, above: &Decision<'_>, below: &Decision<'_>) -> Option<Polynomial> {
        self.decided(above)?.minus(&self.decided(below)?)
    }

    fn agree(&mut self, rule: &Rule, above: &Decision<'_>, below: &Decision<'_>) -> bool {
        self.rule = Some(rule.clone());
        let gap = self.gap(above, below);
        self.rule = None;
        gap.is_some_and(|gap| gap.terms.is_empty())
    }

    /// Each way to solve `test = 0` for a power of an unknown.
    fn rules(&self, test: &Polynomial) -> Vec<Rule> {
        let solved = |(monomial, coefficient): (&Monomial, &Ratio)| {
            let (&unknown, &power) = monomial.first_key_value()?;
            let rest = Polynomial::term(monomial.clone(), *coefficient).minus(test)?;
            let is_alone = monomial.len() == 1 && rest.terms.keys().all(|other| !other.contains_key(&unknown));
            let replacement = rest.scaled(coefficient.power(-1)?)?;
            (is_alone && power > 0 && self.value_of(unknown).is_none()).then_some(Rule { unknown, power, replacement })
        };
        test.terms.iter().filter_map(solved).collect()
    }

    /// `|p| = c` and `p² = c²` lie within `p = ±c`, and `√p = c` within `p = c²`.
    fn signed_seams(&mut self, rule: &Rule) -> Option<Vec<Polynomial>> {
        self.spend(SEAM_EFFORT)?;
        let size = rule.replacement.as_ratio()?;
        let (inner, size) = match (&self.meanings[rule.unknown], rule.power) {
            (Meaning::Call("abs", arguments), 1) => (arguments[0].clone(), size),
            (Meaning::Call("sqrt", arguments), 1) => {
                return Some(vec![arguments[0].clone().minus(&Polynomial::constant(size.power(2)?))?]);
            }
            (_, 2) => (Polynomial::unknown(rule.unknown), size.square_root()?),
            _ => return None,
        };
        let size = Polynomial::constant(size);
        Some(vec![inner.clone().minus(&size)?, inner.plus(&size)?])
    }

    fn decided(&mut self, decision: &Decision<'_>) -> Option<Polynomial> {
        let split = match decision {
            Decision::Piece(node) => return self.of(node),
            Decision::Gap => return None,
            Decision::Split(split) => split,
        };
        let test = self.difference(split.left, split.right)?;
        match self.sign(&test) {
            Some(sign) if sign.is_gt() || (sign.is_eq() && split.seam_is_above) => self.decided(&split.above),
            Some(_) => self.decided(&split.below),
            None => {
                let (above, below) = (self.decided(&split.above)?, self.decided(&split.below)?);
                let name = if split.seam_is_above { "if >=" } else { "if >" };
                Some(if above == below { above } else { self.unknown(Meaning::Call(name, vec![test, above, below])) })
            }
        }
    }

    fn unknown(&mut self, meaning: Meaning) -> Polynomial {
        let unknown = *self.unknowns.entry(meaning.clone()).or_insert_with(|| {
            self.meanings.push(meaning);
            self.meanings.len() - 1
        });
        match &self.rule {
            Some(rule) if rule.unknown == unknown && rule.power == 1 => rule.replacement.clone(),
            _ => Polynomial::unknown(unknown),
        }
    }

    fn times(&mut self, a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
        let size = |part: &Polynomial| part.terms.keys().map(|monomial| monomial.len().max(1)).sum::<usize>();
        self.spend(size(a) * size(b))?;
        let product = a.times(b)?;
        let Some(rule) = &self.rule else { return Some(product) };
        let mut reduced = Polynomial::default();
        for (monomial, coefficient) in product.terms {
            let is_reducible = monomial.get(&rule.unknown).is_some_and(|power| *power >= rule.power);
            let mut term = Polynomial::term(monomial, coefficient);
            if is_reducible {
                term = term
                    .times(&Polynomial::term([(rule.unknown, -rule.power)].into(), Ratio::ONE))?
                    .times(&rule.replacement)?;
            }
            reduced = reduced.plus(&term)?;
        }
        Some(reduced)
    }

    fn inverse(&mut self, divisor: Polynomial) -> Option<Polynomial> {
        (!divisor.terms.is_empty())
            .then(|| divisor.inverse().unwrap_or_else(|| self.unknown(Meaning::Call("inverse", vec![divisor]))))
    }

    fn of(&mut self, node: &Node) -> Option<Polynomial> {
        self.spend(1)?;
        match node {
            Node::Number(literal) => Ratio::of(*literal).map(Polynomial::constant),
            Node::Constant(constant) if constant.name == "tau" => self.call("pi", Vec::new())?.scaled(Ratio::whole(2)),
            Node::Constant(constant) => self.call(constant.name, Vec::new()),
            Node::Variable(axis) => Some(self.unknown(Meaning::Variable(*axis))),
            Node::Negate(operand) => Polynomial::default().minus(&self.of(operand)?),
            Node::Chain { first, links } => links.iter().try_fold(self.of(first)?, |left, link| {
                let right = self.of(&link.operand)?;
                self.operator(link.operator, left, right)
            }),
            Node::Power { base, exponent } => {
                let (base, exponent) = (self.of(base)?, self.of(exponent)?);
                self.power(base, exponent)
            }
            Node::Call { function, arguments } => {
                let arguments = arguments.iter().map(|argument| self.of(argument)).collect::<Option<_>>()?;
                self.call(function.name, arguments)
            }
            Node::Pieces(pieces) => {
                let decision = Decision::of(pieces, self)?;
                self.spend(decision.size())?;
                self.decided(&decision)
            }
            Node::Letter(_) | Node::Element { .. } | Node::Series(_) | Node::List(_) => None,
        }
    }

    fn operator(&mut self, operator: Operator, left: Polynomial, right: Polynomial) -> Option<Polynomial> {
        match operator {
            Operator::Add => left.plus(&right),
            Operator::Subtract => left.minus(&right),
            Operator::Multiply => self.times(&left, &right),
            Operator::Divide => self.inverse(right).and_then(|inverse| self.times(&left, &inverse)),
            Operator::Modulo => self.call("mod", vec![left, right]),
            Operator::Compare(_) | Operator::And | Operator::Or => None,
        }
    }

    fn power(&mut self, base: Polynomial, exponent: Polynomial) -> Option<Polynomial> {
        let one = Polynomial::whole(1);
        match exponent.as_ratio() {
            Some(ratio) if let Some(whole) = ratio.as_whole().filter(|whole| whole.unsigned_abs() <= HIGHEST_POWER) => {
                let factor = if whole < 0 { self.inverse(base)? } else { base };
                (0..whole.abs()).try_fold(one, |product, _| self.times(&product, &factor))
            }
            Some(Ratio::HALF) => self.call("sqrt", vec![base]),
            Some(ratio) if base.terms.is_empty() && ratio.numerator > 0 => Some(base),
            _ if base == one => Some(one),
            _ => Some(self.unknown(Meaning::Call("pow", vec![base, exponent]))),
        }
    }

    fn call(&mut self, name: &'static str, arguments: Vec<Polynomial>) -> Option<Polynomial> {
        let name = if name == "log" && arguments.len() == 1 { "ln" } else { name };
        let known = match (name, &arguments[..]) {
            ("pow", [base, exponent]) => return self.power(base.clone(), exponent.clone()),
            ("square", [base]) => return self.times(base, base),
            ("exp", [exponent]) => return self.call("e", Vec::new()).and_then(|e| self.power(e, exponent.clone())),
            ("min" | "max", [a, b]) => {
                let sign = a.clone().minus(b).and_then(|difference| self.sign(&difference));
                sign.map(|sign| if sign.is_lt() == (name == "min") { a.clone() } else { b.clone() })
            }
            (_, [argument]) => self.special_value(name, argument),
            _ => None,
        };
        Some(known.unwrap_or_else(|| self.unknown(Meaning::Call(name, arguments))))
    }

    fn special_value(&mut self, name: &str, argument: &Polynomial) -> Option<Polynomial> {
        let ratio = argument.as_ratio();
        match name {
            "abs" => argument.scaled(Ratio::whole(self.sign(argument)? as i128)),
            "sign" => Some(Polynomial::whole(self.sign(argument)? as i128)),
            "sqrt" => ratio?.square_root().map(Polynomial::constant),
            "sin" | "cos" => {
                let quarters = argument.ratio_to(&self.call("pi", Vec::new())?)?.times(Ratio::whole(2))?.as_whole()?;
                let quarters = quarters.rem_euclid(4) as usize + usize::from(name == "cos");
                Some(Polynomial::whole([0, 1, 0, -1][quarters % 4]))
            }
            "ln" | "log10" | "log2" | "acos" if ratio == Some(Ratio::ONE) => Some(Polynomial::whole(0)),
            "ln" => (*argument == self.call("e", Vec::new())?).then(|| Polynomial::whole(1)),
            _ if ratio != Some(Ratio::ZERO) => None,
            _ if ONE_AT_ORIGIN.contains(&name) => Some(Polynomial::whole(1)),
            _ => THROUGH_ORIGIN.contains(&name).then(Polynomial::default),
        }
    }
}
