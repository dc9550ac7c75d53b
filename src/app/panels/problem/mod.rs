//! The left panel: the notes, the domain, M, ε, the method, and what is folded away for experts.

mod domain_editor;

use egui::{RichText, Ui};

use self::domain_editor::DomainEditor;
use crate::app::state::Session;
use crate::app::widgets::{self, style};
use crate::base::{LARGEST_VALUE, number};
use crate::domain::Shape;

use crate::figure::draw::font;
use crate::lesson::{Contender, Lesson, Problem, Rival};
use crate::solver::{Acceleration, DEFAULT_BUDGET, Method};
use crate::study::Study;

const FIELD: f32 = 94.0;

const METHODS: [(Method, &str, &str); 6] = [
    (Method::Bisection, "Bisection", "Algorithm 3.1: reduce every simplex, then eliminate"),
    (Method::Midpoint, "Midpoint rule", "Section 5: ask only whether the midpoint of each axis is admissible"),
    (Method::Deepest, "Deepest first", "Reduce only the deepest simplex. With one variable this is Piyavskii-Shubert."),
    (Method::Basso, "Basso", "Reduce the deepest simplex of each connected region"),
    (Method::Mladineo, "Mladineo", "Round cones, for one or two variables"),
    (Method::Manual, "Your turn", "You click where to evaluate, with the landscape hidden"),
];

#[derive(Default)]
pub struct ProblemPanel {
    pub domain: DomainEditor,
    edits_notes: bool,
    focuses_notes: bool,
    /// The M at the middle of the slider. It holds still while M is slid.
    usual_slope: Option<f64>,
}

impl ProblemPanel {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, chooses_tiles: &mut bool) {
        self.notes(ui, &mut session.lesson);
        let study = session.study().cloned();
        let problem = &mut session.lesson.problem;
        self.domain.show(ui, problem);
        tiles(ui, problem, chooses_tiles);
        if problem.shape.n() > 0 {
            self.slope(ui, problem, study.as_deref());
        }
        let hint =
            study.as_ref().map_or("auto".to_owned(), |study| format!("auto: {}", number::significant(study.eps, 3)));
        let tip = "The run stops when the best value is within ε of the lower bound. Leave it empty for automatic.";
        session.editing.keeps_eps |= setting(ui, "Tolerance ε", tip, |ui| {
            widgets::optional_number(ui, "Tolerance", FIELD, &mut problem.eps, &hint)
        });
        if problem.shape.n() > 0 {
            setting(ui, "Method", "What one iteration does", |ui| {
                widgets::choose(ui, "Method", 124.0, &mut problem.method, &METHODS)
            });
            comparison(ui, &mut session.lesson, study.as_deref());
        }

