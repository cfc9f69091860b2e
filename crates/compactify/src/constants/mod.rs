//! Functions of fixed parameters: exact where the value is rational, and enclosed otherwise.

mod approximate;
mod elementary;
mod value;
mod wide;

use blowup_poly::{Interval, ParseErrorKind, Rational, Sign};
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::error::ModelErrorKind;
pub(crate) use elementary::pi;
pub(crate) use value::Constant;
use value::{NOT_REAL, OUT_OF_RANGE, TOO_CLOSE};
pub(crate) use wide::Wide;

/// The binary exponent of a constant stays below this, so that sums of exponents cannot overflow.
const MAX_EXPONENT: i64 = 1 << 42;
/// A rational root is raised to at most this power exactly, which bounds the digits of the result.
const MAX_EXACT_POWER: u8 = 8;

/// One for each function. Saved landscapes hold them.
const KEYS: &str = "/ ^ sqrt exp ln log10 sin cos tan asin acos atan atan2 sinh cosh tanh erf erfc \
                    abs sign flr ceil mod max min & | < == > >= != <= besselj bessely besseli lgamma";

/// A comparison of a difference with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Relation {
    Is(Sign),
    IsNot(Sign),
}

impl Relation {
    pub(crate) fn written(operator: &str) -> Option<Self> {
        Some(match operator {
            "<" => Self::Is(Sign::Negative),
            "==" => Self::Is(Sign::Zero),
            ">" => Self::Is(Sign::Positive),
            ">=" => Self::IsNot(Sign::Negative),
            "!=" => Self::IsNot(Sign::Zero),
            "<=" => Self::IsNot(Sign::Positive),
            _ => return None,
        })
    }

    pub(crate) fn holds(self, sign: Sign) -> bool {
        match self {
            Self::Is(wanted) => sign == wanted,
            Self::IsNot(unwanted) => sign != unwanted,
        }
    }
}

/// A function that the format knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Builtin {
    Reciprocal,
    Power,
    Sqrt,
    Exp,
    Ln,
    Log10,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Atan2,
    Sinh,
    Cosh,
    Tanh,
    Erf,
    Erfc,
    Abs,
    Sign,
    Floor,
    Ceiling,
    Modulo,
    Max,
    Min,
    And,
    Or,
    /// 1 if its argument stands in this relation to zero, and 0 if not.
    Test(Relation),
    /// A function of XPPAUT's for which there is no enclosure.
    Special(&'static str),
}

