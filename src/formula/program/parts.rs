//! Which variables the parts of a program depend on.

use super::unary::Unary;
use super::{Binary, Instruction, Program};

impl Program {
    /// For each slot, a bit for each variable that it depends on.
    pub(super) fn variables_of_slots(&self) -> Vec<usize> {
        let mut variables: Vec<usize> = Vec::with_capacity(self.instructions.len());
        for instruction in &self.instructions {
            let own = if let Instruction::Variable(axis) = instruction { 1 << axis } else { 0 };
            variables.push(instruction.operands().fold(own, |all, operand| all | variables[operand]));
        }
        variables
    }

    /// The variables x for which the formula is a function of x alone plus one without x.
    pub fn separate_axes(&self) -> impl Iterator<Item = usize> + use<> {
        let variables = self.variables_of_slots();
        let mut is_term = vec![false; variables.len()];
        is_term[self.result] = true;
        let mut separate = variables[self.result];
        for (slot, instruction) in self.instructions.iter().enumerate().rev() {
            match *instruction {
                _ if !is_term[slot] || variables[slot].is_power_of_two() => {}
                Instruction::Binary(Binary::Add | Binary::Subtract, a, b) => (is_term[a], is_term[b]) = (true, true),
                Instruction::Unary(Unary::Scale(_) | Unary::Shift(_), a) => is_term[a] = true,
                Instruction::Binary(Binary::Divide, a, b) if variables[b] == 0 => is_term[a] = true,
                _ => separate &= !variables[slot],
            }
        }
        (0..usize::BITS as usize).filter(move |axis| separate >> axis & 1 == 1)
    }
}
