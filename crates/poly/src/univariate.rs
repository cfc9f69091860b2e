//! Dense univariate polynomials over the integers.

use num_integer::Integer as _;
use num_traits::{One, Signed, Zero};

use crate::modular::{Dense, PrimeField, Primes, Remainders};
use crate::{Ball, Factor, Integer, Monomial, Polynomial, Rational, Sign, integer_gcd};

/// From this degree on, one pass over the coefficients is worth a thread.
pub(crate) const PARALLEL_DEGREE: usize = 48;

/// A polynomial in one variable with integer coefficients.
///
/// ```
/// use blowup_poly::{Sign, Univariate};
///
/// let roots = Univariate::from_iter([-2, 0, 1]).real_roots();
/// assert_eq!(roots.len(), 2);
/// assert_eq!(roots[1].sign_of(&Univariate::from_iter([-4, 0, 0, 0, 1])), Sign::Zero);
/// assert_eq!(roots[1].sign_of(&Univariate::from_iter([-3, 2])), Sign::Negative);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Univariate {
    /// From the constant up; the last is not zero.
    coefficients: Vec<Integer>,
}

/// Collects coefficients from the constant up.
impl<T: Into<Integer>> FromIterator<T> for Univariate {
    fn from_iter<I: IntoIterator<Item = T>>(coefficients: I) -> Self {
        let mut coefficients: Vec<Integer> = coefficients.into_iter().map(Into::into).collect();
        coefficients.truncate(
            coefficients
                .iter()
                .rposition(|c| !c.is_zero())
                .map_or(0, |last| last + 1),
        );
        Self { coefficients }
    }
}

impl Polynomial {
    /// A positive multiple with integer coefficients, if at most one variable occurs.
    pub fn to_univariate(&self) -> Option<Univariate> {
        let mut coefficients = vec![Integer::zero(); self.degree() as usize + 1];
        self.terms
            .iter()
            .for_each(|(m, n)| coefficients[m.degree() as usize] = n.clone());
        (self.variables().len() <= 1).then(|| coefficients.into_iter().collect())
    }
}

impl Univariate {
    /// The same polynomial in the variable with this index.
    pub fn to_polynomial(&self, variable: usize) -> Polynomial {
        let terms = self
            .coefficients
            .iter()
            .zip(0..)
            .map(|(c, e)| (Monomial::power(variable, e), c.clone()));
        Polynomial::collect(terms.collect(), Integer::one())
    }

    /// The coefficients, from the constant up.
    pub fn coefficients(&self) -> &[Integer] {
        &self.coefficients
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// The degree; 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.coefficients.len().saturating_sub(1)
    }

    pub(crate) fn lead(&self) -> Integer {
        self.coefficients.last().cloned().unwrap_or_default()
    }

    /// The bit length of the largest coefficient.
    pub fn height(&self) -> u64 {
        self.coefficients
            .iter()
            .map(Integer::bits)
            .max()
            .unwrap_or(0)
    }

    /// The derivative.
    pub fn derivative(&self) -> Self {
        self.coefficients
            .iter()
            .zip(0u32..)
            .skip(1)
            .map(|(c, power)| c * power)
            .collect()
    }

    /// The product.
    pub fn times(&self, other: &Self) -> Self {
        let mut product = vec![Integer::zero(); self.degree() + other.degree() + 1];
        for (i, a) in self.coefficients.iter().enumerate() {
            other
                .coefficients
                .iter()
                .zip(&mut product[i..])
                .for_each(|(b, sum)| *sum += a * b);
        }
        product.into_iter().collect()
    }

    /// `self + factor · other`.
    pub fn plus_multiple(&self, factor: &Integer, other: &Self) -> Self {
        let mut sum = self.coefficients.clone();
        sum.resize(sum.len().max(other.coefficients.len()), Integer::zero());
        sum.iter_mut()
            .zip(&other.coefficients)
            .for_each(|(sum, c)| *sum += factor * c);
        sum.into_iter().collect()
    }

    /// The multiple with coprime coefficients and a positive leading one.
    pub fn primitive(&self) -> Self {
        let gcd = |g: Integer, c| if g.is_one() { g } else { integer_gcd(&g, c) };
        let content =
            self.coefficients.iter().rev().fold(Integer::zero(), gcd) * self.lead().signum();
        if content.is_one() {
            self.clone()
        } else {
            self.coefficients.iter().map(|c| c / &content).collect()
        }
    }

    /// The quotient, if it is a polynomial with integer coefficients.
    pub fn exact_div(&self, divisor: &Self) -> Option<Self> {
        let (lead, tail) = divisor.coefficients.split_last()?;
        let mut rest = self.coefficients.clone();
        for top in (tail.len()..rest.len()).rev() {
            let (factor, remainder) = rest[top].div_rem(lead);
            if !remainder.is_zero() {
                return None;
            }
            rest[top - tail.len()..top]
                .iter_mut()
                .zip(tail)
                .for_each(|(r, c)| *r -= &factor * c);
            rest[top] = factor;
        }
        let quotient = rest.split_off(tail.len().min(rest.len()));
        rest.iter()
            .all(Zero::is_zero)
            .then(|| quotient.into_iter().collect())
    }

