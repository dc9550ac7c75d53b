//! `--accelerate legible`: the wells must be seen to go.

use multibisect::Acceleration;
use multibisect::internals::*;

use crate::support::*;

/// Published problems with many wells, besides those of `problems.json`.
const MORE: [(&str, &str); 9] = [
    ("(x^2+y^2)/4000 - cos(x)cos(y/sqrt(2)) + 1", "-20:20,-20:20"),
    ("-(1+cos(12hypot(x,y)))/(0.5(x^2+y^2)+2) + x/10", "-5.12:5.12,-5.12:5.12"),
    ("-|sin(x)cos(y)exp(|1-hypot(x,y)/pi|)|", "-10:10,-10:10"),
    ("sin(3pi x)^2 + (x-1)^2(1+sin(3pi y)^2) + (y-1)^2(1+sin(2pi y)^2)", "-10:10,-10:10"),
    ("x^2 + y^2 + 25(sin(x)^2 + sin(y)^2)", "-5:5,-5:5"),
    ("x^2 + 2y^2 - 0.3cos(3pi x) - 0.4cos(4pi y) + 0.7", "-1:1,-1:1"),
    ("837.9658 - x sin(sqrt(|x|)) - y sin(sqrt(|y|))", "-500:500,-500:500"),
    ("sin(x)exp((1-cos y)^2) + cos(y)exp((1-sin x)^2) + (x-y)^2", "-2pi:2pi,-2pi:2pi"),
    ("x sin(4x) + 1.1y sin(2y)", "0:10,0:10"),
];

fn legible(problem: Problem) -> Study {
    with_minima(&Problem { acceleration: Acceleration::Legible, ..problem })
}

fn published(n: usize) -> impl Iterator<Item = Problem> {
    data("problems.json", "problems")
        .into_iter()
        .map(|entry| published_problem(&entry))
        .filter(move |problem| problem.shape.n() == n)
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2].midpoint(values[(values.len() - 1) / 2])
}

#[test]
fn many_wells_go_early_and_gradually_from_few_simplexes() {
    let mut figures: [Vec<f64>; 3] = Default::default();
    for study in published(2).chain(MORE.map(|(function, ranges)| on_box(function, ranges))).map(legible) {
        let mut losses: Vec<usize> = study.minima.as_ref().unwrap().losses().collect();
        losses.sort_unstable();
        if losses.len() >= 8 {
            let at_once = losses.chunk_by(|a, b| a == b).map(<[usize]>::len).max().unwrap();
            figures[0].push(at_once as f64 / losses.len() as f64);
            figures[1].push(losses[0] as f64);
            figures[2].push(study.record.iterations.iter().map(|row| row.kept).max().unwrap() as f64);
        }
    }
    assert!(figures[0].len() >= 13);
    let [share, first, crowd] = figures.clone().map(median);
    assert!(share <= 0.4 && first <= 4.0 && crowd <= 100.0, "{share}, {first}, {crowd} from {figures:.2?}");
}

#[test]
fn most_curves_keep_the_papers_steps() {
    let keeps: Vec<bool> = published(1).map(|problem| !legible(problem).starts_with_local_bounds()).collect();
    assert!(4 * keeps.iter().filter(|keeps| **keeps).count() >= 3 * keeps.len());
}

#[test]
fn table_4_is_untouched() {
    let study = legible(builtin::named("wood-example-2").unwrap().problem);
    let kept: Vec<f64> = study.record.iterations.iter().map(|row| row.kept as f64).collect();
    assert_eq!(kept, data("table4.json", "rows").iter().map(|row| number(&row["kept"])).collect::<Vec<f64>>());
}

#[test]
fn the_choice_is_one_of_the_two_runs_and_gives_its_reason() {
    for (function, ranges, same_as, reason) in
        [("x^2+y^2+sin 5x", "-3:3,-3:3", "on", "pile up"), ("sin 3x + x/4", "-5:5", "auto", "followed by eye")]
    {
        let flags = |when| ["-f", function, "--box", ranges, "--accelerate", when];
        assert_eq!(solve(&flags("legible")).json()["iterations"], solve(&flags(same_as)).json()["iterations"]);
        assert!(run(&[&["solve"], &flags("legible")[..]].concat()).out.contains(reason));
    }
}

#[test]
fn a_domain_with_no_well_to_lose_is_offered_a_wider_one_if_that_helps() {
    let narrow = with_minima(&on_box("x^2/20 - cos x", "-1:1"));
    assert!(narrow.has_no_well_to_lose());
    let shape = narrow.wider_domain(&Watch::default()).unwrap();
    assert!(!with_minima(&Problem { shape, ..narrow.problem }).has_no_well_to_lose());
    assert_eq!(with_minima(&on_box("x^2+y^2", "-1:1,-1:1")).wider_domain(&Watch::default()), None);
}

#[test]
fn a_lucky_first_evaluation_does_not_end_the_run_with_its_wells_still_covered() {
    // Each has one global minimum, at the middle of the box, where interval bounds are exact.
    for function in ["-cos(2x) cos(y) + (x^2 + y^2)/30", "-cos(2x) cos(y) exp(-(x^2 + y^2)/20)"] {
        let study =
            with_minima(&Problem { acceleration: multibisect::Acceleration::Legible, ..on_box(function, "-5:5,-5:5") });
        let wells = &study.minima.as_ref().unwrap().found;
        assert!(study.is_guaranteed() && wells.len() > 8, "{function}");
        assert_eq!(wells.iter().filter(|well| well.eliminated_at.is_none()).count(), 1, "{function}");
    }
}
