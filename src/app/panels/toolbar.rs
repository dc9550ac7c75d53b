//! The row above the picture: which view, the camera, and the layers.

use egui::{Align, Layout, Ui};

use crate::app::state::Session;
use crate::app::widgets;
use crate::figure::scene::Scene;
use crate::lesson::{Layer, Orbit, View, ViewKind};
use crate::study::Study;

pub const PICTURE_LAYERS: [(Layer, &str); 7] = [
    (Layer::Landscape, "Landscape"),
    (Layer::Domain, "Domain outline"),
    (Layer::Bracket, "Bracket"),
    (Layer::Removed, "What is removed"),
    (Layer::Evaluations, "Evaluated points"),
    (Layer::Minima, "Local minima"),
    (Layer::Overview, "Overview and magnifier"),
];

pub const FURNITURE: [(Layer, &str); 4] =
    [(Layer::Axes, "Axes"), (Layer::Ticks, "Tick labels"), (Layer::Legend, "Legend"), (Layer::ColourBar, "Colour bar")];

pub fn view_switch(ui: &mut Ui, kind: &mut ViewKind, n: usize) -> bool {
    let kinds = [
        (ViewKind::Map, if n < 2 { "Graph" } else { "Map" }, "The bracket over the landscape"),
        (ViewKind::Solid, "3D", "Drag to turn it, and scroll to zoom"),
        (ViewKind::Both, "Both", "The map and the 3D view, side by side"),
        (ViewKind::Convergence, "Plots", "How the run converges"),
    ];
    widgets::segments(ui, kind, &kinds.into_iter().filter(|kind| kind.0.exists_for(n)).collect::<Vec<_>>())
}

pub fn layer_switch(ui: &mut Ui, view: &mut View, (layer, name): (Layer, &str)) {
    let mut is_shown = view.layers.shows(layer);
    ui.checkbox(&mut is_shown, name);
    view.layers.set(layer, is_shown);
}

/// `switches` are the window's own, which go at the foot of the list of layers.
pub fn show(ui: &mut Ui, session: &mut Session, switches: [(&mut bool, &str); 3]) {
    let mut kind = session.view().kind.unwrap_or_default();
    let Some(shown) = &session.shown else { return };
    let is_stale = session.refusal.is_some() && shown.study.problem != session.lesson.problem;
    let view = &mut session.lesson.view;
    ui.horizontal(|ui| {
        if view_switch(ui, &mut kind, shown.study.n()) {
            view.kind = Some(kind);
        }
        if shown.study.n() > 2 && kind != ViewKind::Convergence {
            ui.add_space(6.0);
            projection(ui, view, &shown.study, &shown.moment.scene);
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let config =
                egui::containers::menu::MenuConfig::new().close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
            let (button, _) = egui::containers::menu::MenuButton::new("Layers ▾").config(config).ui(ui, |ui| {
                PICTURE_LAYERS.into_iter().chain(FURNITURE).for_each(|layer| layer_switch(ui, view, layer));
                ui.separator();
                for (value, name) in switches {
                    ui.checkbox(value, name);
                }
            });
            widgets::named(button, "Layers");
            if kind == ViewKind::Convergence {
                return;
            }
            let whole = shown.moment.framing.whole;
            if ui
                .add(egui::Button::new("Whole").selected(view.camera == Some(whole)))
                .on_hover_text("Hold the camera on the whole domain")
                .clicked()
            {
                view.camera = Some(whole);
            }
            if ui
                .add(egui::Button::new("Follow").selected(view.camera.is_none()))
                .on_hover_text("Let the camera follow the bracket (or double-click the picture)")
                .clicked()
            {
                (view.camera, view.orbit.zoom) = (None, Orbit::default().zoom);
            }
            if is_stale {
                let text = egui::RichText::new(format!("Last good picture: {}", shown.study.subject.statement()));
                ui.add(egui::Label::new(text.color(ui.visuals().warn_fg_color)).truncate());
            }
        });
    });
}

/// Which two variables the map shows, and for n = 3 where the contours are taken.
fn projection(ui: &mut Ui, view: &mut View, study: &Study, scene: &Scene) {
    let names: Vec<String> = (0..study.n()).map(|axis| study.subject.variable_name(axis)).collect();
    let options: Vec<(usize, &str, &str)> =
        names.iter().enumerate().map(|(axis, name)| (axis, name.as_str(), "")).collect();
    let before = view.in_dimension(study.n()).axes;
    for (side, name) in ["Variable across", "Variable up"].into_iter().enumerate() {
        let mut axes = before;
        if widgets::choose(ui, name, 40.0, &mut axes[side], &options) {
            axes[1 - side] = if axes[0] == axes[1] { before[side] } else { axes[1 - side] };
            (view.axes, view.camera, view.slice) = (axes, None, None);
        }
    }
    if study.n() == 3 {
        let (axis, centre) = (scene.axes[2], study.record.domain.cover.centre);
        let (range, mut height) =
            (study.record.domain.bounds[axis], view.slice.unwrap_or(scene.best.map_or(centre, |best| best.x)[axis]));
        ui.label(format!("slice {}", names[axis]));
        ui.spacing_mut().slider_width = 90.0;
        let slider = egui::Slider::new(&mut height, range.lo..=range.hi)
            .show_value(false)
            .smart_aim(false)
            .trailing_fill(false)
            .clamping(egui::SliderClamping::Edits);
        if widgets::named(ui.add(slider), "Slice").on_hover_text("Move the contour slice").changed() {
            view.slice = Some(height);
        }
        if view.slice.is_some()
            && ui.small_button("At best").on_hover_text("Keep the slice at the best point").clicked()
        {
            view.slice = None;
        }
    }
}
