//! Samples landscapes off the UI thread, and keeps the last few as textures.

use std::collections::HashMap;
use std::sync::Arc;

use egui::{Color32, ColorImage, TextureHandle, TextureOptions};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use crate::base::Watch;
use crate::figure::draw::{Colour, Palette, Ramp};
use crate::figure::landscape::{Field, GRID_SPACING, LINE_WIDTH, Patch, Purpose, Terrain};
use crate::lesson::{Camera, Theme};
use crate::platform::task::{self, Task};

const KEPT: usize = 3;
/// In pixels.
const LONGEST_SIDE: usize = 4096;

/// All that `prepare` is told.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Order {
    patch: Patch,
    pixels_per_unit: f32,
    theme: Theme,
}

#[derive(Serialize, Deserialize)]
struct Delivery {
    order: Order,
    field: Field,
    size: [usize; 2],
    /// For each of the `ramps`, if the field is for a map.
    pictures: Vec<Pixels>,
}

/// Between threads they are moved as they are, and from a worker they come as bytes.
#[derive(Clone, Serialize, Deserialize)]
#[serde(from = "ByteBuf", into = "ByteBuf")]
struct Pixels(Vec<Color32>);

fn premultiplied([red, green, blue, alpha]: [u8; 4]) -> Color32 {
    Color32::from_rgba_premultiplied(red, green, blue, alpha)
}

impl From<ByteBuf> for Pixels {
    fn from(bytes: ByteBuf) -> Self {
        Self(bytes.as_chunks().0.iter().copied().map(premultiplied).collect())
    }
}

impl From<Pixels> for ByteBuf {
    fn from(pixels: Pixels) -> Self {
        pixels.0.iter().map(Color32::to_array).collect::<Vec<[u8; 4]>>().into_flattened().into()
    }
}

struct Ready {
    order: Order,
    field: Arc<Field>,
    textures: Vec<(Ramp, TextureHandle)>,
}

#[derive(Default)]
struct Shelf {
    /// Newest first.
    ready: Vec<Ready>,
    /// One at a time, so that panning always gets answers rather than cancelling them.
    task: Option<Task<Delivery>>,
}

pub struct Landscapes {
    ctx: egui::Context,
    shelves: HashMap<Purpose, Shelf>,
    pub pixels_per_unit: f32,
    pub theme: Theme,
    /// Goes up whenever a field has arrived or may be ordered.
    pub serial: u64,
    /// Set when a figure wanted a field and there was none at all.
    pub was_missing: bool,
}

impl Landscapes {
    pub fn new(ctx: &egui::Context) -> Self {
        Self {
            ctx: ctx.clone(),
            shelves: HashMap::new(),
            pixels_per_unit: 1.0,
            theme: Theme::default(),
            serial: 0,
            was_missing: false,
        }
    }

    pub fn is_busy(&self) -> bool {
        self.shelves.values().any(|shelf| shelf.task.is_some())
    }

    pub fn take_deliveries(&mut self) {
        for shelf in self.shelves.values_mut() {
            if let Some(delivery) = task::latest(&mut shelf.task) {
                shelf.task = None;
                shelf.ready.insert(0, delivery.unpack(&self.ctx));
                self.serial += 1;
            }
        }
    }

    pub fn texture(&self, field: &Arc<Field>, ramp: Ramp) -> Option<TextureHandle> {
        let mut ready = self.shelves.values().flat_map(|shelf| &shelf.ready);
        ready
            .find(|ready| Arc::ptr_eq(&ready.field, field))?
            .textures
            .iter()
            .find(|(known, _)| *known == ramp)
            .map(|(_, texture)| texture.clone())
    }
}

impl Terrain for Landscapes {
    fn field(&mut self, purpose: Purpose, patch: Patch, shown: &Camera) -> Option<Arc<Field>> {
        let order = Order { patch, pixels_per_unit: self.pixels_per_unit, theme: self.theme };
        let (shelf, wanted) = (self.shelves.entry(purpose).or_default(), &order.patch);
        // Only a field of the same heights may stand in, or of a slice that the hand has just left.
        let is_dragging = self.ctx.dragged_id().is_some();
        shelf.ready.retain(|Ready { order: Order { patch, theme, .. }, .. }| {
            (&patch.subject, patch.axes, *theme) == (&wanted.subject, wanted.axes, order.theme)
                && (patch.through == wanted.through || is_dragging)
        });
        if let Some(index) = shelf.ready.iter().position(|ready| ready.order == order) {
            shelf.ready[..=index].rotate_right(1);
        } else if shelf.task.is_none() {
            let longest_side = self.ctx.input(|input| input.max_texture_side).min(LONGEST_SIDE);
            shelf.task = Some(Task::compute(&self.ctx, (order.clone(), purpose, longest_side), prepare));
        }
        shelf.ready.truncate(KEPT);
        // While the camera closes in, an older, wider field fills the view better than the one for its target.
        let covered = |ready: &Ready| {
            (0..2)
                .map(|side| ready.field.patch.window.range(side).meet(shown.range(side)).width().max(0.0))
                .take(wanted.domain.n().clamp(1, 2))
                .product::<f64>()
        };
        let is_usable = |ready: &&Ready| ready.order.patch.domain == shelf.ready[0].order.patch.domain;
        let most = shelf.ready.iter().filter(is_usable).map(covered).fold(0.0, f64::max);
        let best = shelf.ready.iter().filter(is_usable).find(|ready| covered(ready) >= 0.9 * most);
        self.was_missing |= best.is_none() && purpose != Purpose::Overview;
        best.map(|ready| Arc::clone(&ready.field))
    }
}

fn prepare((order, purpose, longest_side): (Order, Purpose, usize), _: &Watch) -> Delivery {
    let field = Field::sample(order.patch.clone());
    let size = [order.patch.columns, order.patch.rows].map(|nodes| {
        (((nodes - 1) as f32 * GRID_SPACING as f32 * order.pixels_per_unit) as usize).clamp(1, longest_side)
    });
    let mut pictures: Vec<Pixels> = Vec::new();
    if order.patch.rows > 1 && purpose != Purpose::Surface {
        let shades = field.shades(size[0], size[1], LINE_WIDTH * order.pixels_per_unit);
        for ramp in ramps(order.theme) {
            let colour_of = ramp.colouring(&field, Colour::WHITE);
            pictures.push(Pixels(shades.iter().map(|shade| premultiplied(colour_of(*shade))).collect()));
        }
    }
    Delivery { order, field, size, pictures }
}

fn ramps(theme: Theme) -> [Ramp; 2] {
    [Palette::of(theme).lit, Palette::of(theme).dim]
}

impl Delivery {
    fn unpack(self, ctx: &egui::Context) -> Ready {
        let load =
            |Pixels(pixels)| ctx.load_texture("landscape", ColorImage::new(self.size, pixels), TextureOptions::LINEAR);
        let textures = ramps(self.order.theme).into_iter().zip(self.pictures.into_iter().map(load)).collect();
        Ready { order: self.order, field: Arc::new(self.field), textures }
    }
}
