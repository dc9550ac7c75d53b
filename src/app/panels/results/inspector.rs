//! One simplex: its numbers, its family, and a close-up of its reduction as in the paper's Figure 3.

use egui::{RichText, Sense, Ui};

use super::fact;
use crate::app::canvas::cached_figure::CachedFigure;
use crate::app::state::Shown;
use crate::app::widgets::{self, style};
use crate::base::number;
use crate::figure::caption::fate_in_words;
use crate::figure::{Moment, Page, Vocabulary};
use crate::lesson::{Layer, Layers, Orbit, View, ViewKind};
use crate::record::{Fate, Outcome, Record, SimplexId};

pub struct Inspector {
    pub picture: CachedFigure,
    orbit: Orbit,
}

impl Inspector {
    pub fn new(ctx: &egui::Context) -> Self {
        Self { picture: CachedFigure::new(ctx), orbit: Orbit::default() }
    }

    /// Returns the simplex to show next.
    pub fn show(&mut self, ui: &mut Ui, shown: &Shown, id: SimplexId) -> Option<SimplexId> {
        let (study, record) = (&*shown.study, &*shown.study.record);
        let life = record.lives.get(id.index())?;
        let mut next = Some(id);
        ui.label(style::bold(ui, format!("Simplex {}", id.0), 14.0));
        let axes = [shown.moment.scene.axes[0], shown.moment.scene.axes[1]];
        let moment = Moment::close_up(study, id, axes);
        let own = |moment: &Moment| {
            moment.scene.pieces_where(|_| true).find(|piece| piece.id == id).map(|piece| piece.height(1.0))
        };
        let (apex, height) = (record.apex(id), own(&shown.moment).or(own(&moment)).unwrap_or(0.0));
        let resolution = (height / 1000.0).max(record.margin);
        let resolution = resolution.min(resolution / record.cone.slope).max(study.x_resolution() / 100.0);
        let place = number::place(&apex.x.extended(study.subject.sense.own(apex.f)), resolution);
        fact(ui, "Apex x", "The lowest point of the simplex: its place, then its height", &place);
        fact(ui, "Height h", "From the apex up to the top", &number::short(height));
        let trimmed =
            shown.moment.scene.pieces_where(|_| true).find(|piece| piece.id == id && piece.bound > piece.floor);
        let bound = trimmed.map_or(record.local_bound(id), |piece| piece.bound);
        if bound.is_finite() {
            let tip = "f does not pass this anywhere in the simplex, so what lies beyond it is no part of the bracket";
            fact(ui, "Trimmed at", tip, &number::resolved(study.subject.sense.own(bound), resolution.min(study.eps)));
        }
        ui.horizontal_wrapped(|ui| {
            let mut link = |ui: &mut Ui, other: SimplexId, role: &str| {
                next = if widgets::named(ui.link(other.0.to_string()), &format!("{role} {}", other.0)).clicked() {
                    Some(other)
                } else {
                    next
                };
            };
            ui.weak("Parent");
            match life.parent.some() {
                Some(parent) => link(ui, parent, "Parent"),
                None => drop(ui.label("none")),
            }
            if life.child_count > 0 {
                ui.weak("  Children");
                life.children().for_each(|child| link(ui, child, "Child"));
            }
        });
        ui.label(RichText::new(story(record, id, Vocabulary::of(study.subject.sense))).size(12.5));

        let side = ui.available_width().min(0.7 * ui.available_height()).max(0.0);
        let (rect, response) = ui.allocate_exact_size(egui::vec2(ui.available_width(), side), Sense::DRAG);
        let turn = 0.5 * response.drag_delta();
        self.orbit = Orbit {
            azimuth: self.orbit.azimuth + f64::from(turn.x),
            elevation: self.orbit.elevation + f64::from(turn.y),
            ..self.orbit
        }
        .limited();
        let bare = [
            Layer::Title,
            Layer::Caption,
            Layer::Legend,
            Layer::Ticks,
            Layer::Axes,
            Layer::ColourBar,
            Layer::Overview,
            Layer::Minima,
            Layer::Domain,
        ];
        let mut layers = Layers::default().without(&bare);
        layers.set(Layer::Landscape, study.n() == 1);
        let kind = if study.n() == 2 && moment.scene.focus.is_some() { ViewKind::Reduction } else { ViewKind::Solid };
        let view = View { kind: Some(kind), orbit: self.orbit, axes, layers, ..View::default() };
        let page = Page::still(study, &moment, view, style::theme_of(ui));
        ui.painter().rect_filled(rect, 0.0, ui.visuals().extreme_bg_color);
        self.picture.show(ui, rect, 1.0, &page, shown.serial << 32 | u64::from(id.0));
        next
    }
}

fn story(record: &Record, id: SimplexId, words: Vocabulary) -> String {
    let Vocabulary { top, above, under, .. } = words;
    let life = record.life(id);
    let (born, gone) = (record.iteration_at(life.born), record.iteration_at(life.gone));
    let probe = record.evaluation_at(life.gone, gone).map(|evaluation| record.probes[evaluation]);
    let end = match probe.map(|probe| (probe.target == id, probe.outcome)) {
        _ if life.fate == Fate::Alive => return format!("Made in iteration {born}, it stays to the end."),
        Some((false, _)) => "is cut by the cone of a neighbour".to_owned(),
        Some((_, Outcome::Upper)) => format!("has an upper reduction: the value is at or {above} its {top}"),
        Some((_, Outcome::Lower)) => format!("has a lower reduction: the value is {under} its {top}"),
        Some((_, Outcome::Emptied)) => "is emptied: the cone swallows it".to_owned(),
        Some((_, Outcome::BelowApex)) => format!("is emptied: the value is {under} its apex, so M is too small"),
        Some((_, Outcome::Admissible)) => "is truncated at its midpoint, which is admissible".to_owned(),
        Some((_, Outcome::NotAdmissible)) => format!("loses the cone {under} its midpoint"),
        _ => {
            return format!(
                "Made in iteration {born}, it goes in iteration {gone}: it {}.",
                fate_in_words(life.fate, words)
            );
        }
    };
    format!("Made in iteration {born}. In iteration {gone} it {end}.")
}
