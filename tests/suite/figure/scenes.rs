//! Scenes, captions and the geometry of figures.

use glam::{DVec2, DVec3};
use multibisect::Method;
use multibisect::internals::face::{Corner, Face};
use multibisect::internals::*;
use proptest::prelude::*;

use super::{figure, lesson, steps};
use crate::support::*;

#[test]
fn the_scenes_of_example_2_hold_table_4s_counts() {
    let study = lesson("wood-example-2");
    for (i, row) in data("table4.json", "rows").iter().enumerate().skip(1) {
        let [reduced, eliminated] = [Stage::Reduced, Stage::Eliminated]
            .map(|stage| Moment::new(&study, Position::new(i, stage), [0, 1], StepSize::Iteration).scene);
        let (r, e) = (number(&row["reduced"]) as usize, number(&row["kept"]) as usize);
        assert_eq!(
            [reduced.count(Role::Kept), eliminated.count(Role::Kept), eliminated.count(Role::Gone(Fate::AboveBest))],
            [r, e, r - e]
        );
    }
}

#[test]
fn every_step_of_every_lesson_can_be_undone_and_explains_itself() {
    for builtin in builtin::all() {
        let study = with_minima(&builtin.lesson.problem);
        for size in StepSize::all() {
            let positions: Vec<Position> = steps(&study, size).take(120).collect();
            assert!(
                positions.windows(2).all(|pair| pair[1].previous(size, &study.record) == pair[0]),
                "{}",
                builtin.name
            );
            for position in positions {
                let Caption { text, source, .. } =
                    Caption::new(&study, &Moment::new(&study, position, [0, 1], size), Layers::default());
                let is_plain =
                    text.matches(". ").count() <= 1 && text.chars().count() <= 220 && !text.contains("Definition");
                assert!(
                    is_plain && !source.is_empty() && !text.contains("NaN") && !text.contains("inf"),
                    "{} at {position:?}: {text}",
                    builtin.name
                );
                // That algorithm reduces every simplex.
                let takes_only_some = [Method::Deepest, Method::Basso].contains(&study.method());
                assert!(!(takes_only_some && source == "Algorithm 3.1"), "{} at {position:?}", builtin.name);
                let claims = ["the minimum is in", "cannot enter"].iter().any(|claim| text.contains(claim));
                assert!(!claims || study.lipschitz.valid || text.contains("if M holds"), "{}: {text}", builtin.name);
            }
        }
    }
}

fn curve_segments(figure: &Figure) -> Vec<[DVec2; 2]> {
    let PaneKind::Flat(viewport) = figure.panes[0].kind else { panic!("not a flat view") };
    let lines = figure.shapes.iter().filter_map(|shape| match shape {
        Drawn::Line(points, stroke) if stroke.width > 1.7 => Some(points),
        _ => None,
    });
    lines.flat_map(|points| points.windows(2).map(|pair| [pair[0], pair[1]].map(|at| viewport.data_at(at)))).collect()
}

#[test]
fn no_line_crosses_a_pole_or_a_jump() {
    for (function, at) in [("1/(x-0.31)", 0.31), ("tan x", std::f64::consts::FRAC_PI_2), ("floor(x)", 1.0)] {
        let segments =
            curve_segments(&figure(&study(&on_box(function, "0.1:1.9")), Position::default(), View::default()));
        assert!(segments.iter().any(|[from, _]| from.x < at) && segments.iter().any(|[from, _]| from.x > at));
        assert!(segments.iter().all(|[from, to]| from.x > at - 1e-5 || to.x < at + 1e-5), "{function}");
    }
}

#[test]
fn only_the_undefined_part_is_hatched() {
    for ranges in ["-1:1", "-1:1,-1:1"] {
        let figure =
            figure(&Study::unsolved(&on_box("sqrt(x)", ranges)).unwrap(), Position::default(), View::default());
        let PaneKind::Flat(viewport) = figure.panes[0].kind else { panic!("not a flat view") };
        let is_hatch = |stroke: &Stroke| *stroke == Stroke::solid(1.0, Palette::of(Theme::Light).faint.faded(0.7));
        let ends: Vec<f64> = figure
            .shapes
            .iter()
            .filter_map(
                |shape| if let Drawn::Segment(ends, stroke) = shape { is_hatch(stroke).then_some(ends) } else { None },
            )
            .flatten()
            .map(|end| viewport.data_at(*end).x)
            .collect();
        assert!(ends.len() > 20 && ends.iter().all(|x| (-1.01..0.01).contains(x)));
    }
}

#[test]
fn compared_runs_are_in_step_by_evaluations() {
    let study = lesson("compare-methods");
    for position in steps(&study, StepSize::Iteration).take(8) {
        let rival = Moment::new(&study, position, [0, 1], StepSize::Iteration).rival.unwrap();
        assert_eq!(
            rival.scene.position.evaluations(&study.second_run().unwrap().record),
            position.evaluations(&study.record)
        );
    }
}

#[test]
fn the_sawtooth_is_the_highest_of_the_cones() {
    let study = lesson("piyavskii-shubert");
    let scene = Moment::new(&study, Position::end_of(20), [0, 1], StepSize::Iteration).scene;
    assert_eq!(scene.envelope.len(), 2 * 22 - 1);
    for point in &scene.envelope {
        let highest = scene
            .dots
            .iter()
            .map(|dot| dot.sample.f - study.lipschitz.value * (point.x - dot.sample.x[0]).abs())
            .fold(f64::MIN, f64::max);
        assert_close(&[point.y], &[highest], 1e-9);
    }
}

/// How near the eye a face is over a point of the screen, looking down the z axis.
fn nearness(face: &Face, at: DVec2) -> Option<f64> {
    let corners: Vec<DVec3> = face.corners.iter().map(|corner| corner.at).collect();
    let turns: Vec<f64> = (0..corners.len())
        .map(|k| (corners[(k + 1) % corners.len()] - corners[k]).truncate().perp_dot(at - corners[k].truncate()))
        .collect();
    let is_inside = turns.iter().all(|turn| *turn >= 0.0) || turns.iter().all(|turn| *turn <= 0.0);
    is_inside.then(|| corners[0].z - face.normal.truncate().dot(at - corners[0].truncate()) / face.normal.z)
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn the_last_face_painted_is_the_nearest_even_where_faces_cross(triangles in prop::collection::vec(prop::array::uniform3(prop::array::uniform3(-1.0..1.0)), 14)) {
        let face = |corners: &[[f64; 3]; 3]| {
            let [a, b, c] = corners.map(DVec3::from);
            let fill = Colour::hex(0);
            Face { corners: [a, b, c].map(|at| Corner { at, has_edge: true }).to_vec(), normal: (b - a).cross(c - a).normalize(), fill, edge: Stroke::solid(1.0, fill) }
        };
        let faces: Vec<Face> = triangles.iter().map(face).collect();
        let painted = face::in_exact_order(faces.clone(), DVec3::Z).concat();
        for at in (0..400).map(|index| DVec2::new(f64::from(index % 20), f64::from(index / 20)) / 10.0 - 0.95) {
            let nearest = faces.iter().filter_map(|face| nearness(face, at)).reduce(f64::max);
            let on_top = painted.iter().rev().find_map(|face| nearness(face, at));
            prop_assert!((nearest.unwrap_or(9.0) - on_top.unwrap_or(9.0)).abs() < 1e-5);
        }
    }
}
