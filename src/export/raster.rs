//! Paints a figure into pixels, with no display or GPU.

use std::sync::Arc;

use glam::{IVec2, Vec2};
use serde::{Deserialize, Serialize};
use skrifa::outline::OutlinePen;
use tiny_skia::{FillRule, LineCap, LineJoin, Mask, Paint, PathBuilder, Pixmap, StrokeDash, Transform};

use super::Size;
use crate::figure::Figure;
use crate::figure::draw::{Colour, Ground, Rect, Shape, Stroke, font};
use crate::figure::landscape::{Field, LINE_WIDTH, Shade};

/// Pixels as red, green, blue and alpha, not premultiplied, row by row from the top.
#[derive(Serialize, Deserialize)]
pub struct Image {
    pub size: Size,
    #[serde(with = "serde_bytes")]
    pub rgba: Vec<u8>,
}

pub fn paint(figure: &Figure, size: Size) -> Result<Image, String> {
    let mut page = Pixmap::new(size.width, size.height).ok_or("the image has no pixels")?;
    if let Some(Colour { rgb: [red, green, blue], alpha }) = figure.background {
        page.fill(tiny_skia::Color::from_rgba8(red, green, blue, alpha));
    }
    let scale = size.width as f32 / figure.size.x;
    for run in figure.shapes.chunk_by(|_, next| !matches!(next, Shape::Clip(_))) {
        let clip = match run[0] {
            Shape::Clip(rect) => rect,
            _ => None,
        };
        match clip {
            None => Painter::new(&mut page, scale, IVec2::ZERO).paint(run),
            Some(rect) => paint_clipped(&mut page, scale, &rect, run),
        }
    }
    let mut rgba = page.take();
    for pixel in rgba.chunks_exact_mut(4).filter(|pixel| (1..255).contains(&pixel[3])) {
        let alpha = u32::from(pixel[3]);
        pixel[..3]
            .iter_mut()
            .for_each(|channel| *channel = ((u32::from(*channel) * 255 + alpha / 2) / alpha).min(255) as u8);
    }
    Ok(Image { size, rgba })
}

/// Paints on a copy of the rectangle, which is far quicker than masking every shape.
fn paint_clipped(page: &mut Pixmap, scale: f32, rect: &Rect, shapes: &[Shape]) {
    let (min, max) = ((rect.min * scale).round().as_ivec2().max(IVec2::ZERO), (rect.max * scale).round().as_ivec2());
    let Some(mut part) =
        tiny_skia::IntRect::from_ltrb(min.x, min.y, max.x, max.y).and_then(|area| page.clone_rect(area))
    else {
        return;
    };
    Painter::new(&mut part, scale, min).paint(shapes);
    let (stride, length) = (4 * page.width() as usize, 4 * part.width() as usize);
    for (row, pixels) in
        page.data_mut().chunks_exact_mut(stride).skip(min.y as usize).zip(part.data().chunks_exact(length))
    {
        row[4 * min.x as usize..][..length].copy_from_slice(pixels);
    }
}

struct Painter<'a> {
    pixmap: &'a mut Pixmap,
    scale: f32,
    /// Where the pixmap lies on the page, in pixels.
    origin: IVec2,
    /// The last landscape, since each is used several times.
    shades: Option<(Arc<Field>, Vec<Shade>)>,
}

struct PathTracer(PathBuilder);

impl OutlinePen for PathTracer {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}

fn through(points: &[Vec2]) -> PathBuilder {
    let mut path = PathBuilder::with_capacity(points.len() + 1, points.len());
    points
        .iter()
        .enumerate()
        .for_each(|(index, at)| if index == 0 { path.move_to(at.x, at.y) } else { path.line_to(at.x, at.y) });
    path
}

fn circle(centre: Vec2, radius: f32) -> PathBuilder {
    let mut path = PathBuilder::new();
    path.push_circle(centre.x, centre.y, radius);
    path
}

fn brush(Colour { rgb: [red, green, blue], alpha }: Colour, is_smooth: bool) -> Paint<'static> {
    let mut paint = Paint { anti_alias: is_smooth, ..Paint::default() };
    paint.set_color_rgba8(red, green, blue, alpha);
    paint
}

impl<'a> Painter<'a> {
    fn new(pixmap: &'a mut Pixmap, scale: f32, origin: IVec2) -> Self {
        Self { pixmap, scale, origin, shades: None }
    }

