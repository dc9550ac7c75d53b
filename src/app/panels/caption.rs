//! The caption, with a tooltip on each of the method's words.

use egui::text::{LayoutJob, TextFormat};
use egui::{Align, FontId, Layout, RichText, Stroke, Ui};

use crate::app::widgets::style;
use crate::figure::Caption;
use crate::figure::caption::terms;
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
        if let Some(meaning) = caption.heading.rsplit(' ').next().and_then(|word| terms::meaning(word, sense)) {
            heading.on_hover_text(meaning);
        }
        ui.label(RichText::new(caption.source).size(0.78 * size).weak());
        ui.with_layout(Layout::right_to_left(Align::Center), aside);
    });
    let text = font::unbreakable(&caption.text);
    let laid_out =
        |size: f32| ui.fonts_mut(|fonts| fonts.layout_job(job(&text, sense, size, rect.width(), ui.visuals())));
    let sizes = (0..8).map(|step| (size * 0.93f32.powi(step)).round());
    let galley = sizes
        .map(laid_out)
        .find(|galley| galley.size().y <= ui.available_height() + 1.0)
        .unwrap_or_else(|| laid_out((0.6 * size).round()));
    let response = ui.label(galley.clone());
    let pointed_at = response.hover_pos().map(|at| galley.cursor_from_pos(at - response.rect.min).index);
    let mut end = 0;
    let word = pointed_at.and_then(|index| {
        words(&text).find(|word| {
            end += word.chars().count();
            end > usize::from(index)
        })
    });
    if let Some(meaning) = word.and_then(|word| terms::meaning(word, sense)) {
        response.on_hover_text_at_pointer(meaning);
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split_inclusive(char::is_whitespace)
}

fn job(text: &str, sense: Sense, size: f32, width: f32, visuals: &egui::Visuals) -> LayoutJob {
    let plain = TextFormat::simple(FontId::proportional(size), visuals.text_color());
    let marked = TextFormat { underline: Stroke::new(1.0, visuals.window_stroke.color), ..plain.clone() };
    let mut job = LayoutJob::default();
    job.wrap.max_width = width;
    for word in words(text) {
        let bare = if terms::meaning(word, sense).is_some() {
            word.trim_end_matches(|c: char| !c.is_alphabetic())
        } else {
            ""
        };
        job.append(bare, 0.0, marked.clone());
        job.append(&word[bare.len()..], 0.0, plain.clone());
    }
    job
}
