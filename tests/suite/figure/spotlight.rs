//! The spotlight, the section, the wells and the camera, against the definitions.

use glam::{DVec2, Vec2};
use multibisect::Acceleration;
use multibisect::internals::*;

use super::{figure, lesson, steps};
use crate::support::*;

fn moment(study: &Study, position: Position, step: StepSize) -> Moment {
    Moment::new(study, position, [0, 1], step)
}

fn is_inside(polygon: &[Vec2], at: Vec2) -> bool {
    (0..polygon.len()).all(|k| (polygon[(k + 1) % polygon.len()] - polygon[k]).perp_dot(at - polygon[k]) >= 0.0)
}

#[test]
fn the_map_is_in_colour_exactly_where_a_top_covers_the_domain() {
    for (name, i) in [("wells", 3), ("many-wells", 4), ("disc", 3), ("three-variables", 3)] {
        let study = lesson(name);
        let view = View { layers: Layers::default().without(&[Layer::Overview]), ..View::default() };
        let figure = figure(&study, Position::end_of(i), view);
        let PaneKind::Flat(viewport) = figure.panes[0].kind else { panic!("not a map") };
        let mut grounds = figure
            .shapes
            .iter()
            .filter_map(|shape| if let Drawn::Ground(ground) = shape { Some(ground) } else { None });
        let lit = grounds.next_back().unwrap();
        let goes_now = study.minima.as_ref().unwrap().found.iter().find(|well| well.eliminated_at == Some(i));
        let topic = goes_now.map_or(study.record.best(i).x, |well| well.at.x);
        let (mut wrong, mut covered) = (0, 0);
        for index in 0..2_500 {
            let share = DVec2::new(f64::from(index % 50), f64::from(index / 50)) / 25.0 - 0.98;
            let at = viewport.camera.centre + share * viewport.camera.half;
            let x = Point::from_fn(study.n(), |axis| if axis < 2 { at[axis] } else { topic[axis] });
            let is_lit = lit.windows.iter().any(|window| is_inside(window, viewport.place(at).as_vec2()));
            let is_covered = bracket_covers(&study.record, i, &x);
            // The slice of a solid domain is drawn within the domain's shadow.
            if study.record.domain.contains(x) || study.n() == 2 {
                covered += usize::from(is_covered && study.record.domain.contains(x));
                wrong += usize::from(is_lit != (is_covered && study.record.domain.contains(x)));
            }
        }
        assert!(covered > 150 && wrong <= 5, "{name}: {wrong} wrong, {covered} covered");
    }
}

#[test]
fn the_opening_lesson_loses_its_wells_one_by_one_in_the_papers_own_steps() {
    let study = lesson("wells");
    let mut losses: Vec<usize> = study.minima.as_ref().unwrap().losses().collect();
    losses.sort_unstable();
    assert!(study.record.domain.is_standard() && study.is_guaranteed() && study.record.first_accelerated().is_none());
    assert!(losses.len() >= 5 && losses[0] <= 2 && losses.windows(2).all(|pair| pair[1] == pair[0] + 1), "{losses:?}");
    assert!(study.record.iterations.iter().all(|row| row.kept < 100));
}

#[test]
fn floors_only_rise() {
    for name in ["wells", "many-wells", "first-curve", "tiles", "disc", "mladineo", "midpoint-rule", "three-variables"]
    {
        let study = lesson(name);
        for size in StepSize::all() {
            for position in steps(&study, size).take(150) {
                let scene = moment(&study, position, size).scene;
                for well in &scene.wells {
                    match (well.had, well.room) {
                        (Room::DownTo(was), Room::DownTo(is)) => {
                            assert!(was <= is + 1e-9 && is <= well.at.f + 1e-9, "{name} {position:?}")
                        }
                        (Room::None, room) => assert_eq!(room, Room::None, "{name} {position:?}"),
                        _ => {}
                    }
                }
            }
        }
    }
}

#[test]
fn the_camera_is_still_until_the_last_well_goes_and_then_jumps_seldom() {
    for name in ["wells", "many-wells", "first-curve", "wood-example-2"] {
        let study = lesson(name);
        let last_loss = study.minima.as_ref().unwrap().losses().max().unwrap();
        let cameras: Vec<(Position, Camera)> = steps(&study, StepSize::Stage)
            .map(|at| (at, moment(&study, at, StepSize::Stage).camera(&View::default())))
            .collect();
        for pair in cameras.windows(2).filter(|pair| pair[0].1 != pair[1].1) {
            assert!(
                pair[1].0.iteration > last_loss && pair[0].1.half.x > 2.0 * pair[1].1.half.x,
                "{name} at {:?}",
                pair[1].0
            );
        }
        assert!(cameras[0].1 != cameras[cameras.len() - 1].1, "{name}");
        for (position, camera) in cameras.iter().filter(|(at, _)| at.iteration > last_loss && at.is_complete()) {
            assert!(
                study.record.system(position.iteration).all(|id| camera.range(0).contains(study.record.apex(id).x[0]))
            );
        }
    }
}

#[test]
fn at_deep_zoom_labels_take_an_offset_and_keep_their_size() {
    let problem = Problem {
        eps: Some(1e-10),
        acceleration: Acceleration::On,
        ..on_box("(x-1.234)^2 + (y+7.5)^2 - 1000", "-9:9,-9:9")
    };
    let figure = figure(
        &with_minima(&problem),
        Position::END,
        View { layers: Layers::default().without(&[Layer::Caption]), ..View::default() },
    );
    let texts: Vec<_> = figure
        .shapes
        .iter()
        .filter_map(|shape| if let Drawn::Text(text) = shape { Some(text) } else { None })
        .collect();
    assert!(texts.iter().all(|text| text.size >= 12.0));
    for offset in ["x − 1.23", "y + 7.", "f + "] {
        assert!(texts.iter().any(|text| text.text.starts_with(offset)), "{offset}");
    }
}

#[test]
fn the_colour_bar_reaches_down_to_a_negative_minimum() {
    let figure = figure(
        &with_minima(&on_box("x^2 + y^2 - 3exp(-50(x^2+y^2))", "-5:5,-5:5")),
        Position::default(),
        View::default(),
    );
    let right_of_the_map = |at: Vec2| at.x > figure.panes[0].rect.max.x;
    assert!(
        figure
            .shapes
            .iter()
            .any(|shape| matches!(shape, Drawn::Text(text) if text.text == "−3" && right_of_the_map(text.at)))
    );
}
