//! The domain as seen from above, its tiles, and the handles by which it is dragged.

use glam::DVec2;

use super::frame::Frame;
use crate::base::{Interval, Point};
use crate::domain::{Shape as DomainShape, StandardDomain};
use crate::figure::draw::geometry::{circle, clip_polygon, corners, hull};
use crate::figure::draw::{Handle, Marker, Pen, Rect, Shape, Spot, Stroke, Target, Viewport};
use crate::record::Stage;

fn of_standard(frame: &Frame<'_>, domain: &StandardDomain) -> Vec<DVec2> {
    let flat = |x: &Point| frame.scene.along_axes(x).truncate();
    match frame.study.n() {
        2 => domain.hexagon().iter().map(flat).collect(),
        n => hull((0..1 << (n + 1)).map(|subset| flat(&domain.vertex(subset))).collect()),
    }
}

/// Anticlockwise.
pub fn of_domain(frame: &Frame<'_>) -> Vec<DVec2> {
    let domain = &frame.study.record.domain;
    match &domain.shape {
        DomainShape::Standard { .. } => of_standard(frame, &domain.cover),
        DomainShape::Disc { centre, radius } => circle(frame.scene.along_axes(centre).truncate(), *radius, 180),
        DomainShape::Box(ranges) => {
            let [x, y] = frame.view.axes.map(|axis| ranges[axis]);
            corners(x, y).to_vec()
        }
    }
}

pub fn draw(pen: &mut Pen<'_>, frame: &Frame<'_>, viewport: &Viewport) {
    let (domain, palette) = (&frame.study.record.domain, pen.palette);
    if let Some(tiling) = domain.tiling.as_ref().filter(|tiling| frame.study.n() == 2 || tiling.chosen.len() <= 100) {
        let stroke = Stroke::solid(if tiling.chosen.len() > 500 { 0.5 } else { 1.0 }, palette.faint);
        let whole = of_domain(frame);
        let of_standard = |frame: &Frame<'_>, tile: &StandardDomain| clip_polygon(&of_standard(frame, tile), &whole);
        for tile in &tiling.off {
            pen.fill(viewport, &of_standard(frame, tile), palette.paper.faded(0.92));
            pen.outline(viewport, &of_standard(frame, tile), Stroke { colour: palette.rule, ..stroke });
        }
        for (tile, is_alive) in tiling.chosen.iter().zip(&frame.scene.live_tiles) {
            let colour = stroke.colour.faded(if *is_alive { 1.0 } else { 0.25 });
            pen.outline(viewport, &of_standard(frame, tile), Stroke { colour, ..stroke });
        }
    }
    pen.outline(viewport, &of_domain(frame), Stroke::solid(1.6 * viewport.rect.weight(), palette.rim));
    if domain.is_standard() && frame.scene.position.iteration == 0 && !frame.study.has_round_cones() {
        let radius = if frame.scene.position.stage == Stage::Domain { 6.5 } else { 5.5 };
        let vertices = (0..=frame.study.n()).map(|k| frame.scene.along_axes(&domain.cover.dual_vertex(k)).truncate());
        vertices.filter_map(|at| viewport.visible(at)).for_each(|at| pen.marker(at, Marker::DualVertex, radius));
    }
}

/// For n = 1 the handles sit along the bottom of the view.
pub fn handles(pen: &mut Pen<'_>, frame: &Frame<'_>, viewport: &Viewport) {
    if !frame.has_handles || frame.is_rival || frame.study.n() > 2 {
        return;
    }
    let domain = &frame.study.record.domain;
    let ledge = Interval::point(viewport.camera.range(1).at(0.03));
    let (x, y) = (domain.bounds[0], domain.bounds.get(1).copied().unwrap_or(ledge));
    let mut handles = vec![(Handle::Centre, DVec2::new(x.middle(), y.middle()))];
    match domain.shape {
        DomainShape::Box(_) => {
            let corner = |right: bool, up: bool| {
                (Handle::Corner([right, up]), DVec2::new(if right { x.hi } else { x.lo }, if up { y.hi } else { y.lo }))
            };
            handles.extend([corner(false, false), corner(true, false), corner(false, true), corner(true, true)]);
        }
        _ if frame.study.n() == 1 => handles.push((Handle::Radius, DVec2::new(x.hi, y.lo))),
        _ => handles.push((Handle::Radius, DVec2::new(x.middle(), y.hi))),
    }
    for (handle, at) in handles {
        let Some(centre) = viewport.visible(at) else { continue };
        let corners = Rect::sized(centre - 4.5, glam::Vec2::splat(9.0));
        pen.add(Shape::Polygon(corners.corners().to_vec(), pen.palette.paper));
        pen.outline_rect(&corners, Stroke::solid(1.6, pen.palette.evaluated));
        pen.figure.spots.push(Spot { at: centre, target: Target::Handle(handle) });
    }
}
