//! One reduction, close up (n = 2). Stepping by simplex shows the tetrahedron and the evaluation above
//! its apex; the whole cone; the pieces drawn apart; and then those put back and seen from above.

use glam::{DVec2, DVec3, Vec2};

use super::face::{Corner, Face, in_exact_order};
use super::space::Space;
use super::tetrahedra::shaded;
use crate::base::{Interval, Sample, number};
use crate::figure::Vocabulary;
use crate::figure::draw::{Align, Colour, Look, Marker, Pane, PaneKind, Pen, Rect, Shape, Stroke};
use crate::figure::layers::{Frame, callouts};
use crate::lesson::{Layer, Orbit};
use crate::record::{SimplexId, Stage, StepSize};

/// How far the pieces are drawn apart, as a share of their distance from the middle.
const SPREAD: f64 = 0.75;

/// The least of a simplex's height that is drawn, however much a local bound trims off.
const THINNEST: f64 = 0.03;
/// Each piece is raised by this share of the height, or tops that overlap would fight over one plane.
const HAIR: f64 = 1e-4;

/// The apex, then the corners of the top. A cone is the same shape, the other way up.
type Tetrahedron = [DVec3; 4];

fn tetrahedron(frame: &Frame<'_>, apex: Sample, level: f64) -> Tetrahedron {
    let (cone, at) = (&frame.study.record.cone, frame.scene.along_axes(&apex.x).with_z(apex.f));
    std::array::from_fn(|k| match k.checked_sub(1) {
        None => at,
        Some(k) => at + (level - apex.f) * (frame.scene.along_axes(&cone.directions[k]) / cone.slope).with_z(1.0),
    })
}

/// The simplex in hand, or else one that this iteration cut into the most pieces, and the evaluation above it.
fn subject(frame: &Frame<'_>) -> Option<(SimplexId, Sample)> {
    let (record, position) = (&frame.study.record, frame.scene.position);
    let row = record.iterations.get(position.iteration.max(1))?;
    let made = if position.iteration == 0 { row.evaluations.start + 1 } else { position.evaluations(record) };
    let mut cuts = (row.evaluations.start..made.min(row.evaluations.end))
        .filter(|index| record.probes[*index].target != SimplexId::NONE);
    let pieces = |index: &usize| record.life(record.probes[*index].target).child_count;
    let evaluation = if frame.scene.step == StepSize::Simplex { cuts.next_back() } else { cuts.max_by_key(pieces) }?;
    Some((record.probes[evaluation].target, record.tip(evaluation)))
}

/// How far each part of the story has got, from 0 to 1.
struct Phase {
    has_evaluation: bool,
    cone: f64,
    is_cut: bool,
    spread: f64,
    turn: f64,
}

impl Phase {
    fn of(frame: &Frame<'_>) -> Self {
        let (whole, t) =
            (Self { has_evaluation: true, cone: 0.0, is_cut: false, spread: 0.0, turn: 0.0 }, frame.progress);
        match frame.scene.position.stage {
            _ if frame.is_close_up => Self { cone: 1.0, is_cut: true, spread: 1.0, ..whole },
            _ if frame.scene.position.iteration == 0 => Self { has_evaluation: false, ..whole },
            Stage::Evaluate(_) => whole,
            Stage::DropCone(_) => Self { cone: t, ..whole },
            Stage::Keep(_) => Self { cone: 1.0, is_cut: true, spread: t, ..whole },
            // The view from above makes sense only straight after the pieces have been seen.
            Stage::Reduced if frame.scene.step == StepSize::Simplex => {
                Self { is_cut: true, spread: (1.0 - 2.5 * t).max(0.0), turn: ((t - 0.4) / 0.6).max(0.0), ..whole }
            }
            _ => Self { cone: 1.0, is_cut: true, spread: t, ..whole },
        }
    }
}

