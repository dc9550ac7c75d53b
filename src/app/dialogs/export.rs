//! The export dialog: a preview, the path, and the export itself with its progress.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{ColorImage, RichText, TextureHandle, Ui};

use super::export_options::Options;
use super::path_field::{PathField, ask_to_replace, file_name};
use crate::app::widgets;
use crate::base::{Choice, number};
use crate::export::raster::Image;
use crate::export::{Format, Job, Markup, Size, table};
use crate::platform::IS_PAGE;
use crate::platform::task::{self, Task};
use crate::study::Study;

const WIDTH: f32 = 920.0;
const PREVIEW: egui::Vec2 = egui::vec2(496.0, 279.0);

fn to_egui(image: &Image) -> ColorImage {
    ColorImage::from_rgba_unmultiplied([image.size.width as usize, image.size.height as usize], &image.rgba)
}

pub struct ExportDialog {
    options: Options,
    field: PathField,
    preview: Option<TextureHandle>,
    previewed: Option<(Job, Arc<Study>)>,
    previewing: Option<Task<Option<Image>>>,
    /// The export whose caption is on the clipboard.
    copied: Option<Job>,
    /// The files that the user is being asked about replacing.
    existing: Vec<PathBuf>,
    /// Whether the user has said go, while the run is still being solved.
    is_wanted: bool,
    exporting: Option<Task<Result<Vec<PathBuf>, String>>>,
    pub outcome: Option<Result<Vec<PathBuf>, String>>,
}

impl ExportDialog {
    pub fn new(options: Options, folder: &Path) -> Self {
        let field = PathField::new(&folder.join(file_name(&options.lesson.title, options.format.name())), true);
        Self {
            options,
            field,
            preview: None,
            previewed: None,
            previewing: None,
            copied: None,
            existing: Vec::new(),
            is_wanted: false,
            exporting: None,
            outcome: None,
        }
    }

    #[cfg(feature = "internals")]
    pub fn is_busy(&self) -> bool {
        self.previewing.is_some() || self.exporting.is_some() || self.is_wanted
    }

    /// Returns whether it should close.
    pub fn show(&mut self, ctx: &egui::Context, study: &Arc<Study>, is_solved: bool) -> bool {
        self.outcome = task::outcome(&mut self.exporting).or(self.outcome.take());
        self.options.lesson.problem.clone_from(&study.problem);
        widgets::dialog(ctx, "Export pictures or the table", WIDTH, |ui| {
            let is_idle = self.exporting.is_none() && !self.is_wanted && self.existing.is_empty();
            let mut is_entered = false;
            ui.add_enabled_ui(is_idle, |ui| {
                let format = self.options.format;
                widgets::side_by_side(ui, WIDTH, |ui| {
                    self.show_preview(ui, study);
                    ui.add_space(10.0);
                    ui.vertical(|ui| self.options.show(ui, study.n()));
                });
                ui.add_space(6.0);
                if self.options.format != format {
                    self.field.text = Path::new(self.field.text.trim())
                        .with_extension(self.options.format.name())
                        .display()
                        .to_string();
                }
                is_entered = self.field.show(ui);
            });
            let path = self.path();
            let job = self.options.job(study, path);
            self.refresh_preview(ctx, job.as_ref().ok(), study);
            ui.add_space(6.0);
            if let Some(job) = job.as_ref().ok().filter(|job| job.format.is_picture()) {
                ui.horizontal_wrapped(|ui| self.offer_caption(ui, job, study));
            }
            let closes = self.show_footer(ui, &job, is_entered);
            if self.is_wanted
                && is_solved
                && let Ok(job) = job
            {
                let task = Task::compute(ctx, (job, Arc::clone(study)), |(job, study), watch| job.run(&study, watch));
                (self.is_wanted, self.exporting) = (false, Some(task));
            }
            closes
        })
    }

    fn offer_caption(&mut self, ui: &mut Ui, job: &Job, study: &Study) {
        ui.weak("Copy a caption for it");
        for (markup, label) in [(Markup::Plain, "As text"), (Markup::Latex, "As LaTeX")] {
            let button = ui.button(label).on_hover_ui(|ui| {
                ui.set_max_width(PREVIEW.x);
                ui.label(job.caption(study, markup).trim_end());
            });
            if button.clicked() {
                ui.ctx().copy_text(job.caption(study, markup));
                self.copied = Some(job.clone());
            }
        }
        if self.copied.as_ref() == Some(job) {
            ui.weak("Copied.");
        }
    }

    /// A typed extension picks the format, and a missing one is added.
    fn path(&mut self) -> PathBuf {
        let path = self.field.path();
        match Format::of(&path).ok().filter(|format| !matches!(format, Format::Lesson | Format::WebPage)) {
            Some(format) if format != self.options.format => self.options.set_format(format),
            Some(_) => {}
            None => return path.with_added_extension(self.options.format.name()),
        }
        path
    }

