//! Binds figures into a PDF, one to a page. Everything is a vector, and the text is real text in
//! an embedded font.

use std::collections::{BTreeMap, BTreeSet};

use glam::Vec2;
use miniz_oxide::deflate::compress_to_vec_zlib;
use pdf_writer::types::{CidFontType, FontFlags, LineCapStyle, LineJoinStyle, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str, TextStr};
use skrifa::outline::OutlinePen;

use super::Size;
use crate::figure::Figure;
use crate::figure::draw::{Colour, Ground, Shape, Stroke, Text, font};

const CATALOG: Ref = Ref::new(1);
const PAGE_TREE: Ref = Ref::new(2);
const INFO: Ref = Ref::new(3);
const RESOURCES: Ref = Ref::new(4);
const FONT: Ref = Ref::new(5);
const FONT_NAME: Name<'static> = Name(b"F");

/// The opacities of fills and of lines.
type Opacities = [u8; 2];

fn state_name([fill, line]: Opacities) -> String {
    format!("A{fill}.{line}")
}

/// Each character has a code of its own, so that even those with no glyph can be copied and searched.
/// The few beyond 16 bits borrow the codes of the surrogates.
fn code_of(c: char) -> u16 {
    u16::try_from(u32::from(c)).unwrap_or(0xd800 + (u32::from(c) % 0x800) as u16)
}

/// What pages use, and the document must supply.
#[derive(Default)]
struct Needs {
    glyphs: BTreeMap<u16, char>,
    opacities: BTreeSet<Opacities>,
}

/// One figure, drawn and compressed.
pub struct Sheet {
    content: Vec<u8>,
    needs: Needs,
}

impl Sheet {
    pub fn new(figure: &Figure, size: Size) -> Self {
        let mut drawer = Drawer { content: Content::new(), needs: Needs::default(), paint: None };
        let scale = size.paper.x as f32 / figure.size.x;
        drawer
            .content
            .transform([scale, 0.0, 0.0, -scale, 0.0, size.paper.y as f32])
            .set_line_join(LineJoinStyle::RoundJoin);
        if let Some(paper) = figure.background {
            drawer.paint(Some(paper), None).rect(0.0, 0.0, figure.size.x, figure.size.y).fill_nonzero();
        }
        drawer.content.save_state();
        figure.shapes.iter().for_each(|shape| drawer.shape(shape));
        drawer.content.restore_state();
        Self { content: compress_to_vec_zlib(&drawer.content.finish(), 6), needs: drawer.needs }
    }
}

struct Drawer {
    content: Content,
    needs: Needs,
    /// The fill and the stroke in force, if they are known.
    paint: Option<(Option<Colour>, Option<Stroke>)>,
}

/// To a hundredth of a unit, which keeps the file small.
fn tidy(at: Vec2) -> Vec2 {
    (100.0 * at).round() / 100.0
}

fn trace(content: &mut Content, points: impl IntoIterator<Item = Vec2>) -> &mut Content {
    for (index, at) in points.into_iter().map(tidy).enumerate() {
        if index == 0 {
            content.move_to(at.x, at.y)
        } else {
            content.line_to(at.x, at.y)
        };
    }
    content
}

fn circle(content: &mut Content, centre: Vec2, radius: f32) -> &mut Content {
    const HANDLE: f32 = 0.5523;
    trace(content, [centre + radius * Vec2::X]);
    for from in [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y] {
        let [a, b, to] = [from + HANDLE * from.perp(), from.perp() + HANDLE * from, from.perp()]
            .map(|offset| tidy(centre + radius * offset));
        content.cubic_to(a.x, a.y, b.x, b.y, to.x, to.y);
    }
    content
}

impl Drawer {
    fn paint(&mut self, fill: Option<Colour>, stroke: Option<Stroke>) -> &mut Content {
        if self.paint.replace((fill, stroke)) != Some((fill, stroke)) {
            let shares = |colour: Colour| colour.rgb.map(|channel| (f32::from(channel) / 0.255).round() / 1000.0);
            let opacities =
                [fill, stroke.map(|stroke| stroke.colour)].map(|colour| colour.map_or(255, |colour| colour.alpha));
            self.needs.opacities.insert(opacities);
            self.content.set_parameters(Name(state_name(opacities).as_bytes()));
            if let Some([red, green, blue]) = fill.map(shares) {
                self.content.set_fill_rgb(red, green, blue);
            }
            if let Some(stroke) = stroke {
                let ([red, green, blue], dash) = (shares(stroke.colour), (stroke.dash > 0.0).then_some(stroke.dash));
                let cap = if dash.is_some() { LineCapStyle::ButtCap } else { LineCapStyle::RoundCap };
                self.content
                    .set_stroke_rgb(red, green, blue)
                    .set_line_width(stroke.width)
                    .set_dash_pattern(dash, 0.0)
                    .set_line_cap(cap);
            }
        }
        &mut self.content
    }

