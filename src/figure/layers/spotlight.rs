//! The bracket from above: the landscape is in colour where a top covers it, and grey elsewhere.

use std::sync::Arc;

use glam::{DVec2, Vec2};

use super::stencil::{Stamp, Stencil};
use super::{Frame, domain};
use crate::figure::draw::geometry::{circle, clip_polygon, edges, keep_side};
use crate::figure::draw::{Colour, Ground, Pen, Polygons, Ramp, Shape, Stroke, Viewport};
use crate::figure::landscape::Field;
use crate::figure::scene::{Piece, Role};
use crate::lesson::Layer;

/// In a crowd, only the largest top with its apex in each cell of this many page units is drawn,
/// and at least large enough to stand for the others.
const CROWDED_CELL: f64 = 4.0;
/// Beyond this many tops, the lines around single ones would hide the landscape.
const MOST_HAIRLINES: usize = 450;

struct Spotlight<'a> {
    frame: &'a Frame<'a>,
    viewport: &'a Viewport,
    field: Option<&'a Arc<Field>>,
    stencil: Stencil,
    /// The view, and the part of the domain that is in it, on the page.
    view: Vec<DVec2>,
    stage: Vec<DVec2>,
    /// The largest circle about the middle of the stage that is within it.
    middle: DVec2,
    clearance: f64,
}

pub fn draw(pen: &mut Pen<'_>, frame: &Frame<'_>, viewport: &Viewport, field: Option<&Arc<Field>>) {
    let view = viewport.rect.grown(4.0).corners().map(|corner| corner.as_dvec2()).to_vec();
    let disc = field.and_then(|field| field.disc).map(|disc| circle(disc.centre, disc.half.x, 96));
    let outline = disc.unwrap_or_else(|| domain::of_domain(frame));
    let placed: Vec<DVec2> = outline.iter().rev().map(|corner| viewport.place(*corner)).collect();
    let stage = if frame.is_close_up { view.clone() } else { clip_polygon(&placed, &view) };
    let middle = stage.iter().sum::<DVec2>() / stage.len() as f64;
    let clearance = edges(&stage)
        .filter_map(|[from, to]| Some((to - from).try_normalize()?.perp_dot(middle - from)))
        .fold(f64::INFINITY, f64::min);
    let stencil = Stencil::new(frame.study, frame.scene, viewport);
    Spotlight { frame, viewport, field, stencil, view, stage, middle, clearance }.draw(pen);
}

fn only(polygon: &[DVec2]) -> Polygons {
    let mut polygons = Polygons::default();
    polygons.push(polygon.iter().map(|corner| corner.as_vec2()));
    polygons
}