/// What the close-up shows, and a remark on how.
pub fn title(frame: &Frame<'_>) -> [String; 2] {
    let Some((id, _)) = subject(frame) else { return ["Close-up".to_owned(), String::new()] };
    let (record, phase) = (&frame.study.record, Phase::of(&Frame { progress: 1.0, ..*frame }));
    let pieces = number::counted(record.life(id).child_count.into(), "piece");
    let Vocabulary { above, under, .. } = frame.words();
    let name = match phase {
        Phase { has_evaluation: false, .. } => "The first simplex to be cut".to_owned(),
        Phase { is_cut: false, cone: 0.0, .. } => format!("One simplex, and the evaluation {above} its apex"),
        Phase { is_cut: false, .. } => format!("The cone {under} the evaluation"),
        Phase { turn: 0.0, .. } => format!("One reduction: the cone leaves {pieces}, drawn apart"),
        _ => format!("The {pieces} put back, from {above}"),
    };
    let is_trimmed = frame.scene.trim_before_its_end(frame.study, id) > record.apex_height(id);
    [name, if is_trimmed { format!("Dashed: {under} the local bound") } else { String::new() }]
}

pub fn draw(pen: &mut Pen<'_>, frame: &Frame<'_>, rect: Rect) {
    let (record, palette, phase) = (&frame.study.record, pen.palette, Phase::of(frame));
    pen.figure.panes.push(Pane { rect, kind: PaneKind::Solid, is_rival: frame.is_rival });
    let in_hand = if frame.is_close_up {
        frame.scene.before.first().zip(frame.scene.focus).map(|(piece, [_, tip])| (piece.id, tip))
    } else {
        subject(frame)
    };
    let Some((id, tip)) = in_hand else {
        return pen.small(rect.centre(), Align::Centre, "No simplex is reduced here.");
    };
    let (apex, level) =
        (record.apex(id), record.iterations[record.iteration_at(record.life(id).gone).saturating_sub(1)].top);
    let whole = tetrahedron(frame, apex, level);
    let cone = tetrahedron(frame, tip, apex.f);
    let apart = |child: SimplexId| {
        let piece = tetrahedron(frame, record.apex(child), level.min(tip.f).max(record.apex_height(child)));
        piece.map(|corner| corner + phase.spread * SPREAD * (piece[0] - whole[0]).with_z(0.0))
    };
    let pieces: Vec<Tetrahedron> =
        if phase.is_cut { record.life(id).children().map(apart).collect() } else { Vec::new() };

    // The same scale for every phase, so that only the step moves.
    let reach = whole[1].truncate().distance(whole[0].truncate()).max(f64::MIN_POSITIVE);
    let ranges = [
        Interval::around(whole[0].x, reach),
        Interval::around(whole[0].y, reach),
        Interval::around(apex.f, (level - apex.f).max(f64::MIN_POSITIVE)),
    ];
    let usual = frame.view.orbit;
    let orbit = Orbit {
        azimuth: (usual.azimuth + 28.0) * (1.0 - phase.turn),
        elevation: usual.elevation + phase.turn * (90.0 - usual.elevation),
        ..usual
    };
    let space = Space::new(ranges, 1.15, orbit, rect, frame.sense());
    let roomy =
        whole.map(|corner| whole[0] + (corner - whole[0]) * DVec2::splat(1.0 + 0.4 * (1.0 - phase.turn)).extend(1.0));
    let framed: Vec<DVec3> = roomy
        .into_iter()
        .chain(cone.map(|corner| corner.lerp(whole[0], phase.turn)))
        .map(|corner| space.point(corner))
        .collect();
    let space = space.fitted(framed.into_iter(), usual.zoom);

    let trim = frame.scene.trim_before_its_end(frame.study, id).min(level - THINNEST * (level - apex.f));
    let solid = |corners: Tetrahedron, look: Look, opacity: f32| {
        let mut sides = faces(&space, corners, look, opacity, 2.0);
        let share = (trim - corners[0].z) / (corners[1].z - corners[0].z);
        if (0.0..1.0).contains(&share) {
            let (z, up) = (space.point(corners[0].with_z(trim)).z, space.vector(DVec3::Z).z.signum());
            let base = faces(&space, corners.map(|corner| corners[0].lerp(corner, share)), look, opacity, 2.0);
            sides = sides.into_iter().filter_map(|face| face.beyond(z, up)).chain(base.into_iter().take(1)).collect();
        }
        sides
    };
    let mut sides: Vec<Face> = Vec::new();
    if !phase.is_cut {
        sides.extend(solid(whole, palette.kept, if phase.cone > 0.0 { 0.9 } else { 0.7 }));
    }
    for (index, piece) in pieces.iter().enumerate() {
        let look = Look { fill: palette.kept.fill.mixed(palette.paper, 0.2 * index as f32), ..palette.kept };
        let raised = piece.map(|corner| corner.with_z(corner.z + HAIR * index as f64 * (level - apex.f)));
        sides.extend(solid(raised, look, 1.0));
    }
    if phase.cone > 0.0 {
        // Any more violet over the amber would make both brown.
        let opacity = if phase.is_cut { 0.06 } else { 0.16 };
        sides.extend(faces(
            &space,
            cone.map(|corner| cone[0].lerp(corner, phase.cone)),
            palette.cut,
            opacity,
            if phase.is_cut { 1.2 } else { 2.4 },
        ));
    }

    let place = |at: DVec3| space.place(space.point(at));
    pen.add(Shape::Clip(Some(rect)));
    if phase.is_cut || trim > apex.f {
        ghost(pen, whole.map(place), palette.faint.faded(0.7), phase.turn);
    }
    in_exact_order(sides, space.eye).iter().for_each(|group| space.draw(pen, group));
    if !phase.is_cut && phase.cone > 0.0 {
        // Where the cone passes through the simplex.
        let [tip, base @ ..] = cone.map(|corner| place(cone[0].lerp(corner, phase.cone)));
        base.iter().for_each(|corner| pen.segment([tip, *corner], Stroke::solid(1.6, palette.cut.edge).dashed(4.0)));
    }
    for (index, piece) in pieces.iter().enumerate() {
        // Each top is outlined whole, so that where they overlap they are still seen to be three.
        pen.border(&piece.map(place)[1..], Stroke::solid(1.6, palette.kept.edge.faded(phase.turn as f32)));
        let centre = place(piece[1..].iter().sum::<DVec3>() / 3.0);
        pen.text(centre, Align::Centre, &(index + 1).to_string(), 20.0, palette.text);
    }
    if phase.has_evaluation && frame.shows(Layer::Evaluations) {
        pen.segment([place(whole[0]), place(cone[0])], Stroke::solid(1.5, palette.evaluated).dashed(4.0));
        // Where the upright passes through the top shows how far above it the value is.
        pen.disc(place(whole[0].with_z(level)), 2.5, palette.evaluated);
        pen.marker(place(cone[0]), Marker::Evaluation, 6.0);
    }
    pen.add(Shape::Clip(None));
    let locate = |sample: &Sample| Some(place(frame.scene.along_axes(&sample.x).with_z(sample.f)));
    callouts::sight_some(pen, frame, &rect, &locate, |anchor| !anchor.is_on_the_ground());
}

