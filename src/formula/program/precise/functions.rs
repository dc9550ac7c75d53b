//! Every function of a program, on intervals between fractions.

use dashu_base::Abs;
use dashu_float::round::mode::HalfEven;
use dashu_float::{ConstCache, Context, Repr};
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::number::{Failure, Outcome, Precise, exponent, from_binary, power_of_two, to_binary};
use crate::base::Way;
use crate::formula::program::Binary;
use crate::formula::program::unary::{Symmetry, Unary};

/// The exponential of more than this is beyond `LARGEST_EXPONENT`.
const LARGEST_LOGARITHM: i32 = 13_000;
/// An angle above 2 to this power is not reduced.
const LARGEST_ANGLE: isize = 1_100;
/// The first binary digits of π after the point. Working them out would slow every formula that names it.
const PI_FRACTION: [u64; 3] = [0x243F_6A88_85A3_08D3, 0x1319_8A2E_0370_7344, 0xA409_3822_299F_31D0];

/// A working precision.
pub struct Digits {
    bits: usize,
    cache: ConstCache,
}

impl Digits {
    pub fn new(bits: usize) -> Self {
        Self { bits, cache: ConstCache::new() }
    }

    pub fn pi(&mut self) -> Outcome {
        if self.bits <= 64 * PI_FRACTION.len() {
            let digits = PI_FRACTION.iter().fold(IBig::from(3), |digits, word| (digits << 64) + IBig::from(*word));
            let unit = power_of_two(-64 * PI_FRACTION.len() as isize);
            let lo = RBig::from(digits) * &unit;
            return Ok(Precise { hi: &lo + unit, lo });
        }
        let pi = Context::<HalfEven>::new(self.bits).pi::<2>(Some(&mut self.cache));
        Ok(self.padded(from_binary(pi.value().into_repr())?))
    }

    /// The constants that `unary` may hold are looked up in `constants`.
    pub fn unary(&mut self, unary: Unary, operand: &Outcome, constants: &[Outcome]) -> Outcome {
        let x = operand.as_ref().map_err(|failure| *failure)?;
        let ends = |step: fn(&RBig) -> IBig| Precise { lo: step(&x.lo).into(), hi: step(&x.hi).into() };
        let value = match unary {
            Unary::Scale(factor) => self.binary(Binary::Multiply, operand, &constants[factor.index])?,
            Unary::Shift(offset) => self.binary(Binary::Add, operand, &constants[offset.index])?,
            Unary::Square => x.powi(2, self.bits)?,
            Unary::IntegerPower(power) => x.powi(power.into(), self.bits)?,
            Unary::RealPower(power, symmetry) => self.real_power(x, &constants[power.index].clone()?, symmetry)?,
            Unary::Abs => x.abs(),
            Unary::Floor => ends(RBig::floor),
            Unary::Ceil => ends(RBig::ceil),
            Unary::Round => ends(RBig::round),
            Unary::Sign => Precise::of(x.signs())?,
            Unary::Sqrt => {
                within(x, Some(0), None)?;
                x.exact_root(2).map_or_else(|| self.monotonic(unary, x), Ok)?
            }
            Unary::Ln => self.ln(x)?,
            Unary::Asin | Unary::Acos => within(x, Some(-1), Some(1)).and_then(|()| self.monotonic(unary, x))?,
            Unary::Acosh => within(x, Some(1), None).and_then(|()| self.monotonic(unary, x))?,
            Unary::Atanh => {
                let one = Precise::point(1);
                let logarithm = self.ln(&one.plus(x).times(&one.plus(&x.negated()).recip()?))?;
                logarithm.times(&Precise::point(power_of_two(-1)))
            }
            Unary::Exp | Unary::Atan | Unary::Sinh | Unary::Tanh | Unary::Asinh => self.monotonic(unary, x)?,
            Unary::Cosh => self.monotonic(unary, &x.abs())?,
            Unary::Sin | Unary::Cos => self.wave(unary, x)?,
            Unary::Tan => self.wave(Unary::Sin, x)?.times(&self.wave(Unary::Cos, x)?.recip()?),
            Unary::Sinc if !x.signs().contains(0.0) => self.wave(Unary::Sin, x)?.times(&x.recip()?),
            Unary::Gamma if x.exact().is_some_and(|x| x.is_int() && *x <= RBig::ZERO) => Err(Failure::Undefined)?,
            Unary::Gamma if x.exact().is_some_and(|x| x.is_int() && *x <= RBig::from(500)) => {
                Precise::point((1..x.nearest() as u32).map(IBig::from).product::<IBig>())
            }
            // These have no more digits than f64 gives them.
            Unary::Erf | Unary::Erfc | Unary::Gamma | Unary::Sinc => Precise::of(unary.range(x.to_interval()))?,
        };
        value.shortened(self.bits)
    }

