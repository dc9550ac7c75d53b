//! The right panel: where the run stands, a convergence plot, and the table.

pub mod inspector;
pub mod plots;
mod table;

use egui::{Align, Layout, RichText, Ui};

use crate::app::state::Shown;
use crate::app::state::remembered::OpenPanels;
use crate::app::widgets;
use crate::base::number;
use crate::figure::scene::Chart;
use crate::record::Position;

/// How much of a run the table and the plots may show.
#[derive(Clone, Copy)]
pub struct Reach {
    pub position: Position,
    pub is_whole_run: bool,
}

#[derive(Default)]
pub struct ResultsPanel {
    /// Which of the three charts is shown.
    chart: usize,
}

/// A name on the left and its value on the right.
pub fn fact(ui: &mut Ui, name: &str, tip: &str, value: &str) {
    ui.allocate_ui_with_layout(egui::vec2(ui.available_width(), 16.0), Layout::left_to_right(Align::Center), |ui| {
        ui.label(RichText::new(name).weak()).on_hover_text(tip);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.add(egui::Label::new(value).truncate()).on_hover_text(tip)
        });
    });
}

impl ResultsPanel {
    /// Returns the iteration that was clicked.
    pub fn show(&mut self, ui: &mut Ui, shown: &Shown, open: &mut OpenPanels) -> Option<Position> {
        let (study, position) = (&*shown.study, shown.moment.scene.position);
        if study.record.iterations.is_empty() || !(open.plot || open.table) {
            return None;
        }
        if !open.inspector {
            summary(ui, shown);
        }
        let mut clicked = None;
        if open.plot {
            ui.separator();
            let charts = Chart::all_for(study);
            let names = ["Gap", "Bounds", "Simplexes"];
            widgets::segments(
                ui,
                &mut self.chart,
                &[0, 1, 2].map(|index| (index, names[index], charts[index].title())),
            );
            let size = egui::vec2(
                ui.available_width(),
                (if open.table { 0.35 } else { 0.8 } * ui.available_height()).min(280.0),
            );
            clicked = plots::chart(
                ui,
                charts[self.chart],
                study,
                Reach { position, is_whole_run: open.whole_run },
                size,
                false,
            );
        }
        if open.table {
            ui.separator();
            clicked = table::show(ui, study, Reach { position, is_whole_run: open.whole_run }).or(clicked);
        }
        clicked
    }
}

fn summary(ui: &mut Ui, shown: &Shown) {
    let (study, scene) = (&*shown.study, &shown.moment.scene);
    let height =
        |value: f64| study.height_in_words(study.subject.sense.own(value), scene.gap(study).unwrap_or(f64::INFINITY));
    let unknown = || "–".to_owned();
    fact(
        ui,
        "Best value",
        "The value of f at the best point a",
        &scene.best.map_or_else(unknown, |best| height(best.f)),
    );
    if study.n() > 0 {
        fact(
            ui,
            "Best point a",
            "Where the best value so far was found",
            &scene.best.map_or_else(unknown, |best| study.subject.place(&best.x, study.x_resolution())),
        );
    }
    fact(
        ui,
        study.subject.sense.pick("Lower bound", "Upper bound"),
        "The far end of the bracket. If M is valid, f never passes it.",
        &scene.bracket.map_or_else(unknown, |bracket| height(bracket.lo)),
    );
    fact(
        ui,
        "Gap V",
        "The gap between the best value and the bound. The run stops when it is below ε.",
        &scene.gap(study).map_or_else(unknown, number::short),
    );
    let on_intervals = number::count(study.record.interval_evaluations);
    let tip = format!(
        "How often f has been evaluated so far. The whole run also makes {on_intervals} \
         evaluations on intervals, for local bounds."
    );
    fact(ui, "Evaluations", &tip, &number::count(scene.position.evaluations(&study.record)));
}