/// The edges of the simplex that was. Those to the apex fade as the view turns.
fn ghost(pen: &mut Pen<'_>, [apex, top @ ..]: [Vec2; 4], colour: Colour, turn: f64) {
    pen.border(&top, Stroke::solid(1.1, colour).dashed(4.0));
    top.iter().for_each(|corner| {
        pen.segment([apex, *corner], Stroke::solid(1.1, colour.faded(1.0 - turn as f32)).dashed(4.0))
    });
}

fn faces(space: &Space, corners: Tetrahedron, look: Look, opacity: f32, width: f32) -> Vec<Face> {
    let corners = corners.map(|corner| space.point(corner));
    let middle = corners.iter().sum::<DVec3>() / 4.0;
    let face = |opposite: usize| {
        let [a, b, c] = [1, 2, 3].map(|step| corners[(opposite + step) % 4]);
        let normal = (b - a).cross(c - a).try_normalize()?;
        let normal = normal * normal.dot(a - middle).signum();
        let corners = [a, b, c].map(|at| Corner { at, has_edge: true }).to_vec();
        Some(Face {
            corners,
            normal,
            fill: shaded(look, normal, space).faded(opacity),
            edge: Stroke::solid(width, look.edge),
        })
    };
    (0..4).filter_map(face).collect()
}
