//! Dense univariate polynomials over a prime field: arithmetic and interpolation.

use super::PrimeField;

/// A univariate polynomial over a prime field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dense {
    field: PrimeField,
    /// From the constant up; the last is not zero.
    pub(super) coefficients: Vec<u32>,
}

impl Dense {
    /// The polynomial with these reduced coefficients, from the constant up.
    pub fn new(field: PrimeField, coefficients: Vec<u32>) -> Self {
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
        let mut sum = self.coefficients.clone();
        sum.resize(sum.len().max(other.coefficients.len()), 0);
        self.field
            .add_multiple(&mut sum, factor, &other.coefficients);
        Self::new(self.field, sum)
    }

    /// The difference.
    pub fn minus(&self, other: &Self) -> Self {
        self.plus_multiple(self.field.neg(1), other)
    }

    /// The product.
    pub fn times(&self, other: &Self) -> Self {
        let (short, long) = if self.degree() < other.degree() {
            (self, other)
        } else {
            (other, self)
        };
        let mut product = vec![0; self.degree() + other.degree() + 1];
        for (i, &c) in short.coefficients.iter().enumerate() {
            self.field
                .add_multiple(&mut product[i..], c, &long.coefficients);
        }
        Self::new(self.field, product)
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
    fn divided(&self, divisor: &Self) -> Vec<u32> {
        assert!(!divisor.is_zero(), "division by zero");
        let (field, degree, mut rest) = (self.field, divisor.degree(), self.coefficients.clone());
        let inverse = if rest.len() > degree {
            field.inverse(divisor.lead())
        } else {
            0
        };
        for top in (degree..rest.len()).rev() {
            rest[top] = field.mul(rest[top], inverse);
            let factor = field.neg(rest[top]);
            field.add_multiple(&mut rest[top - degree..top], factor, &divisor.coefficients);
        }
        rest
    }

    /// The quotient by a nonzero polynomial.
    pub fn quotient(&self, divisor: &Self) -> Self {
        let mut coefficients = self.divided(divisor);
        coefficients.drain(..divisor.degree().min(coefficients.len()));
        Self::new(self.field, coefficients)
    }

    /// The remainder by a nonzero polynomial.
    pub fn remainder(&self, divisor: &Self) -> Self {
        let mut coefficients = self.divided(divisor);
        coefficients.truncate(divisor.degree());
        Self::new(self.field, coefficients)
    }

    /// `self ^ exponent` modulo `modulus`.
    pub(crate) fn pow_modulo(&self, exponent: u32, modulus: &Self) -> Self {
        let modulus = &modulus.monic();
        (0..32 - exponent.leading_zeros()).rev().fold(
            Self::new(self.field, vec![1]),
            |power, bit| {
                let square = power.times(&power).remainder(modulus);
                if exponent >> bit & 1 == 1 {
                    square.times(self).remainder(modulus)
                } else {
                    square
                }
            },
        )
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
        let (mut differences, mut newton) = (values.to_vec(), Vec::with_capacity(values.len()));
        while let Some(&first) = differences.first() {
            newton.push(first);
            for i in 1..differences.len() {
                differences[i - 1] = field.sub(differences[i], differences[i - 1]);
            }
            differences.pop();
        }
        let mut over_factorial =
            field.inverse((1..values.len() as u32).fold(1, |f, k| field.mul(f, k)));
        let (mut result, mut previous) = (Vec::new(), Vec::new());
        for (k, &difference) in newton.iter().enumerate().rev() {
            std::mem::swap(&mut result, &mut previous);
            result.clear();
            result.push(field.mul(difference, over_factorial));
            result.extend_from_slice(&previous);
            field.add_multiple(
                &mut result,
                field.neg(field.add(start, k as u32)),
                &previous,
            );
            over_factorial = field.mul(over_factorial, k as u32);
        }
        Self::new(field, result)
    }
}
