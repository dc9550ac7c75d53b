//! The bottom of the window: the caption, and the controls that move through the run.

use egui::{Align, Layout, RichText, Ui};

use crate::app::Command;
use crate::app::state::{Player, SPEEDS, Session};
use crate::app::widgets::{self, Icon, style};
use crate::base::number;
use crate::figure::Caption;
use crate::figure::draw::font;
use crate::record::{Position, Stage, StepSize};

pub const STEP_SIZES: [(StepSize, &str, &str); 3] = [
    (StepSize::Iteration, "Iteration", "A whole iteration in each step"),
    (StepSize::Stage, "Stage", "Reduction, then elimination"),
    (StepSize::Simplex, "Simplex", "One simplex at a time: evaluate, drop the cone, keep what is left"),
];

/// Takes exactly `height`, in smaller type if need be, so that the picture above never moves.
pub fn caption(ui: &mut Ui, caption: &Caption, counter: &str, size: f32, height: f32) {
    let (rect, _) =
        ui.allocate_exact_size(egui::vec2(ui.available_width().max(0.0), height.max(0.0)), egui::Sense::hover());
    let ui = &mut ui.new_child(egui::UiBuilder::new().max_rect(rect));
    ui.spacing_mut().item_spacing.y = 0.15 * size;
    ui.horizontal(|ui| {
        ui.label(style::bold(ui, &caption.heading, 1.05 * size));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.label(RichText::new(counter).size(size).weak()));
    });
    let text = font::unbreakable(&caption.text);
    let tallness = |size: f32| {
        ui.painter()
            .layout(text.clone(), egui::FontId::proportional(size), egui::Color32::PLACEHOLDER, rect.width())
            .size()
            .y
    };
    let fitting =
        (0..8).map(|step| (size * 0.93f32.powi(step)).round()).find(|size| tallness(*size) <= ui.available_height());
    ui.label(RichText::new(&text).size(fitting.unwrap_or((0.6 * size).round())));
}

pub fn counter(session: &Session) -> String {
    let last = session.study().map_or(0, |study| study.record.last());
    format!("{} / {}", number::count(session.position().iteration), number::count(last))
}

pub fn controls(ui: &mut Ui, session: &mut Session, player: &mut Player, commands: &mut Vec<Command>) {
    let size = session.lesson.step;
    let play = if player.is_playing() { (Icon::Pause, "Pause") } else { (Icon::Play, "Play") };
    let buttons = [
        (Icon::First, "First step", "Home", Command::Jump(Position::default())),
        (Icon::Previous, "Previous step", "Left", Command::Back(size)),
        (play.0, play.1, "Space", Command::PlayOrPause),
        (Icon::Next, "Next step", "Right", Command::Forward(size)),
        (Icon::Last, "Last step", "End", Command::Jump(Position::END)),
    ];
    ui.horizontal(|ui| {
        for (icon, name, key, command) in buttons {
            commands.extend(widgets::icon_button(ui, icon, name, key).clicked().then_some(command));
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui.available_width() > 600.0 {
                ui.add_sized(
                    [52.0, 20.0],
                    egui::Label::new(RichText::new(format!("{} / s", number::significant(player.speed, 2))).weak()),
                )
                .on_hover_text("Steps a second");
                ui.spacing_mut().slider_width = 80.0;
                widgets::named(
                    ui.add(egui::Slider::new(&mut player.speed, SPEEDS).logarithmic(true).show_value(false)),
                    "Speed",
                );
                ui.weak("Speed");
                ui.add_space(10.0);
                let mut sizes = STEP_SIZES;
                sizes.reverse();
                widgets::segments(ui, &mut session.lesson.step, &sizes);
                ui.weak("Step by");
                ui.add_space(10.0);
            }
            ui.add_sized([64.0, 20.0], egui::Label::new(counter(session)).extend())
                .on_hover_text("The iteration i, and the last one");
            commands.extend(scrubber(ui, session).map(Command::Jump));
        });
    });
}

fn scrubber(ui: &mut Ui, session: &Session) -> Option<Position> {
    let last = session.study().map_or(0, |study| study.record.last());
    let position = session.position();
    // Two stops for each iteration: before and after its elimination.
    let mut stop = 2 * position.iteration + usize::from(position.is_complete());
    ui.spacing_mut().slider_width = (ui.available_width() - 8.0).max(20.0);
    let slider = egui::Slider::new(&mut stop, 0..=2 * last + 1).show_value(false).smart_aim(false);
    widgets::named(ui.add(slider), "Scrub").changed().then(|| match stop {
        0 => Position::default(),
        _ if stop % 2 == 1 || session.lesson.step == StepSize::Iteration => Position::end_of(stop / 2),
        _ => Position::new(stop / 2, Stage::Reduced),
    })
}
