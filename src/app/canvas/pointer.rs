//! What the pointer does to the picture: pan, zoom, orbit, drag, hover and pick.

use std::sync::Arc;

use egui::{CursorIcon, Response, Ui};
use glam::{DVec2, Vec2};

use super::labels::Hold;
use super::{Canvas, Style};
use crate::app::state::{Player, Session, Shown};
use crate::base::{Extremes, Point, number};
use crate::figure::Vocabulary;
use crate::figure::draw::{Grip, Handle, Pane, PaneKind, Target, Viewport};
use crate::figure::layers::stencil::Stencil;
use crate::figure::scene::slice::Slice;
use crate::figure::scene::wells::Room;
use crate::lesson::{Camera, Contender, Orbit};
use crate::record::{Position, Status};

/// How near the pointer must be to a mark, in page units.
const REACH: f32 = 9.0;
const REACH_OF_FINGER: f32 = 16.0;

#[derive(Clone, Copy)]
pub enum Drag {
    /// With the viewport as it was, since the camera must hold still under a moving domain.
    Handle(Handle, Viewport),
    Section(Grip, [DVec2; 2], Viewport),
    Label(Hold),
    Pane(PaneKind),
}

/// A click that waits to see whether it is the first half of a double one.
#[derive(Clone, Copy)]
struct Click {
    pane: Pane,
    at: Vec2,
    due: f64,
}

#[derive(Default)]
pub struct Pointer {
    /// On the page, if it is over the picture.
    pub at: Option<Vec2>,
    pub drag: Option<Drag>,
    /// The rank of the well that it is over.
    pub hovered: Option<usize>,
    click: Option<Click>,
    is_finger: bool,
}

impl Canvas {
    pub(super) fn pane_at(&self, at: Vec2) -> Option<Pane> {
        self.picture.figure.panes.iter().find(|pane| pane.rect.contains(at)).copied()
    }

    fn target_at<T>(&self, at: Vec2, wanted: impl Fn(Target) -> Option<T>) -> Option<T> {
        let reach = if self.pointer.is_finger { REACH_OF_FINGER } else { REACH };
        let near = self.picture.figure.spots.iter().filter(|spot| spot.at.distance(at) <= reach);
        let near = near.filter_map(|spot| Some((spot.at.distance(at), wanted(spot.target)?)));
        near.least_by(|(distance, ..)| *distance).map(|(_, found)| found)
    }

    /// What a drag from here would move.
    fn drag_from(&self, at: Vec2, style: Style) -> Option<Drag> {
        if style.is_editable
            && let Some(hold) = Hold::at(&self.picture.figure, at)
        {
            return Some(Drag::Label(hold));
        }
        let kind = self.pane_at(at)?.kind;
        let PaneKind::Flat(viewport) = kind else { return Some(Drag::Pane(kind)) };
        let handle = |target: Target| {
            if let Target::Handle(handle) = target { Some(Drag::Handle(handle, viewport)) } else { None }
        };
        let line = |target: Target| {
            if let Target::Section(grip, ends) = target { Some(Drag::Section(grip, ends, viewport)) } else { None }
        };
        self.target_at(at, handle).or_else(|| self.target_at(at, line)).or(Some(Drag::Pane(kind)))
    }

    pub(super) fn well_at(&self, pane: Pane, at: Vec2) -> Option<usize> {
        match pane.kind {
            PaneKind::Wells(count) => count
                .checked_sub(1)
                .map(|last| last.min(((at.x - pane.rect.min.x) / pane.rect.size().x * count as f32) as usize)),
            _ => self.target_at(at, |target| if let Target::Well(rank) = target { Some(rank) } else { None }),
        }
    }