    /// The image modulo a prime.
    pub fn reduce(&self, field: PrimeField) -> Dense {
        Dense::new(
            field,
            self.coefficients.iter().map(|c| field.residue(c)).collect(),
        )
    }

    /// The value at `point`, times the `degree`-th power of its denominator; `degree` is at least this one's.
    pub fn scaled_value(&self, point: &Rational, degree: usize) -> Integer {
        let mut power = point.denom().pow((degree - self.degree()) as u32);
        let mut sum = Integer::zero();
        for c in self.coefficients.iter().rev() {
            sum = sum * point.numer() + c * &power;
            power *= point.denom();
        }
        sum
    }

    /// The sign at a rational point.
    pub fn sign_at(&self, point: &Rational) -> Sign {
        Sign::of(&self.scaled_value(point, self.degree()))
    }

    /// Encloses the values on a ball.
    pub fn enclose(&self, point: &Ball) -> Ball {
        point.horner(&self.coefficients)
    }

    /// The primitive greatest common divisor: modular, and verified by division.
    pub fn gcd(&self, other: &Self) -> Self {
        match (self.is_zero(), other.is_zero()) {
            (true, _) => other.primitive(),
            (_, true) => self.primitive(),
            _ => self
                .common_factor(other)
                .map_or_else(|| Self::from_iter([1]), |[gcd, ..]| gcd),
        }
    }

    /// For nonzero polynomials that are not coprime: their gcd, then the quotient of each by it.
    fn common_factor(&self, other: &Self) -> Option<[Self; 3]> {
        let (mut fields, mut images, mut next_try) = (Vec::new(), Vec::<Vec<u32>>::new(), 1);
        let mut primes = Primes::default();
        loop {
            let field = primes.draw();
            let (a, b) = (self.reduce(field), other.reduce(field));
            if a.is_zero()
                || b.is_zero()
                || a.degree() < self.degree()
                || b.degree() < other.degree()
            {
                continue;
            }
            let image = a.gcd(&b).coefficients().to_vec();
            match images.first().map(|first| image.len().cmp(&first.len())) {
                _ if image.len() == 1 => return None,
                Some(std::cmp::Ordering::Greater) => continue,
                Some(std::cmp::Ordering::Less) => (fields, images) = (Vec::new(), Vec::new()),
                _ => {}
            }
            fields.push(field);
            images.push(image.into_iter().rev().collect());
            if fields.len() >= next_try {
                next_try = fields.len() + 1 + fields.len() / 4;
                let Some(lifted) = Remainders::new(&fields).rationals(&images) else {
                    continue;
                };
                let gcd = lifted
                    .numerators
                    .into_iter()
                    .rev()
                    .collect::<Self>()
                    .primitive();
                let divisions = (|| self.exact_div(&gcd), || other.exact_div(&gcd));
                let quotients = match self.degree() {
                    PARALLEL_DEGREE.. => rayon::join(divisions.0, divisions.1),
                    _ => (divisions.0(), divisions.1()),
                };
                if let (Some(ours), Some(theirs)) = quotients {
                    return Some([gcd, ours, theirs]);
                }
            }
        }
    }

    /// The coprime square-free factors with their multiplicities, by Yun's algorithm.
    pub fn squarefree_factors(&self) -> Vec<Factor<Self>> {
        let simple = matches!(self.coefficients(), [c, b, a] if b * b != a * c * 4);
        let repeated = (self.degree() > 1 && !simple)
            .then(|| self.common_factor(&self.derivative()))
            .flatten();
        let Some([_, mut roots, mut weighted]) = repeated else {
            return Vec::from_iter((self.degree() > 0).then(|| Factor {
                polynomial: self.primitive(),
                multiplicity: 1,
            }));
        };
        let mut factors = Vec::new();
        for multiplicity in 1.. {
            // This vanishes at just the remaining roots that have this multiplicity.
            weighted = weighted.plus_multiple(&(-1).into(), &roots.derivative());
            if weighted.is_zero() {
                factors.push(Factor {
                    polynomial: roots.primitive(),
                    multiplicity,
                });
                break;
            }
            if let Some([polynomial, deeper, rest]) = roots.common_factor(&weighted) {
                factors.push(Factor {
                    polynomial,
                    multiplicity,
                });
                (roots, weighted) = (deeper, rest);
            }
        }
        factors
    }

    /// The primitive polynomial with the same roots, each once.
    pub fn squarefree_part(&self) -> Self {
        let repeated = (self.degree() > 1)
            .then(|| self.common_factor(&self.derivative()))
            .flatten();
        repeated
            .as_ref()
            .map_or(self, |[_, roots, _]| roots)
            .primitive()
    }
}
