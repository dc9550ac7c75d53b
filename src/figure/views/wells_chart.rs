//! A column for each well: its value, and a bar from the best value down to the floor of the bracket
//! at that place. The well goes when its bar is gone.

use glam::{DVec2, Vec2};

use crate::base::number::{self, letter};
use crate::base::{Interval, Sample};
use crate::figure::Vocabulary;
use crate::figure::camera::{FINEST_SHARE, first_floor};
use crate::figure::draw::{Align, Colour, Margins, Pane, PaneKind, Pen, Rect, Shape, Stroke, font};
use crate::figure::guides::axes::{self, Tick};
use crate::figure::layers::{Frame, callouts, wells};
use crate::figure::scene::wells::{Room, Well};
use crate::formula::Sense;
use crate::lesson::callout::Anchor;
use crate::lesson::{Camera, Layer, Query};
use crate::study::{EQUALLY_DEEP, Minima};

/// Even near the lowest well and logarithmic far from it, so that both the first floors and the last
/// bars can be seen, though one is a thousand times the other. It is the same all through a run.
struct WellScale {
    lowest: f64,
    /// The distance from the lowest well at which the scale begins to close up.
    knee: f64,
    shown: Interval,
}

impl WellScale {
    fn new(frame: &Frame<'_>) -> Self {
        let (study, rows) = (frame.study, &frame.study.record.iterations);
        let values = Interval::spanning(frame.scene.wells.iter().map(|well| well.at.f));
        let mut losses: Vec<usize> = study.minima.iter().flat_map(Minima::losses).collect();
        losses.sort_unstable();
        let typical_bar = losses.get(losses.len() / 2).map_or(0.0, |i| rows[*i].variation);
        let knee = (0.4 * typical_bar).max(2.0 * study.eps).max(FINEST_SHARE * values.abs().hi);
        let mut scale = Self { lowest: values.lo, knee, shown: values };
        let highest = scale.place(values.hi).max(scale.place(rows.first().map_or(values.hi, |row| row.top)));
        let ends =
            Interval::new(scale.place(first_floor(study).min(values.lo)).min(-0.25 * highest).min(-0.5), highest);
        scale.shown = Interval::around(ends.middle(), 0.56 * ends.width());
        scale
    }

    fn place(&self, value: f64) -> f64 {
        ((value - self.lowest) / self.knee).asinh()
    }

    fn value(&self, place: f64) -> f64 {
        self.lowest + self.knee * place.sinh()
    }

    /// Round values, about `pitch` apart on the scale.
    fn ticks(&self, pitch: f64, sense: Sense) -> Vec<Tick> {
        let mut ticks: Vec<Tick> = Vec::new();
        for place in (0..200)
            .map(|step| self.shown.lo + 0.25 * pitch * f64::from(step))
            .take_while(|place| *place < self.shown.hi)
        {
            let step = axes::round_step(0.3 * (self.value(place + 0.5 * pitch) - self.value(place - 0.5 * pitch)));
            let value = (self.value(place) / step).round() * step;
            let (at, label) = (self.place(value), number::resolved(sense.own(value), 1.001 * step));
            let fits = font::width(&label, 12.0) < Margins::ROOMY.left;
            if fits && self.shown.contains(at) && ticks.last().is_none_or(|last| at - last.at > 0.65 * pitch) {
                ticks.push(Tick { at, label });
            }
        }
        ticks
    }
}

