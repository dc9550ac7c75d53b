//! The bottom of the window: the controls that move through the run.

use egui::{Align, Layout, Ui};

use super::status;
use crate::app::state::{Player, SPEEDS, Session};
use crate::app::widgets::{self, Icon};
use crate::app::{Command, Direction};
use crate::base::number;
use crate::figure::Vocabulary;
use crate::lesson::Layer;
use crate::record::{Position, Stage, StepSize};

pub const STEP_SIZES: [(StepSize, &str, &str); 3] = [
    (StepSize::Iteration, "Iteration", "A whole iteration in each step"),
    (StepSize::Stage, "Stage", "Reduction, then elimination"),
    (StepSize::Simplex, "Simplex", "One simplex at a time: evaluate, drop the cone, keep what is left"),
];

pub fn counter(session: &Session) -> String {
    let last = session.study().map_or(0, |study| study.record.last());
    format!("{} / {}", number::count(session.position().iteration.min(last)), number::count(last))
}

pub fn controls(ui: &mut Ui, session: &mut Session, player: &mut Player, commands: &mut Vec<Command>) {
    let play = if player.is_playing() { (Icon::Pause, "Pause") } else { (Icon::Play, "Play") };
    let buttons = [
        (Icon::Previous, "Previous step", "Left", Command::Press(Direction::Back)),
        (play.0, play.1, "Space", Command::PlayOrPause),
        (Icon::Next, "Next step", "Right", Command::Press(Direction::Forward)),
    ];
    let is_narrow = widgets::is_narrow(ui.ctx());
    if is_narrow {
        ui.horizontal(|ui| place_and_pace(ui, session, player, ui.available_width() - 170.0, commands));
    }
    ui.horizontal(|ui| {
        // The slider's ends do for the first and the last.
        for (icon, name, key, command) in buttons {
            commands.extend(widgets::icon_button(ui, icon, name, key).clicked().then_some(command));
        }
        next_well(ui, session, commands);
        if !is_narrow {
            let room = ui.available_width();
            place_and_pace(ui, session, player, (room - 400.0).clamp(0.2 * room, 0.7 * room), commands);
        }
        if let Some(study) = session.study().filter(|study| study.record.status.is_some()) {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| status::verdict(ui, study));
        }
    });
}

fn place_and_pace(ui: &mut Ui, session: &mut Session, player: &mut Player, width: f32, commands: &mut Vec<Command>) {
    ui.spacing_mut().slider_width = width.max(20.0);
    commands.extend(scrubber(ui, session).map(Command::Jump));
    ui.add_sized([56.0, 20.0], egui::Label::new(counter(session)).extend())
        .on_hover_text("The iteration, and the last one");
    pace(ui, session, player);
}

/// Where there is no well to go to, the same place offers a domain that has some.
fn next_well(ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
    let Some(shown) = session.shown.as_ref().filter(|shown| {
        shown.study.n() > 0 && !shown.study.is_manual() && session.lesson.view.layers.shows(Layer::Minima)
    }) else {
        return;
    };
    let well = Vocabulary::of(shown.study.subject.sense).well;
    let button = |text: String| egui::Button::new(text).min_size(egui::vec2(84.0, 28.0));
    if let Some(wider) = &session.wider {
        let widen = ui
            .add(button(if widgets::is_narrow(ui.ctx()) {
                "Widen".to_owned()
            } else {
                format!("Widen to find {well}s")
            }))
            .on_hover_text(format!("This domain holds no {well} to lose, but a wider one does"));
        if widen.clicked() {
            session.lesson.problem.reshape(wider.clone());
            session.lesson.position = Some(Position::end_of(0));
        }
        return;
    }
    let has_more = shown
        .study
        .wells()
        .iter()
        .zip(&shown.moment.scene.wells)
        .any(|(minimum, well)| well.is_left() && minimum.eliminated_at.is_some())
        || shown.moment.scene.case.as_ref().is_some_and(|case| case.following.is_some());
    let next = ui
        .add_enabled(has_more, button(format!("Next {well}")))
        .on_hover_text(format!("Show why the next {well} is ruled out (N). Q asks the class first."));
    commands.extend(
        next.on_disabled_hover_text(format!("No {well} is left to lose")).clicked().then_some(Command::NextWell),
    );
}

fn pace(ui: &mut Ui, session: &mut Session, player: &mut Player) {
    let size = STEP_SIZES.iter().find(|(size, ..)| *size == session.lesson.step).map_or("", |(_, name, _)| name);
    widgets::menu(ui, &format!("By {}", size.to_lowercase()), "Step size and speed", |ui| {
        ui.weak("Step by");
        widgets::segments(ui, &mut session.lesson.step, &STEP_SIZES);
        ui.weak(format!("Play {} a second", number::significant(player.speed, 2)));
        ui.spacing_mut().slider_width = 190.0;
        widgets::named(
            ui.add(egui::Slider::new(&mut player.speed, SPEEDS).logarithmic(true).show_value(false)),
            "Speed",
        );
        ui.checkbox(&mut player.animates, "Animate steps");
    });
}

fn scrubber(ui: &mut Ui, session: &Session) -> Option<Position> {
    let last = session.study().map_or(0, |study| study.record.last());
    let position = session.position();
    // Two stops for each iteration: before and after its elimination.
    let mut stop = 2 * position.iteration.min(last) + usize::from(position.is_complete());

    let slider = egui::Slider::new(&mut stop, 0..=2 * last + 1).show_value(false).smart_aim(false);
    widgets::named(ui.add(slider), "Scrub").changed().then(|| match stop {
        0 => Position::default(),
        _ if stop == 2 * last + 1 => Position::END,
        _ if stop % 2 == 1 || session.lesson.step == StepSize::Iteration => Position::end_of(stop / 2),
        _ => Position::new(stop / 2, Stage::Reduced),
    })
}
