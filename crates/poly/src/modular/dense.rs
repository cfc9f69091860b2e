//! Dense univariate polynomials over a prime field: Euclid's algorithm and interpolation.

use super::PrimeField;

/// A univariate polynomial over a prime field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dense {
    field: PrimeField,
    /// From the constant up; the last is not zero.
    coefficients: Vec<u32>,
}

/// A rational function in lowest terms, up to a constant factor.
#[derive(Clone, Debug)]
pub struct Fraction {
    /// Vanishes at the zeros.
    pub numerator: Dense,
    /// Vanishes at the poles.
    pub denominator: Dense,
}

/// So many values must be left over when a rational function is recovered from its values. Each
/// agrees with a wrong function by chance with probability about 2^-30.
const SPARE_VALUES: usize = 3;

impl Dense {
    /// The polynomial with these reduced coefficients, from the constant up.
    pub fn new(field: PrimeField, mut coefficients: Vec<u32>) -> Self {
        coefficients.truncate(coefficients.iter().rposition(|&c| c != 0).map_or(0, |last| last + 1));
        Self { field, coefficients }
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
        let step = |sum: u32, &c: &u32| self.field.reduce(u64::from(sum) * u64::from(t) + u64::from(c));
        self.coefficients.iter().rev().fold(0, step)
    }

    /// The product with a constant.
    pub fn scale(&self, factor: u32) -> Self {
        Self::new(self.field, self.coefficients.iter().map(|&c| self.field.mul(c, factor)).collect())
    }

    /// The multiple with leading coefficient 1.
    pub fn monic(&self) -> Self {
        self.scale(self.field.inverse(self.lead()))
    }

    /// `self + factor · other`.
    pub fn plus_multiple(&self, factor: u32, other: &Self) -> Self {
        let mut sum = self.coefficients.clone();
        sum.resize(sum.len().max(other.coefficients.len()), 0);
        self.field.add_multiple(&mut sum, factor, &other.coefficients);
        Self::new(self.field, sum)
    }

    /// The difference.
    pub fn minus(&self, other: &Self) -> Self {
        self.plus_multiple(self.field.neg(1), other)
    }

    /// The product.
    pub fn times(&self, other: &Self) -> Self {
        let (short, long) = if self.degree() < other.degree() { (self, other) } else { (other, self) };
        let mut product = vec![0; self.degree() + other.degree() + 1];
        for (i, &c) in short.coefficients.iter().enumerate() {
            self.field.add_multiple(&mut product[i..], c, &long.coefficients);
        }
        Self::new(self.field, product)
    }

    /// The derivative.
    pub fn derivative(&self) -> Self {
        let terms = self.coefficients.iter().zip(0..).skip(1);
        Self::new(self.field, terms.map(|(&c, power)| self.field.mul(c, power)).collect())
    }

    /// The quotient and the remainder.
    pub(crate) fn divide(&self, divisor: &Self) -> (Self, Self) {
        assert!(!divisor.is_zero(), "division by zero");
        let (field, degree) = (self.field, divisor.degree());
        let (mut rest, inverse) = (self.coefficients.clone(), field.inverse(divisor.lead()));
        for top in (degree..rest.len()).rev() {
            rest[top] = field.mul(rest[top], inverse);
            let factor = field.neg(rest[top]);
            field.add_multiple(&mut rest[top - degree..top], factor, &divisor.coefficients);
        }
        let quotient = rest.split_off(degree.min(rest.len()));
        (Self::new(field, quotient), Self::new(field, rest))
    }

    /// The quotient by a nonzero polynomial.
    pub fn quotient(&self, divisor: &Self) -> Self {
        self.divide(divisor).0
    }

    /// The remainder by a nonzero polynomial.
    pub fn remainder(&self, divisor: &Self) -> Self {
        self.divide(divisor).1
    }

    /// The monic greatest common divisor.
    pub fn gcd(&self, other: &Self) -> Self {
        let (mut a, mut b) = (self.clone(), other.clone());
        while !b.is_zero() {
            let remainder = a.remainder(&b);
            (a, b) = (b, remainder);
        }
        a.monic()
    }

    /// The monic polynomial with the same roots, each once.
    pub fn squarefree_part(&self) -> Self {
        if self.is_zero() { self.clone() } else { self.quotient(&self.gcd(&self.derivative())).monic() }
    }