        ui.add_space(4.0);
        egui::CollapsingHeader::new("More").show_unindented(ui, |ui| more(ui, &mut session.lesson.problem));
    }

    fn notes(&mut self, ui: &mut Ui, lesson: &mut Lesson) {
        let notes_id = egui::Id::unique("notes");
        if self.edits_notes {
            let title = widgets::field(ui, &mut lesson.title, egui::Id::unique("title"), false)
                .hint_text("Title")
                .char_limit(widgets::LONGEST_TITLE)
                .desired_width(f32::INFINITY);
            widgets::named(ui.add(title), "Title");
            let response = widgets::named(ui.add(widgets::notes(&mut lesson.notes, notes_id, 6)), "Notes");
            if std::mem::take(&mut self.focuses_notes) {
                response.request_focus();
            }
        } else {
            if !lesson.title.is_empty() {
                ui.label(style::bold(ui, lesson.title.chars().take(200).collect::<String>(), 14.5));
            }
            if !lesson.notes.is_empty() {
                egui::ScrollArea::vertical()
                    .max_height(170.0)
                    .show(ui, |ui| ui.label(RichText::new(&lesson.notes).size(12.0).weak()));
            }
        }
        if let Some(warning) = font::warn_of_missing([lesson.title.as_str(), &lesson.notes]) {
            ui.label(RichText::new(warning).size(12.0).color(ui.visuals().warn_fg_color));
        }
        let offer = if lesson.notes.is_empty() { "Add notes" } else { "Edit notes" };
        let action = if self.edits_notes { "Done" } else { offer };
        if ui.link(RichText::new(action).size(12.0)).clicked() {
            self.edits_notes ^= true;
            self.focuses_notes = self.edits_notes;
        }
        ui.separator();
    }

    fn slope(&mut self, ui: &mut Ui, problem: &mut Problem, study: Option<&Study>) {
        let tip = "The Lipschitz constant: how steep f can be. Too small, and the minimum may be lost; too large, \
                   and the run is slow. Leave it empty to have it proved from the formula.";
        let used = study.map_or(1.0, |study| study.lipschitz.value);
        let hint = format!("auto: {}", number::significant(used, 3));
        setting(ui, "Slope bound M", tip, |ui| widgets::optional_number(ui, "M", FIELD, &mut problem.slope, &hint));
        let mut slope = problem.slope.filter(|slope| *slope > 0.0).unwrap_or(used);
        let is_in_reach = |usual: &f64| problem.slope.is_some() && (0.049 * usual..=20.1 * usual).contains(&slope);
        let usual = self.usual_slope.filter(is_in_reach).unwrap_or(slope).clamp(LARGEST_VALUE.recip(), LARGEST_VALUE);
        self.usual_slope = Some(usual);
        ui.spacing_mut().slider_width = ui.available_width();
        let slider = egui::Slider::new(&mut slope, usual / 20.0..=usual * 20.0)
            .logarithmic(true)
            .smart_aim(false)
            .show_value(false)
            .trailing_fill(false);
        if widgets::named(ui.add(slider.clamping(egui::SliderClamping::Edits)), "Slide M")
            .on_hover_text("Slide M, and watch this iteration change")
            .changed()
        {
            problem.slope = Some(number::rounded(slope, 3));
        }
        let source =
            study.filter(|study| !study.record.iterations.is_empty()).map_or("", |study| study.lipschitz.in_words());
        let (strip, _) = ui.allocate_exact_size(egui::vec2(ui.available_width(), 8.0), egui::Sense::hover());
        for (align, end) in [(egui::Align2::LEFT_CENTER, usual / 20.0), (egui::Align2::RIGHT_CENTER, usual * 20.0)] {
            let (at, font) = (align.pos_in_rect(&strip) - egui::vec2(0.0, 4.0), egui::FontId::proportional(10.5));
            ui.painter().text(
                at,
                align,
                number::typeset(&number::significant(end, 2)),
                font,
                ui.visuals().weak_text_color(),
            );
        }
        ui.horizontal(|ui| {
            ui.spacing_mut().interact_size.y = 14.0;
            ui.label(RichText::new(source).size(12.0).weak());
            if problem.slope.is_some()
                && ui.link(RichText::new("Auto").size(12.0)).on_hover_text("Find M from the formula").clicked()
            {
                problem.slope = None;
            }
        });
    }
}

/// A name on the left, and its control on the right.
fn setting<T>(ui: &mut Ui, name: &str, tip: &str, control: impl FnOnce(&mut Ui) -> T) -> T {
    ui.add_space(4.0);
    let row = ui.horizontal(|ui| {
        ui.label(style::bold(ui, name, 13.0)).on_hover_text(tip);
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), control).inner
    });
    row.inner
}

/// One list chooses the rival, and the line under it has whatever that one needs.
fn comparison(ui: &mut Ui, Lesson { problem, view, .. }: &mut Lesson, study: Option<&Study>) {
    let plain = [
        (None, "Nothing", ""),
        (
            Some(Contender::Downhill),
            "Downhill",
            "A ball that rolls into the nearest well. Click its picture to drop it.",
        ),
        (Some(Contender::Grid), "Grid", "The even grid that gives the same guarantee with the same M"),
    ];
    let methods = METHODS[..5].iter().map(|&(method, name, tip)| (Some(Contender::Method(method)), name, tip));
    let options: Vec<(Option<Contender>, &str, &str)> = plain.into_iter().chain(methods).collect();
    let mut chosen = problem.rival.map(|rival| rival.method.unwrap_or(Contender::Method(problem.method)));
    let tip = "Show a rival beside this run, and what each costs";
    if setting(ui, "Compare", tip, |ui| widgets::choose(ui, "Compare", 124.0, &mut chosen, &options)) {
        problem.rival = chosen.map(|method| Rival { method: Some(method), ..Rival::default() });
        view.shows_starts = false;
    }
    match (&mut problem.rival, chosen) {
        (Some(_), Some(Contender::Downhill)) => {
            ui.checkbox(&mut view.shows_starts, "Show every start")
                .on_hover_text("Mark those that reach the best value");
        }
        (Some(rival), Some(Contender::Method(_))) => {
            let same =
                study.map_or(String::new(), |study| format!("same: {}", number::significant(study.lipschitz.value, 3)));
            setting(ui, "Its M", "Leave it empty for the same M", |ui| {
                widgets::optional_number(ui, "M to compare", FIELD, &mut rival.slope, &same)
            });
        }
        _ => {}
    }
}

