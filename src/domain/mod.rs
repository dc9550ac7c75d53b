//! Where to look for the minimum: a standard domain, a box or a disc, whole or in tiles.

mod grid;
mod standard;
mod tiling;

use serde::{Deserialize, Serialize};

pub use grid::{Grid, scattered};
pub use standard::{StandardDomain, directions, facet_normals};
pub use tiling::{TileIndex, Tiling};

use crate::base::{Interval, MAX_N, Point, Region, number};

/// Tests that err toward yes allow this share of a length for rounding.
const SLACK: f64 = 1e-12;
/// A point this share of the domain's size from its edge cannot be told from one on it.
const EDGE_BLUR: f64 = 1e-9;

/// No length or coordinate is larger than this, and no side shorter than its inverse, so squares stay in range.
const LARGEST_LENGTH: f64 = 1e100;

/// The set K of the problem.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    /// Definition 6.1: an interval, a hexagon, a rhombic dodecahedron and so on.
    Standard {
        centre: Point,
        radius: f64,
    },
    Box(Vec<Interval>),
    Disc {
        centre: Point,
        radius: f64,
    },
}

impl Shape {
    pub fn n(&self) -> usize {
        self.centre().len()
    }

    pub fn centre(&self) -> Point {
        match self {
            Self::Standard { centre, .. } | Self::Disc { centre, .. } => *centre,
            Self::Box(ranges) => Point::from_fn(ranges.len(), |axis| ranges[axis].middle()),
        }
    }

    /// The least box around the shape.
    pub fn bounds(&self) -> Vec<Interval> {
        match self {
            Self::Standard { centre, radius } => StandardDomain::new(*centre, *radius).bounds(),
            Self::Box(ranges) => ranges.clone(),
            Self::Disc { centre, radius } => centre.iter().map(|middle| Interval::around(*middle, *radius)).collect(),
        }
    }

    /// The greatest `direction · (x - centre)` over a box or a disc.
    fn support(&self, direction: &Point) -> f64 {
        match self {
            Self::Box(ranges) => {
                ranges.iter().zip(direction.iter()).map(|(range, d)| 0.5 * range.width() * d.abs()).sum()
            }
            Self::Standard { radius, .. } | Self::Disc { radius, .. } => radius * direction.dot(direction).sqrt(),
        }
    }

    /// The least standard domain with the same centre that holds the shape.
    pub fn cover(&self) -> StandardDomain {
        let n = self.n();
        let radius = match self {
            Self::Standard { radius, .. } => *radius,
            _ => standard::facet_normals(n).iter().map(|normal| self.support(normal)).fold(0.0, f64::max),
        };
        StandardDomain::new(self.centre(), radius)
    }

    fn check(&self) -> Result<(), String> {
        if let Self::Standard { radius, .. } | Self::Disc { radius, .. } = self
            && !(radius.is_finite() && *radius > 0.0)
        {
            return Err(format!("the radius must be positive, not {}", number::exact(*radius)));
        }
        if let Self::Box(ranges) = self {
            check_dimension(ranges.len())?;
        }
        let bounds = self.bounds();
        for (axis, range) in bounds.iter().enumerate() {
            let name = number::variable(axis, bounds.len());
            check_range(&name, *range)?;
            if range.abs().hi > LARGEST_LENGTH || range.width() < 1.0 / LARGEST_LENGTH {
                return Err(format!("the range of {name} is too large or too small; keep it between 1e-100 and 1e100"));
            }
        }
        Ok(())
    }
}

pub fn check_dimension(n: usize) -> Result<(), String> {
    if n > MAX_N { Err(format!("there are {n} variables, and the limit is {MAX_N}")) } else { Ok(()) }
}

pub fn check_range(name: &str, range: Interval) -> Result<(), String> {
    let (lo, hi) = (number::exact(range.lo), number::exact(range.hi));
    if !range.width().is_finite() {
        Err(format!("the bounds of {name} must be finite numbers"))
    } else if range.is_empty() {
        Err(format!("the bounds of {name} are reversed; write {hi}:{lo}"))
    } else if range.width() <= 64.0 * f64::EPSILON * range.abs().hi {
        Err(format!("the range of {name} has no width ({lo}:{hi}); widen it, or put the number in the formula"))
    } else {
        Ok(())
    }
}

