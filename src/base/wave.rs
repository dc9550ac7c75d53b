//! The sine and the cosine of an interval.

use std::f64::consts::FRAC_2_PI;

use super::Interval;

/// From this many quarter turns on, rounding may be off by a whole one.
const MOST_QUARTERS: f64 = 1e15;

/// Which of the angles 0, π/2, π and 3π/2, give or take whole turns, an interval may hold.
#[derive(Clone, Copy)]
struct Quarters(u32);

impl Quarters {
    #[inline]
    fn of(angle: Interval) -> Self {
        let size = FRAC_2_PI * angle.abs().hi;
        let slack = 8.0 * f64::EPSILON * (4.0 + size);
        let (from, to) = (FRAC_2_PI * angle.lo - slack, FRAC_2_PI * angle.hi + slack);
        if !(size < MOST_QUARTERS && to - from < 4.0) {
            return Self(0b1111);
        }
        // A cast rounds toward zero, and is far quicker than `ceil` and `floor`.
        let first = from as i64 + i64::from((from as i64 as f64) < from);
        let last = to as i64 - i64::from((to as i64 as f64) > to);
        let run = ((1 << (last - first + 1)) - 1) << first.rem_euclid(4);
        Self(run | run >> 4)
    }

    fn has(self, quarter: u32) -> bool {
        self.0 >> (quarter % 4) & 1 == 1
    }

    /// The range of a wave with its crest at that quarter, and these values at the ends.
    #[inline]
    fn wave(self, crest: u32, ends: impl FnOnce() -> [Interval; 2]) -> Interval {
        let (has_crest, has_trough) = (self.has(crest), self.has(crest + 2));
        if has_crest && has_trough {
            return Interval::UNIT;
        }
        let [a, b] = ends();
        let lo = if has_trough { -1.0 } else { a.lo.min(b.lo).max(-1.0) };
        Interval::new(lo, if has_crest { 1.0 } else { a.hi.max(b.hi).min(1.0) })
    }
}

impl Interval {
    pub fn sin(self) -> Self {
        self.quarters_within().wave(1, || self.at_ends(libm::sin))
    }

    pub fn cos(self) -> Self {
        self.quarters_within().wave(0, || self.at_ends(libm::cos))
    }

    /// Both, for less than they cost apart.
    pub fn sin_cos(self) -> [Self; 2] {
        let quarters = self.quarters_within();
        if (0..4).all(|quarter| quarters.has(quarter)) {
            return [Self::UNIT; 2];
        }
        let at = |angle: f64| {
            let (sin, cos) = libm::sincos(angle);
            [Self::of_library(angle, sin), Self::of_library(angle, cos)]
        };
        let lo = at(self.lo);
        let hi = if self.lo == self.hi { lo } else { at(self.hi) };
        [quarters.wave(1, || [lo[0], hi[0]]), quarters.wave(0, || [lo[1], hi[1]])]
    }

    /// Whether it may hold an odd number of right angles.
    pub fn may_hold_right_angle(self) -> bool {
        let quarters = Quarters::of(self);
        quarters.has(1) || quarters.has(3)
    }

    /// A point has no inside in which a wave could turn.
    #[inline]
    fn quarters_within(self) -> Quarters {
        if self.lo == self.hi { Quarters(0) } else { Quarters::of(self) }
    }
}
