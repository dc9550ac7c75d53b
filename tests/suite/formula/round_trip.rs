//! A random tree, written in each dialect and read back, has the values of the tree.

use multibisect::internals::*;
use proptest::prelude::*;

use crate::support::*;

#[derive(Clone, Debug)]
enum Tree {
    Tenths(u8),
    Pi,
    Variable(usize),
    /// That of the innermost series, or 2 outside any.
    Index,
    Negate(Box<Tree>),
    Operation(char, Box<[Tree; 2]>),
    Power(Box<Tree>, u8),
    Call(&'static str, Box<Tree>),
    Logarithm(u8, Box<Tree>),
    Series(char, u8, Box<Tree>),
    /// The first where this variable is below that many tenths.
    Pieces(usize, u8, Box<[Tree; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Dialect {
    Book,
    Latex,
    Desmos,
    Mathematica,
    NumPy,
    JavaScript,
    R,
    Julia,
    Matlab,
}

use Dialect::*;

const DIALECTS: [Dialect; 9] = [Book, Latex, Desmos, Mathematica, NumPy, JavaScript, R, Julia, Matlab];

fn trees() -> impl Strategy<Value = Tree> {
    let leaves = prop_oneof![2 => (1..40u8).prop_map(Tree::Tenths), 1 => Just(Tree::Pi), 4 => (0..2usize).prop_map(Tree::Variable), 2 => Just(Tree::Index)];
    leaves.prop_recursive(4, 20, 2, |inner| {
        let (one, two) = (inner.clone().prop_map(Box::new), [inner.clone(), inner].prop_map(Box::new));
        let names = prop::sample::select(vec!["sin", "cos", "tanh", "sqrt", "abs", "exp", "erf"]);
        prop_oneof![
            6 => (prop::sample::select(vec!['+', '-', '*', '/']), two.clone()).prop_map(|(sign, parts)| Tree::Operation(sign, parts)),
            3 => (names, one.clone()).prop_map(|(name, inside)| Tree::Call(name, inside)),
            2 => (one.clone(), 2..4u8).prop_map(|(base, power)| Tree::Power(base, power)),
            1 => one.clone().prop_map(Tree::Negate),
            1 => (2..11u8, one.clone()).prop_map(|(base, inside)| Tree::Logarithm(base, inside)),
            2 => (prop::sample::select(vec!['+', '*']), 1..4u8, one).prop_map(|(sign, last, term)| Tree::Series(sign, last, term)),
            2 => (0..2usize, 5..25u8, two).prop_map(|(axis, tenths, parts)| Tree::Pieces(axis, tenths, parts)),
        ]
    })
}

impl Tree {
    /// `nudge` scales every step, to show where rounding decides the value.
    fn value(&self, x: [f64; 2], index: f64, nudge: f64) -> f64 {
        let of = |tree: &Self| tree.value(x, index, nudge * 1.3);
        let value = match self {
            Self::Tenths(tenths) => f64::from(*tenths) / 10.0,
            Self::Pi => std::f64::consts::PI,
            Self::Variable(axis) => x[*axis],
            Self::Index => index,
            Self::Negate(operand) => -of(operand),
            Self::Operation(sign, parts) => {
                let (a, b) = (of(&parts[0]), of(&parts[1]) * (1.0 + nudge));
                [a + b, a - b, a * b, a / b]["+-*/".find(*sign).unwrap()]
            }
            Self::Power(base, power) => of(base).powi((*power).into()),
            Self::Call("sin", inside) => of(inside).sin(),
            Self::Call("cos", inside) => of(inside).cos(),
            Self::Call("tanh", inside) => of(inside).tanh(),
            Self::Call("sqrt", inside) => of(inside).sqrt(),
            Self::Call("abs", inside) => of(inside).abs(),
            Self::Call("exp", inside) => of(inside).exp(),
            Self::Call(_, inside) => erf(of(inside)),
            Self::Logarithm(base, inside) => of(inside).log((*base).into()),
            Self::Series(sign, last, term) => {
                let terms = (1..=*last).map(|index| term.value(x, index.into(), nudge));
                if *sign == '+' { terms.sum() } else { terms.product() }
            }
            Self::Pieces(axis, tenths, parts) => of(&parts[usize::from(x[*axis] >= f64::from(*tenths) / 10.0)]),
        };
        // A pole or an overflow on the way leaves nothing to compare.
        if value.abs() < 1e12 { value * (1.0 + nudge) } else { f64::NAN }
    }

    fn text(&self, dialect: Dialect, depth: usize) -> String {
        let is_latex = matches!(dialect, Latex | Desmos);
        let round = |text: String| if is_latex { format!("\\left({text}\\right)") } else { format!("({text})") };
        let of = |tree: &Self| tree.text(dialect, depth);
        let part = |tree: &Self| match tree {
            Self::Pi | Self::Variable(_) | Self::Call(..) => of(tree),
            _ => round(of(tree)),
        };
        let index = |depth: usize| ["2", "i", "j", "k", "m", "p"][depth];
        match self {
            Self::Tenths(tenths) => (f64::from(*tenths) / 10.0).to_string(),
            Self::Pi => ["π", "\\pi ", "\\pi ", "Pi", "np.pi", "Math.PI", "pi", "π", "pi"][dialect as usize].to_owned(),
            Self::Variable(axis) => variable(*axis, dialect),
            Self::Index => index(depth).to_owned(),
            Self::Negate(operand) => format!("{}{}", if dialect == Book { '−' } else { '-' }, part(operand)),
            Self::Operation('/', parts) if is_latex => format!("\\frac{{{}}}{{{}}}", of(&parts[0]), of(&parts[1])),
            Self::Operation(sign, parts) => {
                let sign = match (dialect, sign) {
                    (Book, '-') => " − ".to_owned(),
                    (Book | Latex | Mathematica, '*') => " ".to_owned(),
                    (Desmos, '*') => "\\cdot ".to_owned(),
                    (Matlab, '*' | '/') | (Julia, _) => format!(" .{sign} "),
                    _ => format!(" {sign} "),
                };
                format!("{}{sign}{}", part(&parts[0]), part(&parts[1]))
            }
            Self::Power(base, power) => match dialect {
                Book => format!("{}{}", part(base), ['²', '³'][usize::from(*power) - 2]),
                Latex | Desmos => format!("{}^{{{power}}}", part(base)),
                NumPy => format!("{}**{power}", part(base)),
                JavaScript => format!("Math.pow({}, {power})", of(base)),
                Matlab => format!("{}.^{power}", part(base)),
                _ => format!("{}^{power}", part(base)),
            },
            Self::Call(name, inside) => match (dialect, *name, of(inside)) {
                (Latex | Desmos, "sqrt", inside) => format!("{{\\sqrt {{{inside}}}}}"),
                (Latex | Desmos, "abs", inside) => format!("\\left|{inside}\\right|"),
                (Latex, name, inside) => format!("\\operatorname {{{name}}} {}", round(inside)),
                (Desmos, name, inside) => format!("\\{name}{}", round(inside)),
                (Mathematica, name, inside) => format!("{}{}[{inside}]", name[..1].to_uppercase(), &name[1..]),
                (NumPy, name, inside) => format!("np.{name}({inside})"),
                (JavaScript, name, inside) => format!("Math.{name}({inside})"),
                (Julia, name, inside) => format!("{name}.({inside})"),
                (_, name, inside) => format!("{name}({inside})"),
            },
            Self::Logarithm(base, inside) => match dialect {
                Latex | Desmos => format!("\\log_{{{base}}}{}", round(of(inside))),
                Mathematica => format!("Log[{base},{}]", of(inside)),
                R => format!("log({}, base = {base})", of(inside)),
                _ => format!("log{base}({})", of(inside)),
            },
            Self::Series(sign, last, term) => {
                let (i, term, is_product) =
                    (index(depth + 1), term.text(dialect, depth + 1), usize::from(*sign == '*'));
                let word = ["sum", "prod"][is_product];
                match dialect {
                    Book => format!("{}_({i}=1)^{last} ({term})", ['Σ', '∏'][is_product]),
                    Latex | Desmos => format!("\\{word} _{{{i}=1}}^{{{last}}}{}", round(term)),
                    Mathematica => format!("{}[{term}, {{{i},1,{last}}}]", ["Sum", "Product"][is_product]),
                    NumPy => format!("np.{word}([({term}) for {i} in range(1,{})])", last + 1),
                    Julia => format!("{word}(({term}) for {i} in 1:{last})"),
                    Matlab => format!("sym{word}({term},{i},1,{last})"),
                    _ => format!("{word}({term}, {i}, 1, {last})"),
                }
            }
            Self::Pieces(axis, tenths, parts) => {
                let (x, edge, a, b) =
                    (variable(*axis, dialect), f64::from(*tenths) / 10.0, of(&parts[0]), of(&parts[1]));
                match dialect {
                    Book => format!("{{{a} if {x} < {edge}; {b} otherwise}}"),
                    Latex => {
                        format!("\\begin{{cases}}{a}&\\text{{if }}{x}<{edge}\\\\{b}&{x}\\geq {edge}\\end{{cases}}")
                    }
                    Desmos => format!("\\left\\{{{x}<{edge}:{a},{b}\\right\\}}"),
                    Mathematica => format!("Piecewise[{{{{{a}, {x} < {edge}}}}}, {b}]"),
                    NumPy => format!("np.where({x} < {edge}, {a}, {b})"),
                    R => format!("ifelse({x} < {edge}, {a}, {b})"),
                    Matlab => format!("piecewise({x} < {edge}, {a}, {b})"),
                    JavaScript | Julia => format!("({x} < {edge} ? {a} : {b})"),
                }
            }
        }
    }
}

fn variable(axis: usize, dialect: Dialect) -> String {
    let names = match dialect {
        Book => ["r", "θ"],
        Latex => ["x_{1}", "x_{2}"],
        NumPy => ["x[0]", "x[1]"],
        R => ["x[1]", "x[2]"],
        Julia => ["u", "v"],
        _ => ["x", "y"],
    };
    names[axis].to_owned()
}

/// The head, and a term that mentions both variables.
fn whole(tree: &Tree, dialect: Dialect) -> String {
    let body = format!("0*{}*{} + {}", variable(0, dialect), variable(1, dialect), tree.text(dialect, 0));
    match dialect {
        Book => format!("{body}, r ∈ [0, 3], 0 ≤ θ ≤ 3"),
        Latex => format!("{{\\displaystyle f(\\mathbf {{x}} )={body}}}"),
        Desmos => format!("z={body}"),
        Mathematica => format!("f[x_, y_] := {body}"),
        NumPy => format!("def f(x): return {body}"),
        JavaScript => format!("const f = (x, y) => {body};"),
        R => format!("f <- function(x) {{ {body} }}"),
        Julia => format!("(u, v) -> {body}"),
        Matlab => format!("f = @(x,y) {body};"),
    }
}

/// By the series of positive terms in Abramowitz and Stegun, 7.1.6.
fn erf(x: f64) -> f64 {
    if x.abs() > 6.0 {
        return x.signum();
    }
    let terms = (1..200).scan(x, |term, k| Some(std::mem::replace(term, *term * 2.0 * x * x / f64::from(2 * k + 1))));
    std::f64::consts::FRAC_2_SQRT_PI * (-x * x).exp() * terms.sum::<f64>()
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn each_dialect_reads_back_with_the_same_values(tree in trees(), x in [0.1..3.0, 0.1..3.0]) {
        let expected = tree.value(x, 2.0, 0.0);
        let tolerance = 1e-7 * expected.abs().max(1.0);
        let is_stable = [-1e-13, 1e-13].iter().all(|nudge| (tree.value(x, 2.0, *nudge) - expected).abs() < 0.01 * tolerance);
        for dialect in DIALECTS {
            let text = whole(&tree, dialect);
            let formula = Formula::function(&text).map_err(|error| TestCaseError::fail(format!("{text}: {error}")))?;
            prop_assert!(formula.doubt.is_none(), "{text}: {:?}", formula.doubt);
            for read in [Formula::function(&formula.minimised(2)).unwrap(), formula] {
                let found = read.program.value(&x);
                prop_assert!(!is_stable || (found - expected).abs() < tolerance, "{text} was read as {}", read.plain(2));
            }
        }
    }
}
