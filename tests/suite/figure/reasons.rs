//! Why each well goes, and the labels that say so.

use glam::Vec2;
use multibisect::Acceleration;
use multibisect::internals::*;

use super::lesson;
use crate::support::*;

fn asked(study: &Study, position: Position, query: Option<Query>) -> Moment {
    Moment::asked(study, position, [0, 1], StepSize::Iteration, query)
}

fn words(figure: &Figure) -> String {
    let texts =
        figure.shapes.iter().filter_map(|shape| if let Drawn::Text(text) = shape { Some(&*text.text) } else { None });
    texts.collect::<Vec<&str>>().join(" ")
}

fn studies() -> Vec<Study> {
    let names =
        "wells many-wells first-curve tiles disc mladineo midpoint-rule three-variables lagrange region-in-pieces";
    let typed = [
        ("sin 2x sin 2y + (x^2 + y^2)/20 + x/9", "-5:5"),
        ("maximise x sin 5x", "0:9"),
        ("sin 3x + sin 3y + sin 3z + x^2 + y^2 + z^2", "-2:2"),
    ];
    let accelerated =
        typed.map(|(text, ranges)| with_minima(&Problem { acceleration: Acceleration::On, ..posed(text, ranges) }));
    names.split(' ').map(lesson).chain(accelerated).collect()
}

#[test]
fn every_well_that_goes_has_a_true_bound_that_passed_the_best_value() {
    let mut reasons = std::collections::BTreeSet::new();
    for study in studies() {
        let name = study.problem.goal.text();
        for well in &study.minima.as_ref().unwrap().found {
            let loss = Loss::of(&study, well);
            assert_eq!(loss.as_ref().map(|loss| loss.position.iteration), well.eliminated_at, "{name}");
            let Some(loss) = loss else { continue };
            assert!(loss.best.f < loss.floor && loss.floor <= well.at.f, "{name}: {loss:?}");
            assert!(loss.best.f >= study.record.iterations[loss.position.iteration].top, "{name}: {loss:?}");
            if let Reason::Cone(tip) = loss.reason {
                // A flat-sided cone lies inside the round one of the same slope.
                assert!(loss.floor <= tip.f - study.lipschitz.value * tip.x.distance(&well.at.x) + 1e-9, "{name}");
            }
            reasons.insert(loss.reason.name());
        }
    }
    assert_eq!(Vec::from_iter(reasons), ["best-value", "cone", "constraint", "local-bound"]);
}

#[test]
fn next_well_comes_to_each_lost_well_once_and_in_order() {
    for study in studies() {
        let next = |(position, rank): &(Position, usize)| {
            next_loss(&study, &asked(&study, *position, Some(Query::Well(*rank))).scene)
        };
        let first = next_loss(&study, &asked(&study, Position::default(), None).scene);
        let visits: Vec<(Position, usize)> = std::iter::successors(first, next).take(1_000).collect();
        assert!(visits.is_sorted_by_key(|(position, _)| position.time()));
        let mut ranks: Vec<usize> = visits.iter().map(|(_, rank)| *rank).collect();
        ranks.sort_unstable();
        let wells = study.minima.as_ref().unwrap().found.iter().enumerate();
        let lost: Vec<usize> = wells.filter(|(_, well)| well.eliminated_at.is_some()).map(|(rank, _)| rank).collect();
        assert_eq!(ranks, lost, "{}", study.problem.goal.text());
        for (position, rank) in visits.into_iter().take(4) {
            let moment = asked(&study, position, Some(Query::Well(rank)));
            let news: Vec<usize> =
                moment.scene.wells.iter().filter(|well| well.goes_now()).map(|well| well.rank).collect();
            assert_eq!(news, [rank]);
            let page = Page::still(&study, &moment, View::default(), Theme::Light);
            let figure = page.draw(Vec2::new(900.0, 600.0), &mut Immediate::default());
            assert!(words(&figure).contains(&format!("{} goes: ", number::letter(rank))));
        }
    }
}

