//! What a run and its rival cost, as two bars on one scale, under the sentence that says who wins.

use glam::Vec2;

use crate::base::{Choice, number};
use crate::figure::draw::{Align, Pen, Rect, SMALL_TEXT, font};
use crate::study::{RivalRun, Study};

/// In units of the size of its letters.
const LINE: f32 = 1.55;

fn text_size(pen: &Pen<'_>, width: f32) -> f32 {
    if pen.margins.is_tight || width < 520.0 { SMALL_TEXT } else { 15.0 }
}

/// Takes its room from the foot of `area`.
pub fn draw_below(pen: &mut Pen<'_>, study: &Study, area: &mut Rect) {
    let strip = area.take_bottom(3.0 * LINE * text_size(pen, area.size().x) + 6.0);
    draw(pen, study, strip.inset(pen.margins.left.min(0.04 * strip.size().x), 0.0, 0.0, 0.0));
}

pub fn draw(pen: &mut Pen<'_>, study: &Study, mut area: Rect) {
    let (Some(rival), Some(verdict)) = (&study.rival, study.rivalry_in_words()) else { return };
    let (size, palette) = (text_size(pen, area.size().x), pen.palette);
    area.take_top(6.0);
    let left_of = |line: &Rect| line.min.with_y(line.centre().y);
    let line = area.take_top(LINE * size);
    let fitting = (size * line.size().x / font::width(&verdict, size)).clamp(0.85 * SMALL_TEXT, size);
    let fitting = if pen.margins.is_tight { size } else { fitting };
    pen.text(left_of(&line), Align::Left, &font::fitted(&verdict, fitting, line.size().x), fitting, palette.text);

    let mut names = [study.method().name().to_owned(), rival.contender().name().to_owned()];
    if let (RivalRun::Method(second), true) = (rival, names[0] == names[1]) {
        names = [study, second].map(|run| format!("M = {}", number::short(run.lipschitz.value)));
    }
    let costs = [study.cost(), rival.cost()];
    let indent = names.iter().map(|name| font::width(name, size)).fold(0.0, f32::max) + size;
    let words = costs.map(|cost| cost.in_words());
    let (room, most) = (area.size().x - indent, costs[0].total().max(costs[1].total()));
    // The bars are as long as leaves each its words.
    let spare = |side: usize| (room - size - font::width(&words[side], size)) / (costs[side].total() / most) as f32;
    let longest = spare(0).min(spare(1)).max(0.1 * room);
    for (side, fill) in [palette.kept.fill, palette.evaluated].into_iter().enumerate() {
        let mut line = area.take_top(LINE * size);
        pen.text(left_of(&line.take_left(indent)), Align::Left, &names[side], size, palette.text);
        let length = |count: f64| longest * (count / most) as f32;
        let (plain, all) = (length(costs[side].plain).max(1.5), length(costs[side].total()).max(1.5));
        let bar = |from: f32, to: f32| {
            Rect::new(left_of(&line) + Vec2::new(from, -0.45 * size), left_of(&line) + Vec2::new(to, 0.45 * size))
        };
        pen.fill_rect(&bar(0.0, all), if costs[side].intervals > 0.0 { palette.bounded.edge } else { fill });
        pen.fill_rect(&bar(0.0, plain), fill);
        let words = font::fitted(&words[side], size, room - all - 0.5 * size + 1.0);
        pen.text(left_of(&line) + (all + 0.5 * size) * Vec2::X, Align::Left, &words, size, palette.text);
    }
}
