//! Writes a figure as SVG.

use std::fmt::Write;
use std::sync::Arc;

use glam::Vec2;
use skrifa::outline::OutlinePen;

use super::Size;
use crate::base::number;
use crate::figure::Figure;
use crate::figure::draw::{Colour, Ground, Rect, Shape, Stroke, Text, font};
use crate::figure::landscape::Field;
use crate::lesson::embedded::LABEL;

/// What consecutive shapes must share to be one element.
#[derive(Clone, Copy, PartialEq)]
enum Paint {
    Fill(Colour),
    Patch(Colour),
    Stroke(Stroke),
}

pub fn write(figure: &Figure, size: Size, lesson: Option<&str>) -> String {
    let [width, height] = if size.is_physical {
        size.paper.to_array().map(|points| format!("{}mm", number::significant(points * 25.4 / 72.0, 6)))
    } else {
        [size.width, size.height].map(|pixels| pixels.to_string())
    };
    let mut writer = Writer {
        svg: String::new(),
        path: Path::default(),
        paint: None,
        is_clipped: false,
        ids: 0,
        landscapes: Vec::new(),
    };
    writer.put(format_args!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
         width=\"{}\" height=\"{}\" viewBox=\"0 0 {} {}\" stroke-linejoin=\"round\" font-family=\"'{}', sans-serif\">",
        width, height, figure.size.x, figure.size.y, font::FAMILY
    ));
    if let Some(lesson) = lesson {
        writer.put(format_args!("<metadata id=\"{LABEL}\">{}</metadata>", escape(lesson)));
    }
    if let Some(colour) = figure.background {
        writer.put(format_args!("<rect {} {}/>", bounds(&Rect::sized(Vec2::ZERO, figure.size)), paint("fill", colour)));
    }
    figure.shapes.iter().for_each(|shape| writer.shape(shape));
    writer.shape(&Shape::Clip(None));
    writer.svg + "</svg>\n"
}

