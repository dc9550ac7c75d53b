//! Shares the room on a page among the views, and heads each.

use glam::Vec2;

use super::Remark;
use crate::base::{Choice, number};
use crate::figure::draw::{Colour, Palette, Pen, Rect, font};
use crate::figure::guides::axes;
use crate::figure::guides::series::run_name;
use crate::figure::landscape::Terrain;
use crate::figure::layers::{Frame, callouts};
use crate::figure::scene::Chart;
use crate::figure::scene::section::{Course, Line};
use crate::figure::scene::track::Track;
use crate::figure::views::{convergence, counter, graph, map, number_line, section, solid, wells_chart};
use crate::lesson::{Layer, View, ViewKind};
use crate::study::RivalRun;

const GAP: f32 = 8.0;
/// With less room than this either way, a story is only its map, and a reduction only its close-up.
const LEAST_STORY: f32 = 470.0;
/// With less height than this, a comparison is only its two pictures.
const LEAST_COMPARISON: f32 = 320.0;

/// With less width, the chart of two runs has no counter beside it.
const LEAST_FOR_COUNTER: f32 = 800.0;

fn heading(pen: &mut Pen<'_>, frame: &Frame<'_>, area: &mut Rect, parts: &[(&str, Colour)]) {
    axes::heading(pen, area, frame.view.layers, parts);
}

pub fn has_room_for_story(room: Vec2) -> bool {
    room.max_element() >= LEAST_STORY
}

fn without_bar<'a>(frame: &Frame<'a>) -> Frame<'a> {
    Frame { view: View { layers: frame.view.layers.without(&[Layer::ColourBar]), ..frame.view }, ..*frame }
}

pub fn draw(pen: &mut Pen<'_>, frame: &Frame<'_>, mut area: Rect, terrain: &mut dyn Terrain) {
    match frame.view.kind.unwrap_or_default() {
        ViewKind::Convergence if frame.study.has_grid() => cost(pen, frame, area),
        ViewKind::Convergence => convergence::draw_all(pen, frame, area),
        ViewKind::Story if frame.study.n() > 0 && has_room_for_story(area.size()) => story(pen, frame, area, terrain),
        ViewKind::Wells => wells(pen, frame, area),
        ViewKind::Section if frame.study.n() > 1 => cut(pen, frame, area),
        ViewKind::Reduction if frame.is_close_up || !has_room_for_story(area.size()) => close_up(pen, frame, area),
        ViewKind::Reduction => {
            let is_wide = area.size().x > 1.2 * area.size().y;
            let solid =
                if is_wide { area.take_left(0.64 * area.size().x) } else { area.take_top(0.62 * area.size().y) };
            let size = area.size().min(Vec2::splat(area.size().min_element() + 10.0));
            let map = Rect::sized(area.centre() - 0.5 * size, size);
            let camera = frame.view.camera.unwrap_or(frame.framing.solid);
            close_up(pen, frame, solid);
            main(pen, &Frame { camera, target: camera, ..without_bar(frame) }, map, false, terrain);
        }
        ViewKind::Both => {
            main_heading(pen, frame, &mut area, true);
            map::draw(pen, &without_bar(frame), area.cell(0, 2, 1, 6.0), terrain);
            solid::draw(pen, frame, area.cell(1, 2, 1, 6.0), terrain);
        }
        _ => main(pen, frame, area, true, terrain),
    }
}