    fn transform(&self) -> Transform {
        Transform::from_row(self.scale, 0.0, 0.0, self.scale, -self.origin.x as f32, -self.origin.y as f32)
    }

    fn paint(&mut self, shapes: &[Shape]) {
        for shape in shapes {
            match shape {
                Shape::Clip(_) => {}
                // Tops get their smooth edges from their outlines, and overlap too much to be worth smoothing twice.
                Shape::Triangle(corners, colour) => self.fill(through(corners), *colour, false),
                Shape::Polygon(corners, colour) => self.fill(through(corners), *colour, true),
                Shape::Patch(corners, colour) => self.fill(through(corners), *colour, false),
                Shape::Segment(ends, stroke) => self.stroke(through(ends), *stroke),
                Shape::Line(points, stroke) => self.stroke(through(points), *stroke),
                Shape::Disc { centre, radius, colour } => self.fill(circle(*centre, *radius), *colour, true),
                Shape::Ring { centre, radius, stroke } => self.stroke(circle(*centre, *radius), *stroke),
                Shape::Text(text) => {
                    let mut letters = PathTracer(PathBuilder::new());
                    font::outline(text, |_| true, &mut letters);
                    self.fill(letters.0, text.colour, true);
                }
                Shape::Ground(ground) => self.ground(ground),
            }
        }
    }

    fn fill(&mut self, path: PathBuilder, colour: Colour, is_smooth: bool) {
        if let Some(path) = path.finish() {
            self.pixmap.fill_path(&path, &brush(colour, is_smooth), FillRule::Winding, self.transform(), None);
        }
    }

    fn stroke(&mut self, path: PathBuilder, stroke: Stroke) {
        let dash = StrokeDash::new(vec![stroke.dash; 2], 0.0);
        let line_cap = if dash.is_some() { LineCap::Butt } else { LineCap::Round };
        let style = tiny_skia::Stroke {
            width: stroke.width,
            line_cap,
            line_join: LineJoin::Round,
            dash,
            ..tiny_skia::Stroke::default()
        };
        if let Some(path) = path.finish() {
            self.pixmap.stroke_path(&path, &brush(stroke.colour, true), &style, self.transform(), None);
        }
    }

    fn ground(&mut self, ground: &Ground) {
        let corner = |at: Vec2| (at * self.scale).round().as_ivec2() - self.origin;
        let (min, size) =
            (corner(ground.rect.min), (corner(ground.rect.max) - corner(ground.rect.min)).max(IVec2::ONE));
        let known = self.shades.take().filter(|(field, shades)| {
            Arc::ptr_eq(field, &ground.field) && shades.len() == size.x as usize * size.y as usize
        });
        let shades = known.map_or_else(
            || ground.field.shades(size.x as usize, size.y as usize, LINE_WIDTH * self.scale),
            |known| known.1,
        );
        let Some(mut mask) = Mask::new(self.pixmap.width(), self.pixmap.height()) else { return };
        // Their smooth edges come from the lines around them.
        for window in ground.windows.iter().filter_map(|window| through(window).finish()) {
            mask.fill_path(&window, FillRule::Winding, false, self.transform());
        }
        let colour_of = ground.ramp.colouring(&ground.field, ground.tint);
        let page = IVec2::new(self.pixmap.width() as i32, self.pixmap.height() as i32);
        let (from, to) = (min.clamp(IVec2::ZERO, page), (min + size).clamp(IVec2::ZERO, page));
        let rows = if from.x < to.x { from.y..to.y } else { 0..0 };
        for y in rows {
            let (first, length) = (y as usize * page.x as usize + from.x as usize, (to.x - from.x) as usize);
            let row = self.pixmap.data_mut()[4 * first..][..4 * length].chunks_exact_mut(4);
            let shades = &shades[(y - min.y) as usize * size.x as usize + (from.x - min.x) as usize..];
            for ((pixel, shade), _) in row.zip(shades).zip(&mask.data()[first..]).filter(|(_, cover)| **cover > 0) {
                if let colour @ [.., 255] = colour_of(*shade) {
                    pixel.copy_from_slice(&colour);
                }
            }
        }
        self.shades = Some((Arc::clone(&ground.field), shades));
    }
}
