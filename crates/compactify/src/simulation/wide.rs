//! Floating point with the precision of a double and an exponent that does not overflow.
//!
//! A solution must be followed past 10^308, and a term that matters only there must not round to
//! zero before.

use std::f64::consts::LN_2;
use std::iter::Sum;
use std::ops::{Add, Div, Mul, Neg, Sub};

use blowup_poly::{Rational, to_f64};

const FRACTION_BITS: u32 = 52;
const BIAS: i64 = 1023;
const EXPONENT_MASK: u64 = 0x7ff << FRACTION_BITS;

/// `mantissa · 2^exponent`. The mantissa is zero, not finite, or of a size in `[1, 2)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Wide {
    mantissa: f64,
    exponent: f64,
}

/// `2^exponent`, for an exponent that a normal double can have.
fn power_of_two(exponent: f64) -> f64 {
    f64::from_bits(((exponent as i64 + BIAS) as u64) << FRACTION_BITS)
}

impl Wide {
    pub(super) const ZERO: Self = Self {
        mantissa: 0.0,
        exponent: 0.0,
    };
    pub(super) const ONE: Self = Self::two_to(0.0);

    #[inline]
    fn new(mantissa: f64, exponent: f64) -> Self {
        if mantissa.is_normal() {
            let bits = mantissa.to_bits();
            let own = ((bits & EXPONENT_MASK) >> FRACTION_BITS) as i64 - BIAS;
            return Self {
                mantissa: f64::from_bits(bits & !EXPONENT_MASK | 1f64.to_bits()),
                exponent: exponent + own as f64,
            };
        }
        if mantissa.is_subnormal() {
            return Self::new(mantissa * power_of_two(64.0), exponent - 64.0);
        }
        Self {
            mantissa,
            exponent: 0.0,
        }
    }

    /// `2^exponent`, for a whole exponent.
    pub(super) const fn two_to(exponent: f64) -> Self {
        Self {
            mantissa: 1.0,
            exponent,
        }
    }

    pub(super) fn exp(logarithm: f64) -> Self {
        let exponent = (logarithm / LN_2).round();
        // For a huge logarithm the remainder is only rounding error.
        let remainder = (logarithm - exponent * LN_2).clamp(-1.0, 1.0);
        Self::new(remainder.exp(), exponent)
    }

    /// The nearest double, which may be zero or infinite.
    #[inline]
    pub(super) fn to_f64(self) -> f64 {
        let exponent = self.exponent.clamp(-2000.0, 2000.0) as i64;
        let half = exponent / 2;
        self.mantissa * power_of_two(half as f64) * power_of_two((exponent - half) as f64)
    }

    /// The mantissa for a greater exponent. One that is lost in any sum stays a normal number.
    #[inline]
    fn mantissa_at(self, exponent: f64) -> f64 {
        self.mantissa * power_of_two((self.exponent - exponent).max(-200.0))
    }

    /// The logarithm of the absolute value.
    pub(super) fn ln(self) -> f64 {
        self.mantissa.abs().ln() + self.exponent * LN_2
    }

    pub(super) fn exponent(self) -> f64 {
        self.exponent
    }

    pub(super) fn abs(self) -> Self {
        Self {
            mantissa: self.mantissa.abs(),
            ..self
        }
    }

    /// The power, for an exponent that a model can have: `2^1000` is still a double.
    #[inline]
    pub(super) fn pow(self, exponent: u32) -> Self {
        let mantissa = crate::flow::power(self.mantissa, exponent as i32);
        Self::new(mantissa, self.exponent * f64::from(exponent))
    }

    pub(super) fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    pub(super) fn is_positive(self) -> bool {
        self.mantissa > 0.0 && self.mantissa.is_finite()
    }

    pub(super) fn max(self, other: Self) -> Self {
        if self < other { other } else { self }
    }

    pub(super) fn min(self, other: Self) -> Self {
        if other < self { other } else { self }
    }
}

impl From<f64> for Wide {
    fn from(value: f64) -> Self {
        Self::new(value, 0.0)
    }
}

impl From<&Rational> for Wide {
    fn from(value: &Rational) -> Self {
        let above = value.numer().bits();
        let below = value.denom().bits();
        let near_one = Rational::new_raw(value.numer() << below, value.denom() << above);
        Self::new(to_f64(&near_one), above as f64 - below as f64)
    }
}

impl PartialOrd for Wide {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        (*self - *other).mantissa.partial_cmp(&0.0)
    }
}

impl Add for Wide {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        if self.is_zero() {
            return other;
        }
        if other.is_zero() {
            return self;
        }
        let exponent = self.exponent.max(other.exponent);
        let sum = self.mantissa_at(exponent) + other.mantissa_at(exponent);
        Self::new(sum, exponent)
    }
}

impl Neg for Wide {
    type Output = Self;

    fn neg(self) -> Self {
        Self {
            mantissa: -self.mantissa,
            ..self
        }
    }
}

impl Sub for Wide {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let exponent = self.exponent + other.exponent;
        Self::new(self.mantissa * other.mantissa, exponent)
    }
}

impl Mul<f64> for Wide {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        self * Self::from(factor)
    }
}

impl Div for Wide {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        let exponent = self.exponent - other.exponent;
        Self::new(self.mantissa / other.mantissa, exponent)
    }
}

impl Sum for Wide {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}