/// What a shape and its tiles come to, for a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
enum Kind {
    /// f is evaluated outside it, as in the paper.
    Standard,
    Box,
    Disc,
    /// A box or a disc with tiles switched off, which need not be convex.
    Patchwork,
}

/// A checked shape, with the standard domains that the method starts from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Domain {
    pub shape: Shape,
    pub cover: StandardDomain,
    pub tiling: Option<Tiling>,
    pub bounds: Vec<Interval>,
    kind: Kind,
    /// The support of the shape along each direction u_k.
    supports: Point,
}

impl Domain {
    pub fn new(shape: Shape, tile_radius: Option<f64>, tiles_off: &[TileIndex]) -> Result<Self, String> {
        shape.check()?;
        let tiling = match tile_radius {
            Some(radius) => Some(Tiling::new(&shape, radius, tiles_off)?),
            None if tiles_off.is_empty() => None,
            None => return Err("tiles are switched off, but there is no tile radius".to_owned()),
        };
        let kind = match shape {
            _ if tiling.as_ref().is_some_and(|tiling| !tiling.off.is_empty()) => Kind::Patchwork,
            Shape::Standard { .. } => Kind::Standard,
            Shape::Box(_) => Kind::Box,
            Shape::Disc { .. } => Kind::Disc,
        };
        let along = directions(shape.n());
        let supports = Point::from_fn(along.len(), |k| shape.support(&along[k]));
        Ok(Self { cover: shape.cover(), bounds: shape.bounds(), shape, tiling, kind, supports })
    }

    pub fn n(&self) -> usize {
        self.bounds.len()
    }

    pub fn is_standard(&self) -> bool {
        self.kind == Kind::Standard
    }

    /// Whether it is all of its bounds: a box with no tile switched off.
    pub fn fills_bounds(&self) -> bool {
        self.kind == Kind::Box
    }

    /// Whether taking the nearest point may turn a step in any direction, and not just drop components.
    pub fn turns_directions(&self) -> bool {
        matches!(self.kind, Kind::Disc | Kind::Patchwork)
    }

    /// The sides of a box, with or without all its tiles. Beyond them f is continued level.
    pub fn faces(&self) -> Option<&[Interval]> {
        if let Shape::Box(sides) = &self.shape { Some(sides) } else { None }
    }

    /// The longest side of the bounds.
    pub fn size(&self) -> f64 {
        self.bounds.iter().map(|range| range.width()).fold(0.0, f64::max)
    }

    /// The shortest side of the bounds.
    pub fn narrowest(&self) -> f64 {
        self.bounds.iter().map(|range| range.width()).fold(f64::INFINITY, f64::min)
    }

    /// The standard domains that each get an initial simplex.
    pub fn tiles(&self) -> &[StandardDomain] {
        self.tiling.as_ref().map_or(std::slice::from_ref(&self.cover), |tiling| &tiling.chosen)
    }

    /// The tiling, if tiles have been switched off.
    pub fn patchwork(&self) -> Option<&Tiling> {
        if self.kind == Kind::Patchwork { self.tiling.as_ref() } else { None }
    }

    /// Where f is evaluated on behalf of `x`. The paper evaluates outside a standard domain; other
    /// shapes use their nearest point, which keeps the Euclidean Lipschitz constant.
    #[inline]
    pub fn site(&self, x: Point, tile: usize) -> Point {
        match self.kind {
            Kind::Standard => x,
            Kind::Box | Kind::Disc => nearest_in_shape(&self.shape, x),
            Kind::Patchwork => tiling::nearest_in_tile(&self.tiles()[tile], &self.shape, x),
        }
    }

    /// The nearest point of the domain. Among switched-off tiles it is only looked for close by.
    pub fn nearest(&self, x: Point) -> Option<Point> {
        match self.patchwork() {
            Some(tiling) => tiling.nearest(&self.shape, x),
            None => Some(nearest_in_shape(&self.shape, x)),
        }
    }

    #[inline]
    pub fn contains(&self, x: Point) -> bool {
        (self.fills_bounds() && self.bounds.iter().zip(x.iter()).all(|(side, at)| side.contains(*at)))
            || self.is_near(x)
    }

