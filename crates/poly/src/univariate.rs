//! Dense univariate polynomials over the integers.

use num_integer::Integer as _;
use num_traits::{One, Signed, Zero};

use crate::horner::Rounding;
use crate::lehmer::integer_gcd_within;
use crate::modular::{Dense, PrimeField, Remainders};
use crate::{
    Ball, Budget, InputError, Integer, Interrupted, Monomial, Polynomial, Rational, Sign, unlimited,
};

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
        if self.variables().len() > 1 {
            return None;
        }

        let mut coefficients = vec![Integer::zero(); self.degree() as usize + 1];
        for (monomial, numerator) in &self.terms {
            coefficients[monomial.degree() as usize] = numerator.clone();
        }
        Some(coefficients.into_iter().collect())
    }

    /// Polls before a dense method, which keeps a coefficient for each degree.
    pub(crate) fn admit_dense(&self, budget: &Budget) -> Result<(), Interrupted> {
        budget.admit_table((self.degree() as usize).saturating_mul(size_of::<Integer>()))
    }
}

impl Univariate {
    /// The same polynomial in the variable with this index.
    ///
    /// # Panics
    /// If the index does not fit a `u32`.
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
        unlimited(|budget| self.times_within(other, budget))
    }

    /// [`times`](Self::times) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn times_within(&self, other: &Self, budget: &Budget) -> Result<Self, Interrupted> {
        let mut product = vec![Integer::zero(); self.degree() + other.degree() + 1];
        for (i, a) in self.coefficients.iter().enumerate() {
            if a.is_zero() {
                continue;
            }
            for (b, sum) in other.coefficients.iter().zip(&mut product[i..]) {
                budget.spend_on_product(a.bits(), b.bits())?;
                *sum += a * b;
            }
        }
        Ok(product.into_iter().collect())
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
        unlimited(|budget| self.primitive_within(budget))
    }

    /// [`primitive`](Self::primitive) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn primitive_within(&self, budget: &Budget) -> Result<Self, Interrupted> {
        let mut content = Integer::zero();
        for coefficient in self.coefficients.iter().rev() {
            if content.is_one() {
                break;
            }
            content = integer_gcd_within(&content, coefficient, budget)?;
        }
        if self.coefficients.last().is_some_and(Signed::is_negative) {
            content = -content;
        }

        let mut primitive = self.clone();
        if !content.is_one() {
            for coefficient in &mut primitive.coefficients {
                budget.spend_on_product(coefficient.bits(), content.bits())?;
                *coefficient /= &content;
            }
        }
        Ok(primitive)
    }

    /// The quotient, if it is a polynomial with integer coefficients.
    pub fn exact_div(&self, divisor: &Self) -> Option<Self> {
        unlimited(|budget| self.exact_div_within(divisor, budget))
    }

    /// [`exact_div`](Self::exact_div) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn exact_div_within(
        &self,
        divisor: &Self,
        budget: &Budget,
    ) -> Result<Option<Self>, Interrupted> {
        let Some((lead, tail)) = divisor.coefficients.split_last() else {
            return Ok(None);
        };

        let mut rest = self.coefficients.clone();
        for top in (tail.len()..rest.len()).rev() {
            budget.spend_on_product(rest[top].bits(), lead.bits())?;
            let (factor, remainder) = rest[top].div_rem(lead);
            if !remainder.is_zero() {
                return Ok(None);
            }
            for (entry, coefficient) in rest[top - tail.len()..top].iter_mut().zip(tail) {
                budget.spend_on_product(factor.bits(), coefficient.bits())?;
                *entry -= &factor * coefficient;
            }
            rest[top] = factor;
        }

        let quotient = rest.split_off(tail.len().min(rest.len()));
        if !rest.iter().all(Zero::is_zero) {
            return Ok(None);
        }
        Ok(Some(quotient.into_iter().collect()))
    }

    /// The image modulo a prime.
    pub fn reduce(&self, field: PrimeField) -> Dense {
        Dense::new(field, field.residues(&self.coefficients))
    }

    /// The primitive polynomial with these monic images, one for each prime, if there are enough primes.
    pub(crate) fn from_monic_images<'a>(
        images: impl IntoIterator<Item = &'a Dense>,
        remainders: &Remainders,
        budget: &Budget,
    ) -> Result<Option<Self>, Interrupted> {
        let from_the_lead = |image: &Dense| image.coefficients().iter().rev().copied().collect();
        let residues: Vec<Vec<u32>> = images.into_iter().map(from_the_lead).collect();
        let Some(lifted) = remainders.rationals_within(&residues, budget)? else {
            return Ok(None);
        };

        let multiple: Self = lifted.numerators.into_iter().rev().collect();
        multiple.primitive_within(budget).map(Some)
    }

    /// The value at `point`, times the `degree`-th power of its denominator.
    ///
    /// # Panics
    /// If `degree` is below this polynomial's, or overflows a `u32`.
    /// [`scaled_value_within`](Self::scaled_value_within) does not.
    pub fn scaled_value(&self, point: &Rational, degree: usize) -> Integer {
        unlimited(|budget| self.scaled_value_within(point, degree, budget))
    }

    /// [`scaled_value`](Self::scaled_value) under a budget.
    ///
    /// # Errors
    /// If the budget runs out, or `degree` is below this polynomial's or overflows a `u32`.
    pub fn scaled_value_within(
        &self,
        point: &Rational,
        degree: usize,
        budget: &Budget,
    ) -> Result<Integer, Interrupted> {
        let padding = degree.checked_sub(self.degree());
        let padding = padding.and_then(|padding| u32::try_from(padding).ok());
        let mut power = point
            .denom()
            .pow(padding.ok_or(Interrupted::Input(InputError::Index))?);

        let mut sum = Integer::zero();
        for coefficient in self.coefficients.iter().rev() {
            budget.spend_on_product(
                sum.bits().max(power.bits()),
                coefficient.bits() + point.numer().bits() + point.denom().bits(),
            )?;
            sum = sum * point.numer() + coefficient * &power;
            power *= point.denom();
        }
        Ok(sum)
    }

    /// The sign at a rational point.
    pub fn sign_at(&self, point: &Rational) -> Sign {
        unlimited(|budget| self.sign_at_within(point, budget))
    }

    /// [`sign_at`](Self::sign_at) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn sign_at_within(&self, point: &Rational, budget: &Budget) -> Result<Sign, Interrupted> {
        let value = self.scaled_value_within(point, self.degree(), budget)?;
        Ok(Sign::of(&value))
    }

    /// Encloses the values on a ball.
    pub fn enclose(&self, point: &Ball) -> Ball {
        unlimited(|budget| self.enclose_within(point, budget))
    }

    /// [`enclose`](Self::enclose) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn enclose_within(&self, point: &Ball, budget: &Budget) -> Result<Ball, Interrupted> {
        let rounding = if point.radius.is_zero() {
            Rounding::Absolute
        } else {
            Rounding::Relative
        };
        point.horner(&self.coefficients, rounding, budget)
    }
}
