//! Dense univariate polynomials over a prime field: arithmetic and interpolation.

use super::PrimeField;
use super::lanes::vectorised;
use crate::{Budget, InputError, Interrupted, unlimited};

/// A univariate polynomial over a prime field. The operands of an operation share their field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dense {
    field: PrimeField,
    /// From the constant up; the last is not zero.
    pub(super) coefficients: Vec<u32>,
}

impl Dense {
    /// The polynomial with these coefficients, from the constant up. They are reduced if need be.
    pub fn new(field: PrimeField, mut coefficients: Vec<u32>) -> Self {
        let largest = coefficients.iter().fold(0, |largest, &c| c.max(largest));
        if largest >= field.prime() {
            for coefficient in &mut coefficients {
                *coefficient %= field.prime();
            }
        }
        Self::from_residues(field, coefficients)
    }

    /// The same for coefficients that are known to be reduced.
    pub(super) fn from_residues(field: PrimeField, coefficients: Vec<u32>) -> Self {
        let mut polynomial = Self {
            field,
            coefficients,
        };
        polynomial.trim();
        polynomial
    }

    /// Drops leading zeros.
    pub(super) fn trim(&mut self) {
        self.coefficients.truncate(
            self.coefficients
                .iter()
                .rposition(|&c| c != 0)
                .map_or(0, |last| last + 1),
        );
    }

    /// The field of the coefficients.
    pub fn field(&self) -> PrimeField {
        self.field
    }

    /// The coefficients, from the constant up.
    pub fn coefficients(&self) -> &[u32] {
        &self.coefficients
    }

    /// The coefficient of `t^power`.
    pub fn coefficient(&self, power: usize) -> u32 {
        self.coefficients.get(power).copied().unwrap_or(0)
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// The degree; 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.coefficients.len().saturating_sub(1)
    }

    /// The leading coefficient.
    pub fn lead(&self) -> u32 {
        self.coefficient(self.degree())
    }

    /// The value at `t`.
    pub fn evaluate(&self, t: u32) -> u32 {
        let step = |sum: u32, &c: &u32| {
            self.field
                .reduce(u64::from(sum) * u64::from(t) + u64::from(c))
        };
        self.coefficients.iter().rev().fold(0, step)
    }

    /// The product with a constant.
    pub fn scale(&self, factor: u32) -> Self {
        Self::new(
            self.field,
            self.coefficients
                .iter()
                .map(|&c| self.field.mul(c, factor))
                .collect(),
        )
    }

    /// The multiple with leading coefficient 1.
    pub fn monic(&self) -> Self {
        self.scale(self.field.inverse(self.lead()))
    }

    /// `self + factor · other`.
    pub fn plus_multiple(&self, factor: u32, other: &Self) -> Self {
        let factor = self.field.reduce(factor.into());
        let mut sum = self.coefficients.clone();
        sum.resize(sum.len().max(other.coefficients.len()), 0);
        self.field
            .add_multiple(&mut sum, factor, &other.coefficients);
        Self::from_residues(self.field, sum)
    }

    /// The difference.
    pub fn minus(&self, other: &Self) -> Self {
        self.plus_multiple(self.field.neg(1), other)
    }

    /// The product.
    pub fn times(&self, other: &Self) -> Self {
        unlimited(|budget| self.times_within(other, budget))
    }

    /// [`times`](Self::times) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn times_within(&self, other: &Self, budget: &Budget) -> Result<Self, Interrupted> {
        if self.degree() > other.degree() {
            return other.times_within(self, budget);
        }

