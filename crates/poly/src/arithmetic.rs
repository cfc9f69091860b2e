//! Ring operations and division of polynomials.

use std::collections::BTreeMap;
use std::iter::{Product, Sum};
use std::ops::{Add, Mul, Neg, Sub};

use num_integer::Integer as _;
use num_traits::{One, Zero};

use crate::lehmer::{integer_gcd, integer_gcd_within};
use crate::{
    Budget, Integer, Interrupted, Monomial, MonomialOrder, Polynomial, Rational, Term, unlimited,
};

/// Products with fewer terms than this are sorted. Larger ones are merged from their halves.
const SORTED_PRODUCT: usize = 256;

type Terms = Vec<(Monomial, Integer)>;

impl Sum for Polynomial {
    fn sum<I: Iterator<Item = Self>>(summands: I) -> Self {
        let summands: Vec<Self> = summands.collect();
        let lcm = |l: Integer, p: &Self| match p.denominator.is_one() {
            true => l,
            false => &p.denominator / integer_gcd(&l, &p.denominator) * l,
        };
        let denominator = summands.iter().fold(Integer::one(), lcm);
        let mut terms = Vec::with_capacity(summands.iter().map(Self::term_count).sum());
        for summand in summands {
            if summand.denominator == denominator {
                terms.extend(summand.terms);
            } else {
                let scale = &denominator / summand.denominator;
                terms.extend(summand.terms.into_iter().map(|(m, n)| (m, n * &scale)));
            }
        }
        Self::collect(terms, denominator)
    }
}

impl Product for Polynomial {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.fold(Self::one(), |product, factor| product * factor)
    }
}

/// The sum of two lists of nonzero terms in decreasing order.
fn merge(left: Terms, right: Terms, budget: &Budget) -> Result<Terms, Interrupted> {
    let mut sum = Vec::with_capacity(left.len() + right.len());
    let mut others = right.into_iter().peekable();

    for (monomial, mut value) in left {
        budget.spend_on_product(value.bits(), 0)?;
        while let Some(larger) = others.next_if(|other| other.0 > monomial) {
            sum.push(larger);
        }
        if let Some((_, addend)) = others.next_if(|other| other.0 == monomial) {
            value += addend;
        }
        if !value.is_zero() {
            sum.push((monomial, value));
        }
    }

    sum.extend(others);
    Ok(sum)
}

fn scale_terms(terms: &mut Terms, factor: &Integer, budget: &Budget) -> Result<(), Interrupted> {
    if factor.is_one() {
        return Ok(());
    }
    for (_, value) in terms {
        budget.spend_on_product(value.bits(), factor.bits())?;
        *value *= factor;
    }
    Ok(())
}

/// The product of two lists of terms in decreasing order. No step sorts a long list, which could
/// not be interrupted.
fn product(
    short: &[(Monomial, Integer)],
    long: &[(Monomial, Integer)],
    budget: &Budget,
) -> Result<Terms, Interrupted> {
    let count = short.len().saturating_mul(long.len());
    if short.len() > 1 && count >= SORTED_PRODUCT {
        let (upper, lower) = short.split_at(short.len() / 2);
        let upper = product(upper, long, budget)?;
        let lower = product(lower, long, budget)?;
        return merge(upper, lower, budget);
    }

    let mut terms = Vec::with_capacity(count);
    for (monomial, value) in short {
        for (other, factor) in long {
            budget.spend_on_product(value.bits(), factor.bits())?;
            let monomial = monomial.try_times(other).ok_or(Interrupted::Degree)?;
            terms.push((monomial, value * factor));
        }
    }

    // The multiples of one monomial are in order already.
    if short.len() > 1 {
        crate::polynomial::put_in_order(&mut terms);
    }
    Ok(terms)
}

fn add(a: Polynomial, b: Polynomial) -> Polynomial {
    unlimited(|budget| a.add_within(b, budget))
}

fn multiply(a: &Polynomial, b: &Polynomial) -> Polynomial {
    unlimited(|budget| a.multiply_within(b, budget))
}

impl Neg for Polynomial {
    type Output = Self;
    fn neg(self) -> Self {
        Self {
            terms: self.terms.into_iter().map(|(m, n)| (m, -n)).collect(),
            denominator: self.denominator,
        }
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;
    fn neg(self) -> Polynomial {
        -self.clone()
    }
}

macro_rules! ring_operators {
    ($($left:ty, $right:ty);*) => {$(
        impl Add<$right> for $left {
            type Output = Polynomial;
            fn add(self, other: $right) -> Polynomial {
                add(self.into(), other.into())
            }
        }
        impl Sub<$right> for $left {
            type Output = Polynomial;
            fn sub(self, other: $right) -> Polynomial {
                add(self.into(), -other)
            }
        }
        impl Mul<$right> for $left {
            type Output = Polynomial;
            fn mul(self, other: $right) -> Polynomial {
                multiply(&self, &other)
            }
        }
    )*};
}
ring_operators!(Polynomial, Polynomial; Polynomial, &Polynomial; &Polynomial, Polynomial; &Polynomial, &Polynomial);

impl From<&Polynomial> for Polynomial {
    fn from(polynomial: &Polynomial) -> Self {
        polynomial.clone()
    }
}

impl Polynomial {
    /// The sum, under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn add_within(mut self, mut other: Self, budget: &Budget) -> Result<Self, Interrupted> {
        if self.is_zero() {
            return Ok(other);
        }
        if other.is_zero() {
            return Ok(self);
        }