    pub(super) fn answer_pointer(
        &mut self,
        ui: &Ui,
        response: &Response,
        session: &mut Session,
        player: &mut Player,
        style: Style,
    ) {
        let (placement, now) = (self.picture.placement, ui.input(|input| input.time));
        let pointer = response.interact_pointer_pos().or(response.hover_pos()).map(|at| placement.to_page(at));
        (self.pointer.at, self.pointer.hovered) = (pointer, None);
        if let Some(click) = self.pointer.click.take_if(|click| click.due <= now) {
            self.click(click.pane, click.at, session, player, now);
        }
        if self.pointer.click.is_some() {
            ui.ctx().request_repaint();
        }
        self.pointer.is_finger = ui.input(egui::InputState::any_touches);
        if let Some(pinch) =
            ui.input(egui::InputState::multi_touch).filter(|pinch| response.rect.contains(pinch.start_pos))
        {
            // The first finger has begun a drag, which the second ends.
            self.pointer.drag = None;
            let at = placement.to_page(pinch.center_pos);
            return self.pane_at(at).into_iter().for_each(|pane| zoom(pane, at, pinch.zoom_delta.into(), session));
        }
        if response.drag_started() {
            let start = ui.input(|input| input.pointer.press_origin()).map(|at| placement.to_page(at));
            self.pointer.drag = start.or(pointer).and_then(|start| self.drag_from(start, style));
        } else if !response.dragged() {
            self.pointer.drag = None;
        }
        let Some(at) = pointer else { return };
        if let Some(drag) = self.pointer.drag {
            let moved = Vec2::new(response.drag_delta().x, response.drag_delta().y) / placement.scale;
            if let Drag::Label(hold) = drag {
                self.drag_label(hold, at, session);
            }
            self.pointer.drag = Some(continue_drag(drag, at, moved, session));
            return ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
        }
        if let Some(Drag::Label(hold)) = self.drag_from(at, style) {
            if response.clicked() || response.secondary_clicked() {
                self.open_label(hold.index(), session);
            }
            return ui.ctx().set_cursor_icon(CursorIcon::Grab);
        } else if style.is_editable && response.secondary_clicked() {
            return self.add_label(session);
        } else if self.editor.is_some() && response.clicked() {
            // The click only closes the editor.
            return;
        }
        let Some(pane) = self.pane_at(at) else { return };
        let magnification =
            f64::from(ui.input(|input| input.zoom_delta() * (0.004 * input.smooth_scroll_delta.y).exp()));
        if magnification != 1.0 {
            zoom(pane, at, magnification, session);
        }
        let is_won = session.study().is_some_and(|study| {
            study.record.status == Some(Status::Converged) && study.record.last() == session.position().iteration
        });
        if session.is_turn()
            && !is_won
            && !self.chooses_tiles
            && let PaneKind::Flat(viewport) = pane.kind
        {
            ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
            let x = Point::new(&viewport.data_at(at).to_array()[..session.lesson.problem.shape.n()]);
            if response.clicked() && !response.double_clicked() && session.probe(x, 1.0 / viewport.scale().x) {
                player.animate(session, now);
            }
        } else if self.chooses_tiles && response.clicked() {
            self.click(pane, at, session, player, now);
        } else if response.double_clicked() || response.triple_clicked() {
            self.pointer.click = None;
            session.lesson.view.hand_back();
        } else if response.clicked() && pane.is_rival {
            drop_ball(pane, at, session);
        } else if response.clicked() && (!style.is_presenting || self.well_at(pane, at).is_some()) {
            let due = now + ui.ctx().options(|options| options.input_options.max_double_click_delay);
            self.pointer.click = Some(Click { pane, at, due });
            ui.ctx().request_repaint();
        }
        if matches!(self.drag_from(at, style), Some(Drag::Handle(..) | Drag::Section(..))) {
            ui.ctx().set_cursor_icon(CursorIcon::Grab);
        }
        self.pointer.hovered = self.well_at(pane, at);
        let words = self
            .pointer
            .hovered
            .zip(session.shown.as_ref())
            .and_then(|(rank, shown)| describe(rank, shown, pane.is_rival));
        if let Some(words) = words {
            let tooltip =
                egui::Tooltip::always_open(ui.ctx().clone(), ui.layer_id(), response.id, egui::PopupAnchor::Pointer);
            tooltip.gap(16.0).show(|ui| ui.add(egui::Label::new(words).extend()));
        }
    }

    fn click(&self, pane: Pane, at: Vec2, session: &mut Session, player: &mut Player, now: f64) {
        if pane.is_rival {
            return;
        } else if !self.chooses_tiles
            && let Some(rank) = self.well_at(pane, at)
        {
            player.pause();
            return player.ask_about(session, rank, now);
        }
        let Some(shown) = &session.shown else { return };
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

fn drop_ball(pane: Pane, at: Vec2, session: &mut Session) {
    let (PaneKind::Flat(viewport), Some(shown), view) = (pane.kind, &session.shown, session.view()) else { return };
    let (study, problem) = (&shown.study, &mut session.lesson.problem);
    let Some(rival) = problem.rival.as_mut().filter(|rival| rival.method == Some(Contender::Downhill)) else { return };
    let mut x = Slice::following(study, &shown.moment.scene, &view).through;
    for (side, axis) in view.axes.into_iter().take(study.n()).enumerate() {
        x[axis] = number::rounded_to(viewport.data_at(at)[side], 1.0 / viewport.scale().x);
    }
    // The picture may still be of the last problem.
    if study.problem.shape == problem.shape && study.problem.tiles_off == problem.tiles_off {
        rival.start = study.record.domain.nearest(x).or(rival.start);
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
        Drag::Section(grip, mut ends, viewport) => {
            match grip {
                Grip::End(end) => ends[end] = viewport.data_at(at),
                Grip::Middle => ends = ends.map(|end| end + moved.as_dvec2() / viewport.scale()),
            }
            if ends[0] != ends[1] {
                lesson.view.section = Some(ends);
            }
            return Drag::Section(grip, ends, viewport);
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
        Drag::Pane(_) | Drag::Label(_) => {}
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

/// Tells what has happened to a well so far, and nothing of what will.
fn describe(rank: usize, shown: &Shown, is_rival: bool) -> Option<String> {
    let (study, moment) = if is_rival {
        (shown.study.second_run()?, shown.moment.rival.as_deref()?)
    } else {
        (&*shown.study, &shown.moment)
    };
    let (well, minimum) = (moment.scene.wells.get(rank)?, study.wells().get(rank)?);
    let sense = study.subject.sense;
    let Vocabulary { well_heading, low, .. } = Vocabulary::of(sense);
    let standing = match well.room {
        Room::Unlimited => "The method knows nothing of it yet.".to_owned(),
        Room::DownTo(floor) => {
            format!("For all the method knows, f could be as {low} as {} here.", number::short(sense.own(floor)))
        }
        Room::None => format!("It was ruled out in iteration {}. Click to see why.", minimum.eliminated_at?),
    };
    let kind = if minimum.floor.is_some() { format!(", one of many as {low}") } else { String::new() };
    let (value, at) = (number::short(sense.own(well.at.f)), study.subject.place(&well.at.x, study.x_resolution()));
    Some(format!("{well_heading} {}{kind}: {value} at {at}\n{standing}", number::letter(rank)))
}
