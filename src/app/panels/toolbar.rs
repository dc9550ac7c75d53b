//! The row above the picture: whose steps, which view, and which panels.

use egui::{Align, Layout, Ui};

use crate::app::Command;
use crate::app::state::remembered::OpenPanels;
use crate::app::state::{Session, Shown};
use crate::app::widgets::{self, style};
use crate::figure::scene::Scene;
use crate::figure::scene::slice::Slice;
use crate::lesson::{Layer, Lesson, Problem, View, ViewKind};
use crate::solver::Acceleration;
use crate::study::Study;

/// With the controls of a turn, or of a third variable.
const ROOM_FOR_ONE_ROW: f32 = 980.0;

pub const INVITATION: &str = "Your turn: click where to evaluate.";
pub const PICTURE_LAYERS: [(Layer, &str); 7] = [
    (Layer::Landscape, "Landscape"),
    (Layer::Domain, "Domain outline"),
    (Layer::Bracket, "Bracket"),
    (Layer::Removed, "What is removed"),
    (Layer::Evaluations, "Evaluated points"),
    (Layer::Minima, "Marks on the wells"),
    (Layer::Overview, "Overview and magnifier"),
];

pub const FURNITURE: [(Layer, &str); 4] =
    [(Layer::Axes, "Axes"), (Layer::Ticks, "Tick labels"), (Layer::Legend, "Legend"), (Layer::ColourBar, "Colour bar")];

/// Those that `n` variables have, each with its label and its tooltip.
pub fn views(n: usize) -> Vec<(ViewKind, &'static str, &'static str)> {
    let kinds = [
        (ViewKind::Story, "Story", "The bracket, with the section and the wells beside it"),
        (ViewKind::Map, if n < 2 { "Graph" } else { "Map" }, "The bracket over the landscape"),
        (ViewKind::Section, "Section", "The cut along a line across the map"),
        (ViewKind::Wells, "Wells", "How much room is left under each local minimum"),
        (ViewKind::Solid, "3D", "Drag to turn it, and scroll to zoom"),
        (ViewKind::Both, "Both", "The map and the 3D view, side by side"),
        (ViewKind::Reduction, "Close-up", "One reduction in 3D. Step by simplex to see all of it."),
        (ViewKind::Convergence, "Plots", "How the run converges"),
    ];
    let is_offered = |kind: ViewKind| kind.exists_for(n) && (n > 1 || kind != ViewKind::Section);
    kinds.into_iter().filter(|kind| is_offered(kind.0)).collect()
}

pub fn layer_switch(ui: &mut Ui, view: &mut View, (layer, name): (Layer, &str)) {
    let mut is_shown = view.layers.shows(layer);
    ui.checkbox(&mut is_shown, name);
    view.layers.set(layer, is_shown);
}

pub fn show(
    ui: &mut Ui,
    session: &mut Session,
    open: &mut OpenPanels,
    slides: Option<&str>,
    commands: &mut Vec<Command>,
) {
    let (kind, is_narrow, before) = (session.view().kind.unwrap_or_default(), widgets::is_narrow(ui.ctx()), *open);
    let has_more = session.is_turn() || session.study().is_some_and(|study| study.n() > 2);
    let has_two_rows = is_narrow || (has_more && ui.available_width() < ROOM_FOR_ONE_ROW);
    let switch = |ui: &mut Ui, is_open: &mut bool, name: &str, tip: &str| {
        let button = egui::Button::new(name).selected(*is_open).frame_when_inactive(*is_open);
        *is_open ^= ui.add(button).on_hover_text(tip).clicked();
    };
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            // On a phone, tapping a simplex is the way to it.
            if !is_narrow || open.inspector {
                switch(ui, &mut open.inspector, "Inspector", "One simplex, close up");
            }
            switch(ui, &mut open.plot, "Plot", "How the run converges");
            switch(ui, &mut open.table, "Table", "A row for each iteration, as in the paper");
            switch(ui, &mut open.settings, "Settings", "The notes, the domain, M, ε and the method");
            if let Some(name) = slides {
                switch(ui, &mut open.slides, name, "The slides of the lecture");
            }
            let Some(shown) = &session.shown else { return };
            widgets::menu(ui, "View", "View", |ui| {
                widgets::scrolling(ui, |ui| view_menu(ui, &mut session.lesson.view, kind, shown, open, commands))
            });
            if !has_two_rows {
                reset_view(ui, &mut session.lesson.view);
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| of_the_run(ui, session, kind, commands));
            }
        });
    });
    if is_narrow {
        open.keep_newest(before);
    }
    if has_two_rows {
        ui.horizontal_wrapped(|ui| {
            of_the_run(ui, session, kind, commands);
            reset_view(ui, &mut session.lesson.view);
        });
    }
}

fn reset_view(ui: &mut Ui, view: &mut View) {
    let tip = "Hand the camera back (or double-click the picture)";
    if view.is_held() && ui.button("Reset view").on_hover_text(tip).clicked() {
        view.hand_back();
    }
}