fn escape(text: &str) -> String {
    let escape = |c: char| match c {
        '&' => "&amp;".to_owned(),
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '\n' | '\t' => c.to_string(),
        // XML cannot hold these at all.
        '\0'..'\u{20}' | '\u{fffe}' | '\u{ffff}' => "\u{fffd}".to_owned(),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}

fn paint(property: &str, colour: Colour) -> String {
    let [red, green, blue] = colour.rgb;
    let opacity =
        if colour.alpha == 255 { String::new() } else { format!(" {property}-opacity=\"{:.3}\"", colour.opacity()) };
    format!("{property}=\"#{red:02x}{green:02x}{blue:02x}\"{opacity}")
}

fn stroked(stroke: Stroke) -> String {
    let style = if stroke.dash > 0.0 {
        format!("stroke-dasharray=\"{:.1}\"", stroke.dash)
    } else {
        "stroke-linecap=\"round\"".to_owned()
    };
    format!("fill=\"none\" {} stroke-width=\"{:.2}\" {style}", paint("stroke", stroke.colour), stroke.width)
}

fn bounds(rect: &Rect) -> String {
    format!(
        "x=\"{:.2}\" y=\"{:.2}\" width=\"{:.2}\" height=\"{:.2}\"",
        rect.min.x,
        rect.min.y,
        rect.size().x,
        rect.size().y
    )
}

/// Polygons of one path that overlap would cancel if they were wound opposite ways.
fn wound_one_way(corners: &[Vec2]) -> Vec<Vec2> {
    let area: f32 = corners.windows(2).map(|pair| (pair[0] - corners[0]).perp_dot(pair[1] - corners[0])).sum();
    if area < 0.0 { corners.iter().rev().copied().collect() } else { corners.to_vec() }
}

/// Path data, to a hundredth of a unit.
#[derive(Default)]
struct Path(String);

impl Path {
    fn command(&mut self, letter: char, numbers: &[f32]) {
        self.0.push(letter);
        for (index, number) in numbers.iter().enumerate() {
            let _ = write!(self.0, "{}{}", if index > 0 { " " } else { "" }, (number * 100.0).round() / 100.0);
        }
    }

    fn line(&mut self, points: impl IntoIterator<Item = Vec2>, is_closed: bool) {
        points
            .into_iter()
            .enumerate()
            .for_each(|(index, point)| self.command(if index == 0 { 'M' } else { 'L' }, &point.to_array()));
        self.0.extend(is_closed.then_some('Z'));
    }
}

impl OutlinePen for Path {
    fn move_to(&mut self, x: f32, y: f32) {
        self.command('M', &[x, y]);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.command('L', &[x, y]);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.command('Q', &[x1, y1, x, y]);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.command('C', &[x1, y1, x2, y2, x, y]);
    }

    fn close(&mut self) {
        self.command('Z', &[]);
    }
}

struct Writer {
    svg: String,
    path: Path,
    paint: Option<Paint>,
    is_clipped: bool,
    ids: usize,
    /// The landscapes written so far and the ids of their first terraces, since each is used several times.
    landscapes: Vec<(Arc<Field>, Rect, usize)>,
}

impl Writer {
    fn put(&mut self, element: std::fmt::Arguments<'_>) {
        self.flush();
        let _ = writeln!(self.svg, "{element}");
    }

    fn new_id(&mut self) -> usize {
        self.ids += 1;
        self.ids
    }

    fn flush(&mut self) {
        let attributes = match self.paint.take() {
            None => return,
            Some(Paint::Fill(colour)) => paint("fill", colour),
            // A hairline closes the seams that viewers leave between abutting shapes.
            Some(Paint::Patch(colour)) if colour.alpha == 255 => {
                format!("{} {} stroke-width=\"0.3\"", paint("fill", colour), paint("stroke", colour))
            }
            Some(Paint::Patch(colour)) => format!("{} shape-rendering=\"crispEdges\"", paint("fill", colour)),
            Some(Paint::Stroke(stroke)) => stroked(stroke),
        };
        let _ = writeln!(self.svg, "<path {attributes} d=\"{}\"/>", std::mem::take(&mut self.path).0);
    }

    fn trace(&mut self, paint: Paint, points: &[Vec2]) {
        // Translucent fills add up where they overlap, and readers refuse very long attributes.
        let stands_alone = matches!(paint, Paint::Fill(colour) if colour.alpha < 255);
        if self.paint != Some(paint) || stands_alone || self.path.0.len() > 200_000 {
            self.flush();
        }
        self.paint = Some(paint);
        match paint {
            Paint::Stroke(_) => self.path.line(points.iter().copied(), false),
            _ => self.path.line(wound_one_way(points), true),
        }
    }

    fn shape(&mut self, shape: &Shape) {
        let circle = |centre: &Vec2, radius: &f32| {
            format!("<circle cx=\"{:.2}\" cy=\"{:.2}\" r=\"{radius:.2}\"", centre.x, centre.y)
        };
        match shape {
            Shape::Clip(rect) => {
                if std::mem::replace(&mut self.is_clipped, rect.is_some()) {
                    self.put(format_args!("</g>"));
                }
                self.flush();
                if let Some(rect) = rect {
                    let id = self.new_id();
                    self.put(format_args!(
                        "<clipPath id=\"c{id}\"><rect {}/></clipPath><g clip-path=\"url(#c{id})\">",
                        bounds(rect)
                    ));
                }
            }
            Shape::Triangle(corners, colour) => self.trace(Paint::Fill(*colour), corners),
            Shape::Polygon(corners, colour) => self.trace(Paint::Fill(*colour), corners),
            Shape::Patch(corners, colour) => self.trace(Paint::Patch(*colour), corners),
            Shape::Segment(ends, stroke) => self.trace(Paint::Stroke(*stroke), ends),
            Shape::Line(points, stroke) => self.trace(Paint::Stroke(*stroke), points),
            Shape::Disc { centre, radius, colour } => {
                self.put(format_args!("{} {}/>", circle(centre, radius), paint("fill", *colour)))
            }
            Shape::Ring { centre, radius, stroke } => {
                self.put(format_args!("{} {}/>", circle(centre, radius), stroked(*stroke)))
            }
            Shape::Text(text) => self.text(text),
            Shape::Ground(ground) => self.ground(ground),
        }
    }

    /// Outlines, which need no font, over invisible text that can be searched and copied.
    fn text(&mut self, text: &Text) {
        let mut letters = Path::default();
        font::outline(text, |_| true, &mut letters);
        let (Text { at, size, .. }, length) = (text, font::width(&text.text, text.size));
        self.put(format_args!("<path {} d=\"{}\"/>", paint("fill", text.colour), letters.0));
        self.put(format_args!(
            "<text x=\"{:.2}\" y=\"{:.2}\" font-size=\"{size:.2}\" fill-opacity=\"0\" \
             textLength=\"{length:.2}\">{}</text>",
            at.x,
            at.y,
            escape(&text.text)
        ));
    }

    fn ground(&mut self, ground: &Ground) {
        let known = self
            .landscapes
            .iter()
            .find(|(field, rect, _)| Arc::ptr_eq(field, &ground.field) && *rect == ground.rect)
            .map(|known| known.2);
        let landscape = known.unwrap_or_else(|| self.define_terraces(ground));
        let (id, mut windows) = (self.new_id(), Path::default());
        ground.windows.iter().for_each(|window| windows.line(window.iter().copied(), true));
        let line = ground.contour_line();
        self.put(format_args!("<clipPath id=\"c{id}\"><path d=\"{}\"/></clipPath>", windows.0));
        self.put(format_args!(
            "<g clip-path=\"url(#c{id})\" {} stroke-width=\"{}\">",
            paint("stroke", line.colour),
            line.width
        ));
        for band in 0..=ground.field.levels.len() {
            self.put(format_args!(
                "<use xlink:href=\"#t{landscape}-{band}\" {}/>",
                paint("fill", ground.fill_of(band))
            ));
        }
        self.put(format_args!("</g>"));
    }

    fn define_terraces(&mut self, ground: &Ground) -> usize {
        let id = self.new_id();
        self.put(format_args!("<defs>"));
        for (band, terrace) in ground.terraces().into_iter().enumerate() {
            let mut rings = Path::default();
            terrace.rings.into_iter().for_each(|ring| rings.line(ring, true));
            self.put(format_args!("<path id=\"t{id}-{band}\" fill-rule=\"evenodd\" d=\"{}\"/>", rings.0));
        }
        self.put(format_args!("</defs>"));
        self.landscapes.push((Arc::clone(&ground.field), ground.rect, id));
        id
    }
}