#[test]
fn a_question_on_a_slide_is_answered_by_the_next_press_and_is_saved() {
    let text = "format = 3\n[[slide]]\nlesson = \"wells\"\nsteps = 0\nposition = { iteration = 0, well = \"next\" }";
    let Ok(Document::Lecture(lecture)) = Document::from_toml(text) else { panic!("it is not read") };
    assert_eq!(Document::from_toml(&lecture.to_toml()), Ok(Document::Lecture(lecture.clone())));
    let study = lesson("wells");
    let [question, answer] = lecture.slides[0].presses(&study)[..] else { panic!("there are not two presses") };
    let (Some(Query::NextWell), Some(Query::Well(rank))) = (question.query, answer.query) else { panic!("{answer:?}") };
    let minima = study.minima.as_ref().unwrap();
    assert_eq!(minima.found[rank].eliminated_at, minima.losses().filter(|i| *i > 0).min());
}

#[test]
fn labels_keep_clear_of_each_other_and_of_what_they_point_at_in_any_size() {
    for slide in ["start-here", "why"]
        .map(|name| lectures::all().iter().find(|one| one.name == name).unwrap())
        .iter()
        .flat_map(|one| &one.lecture.slides)
    {
        let (lesson, study) = (&slide.lesson, with_minima(&slide.lesson.problem));
        let moment = Moment::asked(&study, slide.positions(&study)[0], [0, 1], lesson.step, lesson.query);
        for size in [Vec2::new(1200.0, 620.0), Vec2::new(640.0, 480.0), Vec2::new(380.0, 620.0)] {
            let page = Page { callouts: &lesson.callouts, ..Page::still(&study, &moment, lesson.view, Theme::Light) };
            let labels = page.draw(size, &mut Immediate::default()).labels;
            assert_eq!(labels.len(), lesson.callouts.len(), "{}", lesson.title);
            for (label, other) in labels.iter().flat_map(|label| labels.iter().map(move |other| (label, other))) {
                assert!(label.index == other.index || !label.plate.meets(&other.plate), "{} at {size}", lesson.title);
                assert!(other.target.is_none_or(|target| !label.plate.contains(target)), "{} at {size}", lesson.title);
                assert!(label.target.is_some() || size.x < 1000.0, "{}", lesson.title);
            }
        }
    }
}

#[test]
fn the_landscape_is_cool_and_darkens_in_even_steps() {
    // CIE lightness, of sRGB.
    let lightness = |colour: Colour| {
        let linear = colour.rgb.map(|part| ((f64::from(part) / 255.0 + 0.055) / 1.055).powf(2.4));
        116.0 * (0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]).cbrt() - 16.0
    };
    for theme in [Theme::Light, Theme::Dark] {
        let colours: Vec<Colour> = (0..=10u8).map(|step| Palette::of(theme).lit.at(f32::from(step) / 10.0)).collect();
        assert!(colours.iter().all(|Colour { rgb: [red, green, blue], .. }| red < green && red < blue));
        let falls = Interval::spanning(colours.windows(2).map(|pair| lightness(pair[0]) - lightness(pair[1])));
        assert!(falls.lo > 2.0 && falls.hi < 1.35 * falls.lo, "{falls:?}");
    }
}

#[test]
fn everyday_words_are_not_terms() {
    let found = |text: &str| -> Vec<String> {
        terms::find(text, Sense::Minimise).into_iter().map(|term| text[term.span].to_owned()).collect()
    };
    for text in [
        "at the top of the screen",
        "the field at the top.",
        "this works well",
        "as well",
        "do your best",
        "it is bound to",
    ] {
        assert_eq!(found(text), [""; 0], "{text}");
    }
    assert_eq!(
        found("The top of a simplex, its top, the best value, a local bound and this well"),
        ["top", "simplex", "top", "best", "bound", "well"]
    );
}

