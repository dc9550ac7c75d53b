//! A field as faces: the graph of f for n = 2, or a flat contour slice for n = 3.

use glam::{DVec2, DVec3};

use super::face::{Corner, Face, THICKNESS, split};
use super::space::Space;
use crate::figure::draw::geometry::edges;
use crate::figure::draw::{Colour, Palette, Stroke};
use crate::figure::landscape::Field;

/// The triangles of the grid, cut along the contour levels. With `slice`, they are laid flat at that height.
pub fn faces(field: &Field, space: &Space, outline: &[DVec2], slice: Option<f64>, palette: &Palette) -> Vec<Face> {
    let node = |(column, row): (usize, usize)| Corner {
        at: field.patch.node(column as f64, row as f64).extend(field.value(column, row)),
        has_edge: false,
    };
    let is_drawn = |corner: &Corner| {
        !corner.at.z.is_nan()
            && field.disc.is_none_or(|disc| corner.at.truncate().distance(disc.centre) <= 1.02 * disc.half.x)
    };
    // Shading shows the shape of a graph, so it needs only every other contour.
    let stride = if slice.is_some() { 1 } else { 2 };
    let levels: Vec<f64> = field.levels.iter().copied().step_by(stride).collect();
    let light = (space.eye + DVec3::new(-0.3, 0.2, 1.2)).normalize();
    let mut faces: Vec<Face> = Vec::with_capacity(3 * field.values.len());
    for (column, row) in (1..field.patch.rows).flat_map(|row| (1..field.patch.columns).map(move |column| (column, row)))
    {
        let cell = [(column - 1, row - 1), (column, row - 1), (column, row), (column - 1, row)].map(node);
        if !cell.iter().all(is_drawn) {
            continue;
        }
        let lift = |at: DVec3| space.point(slice.map_or(at, |height| at.with_z(height)));
        let normal =
            (lift(cell[2].at) - lift(cell[0].at)).cross(lift(cell[3].at) - lift(cell[1].at)).normalize_or(DVec3::Z);
        let shade = 1.0 - normal.dot(light).abs() as f32;
        let band_of = |corner: &Corner| levels.iter().filter(|level| **level < corner.at.z).count();
        let mut emit = |mut corners: Vec<Corner>, band: usize| {
            corners.iter_mut().for_each(|corner| corner.at = lift(corner.at));
            let share = band as f32 / levels.len().max(1) as f32;
            let (depth, opacity) = match slice {
                Some(_) => (0.08 + 0.55 * share, 0.72),
                None if palette.paper == Colour::WHITE => (0.1 + 0.3 * share + 0.55 * shade, 0.86),
                None => (0.9 - 0.25 * share - 0.5 * shade, 0.86),
            };
            let fill = palette.paper.mixed(palette.landscape, depth).faded(opacity);
            let edge = Stroke::solid(0.7, palette.curve.faded(0.42));
            faces.extend(
                over(corners, outline).and_then(|corners| Face { corners, normal, fill, edge }.clipped(space.half)),
            );
        };
        if cell[1..].iter().all(|corner| band_of(corner) == band_of(&cell[0])) {
            emit(cell.to_vec(), band_of(&cell[0]));
            continue;
        }
        for mut rest in [vec![cell[0], cell[1], cell[2]], vec![cell[0], cell[2], cell[3]]] {
            let bands = rest.iter().map(band_of).min().unwrap_or(0)..rest.iter().map(band_of).max().unwrap_or(0);
            for band in bands.clone() {
                let below;
                [below, rest] = split(&rest, |at| at.z - levels[band], true);
                emit(below, band);
            }
            emit(rest, bands.end);
        }
    }
    faces
}

/// The part of a polygon in the box that lies over or under the domain, whose `outline` runs anticlockwise.
pub fn over(mut corners: Vec<Corner>, outline: &[DVec2]) -> Option<Vec<Corner>> {
    for [from, to] in edges(outline) {
        let room = |at: DVec3| (to - from).perp_dot(at.truncate() - from) + THICKNESS;
        if corners.iter().any(|corner| room(corner.at) < 0.0) {
            [_, corners] = split(&corners, room, true);
        }
    }
    (corners.len() >= 3).then_some(corners)
}
