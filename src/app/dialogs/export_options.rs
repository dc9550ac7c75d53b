//! The choices in the export dialog, and the job that they make.

use std::path::PathBuf;

use egui::Ui;

use crate::app::panels::toolbar::{FURNITURE, layer_switch, views};
use crate::app::widgets;
use crate::base::number;
use crate::export::{Format, Job, Selection, Sides, Size, Stages, parse_dpi, parse_font_size};
use crate::lesson::{Layer, Lesson, Theme};
use crate::record::{Stage, StepSize};
use crate::study::Study;

const FORMATS: [(Format, &str, &str); 6] = [
    (Format::Png, "PNG", "Pixels. It carries its lesson: open it here to get this step back."),
    (Format::Svg, "SVG", "Vectors. It carries its lesson too."),
    (Format::Pdf, "PDF", "Vectors, with a page for each step"),
    (Format::Gif, "GIF", "An animation of the chosen steps"),
    (Format::Csv, "CSV", "The table, for a spreadsheet"),
    (Format::Latex, "LaTeX", "The table, for a paper"),
];

/// The sides, and the lettering in points.
type Preset = (Sides, Option<f64>);

const PRESETS: [(Preset, &str, &str); 4] = [
    ((Sides::Pixels(1920, 1080), None), "Slide", "1920 × 1080 pixels"),
    ((Sides::centimetres(8.5, 8.0), Some(8.0)), "One column", "8.5 cm wide, with 8 pt lettering"),
    ((Sides::centimetres(17.5, 9.0), Some(8.0)), "Two columns", "17.5 cm wide, with 8 pt lettering"),
    ((Sides::Pixels(3840, 2160), None), "4K", "3840 × 2160 pixels"),
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    ThisStep,
    Chosen,
    All,
}

pub struct Options {
    pub lesson: Lesson,
    pub format: Format,
    scope: Scope,
    chosen: String,
    has_every_step: bool,
    is_sheet: bool,
    size: Preset,
    dpi: Option<f64>,
    is_transparent: bool,
    seconds_per_frame: f64,
}

impl Options {
    pub fn new(lesson: Lesson, seconds_per_frame: f64) -> Self {
        let chosen = format!("0..{}", lesson.position.unwrap_or_default().iteration);
        let format = Format::Png;
        Self {
            lesson,
            format,
            scope: Scope::ThisStep,
            chosen,
            has_every_step: false,
            is_sheet: false,
            size: PRESETS[0].0,
            dpi: None,
            is_transparent: false,
            seconds_per_frame,
        }
    }

    pub fn job(&self, study: &Study, path: PathBuf) -> Result<Job, String> {
        let step = if self.lesson.step == StepSize::Simplex { StepSize::Simplex } else { StepSize::Stage };
        let stages = if self.has_every_step { Stages::Steps(step) } else { Stages::One(Stage::Eliminated) };
        let is_several = self.scope != Scope::ThisStep && self.format.is_picture();
        let positions = match self.scope {
            _ if !is_several => vec![study.position_within(self.lesson.position.unwrap_or_default())],
            Scope::Chosen => self.chosen.parse::<Selection>()?.positions(study, stages)?,
            _ => "all".parse::<Selection>()?.positions(study, stages)?,
        };
        let size = Size::asked(self.size.0, self.dpi, self.size.1)?;
        let Self { format, is_transparent, seconds_per_frame, .. } = *self;
        let job = Job {
            lesson: Lesson {
                step: if is_several { stages.step_size() } else { self.lesson.step },
                ..self.lesson.clone()
            },
            caption_path: None,
            positions,
            path,
            format,
            size,
            is_transparent,
            is_sheet: self.is_sheet && is_several,
            is_numbered: false,
            seconds_per_frame,
        };
        job.check().map(|()| job)
    }

    pub fn set_format(&mut self, format: Format) {
        if format == Format::Gif && self.scope == Scope::ThisStep {
            self.scope = Scope::All;
        }
        self.format = format;
    }

