//! Remark 6.1: translates of the standard domain tile space, so a patchwork covers any shape.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use serde::{Deserialize, Serialize};

use super::standard::{StandardDomain, directions, facet_normals};
use super::{LARGEST_LENGTH, Shape, nearest_in_shape};
use crate::base::{Extremes, Interval, MAX_N, Point, number};

const MAX_TILES: usize = 10_000;
/// No tile is this many from the centre, and the index of a neighbour cannot overflow.
const FARTHEST_INDEX: f64 = 1e6;

/// The tile at the shape's centre plus r Σ a_k (u_k - u_last), for these whole numbers a_k.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct TileIndex(pub [i32; MAX_N]);

impl TileIndex {
    pub fn planar(a: i32, b: i32) -> Self {
        Self([a, b, 0, 0, 0, 0])
    }

    fn neighbours(self, n: usize) -> impl Iterator<Item = Self> {
        let pairs = (0..=n).flat_map(move |plus| (0..=n).map(move |minus| (plus, minus)));
        pairs.filter(|(plus, minus)| plus != minus).map(move |(plus, minus)| {
            Self(std::array::from_fn(|k| self.0[k] + i32::from(k == plus && k < n) - i32::from(k == minus && k < n)))
        })
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tiling {
    central: StandardDomain,
    /// The tiles that meet the shape and are switched on.
    pub chosen: Vec<StandardDomain>,
    /// The tiles that meet the shape and are switched off.
    pub off: Vec<StandardDomain>,
    /// Whether each tile that meets the shape is switched on.
    switches: BTreeMap<TileIndex, bool>,
}

impl Tiling {
    pub(super) fn new(shape: &Shape, radius: f64, switched_off: &[TileIndex]) -> Result<Self, String> {
        let n = shape.n();
        if matches!(shape, Shape::Standard { .. }) || n == 0 {
            return Err("tiles cover a box or a disc; a standard domain is one tile already".to_owned());
        } else if !(radius > 0.0 && radius <= LARGEST_LENGTH) {
            return Err(format!("the tile radius must be positive and at most 1e100, not {}", number::exact(radius)));
        } else if n != 2 && !switched_off.is_empty() {
            return Err("tiles can be switched off only with two variables".to_owned());
        }
        let central = StandardDomain::new(shape.centre(), radius);
        let mut tiling = Self { central, chosen: Vec::new(), off: Vec::new(), switches: BTreeMap::new() };
        let switched_off: BTreeSet<TileIndex> = switched_off.iter().copied().collect();
        let mut axes = facet_normals(n);
        axes.extend((0..n).map(|axis| Point::unit(n, axis)));

        let mut seen = BTreeSet::from([TileIndex::default()]);
        let mut queue = VecDeque::from([TileIndex::default()]);
        while let Some(index) = queue.pop_front() {
            let tile = tiling.tile(index);
            if !overlaps(&tile, shape, &axes) {
                continue;
            } else if tiling.switches.len() == MAX_TILES {
                return Err("this needs more than the limit of 10,000 tiles; choose a larger tile radius".to_owned());
            }
            let on = !switched_off.contains(&index);
            tiling.switches.insert(index, on);
            if on { &mut tiling.chosen } else { &mut tiling.off }.push(tile);
            queue.extend(index.neighbours(n).filter(|neighbour| seen.insert(*neighbour)));
        }
        if tiling.chosen.is_empty() {
            return Err("every tile is switched off; switch at least one on".to_owned());
        }
        Ok(tiling)
    }

    fn tile(&self, index: TileIndex) -> StandardDomain {
        let StandardDomain { centre, radius } = self.central;
        let (n, along) = (centre.len(), directions(centre.len()));
        let offset = (0..n).fold(Point::zero(n), |sum, k| sum.moved(&along[k].minus(&along[n]), index.0[k].into()));
        StandardDomain::new(centre.moved(&offset, radius), radius)
    }

    /// The tiles of a planar tiling around `x` that meet the shape, and whether each is on.
    fn around(&self, x: Point) -> impl Iterator<Item = (TileIndex, bool)> {
        let offset = x.minus(&self.central.centre);
        let nearest = |k: usize| {
            (directions(2)[k].dot(&offset) / (1.5 * self.central.radius)).round().clamp(-FARTHEST_INDEX, FARTHEST_INDEX)
                as i32
        };
        let middle = TileIndex::planar(nearest(0), nearest(1));
        std::iter::once(middle)
            .chain(middle.neighbours(2))
            .filter_map(|index| Some((index, *self.switches.get(&index)?)))
    }

    /// The tile of a planar tiling that holds `x`.
    pub fn index_at(&self, x: Point) -> Option<TileIndex> {
        self.around(x).map(|(index, _)| index).find(|index| self.tile(*index).nearest(x) == x)
    }

    pub(super) fn nearest(&self, shape: &Shape, x: Point) -> Option<Point> {
        let chosen = self.around(nearest_in_shape(shape, x)).filter(|(_, on)| *on);
        let candidates = chosen.map(|(index, _)| nearest_in_tile(&self.tile(index), shape, x));
        candidates.least_by(|near| near.distance(&x))
    }
}

/// Whether the tile and the shape share more than a boundary. May err toward yes for n > 2.
fn overlaps(tile: &StandardDomain, shape: &Shape, axes: &[Point]) -> bool {
    const TOUCHING: f64 = 1.0 - 1e-13;
    if let Shape::Disc { centre, radius } = shape {
        return tile.nearest(*centre).distance(centre) < TOUCHING * radius;
    }
    let offset = tile.centre.minus(&shape.centre());
    axes.iter().all(|axis| {
        let reach = tile.support(axis) + shape.support(axis);
        let blur = (1.0 - TOUCHING) * reach + 4.0 * f64::EPSILON * axis.dot(&tile.centre).abs();
        // A box thinner than rounding may run along the edge between two tiles, and only touch both.
        let limit = if shape.support(axis) < 4.0 * blur { reach + blur } else { TOUCHING * reach };
        axis.dot(&offset).abs() < limit
    })
}

/// The nearest point of the part of a hexagon that lies in the shape.
pub(super) fn nearest_in_tile(tile: &StandardDomain, shape: &Shape, x: Point) -> Point {
    let in_shape = nearest_in_shape(shape, x);
    if tile.nearest(in_shape) == in_shape {
        return in_shape;
    }
    // The tile is what stands in the way, so the answer is on one of its edges.
    let corners = tile.hexagon();
    let on_edges = (0..6).filter_map(|k| {
        let (from, edge) = (corners[k], corners[(k + 1) % 6].minus(&corners[k]));
        let inside = part_inside(shape, from, edge).meet(Interval::new(0.0, 1.0));
        (!inside.is_empty()).then(|| from.moved(&edge, inside.clamp(edge.dot(&x.minus(&from)) / edge.dot(&edge))))
    });
    let nearest = on_edges.least_by(|near| near.distance(&x));
    nearest.map_or(in_shape, |point| nearest_in_shape(shape, point))
}

/// The t for which `from + t * edge` lies in the box or disc.
fn part_inside(shape: &Shape, from: Point, edge: Point) -> Interval {
    match shape {
        Shape::Box(ranges) => (0..ranges.len())
            .map(|axis| ranges[axis].crossing(from[axis], edge[axis]))
            .fold(Interval::ENTIRE, Interval::meet),
        Shape::Standard { centre, radius } | Shape::Disc { centre, radius } => {
            let closest = edge.dot(&centre.minus(&from)) / edge.dot(&edge);
            let distance = from.moved(&edge, closest).distance(centre);
            let room = radius * radius - distance * distance;
            if room < 0.0 { Interval::EMPTY } else { Interval::around(closest, (room / edge.dot(&edge)).sqrt()) }
        }
    }
}