/// "Wells: 3 of 8 left".
pub fn count(frame: &Frame<'_>) -> String {
    let (wells, Some(minima)) = (&frame.scene.wells, &frame.study.minima) else { return String::new() };
    let remark = if minima.is_partial {
        " or more"
    } else if minima.found.iter().any(|minimum| minimum.floor.is_some()) {
        " (a curve counts once)"
    } else {
        ""
    };
    let [left, all] = [wells.iter().filter(|well| well.is_left()).count(), wells.len()].map(number::count);
    let depths = Interval::spanning(wells.iter().map(|well| well.at.f));
    let Vocabulary { well, well_heading, deep, .. } = frame.words();
    match wells.len() {
        0 => format!("No {well}s were found"),
        _ if frame.scene.query == Some(Query::NextWell) => format!("Which {well} goes next?"),
        1 if frame.study.has_no_well_to_lose() => format!("One {well}{remark}, so none to lose"),
        // A coarse ε may keep wells that are plainly not equal.
        _ if frame.study.has_no_well_to_lose() && depths.width() <= EQUALLY_DEEP * frame.study.eps => {
            format!("{all} equally {deep} {well}s{remark}, so none to lose")
        }
        _ => format!("{well_heading}s left: {left} of {all}{remark}"),
    }
}

pub fn draw(pen: &mut Pen<'_>, frame: &Frame<'_>, area: Rect) {
    let (scene, palette, rect) = (frame.scene, pen.palette, axes::plot_rect(pen, area, frame.view.layers));
    pen.figure.panes.push(Pane { rect, kind: PaneKind::Wells(scene.wells.len()), is_rival: frame.is_rival });
    if scene.wells.is_empty() || !frame.shows(Layer::Minima) {
        return pen.outline_rect(&rect, Stroke::solid(1.0, palette.rule));
    }
    let scale = WellScale::new(frame);
    let viewport =
        frame.side_on(rect, Camera::spanning(Interval::new(-0.5, scene.wells.len() as f64 - 0.5), scale.shown));
    let at = |well: &Well, value: f64| {
        viewport.place(DVec2::new(well.rank as f64, scale.shown.clamp(scale.place(value)))).as_vec2()
    };
    let pitch = viewport.scale().x as f32;
    let half = Vec2::new(if pitch > 4.0 { (0.3 * pitch).min(15.0) } else { 0.5 * pitch }, 0.0);

    pen.add(Shape::Clip(Some(rect)));
    if let Some(level) = scene.top_of_bracket(frame.progress) {
        let bar = |pen: &mut Pen<'_>, well: &Well, [floor, top]: [f64; 2], fill: Colour, edge: Colour| {
            let (foot, head) = (at(well, floor.min(top)), at(well, top));
            let corners = vec![head - half, head + half, foot + half, foot - half];
            pen.add(Shape::Patch(corners.clone(), fill));
            if pitch > 8.0 && floor < top {
                pen.add(Shape::Line([&corners[..], &corners[..1]].concat(), Stroke::solid(1.0, edge)));
            }
        };
        let lost = palette.plain(palette.just_ruled_out(scene.cause()));
        let level_before = scene.levels.map_or(level, |[before, _]| before);
        for well in &scene.wells {
            if frame.shows(Layer::Removed)
                && let Room::DownTo(floor) = well.had
            {
                bar(pen, well, [floor, level_before], lost, lost.mixed(palette.faint, 0.3));
            }
            if frame.shows(Layer::Bracket)
                && let Some(floor) = floor_now(frame, well, level)
            {
                bar(pen, well, [floor, level], palette.kept.fill, palette.kept.edge);
            }
        }
    }
    if let Some(level) = scene.level(frame.progress) {
        let y = at(&scene.wells[0], level).y;
        pen.segment([rect.min.with_y(y), rect.max.with_y(y)], Stroke::solid(1.3, palette.best).dashed(6.0));
    }
    for &(rank, bound) in &scene.pending_bounds {
        let (well, look) = (&scene.wells[rank], palette.bounded);
        let middle = at(well, bound);
        if let Room::DownTo(floor) = well.room
            && floor < bound
        {
            let ends = [middle - half, at(well, floor) + half];
            let doomed = Rect::new(ends[0].min(ends[1]), ends[0].max(ends[1]));
            pen.fill_rect(&doomed, look.fill.faded(0.6));
            pen.hatch(&doomed, &rect, Stroke::solid(1.6, look.edge));
        }
        pen.rule(middle - 1.4 * half, middle + 1.4 * half, 3.0, look.edge);
    }
    // The class cannot answer without the best value that the next elimination will use.
    let new_best = scene.best.filter(|best| scene.query == Some(Query::NextWell) && scene.level(1.0) > Some(best.f));
    let new_level = new_best.map(|best| at(&scene.wells[0], best.f).y);
    new_level.into_iter().for_each(|y| pen.rule(rect.min.with_y(y), rect.max.with_y(y), 2.0, palette.best));
    let placed: Vec<(&Well, Vec2)> = scene.wells.iter().map(|well| (well, at(well, well.at.f))).collect();
    for &(well, centre) in &placed {
        if frame.hovered == Some(well.rank) {
            let column = Rect::new(
                centre.with_y(rect.min.y) - half.max(2.0 * Vec2::X),
                centre.with_y(rect.max.y) + half.max(2.0 * Vec2::X),
            );
            pen.fill_rect(&column, palette.evaluated.faded(0.12));
        }
        wells::mark(pen, frame, well, centre, if pitch < 1.2 { 1.4 } else { (0.42 * pitch).clamp(2.3, 5.2) });
    }
    if let Some(y) = new_level {
        let (name, size) = ("new best value", 12.0);
        placed.iter().for_each(|(_, centre)| pen.reserve(*centre, 6.0));
        // From the left, where the bars will stay, the first place that hides no well.
        let room = Vec2::new(font::width(name, size), size);
        let mut places = (0..20u8).map(|step| Vec2::new(rect.min.x + rect.size().x * f32::from(step) / 20.0, y));
        if let Some(spot) = places.find_map(|at| pen.place_beside(at, 4.0, room, &rect)) {
            pen.tag(spot.centre(), Align::Centre, name, size, palette.best);
        }
    }
    let column_of = |sample: &Sample| placed.iter().find(|(well, _)| well.at == *sample).map(|(_, centre)| *centre);
    callouts::sight_some(pen, frame, &rect, &column_of, Anchor::is_on_the_ground);
    pen.add(Shape::Clip(None));

    let ticks =
        scale.ticks(f64::from((rect.size().y / 4.0).clamp(24.0, 34.0)) / viewport.scale().y.abs(), frame.sense());
    axes::draw_up(pen, &viewport, &frame.study.subject.height_name(), (ticks, None), frame.view.layers);
    if frame.shows(Layer::Ticks) {
        letters(pen, frame, &rect, &placed);
    }
}