#[test]
fn ruled_out_ground_differs_from_the_bracket_to_red_green_blind_eyes() {
    // Protanopia and deuteranopia in linear RGB: Machado, Oliveira and Fernandes (2009), severity 1.
    let eyes = [
        [[0.152286, 1.052583, -0.204868], [0.114503, 0.786281, 0.099216], [-0.003882, -0.048116, 1.051998]],
        [[0.367322, 0.860646, -0.227968], [0.280085, 0.672501, 0.047413], [-0.011820, 0.042940, 0.968881]],
    ];
    let to_xyz = [[0.4339, 0.3762, 0.1899], [0.2126, 0.7152, 0.0722], [0.0177, 0.1095, 0.8728]];
    let times = |rows: [[f64; 3]; 3], v: [f64; 3]| rows.map(|row| (0..3).map(|k| row[k] * v[k]).sum::<f64>());
    let lab = |colour: Colour, eye| {
        let linear = colour.rgb.map(|part| ((f64::from(part) / 255.0 + 0.055) / 1.055).powf(2.4));
        let [x, y, z] = times(to_xyz, times(eye, linear)).map(f64::cbrt);
        glam::DVec3::new(116.0 * y, 500.0 * (x - y), 200.0 * (y - z))
    };
    for (palette, eye) in [Theme::Light, Theme::Dark].map(Palette::of).into_iter().flat_map(|p| eyes.map(|e| (p, e))) {
        for tint in [palette.ruled_out, palette.just_cut, palette.just_eliminated] {
            for height in [0.0, 0.25, 0.5, 0.75, 1.0] {
                let apart = lab(palette.lit.at(height), eye).distance(lab(palette.dim.at(height).tinted(tint), eye));
                assert!(apart > 10.0, "{tint:?} at {height}: {apart}");
            }
        }
    }
}

#[test]
fn a_ball_is_never_hidden_by_a_magnifier() {
    let rival = Rival { method: Some(Contender::Downhill), slope: None, start: None };
    let problem = posed("sin 2x sin 2y + (x^2 + y^2)/20 + x/9", "-4:4");
    let study = with_minima(&Problem { acceleration: Acceleration::On, rival: Some(rival), ..problem });
    let moment = asked(&study, Position::END, None);
    let page = Page::still(&study, &moment, View::default(), Theme::Light);
    let figure = page.draw(Vec2::new(1280.0, 600.0), &mut Immediate::default());
    assert_eq!(words(&figure).matches("× ").count(), 1, "only the run's own picture has one");
}

#[test]
fn the_three_first_faces_are_drawn_round_the_hexagon() {
    let lecture = &lectures::all().iter().find(|one| one.name == "why").unwrap().lecture;
    let has_faces =
        |lesson: &&Lesson| lesson.callouts.iter().any(|label| label.at == callout::Anchor::parse("faces").unwrap());
    let lesson = lecture.slides.iter().map(|slide| &slide.lesson).find(has_faces).unwrap();
    let study = with_minima(&lesson.problem);
    let moment = asked(&study, lesson.position.unwrap(), None);
    let page = Page { callouts: &lesson.callouts, ..Page::still(&study, &moment, lesson.view, Theme::Light) };
    let figure = page.draw(Vec2::new(1280.0, 600.0), &mut Immediate::default());
    let PaneKind::Flat(map) = figure.panes[0].kind else { panic!("no map") };
    let fans: Vec<&Vec<Vec2>> = (figure.shapes.iter())
        .filter_map(|shape| if let Drawn::Polygon(corners, _) = shape { Some(corners) } else { None })
        .filter(|corners| corners.len() > 20)
        .collect();
    assert_eq!(fans.len(), 3);
    // Definition 6.1: a place is in the standard domain just if all three cover it.
    let covers = |fan: &[Vec2], at: Vec2| {
        let sides = || (0..fan.len()).map(|k| (fan[(k + 1) % fan.len()] - fan[k]).perp_dot(at - fan[k]));
        sides().all(|side| side > 0.0) || sides().all(|side| side < 0.0)
    };
    for x in (0..400).map(|k| Point::new(&[f64::from(k % 20) * 0.37 - 3.5, f64::from(k / 20) * 0.37 - 3.53])) {
        let at = map.place(glam::DVec2::from_slice(&x)).as_vec2();
        assert_eq!(fans.iter().all(|fan| covers(fan, at)), study.record.domain.contains(x), "{x:?}");
    }
}
