//! The main picture and what the pointer does to it: pan, zoom, orbit, drag, hover and pick.

pub mod cached_figure;
mod camera_flight;
mod meshes;
mod textures;

use std::sync::Arc;

use egui::{CursorIcon, Response, Sense, Ui};
use glam::Vec2;

use super::state::{Player, Session};
use crate::base::{Point, number};
use crate::figure::Page;
use crate::figure::draw::{Handle, Pane, PaneKind, Target, Viewport};
use crate::figure::layers::bracket::Stencil;
use crate::lesson::{Camera, Goal, Layer, Orbit, Theme, View};
use crate::record::Position;
use crate::study::{LocalMinimum, Study};
use cached_figure::CachedFigure;
use camera_flight::Flight;

/// How near the pointer must be to a mark, in page units.
const REACH: f32 = 10.0;

#[derive(Clone, Copy)]
enum Drag {
    /// With the viewport as it was, since the camera must hold still under a moving domain.
    Handle(Handle, Viewport),
    Pane(PaneKind),
}

pub struct Canvas {
    pub picture: CachedFigure,
    pub chooses_tiles: bool,
    flight: Option<(Goal, [usize; 2], Flight)>,
    drag: Option<Drag>,
}

#[derive(Clone, Copy)]
pub struct Style {
    pub theme: Theme,
    /// How much larger than usual text and lines are.
    pub scale: f32,
    pub is_presenting: bool,
}

impl Canvas {
    pub fn new(ctx: &egui::Context) -> Self {
        Self { picture: CachedFigure::new(ctx), chooses_tiles: false, flight: None, drag: None }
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
        let Some(shown) = &session.shown else { return };

        let now = ui.input(|input| input.time);
        let view = session.view();
        let mut view = View { layers: view.layers.without(&[Layer::Title, Layer::Caption]), ..view };
        if let Some(Drag::Handle(_, viewport)) = self.drag {
            view.camera = Some(viewport.camera);
        }
        let target = shown.moment.camera(&view);
        let goal = &shown.study.problem.goal;
        let flies = player.animates && view.camera.is_none();
        self.flight.take_if(|(known, axes, _)| known != goal || *axes != view.axes || !flies);
        let (.., flight) = self.flight.get_or_insert_with(|| (goal.clone(), view.axes, Flight::landed(target)));
        let has_losses = shown.moment.scene.position.is_complete()
            && shown.moment.scene.pieces_where(|role| !role.is_alive()).next().is_some();
        flight.head_for(target, now, if has_losses { 1.4 * player.seconds_left(now) } else { 0.0 });
        let (camera, progress) = (
            flight.camera(now),
            if shown.moment.scene.position == session.position() { player.progress(now) } else { 1.0 },
        );
        if camera != target || progress < 1.0 {
            ui.ctx().request_repaint();
        }
        let has_handles = (response.hovered() || self.drag.is_some()) && !style.is_presenting && !self.chooses_tiles;
        let page = Page {
            camera: Some(camera),
            progress,
            selected: session.selected,
            has_handles,
            ..Page::still(&shown.study, &shown.moment, view, style.theme)
        };
        self.picture.show(ui, rect, style.scale, &page, shown.serial);
    }

    fn pane_at(&self, at: Vec2) -> Option<Pane> {
        self.picture.figure.panes.iter().find(|pane| pane.rect.contains(at)).copied()
    }