    fn is_near(&self, x: Point) -> bool {
        let slack = EDGE_BLUR * self.size() + 4.0 * f64::EPSILON * x.largest_magnitude();
        self.nearest(x).is_some_and(|inside| inside.distance(&x) <= slack)
    }

    /// The greatest `u_k · (x - centre)` over a box or a disc.
    pub fn support(&self, k: usize) -> f64 {
        self.supports[k]
    }

    /// A box around every point where f may be evaluated.
    pub fn reach(&self) -> Vec<Interval> {
        if self.is_standard() { self.cover.reach() } else { self.bounds.clone() }
    }

    /// Whether f may be evaluated somewhere in `region`. Errs toward yes.
    pub fn reaches(&self, region: &[Interval]) -> bool {
        match &self.shape {
            Shape::Standard { .. } => self.cover.reaches(region),
            Shape::Box(_) => true,
            Shape::Disc { centre, radius } => distance_to_box(centre, region) <= radius * (1.0 + SLACK),
        }
    }

    /// Whether `region` may hold a point of the domain. Errs toward yes.
    pub fn may_meet(&self, region: &[Interval]) -> bool {
        let middle = Region::new(region).middle();
        let diagonal = Point::from_fn(region.len(), |axis| region[axis].width());
        let radius = 0.5 * diagonal.dot(&diagonal).sqrt() + SLACK * (self.size() + middle.largest_magnitude());
        let is_near = |tile: &StandardDomain| tile.nearest(middle).distance(&middle) <= radius;
        self.reaches(region)
            && (!self.is_standard() || is_near(&self.cover))
            && self.patchwork().is_none_or(|tiling| tiling.chosen.iter().any(is_near))
    }

    /// Whether a part of the bounds is clear of any curved or slanted edge. Errs toward no.
    pub fn surely_holds(&self, region: &[Interval]) -> bool {
        match self.kind {
            Kind::Box => true,
            Kind::Patchwork => false,
            Kind::Standard | Kind::Disc => self.holds_corners(region),
        }
    }

    fn holds_corners(&self, region: &[Interval]) -> bool {
        let blur = EDGE_BLUR * self.size() + 64.0 * f64::EPSILON * self.cover.centre.largest_magnitude();
        let corner = |signs: usize| {
            let end =
                |axis: usize| if signs >> axis & 1 == 0 { region[axis].lo - blur } else { region[axis].hi + blur };
            Point::from_fn(region.len(), end)
        };
        (0..1 << region.len()).map(corner).all(|x| self.nearest(x) == Some(x))
    }

    /// A point near `x` where f may be evaluated.
    pub fn within_reach(&self, x: Point) -> Point {
        if self.is_standard() { self.cover.within_reach(x) } else { nearest_in_shape(&self.shape, x) }
    }

    /// The same for points that lie end to end.
    pub fn all_within_reach(&self, mut points: Vec<f64>) -> Vec<f64> {
        let each = points.chunks_exact_mut(self.n().max(1));
        match self.faces() {
            Some(sides) => each.flat_map(|x| x.iter_mut().zip(sides)).for_each(|(at, side)| *at = side.clamp(*at)),
            None => each.for_each(|x| x.copy_from_slice(&self.within_reach(Point::new(x)))),
        }
        points
    }
}

#[inline]
fn nearest_in_shape(shape: &Shape, x: Point) -> Point {
    match shape {
        Shape::Standard { centre, radius } => StandardDomain::new(*centre, *radius).nearest(x),
        Shape::Box(ranges) => nearest_in_box(&x, ranges),
        Shape::Disc { centre, radius } => match x.distance(centre) {
            // A hair inside, so that rounding cannot leave the disc.
            distance if distance > *radius => centre.towards(&x, radius / distance * (1.0 - 4.0 * f64::EPSILON)),
            _ => x,
        },
    }
}

#[inline]
pub fn nearest_in_box(x: &Point, region: &[Interval]) -> Point {
    Point::from_fn(x.len(), |axis| region[axis].clamp(x[axis]))
}

pub fn distance_to_box(x: &Point, region: &[Interval]) -> f64 {
    nearest_in_box(x, region).distance(x)
}
