//! Enclosures of the elementary functions, for arguments of any size and width.
//!
//! A monotone function is computed at both ends of its argument, and a sine moves no faster than its
//! angle. All that is trusted is the accuracy of `libm` at single doubles.

use std::f64::consts::{LN_2, LN_10, PI};

use blowup_poly::{Interval, Rational, Sign, to_f64};
use num_traits::{One, Signed};

use super::value::{Constant, NOT_REAL, OUT_OF_RANGE, TOO_CLOSE};
use super::wide::Wide;
use crate::error::ModelErrorKind;

/// `libm` is right to a few units in the last place. This allows some thousands.
const LIBRARY_ERROR: f64 = 1e-12;
/// Below `2` to this power, `sin(x)/x` and its like are 1 to within [`LIBRARY_ERROR`].
const SMALL_EXPONENT: i64 = -60;
/// Numbers with a binary exponent below this are normal doubles, with room to spare.
const DOUBLE_EXPONENT: i64 = 1000;
/// `exp` of a number below this size is a normal double.
const DOUBLE_LOGARITHM: f64 = 700.0;
/// The largest argument of `exp`. Past it, doubles lose the digits that the result depends on.
const MAX_LOGARITHM: f64 = 1e12;
/// Rounding an angle below this to a double errs by less than [`LIBRARY_ERROR`].
const LARGE_ANGLE: f64 = 100.0;

type Enclosure = Result<Wide, ModelErrorKind>;

/// A mathematical constant, from the double nearest to it.
fn near(value: f64) -> Interval {
    Interval::around(value, value.abs() * f64::EPSILON)
}

fn double(value: f64) -> Wide {
    Interval::from(value).into()
}

pub(crate) fn pi() -> Wide {
    near(PI).into()
}

/// The values of a monotone function between two ends.
fn between(function: fn(f64) -> f64, ends: [f64; 2]) -> Wide {
    let [first, second] = ends.map(function);
    let midpoint = 0.5 * first + 0.5 * second;
    let size = first.abs().max(second.abs());
    let spread = 0.5 * (first - second).abs() + LIBRARY_ERROR * size + f64::MIN_POSITIVE;
    Interval::around(midpoint, spread).into()
}

fn ends_of(interval: Interval) -> [f64; 2] {
    [interval.low(), interval.high()]
}

/// The value of a function `x + O(x²)`, if `x` is so small that the rest does not show.
fn first_order(x: &Constant) -> Option<Wide> {
    let x = x.wide();
    if x.exponent() >= SMALL_EXPONENT {
        return None;
    }
    Some(x * Interval::around(1.0, LIBRARY_ERROR).into())
}

pub(super) fn monotone(function: fn(f64) -> f64, x: &Constant) -> Wide {
    between(function, x.ends())
}

/// A monotone function that is `x + O(x²)` near zero.
pub(super) fn monotone_like_identity(function: fn(f64) -> f64, x: &Constant) -> Wide {
    first_order(x).unwrap_or_else(|| monotone(function, x))
}

fn positive(x: &Constant) -> Enclosure {
    match x.sign()? {
        Sign::Positive => Ok(x.wide()),
        _ => Err(NOT_REAL),
    }
}

pub(super) fn sqrt(x: &Constant) -> Enclosure {
    let x = positive(x)?;
    let odd_part = (1 + x.exponent().rem_euclid(2)) as f64;
    let ends = ends_of(x.mantissa()).map(|end| end.max(0.0) * odd_part);

    let root = between(libm::sqrt, ends);
    Ok(root * Wide::new(1.0.into(), x.exponent().div_euclid(2)))
}

pub(super) fn exp(x: Wide) -> Enclosure {
    let x = x.interval();
    if x.magnitude() < DOUBLE_LOGARITHM {
        return Ok(between(libm::exp, ends_of(x)));
    }
    if !x.magnitude().is_finite() || x.magnitude() > MAX_LOGARITHM {
        return Err(OUT_OF_RANGE);
    }

    let doublings = (x.midpoint() / LN_2).round();
    let rest = x - Interval::from(doublings) * near(LN_2);
    Ok(between(libm::exp, ends_of(rest)) * Wide::new(1.0.into(), doublings as i64))
}

pub(super) fn ln(x: &Constant) -> Enclosure {
    let wide = positive(x)?;

    // Near 1 the digits are in the difference from 1.
    if let Constant::Exact(value) = x
        && (0.5..2.0).contains(&to_f64(value))
    {
        let difference = Constant::Exact(value - Rational::one());
        return Ok(monotone_like_identity(libm::log1p, &difference));
    }
    if wide.exponent().abs() < DOUBLE_EXPONENT {
        return Ok(monotone(libm::log, x));
    }

    let of_mantissa = between(libm::log, ends_of(wide.mantissa()));
    Ok(of_mantissa + Wide::from(near(wide.exponent() as f64) * near(LN_2)))
}