    fn target_at<T>(&self, at: Vec2, wanted: impl Fn(Target) -> Option<T>) -> Option<T> {
        let near = self
            .picture
            .figure
            .spots
            .iter()
            .filter(|spot| spot.at.distance(at) <= REACH)
            .filter_map(|spot| Some((spot.at.distance(at), wanted(spot.target)?)));
        near.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, found)| found)
    }

    fn handle_at(&self, at: Vec2) -> Option<Handle> {
        self.target_at(at, |target| if let Target::Handle(handle) = target { Some(handle) } else { None })
    }

    fn answer_pointer(
        &mut self,
        ui: &Ui,
        response: &Response,
        session: &mut Session,
        player: &mut Player,
        style: Style,
    ) {
        let placement = self.picture.placement;
        let pointer = response.interact_pointer_pos().or(response.hover_pos()).map(|at| placement.to_page(at));
        if response.drag_started() {
            let start = ui
                .input(|input| input.pointer.press_origin())
                .map(|at| placement.to_page(at))
                .or(pointer)
                .unwrap_or_default();
            self.drag = self.pane_at(start).map(|pane| match (pane.kind, self.handle_at(start)) {
                (PaneKind::Flat(viewport), Some(handle)) => Drag::Handle(handle, viewport),
                (kind, _) => Drag::Pane(kind),
            });
        } else if !response.dragged() {
            self.drag = None;
        }
        let Some(at) = pointer else { return };
        if let Some(drag) = self.drag {
            self.drag = Some(continue_drag(
                drag,
                at,
                Vec2::new(response.drag_delta().x, response.drag_delta().y) / placement.scale,
                session,
            ));
            ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
            return;
        }
        let Some(pane) = self.pane_at(at) else { return };
        let magnification =
            f64::from(ui.input(|input| input.zoom_delta() * (0.004 * input.smooth_scroll_delta.y).exp()));
        if magnification != 1.0 {
            zoom(pane, at, magnification, session);
        }
        if response.double_clicked() && !self.chooses_tiles {
            (session.lesson.view.camera, session.lesson.view.orbit) = (None, Orbit::default());
        } else if response.clicked() && !style.is_presenting {
            self.click(pane, at, session, player);
        }
        if self.handle_at(at).is_some() {
            ui.ctx().set_cursor_icon(CursorIcon::Grab);
        }
        let minimum =
            self.target_at(at, |target| if let Target::Minimum(minimum) = target { Some(minimum) } else { None });
        if let Some((minimum, study)) = minimum.zip(session.study()) {
            egui::Tooltip::always_open(ui.ctx().clone(), ui.layer_id(), response.id, egui::PopupAnchor::Pointer)
                .gap(14.0)
                .show(|ui| {
                    ui.add(egui::Label::new(describe(&minimum, study)).extend());
                });
        }
    }

    fn click(&self, pane: Pane, at: Vec2, session: &mut Session, player: &mut Player) {
        let Some(shown) = session.shown.as_ref().filter(|_| !pane.is_rival) else { return };
        let study = Arc::clone(&shown.study);
        match (pane.kind, &study.record.domain.tiling) {
            (PaneKind::Chart(chart, viewport), _) => {
                player.jump(session, Position::end_of(chart.iteration_at(&study, viewport.data_at(at).x)))
            }
            (PaneKind::Flat(viewport), Some(tiling)) if self.chooses_tiles && study.n() == 2 => {
                let off = &mut session.lesson.problem.tiles_off;
                match tiling.index_at(Point::new(&viewport.data_at(at).to_array())) {
                    Some(tile) if off.contains(&tile) => off.retain(|other| *other != tile),
                    Some(tile) if tiling.chosen.len() > 1 => off.push(tile),
                    _ => {}
                }
            }
            (PaneKind::Flat(viewport), _) if study.n() > 0 => {
                session.selected = Stencil::new(&study, &shown.moment.scene, &viewport).pick(&shown.moment.scene, at)
            }
            _ => {}
        }
    }
}

fn continue_drag(drag: Drag, at: Vec2, moved: Vec2, session: &mut Session) -> Drag {
    let axes = session.view().axes;
    let lesson = &mut session.lesson;
    match drag {
        Drag::Handle(handle, viewport) => {
            let shape = handle.drag(&lesson.problem.shape, axes, viewport.data_at(at), 4.0 / viewport.scale().x);
            if shape != lesson.problem.shape {
                lesson.problem.reshape(shape);
            }
        }
        Drag::Pane(PaneKind::Flat(mut viewport)) => {
            viewport.camera.centre -= moved.as_dvec2() / viewport.scale();
            lesson.view.camera = Some(viewport.camera);
            return Drag::Pane(PaneKind::Flat(viewport));
        }
        Drag::Pane(PaneKind::Solid) => {
            let Orbit { azimuth, elevation, zoom } = lesson.view.orbit;
            lesson.view.orbit = Orbit {
                azimuth: azimuth + 0.4 * f64::from(moved.x),
                elevation: elevation + 0.4 * f64::from(moved.y),
                zoom,
            }
            .limited();
        }
        Drag::Pane(PaneKind::Chart(..)) => {}
    }
    drag
}

/// Keeps the point under the pointer where it is.
fn zoom(pane: Pane, at: Vec2, magnification: f64, session: &mut Session) {
    let view = &mut session.lesson.view;
    match (pane.kind, &session.shown) {
        (PaneKind::Flat(viewport), Some(shown)) => {
            let (fixed, camera) = (viewport.data_at(at), viewport.camera);
            let half = shown.moment.limited(camera.scaled(1.0 / magnification)).half;
            view.camera = Some(Camera { centre: fixed + (camera.centre - fixed) * (half / camera.half), half });
        }
        (PaneKind::Solid, _) => view.orbit = Orbit { zoom: view.orbit.zoom * magnification, ..view.orbit }.limited(),
        _ => {}
    }
}

fn describe(minimum: &LocalMinimum, study: &Study) -> String {
    let fate = minimum
        .eliminated_at
        .map_or("It is never eliminated.".to_owned(), |i| format!("It is eliminated at iteration {i}."));
    let kind = if minimum.is_flat { "One of many equally low minima" } else { "Local minimum" };
    format!("{kind}: {} at {}\n{fate}", number::short(minimum.at.f), number::place(&minimum.at.x, study.x_resolution()))
}