    /// Runs the extended Euclidean algorithm on `(modulus, self)` until `stop(previous, current)`
    /// holds for two remainders. Returns `current / cofactor`, which equals `self` modulo `modulus`.
    fn euclid(&self, modulus: &Self, stop: impl Fn(&Self, &Self) -> bool) -> Option<Fraction> {
        let (mut a, mut b) = (modulus.clone(), self.remainder(modulus));
        let (mut u, mut v) = (Self::new(self.field, vec![]), Self::new(self.field, vec![1]));
        while !b.is_zero() {
            if stop(&a, &b) {
                return Some(Fraction { numerator: b, denominator: v });
            }
            let (quotient, remainder) = a.divide(&b);
            let next = u.minus(&quotient.times(&v));
            (a, b, u, v) = (b, remainder, v, next);
        }
        None
    }

    /// The inverse modulo `modulus`, if the two are coprime.
    pub fn inverse_modulo(&self, modulus: &Self) -> Option<Self> {
        let unit = self.euclid(modulus, |_, remainder| remainder.degree() == 0)?;
        Some(unit.denominator.scale(self.field.inverse(unit.numerator.lead())))
    }

    /// `self ^ exponent` modulo `modulus`.
    pub(crate) fn pow_modulo(&self, exponent: u32, modulus: &Self) -> Self {
        (0..32 - exponent.leading_zeros()).rev().fold(Self::new(self.field, vec![1]), |power, bit| {
            let square = power.times(&power).remainder(modulus);
            if exponent >> bit & 1 == 1 { square.times(self).remainder(modulus) } else { square }
        })
    }

    /// The subresultant of this index, if it has that degree. Index 0 is the resultant.
    /// The index is less than both degrees, or zero.
    pub fn subresultant(&self, other: &Self, index: usize) -> Option<Self> {
        let field = self.field;
        let (mut a, mut b, mut scale) = (self.clone(), other.clone(), 1);
        while !b.is_zero() && b.degree() > index {
            let remainder = a.remainder(&b);
            if (a.degree() - index) * (b.degree() - index) % 2 == 1 {
                scale = field.neg(scale);
            }
            scale = field.mul(scale, field.pow(b.lead(), (a.degree() - remainder.degree()) as u64));
            (a, b) = (b, remainder);
        }
        let lead = || field.mul(scale, field.pow(b.lead(), (a.degree() - index) as u64));
        (!b.is_zero() && b.degree() == index).then(|| b.monic().scale(lead()))
    }

    /// The resultant.
    pub fn resultant(&self, other: &Self) -> u32 {
        self.subresultant(other, 0).map_or(0, |constant| constant.lead())
    }

    /// The monic polynomial of degree `sums.len() − 1` whose roots have the power sums `sums[1..]`.
    pub fn from_power_sums(field: PrimeField, sums: &[u32]) -> Self {
        let mut reversed = vec![1];
        for k in 1..sums.len() {
            let next = field.mul(field.dot(&reversed, &sums[1..=k]), field.inverse(k as u32));
            reversed.insert(0, field.neg(next));
        }
        Self::new(field, reversed)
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
        let mut over_factorial = field.inverse((1..values.len() as u32).fold(1, |f, k| field.mul(f, k)));
        let (mut result, mut previous) = (Vec::new(), Vec::new());
        for (k, &difference) in newton.iter().enumerate().rev() {
            std::mem::swap(&mut result, &mut previous);
            result.clear();
            result.push(field.mul(difference, over_factorial));
            result.extend_from_slice(&previous);
            field.add_multiple(&mut result, field.neg(field.add(start, k as u32)), &previous);
            over_factorial = field.mul(over_factorial, k as u32);
        }
        Self::new(field, result)
    }
}

impl Fraction {
    /// The rational function with `values[i]` at `start + i`, if there are enough values to be sure of it.
    pub fn interpolate(field: PrimeField, start: u32, values: &[u32]) -> Option<Self> {
        let (interpolant, one) = (Dense::interpolate(field, start, values), Dense::new(field, vec![1]));
        if interpolant.is_zero() {
            return Some(Self { numerator: interpolant, denominator: one });
        }
        let node = |i| Dense::new(field, vec![field.neg(field.add(start, i as u32)), 1]);
        let nodes = (0..values.len()).fold(one, |product, i| product.times(&node(i)));
        interpolant.euclid(&nodes, |previous, current| previous.degree() > current.degree() + SPARE_VALUES)
    }

    /// How many values [`interpolate`](Self::interpolate) needs for a function of these degrees.
    pub fn values_needed(&self) -> usize {
        self.numerator.degree() + self.denominator.degree() + 1 + SPARE_VALUES
    }
}
