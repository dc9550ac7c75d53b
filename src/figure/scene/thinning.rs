//! Leaves out simplexes that others all but hide, once for each scale rather than on every frame.

use std::sync::{Arc, Mutex, PoisonError};

use glam::DVec2;

use super::piece::{Piece, Role};

/// Fewer simplexes than this are all drawn.
const LEAST_THINNED: usize = 5_000;

/// A finer grid than this means a close view, of which most simplexes are out of sight anyway.
const MOST_CELLS: f64 = 4e6;
const MOST_KEPT: usize = 12;

#[derive(Debug)]
struct Thinned {
    role: Role,
    /// The side of a cell is √2 to this power.
    grade: i32,
    pieces: Option<Arc<[Piece]>>,
}

#[derive(Debug, Default)]
pub struct Thinning(Mutex<Vec<Thinned>>);

impl Thinning {
    /// The deepest of `pieces` in each square of about `cell` a side; `None` to draw them all.
    pub fn thinned(&self, role: Role, pieces: &[Piece], cell: f64) -> Option<Arc<[Piece]>> {
        if pieces.len() < LEAST_THINNED {
            return None;
        }
        let grade = (2.0 * cell.log2()).round() as i32;
        let mut layers = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if !layers.iter().any(|layer| (layer.role, layer.grade) == (role, grade)) {
            layers.truncate(MOST_KEPT);
            layers.insert(0, Thinned { role, grade, pieces: thin(pieces, (0.5 * f64::from(grade)).exp2()) });
        }
        layers.iter().find(|layer| (layer.role, layer.grade) == (role, grade))?.pieces.clone()
    }
}

fn thin(pieces: &[Piece], cell: f64) -> Option<Arc<[Piece]>> {
    let corners = (DVec2::INFINITY, DVec2::NEG_INFINITY);
    let (min, max) =
        pieces.iter().fold(corners, |(min, max), piece| (min.min(piece.at.truncate()), max.max(piece.at.truncate())));
    let counts = ((max - min) / cell).floor() + 2.0;
    if !(..=MOST_CELLS).contains(&counts.element_product()) {
        return None;
    }
    let mut tallest = vec![(f32::NEG_INFINITY, u32::MAX); counts.element_product() as usize];
    let unit = 1.0 / pieces.iter().take(64).map(|piece| piece.was - piece.floor).fold(f64::MIN_POSITIVE, f64::max);
    for (index, piece) in (0..).zip(pieces) {
        let (place, height) =
            (((piece.at.truncate() - min) * cell.recip()).as_uvec2(), (piece.height(1.0) * unit) as f32);
        let slot = &mut tallest[(place.y * counts.x as u32 + place.x) as usize];
        if height > slot.0 {
            *slot = (height, index);
        }
    }
    Some(tallest.iter().filter_map(|(_, index)| pieces.get(*index as usize).copied()).collect())
}
