//! Carries a limit on a formula's value back through its instructions, to narrow the box.

use super::along_axes;
use super::jet::Jet;
use super::unary::size_power;
use crate::base::Interval;
use crate::formula::program::unary::Unary;
use crate::formula::program::{Binary, Instruction, Program};

impl Program {
    /// Narrows `region` round its points at which the value is in `allowed`, and gives a range that holds
    /// their values. `None` if there are none.
    ///
    /// No such point lies on a face that has moved. A box with a flaw is left as it is.
    pub fn narrow(&self, region: &mut [Interval], allowed: Interval) -> Option<Interval> {
        let jets = self.jets::<0, false>(region, &along_axes, |_, _, _| ());
        if jets[self.result].flaw.is_some() {
            return Some(allowed);
        }
        self.carry_back(&jets, region, allowed, false)
    }

    /// As `narrow`, but a point at which the formula is undefined is not allowed either, and the box need have no ends.
    pub fn narrow_where_defined(&self, region: &mut [Interval], allowed: Interval) -> Option<Interval> {
        let mut jets = self.jets::<0, false>(region, &along_axes, |_, _, _| ());
        if jets[self.result].flaw.is_some() {
            jets = self.jets::<0, true>(region, &along_axes, |_, _, _| ());
        }
        let has_pieces = self.instructions.iter().any(|instruction| matches!(instruction, Instruction::Select(_)));
        let values = jets[self.result].value().meet(allowed);
        if values.is_empty() { None } else { self.carry_back(&jets, region, allowed, !has_pieces) }
    }

    /// With `is_all_needed`, the formula is undefined wherever any of its instructions is.
    fn carry_back(
        &self,
        jets: &[Jet<0>],
        region: &mut [Interval],
        allowed: Interval,
        is_all_needed: bool,
    ) -> Option<Interval> {
        let mut ranges: Vec<Interval> = jets.iter().map(|jet| jet.value()).collect();
        ranges[self.result] = ranges[self.result].meet(allowed);
        for (slot, instruction) in self.instructions.iter().enumerate().rev() {
            let value = ranges[slot];
            if is_all_needed && let Instruction::Unary(unary, a) = *instruction {
                ranges[a] = ranges[a].meet(unary.domain());
            }
            // This also passes over the pieces of a choice, which need not be defined where they are not taken.
            if value == jets[slot].value() || (jets[slot].flaw.is_some() && !is_all_needed) {
                continue;
            } else if value.is_empty() {
                return None;
            }
            match *instruction {
                Instruction::Variable(axis) => region[axis] = region[axis].meet(value.widened()),
                Instruction::Unary(unary, a) => ranges[a] = ranges[a].meet(arguments(unary, ranges[a], value)),
                Instruction::Norm(sum, _) => ranges[sum] = ranges[sum].meet(value.square()),
                Instruction::Binary(binary, a, b) => {
                    let [left, right] = operands(binary, ranges[a], ranges[b], value);
                    ranges[a] = ranges[a].meet(left);
                    ranges[b] = ranges[b].meet(right);
                }
                Instruction::Constant(_) | Instruction::Select(_) => {}
            }
        }
        Some(ranges[self.result])
    }
}

/// Holds the numbers in `x` at which the function may take one of these values.
fn arguments(unary: Unary, x: Interval, value: Interval) -> Interval {
    let of_size = |size: Interval| {
        let sides = [size, -size].map(|side| side.meet(x));
        sides.into_iter().filter(|side| !side.is_empty()).fold(Interval::EMPTY, Interval::hull)
    };
    match unary {
        Unary::Shift(offset) => value.rough_sum(-offset.bounds),
        Unary::Scale(factor) => cofactor(value, factor.bounds),
        Unary::Square => of_size(value.sqrt()),
        Unary::IntegerPower(power @ 1..) => of_size(size_power(value.abs(), Interval::point(power.into()).recip())),
        Unary::RealPower(power, _) if power.bounds.lo > 0.0 => of_size(size_power(value.abs(), power.bounds.recip())),
        Unary::Abs => of_size(value),
        Unary::Sqrt => value.square(),
        Unary::Exp => Unary::Ln.range(value),
        Unary::Ln => Unary::Exp.range(value),
        _ => Interval::ENTIRE,
    }
}

/// Holds the numbers in `a` and in `b` from which the operation may make one of these values.
fn operands(binary: Binary, a: Interval, b: Interval, value: Interval) -> [Interval; 2] {
    match binary {
        Binary::Add => [value.rough_sum(-b), value.rough_sum(-a)],
        Binary::Subtract => [value.rough_sum(b), a.rough_sum(-value)],
        Binary::Multiply => [cofactor(value, b), cofactor(value, a)],
        Binary::Divide => [value * b, cofactor(a, value)],
        Binary::Max => [Interval::new(f64::NEG_INFINITY, value.hi); 2],
        Binary::Min => [Interval::new(value.lo, f64::INFINITY); 2],
        Binary::Power | Binary::Atan2 => [Interval::ENTIRE; 2],
    }
}

/// Holds whatever makes `product` when it is multiplied by `factor`.
fn cofactor(product: Interval, factor: Interval) -> Interval {
    if factor.contains(0.0) && product.contains(0.0) { Interval::ENTIRE } else { product / factor }
}