impl Builtin {
    /// The function with this name in lower case.
    pub(crate) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "sqrt" => Self::Sqrt,
            "exp" => Self::Exp,
            "ln" | "log" => Self::Ln,
            "log10" => Self::Log10,
            "sin" => Self::Sin,
            "cos" => Self::Cos,
            "tan" => Self::Tan,
            "asin" => Self::Asin,
            "acos" => Self::Acos,
            "atan" => Self::Atan,
            "atan2" => Self::Atan2,
            "sinh" => Self::Sinh,
            "cosh" => Self::Cosh,
            "tanh" => Self::Tanh,
            "erf" => Self::Erf,
            "erfc" => Self::Erfc,
            "abs" => Self::Abs,
            "sign" => Self::Sign,
            "flr" => Self::Floor,
            "ceil" => Self::Ceiling,
            "mod" => Self::Modulo,
            "max" => Self::Max,
            "min" => Self::Min,
            "&" => Self::And,
            "|" => Self::Or,
            "heav" => Self::Test(Relation::IsNot(Sign::Negative)),
            "not" => Self::Test(Relation::Is(Sign::Zero)),
            "besselj" => Self::Special("besselj"),
            "bessely" => Self::Special("bessely"),
            "besseli" => Self::Special("besseli"),
            "lgamma" => Self::Special("lgamma"),
            _ => return None,
        })
    }

    /// A word or an operator that [`with_key`](Self::with_key) takes back to it.
    pub(crate) fn key(self) -> &'static str {
        let is_own = |key: &&str| Self::with_key(key) == Some(self);
        let mut keys = KEYS.split(' ');
        keys.find(is_own).expect("each function has a key")
    }

    pub(crate) fn with_key(key: &str) -> Option<Self> {
        match key {
            "/" => Some(Self::Reciprocal),
            "^" => Some(Self::Power),
            _ => Self::named(key).or_else(|| Relation::written(key).map(Self::Test)),
        }
    }

    /// The number of its arguments.
    pub(crate) fn arity(self) -> usize {
        use Builtin::*;

        match self {
            Special("lgamma") => 1,
            Power | Atan2 | Modulo | Max | Min | And | Or | Special(_) => 2,
            _ => 1,
        }
    }

    /// The value at these arguments.
    pub(crate) fn at(self, arguments: &[Constant]) -> Result<Constant, ModelErrorKind> {
        if let Some(value) = self.rational_value(arguments) {
            return Ok(Constant::Exact(value));
        }

        let value = match arguments {
            _ if matches!(self, Self::Special(_)) => Err(NO_ENCLOSURE),
            [x] => self.of_one(x),
            [x, y] => self.of_two(x, y),
            _ => Err(WRONG_ARGUMENTS),
        }?;

        match value {
            Constant::Enclosed(x) if !x.is_finite() || x.exponent().abs() > MAX_EXPONENT => {
                Err(OUT_OF_RANGE)
            }
            _ => Ok(value),
        }
    }

    /// The value, if the arguments are rational and it is known to be.
    fn rational_value(self, arguments: &[Constant]) -> Option<Rational> {
        use Builtin::*;
        use Constant::Exact;

        Some(match (self, arguments) {
            (Reciprocal, [Exact(x)]) if !x.is_zero() => x.recip(),
            (Abs, [Exact(x)]) => x.abs(),
            (Floor, [Exact(x)]) => x.floor(),
            (Ceiling, [Exact(x)]) => x.ceil(),
            (Max, [Exact(x), Exact(y)]) => x.max(y).clone(),
            (Min, [Exact(x), Exact(y)]) => x.min(y).clone(),
            (Modulo, [Exact(x), Exact(y)]) if y.is_positive() => x - (x / y).floor() * y,
            (Sqrt | Sin | Tan | Asin | Atan | Sinh | Tanh | Erf, [Exact(x)]) if x.is_zero() => {
                Rational::zero()
            }
            (Exp | Cos | Cosh | Erfc, [Exact(x)]) if x.is_zero() => Rational::one(),
            (Ln | Log10 | Acos, [Exact(x)]) if x.is_one() => Rational::zero(),
            (Atan2, [Exact(y), Exact(x)]) if y.is_zero() && !x.is_negative() => Rational::zero(),
            (Sqrt, [Exact(x)]) => rational_power(x, &Rational::new(1.into(), 2.into()))?,
            (Power, [Exact(base), _]) if base.is_one() => Rational::one(),
            (Power, [Exact(base), Exact(exponent)]) => rational_power(base, exponent)?,
            _ => return None,
        })
    }

    fn of_one(self, x: &Constant) -> Result<Constant, ModelErrorKind> {
        let enclosure = match self {
            Self::Sign => return Ok(Constant::integer(x.sign()?.unit())),
            Self::Test(relation) => return Ok(truth(relation.holds(x.sign()?))),
            Self::Floor => return rounded(x, f64::floor),
            Self::Ceiling => return rounded(x, f64::ceil),
            Self::Abs if x.sign() == Ok(Sign::Negative) => -x.wide(),
            Self::Abs if x.sign() == Ok(Sign::Positive) => x.wide(),
            Self::Abs => x.wide() * Interval::around(0.0, 1.0).into(),
            Self::Reciprocal => x.reciprocal()?,
            Self::Sqrt => elementary::sqrt(x)?,
            Self::Exp => elementary::exp(x.wide())?,
            Self::Ln => elementary::ln(x)?,
            Self::Log10 => elementary::log10(x)?,
            Self::Sin => elementary::sin(x),
            Self::Cos => elementary::cos(x),
            Self::Tan => elementary::tan(x)?,
            Self::Asin => elementary::asin(x)?,
            Self::Acos => elementary::acos(x)?,
            Self::Atan => elementary::monotone_like_identity(libm::atan, x),
            Self::Sinh => elementary::sinh(x)?,
            Self::Cosh => elementary::cosh(x)?,
            Self::Tanh => elementary::monotone_like_identity(libm::tanh, x),
            Self::Erf => elementary::monotone(libm::erf, x),
            Self::Erfc => elementary::monotone(libm::erfc, x),
            _ => return Err(WRONG_ARGUMENTS),
        };
        Ok(Constant::Enclosed(enclosure))
    }

    fn of_two(self, x: &Constant, y: &Constant) -> Result<Constant, ModelErrorKind> {
        let is_true = |x: &Constant| x.sign().map(|sign| sign != Sign::Zero);
        match self {
            Self::And => Ok(truth(is_true(x)? && is_true(y)?)),
            Self::Or => Ok(truth(is_true(x)? || is_true(y)?)),
            Self::Max => Ok(extreme(Sign::Positive, x, y)),
            Self::Min => Ok(extreme(Sign::Negative, x, y)),
            Self::Modulo => modulo(x, y),
            Self::Power => power(x, y),
            Self::Atan2 => elementary::atan2(x, y).map(Constant::Enclosed),
            _ => Err(WRONG_ARGUMENTS),
        }
    }
}

