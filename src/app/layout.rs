//! Where the panels go: the working window, and presenter mode.

use egui::{CentralPanel, Frame, Id, Panel, Ui};

use super::canvas::Style;
use super::panels::results::{Reach, plots};
use super::panels::{caption, header, presenter, slides, status, toolbar, transport};
use super::widgets::{self, style};
use super::{App, Command};
use crate::figure::Caption;
use crate::lesson::{Layer, ViewKind};
use crate::record::Stage;

/// The picture keeps this width beside the panels.
const LEAST_PICTURE: f32 = 240.0;
/// Of the height, for a panel that has to go below the picture.
const SHARE_BELOW: f32 = 0.55;

/// A panel at this side of the picture, or below it where there is no room.
fn panel(ui: &Ui, name: &str, side: fn(Id) -> Panel, width: f32, margin: i8) -> Panel {
    let is_below = widgets::is_narrow(ui.ctx()) || ui.available_width() < width + LEAST_PICTURE;
    let id = Id::unique((name, is_below));
    let (panel, size) =
        if is_below { (Panel::bottom(id), SHARE_BELOW * ui.available_height()) } else { (side(id), width) };
    panel.resizable(false).exact_size(size.max(0.0)).frame(style::panel(ui, margin, 8))
}

impl App {
    /// Whether the canvas gives way to the plots, or to a blank screen.
    pub(super) fn has_no_picture(&self) -> bool {
        // The one chart of a grid's cost has labels and a counter, as a picture does.
        let has_plots = !self.is_presenting && !self.session.study().is_some_and(|study| study.has_grid());
        self.is_blank || (has_plots && self.session.view().kind == Some(ViewKind::Convergence))
    }

    /// A lesson or a slide opens with its own words.
    fn caption(&self) -> Caption {
        let session = &self.session;
        let usual = session.shown.as_ref().map(|shown| shown.caption(session.view()).clone()).unwrap_or_default();
        let is_opening = (session.position().stage == Stage::Domain && session.lesson.query.is_none())
            || self.talk.opening_slide(session).is_some();
        let is_titled_above = self.is_presenting && session.lesson.view.layers.shows(Layer::Title);
        match Caption::of_lesson(&session.lesson) {
            Some(own) if is_opening && (own.heading.is_empty() || is_titled_above) => {
                Caption { heading: usual.heading, ..own }
            }
            Some(own) if is_opening => own,
            _ => usual,
        }
    }