    fn show_preview(&self, ui: &mut Ui, study: &Study) {
        let size = PREVIEW * (ui.available_width() / PREVIEW.x).min(1.0);
        let (rect, response) = ui.allocate_exact_size(size, egui::Sense::hover());
        let painter = ui.painter_at(rect);
        painter.rect_filled(rect, 4.0, ui.visuals().widgets.inactive.bg_fill);
        if !self.options.format.is_picture() {
            let rows: Vec<String> = (0..study.record.iterations.len().min(14))
                .map(|i| table::Row::new(study, i))
                .map(|row| {
                    format!("{:>3} {:>6} {:>6} {:>10}  {}", row.i, row.reduced, row.kept, row.variation, row.point())
                })
                .collect();
            let text = format!("  i      R      E          V  a\n{}", rows.join("\n"));
            painter.text(
                rect.min + egui::vec2(12.0, 10.0),
                egui::Align2::LEFT_TOP,
                text,
                egui::FontId::monospace(12.5),
                ui.visuals().text_color(),
            );
        } else if let Some(texture) = &self.preview {
            let fitted = egui::Rect::from_center_size(
                rect.center(),
                texture.size_vec2() * (size / texture.size_vec2()).min_elem(),
            );
            egui::Image::new(texture).paint_at(ui, fitted);
            response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Preview"));
        }
        painter.rect_stroke(rect, 4.0, ui.visuals().window_stroke, egui::StrokeKind::Inside);
    }

    fn refresh_preview(&mut self, ctx: &egui::Context, job: Option<&Job>, study: &Arc<Study>) {
        if let Some(image) = task::latest(&mut self.previewing).flatten() {
            self.preview = Some(ctx.load_texture("preview", to_egui(&image), egui::TextureOptions::LINEAR));
        }
        let Some(job) = job.filter(|job| job.format.is_picture() && self.previewing.is_none()) else { return };
        // Of several pages, the one for the step on screen, or else the middle one.
        let on_screen = job.lesson.position.filter(|position| job.positions.contains(position));
        let positions = if job.is_sheet {
            job.positions.clone()
        } else {
            vec![on_screen.unwrap_or(job.positions[job.positions.len() / 2])]
        };
        let job = Job { positions, path: PathBuf::new(), ..job.clone() };
        if !self.previewed.as_ref().is_some_and(|(known, of)| *known == job && Arc::ptr_eq(of, study)) {
            self.previewed = Some((job.clone(), Arc::clone(study)));
            let full = egui::vec2(job.size.width as f32, job.size.height as f32);
            let small = full * (2.0 * PREVIEW / full).min_elem();
            let (size, study) = (Size::new((small.x as u32).max(1), (small.y as u32).max(1)), Arc::clone(study));
            self.previewing =
                Some(Task::compute(ctx, (job, study, size), |(job, study, size), _| job.image(&study, size).ok()));
        }
    }

    fn show_footer(&mut self, ui: &mut Ui, job: &Result<Job, String>, is_entered: bool) -> bool {
        if !self.existing.is_empty() {
            if let Some(replaces) = ask_to_replace(ui, &self.existing) {
                (self.is_wanted, self.existing) = (replaces, Vec::new());
            }
            return false;
        }
        let row = ui.horizontal(|ui| {
            if self.exporting.is_some() || self.is_wanted {
                self.show_progress(ui, job.as_ref().map_or(1, Job::frames));
                return false;
            }
            let is_asked = widgets::main_button(ui, "Save", job.is_ok()).clicked() || is_entered;
            if is_asked && let Ok(job) = job {
                self.existing = job.paths().into_iter().filter(|path| self.field.would_replace(path)).collect();
                (self.is_wanted, self.outcome) = (self.existing.is_empty(), None);
            }
            let closes = widgets::plain_button(ui, "Close").clicked();
            let message = match (job, &self.outcome) {
                (Err(error), _) | (_, Some(Err(error))) => {
                    RichText::new(widgets::sentence(error)).color(ui.visuals().error_fg_color)
                }
                (_, Some(Ok(paths))) if paths.len() > 1 && IS_PAGE => {
                    RichText::new(format!("Saved {} in one zip", number::counted(paths.len(), "file")))
                }
                (_, Some(Ok(paths))) if paths.len() > 1 => {
                    RichText::new(format!("Saved {} and {} more", paths[0].display(), paths.len() - 1))
                }
                (_, Some(Ok(paths))) => RichText::new(format!("Saved {}", paths[0].display())),
                (Ok(job), None) if let Some(warning) = job.warning() => {
                    RichText::new(warning).color(ui.visuals().warn_fg_color)
                }
                (Ok(job), None) if job.frames() > 1 => RichText::new(format!(
                    "{} in {}",
                    number::counted(job.frames(), "picture"),
                    number::counted(job.paths().len(), "file")
                ))
                .weak(),
                (Ok(_), None) => RichText::new(""),
            };
            ui.add(egui::Label::new(message).wrap());
            closes
        });
        row.inner
    }

    fn show_progress(&mut self, ui: &mut Ui, frames: usize) {
        let done = self.exporting.as_ref().map_or(0, |task| task.watch.done());
        if widgets::plain_button(ui, "Cancel").clicked() {
            (self.exporting, self.is_wanted) = (None, false);
            self.outcome = Some(Err("the export was cancelled".to_owned()));
        }
        let text =
            if self.is_wanted { "Waiting for the run to finish".to_owned() } else { format!("{done} of {frames}") };
        ui.add(egui::ProgressBar::new(done as f32 / frames as f32).text(text));
        ui.ctx().request_repaint_after_secs(0.1);
    }
}
