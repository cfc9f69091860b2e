//! Powers of two as units, which keep every number near 1 at no cost in rounding.

use blowup_poly::{Interval, Rational};
use num_traits::Zero;

/// A number in `mantissa · 2^exponent`. It may lie far outside the range of doubles.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Scaled {
    pub(super) mantissa: Interval,
    pub(super) exponent: i64,
}

/// State `i` is counted in multiples of `2^states[i]`, and time in multiples of `2^time`.
#[derive(Clone, Debug)]
pub(super) struct Units {
    pub(super) states: Vec<i64>,
    pub(super) time: i64,
}

/// The least `e` with `|x| < 2^e`, and 0 for zero.
pub(super) fn exponent_of(x: f64) -> i64 {
    libm::frexp(x).1.into()
}

/// `x · 2^exponent`, rounded.
pub(super) fn shifted(x: f64, exponent: i64) -> f64 {
    libm::scalbn(x, exponent.clamp(-4096, 4096) as i32)
}

/// `x · 2^exponent`, exactly.
pub(super) fn shifted_exactly(x: &Rational, exponent: i64) -> Rational {
    let shift = exponent.unsigned_abs();
    if exponent >= 0 {
        Rational::new(x.numer() << shift, x.denom().clone())
    } else {
        Rational::new(x.numer().clone(), x.denom() << shift)
    }
}

impl From<&Rational> for Scaled {
    fn from(value: &Rational) -> Self {
        if value.is_zero() {
            return Self::default();
        }
        let exponent = value.numer().bits() as i64 - value.denom().bits() as i64;
        Self {
            mantissa: Interval::from(&shifted_exactly(value, -exponent)),
            exponent,
        }
    }
}

impl From<Interval> for Scaled {
    fn from(value: Interval) -> Self {
        let exponent = exponent_of(value.magnitude());
        Self {
            mantissa: value.times_power_of_two(-exponent),
            exponent,
        }
    }
}

impl Scaled {
    /// The number, as a multiple of `2^unit`.
    pub(super) fn in_unit(self, unit: i64) -> Interval {
        self.mantissa
            .times_power_of_two(self.exponent.saturating_sub(unit))
    }

    /// About the binary logarithm of the absolute value.
    pub(super) fn level(self) -> f64 {
        libm::log2(self.mantissa.magnitude()) + self.exponent as f64
    }

    pub(super) fn times(self, other: Self) -> Self {
        let product = Self::from(self.mantissa * other.mantissa);
        Self {
            exponent: product.exponent + self.exponent + other.exponent,
            ..product
        }
    }

    pub(super) fn plus(self, other: Self) -> Self {
        if self.mantissa == Interval::default() {
            return other;
        }
        if other.mantissa == Interval::default() {
            return self;
        }
        let exponent = self.exponent.max(other.exponent);
        Self {
            mantissa: self.in_unit(exponent) + other.in_unit(exponent),
            exponent,
        }
    }

    pub(super) fn pow(self, exponent: i64) -> Self {
        let one = Interval::from(1.0);
        match exponent {
            0 => one.into(),
            1 => self,
            ..0 => Self {
                mantissa: one / self.mantissa,
                exponent: -self.exponent,
            }
            .pow(-exponent),
            _ => self
                .times(self)
                .pow(exponent / 2)
                .times(self.pow(exponent % 2)),
        }
    }

    /// A double that is no greater.
    pub(super) fn low(self) -> f64 {
        shifted(self.mantissa.low(), self.exponent).next_down()
    }

    /// A double that is no less.
    pub(super) fn high(self) -> f64 {
        shifted(self.mantissa.high(), self.exponent).next_up()
    }
}
