//! Every part of a text is used, refused, or warned of.

use multibisect::internals::*;
use proptest::prelude::*;

use crate::support::*;

const PROBLEMS: [&str; 6] = [
    "x^2 + y^2",
    "minimize x + 2y",
    "f(x, y) = (x - 1)^2 + a y^2 where a = 2",
    "x y subject to x + y = 1",
    "sin x + y^2 on [0, 3]x[0, 1]",
    "def f(x, y):\n    r = x*x + y*y\n    return r + x",
];
const JOINTS: [&str; 11] =
    [", ", "; ", "\n", " where ", " with ", " given ", " subject to ", " s.t. ", " for ", " and ", " such that "];
/// Each has the one number 77.
const MORE: [&str; 14] = [
    "b = 77",
    "xy = 77",
    "x + y = 77",
    "x y <= 77",
    "x < 77",
    "z = 77x",
    "g(x) = 77x",
    "77",
    "x + 77",
    "rate = 77",
    "x^2 = 77",
    "y in [0, 77]",
    "x != 77",
    "maximize 77x",
];

/// All that a reading comes to.
fn meaning(formula: &Formula) -> String {
    let x = [0.3, 1.7, 2.9, 0.6];
    let limits: Vec<f64> = formula.constraints.iter().map(|constraint| constraint.limit.program.value(&x)).collect();
    format!("{:?} {limits:?} {:?}", formula.program.value(&x), formula.ranges)
}

#[test]
fn no_clause_or_statement_is_dropped_in_silence() {
    for (problem, joint, more) in
        PROBLEMS.iter().flat_map(|problem| JOINTS.iter().flat_map(move |joint| MORE.map(|more| (problem, joint, more))))
    {
        for text in [format!("{problem}{joint}{more}"), format!("{more}{joint}{problem}")] {
            let [Ok(one), Ok(other)] = [text.clone(), text.replace("77", "0.55")].map(|text| Formula::function(&text))
            else {
                continue;
            };
            assert!(one.doubt.is_some() || meaning(&one) != meaning(&other), "{text:?} is read as {}", one.plain(2));
        }
    }
}

#[test]
fn what_is_unused_is_named() {
    for (text, name) in [("x^2 where rate = 3", "rate"), ("def f(x):\n    spare = 3*x\n    return x**2", "spare")] {
        let study = study(&posed(text, ""));
        assert!(study.warning(Code::UnusedText).unwrap().message.contains(name), "{text}");
    }
    assert!(study(&posed("x^2 subject to 1 <= x <= 3", "-5:5")).warning(Code::UnusedText).is_some());
    assert!(study(&posed("x^2 subject to 1 <= x <= 3", "1:2")).warning(Code::UnusedText).is_none());
}

#[test]
fn an_interval_may_turn_its_brackets_away() {
    for text in ["x^2 on ]0,1[", "x^2, x ∈ ]0; 1]", "x^2 for x in [0, 1["] {
        assert_eq!(posed(text, "").shape, Shape::Box(vec![Interval::new(0.0, 1.0)]), "{text}");
    }
    assert_eq!(posed("x + y", "]0,1[x]2,3[").shape, on_box("x + y", "0:1,2:3").shape);
}

proptest! {
    #![proptest_config(seeded(2_000))]

    /// A known function with more letters or digits after it, or any other word but a product of variables.
    #[test]
    fn a_name_before_a_bracket_is_not_split_without_a_warning(stem in "(sin|cos|exp|ln|abs|sqrt|erf|gamma|tanh|[a-df-v]{2})", end in "[a-df-z]?[a-df-z1-9]") {
        let name = format!("{stem}{end}");
        let Ok(formula) = Formula::function(&format!("{name}(x + 1)")) else { return Ok(()) };
        let is_one_call = matches!(formula.plain(1).split_once('('), Some((own, _)) if own.chars().all(char::is_alphanumeric)) && formula.plain(1).ends_with("(x + 1)");
        prop_assert!(formula.doubt.is_some() || is_one_call, "{} is read as {}", name, formula.plain(1));
    }
}
