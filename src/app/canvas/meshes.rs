//! Paints a figure with egui. Fills and lines go into a few large meshes, since a shape for each
//! would take far too long with thousands of simplexes.

use std::sync::Arc;

use egui::{Color32, FontId, Mesh, Pos2, TextureHandle};
use glam::Vec2;

use super::textures::Landscapes;
use crate::app::widgets::style::colour;
use crate::figure::Figure;
use crate::figure::draw::{Colour, Ground, Rect, Shape, Stroke, Text};

/// Where a figure lies in the window.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    pub origin: Pos2,
    pub scale: f32,
}

impl Placement {
    #[inline]
    pub fn to_window(self, page: Vec2) -> Pos2 {
        self.origin + self.scale * egui::vec2(page.x, page.y)
    }

    pub fn to_page(self, window: Pos2) -> Vec2 {
        Vec2::new(window.x - self.origin.x, window.y - self.origin.y) / self.scale
    }

    fn rect(self, rect: &Rect) -> egui::Rect {
        egui::Rect::from_min_max(self.to_window(rect.min), self.to_window(rect.max))
    }
}

enum Item {
    Clip(Option<egui::Rect>),
    Shape(egui::Shape),
    /// Laid out at each painting, since egui may rebuild its glyphs at any time.
    Text(Text),
    /// Holds its texture, so that the texture lives as long as the picture does.
    Ground {
        _texture: TextureHandle,
        mesh: Arc<Mesh>,
        rect: egui::Rect,
    },
}

/// A figure made ready, to be painted any number of times.
pub struct Painting {
    pub placement: Placement,
    items: Vec<Item>,
    mesh: Mesh,
    /// The width of a pixel, in points.
    feather: f32,
}

impl Painting {
    pub fn new(figure: &Figure, placement: Placement, landscapes: &Landscapes, pixels_per_point: f32) -> Self {
        let mut painting =
            Self { placement, items: Vec::new(), mesh: Mesh::default(), feather: 1.0 / pixels_per_point };
        let is_fill = |shape: &Shape| matches!(shape, Shape::Triangle(..) | Shape::Patch(..));
        for run in figure.shapes.chunk_by(|a, b| is_fill(a) && is_fill(b)) {
            painting.mesh.reserve_vertices(3 * run.len());
            painting.mesh.reserve_triangles(run.len());
            run.iter().for_each(|shape| painting.add(shape, landscapes));
        }
        painting.push(Item::Clip(None));
        painting
    }

    fn push(&mut self, item: Item) {
        if !self.mesh.is_empty() {
            self.items.push(Item::Shape(egui::Shape::Mesh(Arc::new(std::mem::take(&mut self.mesh)))));
        }
        self.items.push(item);
    }

    fn add(&mut self, shape: &Shape, landscapes: &Landscapes) {
        let (placement, scale) = (self.placement, self.placement.scale);
        match shape {
            Shape::Clip(rect) => self.push(Item::Clip(rect.map(|rect| placement.rect(&rect)))),
            Shape::Triangle(corners, fill) => self.fill(corners, *fill),
            Shape::Polygon(corners, fill) | Shape::Patch(corners, fill) => self.fill(corners, *fill),
            Shape::Segment(ends, stroke) => self.stroke(ends, *stroke),
            Shape::Line(points, stroke) => self.stroke(points, *stroke),
            Shape::Disc { centre, radius, colour: fill } => self.push(Item::Shape(egui::Shape::circle_filled(
                placement.to_window(*centre),
                radius * scale,
                colour(*fill),
            ))),
            Shape::Ring { centre, radius, stroke } => {
                // egui strokes a circle on its outside.
                let inner = (radius - 0.5 * stroke.width) * scale;
                self.push(Item::Shape(egui::Shape::circle_stroke(
                    placement.to_window(*centre),
                    inner,
                    (stroke.width * scale, colour(stroke.colour)),
                )));
            }
            Shape::Text(text) => self.push(Item::Text((**text).clone())),
            Shape::Ground(ground) => self.ground(ground, landscapes),
        }
    }