    pub fn binary(&mut self, binary: Binary, a: &Outcome, b: &Outcome) -> Outcome {
        let (a, b) = match (a, b) {
            (Ok(a), Ok(b)) => (a, b),
            (Err(Failure::Undefined), _) | (_, Err(Failure::Undefined)) => return Err(Failure::Undefined),
            _ => return Err(Failure::Unknown),
        };
        let value = match binary {
            Binary::Add => a.plus(b),
            Binary::Subtract => a.plus(&b.negated()),
            Binary::Multiply => a.times(b),
            Binary::Divide => a.times(&b.recip()?),
            Binary::Min => a.least(b),
            Binary::Max => a.negated().least(&b.negated()).negated(),
            Binary::Power => match b.exact().filter(|power| power.is_int()).map(|power| power.numerator().try_into()) {
                Some(Ok(power @ -1_000_000..=1_000_000i64)) => a.powi(power, self.bits)?,
                _ if a.signs().lo < 0.0 && b.lo.ceil() <= b.hi.floor() => Err(Failure::Unknown)?,
                _ => self.real_power(a, b, Symmetry::Undefined)?,
            },
            Binary::Atan2 => self.angle(a, b)?,
        };
        value.shortened(self.bits)
    }

    fn ln(&mut self, x: &Precise) -> Outcome {
        match x.signs() {
            signs if signs.hi <= 0.0 => Err(Failure::Undefined),
            signs if signs.lo <= 0.0 => Err(Failure::Unknown),
            _ => self.monotonic(Unary::Ln, x),
        }
    }

    fn real_power(&mut self, x: &Precise, power: &Precise, symmetry: Symmetry) -> Outcome {
        let size = self.size_power(&x.abs(), power);
        match (symmetry, x.signs()) {
            (Symmetry::Undefined, _) => within(x, Some(0), None).and(size),
            (Symmetry::Odd, signs) if signs.straddles_zero() => size.map(|size| size.hull(&size.negated())),
            (Symmetry::Odd, signs) if signs.lo < 0.0 => size.map(|size| size.negated()),
            _ => size,
        }
    }

    fn size_power(&mut self, size: &Precise, power: &Precise) -> Outcome {
        if size.lo.is_zero() {
            return match (power.signs(), size.hi.is_zero()) {
                (signs, true) if signs.lo > 0.0 => Ok(Precise::point(0)),
                (signs, true) if signs.hi < 0.0 => Err(Failure::Undefined),
                (signs, false) if signs.lo > 0.0 => {
                    Ok(self.size_power(&Precise::point(size.hi.clone()), power)?.hull(&Precise::point(0)))
                }
                _ => Err(Failure::Unknown),
            };
        }
        let exactly = power.exact().and_then(|power| {
            let degree = u8::try_from(power.denominator()).ok()?;
            Some((size.exact_root(degree.into())?, i16::try_from(power.numerator()).ok()?))
        });
        if let Some((root, power)) = exactly {
            return root.powi(power.into(), self.bits);
        }
        let logarithm = self.ln(size)?.times(power);
        self.monotonic(Unary::Exp, &logarithm)
    }

    fn angle(&mut self, y: &Precise, x: &Precise) -> Outcome {
        let (across, up, pi) = (x.signs(), y.signs(), self.pi()?);
        if across.lo > 0.0 {
            self.monotonic(Unary::Atan, &y.times(&x.recip()?))
        } else if !up.contains(0.0) {
            let quarter = pi.times(&Precise::of(up.scaled(0.5))?);
            Ok(quarter.plus(&self.monotonic(Unary::Atan, &x.times(&y.recip()?))?.negated()))
        } else if up.is_zero() && across.hi < 0.0 {
            Ok(pi)
        } else if up.is_zero() && across.is_zero() {
            Ok(Precise::point(0))
        } else {
            Ok(pi.hull(&pi.negated()))
        }
    }