    /// Drops the clip in force, and with it the paint.
    fn restore(&mut self) -> &mut Content {
        self.paint = None;
        self.content.restore_state()
    }

    fn shape(&mut self, shape: &Shape) {
        match shape {
            Shape::Clip(None) => self.restore().save_state(),
            Shape::Clip(Some(rect)) => trace(self.restore().save_state(), rect.corners()).clip_nonzero().end_path(),
            Shape::Triangle(corners, colour) => trace(self.paint(Some(*colour), None), *corners).fill_nonzero(),
            // A hairline closes the seams that viewers leave between abutting shapes.
            Shape::Patch(corners, colour) if colour.alpha == 255 => {
                trace(self.paint(Some(*colour), Some(Stroke::solid(0.3, *colour))), corners.iter().copied())
                    .close_fill_nonzero_and_stroke()
            }
            Shape::Polygon(corners, colour) | Shape::Patch(corners, colour) => {
                trace(self.paint(Some(*colour), None), corners.iter().copied()).fill_nonzero()
            }
            Shape::Segment(ends, stroke) => trace(self.paint(None, Some(*stroke)), *ends).stroke(),
            Shape::Line(points, stroke) => trace(self.paint(None, Some(*stroke)), points.iter().copied()).stroke(),
            Shape::Disc { centre, radius, colour } => {
                circle(self.paint(Some(*colour), None), *centre, *radius).fill_nonzero()
            }
            Shape::Ring { centre, radius, stroke } => {
                circle(self.paint(None, Some(*stroke)), *centre, *radius).stroke()
            }
            Shape::Text(text) => self.text(text),
            Shape::Ground(ground) => self.ground(ground),
        };
    }

    fn text(&mut self, text: &Text) -> &mut Content {
        self.needs.glyphs.extend(text.text.chars().map(|c| (code_of(c), c)));
        let codes: Vec<u8> = text.text.chars().flat_map(|c| code_of(c).to_be_bytes()).collect();
        let content = self.paint(Some(text.colour), None).begin_text().set_font(FONT_NAME, text.size);
        content.set_text_matrix([1.0, 0.0, 0.0, -1.0, text.at.x, text.at.y]).show(Str(&codes)).end_text();
        // A system's font may forbid embedding, so its letters are shapes over blank text.
        if text.text.chars().any(font::is_borrowed) {
            font::outline(text, font::is_borrowed, &mut Letters { content, at: Vec2::ZERO });
            content.fill_nonzero();
        }
        content
    }

    /// Filled and stroked apart, since viewers disagree on a translucent line around its own fill.
    fn ground(&mut self, ground: &Ground) -> &mut Content {
        self.content.save_state();
        ground.windows.iter().for_each(|window| _ = trace(&mut self.content, window.iter().copied()).close_path());
        self.content.clip_nonzero().end_path();
        for terrace in ground.terraces().into_iter().filter(|terrace| !terrace.rings.is_empty()) {
            let rings = |content: &mut Content| {
                terrace.rings.iter().for_each(|ring| _ = trace(content, ring.iter().copied()).close_path())
            };
            rings(self.paint(Some(terrace.fill), None));
            self.content.fill_even_odd();
            rings(self.paint(None, Some(ground.contour_line())));
            self.content.stroke();
        }
        self.restore()
    }
}

struct Letters<'a> {
    content: &'a mut Content,
    at: Vec2,
}

impl OutlinePen for Letters<'_> {
    fn move_to(&mut self, x: f32, y: f32) {
        self.at = tidy(Vec2::new(x, y));
        self.content.move_to(self.at.x, self.at.y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.at = tidy(Vec2::new(x, y));
        self.content.line_to(self.at.x, self.at.y);
    }

    /// PDF has only cubic curves.
    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let [first, second] = [self.at, Vec2::new(x, y)].map(|end| end.lerp(Vec2::new(x1, y1), 2.0 / 3.0));
        self.curve_to(first.x, first.y, second.x, second.y, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let [first, second, to] = [Vec2::new(x1, y1), Vec2::new(x2, y2), Vec2::new(x, y)].map(tidy);
        self.at = to;
        self.content.cubic_to(first.x, first.y, second.x, second.y, to.x, to.y);
    }

    fn close(&mut self) {
        self.content.close_path();
    }
}