        let mut product = vec![0; self.degree() + other.degree() + 1];
        for (i, &c) in self.coefficients.iter().enumerate() {
            budget.spend(other.degree())?;
            self.field
                .add_multiple(&mut product[i..], c, &other.coefficients);
        }
        Ok(Self::from_residues(self.field, product))
    }

    /// The derivative.
    pub fn derivative(&self) -> Self {
        let terms = self.coefficients.iter().zip(0..).skip(1);
        Self::new(
            self.field,
            terms.map(|(&c, power)| self.field.mul(c, power)).collect(),
        )
    }

    /// The quotient's coefficients, after those of the remainder.
    fn divided(&self, divisor: &Self, budget: &Budget) -> Result<Vec<u32>, Interrupted> {
        if divisor.is_zero() {
            return Err(Interrupted::Input(InputError::ZeroPolynomial));
        }

        let field = self.field;
        let degree = divisor.degree();
        let mut rest = self.coefficients.clone();
        if rest.len() <= degree {
            return Ok(rest);
        }

        let inverse = field.inverse(divisor.lead());
        for top in (degree..rest.len()).rev() {
            budget.spend(degree)?;
            rest[top] = field.mul(rest[top], inverse);
            let factor = field.neg(rest[top]);
            field.add_multiple(&mut rest[top - degree..top], factor, &divisor.coefficients);
        }
        Ok(rest)
    }

    /// The quotient.
    ///
    /// # Panics
    /// If the divisor is zero. [`quotient_within`](Self::quotient_within) does not.
    pub fn quotient(&self, divisor: &Self) -> Self {
        unlimited(|budget| self.quotient_within(divisor, budget))
    }

    /// [`quotient`](Self::quotient) under a budget.
    ///
    /// # Errors
    /// If the budget runs out, or the divisor is zero.
    pub fn quotient_within(&self, divisor: &Self, budget: &Budget) -> Result<Self, Interrupted> {
        let mut coefficients = self.divided(divisor, budget)?;
        coefficients.drain(..divisor.degree().min(coefficients.len()));
        Ok(Self::from_residues(self.field, coefficients))
    }

    /// The remainder.
    ///
    /// # Panics
    /// If the divisor is zero. [`remainder_within`](Self::remainder_within) does not.
    pub fn remainder(&self, divisor: &Self) -> Self {
        unlimited(|budget| self.remainder_within(divisor, budget))
    }

    /// [`remainder`](Self::remainder) under a budget.
    ///
    /// # Errors
    /// If the budget runs out, or the divisor is zero.
    pub fn remainder_within(&self, divisor: &Self, budget: &Budget) -> Result<Self, Interrupted> {
        let mut coefficients = self.divided(divisor, budget)?;
        coefficients.truncate(divisor.degree());
        Ok(Self::from_residues(self.field, coefficients))
    }

    /// `self · other` modulo `modulus`.
    pub(crate) fn times_modulo(
        &self,
        other: &Self,
        modulus: &Self,
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        self.times_within(other, budget)?
            .remainder_within(modulus, budget)
    }

    /// `self ^ exponent` modulo `modulus`.
    pub(crate) fn pow_modulo(
        &self,
        exponent: u32,
        modulus: &Self,
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        let modulus = &modulus.monic();
        let mut power = Self::from_residues(self.field, vec![1]);
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            power = power.times_modulo(&power, modulus, budget)?;
            if exponent >> bit & 1 == 1 {
                power = power.times_modulo(self, modulus, budget)?;
            }
        }
        Ok(power)
    }

    /// The monic polynomial of degree `sums.len() − 1` whose roots have the power sums `sums[1..]`.
    pub fn from_power_sums(field: PrimeField, sums: &[u32]) -> Self {
        let (mut coefficients, inverses) = (vec![1; sums.len().max(1)], field.inverses(sums.len()));
        for k in 1..sums.len() {
            let place = sums.len() - 1 - k;
            coefficients[place] = field.neg(field.mul(
                field.dot(&coefficients[place + 1..], &sums[1..]),
                inverses[k],
            ));
        }
        Self::new(field, coefficients)
    }

    /// The polynomial of least degree with `values[i]` at `start + i`, by forward differences.
    pub fn interpolate(field: PrimeField, start: u32, values: &[u32]) -> Self {
        unlimited(|budget| Self::interpolate_within(field, start, values, budget))
    }

    /// [`interpolate`](Self::interpolate) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn interpolate_within(
        field: PrimeField,
        start: u32,
        values: &[u32],
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        let start = field.reduce(start.into());
        let mut differences: Vec<_> = values.iter().map(|&v| field.reduce(v.into())).collect();
        let mut newton = Vec::with_capacity(values.len());
        let mut next = Vec::new();
        while let Some(&first) = differences.first() {
            budget.spend(differences.len())?;
            newton.push(first);
            next.resize(differences.len() - 1, 0);
            vectorised(
                #[inline(always)]
                || {
                    let pairs = differences[1..].iter().zip(&differences);
                    for (next, (&later, &earlier)) in next.iter_mut().zip(pairs) {
                        *next = field.sub(later, earlier);
                    }
                },
            );
            std::mem::swap(&mut differences, &mut next);
        }

        let factorial = (1..values.len() as u32).fold(1, |f, k| field.mul(f, k));
        let mut over_factorial = field.inverse(factorial);
        let mut result = Vec::new();
        let mut previous = Vec::new();
        for (k, &difference) in newton.iter().enumerate().rev() {
            budget.spend(result.len())?;
            std::mem::swap(&mut result, &mut previous);
            result.clear();
            result.push(field.mul(difference, over_factorial));
            result.extend_from_slice(&previous);

            let node = field.add(start, k as u32);
            field.add_multiple(&mut result, field.neg(node), &previous);
            over_factorial = field.mul(over_factorial, k as u32);
        }
        Ok(Self::from_residues(field, result))
    }
}
