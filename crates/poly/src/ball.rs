//! Fixed-point enclosures of any precision, for signs that doubles cannot resolve.

use std::ops::{Add, Mul, Neg, Sub};

use num_traits::{One, Signed, Zero};

use crate::number::dyadic;
use crate::{
    Budget, InputError, Integer, Interrupted, Interval, Polynomial, Rational, Sign, unlimited,
};

/// The real numbers `(centre ± radius) / 2^bits`.
///
/// # Panics
/// Arithmetic panics if its operands have different numbers of bits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ball {
    pub(crate) centre: Integer,
    pub(crate) radius: Integer,
    pub(crate) bits: u32,
}

impl Ball {
    /// An integer, exactly, with `bits` bits after the point.
    pub fn integer(value: &Integer, bits: u32) -> Self {
        Self {
            centre: value << bits,
            radius: Integer::zero(),
            bits,
        }
    }

    /// Encloses a rational number, with `bits` bits after the point.
    pub fn rational(value: &Rational, bits: u32) -> Self {
        Self {
            centre: (value.numer() << bits) / value.denom(),
            radius: Integer::one(),
            bits,
        }
    }

    /// Encloses the value of a polynomial. Every coordinate has `bits` bits.
    ///
    /// # Panics
    /// If a variable has no coordinate, or its coordinate has another number of bits.
    /// [`evaluate_within`](Self::evaluate_within) does not.
    pub fn evaluate(polynomial: &Polynomial, point: &[Self], bits: u32) -> Self {
        unlimited(|budget| Self::evaluate_within(polynomial, point, bits, budget))
    }

    /// [`evaluate`](Self::evaluate) under a budget.
    ///
    /// # Errors
    /// If the budget runs out, or a variable has no coordinate with `bits` bits.
    pub fn evaluate_within(
        polynomial: &Polynomial,
        point: &[Self],
        bits: u32,
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        let mut sum = Self::integer(&Integer::zero(), bits);
        // The powers of each coordinate that were needed so far, from the first up.
        let mut powers = vec![Vec::<Self>::new(); point.len()];

        for (monomial, numerator) in &polynomial.terms {
            let mut term = Self::integer(numerator, bits);
            for power in monomial.powers() {
                let x = point.get(power.variable()).filter(|x| x.bits == bits);
                let x = x.ok_or(Interrupted::Input(InputError::TooManyVariables))?;
                let known = &mut powers[power.variable()];
                while known.len() < power.exponent() as usize {
                    let next = known.last().map_or_else(|| x.clone(), |last| last * x);
                    budget.spend_on_product(next.centre.bits(), x.centre.bits())?;
                    known.push(next);
                }

                let factor = &known[power.exponent() as usize - 1];
                budget.spend_on_product(term.centre.bits(), factor.centre.bits())?;
                term = &term * factor;
            }
            sum = &sum + &term;
        }

        let quotient = sum.checked_div(&Self::integer(&polynomial.denominator, bits));
        Ok(quotient.expect("a denominator is positive"))
    }

    /// The number of bits after the point.
    pub fn bits(&self) -> u32 {
        self.bits
    }

    /// The lower end.
    pub fn low(&self) -> Rational {
        dyadic(&(&self.centre - &self.radius), self.bits.into())
    }

    /// The upper end.
    pub fn high(&self) -> Rational {
        dyadic(&(&self.centre + &self.radius), self.bits.into())
    }

    /// The centre alone, as an exact ball.
    #[must_use]
    pub fn midpoint(&self) -> Self {
        Self {
            radius: Integer::zero(),
            ..self.clone()
        }
    }

    /// This ball, grown by the largest absolute value in `error`.
    ///
    /// # Panics
    /// If the two have different numbers of bits.
    #[must_use]
    pub fn widened(&self, error: &Self) -> Self {
        self + &Self {
            centre: Integer::zero(),
            radius: error.centre.abs() + &error.radius,
            bits: error.bits,
        }
    }

    /// The sign, if every member has the same.
    pub fn sign(&self) -> Option<Sign> {
        (self.radius.is_zero() || self.centre.magnitude() > self.radius.magnitude())
            .then(|| Sign::of(&self.centre))
    }

    /// An enclosure in double precision.
    pub fn interval(&self) -> Interval {
        Interval::spanning((&self.low()).into(), (&self.high()).into())
    }

    /// The quotient, if `divisor` excludes zero and has the same number of bits.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        if self.bits != divisor.bits {
            return None;
        }

        let least = Some(divisor.centre.abs() - &divisor.radius).filter(Signed::is_positive)?;
        let centre = (&self.centre << self.bits) / &divisor.centre;
        let radius =
            ((&self.radius << self.bits) + (centre.abs() + 1) * &divisor.radius) / least + 2;
        Some(Self {
            centre,
            radius,
            bits: self.bits,
        })
    }
}

impl Add for &Ball {
    type Output = Ball;
    fn add(self, other: Self) -> Ball {
        assert_eq!(self.bits, other.bits);
        Ball {
            centre: &self.centre + &other.centre,
            radius: &self.radius + &other.radius,
            bits: self.bits,
        }
    }
}

impl Neg for &Ball {
    type Output = Ball;
    fn neg(self) -> Ball {
        Ball {
            centre: -&self.centre,
            ..self.clone()
        }
    }
}

impl Sub for &Ball {
    type Output = Ball;
    fn sub(self, other: Self) -> Ball {
        self + &-other
    }
}

impl Mul for &Ball {
    type Output = Ball;
    fn mul(self, other: Self) -> Ball {
        assert_eq!(self.bits, other.bits);
        let (a, b) = (self.centre.magnitude(), other.centre.magnitude());
        let (r, s) = (self.radius.magnitude(), other.radius.magnitude());
        let radius = ((a * s + r * (b + s)) >> self.bits) + 2u32;
        Ball {
            centre: (&self.centre * &other.centre) >> self.bits,
            radius: radius.into(),
            bits: self.bits,
        }
    }
}
