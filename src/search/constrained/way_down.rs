//! Discards a box in which every point of the region has a lower one beside it, and so is no minimiser.

use super::Constrained;
use super::linear::{self, Row};
use crate::base::{Interval, Point, Region};
use crate::search::{Rule, Ruling, rules};

/// Each more doubles the directions that must be found.
const MOST_EQUALITIES: usize = 3;

/// A slope that is known exactly must still fall by this share of its size.
const SURE_SHARE: f64 = 1e-3;

/// The slopes of one function all over a box.
type Slopes = Region;

impl Constrained<'_> {
    /// It keeps every minimiser, but not every point under the ceiling.
    ///
    /// A direction along which f falls, and no inequality or face is broken, shows that. With equalities it takes one such
    /// direction for each way in which they can all rise or fall, since some mixture of those keeps them all (Miranda).
    pub fn no_way_down(&self) -> Rule<'_> {
        rules::while_it_pays(Box::new(|case| {
            if !case.is_cut || case.smooth_gradient().is_none() {
                return Ruling::Keep;
            }
            case.runs += 1 + self.limits.len();
            if self.has_way_down(&case.region) == Some(true) { Ruling::Discard } else { Ruling::Keep }
        }))
    }

    fn has_way_down(&self, region: &Region) -> Option<bool> {
        // A kink on a face of the box must count.
        let (n, around): (usize, Region) = (self.n(), region.iter().map(|side| side.widened()).collect());
        let (mut falling, mut equalities): (Vec<Slopes>, Vec<Slopes>) = Default::default();
        for (program, is_equality) in
            self.limits.iter().map(|limit| (&limit.program, Some(limit.is_equality))).chain([(self.f, None)])
        {
            let gradient = program.gradient(&around);
            match is_equality {
                _ if gradient.flaw.is_some() => return None,
                Some(false) if gradient.value.hi < 0.0 => {}
                Some(true) => equalities.push(Region::new(&gradient.slopes[..n])),
                _ => falling.push(Region::new(&gradient.slopes[..n])),
            }
        }
        for (axis, (side, whole)) in region.iter().zip(self.whole.iter()).enumerate() {
            let faces =
                [(side.lo <= whole.lo, -1.0), (side.hi >= whole.hi, 1.0)].into_iter().filter(|(is_met, _)| *is_met);
            falling.extend(faces.map(|(_, outward)| Region::at(&Point::unit(n, axis).times(outward))));
        }
        let has_way = |signs: usize| {
            let signed = |(index, slopes): (usize, &Slopes)| {
                slopes.iter().map(|slope| if signs >> index & 1 == 1 { -*slope } else { *slope }).collect()
            };
            self.all_fall_somehow(
                &falling.iter().copied().chain(equalities.iter().enumerate().map(signed)).collect::<Vec<Slopes>>(),
            )
        };
        Some(equalities.len() <= MOST_EQUALITIES && (0..1 << equalities.len()).all(has_way))
    }

    /// Tries the direction that is furthest from being level with any of them.
    fn all_fall_somehow(&self, all: &[Slopes]) -> bool {
        let row = |slopes: &Slopes| {
            let normal = self.scaled(&slopes.middle());
            let doubt = self.scaled(&Point::from_fn(slopes.len(), |axis| slopes[axis].width()));
            Row::new(normal, -doubt.length() - SURE_SHARE * normal.length())
        };
        let direction =
            self.scaled(&linear::nearest(Point::zero(self.n()), &all.iter().map(row).collect::<Vec<Row>>()).point);
        let rate = |slopes: &Slopes| {
            slopes.iter().zip(direction.iter()).fold(Interval::ZERO, |sum, (slope, part)| sum + slope.scaled(*part))
        };
        super::is_finite(&direction) && all.iter().all(|slopes| rate(slopes).hi < 0.0)
    }
}