impl Spotlight<'_> {
    fn draw(&self, pen: &mut Pen<'_>) {
        let (frame, scene, palette) = (self.frame, self.frame.scene, pen.palette);
        let is_standard = frame.study.record.domain.is_standard();

        if is_standard {
            self.dim(pen, only(&self.view), palette.beyond);
        }
        if !scene.has_bracket() && !frame.shows(Layer::Landscape) && !frame.shows(Layer::Domain) {
            return;
        }
        self.dim(pen, only(&self.stage), palette.ruled_out);
        if frame.study.record.iterations.is_empty() {
            return;
        } else if !scene.has_bracket() || !frame.shows(Layer::Bracket) {
            return self.lit(pen, only(&self.stage));
        } else if frame.study.has_round_cones() {
            return self.outside_discs(pen);
        }
        if frame.shows(Layer::Removed) {
            let earlier = self.stencil.stamps(&scene.before, true, |piece| piece.height(1.0));
            let lost = if scene.position.iteration == 0 && !frame.is_close_up {
                only(&self.stage)
            } else {
                self.windows(&earlier, &self.stage)
            };
            self.dim(pen, lost, palette.just_ruled_out(scene.cause()));
        }
        let stamps = self.stamps();
        let is_sliced = frame.study.n() == 3;
        if (is_standard && stamps.len() <= MOST_HAIRLINES) || is_sliced {
            // What overhangs a standard domain, or lies off the slice, is real too.
            let shadows = self.windows(&stamps, if is_standard { &self.view } else { &self.stage });
            self.dim(pen, shadows.clone(), palette.beyond.mixed(palette.kept.fill, 0.24));
            if stamps.len() <= MOST_HAIRLINES {
                pen.outline_all(&shadows, Stroke::solid(0.7, palette.kept.edge.faded(0.4 * thinness(stamps.len()))));
            }
        }
        let tops = if is_sliced { self.slices() } else { self.windows(&stamps, &self.stage) };
        let (weight, is_crowd) = (self.viewport.rect.weight(), tops.count() > MOST_HAIRLINES);
        pen.rim(&tops, weight * if is_crowd { 1.1 } else { 1.5 }, palette.rim);
        let hairlines = (!is_crowd).then(|| tops.clone());
        self.lit(pen, tops);
        if let Some(tops) = hairlines {
            let colour = palette.lit.line.faded(2.6 * thinness(tops.count()));
            pen.outline_all(&tops, Stroke::solid(0.8 * weight.sqrt(), colour));
        }
        self.ring_specks(pen, &stamps);
        if scene.is_cutting()
            && let Some(in_hand) = scene.pieces.get(&Role::Cut)
        {
            let stamps = self.stencil.stamps(in_hand, true, |piece| piece.height(1.0));
            pen.outline_all(
                &self.windows(&stamps, if is_standard { &self.view } else { &self.stage }),
                Stroke::solid(2.4, palette.cut.edge),
            );
        }
    }

    fn ground(&self, pen: &mut Pen<'_>, windows: Polygons, ramp: Ramp, tint: Colour) {
        match self.field {
            _ if windows.count() == 0 => {}
            Some(field) => {
                let rect = self.viewport.rect_of(&field.patch.window);
                pen.add(Shape::Ground(Box::new(Ground { field: Arc::clone(field), rect, ramp, tint, windows })));
            }
            None => pen.fill_all(&windows, ramp.at(0.3).tinted(tint)),
        }
    }

    fn lit(&self, pen: &mut Pen<'_>, windows: Polygons) {
        self.ground(pen, windows, pen.palette.lit, Colour::WHITE);
    }

    fn dim(&self, pen: &mut Pen<'_>, windows: Polygons, tint: Colour) {
        self.ground(pen, windows, pen.palette.dim, tint);
    }

    fn moving(&self) -> Option<Vec<Piece>> {
        self.frame.changes().map(|changes| changes.iter().map(|change| change.at(self.frame.progress)).collect())
    }

    fn stamps(&self) -> Vec<Stamp> {
        let (frame, stencil) = (self.frame, &self.stencil);
        if let Some(moving) = self.moving() {
            return stencil.stamps(&moving, moving.len() > 64, |piece| piece.height(1.0));
        }
        // A camera on a short flight uses the thinning of its target, rather than a new one every few frames.
        let zoom = if self.viewport.camera.centre == frame.camera.centre {
            frame.camera.half.x / frame.target.half.x
        } else {
            1.0
        };
        let cell = CROWDED_CELL / (self.viewport.scale().x * if (0.6..1.7).contains(&zoom) { zoom } else { 1.0 });
        let of_role = |(role, pieces): (&Role, &Vec<Piece>)| match frame.scene.thinning.thinned(*role, pieces, cell) {
            Some(few) => stencil
                .stamps(&few, false, |piece| piece.height(frame.progress).max(0.9 * CROWDED_CELL / stencil.radius)),
            None => stencil.stamps(pieces, pieces.len() > 64, |piece| piece.height(frame.progress)),
        };
        frame.scene.pieces.iter().filter(|(role, _)| frame.scene.holds(**role)).flat_map(of_role).collect()
    }

    /// The parts of the tops that are inside `bounds`, which holds the stage.
    fn windows(&self, stamps: &[Stamp], bounds: &[DVec2]) -> Polygons {
        let mut windows = Polygons::default();
        let sides: Vec<(DVec2, DVec2)> =
            edges(bounds).filter_map(|[from, to]| Some((from, (to - from).try_normalize()?))).collect();
        if sides.len() < 3 {
            return windows;
        }
        for &stamp in stamps {
            let reach = 1.5 * stamp.height * self.stencil.radius;
            let mut near = sides.iter().filter(|(from, along)| along.perp_dot(stamp.at - from) < reach).peekable();
            if stamp.at.distance(self.middle) + reach < self.clearance || near.peek().is_none() {
                windows.push(self.stencil.polygon(stamp).map(|corner| corner.as_vec2()));
            } else {
                let whole: Vec<DVec2> = self.stencil.polygon(stamp).collect();
                let part = near.fold(whole, |part, (from, along)| keep_side(&part, |at| along.perp_dot(at - from)));
                windows.push(part.iter().map(|corner| corner.as_vec2()));
            }
        }
        windows
    }

    /// For n = 3, where the slice cuts the tops.
    fn slices(&self) -> Polygons {
        const MOST_SLICES: usize = 6_000;
        let (frame, cone) = (self.frame, &self.frame.study.record.cone);
        let depth = frame.scene.along_axes(&frame.slice.through).z;
        let mut near = self.moving().unwrap_or_else(|| frame.scene.held().copied().collect());
        near.retain(|piece| (piece.at.z - depth).abs() * cone.slope <= piece.height(1.0));
        let mut slices = Polygons::default();
        for piece in near.iter().step_by(near.len() / MOST_SLICES + 1) {
            let Some(&stamp) = self.stencil.stamps(&[*piece], false, |piece| piece.height(1.0)).first() else {
                continue;
            };
            let inside = cone.directions.iter().fold(self.stencil.polygon(stamp).collect::<Vec<DVec2>>(), |part, u| {
                let offset = |at: DVec2| ((at - stamp.at) / self.viewport.scale()).extend(depth - piece.at.z);
                keep_side(&part, |at| {
                    piece.height(1.0) + cone.facet_slope() * frame.scene.along_axes(u).dot(offset(at))
                })
            });
            slices.push(clip_polygon(&inside, &self.stage).iter().map(|corner| corner.as_vec2()));
        }
        slices
    }

    /// Rings the few places where a bracket has shrunk to specks, which markers would hide.
    fn ring_specks(&self, pen: &mut Pen<'_>, stamps: &[Stamp]) {
        const MOST_RINGS: usize = 40;
        let radius = (0.03 * self.viewport.rect.size().y).min(13.0);
        let mut centres: Vec<Vec2> = Vec::new();
        for stamp in stamps {
            let at = stamp.at.as_vec2();
            let nearest = centres.iter().map(|centre| centre.distance(at)).fold(f32::INFINITY, f32::min);
            let is_spread_out = (0.8 * radius..2.0 * radius).contains(&nearest);
            if stamp.height * self.stencil.radius > 0.6 * f64::from(radius)
                || is_spread_out
                || centres.len() > MOST_RINGS
            {
                return;
            }
            centres.extend((nearest > radius).then_some(at));
        }
        for centre in centres {
            pen.ring(centre, radius, Stroke::solid(2.0, pen.palette.kept.edge));
        }
    }

    /// Mladineo's method: the domain, less the disc that each round cone excludes at the best level.
    fn outside_discs(&self, pen: &mut Pen<'_>) {
        let (frame, scene, palette) = (self.frame, self.frame.scene, pen.palette);
        let earlier = scene.previous.evaluations(&frame.study.record) * usize::from(scene.position.iteration > 0);
        let discs = |level: f64, growth: f64| {
            let mut discs = Polygons::default();
            for (index, tip) in scene.cones.iter().enumerate() {
                let radius = (tip.f - level) / frame.study.record.cone.slope
                    * self.viewport.scale().x
                    * if index < earlier { 1.0 } else { growth };
                let centre = self.viewport.place(frame.flat(tip));
                if radius > 0.3 && centre.distance(self.middle) - radius < f64::from(self.viewport.rect.size().length())
                {
                    let disc = circle(centre, radius, (6.0 * radius.sqrt()).clamp(10.0, 400.0) as usize);
                    let is_inside = centre.distance(self.middle) + radius < self.clearance;
                    let part = if is_inside { disc } else { clip_polygon(&disc, &self.stage) };
                    discs.push(part.iter().map(|corner| corner.as_vec2()));
                }
            }
            discs
        };
        let [before, _] = scene.levels.unwrap_or_default();
        let now = discs(scene.level(frame.progress).unwrap_or(before), frame.progress);
        self.lit(pen, only(&self.stage));
        pen.rim(&now, 1.3, palette.rim);
        let tint = if frame.shows(Layer::Removed) { palette.just_ruled_out(scene.cause()) } else { palette.ruled_out };
        self.dim(pen, now, tint);
        self.dim(pen, discs(before, 0.0), palette.ruled_out);
    }
}

/// Lines grow fainter as they crowd, from 1 for a few tops to almost nothing.
fn thinness(tops: usize) -> f32 {
    (1.25 - 0.42 * (tops as f32).log10()).min(1.0)
}
