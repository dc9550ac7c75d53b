//! What is known so far, how far that can be trusted, and the work that is under way.

use egui::{RichText, Ui};

use crate::app::Command;
use crate::app::state::Session;
use crate::app::widgets::style::{self, colour};
use crate::base::number;
use crate::domain::Shape;
use crate::figure::caption::Standing;
use crate::figure::draw::font;
use crate::figure::{Caption, Palette};
use crate::solver::DEFAULT_BUDGET;
use crate::study::{Code, Strength, Study, Verdict};

/// Places beyond this many are only counted.
const MOST_IN_TOOLTIP: usize = 40;
/// Between reports of progress. Without a graphics card, more frames would slow the work and the keys.
const PROGRESS_SECONDS: f32 = 0.3;

fn standing_of(session: &Session) -> Option<Standing> {
    let shown = session.shown.as_ref().filter(|shown| shown.study.record.status.is_some())?;
    Standing::of(&shown.study, &shown.moment.scene)
}

/// What the status line says, with every place, and with minus signs that a program can read.
pub fn answer(session: &Session) -> Option<String> {
    standing_of(session).map(|standing| standing.sentence(usize::MAX).replace('−', "-"))
}

/// What is known of the minimum, in the most words that fit. It comes before all else on its line.
pub fn standing(ui: &mut Ui, session: &Session, size: f32, commands: &mut Vec<Command>) {
    let Some(standing) = standing_of(session) else { return };
    let has_warning = session.study().is_some_and(|study| !study.remarks().is_empty());
    let room = if has_warning { 0.6 } else { 1.0 } * ui.available_width();
    let wordings: Vec<String> = standing.wordings().collect();
    let fitting = wordings.iter().find(|wording| font::width(wording, size) + 8.0 <= room);
    let Some(wording) = fitting.or(wordings.last()) else { return };
    let label = ui.add(
        egui::Label::new(RichText::new(wording).size(size))
            .truncate()
            .show_tooltip_when_elided(false)
            .sense(egui::Sense::CLICK),
    );
    let label = label.on_hover_cursor(egui::CursorIcon::Copy).on_hover_ui(|ui| {
        ui.label(standing.sentence(MOST_IN_TOOLTIP));
        ui.weak("Click to copy.");
    });
    commands.extend(label.clicked().then_some(Command::CopyAnswer));
    ui.add_space(8.0);
}

pub fn verdict(ui: &mut Ui, study: &Study) {
    let palette = Palette::of(style::theme_of(ui));
    let Verdict { strength, headline, explanation } = study.verdict();
    let (words, look) = match strength {
        Strength::Guaranteed | Strength::ValueProved => (format!("✓ {headline}"), palette.settled),
        Strength::Unproved | Strength::NoMinimum => (headline.to_owned(), palette.kept),
    };
    let label = style::bold(ui, words, 12.5).color(colour(look.edge));
    let chip = ui.add(egui::Button::new(label).fill(colour(look.fill.faded(0.25))).corner_radius(11));
    let explain = |ui: &mut Ui| {
        ui.set_max_width(380.0);
        ui.label(&explanation);
        study.remarks().into_iter().filter(|remark| *remark != explanation).for_each(|remark| drop(ui.weak(remark)));
    };
    egui::Popup::menu(&chip).show(explain);
    chip.on_hover_ui(explain);
}

/// From right to left: the first sentence of a warning, or else the progress of a long run.
pub fn alert(ui: &mut Ui, session: &Session, commands: &mut Vec<Command>) {
    progress(ui, session, commands);
    let Some(study) = session.study() else { return };
    if session.refusal.is_some() && study.problem != session.lesson.problem {
        let text = RichText::new(format!("Last good picture: {}", study.subject.statement()));
        ui.add(egui::Label::new(text.color(ui.visuals().warn_fg_color)).truncate());
        return;
    }
    let remarks = study.remarks();
    let Some(first) = remarks.first() else { return };
    if study.warnings.iter().any(|warning| warning.code == Code::OutsideDomain) {
        commands.extend(ui.small_button("Use a box").clicked().then_some(Command::UseBox));
    }
    if let Some((warning, ranges)) = study.warnings.iter().find_map(|warning| Some((warning, warning.offer.as_ref()?)))
    {
        commands.extend(
            ui.small_button(if warning.code == Code::NoMinimum { "Try a smaller box" } else { "Look farther" })
                .on_hover_text(&warning.message)
                .clicked()
                .then(|| Command::Reshape(Shape::Box(ranges.clone()))),
        );
    }
    let sentence = first.split_inclusive(". ").next().unwrap_or(first).trim();
    let text = RichText::new(format!("⚠ {sentence}")).size(12.5).color(ui.visuals().warn_fg_color);
    ui.add(egui::Label::new(text).truncate().show_tooltip_when_elided(false)).on_hover_text(remarks.join("\n\n"));
}

/// Says why the caption has boxes in it, if it has.
pub fn missing_font(ui: &mut Ui, caption: &Caption) {
    let is_drawn = |text: &&str| ui.fonts_mut(|fonts| fonts.has_glyphs(&egui::FontId::default(), text));
    if let Some(warning) =
        font::warn_of_missing([caption.heading.as_str(), &caption.text].into_iter().filter(|text| !is_drawn(text)))
    {
        let text = RichText::new("⚠ A font is missing").size(12.5).color(ui.visuals().warn_fg_color);
        ui.label(text).on_hover_text(warning);
    }
}

/// Shown only once the work has gone on long enough to be noticed.
fn progress(ui: &mut Ui, session: &Session, commands: &mut Vec<Command>) {
    if session.is_stopped() {
        commands.extend(ui.small_button("Run again").clicked().then_some(Command::RunAgain));
        ui.add(egui::Label::new(RichText::new("Stopped before the end").weak()).truncate());
    }
    let (id, now) = (egui::Id::unique("busy since"), ui.input(|input| input.time));
    let Some(simplexes) = session.progress() else { return ui.data_mut(|data| data.remove::<f64>(id)) };
    ui.ctx().request_repaint_after_secs(PROGRESS_SECONDS);
    if now - ui.data_mut(|data| *data.get_temp_mut_or(id, now)) > 0.8 * f64::from(PROGRESS_SECONDS) {
        if session.is_running() {
            commands.extend(ui.small_button("Stop").on_hover_text("Esc").clicked().then_some(Command::Stop));
        }
        let budget = number::count(session.lesson.problem.max_simplexes.unwrap_or(DEFAULT_BUDGET));
        let words = match simplexes {
            _ if !session.is_running() => "Finding the wells".to_owned(),
            0 => "Bounding the slope".to_owned(),
            _ => format!("Solving: {} simplexes of at most {budget}", number::count(simplexes)),
        };
        ui.add(egui::Label::new(RichText::new(words).weak()).truncate());
    }
}
