//! Adding, dragging, rewording and deleting labels on the picture.

use egui::{Key, Ui};
use glam::Vec2;

use super::{Canvas, Style};
use crate::app::state::{Session, Shown};
use crate::app::widgets;
use crate::base::{Choice, Point, number};
use crate::figure::draw::{Label, PaneKind, Target};
use crate::figure::{Figure, Vocabulary};
use crate::lesson::callout::{Anchor, Callout, LONGEST_TEXT, Landmark, MOST_CALLOUTS};

/// How far from what it points at an arrow can be taken by its head, in page units.
const HEAD: f32 = 20.0;
/// How near the best point a label must be put to point at it.
const SNAP: f32 = 9.0;
/// The editor lists no more wells than this. Any other is reached by dragging the arrow.
const MOST_LISTED: usize = 26;
const LANDMARKS: [(Landmark, &str); 8] = [
    (Landmark::Best, "The best point"),
    (Landmark::Level, "The best value"),
    (Landmark::Evaluation, "The newest evaluation"),
    (Landmark::Bracket, "The bracket"),
    (Landmark::Apex, "The apex"),
    (Landmark::Cone, "The cone"),
    (Landmark::Removed, "What was just removed"),
    (Landmark::Domain, "The domain"),
];

/// A label in the user's hand, as it was when it was taken.
#[derive(Clone, Copy)]
pub enum Hold {
    /// With the way from the pointer to the middle of the plate.
    Plate(Label, Vec2),
    Arrow(Label),
}

impl Hold {
    pub fn at(figure: &Figure, at: Vec2) -> Option<Self> {
        let is_on_head = |label: &Label, target: Vec2| {
            at.distance(target.move_towards(label.plate.centre(), 0.6 * HEAD)) <= 0.5 * HEAD
        };
        figure.labels.iter().rev().find_map(|label| match label.target {
            _ if label.plate.contains(at) => Some(Self::Plate(*label, label.plate.centre() - at)),
            Some(target) if is_on_head(label, target) => Some(Self::Arrow(*label)),
            _ => None,
        })
    }

    pub fn index(self) -> usize {
        let (Self::Plate(label, _) | Self::Arrow(label)) = self;
        label.index
    }
}

pub struct LabelEditor {
    index: usize,
    /// The session's count of lessons opened, which tells that the label is still this one.
    openings: u64,
    is_new: bool,
    /// Where it stands in the window. It holds still while the label grows.
    place: Option<egui::Pos2>,
}

impl Canvas {
    /// What a label put here would point at, and where on the page that is.
    fn anchor_at(&self, at: Vec2, shown: &Shown) -> Option<(Anchor, Vec2)> {
        let (pane, figure) = (self.pane_at(at).filter(|pane| !pane.is_rival)?, &self.picture.figure);
        if let Some(rank) = self.well_at(pane, at) {
            let spot =
                figure.spots.iter().find(|spot| spot.target == Target::Well(rank) && pane.rect.contains(spot.at));
            return Some((Anchor::Well(rank), spot.map_or(at, |spot| spot.at)));
        }
        let PaneKind::Flat(viewport) = pane.kind else { return None };
        let (study, scene) = (&shown.study, &shown.moment.scene);
        let best = scene.best.map(|best| {
            let place = scene.along_axes(&best.x).truncate();
            viewport.place(if study.n() == 1 { place.with_y(best.f) } else { place }).as_vec2()
        });
        if let Some(best) = best.filter(|best| best.distance(at) <= SNAP) {
            return Some((Anchor::Named(Landmark::Best), best));
        }
        let [x, y] =
            [0, 1].map(|axis| number::rounded_to(viewport.data_at(at)[axis], 1.0 / viewport.scale()[axis].abs()));
        match study.n() {
            0 => None,
            1 => Some((Anchor::Place(Point::new(&[x, study.subject.sense.own(y)])), at)),
            _ => Some((Anchor::Place(Point::new(&[x, y])), at)),
        }
    }

    /// At the pointer if that is on something, and else at the best point.
    pub fn add_label(&mut self, session: &mut Session) {
        self.close_label(session);
        let (Some(shown), callouts) = (&session.shown, &mut session.lesson.callouts) else { return };
        if callouts.len() == MOST_CALLOUTS {
            // The editor says that there is no room for more.
            return self.open_label(MOST_CALLOUTS - 1, session);
        }
        let anchor = self.pointer.at.and_then(|at| self.anchor_at(at, shown));
        let mut callout = Callout::new(anchor.map_or(Anchor::Named(Landmark::Best), |(anchor, _)| anchor), "");
        callout.stays = true;
        // Toward the middle. One that found its own place would dart about while its words are typed.
        let inward = anchor.and_then(|(_, at)| Some(self.pane_at(at)?.rect.centre() - at)).unwrap_or(Vec2::X);
        callout.set_offset(Vec2::new(0.2_f32.copysign(inward.x), 0.15_f32.copysign(-inward.y)));
        callouts.push(callout);
        self.open_label(session.lesson.callouts.len() - 1, session);
    }

    pub(super) fn open_label(&mut self, index: usize, session: &Session) {
        self.editor = Some(LabelEditor { index, openings: session.openings, is_new: true, place: None });
    }

