//! The live table, in the form of the paper's Table 4.

use egui::{Align2, Color32, FontId, Rect, Sense, Ui, vec2};

use super::Reach;
use crate::app::widgets::style::{self, colour};
use crate::base::number;
use crate::export::table::Row;
use crate::figure::Palette;
use crate::figure::draw::font;
use crate::record::{Position, Stage};
use crate::study::Study;

const ROW: f32 = 19.0;
const TEXT: f32 = 11.5;

const COLUMNS: [(&str, &str); 5] = [
    ("i", "The iteration. A star marks one with local bounds, which is not the paper's."),
    ("R", "The simplexes after reduction"),
    ("E", "The simplexes after elimination"),
    ("V", "The variation, or gap: the height of the bracket"),
    ("best point a", "The best point so far, and the value there"),
];

/// As in the paper where that is short, and otherwise to three digits.
fn variation(study: &Study, i: usize) -> String {
    let usual = Row::new(study, i).variation;
    if usual.len() <= 7 { usual } else { number::significant(study.record.iterations[i].variation, 3) }
}

/// Returns the iteration that was clicked.
pub fn show(ui: &mut Ui, study: &Study, Reach { position, is_whole_run }: Reach) -> Option<Position> {
    let rows = &study.record.iterations;
    if rows.is_empty() {
        return None;
    }
    let most = rows.iter().step_by(rows.len() / 500 + 1).chain(rows.last()).map(|row| row.reduced).max().unwrap_or(0);
    let digits = [
        rows.len().to_string().len() + 1,
        most.to_string().len(),
        most.to_string().len(),
        variation(study, 0).len().max(variation(study, rows.len() - 1).len()),
    ];
    let widths = digits.map(|count| 6.4 * count.max(2) as f32 + 7.0);
    let cell = |row: Rect, column: usize| {
        let left = row.left() + widths.iter().take(column).sum::<f32>();
        Rect::from_x_y_ranges(left..=widths.get(column).map_or(row.right() - 6.0, |width| left + width), row.y_range())
    };
    let write = |ui: &Ui, cell: Rect, text: String, ink: Color32| {
        let wide = font::width(&text, TEXT);
        let size = (2.0 * TEXT * ((cell.width() - 4.0) / wide).clamp(0.6, 1.0)).floor() / 2.0;
        ui.painter_at(cell).text(cell.right_center(), Align2::RIGHT_CENTER, text, FontId::proportional(size), ink);
    };

    ui.spacing_mut().item_spacing.y = 0.0;
    let (head, _) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::hover());
    for (column, (name, tip)) in COLUMNS.into_iter().enumerate() {
        write(ui, cell(head, column), name.to_owned(), ui.visuals().weak_text_color());
        ui.interact(cell(head, column), ui.scope_id().with(column), Sense::hover()).on_hover_text(tip);
    }
    ui.painter().hline(head.x_range(), head.bottom(), ui.visuals().window_stroke);

    let mut area = egui::ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0);
    let followed = ui.scope_id().with("followed");
    let (last_row, offset): (usize, f32) = ui.data(|data| data.get_temp(followed)).unwrap_or((usize::MAX, 0.0));
    if last_row != position.iteration {
        let top = ROW * position.iteration as f32;
        area = area.vertical_scroll_offset(offset.max(top + 2.0 * ROW - ui.available_height()).min(top - ROW).max(0.0));
    }
    let mut clicked = None;
    let output =
        area.show_rows(ui, ROW, if is_whole_run { rows.len() } else { position.iteration + 1 }, |ui, range| {
            for i in range {
                let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::CLICK);
                let (row, visuals) = (Row::new(study, i), ui.visuals());
                let is_told = is_whole_run || i < position.iteration || position.is_complete();
                response.widget_info(|| {
                    let results =
                        format!(": R {}, E {}, V {}, a {}", row.reduced, row.kept, row.variation, row.point());
                    egui::WidgetInfo::labeled(
                        egui::Role::Button,
                        true,
                        format!("Row {i}{}", if is_told { &results } else { "" }),
                    )
                });
                let fill = if i == position.iteration {
                    visuals.selection.bg_fill
                } else if response.hovered() {
                    visuals.widgets.inactive.weak_bg_fill
                } else if row.accelerated {
                    colour(Palette::of(style::theme_of(ui)).bounded.fill.faded(0.7))
                } else {
                    Color32::TRANSPARENT
                };
                ui.painter().rect_filled(rect, 0.0, fill);
                let has_reduced = matches!(position.stage, Stage::Reduced);
                let point = number::typeset(&row.point());
                // A point too long for its column gives way to its value, and stays in the tooltip.
                let best = if point.chars().count() <= 30 {
                    point.clone()
                } else {
                    format!("(…, {})", number::typeset(&number::significant(study.subject.sense.own(rows[i].top), 5)))
                };
                let cells = [
                    format!("{}{i}", if row.accelerated { "*" } else { "" }),
                    row.reduced,
                    row.kept,
                    number::typeset(&variation(study, i)),
                    best,
                ];
                for (column, text) in cells.into_iter().enumerate() {
                    // What is still to come is faint.
                    let is_past = i < position.iteration
                        || (i == position.iteration && (position.is_complete() || column <= usize::from(has_reduced)));
                    if is_past || is_whole_run {
                        write(
                            ui,
                            cell(rect, column),
                            text,
                            if is_past { visuals.text_color() } else { visuals.weak_text_color().gamma_multiply(0.6) },
                        );
                    }
                }
                let response = if is_told { response.on_hover_text(format!("a = {point}")) } else { response };
                clicked = clicked.or(response.clicked().then(|| Position::end_of(i)));
            }
        });
    ui.data_mut(|data| data.insert_temp(followed, (position.iteration, output.state.clamped_offset().y)));
    clicked
}
