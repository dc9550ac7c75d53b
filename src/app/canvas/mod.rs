//! The main picture.

pub mod cached_figure;
mod camera_flight;
mod labels;
mod meshes;
mod pointer;
mod textures;

use egui::{Sense, Ui};

use super::state::{Player, Session, eased};
use super::widgets;
use crate::base::Point;
use crate::figure::Page;
use crate::lesson::{Goal, Layer, Theme, View};
use crate::study::RivalRun;
use cached_figure::CachedFigure;
use camera_flight::Flight;
use labels::LabelEditor;
use pointer::{Drag, Pointer};

const ROLL_SECONDS: f64 = 1.2;

pub struct Canvas {
    pub picture: CachedFigure,
    pub chooses_tiles: bool,
    flight: Option<(Goal, [usize; 2], Flight)>,
    /// Where the rival's ball was dropped, and when that was first seen.
    dropped: Option<(Point, f64)>,
    pointer: Pointer,
    editor: Option<LabelEditor>,
}

#[derive(Clone, Copy)]
pub struct Style {
    pub theme: Theme,
    /// How much larger than usual text and lines are.
    pub scale: f32,
    pub is_presenting: bool,
    /// Whether the domain and the labels can be changed.
    pub is_editable: bool,
    pub is_slide: bool,
    /// False after the first picture of a slide.
    pub is_opening: bool,
    pub hides_future: bool,
}

impl Canvas {
    pub fn new(ctx: &egui::Context) -> Self {
        Self {
            picture: CachedFigure::new(ctx),
            chooses_tiles: false,
            flight: None,
            dropped: None,
            pointer: Pointer::default(),
            editor: None,
        }
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, player: &mut Player, style: Style) {
        let (rect, response) =
            ui.allocate_exact_size(ui.available_size().max(egui::Vec2::ZERO), Sense::CLICK | Sense::DRAG);
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Figure"));
        if session.shown.is_none() {
            let words = if session.refusal.is_some() {
                "The picture appears once the error above is mended."
            } else {
                "Working…"
            };
            ui.painter().text(
                rect.center(),
                egui::Align2::CENTER_CENTER,
                words,
                egui::FontId::proportional(16.0),
                ui.visuals().weak_text_color(),
            );
            return;
        }
        self.answer_pointer(ui, &response, session, player, style);
        self.edit_label(ui, session, style);
        let Some(shown) = &session.shown else { return };

        let now = ui.input(|input| input.time);
        let view = session.view();
        // The header has the formula, unless the picture is all there is.
        let hidden = if style.is_presenting { &[Layer::Caption][..] } else { &[Layer::Title, Layer::Caption] };
        let mut view = View { layers: view.layers.without(hidden), ..view };
        if let Some(Drag::Handle(_, viewport)) = self.pointer.drag {
            view.camera = Some(viewport.camera);
        }
        let target = shown.moment.camera(&view);
        let goal = &shown.study.problem.goal;
        let flies = player.animates && view.camera.is_none();
        self.flight.take_if(|(known, axes, _)| known != goal || *axes != view.axes || !flies);
        let (.., flight) = self.flight.get_or_insert_with(|| (goal.clone(), view.axes, Flight::landed(target)));
        flight.head_for(target, now);
        let (camera, progress) = (
            flight.camera(now),
            if shown.moment.scene.position == session.position() && shown.study.problem == session.lesson.problem {
                player.progress(now)
            } else {
                1.0
            },
        );
        let start =
            if let Some(RivalRun::Downhill(descent)) = &shown.study.rival { Some(descent.path[0].x) } else { None };
        self.dropped = start.map(|start| self.dropped.filter(|(known, _)| *known == start).unwrap_or((start, now)));
        let roll = match self.dropped {
            Some((_, since)) if player.animates => eased((now - since) / ROLL_SECONDS),
            _ => 1.0,
        };
        if camera != target || progress < 1.0 || roll < 1.0 {
            ui.ctx().request_repaint();
        }
        let has_handles = (response.hovered() || self.pointer.drag.is_some() || widgets::is_touched(ui.ctx()))
            && style.is_editable
            && !self.chooses_tiles
            && !session.is_turn();
        let page = Page {
            camera: Some(camera),
            progress,
            roll,
            selected: session.selected,
            title: if style.is_presenting { &session.lesson.title } else { "" },
            callouts: &session.lesson.callouts,
            is_opening: style.is_opening,
            hovered: self.pointer.hovered,
            has_handles,
            hides_future: style.hides_future,
            is_projected: style.is_presenting,
            ..Page::still(&shown.study, &shown.moment, view, style.theme)
        };
        self.picture.show(ui, rect, style.scale, &page, shown.serial);
    }
}
