//! The caption, with a tooltip on each of the method's words.

use egui::text::{LayoutJob, TextFormat};
use egui::{Align, FontId, Layout, RichText, Stroke, Ui};

use crate::app::widgets::style;
use crate::figure::Caption;
use crate::figure::caption::terms::{self, Term};
use crate::figure::draw::font;
use crate::formula::Sense;

/// Takes exactly `height`, in smaller type if need be, so that the picture above never moves.
/// `aside` fills the heading's line from the right.
pub fn show(ui: &mut Ui, caption: &Caption, sense: Sense, size: f32, height: f32, aside: impl FnOnce(&mut Ui)) {
    let (rect, _) =
        ui.allocate_exact_size(egui::vec2(ui.available_width().max(0.0), height.max(0.0)), egui::Sense::hover());
    let ui = &mut ui.new_child(egui::UiBuilder::new().max_rect(rect));
    ui.spacing_mut().item_spacing.y = 0.1 * size;
    ui.spacing_mut().interact_size.y = 1.2 * size;
    ui.horizontal(|ui| {
        let heading = ui.add(egui::Label::new(style::bold(ui, &caption.heading, size)).truncate());
        let last_term =
            terms::find(&caption.heading, sense).pop().filter(|term| term.span.end == caption.heading.len());
        if let Some(term) = last_term {
            heading.on_hover_text(term.meaning);
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            aside(ui);
            let size = 0.78 * size;
            if font::width(caption.source, size) + 8.0 < ui.available_width() {
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    ui.label(RichText::new(caption.source).size(size).weak())
                });
            }
        });
    });
    let text = font::unbreakable(&caption.text);
    let terms = terms::find(&text, sense);
    let laid_out =
        |size: f32| ui.fonts_mut(|fonts| fonts.layout_job(job(&text, &terms, size, rect.width(), ui.visuals())));
    let sizes = (0..8).map(|step| (size * 0.93f32.powi(step)).round());
    let galley = sizes
        .map(laid_out)
        .find(|galley| galley.size().y <= ui.available_height() + 1.0)
        .unwrap_or_else(|| laid_out((0.6 * size).round()));
    let response = ui.add(egui::Label::new(galley.clone()).selectable(true));
    let index = response.hover_pos().map(|at| usize::from(galley.cursor_from_pos(at - response.rect.min).index));
    let byte = index.and_then(|index| text.char_indices().nth(index)).map(|(byte, _)| byte);
    if let Some(term) =
        byte.and_then(|byte| terms.iter().find(|term| (term.span.start..=term.span.end).contains(&byte)))
    {
        response.on_hover_text_at_pointer(&term.meaning);
    }
}

fn job(text: &str, terms: &[Term], size: f32, width: f32, visuals: &egui::Visuals) -> LayoutJob {
    let plain = TextFormat::simple(FontId::proportional(size), visuals.text_color());
    let marked = TextFormat { underline: Stroke::new(1.0, visuals.window_stroke.color), ..plain.clone() };
    let mut job = LayoutJob::default();
    job.wrap.max_width = width;
    let mut done = 0;
    for Term { span, .. } in terms {
        job.append(&text[done..span.start], 0.0, plain.clone());
        job.append(&text[span.clone()], 0.0, marked.clone());
        done = span.end;
    }
    job.append(&text[done..], 0.0, plain);
    job
}