pub(super) fn log10(x: &Constant) -> Enclosure {
    Ok(ln(x)? * Wide::from(Interval::from(1.0) / near(LN_10)))
}

pub(super) fn sinh(x: &Constant) -> Enclosure {
    if x.wide().interval().magnitude() < DOUBLE_LOGARITHM {
        return Ok(monotone_like_identity(libm::sinh, x));
    }
    Ok((exp(x.wide())? - exp(-x.wide())?) * double(0.5))
}

pub(super) fn cosh(x: &Constant) -> Enclosure {
    Ok((exp(x.wide())? + exp(-x.wide())?) * double(0.5))
}

/// The ends of an argument that must lie between −1 and 1.
fn unit_ends(x: &Constant) -> Result<[f64; 2], ModelErrorKind> {
    let [low, high] = x.ends();
    match x {
        Constant::Exact(value) if value.abs() > Rational::one() => Err(NOT_REAL),
        Constant::Exact(_) => Ok([low.max(-1.0), high.min(1.0)]),
        Constant::Enclosed(_) if low > 1.0 || high < -1.0 => Err(NOT_REAL),
        Constant::Enclosed(_) if low < -1.0 || high > 1.0 => Err(TOO_CLOSE),
        Constant::Enclosed(_) => Ok([low, high]),
    }
}

pub(super) fn asin(x: &Constant) -> Enclosure {
    let ends = unit_ends(x)?;
    Ok(first_order(x).unwrap_or_else(|| between(libm::asin, ends)))
}

pub(super) fn acos(x: &Constant) -> Enclosure {
    Ok(between(libm::acos, unit_ends(x)?))
}

pub(super) fn atan2(y: &Constant, x: &Constant) -> Enclosure {
    let atan = |ratio: Wide| monotone_like_identity(libm::atan, &Constant::Enclosed(ratio));
    if x.sign() == Ok(Sign::Positive) {
        return Ok(atan(y.wide() * x.reciprocal()?));
    }

    let right_angle = match y.sign()? {
        Sign::Positive => pi() * double(0.5),
        Sign::Negative => pi() * double(-0.5),
        Sign::Zero if x.sign()? == Sign::Negative => return Ok(pi()),
        Sign::Zero => return Err(NOT_REAL),
    };
    Ok(right_angle - atan(x.wide() * y.reciprocal()?))
}

/// A point of the unit circle.
#[derive(Clone, Copy)]
struct Turn {
    cos: Interval,
    sin: Interval,
}

impl Turn {
    fn by(angle: Interval) -> Self {
        let enclose = |function: fn(f64) -> f64| {
            if !angle.magnitude().is_finite() || angle.radius() >= 1.0 {
                return Interval::around(0.0, 1.0);
            }
            let value = function(angle.midpoint());
            let spread = angle.radius() + LIBRARY_ERROR * value.abs();
            Interval::around(value, spread.next_up())
        };
        Self {
            cos: enclose(libm::cos),
            sin: enclose(libm::sin),
        }
    }

    fn then(self, other: Self) -> Self {
        Self {
            cos: self.cos * other.cos - self.sin * other.sin,
            sin: self.sin * other.cos + self.cos * other.sin,
        }
    }

    /// A large exact angle is split into doubles, each of which `libm` reduces without loss.
    fn of(angle: &Constant) -> Self {
        let Constant::Exact(angle) = angle else {
            return Self::by(angle.wide().interval());
        };

        let mut rest = angle.clone();
        let mut turn = Self::by(Interval::default());
        loop {
            let part = to_f64(&rest);
            match Rational::from_float(part) {
                Some(exact) if part.abs() > LARGE_ANGLE => rest -= exact,
                _ => return turn.then(Self::by(Wide::from(&rest).interval())),
            }
            turn = turn.then(Self::by(part.into()));
        }
    }
}

pub(super) fn sin(x: &Constant) -> Wide {
    first_order(x).unwrap_or_else(|| Turn::of(x).sin.into())
}

pub(super) fn cos(x: &Constant) -> Wide {
    Turn::of(x).cos.into()
}

pub(super) fn tan(x: &Constant) -> Enclosure {
    Ok(sin(x) * cos(x).reciprocal().ok_or(TOO_CLOSE)?)
}
