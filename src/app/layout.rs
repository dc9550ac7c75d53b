//! Where the panels go: the working window, and presenter mode.

use egui::{CentralPanel, Frame, Panel, Ui};

use super::canvas::Style;
use super::panels::{header, plots, table, toolbar, transport};
use super::widgets::style;
use super::{App, Command};
use crate::figure::Caption;
use crate::lesson::ViewKind;

impl App {
    fn caption(&self) -> Caption {
        self.session.shown.as_ref().map(|shown| shown.caption.clone()).unwrap_or_default()
    }

    pub(super) fn show_workspace(&mut self, ui: &mut Ui) {
        let size = ui.available_size();
        let is_large = size.y > 900.0 && size.x > 1500.0;
        Panel::top("header")
            .frame(style::panel(ui, 12, 6))
            .show(ui, |ui| header::show(ui, &mut self.session, &mut self.commands));
        Panel::bottom("transport").frame(style::panel(ui, 14, 8)).show(ui, |ui| {
            let text = if is_large { 17.0 } else { 14.0 };
            transport::caption(ui, &self.caption(), "", text, 4.3 * text);
            transport::controls(ui, &mut self.session, &mut self.player, &mut self.commands);
        });
        // In a narrow window the picture comes first.
        if self.shows_settings && size.x > 620.0 {
            Panel::left("settings")
                .resizable(false)
                .exact_size(if is_large { 260.0 } else { 228.0 })
                .frame(style::panel(ui, 12, 8))
                .show(ui, |ui| {
                    egui::ScrollArea::vertical()
                        .auto_shrink(false)
                        .show(ui, |ui| self.settings.show(ui, &mut self.session, &mut self.canvas.chooses_tiles));
                });
        }
        if (self.shows_results && size.x > 960.0) || (size.x > 620.0 && self.session.selected.is_some()) {
            Panel::right("results")
                .resizable(false)
                .exact_size(if is_large { 370.0 } else { 312.0 })
                .frame(style::panel(ui, 10, 8))
                .show(ui, |ui| self.show_results(ui));
        }
        CentralPanel::no_frame().frame(Frame::new().fill(ui.visuals().extreme_bg_color)).show(ui, |ui| {
            let switches = [
                (&mut self.player.animates, "Animate steps"),
                (&mut self.shows_settings, "Left panel"),
                (&mut self.shows_results, "Right panel"),
            ];
            Frame::new()
                .inner_margin(egui::Margin { left: 10, right: 10, top: 7, bottom: 0 })
                .show(ui, |ui| toolbar::show(ui, &mut self.session, switches));
            ui.spacing_mut().item_spacing.y = 0.0;
            match self.session.study().filter(|_| self.session.view().kind == Some(ViewKind::Convergence)) {
                Some(study) => self.commands.extend(plots::all(ui, study, self.session.position()).map(Command::Jump)),
                None => self.show_canvas(ui, if is_large { 1.2 } else { 1.0 }),
            }
        });
    }

    fn show_results(&mut self, ui: &mut Ui) {
        let Some(shown) = &self.session.shown else { return };
        let clicked = match self.session.selected {
            Some(id) => {
                self.session.selected = self.inspector.show(ui, shown, id);
                table::show(ui, &shown.study, shown.moment.scene.position)
            }
            None => self.results.show(ui, shown),
        };
        self.commands.extend(clicked.map(Command::Jump));
    }

    pub(super) fn show_presentation(&mut self, ui: &mut Ui) {
        let scale = (ui.available_height() / 500.0).min(ui.available_width() / 880.0).clamp(1.0, 4.5);
        let paper = Frame::new().fill(ui.visuals().extreme_bg_color);
        let margin = egui::Margin {
            left: (22.0 * scale) as i8,
            right: (22.0 * scale) as i8,
            top: 2,
            bottom: (6.0 * scale) as i8,
        };
        Panel::bottom("presented caption").show_separator_line(false).frame(paper.inner_margin(margin)).show(
            ui,
            |ui| {
                let text = (15.0 * scale).round();
                transport::caption(ui, &self.caption(), &transport::counter(&self.session), text, 5.1 * text);
            },
        );
        CentralPanel::no_frame()
            .frame(paper.inner_margin((6.0 * scale) as i8))
            .show(ui, |ui| self.show_canvas(ui, scale));
    }

    fn show_canvas(&mut self, ui: &mut Ui, scale: f32) {
        let style = Style { theme: self.theme, scale, is_presenting: self.is_presenting };
        self.canvas.show(ui, &mut self.session, &mut self.player, style);
    }
}
