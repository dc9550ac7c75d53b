//! A slider for each parameter, in one slim row that is there only when the formula has some.

use egui::{RichText, Ui};

use crate::app::state::Session;
use crate::app::widgets;
use crate::base::{Interval, LARGEST_VALUE, number};
use crate::formula::{MAX_TERMS, Parameter};

const SLIDER_WIDTH: f32 = 150.0;
const FIELD_WIDTH: f32 = 52.0;

pub fn show(ui: &mut Ui, session: &mut Session) {
    // While the formula is refused the sliders of the picture stay, so that it does not jump.
    let (reading, study) = (session.reading(), session.study().cloned());
    let Some(subject) =
        reading.as_ref().map(|reading| &reading.subject).or(study.as_ref().map(|study| &*study.subject))
    else {
        return;
    };
    let free: Vec<&Parameter> = subject.formula.parameters.iter().filter(|parameter| !parameter.is_derived).collect();
    if free.is_empty() {
        return;
    }
    let mut change: Option<(&Parameter, f64)> = None;
    egui::ScrollArea::horizontal().id_salt("parameters").show(ui, |ui| {
        ui.horizontal(|ui| {
            if reading.is_none() {
                ui.disable();
            }
            for parameter in free {
                let value = ui.push_id(&parameter.name, |ui| slider(ui, parameter)).inner;
                change = change.or((value != parameter.value).then_some((parameter, value)));
                ui.add_space(14.0);
            }
        });
    });
    if let Some((parameter, value)) = change {
        session.set_parameter(parameter, value);
    }
}

/// Round ends that leave room on both sides of the value.
fn range_around(parameter: &Parameter) -> Interval {
    let size = parameter.value.abs().min(LARGEST_VALUE);
    let reach = if size == 0.0 || (0.5..2.5).contains(&size) {
        5.0
    } else {
        number::rounded_up(2.0 * size.max(LARGEST_VALUE.recip()), 1)
    };
    if parameter.is_whole {
        Interval::new(parameter.value.min(1.0), reach.min(MAX_TERMS as f64).max(parameter.value))
    } else {
        Interval::around(0.0, reach)
    }
}

fn slider(ui: &mut Ui, parameter: &Parameter) -> f64 {
    let (name, mut value) = (&parameter.name, parameter.value);
    // The range stays still under the hand, and is chosen anew for a value that was typed.
    let (id, is_dragging) = (egui::Id::unique(("range of", name)), ui.ctx().dragged_id().is_some());
    let known = ui.data(|data| data.get_temp::<(Interval, f64)>(id)).filter(|(_, last)| is_dragging || *last == value);
    let range = known.map_or_else(|| range_around(parameter), |(range, _)| range);
    let step = if parameter.is_whole { 1.0 } else { number::power_of_ten_below(range.hi / 20.0) };

    ui.label(RichText::new(format!("{name} =")).size(15.0));
    widgets::number(ui, &format!("Value of {name}"), FIELD_WIDTH, &mut value);
    let mut dragged = value;
    ui.spacing_mut().slider_width = SLIDER_WIDTH;
    let slider =
        egui::Slider::new(&mut dragged, range.lo..=range.hi).show_value(false).clamping(egui::SliderClamping::Never);
    widgets::named(ui.add(slider), &format!("Slider for {name}"));
    let is_moved = dragged != value;
    if is_moved {
        // An arrow key moves it by less than a step.
        let steps = if is_dragging {
            (dragged / step).round()
        } else {
            (value / step).round() + ((dragged - value) / step).abs().round().max(1.0).copysign(dragged - value)
        };
        value = range.clamp(number::rounded(steps * step, 6)) + 0.0;
    }
    ui.data_mut(|data| data.insert_temp(id, (range, if is_moved { value } else { parameter.value })));
    value
}