/// A run and its rival side by side. Under them, if there is room, is what they cost, and for two runs the chart of their gaps.
pub fn compare(pen: &mut Pen<'_>, frames: [Frame<'_>; 2], mut area: Rect, terrain: &mut dyn Terrain) {
    let is_roomy = area.size().y >= LEAST_COMPARISON;
    let (is_plain, is_upright) = (frames[1].contender.is_some(), area.size().y > 1.15 * area.size().x);
    if is_plain {
        counter::draw_below(pen, frames[0].study, &mut area);
    } else if is_roomy {
        let mut strip = area.take_bottom(0.3 * area.size().y);
        if strip.size().x >= LEAST_FOR_COUNTER {
            counter::draw(pen, frames[0].study, strip.cell(1, 2, 1, 10.0).inset(pen.margins.left, 18.0, 0.0, 0.0));
            strip = strip.cell(0, 2, 1, 10.0);
        }
        convergence::draw(pen, &frames[0], Chart::Gap, strip);
    }
    let has_two_methods = frames[0].study.method() != frames[1].study.method();
    for (side, frame) in frames.iter().enumerate() {
        let mut half = if is_plain && is_upright { area.cell(side, 1, 2, 4.0) } else { area.cell(side, 2, 1, 10.0) };
        let made = number::counted(frame.scene.position.evaluations(&frame.study.record), "evaluation");
        let name = if let Some(RivalRun::Grid(grid)) = frame.contender {
            let sides: Vec<String> = grid.cells.iter().copied().map(number::amount).collect();
            format!("grid: {} points", sides.join(" × "))
        } else if frame.contender.is_some() {
            format!("downhill{}", if frame.has_handles { ": click to drop the ball" } else { "" })
        } else if half.size().x >= 380.0 && !frame.scene.is_last(frame.study) {
            format!("{}: {made} so far", run_name(frame.study))
        } else if half.size().x >= 330.0 {
            format!("{}: {made}", run_name(frame.study))
        } else if has_two_methods {
            frame.study.method().name().to_owned()
        } else {
            format!("M = {}", number::short(frame.study.lipschitz.value))
        };
        heading(pen, frame, &mut half, &[(&name, pen.palette.text)]);
        let mut frame = without_bar(frame);
        if !is_roomy {
            frame.view.layers = frame.view.layers.without(&[Layer::Legend]);
        }
        frame.view.kind.take_if(|kind| match kind {
            ViewKind::Story | ViewKind::Both | ViewKind::Reduction => true,
            _ => frame.contender.is_some() && *kind != ViewKind::Solid,
        });
        draw(pen, &frame, half, terrain);
    }
}

/// What each gap costs the run and the grid. A label at the rival points at the grid's line, and any other at the run's.
fn cost(pen: &mut Pen<'_>, frame: &Frame<'_>, mut area: Rect) {
    counter::draw_below(pen, frame.study, &mut area);
    let rival = Frame { is_rival: true, contender: frame.study.rival.as_ref(), ..*frame };
    for (frame, on_line) in [frame, &rival].into_iter().zip(convergence::draw(pen, frame, Chart::Gap, area)) {
        callouts::sight(pen, frame, &area, &|_| on_line);
    }
}

fn close_up(pen: &mut Pen<'_>, frame: &Frame<'_>, mut area: Rect) {
    if frame.shows(Layer::Legend) && !frame.is_close_up {
        let [name, remark] = solid::close_up::title(frame);
        heading(pen, frame, &mut area, &[(&name, pen.palette.text), (&remark, pen.palette.faint)]);
    }
    solid::close_up::draw(pen, frame, area);
}

fn story(pen: &mut Pen<'_>, frame: &Frame<'_>, mut area: Rect, terrain: &mut dyn Terrain) {
    // A chart of one well has nothing to say. Until the wells are found, there may be more.
    let has_one = frame.study.minima.as_ref().is_some_and(|minima| minima.found.len() < 2);
    let (size, has_wells) = (area.size(), frame.shows(Layer::Minima) && !has_one);
    let is_wide = size.x > 1.2 * size.y;
    if frame.study.n() == 1 {
        let share = if has_wells { 0.68 } else { 1.0 };
        let graph = if is_wide { area.take_left(share * size.x) } else { area.take_top(share * size.y) };
        main(pen, frame, graph, has_one, terrain);
        if has_wells {
            wells(pen, frame, area.inset(GAP, 0.0, 0.0, 0.0));
        }
        return;
    }
    let track = track(frame);
    let frame = &Frame { section: Some(course(frame, track.as_ref())), ..*frame };
    // As wide as the domain needs, within reason.
    let shape = (frame.framing.whole.half.x / frame.framing.whole.half.y).clamp(1.0, 1.5) as f32;
    let map = if is_wide {
        area.take_left(
            (shape * (size.y - 45.0) + pen.margins.left + pen.margins.bar).clamp(0.45 * size.x, 0.6 * size.x),
        )
    } else {
        area.take_top(0.62 * size.y)
    };
    main(pen, frame, map, has_one, terrain);
    let count = 1 + usize::from(has_wells);
    let cell = |index: usize| {
        if is_wide {
            area.inset(GAP, 0.0, 0.0, 0.0).cell(index, 1, count, 4.0)
        } else {
            area.cell(index, count, 1, GAP)
        }
    };
    cut(pen, frame, cell(0));
    if has_wells {
        wells(pen, frame, cell(1));
    }
}

fn track(frame: &Frame<'_>) -> Option<Track> {
    frame.view.section.is_none().then(|| Track::of(frame.study)).flatten()
}

fn course<'a>(frame: &Frame<'_>, track: Option<&'a Track>) -> Course<'a> {
    match (frame.view.section, track) {
        (Some(ends), _) => Course::Straight(Line::across_map(ends, frame.slice)),
        (None, Some(track)) => Course::Curved(track),
        (None, None) => {
            Course::Straight(Line::following(frame.study, frame.scene, &frame.slice, frame.shows(Layer::Minima)))
        }
    }
}

