//! Intervals with an exponent of their own, so that `exp(-800)` keeps its sign and its digits.

use std::ops::{Add, Mul, Neg, Sub};

use blowup_poly::{Interval, Rational, Sign};
use num_traits::Zero;

/// The exponent of zero. It lies below all others, so that zero does not blur a sum.
const ZERO_EXPONENT: i64 = i64::MIN / 4;

/// The numbers `mantissa · 2^exponent`. The largest in the mantissa is near 1 in size.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wide {
    mantissa: Interval,
    exponent: i64,
}

/// `interval · 2^exponent`. That is exact but for underflow, which the wider radius covers.
fn scaled(interval: Interval, exponent: i64) -> Interval {
    let exponent = exponent.clamp(i32::MIN.into(), i32::MAX.into()) as i32;
    let midpoint = libm::scalbn(interval.midpoint(), exponent);
    let radius = libm::scalbn(interval.radius(), exponent);
    Interval::around(midpoint, radius.next_up().next_up())
}

impl Wide {
    pub(super) fn new(mantissa: Interval, exponent: i64) -> Self {
        let size = mantissa.magnitude();
        if size == 0.0 {
            return Self {
                mantissa,
                exponent: ZERO_EXPONENT,
            };
        }
        if !size.is_finite() {
            return Self { mantissa, exponent };
        }

        let shift = i64::from(libm::ilogb(size));
        Self {
            mantissa: scaled(mantissa, -shift),
            exponent: exponent.saturating_add(shift).max(ZERO_EXPONENT),
        }
    }

    pub(crate) fn mantissa(self) -> Interval {
        self.mantissa
    }

    pub(crate) fn exponent(self) -> i64 {
        self.exponent
    }

    pub(crate) fn sign(self) -> Option<Sign> {
        self.mantissa.sign()
    }

    pub(super) fn is_finite(self) -> bool {
        self.mantissa.magnitude().is_finite()
    }

    /// The same numbers in doubles, which may overflow or lose their sign.
    pub(crate) fn interval(self) -> Interval {
        self.in_units_of(0)
    }

    /// The same numbers over `2^exponent`.
    fn in_units_of(self, exponent: i64) -> Interval {
        scaled(self.mantissa, self.exponent - exponent)
    }

    /// The reciprocal, if zero is excluded.
    pub(super) fn reciprocal(self) -> Option<Self> {
        self.sign()?;
        Some(Self::new(
            Interval::from(1.0) / self.mantissa,
            -self.exponent,
        ))
    }

    pub(crate) fn pow(self, exponent: u32) -> Self {
        let mut power = Self::from(Interval::from(1.0));
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            power = power * power;
            if exponent >> bit & 1 == 1 {
                power = power * self;
            }
        }
        power
    }
}

impl From<Interval> for Wide {
    fn from(interval: Interval) -> Self {
        Self::new(interval, 0)
    }
}

impl From<&Rational> for Wide {
    fn from(value: &Rational) -> Self {
        if value.is_zero() {
            return Interval::default().into();
        }

        let exponent = value.numer().bits() as i64 - value.denom().bits() as i64;
        let numerator = value.numer() << (-exponent).max(0);
        let denominator = value.denom() << exponent.max(0);
        let mantissa = Rational::new_raw(numerator, denominator);
        Self::new(Interval::from(&mantissa), exponent)
    }
}

impl Add for Wide {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        let mantissa = self.in_units_of(exponent) + other.in_units_of(exponent);
        Self::new(mantissa, exponent)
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
    fn mul(self, other: Self) -> Self {
        let exponent = self.exponent.saturating_add(other.exponent);
        Self::new(self.mantissa * other.mantissa, exponent)
    }
}
