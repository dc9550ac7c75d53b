//! A lesson is written in the oldest format that reads its formula the same.

use multibisect::internals::*;

use crate::support::*;

/// Each is in format 1, and then in format 2 for one small reason.
const PAIRS: [[&str; 2]; 33] = [
    ["eˣ", "xᵉ"],
    ["e⁻ˣ", "e⁻ˣ²"],
    [r"\rm x", r"\bf x"],
    [r"\mathbf{x}", r"\boldsymbol{x}"],
    [r"\text{x}", r"\text {x}"],
    [r"\left(x\right)", r"\left.x\right."],
    ["x^2", "#^2 &"],
    [r"\bigl(x\bigr)", r"{\bigl(}x{\bigr)}"],
    [r"{\displaystyle x^2 + 1}", r"x 2 + 1 {\displaystyle x^2 + 1}"],
    [r"{\displaystyle x + 1}", r"{\displaystyle x} {\displaystyle + 1}"],
    ["min(x, y)", "min x"],
    ["x;", "x for x in R"],
    ["@(x) x", "function(x) x"],
    ["return x", "const f = x"],
    ["def f(x): return x", "def f(x) -> float: return x"],
    ["f(x) = x", "f[x] = x"],
    ["def f(x): x", "def f(x: float): x"],
    ["x .* y", "x .+ y"],
    ["tanh x", "coth x"],
    ["math.sin(x)", "std::sin(x)"],
    ["sin x", "sin of x"],
    ["log2(x)", "log3(x)"],
    ["log2(|x|)", "log2|x|"],
    ["f(theta) = theta", "f(θ) = theta"],
    ["x(1) + x(2)", "f(v) = v(1) + v(2)"],
    ["x[0] + x[1]", "x[[1]] + x[[2]]"],
    ["max(‖x‖, y)", "‖(x, y)‖"],
    ["‖x‖ + y", "‖x‖_1 + y"],
    ["(x - 1)y", "(x < 1)y"],
    ["log[x, 2]", "Log[2, x]"],
    ["atan2(y, x)", "atan(y, x)"],
    ["{x}", "{x < 1, x, y}"],
    ["f(a, b) = a - b", "a - b"],
];

fn format_of(text: &str) -> String {
    let problem = on_box(text, "1:2,3:4");
    problem.formula().unwrap_or_else(|error| panic!("{text}: {error}"));
    Lesson::new(problem).to_toml().lines().next().unwrap().to_owned()
}

#[test]
fn each_addition_to_formulas_needs_its_format() {
    for pair in PAIRS {
        assert_eq!(pair.map(format_of), ["format = 1", "format = 2"], "{pair:?}");
    }
}

/// A new function fails here until it has a row in the table of formats.
#[test]
fn format_1_has_only_the_functions_that_it_was_released_with() {
    let released = "sin sine cos cosine tan tg exp ln log sqrt abs fabs absolute min minimum fmin max maximum fmax sec csc \
        cosec cot asin arcsin acos arccos atan arctan atan2 arctan2 sinh cosh tanh sech asinh arcsinh arsinh acosh arccosh \
        arcosh atanh arctanh artanh log10 lg log2 log1p expm1 cbrt square floor ceil ceiling round sign sgn signum pow \
        power nthroot hypot mod";
    for function in FUNCTIONS {
        for name in function.aliases.iter().chain([&function.name]) {
            let text = format!("1 + {name}({})", if function.arity.allows(1) { "x" } else { "x, y" });
            assert_eq!(format_of(&text) == "format = 1", released.split(' ').any(|old| old == *name), "{name}");
        }
    }
}
