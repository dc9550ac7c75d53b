//! Bounds a formula near 0/0, 0·∞ or ∞ − ∞, by expanding it in the distance from there.

use super::close::Narrowed;
use super::series::{Distance, Series};
use crate::base::Interval;
use crate::formula::program::unary::Unary;
use crate::formula::program::{Instruction, Slot};

const MOST_ANCHORS: usize = 4;

/// A slot, and the value about which to expand it.
#[derive(Clone, Copy)]
pub(super) struct Anchor {
    slot: Slot,
    at: f64,
}

impl Narrowed<'_> {
    /// The variables and the sums that lead to a divisor or a logarithm at or near zero.
    pub fn anchors(&self) -> Vec<Anchor> {
        let vanishes = |slot: Slot| self.jets[slot].value().abs().lo <= self.jets[slot].value().width();
        let mut leads_to_zero = vec![false; self.jets.len()];
        let mut anchors: Vec<Anchor> = Vec::new();
        for (slot, instruction) in self.program.instructions.iter().enumerate().rev() {
            if let Some(operand) = instruction.singular_operand().filter(|operand| vanishes(*operand)) {
                leads_to_zero[operand] = true;
            }
            let value = self.jets[slot].value();
            if leads_to_zero[slot] {
                instruction.operands().for_each(|operand| leads_to_zero[operand] = true);
                let at = match *instruction {
                    Instruction::Variable(_) => Some(Interval::around(value.middle(), 1.5 * value.width()).simplest()),
                    Instruction::Binary(..) | Instruction::Unary(Unary::Shift(_), _) => vanishes(slot).then_some(0.0),
                    _ => None,
                };
                if value.is_finite() {
                    anchors.extend(at.map(|at| Anchor { slot, at }));
                }
            }
        }
        anchors.into_iter().rev().take(MOST_ANCHORS).collect()
    }

    pub fn by_expansion(&mut self, anchor: Anchor) {
        let offset = self.jets[anchor.slot].value() - Interval::point(anchor.at);
        let mut ranges = vec![Interval::EMPTY; self.jets.len()];
        for (sign, reach) in [(1.0, offset), (-1.0, -offset)].into_iter().filter(|(_, reach)| reach.hi > 0.0) {
            let distance = Distance(reach.max(Interval::ZERO));
            let expansions = self.expand(anchor.slot, Series::line(anchor.at, sign), distance);
            for (range, series) in ranges.iter_mut().zip(&expansions) {
                *range = range.hull(series.as_ref().map_or(Interval::ENTIRE, |series| distance.range(series)));
            }
        }
        for (slot, range) in ranges.into_iter().enumerate().filter(|(_, range)| !range.is_empty()) {
            self.narrow(slot, range);
        }
        self.run();
    }

    /// The series of each slot that depends on the anchor.
    fn expand(&self, anchor: Slot, line: Series, distance: Distance) -> Vec<Option<Series>> {
        let mut all: Vec<Option<Series>> = vec![None; anchor];
        all.push(Some(line));
        for instruction in &self.program.instructions[anchor + 1..] {
            let of = |slot: Slot| all[slot].clone().unwrap_or_else(|| Series::constant(self.jets[slot].value()));
            let series = match *instruction {
                _ if instruction.operands().all(|operand| all[operand].is_none()) => None,
                Instruction::Unary(unary, a) => distance.unary(unary, &of(a)),
                Instruction::Norm(sum, _) => distance.unary(Unary::Sqrt, &of(sum)),
                Instruction::Binary(binary, a, b) => distance.binary(binary, &of(a), &of(b)),
                Instruction::Select(select) => select.piece(self.jets[select.test].value()).map(of),
                Instruction::Constant(_) | Instruction::Variable(_) => None,
            };
            all.push(series);
        }
        all
    }
}