        if self.denominator != other.denominator {
            let common = integer_gcd_within(&self.denominator, &other.denominator, budget)?;
            let ours = &other.denominator / &common;
            let theirs = &self.denominator / &common;
            scale_terms(&mut self.terms, &ours, budget)?;
            scale_terms(&mut other.terms, &theirs, budget)?;
            self.denominator *= ours;
        }

        let terms = merge(self.terms, other.terms, budget)?;
        Self::reduced_within(terms, self.denominator, budget)
    }

    /// The product, under a budget.
    ///
    /// # Errors
    /// If the budget runs out, or the degree overflows.
    pub fn multiply_within(&self, other: &Self, budget: &Budget) -> Result<Self, Interrupted> {
        budget.spend(0)?;
        let terms = if self.term_count() <= other.term_count() {
            product(&self.terms, &other.terms, budget)?
        } else {
            product(&other.terms, &self.terms, budget)?
        };
        Self::reduced_within(terms, &self.denominator * &other.denominator, budget)
    }

    /// The `exponent`-th power.
    ///
    /// # Panics
    /// If the degree overflows a `u32`. [`pow_within`](Self::pow_within) does not.
    #[must_use]
    pub fn pow(&self, exponent: u32) -> Self {
        unlimited(|budget| self.pow_within(exponent, budget))
    }

    /// [`pow`](Self::pow) under a budget.
    ///
    /// # Errors
    /// If the budget runs out, or the degree overflows.
    pub fn pow_within(&self, exponent: u32, budget: &Budget) -> Result<Self, Interrupted> {
        if self.degree().checked_mul(exponent).is_none() {
            return Err(Interrupted::Degree);
        }

        // Squaring a sum costs more than multiplying by it again and again.
        let only_the_degree_grows = self.term_count() <= 1 && self.height() <= 1;
        if only_the_degree_grows && exponent > 2 {
            let square = self.multiply_within(self, budget)?;
            let even_part = square.pow_within(exponent / 2, budget)?;
            return even_part.multiply_within(&self.pow_within(exponent % 2, budget)?, budget);
        }

        let mut power = Self::one();
        for _ in 0..exponent {
            power = power.multiply_within(self, budget)?;
        }
        Ok(power)
    }

    /// The product with a rational number.
    #[must_use]
    pub fn scale(&self, factor: &Rational) -> Self {
        let terms = self
            .terms
            .iter()
            .map(|(m, n)| (m.clone(), n * factor.numer()));
        Self::collect(terms.collect(), &self.denominator * factor.denom())
    }

    /// The quotient, if `divisor` is not zero and divides this polynomial.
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
        budget.spend(0)?;
        let Some((lead, lead_value)) = divisor.terms.first() else {
            return Ok(None);
        };

        let mut content = lead_value.clone();
        let quotient = if divisor.term_count() == 1 {
            let divide = |(m, n): &(Monomial, Integer)| Some((m.over(lead)?, n.clone()));
            self.terms.iter().map(divide).collect()
        } else {
            // By Gauss's lemma the quotient by a primitive polynomial is integral.
            let primitive = divisor.primitive_within(budget)?;
            content /= &primitive.terms[0].1;
            self.integral_quotient(&primitive, budget)?
        };
        let Some(mut terms) = quotient else {
            return Ok(None);
        };

        scale_terms(&mut terms, &divisor.denominator, budget)?;
        Self::reduced_within(terms, &self.denominator * content, budget).map(Some)
    }

    /// The quotient of the numerators by those of a nonzero divisor, if it is integral.
    fn integral_quotient(
        &self,
        divisor: &Self,
        budget: &Budget,
    ) -> Result<Option<Terms>, Interrupted> {
        let (lead, lead_value) = &divisor.terms[0];
        let mut rest: BTreeMap<Monomial, Integer> = self.terms.iter().cloned().collect();
        let mut quotient = Vec::new();

        while let Some((monomial, value)) = rest.pop_last() {
            if value.is_zero() {
                continue;
            }
            let Some(shift) = monomial.over(lead) else {
                return Ok(None);
            };
            let (factor, remainder) = value.div_rem(lead_value);
            if !remainder.is_zero() {
                return Ok(None);
            }

            for (m, n) in &divisor.terms[1..] {
                budget.spend_on_product(n.bits(), factor.bits())?;
                *rest.entry(m.times(&shift)).or_default() -= n * &factor;
            }
            quotient.push((shift, factor));
        }
        Ok(Some(quotient))
    }

    /// The remainder of multivariate division: no term of it is divisible by a divisor's leading monomial.
    #[must_use]
    pub fn remainder(&self, divisors: &[Self], order: MonomialOrder) -> Self {
        unlimited(|budget| self.remainder_within(divisors, order, budget))
    }

    /// [`remainder`](Self::remainder) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn remainder_within(
        &self,
        divisors: &[Self],
        order: MonomialOrder,
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        let leads: Vec<_> = divisors
            .iter()
            .filter_map(|divisor| Some((divisor.leading_term(order)?, divisor)))
            .collect();
        let mut rest = self.clone();
        let mut remainder = Vec::new();

        while let Some(term) = rest.leading_term(order) {
            budget.spend(rest.term_count())?;
            let reducer = leads
                .iter()
                .find(|(lead, _)| lead.monomial.divides(&term.monomial));

            let cancelled = match reducer {
                Some((lead, divisor)) => {
                    let factor = Term {
                        monomial: term.monomial.over(&lead.monomial).expect("it divides"),
                        coefficient: &term.coefficient / &lead.coefficient,
                    };
                    Self::from_iter([factor]).multiply_within(divisor, budget)?
                }
                None => {
                    remainder.push(term.clone());
                    Self::from_iter([term])
                }
            };
            rest = rest.add_within(-cancelled, budget)?;
        }
        Ok(remainder.into_iter().collect())
    }
}