    /// A label that is left with no words is deleted.
    fn close_label(&mut self, session: &mut Session) {
        if self.editor.take().is_some_and(|editor| editor.openings == session.openings) {
            session.lesson.callouts.retain(|callout| !callout.text.trim().is_empty());
        }
    }

    pub(super) fn drag_label(&self, hold: Hold, at: Vec2, session: &mut Session) {
        let (Some(shown), Some(callout)) = (&session.shown, session.lesson.callouts.get_mut(hold.index())) else {
            return;
        };
        let (middle, target, pane) = match hold {
            Hold::Plate(label, grip) => (
                (at + grip).clamp(label.pane.min, label.pane.max),
                label.target.unwrap_or(label.pane.centre()),
                label.pane,
            ),
            Hold::Arrow(label) => {
                let Some((anchor, target)) = self.anchor_at(at.clamp(label.pane.min, label.pane.max), shown) else {
                    return;
                };
                callout.at = anchor;
                (label.plate.centre(), target, label.pane)
            }
        };
        callout.set_offset((middle - target) * Vec2::new(1.0, -1.0) / pane.size().y);
    }

    /// Shows the editor beside its label, if one is open.
    pub(super) fn edit_label(&mut self, ui: &Ui, session: &mut Session, style: Style) {
        let Some(editor) = &mut self.editor else { return };
        let count = session.lesson.callouts.len();
        if !style.is_editable || editor.openings != session.openings || editor.index >= count {
            return self.close_label(session);
        }
        let (placement, ctx) = (self.picture.placement, ui.ctx());
        let plate =
            self.picture.figure.labels.iter().find(|label| label.index == editor.index).map(|label| label.plate);
        let under =
            plate.map(|plate| placement.to_window(Vec2::new(plate.centre().x, plate.max.y)) + egui::vec2(-150.0, 24.0));
        editor.place = editor.place.or(under);
        let choices = anchors(session.lesson.callouts[editor.index].at, session.shown.as_ref());
        let area =
            egui::Area::new(egui::Id::unique("label editor")).fixed_pos(editor.place.unwrap_or(ui.min_rect().center()));
        let was_listing = egui::Popup::is_any_open(ctx);
        let shown = area.show(ctx, |ui| {
            let callout = &mut session.lesson.callouts[editor.index];
            egui::Frame::popup(ui.style())
                .inner_margin(8)
                .show(ui, |ui| editor.show(ui, callout, &choices, count, style))
                .inner
        });
        let is_left = !editor.is_new && !was_listing && shown.response.clicked_elsewhere();
        if shown.inner || is_left {
            self.close_label(session);
        }
    }
}

impl LabelEditor {
    /// Returns whether the user is done.
    fn show(
        &mut self,
        ui: &mut Ui,
        callout: &mut Callout,
        choices: &[(Anchor, String)],
        count: usize,
        style: Style,
    ) -> bool {
        ui.set_width(290.0);
        let id = egui::Id::unique("label text");
        let field =
            widgets::field(ui, &mut callout.text, id, false).hint_text("What should it say?").char_limit(LONGEST_TEXT);
        let field = widgets::named(ui.add(field.desired_width(f32::INFINITY)), "Text of the label");
        if self.is_new && !ui.is_sizing_pass() {
            field.request_focus();
            widgets::select_all(ui.ctx(), id, &callout.text);
            self.is_new = ui.input(|input| input.pointer.any_released());
            ui.ctx().request_repaint();
        }
        let is_deleted = ui.horizontal(|ui| {
            ui.weak("Points at");
            let options: Vec<(Anchor, &str, &str)> =
                choices.iter().map(|(anchor, name)| (*anchor, name.as_str(), "")).collect();
            widgets::choose(ui, "What it points at", 160.0, &mut callout.at, &options);
            widgets::named(ui.button("Delete"), "Delete the label").clicked()
        });
        if style.is_slide {
            ui.checkbox(&mut callout.stays, "Keep it after the slide's first picture");
        }
        if count == MOST_CALLOUTS {
            ui.weak(format!("A picture has at most {MOST_CALLOUTS} labels."));
        }
        if is_deleted.inner {
            callout.text.clear();
        }
        is_deleted.inner || ui.input(|input| input.key_pressed(Key::Enter) || input.key_pressed(Key::Escape))
    }
}

/// All that a label can point at, each with its name. What it points at now is among them.
fn anchors(current: Anchor, shown: Option<&Shown>) -> Vec<(Anchor, String)> {
    let noun = shown.map_or("Well", |shown| Vocabulary::of(shown.study.subject.sense).well_heading);
    let well = |rank: usize| (Anchor::Well(rank), format!("{noun} {}", number::letter(rank)));
    let wells = shown.map_or(0, |shown| shown.moment.scene.wells.len()).min(MOST_LISTED);
    let landmarks = LANDMARKS.map(|(landmark, name)| (Anchor::Named(landmark), name.to_owned()));
    let mut all: Vec<(Anchor, String)> = landmarks.into_iter().chain((0..wells).map(well)).collect();
    if !all.iter().any(|(anchor, _)| *anchor == current) {
        let name = match current {
            Anchor::Well(rank) => well(rank).1,
            Anchor::Named(landmark) => landmark.name().to_owned(),
            Anchor::Place(place) => {
                format!("({})", place.iter().map(|x| number::short(*x)).collect::<Vec<String>>().join(", "))
            }
        };
        all.insert(0, (current, name));
    }
    all
}
