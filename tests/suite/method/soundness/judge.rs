//! True values, from textbook definitions and `astro-float`. Nothing here comes from the product.

use astro_float::{BigFloat, Consts, Radix, RoundingMode};

use super::random::Term;

const NEAREST: RoundingMode = RoundingMode::ToEven;
/// The library's correct rounding never ends on an exact result.
const ROUGH: RoundingMode = RoundingMode::None;

/// B₂, B₄ and so on, for Stirling's series.
const BERNOULLI: [(i64, i64); 12] = [
    (1, 6),
    (-1, 30),
    (1, 42),
    (-1, 30),
    (5, 66),
    (-691, 2730),
    (7, 6),
    (-3617, 510),
    (43867, 798),
    (-174611, 330),
    (854513, 138),
    (-236364091, 2730),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NoValue {
    Undefined,
    /// It is too large, or too near a jump or an edge for these digits.
    Unsure,
}

pub type Value = Result<BigFloat, NoValue>;

pub struct Judge {
    pub bits: usize,
    constants: Consts,
}

pub fn exactly(value: f64) -> BigFloat {
    if value != 0.0 && value.abs() < 1e-290 {
        return exactly(value * 2f64.powi(200)).mul(&exactly(0.5f64.powi(200)), 64, NEAREST);
    }
    BigFloat::from_f64(value, 64)
}

fn size(value: &BigFloat) -> i64 {
    if value.is_zero() { i64::MIN } else { value.exponent().map_or(i64::MAX, i64::from) }
}

impl Judge {
    pub fn new(bits: usize) -> Self {
        Self { bits, constants: Consts::new().unwrap() }
    }

    pub fn decimal(&mut self, text: &str) -> BigFloat {
        match text {
            "pi" => self.constants.pi(self.bits, NEAREST),
            "tau" => self.constants.pi(self.bits, NEAREST).mul(&exactly(2.0), self.bits, NEAREST),
            "e" => self.constants.e(self.bits, NEAREST),
            _ => BigFloat::parse(text, Radix::Dec, self.bits, NEAREST, &mut self.constants),
        }
    }

    pub fn add(&self, a: &BigFloat, b: &BigFloat) -> BigFloat {
        a.add(b, self.bits, NEAREST)
    }

    pub fn sub(&self, a: &BigFloat, b: &BigFloat) -> BigFloat {
        a.sub(b, self.bits, NEAREST)
    }

    fn mul(&self, a: &BigFloat, b: &BigFloat) -> BigFloat {
        a.mul(b, self.bits, NEAREST)
    }

    pub fn div(&self, a: &BigFloat, b: &BigFloat) -> Value {
        if self.side(b, 0.0)? == 0 { Err(NoValue::Undefined) } else { Ok(a.div(b, self.bits, NEAREST)) }
    }

    /// The sign of `value - mark`, unless rounding may have decided it.
    fn side(&self, value: &BigFloat, mark: f64) -> Result<i8, NoValue> {
        let gap = self.sub(value, &exactly(mark));
        if value.inexact() && size(&gap) < -3 * self.bits as i64 / 4 {
            return Err(NoValue::Unsure);
        }
        Ok(if gap.is_zero() {
            0
        } else if gap.is_negative() {
            -1
        } else {
            1
        })
    }

    pub fn value(&mut self, term: &Term, x: &[BigFloat]) -> Value {
        let value = match term {
            Term::Variable(axis) => x[*axis].clone(),
            Term::Number(text) => self.decimal(text),
            Term::Infix(sign, parts) => {
                let (a, b) = (self.value(&parts[0], x)?, self.value(&parts[1], x)?);
                match sign {
                    '+' => self.add(&a, &b),
                    '-' => self.sub(&a, &b),
                    '*' => self.mul(&a, &b),
                    '/' => self.div(&a, &b)?,
                    _ => self.pow(&a, &b)?,
                }
            }
            Term::Power(base, top, bottom) => {
                let base = self.value(base, x)?;
                self.fraction_power(&base, *top, *bottom)?
            }
            Term::Call(name, arguments) => {
                let first = self.value(&arguments[0], x)?;
                match arguments.get(1).map(|second| self.value(second, x)).transpose()? {
                    Some(second) => self.of_two(name, &first, &second)?,
                    None => self.of_one(name, &first)?,
                }
            }
            Term::Choice(parts) => {
                // A condition is simplified by algebra first, so x/x < 2 holds at 0 too.
                let mut side = |index: usize| self.value(&parts[index], x).map_err(|_| NoValue::Unsure);
                let (a, b) = (side(0)?, side(1)?);
                let is_less = self.side(&self.sub(&a, &b), 0.0)? < 0;
                self.value(&parts[if is_less { 2 } else { 3 }], x)?
            }
        };
        if size(&value) > 2_000 { Err(NoValue::Unsure) } else { Ok(value) }
    }

    fn fraction_power(&mut self, base: &BigFloat, top: i32, bottom: i32) -> Value {
        let root = match (bottom, if bottom == 1 { 1 } else { self.side(base, 0.0)? }) {
            (1, _) | (_, 0) => base.clone(),
            (_, -1) if bottom % 2 == 0 => return Err(NoValue::Undefined),
            (_, sign) => {
                let root = self.pow(&base.abs(), &self.div(&exactly(1.0), &exactly(bottom.into()))?)?;
                self.mul(&root, &exactly(sign.into()))
            }
        };
        let power = (0..top.abs()).fold(exactly(1.0), |product, _| self.mul(&product, &root));
        if top < 0 { self.div(&exactly(1.0), &power) } else { Ok(power) }
    }

    fn pow(&mut self, base: &BigFloat, power: &BigFloat) -> Value {
        if let Some(whole) = (-10..=10).find(|whole| !power.inexact() && *power == exactly((*whole).into())) {
            return self.fraction_power(base, whole, 1);
        }
        match self.side(base, 0.0)? {
            // Whether a negative base has this power depends on how the power was written.
            -1 => Err(NoValue::Unsure),
            0 if self.side(power, 0.0)? > 0 => Ok(exactly(0.0)),
            0 => Err(NoValue::Undefined),
            _ => {
                let logarithm = self.of_one("ln", base)?;
                self.of_one("exp", &self.mul(&logarithm, power))
            }
        }
    }

    fn of_two(&mut self, name: &str, a: &BigFloat, b: &BigFloat) -> Value {
        match name {
            "min" => Ok(if a < b { a } else { b }.clone()),
            "max" => Ok(if a < b { b } else { a }.clone()),
            "pow" => self.pow(a, b),
            "nthroot" => self.pow(a, &self.div(&exactly(1.0), b)?),
            "hypot" => self.of_one("sqrt", &self.add(&self.mul(a, a), &self.mul(b, b))),
            "log" => {
                let (top, bottom) = (self.of_one("ln", a)?, self.of_one("ln", b)?);
                self.div(&top, &bottom)
            }
            "mod" => {
                let whole = self.of_one("floor", &self.div(a, b)?)?;
                Ok(self.sub(a, &self.mul(&whole, b)))
            }
            "atan2" => {
                let (up, across, pi) = (self.side(a, 0.0)?, self.side(b, 0.0)?, self.decimal("pi"));
                if across == 0 {
                    return Ok(self.mul(&pi, &exactly(0.5 * f64::from(up))));
                }
                let angle = self.of_one("atan", &self.div(a, b)?)?;
                Ok(if across > 0 {
                    angle
                } else if up < 0 {
                    self.sub(&angle, &pi)
                } else {
                    self.add(&angle, &pi)
                })
            }
            _ => unreachable!("{name} of two arguments"),
        }
    }

    fn of_one(&mut self, name: &str, x: &BigFloat) -> Value {
        let (one, half) = (exactly(1.0), exactly(0.5));
        let mut quotient = |top: &str, bottom: &str| {
            let top = if top == "1" { exactly(1.0) } else { self.of_one(top, x)? };
            let bottom = self.of_one(bottom, x)?;
            self.div(&top, &bottom)
        };
        match name {
            "tan" => quotient("sin", "cos"),
            "cot" => quotient("cos", "sin"),
            "sec" => quotient("1", "cos"),
            "csc" => quotient("1", "sin"),
            "sech" => quotient("1", "cosh"),
            "csch" => quotient("1", "sinh"),
            "coth" => quotient("1", "tanh"),
            "sinc" if x.is_zero() => Ok(one),
            "sinc" => Ok(self.of_one("sin", x)?.div(x, self.bits, NEAREST)),
            "sind" | "cosd" | "tand" => {
                let pi = self.decimal("pi");
                self.of_one(&name[..3], &self.div(&self.mul(x, &pi), &exactly(180.0))?)
            }
            "log10" => self.of_two("log", x, &exactly(10.0)),
            "log2" => self.of_two("log", x, &exactly(2.0)),
            "log1p" => self.of_one("ln", &self.add(x, &one)),
            "expm1" => self.of_one("exp", x).map(|grown| self.sub(&grown, &one)),
            "exp2" => self.pow(&exactly(2.0), x),
            "cbrt" => self.fraction_power(x, 1, 3),
            "square" => Ok(self.mul(x, x)),
            "abs" => Ok(x.abs()),
            "sign" => Ok(exactly(self.side(x, 0.0)?.into())),
            "floor" => {
                let floor = if x.is_int() || x.is_zero() { x.clone() } else { x.floor() };
                let part = self.sub(x, &floor);
                let is_doubtful = x.inexact() && size(x) > self.bits as i64 / 8;
                self.side(&part, 0.0).and(self.side(&part, 1.0)).and(if is_doubtful {
                    Err(NoValue::Unsure)
                } else {
                    Ok(floor)
                })
            }
            "ceil" => Ok(self.of_one("floor", &x.neg())?.neg()),
            "round" if x.is_negative() && !x.is_zero() => Ok(self.of_one("round", &x.neg())?.neg()),
            "round" => self.of_one("floor", &self.add(x, &half)),
            "erf" | "erfc" => self.error_function(name == "erfc", x),
            "gamma" => self.gamma(x),
            "factorial" => self.gamma(&self.add(x, &one)),
            _ => self.library(name, x),
        }
    }

    fn library(&mut self, name: &str, x: &BigFloat) -> Value {
        let is_undefined = match name {
            "sqrt" => self.side(x, 0.0)? < 0,
            "ln" | "log" => self.side(x, 0.0)? <= 0,
            "asin" | "acos" => self.side(&x.abs(), 1.0)? > 0,
            "atanh" => self.side(&x.abs(), 1.0)? >= 0,
            "acosh" => self.side(x, 1.0)? < 0,
            "exp" | "sinh" | "cosh" | "tanh" if size(x) > 15 => return Err(NoValue::Unsure),
            "sin" | "cos" if size(x) > if x.inexact() { self.bits as i64 / 4 } else { 1_000 } => {
                return Err(NoValue::Unsure);
            }
            _ => false,
        };
        if is_undefined {
            return Err(NoValue::Undefined);
        }
        let (bits, constants) = (self.bits, &mut self.constants);
        let mut value = match name {
            "sqrt" => x.sqrt(bits, ROUGH),
            "exp" => x.exp(bits, ROUGH, constants),
            "ln" | "log" => x.ln(bits, ROUGH, constants),
            "sin" => x.sin(bits, ROUGH, constants),
            "cos" => x.cos(bits, ROUGH, constants),
            "asin" => x.asin(bits, ROUGH, constants),
            "acos" => x.acos(bits, ROUGH, constants),
            "atan" => x.atan(bits, ROUGH, constants),
            "sinh" => x.sinh(bits, ROUGH, constants),
            "cosh" => x.cosh(bits, ROUGH, constants),
            "tanh" => x.tanh(bits, ROUGH, constants),
            "asinh" => x.asinh(bits, ROUGH, constants),
            "acosh" => x.acosh(bits, ROUGH, constants),
            "atanh" => x.atanh(bits, ROUGH, constants),
            _ => unreachable!("{name} of one argument"),
        };
        let is_trivial = |value: &BigFloat| value.is_zero() || *value == exactly(1.0);
        value.set_inexact(x.inexact() || !(is_trivial(x) && is_trivial(&value)));
        if value.is_nan() { Err(NoValue::Unsure) } else { Ok(value) }
    }

    /// A series of positive terms up to 10, and the asymptotic series for erfc beyond.
    fn error_function(&mut self, is_complement: bool, x: &BigFloat) -> Value {
        let (one, size_of_x, square) = (exactly(1.0), x.abs(), self.mul(x, x));
        let is_far = size_of_x > exactly(10.0);
        let (mut term, mut sum) = (one.clone(), one.clone());
        for k in 1..if is_far { 80 } else { 2_000 } {
            let (twice, odd) = (self.add(&square, &square), f64::from(2 * k));
            let ratio =
                if is_far { self.div(&exactly(1.0 - odd), &twice)? } else { self.div(&twice, &exactly(odd + 1.0))? };
            term = self.mul(&term, &ratio);
            sum = self.add(&sum, &term);
            if size(&term) < -256 {
                break;
            }
        }
        let pi = self.decimal("pi");
        let (bell, root) = (self.of_one("exp", &square.neg())?, self.of_one("sqrt", &pi)?);
        let scaled = self.div(&self.mul(&bell, &sum), &root)?;
        let part =
            if is_far { self.div(&scaled, &size_of_x)? } else { self.mul(&scaled, &self.add(&size_of_x, &size_of_x)) };
        let (erf, erfc) = if is_far { (self.sub(&one, &part), part) } else { (part.clone(), self.sub(&one, &part)) };
        Ok(match (is_complement, x.is_negative()) {
            (false, false) => erf,
            (false, true) => erf.neg(),
            (true, false) => erfc,
            (true, true) => self.add(&one, &erf),
        })
    }

    /// Stirling's series from 60 on, which gives over 40 digits, and Γ(x) = Γ(x + 1)/x below.
    fn gamma(&mut self, x: &BigFloat) -> Value {
        if size(x) > 10 {
            return Err(NoValue::Unsure);
        }
        let (one, mut z, mut divisor) = (exactly(1.0), x.clone(), exactly(1.0));
        if x.is_int() && *x >= one {
            while z > one {
                z = self.sub(&z, &one);
                divisor = self.mul(&divisor, &z);
            }
            return Ok(divisor);
        }
        while z < exactly(60.0) {
            divisor = self.mul(&divisor, &z);
            z = self.add(&z, &one);
        }
        let tau = self.decimal("tau");
        let (ln_z, root) = (self.of_one("ln", &z)?, self.of_one("sqrt", &tau)?);
        let (mut sum, mut power) = (self.sub(&self.mul(&self.sub(&z, &exactly(0.5)), &ln_z), &z), z.clone());
        for (k, (top, bottom)) in (1..).zip(BERNOULLI) {
            let below = self.mul(&exactly((bottom * 2 * k * (2 * k - 1)) as f64), &power);
            sum = self.add(&sum, &self.div(&exactly(top as f64), &below)?);
            power = self.mul(&power, &self.mul(&z, &z));
        }
        let grown = self.of_one("exp", &sum)?;
        self.div(&self.mul(&grown, &root), &divisor)
    }
}
