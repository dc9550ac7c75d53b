//! A closer and costlier lower bound, for a box with a pole, a hole or a jump in it.
//!
//! Each rule narrows what some slots can be, and the program is then run within those limits.

use std::f64::consts::PI;

use super::jet::Jet;
use super::{Flaw, along_axes};
use crate::base::{Interval, MAX_N};
use crate::formula::program::unary::Unary;
use crate::formula::program::{Binary, Instruction, Program, Slot};

/// Jumps and poles are split into their cases this many deep.
const MOST_SPLITS: usize = 3;

/// Up to here, f64 holds the edges of every step exactly.
const HIGHEST_STEP: f64 = 1e15;

/// A pole this near an end of a box, as a share of the end's size, cannot be told from it.
pub const END_SLIVER: f64 = 8.0 * f64::EPSILON;

/// What is known, or assumed in one case, of a slot.
#[derive(Clone, Copy)]
struct Limit {
    range: Interval,
    /// The piece that a choice takes.
    piece: Option<Slot>,
}

/// A box, with what has been learnt of each slot over it.
#[derive(Clone)]
pub(super) struct Narrowed<'a> {
    pub program: &'a Program,
    pub region: &'a [Interval],
    limits: Vec<Limit>,
    pub jets: Vec<Jet<0>>,
}

impl Program {
    /// A lower bound wherever in the box the formula is defined, and how many plain runs it cost.
    /// Once one exceeds `enough`, no better one is looked for.
    ///
    /// A pole that rounding cannot tell from one of the `ends` of the domain is taken to be on it,
    /// as is meant by 1/(x − 0.3) on 0.3:1, where neither 0.3 is an f64.
    pub fn close_floor(&self, region: &[Interval], ends: &[Interval], enough: f64) -> (f64, usize) {
        let limits = vec![Limit { range: Interval::ENTIRE, piece: None }; self.instructions.len()];
        let mut narrowed = Narrowed { program: self, region, limits, jets: Vec::new() };
        narrowed.run();
        let (is_flawed, mut runs) = (narrowed.jets[self.result].flaw.is_some(), 1);
        if is_flawed && narrowed.floor() <= enough {
            narrowed.by_slopes();
            narrowed.by_ends(ends);
            runs += 10;
        }
        for anchor in narrowed.anchors() {
            if narrowed.floor() <= enough {
                narrowed.by_expansion(anchor);
                runs += 40;
            }
        }
        (if is_flawed { narrowed.by_cases(0, MOST_SPLITS, enough, &mut runs) } else { narrowed.floor() }, runs)
    }

    /// Whether it divides by, or takes the logarithm of, anything but a constant.
    pub fn has_poles(&self) -> bool {
        let is_variable = |slot: Slot| !matches!(self.instructions[slot], Instruction::Constant(_));
        self.instructions.iter().filter_map(Instruction::singular_operand).any(is_variable)
    }

    /// Whether any part may have a pole in the box, whatever other flaws there are.
    pub fn may_have_pole_in(&self, region: &[Interval]) -> bool {
        let jets = self.plain_jets(region);
        let is_zero = |slot: Slot| jets[slot].value().contains(0.0);
        jets.iter().any(|jet| jet.flaw == Some(Flaw::Pole))
            || self.instructions.iter().filter_map(Instruction::singular_operand).any(is_zero)
    }

    fn plain_jets(&self, region: &[Interval]) -> Vec<Jet<0>> {
        self.jets::<0, true>(region, &along_axes, |_, _, _| ())
    }
}

impl Instruction {
    /// The slot at whose zero this instruction is undefined, or all but.
    pub(super) fn singular_operand(&self) -> Option<Slot> {
        match *self {
            Self::Unary(Unary::Ln, slot) | Self::Binary(Binary::Power, slot, _) => Some(slot),
            _ => self.divisor(),
        }
    }

    /// The slot at whose zero this instruction has a pole that may change sign.
    fn divisor(&self) -> Option<Slot> {
        match *self {
            Self::Binary(Binary::Divide, _, slot) | Self::Unary(Unary::IntegerPower(..0), slot) => Some(slot),
            Self::Unary(Unary::RealPower(power, _), slot) if power.value < 0.0 => Some(slot),
            _ => None,
        }
    }
}

