//! Binds figures into a PDF, one to a page, with the font embedded.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock};

use pdf_writer::{Chunk, Content, Finish, Name, Pdf, Rect, Ref, TextStr};
use svg2pdf::usvg::{self, fontdb};

use super::Size;
use super::svg::{self, Lettering};
use crate::figure::{Figure, font};

/// A figure as a PDF form of unit size.
pub struct Sheet {
    chunk: Chunk,
    form: Ref,
}

impl Sheet {
    pub fn new(figure: &Figure, size: Size) -> Result<Self, String> {
        static FONTS: LazyLock<Arc<fontdb::Database>> = LazyLock::new(|| {
            let mut fonts = fontdb::Database::new();
            fonts.load_font_source(fontdb::Source::Binary(Arc::new(font::bytes())));
            let family =
                fonts.faces().flat_map(|face| &face.families).map(|(name, _)| name.clone()).next().unwrap_or_default();
            fonts.set_sans_serif_family(family);
            Arc::new(fonts)
        });
        let options = usvg::Options { fontdb: Arc::clone(&FONTS), ..usvg::Options::default() };
        let failed = |error: &dyn std::fmt::Display| format!("cannot make the PDF page: {error}");
        let tree = usvg::Tree::from_str(&svg::write(figure, size, Lettering::Live, None), &options)
            .map_err(|error| failed(&error))?;
        let (chunk, form) =
            svg2pdf::to_chunk(&tree, svg2pdf::ConversionOptions::default()).map_err(|error| failed(&error))?;
        Ok(Self { chunk, form })
    }
}

pub struct Binder {
    pdf: Pdf,
    next: Ref,
    pages: Vec<Ref>,
    /// In points.
    page: Rect,
}

const CATALOG: Ref = Ref::new(1);
const PAGE_TREE: Ref = Ref::new(2);
const INFO: Ref = Ref::new(3);

impl Binder {
    pub fn new(size: Size) -> Self {
        // Half a point a pixel makes 1920 × 1080 the size of a slide.
        Self {
            pdf: Pdf::new(),
            next: Ref::new(4),
            pages: Vec::new(),
            page: Rect::new(0.0, 0.0, 0.5 * size.width as f32, 0.5 * size.height as f32),
        }
    }

    pub fn add(&mut self, sheet: &Sheet) {
        let mut numbers: HashMap<Ref, Ref> = HashMap::new();
        sheet.chunk.renumber_into(&mut self.pdf, |old| *numbers.entry(old).or_insert_with(|| self.next.bump()));
        let (page_id, content_id, name) = (self.next.bump(), self.next.bump(), Name(b"Figure"));
        let mut page = self.pdf.page(page_id);
        page.media_box(self.page).parent(PAGE_TREE).contents(content_id);
        page.resources().x_objects().pair(name, numbers[&sheet.form]);
        page.finish();
        let mut content = Content::new();
        content.transform([self.page.x2, 0.0, 0.0, self.page.y2, 0.0, 0.0]).x_object(name);
        self.pdf.stream(content_id, &content.finish());
        self.pages.push(page_id);
    }

    pub fn finish(mut self, title: &str, notes: &str) -> Vec<u8> {
        self.pdf.catalog(CATALOG).pages(PAGE_TREE);
        self.pdf.pages(PAGE_TREE).count(self.pages.len() as i32).kids(self.pages);
        self.pdf.document_info(INFO).title(TextStr(title)).subject(TextStr(notes)).creator(TextStr("Multibisect"));
        self.pdf.finish()
    }
}
