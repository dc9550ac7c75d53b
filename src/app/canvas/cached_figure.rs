//! A figure in the window, drawn again only when something about it has changed.

use glam::Vec2;

use super::meshes::{Painting, Placement};
use super::textures::Landscapes;
use crate::figure::scene::slice::Slice;
use crate::figure::{Caption, Figure, Page};
use crate::lesson::callout::Callout;
use crate::lesson::{Camera, Theme, View};
use crate::record::SimplexId;

/// Everything that a picture depends on.
#[derive(Clone, PartialEq)]
struct Recipe {
    title: String,
    caption: Option<Caption>,
    callouts: Vec<Callout>,
    slice: Option<Slice>,
    serials: [u64; 2],
    view: View,
    theme: Theme,
    camera: Option<Camera>,
    progress: [f64; 2],
    selected: Option<SimplexId>,
    hovered: Option<usize>,
    switches: [bool; 6],
    rect: egui::Rect,
    scales: [f32; 2],
}

pub struct CachedFigure {
    pub figure: Figure,
    pub placement: Placement,
    /// The serial of what `figure` shows.
    pub serial: u64,
    landscapes: Landscapes,
    painting: Option<Painting>,
    recipe: Option<Recipe>,
}

impl CachedFigure {
    pub fn new(ctx: &egui::Context) -> Self {
        let placement = Placement { origin: egui::Pos2::ZERO, scale: 1.0 };
        Self {
            figure: Figure::default(),
            placement,
            serial: 0,
            landscapes: Landscapes::new(ctx),
            painting: None,
            recipe: None,
        }
    }

    #[cfg(feature = "internals")]
    pub fn is_busy(&self) -> bool {
        self.landscapes.is_busy()
    }

    /// Whether the picture is held back until its contours arrive.
    pub fn is_waiting(&self) -> bool {
        self.landscapes.was_missing && self.landscapes.is_busy()
    }

    /// Called on every frame, whether or not the picture is shown.
    pub fn take_deliveries(&mut self) {
        self.landscapes.take_deliveries();
    }

    /// `serial` must change whenever the page's study or moment does. The paper must be there already.
    pub fn show(&mut self, ui: &egui::Ui, rect: egui::Rect, scale: f32, page: &Page<'_>, serial: u64) {
        // Every field is named, so that a new one cannot be left out of the recipe.
        let Page {
            study: _,
            moment: _,
            view,
            theme,
            is_transparent,
            title,
            caption,
            callouts,
            is_opening,
            slice,
            camera,
            progress,
            roll,
            selected,
            hovered,
            has_handles,
            hides_future,
            is_projected,
            is_for_print,
        } = *page;
        let scales = [scale, ui.pixels_per_point()];
        let recipe = Recipe {
            title: title.to_owned(),
            caption: caption.cloned(),
            callouts: callouts.to_vec(),
            slice,
            serials: [serial, self.landscapes.serial],
            view,
            theme,
            camera,
            progress: [progress, roll],
            selected,
            hovered,
            switches: [is_transparent, is_opening, has_handles, hides_future, is_projected, is_for_print],
            rect,
            scales,
        };
        if self.recipe.replace(recipe.clone()) != Some(recipe) && rect.is_positive() {
            (self.landscapes.pixels_per_unit, self.landscapes.was_missing) = (scales[0] * scales[1], false);
            self.landscapes.theme = theme;
            let figure = page.draw(Vec2::new(rect.width(), rect.height()) / scale, &mut self.landscapes);
            // For the few milliseconds until the contours arrive, the old picture is better than a flash.
            if !self.landscapes.was_missing || self.painting.is_none() {
                self.placement = Placement { origin: rect.min, scale };
                self.painting = Some(Painting::new(&figure, self.placement, &self.landscapes, scales[1]));
                (self.figure, self.serial) = (figure, serial);
            }
        }
        self.painting.iter().for_each(|painting| painting.paint(&ui.painter_at(rect)));
    }
}
