//! The box that the program chooses, and what it then says of it.

use multibisect::internals::*;

use crate::support::*;

#[test]
fn a_chosen_box_holds_the_optimum() {
    let cases = [
        ("maximize x(400-2x)", 20_000.0),
        ("x + 1e6/x for x > 0", 2_000.0),
        ("|x - 30| + |y + 4500|", 0.0),
        ("(x - 12345)^2 + 7", 7.0),
        ("(x - 100)^2/50 - cos(x - 100)", -1.0),
        ("maximise x e^(-x/80) for x > 0", 80.0 / std::f64::consts::E),
        ("(x - 40)^2 + (y - 50)^2 + (z + 60)^2", 0.0),
        ("x - 90 ln x", 90.0 - 90.0 * 90f64.ln()),
        ("500x + 20y s.t. x y >= 1e6, x > 0, y > 0", 200_000.0),
        ("x + y s.t. (x - 700)^2 + (y + 300)^2 <= 2", 398.0),
    ];
    for (text, expected) in cases {
        let study = study(&posed(text, "auto"));
        assert!((optimum(&study) - expected).abs() <= study.eps, "{text}: {}", study.verdict());
        assert!(
            study.warning(Code::OnChosenEdge).is_none() && study.verdict().explanation.contains("the program chose"),
            "{text}"
        );
    }
}

#[test]
fn the_usual_box_stays_where_there_is_nothing_better_to_show() {
    for text in ["sin(3x) + x^2/9", "sin x", "x^3 - 3x", "exp(-x)", "x sin x", "7 + 0x"] {
        assert_eq!(posed(text, "auto").shape, Shape::Box(vec![DEFAULT_RANGE]), "{text}");
    }
}

#[test]
fn an_answer_on_an_edge_that_nobody_chose_gets_an_offer() {
    let report = solve(&["-f", "maximize x(400-2x)"]).json();
    assert_eq!((warning_codes(&report), &report["guaranteed"]), (vec!["on-chosen-edge"], &true.into()));
    assert_close(&[number(&report["maximum"]["f"])], &[1_950.0], 1e-6);
    let offer = numbers(&report["warnings"][0]["offer"][0]);
    assert!(offer[0] < 100.0 && 100.0 < offer[1]);
    for arguments in [
        &["-f", "maximize x(400-2x)", "--box", "-5:5"][..],
        &["-f", "x on [0, 3]"],
        &["-f", "sqrt(x)"],
        &["-f", "x + y s.t. x, y >= 0"],
    ] {
        assert!(!warning_codes(&solve(arguments).json()).contains(&"on-chosen-edge"), "{arguments:?}");
    }
    assert!(warning_codes(&solve(&["-f", "maximize x + y s.t. x - y <= 1"]).json()).contains(&"on-chosen-edge"));
}

#[test]
fn a_verdict_names_its_range_and_claims_no_more_than_is_so() {
    let verdict = |text: &str, ranges: &str| study(&posed(text, ranges)).verdict().explanation;
    assert!(verdict("x^2", "-1:2").contains("−1 ≤ x ≤ 2"));
    for text in ["(x - 1)^2 + y^2", "x + y on the unit disc"] {
        assert!(verdict(text, "").contains("nothing outside"), "{text}");
    }
    // Each is lower somewhere far away.
    for text in ["x^2 - x^4/1e6", "min(x^2, (x - 1e9)^2 - 1)", "sin x + x/1000", "x^2 + y^2 - 1e-9 x^3 s.t. x + y >= 1"]
    {
        assert!(!verdict(text, "").contains("nothing outside"), "{text}");
    }
}
