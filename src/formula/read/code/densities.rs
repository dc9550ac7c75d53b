//! The densities that a likelihood is written with.

use super::translator::{Done, Translator};
use super::value::Value;
use super::words::Stretch;

#[derive(PartialEq)]
pub struct Distribution {
    /// After the first argument, each with its default, if it has one.
    parameters: &'static [(&'static [&'static str], Option<i64>)],
    log_density: &'static str,
}

pub const NORMAL: Distribution = Distribution {
    parameters: &[(&["mean", "loc"], Some(0)), (&["sd", "scale"], Some(1))],
    log_density: "-((q1 - q2)/q3)^2/2 - ln(q3) - ln(2*pi)/2",
};
pub const EXPONENTIAL: Distribution =
    Distribution { parameters: &[(&["rate"], Some(1))], log_density: "ln(q2) - q2*q1" };
pub const POISSON: Distribution =
    Distribution { parameters: &[(&["lambda"], None)], log_density: "q1*ln(q2) - q2 - lfactorial(q1)" };
pub const BINOMIAL: Distribution = Distribution {
    parameters: &[(&["size"], None), (&["prob"], None)],
    log_density: "ln(choose(q2, q1)) + q1*ln(q3) + (q2 - q1)*ln(1 - q3)",
};

impl Translator<'_> {
    /// `dnorm(x, mu, sd = 2, log = TRUE)`.
    pub fn density(&mut self, distribution: &Distribution, inside: Stretch, place: &Stretch) -> Done<Value> {
        let words = self.words;
        let (mut named, mut in_order): (Vec<Stretch>, Vec<Stretch>) =
            words.items(inside).into_iter().rev().partition(|item| words.text(item.start + 1) == "=");
        let mut take = |names: &[&str]| match named.iter().position(|item| names.contains(&words.text(item.start))) {
            Some(index) => Some(named.remove(index)).map(|item| item.start + 2..item.end),
            None => in_order.pop(),
        };
        let mut operands: Vec<Value> = Vec::new();
        for (names, default) in [(&["x"][..], None)].iter().chain(distribution.parameters) {
            operands.push(match (take(names), default) {
                (Some(argument), _) => self.value(argument)?,
                (None, Some(default)) => Value::whole(*default),
                (None, None) => return words.refuse(place.clone(), format!("this gives no value for {}", names[0])),
            });
        }
        let is_logarithm = take(&["log"]).is_some_and(|flag| words.text(flag.start).starts_with(['T', '1']));
        if let Some(other) = named.into_iter().chain(in_order).next() {
            return words.refuse(other, "this argument has no translation");
        }
        let logarithm = self.apply(distribution.log_density, operands, place)?;
        if is_logarithm { Ok(logarithm) } else { self.apply("exp(q1)", vec![logarithm], place) }
    }
}