pub(crate) const WRONG_ARGUMENTS: ModelErrorKind = ModelErrorKind::Expression(
    ParseErrorKind::Expected("another number of arguments for this function"),
);
const NO_ENCLOSURE: ModelErrorKind =
    ModelErrorKind::Constant("this function cannot be computed here; write its value as a number");

fn truth(holds: bool) -> Constant {
    Constant::integer(holds.into())
}

/// The integer that the whole of an enclosure rounds to.
fn rounded(x: &Constant, round: fn(f64) -> f64) -> Result<Constant, ModelErrorKind> {
    let [low, high] = x.ends().map(round);
    match Rational::from_float(low) {
        Some(integer) if low == high => Ok(Constant::Exact(integer)),
        _ => Err(TOO_CLOSE),
    }
}

/// The one of two numbers that lies on this side of the other.
fn extreme(side: Sign, x: &Constant, y: &Constant) -> Constant {
    let difference = x.wide() - y.wide();
    match difference.sign() {
        Some(sign) if sign == side => x.clone(),
        Some(_) => y.clone(),
        None => Constant::Enclosed(y.wide() + difference * Interval::around(0.0, 1.0).into()),
    }
}

fn modulo(x: &Constant, y: &Constant) -> Result<Constant, ModelErrorKind> {
    if y.sign()? != Sign::Positive {
        return Err(ParseErrorKind::Expected("a positive modulus").into());
    }
    if x.sign() == Ok(Sign::Zero) {
        return Ok(x.clone());
    }

    let quotient = Constant::Enclosed(x.wide() * y.reciprocal()?);
    let whole = rounded(&quotient, f64::floor)?;
    Ok(Constant::Enclosed(x.wide() - whole.wide() * y.wide()))
}

fn power(base: &Constant, exponent: &Constant) -> Result<Constant, ModelErrorKind> {
    match base.sign()? {
        Sign::Positive => {
            let logarithm = elementary::ln(base)? * exponent.wide();
            elementary::exp(logarithm).map(Constant::Enclosed)
        }
        Sign::Zero if exponent.sign()? == Sign::Positive => Ok(base.clone()),
        Sign::Zero => Err(ParseErrorKind::DivisionByZero.into()),
        Sign::Negative => Err(NOT_REAL),
    }
}

/// `base ^ exponent`, if it is rational and the exponent is small.
fn rational_power(base: &Rational, exponent: &Rational) -> Option<Rational> {
    let power = exponent.numer().to_i8()?;
    let index = u32::from(exponent.denom().to_u8()?);
    let is_defined = base.is_positive() || index == 1 && (power >= 0 || !base.is_zero());
    if !is_defined || power.unsigned_abs() > MAX_EXACT_POWER {
        return None;
    }

    let numerator = base.numer().nth_root(index);
    let denominator = base.denom().nth_root(index);
    if numerator.pow(index) != *base.numer() || denominator.pow(index) != *base.denom() {
        return None;
    }
    Some(Rational::new_raw(numerator, denominator).pow(power.into()))
}
