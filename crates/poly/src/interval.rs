//! Interval arithmetic in double precision, rounded outwards.

use std::iter::Sum;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_traits::{ToPrimitive, Zero};

use crate::{Integer, Rational, Sign};

/// A closed interval that is proved to hold a real number, kept as a midpoint and a radius.
/// Overflow gives an interval of unknown sign.
///
/// ```
/// use blowup_poly::{Interval, Sign};
///
/// let third = Interval::from(1.0) / Interval::from(3.0);
/// assert_eq!(third.sign(), Some(Sign::Positive));
/// assert_eq!((third * Interval::from(3.0) - Interval::from(1.0)).sign(), None);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Interval {
    midpoint: f64,
    radius: f64,
}

/// Covers the roundings, at most eight, in the computation of a radius.
const INFLATION: f64 = 1.0 + 8.0 * f64::EPSILON;
/// Higher powers are found by squaring.
const LONG_POWER: u32 = 1024;
/// A power of two up to this exponent, of either sign, is a normal number.
const MAX_SHIFT: i64 = 1000;
/// Covers underflow. Its square is a normal number, so radii never fall into slow subnormals.
const TINY: f64 = 1e-150;

impl From<f64> for Interval {
    fn from(value: f64) -> Self {
        Self {
            midpoint: value,
            radius: 0.0,
        }
    }
}

impl From<&Rational> for Interval {
    fn from(value: &Rational) -> Self {
        Self::quotient(value.numer(), value.denom())
    }
}

impl Interval {
    /// The numbers within `radius` of `midpoint`.
    pub fn around(midpoint: f64, radius: f64) -> Self {
        Self {
            midpoint,
            radius: radius.abs(),
        }
    }

    /// An interval that holds both ends.
    pub fn spanning(a: Self, b: Self) -> Self {
        let (low, high) = (a.low().min(b.low()), a.high().max(b.high()));
        let finite = (a.midpoint + a.radius + b.midpoint + b.radius).is_finite();
        Self::rounded(
            0.5 * (low + high),
            if finite {
                0.5 * (high - low)
            } else {
                f64::INFINITY
            },
        )
    }

    /// The result of one rounded operation whose exact value is within `spread` of the unrounded one.
    #[inline]
    fn rounded(midpoint: f64, spread: f64) -> Self {
        Self {
            midpoint,
            radius: (spread + midpoint.abs() * f64::EPSILON + TINY) * INFLATION,
        }
    }

    pub(crate) fn quotient(numerator: &Integer, denominator: &Integer) -> Self {
        if numerator.is_zero() {
            return Self::default();
        }
        let value = match (numerator.to_i64(), denominator.to_i64()) {
            (Some(n), Some(d)) => n as f64 / d as f64,
            _ => crate::to_f64(&Rational::new_raw(numerator.clone(), denominator.clone())),
        };
        Self::rounded(value, value.abs() * f64::EPSILON)
    }

    /// The centre.
    pub fn midpoint(self) -> f64 {
        self.midpoint
    }

    /// The distance from the centre to either end.
    pub fn radius(self) -> f64 {
        self.radius
    }

    /// A lower bound.
    pub fn low(self) -> f64 {
        if self.magnitude().is_finite() {
            (self.midpoint - self.radius).next_down()
        } else {
            f64::NEG_INFINITY
        }
    }

    /// An upper bound.
    pub fn high(self) -> f64 {
        -(-self).low()
    }

    /// An upper bound of the absolute value, or NaN after overflow.
    #[inline]
    pub fn magnitude(self) -> f64 {
        (self.midpoint.abs() + self.radius) * INFLATION
    }

    /// The sign, if the interval excludes zero.
    #[inline]
    pub fn sign(self) -> Option<Sign> {
        (self.midpoint.abs() > self.radius && self.midpoint.is_finite())
            .then(|| Sign::of(&self.midpoint))
    }

    /// The product with `2^exponent`. It is exact, unless it overflows or is near to underflow.
    #[must_use]
    pub fn times_power_of_two(self, exponent: i64) -> Self {
        if exponent == 0 || self == Self::default() {
            return self;
        }

        // Three factors reach from either end of the range of doubles past the other.
        let mut left = exponent.clamp(-3 * MAX_SHIFT, 3 * MAX_SHIFT);
        let Self {
            mut midpoint,
            mut radius,
        } = self;
        while left != 0 {
            let shift = left.clamp(-MAX_SHIFT, MAX_SHIFT);
            let factor = f64::from_bits(((1023 + shift) as u64) << 52);
            midpoint *= factor;
            radius *= factor;
            left -= shift;
        }

        if !midpoint.is_finite() {
            return Self::around(0.0, f64::INFINITY);
        }
        // Whatever underflow has lost is far below this.
        if radius < TINY {
            radius = 2.0 * TINY;
        }
        Self { midpoint, radius }
    }

    /// The sum of the products of these pairs. It is faster than one operation at a time.
    #[inline]
    pub fn sum_of_products(pairs: impl IntoIterator<Item = (Self, Self)>) -> Self {
        let (mut midpoint, mut size, mut spread, mut count) = (0.0, 0.0, 0.0, 0.0);
        for (a, b) in pairs {
            let product = a.midpoint * b.midpoint;
            midpoint += product;
            size += product.abs();
            spread += a.midpoint.abs() * b.radius + a.radius * (b.midpoint.abs() + b.radius);
            count += 1.0;
        }

        // A scalar product of n terms is off by at most n u / (1 − n u) of their sizes, where u is
        // half of epsilon. The sums of sizes and of spreads are short by no more than that either.
        let rounding = count * f64::EPSILON;
        Self {
            midpoint,
            radius: (spread + 0.75 * rounding * size + TINY) * (INFLATION + rounding),
        }
    }

    /// The `exponent`-th power.
    #[must_use]
    pub fn pow(self, exponent: u32) -> Self {
        match exponent {
            0 => Self::from(1.0),
            1..=LONG_POWER => (1..exponent).fold(self, |power, _| power * self),
            _ => (self * self).pow(exponent / 2) * self.pow(exponent % 2),
        }
    }
}

impl Add for Interval {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self::rounded(self.midpoint + other.midpoint, self.radius + other.radius)
    }
}

impl Neg for Interval {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self {
            midpoint: -self.midpoint,
            ..self
        }
    }
}

impl Sub for Interval {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let spread = self.midpoint.abs() * other.radius
            + self.radius * (other.midpoint.abs() + other.radius);
        Self::rounded(self.midpoint * other.midpoint, spread)
    }
}

impl Div for Interval {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        if other.sign().is_none() {
            return Self::around(0.0, f64::INFINITY);
        }
        let midpoint = self.midpoint / other.midpoint;
        let spread = self.radius + (midpoint.abs() + TINY) * other.radius + TINY;
        Self::rounded(midpoint, spread / (other.midpoint.abs() - other.radius))
    }
}

impl Sum for Interval {
    fn sum<I: Iterator<Item = Self>>(summands: I) -> Self {
        summands.reduce(Add::add).unwrap_or_default()
    }
}
