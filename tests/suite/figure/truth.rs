//! Pictures and words agree with each other, and with the function.

use glam::{DVec2, Vec2};
use multibisect::Acceleration;
use multibisect::internals::*;

use super::{figure, lesson, steps};
use crate::support::*;

fn with_local_bounds(function: &str, ranges: &str) -> Study {
    with_minima(&Problem { acceleration: Acceleration::On, ..on_box(function, ranges) })
}

fn in_view(kind: ViewKind) -> View {
    View { kind: Some(kind), ..View::default() }
}

fn caption(study: &Study, position: Position, size: StepSize) -> Caption {
    Caption::new(study, &Moment::new(study, position, [0, 1], size), Layers::default())
}

fn texts(figure: &Figure) -> impl Iterator<Item = &Text> {
    figure.shapes.iter().filter_map(|shape| if let Drawn::Text(text) = shape { Some(&**text) } else { None })
}

fn numbers_in(text: &str) -> Vec<f64> {
    let text = text.replace('−', "-");
    text.split(' ').filter_map(|word| word.trim_end_matches(['.', ',', ':']).parse().ok()).collect()
}

#[test]
fn nothing_is_drawn_or_quoted_under_the_stated_bound() {
    let study = with_local_bounds(BUMPY_BOWL, "-5:5,-5:5");
    for size in StepSize::all() {
        for position in steps(&study, size).take(400).filter(|position| position.iteration > 1) {
            let scene = Moment::new(&study, position, [0, 1], size).scene;
            let stated = study.bounds_after(position.iteration - usize::from(!position.is_complete())).lo;
            assert!(scene.held().all(|piece| piece.bound >= stated), "{position:?}");

            // What a step has just ruled out is quoted from the bracket before it, to a hundredth of that.
            let before = study.bounds_after(position.iteration - 1);
            let text = caption(&study, position, size).text;
            assert!(numbers_in(&text).iter().all(|value| *value >= before.lo - 0.01 * before.width()), "{text}");
        }
    }
}

#[test]
fn a_slice_passes_through_the_well_that_goes_and_marks_no_other_as_in_it() {
    let study = with_local_bounds("sin 3x + sin 3y + sin 3z + (x^2 + 2y^2 + 3z^2)/9", "-2:2,-2:2,-2:2");
    let wells = &study.minima.as_ref().unwrap().found;
    assert!(wells.len() >= 8);
    for i in study.minima.as_ref().unwrap().losses() {
        let through = wells.iter().find(|well| well.eliminated_at == Some(i)).unwrap().at.x;
        let layers = Layers::default().without(&[Layer::Overview]);
        let figure = figure(&study, Position::end_of(i), View { layers, ..in_view(ViewKind::Map) });
        let heading = texts(&figure).find_map(|text| text.text.strip_prefix("Slice z = ")).unwrap();
        assert_close(&numbers_in(heading), &[through[2]], 0.01);

        let plot = figure.panes[0].rect;
        let letters: Vec<&Text> = texts(&figure).filter(|text| plot.contains(text.at)).collect();
        for (index, letter) in letters.iter().enumerate() {
            assert_close(&[wells[number::rank_of_letter(&letter.text).unwrap()].at.x[2]], &[through[2]], 0.03);
            assert!(letters[..index].iter().all(|other| other.at.distance(letter.at) > letter.size));
        }
        assert!(!letters.is_empty());
    }
}

#[test]
fn with_three_variables_the_section_is_cut_along_the_dotted_line() {
    let study = lesson("three-variables");
    let view =
        View { section: Some([DVec2::new(-1.0, -0.5), DVec2::new(1.0, 0.5)]), slice: Some(0.25), ..View::default() };
    let figure = figure(&study, Position::default(), View { kind: Some(ViewKind::Section), ..view });
    let heading = texts(&figure).find_map(|text| text.text.strip_prefix("Section through (")).unwrap();
    assert_close(&numbers_in(heading.trim_end_matches(')')), &[-1.0, -0.5, 0.25], 0.01);
}

#[test]
fn in_3d_live_tops_keep_their_colour_under_the_surface() {
    let figure = figure(&lesson("wells"), Position::end_of(3), in_view(ViewKind::Solid));
    let is_bracket = |shape: &Drawn| {
        matches!(shape, Drawn::Triangle([corner, ..], Colour { rgb: [red, green, blue], .. })
            if figure.panes[0].rect.contains(*corner) && red > green && green.saturating_sub(*blue) > 60)
    };
    let over_the_bracket = &figure.shapes[figure.shapes.iter().rposition(is_bracket).unwrap()..];
    let is_surface = |colour: &Colour| colour.rgb[2] > colour.rgb[0];
    let film: Vec<Colour> = over_the_bracket
        .iter()
        .filter_map(|shape| if let Drawn::Patch(_, colour) = shape { Some(*colour) } else { None })
        .filter(is_surface)
        .collect();
    assert!(film.len() > 100, "{}", film.len());
    assert!(film.iter().all(|colour| colour.opacity() < 0.2));
}

