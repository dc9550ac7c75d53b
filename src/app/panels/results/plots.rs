//! The convergence plots, in egui_plot.

use egui::Ui;
use egui_plot::{Corner, GridInput, GridMark, HoverPosition, Legend, Line, LineStyle, Plot, Points, Span, VLine};

use super::Reach;
use crate::app::widgets;
use crate::app::widgets::style::{self, colour};
use crate::base::{Interval, number};
use crate::figure::Palette;
use crate::figure::guides::axes::{self, Scale};
use crate::figure::scene::Chart;
use crate::record::Position;
use crate::study::Study;

fn label(value: f64, scale: Scale, digits: usize) -> String {
    number::typeset(&number::significant(if scale == Scale::Logarithmic { 10f64.powf(value) } else { value }, digits))
}

fn marks(input: GridInput, scale: Scale, most: f32) -> Vec<GridMark> {
    let range = Interval::new(input.bounds.0, input.bounds.1);
    axes::ticks(range, most, scale)
        .into_iter()
        .map(|tick| GridMark { value: tick.at, step_size: range.width() / 2.0 })
        .collect()
}

/// Returns the iteration that was clicked.
pub fn chart(
    ui: &mut Ui,
    chart: Chart,
    study: &Study,
    reach: Reach,
    size: egui::Vec2,
    is_large: bool,
) -> Option<Position> {
    if size.min_elem() < 40.0 {
        return None;
    }
    let (palette, [across, up]) = (Palette::of(style::theme_of(ui)), chart.scales());
    let series = chart.series(study, palette, (!reach.is_whole_run).then_some(reach.position));
    let last = if reach.is_whole_run { study.record.last() } else { reach.position.iteration };
    let mut plot = Plot::new((chart, is_large))
        .width(size.x)
        .height(size.y)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .show_crosshair(false)
        .include_x(chart.place_of(study, Position::end_of(0)))
        .include_x(chart.place_of(study, Position::end_of(study.record.last())))
        .set_margin_fraction(egui::vec2(if across == Scale::Logarithmic { 0.12 } else { 0.05 }, 0.08))
        .grid_color(colour(palette.rule))
        .y_axis_min_width(36.0)
        .x_grid_spacer(move |input| marks(input, across, size.x / 50.0))
        .y_grid_spacer(move |input| marks(input, up, size.y / 26.0))
        .x_axis_formatter(move |mark, _| axes::tick_label(mark.value, across, 0.001 * mark.step_size))
        .y_axis_formatter(move |mark, _| axes::tick_label(mark.value, up, 0.001 * mark.step_size))
        .label_formatter(move |hovered| match hovered {
            HoverPosition::NearDataPoint { plot_name, position, .. } => Some(format!(
                "{plot_name}: {}\n{} {}",
                label(position.y, up, 4),
                chart.across(),
                label(position.x, across, 7)
            )),
            HoverPosition::Elsewhere { .. } => None,
        });
    if is_large {
        let corner =
            if matches!(chart, Chart::Variation | Chart::Gap) { Corner::LeftBottom } else { Corner::RightBottom };
        plot =
            plot.legend(Legend::default().position(corner).follow_insertion_order(true)).x_axis_label(chart.across());
    }
    let lines = &series;
    let response = plot.show(ui, |plot| {
        if let Some(first) = study.record.first_accelerated().filter(|first| chart != Chart::Gap && *first <= last) {
            plot.span(
                Span::new("", first as f64 - 0.5..=last as f64)
                    .fill(colour(palette.bounded.fill.faded(0.7)))
                    .border_color(egui::Color32::TRANSPARENT),
            );
        }
        plot.vline(
            VLine::new("", chart.place_of(study, reach.position)).color(colour(palette.faint)).allow_hover(false),
        );
        for line in lines {
            let points: Vec<[f64; 2]> = line.points.iter().map(|point| point.to_array()).collect();
            if points.len() <= 60 && !line.is_dashed {
                plot.points(Points::new(&line.name, points.clone()).color(colour(line.colour)).radius(if is_large {
                    2.8
                } else {
                    1.8
                }));
            }
            let style = if line.is_dashed { LineStyle::Dashed { length: 5.0 } } else { LineStyle::Solid };
            plot.line(Line::new(&line.name, points).color(colour(line.colour)).width(1.7).style(style));
        }
        plot.pointer_coordinate()
    });
    if !is_large {
        ui.horizontal_wrapped(|ui| {
            for line in lines {
                ui.label(
                    egui::RichText::new(format!("{} {}", if line.is_dashed { "╌╌" } else { "──" }, line.name))
                        .size(11.5)
                        .color(colour(line.colour)),
                );
            }
        });
    }
    let is_clicked = widgets::named(response.response, &format!("Plot: {}", chart.title())).clicked();
    is_clicked.then_some(Position::end_of(chart.iteration_at(study, response.inner?.x)))
}

/// All three, filling the space.
pub fn all(ui: &mut Ui, study: &Study, reach: Reach) -> Option<Position> {
    let (left, right) = ui.available_rect_before_wrap().shrink(10.0).split_left_right_at_fraction(0.5);
    let (upper, lower) = right.split_top_bottom_at_fraction(0.5);
    let show = |(kind, rect): (Chart, egui::Rect)| {
        let ui = &mut ui.new_child(egui::UiBuilder::new().id_salt(kind).max_rect(rect.shrink(6.0)));
        ui.label(style::bold(ui, kind.title(), 14.0));
        chart(ui, kind, study, reach, ui.available_size(), true)
    };
    Chart::all_for(study)
        .into_iter()
        .zip([left, upper, lower])
        .filter(|(_, rect)| rect.size().min_elem() > 20.0)
        .filter_map(show)
        .last()
}
