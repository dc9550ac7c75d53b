//! The caption, with a tooltip on each of the method's words.

use egui::text::{LayoutJob, TextFormat};
use egui::{Align, FontId, Layout, RichText, Stroke, Ui};

use crate::app::widgets::{self, style};
use crate::figure::Caption;
use crate::figure::caption::terms::{self, Term};
use crate::figure::draw::font;
use crate::formula::Sense;

/// In a narrow window: how many times the height the words need, and the aside's line in letters' heights.
const MORE_LINES: f32 = 1.8;
const OWN_LINE: f32 = 1.7;

/// Takes the same height whatever it says, in smaller type if need be, so that the picture above never moves.
/// `aside` fills the heading's line from the right, or in a narrow window a last line.
pub fn show(ui: &mut Ui, caption: &Caption, sense: Sense, size: f32, height: f32, aside: impl FnOnce(&mut Ui)) {
    let height = if widgets::is_narrow(ui.ctx()) { MORE_LINES * height + OWN_LINE * size } else { height };
    let (rect, _) =
        ui.allocate_exact_size(egui::vec2(ui.available_width().max(0.0), height.max(0.0)), egui::Sense::hover());
    let ui = &mut ui.new_child(egui::UiBuilder::new().max_rect(rect));
    ui.spacing_mut().item_spacing.y = 0.1 * size;
    ui.spacing_mut().interact_size.y = 1.2 * size;
    let (is_narrow, mut aside) = (widgets::is_narrow(ui.ctx()), Some(aside));
    ui.horizontal(|ui| {
        let heading = ui.add(egui::Label::new(style::bold(ui, &caption.heading, size)).truncate());
        if is_narrow {
            return;
        }
        let last_term =
            terms::find(&caption.heading, sense).pop().filter(|term| term.span.end == caption.heading.len());
        if let Some(term) = last_term {
            heading.on_hover_text(term.meaning);
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            aside.take().into_iter().for_each(|aside| aside(ui));
            let size = 0.78 * size;
            if font::width(caption.source, size) + 8.0 < ui.available_width() {
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    ui.label(RichText::new(caption.source).size(size).weak())
                });
            }
        });
    });
    if let Some(aside) = aside {
        let line = rect.with_min_y(rect.max.y - OWN_LINE * size);
        aside(&mut ui.new_child(egui::UiBuilder::new().max_rect(line).layout(Layout::right_to_left(Align::Center))));
    }
    let room = ui.available_height() + 1.0 - if is_narrow { OWN_LINE * size } else { 0.0 };
    let text = font::unbreakable(&caption.text);
    let terms = terms::find(&text, sense);
    let laid_out =
        |size: f32| ui.fonts_mut(|fonts| fonts.layout_job(job(&text, &terms, size, rect.width(), ui.visuals())));
    let sizes = (0..8).map(|step| (size * 0.93f32.powi(step)).round());
    let galley =
        sizes.map(laid_out).find(|galley| galley.size().y <= room).unwrap_or_else(|| laid_out((0.6 * size).round()));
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