pub struct Binder {
    pdf: Pdf,
    next: Ref,
    pages: Vec<Ref>,
    needs: Needs,
    page: Rect,
}

impl Binder {
    pub fn new(size: Size) -> Self {
        let page = Rect::new(0.0, 0.0, size.paper.x as f32, size.paper.y as f32);
        // Later versions make pdflatex warn.
        let mut pdf = Pdf::new();
        pdf.set_version(1, 4);
        Self { pdf, next: FONT.next(), pages: Vec::new(), needs: Needs::default(), page }
    }

    pub fn add(&mut self, sheet: Sheet) {
        let (page, content) = (self.next.bump(), self.next.bump());
        self.pdf
            .page(page)
            .media_box(self.page)
            .parent(PAGE_TREE)
            .contents(content)
            .pair(Name(b"Resources"), RESOURCES);
        self.pdf.stream(content, &sheet.content).filter(Filter::FlateDecode);
        self.pages.push(page);
        self.needs.glyphs.extend(sheet.needs.glyphs);
        self.needs.opacities.extend(sheet.needs.opacities);
    }

    pub fn finish(mut self, title: &str, notes: &str) -> Result<Vec<u8>, String> {
        self.embed_font()?;
        let mut resources = self.pdf.indirect(RESOURCES).start::<pdf_writer::writers::Resources<'_>>();
        resources.fonts().pair(FONT_NAME, FONT);
        let mut states = resources.ext_g_states();
        for &[fill, line] in &self.needs.opacities {
            let mut state = states
                .insert(Name(state_name([fill, line]).as_bytes()))
                .start::<pdf_writer::writers::ExtGraphicsState<'_>>();
            state.non_stroking_alpha(f32::from(fill) / 255.0).stroking_alpha(f32::from(line) / 255.0);
        }
        states.finish();
        resources.finish();
        self.pdf.catalog(CATALOG).pages(PAGE_TREE);
        self.pdf.pages(PAGE_TREE).count(self.pages.len() as i32).kids(self.pages);
        self.pdf.document_info(INFO).title(TextStr(title)).subject(TextStr(notes)).creator(TextStr("Multibisect"));
        Ok(self.pdf.finish())
    }

    /// A map leads from the codes on the pages to the glyphs of the subset.
    fn embed_font(&mut self) -> Result<(), String> {
        let (name, system) = (
            Name(b"MULTIB+DejaVuSansCondensed"),
            SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 },
        );
        let [descendant, descriptor, file, numbering, unicode] = std::array::from_fn(|_| self.next.bump());
        let (mut subset, mut characters) = (subsetter::GlyphRemapper::new(), UnicodeCmap::new(Name(b"Custom"), system));
        let mut numbers = vec![0_u8; 2 * (usize::from(self.needs.glyphs.keys().last().copied().unwrap_or(0)) + 1)];

        self.pdf
            .type0_font(FONT)
            .base_font(name)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(descendant)
            .to_unicode(unicode);
        let mut glyphs = self.pdf.cid_font(descendant);
        glyphs
            .subtype(CidFontType::Type2)
            .base_font(name)
            .system_info(system)
            .font_descriptor(descriptor)
            .cid_to_gid_map_stream(numbering);
        let mut widths = glyphs.widths();
        for (&code, &c) in &self.needs.glyphs {
            widths.same(code, code, font::advance(c, 1000.0));
            characters.pair(code, c);
            numbers[2 * usize::from(code)..][..2]
                .copy_from_slice(&subset.remap(font::built_in_glyph(c).to_u32() as u16).to_be_bytes());
        }
        widths.finish();
        glyphs.finish();
        let mut metrics = self.pdf.font_descriptor(descriptor);
        metrics.name(name).flags(FontFlags::SYMBOLIC).bbox(Rect::new(-919.0, -463.0, 1614.0, 1233.0)).italic_angle(0.0);
        metrics.ascent(928.0).descent(-236.0).cap_height(729.0).stem_v(80.0).font_file2(file);
        metrics.finish();
        let outlines =
            subsetter::subset(font::bytes(), 0, &subset).map_err(|error| format!("cannot embed the font: {error}"))?;
        self.pdf
            .stream(file, &compress_to_vec_zlib(&outlines, 6))
            .filter(Filter::FlateDecode)
            .pair(Name(b"Length1"), outlines.len() as i32);
        for (id, data) in [(numbering, numbers), (unicode, characters.finish())] {
            self.pdf.stream(id, &compress_to_vec_zlib(&data, 6)).filter(Filter::FlateDecode);
        }
        Ok(())
    }
}