fn cut(pen: &mut Pen<'_>, frame: &Frame<'_>, mut area: Rect) {
    let track = if frame.section.is_some() { None } else { track(frame) };
    let course = frame.section.unwrap_or_else(|| course(frame, track.as_ref()));
    if frame.shows(Layer::Legend) {
        let name = &match course {
            Course::Curved(_) => "Section along the curve".to_owned(),
            Course::Straight(_) if frame.section.is_some() => "Section along the dotted line".to_owned(),
            Course::Straight(line) => {
                format!("Section through {}", number::place(&line.through, 10.0 * frame.study.x_resolution()))
            }
        };
        let minimum = frame.words().minimum;
        let hint = if frame.study.has_unproved_cones() {
            format!("If M holds, the {minimum} is in the bracket")
        } else {
            format!("The {minimum} can only be in the bracket")
        };
        heading(pen, frame, &mut area, &[(name, pen.palette.text), (&hint, pen.palette.faint)]);
    }
    section::draw(pen, frame, course, area);
}

fn wells(pen: &mut Pen<'_>, frame: &Frame<'_>, mut area: Rect) {
    if frame.shows(Layer::Legend) {
        let hint = if frame.study.has_no_well_to_lose() {
            ""
        } else if frame.scene.pending_bounds.is_empty() {
            "Each goes when its bar is gone"
        } else {
            "A bound cuts what is hatched"
        };
        heading(pen, frame, &mut area, &[(&wells_chart::count(frame), pen.palette.text), (hint, pen.palette.faint)]);
    }
    wells_chart::draw(pen, frame, area);
}

fn main(pen: &mut Pen<'_>, frame: &Frame<'_>, mut area: Rect, counts_wells: bool, terrain: &mut dyn Terrain) {
    main_heading(pen, frame, &mut area, counts_wells);
    match frame.study.n() {
        _ if frame.view.kind == Some(ViewKind::Solid) => solid::draw(pen, frame, area, terrain),
        0 => number_line::draw(pen, frame, area, terrain),
        1 => graph::draw(pen, frame, area, terrain),
        _ => map::draw(pen, frame, area, terrain),
    }
}

fn is_accelerated(frame: &Frame<'_>) -> bool {
    frame.study.record.iterations.get(frame.scene.position.iteration).is_some_and(|row| row.accelerated)
}

/// What the heading of a map or a graph says, in the fewest words.
pub fn remarks(frame: &Frame<'_>, palette: &Palette) -> Vec<Remark> {
    let said = |is_wanted: bool, text: String| if is_wanted { text } else { String::new() };
    vec![
        (said(frame.shows(Layer::Legend) && frame.shows(Layer::Minima), wells_chart::count(frame)), palette.text),
        (said(is_accelerated(frame), "With local bounds".to_owned()), palette.bounded.edge),
        (said(frame.study.n() > 2, frame.slice.in_words(frame.study)), palette.text),
    ]
}

/// Takes the same room all through a run. A step that is not the paper's says so even with no legend.
fn main_heading(pen: &mut Pen<'_>, frame: &Frame<'_>, area: &mut Rect, counts_wells: bool) {
    let (study, has_legend) = (frame.study, frame.shows(Layer::Legend));
    let is_wanted = has_legend || study.record.first_accelerated().is_some();
    if frame.is_close_up || !frame.has_heading || study.n() == 0 || !is_wanted {
        return;
    }
    if frame.contender.is_some() {
        return heading(pen, frame, area, &[]);
    }
    let count = if counts_wells && frame.shows(Layer::Minima) { wells_chart::count(frame) } else { String::new() };
    let [name, detail] = match study.n() {
        _ if !has_legend => [String::new(), String::new()],
        3.. => [frame.slice.in_words(study), count],
        _ if !count.is_empty() => [count, String::new()],
        _ if study.has_unproved_cones() => {
            [format!("Where the {} can be, if M holds", frame.words().minimum), String::new()]
        }
        _ => [format!("Where the {} can still be", frame.words().minimum), String::new()],
    };
    let in_full = "Local bounds: not in the paper";
    let has_room =
        font::width(&format!("{name} {in_full}"), axes::HEADING_SIZE) + pen.margins.left + 12.0 < area.size().x;
    let label = if has_room { in_full } else { "Local bounds" };
    let (pace, ink) = (if is_accelerated(frame) { label } else { "" }, pen.palette.text);
    heading(pen, frame, area, &[(&name, ink), (pace, pen.palette.bounded.edge), (&detail, ink)]);
}