    pub(super) fn show_workspace(&mut self, ui: &mut Ui) {
        let size = ui.available_size();
        let (is_large, is_tour) = (size.y > 900.0 && size.x > 1500.0, self.talk.is_tour());
        Panel::top("header")
            .frame(style::panel(ui, 12, 6))
            .show(ui, |ui| header::show(ui, &mut self.session, &self.talk, &self.history, &mut self.commands));
        Panel::bottom("transport").frame(style::panel(ui, 14, 7)).show(ui, |ui| {
            let text = if is_large { 19.0 } else { 15.0 };
            if is_tour {
                caption::show(ui, &self.caption(), self.session.sense(), 1.15 * text, 4.3 * text, |_| ());
                return slides::tour_controls(ui, &self.talk, &mut self.commands);
            }
            // On a phone, an open panel takes the room of all but the heading.
            let is_brief = widgets::is_narrow(ui.ctx()) && self.open.has_any();
            let words = if is_brief { Caption { text: String::new(), ..self.caption() } } else { self.caption() };
            caption::show(ui, &words, self.session.sense(), text, if is_brief { 0.8 } else { 3.75 } * text, |ui| {
                status::standing(ui, &self.session, text, &mut self.commands);
                status::missing_font(ui, &words);
                status::alert(ui, &self.session, &mut self.commands)
            });
            transport::controls(ui, &mut self.session, &mut self.player, &mut self.commands);
        });
        if is_tour {
            let scale = (ui.available_height() / 560.0).min(ui.available_width() / 720.0).clamp(1.0, 2.0);
            CentralPanel::no_frame().frame(Frame::new().inner_margin(6)).show(ui, |ui| self.show_canvas(ui, scale));
            return;
        }
        Panel::top("toolbar")
            .show_separator_line(false)
            .frame(Frame::new().inner_margin(egui::Margin { left: 12, right: 12, top: 6, bottom: 2 }))
            .show(ui, |ui| {
                let had_inspector = self.open.inspector;
                let mark = if self.talk.is_unsaved() { " •" } else { "" };
                let name = slides::counter(&self.talk).unwrap_or("Slides".to_owned()) + mark;
                let slides = (self.open.slides || !self.talk.lecture.slides.is_empty()).then_some(name.as_str());
                toolbar::show(ui, &mut self.session, &mut self.open, slides, &mut self.commands);
                if had_inspector && !self.open.inspector {
                    self.session.selected = None;
                }
            });
        self.open.inspector |= self.session.selected.is_some();
        if self.open.slides {
            panel(ui, "slides", Panel::left, 270.0, 10)
                .show(ui, |ui| slides::show(ui, &mut self.talk, &mut self.session, &mut self.commands));
        }
        if self.open.settings {
            panel(ui, "settings", Panel::left, if is_large { 270.0 } else { 240.0 }, 12).show(ui, |ui| {
                egui::ScrollArea::vertical()
                    .auto_shrink(false)
                    .show(ui, |ui| self.settings.show(ui, &mut self.session, &mut self.canvas.chooses_tiles));
            });
        }
        if self.open.table || self.open.plot || self.open.inspector {
            panel(ui, "results", Panel::right, if is_large { 370.0 } else { 312.0 }, 10)
                .show(ui, |ui| self.show_results(ui));
        }
        CentralPanel::no_frame().show(ui, |ui| {
            let reach = Reach { position: self.session.position(), is_whole_run: self.open.whole_run };
            if self.has_no_picture()
                && let Some(study) = self.session.study()
            {
                self.commands.extend(plots::all(ui, study, reach).map(Command::Jump));
            } else {
                self.show_canvas(ui, if is_large { 1.3 } else { 1.0 });
            }
        });
    }

    fn show_results(&mut self, ui: &mut Ui) {
        let Some(shown) = &self.session.shown else { return };
        if self.open.inspector {
            match self.session.selected {
                Some(id) => self.session.selected = self.inspector.show(ui, shown, id),
                None => drop(ui.weak("Click a simplex in the picture to inspect it.")),
            }
        }
        self.commands.extend(self.results.show(ui, shown, &mut self.open).map(Command::Jump));
    }

    pub(super) fn show_presentation(&mut self, ui: &mut Ui) {
        if self.is_blank {
            ui.painter().rect_filled(ui.ctx().content_rect(), 0.0, egui::Color32::BLACK);
            return;
        }
        let scale = (ui.available_height() / 560.0).min(ui.available_width() / 720.0).clamp(1.0, 4.5);
        let (side, bottom) = ((18.0 * scale) as i8, (6.0 * scale) as i8);
        let margin = egui::Margin { left: side, right: side, top: 2, bottom };
        let strip =
            Panel::bottom("presented caption").show_separator_line(false).frame(Frame::new().inner_margin(margin));
        strip.show(ui, |ui| {
            let text = (17.0 * scale).round();
            caption::show(ui, &self.caption(), self.session.sense(), text, 3.9 * text, |ui| {
                presenter::controls(ui, &mut self.session, &self.talk, 0.85 * text, &mut self.commands)
            });
        });
        CentralPanel::no_frame().frame(Frame::new().inner_margin(bottom)).show(ui, |ui| self.show_canvas(ui, scale));
    }

    fn show_canvas(&mut self, ui: &mut Ui, scale: f32) {
        let style = Style {
            theme: self.theme,
            scale,
            is_presenting: self.is_presenting,
            is_editable: !self.is_presenting && !self.talk.is_tour(),
            is_slide: self.talk.current.is_some(),
            is_opening: self.is_opening(),
            hides_future: !self.open.whole_run,
        };
        self.canvas.show(ui, &mut self.session, &mut self.player, style);
    }
}