    fn ground(&mut self, ground: &Ground, landscapes: &Landscapes) {
        let Some(texture) = landscapes.texture(&ground.field, ground.ramp) else { return };
        let (mut mesh, color) = (Mesh::with_texture(texture.id()), colour(ground.tint));
        mesh.reserve_vertices(3 * ground.windows.count());
        mesh.reserve_triangles(ground.windows.count());
        for window in ground.windows.iter() {
            let first = mesh.vertices.len() as u32;
            mesh.vertices.extend(window.iter().map(|corner| {
                let uv = (corner - ground.rect.min) / ground.rect.size();
                egui::epaint::Vertex { pos: self.placement.to_window(*corner), uv: Pos2::new(uv.x, uv.y), color }
            }));
            (2..window.len() as u32).for_each(|k| mesh.add_triangle(first, first + k - 1, first + k));
        }
        self.push(Item::Ground { _texture: texture, mesh: Arc::new(mesh), rect: self.placement.rect(&ground.rect) });
    }

    #[inline]
    fn fill(&mut self, corners: &[Vec2], fill: Colour) {
        let (first, fill) = (self.mesh.vertices.len() as u32, colour(fill));
        corners.iter().for_each(|corner| self.mesh.colored_vertex(self.placement.to_window(*corner), fill));
        (2..corners.len() as u32).for_each(|k| self.mesh.add_triangle(first, first + k - 1, first + k));
    }

    fn stroke(&mut self, points: &[Vec2], stroke: Stroke) {
        // How far into a dash and its gap the line has come.
        let mut phase = 0.0;
        for pair in points.windows(2) {
            let length = pair[0].distance(pair[1]);
            if stroke.dash <= 0.0 {
                self.segment(pair[0], pair[1], stroke, 0.3 * stroke.width);
                continue;
            }
            let mut start = -phase;
            while start < length.min(1e5) {
                let [from, to] =
                    [start, start + stroke.dash].map(|along| pair[0].lerp(pair[1], (along / length).clamp(0.0, 1.0)));
                self.segment(from, to, stroke, 0.0);
                start += 2.0 * stroke.dash;
            }
            phase = (phase + length) % (2.0 * stroke.dash);
        }
    }

    /// A strip that fades out over one pixel on either side. It has no joins, and so no spikes.
    fn segment(&mut self, from: Vec2, to: Vec2, stroke: Stroke, overshoot: f32) {
        let Some(along) = (to - from).try_normalize() else { return };
        let ends = [from - overshoot * along, to + overshoot * along].map(|end| self.placement.to_window(end));
        let (across, width, feather) =
            (egui::vec2(-along.y, along.x), stroke.width * self.placement.scale, self.feather);
        let (ink, clear, core) =
            (colour(stroke.colour.faded((width / feather).min(1.0))), Color32::TRANSPARENT, 0.5 * (width - feather));
        let rails: &[(f32, Color32)] = if core > 0.0 {
            &[(-core - feather, clear), (-core, ink), (core, ink), (core + feather, clear)]
        } else {
            &[(-feather, clear), (0.0, ink), (feather, clear)]
        };
        let first = self.mesh.vertices.len() as u32;
        for &(offset, tint) in rails {
            ends.iter().for_each(|end| self.mesh.colored_vertex(*end + offset * across, tint));
        }
        for rail in (0..rails.len() as u32 - 1).map(|rail| first + 2 * rail) {
            self.mesh.indices.extend([rail, rail + 1, rail + 2, rail + 1, rail + 2, rail + 3]);
        }
    }

    pub fn paint(&self, whole: &egui::Painter) {
        let mut painter = whole.clone();
        for item in &self.items {
            match item {
                Item::Clip(rect) => painter = rect.map_or_else(|| whole.clone(), |rect| whole.with_clip_rect(rect)),
                Item::Shape(shape) => drop(painter.add(shape.clone())),
                Item::Ground { mesh, rect, .. } => {
                    _ = painter.with_clip_rect(*rect).add(egui::Shape::Mesh(Arc::clone(mesh)))
                }
                Item::Text(text) => {
                    // Whole half points, or squeezed labels would fill the glyph atlas with sizes.
                    let size = (2.0 * text.size * self.placement.scale).floor().max(2.0) / 2.0;
                    let galley =
                        painter.layout_no_wrap(text.text.clone(), FontId::proportional(size), colour(text.colour));
                    let baseline =
                        galley.rows.first().and_then(|row| row.glyphs.first()).map_or(0.0, |glyph| glyph.pos.y);
                    painter.galley(
                        self.placement.to_window(text.at) - egui::vec2(0.0, baseline),
                        galley,
                        Color32::PLACEHOLDER,
                    );
                }
            }
        }
    }
}