    pub fn show(&mut self, ui: &mut Ui, n: usize) {
        let rows = |ui: &mut Ui| {
            let mut format = self.format;
            row(ui, "Format", true, |ui| widgets::segments(ui, &mut format, &FORMATS));
            if format != self.format {
                self.set_format(format);
            }
            let is_picture = format.is_picture();
            row(ui, "View", is_picture, |ui| {
                widgets::choose(ui, "View to export", 120.0, self.lesson.view.kind.get_or_insert_default(), &views(n))
            });
            row(ui, "Steps", is_picture, |ui| {
                widgets::segments(
                    ui,
                    &mut self.scope,
                    &[
                        (Scope::ThisStep, "This step", ""),
                        (Scope::All, "All", "Every iteration"),
                        (Scope::Chosen, "Chosen", "Such as 0..8, or 0,5,8"),
                    ],
                );
                let field = widgets::field(ui, &mut self.chosen, egui::Id::unique("chosen"), false)
                    .desired_width(90.0)
                    .char_limit(200);
                widgets::named(ui.add_enabled(self.scope == Scope::Chosen, field), "Iterations to export");
            });
            row(ui, "", is_picture && self.scope != Scope::ThisStep, |ui| {
                ui.checkbox(&mut self.has_every_step, "Steps between")
                    .on_hover_text("Each reduction too, not only the end of each iteration");
                ui.checkbox(&mut self.is_sheet, "Contact sheet").on_hover_text("All on one page");
            });
            row(ui, "Size", is_picture, |ui| {
                if widgets::segments(ui, &mut self.size, &PRESETS) {
                    // A journal sets the title and the caption itself.
                    let is_for_print = self.size.1.is_some();
                    [Layer::Title, Layer::Caption]
                        .into_iter()
                        .for_each(|layer| self.lesson.view.layers.set(layer, !is_for_print));
                }
            });
            row(ui, "", is_picture, |ui| {
                let (sides, lettering) = &mut self.size;
                *sides = widgets::parsed(ui, "Sides", 116.0, sides.to_string(), "", str::parse).unwrap_or(*sides);
                optional(ui, "Font size", "pt", lettering, parse_font_size);
                optional(ui, "Resolution", "dpi", &mut self.dpi, parse_dpi);
            });
            row(ui, "Colours", is_picture, |ui| {
                widgets::segments(
                    ui,
                    &mut self.lesson.view.theme,
                    &[
                        (Some(Theme::Light), "On white", ""),
                        (Some(Theme::Dark), "On dark", ""),
                        (Some(Theme::Grey), "Grey", "For print"),
                    ],
                );
                ui.checkbox(&mut self.is_transparent, "Transparent");
            });
            let parts: Vec<(Layer, &str)> =
                [(Layer::Title, "Title"), (Layer::Caption, "Caption")].into_iter().chain(FURNITURE).collect();
            for (name, layers) in ["Include", ""].into_iter().zip(parts.chunks(3)) {
                row(ui, name, is_picture, |ui| {
                    layers.iter().for_each(|layer| layer_switch(ui, &mut self.lesson.view, *layer))
                });
            }
        };
        if widgets::is_narrow(ui.ctx()) {
            ui.vertical(rows);
        } else {
            egui::Grid::new("export").spacing([10.0, 8.0]).show(ui, rows);
        }
    }
}

fn row<T>(ui: &mut Ui, name: &str, is_enabled: bool, contents: impl FnOnce(&mut Ui) -> T) {
    // On a phone the choices speak for themselves.
    let is_in_grid = !widgets::is_narrow(ui.ctx());
    if is_in_grid {
        ui.weak(name);
    }
    ui.add_enabled_ui(is_enabled, |ui| ui.horizontal(contents));
    if is_in_grid {
        ui.end_row();
    }
}

fn optional(ui: &mut Ui, name: &str, unit: &str, value: &mut Option<f64>, read: fn(&str) -> Result<f64, String>) {
    let read = |text: &str| if text.trim().is_empty() { Ok(None) } else { read(text).map(Some) };
    *value =
        widgets::parsed(ui, name, 42.0, value.map_or(String::new(), number::exact), "auto", read).unwrap_or(*value);
    ui.weak(unit).on_hover_text(name);
}