#[test]
fn the_close_up_opens_as_a_solid_with_a_title() {
    let study = lesson("wells");
    for position in [Position::end_of(0), Position::end_of(3)] {
        let figure = figure(&study, position, in_view(ViewKind::Reduction));
        let pane = figure.panes.iter().find(|pane| pane.kind == PaneKind::Solid).unwrap().rect;
        assert!(texts(&figure).any(|text| text.at.y < pane.min.y && text.at.x < pane.max.x && text.text.len() > 20));

        // From straight above, a tetrahedron's sides would be hidden behind its top.
        let mut shades: Vec<[u8; 3]> = Vec::new();
        for shape in &figure.shapes {
            if let Drawn::Patch(corners, colour) = shape
                && pane.contains(corners[0])
                && !shades.contains(&colour.rgb)
            {
                shades.push(colour.rgb);
            }
        }
        assert!(shades.len() >= 3, "{position:?}");
    }
}

#[test]
fn a_well_lettered_m_is_not_the_lipschitz_constant() {
    let is_explained =
        |text: &str| terms::find(text, Sense::Minimise).iter().any(|term| &text[term.span.clone()] == "M");
    assert!(is_explained("No well is steeper than M."));
    assert!(!is_explained("Well M is ruled out: at M, f is at least 3."));
    assert!(!is_explained("Wells K, M and N are ruled out."));
}

#[test]
fn a_section_is_scaled_to_the_valley_and_not_to_its_walls() {
    let study = with_local_bounds("100(y - x^2)^2 + (1 - x)^2", "-5:5,-5:5");
    let along_y_1 = Some([DVec2::new(-1.0, 1.0), DVec2::new(1.0, 1.0)]);
    let figure = figure(&study, Position::end_of(1), View { section: along_y_1, ..in_view(ViewKind::Section) });
    let plot = figure.panes[0].rect;
    let ticks = texts(&figure)
        .filter(|text| text.at.x < plot.min.x - 5.0 && text.at.y < plot.max.y)
        .flat_map(|text| numbers_in(&text.text));
    // The ridge between the two crossings of the valley is 101 high, and the walls 57,600.
    assert!((100.0..1_000.0).contains(&ticks.fold(0.0, f64::max)));
}

#[test]
fn a_ring_of_equal_minima_is_one_well_on_any_box_and_is_drawn_as_a_curve() {
    let drop_wave = "-(1+cos(12 sqrt(x^2+y^2)))/(0.5(x^2+y^2)+2)";
    for ranges in ["-2:2,-2:2", "-0.9:0.9,-0.9:0.9", "-0.7:1.3,-1.9:0.8", "0.2:1.2,-0.3:0.9", "-3:3,-0.3:0.3"] {
        let study = with_local_bounds(drop_wave, ranges);
        let wells = &study.minima.as_ref().unwrap().found;
        // The rings are a little inside the radii at which the cosine is 1.
        let ring_of = |x: &[f64]| x[0].hypot(x[1]) * 12.0 / std::f64::consts::TAU;
        for ring in [1.0, 2.0].into_iter().take(if ranges.starts_with("-0.9") { 1 } else { 2 }) {
            let on_it: Vec<_> = wells.iter().filter(|well| (ring_of(&well.at.x) - ring).abs() < 0.05).collect();
            assert_eq!(on_it.len(), 1, "ring {ring} on {ranges}");
            let floor = on_it[0].floor.as_ref().unwrap();
            assert!(floor.is_curve() && floor.points.iter().all(|x| (ring_of(x) - ring).abs() < 0.05));
        }
    }

    let study = with_local_bounds("(x^2 + y^2 - 1)^2", "-2:2,-2:2");
    let figure = figure(&study, Position::default(), in_view(ViewKind::Map));
    let PaneKind::Flat(viewport) = figure.panes[0].kind else { panic!("not a map") };
    let is_on_circle = |ends: &[Vec2; 2]| ends.iter().all(|end| (viewport.data_at(*end).length() - 1.0).abs() < 0.01);
    let length = |shape: &Drawn| match shape {
        Drawn::Segment(ends, _) if is_on_circle(ends) => viewport.data_at(ends[0]).distance(viewport.data_at(ends[1])),
        _ => 0.0,
    };
    assert_close(&[figure.shapes.iter().map(length).sum()], &[std::f64::consts::TAU], 0.3);
}

#[test]
fn the_flat_bottom_of_a_valley_is_no_curve_of_minima() {
    for function in ["x^20 + y^2", "|y| + exp(-1/(x^2 + 0.03))"] {
        let study = with_local_bounds(function, "-1:1.3,-1:1");
        assert!(study.minima.unwrap().found.iter().all(|well| well.floor.is_none()), "{function}");
    }
}

#[test]
fn a_maximum_is_never_spoken_of_as_a_minimum() {
    for (function, ranges) in [("sin 3x - x^2/4", "-3:3"), ("sin 2x + cos 3y - (x^2 + y^2)/5", "-3:3,-3:3")] {
        for acceleration in [Acceleration::Auto, Acceleration::On] {
            let problem = Problem { sense: Sense::Maximise, acceleration, polish: true, ..on_box(function, ranges) };
            let study = with_minima(&problem);
            for size in StepSize::all() {
                for position in steps(&study, size).take(60).chain([Position::END]) {
                    let Caption { heading, text, .. } = caption(&study, position, size);
                    let said = format!("{heading} {text}").to_lowercase();
                    let mut words = said.split(|c: char| !c.is_alphabetic());
                    let is_wrong = |word: &str| ["minimum", "minima", "well", "wells", "deepest"].contains(&word);
                    assert!(!words.any(is_wrong), "{said}");
                }
            }
        }
    }
}
