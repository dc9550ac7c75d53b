//! Gradients over many boxes that share their sides, as those made by halving do.
//!
//! Most of a formula, and nearly all its sines and exponentials, depend on one variable only. Those
//! parts are worked out once for each side, and only what joins them is run for each box.

use super::jet::Jet;
use super::{Enclosure, along_axes};
use crate::base::{Interval, MAX_N};
use crate::formula::program::{Instruction, Program, Slot};

/// Sides are remembered in a table with this many binary digits to a place.
const PLACE_BITS: u32 = 9;
/// A longer program would need too much memory.
const LONGEST_PROGRAM: usize = 1_000;

/// Gives the same as [`Program::gradient`].
pub type Gradients<'a> = Box<dyn FnMut(&[Interval]) -> Enclosure + 'a>;

/// The instructions that depend on one variable, and their results for the sides seen.
#[derive(Default)]
struct Strand<const K: usize> {
    slots: Vec<Slot>,
    /// Those whose results are used outside the strand.
    ends: Vec<Slot>,
    /// For each place of the table, an index into `sides`.
    places: Vec<Option<u16>>,
    sides: Vec<[u64; 2]>,
    /// The jets of `ends`, for each of `sides`.
    results: Vec<Jet<K>>,
}

struct Memo<'a, const K: usize> {
    program: &'a Program,
    strands: Vec<Strand<K>>,
    /// The instructions that depend on several variables.
    joints: Vec<Slot>,
    jets: Vec<Jet<K>>,
}

impl Program {
    /// For boxes of `n` sides.
    pub fn gradients(&self, n: usize) -> Gradients<'_> {
        fn of<const K: usize>(program: &Program, n: usize) -> Gradients<'_> {
            let mut memo = Memo::<K>::new(program, n);
            Box::new(move |region| memo.gradient(region))
        }
        match n {
            _ if n < 2 || self.instructions.len() > LONGEST_PROGRAM => Box::new(|region| self.gradient(region)),
            2 => of::<2>(self, n),
            3 => of::<3>(self, n),
            4 => of::<4>(self, n),
            _ => of::<{ MAX_N + 1 }>(self, n),
        }
    }
}

impl<'a, const K: usize> Memo<'a, K> {
    fn new(program: &'a Program, n: usize) -> Self {
        let variables = program.variables_of_slots();
        let mut is_shared = vec![false; program.instructions.len()];
        is_shared[program.result] = true;
        for (instruction, all) in program.instructions.iter().zip(&variables) {
            if !all.is_power_of_two() {
                instruction.operands().for_each(|operand| is_shared[operand] = true);
                if let Instruction::Norm(_, squares) = instruction {
                    squares.iter().for_each(|term| is_shared[term.slot] = true);
                }
            }
        }
        let slots_where =
            |is_wanted: &dyn Fn(Slot) -> bool| (0..variables.len()).filter(|slot| is_wanted(*slot)).collect();
        let strand = |axis: usize| Strand {
            slots: slots_where(&|slot| variables[slot] == 1 << axis),
            ends: slots_where(&|slot| variables[slot] == 1 << axis && is_shared[slot]),
            places: vec![None; 1 << PLACE_BITS],
            ..Strand::default()
        };
        Self {
            program,
            strands: (0..n).map(strand).collect(),
            joints: slots_where(&|slot| variables[slot].count_ones() > 1),
            // Any box will do to fill in the constants.
            jets: program.jets::<K, false>(&[Interval::ONE; MAX_N + 1], &along_axes, |_, _, _| ()),
        }
    }

    fn gradient(&mut self, region: &[Interval]) -> Enclosure {
        for (strand, side) in self.strands.iter_mut().zip(region) {
            let key = [side.lo.to_bits(), side.hi.to_bits()];
            let mixed = key.iter().fold(0, |mixed: u64, bits| {
                (mixed.rotate_left(29) ^ bits ^ (bits >> 32)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
            });
            let place = &mut strand.places[(mixed >> (u64::BITS - PLACE_BITS)) as usize];
            let index = usize::from(*place.get_or_insert(strand.sides.len() as u16));
            let results = index * strand.ends.len()..(index + 1) * strand.ends.len();
            if strand.sides.get(index) == Some(&key) {
                strand.ends.iter().zip(&strand.results[results]).for_each(|(slot, jet)| self.jets[*slot] = *jet);
                continue;
            }
            run(self.program, &strand.slots, &mut self.jets, region);
            let ends = strand.ends.iter().map(|slot| self.jets[*slot]);
            if index == strand.sides.len() {
                strand.sides.push(key);
                strand.results.extend(ends);
            } else {
                strand.sides[index] = key;
                strand.results[results].iter_mut().zip(ends).for_each(|(result, jet)| *result = jet);
            }
        }
        run(self.program, &self.joints, &mut self.jets, region);
        let quick = self.program.outcome(&self.jets);
        if quick.flaw.is_none() { quick } else { self.program.sharp::<K>(region, &along_axes) }
    }
}

fn run<const K: usize>(program: &Program, slots: &[Slot], jets: &mut [Jet<K>], region: &[Interval]) {
    for &slot in slots {
        jets[slot] = Jet::of::<false>(&program.instructions[slot], jets, region, &along_axes);
    }
}