impl Narrowed<'_> {
    fn floor(&self) -> f64 {
        self.jets[self.program.result].value().lo
    }

    pub fn narrow(&mut self, slot: Slot, range: Interval) {
        self.limits[slot].range = self.limits[slot].range.confined(range);
    }

    pub fn run(&mut self) {
        self.jets = self.program.jets::<0, true>(self.region, &along_axes, |slot, jet, earlier| {
            let Limit { range, piece } = self.limits[slot];
            jet.set_value(piece.map_or(jet.value(), |piece| earlier[piece].value()).confined(range));
        });
    }

    /// The mean-value form of each slot from two corners, which shows that x − x² is not negative near 0.
    fn by_slopes(&mut self) {
        let slopes = self.program.jets::<{ MAX_N + 1 }, true>(self.region, &along_axes, |_, _, _| ());
        for share in [0.0, 1.0] {
            let corner: Vec<Interval> = self.region.iter().map(|side| Interval::point(side.at(share))).collect();
            for (slot, start) in self.program.plain_jets(&corner).iter().enumerate() {
                if slopes[slot].flaw.is_none() {
                    let rise = |axis: usize| slopes[slot].slope(axis) * (self.region[axis] - corner[axis]);
                    self.narrow(slot, (0..corner.len()).map(rise).fold(start.value(), |sum, rise| sum + rise));
                }
            }
        }
        self.run();
    }

    /// Gives a divisor that may be zero on an end the sign that it has just inside.
    fn by_ends(&mut self, ends: &[Interval]) {
        for (axis, whole) in ends.iter().enumerate() {
            let side = self.region[axis];
            for (end, inward) in [(whole.lo, 1.0), (whole.hi, -1.0)] {
                let inner = end + inward * END_SLIVER * end.abs();
                if inner == end || !side.contains(end) || !side.contains(inner) {
                    continue;
                }
                let with = |part: Interval| {
                    let mut region = self.region.to_vec();
                    region[axis] = part;
                    self.program.plain_jets(&region)
                };
                let far = if inward > 0.0 { side.hi } else { side.lo };
                let (on_end, inside) = (with(Interval::point(end)), with(Interval::spanning([inner, far])));
                for (slot, instruction) in self.program.instructions.iter().enumerate() {
                    let (slot, nearest) = match (instruction.divisor(), instruction) {
                        (Some(divisor), _) if on_end[divisor].value().contains(0.0) => (divisor, 0.0),
                        (_, Instruction::Unary(Unary::Tan, _)) if !on_end[slot].value().is_finite() => (slot, 0.5),
                        _ => continue,
                    };
                    let (value, flaw) = (inside[slot].value(), inside[slot].flaw);
                    if flaw.is_none() && value.lo > 0.0 {
                        self.narrow(slot, Interval::new(nearest * value.lo, f64::INFINITY));
                    } else if flaw.is_none() && value.hi < 0.0 {
                        self.narrow(slot, Interval::new(f64::NEG_INFINITY, nearest * value.hi));
                    }
                }
            }
        }
        self.run();
    }

    /// Takes the sides of each jump or pole from slot `first` on apart, so that all its uses agree.
    fn by_cases(&self, first: Slot, depth: usize, enough: f64, runs: &mut usize) -> f64 {
        if depth == 0 || self.floor() > enough {
            return self.floor();
        }
        let mut splits = (first..self.jets.len()).map(|slot| (slot, self.cases(slot)));
        let Some((slot, cases)) = splits.find(|(_, cases)| !cases.is_empty()) else { return self.floor() };
        let floors = cases.into_iter().map(|mut case| {
            case.run();
            *runs += 1;
            case.by_cases(slot + 1, depth - 1, enough, runs)
        });
        floors.fold(f64::INFINITY, f64::min).max(self.floor())
    }

    fn cases(&self, slot: Slot) -> Vec<Self> {
        let (instruction, value) = (&self.program.instructions[slot], self.jets[slot].value());
        let assuming = |assumptions: &[(Slot, Interval)]| {
            let mut case = self.clone();
            assumptions.iter().for_each(|(slot, range)| case.narrow(*slot, *range));
            case
        };
        let signs = [Interval::NON_NEGATIVE, Interval::NON_POSITIVE];
        if let Some(divisor) = instruction.divisor().filter(|divisor| self.jets[*divisor].value().straddles_zero()) {
            return signs.map(|sign| assuming(&[(divisor, sign)])).into();
        }
        match *instruction {
            Instruction::Unary(step, operand)
                if step.is_step() && value.width() > 0.0 && value.width() <= 2.0 && value.abs().hi < HIGHEST_STEP =>
            {
                let levels = (value.lo.ceil() as i64..=value.hi.floor() as i64).map(|level| level as f64);
                levels.map(|level| assuming(&[(slot, Interval::point(level)), (operand, step.tread(level))])).collect()
            }
            Instruction::Unary(Unary::Tan, angle)
                if !value.is_finite() && self.jets[angle].value().width() < 0.5 * PI =>
            {
                let Interval { lo, hi } = self.jets[angle].value();
                let [from, to] = [lo, hi].map(|end| Interval::of_library(end, libm::tan(end)));
                let sides = [Interval::new(from.lo, f64::INFINITY), Interval::new(f64::NEG_INFINITY, to.hi)];
                sides.map(|side| assuming(&[(slot, side)])).into()
            }
            Instruction::Select(select) if select.piece(self.jets[select.test].value()).is_none() => {
                let taking = |(piece, sign): (Slot, Interval)| {
                    let mut case = assuming(&[(select.test, sign)]);
                    case.limits[slot].piece = Some(piece);
                    case
                };
                [select.above, select.below].into_iter().zip(signs).map(taking).collect()
            }
            _ => Vec::new(),
        }
    }
}
