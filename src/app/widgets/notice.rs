//! A short message that floats over the picture.

use egui::{Align2, RichText};

const SECONDS: f64 = 4.0;

pub struct Notice {
    text: String,
    is_error: bool,
    /// Whether it stays until it is dismissed, as an error does.
    stays: bool,
    shown_at: Option<f64>,
}

impl Notice {
    pub fn of(outcome: Result<String, String>) -> Self {
        let is_error = outcome.is_err();
        Self {
            text: outcome.unwrap_or_else(|error| super::sentence(&error)),
            is_error,
            stays: is_error,
            shown_at: None,
        }
    }

    pub fn lasting(text: String) -> Self {
        Self { stays: true, ..Self::of(Ok(text)) }
    }

    /// Returns whether it is over.
    pub fn show(&mut self, ctx: &egui::Context) -> bool {
        let now = ctx.input(|input| input.time);
        let seconds_left = *self.shown_at.get_or_insert(now) + SECONDS - now;
        let area = egui::Area::new(egui::Id::unique("notice"))
            .anchor(Align2::CENTER_TOP, [0.0, 112.0])
            .order(egui::Order::Foreground);
        let shown = area.show(ctx, |ui| {
            egui::Frame::popup(ui.style()).inner_margin(10).show(ui, |ui| {
                ui.set_max_width((ctx.content_rect().width() - 40.0).clamp(60.0, 560.0));
                ui.label(RichText::new(&self.text).color(if self.is_error {
                    ui.visuals().error_fg_color
                } else {
                    ui.visuals().text_color()
                }));
                self.stays && ui.button("Dismiss").clicked()
            })
        });
        if !self.stays {
            ctx.request_repaint_after_secs(seconds_left.max(0.0) as f32);
        }
        shown.inner.inner || (!self.stays && seconds_left <= 0.0)
    }
}