fn tiles(ui: &mut Ui, problem: &mut Problem, chooses_tiles: &mut bool) {
    let Some(radius) = &mut problem.tile_radius else { return *chooses_tiles = false };
    let before = *radius;
    ui.horizontal(|ui| {
        ui.label("tile radius").on_hover_text("The radius of each standard domain in the patchwork");
        widgets::number(ui, "tile radius", 60.0, radius);
    });
    if *radius != before {
        problem.tiles_off.clear();
    }
    if problem.shape.n() == 2 {
        ui.horizontal(|ui| {
            ui.checkbox(chooses_tiles, "Choose tiles")
                .on_hover_text("Click tiles in the picture to switch them off and on");
            if !problem.tiles_off.is_empty() && ui.small_button("All on").clicked() {
                problem.tiles_off.clear();
            }
        });
    }
}

fn more(ui: &mut Ui, problem: &mut Problem) {
    widgets::heading(
        ui,
        "Local bounds",
        "Complete reduction and local bounds, which are not in the paper. They apply to bisection only.",
    );
    let accelerations = [
        (
            Acceleration::Legible,
            "Legible",
            "The paper's steps if they can be followed by eye, and otherwise local bounds",
        ),
        (Acceleration::Auto, "Late", "The paper's algorithm until a system holds more than 2,000 simplexes"),
        (Acceleration::On, "On", "From the first iteration"),
        (Acceleration::Off, "Off", "The paper's algorithm throughout"),
    ];
    ui.add_enabled_ui(problem.method == Method::Bisection, |ui| {
        widgets::segments(ui, &mut problem.acceleration, &accelerations)
    });
    ui.checkbox(&mut problem.drop_nested, "Drop nested simplexes")
        .on_hover_text("Definition 4.4 says to, but the paper's Table 4 was made without");
    ui.checkbox(&mut problem.polish, "Local finish")
        .on_hover_text("Add a last step: a local search in each surviving region (Section 7)");
    let mut is_tiled = problem.tile_radius.is_some();
    let can_tile = !matches!(problem.shape, Shape::Standard { .. }) && problem.shape.n() > 0;
    let tiled = ui
        .add_enabled(can_tile, egui::Checkbox::new(&mut is_tiled, "Cover with tiles"))
        .on_disabled_hover_text("Tiles cover a box or a disc");
    if tiled.on_hover_text("A patchwork of standard domains that share one best value (Remark 6.1)").changed() {
        problem.tile_radius = is_tiled
            .then(|| number::rounded(problem.shape.cover().radius / if problem.shape.n() > 3 { 1.5 } else { 5.0 }, 2));
        problem.tiles_off.clear();
    }
    egui::Grid::new("more").spacing([6.0, 4.0]).show(ui, |ui| {
        ui.label("Iterations").on_hover_text("Stop after this many");
        ui.horizontal(|ui| {
            widgets::optional_count(ui, "Most iterations", 108.0, &mut problem.max_iterations, "no limit")
        });
        ui.end_row();
        ui.label("Budget").on_hover_text("How many simplexes the whole run may make");
        ui.horizontal(|ui| {
            widgets::optional_count(ui, "Budget", 108.0, &mut problem.max_simplexes, &number::count(DEFAULT_BUDGET))
        });
        ui.end_row();
    });
}