/// The foot of a well's bar, on its way up; `None` once there is no bar.
fn floor_now(frame: &Frame<'_>, well: &Well, level: f64) -> Option<f64> {
    let to = match well.room {
        Room::DownTo(floor) => floor,
        _ if well.goes_now() && frame.progress < 1.0 => level,
        _ => return None,
    };
    Some(if let Room::DownTo(from) = well.had { to + (1.0 - frame.progress) * (from - to) } else { to })
}

/// As many as fit, those in the news first.
fn letters(pen: &mut Pen<'_>, frame: &Frame<'_>, rect: &Rect, placed: &[(&Well, Vec2)]) {
    let mut taken: Vec<Interval> = Vec::new();
    let gap = if placed.len() > 26 { 7.0 } else { 1.0 };
    for (well, at) in
        wells::in_order_of_interest(frame, placed).chain(placed.iter().copied().step_by(placed.len() / 100 + 1))
    {
        let name = letter(well.rank);
        let room = Interval::around(at.x.into(), f64::from(0.5 * font::width(&name, 12.5) + gap));
        if taken.iter().all(|other| other.meet(room).is_empty()) {
            taken.push(room);
            let colour = wells::letter_colour(pen, frame, well);
            pen.text(Vec2::new(at.x, rect.max.y + 12.0), Align::Centre, &name, 12.5, colour);
        }
    }
}
