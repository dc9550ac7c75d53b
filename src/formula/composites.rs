//! Functions that are written out in terms of others. Each is known only as a whole word before a bracket.

use super::names::{self, Arity, Function, entry};
use super::tree::Operator::{Add, Compare, Divide, Multiply, Subtract};
use super::tree::{Case, Node, Pieces, Relation};

/// Up to this, a whole argument of `choose` or `lgamma` is multiplied out, which is exact and cannot overflow on the way.
const MOST_FACTORS: f64 = 5_000.0;

static COMPOSITES: &[Function] = &[
    entry("exp10", &["pow10"], Arity::One),
    entry("abs2", &[], Arity::One),
    entry("lgamma", &["gammaln", "loggamma", "lngamma"], Arity::One),
    entry("lfactorial", &[], Arity::One),
    entry("choose", &["comb", "combin", "nchoosek", "binom", "binomial", "ncr"], Arity::Two),
    entry("clip", &["clamp"], Arity::Three),
    entry("heaviside", &["heavisidetheta"], Arity::OneOrTwo),
    entry("unitstep", &[], Arity::One),
    entry("sinpi", &[], Arity::One),
    entry("cospi", &[], Arity::One),
    entry("sigmoid", &["expit", "logistic", "plogis"], Arity::One),
    entry("logit", &["qlogis"], Arity::One),
    entry("relu", &["ramp"], Arity::One),
    entry("softplus", &["log1pexp"], Arity::One),
    entry("radians", &["deg2rad"], Arity::One),
    entry("degrees", &["rad2deg"], Arity::One),
];

pub fn named(name: &str) -> Option<&'static Function> {
    COMPOSITES.iter().find(|function| function.name == name || function.aliases.contains(&name))
}

fn call(name: &'static str, arguments: [Node; 2]) -> Node {
    Node::Call { function: names::known(name), arguments: arguments.into() }
}

fn step(x: &Node, at_zero: Node) -> Node {
    let case = |relation: Relation, value: i64| Case {
        condition: x.clone().joined(Compare(relation), Node::whole(0)),
        value: Node::whole(value),
    };
    let cases = vec![case(Relation::Below, 0), case(Relation::Above, 1)];
    Node::Pieces(Box::new(Pieces { cases, otherwise: Some(at_zero), span: 0..0 }))
}

fn log_factorial(count: i64) -> Node {
    Node::chain(Add, (2..=count).map(|factor| Node::whole(factor).passed_to("ln")))
}

/// `last` is the value of the last argument, if that has no variable.
pub fn written_out(name: &str, arguments: &[Node], last: Option<f64>) -> Node {
    let (x, one, pi) = (arguments[0].clone(), Node::whole(1), Node::constant("pi"));
    let count = last.filter(|last| last.fract() == 0.0 && (0.0..=MOST_FACTORS).contains(last)).map(|last| last as i64);
    match (name, count) {
        ("exp10", _) => Node::whole(10).raised(x),
        ("abs2", _) => x.raised(Node::whole(2)),
        ("lgamma", Some(count @ 1..)) => log_factorial(count - 1),
        ("lgamma", _) => x.passed_to("gamma").passed_to("abs").passed_to("ln"),
        ("lfactorial", Some(count)) => log_factorial(count),
        ("lfactorial", _) => x.passed_to("factorial").passed_to("ln"),
        ("choose", Some(count)) => (0..count).fold(one, |product, taken| {
            product
                .joined(Multiply, x.clone().joined(Subtract, Node::whole(taken)))
                .joined(Divide, Node::whole(taken + 1))
        }),
        ("choose", None) => {
            let parts = [arguments[1].clone(), x.clone().joined(Subtract, arguments[1].clone())];
            parts
                .into_iter()
                .fold(x.passed_to("factorial"), |all, part| all.joined(Divide, part.passed_to("factorial")))
        }
        ("clip", _) => call("min", [call("max", [x, arguments[1].clone()]), arguments[2].clone()]),
        ("heaviside", _) => step(&x, arguments.get(1).cloned().unwrap_or(one.joined(Divide, Node::whole(2)))),
        ("unitstep", _) => step(&x, one),
        ("sinpi", _) => pi.joined(Multiply, x).passed_to("sin"),
        ("cospi", _) => pi.joined(Multiply, x).passed_to("cos"),
        // This form cannot overflow.
        ("sigmoid", _) => {
            one.joined(Add, x.joined(Divide, Node::whole(2)).passed_to("tanh")).joined(Divide, Node::whole(2))
        }
        ("logit", _) => x.clone().joined(Divide, one.joined(Subtract, x)).passed_to("ln"),
        ("relu", _) => call("max", [x, Node::whole(0)]),
        ("softplus", _) => x.passed_to("exp").passed_to("log1p"),
        ("radians", _) => x.joined(Multiply, pi).joined(Divide, Node::whole(180)),
        ("degrees", _) => x.joined(Multiply, Node::whole(180)).joined(Divide, pi),
        _ => unreachable!("{name} is among the composites but has no rule"),
    }
}

/// How often at most `written_out` copies an argument.
pub fn copies(name: &str, last: Option<f64>) -> usize {
    match (name, last) {
        ("choose" | "lgamma" | "lfactorial", Some(count)) if count <= MOST_FACTORS => 2 + count as usize,
        ("choose" | "heaviside" | "unitstep" | "logit", _) => 2,
        _ => 1,
    }
}
