//! A polynomial on an interval, by its Bernstein coefficients, rounded to a length that halving does not change.
//!
//! Their sign changes bound the number of roots in the interval, and are that number if it is 0 or 1. Halving takes
//! means of them, so it adds just one unit to their error. But they shrink, and once too few bits are left they are
//! drawn afresh from the polynomial.

use num_traits::{One, Signed, Zero};

use crate::number::{ratio, shifted};
use crate::words::Words;
use crate::{Budget, Integer, Interrupted, Rational, Sign, Univariate};

/// The coefficients are drawn with so many bits, and so many more for each degree. One halving can
/// cost a bit for each degree.
const BASE_BITS: u64 = 160;
const BITS_PER_DEGREE: u64 = 8;
/// They have faded when the largest has no more bits than this above the error.
const FADED_BITS: u64 = 24;

/// The interval `(start, start + width) / scale`.
pub(crate) struct Span {
    pub(crate) start: Integer,
    pub(crate) width: Integer,
    pub(crate) scale: Integer,
}

impl Span {
    pub(crate) fn low(&self) -> Rational {
        ratio(&self.start, &self.scale)
    }

    pub(crate) fn high(&self) -> Rational {
        ratio(&(&self.start + &self.width), &self.scale)
    }

    /// `scale^degree · radii(m)`, where `m` is the largest size of a point. A Bernstein coefficient of `x^k` is a
    /// mean of products of `k` ends, so this bounds what the radii do to any coefficient.
    fn reach_of(
        &self,
        radii: &Univariate,
        degree: usize,
        budget: &Budget,
    ) -> Result<Integer, Interrupted> {
        if radii.is_zero() {
            return Ok(Integer::zero());
        }
        let farthest = self.start.abs().max((&self.start + &self.width).abs());
        let farthest = Rational::new_raw(farthest, self.scale.clone());
        radii.scaled_value_within(&farthest, degree, budget)
    }

    /// The coefficients of `scale^degree · p((start + width·x) / scale)`.
    fn substitute(&self, p: &Univariate, budget: &Budget) -> Result<Vec<Integer>, Interrupted> {
        let mut coefficients = p.coefficients().to_vec();
        times_powers(coefficients.iter_mut().rev(), &self.scale, budget)?;
        taylor_shift(&mut coefficients, &self.start, budget)?;
        times_powers(coefficients.iter_mut(), &self.width, budget)?;
        Ok(coefficients)
    }
}

/// Multiplies the numbers by `1, base, base², …`.
fn times_powers<'a>(
    numbers: impl Iterator<Item = &'a mut Integer>,
    base: &Integer,
    budget: &Budget,
) -> Result<(), Interrupted> {
    let twos = base.trailing_zeros().unwrap_or(0);
    let odd = base >> twos;

    let mut power = Integer::one();
    for (exponent, number) in (0u64..).zip(numbers) {
        budget.spend_on_product(number.bits() + twos * exponent, power.bits())?;
        if !odd.is_one() {
            *number *= &power;
            power *= &odd;
        }
        *number <<= twos * exponent;
    }
    Ok(())
}

/// Replaces `p(x)` by `p(x + offset)`.
fn taylor_shift(p: &mut [Integer], offset: &Integer, budget: &Budget) -> Result<(), Interrupted> {
    if offset.is_zero() {
        return Ok(());
    }

    let is_unit = offset.magnitude().is_one();
    let mut product = Integer::zero();
    for start in (0..p.len()).rev() {
        budget.spend_on_product(
            p[start].bits(),
            (p.len() - start) as u64 * (64 + offset.bits()),
        )?;
        for i in start + 1..p.len() {
            let (low, high) = p.split_at_mut(i);
            match (is_unit, offset.is_positive()) {
                (true, true) => low[i - 1] += &high[0],
                (true, false) => low[i - 1] -= &high[0],
                (false, _) => {
                    product.clone_from(&high[0]);
                    product *= offset;
                    low[i - 1] += &product;
                }
            }
        }
    }
    Ok(())
}

/// A positive multiple of the Bernstein coefficients, each within `error` of the truth.
pub(crate) struct Bernstein {
    coefficients: Words,
    error: Integer,
}

impl Bernstein {
    /// For any polynomial whose coefficients are within `radii` of the `centres`. Those have the higher degree.
    pub(crate) fn draw(
        centres: &Univariate,
        radii: &Univariate,
        span: &Span,
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        let degree = centres.degree();

        // With q(x) on (0, 1), the coefficients of (1 + x)^n · q(1 / (1 + x)) are ours times binomials.
        let mut coefficients = span.substitute(centres, budget)?;
        coefficients.reverse();
        taylor_shift(&mut coefficients, &Integer::one(), budget)?;
        coefficients.reverse();

        let height = coefficients.iter().map(Integer::bits).max().unwrap_or(0);
        let gain = (BASE_BITS + BITS_PER_DEGREE * degree as u64) as i64 - height as i64;
        let mut binomial = Integer::one();
        for (k, coefficient) in coefficients.iter_mut().enumerate() {
            budget.spend_on_product(height, binomial.bits())?;
            *coefficient = shifted(coefficient, gain) / &binomial;
            binomial = binomial * (degree - k) / (k + 1);
        }

        // The two shifts and the division each round by less than a unit.
        let error = shifted(&span.reach_of(radii, degree, budget)?, gain) + 3;

        // The sums of a halving are a bit longer for each degree.
        Ok(Self {
            coefficients: Words::new(&coefficients, degree as u64),
            error,
        })
    }

    pub(crate) fn is_faded(&self) -> bool {
        let least = self.error.bits() + FADED_BITS;
        (0..self.coefficients.len()).all(|i| self.coefficients.bits(i) <= least)
    }

    fn sign_of(&self, index: usize) -> Option<Sign> {
        let is_known = self.coefficients.bits(index) > self.error.bits();
        is_known.then(|| self.coefficients.sign(index))
    }

    /// Whether the value at the lower end is known not to be zero.
    pub(crate) fn starts_off_zero(&self) -> bool {
        self.sign_of(0).is_some()
    }

    /// The number of roots in the closed interval, if it is known to be 0 or 1. Then no end is a root.
    pub(crate) fn root_count(&self) -> Option<usize> {
        let mut changes = 0;
        let mut last = self.sign_of(0)?;
        for index in 1..self.coefficients.len() {
            let sign = self.sign_of(index)?;
            changes += usize::from(sign != last);
            last = sign;
        }
        (changes <= 1).then_some(changes)
    }

    /// The left half and the right, by de Casteljau's triangle.
    pub(crate) fn halves(self, budget: &Budget) -> Result<[Self; 2], Interrupted> {
        let mut sums = self.coefficients;
        let degree = sums.len() - 1;

        // After `row` rounds, the entries before the last `row` are sums of 2^row coefficients.
        let mut left = sums.clone();
        for row in 0..=degree {
            budget.spend((degree - row) * sums.width())?;
            left.copy_from(row, &sums, 0);
            left.halve(row, row);
            sums.add_successors(degree - row);
            sums.halve(degree - row, row);
        }

        let error: Integer = self.error + 1;
        Ok([left, sums].map(|coefficients| Self {
            coefficients,
            error: error.clone(),
        }))
    }
}
