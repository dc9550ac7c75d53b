//! Fonts, sizes and colours of the window.

use std::sync::Arc;

use egui::{
    Color32, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, RichText, Stroke, TextStyle, Visuals,
};

use crate::figure::Palette;
use crate::figure::draw::{Colour, font};
use crate::lesson::Theme;
use crate::platform::window;

fn bold_family() -> FontFamily {
    FontFamily::Name("bold".into())
}

/// Bold type, once the fonts are in: they arrive a frame after they are set.
pub fn bold(ui: &egui::Ui, text: impl Into<String>, size: f32) -> RichText {
    let is_ready = ui.fonts(|fonts| fonts.definitions().families.contains_key(&bold_family()));
    RichText::new(text)
        .font(FontId::new(size, if is_ready { bold_family() } else { FontFamily::Proportional }))
        .strong()
}

pub fn install(ctx: &egui::Context) {
    let mut fonts = FontDefinitions::default();
    fonts.font_data.insert("regular".to_owned(), Arc::new(FontData::from_static(font::bytes())));
    fonts.font_data.insert("bold".to_owned(), Arc::new(FontData::from_static(dejavu::sans_condensed::bold())));
    let usual = fonts.families.entry(FontFamily::Proportional).or_default();
    usual.insert(0, "regular".to_owned());
    let bold = ["bold".to_owned()].into_iter().chain(usual.iter().cloned()).collect();
    fonts.families.insert(bold_family(), bold);
    ctx.set_fonts(fonts);
    window::lend_fonts(ctx);

    ctx.set_visuals_of(
        egui::Theme::Light,
        visuals(Visuals::light(), Palette::of(Theme::Light), Color32::from_rgb(0xf4, 0xf6, 0xf9)),
    );
    ctx.set_visuals_of(
        egui::Theme::Dark,
        visuals(Visuals::dark(), Palette::of(Theme::Dark), Color32::from_rgb(0x1a, 0x21, 0x2c)),
    );
    ctx.all_styles_mut(|style| {
        let sizes =
            [(TextStyle::Small, 11.5), (TextStyle::Body, 13.5), (TextStyle::Button, 13.5), (TextStyle::Heading, 18.0)];
        style.text_styles.extend(sizes.map(|(kind, size)| (kind, FontId::proportional(size))));
        style.spacing.item_spacing = egui::vec2(6.0, 5.0);
        style.spacing.button_padding.x = 8.0;
        style.spacing.slider_rail_height = 5.0;
        style.spacing.tooltip_width = 320.0;
        style.interaction.selectable_labels = false;
        style.spacing.scroll =
            egui::style::ScrollStyle { dormant_handle_opacity: 0.5, ..egui::style::ScrollStyle::thin() };
    });
}

fn visuals(mut visuals: Visuals, palette: &Palette, panel: Color32) -> Visuals {
    let (text, paper) = (colour(palette.text), colour(palette.paper));
    let tint = |share: f32| panel.lerp_to_gamma(colour(palette.faint), share);
    (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) = (panel, panel, paper);
    visuals.window_stroke = Stroke::new(1.0, colour(palette.rule));
    visuals.faint_bg_color = tint(0.07);
    visuals.weak_text_color = Some(colour(palette.faint));
    visuals.hyperlink_color = colour(palette.evaluated);
    visuals.error_fg_color = colour(palette.best);
    visuals.warn_fg_color = if visuals.dark_mode { colour(palette.kept.fill) } else { colour(palette.kept.edge) };
    visuals.selection.bg_fill = panel.lerp_to_gamma(colour(palette.evaluated), 0.24);
    visuals.selection.stroke = Stroke::new(1.0, text.lerp_to_gamma(colour(palette.evaluated), 0.7));
    visuals.slider_trailing_fill = true;
    visuals.text_cursor.blink = false;
    let widgets = &mut visuals.widgets;
    for (state, share) in [
        (&mut widgets.inactive, 0.13),
        (&mut widgets.hovered, 0.22),
        (&mut widgets.active, 0.3),
        (&mut widgets.open, 0.22),
    ] {
        (state.bg_fill, state.weak_bg_fill) = (tint(share + 0.08), tint(share));
        (state.fg_stroke.color, state.corner_radius, state.expansion) = (text, CornerRadius::same(5), 0.0);
    }
    widgets.noninteractive.fg_stroke.color = text;
    widgets.noninteractive.bg_stroke.color = colour(palette.rule);
    visuals
}

/// Called on every frame.
pub fn apply(ui: &mut egui::Ui, theme: Theme) {
    ui.ctx().set_theme(if theme == Theme::Dark { egui::Theme::Dark } else { egui::Theme::Light });
    // A finger needs more to aim at than a pointer.
    let (height, padding) = if super::screen::is_touched(ui.ctx()) { (30.0, 6.0) } else { (22.0, 3.0) };
    if ui.ctx().global_style().spacing.interact_size.y != height {
        ui.ctx().all_styles_mut(|style| {
            (style.spacing.interact_size.y, style.spacing.button_padding.y) = (height, padding)
        });
    }
    ui.reset_style();
}

pub fn theme_of(ui: &egui::Ui) -> Theme {
    if ui.visuals().dark_mode { Theme::Dark } else { Theme::Light }
}

pub fn panel(ui: &egui::Ui, across: i8, down: i8) -> egui::Frame {
    egui::Frame::new().fill(ui.visuals().panel_fill).inner_margin(egui::Margin::symmetric(across, down))
}

pub fn colour(colour: Colour) -> Color32 {
    Color32::from_rgba_unmultiplied(colour.rgb[0], colour.rgb[1], colour.rgb[2], colour.alpha)
}