    /// Neither the sine nor the cosine changes faster than its angle.
    fn wave(&mut self, unary: Unary, x: &Precise) -> Outcome {
        let unit = Precise { lo: RBig::NEG_ONE, hi: RBig::ONE };
        if exponent(&x.abs().hi) > LARGEST_ANGLE {
            return Ok(unit);
        }
        let start = to_binary(&x.lo, self.bits, Way::Down);
        let reach = &x.hi - from_binary(start.clone())?;
        let value = self.at(unary, start)?;
        Ok(Precise { lo: (value.lo - &reach).max(unit.lo), hi: (value.hi + &reach).min(unit.hi) })
    }

    fn monotonic(&mut self, unary: Unary, x: &Precise) -> Outcome {
        let (lo, hi) = (to_binary(&x.lo, self.bits, Way::Down), to_binary(&x.hi, self.bits, Way::Up));
        if lo == hi { self.at(unary, lo) } else { Ok(self.at(unary, lo)?.hull(&self.at(unary, hi)?)) }
    }

    fn at(&mut self, unary: Unary, x: Repr<2>) -> Outcome {
        let argument = from_binary(x.clone())?;
        if argument.clone().abs() > RBig::from(LARGEST_LOGARITHM) {
            let sliver = Precise { lo: RBig::ZERO, hi: power_of_two(-isize::from(LARGEST_LOGARITHM as i16)) };
            match unary {
                Unary::Exp if argument < RBig::ZERO => return Ok(sliver),
                Unary::Tanh if argument < RBig::ZERO => return Ok(Precise::point(-1).plus(&sliver)),
                Unary::Tanh => return Ok(Precise::point(1).plus(&sliver.negated())),
                Unary::Exp | Unary::Sinh | Unary::Cosh => return Err(Failure::Unknown),
                _ => {}
            }
        }
        let (context, cache) = (Context::<HalfEven>::new(self.bits), Some(&mut self.cache));
        let result = match unary {
            Unary::Sqrt => context.sqrt(&x),
            Unary::Exp => context.exp(&x, cache),
            Unary::Ln => context.ln(&x, cache),
            Unary::Sin => context.sin(&x, cache),
            Unary::Cos => context.cos(&x, cache),
            Unary::Asin => context.asin(&x, cache),
            Unary::Acos => context.acos(&x, cache),
            Unary::Atan => context.atan(&x, cache),
            Unary::Sinh => context.sinh(&x, cache),
            Unary::Cosh => context.cosh(&x, cache),
            Unary::Tanh => context.tanh(&x, cache),
            Unary::Asinh => context.asinh(&x, cache),
            Unary::Acosh => context.acosh(&x, cache),
            _ => return Err(Failure::Unknown),
        };
        let value = from_binary(result.map_err(|_| Failure::Unknown)?.value().into_repr())?;
        let is_exact = argument.is_zero() && value.is_one();
        Ok(if is_exact { Precise::point(value) } else { self.padded(value) })
    }

    /// The library rounds correctly, so this is more than enough.
    fn padded(&self, value: RBig) -> Precise {
        let error = value.clone().abs() * power_of_two(2 - self.bits as isize);
        Precise { lo: &value - &error, hi: value + error }
    }
}

/// Checks that `x` lies between these ends, which belong to the range.
fn within(x: &Precise, least: Option<i8>, most: Option<i8>) -> Result<(), Failure> {
    let is_under = |end: &RBig| least.is_some_and(|least| *end < least.into());
    let is_over = |end: &RBig| most.is_some_and(|most| *end > most.into());
    if is_under(&x.hi) || is_over(&x.lo) {
        Err(Failure::Undefined)
    } else if is_under(&x.lo) || is_over(&x.hi) {
        Err(Failure::Unknown)
    } else {
        Ok(())
    }
}