/// The controls that only some runs have.
fn of_the_run(ui: &mut Ui, session: &mut Session, kind: ViewKind, commands: &mut Vec<Command>) {
    let is_turn = session.is_turn();
    let Some(shown) = &session.shown else { return };
    let Lesson { view, problem, .. } = &mut session.lesson;
    if shown.study.n() > 2 && !matches!(kind, ViewKind::Convergence | ViewKind::Wells) {
        projection(ui, view, &shown.study, &shown.moment.scene);
        ui.add_space(8.0);
    }
    if is_turn {
        ui.label(style::bold(ui, INVITATION, 13.5));
        turn_buttons(ui, problem, view, commands);
        mystery_menu(ui, commands);
    }
    steps(ui, problem, &shown.study);
}

pub fn turn_buttons(ui: &mut Ui, problem: &Problem, view: &mut View, commands: &mut Vec<Command>) {
    let back = ui.add_enabled(!problem.probes.is_empty(), egui::Button::new("Take back")).on_hover_text("Backspace");
    commands.extend(back.clicked().then_some(Command::TakeBack));
    view.is_revealed ^= ui
        .add(egui::Button::new("Reveal").selected(view.is_revealed))
        .on_hover_text("Show the landscape, and how the method does")
        .clicked();
}

fn mystery_menu(ui: &mut Ui, commands: &mut Vec<Command>) {
    let menu = ui.menu_button("Mystery function ▾", |ui| {
        for (n, name) in [(1, "Of one variable"), (2, "Of two variables")] {
            commands.extend(ui.button(name).clicked().then_some(Command::Mystery(n)));
        }
    });
    widgets::named(menu.response, "Mystery function");
}

fn steps(ui: &mut Ui, problem: &mut Problem, study: &Study) {
    if !study.can_accelerate() {
        return;
    }
    // Until the program has chosen, the switch stays as it was, or it would flicker at every keystroke.
    let id = egui::Id::unique("whose steps");
    if !study.is_choosing_steps() {
        ui.data_mut(|data| data.insert_temp(id, (study.starts_with_local_bounds(), study.reason_for_steps())));
    }
    let (mut has_local_bounds, reason): (bool, String) = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let options = [
        (false, "Paper's steps", "Wood's algorithm: one slope bound M serves the whole domain"),
        (true, "With local bounds", "Not in the paper: each simplex also gets its own bound on f, from the formula"),
    ];
    if widgets::segments(ui, &mut has_local_bounds, &options) {
        problem.acceleration = if has_local_bounds { Acceleration::On } else { Acceleration::Auto };
    }
    if !ui.layout().main_wrap {
        ui.add(egui::Label::new(egui::RichText::new(reason).size(12.5).weak()).truncate());
    }
}

fn view_menu(
    ui: &mut Ui,
    view: &mut View,
    mut kind: ViewKind,
    shown: &Shown,
    open: &mut OpenPanels,
    commands: &mut Vec<Command>,
) {
    if widgets::framed_row(ui, |ui| widgets::segments(ui, &mut kind, &views(shown.study.n()))) {
        view.kind = Some(kind).filter(|kind| *kind != ViewKind::Story);
        ui.close();
    }
    ui.separator();
    ui.horizontal_top(|ui| {
        ui.vertical(|ui| PICTURE_LAYERS.into_iter().for_each(|layer| layer_switch(ui, view, layer)));
        ui.vertical(|ui| FURNITURE.into_iter().for_each(|layer| layer_switch(ui, view, layer)));
    });
    ui.separator();
    let mut is_blind = !view.layers.shows(Layer::Landscape) && !view.layers.shows(Layer::Minima);
    if ui.checkbox(&mut is_blind, "Hide the landscape").on_hover_text("See no more than the method does").changed() {
        [Layer::Landscape, Layer::Minima].into_iter().for_each(|layer| view.layers.set(layer, !is_blind));
    }
    let whole = shown.moment.framing.whole;
    let mut holds = view.camera == Some(whole);
    if ui.checkbox(&mut holds, "Hold the camera on the whole domain").changed() {
        view.camera = holds.then_some(whole);
    }
    ui.checkbox(&mut open.whole_run, "Show the whole run")
        .on_hover_text("In the table and the plots, before it is reached");
    let mut is_dark = ui.visuals().dark_mode;
    commands.extend(ui.checkbox(&mut is_dark, "Dark").changed().then_some(Command::SwitchTheme));
    ui.separator();
    let label = ui.add(egui::Button::new("Add a label").shortcut_text("L, or right-click the picture"));
    if widgets::named(label, "Add a label").clicked() {
        commands.push(Command::AddLabel);
        ui.close();
    }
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
            (view.axes, view.camera, view.slice, view.section) = (axes, None, None, None);
        }
    }
    if study.n() == 3 {
        let axis = scene.axes[2];
        let range = study.record.domain.bounds[axis];
        let mut height = Slice::following(study, scene, &view.in_dimension(3)).through[axis];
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
            && ui.small_button("Follow").on_hover_text("Take the slice through what each step is about").clicked()
        {
            view.slice = None;
        }
    }
}
